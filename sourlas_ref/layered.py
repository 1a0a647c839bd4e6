"""Appendix A. Layered belief propagation, which starts each stage early.

It makes two changes to the flooding decoder in `belief`, and both save time.

In `belief` all the checks are updated at once, so information moves through only one check in an
iteration. Here they are updated one after another, and each uses the fields as the earlier checks
left them. This layered schedule needs about half as many sweeps.

`belief` also waits for each stage to converge. Here a stage ends as soon as the larger checks of
the next stage would send useful messages. The decoder estimates that from the sizes of its own
fields, without knowing the message.
"""

from collections.abc import Callable, Sequence
from itertools import zip_longest
from math import fsum, tanh

from ._inputs import as_checks, as_count, same_length
from .belief import (
    MAX_ITERATIONS,
    Iterate,
    Schedule,
    as_belief_inputs,
    check_messages,
    decide,
    initial_messages,
    moved,
    stage_end,
)
from .cascade import outcome, stages_for
from .records import Beliefs, Checks, Couplings, Fields, Stage

__all__ = ["CheckRule", "layered_cascade", "layering"]

# A rule for the messages of one check, with the arguments and result of `check_messages`.
CheckRule = Callable[[list[int], float, Fields, list[float]], list[float]]

# The checks of degree K are switched on when q^(K-1) exceeds this, where q is the mean of
# tanh(h)^2. It was found by experiment: near the decoding threshold, decoding stalls short of 0.01.
MIN_GAIN = 0.001
# Decoding stops when 1 - q is below this. The expected bit error rate is then below 1e-9.
MIN_UNCERTAINTY = 1e-9


def smallest_first(checks: Checks) -> list[int]:
    """Return the indices of the checks, sorted by K. Checks of equal K keep their order.

    >>> smallest_first([[0, 1], [2], [1, 2]])
    [1, 0, 2]
    """
    return sorted(range(len(checks)), key=lambda a: len(checks[a]))


def layering(
    checks: Checks, weights: list[float], priors: Fields, rule: CheckRule = check_messages
) -> Iterate:
    """Set up the layered schedule, which updates the checks one at a time, smallest K first.

    It can be passed as `schedule=` wherever `belief.flooding` can.

    Args:
        checks: For each check, the indices of its spins.
        weights: For each check, tanh(beta J). They are passed to `rule` unchanged.
        priors: The prior field on each spin.
        rule: The function that computes one check's messages. The default is sum-product.

    Returns:
        A function `iterate(k)`. Each call does one sweep over the checks with K <= k, and returns
        the new fields. It goes on from the messages that the call before it left.

    After each check, the field of each of its spins becomes h_i - (old u_i) + (new u_i). In the
    example, information from spin 0 crosses the whole chain in one sweep. The flooding schedule
    would need three iterations.

    >>> iterate = layering([[0, 1], [1, 2], [0]], [0.5, 0.5, 0.5], [0.0, 0.0, 0.0])
    >>> [round(h, 3) for h in iterate(2)]
    [0.549, 0.255, 0.126]
    """
    checks = as_checks(checks, len(priors))
    same_length(checks=checks, weights=weights)
    order = smallest_first(checks)
    # These two lists are the decoder's state. Each call of `iterate` changes them.
    messages = initial_messages(checks)
    fields = list(priors)

    def iterate(k: int) -> Fields:
        for a in order:
            check = checks[a]
            if len(check) <= k:
                old = messages[a]
                new = rule(check, weights[a], fields, old)
                for p, i in enumerate(check):
                    fields[i] = fields[i] - old[p] + new[p]
                messages[a] = new
        return list(fields)

    return iterate


def confidence(fields: Fields) -> float:
    """Return the decoder's confidence q, the mean of tanh(h)^2 over all spins.

    At the Nishimori temperature, q is also the expected overlap of the mean spins tanh(h) with the
    message. So the decoder can estimate its progress without knowing the message.

    >>> confidence([0.0, -20.0])
    0.5
    """
    return fsum(tanh(h) ** 2 for h in fields) / len(fields)


def stage_ready(q: float, K: int | None) -> bool:
    """Return whether the confidence q is high enough to switch on the checks of K spins.

    q is the mean of tanh(h)^2 over the spins. A check of K spins passes on about the fraction
    q^(K-1) of the information in its coupling. K is None when there is no further stage, and the
    answer is then False.

    >>> stage_ready(0.5, 9), stage_ready(0.5, 13), stage_ready(0.5, None)
    (True, False, False)
    """
    return K is not None and q ** (K - 1) > MIN_GAIN


def layered_cascade(
    checks: Checks,
    couplings: Couplings,
    beta: float,
    priors: Fields,
    stages: Sequence[int] | None = None,
    *,
    max_sweeps: int = MAX_ITERATIONS,
    schedule: Schedule = layering,
) -> Beliefs:
    """Decode by layered belief propagation, starting each stage as soon as it is useful.

    A stage stops early, with the reason "confident", when the mean of tanh(h)^2 is high enough for
    the next stage's checks. Otherwise it stops as in `belief_cascade`, or when every spin is almost
    certain. The checks' messages are clipped at an LLR of 21.4.

    Args:
        checks: For each check, the indices of its spins.
        couplings: The coupling J of each check.
        beta: The inverse temperature, normally `nishimori_beta(flip)`. It may be infinite.
        priors: The prior field on each spin, such as `blind_priors` returns.
        stages: The largest K that is switched on in each stage, in increasing order. The default
            is `default_stages(checks)`.
        max_sweeps: The largest number of sweeps in each stage.
        schedule: The order in which the messages are updated. See `layering`.

    Returns:
        A `Beliefs` dict, with the decoded "spins", the final "fields", and a record of each stage.

    >>> result = layered_cascade([[0], [0, 1], [0, 1, 2]], [1, -1, 1], 1, [0, 0, 0])
    >>> result["spins"], [stage["stopped"] for stage in result["stages"]]
    ([1, -1, -1], ['confident', 'settled'])
    """
    checks, weights, fields = as_belief_inputs(checks, couplings, beta, priors)
    max_sweeps = as_count("max_sweeps", max_sweeps, 1)
    stages = stages_for(checks, stages)
    iterate = schedule(checks, weights, fields)
    ends: list[Stage] = []
    for k, next_k in zip_longest(stages, stages[1:]):
        sweeps = 0
        moving = True
        q = confidence(fields)
        while moving and not stage_ready(q, next_k) and sweeps < max_sweeps:
            before = fields
            fields = iterate(k)
            q = confidence(fields)
            moving = 1 - q > MIN_UNCERTAINTY and moved(before, fields)
            sweeps += 1
        if stage_ready(q, next_k):
            ends.append(Stage(k=k, sweeps=sweeps, stopped="confident", spins=decide(fields)))
        else:
            ends.append(stage_end(checks, weights, fields, k, sweeps, moving))
    return {**outcome(checks, ends), "fields": fields}
