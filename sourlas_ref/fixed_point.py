"""Appendix B. Layered belief propagation in fixed-point arithmetic, as hardware would do it.

This is `layered` with small integers in place of floats. On the binary channel no check-to-spin
message u is larger than the inverse temperature beta, so the quantisation step is beta / 16. A
check needs a product of tanh(h - u) over its spins. Taking logarithms turns that into a sum of
"costs", -ln tanh|h - u|, and a parity of signs. One table gives the cost of a field, and another
gives the message for a total cost. So a sweep only adds, compares and looks up.

    number      range            bits
    message u   -16 to 16        6
    field h     -4048 to 4047    13
    size of h   0 to 64          7      64 or more counts as certain, and has cost 0
    cost        0 to 63          6      a total of 63 or more gives a message of 0
    square      0 to 255         8      tanh(h)^2, which the stopping rule uses
"""

from collections.abc import Callable, Sequence
from itertools import zip_longest
from math import atanh, exp, log, tanh
from typing import NamedTuple

from ._inputs import as_beta, as_count, as_model, as_numbers, require
from .belief import MAX_ITERATIONS
from .cascade import outcome, stages_for
from .layered import smallest_first, stage_ready
from .records import Beliefs, Checks, Couplings, Fields, Stage

__all__ = ["Tables", "fixed_point_cascade", "tables_for", "update_check"]

MAX_MESSAGE = 16  # the largest size of a check-to-spin message, in quantisation steps
SATURATED = 64  # the tables treat a field of this size or more as certain
MAX_COST = 63  # the cost, -ln tanh|h| in integer units, of a spin whose field h is 0
DECIDED_FIELD = 208  # a real field of 6.5 or more; its sign is wrong under once in 400,000 times
MAX_SQUARE = 255  # stands for tanh(h)^2 = 1
FIELD_LIMIT = 4048  # on the size of a field; only a spin with 249 checks or more can reach it
COST_STEP = 0.05  # chosen so that a message has nearly rounded to 0 when its cost is MAX_COST
MIN_BETA = 0.5  # with the smaller step of a smaller beta, a field below 2 would count as certain
MAX_BETA = 2.0  # a flip rate of 0.018; the costs are too coarse for a larger beta
MIN_PRIOR = 3  # in quantisation steps; a K = 2 check would pass on a smaller prior as 0
PATIENCE = 30  # chosen by trial: give up after this many sweeps with no new highest confidence


class Tables(NamedTuple):
    """The look-up tables of the fixed-point decoder, as `tables_for` makes them.

    Args:
        step: The field that the integer 1 stands for.
        cost: -ln tanh|h| in units of 0.05, for each size of a field from 0 to 64.
        message: The size of a check-to-spin message, for each total cost from 0 to 63.
        square: 255 tanh(h)^2, for each size of a field from 0 to 64.
    """

    step: float
    cost: list[int]
    message: list[int]
    square: list[int]


def tables_for(beta: float) -> Tables:
    """Return the decoder's look-up tables for a noise level.

    The tables hold -ln tanh(h), atanh(tanh(beta) exp(-cost)) and tanh(h)^2, rounded to integers.

    Args:
        beta: The inverse temperature, usually `nishimori_beta(flip)`. Above 2 it is taken as 2.

    Returns:
        The quantisation step, and the three tables.

    >>> tables = tables_for(0.5)
    >>> tables.step, tables.cost[::8]
    (0.03125, [63, 28, 15, 9, 5, 3, 2, 1, 0])
    >>> tables.message[::9]
    [16, 10, 6, 4, 2, 2, 1, 0]
    >>> tables.square[::8]
    [0, 15, 54, 103, 148, 183, 209, 226, 255]
    """
    beta = min(beta, MAX_BETA)
    step = max(beta, MIN_BETA) / MAX_MESSAGE
    products = [tanh(beta) * exp(-cost * COST_STEP) for cost in range(MAX_COST)]
    messages = [round(atanh(product) / step) for product in products]
    return spin_tables(step, [*messages, 0])


def spin_tables(step: float, messages: list[int]) -> Tables:
    """Return the fixed-point decoder's three look-up tables, given one of them.

    `messages` is the table of the sizes of check-to-spin messages. The tables of -ln tanh(h) and of
    tanh(h)^2, for a field h, are computed here from the quantisation step `step`.

    >>> spin_tables(1 / 8, []).cost[:6]
    [63, 42, 28, 21, 15, 12]
    """
    means = [tanh(size * step) for size in range(1, SATURATED)]
    costs = [min(MAX_COST, round(-log(m) / COST_STEP)) for m in means]
    squares = [round(MAX_SQUARE * m * m) for m in means]
    return Tables(step, [MAX_COST, *costs, 0], messages, [0, *squares, MAX_SQUARE])


def in_steps(prior: float, step: float) -> int:
    """Round a spin's prior field to a whole number of quantisation steps of size `step`.

    Unless the prior is 0, its size is then clipped to the range from MIN_PRIOR to SATURATED.

    >>> [in_steps(prior, 1 / 32) for prior in (0, 0.01, -0.5, 100)]
    [0, 3, -16, 64]
    """
    size = round(abs(prior) / step)
    return sign(prior) * max(MIN_PRIOR, min(size, SATURATED))


def sign(h: float) -> int:
    """Return the sign of h: -1, 0 or 1.

    >>> sign(-5), sign(0), sign(5)
    (-1, 0, 1)
    """
    return (h > 0) - (h < 0)


def rounded_messages(extrinsic: list[int], J: float, tables: Tables) -> list[int]:
    """Return one check's messages to its spins: `check_messages` in integers.

    `extrinsic` holds h - u for each spin, which is its field without this check's last message.
    The size of a spin's message comes from the other spins' total cost, which is the sum of their
    -ln tanh|h - u|. The message's sign is the product of their signs and the sign of the coupling
    J.

    >>> rounded_messages([100, -16, 0], 1, tables_for(0.5))
    [0, 0, -7]
    """
    costs = [tables.cost[min(abs(x), SATURATED)] for x in extrinsic]
    total = sum(costs)
    negatives = sum(x < 0 for x in [J, *extrinsic])
    messages = []
    for x, own in zip(extrinsic, costs, strict=True):
        size = tables.message[min(total - own, MAX_COST)]
        other_negatives = negatives - (x < 0)
        messages.append(-size if other_negatives % 2 else size)
    return messages


def keep_in_range(h: int) -> int:
    """Return the integer field h, moved 32 towards zero if it is outside -4048 to 4047.

    One check changes a field by at most 32, so that always brings it back into range.

    >>> keep_in_range(4047), keep_in_range(4048), keep_in_range(-4049)
    (4047, 4016, -4017)
    """
    if h >= FIELD_LIMIT:
        return h - 2 * MAX_MESSAGE
    if h < -FIELD_LIMIT:
        return h + 2 * MAX_MESSAGE
    return h


def update_check(
    check: list[int], J: float, u: list[int], fields: list[int], tables: Tables
) -> None:
    """Compute one check's new messages, and update the fields of its spins.

    Args:
        check: The indices of the check's spins.
        J: The check's coupling, +1 or -1.
        u: The check's last message to each of its spins, in quantisation steps. Changed in place.
        fields: The field of every spin of the code, in quantisation steps. Changed in place.
        tables: The result of `tables_for`.

    Returns:
        None. The results are in `u` and `fields`.

    >>> u, fields = [0, 0], [100, 0]
    >>> update_check([0, 1], -1, u, fields, tables_for(0.5))
    >>> u, fields
    ([0, -16], [100, -16])
    """
    extrinsic = [fields[i] - u_i for i, u_i in zip(check, u, strict=True)]
    u[:] = rounded_messages(extrinsic, J, tables)
    for i, x, u_i in zip(check, extrinsic, u, strict=True):
        fields[i] = keep_in_range(x + u_i)


speak = update_check  # its name in release 1.1, which still works


def rounded_confidence(fields: list[int], tables: Tables) -> float:
    """Return the confidence q, the mean of tanh(h)^2 over the spins, using the table of squares.

    >>> rounded_confidence([0, -100], tables_for(0.5))
    0.5
    """
    squares = [tables.square[min(abs(h), SATURATED)] for h in fields]
    return sum(squares) / (MAX_SQUARE * len(fields))


def unsettled(before: list[int], after: list[int]) -> bool:
    """Return whether another sweep is needed, given the fields before and after the last one.

    It is needed if some field changed its sign, and some field is still small enough (below
    DECIDED_FIELD) for its sign to be in doubt.

    >>> unsettled([5, 5], [5, -300]), unsettled([5, 5], [9, 300]), unsettled([5, 5], [300, -300])
    (True, False, False)
    """
    changed = any(sign(old) != sign(new) for old, new in zip(before, after, strict=True))
    return changed and any(-DECIDED_FIELD <= h < DECIDED_FIELD for h in after)


def why_stop(
    history: list[float], sweeps: int, moving: bool, next_k: int | None, max_sweeps: int
) -> str:
    """Return the reason to end the current stage, or "" if it should continue.

    `history` is the confidence (the mean of tanh(h)^2) before the first stage and after every sweep
    since. `sweeps` counts the sweeps of this stage, and `moving` is the result of `unsettled` for
    the last one. `next_k` is the K of the next stage, or None in the last stage.

    Rounded messages may oscillate for ever, so a stage also ends when the confidence has not
    reached a new maximum for PATIENCE sweeps. Each later stage then still gets one sweep.

    >>> why_stop([0.1, 0.6], 1, True, 9, 200), why_stop([0.1, 0.6], 1, True, 27, 200)
    ('confident', '')
    >>> why_stop([0.1, 0.6] + [0.5] * PATIENCE, 1, True, 27, 200)
    'stalled'
    """
    since_record = len(history) - 1 - history.index(max(history))
    if stage_ready(history[-1], next_k):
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
    """Decode by layered belief propagation in integers: `layered_cascade` for the binary channel.

    Args:
        checks: The indices of the spins in each check.
        couplings: The received coupling of each check, +1 or -1.
        beta: The inverse temperature, usually `nishimori_beta(flip)`.
        priors: The field on each spin before decoding, as a real number.
        stages: The largest K switched on in each stage. By default each K has a stage.
        max_sweeps: The most sweeps that one stage may take.

    Returns:
        A dict with `spins`, `stages`, `converged` and `sign_known` (whether the message can be told
        from its negative), as from `layered_cascade`, and the final `fields` as integers. Multiply
        those by `tables_for(beta).step` for real fields.

    >>> result = fixed_point_cascade([[0], [0, 1], [0, 1, 2]], [1, -1, 1], 1, [0, 0, 0])
    >>> result["spins"], result["fields"]
    ([1, -1, -1], [16, -11, -6])
    """
    checks, couplings, tables, fields = as_integers(checks, couplings, beta, priors)
    max_sweeps = as_count("max_sweeps", max_sweeps, 1)
    stages = stages_for(checks, stages)
    return integer_cascade(checks, couplings, fields, tables, stages, max_sweeps)


def integer_cascade(
    checks: Checks,
    couplings: Couplings,
    fields: list[int],
    tables: Tables,
    stages: list[int],
    max_sweeps: int,
    update: Callable[..., None] = update_check,
) -> Beliefs:
    """Run the stages of fixed-point belief propagation, and return a `Beliefs` dict.

    `fields` starts as each spin's prior field, in quantisation steps, and is changed in place. A
    sweep calls `update` on each check of the stage, to renew its messages and its spins' fields.

    >>> integer_cascade([[0], [0, 1]], [1, -1], [0, 0], tables_for(0.5), [2], 10)["fields"]
    [16, -7]
    """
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
                    update(checks[a], couplings[a], messages[a], fields, tables)
            moving = unsettled(before, fields)
            history.append(rounded_confidence(fields, tables))
            sweeps += 1
        spins = [1 if h > 0 else -1 for h in fields]
        ends.append(Stage(k=k, sweeps=sweeps, stopped=stopped, spins=spins))
    return {**outcome(checks, ends), "fields": list(fields)}


def as_integers(
    checks: Checks, couplings: Couplings, beta: float, priors: Fields
) -> tuple[Checks, Couplings, Tables, list[int]]:
    """Validate the arguments, and return the checks, couplings, look-up tables and rounded priors.

    >>> as_integers([[0]], [0.5], 1, [0])
    Traceback (most recent call last):
    ValueError: fixed_point_cascade is for the binary channel: couplings must be +1 or -1, not 0.5
    """
    tables = tables_for(as_beta(beta))
    fields = [in_steps(prior, tables.step) for prior in as_numbers("priors", priors)]
    checks, couplings = as_model(checks, couplings, len(fields))
    for J in set(couplings):
        cause = "fixed_point_cascade is for the binary channel"
        require(abs(J) == 1, f"{cause}: couplings must be +1 or -1, not {J!r}")
    return checks, couplings, tables, fields
