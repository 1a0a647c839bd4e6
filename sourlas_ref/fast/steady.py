"""The idea: beliefs that wander are chaotic, so there the reference must do the arithmetic itself.

On a short code with many loops, belief propagation may never settle. A difference in the last digit
then grows by about a fifth at each iteration, until it decides the word. No quicker arithmetic can
round as the reference does, so such a run is done again.
"""

from collections.abc import Sequence

from .. import belief
from ..belief import MAX_ITERATIONS, Schedule
from ..records import Beliefs, Checks, Couplings, Fields
from . import ratios
from .collector import no_gc

WANDERING = 60  # iterations in a stage: by then an error of 1e-16 can have grown to 1e-11
SHORT = 5_000  # entries of the matrix. The reference takes a second or two over so many.


@no_gc()
def belief_cascade(
    checks: Checks,
    couplings: Couplings,
    beta: float,
    priors: Fields,
    stages: Sequence[int] | None = None,
    *,
    max_sweeps: int = MAX_ITERATIONS,
    schedule: Schedule = ratios.flooding,
) -> Beliefs:
    """The reference's `belief_cascade`.

    >>> belief_cascade([[0], [0, 1], [0, 1, 2]], [1, -1, 1], 1, [0, 0, 0])["spins"]
    [1, -1, -1]
    """
    result = belief.belief_cascade(
        checks, couplings, beta, priors, stages, max_sweeps=max_sweeps, schedule=schedule
    )
    wandered = any(stage["sweeps"] > WANDERING for stage in result["stages"])
    if wandered and schedule is ratios.flooding and sum(map(len, checks)) <= SHORT:
        return belief.belief_cascade(checks, couplings, beta, priors, stages, max_sweeps=max_sweeps)
    return result
