"""`sourlas solve`, `sourlas cases` and `sourlas check`."""

import hashlib
import json
import shlex
import shutil
from functools import partial
from pathlib import Path

from .._inputs import require
from ..crosscheck.cases import gather_cases
from ..crosscheck.protocol import answer_line
from ..crosscheck.runner import ask_program
from ..crosscheck.verdicts import describe, examine
from ..formats.lines import read_lines
from ..formats.text import write_text
from .console import report
from .options import Args, Commands, add_command, number

CHOICE = ("only", "random", "seed", "cases")


def register(commands: Commands) -> None:
    parser = add_command(commands, "solve", solve)
    parser.accepts("backend", default="reference")

    parser = add_command(commands, "cases", cases)
    parser.accepts(*CHOICE)

    parser = add_command(commands, "check", check)
    parser.accepts(*CHOICE, "json")
    parser.accepts("timeout", type=number, default=10, metavar="SECONDS", help="for each answer")
    parser.accepts("save", default=".", metavar="DIR", help="where a minimal failing case goes")
    parser.add_argument(
        "command", nargs="+", metavar="-- COMMAND", help="the program, with its arguments"
    )


def solve(args: Args) -> None:
    """answer the protocol: a JSON case a line in, an answer a line out"""
    for _, line in read_lines("-"):
        print(answer_line(line, args.backend), flush=True)


def cases(args: Args) -> None:
    """print the golden cases, with their expected answers"""
    for case in gather_cases(args.only, args.random, args.seed, args.cases):
        print(json.dumps(case))


def check(args: Args) -> int:
    """test another program on the protocol"""
    require(
        0 < args.timeout <= 1e6, f"--timeout must be above 0 and at most 1e6, not {args.timeout:g}"
    )
    require(Path(args.save).is_dir(), f"there is no folder {args.save}")
    hint = "; give it and its arguments as separate words" * (" " in args.command[0])
    require(
        shutil.which(args.command[0]),
        f"cannot run {args.command[0]!r}: not found, or not executable{hint}",
    )
    chosen = gather_cases(args.only, args.random, args.seed, args.cases)
    result = examine(partial(ask_program, args.command, args.timeout), chosen)
    lines, saved = list(describe(result)), None
    if result["minimal"]:
        text = json.dumps(result["minimal"]) + "\n"
        path = Path(args.save, f"failed-{hashlib.sha256(text.encode()).hexdigest()[:8]}.jsonl")
        try:
            if not (path.is_file() and path.read_bytes() == text.encode()):
                write_text(path, text)
            saved = str(path)
            lines.insert(
                -1,
                f"saved; replay it with: sourlas check --cases {shlex.join([saved, '--', *args.command])}",
            )
        except (OSError, ValueError):
            lines.insert(
                -1, f"could not save the minimal case as {path}; choose a folder with --save"
            )
    report(args, {**result, "saved": saved}, lines)
    return 0 if result["ok"] else 1
