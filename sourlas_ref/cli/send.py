"""`sourlas send`."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from typing import BinaryIO

from .._inputs import require
from ..cascade import default_stages
from ..experiments.sending import (
    BLOCK,
    RECEIVERS,
    Link,
    open_link,
    profile_for,
    send_bytes,
    wrong_bits,
)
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
    parser.accepts(
        "decoder",
        choices=RECEIVERS,
        default="descent",
        help="fixed-point and layered bring leaner default profiles, and take longer",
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


def send_file(args: Args, source: BinaryIO, link: Link) -> tuple[int, dict[int, int]]:
    """Returns the number of bytes, and the wrong bits after each stage, by its K."""
    size = 0
    wrong = dict.fromkeys(default_stages(link.checks), 0)
    with open_sink(args) as write:
        while piece := source.read(link.piece):
            progress(size, os.path.getsize(args.file))
            copies = list(send_bytes(link, piece))
            for k, count in zip(wrong, wrong_bits(piece, copies), strict=True):
                wrong[k] += count
            write(copies[-1])
            size += len(piece)
    progress(1, 1)
    return size, wrong


@no_gc()
def run(args: Args) -> int:
    """pass any file through the noisy channel, and decode it blind"""
    profile = args.profile or profile_for(args.flip, args.decoder, args.n)
    if args.out != "-":
        may_write(args.out, args.force, args.file)
    with open(args.file, "rb") as source:
        if args.plot:
            taken = os.path.realpath(args.out), os.path.realpath(args.file)
            require(os.path.realpath(args.plot) not in taken, "--plot needs a file of its own")
            may_draw(args.plot, args.force, moving=True)
            pixels = read_pixels(args.file)
        link = open_link(profile, args.n, args.flip, args.seed, args.decoder)
        size, wrong = send_file(args, source, link)
    if args.plot:
        draw_panels(args.plot, pixels, link, args.seed, args.force)

    rate = args.n / len(link.checks)
    limit = shannon_rate(args.flip)
    last_k = max(wrong)
    sign_known = odd_checks_tell(profile, last_k, blind=True)
    notes = [] if sign_known else [NO_SIGN]
    result = {
        "bytes": size,
        "profile": format_profile(profile),
        "n": args.n,
        "rate": rate,
        "shannon_rate": limit,
        "stages": [{"k": k, "bit_errors": count} for k, count in wrong.items()],
        "bits": 8 * size,
        "bit_errors": wrong[last_k],
        "side_information": False,
        "sign_known": sign_known,
        "notes": notes,
    }
    rows = [
        ("sent", f"{size:,} bytes, in blocks of {args.n:,} bits, at a flip rate of {args.flip:g}"),
        ("code", f"{result['profile']}, decoded blind"),
        ("rate", f"{rate:.4f} (Shannon's limit here is {limit:.4f})"),
    ]
    for k, count in wrong.items():
        rows.append((f"stage K <= {k}", f"{count:,} wrong bits"))
    verdict = "is DAMAGED" if wrong[last_k] else "arrived whole"
    rows.append(("result", f"{args.out} {verdict}"))
    with redirect_stdout(sys.stderr if args.out == "-" else sys.stdout):
        report(args, result, table(rows) + [f"note: {note}" for note in notes])
    return int(wrong[last_k] > 0)
