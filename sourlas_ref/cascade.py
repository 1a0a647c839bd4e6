"""Step 9. The paper's idea: settle on the checks of small K, then switch on the larger ones.

Next: `thermal`.

A check's vote is right about as often as m^(K-1) says. Pairs are useful from any m > 0, but cast
few votes for each bit sent. Large checks cast many, but are only noise until m is near 1, which is
where the pairs bring it.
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

    Stages [2, 9] are the cascade, and [9] alone is the static Hamiltonian. `max_sweeps` is for each
    stage.

    >>> result = run_cascade([[0, 1], [1, 2], [0, 2], [0, 1, 2]], [1, 1, 1, 1], [-1, 1, 1])
    >>> [(step["stage"], step["spins"], step["energy"]) for step in result["trace"]]
    [(0, [1, 1, 1], -3), (0, [1, 1, 1], -3), (1, [1, 1, 1], -4)]
    >>> [stage["stopped"] for stage in result["stages"]]
    ['settled', 'settled']
    """
    checks, couplings, spins = as_system(checks, couplings, spins)
    rule, max_sweeps = descent_rule(ties, order, rng), as_count("max_sweeps", max_sweeps, 1)
    trace: list[Sweep] = []
    ends: list[Stage] = []
    for stage, k in enumerate(stages_for(checks, stages)):
        on = switched_on(checks, couplings, k)
        states, stopped = descend(voters_of(*on, len(spins)), spins, rule, order, max_sweeps)
        spins = states[-1]
        trace += [
            {"stage": stage, "spins": state, "energy": -total(terms(*on, state))}
            for state in states
        ]
        ends.append({"k": k, "sweeps": len(states), "stopped": stopped, "spins": spins})
    return {**outcome(checks, ends), "trace": trace}


def switched_on(checks: Checks, couplings: Couplings, k: int) -> tuple[Checks, Couplings]:
    """The checks with K <= k, and their couplings.

    >>> switched_on([[0, 1, 2], [0, 1]], [1, -1], 2)
    ([[0, 1]], [-1])
    """
    on = [(check, J) for check, J in zip(checks, couplings, strict=True) if len(check) <= k]
    return [check for check, _ in on], [J for _, J in on]


def default_stages(checks: Checks) -> list[int]:
    """Each K opens a stage, except that K = 1 joins the next.

    >>> default_stages([[0], [0, 1], [0, 1, 2]])
    [2, 3]
    """
    return sorted(set(map(len, checks)) - {1}) or [1]


def stages_for(checks: Checks, stages: Sequence[int] | None) -> list[int]:
    """The stages that were asked for, or else the default ones.

    >>> stages_for([[0, 1], [0, 1, 2]], None), stages_for([[0, 1], [0, 1, 2]], [3])
    ([2, 3], [3])
    """
    return default_stages(checks) if stages is None else as_stages(stages)


def outcome(checks: Checks, ends: list[Stage]) -> Decoded:
    """What a decoder can say without the message.

    Unless some K is odd, H(S) = H(-S) and the sign is a guess.

    >>> result = outcome([[0, 1]], [{"k": 2, "sweeps": 1, "stopped": "settled", "spins": [1, 1]}])
    >>> result["converged"], result["sign_known"]
    (True, False)
    """
    last = ends[-1]
    odd = any(K % 2 and K <= last["k"] for K in set(map(len, checks)))
    return {
        "spins": last["spins"],
        "stages": ends,
        "converged": last["stopped"] == "settled",
        "sign_known": odd,
    }
