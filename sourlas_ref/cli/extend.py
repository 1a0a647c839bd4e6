"""The command `sourlas extend NAME`, which is `simulate --family NAME` with fewer options."""

from ..experiments.trials import simulate
from ..pipeline.families import FAMILIES
from .console import progress, report, workers
from .options import Args, Commands, add_group
from .setups import setup_from
from .simulate import describe

PURPOSES = {
    "gallager": "a random LDPC (Gallager) code, decoded by belief propagation",
    "mackay-neal": "a cascading MacKay-Neal code of rate 1/3",
    "multilevel": "the cascade on symbols with q levels",
    "one-way": "the cascade with checks that act on only some spins",
    "phases": "the cascade on angles; --flip is the noise's sigma",
}


def register(commands: Commands) -> None:
    """Add a subcommand for each family, with the options that the family needs."""
    group = add_group(
        commands, "extend", "simulate another family of codes; short for simulate --family"
    )
    for name, purpose in PURPOSES.items():
        family = FAMILIES[name]
        parser = group.add_parser(name, help=purpose, description=purpose)
        parser.set_defaults(run=run, family=name)
        parser.requires("n", "flip")
        parser.accepts("ensemble", "words", "seed", "jobs", "json")
        if family.parameter:
            parser.requires(family.parameter)
        if not family.parity:
            parser.requires("profile")
            parser.accepts("start", "stages")
    group.choices["gallager"].accepts(
        "profile", default="6:1/2", help="K:C/K, for check degree K and variable degree C"
    )


def run(args: Args) -> None:
    """Run `sourlas extend`. Its --json output has different keys from that of `simulate`."""
    setup = setup_from(args)
    with workers(args.jobs) as executor:
        summary = simulate(setup, executor, progress)

    # A random guess gets this fraction of the symbols wrong, and has overlap 0.
    chance = 1 - 1 / (setup.q or 2)
    length = summary["bits"] // setup.words
    error = None if summary["standard_error"] is None else chance * summary["standard_error"]
    result = {
        "errors": [round(length * chance * (1 - m)) for m in summary["overlaps"]],
        "symbols": summary["bits"],
        "error_rate": summary["bit_error_rate"][0],
        "standard_error": error,
        "rms_error": summary["rms_error"],
        "block_errors": summary["block_errors"],
        "unconverged_words": summary["unconverged_words"],
        "rate": summary["rate"],
        "side_information": summary["side_information"],
        "start_sweeps": summary["start_sweeps"],
        "notes": summary["notes"],
    }
    report(args, result, describe(setup, summary))
