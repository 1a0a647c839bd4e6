"""A recipe for the matrix: a quick model proposes, the theory judges, and N sets a margin."""

from collections.abc import Callable
from functools import partial
from math import erfc, sqrt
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
from ..records import Profile
from .belief_design import WARY, added, late_sizes_for, sizes_for, toughest
from .density import DECODED, error_floor, threshold
from .descent_design import best_chain, cavity_errors, descent_errors
from .mean_field import mean_sign
from .shannon import boundary, critical_flip, normal_tail

# The final strengths to try. The error floor falls about as exp(-goal / 2).
GOALS = (6, 9, 12, 14, 16, 18, 20, 23, 26, 30, 36)
HIGH_GOALS = (12, 16, 20, 23, 26, 30, 33, 36, 40)

# How widely words scatter about a limit, in standard deviations of their own share of flips. Both
# are fitted. The second is about a limit that allows for N already, and so is nearer to 1.
WIDTH = 1.5
NARROW = 1.2

FEW = 0.001  # wrong bits a word: a lower floor than this is not worth `belief`'s time
STALLS_AT = 0.1  # about the share of wrong bits in a word that fails, for weighing the goals

Errors = Callable[[Profile, float], float]  # the bit error rate of an endless code


class Design(TypedDict):
    profile: dict[int, float]
    threshold: float  # the flip rate up to which an endless code decodes
    shannon_flip: float
    error_floor: float  # the bit error rate of the words that decode
    failure_rate: float  # the share of words that do not, at this N
    bit_error_rate: float  # both together


class Found(NamedTuple):
    profile: dict[int, float]
    threshold: float
    error_floor: float
    failure_rate: float


def scatter(flip: float, checks: float) -> float:
    """The standard deviation of a word's own share of flips, sqrt(f (1 - f) / M)."""
    return sqrt(flip * (1 - flip) / checks)


def failure_rate(limit: float, flip: float, checks: float, width: float = WIDTH) -> float:
    """A word fails if its own noise is past the limit.

    >>> failure_rate(0.27, 0.27, 70_000), failure_rate(0.27, 0.26, 70_000) < 1e-4
    (0.5, True)
    """
    spread = width * scatter(flip, checks)
    return normal_tail((limit - flip) / spread) if spread else 0.0


def unlucky(rate: float, flip: float, n: int) -> float:
    """The flip rate that about one word in 40 acts as if it had met.

    >>> round(unlucky(1 / 7, 0.25, 10_000), 3)
    0.255
    """
    return min(0.5, flip + 2 * WIDTH * sqrt(flip * (1 - flip) * rate / n))


def gaussian_floor(strength: float) -> float:
    """P(h < 0) for a Gaussian field whose mean and variance are both `strength`.

    >>> round(gaussian_floor(1), 4)
    0.1587
    """
    return erfc(sqrt(strength / 2)) / 2


def tidy(profile: Profile, rate: float, n: int, digits: int = 2) -> dict[int, float]:
    """Shares with so many digits, and the largest making up the rate exactly.

    >>> tidy({1: 0.001, 2: 4.996, 9: 2.013}, 1 / 7, 1000)
    {2: 4.99, 9: 2.01}
    """
    whole = sum(profile.values()) * rate
    rounded = {K: round(share / whole, digits) for K, share in profile.items()}
    shares = {K: share for K, share in rounded.items() if round(share * n)}
    most = max(shares, key=shares.__getitem__)
    shares[most] = round(1 / rate - sum(shares.values()) + shares[most], 6)
    return shares


def within_reach(goals: tuple[int, ...], flip: float, n: int) -> list[int]:
    """The goals whose matrix is not too large. No entry adds more strength than a K = 1 check does.

    >>> within_reach(GOALS, 0.25, 2_000_000)
    [6, 9, 12, 14, 16, 18, 20]
    """
    entries = {goal: n * goal / added(1, max(flip, 1e-3), 0) for goal in goals}
    within_limits(n, 0, min(entries.values()))
    return [goal for goal in goals if entries[goal] <= MAX_ONES]


def judged(profile: dict[int, float], rate: float, flip: float, n: int) -> Found:
    """What density evolution says of a profile."""
    as_counts(n, profile)
    floor = error_floor(profile, flip)
    if floor < DECODED:
        limit = threshold(profile, within=(flip, critical_flip(rate)), steps=6)
    else:
        limit = threshold(profile, within=(0, flip or 0.5), steps=6)
    return Found(profile, limit, floor, failure_rate(limit, flip, n / rate))


def fewest_wrong_bits(rate: float, flip: float, n: int, sizes: list[int]) -> dict[int, float]:
    """A lower floor costs threshold. Take the goal with the fewest errors of both kinds."""
    profiles = {}
    errors = {}
    for goal in within_reach(GOALS, flip, n):
        if goal == GOALS[0] or gaussian_floor(goal) > FEW / n:
            profiles[goal], limit = toughest(rate, flip, goal, n, sizes)
            errors[goal] = gaussian_floor(goal) + STALLS_AT * failure_rate(limit, flip, n / rate)
    return profiles[min(errors, key=errors.__getitem__)]


def for_belief(rate: float, flip: float, n: int) -> Found:
    """The fewest wrong bits, with no K above N / 40.

    The model is poor when a spin has few checks. So it also offers a profile without the largest K,
    descent offers one too, and density evolution picks the one that does best on an unlucky word.
    """
    noisier = unlucky(rate, flip, n)
    offers = [
        fewest_wrong_bits(rate, flip, n, sizes_for(n / 10)),
        fewest_wrong_bits(rate, flip, n, sizes_for(n)),
        best_chain(rate, noisier, n),
    ]
    profiles = [tidy(offer, rate, n) for offer in offers]
    best = min(profiles, key=lambda profile: max(FEW / n, error_floor(profile, noisier)))
    return judged(best, rate, flip, n)


def for_layered(rate: float, flip: float, n: int) -> Found:
    """The fewest words with any wrong bit, with K up to N / 5.

    Very large checks lower the floor for next to no rate, and cost little time if they speak late.
    Where density evolution does not bear the model out, `for_belief` may do better.
    """
    checks = n / rate
    offers = {}
    wrong_words = {}
    for goal in within_reach(HIGH_GOALS, flip, n):
        offers[goal] = toughest(rate, flip, goal, n, late_sizes_for(n), WARY)
        stalled = failure_rate(offers[goal].limit, flip, checks, NARROW)
        wrong_words[goal] = n * gaussian_floor(goal) + stalled
    offer = offers[min(wrong_words, key=wrong_words.__getitem__)]

    digits = 2 if n < 10_000 else 3  # the large K have small shares, which need the third
    found = judged(tidy(offer.profile, rate, n, digits), rate, flip, n)
    if found.threshold >= offer.limit:
        return found._replace(failure_rate=failure_rate(offer.limit, flip, checks, NARROW))
    rivals = found, for_belief(rate, flip, n)
    return min(rivals, key=lambda rival: n * rival.error_floor + rival.failure_rate)


def for_descent(rate: float, flip: float, n: int, errors: Errors = descent_errors) -> Found:
    """Design for a noisier channel than the real one, by as much as an unlucky word is."""
    profile = tidy(best_chain(rate, unlucky(rate, flip, n), n), rate, n)
    as_counts(n, profile)

    def decodes(noise: float) -> bool:
        twice_the_floor = 1 - mean_sign(profile, noise, 1)
        return errors(profile, noise) <= min(DECODED, 1e-12 + twice_the_floor)

    limit = boundary(decodes, 0, 0.5, steps=10)
    floor = errors(profile, flip)
    return Found(profile, limit, floor, failure_rate(limit, flip, n / rate))


class Way(NamedTuple):
    search: Callable[[float, float, int], Found]
    errors: Errors


WAYS = {
    "belief": Way(for_belief, error_floor),
    "layered": Way(for_layered, error_floor),
    "fixed-point": Way(for_layered, error_floor),
    "descent": Way(for_descent, descent_errors),
}
BY_CAVITY = Way(partial(for_descent, errors=cavity_errors), cavity_errors)


def design(
    rate: float, flip: float, n: int = 10_000, decoder: str = "belief", cavity: bool = False
) -> Design:
    """A profile for blind decoding, with what the theory expects of it.

    The decoder is "belief", "layered", "fixed-point" or "descent". With `cavity`, descent's
    profile is the same, but the cavity method makes the predictions in place of mean field.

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
    cause = f"a rate of {rate:.4g} needs a flip rate below {shannon:.4f}"
    require(flip < shannon, f"Shannon's bound forbids it: {cause}")
    way = WAYS[as_choice("decoder", decoder, WAYS)]
    if cavity:
        require(decoder == "descent", f"the cavity method judges descent, not {decoder}")
        way = BY_CAVITY

    profile, limit, floor, failing = way.search(rate, flip, n)
    just_too_noisy = max(flip, unlucky(rate, limit, 4 * n))
    stalled = way.errors(profile, just_too_noisy)
    return {
        "profile": profile,
        "threshold": limit,
        "shannon_flip": shannon,
        "error_floor": floor,
        "failure_rate": failing,
        "bit_error_rate": floor * (1 - failing) + stalled * failing,
    }
