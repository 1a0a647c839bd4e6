"""One run of a decoder, sweep by sweep."""

from collections.abc import Mapping
from itertools import accumulate
from typing import cast

from .._inputs import as_spins, require
from ..ising import overlap
from ..records import Decoded, Descent, Spins, Sweep
from .canvas import GREY, Axes, Figure, Style, new_figure, styles


def plot_run(result: Decoded, message: Spins | None = None, start: Spins | None = None) -> Figure:
    """A run's overlap with the message, if that is given, and its energy, by sweep.

    `start` adds the overlap at sweep 0. Only descent keeps every sweep and its energy: for another
    decoder, the figure shows the overlap at the end of each stage.

    >>> from sourlas_ref import run_cascade
    >>> result = run_cascade([[0, 1], [1, 2], [0, 1, 2]], [1, 1, 1], [-1, 1, 1])
    >>> [axes.get_ylabel() for axes in plot_run(result, message=[1, 1, 1]).axes]
    ['overlap with the message', 'energy H of the checks that are on']
    """
    require(is_run(result), "plot_run takes a decoder's result, such as that of run_cascade")
    trace = trace_of(result)
    require(
        trace or message is not None,
        "this decoder keeps no energies, so only its overlap can be drawn: give the message",
    )
    figure = new_figure(9.5, 3.6)
    style = next(styles())
    columns = 2 if trace and message is not None else 1
    if message is not None:
        axes = figure.add_subplot(1, columns, 1)
        draw_overlaps(axes, "this run", result, as_spins(message), start, style)
    if trace:
        axes = figure.add_subplot(1, columns, columns)
        draw_energies(axes, result, style)
    return figure


def is_run(result: object) -> bool:
    return isinstance(result, Mapping) and {"spins", "stages", "converged"} <= result.keys()


def trace_of(result: Decoded) -> list[Sweep]:
    """Every sweep, if the decoder kept them."""
    return cast(Descent, result).get("trace", [])


def stage_ends(result: Decoded) -> list[int]:
    """The number of each stage's last sweep."""
    return list(accumulate(stage["sweeps"] for stage in result["stages"]))


def known_states(result: Decoded) -> dict[int, Spins]:
    """The spins after each sweep of which the result has a record."""
    if trace := trace_of(result):
        return {t: step["spins"] for t, step in enumerate(trace, 1)}
    ends = zip(stage_ends(result), result["stages"], strict=True)
    return {t: stage["spins"] for t, stage in ends}


def draw_overlaps(
    axes: Axes, name: str, result: Decoded, message: Spins, start: Spins | None, style: Style
) -> None:
    states = known_states(result)
    if start is not None:
        states = {0: start} | states
    overlaps = [overlap(spins, message) for spins in states.values()]
    line = "-" if trace_of(result) else ":"  # dotted, as the sweeps in between are not known
    label = f"{name}: ends at {overlaps[-1]:.3f}"
    axes.plot(list(states), overlaps, ls=line, ms=4, label=label, **style)
    draw_stages(axes, result)
    lowest = min(0, axes.dataLim.ymin)
    axes.set(ylabel="overlap with the message", ylim=(lowest - 0.04, 1.04))
    axes.legend(loc="best")


def draw_energies(axes: Axes, result: Decoded, style: Style) -> None:
    """A line for each stage, since each has a Hamiltonian of its own."""
    trace = trace_of(result)
    for stage in range(len(result["stages"])):
        sweeps = [t for t, step in enumerate(trace, 1) if step["stage"] == stage]
        energies = [trace[t - 1]["energy"] for t in sweeps]
        axes.plot(sweeps, energies, ms=4, **style)
    draw_stages(axes, result)
    axes.set_ylabel("energy H of the checks that are on")


def draw_stages(axes: Axes, result: Decoded) -> None:
    """The axis of sweeps, with a line wherever larger checks are switched on."""
    later_stages = result["stages"][1:]
    for sweep, stage in zip(stage_ends(result), later_stages, strict=False):
        mark_switch(axes, sweep, stage["k"])
    axes.update_datalim([(0, 0)], updatey=False)  # every run begins at sweep 0
    axes.autoscale(axis="x")
    axes.set_xlabel("sweep")
    axes.locator_params(axis="x", integer=True, min_n_ticks=1)
    axes.grid(alpha=0.3)


def mark_switch(axes: Axes, sweep: int, k: int, height: float = 0.45) -> None:
    """A line, with its label at this share of the way up."""
    axes.axvline(sweep, color=GREY, ls=":")
    axes.annotate(
        f"K = {k} on",
        (sweep, height),
        (3, 0),
        xycoords=axes.get_xaxis_transform(),
        textcoords="offset points",
        rotation="vertical",
        va="center",
        color=GREY,
    )
