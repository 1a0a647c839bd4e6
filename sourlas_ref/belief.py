"""Step 15. Belief propagation (sum-product): each check's vote says how reliable it is.

The checks and spins form the code's Tanner graph. Each check sends a message u to each of its spins
(in this file, "message" never means the source bits), and a spin's field h is the sum of the
messages that it receives. Both are half of a log-likelihood ratio (LLR), so the spin's mean is
tanh(h).

A check's message is close to 0 as long as any of its other spins is uncertain. So the large checks
have no effect until the small ones have done their work, and a cascade arises even when all the
checks are on from the start. Next: `decoding`.
"""

from collections.abc import Callable, Sequence
from math import atanh, fsum, prod, tanh

from ._inputs import HUGE, as_beta, as_checks, as_count, as_model, as_numbers, same_length
from .cascade import outcome, stages_for
from .records import Beliefs, Checks, Couplings, Fields, Spins, Stage

__all__ = [
    "Iterate",
    "Schedule",
    "belief_cascade",
    "belief_fields",
    "check_messages",
    "check_weight",
    "flooding",
]

Messages = list[list[float]]  # u[a][p] is the message from check a to its p-th spin.
Iterate = Callable[[int], Fields]  # Updates the checks with K <= k once, and returns the fields.
# A schedule takes the checks, their weights and the priors, as `flooding` does.
Schedule = Callable[[Checks, list[float], Fields], Iterate]

CERTAIN = 1 - 1e-9  # The limit on |tanh(beta J)|. It keeps |u| below 10.8, and the fields finite.
SETTLED = 1e-3  # A stage has converged when no mean spin, tanh(h), changes by more than this.
ROUNDING = 1e-9  # A smaller field counts as zero, so that a rounding error never decides a bit.
MAX_ITERATIONS = 200  # For each stage. Convergence is slow near the decoding threshold.


def check_weight(beta: float, J: float) -> float:
    """Return a check's weight, tanh(beta J), clipped to at most 1 - 1e-9 in absolute value.

    At the Nishimori temperature, and with J = +1 or -1, the weight is (1 - 2f) J.

    Args:
        beta: The inverse temperature. It may be infinite.
        J: The coupling of the check.

    Returns:
        The weight, which `check_messages` and the schedules take.

    >>> round(check_weight(0.5493, -1), 4), check_weight(1e100, 1)
    (-0.5, 0.999999999)
    """
    beta = min(beta, HUGE)  # Infinity times a coupling of 0 would not be a number.
    return max(-CERTAIN, min(CERTAIN, tanh(beta * J)))


def check_messages(check: list[int], weight: float, fields: Fields, u: list[float]) -> list[float]:
    """Return one check's new messages to its spins, given its weight and its old messages u.

        u_i = atanh(tanh(beta J) * the product over the other spins j of tanh(h_j - u_j))

    h_j - u_j is the extrinsic field: what spin j has learnt from everything except this check.
    Without the subtraction, the check would take its own last message for new evidence.

    This is the innermost loop of belief propagation, so it does not validate its input.

    Args:
        check: The indices of the check's spins.
        weight: The check's tanh(beta J), as `check_weight` returns it.
        fields: The field h on every spin of the code.
        u: The check's last message to each of its spins, in the order of `check`. At first, all 0.

    Returns:
        The new message to each of the check's spins, in the same order.

    In the example, spin 0 is almost certainly +1, so spin 1 is sent atanh(0.5). Spin 1 has no
    field, so spin 0 is sent 0.

    >>> [round(u, 3) for u in check_messages([0, 1], 0.5, [20.0, 0.0], [0.0, 0.0])]
    [0.0, 0.549]
    """
    means = [tanh(fields[j] - u_j) for j, u_j in zip(check, u, strict=True)]
    messages = []
    for p in range(len(check)):
        others = means[:p] + means[p + 1 :]
        messages.append(atanh(weight * prod(others)))
    return messages


def sum_messages(checks: Checks, messages: Messages, priors: Fields) -> Fields:
    """Return the field on each spin: h_i = prior_i + the sum of the messages from its checks.

    >>> sum_messages([[0, 1], [1]], [[0.5, 0.25], [1.0]], [0.0, 2.0])
    [0.5, 3.25]
    """
    incoming = [[prior] for prior in priors]
    for check, u in zip(checks, messages, strict=True):
        for i, u_i in zip(check, u, strict=True):
            incoming[i].append(u_i)
    return [fsum(votes) for votes in incoming]


def initial_messages(checks: Checks) -> Messages:
    """Return the messages before the first iteration: a 0 from each check to each of its spins.

    >>> initial_messages([[0], [0, 1]])
    [[0], [0, 0]]
    """
    return [[0] * len(check) for check in checks]


def flooding(checks: Checks, weights: list[float], priors: Fields) -> Iterate:
    """Set up the flooding schedule, in which every check is updated from the same old fields.

    Any function with these arguments and this result can be passed to a decoder as `schedule=`.

    Args:
        checks: For each check, the indices of its spins.
        weights: For each check, tanh(beta J), as `check_weight` returns it.
        priors: The prior field on each spin.

    Returns:
        A function `iterate(k)`. Each call does one iteration over the checks with K <= k, and
        returns the new fields. It goes on from the messages that the call before it left.

    In the example, the field of spin 0 reaches spin 1 in the second iteration.

    >>> iterate = flooding([[0], [0, 1]], [0.5, 0.5], [0.0, 0.0])
    >>> [round(h, 3) for h in iterate(2)]
    [0.549, 0.0]
    >>> [round(h, 3) for h in iterate(2)]
    [0.549, 0.255]
    """
    checks = as_checks(checks, len(priors))
    same_length(checks=checks, weights=weights)
    # These two lists are the decoder's state. Each call of `iterate` changes them.
    messages = initial_messages(checks)
    fields = list(priors)

    def iterate(k: int) -> Fields:
        for a, check in enumerate(checks):
            if len(check) <= k:
                messages[a] = check_messages(check, weights[a], fields, messages[a])
        fields[:] = sum_messages(checks, messages, priors)
        return list(fields)

    return iterate


def belief_fields(
    checks: Checks,
    couplings: Couplings,
    beta: float,
    priors: Fields,
    iterations: int,
    *,
    schedule: Schedule = flooding,
) -> Fields:
    """Run a fixed number of iterations of belief propagation on all checks, and return the fields.

    The estimate of each mean spin is <S_i> = tanh(h_i). If the Tanner graph is a tree, enough
    iterations make it exact, provided that no |beta J| is above 10.7, where messages are clipped.

    Args:
        checks: For each check, the indices of its spins.
        couplings: The coupling J of each check.
        beta: The inverse temperature. It may be infinite.
        priors: The prior field on each spin. It is not multiplied by beta.
        iterations: The number of iterations. With 0, the result is the priors.
        schedule: The order in which the messages are updated. See `flooding`.

    Returns:
        The field h on each spin, which is ln(P(S = +1) / P(S = -1)) / 2.

    >>> [round(h, 3) for h in belief_fields([[0, 1]], [-1], 1, [0.5, 0], 1)]
    [0.5, -0.368]
    """
    checks, weights, fields = as_belief_inputs(checks, couplings, beta, priors)
    iterate = schedule(checks, weights, fields)
    n = len(fields)  # No K is larger than this, so every check is updated.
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
    """Decode by belief propagation in stages, running each stage until its mean spins converge.

    Each stage starts from the messages that the previous one left. Messages are clipped at 10.7,
    which is an LLR of 21.4. For larger inputs, see `extensions.log_domain`.

    Args:
        checks: For each check, the indices of its spins.
        couplings: The coupling J of each check.
        beta: The inverse temperature, normally `nishimori_beta(flip)`. It may be infinite.
        priors: The prior field on each spin, such as `blind_priors` returns.
        stages: The largest K that is switched on in each stage, in increasing order. The default
            is `default_stages(checks)`.
        max_sweeps: The largest number of iterations in each stage.
        schedule: The order in which the messages are updated. See `flooding`.

    Returns:
        A `Beliefs` dict, with the decoded "spins", the final "fields", and a record of each stage.

    >>> result = belief_cascade([[0], [0, 1], [0, 1, 2]], [1, -1, 1], 1, [0, 0, 0])
    >>> result["spins"], result["converged"]
    ([1, -1, -1], True)
    """
    checks, weights, fields = as_belief_inputs(checks, couplings, beta, priors)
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
    """Return whether any mean spin, tanh(h), has changed by more than 0.001.

    In the second example, tanh(9) and tanh(10) are both almost 1, so the mean spin hardly changes.

    >>> moved([0.0], [0.1]), moved([9.0], [10.0])
    (True, False)
    """
    pairs = zip(before, after, strict=True)
    return any(abs(tanh(old) - tanh(new)) > SETTLED for old, new in pairs)


def decide(fields: Fields) -> Spins:
    """Return the hard decisions S_i = sign(h_i). A field within 1e-9 of zero gives -1.

    >>> decide([0.3, -2.0, 0.1 + 0.2 - 0.3])
    [1, -1, -1]
    """
    return [1 if h > ROUNDING else -1 for h in fields]


def stage_end(
    checks: Checks, weights: list[float], fields: Fields, k: int, sweeps: int, moving: bool
) -> Stage:
    """Return the record of a finished stage, with its hard decisions and the reason it stopped.

    The reason is "max_sweeps" if the mean spins were still changing. It is "contradiction" if they
    had converged, but the decisions violate a check that is certain, with |tanh(beta J)| at its
    clipping limit. Otherwise it is "settled".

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


def as_belief_inputs(
    checks: Checks, couplings: Couplings, beta: float, priors: Fields
) -> tuple[Checks, list[float], Fields]:
    """Validate the input, and return the checks, their weights tanh(beta J), and the priors.

    >>> as_belief_inputs([(0,)], [1], 0, [2])
    ([[0]], [0.0], [2.0])
    """
    beta = as_beta(beta)
    priors = [float(prior) for prior in as_numbers("priors", priors)]
    checks, couplings = as_model(checks, couplings, len(priors))
    weights = [check_weight(beta, J) for J in couplings]
    return checks, weights, priors
