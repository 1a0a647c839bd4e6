"""`sourlas encode`, `transmit` and `decode`: each reads words, and writes one for each."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from random import Random
from typing import cast

from ..formats.bits import (
    format_bits,
    format_erasures,
    format_reals,
    read_bits,
    read_erasures,
    read_reals,
)
from ..formats.text import may_write, whole_file
from ..pipeline.binary import BinaryCode
from ..pipeline.problem import Decoding
from ..pipeline.receiver import (
    Listening,
    Word,
    code_for,
    listen,
    missing_rank,
    rank_warning,
    send_word,
)
from ..pipeline.streams import OUTPUTS
from . import codes
from .console import say, warn
from .options import Args, Commands, Parser, Run, add_command
from .setups import matrix_from

READERS: dict[str, Callable[[str | Path, int], Iterator[Word]]] = {
    "binary": read_bits,
    "gaussian": read_reals,
    "erasure": read_erasures,
}


def register(commands: Commands) -> None:
    codes.register(commands)

    parser = add_filter(commands, "encode", run_encode)
    parser.requires("code")
    parser.accepts("transpose", "parity")

    parser = add_filter(commands, "transmit", run_transmit)
    parser.requires("flip")
    parser.accepts("channel")
    parser.accepts(
        "seed",
        help="the same seed flips the same bits, so a second transmit with it cancels the first: "
        "give each its own",
    )

    parser = add_filter(commands, "decode", run_decode)
    parser.requires("code")
    parser.accepts("transpose", "parity", "flip", "channel")
    parser.accepts(
        "llr",
        action="store_true",
        help="the input is ln(P(0) / P(1)) for each bit, with 0 for one never sent; no --flip",
    )
    parser.accepts("output", choices=OUTPUTS, default="message", help="what to write")
    parser.accepts("decoder", "stages", "max_sweeps", "seed")


def add_filter(commands: Commands, name: str, run: Run) -> Parser:
    """A command that reads words, and writes one for each."""
    parser = add_command(commands, name, run)
    parser.add_argument(
        "input", nargs="?", default="-", metavar="FILE", help="(default: standard input)"
    )
    parser.accepts("out", "force")
    return parser


def code_of(args: Args) -> BinaryCode:
    checks, n = matrix_from(args)
    return code_for(checks, n, args.parity)


def write_lines(args: Args, lines: Iterable[str]) -> None:
    if args.out in (None, "-"):
        say(lines)
        return
    may_write(args.out, args.force, args.input, getattr(args, "code", "-"))
    with (
        whole_file(args.out, args.force) as draft,
        open(draft, "w", encoding="ascii", newline="\n") as file,
    ):
        file.writelines(line + "\n" for line in lines)


def run_encode(args: Args) -> None:
    """turn lines of message bits into codewords"""
    code = code_of(args)
    messages = read_bits(args.input, code.message_length)
    write_lines(args, map(format_bits, code.encode_all(messages)))
    if not code.certain and (missing := missing_rank(code.checks, code.n)):
        warn(rank_warning(code.checks, code.n, missing))


def run_transmit(args: Args) -> None:
    """flip each bit with the given chance, or erase it, or add Gaussian noise"""
    rng = Random(f"channel/{args.seed}")  # not the stream that made the code
    channel = args.channel or "binary"
    send_word([], args.flip, rng, channel)  # A bad level is refused before any input is awaited.

    def arrived(word: bytes) -> str:
        values = send_word(word, args.flip, rng, channel)
        if channel == "gaussian":
            return format_reals(cast(list[float], values))
        return format_erasures(cast(list[int | None], values))

    write_lines(args, map(arrived, read_bits(args.input)))


def run_decode(args: Args) -> int:
    """turn received bits or soft values back into messages, blind"""
    listening = Listening(args.channel, args.flip, args.llr, args.output)
    read = READERS[listening.noise.channel]
    code = code_of(args)
    decoding = Decoding(args.decoder or code.decoder, args.stages, max_sweeps=args.max_sweeps)
    words = read(args.input, code.word_length)
    results = listen(code, words, listening, decoding, args.seed, warn, args.transpose)
    stuck: list[int] = []
    unsigned: list[int] = []

    def lines() -> Iterator[str]:
        for number, heard in enumerate(results, 1):
            if not heard.converged:
                stuck.append(number)
            if not heard.sign_known:
                unsigned.append(number)
            yield format_bits(heard.bits)

    write_lines(args, lines())
    if unsigned:
        warn("every K is even, so the sign is undetermined: a word may be inverted")
    if stuck:
        warn(f"word {stuck[0]} did not converge ({len(stuck)} in all)")
    return int(bool(stuck))
