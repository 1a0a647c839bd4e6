"""From a run's verdicts to their causes. This asks the backend further questions."""

from collections.abc import Iterator, Sequence
from contextlib import closing

from .cases import FORMAT
from .compare import left_out
from .criteria import malformed
from .judging import Judged, put
from .large import recipe_of
from .locate import locate
from .ops import STEP_OPS, Answer, Case
from .precision import in_single
from .protocol import bare, length
from .report import Report
from .runner import Ask
from .sampling import sampler_causes
from .shrink import TOO_LONG, Onset, find_onset, shrink
from .slips import recognise


def likely_causes(results: Sequence[Judged]) -> Iterator[str]:
    answers = [one for one in results if one.kind in (("passed", False), ("wrong", False))]
    failing_ops = dict.fromkeys(one.case["op"] for one in answers if one.verdict == "wrong")
    for op in failing_ops:
        of_op = [one for one in answers if one.case["op"] == op]
        causes = recognise(pairs_of(of_op)) if op in STEP_OPS else outcome_causes(op, of_op)
        yield from (f"{op}: {cause}" for cause in causes)


def pairs_of(results: Sequence[Judged]) -> list[tuple[Case, Answer]]:
    return [(one.case, one.reply.answer) for one in results]


def outcome_causes(op: str, results: Sequence[Judged]) -> list[str]:
    answered = pairs_of(results)
    if any(malformed(case, got) for case, got in answered):
        return []
    if op == "sample" and (causes := sampler_causes(answered)):
        return causes
    # A minimizer has no one right answer to make a slip in.
    if op in ("marginals", "decode") and (causes := recognise(answered)):
        return causes
    # Each case of the suite adds one thing to those before it, so the first to fail says the most.
    first = next(one.case for one in results if one.verdict == "wrong")
    if "why" not in first:
        return []
    return [f"{first['why']} (a guess, from the simplest case to fail: {first['id']})"]


def keys_left_out(results: Sequence[Judged]) -> Iterator[str]:
    keys: dict[str, set[str]] = {}
    for one in results:
        unchecked = set(left_out(one.reply.answer)) & one.case["expected"].keys()
        if unchecked and one.verdict != "unsupported":
            keys.setdefault(one.case["op"], set()).update(unchecked)
    for op, unchecked in keys.items():
        yield f"not checked in {op}, as it left them out: {', '.join(sorted(unchecked))}"


def is_only_rounding(ask: Ask, failed: Sequence[Judged]) -> bool:
    """Would every one of these failures go away in single precision?"""
    for one in failed:
        if one.kind != ("wrong", False) or one.case["op"] not in STEP_OPS:
            return False
        if one.case.get("precision") == "single":
            return False
    milder = in_single([one.case for one in failed])
    with closing(put(ask, milder)) as again:
        return bool(milder) and all(one.verdict == "passed" for one in again)


def plainest(failed: Sequence[Judged]) -> Judged | None:
    """The failure to look into: the shortest, or else the first of the large suite."""
    shrinkable = [
        one for one in failed if one.verdict in ("wrong", "crash") and one.case["op"] in STEP_OPS
    ]
    small = [one for one in shrinkable if not recipe_of(one.case)]
    if small:
        return min(small, key=lambda one: length(one.case))
    return shrinkable[0] if shrinkable else None


def investigate(report: Report, ask: Ask, failure: Judged) -> None:
    """Add where this case first went wrong, and a minimal case that fails alike."""

    def first_failure(cases: Sequence[Case]) -> Case | None:
        with closing(put(ask, cases)) as results:
            return next((one.case for one in results if one.kind == failure.kind), None)

    def where(one: Judged) -> str:
        return one.detail if one.reply.trouble else locate(one.case, one.reply.answer, ask)

    case = failure.case
    if not first_failure([case]):
        kept = "it fails only after other cases, so something is kept from case to case"
        report["first_wrong"] = f"{case['id']}: {kept}"
        return
    report["first_wrong"] = f"{case['id']}: {where(failure)}"
    if large := recipe_of(case):
        onset = find_onset(large, case, first_failure)
        report["onset"] = onset_in_words(onset, large.full.unit)
        case = onset.case
    if not large or length(case) < TOO_LONG:
        case = shrink(case, first_failure)
    [smallest] = put(ask, [case])
    if smallest.kind != failure.kind:
        smallest = failure
    report["minimal"] = for_saving(smallest.case)
    report["minimal_wrong"] = where(smallest)


def onset_in_words(onset: Onset, unit: str) -> str:
    if onset.right is None:
        return f"size is not the cause: it fails with only {onset.wrong:,} {unit}"
    return f"it is right with {onset.right:,} {unit}, and fails with {onset.wrong:,}"


def for_saving(case: Case) -> Case:
    notes: Case = {key: case[key] for key in ("precision", "expected") if key in case}
    return {"format": FORMAT, **bare(case), "id": f"{case['id']}-minimal", **notes}
