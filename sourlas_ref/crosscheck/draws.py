"""Random choices that a seed keeps on every Python, since they use `Random.random` alone."""

from collections.abc import Sequence
from random import Random
from typing import TypeVar

from ..ising import random_bits, to_spins
from ..records import Spins

Item = TypeVar("Item")


def pick(choices: Sequence[Item], rng: Random) -> Item:
    return choices[int(rng.random() * len(choices))]


def pick_distinct(choices: Sequence[int], count: int, rng: Random) -> list[int]:
    """So many different ones, in a random order. It is quick even if the choices are many.

    >>> sorted(pick_distinct(range(3), 3, Random(1)))
    [0, 1, 2]
    """
    chosen: dict[int, None] = {}
    while len(chosen) < min(count, len(choices)):
        chosen[pick(choices, rng)] = None
    return list(chosen)


def random_spins(n: int, rng: Random) -> Spins:
    return to_spins(random_bits(n, rng))


def random_uniforms(count: int, rng: Random) -> list[float]:
    """Odd thousandths: short to print, and never exactly 1/2."""
    return [pick(range(1, 1000, 2), rng) / 1000 for _ in range(count)]
