"""The command `sourlas send`."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from typing import BinaryIO

from .._inputs import require
from ..cascade import default_stages
from ..experiments.sending import (
    BLOCK,
    SEND_DECODERS,
    Link,
    open_link,
    profile_for,
    send_bytes,
    wrong_bits,
)
from ..fast.gc_pause import gc_paused
from ..formats.profiles import format_profile
from ..formats.text import atomic_file, require_writable
from ..pictures.canvas import require_drawable
from ..pictures.pixels import read_pixels
from ..pictures.sending import draw_panels
from ..pipeline.sourlas import SourlasCode
from ..shannon import shannon_rate
from .console import progress, report, table, unless_closed
from .options import Args, Commands, add_command
from .setups import start_rows

NO_SIGN = (
    "every K is even, so the sign is undetermined and blocks may arrive inverted; add an odd K"
)


def register(commands: Commands) -> None:
    parser = add_command(commands, "send", run)
    parser.add_argument("file", metavar="FILE", help="the file to send")
    parser.requires("out", "flip")
    parser.accepts("n", default=BLOCK)
    parser.accepts(
        "plot",
        help="if the file is a picture, send its pixels too, and draw them here after each stage; "
        "a name ending in .gif or .html shows every sweep",
    )
    parser.accepts(
        "decoder",
        choices=SEND_DECODERS,
        default="descent",
        help="the decoding algorithm; fixed-point and layered get default profiles of a higher "
        "rate, and take longer",
    )
    parser.accepts("ensemble", default="regular", help="how to draw the code")
    parser.accepts("profile", "seed", "force", "json")


def write_out(data: bytes) -> None:
    with unless_closed(sys.stdout):
        sys.stdout.buffer.write(data)


@contextmanager
def open_sink(args: Args) -> Iterator[Callable[[bytes], object]]:
    """Yield a function that writes bytes to the file of --out, or to standard output for `-`."""
    if args.out == "-":
        yield write_out
        return
    with atomic_file(args.out, args.force) as draft, open(draft, "wb") as sink:
        yield sink.write


def send_file(args: Args, source: BinaryIO, link: Link) -> tuple[int, dict[int, int]]:
    """Encode, transmit and decode the file a piece at a time, and write the decoded copy.

    Return the file's size in bytes, and the number of wrong bits after each stage of the cascade,
    keyed by the stage's largest K.
    """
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


@gc_paused()
def run(args: Args) -> int:
    """send any file through the noisy channel, and decode it"""
    profile = args.profile or profile_for(args.flip, args.decoder, args.n)
    if args.out != "-":
        require_writable(args.out, args.force, args.file)
    with open(args.file, "rb") as source:
        if args.plot:
            taken = os.path.realpath(args.out), os.path.realpath(args.file)
            require(os.path.realpath(args.plot) not in taken, "--plot needs a file of its own")
            require_drawable(args.plot, args.force, moving=True)
            pixels = read_pixels(args.file)
        link = open_link(profile, args.n, args.flip, args.seed, args.decoder, args.ensemble)
        size, wrong = send_file(args, source, link)
    start_sweeps = link.decoder.log.start_sweeps
    if args.plot:
        draw_panels(args.plot, pixels, link, args.seed, args.force)

    rate = args.n / len(link.checks)
    limit = shannon_rate(args.flip)
    last_k = max(wrong)
    # Whether S can be told from -S does not depend on the noise, so any word tells.
    code = SourlasCode(link.checks, link.n)
    signed = code.sign_known(code.problem_of_ones(), stages=None)
    notes = [] if signed else [NO_SIGN]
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
        "start_sweeps": start_sweeps,
        "sign_known": signed,
        "notes": notes,
    }
    rows = [
        ("sent", f"{size:,} bytes, in blocks of {args.n:,} bits, at a flip rate of {args.flip:g}"),
        ("code", f"{result['profile']}, decoded by {args.decoder}"),
        ("rate", f"{rate:.4f} (the channel's capacity allows {limit:.4f})"),
        *start_rows(None, start_sweeps),
    ]
    for k, count in wrong.items():
        rows.append((f"stage K <= {k}", f"{count:,} wrong bits"))
    verdict = "is DAMAGED" if wrong[last_k] else "arrived whole"
    rows.append(("result", f"{args.out} {verdict}"))
    with redirect_stdout(sys.stderr if args.out == "-" else sys.stdout):
        report(args, result, table(rows) + [f"note: {note}" for note in notes])
    return int(wrong[last_k] > 0)
