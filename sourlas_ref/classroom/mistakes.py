"""Known wrong answers that take more than one line to write. `exercises` lists them all."""

from math import log

from ..cascade import run_cascade
from ..records import Checks, Couplings, Spins
from ..theory import binary_entropy, field_distribution
from . import given
from .runner import Function


def other_sweep(
    checks: Checks, couplings: Couplings, spins: Spins, ties: str, order: str = "sequential"
) -> Spins:
    """Do a sweep (exercise 8) with a wrong rule for zero fields, or a wrong order of updates."""
    stages = [len(spins)]
    result = run_cascade(checks, couplings, spins, stages, ties=ties, order=order, max_sweeps=1)
    return result["spins"]


def until_nothing_changes(
    checks: Checks, couplings: Couplings, spins: Spins, limit: int
) -> tuple[Spins, int]:
    """Run descent (exercise 9), but wrongly stop only when a sweep changes no spin."""
    for count in range(1, limit + 1):
        before, spins = spins, given.sweep(checks, couplings, spins)
        if spins == before:
            return spins, count
    return spins, limit


def last_sweep_uncounted(
    checks: Checks, couplings: Couplings, spins: Spins, limit: int
) -> tuple[Spins, int]:
    """Run descent (exercise 9), but fail to count the sweep that leaves the energy unchanged."""
    end, _ = given.descend(checks, couplings, spins, limit)
    _, sweeps = given.descend(checks, couplings, spins, limit + 1)
    return end, sweeps - 1


def last_sweep_undone(
    checks: Checks, couplings: Couplings, spins: Spins, limit: int
) -> tuple[Spins, int]:
    """Run descent (exercise 9), but wrongly undo the last sweep, which did not lower the energy."""
    _, sweeps = given.descend(checks, couplings, spins, limit)
    _, kept = last_sweep_uncounted(checks, couplings, spins, limit)
    if kept:
        spins, _ = given.descend(checks, couplings, spins, kept)
    return spins, sweeps


def each_k_alone(checks: Checks, couplings: Couplings, spins: Spins, stages: list[int]) -> Spins:
    """Run the cascade (exercise 10), but wrongly use the checks of only one K in each stage."""
    for k in stages:
        on = [a for a, check in enumerate(checks) if len(check) == k]
        spins, _ = given.descend([checks[a] for a in on], [couplings[a] for a in on], spins, 100)
    return spins


def cut_short(limit: int) -> tuple[str, Function]:
    """Return the feedback for one mistake in exercise 10, and a cascade that makes that mistake.

    The mistake is to stop each stage after at most `limit` sweeps, rather than 100.
    """
    advice = f"Your stages stop at sweep {limit}. Allow each of them 100 sweeps."
    return advice, lambda *arguments: run_cascade(*arguments, max_sweeps=limit)["spins"]


def tie_probability(K: int, C: int, flip: float, m: float) -> float:
    """Return the probability that a spin's field is zero, in the model of exercise 12."""
    return field_distribution({K: C / K}, flip, m).get(0, 0)


def rate_in_nats(flip: float, error_rate: float) -> float:
    """Return Shannon's bound on the rate (exercise 17), but wrongly with natural logarithms."""
    return (1 - log(2) * binary_entropy(flip)) / (1 - log(2) * binary_entropy(error_rate))


def metropolis(
    checks: Checks, couplings: Couplings, spins: Spins, beta: float, uniforms: list[float]
) -> Spins:
    """Do a sweep (exercise 18), but by the Metropolis rule: flip if u < exp(-beta * dH)."""
    # The test u < exp(-x) is the same as the heat bath's test u / (1 + u) < 1 / (1 + exp(x)).
    return given.warm_sweep(checks, couplings, spins, beta, [u / (1 + u) for u in uniforms])


def parallel_heat_bath(
    checks: Checks, couplings: Couplings, spins: Spins, beta: float, uniforms: list[float]
) -> Spins:
    """Do a heat-bath sweep (exercise 18), but wrongly compute each field from the old spins."""
    # A spin whose random number is 1 never flips, so each of these sweeps changes only spin i.
    return [
        given.warm_sweep(checks, couplings, spins, beta, [1] * i + [u])[i]
        for i, u in enumerate(uniforms)
    ]


def negated(values: Spins | Couplings) -> Spins:
    """Return the spins or couplings with every sign reversed."""
    return [-int(value) for value in values]
