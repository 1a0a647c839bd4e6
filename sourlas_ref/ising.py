"""Step 1. Bits as Ising spins, and how close a guess is to the message. Next: `construction`."""

from collections.abc import Iterable
from math import fsum
from random import Random

from ._inputs import as_bits, as_count, as_spins, require, same_length
from .records import Bits, Spins


def random_bits(n: int, rng: Random) -> Bits:
    """An unbiased message: P(s_i = 1) = 1/2.

    >>> random_bits(6, Random(1))
    [1, 0, 0, 1, 1, 1]
    """
    return [int(rng.random() < 0.5) for _ in range(as_count("n", n))]


def to_spins(bits: Bits) -> Spins:
    """S = 2 s - 1.

    >>> to_spins([0, 1, 1])
    [-1, 1, 1]
    """
    return [2 * s - 1 for s in as_bits(bits)]


def to_bits(spins: Spins) -> Bits:
    """s = (S + 1) / 2.

    >>> to_bits([-1, 1, 1])
    [0, 1, 1]
    """
    return [(S + 1) // 2 for S in as_spins(spins)]


def overlap(spins: Spins, message: Spins) -> float:
    """m = (1/N) sum of S_i * message_i, the paper's magnetization.

    It is signed: the mirror image has m = -1.

    >>> overlap([1, 1, 1, -1], [1, 1, 1, 1])
    0.5
    """
    spins = as_spins(spins)
    message = as_spins(message)
    same_length(spins=spins, message_spins=message)
    require(spins, "an empty message has no overlap")
    return sum(S * s for S, s in zip(spins, message, strict=True)) / len(spins)


def bit_error_rate(spins: Spins, message: Spins) -> float:
    """p_b = (1 - m) / 2, the share of wrong bits.

    >>> bit_error_rate([1, 1, 1, -1], [1, 1, 1, 1])
    0.25
    """
    return (1 - overlap(spins, message)) / 2


def signs(values: Iterable[float]) -> Spins:
    """S_i = sign(x_i): the decision that a field or an average stands for.

    An exact 0 is read as -1.

    >>> signs([0.3, -2, 0])
    [1, -1, -1]
    """
    return [1 if x > 0 else -1 for x in values]


def total(terms: Iterable[float]) -> float:
    """The sum, rounded only once, so that whether a field is zero never depends on the order of the
    checks.

    >>> total([0.1, 0.2, -0.1, -0.2]), total([1, 0.5])
    (0, 1.5)
    """
    x = fsum(terms)
    return int(x) if x.is_integer() else x
