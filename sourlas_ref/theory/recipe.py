"""A recipe for the matrix: search with a quick model, check with the proper theory, and leave a
margin for N.
"""

from math import erfc, sqrt
from typing import TypedDict

from .._inputs import as_choice, as_count, as_counts, as_flip, as_real, require
from ..records import Profile
from .belief_design import sizes_for, toughest
from .density import DECODED, error_floor, threshold
from .descent_design import START, best_chain
from .mean_field import mean_sign
from .shannon import boundary, critical_flip

GOALS = (
    6,
    9,
    12,
    14,
    16,
    18,
    20,
    23,
    26,
    30,
    36,
)  # final strengths; the error floor falls about as exp(-goal / 2)
WIDTH = 1.5  # how widely words scatter about the threshold, in standard deviations of their own share of flips
FEW = 0.001  # wrong bits a word: a lower floor than this is not worth the decoder's time
STALLS_AT = 0.1  # about the share of wrong bits in a word that fails, for weighing the goals


class Design(TypedDict):
    profile: dict[int, float]
    threshold: float  # the flip rate up to which an endless code decodes
    shannon_flip: float
    error_floor: float  # the bit error rate of the words that decode
    failure_rate: float  # the share of words that do not, at this N
    bit_error_rate: float  # both together


def failure_rate(limit: float, flip: float, checks: float) -> float:
    """A word fails if its own noise is past the threshold, and that scatters by sqrt(f (1 - f) /
    checks).

    >>> failure_rate(0.27, 0.27, 70_000), failure_rate(0.27, 0.26, 70_000) < 1e-4
    (0.5, True)
    """
    spread = WIDTH * sqrt(flip * (1 - flip) / checks)
    return erfc((limit - flip) / spread / sqrt(2)) / 2 if spread else 0.0


def tidy(profile: Profile, rate: float, n: int) -> dict[int, float]:
    """Shares in hundredths, with the largest making up the rate exactly.

    >>> tidy({1: 0.001, 2: 4.996, 9: 2.013}, 1 / 7, 1000)
    {2: 4.99, 9: 2.01}
    """
    whole = sum(profile.values()) * rate
    shares = {K: round(share / whole, 2) for K, share in profile.items()}
    shares = {K: share for K, share in shares.items() if round(share * n)}
    most = max(shares, key=shares.__getitem__)
    return shares | {most: round(1 / rate - sum(shares.values()) + shares[most], 6)}


def for_belief(rate: float, flip: float, n: int) -> tuple[dict[int, float], float, float]:
    """A lower floor costs threshold, so the model takes the goal with the fewest errors of both
    kinds together.

    The model is poor when a spin has few checks. So it also offers a profile without the largest K,
    descent offers one too, and density evolution picks the one that does best on an unlucky word.
    """
    goals = [goal for goal in GOALS if goal == GOALS[0] or gaussian_floor(goal) > FEW / n]
    offers = [best_chain(rate, unlucky(rate, flip, n), n)]
    for sizes in sizes_for(n), sizes_for(n / 10):
        found = {goal: toughest(rate, flip, goal, n, sizes) for goal in goals}
        errors = {
            goal: gaussian_floor(goal) + STALLS_AT * failure_rate(found[goal][1], flip, n / rate)
            for goal in goals
        }
        offers.append(found[min(errors, key=errors.__getitem__)][0])
    tidied = (tidy(offer, rate, n) for offer in reversed(offers))
    profile = min(
        tidied, key=lambda offer: max(FEW / n, error_floor(offer, unlucky(rate, flip, n)))
    )
    floor = error_floor(profile, flip)
    within = (flip, critical_flip(rate)) if floor < DECODED else (0, flip or 0.5)
    return profile, threshold(profile, within=within, steps=6), floor


def gaussian_floor(strength: float) -> float:
    """P(h < 0) for a Gaussian field whose mean and variance are both `strength`.

    >>> round(gaussian_floor(1), 4)
    0.1587
    """
    return erfc(sqrt(strength / 2)) / 2


def unlucky(rate: float, flip: float, n: int) -> float:
    """The flip rate that about one word in 40 acts as if it had met.

    >>> round(unlucky(1 / 7, 0.25, 10_000), 3)
    0.255
    """
    return min(0.5, flip + 2 * WIDTH * sqrt(flip * (1 - flip) * rate / n))


def descent_errors(profile: Profile, flip: float) -> float:
    """The bit error rate at which the mean-field map ends, stage after stage.

    >>> round(descent_errors({2: 3}, 0.14), 3)
    0.034
    """
    m = START
    for k in profile:
        for _ in range(100):
            before, m = m, mean_sign({K: profile[K] for K in profile if K <= k}, flip, m)
            if abs(m - before) <= 1e-3 * (1 - m):
                break
    return (1 - m) / 2


def for_descent(rate: float, flip: float, n: int) -> tuple[dict[int, float], float, float]:
    """Design for a noisier channel than the real one, by as much as an unlucky word is."""
    profile = tidy(best_chain(rate, unlucky(rate, flip, n), n), rate, n)

    def decodes(noise: float) -> bool:
        return descent_errors(profile, noise) <= min(
            DECODED, 1e-12 + (1 - mean_sign(profile, noise, 1))
        )

    limit = boundary(decodes, 0, 0.5, steps=10)
    return profile, limit, descent_errors(profile, flip)


def design(rate: float, flip: float, n: int = 10_000, decoder: str = "belief") -> Design:
    """A profile for blind decoding by "belief" or "descent", with what the theory expects of it.

    >>> found = design(1 / 4, 0.1, decoder="descent")
    >>> sum(found["profile"].values()), found["bit_error_rate"] < 1e-4
    (4.0, True)
    """
    rate, flip, n = as_real("the rate", rate, 0.01, 0.9), as_flip(flip), as_count("n", n, 100)
    shannon = critical_flip(rate)
    require(
        flip < shannon,
        f"Shannon's bound forbids it: a rate of {rate:.4g} needs a flip rate below {shannon:.4f}",
    )
    ways = {"belief": (for_belief, error_floor), "descent": (for_descent, descent_errors)}
    search, errors_at = ways[as_choice("decoder", decoder, ways)]
    profile, limit, floor = search(rate, flip, n)
    as_counts(n, profile)
    failing, stalled = (
        failure_rate(limit, flip, n / rate),
        errors_at(profile, max(flip, unlucky(rate, limit, 4 * n))),
    )
    return {
        "profile": profile,
        "threshold": limit,
        "shannon_flip": shannon,
        "error_floor": floor,
        "failure_rate": failing,
        "bit_error_rate": floor * (1 - failing) + stalled * failing,
    }
