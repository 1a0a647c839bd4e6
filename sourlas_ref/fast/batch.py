"""The cascade on lanes. The idea: h is the votes for 1 less the votes for 0, so a sweep counts.

Word for word, `sweep_lanes` equals the reference's `run_cascade`, and `blind_lanes` its
`blind_start` when each word's decoder is given the same seed. Lanes hold bits, and the couplings
are those of the binary symmetric channel.
"""

from bisect import bisect_right
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from operator import xor
from random import Random
from typing import NamedTuple

from ..blind import WARM_SWEEPS, warm_beta
from ..cascade import stages_for, switched_on
from ..dynamics import MAX_SWEEPS
from ..ising import random_bits
from ..records import Checks
from ..thermal import flip_chance
from .lanes import Lanes, at_least, encode_lanes, tally

BATCH_TIES = ("flip", "keep", "minus")  # random ties would draw differently for each word
WORTH_A_BATCH = 12  # with fewer words, one at a time is quicker


class Step(NamedTuple):
    """Many words after a sweep."""

    k: int  # the stage
    sweep: int  # counted from 1 in each stage; the start is sweep 0 of the first
    bits: Lanes
    going: int  # the words that have not yet halted in this stage


class Batch:
    """The bits of many words, with the checks of K <= k switched on.

    Waiting for memory costs more here than computing. So a pair is worked out afresh from its two
    spins, which are few enough to stay in the processor's cache, and only the other checks keep a
    lane of the words that violate them.
    """

    def __init__(self, checks: Checks, received: Lanes, bits: Lanes, k: int) -> None:
        self.bits = bits = list(bits)
        self.violated: Lanes = []
        self.partners: list[list[int]] = [[] for _ in bits]
        self.parities: list[Lanes] = [[] for _ in bits]  # what was received for each partner
        self.homes: list[list[int]] = [[] for _ in bits]  # places in `violated`
        for check, lane in zip(checks, received, strict=True):
            if len(check) == 2 <= k:
                for i, j in check, reversed(check):
                    self.partners[i].append(j)
                    self.parities[i].append(lane)
            elif len(check) <= k:
                a = len(self.violated)
                for i in check:
                    self.homes[i].append(a)
                    lane ^= bits[i]
                self.violated.append(lane)
        for lanes in self.parities:  # copy them, so that they lie in memory in visiting order
            lanes[:] = [lane | 0 for lane in lanes]

    def votes(self, i: int) -> tuple[Lanes, int]:
        """A tally of the checks that want bit i to be 1, and C, the number that vote."""
        bits = self.bits
        violated = self.violated
        own = bits[i]
        lanes = list(map(xor, [bits[j] for j in self.partners[i]], self.parities[i]))
        if violated:
            lanes += [violated[a] ^ own for a in self.homes[i]]
        return tally(lanes), len(lanes)

    def flip(self, i: int, words: int) -> None:
        if words:
            violated = self.violated
            self.bits[i] ^= words
            for a in self.homes[i]:
                violated[a] ^= words

    def sweep(self, active: int, ties: str, order: str) -> int:
        """One sweep of descent for the active words.

        Returns those that met a spin opposed to its field.
        """
        unsettled = 0
        postponed = []
        for i, own in enumerate(self.bits):
            ones, C = self.votes(i)
            up = at_least(ones, C // 2 + 1, active)  # h > 0
            tied = 0 if C % 2 else at_least(ones, C // 2, active) ^ up  # h = 0
            flips = (own ^ up) & (active ^ tied)
            unsettled |= flips
            if tied and ties != "keep":
                flips |= tied if ties == "flip" else tied & own
            if order == "sequential":
                self.flip(i, flips)
            else:
                postponed.append(flips)
        for i, flips in enumerate(postponed):
            self.flip(i, flips)
        return unsettled

    def heat(self, everyone: int, beta: float, sweeps: int, rng: Random) -> None:
        """A heat bath. All words share each uniform, which sets how many violations flip a spin."""
        for _ in range(sweeps):
            for i, own in enumerate(self.bits):
                ones, C = self.votes(i)
                violations = bisect_right(flip_chances(beta, C), rng.random())
                rise = at_least(ones, violations, everyone ^ own)
                stay = at_least(ones, C - violations + 1, own)
                self.flip(i, own ^ (rise | stay))


@lru_cache(maxsize=1024)
def flip_chances(beta: float, C: int) -> list[float]:
    """For a spin with 0 to C of its C checks violated."""
    return [flip_chance(beta, C - 2 * violated) for violated in range(C + 1)]


def sweep_lanes(
    checks: Checks,
    received: Lanes,
    bits: Lanes,
    width: int,
    stages: Sequence[int] | None = None,
    *,
    ties: str = "flip",
    order: str = "sequential",
    max_sweeps: int = MAX_SWEEPS,
) -> Iterator[Step]:
    """Yields the start, and then every sweep. Each word halts by its own rule, and is left alone.

    Here word 1 starts wrong, and so takes a second sweep:

    >>> steps = sweep_lanes([[0], [1]], received=[0b01, 0b11], bits=[0b01, 0b01], width=2)
    >>> [(step.sweep, step.bits, step.going) for step in steps]
    [(0, [1, 1], 3), (1, [1, 3], 2), (2, [1, 3], 0)]
    """
    everyone = (1 << width) - 1
    stages = stages_for(checks, stages)
    yield Step(stages[0], 0, bits, everyone)
    for k in stages:
        batch = Batch(checks, received, bits, k)
        going = everyone
        for sweep in range(1, max_sweeps + 1):
            going = batch.sweep(going, ties, order)
            bits = list(batch.bits)
            yield Step(k, sweep, bits, going)
            if not going:
                break
        del batch  # or two stages' lanes would be held at once


def last_step(steps: Iterable[Step]) -> Step:
    return deque(steps, maxlen=1)[0]


def blind_lanes(
    checks: Checks,
    received: Lanes,
    n: int,
    width: int,
    beta: float,
    rng: Random,
    stages: Sequence[int] | None = None,
) -> Lanes:
    """The reference's `blind_start`, as bits.

    >>> blind_lanes([[0], [1], [0, 1]], [0b01, 0b10, 0b11], 2, 2, 1.0, Random(1))
    [1, 2]
    """
    everyone = (1 << width) - 1
    batch = Batch(checks, received, [everyone * bit for bit in random_bits(n, rng)], 1)
    batch.sweep(everyone, "keep", "sequential")
    if all(batch.homes):
        return batch.bits
    k = stages_for(checks, stages)[0]
    batch = Batch(checks, received, batch.bits, k)
    first_checks, couplings = switched_on(checks, [1] * len(checks), k)
    batch.heat(everyone, warm_beta(first_checks, couplings, n, beta), WARM_SWEEPS, rng)
    going = everyone
    for _ in range(MAX_SWEEPS):
        if going:
            going = batch.sweep(going, "flip", "sequential")

    odd = [a for a, check in enumerate(checks) if len(check) % 2]
    parities = encode_lanes([checks[a] for a in odd], batch.bits)
    votes = tally([parity ^ received[a] for a, parity in zip(odd, parities, strict=True)])
    mirrored = at_least(votes, len(odd) // 2 + 1, everyone)
    return [lane ^ mirrored for lane in batch.bits]
