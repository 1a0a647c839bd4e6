"""The outcomes suite: cases for a backend that has its own dynamics, generator and schedule.

The cases of an op go from the plainest on, and each adds one thing. So a backend that takes only
pairs, or only couplings of +1 and -1, still has cases to answer.
"""

from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple

from .draws import pick
from .instances import (
    all_broken,
    chain,
    forest,
    glass,
    in_equilibrium,
    lone_checks,
    one_minimum,
    random_checks,
    word_to_decode,
)
from .ops import OUTCOME_OPS, Case

REAL = (0.375, 0.875, 1.625)  # odd eighths, whose sums are exact in single precision too
LAYERS = (240, 80, 20)


def thermometer(K: int, count: int, rng: Random) -> Case:
    """Lone checks are most sensitive to beta where beta |J| is 1.2. 70,000 resolve 5% of it."""
    return in_equilibrium(K * count, lone_checks(K, count, rng), 1.2, rng)


def every_spin(rng: Random) -> Case:
    """So cold that no check may stay broken, which shows a single spin that never moves.

    The spins are few, as a uniform of 24 bits is now and then 0, and then flips one at any beta.
    """
    return all_broken(1, 3, 12, rng)


def coupled(
    n: int, counts: dict[int, int], beta: float, rng: Random, strengths: tuple[float, ...] = (1,)
) -> Case:
    return in_equilibrium(n, random_checks(n, counts, rng), beta, rng, strengths)


class Outcome(NamedTuple):
    """A case that is yet to be made."""

    op: str
    name: str
    why: str
    draw: Callable[[Random], Case]
    seed: int = 0

    @property
    def id(self) -> str:
        return f"{self.op}-{self.name}-{self.seed}"

    def make(self) -> Case:
        rng = Random(self.id)
        drawn = self.draw(rng) | {"seed": pick(range(1, 2**31), rng)}
        keys = ("n", "checks", *OUTCOME_OPS[self.op], "expected")
        return {"id": self.id, "why": self.why, "op": self.op} | {key: drawn[key] for key in keys}


SAMPLE = [
    (
        "lone-spins",
        "a wrong chance of a flip, K = 1 lost, or the same random numbers in every sweep",
        lambda rng: all_broken(1, 600, 0.5, rng),
    ),
    ("every-spin", "a first or last spin that is never visited", every_spin),
    (
        "lone-pairs",
        "parallel updates, stale fields, or the same random numbers in every sweep",
        lambda rng: all_broken(2, 600, 0.7, rng),
    ),
    (
        "thermometer",
        "a chance that is slightly off, reused random numbers, or a spin's index in 16 bits",
        lambda rng: thermometer(1, 70_000, rng),
    ),
    (
        "pair-thermometer",
        "neighbours that sometimes move at once, or a chance of a flip that is slightly off",
        lambda rng: thermometer(2, 15_000, rng),
    ),
    (
        "pairs",
        "fields of several checks that are summed or kept up wrongly",
        lambda rng: coupled(6000, {2: 18_000}, 0.5, rng),
    ),
    (
        "dense-warm",
        "a cap on a spin's checks, or twin checks counted once",
        lambda rng: coupled(100, {2: 15_000}, 0.125, rng),
    ),
    (
        "dense-cold",
        "a field in 8 bits, or a table of chances that is too short",
        lambda rng: coupled(60, {2: 9000}, 0.6, rng),
    ),
    (
        "real",
        "couplings cut to their signs or to whole numbers, or K = 1 lost among pairs",
        lambda rng: coupled(4000, {1: 4000, 2: 8000}, 0.6, rng, REAL),
    ),
    (
        "lone-triples",
        "a wrong sign, or stale fields, for K above 2",
        lambda rng: all_broken(3, 600, 0.6, rng),
    ),
    (
        "mixed",
        "a product that is wrong for some K up to 9",
        lambda rng: coupled(2000, {2: 3000, 3: 1000, 4: 1000, 9: 500}, 0.5, rng),
    ),
    (
        "wide",
        "a check that is cut short: these have K = 24 and 70",
        lambda rng: coupled(1000, {1: 1000, 24: 200, 70: 150}, 1.0, rng),
    ),
]
MINIMIZE = [
    (
        "pairs",
        "stopping before every spin has settled, or ending warm",
        lambda rng: glass(600, [2] * 5, rng),
    ),
    (
        "one-minimum",
        "checks with K = 1 lost, or twin checks counted once",
        lambda rng: one_minimum(LAYERS, [2], rng),
    ),
    (
        "real",
        "couplings cut to their signs or to whole numbers, or small gains passed over",
        lambda rng: glass(300, [1, 2, 2, 2, 2], rng, REAL),
    ),
    (
        "mixed",
        "a product that is wrong for some K up to 9",
        lambda rng: glass(360, [2, 2, 3, 4, 9], rng),
    ),
    (
        "one-minimum-mixed",
        "a wrong sign for odd K",
        lambda rng: one_minimum(LAYERS, [2, 3, 4], rng),
    ),
    (
        "wide",
        "a check that is cut short: these have K = 24 and 72",
        lambda rng: glass(360, [1, 24, 24, 72, 72], rng),
    ),
]
MARGINALS = [
    (
        "pairs",
        "min-sum, a check that hears its own message back, or a prior multiplied by beta",
        lambda rng: forest([2], rng),
    ),
    ("chain", "stopping before the messages have crossed 15 checks and settled", chain),
    (
        "real",
        "tanh(beta) J in place of tanh(beta J), or checks with K = 1 lost",
        lambda rng: forest([1, 2, 2], rng, REAL),
    ),
    (
        "mixed",
        "a message that is wrong for K above 2, or dividing by a tanh that is 0",
        lambda rng: forest([2, 3, 3, 4, 5], rng),
    ),
    (
        "wide",
        "a check that is cut short: these have K = 24",
        lambda rng: forest([24], rng, priors=(-2.5, -2, 2, 2.5)),
    ),
]
DECODE = [
    (
        "pairs",
        "checks with K = 1 or 2 not used, or stopping after one round",
        lambda rng: word_to_decode(LAYERS, [2], rng),
    ),
    (
        "real",
        "couplings cut to their signs or to whole numbers",
        lambda rng: word_to_decode(LAYERS, [2], rng, (0.125, 0.125, 0.375, 1.625)),
    ),
    (
        "mixed",
        "checks with K above 2 not used, or a wrong sign for some K",
        lambda rng: word_to_decode(LAYERS, [3, 4, 5], rng),
    ),
    (
        "wide",
        "a check that is cut short: these have K = 24",
        lambda rng: word_to_decode((300, 20), [24], rng),
    ),
]
RECIPES = {"sample": SAMPLE, "minimize": MINIMIZE, "marginals": MARGINALS, "decode": DECODE}


def outcomes_suite(seed: int) -> Iterator[Outcome]:
    for op, recipes in RECIPES.items():
        for name, why, draw in recipes:
            yield Outcome(op, name, why, draw, seed)
