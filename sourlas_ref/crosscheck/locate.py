"""Where a wrong answer first went wrong. With no trace, we ask for one step at a time."""

from collections import Counter
from collections.abc import Iterator
from contextlib import closing

from ..cascade import switched_on
from ..fields import local_fields
from ..records import Spins
from .compare import differ
from .criteria import fault_in, is_declined
from .ops import Answer, Case
from .precision import tolerance_for
from .protocol import solved
from .runner import Ask

HALTING = (
    "a stage halts after its first sweep that meets no h S < 0, even if ties flipped, "
    "or at max_sweeps"
)
EACH_IS_RIGHT = (
    "each sweep is right by itself, so look at halting, and at what carries over between sweeps"
)

Step = tuple[str, Case]  # a name for one sweep, and a case that does only that


def locate(case: Case, got: Answer, ask: Ask) -> str:
    """One line: the stage, sweep and spin if the op has them, or else the first wrong entry."""
    plain = fault_in(case, got) or ""
    if "error" in got or case["op"] not in STEPS_OF:
        return plain
    steps = list(STEPS_OF[case["op"]](case))
    if case["op"] == "cascade" and isinstance(got.get("trace"), list):
        return in_trace(case, steps, got["trace"]) or plain
    with closing(ask([step for _, step in steps])) as replies:
        for (name, step), reply in zip(steps, replies, strict=True):
            if reply.trouble or is_declined(step, reply.answer):
                return plain
            if found := fault_in(step, reply.answer):
                return f"{name}, {wrong_spin(step, reply.answer.get('spins')) or found}"
    return f"{plain}; {EACH_IS_RIGHT}"


def in_trace(case: Case, steps: list[Step], trace: list[object]) -> str | None:
    expected = solved(case)["expected"]["trace"]
    for t, (name, step) in enumerate(steps):
        if t == len(trace):
            return f"{name}: expected this sweep, but the trace has ended; {HALTING}"
        got = trace[t]
        if not isinstance(got, dict):
            return None
        if differ("", expected[t]["stage"], got.get("stage")):
            rule = HALTING if t else "stages count from 0"
            return f"{name}: got stage {got.get('stage')!r} here; {rule}"
        if found := wrong_spin(step, got.get("spins")):
            return f"{name}, {found}"
        if found := differ("", expected[t], got, tolerance_for(case)):
            return f"{name}, {found}"
    if len(trace) > len(steps):
        last, _ = steps[-1]
        return f"{last}: expected the trace to end here; {HALTING}"
    return None


def cascade_steps(case: Case) -> Iterator[Step]:
    before = case["spins"]
    drawn = 0
    sweeps: Counter[int] = Counter()
    for sweep in solved(case)["expected"]["trace"]:
        stage = sweep["stage"]
        k = case["stages"][stage]
        step = case | {"spins": before, "stages": [k], "max_sweeps": 1}
        if case["ties"] == "random":
            step["uniforms"] = case.get("uniforms", [])[drawn:]
            drawn += sum(field_met(step, sweep["spins"], i) == 0 for i in range(case["n"]))
        sweeps[stage] += 1
        yield f"stage {stage} (K <= {k}), sweep {sweeps[stage]}", solved(step)
        before = sweep["spins"]


def thermal_steps(case: Case) -> Iterator[Step]:
    before, n = case["spins"], case["n"]
    for t in range(case["sweeps"]):
        uniforms = case["uniforms"][t * n : (t + 1) * n]
        step = solved(case | {"spins": before, "sweeps": 1, "uniforms": uniforms})
        yield f"sweep {t + 1}", step
        before = step["expected"]["spins"]


def belief_steps(case: Case) -> Iterator[Step]:
    for t in range(case["iterations"] + 1):
        yield f"iteration {t}", solved(case | {"iterations": t})


STEPS_OF = {"cascade": cascade_steps, "thermal": thermal_steps, "belief": belief_steps}


def field_met(step: Case, after: Spins, i: int) -> float:
    """The field on spin i when its turn came, in a case of one sweep."""
    before = step["spins"]
    [k] = step.get("stages", [step["n"]])
    seen = before if step.get("order") == "parallel" else after[:i] + before[i:]
    checks, couplings = switched_on(step["checks"], step["couplings"], k)
    return local_fields(checks, couplings, seen)[i]


def wrong_spin(step: Case, got: object) -> str | None:
    if not isinstance(got, list):
        return None
    after = step["expected"].get("spins", [])
    for i, (S, other) in enumerate(zip(after, got, strict=False)):
        if differ("", S, other):
            h = field_met(step, after, i)
            met = f"it was {step['spins'][i]} in field {h}"
            if h == 0:
                met += " (a tie)"
            if step["op"] == "thermal":
                met += f" and uniform {step['uniforms'][i]}"
            return f"spin {i}: {met}; expected {S}, got {other!r}"
    return None
