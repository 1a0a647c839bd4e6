"""The commands for testing a user's program: `sourlas solve`, `cases` and `check`."""

import hashlib
import json
import os
import shlex
import subprocess
from pathlib import Path

from .._inputs import require
from ..crosscheck.checking import ONLY_ROUNDING, ask_python, examine
from ..crosscheck.large import large_case_of
from ..crosscheck.ops import OUTCOME_OPS, Case
from ..crosscheck.precision import PRECISIONS
from ..crosscheck.process import resolve_command
from ..crosscheck.protocol import answer_line
from ..crosscheck.report import Report, describe
from ..crosscheck.runner import Program
from ..crosscheck.suites import SUITE_CHOICES, gather_cases
from ..crosscheck.waterfall import DEFAULT_WITHIN
from ..formats.lines import read_lines
from ..formats.text import write_text
from ..pipeline.backends import functions_of
from .console import report, say
from .options import Args, Commands, Parser, add_command, number

TIMEOUT = 10  # seconds for one answer
LONG_TIMEOUT = 60  # the same in the large, outcomes and waterfall suites
# These ops prescribe the random numbers, the order of updates or the schedule.
DYNAMICS_OPS = {"cascade", "thermal", "belief"}
OTHER_SUITES = (
    "for a sampler or a decoder with its own algorithm, try --suite outcomes; "
    "for an LDPC decoder, --suite waterfall; for the fixed-point decoder, --suite fixed-point"
)


def register(commands: Commands) -> None:
    parser = add_command(commands, "solve", solve)
    parser.accepts("backend", default="reference")

    parser = add_command(commands, "cases", cases)
    add_case_options(parser)

    parser = add_command(commands, "check", check)
    parser.usage = "%(prog)s [OPTIONS] (--backend MODULE | -- COMMAND [ARGUMENT ...])"
    parser.accepts("backend", default=None, help="the name of the Python module to test")
    add_case_options(parser)
    parser.accepts("json")
    parser.accepts(
        "within",
        type=number,
        metavar="DB",
        help="with --suite waterfall, how much more Eb/N0 than sum-product your decoder may need "
        "for the same frame error rate, from 0 to 1 dB "
        f"(default {DEFAULT_WITHIN})",
    )
    parser.accepts(
        "timeout",
        type=number,
        metavar="SECONDS",
        help=f"the time limit for each answer (default {TIMEOUT}, or {LONG_TIMEOUT} in the large, "
        "outcomes and waterfall suites)",
    )
    parser.accepts(
        "save",
        default=".",
        metavar="DIR",
        help="the folder in which to save the smallest failing test case that is found",
    )
    parser.add_argument(
        "command", nargs="*", metavar="-- COMMAND", help="the program to test, with its arguments"
    )


def add_case_options(parser: Parser) -> None:
    """Add the options that choose the test cases, for `sourlas cases` and `sourlas check`."""
    parser.accepts(
        "suite",
        choices=SUITE_CHOICES,
        default="steps",
        help="the set of test cases: "
        "steps tests a port of the paper's algorithm; large repeats that at sizes that "
        "overflow integers and buffers; outcomes tests a sampler, minimizer or decoder with its "
        "own algorithm; all runs those three; waterfall measures an LDPC decoder's loss in dB "
        "against sum-product; fixed-point tests the fixed-point decoder bit for bit",
    )
    parser.accepts(
        "precision",
        choices=PRECISIONS,
        default="double",
        help="the floating-point precision of the program; single widens the tolerances",
    )
    parser.accepts("only", "random", "seed", "cases")


def chosen_cases(args: Args) -> list[Case]:
    return gather_cases(args.only, args.random, args.seed, args.cases, args.suite, args.precision)


def solve(args: Args) -> None:
    """answer test cases from standard input, one JSON object per line"""
    functions_of(args.backend)  # A bad backend is refused once, and not in every answer.
    answers = (answer_line(line, args.backend) for _, line in read_lines("-"))
    say(answers, flush=True)


def cases(args: Args) -> None:
    """print the test cases of a suite, with their expected answers"""
    say(map(json.dumps, chosen_cases(args)))


def check(args: Args) -> int:
    """test your own Python module or program against the reference"""
    require(bool(args.backend) != bool(args.command), "give either --backend MODULE or -- COMMAND")
    if args.timeout is not None:
        fits = 0 < args.timeout <= 1e6
        require(fits, f"--timeout must be above 0 and at most 1e6, not {args.timeout:g}")
        advice = f"give -- sourlas solve --backend {args.backend}"
        require(args.command, f"only a program can be timed out; to run a module as one, {advice}")
    # Building the cases can take a while, so a bad module or command is refused first.
    if args.backend:
        ask = ask_python(args.backend)
    else:
        command = resolve_command(args.command)
    chosen = chosen_cases(args)
    within = DEFAULT_WITHIN
    if args.within is not None:
        within = args.within
        has_words = any(case["op"] == "decode_llr" for case in chosen)
        require(has_words, "--within applies only to the cases of --suite waterfall")
    if args.command:
        ask = Program(command, args.timeout or default_timeout(chosen)).ask
    Path(args.save).mkdir(parents=True, exist_ok=True)
    result = examine(ask, chosen, within)
    is_default_run = args.suite == "steps" and not (args.only or args.cases)
    if is_default_run and may_need_another_suite(result, chosen):
        result["notes"].append(OTHER_SUITES)
    *lines, last_line = describe(result)
    saved = None
    if result["minimal"]:
        saved, remark = save(result["minimal"], args)
        lines.append(remark)
    report(args, {**result, "saved": saved}, [*lines, last_line])
    return 0 if result["ok"] else 1


def may_need_another_suite(result: Report, chosen: list[Case]) -> bool:
    """Return whether a tested program seems to use its own algorithm, and not ours with a bug.

    That is so if it supports no test case, or if it fails only the cascade, the heat bath or belief
    propagation, and no known mistake explains why.
    """
    if not result["failures"]:
        return not result["ok"]
    if result["slips"] or ONLY_ROUNDING in result["notes"]:
        return False
    dynamic = [case["id"] for case in chosen if case["op"] in DYNAMICS_OPS]
    return all(one["verdict"] == "wrong" and one["id"] in dynamic for one in result["failures"])


def default_timeout(chosen: list[Case]) -> float:
    if any(case["op"] in OUTCOME_OPS or large_case_of(case) for case in chosen):
        return LONG_TIMEOUT
    return TIMEOUT


def save(minimal: Case, args: Args) -> tuple[str | None, str]:
    """Save a failing test case. Return its path (None if not saved) and a line for the report."""
    text = json.dumps(minimal) + "\n"
    digest = hashlib.sha256(text.encode()).hexdigest()
    path = Path(args.save, f"failed-{digest[:8]}.jsonl")
    try:
        if not (path.is_file() and path.read_bytes() == text.encode()):
            write_text(path, text)
    except (OSError, ValueError):
        return None, f"could not save the minimal case as {path}; choose a folder with --save"
    join = subprocess.list2cmdline if os.name == "nt" else shlex.join
    tested = ["--backend", args.backend] if args.backend else ["--", *args.command]
    replay = join(["sourlas", "check", "--cases", str(path), *tested])
    return str(path), f"the minimal case is saved; run it again with: {replay}"
