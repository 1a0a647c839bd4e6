"""Step 14. `layered` in small integers, as hardware would do it. Next: `exact`.

On the binary channel no message is larger than beta, so 16 steps to a beta are enough. A product
of tanh becomes a sum of costs, -ln tanh|h - u|, and a parity of signs. Two tables lead there and
back, and a third gives the confidence. A sweep only adds, compares and looks up.

    number      range            bits
    message u   -16 to 16        6
    field h     -4048 to 4047    13
    size of h   0 to 64          7      64 and above is "sure", and costs nothing
    cost        0 to 63          6      63 and above is "unknown", and silences the check
    square      0 to 255         8      of the mean spin
"""

from collections.abc import Sequence
from itertools import zip_longest
from math import atanh, exp, log, tanh
from typing import NamedTuple

from ._inputs import as_beta, as_count, as_model, as_numbers, require
from .belief import MAX_ITERATIONS
from .cascade import outcome, stages_for
from .layered import audible, smallest_first
from .records import Beliefs, Checks, Couplings, Fields, Stage

LOUDEST = 16  # steps in a message
SURE = 64
UNKNOWN = 63
NO_DOUBT = 208  # a field of 6.5 or more, which is wrong less than once in 400,000 times
FULL = 255  # the square of a mean spin that is sure
FIELD_LIMIT = 4048  # out of reach unless a spin is in 249 checks or more
COST_STEP = 0.05  # so that a message has all but rounded to 0 by the time its cost is UNKNOWN
WEAKEST_BETA = 0.5  # finer steps than its own would call a field below 2 sure
STRONGEST_BETA = 2.0  # the costs are too coarse for more, which is a flip rate below 0.018
FAINTEST_PRIOR = 3  # steps: a smaller nudge would round to nothing at the first pair
PATIENCE = 30  # chosen by trial: sweeps with no new record of confidence, before giving up


class Tables(NamedTuple):
    step: float  # the field that the integer 1 stands for
    cost: list[int]  # for each size of a field
    message: list[int]  # for each cost
    square: list[int]  # for each size of a field


def tables_for(beta: float) -> Tables:
    """-ln tanh(h), atanh(tanh(beta) exp(-cost)) and tanh(h)^2, each to the nearest step.

    >>> tables = tables_for(0.5)
    >>> tables.step, tables.cost[::8]
    (0.03125, [63, 28, 15, 9, 5, 3, 2, 1, 0])
    >>> tables.message[::9]
    [16, 10, 6, 4, 2, 2, 1, 0]
    >>> tables.square[::8]
    [0, 15, 54, 103, 148, 183, 209, 226, 255]
    """
    beta = min(beta, STRONGEST_BETA)
    step = max(beta, WEAKEST_BETA) / LOUDEST
    means = [tanh(size * step) for size in range(1, SURE)]
    costs = [min(UNKNOWN, round(-log(m) / COST_STEP)) for m in means]
    squares = [round(FULL * m * m) for m in means]
    products = [tanh(beta) * exp(-cost * COST_STEP) for cost in range(UNKNOWN)]
    messages = [round(atanh(product) / step) for product in products]
    return Tables(step, [UNKNOWN, *costs, 0], [*messages, 0], [0, *squares, FULL])


def in_steps(prior: float, step: float) -> int:
    """A prior to the nearest step. One that is not 0 has a size from FAINTEST_PRIOR to SURE.

    >>> [in_steps(prior, 1 / 32) for prior in (0, 0.01, -0.5, 100)]
    [0, 3, -16, 64]
    """
    size = round(abs(prior) / step)
    return sign(prior) * max(FAINTEST_PRIOR, min(size, SURE))


def sign(h: float) -> int:
    """-1, 0 or 1.

    >>> sign(-5), sign(0), sign(5)
    (-1, 0, 1)
    """
    return (h > 0) - (h < 0)


def rounded_messages(heard: list[int], J: float, tables: Tables) -> list[int]:
    """`check_messages` in integers, from each spin's h - u. The others' costs give a size, and J
    and the others' signs give a sign.

    >>> rounded_messages([100, -16, 0], 1, tables_for(0.5))
    [0, 0, -7]
    """
    costs = [tables.cost[min(abs(x), SURE)] for x in heard]
    total = sum(costs)
    negatives = sum(x < 0 for x in [J, *heard])
    messages = []
    for x, own in zip(heard, costs, strict=True):
        size = tables.message[min(total - own, UNKNOWN)]
        other_negatives = negatives - (x < 0)
        messages.append(-size if other_negatives % 2 else size)
    return messages


def held(h: int) -> int:
    """A field that leaves its range is put back by 32, the most that a check can move it.

    >>> held(4047), held(4048), held(-4049)
    (4047, 4016, -4017)
    """
    if h >= FIELD_LIMIT:
        return h - 2 * LOUDEST
    if h < -FIELD_LIMIT:
        return h + 2 * LOUDEST
    return h


def speak(check: list[int], J: float, u: list[int], fields: list[int], tables: Tables) -> None:
    """One check's turn, which changes its messages u and its spins' fields in place.

    >>> u, fields = [0, 0], [100, 0]
    >>> speak([0, 1], -1, u, fields, tables_for(0.5))
    >>> u, fields
    ([0, -16], [100, -16])
    """
    heard = [fields[i] - u_i for i, u_i in zip(check, u, strict=True)]
    u[:] = rounded_messages(heard, J, tables)
    for i, x, u_i in zip(check, heard, u, strict=True):
        fields[i] = held(x + u_i)


def rounded_confidence(fields: list[int], tables: Tables) -> float:
    """q = the mean of tanh(h)^2, from its table.

    >>> rounded_confidence([0, -100], tables_for(0.5))
    0.5
    """
    squares = [tables.square[min(abs(h), SURE)] for h in fields]
    return sum(squares) / (FULL * len(fields))


def unsettled(before: list[int], after: list[int]) -> bool:
    """Has a field changed its sign, while some field is still in doubt?

    >>> unsettled([5, 5], [5, -300]), unsettled([5, 5], [9, 300]), unsettled([5, 5], [300, -300])
    (True, False, False)
    """
    changed = any(sign(old) != sign(new) for old, new in zip(before, after, strict=True))
    return changed and any(-NO_DOUBT <= h < NO_DOUBT for h in after)


def why_stop(
    history: list[float], sweeps: int, moving: bool, next_k: int | None, max_sweeps: int
) -> str:
    """Why a stage ends after so many sweeps, or "" if it goes on.

    `history` is the confidence at the very start and after every sweep since. `moving` says whether
    the last one left the fields `unsettled`. Rounded messages may jitter for ever, so patience has
    a limit. Once it has run out, each later stage gets one sweep in which to set a new record.

    >>> why_stop([0.1, 0.6], 1, True, 9, 200), why_stop([0.1, 0.6], 1, True, 27, 200)
    ('confident', '')
    >>> why_stop([0.1, 0.6] + [0.5] * PATIENCE, 1, True, 27, 200)
    'stalled'
    """
    since_record = len(history) - 1 - history.index(max(history))
    if audible(history[-1], next_k):
        return "confident"
    if not moving:
        return "settled"
    if sweeps > 0 and since_record >= PATIENCE:
        return "stalled"
    if sweeps >= max_sweeps:
        return "max_sweeps"
    return ""


def fixed_point_cascade(
    checks: Checks,
    couplings: Couplings,
    beta: float,
    priors: Fields,
    stages: Sequence[int] | None = None,
    *,
    max_sweeps: int = MAX_ITERATIONS,
) -> Beliefs:
    """`layered_cascade` for couplings of +1 and -1. The fields come back as whole steps.

    >>> result = fixed_point_cascade([[0], [0, 1], [0, 1, 2]], [1, -1, 1], 1, [0, 0, 0])
    >>> result["spins"], result["fields"]
    ([1, -1, -1], [16, -11, -6])
    """
    checks, couplings, tables, fields = as_integers(checks, couplings, beta, priors)
    max_sweeps = as_count("max_sweeps", max_sweeps, 1)
    stages = stages_for(checks, stages)
    order = smallest_first(checks)
    messages = [[0] * len(check) for check in checks]
    history = [rounded_confidence(fields, tables)]
    ends: list[Stage] = []
    for k, next_k in zip_longest(stages, stages[1:]):
        sweeps = 0
        moving = True
        while not (stopped := why_stop(history, sweeps, moving, next_k, max_sweeps)):
            before = list(fields)
            for a in order:
                if len(checks[a]) <= k:
                    speak(checks[a], couplings[a], messages[a], fields, tables)
            moving = unsettled(before, fields)
            history.append(rounded_confidence(fields, tables))
            sweeps += 1
        spins = [1 if h > 0 else -1 for h in fields]
        ends.append(Stage(k=k, sweeps=sweeps, stopped=stopped, spins=spins))
    return {**outcome(checks, ends), "fields": list(fields)}


def as_integers(
    checks: Checks, couplings: Couplings, beta: float, priors: Fields
) -> tuple[Checks, Couplings, Tables, list[int]]:
    """The door: checked input, the tables for this beta, and the priors in its steps.

    >>> as_integers([[0]], [0.5], 1, [0])
    Traceback (most recent call last):
    ValueError: fixed point is for the binary channel: couplings must be +1 or -1, not 0.5
    """
    tables = tables_for(as_beta(beta))
    fields = [in_steps(prior, tables.step) for prior in as_numbers("priors", priors)]
    checks, couplings = as_model(checks, couplings, len(fields))
    for J in set(couplings):
        cause = "fixed point is for the binary channel"
        require(abs(J) == 1, f"{cause}: couplings must be +1 or -1, not {J!r}")
    return checks, couplings, tables, fields
