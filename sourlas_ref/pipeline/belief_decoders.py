"""The decoders that pass messages: belief propagation, and its two approximations."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from operator import add
from random import Random
from typing import Any, ClassVar

from ..belief import MAX_ITERATIONS
from ..cascade import stages_for
from ..extensions import soft_fixed_point as soft
from ..extensions.min_sum import SCALE, min_sum_cascade, min_sum_layering, min_sum_rule
from ..extensions.syndrome import propagate_until_satisfied
from ..fast.batches import PARITY_BATCH, decode_integer_words
from ..fixed_point import in_steps
from ..records import Checks, Decoded
from .decoder import STAGED, Decoder
from .initialization import initial_fields
from .problem import Problem

GROUP_VALUES = 2_000_000  # the most numbers in one batch of problems; each takes up to 100 bytes


class LayeredDecoder(Decoder):
    """Belief propagation (sum-product) that updates the checks one after another."""

    name = "layered"
    options: ClassVar[tuple[str, ...]] = STAGED
    default_sweeps = MAX_ITERATIONS
    takes_parity = True
    clips = True
    start_is_prior = True
    cascade = "layered_cascade"  # the backend's function for a Sourlas code
    schedule = "layering"  # the backend's function for parity checks
    priors_as_checks = False  # whether the cascade gets the priors as checks with K = 1

    def solve(self, problem: Problem, rng: Random) -> Decoded:
        propagate = self.propagation(problem.parity)
        limit = self.keywords["max_sweeps"]
        if problem.parity:
            checks, couplings = problem.checks, problem.couplings
            return propagate_until_satisfied(checks, couplings, problem.priors, propagate, limit)
        model = problem.with_prior_terms() if self.priors_as_checks else problem
        priors = list(map(add, model.priors, initial_fields(problem, self, rng)))
        result: Decoded = propagate(
            model.checks, model.couplings, model.beta, priors, self.stages, max_sweeps=limit
        )
        return result

    def propagation(self, parity: bool) -> Callable[..., Any]:
        """Return the schedule for parity checks, or else the cascade for a Sourlas code."""
        return partial(self.call, self.schedule if parity else self.cascade)


class BeliefDecoder(LayeredDecoder):
    """Belief propagation that updates all the checks at once: the flooding schedule."""

    name = "belief"
    cascade = "belief_cascade"
    schedule = "flooding"
    priors_as_checks = True


class FixedPointDecoder(LayeredDecoder):
    """Layered belief propagation in fixed-point arithmetic.

    A backend's `fixed_point_cascade` takes only couplings of +1 and -1. Soft couplings and parity
    checks go to `extensions.soft_fixed_point` or, with the fast backend, to its batch version.
    """

    name = "fixed-point"
    clips = False
    cascade = "fixed_point_cascade"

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
        extra = initial_fields(problem, self, rng)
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
    clips = False
    uses_beta_on_parity = False  # There, beta multiplies every message by the same factor.

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.scale is not None:
            min_sum_rule(self.scale)

    def propagation(self, parity: bool) -> Callable[..., Any]:
        function: Callable[..., Any] = min_sum_layering if parity else min_sum_cascade
        return partial(function, scale=self.scale or SCALE)
