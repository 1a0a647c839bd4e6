"""Arguments in, text out. Each file adds its commands with `register`, and holds no mathematics."""

import os
import sys
from argparse import SUPPRESS, RawDescriptionHelpFormatter
from collections.abc import Sequence
from concurrent.futures import BrokenExecutor
from typing import Any

from .. import __version__
from . import (
    basin,
    crosscheck,
    design,
    exercises,
    extend,
    files,
    gallery,
    paper,
    send,
    simulate,
    sweep,
    trace,
)
from .options import Parser

__all__ = ["main"]

MODULES = (
    basin,
    crosscheck,
    design,
    exercises,
    extend,
    files,
    gallery,
    paper,
    send,
    simulate,
    sweep,
    trace,
)
PURPOSES = {
    "to learn": ("trace", "exercises", "pictures"),
    "to send and decode": ("send", "code", "encode", "transmit", "decode"),
    "to run experiments": ("simulate", "sweep", "plot", "basin", "design", "extend", "paper"),
    "to check a backend": ("check", "cases", "solve"),
}


def build_parser() -> Parser:
    parser = Parser(
        prog="sourlas",
        usage="%(prog)s [COMMAND] [--help]",
        description="Sourlas codes. With no command: the paper's experiment.",
        formatter_class=RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"sourlas_ref {__version__}")
    parser.set_defaults(run=simulate.demonstrate)
    commands = parser.add_subparsers(prog="sourlas", metavar="COMMAND", help=SUPPRESS)
    for module in MODULES:
        module.register(commands)
    for purpose, names in PURPOSES.items():
        lines = [f"{name:<12}{commands.choices[name].description}" for name in names]
        parser.add_argument_group(purpose, "\n".join(lines))
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Returns 0 on success, 1 when a check or decode that was asked for fails, and 2 for bad input."""
    stdout: Any = sys.stdout
    if hasattr(stdout, "reconfigure"):
        stdout.reconfigure(
            errors="backslashreplace"
        )  # a file's name must not crash a console that is not UTF-8
    try:
        args = build_parser().parse_args(arguments)
        status: int = args.run(args) or 0
        sys.stdout.flush()
        return status
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return complain("interrupted", 130)
    except OSError as error:
        return complain(f"{error.filename}: {error.strerror}" if error.filename else str(error), 2)
    except (MemoryError, BrokenExecutor):
        return complain("out of memory, or a worker was killed: try a smaller N or fewer jobs", 2)
    except ValueError as error:
        return complain(str(error), 2)


def complain(cause: str, status: int) -> int:
    print(f"sourlas: {cause}", file=sys.stderr)
    return status
