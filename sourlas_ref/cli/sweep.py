"""The commands `sourlas sweep` and `sourlas plot`."""

import re
from collections.abc import Callable
from itertools import product
from typing import TypeVar
from urllib.parse import unquote

from .._inputs import require
from ..blind import WARM_SWEEPS
from ..experiments.intervals import Interval
from ..experiments.points import Point, counts_stalls, read_sweep, start_notes
from ..experiments.sweeps import sweep
from ..experiments.totals import STALLED_OVERLAP
from ..formats.profiles import parse_count, parse_number
from ..pictures.canvas import canvas
from ..pictures.sweeps import draw_points
from .console import progress, report, table, warn, workers
from .options import Args, Commands, add_command
from .setups import EXPERIMENT_OPTIONS, FILE_OPTIONS, NOISE_OPTIONS, code_from, setup_from

Number = TypeVar("Number", int, float)

THOUSANDS = r"[1-9]\d{0,2}(,\d{3})+"  # 2,500 may be one number, or two
DECIMAL_COMMA = r"-?\d+,\d+"


def register(commands: Commands) -> None:
    parser = add_command(commands, "sweep", run)
    parser.accepts("profile", nargs="+", action="extend")
    parser.accepts("n", *NOISE_OPTIONS, nargs="+", action="extend", type=str)
    parser.accepts("ensemble", "code", *FILE_OPTIONS)
    parser.requires("out", help="the CSV file to start or to add to; many sweeps may share it")
    parser.accepts(*EXPERIMENT_OPTIONS)
    parser.accepts(
        "label",
        metavar="TEXT",
        help="your name for the curve; change it if you edit your --program or --backend",
    )

    parser = add_command(commands, "plot", plot)
    parser.add_argument("file", metavar="CSV", help="the file that `sweep` wrote")
    parser.requires("out")
    parser.accepts(
        "label",
        action="append",
        metavar="TEXT",
        help="a curve's name in the legend; give one for each curve, in the order of the table",
    )
    parser.accepts("force", "json")


def parse_list(
    args: Args, name: str, parse: Callable[[str], Number], ambiguous: str
) -> list[Number | None]:
    """Return the numbers given to the option `name`, or [None] if the option was not given.

    Spaces or commas separate the numbers. An argument that matches the regular expression
    `ambiguous` gets a warning, because it may be meant as a single number with a comma in it.
    """
    values: list[Number | None] = []
    for word in getattr(args, name) or []:
        parts = word.split(",")
        if re.fullmatch(ambiguous, word):
            reading = " and ".join(parts)
            warn(f"--{name} {word} is read as {reading}; write a single number with no comma")
        try:
            values += [parse(part) for part in parts]
        except ValueError as error:
            raise ValueError(f"argument --{name}: {error}") from None
    return values or [None]


def run(args: Args) -> None:
    """measure error rates over profiles, sizes and noise levels; run it again to resume"""
    code = code_from(args)
    sizes = parse_list(args, "n", parse_count, THOUSANDS)
    levels = [parse_list(args, name, parse_number, DECIMAL_COMMA) for name in NOISE_OPTIONS]
    setups = []
    for profile, n, level in product(args.profile or [None], sizes, product(*levels)):
        noise = dict(zip(NOISE_OPTIONS, level, strict=True))
        setups.append(setup_from(args, profile=profile, n=n, code=code, **noise))
    with workers(args.jobs) as executor:
        added = sweep(args.out, setups, executor, progress)
    points = read_sweep(args.out)
    lines = [*describe(points), f"Trials added to {args.out}: {added}"]
    report(args, {"added": added, "points": points}, lines)


def plot(args: Args) -> None:
    """draw a sweep's bit and frame error rates, with intervals and Shannon's limit"""
    points = read_sweep(args.file)
    require(points, f"{args.file} holds no results yet")
    with canvas(args.out, 9.5, 4.6, args.force) as figure:
        draw_points(figure, points, args.label or ())
    report(args, {"points": points}, describe(points))


def format_interval(interval: Interval) -> str:
    rate, low, high = interval
    return f"{rate:.3g} ({low:.2g} to {high:.2g})"


def cells_of(point: Point) -> dict[str, object]:
    """Return the table's row for one experiment at one noise level, as a dict by column heading."""
    errors = format_interval(point["bit_error_rate"])
    if point["rms_error"] is not None:
        errors = f"rms error {point['rms_error']:.3g}"
    stalled = round(point["failure_rate"][0] * point["words"])
    return {
        "profile": "from a file" if "code=" in point["options"] else point["profile"],
        "N": point["n"],
        "noise": f"{point['ebn0_db']:g} dB" if point["in_db"] else point["flip"],
        "words": point["words"],
        "bit error rate (95%)": errors,
        "frame error rate (95%)": format_interval(point["frame_error_rate"]),
        "stalled": stalled if counts_stalls(point) else "",
        "options": unquote(point["options"]),
    }


def describe(points: list[Point]) -> list[str]:
    """Return the lines of a table of a sweep's error rates, with explanatory notes below it."""
    rows = [cells_of(point) for point in points]
    sourlas = [point for point in points if counts_stalls(point)]
    headings = [heading for heading in rows[0] if sourlas or heading != "stalled"]
    lines = table([headings, *([row[heading] for heading in headings] for row in rows)])
    if sourlas:
        lines.append(f"A word has stalled if its overlap is below {STALLED_OVERLAP}.")
    lines += start_notes(points)
    if not all(point["side_information"] for point in sourlas):
        bath = f"{WARM_SWEEPS} heat-bath sweeps, which use the noise level"
        lines.append(f"Unless K = 1 checks give the start, blind decoding begins with {bath}.")
    return lines
