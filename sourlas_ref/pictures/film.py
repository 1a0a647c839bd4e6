"""A picture's decoding as it happens: a frame for each sweep, with the overlap drawn below."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from ..experiments.sending import wrong_bits
from .canvas import Axes, Figure, Style, legend_below, new_figure, styles
from .descriptions import counted
from .pixels import Pixels, show_pixels
from .runs import mark_switch

MAX_FRAMES = 200  # a longer run skips sweeps, as the writers hold every frame in memory
WIDTH = 10  # inches, so that a panel has a dot for each pixel of the widest picture
CHART = 1.9  # inches, for the height of the overlap's axes
TEXT = 1.6  # inches, for the titles, the labels and the legend


class Held(NamedTuple):
    """What the receiver holds at the start, or after a sweep."""

    k: int  # the largest K switched on
    data: bytes


class Track:
    """One code's part in the film: a panel, and a curve that grows."""

    def __init__(
        self, name: str, run: Sequence[Held], pixels: Pixels, panel: Axes, chart: Axes, style: Style
    ) -> None:
        self.name = name
        self.run = run
        self.pixels = pixels
        self.panel = panel
        self.wrong = wrong_bits(pixels.data, (held.data for held in run))
        bits = 8 * len(pixels.data)
        self.overlaps = [1 - 2 * wrong / bits for wrong in self.wrong]
        own_sweeps = slice(len(run))
        (self.curve,) = chart.plot(self.overlaps, label=name, ms=3, markevery=own_sweeps, **style)

    def show(self, sweep: int) -> None:
        """A code that has stopped keeps its last picture, and its curve runs level."""
        last = len(self.run) - 1
        t = min(sweep, last)
        show_pixels(self.panel, self.pixels, self.run[t].data)
        so_far = range(sweep + 1)
        self.curve.set_data(so_far, [self.overlaps[min(s, last)] for s in so_far])
        if t == 0:
            state = "the start"
        elif t == last:
            state = "stopped"
        else:
            state = f"up to K = {self.run[t].k}"
        title = f"{self.name}\n{state}: {counted(self.wrong[t], 'wrong bit')}"
        self.panel.set_title(title, size="medium")


def film_figure(pixels: Pixels) -> Figure:
    return new_figure(WIDTH, TEXT + panel_height(pixels) + CHART)


def panel_height(pixels: Pixels) -> float:
    """In inches. A panel takes a little under half the width, and is no taller than a square."""
    shape = min(1, pixels.rows / pixels.columns)
    return max(1, 0.46 * WIDTH * shape)


def play(figure: Figure, pixels: Pixels, runs: Mapping[str, Sequence[Held]]) -> Iterator[int]:
    """Draw each sweep on the figure in turn, and yield its number."""
    grid = figure.add_gridspec(2, len(runs), height_ratios=[panel_height(pixels), CHART])
    chart = figure.add_subplot(grid[1, :])
    tracks = []
    for column, (name, style) in enumerate(zip(runs, styles(), strict=False)):
        panel = figure.add_subplot(grid[0, column])
        tracks.append(Track(name, runs[name], pixels, panel, chart, style))
    chart.set(xlabel="sweep 0", ylabel="overlap with the original")
    chart.locator_params(axis="x", integer=True)
    chart.grid(alpha=0.3)
    legend_below(figure, chart, columns=len(runs))

    # The axes now fit the whole run. Fix them and the layout, so that only the story moves.
    chart.set(xlim=chart.get_xlim(), ylim=chart.get_ylim())
    for track in tracks:
        track.show(0)
    figure.draw_without_rendering()
    figure.set_layout_engine("none")

    waiting = sorted(switch for run in runs.values() for switch in switches(run))
    for sweep in sweeps_shown(max(map(len, runs.values())) - 1):
        for track in tracks:
            track.show(sweep)
        while waiting and waiting[0][0] < sweep:
            last_sweep, k = waiting.pop(0)
            mark_switch(chart, last_sweep, k, height=0.25)
        chart.set_xlabel(f"sweep {sweep}")
        yield sweep


def switches(run: Sequence[Held]) -> list[tuple[int, int]]:
    """Each sweep after which larger checks come on, with their K.

    >>> switches([Held(k, b"") for k in (2, 2, 2, 9, 9)])
    [(2, 9)]
    """
    found = []
    for t, (before, after) in enumerate(pairwise(run)):
        if after.k != before.k:
            found.append((t, after.k))
    return found


def sweeps_shown(last: int) -> list[int]:
    """
    >>> sweeps_shown(3), sweeps_shown(500)[-3:]
    ([0, 1, 2, 3], [495, 498, 500])
    """
    step = max(1, ceil(last / MAX_FRAMES))
    return [*range(0, last, step), last]
