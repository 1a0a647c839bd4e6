"""Step 11. The paper's analysis: predict where descent ends, without running it (mean field).

We work in the gauge where the message is all +1. At overlap m, the approximation takes each spin to
be right with probability (1 + m) / 2, independently of everything else. The field on a spin is then
a sum of independent votes, and its mean sign is the overlap after the next sweep:

    m -> <sign(h)>

Repeating this map leads to a stable fixed point, the paper's end magnetization. An unstable fixed
point below that is the edge of the basin of attraction. These are the paper's cases, at f = 0.14:

    case    profile         starts that converge    end magnetization
    (a)     {2: 3}          any m > 0               0.931
    (b)     {2: 2, 4: 1}    m > 0.622               0.968
    (c)     {2: 2}          any m > 0               0.655

Case (c) is the first stage of (b), and it ends inside the basin of (b). So the cascade converges
from any start, as (a) does, but it ends higher.

The map is exact for one parallel sweep from independent errors, if ties are broken at random. Later
sweeps correlate a spin with its couplings, so the prediction can be too low or too high. Every
function assumes that the connectivities are as even as `make_code` draws them. Next: `shannon`.
"""

from itertools import pairwise
from math import exp, floor, lgamma, log

from ._inputs import as_flip, as_profile, as_real, require
from .bisection import bisection
from .records import Profile

__all__ = [
    "basin",
    "best_share",
    "end_magnetization",
    "field_distribution",
    "fixed_points",
    "mean_sign",
]

GRID_POINTS = 400  # Two fixed points that lie within one step of this grid are missed.
INTEGER_TOLERANCE = 1e-9  # A connectivity this close to an integer counts as that integer.


def right_vote_chance(K: int, flip: float, m: float) -> float:
    """Return the probability that a check of K spins votes +1 on one of them, at overlap m.

    The vote is the coupling, whose mean is 1 - 2f, times K - 1 other spins, each with the mean m.

    >>> right_vote_chance(2, 0.25, 0.5), right_vote_chance(4, 0.25, 0.5)
    (0.625, 0.53125)
    """
    mean_vote = (1 - 2 * flip) * m ** (K - 1)
    return (1 + mean_vote) / 2


def nearest_integers(C: float) -> dict[int, float]:
    """Return the fraction of spins with each integer connectivity, when the mean connectivity is C.

    >>> nearest_integers(4.25), nearest_integers(4)
    ({4: 0.75, 5: 0.25}, {4: 1})
    """
    low = floor(C + INTEGER_TOLERANCE)
    part = C - low
    if part <= INTEGER_TOLERANCE:
        return {low: 1}
    return {low: 1 - part, low + 1: part}


def binomial(C: int, p: float) -> list[float]:
    """Return the probabilities of 0, 1, ..., C successes in C trials, each with probability p.

    The formula is (C choose v) p^v (1 - p)^(C - v). Logarithms keep it from overflowing at large C.

    >>> [round(x, 2) for x in binomial(2, 0.5)], binomial(2, 1)
    ([0.25, 0.5, 0.25], [0.0, 0.0, 1.0])
    """
    if p in (0, 1):
        return [float(v == C * p) for v in range(C + 1)]
    probabilities = []
    for v in range(C + 1):
        log_ways = lgamma(C + 1) - lgamma(v + 1) - lgamma(C - v + 1)
        probabilities.append(exp(log_ways + v * log(p) + (C - v) * log(1 - p)))
    return probabilities


def add_votes(fields: dict[int, float], C: float, p: float) -> dict[int, float]:
    """Return the distribution of a spin's field after C more checks have voted on it.

    `fields` maps each earlier value of the field to its probability. Each check independently adds
    +1 with probability p, and otherwise adds -1.

    >>> add_votes({5: 1.0}, 1, 0.5)
    {4: 0.5, 6: 0.5}
    """
    after: dict[int, float] = {}
    for votes, fraction in nearest_integers(C).items():
        for right, probability in enumerate(binomial(votes, p)):
            wrong = votes - right
            for h, before in fields.items():
                new_h = h + right - wrong
                after[new_h] = after.get(new_h, 0) + before * fraction * probability
    return after


def field_distribution(profile: Profile, flip: float, m: float) -> dict[int, float]:
    """Return the distribution of the local field h on one spin, in the mean-field approximation.

    For each K, the field has C_k = K_k N_k / N independent votes of +1 or -1.

    Args:
        profile: For each check degree K, the number of such checks per message bit.
        flip: The flip rate f of the binary symmetric channel.
        m: The overlap of the other spins with the message, from -1 to 1.

    Returns:
        The probability of each value of h, in rising order of h. A positive h points to the
        correct value of the spin.

    >>> {h: round(p, 4) for h, p in field_distribution({2: 1}, 0.25, 1).items()}
    {-2: 0.0625, 0: 0.375, 2: 0.5625}
    """
    flip = as_real("the flip rate", flip)
    m = as_real("m", m, -1)
    fields = {0: 1.0}
    for K, share in as_profile(profile).items():
        C = K * share
        p = right_vote_chance(K, flip, m)
        fields = add_votes(fields, C, p)
    return dict(sorted(fields.items()))


def mean_sign(profile: Profile, flip: float, m: float) -> float:
    """Return <sign(h)>, the overlap that mean field predicts after one update from overlap m.

    Args:
        profile: For each check degree K, the number of such checks per message bit.
        flip: The flip rate f of the binary symmetric channel.
        m: The overlap with the message before the update, from -1 to 1.

    Returns:
        P(h > 0) - P(h < 0). A spin in zero field contributes 0.

    >>> round(mean_sign({2: 1}, 0.25, 1), 4)
    0.5
    """
    mean = 0.0
    for h, probability in field_distribution(profile, flip, m).items():
        if h > 0:
            mean += probability
        if h < 0:
            mean -= probability
    return max(-1.0, min(1.0, mean))  # Rounding errors can take the sum just outside this range.


def fixed_points(profile: Profile, flip: float) -> list[tuple[float, bool]]:
    """Find the overlaps m from 0 to 1 that the mean-field map leaves unchanged: <sign(h)> = m.

    Args:
        profile: For each check degree K, the number of such checks per message bit.
        flip: The flip rate f of the binary symmetric channel.

    Returns:
        A pair (m, stable) for each fixed point, in rising order of m. `stable` is true if the map
        moves nearby overlaps towards that point.

    >>> [(round(m, 3), stable) for m, stable in fixed_points({2: 2, 4: 1}, 0.14)]
    [(0.0, True), (0.622, False), (0.968, True)]
    """
    flip = as_flip(flip)

    def rises(m: float) -> bool:
        return mean_sign(profile, flip, m) > m + 1e-13  # A smaller rise is a rounding error.

    # The grid stops just short of 0 and 1, which may be fixed points themselves.
    inner = [step / GRID_POINTS for step in range(1, GRID_POINTS)]
    grid = [1e-6, *inner, 1 - 1e-9]
    rising = {m: rises(m) for m in grid}

    # A fixed point is stable if the map rises below it and falls above it.
    points = []
    if not rises(0):
        points.append((0.0, not rising[grid[0]]))
    for low, high in pairwise(grid):
        if rising[low] and not rising[high]:
            points.append((bisection(rises, low, high, steps=25), True))
        if rising[high] and not rising[low]:
            points.append((bisection(rises, high, low, steps=25), False))
    if rising[grid[-1]]:
        points.append((1.0, True))
    return points


def end_magnetization(profile: Profile, flip: float) -> float:
    """Predict, by mean field, the overlap at which descent ends if it starts close enough.

    Args:
        profile: For each check degree K, the number of such checks per message bit.
        flip: The flip rate f of the binary symmetric channel.

    Returns:
        The highest stable fixed point of `mean_sign`, or 0 if there is none.

    >>> round(end_magnetization({2: 3}, 0.14), 4)
    0.9312
    """
    return highest_attractor(fixed_points(profile, flip))


def highest_attractor(points: list[tuple[float, bool]]) -> float:
    """Return the highest stable point in a result of `fixed_points`, or 0 if none is stable.

    >>> highest_attractor([(0.0, True), (0.6, False), (0.9, True)])
    0.9
    """
    return max((m for m, stable in points if stable), default=0.0)


def basin(profile: Profile, flip: float) -> float:
    """Predict, by mean field, the lowest initial overlap from which descent converges.

    This is the edge of the basin of attraction, with all the checks in use from the start.

    Args:
        profile: For each check degree K, the number of such checks per message bit.
        flip: The flip rate f of the binary symmetric channel.

    Returns:
        The lowest m from which repeating `mean_sign` leads to `end_magnetization`. It is 1 if the
        only stable fixed point is m = 0, so that no start converges.

    >>> round(basin({2: 2, 4: 1}, 0.14), 2), basin({2: 3}, 0.14)
    (0.62, 0.0)
    """
    points = fixed_points(profile, flip)
    end = highest_attractor(points)
    if end == 0:
        return 1.0
    below = [m for m, _ in points if m < end]
    return max(below, default=0.0)


def mixture(rate: float, rho: float, small: int = 2, large: int = 4) -> dict[int, float]:
    """Return a profile of this rate in which a fraction rho of the checks has degree `large`.

    The other checks have degree `small`. These are the codes of the paper's Figure 1.

    >>> mixture(1 / 4, 0.25)
    {2: 3.0, 4: 1.0}
    """
    shares = {small: 1 - rho, large: rho}
    return {K: share / rate for K, share in shares.items() if share > 0}


def best_share(rate: float, flip: float, small: int = 2, large: int = 4) -> float:
    """Predict, by mean field, where the two curves of the paper's Figure 1 cross.

    Args:
        rate: The code rate R, which is message bits divided by bits sent.
        flip: The flip rate f of the binary symmetric channel.
        small: The degree K of the checks of the first stage.
        large: The degree K of the checks that the second stage adds.

    Returns:
        The highest fraction rho of large checks for which descent on the small checks alone ends
        inside the basin of attraction of the complete code.

    >>> round(best_share(1 / 3, 0.14), 2)
    0.41
    """
    require(
        rate > 0 and small < large, "the rate must be above 0, and the small K below the large one"
    )

    def reaches_basin(rho: float) -> bool:
        complete = mixture(rate, rho, small, large)
        first_stage = {small: complete[small]}
        return end_magnetization(first_stage, flip) > basin(complete, flip)

    return bisection(reaches_basin, 0, 1, steps=12)
