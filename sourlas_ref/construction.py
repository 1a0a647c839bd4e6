"""Step 2. The matrix A, built from a profile. Next: `encoding`.

The paper asks for two things: that every spin be in about as many checks as every other, and that
short loops be avoided. Dealing the spins like cards gives the first. The second is the job of
`loops`, which a first reading can skip. Drawing each check independently would be shorter, but
leaves some spins with hardly any protection.
"""

from collections import Counter
from itertools import cycle, islice
from random import Random

from ._inputs import as_checks, as_count, as_counts
from .loops import homes_of, untangle
from .records import Checks, Profile

LOOP_FREE_K = 12  # loops among larger checks cost too much to avoid, and matter least


def make_code(n: int, profile: Profile, rng: Random) -> Checks:
    """Draw round(share * N) checks on K spins for each `K: share` of the profile, smallest K first.

    Connectivities differ by at most one, within each K and in total.

    >>> make_code(6, {2: 1, 3: 1 / 3}, Random(1))
    [[2, 5], [0, 3], [1, 4], [2, 4], [3, 5], [0, 1], [0, 1, 5], [2, 3, 4]]
    """
    counts = as_counts(n, profile)
    # When the places in the checks do not divide evenly, the spins take turns at the extra ones.
    turns = cycle(shuffled(list(range(n)), rng))
    checks: Checks = []
    for K, count in counts.items():
        extras = list(islice(turns, K * count % n))
        dealt = deal(n, K, count, extras, rng)
        if K <= LOOP_FREE_K:
            dealt = untangle(checks, dealt, n, rng)
        checks += dealt
    return [sorted(check) for check in checks]


def shuffled(cards: list[int], rng: Random) -> list[int]:
    """Fisher and Yates's shuffle. Python's own may change, and a seed must keep its code.

    >>> shuffled([0, 1, 2, 3], Random(1))
    [1, 0, 2, 3]
    """
    cards = list(cards)
    for i in range(1, len(cards)):
        j = int(rng.random() * (i + 1))
        cards[i], cards[j] = cards[j], cards[i]
    return cards


def deal(n: int, K: int, count: int, extras: list[int], rng: Random) -> Checks:
    """Deal the extras, and then whole shuffled decks of the N spins, into hands of K.

    Each deck adds 1 to every spin's connectivity.

    >>> deal(4, 3, 2, [0, 1], Random(1))
    [[0, 1, 2], [1, 0, 3]]
    """
    spins = list(range(n))
    cards = list(extras)
    while len(cards) < K * count:
        deck = shuffled(spins, rng)
        # A hand left unfinished by the last deck must not get a card that it holds already.
        finished = len(cards) - len(cards) % K
        held = set(cards[finished:])
        cards += [card for card in deck[:K] if card not in held]
        cards += [card for card in deck[:K] if card in held]
        cards += deck[K:]
    return [cards[first : first + K] for first in range(0, len(cards), K)]


def connectivities(checks: Checks, n: int) -> list[int]:
    """C_i, the number of checks that spin i is in. Its mean is the sum of K_k N_k / N.

    >>> connectivities([[0, 1], [0, 2]], 4)
    [2, 1, 1, 0]
    """
    checks = as_checks(checks, n)
    return [len(home) for home in homes_of(checks, n)]


def profile_of(checks: Checks, n: int) -> dict[int, float]:
    """N_k / N for each K. The shares add up to 1/R.

    >>> profile_of([[0, 1], [2, 3], [0, 1, 2]], 4)
    {2: 0.5, 3: 0.25}
    """
    n = as_count("n", n, 1)
    counts = Counter(len(check) for check in as_checks(checks, n))
    return {K: counts[K] / n for K in sorted(counts)}
