"""Run test cases on a user's implementation, and build a report that explains the failures."""

from collections.abc import Sequence
from contextlib import closing
from functools import partial
from importlib.machinery import PathFinder

from .._inputs import as_real, require
from ..backend import BACKENDS
from ..pipeline.backends import WANTED, functions_of
from .binomial import FALSE_ALARM
from .diagnosis import investigate, is_only_rounding, likely_causes, simplest_failure
from .judging import CaseResult, cases_and_answers, judge_cases
from .ops import Case
from .protocol import users_answer
from .report import Failure, Report, describe, not_examined, notes_on
from .runner import Ask, ask_function
from .sampling import false_alarm_rate
from .suites import gather_cases
from .waterfall import DEFAULT_WITHIN, Loss, bit_errors, describe_loss, estimate_loss

FAILURES = ("wrong", "crash", "hang", "unreadable")
MAX_HANGS = 2  # then the run ends, since each hang costs the whole time limit
MAX_UNREADABLE = 2  # in a row; then the run ends, since a start-up banner would spoil every case
ONLY_ROUNDING = (
    "the errors are as small as rounding errors: "
    "if the backend computes in single precision, try --precision single"
)


def check_backend(
    backend: object,
    only: str | None = None,
    random: int = 0,
    seed: int = 0,
    suite: str = "steps",
    precision: str = "double",
    within: float = DEFAULT_WITHIN,
) -> Report:
    """Test a Python module as `sourlas check` tests a program, for use in your own tests.

    Args:
        backend: A module, its name, or any object that has some of the reference's functions, such
            as `energy`. What it lacks, or only imports from this package, is not examined. Or give
            a function that takes a test case as a dict, and returns its answer as a dict.
            docs/backends.md lists the functions and the keys. There is no time limit.
        only: Run only the cases with these operations (such as "energy") or ids, separated by
            commas. In an id, * matches any text.
        random: The number of random test cases to add to the stored ones, if `suite` is "steps"
            or "all".
        seed: The seed for the random cases, and for the large, outcomes and waterfall suites.
        suite: The set of test cases. "steps" tests each step of the paper's algorithm, "large" does
            so at large sizes, and "outcomes" judges only the results of any algorithm. "all" runs
            those three. "waterfall" measures an LDPC decoder's frame error rate, and "fixed-point"
            tests the quantised decoder bit for bit.
        precision: "double", or "single" if the backend computes with 32-bit floats.
        within: For "waterfall", how many dB more Eb/N0 than sum-product the decoder may need for
            the same frame error rate, from 0 to 1.

    Returns:
        The report, as a dict with the keys that `sourlas check --json` prints.

    Raises:
        AssertionError: If a case fails, or none passes. The message is the text of the report.
        ValueError: If the module cannot be imported, or has none of the functions.

    >>> from math import prod
    >>> class Mine:
    ...     def encode_spins(checks, message):
    ...         return [prod(message[i] for i in check) for check in checks]
    >>> check_backend(Mine, only="encode,energy")["not_examined"]
    ['part of encode', 'energy']
    """
    __tracebackhide__ = True
    ask = ask_python(backend)
    cases = gather_cases(only, random, seed, suite=suite, precision=precision)
    report = examine(ask, cases, within)
    if not report["ok"]:
        raise AssertionError("\n".join(describe(report)))
    return report


def ask_python(backend: object) -> Ask:
    """Return a function that sends test cases to the `backend` of `check_backend`."""
    if callable(backend) and not isinstance(backend, type):
        return partial(ask_function, backend)
    for name in BACKENDS:
        if backend == name and PathFinder.find_spec(name, [""]):
            raise ValueError(f"{name} names our own backend, so rename yours in the current folder")
    functions = functions_of(backend)
    require(functions, f"{backend!r} only imports our functions, and has none of its own: {WANTED}")
    return partial(ask_function, partial(users_answer, functions))


def examine(ask: Ask, cases: Sequence[Case], within: float = DEFAULT_WITHIN) -> Report:
    """Run test cases on a user's implementation, look into any failures, and return the report."""
    within = as_real("the tolerated loss in dB (--within)", within)
    results = run_cases(ask, cases)
    results, loss, notes = judge_waterfall(results, within)
    failed = [one for one in results if one.verdict in FAILURES]
    verdicts = [one.verdict for one in results]
    counts = {name: verdicts.count(name) for name in ("passed", "unsupported", *FAILURES)}
    counts["not_run"] = len(cases) - len(results)
    judged = [one.case for one in results if one.verdict in ("passed", "wrong")]
    alarm_rate = false_alarm_rate(judged) + (FALSE_ALARM if loss else 0)
    report = Report(
        ok=counts["passed"] > 0 and not failed,
        counts=counts,
        failures=[failure_of(one) for one in failed],
        slips=list(likely_causes(ask, results)),
        first_wrong=None,
        onset=None,
        minimal=None,
        minimal_wrong=None,
        false_alarm_rate=alarm_rate or None,
        loss_db=loss,
        not_examined=not_examined(results),
        notes=[*notes, *notes_on(results)],
    )
    if failure := simplest_failure(failed):
        investigate(report, ask, failure)
        if is_only_rounding(ask, failed):
            report["notes"].append(ONLY_ROUNDING)
    return report


def run_cases(ask: Ask, cases: Sequence[Case]) -> list[CaseResult]:
    """Run and judge the test cases in order. Stop after repeated hangs or unreadable answers."""
    results = []
    hangs = unreadable = 0
    with closing(judge_cases(ask, cases)) as judged:
        for one in judged:
            results.append(one)
            if one.verdict == "hang":
                hangs += 1
            unreadable = unreadable + 1 if one.verdict == "unreadable" else 0
            if hangs == MAX_HANGS or unreadable == MAX_UNREADABLE:
                break
    return results


def judge_waterfall(
    results: list[CaseResult], within: float
) -> tuple[list[CaseResult], Loss | None, list[str]]:
    """Judge an LDPC decoder by its total number of frame errors in all its well-formed answers.

    The decoder's loss is how many dB more Eb/N0 it needs than sum-product for the same frame error
    rate. If the whole confidence interval of the loss is above `within` dB, all of these answers
    are marked wrong.

    Returns:
        The updated results, the loss (None if no answer is well formed), and lines of text that
        describe the loss.
    """

    def is_pooled(one: CaseResult) -> bool:
        return one.case["op"] == "decode_llr" and one.verdict == "passed"

    errors = bit_errors(cases_and_answers(list(filter(is_pooled, results))))
    if not errors:
        return results, None, []
    frame_errors = len(errors) - errors.count(0)
    loss = estimate_loss(frame_errors, len(errors))
    if loss.low > within:
        detail = "too many frame errors in these cases together"
        results = [
            one._replace(verdict="wrong", detail=detail) if is_pooled(one) else one
            for one in results
        ]
    return results, loss, describe_loss(loss, frame_errors, len(errors), within)


def failure_of(one: CaseResult) -> Failure:
    why = one.case.get("why", "")
    return Failure(id=one.case["id"], verdict=one.verdict, detail=one.detail, why=why)
