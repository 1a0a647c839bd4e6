"""Density evolution: the recursion at the Nishimori temperature. Next: `cavity`.

There a belief is honest: one whose mean spin has size t is right with chance (1 + t)/2. So only
sizes need following. A density is a list of (chance, doubt), where the doubt is 1 - t^2. Beliefs of
nearly the same size are merged, keeping their entropy, so that the lists stay short.
"""

from bisect import bisect
from collections.abc import Iterator
from itertools import islice
from math import cosh, inf, log, sqrt

from .._inputs import as_count, as_flip, as_profile, require
from ..records import Profile
from .recursion import Algebra, Density, Iteration, iterate
from .shannon import boundary

# The bins of doubt. Their edges are evenly spaced in the root of the field h, up to h = 16.
EDGES = [cosh((step / 6) ** 2) ** -2 for step in range(24, 0, -1)]
POWER = 1 / log(4)  # a belief's entropy, in bits, is very nearly its doubt to this power
NEGLIGIBLE = 1e-14  # a chance that is lost in the rounding of a sum near 1

IGNORANT = [(1.0, 1.0)]
SURE = [(1.0, 0.0)]
NUDGED = [(1.0, 1 - 1e-3)]  # stands for the decoder's own start, when no K = 1 check gives one

STALLED = 1e-4  # an evolution has ended when an iteration changes the mean doubt by this share
MAX_STEPS = 400  # more than a real decoder would wait
DECODED = 0.02  # a bit error rate above this is a failure, even if no decoder could do better


def merged(beliefs: Density) -> Density:
    """At most one belief for each bin.

    >>> merged([(0.5, 0.0), (0.25, 0.0), (0.25, 1.0)])
    [(0.75, 0.0), (0.25, 1.0)]
    """
    chances = [0.0] * (len(EDGES) + 1)
    entropies = [0.0] * (len(EDGES) + 1)
    for p, doubt in beliefs:
        place = bisect(EDGES, doubt)
        chances[place] += p
        entropies[place] += p * doubt**POWER

    whole = sum(chances)
    density = []
    for p, entropy in zip(chances, entropies, strict=True):
        if p > NEGLIGIBLE:
            doubt = min(1.0, entropy / p) ** (1 / POWER)
            density.append((p / whole, doubt))
    return density


def times(first: Density, second: Density) -> Density:
    """At a check, mean spins multiply. So doubts x and y make 1 - (1 - x)(1 - y).

    >>> [round(doubt, 4) for _, doubt in times([(1.0, 0.75)], [(1.0, 0.75)])]
    [0.9375]
    """
    products = []
    for p, x in first:
        products += [(p * q, x + y - x * y) for q, y in second]
    return merged(products)


def plus(first: Density, second: Density) -> Density:
    """At a spin, fields add.

    Beliefs of sizes s and t agree with chance (1 + st)/2, and doubts x and y then make
    xy / (1 + st)^2. If they differ, -st takes the place of st.

    >>> [(p, round(doubt, 4)) for p, doubt in plus([(1.0, 0.75)], [(1.0, 0.75)])]
    [(0.625, 0.36), (0.375, 1.0)]
    """
    with_sizes = [(q, y, sqrt(1 - y)) for q, y in second]
    agreeing = []
    differing = []
    for p, x in first:
        s = sqrt(1 - x)
        for q, y, t in with_sizes:
            half = p * q / 2
            agree = 1 + s * t
            differ = 1 - s * t
            agreeing.append((half * agree, x * y / agree**2))
            if differ > 0:
                differing.append((half * differ, x * y / differ**2))
    return merged(agreeing + differing)


HONEST = Algebra(times, plus, merged, SURE, IGNORANT)


def channel(flip: float) -> Density:
    """What one received bit says: t = 1 - 2f.

    >>> channel(0.25)
    [(1.0, 0.75)]
    """
    return [(1.0, 4 * flip * (1 - flip))]


def error_rate(density: Density) -> float:
    """The mean of (1 - t)/2, in a form that keeps its digits when t is nearly 1.

    >>> error_rate(channel(0.25))
    0.25
    """
    return sum(p * doubt / (2 + 2 * sqrt(1 - doubt)) for p, doubt in density)


def evolve(
    profile: Profile, flip: float, parity: bool = False, informed: bool = False
) -> Iterator[Iteration]:
    """Each iteration in turn, for ever.

    In a Sourlas code the noise is in the checks. With `parity`, the code is Gallager's: it is in
    the spins. An `informed` evolution starts from the truth, and so ends on the best floor that the
    code has.

    >>> first_three = islice(evolve({1: 1, 2: 1}, 0.1), 3)
    >>> [round(error_rate(iteration.field), 4) for iteration in first_three]
    [0.1, 0.0619, 0.057]
    """
    profile = as_profile(profile)
    noisy = channel(as_flip(flip))
    prior = noisy if parity else IGNORANT
    coupling = SURE if parity else noisy
    if informed:
        start = SURE
    elif parity or 1 in profile:
        start = prior
    else:
        start = NUDGED

    cavities = dict.fromkeys(profile, start)
    while True:
        iteration = iterate(HONEST, profile, coupling, prior, cavities)
        yield iteration
        cavities = iteration.cavities


def at_rest(evolution: Iterator[Iteration], enough: float = 1e-13) -> Iteration:
    """The iteration at which an evolution stalls, or the first whose error rate is low enough."""
    before = inf
    for iteration in islice(evolution, MAX_STEPS):
        doubt = sum(p * x for p, x in iteration.field)
        stalled = abs(before - doubt) <= STALLED * min(doubt, 1 - doubt)
        if stalled or error_rate(iteration.field) <= enough:
            break
        before = doubt
    return iteration


def end_of(evolution: Iterator[Iteration], enough: float = 1e-13) -> float:
    """The bit error rate at rest.

    >>> end_of(evolve({1: 1}, 0.25))
    0.25
    """
    return error_rate(at_rest(evolution, enough).field)


def error_floor(profile: Profile, flip: float, parity: bool = False) -> float:
    """The bit error rate that belief propagation reaches.

    Above the threshold, that is where it gets stuck.

    >>> f"{error_floor({1: 0.1, 2: 4.9, 9: 2}, 0.25):.1e}"
    '3.0e-03'
    """
    return end_of(evolve(profile, flip, parity))


def threshold(
    profile: Profile, parity: bool = False, within: tuple[float, float] = (0, 0.5), steps: int = 11
) -> float:
    """The highest flip rate at which blind belief propagation decodes.

    To decode is to make at most twice the errors of a decoder that starts from the truth, and to
    get below a bit error rate of 0.02. For pairs alone it is the 0.02 that decides: `{2: 7}` gives
    0.236, though its spins stay ordered up to the `thermodynamic_threshold`, 0.361.

    >>> round(threshold({6: 3 / 6}, parity=True), 3)
    0.084
    """
    low, high = within
    require(0 <= low < high <= 0.5, "the search must be within 0 to 1/2")

    def decodes(flip: float) -> bool:
        best = end_of(evolve(profile, flip, parity, informed=True), enough=1e-7)
        enough = min(DECODED, 1e-6 + 2 * best)
        return end_of(evolve(profile, flip, parity), enough) <= enough

    return boundary(decodes, low, high, as_count("steps", steps))
