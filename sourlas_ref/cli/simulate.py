"""The command `sourlas simulate`, and the demonstration that `sourlas` runs with no command."""

from collections.abc import Iterator

from ..experiments.intervals import Interval
from ..experiments.setup import Setup
from ..experiments.summary import Summary
from ..experiments.totals import STALLED_OVERLAP
from ..experiments.trials import simulate
from ..formats.profiles import format_profile
from ..pipeline.sourlas import SourlasCode
from .console import PYTHON, progress, report, say, table, workers
from .options import Args, Commands, add_command
from .setups import EXPERIMENT_OPTIONS, MATRIX_OPTIONS, NOISE_OPTIONS, setup_from, start_rows

Rows = Iterator[tuple[str, str]]


def register(commands: Commands) -> None:
    parser = add_command(commands, "simulate", run)
    parser.accepts(*MATRIX_OPTIONS, *NOISE_OPTIONS, *EXPERIMENT_OPTIONS)


def run(args: Args) -> None:
    """send random messages, decode them, and measure the error rates"""
    setup = setup_from(args)
    with workers(args.jobs) as executor:
        summary = simulate(setup, executor, progress)
    report(args, summary, describe(setup, summary))


def describe(setup: Setup, summary: Summary) -> list[str]:
    """Return the lines of the report: the settings, the error rates, the details and any notes."""
    rows = [
        *setting_rows(setup, summary),
        *start_rows(setup.start, summary["start_sweeps"]),
        *error_rows(setup, summary),
        *decoder_rows(setup, summary),
    ]
    return table(rows) + [f"note: {note}" for note in summary["notes"]]


def setting_rows(setup: Setup, summary: Summary) -> Rows:
    """Yield the report's lines on the code, the rate, the channel and the decoder."""
    code = f"{format_profile(setup.profile)}, N = {setup.n:,}"
    if setup.code:
        code = f"{setup.checks:,} rows by {setup.n:,} columns (matrix {setup.digest})"
    if setup.kind is not SourlasCode:
        code = f"{setup.family} {code}"
    if setup.ensemble != "regular":
        code += f", {setup.ensemble} ensemble"
    if setup.puncture:
        code += f", {len(setup.puncture):,} bits punctured"
    trials = summary["words"] // setup.words
    yield "code", f"{code}, {trials:,} x {setup.words:,} words"

    rate = f"{summary['rate']:.4f}"
    if summary["shannon_rate"] is not None:
        rate += f" (the channel's capacity allows {summary['shannon_rate']:.4f})"
    yield "rate", rate

    name = f"{setup.q}-ary" if setup.q else setup.channel
    channel = f"{name}, {setup.noise.level_name} {setup.level:g}"
    if summary["ebn0_db"] is not None:
        channel += f" (Eb/N0 = {summary['ebn0_db']:.2f} dB)"
    yield "channel", channel

    decoder = f"the program {setup.program}" if setup.program else setup.algorithm.name
    if setup.assumed_flip is not None:
        decoder += f", which assumes {setup.noise.level_name} {setup.assumed_flip:g}"
    yield "decoder", decoder


def error_rows(setup: Setup, summary: Summary) -> Rows:
    """Yield the report's lines on the errors that were counted."""
    words = summary["words"]
    wrong = f"{summary['bit_errors']:,} of {summary['bits']:,}"
    if summary["rms_error"] is not None:
        yield "rms error", f"{summary['rms_error']:.4f} radians"
        yield "off by a quarter turn", wrong
        return
    label = "symbol error rate" if setup.q else "bit error rate"
    yield label, rate_text(summary["bit_error_rate"], wrong, words)
    wrong = f"{summary['block_errors']:,} of {words:,}"
    yield "frame error rate", rate_text(summary["frame_error_rate"], wrong, words)
    if setup.kind.stalls:
        stalled = f"{summary['lost_words']:,} of {words:,}"
        yield "stalled words", f"{stalled} (overlap below {STALLED_OVERLAP})"
    if not setup.kind.parity:
        error = summary["standard_error"]
        spread = f" +- {error:.4f} (standard error across words)" if error else ""
        yield "overlap", f"{summary['overlap']:.4f}{spread}"


def rate_text(interval: Interval, counts: str, words: int) -> str:
    """Return an error rate with its counts and, if there is more than one word, its interval."""
    rate, low, high = interval
    spread = f"95% interval {low:.2g} to {high:.2g}" if words > 1 else "one word, so no interval"
    return f"{rate:.3g} ({counts}; {spread})"


def decoder_rows(setup: Setup, summary: Summary) -> Rows:
    """Yield the report's lines on the decoder's stages or iterations, and on unconverged words."""
    # A program need not say how many sweeps it made.
    counted = setup.program is None or any(stage["sweeps"] for stage in summary["stages"])
    for stage in summary["stages"] if counted else []:
        if setup.kind.parity:
            yield "iterations", f"{stage['sweeps']:.1f} on average"
            continue
        reached = f"overlap {stage['overlap']:.4f}"
        if stage["rms_error"] is not None:
            reached = f"rms error {stage['rms_error']:.4f}"
        yield f"stage K <= {stage['k']}", f"{reached} after {stage['sweeps']:.1f} sweeps"
    if summary["unconverged_words"]:
        yield "not converged", f"{summary['unconverged_words']:,} of {summary['words']:,}"


def demonstrate(args: Args) -> None:
    say(demonstration(n=10_000, flip=0.25, start=0.1), flush=True)


def demonstration(n: int, flip: float, start: float) -> Iterator[str]:
    """Run the paper's experiment on one word of each code, and yield the lines that describe it."""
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
    yield "\nNext, read docs/one_page.py, or open docs/playground.html in a browser."
    yield "Both are in the project's source folder, beside README.md. pip does not install them."
    yield f"Or try these, where `sourlas` is `{PYTHON} -m sourlas_ref`:"
    yield "  sourlas trace                                              eight bits, every step"
    yield "  sourlas simulate --profile 2:5,9:2 --n 10000 --flip 0.25   with no side information"
    yield "  sourlas --help"
