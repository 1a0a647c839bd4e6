"""The messages and fields of the fixed-point decoder after each sweep, for use as test vectors."""

from copy import deepcopy

from ..fixed_point import in_steps, tables_for, update_check
from ..layered import smallest_first
from ..records import Checks, Couplings, Fields, Stage


def trace_of(
    stages: list[Stage], checks: Checks, couplings: Couplings, beta: float, priors: Fields
) -> list[dict[str, object]]:
    """Repeat a finished run of `fixed_point_cascade`, and record its state after each sweep.

    `stages` is taken from the result of that run, and says how many sweeps each stage had.

    >>> trace_of([{"k": 2, "sweeps": 1}], [[0], [0, 1]], [1, -1], 1, [0, 0])
    [{'stage': 0, 'messages': [[16], [0, -11]], 'fields': [16, -11]}]
    """
    tables = tables_for(beta)
    fields = [in_steps(prior, tables.step) for prior in priors]
    order = smallest_first(checks)
    messages = [[0] * len(check) for check in checks]
    trace = []
    for number, stage in enumerate(stages):
        for _ in range(stage["sweeps"]):
            for a in order:
                if len(checks[a]) <= stage["k"]:
                    update_check(checks[a], couplings[a], messages[a], fields, tables)
            trace.append(deepcopy({"stage": number, "messages": messages, "fields": fields}))
    return trace
