"""The table of decoders. Each is a class that solves a `Problem`, and an object holds its options.

The arithmetic is done by a backend: the plain reference functions, faster versions, or the user's.
A class here only says which options a decoder accepts, and passes the problem to the backend.
"""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields
from functools import partial
from operator import add
from random import Random
from typing import Any, ClassVar

from .._inputs import MAX_SPINS, as_count, as_stages
from ..backend import Backend, BackendChoice, as_backend
from ..belief import MAX_ITERATIONS
from ..blind import WARM_SWEEPS, observed_spins
from ..cascade import outcome, stages_for
from ..dynamics import DEFAULT_TIES, MAX_SWEEPS, descent_rule
from ..exact import MAX_EXACT, solve_exactly
from ..extensions import soft_fixed_point as soft
from ..extensions.min_sum import SCALE, min_sum_cascade, min_sum_layering, min_sum_rule
from ..extensions.syndrome import propagate_until_satisfied
from ..fast.batches import (
    BATCH_DECODERS,
    BATCH_TIES,
    PARITY_BATCH,
    BatchDecoder,
    decode_integer_words,
)
from ..fixed_point import in_steps
from ..ising import signs
from ..records import Checks, Decoded, Stage
from ..thermal import thermal_cascade
from .backends import with_checked_results
from .initialization import has_strong_priors, initial_fields, initial_spins, starts_itself
from .problem import Problem

STAGED = ("start", "stages", "max_sweeps")  # the options that any cascade takes
GROUP_VALUES = 2_000_000  # the most numbers in one batch of problems; each takes up to 100 bytes


@dataclass(frozen=True)
class Decoder(ABC):
    """A decoding algorithm with its options. An option that is None takes its default."""

    stages: Sequence[int] | None = None
    max_sweeps: int | None = None  # for each stage
    ties: str | None = None
    order: str = "sequential"
    scale: float | None = None
    backend: BackendChoice = "fast"

    name: ClassVar[str]
    options: ClassVar[tuple[str, ...]] = STAGED  # the options that this decoder accepts
    default_sweeps: ClassVar[int] = MAX_SWEEPS
    takes_parity: ClassVar[bool] = False  # whether it can decode parity-check codes
    max_spins: ClassVar[int] = MAX_SPINS
    backend_function: ClassVar[str | None] = None  # the one that decodes a Sourlas code

    def __post_init__(self) -> None:
        as_backend(self.backend)
        descent_rule(self.ties, self.order, Random(0))
        if self.max_sweeps is not None:
            as_count("max_sweeps", self.max_sweeps, 1)
        if self.stages is not None:
            as_stages(self.stages)

    @abstractmethod
    def solve(self, problem: Problem, rng: Random) -> Decoded:
        """Return the decoder's estimate of the problem's spins."""

    def solve_all(self, problems: Sequence[Problem], streams: Sequence[Random]) -> list[Decoded]:
        """Solve several problems of one code, each with its own random number generator."""
        return list(map(self.solve, problems, streams))

    def group_size(self, n: int, checks: int) -> int:
        """Return how many words to decode in one call of `solve_all`.

        The code's matrix has n columns and `checks` rows.
        """
        return 1

    def given_options(self) -> list[str]:
        """Return the names of the options that differ from their defaults, except `backend`."""
        given = [field.name for field in fields(self) if getattr(self, field.name) != field.default]
        return [name for name in given if name != "backend"]

    @property
    def keywords(self) -> dict[str, Any]:
        """The decoder's options, as keyword arguments for the function that does the decoding."""
        return {"stages": self.stages, "max_sweeps": self.max_sweeps or self.default_sweeps}

    @property
    def batch(self) -> BatchDecoder | None:
        """The version of this decoder that takes many words at once, or None if there is none."""
        return BATCH_DECODERS.get(self.name)

    def main_function(self, parity: bool) -> str | None:
        """Return the name of the backend's function that does the decoding, if any does."""
        return self.backend_function

    def functions(self, problem: Problem) -> Backend:
        """Return the backend's functions, with the user's own wrapped to check their results."""
        return with_checked_results(self.backend, self.main_function(problem.parity))

    def start_sweeps(self, problem: Problem) -> int:
        """Return how many heat-bath sweeps are run to find the spins that decoding starts from."""
        if problem.start is not None or has_strong_priors(problem):
            return 0
        observed = observed_spins(problem.checks, problem.couplings)
        return 0 if len(observed) == len(problem.priors) else WARM_SWEEPS


class DescentDecoder(Decoder):
    """The paper's decoder: bit flipping at zero temperature."""

    name = "descent"
    backend_function = "run_cascade"
    options = (*STAGED, "ties", "order")

    @property
    def keywords(self) -> dict[str, Any]:
        ties = self.ties or DEFAULT_TIES[self.order]
        return super().keywords | {"ties": ties, "order": self.order}

    @property
    def batch(self) -> BatchDecoder | None:
        return super().batch if self.keywords["ties"] in BATCH_TIES else None

    def solve(self, problem: Problem, rng: Random) -> Decoded:
        backend = self.functions(problem)
        cascade: Callable[..., Any] = partial(run_in_pieces, backend.run_cascade)
        spins = initial_spins(problem, self.stages, backend._replace(run_cascade=cascade), rng)
        # Weak priors are left out: they would stop spins in zero field from flipping.
        if has_strong_priors(problem):
            problem = problem.with_prior_terms()
        result: Decoded = cascade(
            problem.checks, problem.couplings, spins, rng=rng, **self.keywords
        )
        return result


def run_in_pieces(
    cascade: Callable[..., Decoded],
    checks: Checks,
    couplings: Sequence[float],
    spins: list[int],
    stages: Sequence[int] | None,
    max_sweeps: int = MAX_SWEEPS,
    **options: object,
) -> Decoded:
    """Run a long descent as several runs of at most MAX_SWEEPS sweeps each, to save memory.

    The function `cascade` stores the spins after every sweep, so one long run would store too many.
    """
    if max_sweeps <= MAX_SWEEPS:
        return cascade(checks, couplings, spins, stages, max_sweeps=max_sweeps, **options)
    ends: list[Stage] = []
    for k in stages_for(checks, stages):
        sweeps = 0
        stopped = "max_sweeps"
        while stopped == "max_sweeps" and sweeps < max_sweeps:
            piece = min(MAX_SWEEPS, max_sweeps - sweeps)
            [end] = cascade(checks, couplings, spins, [k], max_sweeps=piece, **options)["stages"]
            spins = end["spins"]
            stopped = end["stopped"]
            sweeps += end["sweeps"]
        ends.append({"k": k, "sweeps": sweeps, "stopped": stopped, "spins": spins})
    return outcome(checks, ends)


class ThermalDecoder(Decoder):
    """A decoder that gives each spin its mean sign in a heat bath at the Nishimori temperature."""

    name = "thermal"
    backend_function = "heat_bath"

    def solve(self, problem: Problem, rng: Random) -> Decoded:
        backend = self.functions(problem)
        start = initial_spins(problem, self.stages, backend, rng)
        model = problem.with_prior_terms()
        result = thermal_cascade(
            model.checks,
            model.couplings,
            start,
            model.beta,
            rng,
            self.stages,
            sweeps=self.keywords["max_sweeps"],
            bath=backend.heat_bath,
        )
        result["converged"] = True  # A heat bath is not meant to settle, so that is no failure.
        return result


class LayeredDecoder(Decoder):
    """Belief propagation (sum-product) that updates the checks one after another."""

    name = "layered"
    default_sweeps = MAX_ITERATIONS
    takes_parity = True
    backend_function: ClassVar[str] = "layered_cascade"
    schedule = "layering"  # the backend's function for parity checks

    def main_function(self, parity: bool) -> str | None:
        return self.schedule if parity else super().main_function(parity)

    def start_sweeps(self, problem: Problem) -> int:
        if problem.parity or problem.start is not None or starts_itself(problem):
            return 0
        return WARM_SWEEPS

    def solve(self, problem: Problem, rng: Random) -> Decoded:
        backend = self.functions(problem)
        if problem.parity:
            schedule = getattr(backend, self.schedule)
            limit = self.keywords["max_sweeps"]
            checks, couplings = problem.checks, problem.couplings
            return propagate_until_satisfied(checks, couplings, problem.priors, schedule, limit)
        extra = initial_fields(problem, self.stages, backend, rng)
        model = self.model(problem)
        priors = [prior + h for prior, h in zip(model.priors, extra, strict=True)]
        cascade: Callable[..., Decoded] = getattr(backend, self.backend_function)
        options = self.keywords
        stages = options.pop("stages")
        return cascade(model.checks, model.couplings, model.beta, priors, stages, **options)

    def model(self, problem: Problem) -> Problem:
        """Return the problem in the form that this decoder's backend function expects."""
        return problem


class BeliefDecoder(LayeredDecoder):
    """Belief propagation that updates all the checks at once: the flooding schedule."""

    name = "belief"
    backend_function = "belief_cascade"
    schedule = "flooding"

    def model(self, problem: Problem) -> Problem:
        return problem.with_prior_terms()


class FixedPointDecoder(LayeredDecoder):
    """Layered belief propagation in fixed-point arithmetic.

    A backend's `fixed_point_cascade` takes only couplings of +1 and -1. Soft couplings and parity
    checks go to `extensions.soft_fixed_point` or, with the fast backend, to its batch version.
    """

    name = "fixed-point"
    backend_function = "fixed_point_cascade"

    def main_function(self, parity: bool) -> str | None:
        return None if parity else super().main_function(parity)

    def group_size(self, n: int, checks: int) -> int:
        return max(1, min(2048, GROUP_VALUES // (n + checks)))

    def solve(self, problem: Problem, rng: Random) -> Decoded:
        return self.solve_all([problem], [rng])[0]

    def solve_all(self, problems: Sequence[Problem], streams: Sequence[Random]) -> list[Decoded]:
        results = {}
        by_step: dict[float, dict[int, soft.IntegerWord]] = defaultdict(dict)
        for place, (problem, rng) in enumerate(zip(problems, streams, strict=True)):
            if problem.parity or not set(problem.couplings) <= {-1, 1}:
                step, word = self.quantize(problem, rng)
                by_step[step][place] = word
            else:
                results[place] = super().solve(problem, rng)
        for step, words in by_step.items():
            decoded = self.decode(problem.checks, list(words.values()), step, problem.parity)
            results.update(zip(words, decoded, strict=True))
        return [results[place] for place in range(len(problems))]

    def quantize(self, problem: Problem, rng: Random) -> tuple[float, soft.IntegerWord]:
        """Return the quantisation step, and the couplings and starting fields in whole steps."""
        if problem.parity:
            step = soft.parity_step(problem.prior_size)
            priors = [soft.quantize(h, step) for h in problem.priors]
            return step, (list(map(int, problem.couplings)), priors)
        step, couplings = soft.soft_couplings(problem.couplings, problem.beta)
        extra = initial_fields(problem, self.stages, self.functions(problem), rng)
        return step, (couplings, [in_steps(h, step) for h in map(add, problem.priors, extra)])

    def decode(
        self, checks: Checks, words: list[soft.IntegerWord], step: float, parity: bool
    ) -> Iterable[Decoded]:
        """Decode words with the same quantisation step, all at once if the backend is "fast"."""
        stages = [max(map(len, checks))] if parity else stages_for(checks, self.stages)
        limit = self.keywords["max_sweeps"]
        if parity and (self.backend != "fast" or len(words) < PARITY_BATCH.min_words):
            return (soft.decode_parity(checks, word, step, limit) for word in words)
        if self.backend != "fast":
            return (soft.decode_soft(checks, word, step, stages, limit) for word in words)
        return decode_integer_words(checks, words, step, parity, stages, limit)


class MinSumDecoder(LayeredDecoder):
    """Layered normalised min-sum, which approximates belief propagation."""

    name = "min-sum"
    options = (*STAGED, "scale")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.scale is not None:
            min_sum_rule(self.scale)

    def main_function(self, parity: bool) -> None:
        return None

    def functions(self, problem: Problem) -> Backend:
        scale = self.scale or SCALE
        cascade = partial(min_sum_cascade, scale=scale)
        schedule = partial(min_sum_layering, scale=scale)
        return super().functions(problem)._replace(layered_cascade=cascade, layering=schedule)


class ExactDecoder(Decoder):
    """A decoder that finds the most probable value of each bit, by a sum over all 2^N states."""

    name = "exact"
    options = ()
    takes_parity = True
    max_spins = MAX_EXACT

    def start_sweeps(self, problem: Problem) -> int:
        return 0

    def solve(self, problem: Problem, rng: Random) -> Decoded:
        model = problem.with_prior_terms()
        solution = solve_exactly(model.checks, model.couplings, len(model.priors), model.beta)
        if any(solution["magnetizations"]):
            spins = signs(solution["magnetizations"])
        else:  # S and -S are equally likely, so either ground state is as good as the other.
            spins = solution["ground_states"][0]
        k = max(map(len, model.checks))
        return outcome(model.checks, [{"k": k, "sweeps": 0, "stopped": "settled", "spins": spins}])


DECODERS: dict[str, type[Decoder]] = {
    "descent": DescentDecoder,
    "thermal": ThermalDecoder,
    "belief": BeliefDecoder,
    "exact": ExactDecoder,
    "layered": LayeredDecoder,
    "fixed-point": FixedPointDecoder,
    "min-sum": MinSumDecoder,
}
