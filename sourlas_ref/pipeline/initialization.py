"""Choose the spins S that a decoder starts from, and say whether it can tell S from -S.

A start is planted (a noisy copy of the message), or taken from strong prior fields, or found blind
(from the received word alone) by `blind_start`.
"""

from collections.abc import Sequence
from functools import partial
from itertools import compress
from math import fsum, tanh
from random import Random

from .._inputs import HUGE
from ..blind import find_start, observed_spins, orient
from ..cascade import stages_for
from ..channel import nishimori_beta
from ..decoding import WEAK_PRIOR
from ..dynamics import DEFAULT_TIES, MAX_SWEEPS
from ..ising import signs
from ..records import Fields, Spins
from .decoder import Decoder
from .problem import Problem

# Priors serve as a start only if their signs have at least this overlap with the message. In trials
# of descent, a blind start did better up to 0.2, and about as well from 0.3 on.
STRONG_OVERLAP = 0.35
# To fix the sign, weak priors must favour S over -S by this many standard deviations.
SIGN_DEVIATIONS = 3


def has_strong_priors(problem: Problem) -> bool:
    """Return whether the prior fields are strong enough for their signs to be a good start.

    The sign of a prior field h has the expected overlap tanh|h| with the true spin.
    """
    overlaps = [abs(tanh(prior)) for prior in problem.priors]
    return fsum(overlaps) > STRONG_OVERLAP * len(overlaps)


def initial_spins(problem: Problem, decoder: Decoder, rng: Random) -> Spins:
    """Return the starting spins for a decoder that flips spins, such as descent.

    If a heat bath is run to find them, its sweeps are recorded in the decoder's log.
    """
    if problem.start is not None:
        return signs(problem.start)
    if has_strong_priors(problem):
        problem = problem.with_prior_terms()
    checks, couplings = problem.checks, problem.couplings
    bath = partial(decoder.call, "heat_bath", for_start=True)
    # A user's function gets every option, as in the test cases, which never try its defaults.
    options = {"ties": DEFAULT_TIES["sequential"], "order": "sequential", "max_sweeps": MAX_SWEEPS}
    cascade = partial(decoder.call, "run_cascade", for_start=True, rng=rng, **options)
    spins = find_start(
        checks, couplings, problem.n, problem.beta, rng, decoder.stages, bath=bath, cascade=cascade
    )
    if not any(problem.priors):
        return spins
    # Weak priors are no start, but together they can choose between S and -S.
    model = problem.with_prior_terms()
    return orient(model.checks, model.couplings, spins)


def initial_fields(problem: Problem, decoder: Decoder, rng: Random) -> Fields:
    """Return a field for each spin, which is added to its prior to start belief propagation.

    The fields point towards the starting spins. They are all 0 if no start was given and the
    decoder needs none.
    """
    if problem.start is not None:
        strength = planted_field(problem.start_overlap)
        return [strength * S for S in signs(problem.start)]
    if starts_itself(problem):
        return [0.0] * problem.n
    return [WEAK_PRIOR * S for S in initial_spins(problem, decoder, rng)]


def starts_itself(problem: Problem) -> bool:
    """Return whether belief propagation can make progress without being given starting spins.

    It can if the prior fields are strong, or if checks with K = 1 give some spins directly.
    """
    return has_strong_priors(problem) or bool(observed_spins(problem.checks, problem.couplings))


def planted_field(overlap: float) -> float:
    """Return the prior field atanh|m| for starting spins whose overlap with the message is m.

    >>> round(planted_field(overlap=0.5), 4)
    0.5493
    """
    wrong = (1 - abs(overlap)) / 2
    return min(nishimori_beta(wrong), HUGE / 2)


def sign_known(problem: Problem, stages: Sequence[int] | None) -> bool:
    """Return whether the decoder can tell the message's spins S from their inverse -S.

    Without side information or priors, that takes a check of odd K whose coupling is not 0. The
    stages may leave such a check out, but a blind start uses every one.
    """
    if problem.parity or problem.start_overlap != 0:
        return True
    if has_strong_priors(problem) or fsum(h * h for h in problem.priors) > SIGN_DEVIATIONS**2:
        return True
    odd = {K for K in map(len, compress(problem.checks, problem.couplings)) if K % 2 == 1}
    last_k = stages_for(problem.checks, stages)[-1]
    return any(problem.start is None or K <= last_k for K in odd)
