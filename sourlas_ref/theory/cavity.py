"""The cavity method: where descent ends. Next: `thermodynamics`.

`mean_field` gives every neighbour the same overlap m. But the spins with good checks are the ones
that end up right, and `recursion` allows for that by following the whole distribution of fields.

Descent with moving ties is like a very cold heat bath. So the couplings are flipped at the true
rate f, but are believed with a cold beta. Unlike those of `density`, such beliefs are too sure of
themselves, so their signs must be followed too: here a density is a list of (chance, field h).
"""

from collections import defaultdict
from math import atanh, copysign, tanh

from .._inputs import as_flip, as_profile
from ..dynamics import MAX_SWEEPS
from ..records import Profile
from .density import NEGLIGIBLE, STALLED
from .recursion import Algebra, Density, iterate, mean

BETA = 2.0  # the one fitted constant: it was chosen to match simulated descent on the paper's codes
STEP = 0.25  # fields are kept on a grid with this spacing
CERTAIN = 18.0  # the grid ends here, just before tanh(h) would round to 1
LOUD = 8.0  # no message passes BETA, so to a check all fields past this sound the same


def merged(beliefs: Density, limit: float = CERTAIN) -> Density:
    """Share each field between the two nearest points of the grid, so that its mean is kept.

    >>> merged([(0.5, 0.125), (0.5, 99.0)])
    [(0.25, 0.0), (0.25, 0.25), (0.5, 18.0)]
    """
    chances: dict[float, float] = defaultdict(float)
    for p, h in beliefs:
        if abs(h) > limit:
            h = copysign(limit, h)
        below, part = divmod(h / STEP, 1)
        chances[below] += p * (1 - part)
        chances[below + 1] += p * part
    whole = sum(chances.values())
    return [(p / whole, place * STEP) for place, p in chances.items() if p > NEGLIGIBLE]


def times(first: Density, second: Density) -> Density:
    """At a check, mean spins multiply: tanh(u) = tanh(h) tanh(g). So the weaker field prevails.

    >>> round(mean(float, times([(1.0, -2.0)], [(1.0, 9.0)])), 4)
    -2.0
    """
    mean_spins = [(q, tanh(g)) for q, g in merged(second, LOUD)]
    products = []
    for p, h in merged(first, LOUD):
        s = tanh(h)
        products += [(p * q, atanh(s * t)) for q, t in mean_spins]
    return merged(products)


def plus(first: Density, second: Density) -> Density:
    """At a spin, fields add.

    >>> vote = [(0.75, 2.0), (0.25, -2.0)]
    >>> plus(vote, vote)
    [(0.5625, 4.0), (0.375, 0.0), (0.0625, -4.0)]
    """
    sums: dict[float, float] = defaultdict(float)
    for p, h in first:
        for q, g in second:
            sums[h + g] += p * q
    return merged([(p, h) for h, p in sums.items()])


COLD = Algebra(times, plus, merged, sure=[(1.0, CERTAIN)], ignorant=[(1.0, 0.0)])


def cavity_overlap(profile: Profile, flip: float) -> float:
    """The overlap at which descent ends, when ties move: the mean of tanh(h).

    Each K opens a stage, which starts where the last one ended. The first starts from the message
    itself, so this says nothing of how close a start that stage needs. Pairs need hardly any.

    It is too hopeful when many spins have a small odd connectivity. Their fields are never zero, so
    real descent freezes early. Of a cascade that fails, it tells only that it fails.

    >>> round(cavity_overlap({2: 7}, 0.25), 3)
    0.937
    """
    flip = as_flip(flip)
    coupling = [(1 - flip, BETA), (flip, -BETA)]
    switched_on = {}
    cavities = {}
    field = COLD.sure
    for K, share in as_profile(profile).items():
        switched_on[K] = share
        cavities[K] = field  # the new checks have said nothing yet, so there is none to leave out
        for _ in range(MAX_SWEEPS):
            before = mean(tanh, field)
            _, field, cavities = iterate(COLD, switched_on, coupling, COLD.ignorant, cavities)
            m = mean(tanh, field)
            if abs(m - before) <= STALLED * (1 - m) + NEGLIGIBLE:
                break
    return m
