"""The decoders whose state is a list of spins: descent, the heat bath, and the exact sum."""

from collections.abc import Callable, Sequence
from functools import partial
from random import Random
from typing import Any

from ..cascade import outcome, stages_for
from ..dynamics import DEFAULT_TIES, MAX_SWEEPS
from ..exact import MAX_EXACT, solve_exactly
from ..fast.batches import BATCH_TIES, BatchDecoder
from ..ising import signs
from ..records import Checks, Decoded, Stage
from ..thermal import thermal_cascade
from .decoder import STAGED, Decoder, as_decoded
from .initialization import has_strong_priors, initial_spins
from .problem import Problem


class DescentDecoder(Decoder):
    """The paper's decoder: bit flipping at zero temperature."""

    name = "descent"
    options = (*STAGED, "ties", "order")
    flips_spins = True
    uses_beta = False
    op = "cascade"

    @property
    def keywords(self) -> dict[str, Any]:
        ties = self.ties or DEFAULT_TIES[self.order]
        return super().keywords | {"ties": ties, "order": self.order}

    @property
    def batch(self) -> BatchDecoder | None:
        return super().batch if self.keywords["ties"] in BATCH_TIES else None

    def solve(self, problem: Problem, rng: Random) -> Decoded:
        spins = initial_spins(problem, self, rng)
        # Weak priors are left out: they would stop spins in zero field from flipping.
        if has_strong_priors(problem):
            problem = problem.with_prior_terms()
        cascade = partial(self.call, "run_cascade", rng=rng)
        return run_in_pieces(cascade, problem.checks, problem.couplings, spins, **self.keywords)


def run_in_pieces(
    cascade: Callable[..., Decoded],
    checks: Checks,
    couplings: Sequence[float],
    spins: list[int],
    stages: Sequence[int] | None,
    max_sweeps: int,
    **options: object,
) -> Decoded:
    """Run a long descent as several runs of at most MAX_SWEEPS sweeps each, to save memory.

    The function `cascade` stores the spins after every sweep, so one long run would store too many.
    """
    stages = stages_for(checks, stages)
    if max_sweeps <= MAX_SWEEPS:
        return cascade(checks, couplings, spins, stages, max_sweeps=max_sweeps, **options)
    ends: list[Stage] = []
    for k in stages:
        sweeps = 0
        stopped = "max_sweeps"
        while stopped == "max_sweeps" and sweeps < max_sweeps:
            piece = min(MAX_SWEEPS, max_sweeps - sweeps)
            result = cascade(checks, couplings, spins, [k], max_sweeps=piece, **options)
            spins = result["spins"]
            stopped = "settled" if result["converged"] else "max_sweeps"
            sweeps += result["stages"][0]["sweeps"]
        ends.append({"k": k, "sweeps": sweeps, "stopped": stopped, "spins": spins})
    return outcome(checks, ends)


class ThermalDecoder(Decoder):
    """A decoder that gives each spin its mean sign in a heat bath at the Nishimori temperature."""

    name = "thermal"
    options = STAGED
    flips_spins = True

    def solve(self, problem: Problem, rng: Random) -> Decoded:
        start = initial_spins(problem, self, rng)
        model = problem.with_prior_terms()
        result = thermal_cascade(
            model.checks,
            model.couplings,
            start,
            model.beta,
            rng,
            self.stages,
            sweeps=self.keywords["max_sweeps"],
            bath=partial(self.call, "heat_bath"),
        )
        result["converged"] = True  # A heat bath is not meant to settle, so that is no failure.
        return result


class ExactDecoder(Decoder):
    """A decoder that finds the most probable value of each bit, by a sum over all 2^N states."""

    name = "exact"
    takes_parity = True
    max_spins = MAX_EXACT

    def solve(self, problem: Problem, rng: Random) -> Decoded:
        model = problem.with_prior_terms()
        solution = solve_exactly(model.checks, model.couplings, model.n, model.beta)
        if any(solution["magnetizations"]):
            spins = signs(solution["magnetizations"])
        else:  # S and -S are equally likely, so either ground state is as good as the other.
            spins = solution["ground_states"][0]
        return as_decoded(problem, spins, converged=True)
