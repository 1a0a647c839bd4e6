"""An aside to step 2. Two checks that share two spins make a short loop. Swapping spins undoes it.

Such checks hear each other's mistakes back, so their votes are not independent.
"""

from collections import Counter
from random import Random

from ._inputs import as_checks
from .records import Checks

Homes = list[list[int]]  # for each spin, the numbers of the checks that it is in

SPARE_SWAPS = 300  # lets a tiny code try as hard as it needs to


def homes_of(checks: Checks, n: int) -> Homes:
    """The columns of A.

    >>> homes_of([[0, 1], [0, 2]], 3)
    [[0, 1], [0], [1]]
    """
    homes: Homes = [[] for _ in range(n)]
    for a, check in enumerate(checks):
        for i in check:
            homes[i].append(a)
    return homes


def short_loops(checks: Checks) -> int:
    """The number of pairs of checks that share two spins or more.

    >>> short_loops([[0, 1], [0, 1, 2], [2, 3]])
    1
    """
    checks = as_checks(checks)
    n = 1 + max((max(check) for check in checks), default=0)
    homes = homes_of(checks, n)
    loops = 0
    for a, check in enumerate(checks):
        shared: Counter[int] = Counter()  # with each other check, how many spins
        for i in check:
            shared.update(homes[i])
        loops += sum(b < a and spins >= 2 for b, spins in shared.items())
    return loops


def untangle(earlier: Checks, dealt: Checks, n: int, rng: Random) -> Checks:
    """Swap spins among the checks just dealt, until none shares two spins with any other check.

    A swap keeps every connectivity and never makes a new loop. We give up after about one attempt
    for each entry of A, so a code too small to be free of loops keeps some.

    >>> untangle([], [[0, 1], [0, 1], [2, 3], [2, 3]], 4, Random(1))
    [[0, 2], [0, 1], [1, 3], [2, 3]]
    """
    checks = earlier + [list(check) for check in dealt]
    homes = homes_of(checks, n)
    first = len(earlier)
    K = len(dealt[0])
    attempts = K * len(dealt) + SPARE_SWAPS
    for a in range(first, len(checks)):
        if not attempts:
            break
        tangled = looped_spins(checks[a], a, homes)
        while attempts and tangled:
            attempts -= 1
            b = first + int(rng.random() * len(dealt))
            i = tangled[int(rng.random() * len(tangled))]
            j = checks[b][int(rng.random() * K)]
            if fits(j, checks[a], i, checks, homes) and fits(i, checks[b], j, checks, homes):
                substitute(checks[a], i, j)
                substitute(checks[b], j, i)
                substitute(homes[i], a, b)
                substitute(homes[j], b, a)
                tangled = looped_spins(checks[a], a, homes)
    return checks[first:]


def looped_spins(check: list[int], a: int, homes: Homes) -> list[int]:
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


def fits(spin: int, check: list[int], leaving: int, checks: Checks, homes: Homes) -> bool:
    """Can `spin` take the place of `leaving`? Only if it shares no check with those that stay.

    >>> checks = [[0, 1], [1, 2]]
    >>> homes = homes_of(checks, 3)
    >>> fits(2, [0, 1], 1, checks, homes), fits(2, [0, 1], 0, checks, homes)
    (True, False)
    """
    staying = set(check) - {leaving}
    return all(staying.isdisjoint(checks[b]) for b in homes[spin])


def substitute(numbers: list[int], old: int, new: int) -> None:
    """Put `new` where `old` stands, in place.

    >>> check = [4, 7]
    >>> substitute(check, 4, 9)
    >>> check
    [9, 7]
    """
    numbers[numbers.index(old)] = new
