"""The cascade on lanes. The idea: h is the votes for 1 minus the votes for 0, so a sweep has only
to count.

Word for word, `cascade_lanes` equals the reference's `run_cascade`, and `blind_lanes` its
`blind_start` when each word's decoder is given the same seed. Lanes hold bits, and the couplings
are those of the binary symmetric channel.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cache
from operator import xor
from random import Random

from ..blind import WARM_SWEEPS, warm_beta
from ..cascade import stages_for, switched_on
from ..dynamics import MAX_SWEEPS
from ..ising import random_bits
from ..records import Checks
from ..thermal import flip_chance
from .lanes import Lanes, at_least, encode_lanes, tally

BATCH_TIES = ("flip", "keep", "minus")  # random ties would draw differently for each word
WORTH_A_BATCH = 12  # with fewer words, one at a time is quicker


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
        self.parities = [
            [lane | 0 for lane in lanes] for lanes in self.parities
        ]  # copies, laid out in visiting order

    def votes(self, i: int) -> tuple[Lanes, int]:
        """A tally of the checks on spin i that want its bit to be 1, and C, the number of them that
        vote.
        """
        bits, violated, own = self.bits, self.violated, self.bits[i]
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
        unsettled, postponed = 0, []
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

    def descend(self, active: int, ties: str, order: str, max_sweeps: int) -> list[int]:
        """Each word halts by its own rule and is then left alone.

        Returns the words still going after each sweep.
        """
        going: list[int] = []
        while active and len(going) < max_sweeps:
            active = self.sweep(active, ties, order)
            going.append(active)
        return going

    def heat(self, everyone: int, beta: float, sweeps: int, rng: Random) -> None:
        """A heat bath in which all words share each uniform: it sets how many violated checks, v,
        flip the spin.
        """
        chances = cache(lambda C: [flip_chance(beta, C - 2 * v) for v in range(C + 1)])
        for _ in range(sweeps):
            for i, own in enumerate(self.bits):
                ones, C = self.votes(i)
                v = bisect_right(chances(C), rng.random())
                rise, stay = at_least(ones, v, everyone ^ own), at_least(ones, C - v + 1, own)
                self.flip(i, own ^ (rise | stay))


def cascade_lanes(
    checks: Checks,
    received: Lanes,
    bits: Lanes,
    width: int,
    stages: Sequence[int] | None = None,
    *,
    ties: str = "flip",
    order: str = "sequential",
    max_sweeps: int = MAX_SWEEPS,
) -> Iterator[tuple[Lanes, list[int]]]:
    """Yields, for each stage, the bits at its end and the words still going after each of its
    sweeps.

    >>> list(cascade_lanes([[0], [1]], received=[0b01, 0b11], bits=[0b01, 0b01], width=2))  # word 1 starts wrong
    [([1, 3], [2, 0])]
    """
    for k in stages_for(checks, stages):
        batch = Batch(checks, received, bits, k)
        going = batch.descend((1 << width) - 1, ties, order, max_sweeps)
        bits = batch.bits
        del batch  # or two stages' lanes would be held at once
        yield bits, going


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
    batch.heat(
        everyone, warm_beta(*switched_on(checks, [1] * len(checks), k), n, beta), WARM_SWEEPS, rng
    )
    batch.descend(everyone, "flip", "sequential", MAX_SWEEPS)
    odd = [a for a, check in enumerate(checks) if len(check) % 2]
    parities = encode_lanes([checks[a] for a in odd], batch.bits)
    votes = tally([parity ^ received[a] for a, parity in zip(odd, parities, strict=True)])
    mirrored = at_least(votes, len(odd) // 2 + 1, everyone)
    return [lane ^ mirrored for lane in batch.bits]
