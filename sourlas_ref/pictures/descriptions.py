"""Summarise a result in a few lines of text.

Results are plain dicts, so a notebook prints them in full, with a line for each spin of each sweep.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import cast

from .._inputs import as_spins, require
from ..experiments.comparison import Comparison
from ..experiments.points import counts_stalls
from ..experiments.totals import STALLED_OVERLAP
from ..ising import bit_error_rate, overlap
from ..pipeline.backends import has_keys
from ..records import Decoded, Spins
from .runs import is_run, stage_ends, trace_of

SHOWN_ITEMS = 6  # A longer list is cut short after this many items.
STOP_REASONS = {
    "max_sweeps": "reached its limit",
    "contradiction": "violated a noiseless check",
}
LEADING_KEYS = ("bit_error_rate", "frame_error_rate")
STALLED_KEYS = ("lost_words", "failure_rate")  # These count stalled cascades of Sourlas codes.


class Description(str):
    """A string that a notebook or Python's prompt displays without quotes or escapes."""

    def __repr__(self) -> str:
        return str(self)


def describe(result: Mapping[str, object] | list[Comparison], message: Spins | None = None) -> str:
    """Summarise a result of this package in a few lines of text.

    Args:
        result: A decoder's result, which is described stage by stage. Any other dict, such as the
            result of `simulate`, gets a line for each key, with the error rates first and long
            lists cut short. The list that `compare` returns is shown as a table.
        message: The message that was sent, as spins. If it is given, the text also says how many
            of the decoded bits are wrong.

    Returns:
        The text. A notebook displays it without quotes.

    >>> from sourlas_ref import run_cascade, solve_exactly
    >>> result = run_cascade([[0, 1], [1, 2], [0, 1, 2]], couplings=[1, 1, 1], spins=[-1, 1, 1])
    >>> describe(result, message=[1, 1, 1])
    3 spins: [1, 1, 1]
    K <= 2: settled after 2 sweeps, bit error rate 0, overlap 1.0000, energy -2
    K <= 3: settled after 1 sweep, bit error rate 0, overlap 1.0000, energy -3
    0 wrong bits
    >>> describe(solve_exactly([[0, 1]], couplings=[-1], n=2, beta=1))
    ground_energy: -1
    ground_states: [[-1, 1], [1, -1]]
    log_z: 1.82008
    magnetizations: [0, 0]
    """
    if isinstance(result, list) and result and all(has_keys(side, ("gain",)) for side in result):
        return Description("\n".join(comparison_lines(result)))
    if not isinstance(result, Mapping):
        raise ValueError(f"describe takes a result, which is a dict, not a {type(result).__name__}")
    if message is not None:
        message = as_spins(message)
        require("spins" in result, "this result holds no spins to compare with the message")
    if is_run(result):
        lines = list(stage_lines(cast(Decoded, result), message))
    else:
        lines = list(key_lines(result))
    if message is not None:
        spins = cast(Spins, result["spins"])
        wrong = round(len(spins) * bit_error_rate(spins, message))
        lines.append(with_plural(wrong, "wrong bit"))
    return Description("\n".join(lines))


def comparison_lines(sides: list[Comparison]) -> Iterator[str]:
    """Yield a table with a row for each side of a comparison, and then the notes."""
    width = max(len("decoder"), *(len(side["label"]) for side in sides))
    yield f"{'decoder':{width}}  overlap  gain (95% interval)           bit errors  stalled  sweeps"
    for side in sides:
        mean, low, high = side["gain"]
        gain = f"{side['overlap']:7.4f}  {mean:+.4f} ({low:+.4f} to {high:+.4f})"
        stalled = side["lost_words"] if counts_stalls(side) else "-"
        # A blind start is left out, as its sweeps are not known if the user's function makes it.
        sweeps = sum(stage["sweeps"] for stage in side["stages"])
        counts = f"{side['bit_errors']:10,}  {stalled:>7}  {round(sweeps) or '-':>6}"
        yield f"{side['label']:{width}}  {gain}  {counts}"
    planted = ", ".join(side["label"] for side in sides if side["side_information"])
    yield f"words: {sides[0]['words']:,}; given a planted start: {planted or 'none'}"
    for side in sides:
        for note in side["notes"]:
            yield f"note on {side['label']}: {note}"


def key_lines(result: Mapping[str, object]) -> Iterator[str]:
    """Yield a line of text for each entry of a result dict, beginning with the error rates."""
    for key in sorted(result, key=lambda key: key not in LEADING_KEYS):
        line = f"{key}: {abbreviate(result[key])}"
        if key == "start_sweeps":
            yield f"{line} (heat-bath sweeps of the blind start)"
        elif key not in STALLED_KEYS:
            yield line
        elif counts_stalls(result):
            yield f"{line} (stalled words, with an overlap below {STALLED_OVERLAP})"


def stage_lines(result: Decoded, message: Spins | None) -> Iterator[str]:
    """Yield a line for the decoded spins, and a line for each stage of the decoder."""
    spins = result["spins"]
    yield f"{with_plural(len(spins), 'spin')}: {abbreviate(spins)}"
    trace = trace_of(result)
    for stage, last_sweep in zip(result["stages"], stage_ends(result), strict=True):
        stopped = stage.get("stopped", "ended")  # A user's backend need not say why.
        reason = STOP_REASONS.get(stopped, stopped)
        line = f"K <= {stage['k']}: {reason} after {with_plural(stage['sweeps'], 'sweep')}"
        if message is not None:
            line += f", bit error rate {bit_error_rate(stage['spins'], message):.3g}"
            line += f", overlap {overlap(stage['spins'], message):.4f}"
        if trace:
            line += f", energy {trace[last_sweep - 1]['energy']:g}"
        yield line
    if not result.get("sign_known", True):
        yield "the checks cannot tell these spins S from their mirror image -S"


def with_plural(count: int, noun: str) -> str:
    """Return the count followed by the noun, which gets an "s" unless the count is 1."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def abbreviate(value: object) -> str:
    """Format a value on one line, with floats rounded and long lists cut short.

    >>> abbreviate({"m": [1 / 3] * 100})
    '{m: [0.333333, 0.333333, 0.333333, 0.333333, 0.333333, 0.333333, and 94 more]}'
    """
    if isinstance(value, float):
        return f"{value:g}"
    if isinstance(value, Mapping):
        entries = [f"{key}: {abbreviate(item)}" for key, item in value.items()]
        return "{" + ", ".join(entries) + "}"
    if isinstance(value, Sequence) and not isinstance(value, str):
        items = [abbreviate(item) for item in value[:SHOWN_ITEMS]]
        if len(value) > SHOWN_ITEMS:
            items.append(f"and {len(value) - SHOWN_ITEMS:,} more")
        return "[" + ", ".join(items) + "]"
    return str(value)
