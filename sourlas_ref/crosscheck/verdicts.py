"""A whole run: a verdict on each case, and a report that explains the failures."""

from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial

from .explain import investigate, is_only_rounding, keys_left_out, likely_causes, plainest
from .judging import Judged, put
from .ops import Case
from .report import Failure, Report, describe
from .runner import Ask, ask_function
from .sampling import false_alarm_rate
from .suites import gather_cases

FAILURES = ("wrong", "crash", "hang", "unreadable")
MOST_HANGS = 2  # each costs the time limit
MOST_UNREADABLE = 2  # in a row; a banner would spoil every case, and each costs two starts
ONLY_ROUNDING = "only rounding is wrong: if it computes in single precision, try --precision single"


def check_backend(
    backend: Callable[[Case], object],
    only: str | None = None,
    random: int = 0,
    seed: int = 0,
    suite: str = "steps",
    precision: str = "double",
) -> Report:
    """For a test suite: put cases to a function from a case to its answer, as `check` does.

    Raises an AssertionError that holds the report, unless some cases pass and none fails.

    >>> from sourlas_ref.crosscheck import answer
    >>> check_backend(answer, only="energy")["ok"]
    True
    """
    __tracebackhide__ = True
    cases = gather_cases(only, random, seed, suite=suite, precision=precision)
    report = examine(partial(ask_function, backend), cases)
    if not report["ok"]:
        raise AssertionError("\n".join(describe(report)))
    return report


def examine(ask: Ask, cases: Sequence[Case]) -> Report:
    results = run(ask, cases)
    failed = [one for one in results if one.verdict in FAILURES]
    verdicts = [one.verdict for one in results]
    counts = {name: verdicts.count(name) for name in ("passed", "unsupported", *FAILURES)}
    counts["not_run"] = len(cases) - len(results)
    judged = [one.case for one in results if one.verdict in ("passed", "wrong")]
    report = Report(
        ok=counts["passed"] > 0 and not failed,
        counts=counts,
        failures=[failure_of(one) for one in failed],
        slips=list(likely_causes(results)),
        first_wrong=None,
        onset=None,
        minimal=None,
        minimal_wrong=None,
        false_alarm_rate=false_alarm_rate(judged),
        notes=list(keys_left_out(results)),
    )
    if failure := plainest(failed):
        investigate(report, ask, failure)
        if is_only_rounding(ask, failed):
            report["notes"].append(ONLY_ROUNDING)
    return report


def run(ask: Ask, cases: Sequence[Case]) -> list[Judged]:
    """Judge each case, but give up on a backend whose trouble would only repeat, and slowly."""
    results = []
    hangs = unreadable = 0
    with closing(put(ask, cases)) as judged:
        for one in judged:
            results.append(one)
            if one.verdict == "hang":
                hangs += 1
            unreadable = unreadable + 1 if one.verdict == "unreadable" else 0
            if hangs == MOST_HANGS or unreadable == MOST_UNREADABLE:
                break
    return results


def failure_of(one: Judged) -> Failure:
    why = one.case.get("why", "")
    return Failure(id=one.case["id"], verdict=one.verdict, detail=one.detail, why=why)
