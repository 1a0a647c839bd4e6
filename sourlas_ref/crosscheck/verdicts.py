"""A verdict on each case, and a report that explains the failures."""

import json
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import Any, TypedDict

from .cases import FORMAT, gather_cases
from .compare import difference
from .locate import locate
from .protocol import Case, bare
from .runner import Ask, Reply, ask_function
from .shrink import shrink, size
from .slips import recognise

FAILURES = ("wrong", "crash", "hang", "unreadable")
MOST_HANGS = 2  # each costs the time limit, so after these the rest are not run
MOST_LISTED = 8


class Failure(TypedDict):
    id: Any
    verdict: str
    detail: str
    why: str  # the mistake that the case is there to expose


class Report(TypedDict):
    ok: bool
    counts: dict[str, int]
    failures: list[Failure]
    slips: list[str]
    first_wrong: str | None  # in the smallest failing case
    minimal: Case | None
    minimal_wrong: str | None


def judge(case: Case, reply: Reply) -> tuple[str, str]:
    if reply.trouble:
        return reply.trouble, reply.detail
    if reply.answer.get("unsupported") is True:
        return "unsupported", ""
    found = difference(case["expected"], reply.answer)
    return ("wrong", found) if found else ("passed", "")


def examine(ask: Ask, cases: Sequence[Case]) -> Report:
    counts = Counter(dict.fromkeys(("passed", "unsupported", *FAILURES), 0))
    failed, answered = [], []
    with closing(ask(cases)) as replies:
        for case, reply in zip(cases, replies, strict=True):
            verdict, detail = judge(case, reply)
            counts[verdict] += 1
            if verdict in ("passed", "wrong"):
                answered.append((case, reply.answer))
            if verdict in FAILURES:
                failure = Failure(
                    id=case["id"], verdict=verdict, detail=detail, why=case.get("why", "")
                )
                failed.append((case, reply, failure))
            if counts["hang"] == MOST_HANGS:
                break
    counts["not_run"] = len(cases) - counts.total()
    report = Report(
        ok=counts["passed"] > 0 and not failed,
        counts=dict(counts),
        failures=[failure for *_, failure in failed],
        slips=recognise(answered),
        first_wrong=None,
        minimal=None,
        minimal_wrong=None,
    )
    if worth_shrinking := [
        (case, reply) for case, reply, _ in failed if reply.trouble in (None, "crash")
    ]:
        investigate(report, ask, *min(worth_shrinking, key=lambda pair: size(pair[0])))
    return report


def investigate(report: Report, ask: Ask, case: Case, reply: Reply) -> None:
    """Add to the report where this case first went wrong, and a minimal case that fails in the same
    way.
    """

    def kind(case: Case, reply: Reply) -> tuple[str, bool]:
        return judge(case, reply)[0], "error" in reply.answer

    def first_failure(cases: Sequence[Case]) -> Case | None:
        with closing(ask(cases)) as replies:
            return next(
                (
                    new
                    for new, got in zip(cases, replies, strict=True)
                    if kind(new, got) == kind(case, reply)
                ),
                None,
            )

    def where(case: Case, reply: Reply) -> str:
        return reply.detail if reply.trouble else locate(case, reply.answer, ask)

    if not first_failure([case]):
        report["first_wrong"] = (
            f"{case['id']} is right when sent alone, so something is kept from case to case"
        )
        return
    report["first_wrong"] = f"{case['id']}: {where(case, reply)}"
    small = shrink(case, first_failure)
    [again] = ask([small])
    if kind(small, again) != kind(case, reply):
        small, again = case, reply
    report["minimal"] = {
        "format": FORMAT,
        **bare(small),
        "id": f"{case['id']}-minimal",
        "expected": small["expected"],
    }
    report["minimal_wrong"] = where(small, again)


def describe(report: Report) -> Iterator[str]:
    failures = report["failures"]
    for failure in failures[:MOST_LISTED]:
        yield f"{failure['verdict']}: {failure['id']}: {failure['detail']}"
        if failure["why"] and failure["verdict"] == "wrong":
            yield f"    this case exposes: {failure['why']}"
    if failures[MOST_LISTED:]:
        yield f"and {len(failures) - MOST_LISTED} more"
    if report["first_wrong"]:
        yield f"\nfirst wrong in {report['first_wrong']}"
    if minimal := report["minimal"]:
        yield f"minimal case: {json.dumps(bare(minimal))}"
        yield f"    {report['minimal_wrong']}"
    yield from (f"likely cause in {slip}" for slip in report["slips"])
    tally = ", ".join(
        f"{count} {name.replace('_', ' ')}" for name, count in report["counts"].items() if count
    )
    headline = "OK" if report["ok"] else "FAILED" if failures else "FAILED, as nothing was checked"
    yield "\n" * bool(failures) + f"{headline}: {tally or 'no cases'}"


def check_backend(
    backend: Callable[[Case], Any], only: str | None = None, random: int = 0, seed: int = 0
) -> Report:
    """For a test suite: put the golden cases, and `random` fresh ones, to a function from a case to
    its answer.

    Raises an AssertionError that holds the report, unless some cases pass and none fails.

    >>> from sourlas_ref.crosscheck import answer
    >>> check_backend(answer, only="energy")["ok"]
    True
    """
    __tracebackhide__ = True
    report = examine(partial(ask_function, backend), gather_cases(only, random, seed))
    if not report["ok"]:
        raise AssertionError("\n".join(describe(report)))
    return report
