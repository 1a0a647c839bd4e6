"""`sourlas` with no command, and `sourlas simulate`."""

from collections.abc import Iterator

from ..experiments.setup import Setup
from ..experiments.summary import LOST, Summary
from ..experiments.trials import simulate
from ..formats.profiles import format_profile
from .console import progress, report, say, table, workers
from .options import Args, Commands, add_command
from .setups import EXPERIMENT, MATRIX, setup_from, side_information

Rows = Iterator[tuple[str, str]]


def register(commands: Commands) -> None:
    parser = add_command(commands, "simulate", run)
    parser.accepts(*MATRIX)
    parser.requires("flip")
    parser.accepts(*EXPERIMENT, "jobs", "json")


def run(args: Args) -> None:
    """send random messages, decode them and count the errors"""
    setup = setup_from(args)
    with workers(args.jobs) as executor:
        summary = simulate(setup, executor, progress)
    results = angles(summary) if summary["rms_error"] is not None else errors(setup, summary)
    lines = table([*settings(setup, summary), *results, *stuck(summary)])
    report(args, summary, lines + [f"note: {note}" for note in summary["notes"]])


def settings(setup: Setup, summary: Summary) -> Rows:
    code = f"{format_profile(setup.profile)}, N = {setup.n:,}"
    if setup.code:
        code = f"{setup.checks:,} rows by {setup.n:,} columns (matrix {setup.digest})"
    if setup.family != "sourlas":
        code = f"{setup.family} {code}"
    yield "code", f"{code}, {setup.trials:,} x {setup.words:,} words"

    rate = f"{summary['rate']:.4f}"
    if summary["shannon_rate"] is not None:
        rate += f" (Shannon's limit here is {summary['shannon_rate']:.4f})"
    yield "rate", rate
    channel = f"{setup.q}-ary" if setup.q else setup.channel
    yield "channel", f"{channel}, noise {setup.flip:g}"
    told = "" if setup.assumed_flip is None else f", told {setup.assumed_flip:g}"
    yield "decoder", setup.decoder + told
    yield "side information", side_information(setup)


def errors(setup: Setup, summary: Summary) -> Rows:
    for stage in summary["stages"]:
        reached = f"overlap {stage['overlap']:.4f} after {stage['sweeps']:.1f} sweeps"
        yield f"stage K <= {stage['k']}", reached

    words = summary["words"]
    rate, low, high = summary["bit_error_rate"]
    spread = "(one word, so no error bar)"
    interval = ""
    if words > 1:
        spread = "(no spread to give an error bar)"
        interval = f"; 95% interval {low:.2g} to {high:.2g}"
    if summary["standard_error"]:
        spread = f"+- {summary['standard_error']:.4f} (standard error across words)"
    yield "overlap", f"{summary['overlap']:.4f} {spread}"
    wrong = f"{summary['bit_errors']:,} of {summary['bits']:,} ({rate:.3g}{interval})"
    yield "symbol errors" if setup.q else "bit errors", wrong
    yield "words with errors", f"{summary['block_errors']:,} of {words:,}"
    yield "failed words", f"{summary['lost_words']:,} of {words:,} (overlap below {LOST})"


def angles(summary: Summary) -> Rows:
    for stage in summary["stages"]:
        reached = f"rms error {stage['rms_error']:.4f} after {stage['sweeps']:.1f} sweeps"
        yield f"stage K <= {stage['k']}", reached
    yield "rms error", f"{summary['rms_error']:.4f} radians"
    yield "off by a quarter turn", f"{summary['bit_errors']:,} of {summary['bits']:,}"


def stuck(summary: Summary) -> Rows:
    if summary["unconverged_words"]:
        yield "not converged", f"{summary['unconverged_words']:,} of {summary['words']:,}"


def demonstrate(args: Args) -> None:
    say(demonstration(n=10_000, flip=0.25, start=0.1), flush=True)


def demonstration(n: int, flip: float, start: float) -> Iterator[str]:
    yield f"Two codes each send {n:,} bits as {7 * n:,} parities. The channel flips {flip:.0%}."
    yield f"Each decoder is given side information: a start at overlap {start} with the message."
    yield "That start is our choice. The paper does not give its own."
    for name, profile in ("The plain code", {2: 7}), ("The cascade", {2: 5, 9: 2}):
        yield f"\n{name}, {format_profile(profile)}"
        for stage in simulate(Setup(profile, n, flip, start=start))["stages"]:
            m = stage["overlap"]
            wrong = round(n * (1 - m) / 2)
            reached = f"{stage['sweeps']:3.0f} sweeps, overlap {m:.3f}, {wrong:4} bits wrong"
            yield f"  with K <= {stage['k']}: {reached}"
    yield "\nNext, read walkthrough.md, or try (`sourlas` is `python3 -m sourlas_ref`):"
    yield "  sourlas trace                                              eight bits, every step"
    yield "  sourlas simulate --profile 2:5,9:2 --n 10000 --flip 0.25   with no side information"
    yield "  sourlas --help"
