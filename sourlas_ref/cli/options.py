"""The options that several commands share. Each is described once, here."""

import argparse
import re
from collections.abc import Callable
from typing import Any, NoReturn, TypeAlias, TypeVar

from .._inputs import require
from ..dynamics import DEFAULT_TIES, TIES
from ..formats.profiles import parse_count, parse_number, parse_profile
from ..pipeline.channels import CHANNELS
from ..pipeline.decoders import DECODERS
from ..pipeline.families import ENSEMBLES, FAMILIES

Value = TypeVar("Value")
Args = argparse.Namespace
Run = Callable[[Args], int | None]  # runs a command, and may return its exit status
Commands: TypeAlias = "argparse._SubParsersAction[Parser]"

OTHER_SPELLINGS = {"max_sweeps": ["--max-iterations"]}


class Parser(argparse.ArgumentParser):
    """An argument parser that refuses abbreviations, and reports an error in one line."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(allow_abbrev=False, **settings)
        # Before Python 3.14, argparse takes values such as -1,0,1 and -1e-3 for unknown options.
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see '{self.prog} --help')")

    def accepts(self, *names: str, **changes: Any) -> None:
        """Add the named options, as the table OPTIONS describes them.

        `changes` are keywords of `add_argument`, which override those in the table.
        """
        for name in names:
            settings = OPTIONS.get(name, {}) | changes
            if settings.get("default") is not None:
                settings["help"] += " (default %(default)s)"
            flag = "--" + name.replace("_", "-")
            self.add_argument(flag, *OTHER_SPELLINGS.get(name, []), **settings)

    def requires(self, *names: str, **changes: Any) -> None:
        """Add options as `accepts` does, but ones that must be given."""
        self.accepts(*names, required=True, **changes)


def typed(parse: Callable[[str], Value]) -> Callable[[str], Value]:
    """Wrap `parse`, which converts an option's text to a value, for use as argparse's `type`.

    If `parse` raises ValueError, the user sees its message rather than argparse's generic one.
    """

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
    """Parse --start. Return the starting overlap, or None for "blind" (no side information)."""
    require(
        text == "blind" or not text.isalpha(),
        f"expected blind, or an overlap such as 0.1, not {text!r}",
    )
    return None if text == "blind" else parse_number(text)


def valued(kind: Callable[[str], object], metavar: str, text: str) -> dict[str, Any]:
    """Return the settings of an option that takes a value of this kind."""
    return {"type": kind, "metavar": metavar, "help": text}


def switch(text: str) -> dict[str, Any]:
    """Return the settings of an option that takes no value."""
    return {"action": "store_true", "help": text}


OPTIONS: dict[str, dict[str, Any]] = {
    # The code
    "profile": valued(
        profile,
        "P",
        "for each check degree K, the number of such checks per message bit; 2:5,9:2 means 5N "
        "checks with K = 2 and 2N checks with K = 9",
    ),
    "n": valued(count, "N", "the number of bits in a message or, for an LDPC code, in a codeword"),
    "ensemble": {
        "choices": ENSEMBLES,
        "help": "how to draw the code: regular (the default) puts every bit in the same number of "
        "checks, and with poisson each check picks its bits independently",
    },
    "family": {"choices": FAMILIES, "help": "the kind of code (default sourlas)"},
    "q": valued(count, "Q", "the number of values that a symbol of a multilevel code can take"),
    "reach": valued(
        number, "R", "for a one-way code, a check with K > 2 acts on this fraction of its spins"
    ),
    "code": valued(str, "FILE", "a file that holds the code's matrix"),
    "parity": switch("the matrix is the parity-check matrix of an LDPC (Gallager) code"),
    "transpose": switch(
        "transpose the matrix: for an alist that lists its rows first, or a k x n generator matrix"
    ),
    "lift": valued(
        count, "Z", "the file is a table of circulant shifts without a header; Z is the block size"
    ),
    "variable": valued(str, "NAME", "which matrix to read, if the file holds several"),
    "puncture": valued(
        str,
        "0-23,40",
        "bits of the codeword, counted from 0, that are not sent (default: the file's own "
        "puncturing line, if it has one). Give 'none' to send all the bits",
    ),
    # The channel
    "flip": valued(number, "F", "the probability that the binary symmetric channel flips a bit"),
    "sigma": valued(number, "S", "use the AWGN channel, with noise of this standard deviation"),
    "ebn0": valued(number, "DB", "use the AWGN channel, at this Eb/N0 in dB"),
    "erasure": valued(
        number, "P", "use the erasure channel, which loses this fraction of the bits"
    ),
    "channel": {
        "choices": CHANNELS,
        "help": "the channel whose noise level --flip gives (default binary)",
    },
    "bias": valued(number, "P", "the probability that a message bit is 1") | {"default": 0.5},
    # The decoder
    "decoder": {
        "choices": DECODERS,
        "help": "the decoding algorithm (default descent, or belief for a parity-check code)",
    },
    "start": valued(
        start,
        "blind|OVERLAP",
        "start with no knowledge of the message, or from a noisy copy of it with this overlap, "
        "which is side information",
    ),
    "stages": valued(
        counts,
        "K,K",
        "the largest K that each stage switches on (default: a stage for each K above 1)",
    ),
    "ties": {
        "choices": TIES,
        "help": "what descent does with a spin whose field is zero (default flip, or random with "
        "--order parallel)",
    },
    "order": {
        "choices": DEFAULT_TIES,
        "default": "sequential",
        "help": "whether descent updates the spins one at a time or all at once",
    },
    "max_sweeps": valued(
        count,
        "N",
        "the most sweeps or iterations in a stage (default 100, or 200 for message passing)",
    ),
    "scale": valued(
        number, "A", "the factor by which --decoder min-sum scales its check messages (default 0.8)"
    ),
    "assumed_flip": valued(
        number, "F", "the noise level that the decoder assumes, if it is not the true one"
    ),
    "backend": {
        "metavar": "MODULE",
        "default": "fast",
        "help": "fast or reference, which give the same answers, or the name of your own Python "
        "module, which may be in the current folder",
    },
    "program": valued(
        str, "COMMAND", "decode with this outside program, over the protocol of `sourlas check`"
    ),
    # The run
    "trials": valued(
        count, "T", "the number of trials, each with a new random code unless --code is given"
    )
    | {"default": 1},
    "words": valued(count, "W", "the number of messages to send in each trial") | {"default": 1},
    "max_errors": valued(
        count,
        "E",
        "stop early, after the trial that brings the frame errors to E; --trials sets the most "
        "trials to run",
    ),
    "seed": valued(count, "SEED", "the same seed gives the same result") | {"default": 0},
    "jobs": valued(count, "J", "the number of processes; it changes no result") | {"default": 1},
    "only": valued(
        str,
        "OP|ID",
        "use only the test cases with these operations or ids, separated by commas; "
        "* is a wildcard",
    ),
    "random": valued(count, "COUNT", "add this number of new random test cases") | {"default": 0},
    "cases": valued(str, "FILE", "take the test cases from this file instead of the built-in ones"),
    # The output
    "json": switch("print the result as JSON"),
    "out": valued(str, "FILE", "the file to write"),
    "plot": valued(str, "FILE", "also draw a picture in this file (needs matplotlib)"),
    "force": switch("replace an output file that exists already"),
}


def add_command(commands: Commands, name: str, run: Run) -> Parser:
    """Add a command, whose help text is the docstring of `run`, and return its parser."""
    parser = commands.add_parser(name, help=run.__doc__, description=run.__doc__)
    parser.set_defaults(run=run)
    return parser


def add_group(commands: Commands, name: str, purpose: str) -> Commands:
    """Add a command that has subcommands, and return the collection to add those to."""
    parser = commands.add_parser(name, help=purpose, description=purpose)
    return parser.add_subparsers(required=True, metavar="ACTION")
