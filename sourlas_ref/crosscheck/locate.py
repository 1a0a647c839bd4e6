"""Where a wrong answer first went wrong.

If it has no trace, the backend is asked for one step at a time.
"""

from collections.abc import Iterator
from contextlib import closing
from typing import Any

from ..cascade import switched_on
from ..fields import local_fields
from ..records import Spins
from .cases import solved
from .compare import differ, difference
from .protocol import Answer, Case
from .runner import Ask

HALTING = "a stage halts after its first sweep that meets no h S < 0, even if ties flipped, or at max_sweeps"

Step = tuple[str, Case]  # a name for one sweep, and a case that does only that


def locate(case: Case, got: Answer, ask: Ask) -> str:
    """One line: the stage, sweep and spin if the op has them, and otherwise the first entry that
    differs.
    """
    plain = difference(case["expected"], got) or ""
    if "error" in got or case["op"] not in ("cascade", "thermal", "belief"):
        return plain
    steps = list(
        {"cascade": cascade_steps, "thermal": thermal_steps, "belief": belief_steps}[case["op"]](
            case
        )
    )
    if case["op"] == "cascade" and isinstance(got.get("trace"), list):
        return in_trace(steps, solved(case)["expected"]["trace"], got["trace"]) or plain
    with closing(ask([step for _, step in steps])) as replies:
        for (name, step), reply in zip(steps, replies, strict=True):
            if reply.trouble or reply.answer.get("unsupported"):
                return plain
            if found := difference(step["expected"], reply.answer):
                return f"{name}, {wrong_spin(step, reply.answer.get('spins')) or found}"
    return f"{plain}; each sweep is right by itself, so look at halting, and at what carries over between sweeps"


def in_trace(steps: list[Step], expected: list[Answer], got: list[Any]) -> str | None:
    for t, ((name, step), wanted) in enumerate(zip(steps, expected, strict=True)):
        if t == len(got):
            return f"{name}: expected this sweep, but the trace has ended; {HALTING}"
        if not isinstance(got[t], dict):
            return None
        if differ("", wanted["stage"], got[t].get("stage")):
            return f"{name}: got stage {got[t].get('stage')!r} here; {HALTING if t else 'stages count from 0'}"
        if found := wrong_spin(step, got[t].get("spins")) or differ("", wanted, got[t]):
            return f"{name}, {found}"
    return (
        f"{steps[-1][0]}: expected the trace to end here; {HALTING}" if got[len(steps) :] else None
    )


def cascade_steps(case: Case) -> Iterator[Step]:
    before, trace, drawn = case["spins"], solved(case)["expected"]["trace"], 0
    for t, sweep in enumerate(trace):
        stage, k = sweep["stage"], case["stages"][sweep["stage"]]
        step = case | {"spins": before, "stages": [k], "max_sweeps": 1}
        if case["ties"] == "random":
            step["uniforms"] = case.get("uniforms", [])[drawn:]
            drawn += sum(field_met(step, sweep["spins"], i) == 0 for i in range(case["n"]))
        count = sum(earlier["stage"] == stage for earlier in trace[: t + 1])
        yield f"stage {stage} (K <= {k}), sweep {count}", solved(step)
        before = sweep["spins"]


def thermal_steps(case: Case) -> Iterator[Step]:
    before, n = case["spins"], case["n"]
    for t in range(case["sweeps"]):
        step = solved(
            case | {"spins": before, "sweeps": 1, "uniforms": case["uniforms"][t * n : t * n + n]}
        )
        yield f"sweep {t + 1}", step
        before = step["expected"]["spins"]


def belief_steps(case: Case) -> Iterator[Step]:
    return (
        (f"iteration {t}", solved(case | {"iterations": t})) for t in range(case["iterations"] + 1)
    )


def field_met(step: Case, after: Spins, i: int) -> float:
    """The field on spin i when its turn came, in a case of one sweep."""
    before, k = step["spins"], step.get("stages", [step["n"]])[0]
    seen = before if step.get("order") == "parallel" else after[:i] + before[i:]
    return local_fields(*switched_on(step["checks"], step["couplings"], k), seen)[i]


def wrong_spin(step: Case, got: Any) -> str | None:
    after = step["expected"].get("spins", [])
    for i, (S, other) in enumerate(zip(after, got if isinstance(got, list) else [], strict=False)):
        if differ("", S, other):
            h = field_met(step, after, i)
            uniform = f" and uniform {step['uniforms'][i]}" if step["op"] == "thermal" else ""
            met = f"it was {step['spins'][i]} in field {h}{' (a tie)' * (h == 0)}{uniform}"
            return f"spin {i}: {met}; expected {S}, got {other!r}"
    return None
