"""`sourlas solve`, `sourlas cases` and `sourlas check`."""

import hashlib
import json
import os
import shlex
import shutil
import subprocess
from pathlib import Path

from .._inputs import require
from ..crosscheck.large import recipe_of
from ..crosscheck.ops import OUTCOME_OPS, Case
from ..crosscheck.precision import PRECISIONS
from ..crosscheck.protocol import answer_line
from ..crosscheck.report import Report, describe
from ..crosscheck.runner import Program
from ..crosscheck.suites import SUITES, gather_cases
from ..crosscheck.verdicts import ONLY_ROUNDING, examine
from ..formats.lines import read_lines
from ..formats.text import write_text
from .console import report, say
from .options import Args, Commands, Parser, add_command, number

TIMEOUT = 10  # seconds for an answer
LONG_TIMEOUT = 60  # in the large and outcomes suites
DYNAMICS = {"cascade", "thermal", "belief"}  # the ops that fix a generator, order or schedule


def register(commands: Commands) -> None:
    parser = add_command(commands, "solve", solve)
    parser.accepts("backend", default="reference")

    parser = add_command(commands, "cases", cases)
    accept_a_choice_of_cases(parser)

    parser = add_command(commands, "check", check)
    parser.usage = "%(prog)s [OPTIONS] -- COMMAND [ARGUMENT ...]"
    accept_a_choice_of_cases(parser)
    parser.accepts("json")
    parser.accepts(
        "timeout",
        type=number,
        metavar="SECONDS",
        help=f"for each answer (default {TIMEOUT}, or {LONG_TIMEOUT} past the steps suite)",
    )
    parser.accepts("save", default=".", metavar="DIR", help="where a minimal failing case goes")
    parser.add_argument(
        "command", nargs="+", metavar="-- COMMAND", help="the program, with its arguments"
    )


def accept_a_choice_of_cases(parser: Parser) -> None:
    parser.accepts(
        "suite",
        choices=SUITES,
        default="steps",
        help="steps for a port, large for compiled code, outcomes for dynamics of your own",
    )
    parser.accepts(
        "precision", choices=PRECISIONS, default="double", help="in which the backend computes"
    )
    parser.accepts("only", "random", "seed", "cases")


def chosen_cases(args: Args) -> list[Case]:
    return gather_cases(args.only, args.random, args.seed, args.cases, args.suite, args.precision)


def solve(args: Args) -> None:
    """answer the protocol: a JSON case a line in, an answer a line out"""
    answers = (answer_line(line, args.backend) for _, line in read_lines("-"))
    say(answers, flush=True)


def cases(args: Args) -> None:
    """print the cases of a suite, with what is expected of their answers"""
    say(map(json.dumps, chosen_cases(args)))


def check(args: Args) -> int:
    """test another program on the protocol"""
    if args.timeout is not None:
        fits = 0 < args.timeout <= 1e6
        require(fits, f"--timeout must be above 0 and at most 1e6, not {args.timeout:g}")
    require(Path(args.save).is_dir(), f"there is no folder {args.save}")
    command = [find_program(args.command[0]), *args.command[1:]]
    chosen = chosen_cases(args)
    program = Program(command, args.timeout or default_timeout(chosen))
    result = examine(program.ask, chosen)
    is_default_run = args.suite == "steps" and not (args.only or args.cases)
    if is_default_run and may_have_own_dynamics(result, chosen):
        result["notes"].append("for a sampler or a decoder of your own, try --suite outcomes")
    *lines, last_line = describe(result)
    saved = None
    if result["minimal"]:
        saved, remark = save(result["minimal"], args.save, args.command)
        lines.append(remark)
    report(args, {**result, "saved": saved}, [*lines, last_line])
    return 0 if result["ok"] else 1


def may_have_own_dynamics(result: Report, chosen: list[Case]) -> bool:
    """It declines every case, or it differs only in its dynamics, and nothing else says why."""
    if not result["failures"]:
        return not result["ok"]
    if result["slips"] or ONLY_ROUNDING in result["notes"]:
        return False
    dynamic = [case["id"] for case in chosen if case["op"] in DYNAMICS]
    return all(one["verdict"] == "wrong" and one["id"] in dynamic for one in result["failures"])


def find_program(name: str) -> str:
    """Its full name. Given a bare one, Windows starts an .exe file but not a .cmd or .bat file."""
    endings = os.environ.get("PATHEXT", "").lower().split(";")
    for ending in "", *endings:  # `which` adds no ending to a name with a folder before Python 3.12
        if found := shutil.which(name + ending):
            return found
    complaint = f"cannot run {name!r}: not found, or not executable"
    if " " in name:
        complaint += "; give it and its arguments as separate words"
    raise ValueError(complaint)


def default_timeout(chosen: list[Case]) -> float:
    if any(case["op"] in OUTCOME_OPS or recipe_of(case) for case in chosen):
        return LONG_TIMEOUT
    return TIMEOUT


def save(minimal: Case, folder: str, command: list[str]) -> tuple[str | None, str]:
    """The path of the file, if it could be written, and a line for the report."""
    text = json.dumps(minimal) + "\n"
    digest = hashlib.sha256(text.encode()).hexdigest()
    path = Path(folder, f"failed-{digest[:8]}.jsonl")
    try:
        if not (path.is_file() and path.read_bytes() == text.encode()):
            write_text(path, text)
    except (OSError, ValueError):
        return None, f"could not save the minimal case as {path}; choose a folder with --save"
    join = subprocess.list2cmdline if os.name == "nt" else shlex.join
    replay = join(["sourlas", "check", "--cases", str(path), "--", *command])
    return str(path), f"saved; replay it with: {replay}"
