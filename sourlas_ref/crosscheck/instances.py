"""Spin systems on which every correct sampler, minimizer or decoder has a known result.

The functions that return a `Case` give the inputs of a test case, and what is expected of the
answer. `strengths` always lists the values that |J| may take, and beta is the inverse temperature.
"""

from collections.abc import Mapping, Sequence
from math import prod
from random import Random

from ..construction import shuffled
from ..encoding import encode_spins
from ..records import Checks, Spins
from .draws import pick, pick_distinct, random_spins
from .ops import Case, converged_fields
from .sampling import allowed_ranges, violation_probability

Strengths = Sequence[float]

# In `layered_system`, the field that favours a spin's correct value exceeds by this much the
# largest field that the later layers could put against it.
MARGIN = 3
LAYERED_BETA = 1.1  # the Nishimori beta of a flip rate of 0.1


def disjoint_checks(K: int, count: int, rng: Random) -> Checks:
    """Draw `count` checks of degree K, no two of which share a spin."""
    permutation = shuffled(list(range(K * count)), rng)
    return [permutation[start : start + K] for start in range(0, K * count, K)]


def random_checks(n: int, counts: Mapping[int, int], rng: Random) -> Checks:
    """Draw counts[K] independent checks for each degree K.

    A spin may be in no check, and two checks may have the same spins.
    """
    return [pick_distinct(range(n), K, rng) for K, count in counts.items() for _ in range(count)]


def noisy_coupling(noiseless: int, beta: float, strengths: Strengths, rng: Random) -> float:
    """Draw the received coupling J of a check whose noiseless coupling is +1 or -1.

    |J| is drawn from `strengths`. The sign is flipped with probability 1 / (1 + exp(2 beta |J|)),
    where beta is the inverse temperature.
    """
    J = noiseless * pick(strengths, rng)
    return -J if rng.random() < violation_probability(beta, J) else J


def in_equilibrium(
    n: int, checks: Checks, beta: float, rng: Random, strengths: Strengths = (1,)
) -> Case:
    """Make a test case for a sampler, which starts in equilibrium: at the message that was sent.

    The module `sampling` explains why that message is an equilibrium state.
    """
    message = random_spins(n, rng)
    couplings = [noisy_coupling(J, beta, strengths, rng) for J in encode_spins(checks, message)]
    inputs = {"n": n, "checks": checks, "couplings": couplings, "spins": message, "beta": beta}
    return inputs | {"sweeps": 10, "expected": {"broken": allowed_ranges(inputs)}}


def all_violated(K: int, count: int, beta: float, rng: Random) -> Case:
    """Make a test case for a sampler, with checks that share no spin and all start violated.

    A sampler that does nothing passes the cases that start in equilibrium, but fails this one. The
    case asks for 100 sweeps, which is enough for a slow sampler: one that keeps 80% of its distance
    from equilibrium in each sweep keeps only 2e-10 of it in the end. The number is even, because a
    heat bath that wrongly reuses the same random numbers in every sweep looks correct after an odd
    number of sweeps.
    """
    checks = disjoint_checks(K, count, rng)
    spins = random_spins(K * len(checks), rng)
    couplings = [-J for J in encode_spins(checks, spins)]
    inputs = {"n": len(spins), "checks": checks, "couplings": couplings, "spins": spins}
    inputs["beta"] = beta
    return inputs | {"sweeps": 100, "expected": {"broken": allowed_ranges(inputs)}}


def spin_glass(n: int, degrees: Sequence[int], rng: Random, strengths: Strengths = (1,)) -> Case:
    """Make a test case for an energy minimizer, with random couplings. Any local minimum passes.

    For each K in `degrees`, the n spins are split at random into checks of K spins, so K must
    divide n. Each |J| is drawn from `strengths`.

    No local field can be 0 if `degrees` has odd length and the strengths are all 1, or all odd
    multiples of 1/8. The minimizer's rule for a spin in zero field then cannot matter.
    """
    checks = [check for K in degrees for check in disjoint_checks(K, n // K, rng)]
    couplings = [sign * pick(strengths, rng) for sign in random_spins(len(checks), rng)]
    inputs = {"n": n, "checks": checks, "couplings": couplings, "spins": random_spins(n, rng)}
    return inputs | {"expected": {"opposed": 0}}


def layered_system(
    layers: Sequence[int], degrees: Sequence[int], strengths: Strengths, rng: Random
) -> Case:
    """Make a code and a noisy codeword whose energy has one local minimum: the message sent.

    The spins are split into layers, whose sizes are `layers`. A spin of the first layer gets checks
    with K = 1. Any other spin gets checks that join it to spins of the previous layer. A spin gets
    enough of these checks that their field, which favours its correct value, exceeds the largest
    opposing field that the next layer's checks could exert. So in any local minimum the first layer
    is correct, hence the second is, and so on.
    """
    n = sum(layers)
    message = random_spins(n, rng)
    unused = shuffled(list(range(n)), rng)
    members = [[unused.pop() for _ in range(size)] for size in layers]
    checks, couplings = [], []
    max_opposing_field = [0.0] * n
    for depth in reversed(range(len(layers))):
        for i in members[depth]:
            supporting_field = 0.0
            while supporting_field < max_opposing_field[i] + MARGIN:
                K = pick(degrees, rng) if depth else 1
                others = pick_distinct(members[depth - 1], K - 1, rng)
                gauged_coupling = noisy_coupling(1, LAYERED_BETA, strengths, rng)
                checks.append(shuffled([i, *others], rng))
                couplings.append(gauged_coupling * prod(message[j] for j in checks[-1]))
                supporting_field += gauged_coupling
                for j in others:
                    max_opposing_field[j] += abs(gauged_coupling)
    return {"n": n, "checks": checks, "couplings": couplings, "expected": {"spins": message}}


def word_to_decode(
    layers: Sequence[int], degrees: Sequence[int], rng: Random, strengths: Strengths = (1,)
) -> Case:
    """Make a test case that any correct decoder solves: see `layered_system`."""
    return layered_system(layers, degrees, strengths, rng) | {"beta": LAYERED_BETA}


def one_minimum(layers: Sequence[int], degrees: Sequence[int], rng: Random) -> Case:
    """Make a test case for an energy minimizer, with a random start and only one local minimum."""
    case = layered_system(layers, degrees, (1,), rng)
    expected: dict[str, int | Spins] = {"opposed": 0} | case["expected"]
    return case | {"spins": random_spins(case["n"], rng), "expected": expected}


def forest(
    degrees: Sequence[int],
    rng: Random,
    strengths: Strengths = (1,),
    priors: Sequence[float] = (-1, -0.5, 0, 0.25, 0.75),
) -> Case:
    """Make a test case that asks for marginals, on a Tanner graph of two trees and a lone spin.

    Each new check joins one existing spin to K - 1 new ones, so there are no cycles.
    """
    n = 3
    checks = []
    while n < 60:
        K = pick(degrees, rng)
        parent = pick(range(1, n), rng)
        checks.append(shuffled([parent, *range(n, n + K - 1)], rng))
        n += K - 1
    couplings = [sign * pick(strengths, rng) for sign in random_spins(len(checks), rng)]
    inputs = {"n": n, "checks": checks, "couplings": couplings, "beta": 0.8}
    return with_marginals(inputs | {"priors": [pick(priors, rng) for _ in range(n)]})


def chain(n: int, rng: Random) -> Case:
    """Make a test case that asks for marginals on a chain of n spins, with a prior at one end.

    Belief propagation must run long enough to carry that information to the other end.
    """
    order = shuffled(list(range(n)), rng)
    checks = [order[place : place + 2] for place in shuffled(list(range(n - 1)), rng)]
    priors = [1.5 if i == order[0] else 0 for i in range(n)]
    inputs = {"n": n, "checks": checks, "couplings": random_spins(n - 1, rng), "beta": 2}
    return with_marginals(inputs | {"priors": priors})


def with_marginals(inputs: Case) -> Case:
    """Add the exact marginals, as fields (half LLRs), to a test case whose graph has no cycles."""
    return inputs | {"expected": {"fields": converged_fields(inputs)}}
