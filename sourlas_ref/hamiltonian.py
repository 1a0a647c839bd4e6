"""Step 6. The energy of a guess says how badly it disagrees with what was received.

Next: `fields`.
"""

from math import prod

from ._inputs import as_system
from .ising import total
from .records import Checks, Couplings, Spins


def terms(checks: Checks, couplings: Couplings, spins: Spins) -> list[float]:
    """J * S_i1 * ... * S_iK for each check: positive if it is satisfied, negative if violated.

    >>> terms([[0, 1], [1, 2]], [1, 1], [1, 1, -1])
    [1, -1]
    """
    products = [prod(spins[i] for i in check) for check in checks]
    return [J * product for J, product in zip(couplings, products, strict=True)]


def energy(checks: Checks, couplings: Couplings, spins: Spins) -> float:
    """H = -sum over checks of J * S_i1 * ... * S_iK  (the paper's Eq. 2).

    With J = +1 or -1 this is violated minus satisfied checks, so the ground state has the nearest
    codeword.

    >>> energy([[0, 1], [1, 2]], [1, 1], [1, 1, 1]), energy([[0, 1], [1, 2]], [1, 1], [1, 1, -1])
    (-2, 0)
    """
    checks, couplings, spins = as_system(checks, couplings, spins)
    return -total(terms(checks, couplings, spins))
