"""The report that `sourlas check` gives on a user's program, as data and as text."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import itemgetter
from typing import TypedDict

from .compare import unsupported_keys
from .judging import CaseResult
from .ops import Case
from .protocol import to_line
from .waterfall import Loss

MAX_LISTED = 8  # failures
MAX_SHOWN = 2000  # characters of a minimal case


class Failure(TypedDict):
    id: object  # the id of the case
    verdict: str  # "wrong", "crash", "hang" or "unreadable"
    detail: str
    why: str  # the mistakes that the case is designed to catch; it may also fail for other reasons


class Report(TypedDict):
    ok: bool  # some case passed, and none failed
    counts: dict[str, int]  # the number of cases with each verdict
    failures: list[Failure]
    slips: list[str]  # the likely causes: known mistakes that predict the backend's answers
    first_wrong: str | None  # where the smallest failing case first goes wrong
    onset: str | None  # the size at which a large case starts to fail
    minimal: Case | None  # the failing test case, made as small as possible while it still fails
    minimal_wrong: str | None  # where the minimal case first goes wrong
    false_alarm_rate: float | None  # None if no statistical test was made
    loss_db: Loss | None  # None unless the waterfall suite was run
    not_examined: list[str]  # what a pass says nothing about
    notes: list[str]


def omitted_keys(one: CaseResult) -> set[str]:
    """Return the names of the expected results that the tested program listed as unsupported."""
    return set(unsupported_keys(one.reply.answer)) & set(one.case["expected"])


def not_examined(results: Sequence[CaseResult]) -> list[str]:
    """List what the tests did not examine, such as operations that the program does not support."""
    answered = {one.case["op"] for one in results if one.verdict != "unsupported"}
    skipped = [one for one in results if one.verdict == "unsupported" or omitted_keys(one)]
    ops = dict.fromkeys(one.case["op"] for one in skipped)
    gaps = [f"part of {op}" if op in answered else op for op in ops]
    if "decode" in answered and "decode_llr" not in answered:
        gaps.append("the decoder's error rate on hard words (see --suite waterfall)")
    return gaps


def notes_on(results: Sequence[CaseResult]) -> Iterator[str]:
    """Yield explanatory notes for the report on a tested program.

    There is one for each operation in which the program left out some results as unsupported. If
    its marginals are wrong, another says how to test an approximate decoder instead.
    """
    incomplete = {one.case["op"]: omitted_keys(one) for one in results if omitted_keys(one)}
    for op, omitted in incomplete.items():
        yield f"not checked in {op}, as the backend left them out: {', '.join(sorted(omitted))}"
    if any(one.case["op"] == "marginals" and one.kind == "wrong" for one in results):
        yield (
            "marginals must be exact, so even a good min-sum or quantised decoder fails them; "
            "measure such a decoder with --suite waterfall"
        )


def describe(report: Report) -> Iterator[str]:
    """Yield the lines of the report as text, beginning with what leads most directly to the bug.

    Consecutive identical failures share one line.
    """
    if report["minimal"]:
        yield f"minimal case: {describe_case(report['minimal'])}"
        yield f"    {report['minimal_wrong']}"
    if report["onset"]:
        yield report["onset"]
    for cause in report["slips"]:
        yield f"likely cause in {cause}"
    if report["first_wrong"]:
        yield f"first wrong in {report['first_wrong']}"
        yield ""
    same_failure = itemgetter("verdict", "detail", "why")
    groups = [list(group) for _, group in groupby(report["failures"], same_failure)]
    for first, *others in groups[:MAX_LISTED]:
        more = f" and {len(others)} more" if others else ""
        yield f"{first['verdict']}: {first['id']}{more}: {first['detail']}"
        if first["why"] and first["verdict"] == "wrong":
            yield f"    this case is designed to catch: {first['why']}"
    if unlisted := sum(map(len, groups[MAX_LISTED:])):
        yield f"and {unlisted} more"
    if groups:
        yield ""
    yield from report["notes"]
    if rate := report["false_alarm_rate"]:
        yield f"false-alarm rate: a correct backend fails at most {rate:g} of such runs"
    yield last_line(report)


def describe_case(case: Case) -> str:
    """Return a test case as JSON, or only its numbers of spins and checks if it is too long."""
    text = to_line(case)
    if len(text) <= MAX_SHOWN:
        return text
    checks = case["checks"]
    sizes = f"n = {case['n']:,}, and {len(checks):,} checks with K up to {max(map(len, checks))}"
    return f"too long to show: op {case['op']}, {sizes}"


def last_line(report: Report) -> str:
    """Return the overall verdict, the count of each verdict, and what was not examined."""
    counts = report["counts"]
    tally = ", ".join(
        f"{count} {name.replace('_', ' ')}" for name, count in counts.items() if count
    )
    if not report["ok"] and not report["failures"]:
        return f"FAILED, as nothing was checked: {tally or 'no cases'}"
    if report["not_examined"]:
        tally += f"; not examined: {', '.join(report['not_examined'])}"
    if report["failures"]:
        return f"FAILED: {tally}"
    return f"OK in part: {tally}" if counts["unsupported"] else f"OK: {tally}"
