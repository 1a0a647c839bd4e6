"""Propose profiles for belief propagation, by linear programming on an EXIT-style chart.

We use the Gaussian approximation. At the Nishimori temperature a Gaussian field h has equal mean
and variance, so one number describes it: its signal-to-noise ratio (SNR), which equals that mean.
Each check adds to a spin's SNR an amount that depends only on K and on the SNR of its other spins.
Decoding progresses as long as an iteration gives a higher SNR than it started with, that is, as
long as the EXIT tunnel is open. This condition is linear in the numbers of checks of each K, so a
linear programme finds the profile with the fewest checks.

Fitting a degree distribution to an EXIT chart is a standard method: see ten Brink, Kramer and
Ashikhmin (2004). `profile_design` verifies each proposal by density evolution.
"""

from functools import cache
from math import exp, log1p, sqrt, tanh
from typing import NamedTuple

from ..bisection import bisection
from .simplex import solve_lp

DEGREES = (1, 2, 3, 4, 5, 7, 9, 13, 19, 27, 41, 61, 101, 201)  # the check degrees K allowed
HIGH_DEGREES = (401, 1001, 2001, 4001)  # further degrees, for the layered decoders only
TUNNEL_POINTS = 60  # the number of SNR values at which the EXIT tunnel is required to be open

LATE_POWER = 20  # `Margin.late` is multiplied by q to this power, so it acts only near q = 1

# The points and weights of a Gaussian average. The weights add up to 1.
GAUSSIAN_QUADRATURE = [(z / 3, exp(-z * z / 18) / 7.519885) for z in range(-24, 25)]


class Margin(NamedTuple):
    """How wide the EXIT tunnel is kept to allow for a finite N, in units of 1 / sqrt(N)."""

    early: float  # extra SNR that an iteration must gain; it matters at the start of decoding
    late: float  # a reduction of q = E[tanh(h)^2]; it matters at the end of decoding


BASIC_MARGIN = Margin(early=1.5, late=0)
# Fitted at rate 1/7, N = 10,000 and f = 0.27, to the SNR at which simulated words stalled.
LAYERED_MARGIN = Margin(early=2.5, late=4)


class Candidate(NamedTuple):
    """A profile that the Gaussian approximation proposes."""

    profile: dict[int, float]
    limit: float  # the flip rate up to which the approximation expects it to decode


def degrees_for(n: float) -> list[int]:
    """Return the check degrees that are small enough for a code on n spins to be locally a tree.

    >>> degrees_for(300)
    [1, 2, 3, 4, 5, 7]
    """
    return [K for K in DEGREES if K <= max(3, n / 40)]


def layered_degrees_for(n: float) -> list[int]:
    """Return the check degrees allowed with the layered decoders, for a code on n spins.

    These decoders use a large check only when its spins are nearly certain. Short loops through
    such spins do no harm, so K may be much larger than in `degrees_for`.

    >>> layered_degrees_for(10_000)[-3:]
    [401, 1001, 2001]
    """
    return [K for K in DEGREES + HIGH_DEGREES if K <= max(3, n / 5 + 1)]


@cache
def tabulated_q(hundredths: int) -> float:
    """Return q = E[tanh(h)^2] for a Gaussian field whose SNR is `hundredths` / 100.

    At the Nishimori temperature this also equals E[tanh(h)].

    >>> round(tabulated_q(100), 3)
    0.55
    """
    snr = hundredths / 100
    spread = sqrt(snr)
    mean = sum(weight * tanh(snr + z * spread) ** 2 for z, weight in GAUSSIAN_QUADRATURE)
    return min(1.0, mean)


def mean_squared_spin(snr: float, late_margin: float) -> float:
    """Return q = E[tanh(h)^2] at this SNR, reduced by a safety margin when q is near 1.

    Late in decoding only about N (1 - q) spins are uncertain, and that number fluctuates by its
    square root. So the reduction is about `late_margin` times sqrt(1 - q).

    >>> [round(mean_squared_spin(9, late_margin), 4) for late_margin in (0, 0.03)]
    [0.9958, 0.9941]
    """
    whole, part = divmod(100 * max(0, snr), 1)
    q = (1 - part) * tabulated_q(int(whole)) + part * tabulated_q(int(whole) + 1)
    return q - late_margin * q**LATE_POWER * sqrt(max(0, 1 - q))


def message_snr(K: int, flip: float, snr: float, late_margin: float = 0) -> float:
    """Return the SNR that one check of degree K adds to a spin, when the spins have SNR `snr`.

    The formula is -ln(1 - t^2), where t^2 = (1 - 2f)^2 q^(K-1) is the mean square of the tanh of
    the check's message. Here q = E[tanh(h)^2], for the field h of a spin without this check's own
    message. So q depends on the result, and the equation is solved by iteration.

    >>> [round(message_snr(K, 0.25, snr), 3) for K, snr in [(1, 0), (9, 1), (9, 9)]]
    [0.288, 0.002, 0.275]
    """
    own = 0.0
    for step in 1, 0.5, 0.5, 0.5, 0.5:  # damping keeps the iteration from oscillating
        q = mean_squared_spin(snr - own, late_margin)
        t_squared = (1 - 2 * flip) ** 2 * q ** (K - 1)
        own += step * (-log1p(-t_squared) - own)
    return own


def max_rate_profile(
    flip: float, target: float, n: int, degrees: list[int], margin: Margin
) -> dict[int, float]:
    """Return the profile with the fewest checks that takes the spins' SNR from 0 to `target`.

    It uses only the check degrees in `degrees`. At every SNR on the way, the EXIT tunnel must be at
    least as wide as `margin` asks for a code on n spins.

    >>> profile = max_rate_profile(0.1, target=9, n=300, degrees=[1, 2, 9], margin=BASIC_MARGIN)
    >>> {K: round(share, 1) for K, share in profile.items()}
    {1: 0.4, 2: 1.1, 9: 0.8}
    """
    path = [target * (step / TUNNEL_POINTS) ** 2 for step in range(TUNNEL_POINTS + 1)]
    bounds = [snr + margin.early / sqrt(n) for snr in path]
    late_margin = margin.late / sqrt(n)
    coefficients = []
    for K in degrees:
        coefficients.append([K * message_snr(K, flip, snr, late_margin) for snr in path])
    shares = solve_lp(coefficients, bounds)
    return {K: share for K, share in zip(degrees, shares, strict=True) if share > 1e-6}


def max_threshold_profile(
    rate: float, flip: float, target: float, n: int, degrees: list[int], margin: Margin
) -> Candidate:
    """Return the profile of this rate that decodes at the highest flip rate, and that flip rate.

    At the flip rate `flip`, the profile must reach the SNR `target`, which sets its error floor.
    The other arguments are those of `max_rate_profile`.

    >>> best = max_threshold_profile(1 / 7, 0.25, 16, 10_000, degrees_for(10_000), BASIC_MARGIN)
    >>> round(best.limit, 2)
    0.28
    """
    expected = message_snr(1, max(flip, 1e-3), 0)

    def profile(noise: float) -> dict[int, float]:
        weaker = min(1, message_snr(1, noise, 0) / expected)
        return max_rate_profile(noise, target * weaker, n, degrees, margin)

    def meets_rate(noise: float) -> bool:
        return sum(profile(noise).values()) <= 1 / rate

    limit = bisection(meets_rate, 1e-3, 0.5, steps=12)
    return Candidate(profile(limit), limit)
