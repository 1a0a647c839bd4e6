"""Step 13. Belief propagation, sooner: the cascade twice more. Next: `fixed_point`.

In `belief` all the checks speak at once, so news moves by one check an iteration. Here they speak
in turn, and each hears what those before it said. That about halves the number of sweeps.

`belief` also waits for each stage to settle. Here a stage hands over as soon as the next one has
something to say, which the decoder can tell from its own confidence, without the message.
"""

from collections.abc import Sequence
from functools import partial
from itertools import zip_longest
from math import fsum, tanh

from ._inputs import as_count
from .belief import (
    MAX_ITERATIONS,
    Iterate,
    Network,
    Schedule,
    as_network,
    check_messages,
    decide,
    moved,
    silent_network,
    stage_end,
)
from .cascade import outcome, stages_for
from .records import Beliefs, Checks, Couplings, Fields, Stage

AUDIBLE = 0.001  # chosen by trial: at 0.01, words near the threshold stall just short of it
NO_DOUBT = 1e-9  # with 1 - q below this, the decoder expects a wrong bit in 4,000 million


def speak_in_turn(network: Network, k: int) -> Fields:
    """One sweep, in place: after each check with K <= k, h_i <- h_i - its old u_i + its new u_i.

    News of spin 0 crosses a whole chain, which would take `flood` three iterations.

    >>> network = silent_network([[0], [0, 1], [1, 2]], [0.5, 0.5, 0.5], [0.0, 0.0, 0.0])
    >>> [round(h, 3) for h in speak_in_turn(network, 2)]
    [0.549, 0.255, 0.126]
    """
    fields = list(network["fields"])
    messages = network["messages"]
    for a, check in enumerate(network["checks"]):
        if len(check) <= k:
            old = messages[a]
            new = check_messages(check, network["weights"][a], fields, old)
            for p, i in enumerate(check):
                fields[i] = fields[i] - old[p] + new[p]
            messages[a] = new
    network["fields"] = fields
    return fields


def smallest_first(checks: Checks) -> list[int]:
    """The order in which the checks speak: by K, and otherwise as they were given.

    >>> smallest_first([[0, 1], [2], [1, 2]])
    [1, 0, 2]
    """
    return sorted(range(len(checks)), key=lambda a: len(checks[a]))


def layering(checks: Checks, weights: list[float], priors: Fields) -> Iterate:
    """The schedule that takes the place of `flooding`, here and for parity-check codes.

    >>> iterate = layering([[0, 1], [0]], [0.5, 0.5], [0.0, 0.0])
    >>> [round(h, 3) for h in iterate(2)]
    [0.549, 0.255]
    """
    order = smallest_first(checks)
    network = silent_network([checks[a] for a in order], [weights[a] for a in order], priors)
    return partial(speak_in_turn, network)


def confidence(fields: Fields) -> float:
    """q = the mean of tanh(h)^2. At the Nishimori beta it is also the mean spins' true overlap.

    >>> confidence([0.0, -20.0])
    0.5
    """
    return fsum(tanh(h) ** 2 for h in fields) / len(fields)


def audible(q: float, K: int | None) -> bool:
    """Is a check of K spins worth hearing? It passes on the share q^(K-1) of its evidence.

    After the last stage there is no K.

    >>> audible(0.5, 9), audible(0.5, 13), audible(0.5, None)
    (True, False, False)
    """
    return K is not None and q ** (K - 1) > AUDIBLE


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
    """Sweep each stage until the next is audible, or the mean spins settle, or no doubt is left.

    >>> result = layered_cascade([[0], [0, 1], [0, 1, 2]], [1, -1, 1], 1, [0, 0, 0])
    >>> result["spins"], [stage["stopped"] for stage in result["stages"]]
    ([1, -1, -1], ['confident', 'settled'])
    """
    checks, weights, fields = as_network(checks, couplings, beta, priors)
    max_sweeps = as_count("max_sweeps", max_sweeps, 1)
    stages = stages_for(checks, stages)
    iterate = schedule(checks, weights, fields)
    ends: list[Stage] = []
    for k, next_k in zip_longest(stages, stages[1:]):
        sweeps = 0
        moving = True
        q = confidence(fields)
        while moving and not audible(q, next_k) and sweeps < max_sweeps:
            before = fields
            fields = iterate(k)
            q = confidence(fields)
            moving = 1 - q > NO_DOUBT and moved(before, fields)
            sweeps += 1
        if audible(q, next_k):
            ends.append(Stage(k=k, sweeps=sweeps, stopped="confident", spins=decide(fields)))
        else:
            ends.append(stage_end(checks, weights, fields, k, sweeps, moving))
    return {**outcome(checks, ends), "fields": fields}
