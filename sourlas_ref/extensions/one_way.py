"""The cascade with one-way (asymmetric) couplings: a check adds to the fields of only some spins.

The fields are then not the gradient of any energy, so descent can go round a cycle for ever. A
stage still halts after a sweep that meets no spin opposed to its field. Otherwise it
stops at `max_sweeps`, and the result says that it did not converge.
"""

from collections.abc import Sequence
from random import Random

from .._inputs import as_real, as_system, require, same_length
from ..cascade import outcome, stages_for
from ..construction import shuffled
from ..dynamics import MAX_SWEEPS, descend
from ..fields import IncidentChecks
from ..records import Checks, Couplings, Decoded, Spins, Stage


def choose_targets(checks: Checks, reach: float, rng: Random) -> Checks:
    """Choose at random which of its spins each check acts on, for asymmetric couplings.

    Args:
        checks: for each check, the spins in it.
        reach: the fraction of its spins that a check with K > 2 acts on. Smaller checks, which
            start the cascade, act on all their spins.
        rng: the source of the choice.

    Returns:
        For each check, the spins that it acts on.

    >>> choose_targets([[0, 1], [0, 1, 2, 3]], 0.5, Random(1))
    [[0, 1], [1, 0]]
    """
    reach = as_real("the reach", reach)
    targets = []
    for check in checks:
        if len(check) > 2:
            count = round(reach * len(check))
            targets.append(shuffled(check, rng)[:count])
        else:
            targets.append(list(check))
    return targets


def one_way_cascade(
    checks: Checks,
    couplings: Couplings,
    targets: Checks,
    spins: Spins,
    stages: Sequence[int] | None = None,
    *,
    max_sweeps: int = MAX_SWEEPS,
) -> Decoded:
    """Run the cascade, with each field h_i summed only over the checks that act on spin i.

    Args:
        checks: for each check, the spins in it.
        couplings: J for each check.
        targets: for each check, the spins that it acts on.
        spins: the state to start from.
        stages: the largest K of each stage. By default, there is a stage for each K above 1.
        max_sweeps: the most sweeps in a stage.

    Returns:
        The final spins, the state after each stage, and whether the last stage settled.

    Here spin 0 copies spin 1, and spin 1 opposes spin 0, so they never settle:

    >>> one_way_cascade([[0, 1], [0, 1]], [1, -1], [[0], [1]], [1, 1])["converged"]
    False
    """
    checks, couplings, spins = as_system(checks, couplings, spins)
    same_length(checks=checks, targets=targets)
    for check, reached in zip(checks, targets, strict=True):
        require(set(reached) <= set(check), "a check can act only on its own spins")

    ends: list[Stage] = []
    for k in stages_for(checks, stages):
        incident: list[IncidentChecks] = [[] for _ in spins]
        for check, J, reached in zip(checks, couplings, targets, strict=True):
            if len(check) <= k:
                for i in set(reached):
                    incident[i].append((J, check))
        states, stopped = descend(incident, spins, max_sweeps=max_sweeps)
        spins = states[-1]
        ends.append({"k": k, "sweeps": len(states), "stopped": stopped, "spins": spins})
    return outcome(checks, ends)
