"""Step 12. Belief propagation: a check votes with a strength that says how sure its other spins
are. Next: `exact`.

A check that knows nothing says nothing, so large checks switch themselves on: it is a cascade with
no switch.
"""

from collections.abc import Callable, Sequence
from math import atanh, fsum, prod, tanh

from ._inputs import as_beta, as_count, as_model, as_numbers
from .cascade import outcome, stages_for
from .hamiltonian import terms
from .ising import signs
from .records import Beliefs, Checks, Couplings, Fields, Stage

Messages = list[list[float]]  # u[a][p]: from check a to its p-th spin
Iterate = Callable[
    [int], Fields
]  # does one iteration of the checks with K <= k, and returns the new fields

CERTAIN = (
    1 - 1e-9
)  # no check is trusted more than this, so that |u| < 10.8 and the fields stay finite
SETTLED = 1e-3  # a stage ends when no mean spin, tanh(h), moves by more
MAX_ITERATIONS = 200


def trust(beta: float, J: float) -> float:
    """tanh(beta J), kept short of certainty. At the Nishimori temperature it is (1 - 2f) J.

    >>> round(trust(0.5493, -1), 4), trust(1e100, 1)
    (-0.5, 0.999999999)
    """
    return max(-CERTAIN, min(CERTAIN, tanh(beta * J)))


def check_messages(check: list[int], weight: float, fields: Fields, u: list[float]) -> list[float]:
    """u_i = atanh(tanh(beta J) * the product over the other spins j of tanh(h_j - u_j)).

    Taking u_j away stops the check from hearing its own last message back.

    >>> [round(u, 3) for u in check_messages([0, 1], 0.5, [20.0, 0.0], [0.0, 0.0])]
    [0.0, 0.549]
    """
    means = [tanh(fields[j] - u_j) for j, u_j in zip(check, u, strict=True)]
    return [atanh(weight * prod(means[:p] + means[p + 1 :])) for p in range(len(check))]


def gather(checks: Checks, messages: Messages, priors: Fields) -> Fields:
    """h_i = prior_i + the sum of the messages to spin i.

    >>> gather([[0, 1], [1]], [[0.5, 0.25], [1.0]], [0.0, 2.0])
    [0.5, 3.25]
    """
    heard = [[prior] for prior in priors]
    for check, u in zip(checks, messages, strict=True):
        for i, u_i in zip(check, u, strict=True):
            heard[i].append(u_i)
    return [fsum(votes) for votes in heard]


def flooding(checks: Checks, weights: list[float], priors: Fields) -> Iterate:
    """Start from silence. At each call of the function returned, all checks with K <= k speak at
    once.

    >>> iterate = flooding([[0], [0, 1]], [0.5, 0.5], [0.0, 0.0])
    >>> [[round(h, 3) for h in iterate(k)] for k in (1, 2)]
    [[0.549, 0.0], [0.549, 0.255]]
    """
    fields, messages = priors, [[0.0] * len(check) for check in checks]

    def iterate(k: int) -> Fields:
        nonlocal fields, messages
        rows = zip(checks, weights, messages, strict=True)
        messages = [
            check_messages(check, weight, fields, u) if len(check) <= k else u
            for check, weight, u in rows
        ]
        fields = gather(checks, messages, priors)
        return fields

    return iterate


def belief_fields(
    checks: Checks,
    couplings: Couplings,
    beta: float,
    priors: Fields,
    iterations: int,
    *,
    schedule: Callable[..., Iterate] = flooding,
) -> Fields:
    """The fields after exactly so many iterations. <S_i> = tanh(h_i), and on a tree that is exact.

    >>> [round(h, 3) for h in belief_fields([[0, 1]], [-1], 1, [0.5, 0], 1)]
    [0.5, -0.368]
    """
    checks, weights, fields = as_network(checks, couplings, beta, priors)
    iterate = schedule(checks, weights, fields)
    for _ in range(as_count("iterations", iterations)):
        fields = iterate(len(fields))
    return fields


def belief_cascade(
    checks: Checks,
    couplings: Couplings,
    beta: float,
    priors: Fields,
    stages: Sequence[int] | None = None,
    *,
    max_sweeps: int = MAX_ITERATIONS,
    schedule: Callable[..., Iterate] = flooding,
) -> Beliefs:
    """Iterate each stage until the mean spins settle, keeping the messages for the next; then S_i =
    sign(h_i).

    >>> result = belief_cascade([[0], [0, 1], [0, 1, 2]], [1, -1, 1], 1, [0, 0, 0])
    >>> result["spins"], result["converged"]
    ([1, -1, -1], True)
    """
    checks, weights, fields = as_network(checks, couplings, beta, priors)
    iterate, max_sweeps = schedule(checks, weights, fields), as_count("max_sweeps", max_sweeps, 1)
    ends: list[Stage] = []
    for k in stages_for(checks, stages):
        sweeps, moving = 0, True
        while moving and sweeps < max_sweeps:
            before, fields = fields, iterate(k)
            sweeps, moving = sweeps + 1, moved(before, fields)
        ends.append(stage_end(checks, weights, fields, k, sweeps, moving))
    return {**outcome(checks, ends), "fields": fields}


def moved(before: Fields, after: Fields) -> bool:
    """Is max |tanh(h_i) - tanh(h_i')| still above SETTLED?

    >>> moved([0.0], [0.1]), moved([9.0], [10.0])
    (True, False)
    """
    return any(abs(tanh(old) - tanh(new)) > SETTLED for old, new in zip(before, after, strict=True))


def stage_end(
    checks: Checks, weights: list[float], fields: Fields, k: int, sweeps: int, moving: bool
) -> Stage:
    """Decide, and say why the stage stopped.

    To come to rest while breaking a check that is certain is not to settle.

    >>> stage_end([[0], [0]], [CERTAIN, -CERTAIN], [0.0], 1, 1, moving=False)["stopped"]
    'contradiction'
    """
    spins = signs(fields)
    certain = [
        a for a, weight in enumerate(weights) if abs(weight) == CERTAIN and len(checks[a]) <= k
    ]
    broken = any(
        term < 0
        for term in terms([checks[a] for a in certain], [weights[a] for a in certain], spins)
    )
    stopped = "max_sweeps" if moving else "contradiction" if broken else "settled"
    return {"k": k, "sweeps": sweeps, "stopped": stopped, "spins": spins}


def as_network(
    checks: Checks, couplings: Couplings, beta: float, priors: Fields
) -> tuple[Checks, list[float], Fields]:
    """The door: checked input, with each coupling turned into its weight tanh(beta J).

    >>> as_network([(0,)], [1], 0, [2])
    ([[0]], [0.0], [2.0])
    """
    beta, priors = as_beta(beta), [float(prior) for prior in as_numbers("priors", priors)]
    checks, couplings = as_model(checks, couplings, len(priors))
    return checks, [trust(beta, J) for J in couplings], priors
