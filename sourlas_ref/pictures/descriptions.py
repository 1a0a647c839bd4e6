"""A result in a few lines.

Results are plain dicts, so a notebook prints them whole: a line for each spin of each sweep.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import cast

from .._inputs import as_spins, require
from ..ising import overlap
from ..records import Decoded, Spins
from .runs import is_run, stage_ends, trace_of

SHOWN = 6  # items of a long list
ENDINGS = {
    "settled": "settled",
    "max_sweeps": "reached its limit",
    "contradiction": "broke a check that was certain",
}


class Description(str):
    """Text that a notebook or a prompt shows as it is, with no quotes."""

    def __repr__(self) -> str:
        return str(self)


def describe(result: Mapping[str, object], message: Spins | None = None) -> str:
    """A decoder's result stage by stage, or any other result with its long lists cut short.

    Given the message, as spins, it also says how near the decoder came.

    >>> from sourlas_ref import run_cascade, solve_exactly
    >>> describe(run_cascade([[0, 1], [1, 2], [0, 1, 2]], [1, 1, 1], [-1, 1, 1]), [1, 1, 1])
    3 spins: [1, 1, 1]
    K <= 2: settled after 2 sweeps, energy -2, overlap 1.0000
    K <= 3: settled after 1 sweep, energy -3, overlap 1.0000
    0 wrong bits
    >>> describe(solve_exactly([[0, 1]], [-1], 2, beta=1))
    ground_energy: -1
    ground_states: [[-1, 1], [1, -1]]
    log_z: 1.82008
    magnetizations: [0, 0]
    """
    require(
        isinstance(result, Mapping),
        f"describe takes a result, which is a dict, not a {type(result).__name__}",
    )
    if message is not None:
        message = as_spins(message)
        require("spins" in result, "this result holds no spins to compare with the message")
    if is_run(result):
        lines = list(about_a_run(cast(Decoded, result), message))
    else:
        lines = [f"{key}: {short(value)}" for key, value in result.items()]
    if message is not None:
        spins = cast(Spins, result["spins"])
        wrong = round(len(spins) * (1 - overlap(spins, message)) / 2)
        lines.append(counted(wrong, "wrong bit"))
    return Description("\n".join(lines))


def about_a_run(result: Decoded, message: Spins | None) -> Iterator[str]:
    spins = result["spins"]
    yield f"{counted(len(spins), 'spin')}: {short(spins)}"
    trace = trace_of(result)
    for stage, last_sweep in zip(result["stages"], stage_ends(result), strict=True):
        ending = ENDINGS.get(stage["stopped"], stage["stopped"])
        line = f"K <= {stage['k']}: {ending} after {counted(stage['sweeps'], 'sweep')}"
        if trace:
            line += f", energy {short(trace[last_sweep - 1]['energy'])}"
        if message is not None:
            line += f", overlap {overlap(stage['spins'], message):.4f}"
        yield line
    if not result["sign_known"]:
        yield "the checks cannot tell these spins from their mirror image"


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def short(value: object) -> str:
    """
    >>> short({"m": [1 / 3] * 100})
    '{m: [0.333333, 0.333333, 0.333333, 0.333333, 0.333333, 0.333333, and 94 more]}'
    """
    if isinstance(value, float):
        return f"{value:g}"
    if isinstance(value, Mapping):
        entries = [f"{key}: {short(item)}" for key, item in value.items()]
        return "{" + ", ".join(entries) + "}"
    if isinstance(value, Sequence) and not isinstance(value, str):
        items = [short(item) for item in value[:SHOWN]]
        if len(value) > SHOWN:
            items.append(f"and {len(value) - SHOWN:,} more")
        return "[" + ", ".join(items) + "]"
    return str(value)
