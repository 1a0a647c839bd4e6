"""The paper's single-spin approximation: every other spin is right with chance (1 + m)/2,
independently.

It works in the gauge where the message is all +1. It is pessimistic, because in real descent the
spins with good checks are the ones that end up right. Next: `density`.
"""

from collections import defaultdict
from math import exp, floor, lgamma, log

from .._inputs import as_flip, as_profile, as_real, require
from ..records import Profile
from .shannon import boundary

GRID = 400  # fixed points closer together than 1 / GRID are missed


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
    low = floor(C + 1e-9)
    return {low: 1 - (C - low), low + 1: C - low} if C - low > 1e-9 else {low: 1}


def binomial(C: int, p: float) -> list[float]:
    """P(v of C votes are right) = (C choose v) p^v (1 - p)^(C - v), by logarithms so that any C
    will do.

    >>> [round(x, 2) for x in binomial(2, 0.5)], binomial(2, 1)
    ([0.25, 0.5, 0.25], [0.0, 0.0, 1.0])
    """
    if p in (0, 1):
        return [float(v == C * p) for v in range(C + 1)]
    ways = (lgamma(C + 1) - lgamma(v + 1) - lgamma(C - v + 1) for v in range(C + 1))
    return [exp(log_ways + v * log(p) + (C - v) * log(1 - p)) for v, log_ways in enumerate(ways)]


def field_distribution(profile: Profile, flip: float, m: float) -> dict[int, float]:
    """P(h), where h adds up C_k = K_k N_k / N independent votes of +1 or -1 for each K.

    >>> {h: round(p, 4) for h, p in field_distribution({2: 1}, 0.25, 1).items()}
    {-2: 0.0625, 0: 0.375, 2: 0.5625}
    """
    flip, m, fields = as_real("the flip rate", flip), as_real("m", m, -1), {0: 1.0}
    for K, share in as_profile(profile).items():
        before, fields = fields, defaultdict(float)
        for C, weight in nearest_integers(K * share).items():
            for right, chance in enumerate(binomial(C, vote_chance(K, flip, m))):
                for h, p in before.items():
                    fields[h + 2 * right - C] += p * weight * chance
    return dict(sorted(fields.items()))


def mean_sign(profile: Profile, flip: float, m: float) -> float:
    """The map m -> <sign(h)> = P(h > 0) - P(h < 0). A tie counts 0.

    >>> round(mean_sign({2: 1}, 0.25, 1), 4)
    0.5
    """
    return max(
        -1.0,
        min(
            1.0,
            sum(p if h > 0 else -p for h, p in field_distribution(profile, flip, m).items() if h),
        ),
    )


def fixed_points(profile: Profile, flip: float) -> list[tuple[float, bool]]:
    """Each m in [0, 1] with <sign(h)> = m, in rising order, and whether it attracts.

    >>> [(round(m, 3), stable) for m, stable in fixed_points({2: 2, 4: 1}, 0.14)]
    [(0.0, True), (0.622, False), (0.968, True)]
    """

    def rises(m: float) -> bool:
        return mean_sign(profile, as_flip(flip), m) > m + 1e-13

    grid = [1e-6, *(step / GRID for step in range(1, GRID)), 1 - 1e-9]
    rising = [rises(m) for m in grid]
    points = [] if rises(0) else [(0.0, not rising[0])]
    for low, high, below, above in zip(grid, grid[1:], rising, rising[1:], strict=False):
        if below != above:
            points.append(
                (boundary(rises, *((low, high) if below else (high, low)), steps=25), below)
            )
    return [*points, (1.0, True)] if rising[-1] else points


def end_magnetization(profile: Profile, flip: float) -> float:
    """The highest attracting fixed point: where descent ends when it starts close enough.

    >>> round(end_magnetization({2: 3}, 0.14), 4)
    0.9312
    """
    return max((m for m, stable in fixed_points(profile, flip) if stable), default=0.0)


def basin(profile: Profile, flip: float) -> float:
    """The least m from which the map climbs to the end magnetization.

    It is 1 when there is no ordered state to reach.

    >>> round(basin({2: 2, 4: 1}, 0.14), 2), basin({2: 3}, 0.14)
    (0.62, 0.0)
    """
    points = fixed_points(profile, flip)
    end = max((m for m, stable in points if stable), default=0.0)
    return max((m for m, _ in points if m < end), default=0.0) if end else 1.0


def mixture(rate: float, rho: float, small: int = 2, large: int = 4) -> dict[int, float]:
    """The profile of the paper's Figure 1, in which a share rho of the checks has the large K.

    >>> mixture(1 / 4, 0.25)
    {2: 3.0, 4: 1.0}
    """
    return {K: share / rate for K, share in ((small, 1 - rho), (large, rho)) if share > 0}


def best_share(rate: float, flip: float, small: int = 2, large: int = 4) -> float:
    """The highest rho at which the small checks alone still end inside the basin of the complete
    system.

    >>> round(best_share(1 / 3, 0.14), 2)
    0.41
    """
    require(
        rate > 0 and small < large, "the rate must be above 0, and the small K below the large one"
    )

    def delivers(rho: float) -> bool:
        profile = mixture(rate, rho, small, large)
        return end_magnetization({small: profile[small]}, flip) > basin(profile, flip)

    return boundary(delivers, 0, 1, steps=12)
