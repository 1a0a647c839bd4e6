"""Propose profiles for descent, by the paper's rule: a stage must end in the basin of the next.

The search is dynamic programming. The rate fixes the total number of checks, which is divided into
equal units. For each number of units used and each largest K, we keep the cascade with the highest
final overlap, and try to add a stage to it. The search takes the local field to be Gaussian.
`profile_design` then evaluates the result by mean field or by the cavity method.
"""

from math import ceil, erf, sqrt
from typing import NamedTuple

from ..blind import GAIN
from ..mean_field import mean_sign
from ..records import Profile
from .belief_design import degrees_for
from .cavity import cavity_overlap

UNITS = 28  # the checks are divided into this many units; at rate 1/7, a unit is N/4 checks
FIRST_OVERLAP = 0.3  # the overlap that we assume K = 2 checks reach from a random state
TARGET_OVERLAP = 1 - 2e-10  # once a cascade reaches this overlap, no larger K is tried


class Cascade(NamedTuple):
    """A profile under construction, to which further stages may be added."""

    spent: int  # how many of the UNITS equal parts of all the checks it uses
    overlap: float  # at the end of its last stage
    profile: dict[int, float]


def gaussian_end_overlap(profile: dict[int, float], flip: float, m: float = FIRST_OVERLAP) -> float:
    """Return the overlap at which descent ends from overlap m, if the local field is Gaussian.

    It repeats the map m -> erf(mean of h / sqrt(2 variance of h)) until m stops changing.

    >>> [round(gaussian_end_overlap({K: 7}, 0.25, 0.1), 2) for K in (2, 7)]
    [0.95, 0.0]
    """
    for _ in range(60):
        mean = 0.0
        variance = 0.0
        for K, share in profile.items():
            C = K * share
            term = (1 - 2 * flip) * m ** (K - 1)
            mean += C * term
            variance += C * (1 - term * term)
        before = m
        m = erf(mean / sqrt(2 * (variance + 1)))  # the 1 allows for h being an integer
        if abs(m - before) <= 1e-3 * (1 - m):
            break
    return m


def first_stages(rate: float, flip: float) -> list[Cascade]:
    """List the first stages that can start without side information.

    Such a stage has either enough pairs (K = 2 checks) to order from a random state, or a K = 1
    check for every message bit together with any number of pairs.
    """
    unit = 1 / rate / UNITS
    cascades = []
    for pairs in range(UNITS):
        C = 2 * pairs * unit
        if (C - 1) * (1 - 2 * flip) ** 2 >= GAIN:  # fewer pairs may not order in the heat bath
            profile = {2: pairs * unit}
            cascades.append(Cascade(pairs, gaussian_end_overlap(profile, flip), profile))

    singles = ceil(rate * UNITS)
    cascades.append(Cascade(singles, 1 - 2 * flip, {1: singles * unit}))
    for pairs in range(1, UNITS - singles + 1):
        profile = {1: singles * unit, 2: pairs * unit}
        cascades.append(Cascade(singles + pairs, gaussian_end_overlap(profile, flip), profile))
    return cascades


def add_stage(cascades: list[Cascade], K: int, unit: float, flip: float) -> dict[int, Cascade]:
    """Try adding checks of degree K to each of the cascades, in every amount that the rate allows.

    Checks are added in units of `unit` checks per message bit. Returns the new cascade with the
    highest overlap for each total number of units.
    """
    best: dict[int, Cascade] = {}
    for cascade in cascades:
        for units in range(1, UNITS - cascade.spent + 1):
            spent = cascade.spent + units
            profile = cascade.profile | {K: units * unit}
            overlap = gaussian_end_overlap(profile, flip, cascade.overlap)
            to_beat = best[spent].overlap if spent in best else 0
            if overlap > to_beat:
                best[spent] = Cascade(spent, overlap, profile)
    return best


def best_cascade(rate: float, flip: float, n: int) -> dict[int, float]:
    """Return the profile of this rate for which descent is predicted to end at the highest overlap.

    Every K after the first stage is odd, so that the checks tell the message from its negative.

    >>> best_cascade(1 / 2, 0.02, 10_000)
    {1: 1.0, 9: 1.0}
    """
    unit = 1 / rate / UNITS
    cascades = first_stages(rate, flip)
    odd_degrees = [K for K in degrees_for(n / 4) if K % 2 and K > 1]
    for K in odd_degrees:
        best = add_stage(cascades, K, unit, flip)
        cascades += best.values()
        if UNITS in best and best[UNITS].overlap > TARGET_OVERLAP:
            break
    complete = [cascade for cascade in cascades if cascade.spent == UNITS]
    return max(complete, key=lambda cascade: cascade.overlap).profile


def mean_field_error_rate(profile: Profile, flip: float) -> float:
    """Predict the bit error rate of cascaded descent, by running the mean-field map on each stage.

    >>> round(mean_field_error_rate({2: 3}, 0.14), 3)
    0.034
    """
    m = FIRST_OVERLAP
    for k in profile:
        switched_on = {K: share for K, share in profile.items() if K <= k}
        for _ in range(100):
            before = m
            m = mean_sign(switched_on, flip, m)
            if abs(m - before) <= 1e-3 * (1 - m):
                break
    return (1 - m) / 2


def cavity_error_rate(profile: Profile, flip: float) -> float:
    """Predict the bit error rate of cascaded descent by the cavity method, which is slower.

    >>> round(cavity_error_rate({2: 3}, 0.14), 3)
    0.03
    """
    return (1 - cavity_overlap(profile, flip)) / 2
