"""Step 9. The paper's idea: converge on the checks of small K, then switch on the larger ones.

A check tells one of its spins what to be, given the other K - 1. That advice is good only if an
even number of those others are wrong. At overlap m, the mean of their product is m^(K-1), where
1 stands for always right and 0 for right half the time:

                 m = 0.5    m = 0.95
        K = 2      0.5        0.95
        K = 9      0.004      0.66

So pairs (checks with K = 2) help from any m > 0, while large checks are only noise until m is near
1. But each transmitted bit advises K spins, so near m = 1 the large checks give far more advice for
the same cost. The pairs bring the state close, and the large checks finish the job. Next: `exact`.
"""

from collections.abc import Sequence
from random import Random

from ._inputs import as_stages, as_system
from .dynamics import MAX_SWEEPS, descend, descent_rule
from .fields import incident_checks
from .hamiltonian import energy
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
    """Decode by descent (bit flipping) in stages, switching on larger checks at each stage.

    For each k of `stages` in turn, it descends on the energy of the checks with K <= k. For a code
    with K = 2 and K = 9, the stages [2, 9] are the cascade. The single stage [9] has all the checks
    on from the start, which the paper calls the static Hamiltonian.

    A stage ends as `dynamics.descend` says. If ties can flip, that may be just short of a local
    minimum. One more run with `ties="keep"` reaches one.

    Args:
        checks: For each check, the indices of its spins.
        couplings: The coupling J of each check.
        spins: The starting state, such as `blind_start` returns.
        stages: The largest K that is switched on in each stage, in increasing order. The default is
            `default_stages(checks)`.
        ties: What a spin in zero field does: "flip", "random", "keep" or "minus" (become -1). The
            default is "flip" for sequential sweeps, and "random" for parallel ones.
        order: "sequential" updates the spins one after another, and "parallel" all at once.
        max_sweeps: The largest number of sweeps in each stage.
        rng: A `random.Random`. It is needed only for "random" ties.

    Returns:
        A `Descent` dict, with the final "spins", the state after each stage in "stages", and the
        state and energy after each sweep in "trace".

    >>> result = run_cascade([[0, 1], [1, 2], [0, 2], [0, 1, 2]], [1, 1, 1, 1], [-1, 1, 1])
    >>> [(step["stage"], step["spins"], step["energy"]) for step in result["trace"]]
    [(0, [1, 1, 1], -3), (0, [1, 1, 1], -3), (1, [1, 1, 1], -4)]
    >>> [stage["stopped"] for stage in result["stages"]]
    ['settled', 'settled']
    """
    checks, couplings, spins = as_system(checks, couplings, spins)
    rule = descent_rule(ties, order, rng)

    trace: list[Sweep] = []
    ends: list[Stage] = []
    for stage, k in enumerate(stages_for(checks, stages)):
        checks_on, couplings_on = switched_on(checks, couplings, k)
        incident = incident_checks(checks_on, couplings_on, len(spins))
        states, stopped = descend(incident, spins, rule, order, max_sweeps)
        for state in states:
            H = energy(checks_on, couplings_on, state)
            trace.append({"stage": stage, "spins": state, "energy": H})
        spins = states[-1]
        ends.append({"k": k, "sweeps": len(states), "stopped": stopped, "spins": spins})
    return {**outcome(checks, ends), "trace": trace}


def switched_on(checks: Checks, couplings: Couplings, k: int) -> tuple[Checks, Couplings]:
    """Select the checks that are switched on in a stage: those with K <= k.

    Args:
        checks: For each check, the indices of its spins.
        couplings: The coupling J of each check.
        k: The largest number of spins that a selected check may have.

    Returns:
        Those checks and their couplings, as two lists in the original order.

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
    """Return the default decoding stages: one for each check degree K above 1 in the code.

    Checks with K = 1 are switched on in the first stage.

    Args:
        checks: For each check, the indices of its spins.

    Returns:
        The largest K of each stage, in increasing order.

    >>> default_stages([[0], [0, 1], [0, 1, 2]])
    [2, 3]
    """
    sizes = {len(check) for check in checks}
    return sorted(sizes - {1}) or [1]


def stages_for(checks: Checks, stages: Sequence[int] | None) -> list[int]:
    """Return the given stages, validated, or the default stages if `stages` is None.

    >>> stages_for([[0, 1], [0, 1, 2]], None), stages_for([[0, 1], [0, 1, 2]], [3])
    ([2, 3], [3])
    """
    if stages is None:
        return default_stages(checks)
    return as_stages(stages)


def outcome(checks: Checks, ends: list[Stage]) -> Decoded:
    """Build a decoder's result from the records of its stages.

    If every K that was used is even, then H(S) = H(-S). The checks cannot then tell the message
    from its reverse, and the result's entry "sign_known" is False.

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
