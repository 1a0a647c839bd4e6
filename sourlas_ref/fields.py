"""Step 7. Compute the local field on each spin.

Each check votes for the value of the spin that would satisfy it, and the field sums the votes.
Next: `dynamics`.
"""

from math import prod

from ._inputs import as_model, as_system
from .ising import total
from .records import Checks, Couplings, Fields, Spins

__all__ = ["IncidentChecks", "field_on", "incident_checks", "local_fields"]

IncidentChecks = list[tuple[float, list[int]]]  # A (J, check) for each check on one spin.


def incident_checks(checks: Checks, couplings: Couplings, n: int) -> list[IncidentChecks]:
    """List the checks that contain each spin, so that a field needs no search through all of them.

    Args:
        checks: For each check, the indices of its spins.
        couplings: The coupling J of each check.
        n: The number of spins, N.

    Returns:
        For each spin, a list with the tuple (J, check) of every check that contains it.

    >>> incident_checks([[0, 1], [1, 2]], [1, -1], 3)
    [[(1, [0, 1])], [(1, [0, 1]), (-1, [1, 2])], [(-1, [1, 2])]]
    """
    checks, couplings = as_model(checks, couplings, n)
    incident: list[IncidentChecks] = [[] for _ in range(n)]
    for check, J in zip(checks, couplings, strict=True):
        for i in check:
            incident[i].append((J, check))
    return incident


def field_on(i: int, incident_to_i: IncidentChecks, spins: Spins) -> float:
    """Return the local field on spin i.

        h_i = sum over the checks on i of J * the product of the check's other spins

    This is the innermost loop of descent, so unlike `local_fields` it does not validate its input.

    Args:
        i: The index of the spin.
        incident_to_i: The checks that contain spin i: entry i of the result of `incident_checks`.
        spins: The state S, as a list of +1 and -1.

    Returns:
        The field, as an int if it is a whole number.

    >>> incident = incident_checks([[0, 1], [1, 2]], [1, -1], 3)
    >>> field_on(1, incident[1], [1, 1, -1])
    2
    """
    votes = []
    for J, check in incident_to_i:
        others = [spins[j] for j in check if j != i]
        votes.append(J * prod(others))
    return total(votes)


def local_fields(checks: Checks, couplings: Couplings, spins: Spins) -> Fields:
    """Return the local field h_i = -dH/dS_i on every spin.

    Flipping spin i changes the energy by 2 h_i S_i.

    Args:
        checks: For each check, the indices of its spins.
        couplings: The coupling J of each check.
        spins: The state S, as a list of +1 and -1.

    Returns:
        One field for each spin. It is positive if the spin's checks favour +1.

    >>> local_fields([[0, 1], [1, 2]], [1, 1], [1, 1, -1])
    [1, 0, 1]
    """
    checks, couplings, spins = as_system(checks, couplings, spins)
    incident = incident_checks(checks, couplings, len(spins))
    return [field_on(i, incident[i], spins) for i in range(len(spins))]
