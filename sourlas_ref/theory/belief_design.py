"""Profiles for belief propagation, from a model that is quick enough to search with.

Take a spin's field to be Gaussian. An honest one has equal mean and variance, so one number
describes it: its strength. A check adds a strength that depends only on K and on that of the fields
that it hears. The decoder keeps going while the checks together add more than the strength that it
has, and that condition is linear in the shares. So the profile with the fewest checks is the answer
to a linear programme. `recipe` then puts it to density evolution.
"""

from functools import cache
from math import exp, log1p, sqrt, tanh

from .shannon import boundary
from .simplex import cheapest_mix

LADDER = (1, 2, 3, 4, 5, 7, 9, 13, 19, 27, 41, 61, 101, 201)  # the K to choose from
SLACK = 1.5
NORMAL = [
    (z / 3, exp(-z * z / 18) / 7.519885) for z in range(-24, 25)
]  # points and weights of a Gaussian average


def sizes_for(n: float) -> list[int]:
    """The K that are small enough beside N for the code to look like a tree.

    >>> sizes_for(300)
    [1, 2, 3, 4, 5, 7]
    """
    return [K for K in LADDER if K <= max(3, n / 40)]


@cache
def squared_mean(hundredths: int) -> float:
    """E[tanh(h)^2] for a field of that strength, which is also E[tanh(h)].

    >>> round(squared_mean(100), 3)
    0.55
    """
    strength = hundredths / 100
    return min(1.0, sum(weight * tanh(strength + z * sqrt(strength)) ** 2 for z, weight in NORMAL))


def added(K: int, flip: float, strength: float) -> float:
    """What one check adds: -ln(1 - t^2), with t^2 = (1 - 2f)^2 q^(K-1).

    It hears the fields without its own part.

    >>> round(added(1, 0.25, 0), 3), round(added(9, 0.25, 1), 3), round(added(9, 0.25, 9), 3)
    (0.288, 0.002, 0.275)
    """
    own = 0.0
    for step in 1, 0.5, 0.5, 0.5, 0.5:  # damped, or it would swing to and fro
        low, part = divmod(100 * max(0, strength - own), 1)
        q = (1 - part) * squared_mean(int(low)) + part * squared_mean(int(low) + 1)
        own += step * (-log1p(-((1 - 2 * flip) ** 2) * q ** (K - 1)) - own)
    return own


def leanest(flip: float, goal: float, n: int, sizes: list[int]) -> dict[int, float]:
    """The profile with the fewest checks that climbs from nothing to the strength `goal`.

    A finite code wavers about the model's path, so every step must clear it by a slack that falls
    as 1 / sqrt(N).

    >>> {K: round(share, 1) for K, share in leanest(0.1, goal=9, n=300, sizes=[1, 2, 9]).items()}
    {1: 0.4, 2: 1.1, 9: 0.8}
    """
    path = [goal * (step / 60) ** 2 for step in range(61)]
    gives = [[K * added(K, flip, strength) for strength in path] for K in sizes]
    shares = cheapest_mix(gives, [strength + SLACK / sqrt(n) for strength in path])
    return {K: share for K, share in zip(sizes, shares, strict=True) if share > 1e-6}


def toughest(
    rate: float, flip: float, goal: float, n: int, sizes: list[int]
) -> tuple[dict[int, float], float]:
    """The profile of this rate that survives most noise, and ends at `goal` when the noise is
    `flip`; and that noise.

    >>> round(toughest(1 / 7, 0.25, goal=16, n=10_000, sizes=sizes_for(10_000))[1], 2)
    0.28
    """

    def profile(noise: float) -> dict[int, float]:
        return leanest(
            noise, goal * min(1, added(1, noise, 0) / added(1, max(flip, 1e-3), 0)), n, sizes
        )

    limit = boundary(lambda noise: sum(profile(noise).values()) <= 1 / rate, 1e-3, 0.5, steps=12)
    return profile(limit), limit
