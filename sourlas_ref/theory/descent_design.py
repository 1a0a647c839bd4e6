"""Profiles for descent, by the paper's rule: each stage must end inside the basin of the next.

The rate is a budget, spent in equal coins. For each amount spent and each largest K, keep the chain
of stages that ends highest, and try to extend it. The search takes the field to be Gaussian;
`recipe` then puts the winner to `mean_field` or to `cavity`.
"""

from math import ceil, erf, sqrt
from typing import NamedTuple

from ..blind import GAIN
from ..records import Profile
from .belief_design import sizes_for
from .cavity import cavity_overlap
from .mean_field import mean_sign

COINS = 28  # at the paper's rate of 1/7, a coin buys N/4 checks
START = 0.3  # an overlap that the blind start is sure to pass, if the pairs can order at all
ENOUGH = 1 - 2e-10  # past this overlap, more checks only cost time


class Chain(NamedTuple):
    spent: int  # coins
    overlap: float  # at the end of its last stage
    profile: dict[int, float]


def climb(profile: dict[int, float], flip: float, m: float) -> float:
    """Where the map m -> erf(mean of h / sqrt(2 variance of h)) leads from m.

    >>> round(climb({2: 7}, 0.25, 0.1), 2), round(climb({7: 7}, 0.25, 0.1), 2)
    (0.95, 0.0)
    """
    for _ in range(60):
        mean = 0.0
        variance = 0.0
        for K, share in profile.items():
            C = K * share
            vote = (1 - 2 * flip) * m ** (K - 1)
            mean += C * vote
            variance += C * (1 - vote * vote)
        before = m
        m = erf(mean / sqrt(2 * (variance + 1)))  # the 1 allows for the coarseness of a few votes
        if abs(m - before) <= 1e-3 * (1 - m):
            break
    return m


def first_stages(rate: float, flip: float) -> list[Chain]:
    """Each way to begin blind: enough pairs to order, or the message bits with any pairs at all."""
    coin = 1 / rate / COINS
    chains = []
    for pairs in range(COINS):
        C = 2 * pairs * coin
        if (C - 1) * (1 - 2 * flip) ** 2 >= GAIN:  # or the heat bath may not order them
            profile = {2: pairs * coin}
            chains.append(Chain(pairs, climb(profile, flip, START), profile))

    singles = ceil(rate * COINS)
    chains.append(Chain(singles, 1 - 2 * flip, {1: singles * coin}))
    for pairs in range(1, COINS - singles + 1):
        profile = {1: singles * coin, 2: pairs * coin}
        chains.append(Chain(singles + pairs, climb(profile, flip, START), profile))
    return chains


def extended(chains: list[Chain], K: int, coin: float, flip: float) -> dict[int, Chain]:
    """For each amount spent, the best chain that adds a stage of K to one of `chains`."""
    best: dict[int, Chain] = {}
    for chain in chains:
        for coins in range(1, COINS - chain.spent + 1):
            spent = chain.spent + coins
            profile = chain.profile | {K: coins * coin}
            overlap = climb(profile, flip, chain.overlap)
            to_beat = best[spent].overlap if spent in best else 0
            if overlap > to_beat:
                best[spent] = Chain(spent, overlap, profile)
    return best


def best_chain(rate: float, flip: float, n: int) -> dict[int, float]:
    """The profile that ends highest. Every K after the first stage is odd, which settles the sign.

    >>> best_chain(1 / 2, 0.02, 10_000)
    {1: 1.0, 9: 1.0}
    """
    coin = 1 / rate / COINS
    chains = first_stages(rate, flip)
    odd_sizes = [K for K in sizes_for(n / 4) if K % 2 and K > 1]
    for K in odd_sizes:
        best = extended(chains, K, coin, flip)
        chains += best.values()
        if COINS in best and best[COINS].overlap > ENOUGH:
            break
    complete = [chain for chain in chains if chain.spent == COINS]
    return max(complete, key=lambda chain: chain.overlap).profile


def descent_errors(profile: Profile, flip: float) -> float:
    """The bit error rate at which the mean-field map ends, stage after stage.

    >>> round(descent_errors({2: 3}, 0.14), 3)
    0.034
    """
    m = START
    for k in profile:
        switched_on = {K: share for K, share in profile.items() if K <= k}
        for _ in range(100):
            before = m
            m = mean_sign(switched_on, flip, m)
            if abs(m - before) <= 1e-3 * (1 - m):
                break
    return (1 - m) / 2


def cavity_errors(profile: Profile, flip: float) -> float:
    """The same by the cavity method, which is slower, and puts thresholds closer.

    >>> round(cavity_errors({2: 3}, 0.14), 3)
    0.03
    """
    return (1 - cavity_overlap(profile, flip)) / 2
