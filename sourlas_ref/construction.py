"""Step 2. The matrix A, built from a profile.

Next: `encoding`. (On a first reading, `make_code` is enough.)

The paper asks for two things: that every spin be in about as many checks as every other, and that
short loops be avoided. Dealing the spins like cards gives the first; swapping spins between checks
then gives the second. Drawing each check independently would be shorter, but leaves some spins with
hardly any protection.
"""

from collections import Counter
from itertools import cycle, islice
from random import Random

from ._inputs import as_checks, as_count, as_counts
from .records import Checks, Profile

LOOP_FREE_K = 12  # loops among larger checks cost too much to avoid, and matter least
SPARE_SWAPS = 300  # lets a tiny code try as hard as it needs to


def make_code(n: int, profile: Profile, rng: Random) -> Checks:
    """Draw round(share * N) checks on K spins for each `K: share` of the profile, smallest K first.

    Connectivities differ by at most one, within each K and in total. Time and memory are linear in
    N.

    >>> make_code(6, {2: 1, 3: 1 / 3}, Random(1))
    [[2, 5], [0, 3], [1, 4], [2, 4], [3, 5], [0, 1], [0, 1, 5], [2, 3, 4]]
    """
    counts = as_counts(n, profile)
    turns = cycle(
        shuffled(list(range(n)), rng)
    )  # whose turn it is for an extra check, when C is not whole
    checks: Checks = []
    homes: list[list[int]] = [[] for _ in range(n)]
    for K, count in counts.items():
        first = len(checks)
        checks += deal(n, K, count, list(islice(turns, K * count % n)), rng)
        if K <= LOOP_FREE_K:
            untangle(checks, first, homes, rng)
    return [sorted(check) for check in checks]


def shuffled(cards: list[int], rng: Random) -> list[int]:
    """Fisher and Yates's shuffle.

    Python's own may change between versions, and a seed must keep its code.

    >>> shuffled([0, 1, 2, 3], Random(1))
    [1, 0, 2, 3]
    """
    cards = list(cards)
    for i in range(1, len(cards)):
        j = int(rng.random() * (i + 1))
        cards[i], cards[j] = cards[j], cards[i]
    return cards


def deal(n: int, K: int, count: int, extras: list[int], rng: Random) -> Checks:
    """Deal the extras, and then whole shuffled decks of the N spins, into hands of K: each deck
    adds 1 to every C.

    >>> deal(4, 3, 2, [0, 1], Random(1))
    [[0, 1, 2], [1, 0, 3]]
    """
    spins, cards = list(range(n)), list(extras)
    while len(cards) < K * count:
        held = set(
            cards[len(cards) - len(cards) % K :]
        )  # the unfinished hand must not get these again
        deck = shuffled(spins, rng)
        cards += sorted(deck[:K], key=held.__contains__) + deck[K:]
    return [cards[a : a + K] for a in range(0, len(cards), K)]


def untangle(checks: Checks, first: int, homes: list[list[int]], rng: Random) -> None:
    """Swap spins among checks[first:], in place, until none shares two spins with another check.

    `homes[i]` lists the checks that spin i is in. A swap keeps every connectivity and never makes a
    new loop. It gives up after about one attempt for each entry of A, so a code too small to be
    free of loops keeps some.

    >>> checks = [[0, 1], [0, 1], [2, 3], [2, 3]]
    >>> untangle(checks, 0, [[], [], [], []], Random(1))
    >>> short_loops(checks)
    0
    """
    count, K = len(checks) - first, len(checks[first])
    for a in range(first, len(checks)):
        for i in checks[a]:
            homes[i].append(a)
    attempts = K * count + SPARE_SWAPS
    for a in range(first, len(checks)):
        tangled = looped_spins(checks[a], a, homes)
        while attempts and tangled:
            attempts -= 1
            b = first + int(rng.random() * count)
            i, j = tangled[int(rng.random() * len(tangled))], checks[b][int(rng.random() * K)]
            if fits(j, checks[a], i, homes) and fits(i, checks[b], j, homes):
                for check, spin, home, new_spin, new_home in (
                    (checks[a], i, a, j, b),
                    (checks[b], j, b, i, a),
                ):
                    check[check.index(spin)] = new_spin
                    homes[spin][homes[spin].index(home)] = new_home
                tangled = looped_spins(checks[a], a, homes)


def looped_spins(check: list[int], a: int, homes: list[list[int]]) -> list[int]:
    """The spins of check a that meet an earlier spin of it in some other check too.

    >>> looped_spins([0, 1, 2], 0, [[0, 1], [0], [0, 1]])
    [2]
    """
    seen: set[int] = set()
    looped = []
    for i in check:
        seen.discard(a)
        if not seen.isdisjoint(homes[i]):
            looped.append(i)
        seen.update(homes[i])
    return looped


def fits(spin: int, check: list[int], leaving: int, homes: list[list[int]]) -> bool:
    """Can `spin` take the place of `leaving`? Only if it shares no check with those that stay.

    >>> fits(2, [0, 1], 1, [[0], [0, 1], [1]]), fits(2, [0, 1], 0, [[0], [0, 1], [1]])
    (True, False)
    """
    own = set(homes[spin])
    return all(own.isdisjoint(homes[i]) for i in check if i != leaving)


def homes_of(checks: Checks, n: int) -> list[list[int]]:
    """The columns of A: for each spin, the numbers of the checks that it is in.

    >>> homes_of([[0, 1], [0, 2]], 3)
    [[0, 1], [0], [1]]
    """
    homes: list[list[int]] = [[] for _ in range(n)]
    for a, check in enumerate(checks):
        for i in check:
            homes[i].append(a)
    return homes


def connectivities(checks: Checks, n: int) -> list[int]:
    """C_i, the number of checks that spin i is in. Its mean is the sum of K_k N_k / N.

    >>> connectivities([[0, 1], [0, 2]], 4)
    [2, 1, 1, 0]
    """
    return [len(home) for home in homes_of(as_checks(checks, n), n)]


def profile_of(checks: Checks, n: int) -> dict[int, float]:
    """N_k / N for each K. The shares add up to 1/R.

    >>> profile_of([[0, 1], [2, 3], [0, 1, 2]], 4)
    {2: 0.5, 3: 0.25}
    """
    sizes = Counter(len(check) for check in as_checks(checks, as_count("n", n, 1)))
    return {K: sizes[K] / n for K in sorted(sizes)}


def short_loops(checks: Checks) -> int:
    """The number of pairs of checks that share two spins or more.

    >>> short_loops([[0, 1], [0, 1, 2], [2, 3]])
    1
    """
    checks = as_checks(checks)
    homes = homes_of(checks, 1 + max(map(max, checks), default=0))
    meetings = (
        Counter(b for i in check for b in homes[i] if b < a) for a, check in enumerate(checks)
    )
    return sum(shared >= 2 for met in meetings for shared in met.values())
