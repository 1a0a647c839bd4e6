"""`sourlas sweep` and `sourlas plot`."""

from itertools import chain, product

from .._inputs import require
from ..experiments.sweeps import Point, read_sweep, sweep
from ..formats.profiles import parse_number
from ..pictures.canvas import canvas
from ..pictures.sweeps import draw_points
from .console import progress, report, table, workers
from .options import Args, Commands, add_command, counts, typed
from .simulate import SETUP, setup_from


def register(commands: Commands) -> None:
    parser = add_command(commands, "sweep", run)
    numbers = typed(lambda text: [parse_number(part) for part in text.split(",")])
    parser.requires("profile", nargs="+", action="extend")
    parser.requires("n", nargs="+", action="extend", type=counts)
    parser.requires("flip", nargs="+", action="extend", type=numbers)
    parser.requires("out", help="the CSV to start or to add to")
    parser.accepts(*SETUP, "jobs", "json")

    parser = add_command(commands, "plot", plot)
    parser.add_argument("file", metavar="CSV")
    parser.requires("out")
    parser.accepts("force", "json")


def run(args: Args) -> None:
    """run a grid of profiles, sizes and flip rates; run it again to resume"""
    grid = product(args.profile, chain(*args.n), chain(*args.flip))
    setups = [setup_from(args, profile=profile, n=n, flip=flip) for profile, n, flip in grid]
    with workers(args.jobs) as executor:
        added = sweep(args.out, setups, executor, progress)
    points = read_sweep(args.out)
    report(
        args,
        {"added": added, "points": points},
        [*rows(points), f"Trials added to {args.out}: {added}"],
    )


def plot(args: Args) -> None:
    """draw a sweep's error rates, with intervals and Shannon's limit"""
    points = read_sweep(args.file)
    require(points, f"{args.file} holds no results yet")
    with canvas(args.out, 9.5, 4.6, args.force) as figure:
        draw_points(figure, points)
    report(args, {"points": points}, rows(points))


def rows(points: list[Point]) -> list[str]:
    def shown(rate: tuple[float, float, float]) -> str:
        return "{:.3g} ({:.2g} to {:.2g})".format(*rate)

    lines = [
        (
            p["profile"],
            p["n"],
            p["flip"],
            p["words"],
            shown(p["bit_error_rate"]),
            shown(p["failure_rate"]),
            p["options"],
        )
        for p in points
    ]
    planted = ["A start is a planted overlap, which is side information."] * any(
        p["side_information"] for p in points
    )
    return (
        table(
            [
                (
                    "profile",
                    "N",
                    "flip",
                    "words",
                    "bit error rate (95%)",
                    "failed words (95%)",
                    "options",
                ),
                *lines,
            ]
        )
        + planted
    )
