"""Decoding many words of a Sourlas code at once, on lanes, when the channel is binary."""

from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple

from ..dynamics import MAX_SWEEPS
from ..fast.batch import BATCH_TIES, WORTH_A_BATCH, Step, blind_lanes, sweep_lanes
from ..fast.lanes import Lanes, chunk_width
from ..records import Checks
from .problem import Decoding


class Received(NamedTuple):
    """The problems of `width` words, which share their checks."""

    checks: Checks
    n: int
    bits: Lanes  # one lane for each check
    width: int
    beta: float


class Batcher(NamedTuple):
    """A decoder's twin on lanes. Each word ends as it would alone, given the same seed."""

    run: Callable[[Received, Decoding, Lanes | None, Random], Iterator[Step]]  # None starts blind
    suits: Callable[[Decoding, int], bool]  # whether it can take so many words, and it pays
    width: Callable[[int, int], int]  # how many words to take at a time, for n and so many checks


def descend_lanes(
    received: Received, decoding: Decoding, start: Lanes | None, rng: Random
) -> Iterator[Step]:
    checks, n, bits, width, beta = received
    if start is None:
        start = blind_lanes(checks, bits, n, width, beta, rng, decoding.stages)
    return sweep_lanes(
        checks,
        bits,
        start,
        width,
        decoding.stages,
        ties=decoding.tie_rule,
        order=decoding.order,
        max_sweeps=decoding.max_sweeps or MAX_SWEEPS,
    )


def suits_descent(decoding: Decoding, words: int) -> bool:
    return decoding.tie_rule in BATCH_TIES and words >= WORTH_A_BATCH


DESCENT_ON_LANES = Batcher(descend_lanes, suits_descent, chunk_width)
