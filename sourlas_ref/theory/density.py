"""Density evolution: belief propagation on an endless code, followed through the distribution of
its messages.

At the Nishimori temperature a belief is honest: one whose mean spin has size t is right with chance
(1 + t)/2. So only sizes need following. A density is a list of (probability, doubt), with doubt = 1
- t^2. Beliefs of nearly the same size are merged, keeping their entropy, so that the lists stay
short. Next: `recipe`.
"""

from bisect import bisect
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate, islice
from math import cosh, log, sqrt

from .._inputs import as_count, as_flip, as_profile, require
from ..records import Profile
from .mean_field import nearest_integers
from .shannon import boundary

Density = list[tuple[float, float]]

EDGES = [
    cosh((step / 6) ** 2) ** -2 for step in range(24, 0, -1)
]  # bins of doubt, evenly spaced in the root of h
POWER = 1 / log(4)  # a belief's entropy is very nearly its doubt to this power
IGNORANT, SURE = [(1.0, 1.0)], [(1.0, 0.0)]
SEED = 1e-3  # with no K = 1 checks, the t^2 that the decoder's nudge stands for
STALLED = (
    1e-4  # the evolution has ended when an iteration lowers the mean doubt by less than this share
)
DECODED = 0.02  # a bit error rate above this is a failure, even if no decoder could do better
MAX_STEPS = 400  # more than a real decoder would wait


def merged(beliefs: Iterable[tuple[float, float]]) -> Density:
    """At most one belief for each bin.

    >>> merged([(0.5, 0.0), (0.25, 0.0), (0.25, 1.0)])
    [(0.75, 0.0), (0.25, 1.0)]
    """
    chances, entropies = [0.0] * (len(EDGES) + 1), [0.0] * (len(EDGES) + 1)
    for p, doubt in beliefs:
        place = bisect(EDGES, doubt)
        chances[place] += p
        entropies[place] += p * doubt**POWER
    whole = sum(chances)
    return [
        (p / whole, min(1.0, H / p) ** (1 / POWER))
        for p, H in zip(chances, entropies, strict=True)
        if p > 1e-14
    ]


def times(a: Density, b: Density) -> Density:
    """At a check, mean spins multiply.

    >>> [round(doubt, 4) for _, doubt in times([(1.0, 0.75)], [(1.0, 0.75)])]
    [0.9375]
    """
    return merged([(p * q, x + y - x * y) for p, x in a for q, y in b])


def plus(a: Density, b: Density) -> Density:
    """At a spin, fields add. Two beliefs agree with chance c = (1 + t t')/2, and then the doubt is
    d d' / (2c)^2.

    >>> [(p, round(doubt, 4)) for p, doubt in plus([(1.0, 0.75)], [(1.0, 0.75)])]
    [(0.625, 0.36), (0.375, 1.0)]
    """
    left, right = ([(p, doubt, sqrt(1 - doubt)) for p, doubt in density] for density in (a, b))
    pairs = [(p * q / 2, x * y, s * t) for p, x, s in left for q, y, t in right]
    agreeing = [(p * (1 + st), xy / (1 + st) ** 2) for p, xy, st in pairs]
    return merged(agreeing + [(p * (1 - st), xy / (1 - st) ** 2) for p, xy, st in pairs if st < 1])


def repeated(
    combine: Callable[[Density, Density], Density], density: Density, count: int
) -> Density:
    """So many independent copies, combined by doubling.

    >>> round(error_rate(repeated(plus, [(1.0, 0.75)], 3)), 5)  # the majority of three votes, each wrong 1 time in 4
    0.15625
    """
    if count <= 1:
        return density if count else SURE if combine is times else IGNORANT
    half = repeated(combine, density, count // 2)
    return combine(combine(half, half), density) if count % 2 else combine(half, half)


def error_rate(density: Density) -> float:
    """The mean of (1 - t)/2.

    >>> error_rate([(1.0, 0.75)])
    0.25
    """
    return sum(p * doubt / (2 + 2 * sqrt(1 - doubt)) for p, doubt in density)


def heard(message: Density, C: float) -> tuple[Density, Density]:
    """The sum of a spin's C messages of one K; and the sum of the others, as one of those checks
    sees it.

    >>> [round(error_rate(field), 5) for field in heard([(1.0, 0.75)], 3)]
    [0.15625, 0.25]
    """
    mix = nearest_integers(C)
    counts = range(max(0, min(mix) - 1), max(mix) + 1)
    sums = accumulate(
        [message] * (len(counts) - 1), plus, initial=repeated(plus, message, counts[0])
    )
    of = dict(zip(counts, sums, strict=True))
    every = merged((weight * p, doubt) for c, weight in mix.items() for p, doubt in of[c])
    return every, merged(
        (c * weight * p, doubt) for c, weight in mix.items() if c for p, doubt in of[c - 1]
    )


def evolve(
    profile: Profile, flip: float, parity: bool = False, informed: bool = False
) -> Iterator[Density]:
    """The density of a spin's field after each iteration, for ever.

    In a Sourlas code the noise is in the checks. With `parity`, the code is Gallager's: it is in
    the spins. An `informed` evolution starts from the truth, and so ends on the best floor that the
    code has.

    >>> [round(error_rate(field), 4) for field in islice(evolve({1: 1, 2: 1}, 0.1), 3)]
    [0.1, 0.0619, 0.057]
    """
    profile, noisy = as_profile(profile), [(1.0, 4 * as_flip(flip) * (1 - flip))]
    prior, coupling = (noisy, SURE) if parity else (IGNORANT, noisy)
    cavities = [SURE if informed else prior if parity or 1 in profile else [(1.0, 1 - SEED)]] * len(
        profile
    )
    while True:
        messages = [
            times(coupling, repeated(times, cavity, K - 1))
            for K, cavity in zip(profile, cavities, strict=True)
        ]
        wholes, others = zip(
            *(heard(u, K * profile[K]) for K, u in zip(profile, messages, strict=True)), strict=True
        )
        before = list(
            accumulate(wholes, plus, initial=prior)
        )  # from the smaller K, and below from the larger
        after = list(accumulate(wholes[:0:-1], plus, initial=IGNORANT))[::-1]
        cavities = [
            plus(plus(low, own), high)
            for low, own, high in zip(before, others, after, strict=False)
        ]
        yield before[-1]


def end_of(evolution: Iterator[Density], enough: float = 1e-13) -> float:
    """The bit error rate at which an evolution comes to rest, or the first that is low enough.

    >>> end_of(evolve({1: 1}, 0.25))
    0.25
    """
    before = None
    for field in islice(evolution, MAX_STEPS):
        rate, doubt = error_rate(field), sum(p * doubt for p, doubt in field)
        if rate <= enough or (
            before is not None and abs(before - doubt) <= STALLED * min(doubt, 1 - doubt)
        ):
            break
        before = doubt
    return rate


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
    """The highest flip rate at which a blind decoder does about as well as an informed one, and
    gets below DECODED.

    >>> round(threshold({6: 3 / 6}, parity=True), 3)
    0.084
    """
    require(0 <= within[0] < within[1] <= 0.5, "the search must be within 0 to 1/2")

    def decodes(flip: float) -> bool:
        enough = min(DECODED, 1e-6 + 2 * end_of(evolve(profile, flip, parity, informed=True), 1e-7))
        return end_of(evolve(profile, flip, parity), enough) <= enough

    return boundary(decodes, *within, as_count("steps", steps))
