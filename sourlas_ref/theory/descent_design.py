"""Profiles for descent, by the paper's rule: each stage must end inside the basin of the next.

The rate is a budget, spent in equal coins. For each amount spent and each largest K, keep the chain
of stages that ends highest, and try to extend it. The search takes the field to be Gaussian;
`recipe` then puts the winner to `mean_field`.
"""

from math import ceil, erf, sqrt

from ..blind import GAIN
from .belief_design import sizes_for

COINS = 28
START = 0.3  # an overlap that the blind start is sure to pass, when the pairs are strong enough to order
ENOUGH = 1 - 2e-10  # past this, more checks only cost time


def climb(profile: dict[int, float], flip: float, m: float) -> float:
    """Where the map m -> erf(mean of h / sqrt(2 variance of h)) leads from m.

    >>> round(climb({2: 7}, 0.25, 0.1), 2), round(climb({7: 7}, 0.25, 0.1), 2)
    (0.95, 0.0)
    """
    for _ in range(60):
        votes = [(K * share, (1 - 2 * flip) * m ** (K - 1)) for K, share in profile.items()]
        mean, variance = sum(C * x for C, x in votes), sum(C * (1 - x * x) for C, x in votes)
        before, m = (
            m,
            erf(mean / sqrt(2 * (variance + 1))),
        )  # the 1 allows for the coarseness of a few votes
        if abs(m - before) <= 1e-3 * (1 - m):
            break
    return m


def best_chain(rate: float, flip: float, n: int) -> dict[int, float]:
    """The first stage is the message bits themselves or pairs, and every later K is odd, which
    settles the sign.

    >>> best_chain(1 / 2, 0.02, 10_000)
    {1: 1.0, 9: 1.0}
    """
    coin = 1 / rate / COINS
    chains: list[
        tuple[int, float, dict[int, float]]
    ] = []  # coins spent, the overlap reached, the profile
    for singles in 0, ceil(rate * COINS):
        for pairs in range(COINS - singles + bool(singles)):
            if (
                singles or (2 * pairs * coin - 1) * (1 - 2 * flip) ** 2 >= GAIN
            ):  # or the heat bath may not order them
                profile = {K: coins * coin for K, coins in ((1, singles), (2, pairs)) if coins}
                chains.append(
                    (
                        singles + pairs,
                        climb(profile, flip, START) if pairs else 1 - 2 * flip,
                        profile,
                    )
                )
    for K in (K for K in sizes_for(n / 4) if K % 2 and K > 1):
        best: dict[int, tuple[float, dict[int, float]]] = {}
        for spent, m, profile in chains:
            for coins in range(1, COINS - spent + 1):
                longer = profile | {K: coins * coin}
                end = climb(longer, flip, m)
                if end > best.get(spent + coins, (0, {}))[0]:
                    best[spent + coins] = end, longer
        chains += [(spent, *found) for spent, found in best.items()]
        if best.get(COINS, (0, {}))[0] > ENOUGH:
            break
    return max(
        (chain for chain in chains if chain[0] == COINS),
        key=lambda chain: chain[1],
        default=(0, 0, {}),
    )[2]
