"""The paper's single-spin approximation. Next: `recursion`.

In the gauge where the message is all +1, it takes every other spin to be right with chance
(1 + m)/2, independently. That is exact for the first parallel sweep from a planted start. After it,
the spins with good checks are the ones that are right, so descent ends higher: see `cavity`.
"""

from collections import defaultdict
from itertools import pairwise
from math import exp, floor, lgamma, log

from .._inputs import as_flip, as_profile, as_real, require
from ..records import Profile
from .shannon import boundary

GRID = 400  # fixed points closer together than 1 / GRID are missed
WHOLE = 1e-9  # a connectivity this close to an integer is that integer, but for rounding


def vote_chance(K: int, flip: float, m: float) -> float:
    """(1 + (1 - 2f) m^(K-1)) / 2: the chance that a check on K spins votes the right way.

    >>> vote_chance(2, 0.25, 0.5), vote_chance(4, 0.25, 0.5)
    (0.625, 0.53125)
    """
    return (1 + (1 - 2 * flip) * m ** (K - 1)) / 2


def nearest_integers(C: float) -> dict[int, float]:
    """A connectivity that is not whole is a mix of the two nearest integers.

    >>> nearest_integers(4.25), nearest_integers(4)
    ({4: 0.75, 5: 0.25}, {4: 1})
    """
    low = floor(C + WHOLE)
    part = C - low
    if part <= WHOLE:
        return {low: 1}
    return {low: 1 - part, low + 1: part}


def binomial(C: int, p: float) -> list[float]:
    """P(v of C votes are right) = (C choose v) p^v (1 - p)^(C - v), for each v from 0 to C.

    It is worked out by logarithms, so that any C will do.

    >>> [round(x, 2) for x in binomial(2, 0.5)], binomial(2, 1)
    ([0.25, 0.5, 0.25], [0.0, 0.0, 1.0])
    """
    if p in (0, 1):
        return [float(v == C * p) for v in range(C + 1)]
    chances = []
    for v in range(C + 1):
        log_ways = lgamma(C + 1) - lgamma(v + 1) - lgamma(C - v + 1)
        chances.append(exp(log_ways + v * log(p) + (C - v) * log(1 - p)))
    return chances


def with_votes(fields: dict[int, float], C: float, p: float) -> dict[int, float]:
    """P(h) after C more votes, each +1 with chance p and otherwise -1.

    >>> with_votes({5: 1.0}, 1, 0.5)
    {4: 0.5, 6: 0.5}
    """
    after: dict[int, float] = defaultdict(float)
    for votes, weight in nearest_integers(C).items():
        for right, chance in enumerate(binomial(votes, p)):
            wrong = votes - right
            for h, before in fields.items():
                after[h + right - wrong] += before * weight * chance
    return dict(after)


def field_distribution(profile: Profile, flip: float, m: float) -> dict[int, float]:
    """P(h), where h adds up C_k = K_k N_k / N independent votes of +1 or -1 for each K.

    >>> {h: round(p, 4) for h, p in field_distribution({2: 1}, 0.25, 1).items()}
    {-2: 0.0625, 0: 0.375, 2: 0.5625}
    """
    flip = as_real("the flip rate", flip)
    m = as_real("m", m, -1)
    fields = {0: 1.0}
    for K, share in as_profile(profile).items():
        fields = with_votes(fields, K * share, vote_chance(K, flip, m))
    return dict(sorted(fields.items()))


def mean_sign(profile: Profile, flip: float, m: float) -> float:
    """The map m -> <sign(h)> = P(h > 0) - P(h < 0). A tie counts 0.

    >>> round(mean_sign({2: 1}, 0.25, 1), 4)
    0.5
    """
    fields = field_distribution(profile, flip, m)
    mean = sum(p if h > 0 else -p for h, p in fields.items() if h != 0)
    return max(-1.0, min(1.0, mean))  # rounding may have carried it just past an end


def fixed_points(profile: Profile, flip: float) -> list[tuple[float, bool]]:
    """Each m in [0, 1] with <sign(h)> = m, in rising order, and whether it attracts.

    >>> [(round(m, 3), stable) for m, stable in fixed_points({2: 2, 4: 1}, 0.14)]
    [(0.0, True), (0.622, False), (0.968, True)]
    """
    flip = as_flip(flip)

    def rises(m: float) -> bool:
        return mean_sign(profile, flip, m) > m + 1e-13  # by more than rounding

    # The grid stops just short of 0 and 1, which may be fixed points themselves.
    grid = [1e-6, *(step / GRID for step in range(1, GRID)), 1 - 1e-9]
    rising = {m: rises(m) for m in grid}
    points = []
    if not rises(0):
        points.append((0.0, not rising[grid[0]]))
    for low, high in pairwise(grid):
        if rising[low] and not rising[high]:
            points.append((boundary(rises, low, high, steps=25), True))
        if rising[high] and not rising[low]:
            points.append((boundary(rises, high, low, steps=25), False))
    if rising[grid[-1]]:
        points.append((1.0, True))
    return points


def end_magnetization(profile: Profile, flip: float) -> float:
    """The highest attracting fixed point: where descent ends when it starts close enough.

    >>> round(end_magnetization({2: 3}, 0.14), 4)
    0.9312
    """
    return highest_attractor(fixed_points(profile, flip))


def highest_attractor(points: list[tuple[float, bool]]) -> float:
    return max((m for m, attracts in points if attracts), default=0.0)


def basin(profile: Profile, flip: float) -> float:
    """The least m from which the map climbs to the end magnetization.

    It is 1 when there is no ordered state to reach.

    >>> round(basin({2: 2, 4: 1}, 0.14), 2), basin({2: 3}, 0.14)
    (0.62, 0.0)
    """
    points = fixed_points(profile, flip)
    end = highest_attractor(points)
    if end == 0:
        return 1.0
    return max((m for m, _ in points if m < end), default=0.0)


def mixture(rate: float, rho: float, small: int = 2, large: int = 4) -> dict[int, float]:
    """The profile of the paper's Figure 1, in which a share rho of the checks has the large K.

    >>> mixture(1 / 4, 0.25)
    {2: 3.0, 4: 1.0}
    """
    shares = {small: 1 - rho, large: rho}
    return {K: share / rate for K, share in shares.items() if share > 0}


def best_share(rate: float, flip: float, small: int = 2, large: int = 4) -> float:
    """The highest rho at which the small checks alone end inside the basin of all the checks.

    >>> round(best_share(1 / 3, 0.14), 2)
    0.41
    """
    require(
        rate > 0 and small < large, "the rate must be above 0, and the small K below the large one"
    )

    def delivers(rho: float) -> bool:
        complete = mixture(rate, rho, small, large)
        partial = {small: complete[small]}
        return end_magnetization(partial, flip) > basin(complete, flip)

    return boundary(delivers, 0, 1, steps=12)
