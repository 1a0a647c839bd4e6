"""The reference's decoders, each fitted to one signature: from a problem to spins."""

from collections.abc import Callable
from functools import partial
from random import Random

from ..belief import MAX_ITERATIONS
from ..cascade import outcome, stages_for
from ..dynamics import MAX_SWEEPS
from ..exact import solve_exactly
from ..extensions.gallager import satisfy
from ..ising import signs
from ..records import Decoded, Spins, Stage
from ..thermal import thermal_cascade
from .problem import Decoding, Planted, Problem
from .starts import hamiltonian, starting_fields, starting_spins, strong_priors

# Sums over all states stand these in for certainty. With HUGE, rounding would hide all else.
SURE_PRIOR = 50.0
SURE_BETA = 2_000.0  # one broken check outweighs twenty sure priors


def descent(problem: Problem, decoding: Decoding, planted: Planted | None, rng: Random) -> Decoded:
    start = starting_spins(problem, decoding, planted, rng)
    checks, couplings = problem.checks, problem.couplings
    if strong_priors(problem):  # faint ones would only freeze the ties, which have to move
        checks, couplings = hamiltonian(problem)
    run = partial(
        decoding.arithmetic.run_cascade,
        checks,
        couplings,
        ties=decoding.ties,
        order=decoding.order,
        rng=rng,
    )
    return in_slices(run, problem, decoding, start)


def in_slices(
    run: Callable[..., Decoded], problem: Problem, decoding: Decoding, spins: Spins
) -> Decoded:
    """Call `run(spins, stages, max_sweeps=...)`, which keeps every sweep, for few at a time."""
    limit = decoding.max_sweeps or MAX_SWEEPS
    if limit <= MAX_SWEEPS:
        return run(spins, decoding.stages, max_sweeps=limit)
    ends: list[Stage] = []
    for k in stages_for(problem.checks, decoding.stages):
        sweeps = 0
        stopped = "max_sweeps"
        while stopped == "max_sweeps" and sweeps < limit:
            [end] = run(spins, [k], max_sweeps=min(MAX_SWEEPS, limit - sweeps))["stages"]
            spins = end["spins"]
            stopped = end["stopped"]
            sweeps += end["sweeps"]
        ends.append({"k": k, "sweeps": sweeps, "stopped": stopped, "spins": spins})
    return outcome(problem.checks, ends)


def thermal(problem: Problem, decoding: Decoding, planted: Planted | None, rng: Random) -> Decoded:
    start = starting_spins(problem, decoding, planted, rng)
    checks, couplings = hamiltonian(problem)
    result = thermal_cascade(
        checks,
        couplings,
        start,
        problem.beta,
        rng,
        decoding.stages,
        sweeps=decoding.max_sweeps or MAX_SWEEPS,
        bath=decoding.arithmetic.heat_bath,
    )
    result["converged"] = True  # a bath is not meant to stop, so running on is no failure
    return result


def belief(problem: Problem, decoding: Decoding, planted: Planted | None, rng: Random) -> Decoded:
    limit = decoding.max_sweeps or MAX_ITERATIONS
    backend = decoding.arithmetic
    if problem.certain:
        return satisfy(problem.checks, problem.couplings, problem.priors, backend.flooding, limit)
    checks, couplings = hamiltonian(problem)
    fields = starting_fields(problem, decoding, planted, rng)
    return backend.belief_cascade(
        checks, couplings, problem.beta, fields, decoding.stages, max_sweeps=limit
    )


def layered(problem: Problem, decoding: Decoding, planted: Planted | None, rng: Random) -> Decoded:
    backend = decoding.arithmetic
    if problem.certain:
        limit = decoding.max_sweeps or MAX_ITERATIONS
        return satisfy(problem.checks, problem.couplings, problem.priors, backend.layering, limit)
    return from_priors(backend.layered_cascade, problem, decoding, planted, rng)


def fixed_point(
    problem: Problem, decoding: Decoding, planted: Planted | None, rng: Random
) -> Decoded:
    return from_priors(decoding.arithmetic.fixed_point_cascade, problem, decoding, planted, rng)


def from_priors(
    cascade: Callable[..., Decoded],
    problem: Problem,
    decoding: Decoding,
    planted: Planted | None,
    rng: Random,
) -> Decoded:
    """Run a cascade whose fields start at the problem's priors, plus what the start adds."""
    extra = starting_fields(problem, decoding, planted, rng)
    priors = [prior + h for prior, h in zip(problem.priors, extra, strict=True)]
    limit = decoding.max_sweeps or MAX_ITERATIONS
    return cascade(
        problem.checks, problem.couplings, problem.beta, priors, decoding.stages, max_sweeps=limit
    )


def exact(problem: Problem, decoding: Decoding, planted: Planted | None, rng: Random) -> Decoded:
    if problem.beta > SURE_BETA and any(problem.priors):
        priors = [max(-SURE_PRIOR, min(SURE_PRIOR, prior)) for prior in problem.priors]
        problem = problem._replace(beta=SURE_BETA, priors=priors)
    checks, couplings = hamiltonian(problem)
    solution = solve_exactly(checks, couplings, len(problem.priors), problem.beta)
    if any(solution["magnetizations"]):
        spins = signs(solution["magnetizations"])
    else:  # S and -S are equally likely, so either ground state is as good
        spins = solution["ground_states"][0]
    k = max(map(len, checks))
    return outcome(checks, [{"k": k, "sweeps": 0, "stopped": "settled", "spins": spins}])
