"""Design a profile (check-degree distribution) for a given rate, flip rate and length.

`belief_design` and `descent_design` optimise under a Gaussian approximation. This file verifies
their proposals by density evolution, mean field or the cavity method, and estimates how often a
word of finite length fails. All of these assume regular variable degrees.
"""

from collections.abc import Callable
from functools import partial
from math import sqrt
from typing import NamedTuple, TypedDict

from .._inputs import (
    MAX_ONES,
    as_choice,
    as_count,
    as_counts,
    as_flip,
    as_real,
    require,
    within_limits,
)
from ..bisection import bisection
from ..mean_field import mean_sign
from ..records import Profile
from ..shannon import critical_flip
from .belief_design import (
    BASIC_MARGIN,
    LAYERED_MARGIN,
    degrees_for,
    layered_degrees_for,
    max_threshold_profile,
    message_snr,
)
from .density_evolution import FAILURE_BER, error_floor, threshold
from .descent_design import best_cascade, cavity_error_rate, mean_field_error_rate
from .finite_length import normal_tail

# The final signal-to-noise ratios (SNR) to try. The error floor is roughly exp(-SNR / 2).
TARGET_SNRS = (6, 9, 12, 14, 16, 18, 20, 23, 26, 30, 36)
LAYERED_TARGET_SNRS = (12, 16, 20, 23, 26, 30, 33, 36, 40)

# The width of the waterfall, in standard deviations of a word's fraction of flipped bits. Both are
# fitted. LAYERED_WIDTH is nearer to 1, as the threshold used with it already allows for N.
WIDTH = 1.5
LAYERED_WIDTH = 1.2

NEGLIGIBLE_ERRORS = 0.001  # wrong bits per word; the design for `belief` seeks no lower floor
STALLED_BER = 0.1  # the typical bit error rate of a word on which the decoder stalls

ErrorRate = Callable[[Profile, float], float]  # predicts a bit error rate at large N


class Design(TypedDict):
    """The result of `design`: a profile, and its predicted errors without side information."""

    profile: dict[int, float]
    threshold: float  # the flip rate up to which the decoder works, in the limit of large N
    shannon_flip: float
    error_floor: float  # the bit error rate of the words that decode
    failure_rate: float  # the fraction of words on which the decoder stalls, at this N
    bit_error_rate: float  # over all words
    frame_error_rate: float  # the fraction of words with any wrong bit


class Evaluation(NamedTuple):
    """A profile and its predicted performance. The numbers mean the same as those of `Design`."""

    profile: dict[int, float]
    threshold: float
    error_floor: float
    failure_rate: float
    errors: ErrorRate  # predicts the decoder's bit error rate, given a profile and a flip rate


def failure_rate(limit: float, flip: float, checks: float, width: float = WIDTH) -> float:
    """Estimate the fraction of words on which the decoder stalls, for a codeword of `checks` bits.

    A word stalls if its own fraction of flipped bits is above `limit`. We take that fraction to be
    Gaussian around `flip`, with the binomial standard deviation times the fitted factor `width`.

    >>> failure_rate(0.27, 0.27, 70_000), failure_rate(0.27, 0.26, 70_000) < 1e-4
    (0.5, True)
    """
    spread = width * sqrt(flip * (1 - flip) / checks)
    return normal_tail((limit - flip) / spread) if spread else 0.0


def pessimistic_flip(rate: float, flip: float, n: int) -> float:
    """Return `flip` plus a safety margin for the fluctuation of the noise, for n message bits.

    By the model of `failure_rate`, only about one word in 40 is noisier than the result.

    >>> round(pessimistic_flip(1 / 7, 0.25, 10_000), 3)
    0.255
    """
    return min(0.5, flip + 2 * WIDTH * sqrt(flip * (1 - flip) * rate / n))


def gaussian_floor(snr: float) -> float:
    """Return the bit error rate P(h < 0) of a Gaussian field whose mean and variance are `snr`.

    >>> round(gaussian_floor(1), 4)
    0.1587
    """
    return normal_tail(sqrt(snr))


def round_profile(profile: Profile, rate: float, n: int, digits: int = 2) -> dict[int, float]:
    """Scale a profile to this rate, and round each K's checks per bit to `digits` decimals.

    A degree that would have no check on n spins is dropped. The largest entry is then adjusted to
    restore the rate.

    >>> round_profile({1: 0.001, 2: 4.996, 9: 2.013}, 1 / 7, 1000)
    {2: 4.99, 9: 2.01}
    """
    whole = sum(profile.values()) * rate
    rounded = {K: round(share / whole, digits) for K, share in profile.items()}
    shares = {K: share for K, share in rounded.items() if round(share * n)}
    most = max(shares, key=shares.__getitem__)
    shares[most] = round(1 / rate - sum(shares.values()) + shares[most], 6)
    return shares


def feasible_targets(targets: tuple[int, ...], flip: float, n: int) -> list[int]:
    """Return those final signal-to-noise ratios (SNR) that a matrix of allowed size might reach.

    No edge adds more SNR than that of a K = 1 check, which gives a lower bound on the number of
    ones in the matrix. If even the lowest target needs too many, this raises a ValueError.

    >>> feasible_targets(TARGET_SNRS, 0.25, 2_000_000)
    [6, 9, 12, 14, 16, 18, 20]
    """
    entries = {target: n * target / message_snr(1, max(flip, 1e-3), 0) for target in targets}
    within_limits(n, 0, min(entries.values()))
    return [target for target in targets if entries[target] <= MAX_ONES]


def evaluate(profile: dict[int, float], rate: float, flip: float, n: int) -> Evaluation:
    """Predict a profile's threshold, error floor and failure rate by density evolution."""
    as_counts(n, profile)
    floor = error_floor(profile, flip)
    if floor < FAILURE_BER:
        within = flip, critical_flip(rate)
    else:
        within = 0, flip or 0.5
    limit = threshold(profile, within=within, steps=6)
    return Evaluation(profile, limit, floor, failure_rate(limit, flip, n / rate), error_floor)


def min_ber_profile(rate: float, flip: float, n: int, degrees: list[int]) -> dict[int, float]:
    """Return the profile with the lowest bit error rate under the Gaussian approximation.

    A higher target for the spins' final signal-to-noise ratio lowers the error floor, but also
    lowers the threshold, so that more words stall. We try each target, and add up the errors of
    both kinds.
    """
    profiles = {}
    errors = {}
    for target in feasible_targets(TARGET_SNRS, flip, n):
        if target == TARGET_SNRS[0] or gaussian_floor(target) > NEGLIGIBLE_ERRORS / n:
            profiles[target], limit = max_threshold_profile(
                rate, flip, target, n, degrees, BASIC_MARGIN
            )
            errors[target] = gaussian_floor(target) + STALLED_BER * failure_rate(
                limit, flip, n / rate
            )
    return profiles[min(errors, key=errors.__getitem__)]


def design_for_belief(rate: float, flip: float, n: int) -> Evaluation:
    """Find the profile with the lowest bit error rate under belief propagation, with K <= N / 40.

    The Gaussian approximation is poor when a spin is in few checks. So there are three candidates:
    the approximation's best profile, its best with smaller degrees, and the best profile for
    descent. Density evolution chooses between them, at a slightly higher flip rate than the real
    one.
    """
    noisier = pessimistic_flip(rate, flip, n)
    candidates = [
        min_ber_profile(rate, flip, n, degrees_for(n / 10)),
        min_ber_profile(rate, flip, n, degrees_for(n)),
        best_cascade(rate, noisier, n),
    ]
    profiles = [round_profile(candidate, rate, n) for candidate in candidates]
    best = min(
        profiles, key=lambda profile: max(NEGLIGIBLE_ERRORS / n, error_floor(profile, noisier))
    )
    return evaluate(best, rate, flip, n)


def design_for_layered(rate: float, flip: float, n: int) -> Evaluation:
    """Find the profile with the lowest frame error rate under the layered decoders.

    K may be up to N / 5. A few very large checks lower the error floor at almost no cost in rate.
    If density evolution finds a lower threshold than the Gaussian approximation did, the result of
    `design_for_belief` is considered too.
    """
    checks = n / rate
    candidates = {}
    frame_errors = {}
    for target in feasible_targets(LAYERED_TARGET_SNRS, flip, n):
        candidates[target] = max_threshold_profile(
            rate, flip, target, n, layered_degrees_for(n), LAYERED_MARGIN
        )
        stalled = failure_rate(candidates[target].limit, flip, checks, LAYERED_WIDTH)
        frame_errors[target] = n * gaussian_floor(target) + stalled
    candidate = candidates[min(frame_errors, key=frame_errors.__getitem__)]

    digits = 2 if n < 10_000 else 3  # the large K have small shares, which need the third
    found = evaluate(round_profile(candidate.profile, rate, n, digits), rate, flip, n)
    if found.threshold >= candidate.limit:
        return found._replace(
            failure_rate=failure_rate(candidate.limit, flip, checks, LAYERED_WIDTH)
        )
    choices = found, design_for_belief(rate, flip, n)
    return min(choices, key=lambda choice: n * choice.error_floor + choice.failure_rate)


def design_for_descent(
    rate: float, flip: float, n: int, errors: ErrorRate = mean_field_error_rate
) -> Evaluation:
    """Find the profile with the highest final overlap under descent, and predict its errors.

    The function `errors` predicts the bit error rate. The search uses a slightly higher flip rate
    than the real one, as a margin for the finite N.
    """
    profile = round_profile(best_cascade(rate, pessimistic_flip(rate, flip, n), n), rate, n)
    as_counts(n, profile)

    def decodes(noise: float) -> bool:
        twice_the_floor = 1 - mean_sign(profile, noise, 1)
        return errors(profile, noise) <= min(FAILURE_BER, 1e-12 + twice_the_floor)

    limit = bisection(decodes, 0, 0.5, steps=10)
    floor = errors(profile, flip)
    return Evaluation(profile, limit, floor, failure_rate(limit, flip, n / rate), errors)


# For each decoder, the function that finds a profile, given the rate, the flip rate and N.
DESIGN_METHODS = {
    "belief": design_for_belief,
    "layered": design_for_layered,
    "fixed-point": design_for_layered,
    "descent": design_for_descent,
}


def design(
    rate: float, flip: float, n: int = 10_000, decoder: str = "belief", cavity: bool = False
) -> Design:
    """Search for a good profile (check-degree distribution), and predict its error rates.

    The predictions are for decoding without side information. They assume regular variable degrees,
    as `make_code` draws them. The allowance for a finite length was fitted at rate 1/7 and N =
    10,000, so elsewhere it is only a rough guide.

    Args:
        rate: The code rate R, which is message bits divided by bits sent, from 0.01 to 0.9.
        flip: The flip rate f of the binary symmetric channel. It must be below Shannon's limit.
        n: The number of message bits, at least 100.
        decoder: The decoder to design for: "belief", "layered", "fixed-point" or "descent".
        cavity: For descent only. Make the predictions by the cavity method instead of mean field.
            The profile is the same.

    Returns:
        A dict. "profile" gives the number of checks of each degree K per message bit.
        "bit_error_rate" and "frame_error_rate" are the predictions for this n. They combine
        "failure_rate", the fraction of words on which the decoder stalls, with "error_floor", the
        bit error rate of the other words. "threshold" is the highest flip rate at which the decoder
        works in the limit of large N, and "shannon_flip" is Shannon's limit for this rate.

    >>> found = design(1 / 4, 0.1, decoder="descent")
    >>> sum(found["profile"].values()), found["bit_error_rate"] < 1e-4
    (4.0, True)
    """
    rate = as_real("the rate", rate, 0.01, 0.9)
    flip = as_flip(flip)
    n = as_count("n", n, 100)
    within_limits(n, 0, 0)
    within_limits(n, n / rate, 0)
    shannon = critical_flip(rate)
    require(
        flip < shannon,
        f"by Shannon's bound, a rate of {rate:.4g} needs a flip rate below {shannon:.4f}",
    )
    search = DESIGN_METHODS[as_choice("decoder", decoder, DESIGN_METHODS)]
    if cavity:
        require(decoder == "descent", f"the cavity method predicts only descent, not {decoder}")
        search = partial(design_for_descent, errors=cavity_error_rate)

    profile, limit, floor, failing, errors = search(rate, flip, n)
    just_too_noisy = max(flip, pessimistic_flip(rate, limit, 4 * n))
    stalled = errors(profile, just_too_noisy)
    return {
        "profile": profile,
        "threshold": limit,
        "shannon_flip": shannon,
        "error_floor": floor,
        "failure_rate": failing,
        "bit_error_rate": floor * (1 - failing) + stalled * failing,
        # This takes the errors of the floor to be independent of each other.
        "frame_error_rate": 1 - (1 - failing) * (1 - floor) ** n,
    }
