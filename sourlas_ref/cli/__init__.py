"""The `sourlas` command. Each file registers its subcommands, and holds no mathematics."""

import sys
import warnings
from argparse import SUPPRESS, RawDescriptionHelpFormatter
from collections.abc import Sequence
from concurrent.futures import BrokenExecutor
from contextlib import suppress
from io import TextIOWrapper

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
from .console import say, show_warning, warn
from .options import Parser
from .processes import Stopped, stopping_tidily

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
    """Return the parser of all the commands, whose help groups them by purpose."""
    parser = Parser(
        prog="sourlas",
        usage="%(prog)s [COMMAND] [--help]",
        description="Sourlas error-correcting codes. With no command, run the paper's experiment.",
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
    """Run the `sourlas` command in this process.

    Args:
        arguments: the words after `sourlas`. The default is the command line.

    Returns:
        The exit status: 0 on success, 1 if a check or a decoding failed, and 2 for bad input. After
        a signal it is 128 plus the number of the signal, as in a shell.
    """
    if isinstance(sys.stdout, TextIOWrapper):  # a file's name must not crash an ASCII console
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with stopping_tidily(), warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = show_warning
            args = build_parser().parse_args(arguments)
            status: int = args.run(args) or 0
            say([])  # flushes
            return status
    except Stopped as stopped:
        return fail("interrupted", 128 + stopped.args[0])
    except KeyboardInterrupt:
        return fail("interrupted", 130)
    except OSError as error:
        return fail(f"{error.filename}: {error.strerror}" if error.filename else str(error), 2)
    except (MemoryError, BrokenExecutor):
        return fail("out of memory, or a worker was killed: try a smaller N or fewer jobs", 2)
    except ValueError as error:
        return fail(str(error), 2)


def fail(cause: str, status: int) -> int:
    """Print the cause on standard error, after any pending output, and return the status."""
    with suppress(OSError):
        say([])
    warn(cause)
    return status
