"""The options that commands share, each described once."""

import argparse
from collections.abc import Callable
from typing import Any, NoReturn, TypeAlias, TypeVar

from .._inputs import require
from ..backend import BACKENDS
from ..dynamics import DEFAULT_TIES, TIES
from ..formats.profiles import parse_count, parse_number, parse_profile
from ..pipeline.channels import CHANNELS
from ..pipeline.decoders import DECODERS
from ..pipeline.families import FAMILIES

Value = TypeVar("Value")
Args = argparse.Namespace
Run = Callable[[Args], int | None]  # does a command, and may return its exit status
Commands: TypeAlias = "argparse._SubParsersAction[Parser]"


class Parser(argparse.ArgumentParser):
    """Refuses abbreviations, and complains in one line."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(allow_abbrev=False, **settings)

    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see '{self.prog} --help')")

    def accepts(self, *names: str, **changes: Any) -> None:
        """Add options as OPTIONS describes them. The changes are keywords of `add_argument`."""
        for name in names:
            settings = OPTIONS.get(name, {}) | changes
            if settings.get("default") is not None:
                settings["help"] += " (default %(default)s)"
            self.add_argument("--" + name.replace("_", "-"), **settings)

    def requires(self, *names: str, **changes: Any) -> None:
        self.accepts(*names, required=True, **changes)


def typed(parse: Callable[[str], Value]) -> Callable[[str], Value]:
    """Let a parser's own complaint through, which argparse would replace with a vague one."""

    def read(text: str) -> Value:
        try:
            return parse(text)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return read


number = typed(parse_number)
count = typed(parse_count)
profile = typed(parse_profile)
counts = typed(lambda text: [parse_count(part) for part in text.split(",")])


@typed
def start(text: str) -> float | None:
    require(
        text == "blind" or not text.isalpha(),
        f"expected blind, or an overlap such as 0.1, not {text!r}",
    )
    return None if text == "blind" else parse_number(text)


OPTIONS: dict[str, dict[str, Any]] = {
    "profile": {
        "type": profile,
        "metavar": "P",
        "help": "checks a message bit for each K, such as 2:5,9:2",
    },
    "n": {"type": count, "help": "bits in a message, or in a Gallager codeword"},
    "flip": {"type": number, "metavar": "F", "help": "the chance that the channel flips a bit"},
    "trials": {"type": count, "default": 1, "help": "how many codes"},
    "words": {"type": count, "default": 1, "help": "how many messages for each code"},
    "decoder": {"choices": DECODERS, "help": "(default descent, or belief for a parity code)"},
    "start": {
        "type": start,
        "metavar": "blind|OVERLAP",
        "help": "a planted overlap is side information",
    },
    "stages": {
        "type": counts,
        "metavar": "K,K",
        "help": "the largest K of each stage (default: each K opens one)",
    },
    "ties": {
        "choices": TIES,
        "help": "what a spin does in zero field",
    },
    "order": {
        "choices": DEFAULT_TIES,
        "default": "sequential",
        "help": "of the updates in a sweep",
    },
    "max_sweeps": {"type": count, "help": "for each stage (default 100, or 200 for belief)"},
    "backend": {"choices": BACKENDS, "default": "fast", "help": "both give the same answers"},
    "seed": {"type": count, "default": 0, "help": "the same seed gives the same result"},
    "assumed_flip": {
        "type": number,
        "metavar": "F",
        "help": "the noise level the decoder is told, if not the truth",
    },
    "channel": {
        "choices": CHANNELS,
        "help": "(default binary); for the others, --flip is sigma or the erasure rate",
    },
    "bias": {"type": number, "default": 0.5, "help": "the chance that a message bit is 1"},
    "family": {"choices": FAMILIES, "help": "of codes (default sourlas)"},
    "q": {"type": count, "help": "how many values a symbol can take"},
    "reach": {"type": number, "help": "the share of its spins that a check with K > 2 acts on"},
    "only": {"metavar": "OP|ID", "help": "ops or ids, with commas between; * stands for anything"},
    "random": {"type": count, "default": 0, "metavar": "COUNT", "help": "add so many fresh cases"},
    "cases": {
        "metavar": "FILE",
        "help": "take the cases from this file instead of the golden ones",
    },
    "jobs": {
        "type": count,
        "default": 1,
        "help": "processes to use; the result does not depend on it",
    },
    "json": {"action": "store_true", "help": "print the result as JSON"},
    "out": {"metavar": "FILE", "help": "where to write"},
    "plot": {"metavar": "FILE", "help": "draw a picture too (needs matplotlib)"},
    "force": {"action": "store_true", "help": "replace output that exists already"},
    "code": {"metavar": "FILE", "help": "a matrix of your own"},
    "parity": {
        "action": "store_true",
        "help": "the matrix is a parity-check matrix, as in Gallager's codes",
    },
    "transpose": {
        "action": "store_true",
        "help": "turn the matrix over: for an alist with its rows first, or a k x n generator",
    },
}


def add_command(commands: Commands, name: str, run: Run) -> Parser:
    """A command whose help is the docstring of `run`."""
    parser = commands.add_parser(name, help=run.__doc__, description=run.__doc__)
    parser.set_defaults(run=run)
    return parser


def add_group(commands: Commands, name: str, purpose: str) -> Commands:
    """A command that has commands of its own."""
    parser = commands.add_parser(name, help=purpose, description=purpose)
    return parser.add_subparsers(required=True, metavar="ACTION")
