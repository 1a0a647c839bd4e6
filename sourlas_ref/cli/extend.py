"""`sourlas extend`: trials of the extensions."""

from functools import partial
from math import gcd

from ..experiments import extended
from ..experiments.setup import Setup
from .console import progress, report, table, workers
from .options import Args, Commands, add_command, add_group
from .simulate import setup_from, side_information

COMMON = ("words", "seed", "jobs", "json")


def register(commands: Commands) -> None:
    group = add_group(commands, "extend", "try the extensions that the paper names")

    parser = add_command(group, "gallager", gallager)
    parser.accepts("profile", default="6:1/2", help="K:C/K for K bits a check and C checks a bit")
    parser.requires("n", help="bits in a codeword")
    parser.requires("flip")
    parser.accepts(*COMMON)

    parser = add_command(group, "mackay-neal", mackay_neal)
    parser.requires("n", "flip")
    parser.accepts(*COMMON)

    parser = add_command(group, "multilevel", multilevel)
    parser.requires("q", "profile", "n", "flip")
    parser.accepts("start", "stages", *COMMON)

    parser = add_command(group, "one-way", one_way)
    parser.requires("reach", "profile", "n", "flip")
    parser.accepts("start", "stages", *COMMON)


def gallager(args: Args) -> None:
    """a random Gallager code, decoded from its syndrome"""
    run(args, extended.gallager_trial, setup_from(args))


def mackay_neal(args: Args) -> None:
    """a cascading MacKay-Neal code of rate 1/3"""
    run(args, extended.mackay_neal_trial, setup_from(args, profile={1: 1, 3: 2}))


def multilevel(args: Args) -> None:
    """the cascade on symbols with q levels"""
    trial = partial(extended.multilevel_trial, q=args.q, flip=args.flip)
    run(
        args, trial, setup_from(args, flip=0)
    )  # this channel is useful above f = 1/2, which a Setup refuses


def one_way(args: Args) -> None:
    """the cascade with checks that act on only some of their spins"""
    run(args, partial(extended.one_way_trial, reach=args.reach), setup_from(args))


def run(args: Args, trial: extended.Trial, setup: Setup) -> None:
    ambiguous = (
        "start" in args and not setup.start and gcd(getattr(args, "q", 2), *setup.profile) > 1
    )
    notes = [
        "every K shares a factor with the number of levels, so the sign (or shift) is undetermined"
    ] * ambiguous
    with workers(args.jobs) as executor:
        result = extended.measure(trial, setup, executor, progress)
    spread = "" if result["standard_error"] is None else f" +- {result['standard_error']:.2g}"
    rows = [
        ("rate", f"{result['rate']:.4f}"),
        ("side information", side_information(setup)),
        (
            "errors",
            f"{sum(result['errors']):,} of {result['symbols']:,} ({result['error_rate']:.3g}{spread})",
        ),
        ("words with errors", f"{result['block_errors']} of {setup.words}"),
        ("not converged", f"{result['unconverged_words']} of {setup.words}"),
    ]
    report(args, {**result, "notes": notes}, [*table(rows), *(f"note: {note}" for note in notes)])
