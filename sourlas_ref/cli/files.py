"""The commands `encode`, `transmit` and `decode`. Each reads words, and writes a line for each."""

import json
from collections.abc import Callable, Iterable, Iterator
from itertools import compress
from random import Random
from typing import cast

from .._inputs import require
from ..formats.bits import (
    format_bits,
    format_erasures,
    format_reals,
    read_bits,
    read_erasures,
    read_reals,
)
from ..formats.text import atomic_file, require_writable
from ..pipeline.binary import BinaryCode
from ..pipeline.channels import choose_channel
from ..pipeline.decoders import DECODERS
from ..pipeline.rank_check import rank_warning
from ..pipeline.receiver import (
    NOT_PUNCTURED,
    ReceivedWord,
    code_of_matrix,
    decode_stream,
    send_word,
    source_channel,
)
from ..pipeline.streams import OUTPUTS, DecodeResult
from . import codes
from .console import say, warn
from .options import Args, Commands, Parser, Run, add_command
from .setups import FILE_OPTIONS, NOISE_OPTIONS, family_from, matrix_from

WORD_READERS: dict[str, Callable[[str, set[int]], Iterator[ReceivedWord]]] = {
    "bits": read_bits,
    "reals": read_reals,
    "erasures": read_erasures,
}


def register(commands: Commands) -> None:
    codes.register(commands)

    parser = add_filter(commands, "encode", run_encode)
    parser.requires("code")
    parser.accepts("parity", "family", "transpose", "lift", "variable")
    parser.accepts(
        "puncture",
        help="leave out these bits of each codeword, counted from 0 (default: write all the bits)",
    )

    parser = add_filter(commands, "transmit", run_transmit)
    parser.accepts("flip", "sigma", "erasure", "channel")
    parser.accepts(
        "seed",
        help="the same seed flips the same bits, so a second transmit with it cancels the first: "
        "give each its own",
    )

    parser = add_filter(commands, "decode", run_decode)
    parser.requires("code")
    parser.accepts("parity", "family", *FILE_OPTIONS, *NOISE_OPTIONS, "channel")
    parser.accepts(
        "llr",
        action="store_true",
        help="the input is the log-likelihood ratio ln(P(0) / P(1)) of each bit, so no noise level "
        "is needed",
    )
    parser.accepts("output", choices=OUTPUTS, default="message", help="what to write for each word")
    parser.accepts("decoder", "stages", "max_sweeps", "scale", "backend", "seed")
    parser.accepts("json", help="write JSON, which says for each word whether it converged")


def add_filter(commands: Commands, name: str, run: Run) -> Parser:
    """Add a command that reads words from a file or a pipe, and writes a line for each."""
    parser = add_command(commands, name, run)
    parser.add_argument(
        "input", nargs="?", default="-", metavar="FILE", help="the words (default: standard input)"
    )
    parser.accepts("out", "force")
    return parser


def code_of(args: Args) -> BinaryCode:
    checks, n, punctured = matrix_from(args)
    return code_of_matrix(checks, n, family_from(args), punctured)


def write_lines(args: Args, lines: Iterable[str]) -> None:
    """Write the lines to standard output, or to the file of --out."""
    if args.out in (None, "-"):
        say(lines)
        return
    require_writable(args.out, args.force, args.input, getattr(args, "code", "-"))
    with (
        atomic_file(args.out, args.force) as draft,
        open(draft, "w", encoding="ascii", newline="\n") as file,
    ):
        file.writelines(line + "\n" for line in lines)


def run_encode(args: Args) -> None:
    """turn lines of message bits into codewords"""
    code = code_of(args)
    codewords = code.encode_all(read_bits(args.input, code.message_length))
    if args.puncture is not None:
        unsent = set(code.punctured)
        is_sent = [position not in unsent for position in range(code.word_length)]
        codewords = (list(compress(codeword, is_sent)) for codeword in codewords)
    elif code.punctured:
        warn(NOT_PUNCTURED)
    write_lines(args, map(format_bits, codewords))
    if missing := code.lost_bits(code.problem_of_ones()):
        warn(rank_warning(code.checks, code.n, missing))


def run_transmit(args: Args) -> None:
    """send bits through a channel that flips them, erases them, or adds Gaussian noise"""
    levels = {"flip": args.flip, "sigma": args.sigma, "erasure": args.erasure}
    channel, given = choose_channel(args.channel, "binary", **levels)
    require(given is not None, "the noise level is required: give --flip, --sigma or --erasure")
    level = cast(float, given)
    rng = Random(f"channel/{args.seed}")  # This is not the stream that drew the code.
    send_word([], level, rng, channel.name)  # A bad level is refused before waiting for input.

    def received_line(word: bytes) -> str:
        values = send_word(word, level, rng, channel.name)
        if channel.output == "reals":
            return format_reals(cast(list[float], values))
        return format_erasures(cast(list[int | None], values))

    write_lines(args, map(received_line, read_bits(args.input)))


def run_decode(args: Args) -> int:
    """turn received bits or soft values back into messages, with no side information"""
    code = code_of(args)
    levels = {name: getattr(args, name) for name in NOISE_OPTIONS}
    channel = source_channel(code, args.channel, args.llr, levels)
    algorithm = DECODERS[args.decoder or code.default_decoder]
    decoder = algorithm(args.stages, args.max_sweeps, scale=args.scale, backend=args.backend)
    read = WORD_READERS[channel.output] if channel else read_reals
    words = read(args.input, {code.sent_length, code.word_length})
    use_punctured = args.puncture is None
    results = decode_stream(
        code, words, channel, decoder, args.seed, args.output, args.transpose, use_punctured
    )
    unconverged: list[int] = []
    unsigned: list[int] = []

    def recorded() -> Iterator[DecodeResult]:
        for number, result in enumerate(results, 1):
            if not result.converged:
                unconverged.append(number)
            if not result.sign_known:
                unsigned.append(number)
            yield result

    if args.json:
        write_lines(args, json_lines(recorded()))
    else:
        write_lines(args, (format_bits(result.bits) for result in recorded()))
    if unsigned:
        warn("every K is even, so the sign is undetermined: a word may be inverted")
    if unconverged:
        warn(f"word {unconverged[0]} did not converge ({len(unconverged)} in all)")
        for advice in decoder.erasure_advice(channel):
            warn(advice)
    return int(bool(unconverged))


def json_lines(results: Iterable[DecodeResult]) -> Iterator[str]:
    """Yield the JSON of all the results as one line, after the last has been decoded."""
    words = []
    for result in results:
        word = {"bits": result.bits, "converged": result.converged, "iterations": result.iterations}
        words.append(json.dumps(word))
    yield '{"words": [' + ", ".join(words) + "]}"
