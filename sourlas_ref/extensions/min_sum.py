"""Layered normalised min-sum, the approximation to belief propagation that most hardware uses.

Sum-product's message to a spin is never larger than the weakest of the check's other inputs.
Min-sum sends that smallest magnitude, with the product of the inputs' signs, so it needs no tanh.
That magnitude is too large on average, so it is multiplied by a `scale` below 1:

    u_i = scale * (the product of the signs of x) * (the smallest |x|)

Here x runs over beta J and the extrinsic fields h_j - u_j of the check's other spins.

`min_sum_cascade` decodes a Sourlas code. For a parity-check (LDPC) code, pass `min_sum_layering`
as the schedule of `gallager_decode` or `mackay_neal_decode`.

The approximation costs errors. `sourlas simulate --family gallager --n 1000 --ebn0 2 --words 200
--max-iterations 50 --decoder min-sum` makes 6 frame errors, or 21 with `--scale 1`. Sum-product
(`--decoder layered`) makes 4.
"""

from collections.abc import Sequence
from functools import partial
from math import atanh, prod

from .._inputs import HUGE, as_beta, as_real, require
from ..belief import CERTAIN, MAX_ITERATIONS, Iterate, belief_cascade
from ..ising import signs
from ..layered import CheckRule, layering
from ..records import Beliefs, Checks, Couplings, Fields

SCALE = 0.8  # a usual choice for codes with about six bits in a check


def min_sum_messages(
    check: list[int], strength: float, fields: Fields, u: list[float], scale: float
) -> list[float]:
    """Return one check's new messages, given its `strength` beta J and its old messages u.

    Only the two smallest magnitudes among the check's inputs are needed. The spin that has the
    smallest is sent the second smallest, and every other spin is sent the smallest.

    >>> min_sum_messages([0, 1, 2], 10.0, [4.0, -1.0, 2.0], [0.0, 0.0, 0.0], scale=0.5)
    [-0.5, 1.0, -0.5]
    """
    extrinsic = [fields[j] - u_j for j, u_j in zip(check, u, strict=True)]
    inputs = [*extrinsic, strength]
    smallest, second = sorted(map(abs, inputs))[:2]
    sign = prod(signs(inputs))
    messages = []
    for x in extrinsic:
        size = second if abs(x) == smallest else smallest
        sign_of_others = sign if x > 0 else -sign
        messages.append(scale * sign_of_others * size)
    return messages


def min_sum_rule(scale: float) -> CheckRule:
    """Return the min-sum check update with this normalisation factor, which must be in (0, 1]."""
    require(scale != 0, "the scale of min-sum must be above 0")
    return partial(min_sum_messages, scale=as_real("the scale of min-sum", scale))


def min_sum_layering(
    checks: Checks, weights: list[float], priors: Fields, scale: float = SCALE
) -> Iterate:
    """Set up layered min-sum as a schedule, to be passed as `schedule=` to another decoder.

    For another scale, pass `functools.partial(min_sum_layering, scale=0.75)`.

    Args:
        checks: For each check, the indices of its spins.
        weights: For each check, tanh(beta J). A weight at the clipping limit, as a parity check
            has, counts as an infinitely strong check.
        priors: The prior field on each spin.
        scale: The factor on every message, above 0 and at most 1.

    Returns:
        A function `iterate(k)`. Each call does one sweep over the checks with K <= k, and returns
        the new fields.

    >>> from sourlas_ref.extensions import gallager_code, gallager_decode
    >>> gallager_decode(gallager_code([[0, 1], [1, 2]], 3), [0, 1, 1], 0.1, min_sum_layering)
    ([1], True)
    """
    strengths = [HUGE * w if abs(w) >= CERTAIN else atanh(w) for w in weights]
    return layering(checks, strengths, priors, min_sum_rule(scale))


def min_sum_cascade(
    checks: Checks,
    couplings: Couplings,
    beta: float,
    priors: Fields,
    stages: Sequence[int] | None = None,
    *,
    max_sweeps: int = MAX_ITERATIONS,
    scale: float = SCALE,
) -> Beliefs:
    """Decode a Sourlas code by layered normalised min-sum, in stages. No message is clipped.

    Each stage runs until it converges, as in `belief_cascade`. Starting the next stage early, as
    `layered_cascade` does, would fail here, because min-sum overestimates its own confidence.

    Args:
        checks: For each check, the indices of its spins.
        couplings: The coupling J of each check.
        beta: The inverse temperature, normally `nishimori_beta(flip)`. It may be infinite.
        priors: The prior field on each spin, such as `blind_priors` returns.
        stages: The largest K that is switched on in each stage, in increasing order. The default
            is `default_stages(checks)`.
        max_sweeps: The largest number of sweeps in each stage.
        scale: The factor on every message, above 0 and at most 1.

    Returns:
        A `Beliefs` dict, with the decoded "spins", the final "fields", and a record of each stage.

    >>> result = min_sum_cascade([[0], [0, 1], [0, 1, 2]], [1, -1, 1], 1, [0, 0, 0])
    >>> result["spins"], result["converged"]
    ([1, -1, -1], True)
    """
    beta = as_beta(beta)

    def schedule(checks: Checks, weights: list[float], priors: Fields) -> Iterate:
        strengths = [beta * float(J) for J in couplings]  # The weights are clipped; these are not.
        return layering(checks, strengths, priors, min_sum_rule(scale))

    # `belief_cascade` uses its own beta only to find contradictions. Since nothing is clipped
    # here, a violated check is a contradiction only if beta is infinite.
    certainty = HUGE if beta == HUGE else 0
    return belief_cascade(
        checks, couplings, certainty, priors, stages, max_sweeps=max_sweeps, schedule=schedule
    )
