"""`sourlas` with no command, and `sourlas simulate`."""

from collections.abc import Iterator
from dataclasses import fields
from typing import Any

from ..experiments.setup import Setup
from ..experiments.summary import LOST, Summary
from ..experiments.trials import simulate
from ..formats.profiles import format_profile
from .console import progress, report, table, workers
from .options import Args, Commands, add_command

SETUP = (
    "trials",
    "words",
    "decoder",
    "start",
    "stages",
    "ties",
    "order",
    "max_sweeps",
    "backend",
    "seed",
    "assumed_flip",
    "channel",
    "bias",
)


def register(commands: Commands) -> None:
    parser = add_command(commands, "simulate", run)
    parser.requires("profile", "n", "flip")
    parser.accepts(*SETUP, "jobs", "json")


def setup_from(args: Args, **settings: Any) -> Setup:
    given = {field.name: getattr(args, field.name) for field in fields(Setup) if field.name in args}
    return Setup(**given | settings)


def run(args: Args) -> None:
    """send random messages, decode them and count the errors"""
    setup = setup_from(args)
    with workers(args.jobs) as executor:
        summary = simulate(setup, executor, progress)
    report(
        args,
        summary,
        [*table(rows(setup, summary)), *(f"note: {note}" for note in summary["notes"])],
    )


def side_information(setup: Setup) -> str:
    return "none (blind)" if setup.start is None else f"a start planted at overlap {setup.start:g}"


def rows(setup: Setup, summary: Summary) -> Iterator[tuple[str, str]]:
    words, error = summary["words"], summary["standard_error"]
    yield (
        "code",
        f"{format_profile(setup.profile)}, N = {setup.n:,}, {setup.trials:,} x {setup.words:,} words",
    )
    yield "rate", f"{summary['rate']:.4f} (Shannon's limit here is {summary['shannon_rate']:.4f})"
    yield "channel", f"{setup.channel}, noise {setup.flip:g}"
    yield (
        "decoder",
        setup.decoder + ("" if setup.assumed_flip is None else f", told {setup.assumed_flip:g}"),
    )
    yield "side information", side_information(setup)
    for stage in summary["stages"]:
        yield (
            f"stage K <= {stage['k']}",
            f"overlap {stage['overlap']:.4f} after {stage['sweeps']:.1f} sweeps",
        )
    spread = (
        "(one word, so no error bar)"
        if error is None
        else f"+- {error:.4f} (standard error across words)"
    )
    yield "overlap", f"{summary['overlap']:.4f} {spread}"
    wrong, bits = summary["bit_errors"], summary["bits"]
    yield "bit errors", f"{wrong:,} of {bits:,} ({wrong / bits:.3g})"
    yield "words with errors", f"{summary['block_errors']:,} of {words:,}"
    yield "failed words", f"{summary['lost_words']:,} of {words:,} (overlap below {LOST})"
    if summary["unconverged_words"]:
        yield "not converged", f"{summary['unconverged_words']:,} of {words:,}"


def demonstrate(args: Args) -> None:
    n, flip, start = 10_000, 0.25, 0.1
    print(
        f"Two codes each send {n:,} bits as {7 * n:,} parities, and the channel flips {flip:.0%} of them."
    )
    print(
        f"As in the paper, each decoder is given side information: a start at overlap {start} with the message."
    )
    for name, profile in ("The plain code", {2: 7}), ("The cascade", {2: 5, 9: 2}):
        print(f"\n{name}, {format_profile(profile)}", flush=True)
        for stage in simulate(Setup(profile, n, flip, start=start))["stages"]:
            m, wrong = stage["overlap"], round(n * (1 - stage["overlap"]) / 2)
            print(
                f"  with K <= {stage['k']}: {stage['sweeps']:3.0f} sweeps, overlap {m:.3f}, {wrong:4} bits wrong"
            )
    print("\nNext, read walkthrough.md, or try (`sourlas` is `python3 -m sourlas_ref`):")
    print("  sourlas trace                                              eight bits, every step")
    print("  sourlas simulate --profile 2:5,9:2 --n 10000 --flip 0.25   with no side information")
    print("  sourlas --help")
