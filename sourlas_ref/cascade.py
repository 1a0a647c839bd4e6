"""Step 9. The paper's idea: settle on the checks of small K, then switch on the larger ones.

A check tells one of its spins what to be, given the other K - 1. That advice is good only if an
even number of those others are wrong. At overlap m, their product is right on average by m^(K-1):

                 m = 0.5    m = 0.95
        K = 2      0.5        0.95
        K = 9      0.004      0.66

So pairs help from any m > 0, while large checks are only noise until m is near 1. But a bit that
is sent advises K spins, so there the large checks give far more advice for the same cost. The pairs
bring the state close, and the large checks finish the job. Next: `thermal`.
"""

from collections.abc import Sequence
from random import Random

from ._inputs import as_count, as_stages, as_system
from .dynamics import MAX_SWEEPS, descend, descent_rule
from .fields import voters_of
from .hamiltonian import terms
from .ising import total
from .records import Checks, Couplings, Decoded, Descent, Spins, Stage, Sweep


def run_cascade(
    checks: Checks,
    couplings: Couplings,
    spins: Spins,
    stages: Sequence[int] | None = None,
    *,
    ties: str | None = None,
    order: str = "sequential",
    max_sweeps: int = MAX_SWEEPS,
    rng: Random | None = None,
) -> Descent:
    """Descend on H_k, the sum over the checks with K <= k, for each k of `stages` in turn.

    Stages [2, 9] are the cascade, and [9] alone is the static Hamiltonian. Each stage may take
    `max_sweeps` sweeps. The result has the state at the end of each stage, and after each sweep.

    >>> result = run_cascade([[0, 1], [1, 2], [0, 2], [0, 1, 2]], [1, 1, 1, 1], [-1, 1, 1])
    >>> [(step["stage"], step["spins"], step["energy"]) for step in result["trace"]]
    [(0, [1, 1, 1], -3), (0, [1, 1, 1], -3), (1, [1, 1, 1], -4)]
    >>> [stage["stopped"] for stage in result["stages"]]
    ['settled', 'settled']
    """
    checks, couplings, spins = as_system(checks, couplings, spins)
    rule = descent_rule(ties, order, rng)
    max_sweeps = as_count("max_sweeps", max_sweeps, 1)

    trace: list[Sweep] = []
    ends: list[Stage] = []
    for stage, k in enumerate(stages_for(checks, stages)):
        checks_on, couplings_on = switched_on(checks, couplings, k)
        voters = voters_of(checks_on, couplings_on, len(spins))
        states, stopped = descend(voters, spins, rule, order, max_sweeps)
        for state in states:
            H = -total(terms(checks_on, couplings_on, state))
            trace.append({"stage": stage, "spins": state, "energy": H})
        spins = states[-1]
        ends.append({"k": k, "sweeps": len(states), "stopped": stopped, "spins": spins})
    return {**outcome(checks, ends), "trace": trace}


def switched_on(checks: Checks, couplings: Couplings, k: int) -> tuple[Checks, Couplings]:
    """The checks with K <= k, and their couplings.

    >>> switched_on([[0, 1, 2], [0, 1]], [1, -1], 2)
    ([[0, 1]], [-1])
    """
    checks_on = []
    couplings_on = []
    for check, J in zip(checks, couplings, strict=True):
        if len(check) <= k:
            checks_on.append(check)
            couplings_on.append(J)
    return checks_on, couplings_on


def default_stages(checks: Checks) -> list[int]:
    """Each K opens a stage, except that K = 1 joins the next.

    >>> default_stages([[0], [0, 1], [0, 1, 2]])
    [2, 3]
    """
    sizes = {len(check) for check in checks}
    return sorted(sizes - {1}) or [1]


def stages_for(checks: Checks, stages: Sequence[int] | None) -> list[int]:
    """The stages that were asked for, or else the default ones.

    >>> stages_for([[0, 1], [0, 1, 2]], None), stages_for([[0, 1], [0, 1, 2]], [3])
    ([2, 3], [3])
    """
    if stages is None:
        return default_stages(checks)
    return as_stages(stages)


def outcome(checks: Checks, ends: list[Stage]) -> Decoded:
    """What a decoder can say without the message.

    Unless some K is odd, H(S) = H(-S) and the sign is a guess.

    >>> result = outcome([[0, 1]], [{"k": 2, "sweeps": 1, "stopped": "settled", "spins": [1, 1]}])
    >>> result["converged"], result["sign_known"]
    (True, False)
    """
    last = ends[-1]
    sizes = {len(check) for check in checks}
    odd = any(K % 2 == 1 and K <= last["k"] for K in sizes)
    return {
        "spins": last["spins"],
        "stages": ends,
        "converged": last["stopped"] == "settled",
        "sign_known": odd,
    }
