"""`sourlas code`, `encode`, `transmit` and `decode`: codes as files, and words as lines of bits."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from random import Random

from .._inputs import as_real
from ..channel import transmit
from ..construction import make_code
from ..extensions.elimination import rank
from ..fast.collector import no_gc
from ..formats.bits import format_bits, read_bits
from ..formats.matrices import read_matrix, write_matrix, writer_for
from ..formats.profiles import format_profile
from ..formats.text import may_write, whole_file
from ..loops import homes_of, short_loops
from ..pipeline.binary import BinaryCode, Sourlas
from ..pipeline.channels import Noise
from ..pipeline.code import Request
from ..pipeline.parity import Gallager
from ..pipeline.problem import Decoding
from ..pipeline.streams import decode_bits
from ..records import Bits
from .console import report, say, table, warn
from .options import Args, Commands, Parser, Run, add_command, add_group
from .setups import matrix_from

MAX_MEETINGS = 2_000_000_000  # counting loops takes the sum over spins of C squared


def register(commands: Commands) -> None:
    group = add_group(commands, "code", "write a code to a file, or describe one")

    parser = add_command(group, "make", make)
    parser.requires("profile", "n", "out")
    parser.accepts("seed", "force")

    parser = add_command(group, "info", info)
    parser.add_argument("code", metavar="FILE")
    parser.accepts("transpose", "json")

    parser = add_filter(commands, "encode", run_encode)
    parser.requires("code")
    parser.accepts("transpose", "parity")

    parser = add_filter(commands, "transmit", run_transmit)
    parser.requires("flip")
    parser.accepts("seed")

    parser = add_filter(commands, "decode", run_decode)
    parser.requires("code", "flip")
    parser.accepts("transpose", "parity", "seed")
    parser.accepts("decoder", "stages", "max_sweeps")


def add_filter(commands: Commands, name: str, run: Run) -> Parser:
    """A command that reads words, and writes one for each."""
    parser = add_command(commands, name, run)
    parser.add_argument(
        "input", nargs="?", default="-", metavar="FILE", help="(default: standard input)"
    )
    parser.accepts("out", "force")
    return parser


@no_gc()
def make(args: Args) -> None:
    """draw a code, and write it as .alist or .mtx"""
    writer_for(args.out)
    may_write(args.out, args.force)
    write_matrix(args.out, make_code(args.n, args.profile, Random(args.seed)), args.n, args.force)


@no_gc()
def info(args: Args) -> None:
    """give a matrix's size, rank, rate, profile, connectivities and short loops"""
    checks, n = read_matrix(args.code, args.transpose)
    C, found = Counter(map(len, homes_of(checks, n))), None
    with suppress(ValueError):  # too large
        found = rank(checks, n)
    generator = len(checks) >= n
    countable = sum(c * c * spins for c, spins in C.items()) <= MAX_MEETINGS
    result = {
        "columns": n,
        "rows": len(checks),
        "ones": sum(map(len, checks)),
        "rank": found,
        "kind": "generator" if generator else "parity-check",
        "rate": n / len(checks) if generator else None if found is None else (n - found) / n,
        "profile": format_profile({K: rows / n for K, rows in Counter(map(len, checks)).items()}),
        "connectivities": dict(sorted(C.items())),
        "short_loops": short_loops([check for check in checks if check]) if countable else None,
    }
    shown = result | {
        "kind": f"{result['kind']} matrix, as it has {'no fewer' if generator else 'fewer'} rows than columns",
        "rate": result["rate"] and f"{result['rate']:.4f}",
        "connectivities": ", ".join(f"{spins} with C = {c}" for c, spins in sorted(C.items())),
    }
    rows = (
        (key.replace("_", " "), "too large to compute" if value is None else value)
        for key, value in shown.items()
    )
    report(args, result, table(rows))


def code_of(args: Args) -> BinaryCode:
    checks, n = matrix_from(args)
    return Gallager(checks, n) if args.parity else Sourlas(checks, n)


def write_words(args: Args, words: Iterable[Sequence[int]]) -> None:
    lines = map(format_bits, words)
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
    write_words(args, code.encode_all(read_bits(args.input, code.message_length)))


def run_transmit(args: Args) -> None:
    """flip each bit with the given chance"""
    flip, rng = (
        as_real("the flip rate", args.flip),
        Random(f"channel/{args.seed}"),
    )  # not the stream that made the code
    write_words(args, (transmit(list(word), flip, rng) for word in read_bits(args.input)))


def run_decode(args: Args) -> int:
    """turn received words back into messages, blind"""
    code = code_of(args)
    decoding = Decoding(args.decoder or code.decoder, args.stages, max_sweeps=args.max_sweeps)
    counts = Counter(map(len, code.checks))
    code.check(Request(code.n, counts, Noise("binary", args.flip), decoding))
    words = read_bits(args.input, code.word_length)
    stuck: list[int] = []
    unsigned: list[int] = []

    def messages() -> Iterator[Bits]:
        for number, heard in enumerate(decode_bits(code, words, args.flip, decoding, args.seed), 1):
            if not heard.converged:
                stuck.append(number)
            if not heard.sign_known:
                unsigned.append(number)
            yield heard.message

    write_words(args, messages())
    if unsigned:
        warn("every K is even, so the sign is undetermined: a word may be inverted")
    if stuck:
        warn(f"word {stuck[0]} did not converge ({len(stuck)} in all)")
    return int(bool(stuck))
