"""Step 4. The channel flips some bits, and the receiver reads what arrives as couplings.

Next: `gauge`.
"""

from math import inf, log
from random import Random

from ._inputs import as_bits, as_checks, as_flip, as_real, same_length
from .records import Bits, Checks


def transmit(codeword: Bits, flip: float, rng: Random) -> Bits:
    """r = t + noise (mod 2): the binary symmetric channel flips each bit with probability f.

    >>> transmit([0, 0, 0, 0, 1, 1, 1, 1], 0.25, Random(1))
    [1, 0, 0, 0, 1, 1, 1, 1]
    """
    flip = as_real("the flip rate", flip)
    return [t ^ (rng.random() < flip) for t in as_bits(codeword)]


def parity_sign(K: int) -> int:
    """(-1)^(K+1): the product of K spins is this sign times their parity bit, read as a spin.

    Two equal bits have parity 0, which reads as -1, yet their spins multiply to +1. The paper
    defines J as the product of spins, and so never meets this sign. A program that sends bits does.

    >>> [parity_sign(K) for K in (1, 2, 3, 4)]
    [1, -1, 1, -1]
    """
    return 1 if K % 2 else -1


def to_couplings(checks: Checks, received: Bits) -> list[int]:
    """J = (-1)^(K+1) (2 r - 1): what each received bit says the product of its check's spins is.

    >>> to_couplings([[0, 1], [1, 2], [0, 1, 2]], [1, 0, 0])
    [-1, 1, -1]
    """
    checks = as_checks(checks)
    received = as_bits(received)
    same_length(checks=checks, received_bits=received)
    couplings = []
    for check, r in zip(checks, received, strict=True):
        couplings.append(parity_sign(len(check)) * (2 * r - 1))
    return couplings


def nishimori_beta(flip: float) -> float:
    """beta = ln((1 - f) / f) / 2.

    At this temperature exp(-beta H) is proportional to P(message | received word).

    >>> round(nishimori_beta(0.25), 4), nishimori_beta(0.5), nishimori_beta(0)
    (0.5493, 0.0, inf)
    """
    f = as_flip(flip)
    if f == 0:
        return inf
    return (log(1 - f) - log(f)) / 2
