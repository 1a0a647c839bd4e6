"""`sourlas send`."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from operator import add

from .._inputs import require
from ..cascade import default_stages
from ..experiments.sending import BLOCK, open_link, profile_for, send_bytes, wrong_bits
from ..fast.collector import no_gc
from ..formats.profiles import format_profile
from ..formats.text import may_write, whole_file
from ..pictures.canvas import may_draw
from ..pictures.pixels import read_pixels
from ..pictures.sending import draw_panels
from ..pipeline.starts import odd_checks_tell
from ..theory.shannon import shannon_rate
from .console import progress, report, table, unless_closed
from .options import Args, Commands, add_command

NO_SIGN = (
    "every K is even, so the sign is undetermined and blocks may arrive inverted; add an odd K"
)


def register(commands: Commands) -> None:
    parser = add_command(commands, "send", run)
    parser.add_argument("file", metavar="FILE")
    parser.requires("out", "flip")
    parser.accepts("n", default=BLOCK)
    parser.accepts(
        "plot",
        help="for a picture: send its pixels too, and draw them after each stage; "
        "a name ending in .gif or .html shows every sweep",
    )
    parser.accepts("profile", "seed", "force", "json")


def write_out(data: bytes) -> None:
    with unless_closed(sys.stdout):
        sys.stdout.buffer.write(data)


@contextmanager
def open_sink(args: Args) -> Iterator[Callable[[bytes], object]]:
    """`--out -` is standard output, and the report then goes to standard error."""
    if args.out == "-":
        yield write_out
        return
    with whole_file(args.out, args.force) as draft, open(draft, "wb") as sink:
        yield sink.write


@no_gc()
def run(args: Args) -> int:
    """pass any file through the noisy channel, and decode it blind"""
    profile = args.profile or profile_for(args.flip)
    if args.out != "-":
        may_write(args.out, args.force, args.file)
    with open(args.file, "rb") as source:
        if args.plot:
            require(
                os.path.realpath(args.plot) not in map(os.path.realpath, (args.out, args.file)),
                "--plot needs a file of its own",
            )
            may_draw(args.plot, args.force, moving=True)
            pixels = read_pixels(args.file)
        link = open_link(profile, args.n, args.flip, args.seed)
        stages, size = default_stages(link.checks), 0
        wrong = [0] * len(stages)
        with open_sink(args) as write:
            while piece := source.read(link.piece):
                progress(size, os.path.getsize(args.file))
                copies = list(send_bytes(link, piece))
                write(copies[-1])
                size, wrong = size + len(piece), list(map(add, wrong, wrong_bits(piece, copies)))
    progress(1, 1)
    if args.plot:
        draw_panels(args.plot, pixels, link, args.seed, args.force)
    rate, limit = args.n / len(link.checks), shannon_rate(args.flip)
    sign_known = odd_checks_tell(profile, stages[-1], blind=True)
    notes = [] if sign_known else [NO_SIGN]
    result = {
        "bytes": size,
        "profile": format_profile(profile),
        "n": args.n,
        "rate": rate,
        "shannon_rate": limit,
        "stages": [{"k": k, "bit_errors": count} for k, count in zip(stages, wrong, strict=True)],
        "bits": 8 * size,
        "bit_errors": wrong[-1],
        "side_information": False,
        "sign_known": sign_known,
        "notes": notes,
    }
    rows = [
        ("sent", f"{size:,} bytes, in blocks of {args.n:,} bits, at a flip rate of {args.flip:g}"),
        ("code", f"{result['profile']}, decoded blind"),
        ("rate", f"{rate:.4f} (Shannon's limit here is {limit:.4f})"),
        *(
            (f"stage K <= {k}", f"{count:,} wrong bits")
            for k, count in zip(stages, wrong, strict=True)
        ),
        ("result", f"{args.out} is DAMAGED" if wrong[-1] else f"{args.out} arrived whole"),
    ]
    with redirect_stdout(sys.stderr if args.out == "-" else sys.stdout):
        report(args, result, table(rows) + [f"note: {note}" for note in notes])
    return int(wrong[-1] > 0)
