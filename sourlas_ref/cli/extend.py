"""`sourlas extend NAME`: `simulate --family NAME`, with fewer options and a shorter report."""

from ..experiments.trials import simulate
from .console import progress, report, table, workers
from .options import Args, Commands, Parser, add_group
from .setups import setup_from, side_information


def register(commands: Commands) -> None:
    group = add_group(commands, "extend", "try an extension; short for simulate --family")

    parser = add_family(group, "gallager", "a random Gallager code, decoded from its syndrome")
    parser.accepts("profile", default="6:1/2", help="K:C/K for K bits a check and C checks a bit")

    add_family(group, "mackay-neal", "a cascading MacKay-Neal code of rate 1/3")

    parser = add_family(group, "multilevel", "the cascade on symbols with q levels")
    parser.requires("q", "profile")
    parser.accepts("start", "stages")

    parser = add_family(group, "one-way", "the cascade with checks that act on only some spins")
    parser.requires("reach", "profile")
    parser.accepts("start", "stages")

    parser = add_family(group, "phases", "the cascade on angles; --flip is the noise's sigma")
    parser.requires("profile")
    parser.accepts("start", "stages")


def add_family(group: Commands, name: str, purpose: str) -> Parser:
    parser = group.add_parser(name, help=purpose, description=purpose)
    parser.set_defaults(run=run, family=name)
    parser.requires("n", "flip")
    parser.accepts("words", "seed", "jobs", "json")
    return parser


def run(args: Args) -> None:
    setup = setup_from(args)
    with workers(args.jobs) as executor:
        summary = simulate(setup, executor, progress)

    # A guess gets this share of the symbols wrong, and has overlap 0.
    chance = 1 - 1 / (setup.q or 2)
    length = summary["bits"] // setup.words
    error_rate = summary["bit_error_rate"][0]
    error = None if summary["standard_error"] is None else chance * summary["standard_error"]
    result = {
        "errors": [round(length * chance * (1 - m)) for m in summary["overlaps"]],
        "symbols": summary["bits"],
        "error_rate": error_rate,
        "standard_error": error,
        "rms_error": summary["rms_error"],
        "block_errors": summary["block_errors"],
        "unconverged_words": summary["unconverged_words"],
        "rate": summary["rate"],
        "side_information": summary["side_information"],
        "notes": summary["notes"],
    }
    spread = "" if error is None else f" +- {error:.2g}"
    rows = [
        ("rate", f"{summary['rate']:.4f}"),
        ("side information", side_information(setup)),
        ("errors", f"{summary['bit_errors']:,} of {summary['bits']:,} ({error_rate:.3g}{spread})"),
        ("words with errors", f"{summary['block_errors']} of {setup.words}"),
        ("not converged", f"{summary['unconverged_words']} of {setup.words}"),
    ]
    if summary["rms_error"] is not None:
        rows.append(("rms error", f"{summary['rms_error']:.4f} radians"))
    report(args, result, table(rows) + [f"note: {note}" for note in summary["notes"]])
