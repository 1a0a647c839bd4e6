"""Profiles for belief propagation, from a model that is quick enough to search with.

Take a spin's field to be Gaussian. An honest one has equal mean and variance, so one number
describes it: its strength. A check adds a strength that depends only on K and on that of the fields
that it hears. The decoder keeps going while the checks together add more than the strength that it
has, and that condition is linear in the shares. So the profile with the fewest checks is the answer
to a linear programme. `recipe` then puts it to density evolution.
"""

from functools import cache
from math import exp, log1p, sqrt, tanh
from typing import NamedTuple

from .shannon import boundary
from .simplex import cheapest_mix

LADDER = (1, 2, 3, 4, 5, 7, 9, 13, 19, 27, 41, 61, 101, 201)  # the K to choose from
TOP_RUNGS = (401, 1001, 2001, 4001)  # for a decoder that leaves large checks alone until the end
STEPS = 60  # at which the decoder's climb is examined

LATE = 20  # the climb's last part is where q to this power is no longer small

# The points and weights of a Gaussian average. The weights add up to 1.
NORMAL = [(z / 3, exp(-z * z / 18) / 7.519885) for z in range(-24, 25)]


class Margin(NamedTuple):
    """How far a finite code strays from the model's path, in units of 1 / sqrt(N)."""

    slack: float  # in strength, which matters early in the climb
    waver: float  # in confidence, which matters late


PLAIN = Margin(slack=1.5, waver=0)
# Fitted at rate 1/7, N = 10,000 and f = 0.27, to where in the climb simulated words stalled.
WARY = Margin(slack=2.5, waver=4)


class Offer(NamedTuple):
    profile: dict[int, float]
    limit: float  # the flip rate up to which the model expects it to decode


def sizes_for(n: float) -> list[int]:
    """The K that are small enough beside N for the code to look like a tree.

    >>> sizes_for(300)
    [1, 2, 3, 4, 5, 7]
    """
    return [K for K in LADDER if K <= max(3, n / 40)]


def late_sizes_for(n: float) -> list[int]:
    """Larger K do no harm if they speak late, as their loops then run through spins that are sure.

    >>> late_sizes_for(10_000)[-3:]
    [401, 1001, 2001]
    """
    return [K for K in LADDER + TOP_RUNGS if K <= max(3, n / 5 + 1)]


@cache
def squared_mean(hundredths: int) -> float:
    """E[tanh(h)^2] for a field of that strength, which is also E[tanh(h)].

    >>> round(squared_mean(100), 3)
    0.55
    """
    strength = hundredths / 100
    spread = sqrt(strength)
    mean = sum(weight * tanh(strength + z * spread) ** 2 for z, weight in NORMAL)
    return min(1.0, mean)


def confidence(strength: float, waver: float) -> float:
    """q at that strength, lowered for an unlucky word.

    Late in the climb only about N (1 - q) spins are in doubt, and so few scatter by their root.

    >>> round(confidence(9, waver=0), 4), round(confidence(9, waver=0.03), 4)
    (0.9958, 0.9941)
    """
    whole, part = divmod(100 * max(0, strength), 1)
    q = (1 - part) * squared_mean(int(whole)) + part * squared_mean(int(whole) + 1)
    return q - waver * q**LATE * sqrt(max(0, 1 - q))


def added(K: int, flip: float, strength: float, waver: float = 0) -> float:
    """What one check adds: -ln(1 - t^2), with t^2 = (1 - 2f)^2 q^(K-1).

    It hears the fields without its own part.

    >>> round(added(1, 0.25, 0), 3), round(added(9, 0.25, 1), 3), round(added(9, 0.25, 9), 3)
    (0.288, 0.002, 0.275)
    """
    own = 0.0
    for step in 1, 0.5, 0.5, 0.5, 0.5:  # damped, or it would swing to and fro
        q = confidence(strength - own, waver)
        t_squared = (1 - 2 * flip) ** 2 * q ** (K - 1)
        own += step * (-log1p(-t_squared) - own)
    return own


def leanest(
    flip: float, goal: float, n: int, sizes: list[int], margin: Margin = PLAIN
) -> dict[int, float]:
    """The profile with the fewest checks that climbs from nothing to the strength `goal`.

    Every step must be cleared by the margin.

    >>> {K: round(share, 1) for K, share in leanest(0.1, goal=9, n=300, sizes=[1, 2, 9]).items()}
    {1: 0.4, 2: 1.1, 9: 0.8}
    """
    path = [goal * (step / STEPS) ** 2 for step in range(STEPS + 1)]
    needs = [strength + margin.slack / sqrt(n) for strength in path]
    waver = margin.waver / sqrt(n)
    gives = []
    for K in sizes:
        gives.append([K * added(K, flip, strength, waver) for strength in path])
    shares = cheapest_mix(gives, needs)
    return {K: share for K, share in zip(sizes, shares, strict=True) if share > 1e-6}


def toughest(
    rate: float, flip: float, goal: float, n: int, sizes: list[int], margin: Margin = PLAIN
) -> Offer:
    """The profile of this rate that survives most noise, and that ends at `goal` under `flip`.

    >>> round(toughest(1 / 7, 0.25, goal=16, n=10_000, sizes=sizes_for(10_000)).limit, 2)
    0.28
    """
    expected = added(1, max(flip, 1e-3), 0)

    def profile(noise: float) -> dict[int, float]:
        weaker = min(1, added(1, noise, 0) / expected)
        return leanest(noise, goal * weaker, n, sizes, margin)

    def affordable(noise: float) -> bool:
        return sum(profile(noise).values()) <= 1 / rate

    limit = boundary(affordable, 1e-3, 0.5, steps=12)
    return Offer(profile(limit), limit)
