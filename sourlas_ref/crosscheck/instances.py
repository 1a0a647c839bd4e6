"""Systems on which something is known of every right sampler, minimizer or decoder.

Each function returns the inputs of a case, and what to expect of its answer.
"""

from collections.abc import Mapping, Sequence
from math import prod
from random import Random

from ..backend import REFERENCE
from ..construction import shuffled
from ..encoding import encode_spins
from ..records import Checks, Spins
from .draws import pick, pick_distinct, random_spins
from .ops import Case, settled_fields
from .sampling import bands_for, breaking_chance

Strengths = Sequence[float]  # the sizes that a coupling may have

MARGIN = (
    3  # by how much the evidence for each spin of a funnel must outweigh all that may oppose it
)
FUNNEL_BETA = 1.1  # a flip rate of 0.1


def lone_checks(K: int, count: int, rng: Random) -> Checks:
    """No two share a spin."""
    deck = shuffled(list(range(K * count)), rng)
    return [deck[start : start + K] for start in range(0, K * count, K)]


def random_checks(n: int, counts: Mapping[int, int], rng: Random) -> Checks:
    """So many checks of each K. Some spins may be in none, and some checks may be twins."""
    return [pick_distinct(range(n), K, rng) for K, count in counts.items() for _ in range(count)]


def noisy(noiseless: int, beta: float, strengths: Strengths, rng: Random) -> float:
    """A coupling as it arrives through the channel whose Nishimori temperature is beta."""
    J = noiseless * pick(strengths, rng)
    return -J if rng.random() < breaking_chance(beta, J) else J


def in_equilibrium(
    n: int, checks: Checks, beta: float, rng: Random, strengths: Strengths = (1,)
) -> Case:
    """A sampler that starts at the message starts in equilibrium: see `sampling`."""
    message = random_spins(n, rng)
    couplings = [noisy(J, beta, strengths, rng) for J in encode_spins(checks, message)]
    inputs = {"n": n, "checks": checks, "couplings": couplings, "spins": message, "beta": beta}
    return inputs | {"sweeps": 10, "expected": {"broken": bands_for(inputs)}}


def all_broken(K: int, count: int, beta: float, rng: Random) -> Case:
    """Lone checks that start broken, since to do nothing is enough to stay in equilibrium.

    If a sweep leaves at most 0.8 of the distance to equilibrium, these sweeps leave 2e-10.
    Their number is even: a heat bath that reuses its uniforms is right after every odd sweep.
    """
    checks = lone_checks(K, count, rng)
    spins = random_spins(K * len(checks), rng)
    couplings = [-J for J in encode_spins(checks, spins)]
    inputs = {"n": len(spins), "checks": checks, "couplings": couplings, "spins": spins}
    inputs["beta"] = beta
    return inputs | {"sweeps": 100, "expected": {"broken": bands_for(inputs)}}


def glass(n: int, sizes: Sequence[int], rng: Random, strengths: Strengths = (1,)) -> Case:
    """Random couplings, with one round of checks for each size. Each K must divide n.

    With an odd number of rounds, and strengths that are odd eighths or all 1, no field is ever 0.
    So a minimizer's way with ties cannot matter.
    """
    checks = [check for K in sizes for check in lone_checks(K, n // K, rng)]
    couplings = [sign * pick(strengths, rng) for sign in random_spins(len(checks), rng)]
    inputs = {"n": n, "checks": checks, "couplings": couplings, "spins": random_spins(n, rng)}
    return inputs | {"expected": {"opposed": 0}}


def funnel(layers: Sequence[int], sizes: Sequence[int], strengths: Strengths, rng: Random) -> Case:
    """A noisy word whose message is the only state with no spin opposed to its field.

    The spins stand in layers. The first is held by checks with K = 1, and each other spin by checks
    with the layer before its own. A spin is given checks until their net vote for the message
    outweighs all the checks that later layers have on it. So the first layer is right in any stable
    state, and then so is the second, and so on.
    """
    n = sum(layers)
    message = random_spins(n, rng)
    deck = shuffled(list(range(n)), rng)
    members = [[deck.pop() for _ in range(size)] for size in layers]
    checks, couplings = [], []
    burden = [0.0] * n
    for depth in reversed(range(len(layers))):
        for i in members[depth]:
            support = 0.0
            while support < burden[i] + MARGIN:
                K = pick(sizes, rng) if depth else 1
                others = pick_distinct(members[depth - 1], K - 1, rng)
                vote = noisy(1, FUNNEL_BETA, strengths, rng)
                checks.append(shuffled([i, *others], rng))
                couplings.append(vote * prod(message[j] for j in checks[-1]))
                support += vote
                for j in others:
                    burden[j] += abs(vote)
    return {"n": n, "checks": checks, "couplings": couplings, "expected": {"spins": message}}


def word_to_decode(
    layers: Sequence[int], sizes: Sequence[int], rng: Random, strengths: Strengths = (1,)
) -> Case:
    return funnel(layers, sizes, strengths, rng) | {"beta": FUNNEL_BETA}


def one_minimum(layers: Sequence[int], sizes: Sequence[int], rng: Random) -> Case:
    case = funnel(layers, sizes, (1,), rng)
    expected: dict[str, int | Spins] = {"opposed": 0} | case["expected"]
    return case | {"spins": random_spins(case["n"], rng), "expected": expected}


def forest(
    sizes: Sequence[int],
    rng: Random,
    strengths: Strengths = (1,),
    priors: Sequence[float] = (-1, -0.5, 0, 0.25, 0.75),
) -> Case:
    """Two trees and a free spin. Each check hangs K - 1 new spins from an old one."""
    n = 3
    checks = []
    while n < 60:
        K = pick(sizes, rng)
        parent = pick(range(1, n), rng)
        checks.append(shuffled([parent, *range(n, n + K - 1)], rng))
        n += K - 1
    couplings = [sign * pick(strengths, rng) for sign in random_spins(len(checks), rng)]
    inputs = {"n": n, "checks": checks, "couplings": couplings, "beta": 0.8}
    return with_marginals(inputs | {"priors": [pick(priors, rng) for _ in range(n)]})


def chain(rng: Random) -> Case:
    """All that is known stands at one end, and must travel to the other."""
    n = 16
    order = shuffled(list(range(n)), rng)
    checks = [order[place : place + 2] for place in shuffled(list(range(n - 1)), rng)]
    priors = [1.5 if i == order[0] else 0 for i in range(n)]
    inputs = {"n": n, "checks": checks, "couplings": random_spins(n - 1, rng), "beta": 2}
    return with_marginals(inputs | {"priors": priors})


def with_marginals(inputs: Case) -> Case:
    return inputs | {"expected": {"fields": settled_fields(inputs, REFERENCE)}}
