"""The paper's cascade for thousands of words at once, on bit slices (see `bitslice`).

On the binary symmetric channel each check casts a vote for the value of each of its bits. A spin's
field h is the number of votes for 1 minus the number for 0. So a sweep only has to count, and a
bit-sliced adder counts for all the words at once.

For each word, `descend_batch` must equal `sourlas_ref.run_cascade`. `blind_start_batch` must equal
`decoding.blind_start`, when every word's decoder is given the same seed.
"""

from bisect import bisect_right
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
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
from .bitslice import Slices, at_least, count_ones, encode_slices
from .descent_remaining import RemainingWords, few_remain

BATCH_TIES = ("flip", "keep", "minus")  # for spins in zero field; "random" needs a draw per word
MIN_BATCH_WORDS = 12  # with fewer words, it is faster to decode them one at a time


class BatchState(NamedTuple):
    """The state of a batch of words after one sweep."""

    k: int  # the largest K switched on in this stage
    sweep: int  # counted from 1 in each stage; the start is sweep 0 of the first
    bits: Slices
    going: int  # the mask of the words that have not yet halted in this stage


class SlicedState:
    """The current bits of a batch of words, with the checks of K <= k switched on.

    Reading memory takes longer here than computing does. So the vote of a check with K = 2 is
    recomputed each time from the spins, which are few enough to stay in the processor's cache. Only
    the other checks store which words violate them.
    """

    def __init__(self, checks: Checks, received: Slices, bits: Slices, k: int) -> None:
        self.bits = bits = list(bits)
        self.violated: Slices = []  # for each check with K != 2, the words that violate it
        self.partners: list[list[int]] = [[] for _ in bits]  # each spin's K = 2 neighbours
        self.parities: list[Slices] = [[] for _ in bits]  # the received bits of those K = 2 checks
        self.incident: list[list[int]] = [[] for _ in bits]  # each spin's indices in `violated`
        for check, bit_slice in zip(checks, received, strict=True):
            if len(check) == 2 <= k:
                for i, j in check, reversed(check):
                    self.partners[i].append(j)
                    self.parities[i].append(bit_slice)
            elif len(check) <= k:
                a = len(self.violated)
                for i in check:
                    self.incident[i].append(a)
                    bit_slice ^= bits[i]
                self.violated.append(bit_slice)
        for slices in self.parities:  # copy them, so that they lie in memory in visiting order
            slices[:] = [bit_slice | 0 for bit_slice in slices]

    def votes(self, i: int) -> tuple[Slices, int]:
        """Count, in each word of the batch, the checks that favour the value 1 for bit i.

        Returns the counts in binary, as `count_ones` does, and the number C of checks that voted.
        """
        bits = self.bits
        violated = self.violated
        own = bits[i]
        slices = list(map(xor, [bits[j] for j in self.partners[i]], self.parities[i]))
        if violated:
            slices += [violated[a] ^ own for a in self.incident[i]]
        return count_ones(slices), len(slices)

    def flip(self, i: int, words: int) -> None:
        """Flip message bit i in some words of the batch: in word w if bit w of `words` is 1."""
        if words:
            violated = self.violated
            self.bits[i] ^= words
            for a in self.incident[i]:
                violated[a] ^= words

    def sweep(self, active: int, ties: str, order: str) -> int:
        """Do one sweep of descent on the words of the mask `active`.

        Returns the mask of the words in which some spin was opposed to its field.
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

    def heat_bath(self, all_words: int, beta: float, sweeps: int, rng: Random) -> None:
        """Do so many sweeps of the heat bath on every word.

        All the words share the random number for a spin. That number fixes how many of the spin's
        checks must be violated for the spin to flip.
        """
        for _ in range(sweeps):
            for i, own in enumerate(self.bits):
                ones, C = self.votes(i)
                violations = bisect_right(flip_chances(beta, C), rng.random())
                rise = at_least(ones, violations, all_words ^ own)
                stay = at_least(ones, C - violations + 1, own)
                self.flip(i, own ^ (rise | stay))


@lru_cache(maxsize=1024)
def flip_chances(beta: float, C: int) -> list[float]:
    """Return the probabilities that the heat bath flips a spin that is in C checks.

    Item v of the list applies when v of those checks are violated, for v from 0 to C.
    """
    return [flip_chance(beta, C - 2 * violated) for violated in range(C + 1)]


def descend_batch(
    checks: Checks,
    received: Slices,
    bits: Slices,
    width: int,
    stages: Sequence[int] | None = None,
    *,
    ties: str = "flip",
    order: str = "sequential",
    max_sweeps: int = MAX_SWEEPS,
) -> Iterator[BatchState]:
    """Run the cascade on a batch, and yield its state at the start and after every sweep.

    `received` has an integer for each check, and `bits` has one for each spin's starting value. Bit
    w of each integer belongs to word w. A word that has halted does not change again in that stage.
    In this example word 1 starts with a wrong bit, and so takes a second sweep:

    >>> steps = descend_batch([[0], [1]], received=[0b01, 0b11], bits=[0b01, 0b01], width=2)
    >>> [(step.sweep, step.bits, step.going) for step in steps]
    [(0, [1, 1], 3), (1, [1, 3], 2), (2, [1, 3], 0)]
    """
    all_words = (1 << width) - 1
    stages = stages_for(checks, stages)
    usual_rules = ties == "flip" and order == "sequential"
    yield BatchState(stages[0], 0, bits, all_words)
    for k in stages:
        batch = SlicedState(checks, received, bits, k)
        active = all_words
        remaining = None
        for sweep in range(1, max_sweeps + 1):
            if usual_rules and not remaining and few_remain(active, width, k):
                remaining = RemainingWords(checks, received, bits, k, active)
            active = remaining.sweep(active) if remaining else batch.sweep(active, ties, order)
            bits = list((remaining or batch).bits)
            yield BatchState(k, sweep, bits, active)
            if not active:
                break
        del batch  # free this stage's memory before the next stage takes its own


def final_state(steps: Iterable[BatchState]) -> BatchState:
    """Run a batch decoder to its end, and return the last state that it yields."""
    return deque(steps, maxlen=1)[0]


def blind_start_batch(
    checks: Checks,
    received: Slices,
    n: int,
    width: int,
    beta: float,
    rng: Random,
    stages: Sequence[int] | None = None,
    record: Callable[[int], object] = int,
) -> Slices:
    """Return starting bits for every word of a batch, found without side information.

    For each word they equal `decoding.blind_start`. Bit w of each integer belongs to word w. If a
    heat bath is run, `record` is called with its number of sweeps.

    >>> blind_start_batch([[0], [1], [0, 1]], [0b01, 0b10, 0b11], 2, 2, 1.0, Random(1))
    [1, 2]
    """
    all_words = (1 << width) - 1
    batch = SlicedState(checks, received, [all_words * bit for bit in random_bits(n, rng)], 1)
    batch.sweep(all_words, "keep", "sequential")
    if all(batch.incident):
        return batch.bits
    k = stages_for(checks, stages)[0]
    batch = SlicedState(checks, received, batch.bits, k)
    first_checks, couplings = switched_on(checks, [1] * len(checks), k)
    batch.heat_bath(all_words, warm_beta(first_checks, couplings, n, beta), WARM_SWEEPS, rng)
    record(WARM_SWEEPS)
    active = all_words
    for _ in range(MAX_SWEEPS):
        if active:
            active = batch.sweep(active, "flip", "sequential")

    odd = [a for a, check in enumerate(checks) if len(check) % 2]
    parities = encode_slices([checks[a] for a in odd], batch.bits)
    votes = count_ones([parity ^ received[a] for a, parity in zip(odd, parities, strict=True)])
    mirrored = at_least(votes, len(odd) // 2 + 1, all_words)
    return [bit_slice ^ mirrored for bit_slice in batch.bits]
