"""What a run found, as data and in words."""

import json
from collections.abc import Iterator
from typing import TypedDict

from .ops import Case
from .protocol import bare

MOST_LISTED = 8
LONGEST_SHOWN = 2000  # characters of a minimal case


class Failure(TypedDict):
    id: object  # whatever the case has
    verdict: str
    detail: str
    why: str  # the mistake that the case is there to expose


class Report(TypedDict):
    ok: bool
    counts: dict[str, int]
    failures: list[Failure]
    slips: list[str]  # the likely causes
    first_wrong: str | None  # in the smallest failing case
    onset: str | None  # the size at which a large case starts to fail
    minimal: Case | None
    minimal_wrong: str | None
    false_alarm_rate: float | None  # None if no sampler was judged
    notes: list[str]


def describe(report: Report) -> Iterator[str]:
    failures = report["failures"]
    for failure in failures[:MOST_LISTED]:
        yield f"{failure['verdict']}: {failure['id']}: {failure['detail']}"
        if failure["why"] and failure["verdict"] == "wrong":
            yield f"    this case exposes: {failure['why']}"
    if len(failures) > MOST_LISTED:
        yield f"and {len(failures) - MOST_LISTED} more"
    if failures:
        yield ""
    if report["first_wrong"]:
        yield f"first wrong in {report['first_wrong']}"
    if report["onset"]:
        yield report["onset"]
    if report["minimal"]:
        yield f"minimal case: {shown(report['minimal'])}"
        yield f"    {report['minimal_wrong']}"
    for slip in report["slips"]:
        yield f"likely cause in {slip}"
    yield from report["notes"]
    if rate := report["false_alarm_rate"]:
        yield f"false-alarm rate: a right sampler fails at most {rate:g} of such runs"
    yield last_line(report)


def shown(case: Case) -> str:
    text = json.dumps(bare(case))
    if len(text) <= LONGEST_SHOWN:
        return text
    checks = case["checks"]
    sizes = f"n = {case['n']:,}, and {len(checks):,} checks with K up to {max(map(len, checks))}"
    return f"too long to show: op {case['op']}, {sizes}"


def last_line(report: Report) -> str:
    counts = report["counts"].items()
    tally = ", ".join(f"{count} {name.replace('_', ' ')}" for name, count in counts if count)
    if report["ok"]:
        return f"OK: {tally}"
    if report["failures"]:
        return f"FAILED: {tally}"
    return f"FAILED, as nothing was checked: {tally or 'no cases'}"
