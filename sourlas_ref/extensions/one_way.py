"""One-way couplings: a check reads all of its spins, but votes on only some of them.

The fields are then the slope of no energy, so nothing has to fall, and descent can go round a cycle
for ever. A stage still halts by the paper's rule, when a sweep meets no spin opposed to its field.
Failing that it stops at `max_sweeps`, and the result says that it did not converge.
"""

from collections.abc import Sequence
from random import Random

from .._inputs import as_count, as_real, as_system, require, same_length
from ..cascade import outcome, stages_for
from ..construction import shuffled
from ..dynamics import MAX_SWEEPS, descend, descent_rule
from ..fields import Voters
from ..records import Checks, Couplings, Decoded, Spins, Stage


def choose_targets(checks: Checks, reach: float, rng: Random) -> Checks:
    """For each check with K > 2, a random share `reach` of its spins.

    Pairs, which start the cascade, keep both.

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
    """The reference's cascade, with h_i summed only over the checks that have i among their
    targets.

    Here spin 0 copies spin 1, which opposes spin 0, so they chase each other:

    >>> one_way_cascade([[0, 1], [0, 1]], [1, -1], [[0], [1]], [1, 1])["converged"]
    False
    """
    checks, couplings, spins = as_system(checks, couplings, spins)
    same_length(checks=checks, targets=targets)
    for check, reached in zip(checks, targets, strict=True):
        require(set(reached) <= set(check), "a check can act only on its own spins")
    rule = descent_rule("flip", "sequential", None)
    max_sweeps = as_count("max_sweeps", max_sweeps, 1)

    ends: list[Stage] = []
    for k in stages_for(checks, stages):
        voters: list[Voters] = [[] for _ in spins]
        for check, J, reached in zip(checks, couplings, targets, strict=True):
            if len(check) <= k:
                for i in set(reached):
                    voters[i].append((J, check))
        states, stopped = descend(voters, spins, rule, "sequential", max_sweeps)
        spins = states[-1]
        ends.append({"k": k, "sweeps": len(states), "stopped": stopped, "spins": spins})
    return outcome(checks, ends)
