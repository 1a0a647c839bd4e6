"""Step 12. Belief propagation: a check votes as strongly as its other spins are sure.

A check that knows nothing says nothing, so large checks switch themselves on: it is a cascade with
no switch. Next: `layered`.
"""

from collections.abc import Callable, Sequence
from functools import partial
from math import atanh, fsum, prod, tanh
from typing import TypedDict

from ._inputs import as_beta, as_count, as_model, as_numbers
from .cascade import outcome, stages_for
from .records import Beliefs, Checks, Couplings, Fields, Spins, Stage

Messages = list[list[float]]  # u[a][p]: from check a to its p-th spin
Iterate = Callable[[int], Fields]  # does one iteration of the checks with K <= k
Schedule = Callable[[Checks, list[float], Fields], Iterate]  # such as `flooding`

CERTAIN = 1 - 1e-9  # no check is trusted more, so that |u| < 10.8 and the fields stay finite
SETTLED = 1e-3  # a stage ends when no mean spin, tanh(h), moves by more
ROUNDING = 1e-9  # a smaller field is a tie: far above a float's error, and far below any evidence
MAX_ITERATIONS = 200  # twice descent's limit, as beliefs creep near a threshold


class Network(TypedDict):
    checks: Checks
    weights: list[float]  # tanh(beta J) for each check
    priors: Fields
    messages: Messages
    fields: Fields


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
    messages = []
    for p in range(len(check)):
        others = means[:p] + means[p + 1 :]
        messages.append(atanh(weight * prod(others)))
    return messages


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


def silent_network(checks: Checks, weights: list[float], priors: Fields) -> Network:
    """Before any check has spoken: every message is 0, and every field is its prior.

    >>> silent_network([[0, 1]], [0.5], [0.0, 2.0])["messages"]
    [[0.0, 0.0]]
    """
    messages = [[0.0] * len(check) for check in checks]
    return Network(checks=checks, weights=weights, priors=priors, messages=messages, fields=priors)


def flood(network: Network, k: int) -> Fields:
    """One iteration, in place: all the checks with K <= k speak at once. Returns the new fields.

    >>> network = silent_network([[0], [0, 1]], [0.5, 0.5], [0.0, 0.0])
    >>> [round(h, 3) for h in flood(network, 1)]
    [0.549, 0.0]
    >>> [round(h, 3) for h in flood(network, 2)]
    [0.549, 0.255]
    """
    messages = network["messages"]
    for a, check in enumerate(network["checks"]):
        if len(check) <= k:
            weight = network["weights"][a]
            messages[a] = check_messages(check, weight, network["fields"], messages[a])
    network["fields"] = gather(network["checks"], messages, network["priors"])
    return network["fields"]


def flooding(checks: Checks, weights: list[float], priors: Fields) -> Iterate:
    """The usual schedule: `flood`, on a network that starts silent.

    >>> iterate = flooding([[0]], [0.5], [0.0])
    >>> [round(h, 3) for h in iterate(1)]
    [0.549]
    """
    return partial(flood, silent_network(checks, weights, priors))


def belief_fields(
    checks: Checks,
    couplings: Couplings,
    beta: float,
    priors: Fields,
    iterations: int,
    *,
    schedule: Schedule = flooding,
) -> Fields:
    """The fields after exactly so many iterations. <S_i> = tanh(h_i), and on a tree that is exact.

    >>> [round(h, 3) for h in belief_fields([[0, 1]], [-1], 1, [0.5, 0], 1)]
    [0.5, -0.368]
    """
    checks, weights, fields = as_network(checks, couplings, beta, priors)
    iterate = schedule(checks, weights, fields)
    n = len(fields)  # no K is larger, so every check speaks
    for _ in range(as_count("iterations", iterations)):
        fields = iterate(n)
    return fields


def belief_cascade(
    checks: Checks,
    couplings: Couplings,
    beta: float,
    priors: Fields,
    stages: Sequence[int] | None = None,
    *,
    max_sweeps: int = MAX_ITERATIONS,
    schedule: Schedule = flooding,
) -> Beliefs:
    """Iterate each stage until the mean spins settle, and keep the messages for the next.

    >>> result = belief_cascade([[0], [0, 1], [0, 1, 2]], [1, -1, 1], 1, [0, 0, 0])
    >>> result["spins"], result["converged"]
    ([1, -1, -1], True)
    """
    checks, weights, fields = as_network(checks, couplings, beta, priors)
    max_sweeps = as_count("max_sweeps", max_sweeps, 1)
    iterate = schedule(checks, weights, fields)
    ends: list[Stage] = []
    for k in stages_for(checks, stages):
        sweeps = 0
        moving = True
        while moving and sweeps < max_sweeps:
            before = fields
            fields = iterate(k)
            moving = moved(before, fields)
            sweeps += 1
        ends.append(stage_end(checks, weights, fields, k, sweeps, moving))
    return {**outcome(checks, ends), "fields": fields}


def moved(before: Fields, after: Fields) -> bool:
    """Has any mean spin, tanh(h), moved by more than SETTLED?

    >>> moved([0.0], [0.1]), moved([9.0], [10.0])
    (True, False)
    """
    pairs = zip(before, after, strict=True)
    return any(abs(tanh(old) - tanh(new)) > SETTLED for old, new in pairs)


def decide(fields: Fields) -> Spins:
    """S_i = sign(h_i). Votes that cancel are a tie, and read as -1, however they were rounded.

    >>> decide([0.3, -2.0, 0.1 + 0.2 - 0.3])
    [1, -1, -1]
    """
    return [1 if h > ROUNDING else -1 for h in fields]


def stage_end(
    checks: Checks, weights: list[float], fields: Fields, k: int, sweeps: int, moving: bool
) -> Stage:
    """Decide, and say why the stage stopped. To rest against a certain check is not to settle.

    >>> stage_end([[0], [0]], [CERTAIN, -CERTAIN], [0.0], 1, 1, moving=False)["stopped"]
    'contradiction'
    """
    spins = decide(fields)
    stopped = "settled"
    for check, weight in zip(checks, weights, strict=True):
        certain = abs(weight) == CERTAIN and len(check) <= k
        if certain and weight * prod(spins[i] for i in check) < 0:
            stopped = "contradiction"
    if moving:
        stopped = "max_sweeps"
    return {"k": k, "sweeps": sweeps, "stopped": stopped, "spins": spins}


def as_network(
    checks: Checks, couplings: Couplings, beta: float, priors: Fields
) -> tuple[Checks, list[float], Fields]:
    """The door: checked input, with each coupling turned into its weight tanh(beta J).

    >>> as_network([(0,)], [1], 0, [2])
    ([[0]], [0.0], [2.0])
    """
    beta = as_beta(beta)
    priors = [float(prior) for prior in as_numbers("priors", priors)]
    checks, couplings = as_model(checks, couplings, len(priors))
    weights = [trust(beta, J) for J in couplings]
    return checks, weights, priors
