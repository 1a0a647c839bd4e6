"""Where a decoder starts (planted, from the priors, or blind), and so whether it knows the sign."""

from collections.abc import Iterable
from math import fsum, tanh
from random import Random

from .._inputs import HUGE
from ..blind import NUDGE, blind_start, heard_alone, orient
from ..cascade import stages_for
from ..channel import nishimori_beta
from ..ising import signs
from ..records import Checks, Couplings, Fields, Spins
from .problem import Decoding, Planted, Problem

# Priors make a start only if their signs have at least this overlap with the message. In trials of
# descent, a blind start did better up to 0.2, and about as well from 0.3 on.
STRONG = 0.35
SURE = 3  # standard deviations by which faint priors must favour S over -S, to settle the sign


def strong_priors(problem: Problem) -> bool:
    """On average, the sign of a prior h has the overlap tanh|h| with the spin."""
    overlaps = [abs(tanh(prior)) for prior in problem.priors]
    return fsum(overlaps) > STRONG * len(overlaps)


def hamiltonian(problem: Problem) -> tuple[Checks, Couplings]:
    """The terms of -ln P(S) / beta: the checks, and an external field for each prior.

    This is for the arithmetic alone. Starts and signs are judged by the problem's own checks.

    >>> hamiltonian(Problem([[0, 1]], [1], 2.0, [0.0, -1.0]))
    ([[0, 1], [1]], [1, -0.5])
    """
    if not any(problem.priors):
        return problem.checks, problem.couplings
    checks = list(problem.checks)
    couplings = list(problem.couplings)
    for i, prior in enumerate(problem.priors):
        if prior:
            checks.append([i])
            couplings.append(prior / problem.beta)
    return checks, couplings


def starting_spins(
    problem: Problem, decoding: Decoding, planted: Planted | None, rng: Random
) -> Spins:
    """For a decoder that moves spins."""
    if planted:
        return signs(planted.message)
    checks, couplings = problem.checks, problem.couplings
    if strong_priors(problem):
        checks, couplings = hamiltonian(problem)
    n = len(problem.priors)
    spins = blind_start(
        checks, couplings, n, problem.beta, rng, decoding.stages, backend=decoding.backend
    )
    if strong_priors(problem) or not any(problem.priors):
        return spins
    # Faint priors are no start, but together they have a say between S and -S.
    checks, couplings = hamiltonian(problem)
    return orient(checks, couplings, spins)


def planted_strength(overlap: float) -> float:
    """The prior that a start with this overlap is worth.

    >>> round(planted_strength(0.5), 4)
    0.5493
    """
    wrong = (1 - abs(overlap)) / 2
    return min(nishimori_beta(wrong), HUGE / 2)


def starting_fields(
    problem: Problem, decoding: Decoding, planted: Planted | None, rng: Random
) -> Fields:
    """For a decoder that passes beliefs: what to add to the problem's priors."""
    if planted:
        strength = planted_strength(planted.overlap)
        return [strength * S for S in signs(planted.message)]
    if strong_priors(problem) or heard_alone(problem.checks, problem.couplings):
        return [0.0] * len(problem.priors)
    start = starting_spins(problem, decoding, None, rng)
    return [NUDGE * S for S in start]


def odd_checks_tell(sizes: Iterable[int], last_k: int, blind: bool) -> bool:
    """Does a check of odd K tell S from -S? A blind start asks even those that no stage uses.

    >>> odd_checks_tell([2, 3], 2, blind=True), odd_checks_tell([2, 3], 2, blind=False)
    (True, False)
    """
    return any(K % 2 == 1 and (blind or K <= last_k) for K in sizes)


def sign_known(problem: Problem, decoding: Decoding, planted: Planted | None) -> bool:
    """Whether anything that the decoder uses tells the message from its mirror image."""
    if planted and planted.overlap != 0:
        return True
    if strong_priors(problem) or fsum(h * h for h in problem.priors) > SURE**2:
        return True
    rows = zip(problem.checks, problem.couplings, strict=True)
    sizes = {len(check) for check, J in rows if J != 0}
    last_k = stages_for(problem.checks, decoding.stages)[-1]
    return odd_checks_tell(sizes, last_k, blind=planted is None)
