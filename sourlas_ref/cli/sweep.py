"""`sourlas sweep` and `sourlas plot`."""

import re
from collections.abc import Callable
from itertools import product
from typing import TypeVar

from .._inputs import require
from ..experiments.intervals import Interval
from ..experiments.points import Point, read_sweep
from ..experiments.sweeps import sweep
from ..formats.profiles import parse_count, parse_number
from ..pictures.canvas import canvas
from ..pictures.sweeps import draw_points
from .console import progress, report, table, warn, workers
from .options import Args, Commands, add_command
from .setups import EXPERIMENT, code_from, setup_from

Number = TypeVar("Number", int, float)

THOUSANDS = r"[1-9]\d{0,2}(,\d{3})+"  # 2,500 may be one number, or two
DECIMAL_COMMA = r"\d+,\d+"


def register(commands: Commands) -> None:
    parser = add_command(commands, "sweep", run)
    parser.accepts("profile", nargs="+", action="extend")
    parser.accepts("n", nargs="+", action="extend", type=str)
    parser.accepts("code", "transpose")
    parser.requires("flip", nargs="+", action="extend", type=str)
    parser.requires("out", help="the CSV to start or to add to; many sweeps may share it")
    parser.accepts(*EXPERIMENT, "jobs", "json")

    parser = add_command(commands, "plot", plot)
    parser.add_argument("file", metavar="CSV")
    parser.requires("out")
    parser.accepts("force", "json")


def listed(
    flag: str, words: list[str], parse: Callable[[str], Number], doubtful: str
) -> list[Number]:
    """Values with spaces or commas between them. A doubtful comma gets a warning."""
    values = []
    for word in words:
        parts = word.split(",")
        if re.fullmatch(doubtful, word):
            reading = " and ".join(parts)
            warn(f"{flag} {word} is read as {reading}; write a single number with no comma")
        try:
            values += [parse(part) for part in parts]
        except ValueError as error:
            raise ValueError(f"argument {flag}: {error}") from None
    return values


def run(args: Args) -> None:
    """run a grid of profiles, sizes and noise levels; run it again to resume"""
    code = code_from(args)
    sizes = listed("--n", args.n or [], parse_count, THOUSANDS)
    flips = listed("--flip", args.flip, parse_number, DECIMAL_COMMA)
    setups = [
        setup_from(args, profile=profile, n=n, flip=flip, code=code)
        for profile, n, flip in product(args.profile or [None], list(sizes) or [0], flips)
    ]
    with workers(args.jobs) as executor:
        added = sweep(args.out, setups, executor, progress)
    points = read_sweep(args.out)
    lines = [*describe(points), f"Trials added to {args.out}: {added}"]
    report(args, {"added": added, "points": points}, lines)


def plot(args: Args) -> None:
    """draw a sweep's error rates, with intervals and Shannon's limit"""
    points = read_sweep(args.file)
    require(points, f"{args.file} holds no results yet")
    with canvas(args.out, 9.5, 4.6, args.force) as figure:
        draw_points(figure, points)
    report(args, {"points": points}, describe(points))


def shown(interval: Interval) -> str:
    rate, low, high = interval
    return f"{rate:.3g} ({low:.2g} to {high:.2g})"


def describe(points: list[Point]) -> list[str]:
    rows: list[tuple[object, ...]] = [
        ("profile", "N", "flip", "words", "bit error rate (95%)", "failed words (95%)", "options")
    ]
    for point in points:
        profile = "from a file" if "code=" in point["options"] else point["profile"]
        errors = shown(point["bit_error_rate"])
        if point["rms_error"] is not None:
            errors = f"rms error {point['rms_error']:.3g}"
        place = profile, point["n"], point["flip"], point["words"]
        rows.append((*place, errors, shown(point["failure_rate"]), point["options"]))
    lines = table(rows)
    if any(point["side_information"] for point in points):
        lines.append("A start is a planted overlap, which is side information.")
    return lines
