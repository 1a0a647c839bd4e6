"""Step 7. Each check votes on each of its spins, and the local field counts the votes.

Next: `dynamics`.
"""

from math import prod

from ._inputs import as_system
from .ising import total
from .records import Checks, Couplings, Fields, Spins

Voters = list[tuple[float, list[int]]]  # the (J, check) pairs that act on one spin


def voters_of(checks: Checks, couplings: Couplings, n: int) -> list[Voters]:
    """For each spin, the checks that it is in, with their couplings.

    >>> voters_of([[0, 1], [1, 2]], [1, -1], 3)
    [[(1, [0, 1])], [(1, [0, 1]), (-1, [1, 2])], [(-1, [1, 2])]]
    """
    voters: list[Voters] = [[] for _ in range(n)]
    for check, J in zip(checks, couplings, strict=True):
        for i in check:
            voters[i].append((J, check))
    return voters


def field_on(i: int, voters: Voters, spins: Spins) -> float:
    """h_i = sum over the checks on i of J * the product of the check's other spins.

    >>> field_on(1, [(1, [0, 1]), (-1, [1, 2])], [1, 1, -1])
    2
    """
    votes = []
    for J, check in voters:
        others = [spins[j] for j in check if j != i]
        votes.append(J * prod(others))
    return total(votes)


def local_fields(checks: Checks, couplings: Couplings, spins: Spins) -> Fields:
    """h_i = -dH/dS_i for every spin. Flipping spin i changes the energy by 2 h_i S_i.

    >>> local_fields([[0, 1], [1, 2]], [1, 1], [1, 1, -1])
    [1, 0, 1]
    """
    checks, couplings, spins = as_system(checks, couplings, spins)
    voters = voters_of(checks, couplings, len(spins))
    return [field_on(i, voters[i], spins) for i in range(len(spins))]
