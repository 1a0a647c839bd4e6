"""Test cases that judge only the result, for a program with its own dynamics or random generator.

Each operation's cases start with the simplest, and each later case adds one feature. So a program
that supports only K = 2, or only couplings of +1 and -1, still has cases to answer.
"""

from collections.abc import Callable, Iterator
from functools import partial
from random import Random

from .draws import pick
from .instances import (
    all_violated,
    chain,
    disjoint_checks,
    forest,
    in_equilibrium,
    one_minimum,
    random_checks,
    spin_glass,
    word_to_decode,
)
from .ops import OUTCOME_OPS, Case, LazyCase

REAL = (0.375, 0.875, 1.625)  # odd multiples of 1/8, whose sums are exact in single precision too
LAYERS = (240, 80, 20)  # the number of spins in each layer of `instances.layered_system`


def disjoint_system(K: int, count: int, rng: Random) -> Case:
    """Make a test case that measures a sampler's temperature, using checks that share no spin.

    The inverse temperature beta is estimated from the fraction of checks that are violated. We set
    beta |J| = 1.2, where that estimate is most precise: 70,000 checks then reveal a 5% error in
    beta.
    """
    return in_equilibrium(K * count, disjoint_checks(K, count, rng), 1.2, rng)


def random_system(
    n: int, counts: dict[int, int], beta: float, rng: Random, strengths: tuple[float, ...] = (1,)
) -> Case:
    """Make a test case for a sampler, on a random code with counts[K] checks of each degree K.

    The initial state is already an equilibrium sample at the inverse temperature beta.
    """
    return in_equilibrium(n, random_checks(n, counts, rng), beta, rng, strengths)


# Each entry has a name, the mistakes that the case is designed to catch, and a function to draw it.
SAMPLE = [
    (
        "lone-spins",
        "a wrong chance of a flip, K = 1 lost, or the same random numbers in every sweep",
        partial(all_violated, 1, 600, 0.5),
    ),
    # At so low a temperature, every spin must end aligned with its field. Three spins keep false
    # alarms rare: a 24-bit random number is occasionally exactly 0, and even a correct sampler then
    # turns a spin against its field.
    ("every-spin", "a first or last spin that is never visited", partial(all_violated, 1, 3, 12)),
    (
        "lone-pairs",
        "parallel updates, stale fields, or the same random numbers in every sweep",
        partial(all_violated, 2, 600, 0.7),
    ),
    (
        "thermometer",
        "a chance that is slightly off, reused random numbers, or a spin's index in 16 bits",
        partial(disjoint_system, 1, 70_000),
    ),
    (
        "pair-thermometer",
        "neighbours that sometimes move at once, or a chance of a flip that is slightly off",
        partial(disjoint_system, 2, 15_000),
    ),
    (
        "pairs",
        "fields of several checks that are summed or kept up wrongly",
        partial(random_system, 6000, {2: 18_000}, 0.5),
    ),
    (
        "dense-warm",
        "a cap on a spin's checks, or twin checks counted once",
        partial(random_system, 100, {2: 15_000}, 0.125),
    ),
    (
        "dense-cold",
        "a field in 8 bits, or a table of chances that is too short",
        partial(random_system, 60, {2: 9000}, 0.6),
    ),
    (
        "real",
        "couplings cut to their signs or to whole numbers, or K = 1 lost among pairs",
        partial(random_system, 4000, {1: 4000, 2: 8000}, 0.6, strengths=REAL),
    ),
    (
        "lone-triples",
        "a wrong sign, or stale fields, for K above 2",
        partial(all_violated, 3, 600, 0.6),
    ),
    (
        "mixed",
        "a product that is wrong for some K up to 9",
        partial(random_system, 2000, {2: 3000, 3: 1000, 4: 1000, 9: 500}, 0.5),
    ),
    (
        "wide",
        "a check that is cut short: these have K = 24 and 70",
        partial(random_system, 1000, {1: 1000, 24: 200, 70: 150}, 1.0),
    ),
]
MINIMIZE = [
    (
        "pairs",
        "stopping before every spin has settled, or ending warm",
        partial(spin_glass, 600, [2] * 5),
    ),
    (
        "one-minimum",
        "checks with K = 1 lost, or twin checks counted once",
        partial(one_minimum, LAYERS, [2]),
    ),
    (
        "real",
        "couplings cut to their signs or to whole numbers, or small gains passed over",
        partial(spin_glass, 300, [1, 2, 2, 2, 2], strengths=REAL),
    ),
    (
        "mixed",
        "a product that is wrong for some K up to 9",
        partial(spin_glass, 360, [2, 2, 3, 4, 9]),
    ),
    (
        "one-minimum-mixed",
        "a wrong sign for odd K",
        partial(one_minimum, LAYERS, [2, 3, 4]),
    ),
    (
        "wide",
        "a check that is cut short: these have K = 24 and 72",
        partial(spin_glass, 360, [1, 24, 24, 72, 72]),
    ),
]
MARGINALS = [
    (
        "pairs",
        "min-sum, a check that hears its own message back, or a prior multiplied by beta",
        partial(forest, [2]),
    ),
    (
        "chain",
        "stopping before the messages have crossed 15 checks and settled",
        partial(chain, 16),
    ),
    (
        "real",
        "tanh(beta) J in place of tanh(beta J), or checks with K = 1 lost",
        partial(forest, [1, 2, 2], strengths=REAL),
    ),
    (
        "mixed",
        "a message that is wrong for K above 2, or dividing by a tanh that is 0",
        partial(forest, [2, 3, 3, 4, 5]),
    ),
    (
        "wide",
        "a check that is cut short: these have K = 24",
        partial(forest, [24], priors=(-2.5, -2, 2, 2.5)),
    ),
]
DECODE = [
    (
        "pairs",
        "checks with K = 1 or 2 not used, or stopping after one round",
        partial(word_to_decode, LAYERS, [2]),
    ),
    (
        "real",
        "couplings cut to their signs or to whole numbers",
        partial(word_to_decode, LAYERS, [2], strengths=(0.125, 0.125, 0.375, 1.625)),
    ),
    (
        "mixed",
        "checks with K above 2 not used, or a wrong sign for some K",
        partial(word_to_decode, LAYERS, [3, 4, 5]),
    ),
    (
        "wide",
        "a check that is cut short: these have K = 24",
        partial(word_to_decode, (300, 20), [24]),
    ),
]
CASES = {"sample": SAMPLE, "minimize": MINIMIZE, "marginals": MARGINALS, "decode": DECODE}


def make_case(name: str, op: str, why: str, draw: Callable[[Random], Case]) -> Case:
    """Draw one test case for a sampler, minimizer or decoder, using `name` as the seed."""
    rng = Random(name)
    drawn = draw(rng) | {"seed": pick(range(1, 2**31), rng)}
    keys = ("n", "checks", *OUTCOME_OPS[op], "expected")
    return {"id": name, "why": why, "op": op} | {key: drawn[key] for key in keys}


def outcomes_suite(seed: int) -> Iterator[LazyCase]:
    for op, entries in CASES.items():
        for label, why, draw in entries:
            name = f"{op}-{label}-{seed}"
            yield LazyCase(name, op, partial(make_case, name, op, why, draw))
