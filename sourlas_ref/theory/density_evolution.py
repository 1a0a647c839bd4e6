"""Density evolution: the performance of belief propagation at large N. Next: `cavity`.

The method is Richardson and Urbanke's (2001). When the decoder knows the flip rate, and so works at
the Nishimori temperature, its messages obey the symmetry condition: a message whose mean spin has
magnitude t = |tanh h| has the correct sign with probability (1 + t)/2. So only magnitudes need to
be followed. Here a density is a list of pairs (probability, variance), where the variance of the
spin is 1 - t^2. It is 0 for a spin that is known, and 1 if nothing is known.

Every function here assumes regular variable degrees, as `make_code` draws them.
"""

from bisect import bisect
from collections.abc import Iterator
from itertools import islice
from math import cosh, inf, log, sqrt

from .._inputs import as_count, as_flip, as_profile, require
from ..bisection import bisection
from ..records import Profile
from .message_passing import Density, Iteration, NodeRules, iterate

# The edges of the bins of variance. They are evenly spaced in sqrt(h), for fields h up to 16.
BIN_EDGES = [cosh((step / 6) ** 2) ** -2 for step in range(24, 0, -1)]
ENTROPY_POWER = 1 / log(4)  # a spin's entropy in bits is nearly its variance to this power
NEGLIGIBLE = 1e-14  # a smaller probability is lost in rounding when added to a sum near 1

UNINFORMATIVE = [(1.0, 1.0)]
PERFECT = [(1.0, 0.0)]
WEAK_START = [(1.0, 1 - 1e-3)]  # the slight initial order that a code with no K = 1 checks needs

RELATIVE_TOLERANCE = 1e-4  # an evolution ends when the mean variance changes by less than this
MAX_EVOLUTION_STEPS = 400  # more iterations than a real decoder would run
FAILURE_BER = 0.02  # a bit error rate above this is a failure, even for an optimal decoder


def quantize(values: Density) -> Density:
    """Shorten a density by merging the values in each bin, in a way that keeps their entropy.

    >>> quantize([(0.5, 0.0), (0.25, 0.0), (0.25, 1.0)])
    [(0.75, 0.0), (0.25, 1.0)]
    """
    probabilities = [0.0] * (len(BIN_EDGES) + 1)
    entropies = [0.0] * (len(BIN_EDGES) + 1)
    for p, variance in values:
        place = bisect(BIN_EDGES, variance)
        probabilities[place] += p
        entropies[place] += p * variance**ENTROPY_POWER

    whole = sum(probabilities)
    density = []
    for p, entropy in zip(probabilities, entropies, strict=True):
        if p > NEGLIGIBLE:
            variance = min(1.0, entropy / p) ** (1 / ENTROPY_POWER)
            density.append((p / whole, variance))
    return density


def check_node(first: Density, second: Density) -> Density:
    """Return the density of the message that a check makes from two independent messages.

    Mean spins multiply, so the variances x and y give the variance 1 - (1 - x)(1 - y).

    >>> [round(variance, 4) for _, variance in check_node([(1.0, 0.75)], [(1.0, 0.75)])]
    [0.9375]
    """
    products = []
    for p, x in first:
        products += [(p * q, x + y - x * y) for q, y in second]
    return quantize(products)


def variable_node(first: Density, second: Density) -> Density:
    """Return the density of the sum of two independent fields on a spin.

    Mean spins of magnitudes s and t have the same sign with probability (1 + st)/2. Their variances
    x and y then give xy / (1 + st)^2. If the signs differ, -st takes the place of st.

    >>> [(p, round(variance, 4)) for p, variance in variable_node([(1.0, 0.75)], [(1.0, 0.75)])]
    [(0.625, 0.36), (0.375, 1.0)]
    """
    with_magnitudes = [(q, y, sqrt(1 - y)) for q, y in second]
    agreeing = []
    differing = []
    for p, x in first:
        s = sqrt(1 - x)
        for q, y, t in with_magnitudes:
            half = p * q / 2
            agree = 1 + s * t
            differ = 1 - s * t
            agreeing.append((half * agree, x * y / agree**2))
            if differ > 0:
                differing.append((half * differ, x * y / differ**2))
    return quantize(agreeing + differing)


NISHIMORI_RULES = NodeRules(check_node, variable_node, quantize, PERFECT, UNINFORMATIVE)


def channel_density(flip: float) -> Density:
    """Return the distribution of a spin's variance, given one noisy copy of that spin.

    On the binary symmetric channel the variance is always 4f(1 - f), so the result is a single pair
    (probability, variance).

    >>> channel_density(0.25)
    [(1.0, 0.75)]
    """
    return [(1.0, 4 * flip * (1 - flip))]


def error_rate(density: Density) -> float:
    """Return the probability that a spin is decoded wrongly, given its variance's distribution.

    `density` lists pairs (probability, variance). The result is the mean of (1 - |tanh h|)/2,
    rearranged so that it stays accurate when the variance 1 - tanh(h)^2 is nearly 0.

    >>> error_rate(channel_density(0.25))
    0.25
    """
    return sum(p * variance / (2 + 2 * sqrt(1 - variance)) for p, variance in density)


def evolve(
    profile: Profile, flip: float, parity: bool = False, informed: bool = False
) -> Iterator[Iteration]:
    """Yield the densities after each iteration of belief propagation, without end.

    In a Sourlas code the channel's output is on the checks. With `parity`, the code is a Gallager
    (LDPC) code, and the output is on the spins. With `informed`, the decoder starts from the true
    message, and so ends at the lowest error rate that belief propagation can have on this code.

    >>> first_three = islice(evolve({1: 1, 2: 1}, 0.1), 3)
    >>> [round(error_rate(iteration.field), 4) for iteration in first_three]
    [0.1, 0.0619, 0.057]
    """
    profile = as_profile(profile)
    noisy = channel_density(as_flip(flip))
    prior = noisy if parity else UNINFORMATIVE
    coupling = PERFECT if parity else noisy
    if informed:
        start = PERFECT
    elif parity or 1 in profile:
        start = prior
    else:
        start = WEAK_START

    cavities = dict.fromkeys(profile, start)
    while True:
        iteration = iterate(NISHIMORI_RULES, profile, coupling, prior, cavities)
        yield iteration
        cavities = iteration.cavities


def converge(evolution: Iterator[Iteration], target_ber: float = 1e-13) -> Iteration:
    """Return the iteration at which density evolution stops changing or reaches `target_ber`."""
    before = inf
    for iteration in islice(evolution, MAX_EVOLUTION_STEPS):
        variance = sum(p * x for p, x in iteration.field)
        stalled = abs(before - variance) <= RELATIVE_TOLERANCE * min(variance, 1 - variance)
        if stalled or error_rate(iteration.field) <= target_ber:
            break
        before = variance
    return iteration


def end_of(evolution: Iterator[Iteration], target_ber: float = 1e-13) -> float:
    """Run density evolution to its end, and return the final bit error rate.

    It ends when the iterations of `evolution` stop changing, or reach the error rate `target_ber`.

    >>> end_of(evolve({1: 1}, 0.25))
    0.25
    """
    return error_rate(converge(evolution, target_ber).field)


def error_floor(profile: Profile, flip: float, parity: bool = False) -> float:
    """Predict the bit error rate at which belief propagation ends, by density evolution.

    The decoder has no side information. We assume regular variable degrees, as `make_code` draws
    them.

    Args:
        profile: For each check degree K, the number of such checks per message bit.
        flip: The flip rate f of the binary symmetric channel.
        parity: Whether the checks are the parity checks of a Gallager (LDPC) code. By default they
            are those of a Sourlas (LDGM) code.

    Returns:
        The bit error rate in the limit of large N. Below `threshold` this is the error floor.
        Above it, this is the much higher error rate at which the decoder stalls.

    >>> f"{error_floor({1: 0.1, 2: 4.9, 9: 2}, 0.25):.1e}"
    '3.0e-03'
    """
    return end_of(evolve(profile, flip, parity))


def threshold(
    profile: Profile, parity: bool = False, within: tuple[float, float] = (0, 0.5), steps: int = 11
) -> float:
    """Find the highest flip rate at which belief propagation decodes, by density evolution.

    The decoder has no side information. It succeeds if its bit error rate is below 0.02, and is at
    most twice that of a decoder that starts from the true message. For a code with only K = 2
    checks, the limit of 0.02 decides: `{2: 7}` gives 0.236, although its overlap stays above 0 up
    to the flip rate 0.361. It assumes regular variable degrees, as `make_code` draws them.

    Args:
        profile: For each check degree K, the number of such checks per message bit.
        parity: Whether the checks are the parity checks of a Gallager (LDPC) code. By default they
            are those of a Sourlas (LDGM) code.
        within: The lowest and the highest flip rate to search between.
        steps: The number of bisection steps. Each halves the uncertainty of the result.

    Returns:
        The belief-propagation threshold, as a flip rate, in the limit of large N.

    >>> round(threshold({6: 3 / 6}, parity=True), 3)
    0.084
    """
    low, high = within
    require(
        0 <= low < high <= 0.5,
        "within must be two flip rates (low, high), with 0 <= low < high <= 0.5",
    )

    def decodes(flip: float) -> bool:
        best = end_of(evolve(profile, flip, parity, informed=True), target_ber=1e-7)
        target_ber = min(FAILURE_BER, 1e-6 + 2 * best)
        return end_of(evolve(profile, flip, parity), target_ber) <= target_ber

    return bisection(decodes, low, high, as_count("steps", steps))
