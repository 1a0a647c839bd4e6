"""Decoding many words of a Sourlas code at once, on lanes, when the channel is binary."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import repeat
from random import Random
from typing import NamedTuple

from ..belief import MAX_ITERATIONS
from ..blind import NUDGE
from ..cascade import stages_for
from ..channel import parity_sign
from ..dynamics import MAX_SWEEPS
from ..fast.batch import BATCH_TIES, WORTH_A_BATCH, Step, blind_lanes, sweep_lanes
from ..fast.crowd import End, run_words
from ..fast.lanes import Lanes, chunk_width, pack, unpack
from ..fixed_point import in_steps, tables_for
from ..records import Checks
from .problem import Decoding
from .starts import planted_strength

CROWD = 200  # words at a time in fixed point. More are no quicker, and a seed's words depend on it.


class Received(NamedTuple):
    """The problems of `width` words, which share their checks."""

    checks: Checks
    n: int
    bits: Lanes  # one lane for each check
    width: int
    beta: float


class Start(NamedTuple):
    """`Planted`, for many words."""

    bits: Lanes
    overlap: float


class Batcher(NamedTuple):
    """A decoder's twin on lanes. Each word ends as it would alone, given the same seed."""

    run: Callable[[Received, Decoding, Start | None, Random], Iterator[Step]]  # None starts blind
    suits: Callable[[Decoding, int], bool]  # whether it can take so many words, and it pays
    width: Callable[[int, int], int]  # how many words to take at a time, for n and so many checks


def descend_lanes(
    received: Received, decoding: Decoding, start: Start | None, rng: Random
) -> Iterator[Step]:
    checks, n, bits, width, beta = received
    if start:
        spins = start.bits
    else:
        spins = blind_lanes(checks, bits, n, width, beta, rng, decoding.stages)
    return sweep_lanes(
        checks,
        bits,
        spins,
        width,
        decoding.stages,
        ties=decoding.tie_rule,
        order=decoding.order,
        max_sweeps=decoding.max_sweeps or MAX_SWEEPS,
    )


def suits_descent(decoding: Decoding, words: int) -> bool:
    return decoding.tie_rule in BATCH_TIES and words >= WORTH_A_BATCH


def fixed_point_lanes(
    received: Received, decoding: Decoding, start: Start | None, rng: Random
) -> Iterator[Step]:
    checks, n, bits, width, beta = received
    tables = tables_for(beta)
    everyone = (1 << width) - 1
    negatives = []
    for check, lane in zip(checks, bits, strict=True):
        negatives.append(lane ^ everyone if parity_sign(len(check)) > 0 else lane)
    priors = priors_in_steps(received, decoding, start, rng, tables.step)
    words = zip(unpack(negatives, width), priors, strict=True)
    stages = stages_for(checks, decoding.stages)
    limit = decoding.max_sweeps or MAX_ITERATIONS
    return steps_of(stages, run_words(checks, words, width, n, tables, stages, limit))


def priors_in_steps(
    received: Received, decoding: Decoding, start: Start | None, rng: Random, step: float
) -> Iterator[list[int]]:
    """`starting_fields`, for each word."""
    checks, n, bits, width, beta = received
    if start:
        spins = start.bits
        size = in_steps(planted_strength(start.overlap), step)
    elif 1 in map(len, checks):
        return repeat([0] * n, width)
    else:
        spins = blind_lanes(checks, bits, n, width, beta, rng, decoding.stages)
        size = in_steps(NUDGE, step)
    return ([size if bit else -size for bit in word] for word in unpack(spins, width))


def steps_of(stages: list[int], words: Iterable[Sequence[End]]) -> Iterator[Step]:
    """From how each word left each stage. The bits are brought up to date only as a stage ends.

    A word may pass a stage with no sweep, so each stage has a sweep 0.

    >>> words = [End(0, "settled", b"\\0")], [End(2, "stalled", b"\\1")]
    >>> [(step.sweep, step.bits, step.going) for step in steps_of([3], words)]
    [(0, [0], 2), (1, [0], 2), (2, [2], 2)]
    """
    bits: Lanes = []
    for k, ends in zip(stages, zip(*words, strict=True), strict=True):
        bits = bits or [0] * len(ends[0].bits)
        longest = max(end.sweeps for end in ends)
        for sweep in range(longest):
            yield Step(k, sweep, bits, lane_of(end.sweeps > sweep for end in ends))
        bits, _ = pack(end.bits for end in ends)
        unfinished = lane_of(end.stopped not in ("settled", "confident") for end in ends)
        yield Step(k, longest, bits, unfinished)


def lane_of(flags: Iterable[bool]) -> int:
    return sum(flag << w for w, flag in enumerate(flags))


def suits_fixed_point(decoding: Decoding, words: int) -> bool:
    return words > 1


def crowd_width(n: int, checks: int) -> int:
    return min(CROWD, chunk_width(n, checks))


DESCENT_ON_LANES = Batcher(descend_lanes, suits_descent, chunk_width)
FIXED_POINT_ON_LANES = Batcher(fixed_point_lanes, suits_fixed_point, crowd_width)
