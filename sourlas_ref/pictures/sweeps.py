"""A sweep's error rates against the noise level."""

from collections.abc import Iterable, Mapping
from math import ceil, floor, log10
from os import PathLike
from pathlib import Path
from textwrap import fill
from typing import NamedTuple

from .._inputs import require
from ..experiments.intervals import Interval
from ..experiments.options import format_options, parse_options
from ..experiments.points import Point, read_sweep
from ..experiments.summary import LOST
from ..theory.shannon import least_block_error_rate
from .canvas import GREY, Axes, Figure, FigureBase, Style, legend_below, new_figure, styles

WIDTH = 9.5  # inches, as are the next two
PANELS = 4
LEGEND_LINE = 0.23
LONG_LABEL = 50  # letters; with a longer one, the legend has room for one column only
LONGEST_LINE = 90  # letters of a profile that fit across the legend
DEEP = 1000  # words at one point; with so many, a linear scale would hide the rare failures

LEVELS = {
    "binary": "flip rate",
    "gaussian": "sigma of the Gaussian noise",
    "erasure": "erasure rate",
}
RMS = "rms error of a phase, in radians"

Curves = dict[str, list[Point]]  # by their labels


class Units(NamedTuple):
    """Only curves in the same units can share a pair of panels."""

    noise: str
    errors: str


def plot_sweep(sweep: str | Path | Iterable[Point]) -> Figure:
    """A sweep's curves, from its file or from any of the points that `read_sweep` returns."""
    points = read_sweep(sweep) if isinstance(sweep, str | PathLike) else list(sweep)
    require(points, "the sweep holds no results yet")
    require(
        all(isinstance(point, Mapping) and "flip" in point for point in points),
        "plot_sweep takes a sweep's file, or a list of points from read_sweep",
    )
    figure = new_figure(WIDTH, PANELS)
    draw_points(figure, points)
    return figure


def draw_points(figure: Figure, points: list[Point]) -> None:
    """A row of two panels for each kind of noise. The figure is resized to hold them."""
    rows: dict[Units, Curves] = {}
    for point in points:
        curves = rows.setdefault(units_of(point), {})
        curves.setdefault(label_of(point), []).append(point)

    heights = [PANELS + LEGEND_LINE * legend_lines(curves) for curves in rows.values()]
    figure.set_size_inches(WIDTH, sum(heights))
    grid = figure.add_gridspec(len(rows), height_ratios=heights)
    for row, (units, curves) in enumerate(rows.items()):
        draw_row(figure.add_subfigure(grid[row]), units, curves)


def units_of(point: Point) -> Units:
    if point["rms_error"] is not None:
        return Units("sigma of the noise on a phase, in radians", RMS)
    if point["family"] == "multilevel":
        return Units("chance that a symbol is changed", "symbol error rate")
    channel = point["channel"]
    return Units(LEVELS.get(channel, f"level of the {channel} noise"), "bit error rate")


def label_of(point: Point) -> str:
    """All that sets a curve apart, but for its channel, which the axis names."""
    options = parse_options(point["options"])
    options.pop("channel", None)
    family = options.pop("family", "")
    matrix = f"code file {options.pop('code')}" if "code" in options else point["profile"]
    matrix = fill(matrix.replace(",", ", "), LONGEST_LINE).replace(", ", ",")
    label = f"{family} {matrix}, N = {point['n']:,} {format_options(options)}"
    return label.strip().replace("$", r"\$")  # or matplotlib would read it as a formula


def legend_columns(curves: Curves) -> int:
    return 1 if max(map(len, curves)) > LONG_LABEL else 2


def legend_lines(curves: Curves) -> int:
    entries = len(shannon_limits(curves))
    entries += sum(len(label.splitlines()) for label in curves)
    if is_deep(curves):
        entries += 1 + len(block_sizes(curves))
    return ceil(entries / legend_columns(curves))


def draw_row(figure: FigureBase, units: Units, curves: Curves) -> None:
    left, right = figure.subplots(1, 2, sharex=True)
    colors = {}
    for (label, curve), style in zip(curves.items(), styles(), strict=False):
        curve.sort(key=lambda point: point["flip"])
        if units.errors == RMS:
            levels = [point["flip"] for point in curve]
            left.plot(levels, [point["rms_error"] for point in curve], ms=4, **style)
        else:
            rates = {point["flip"]: point["bit_error_rate"] for point in curve}
            draw_intervals(left, rates, style)
        failures = {point["flip"]: point["failure_rate"] for point in curve}
        draw_intervals(right, failures, style, label)
        colors[label] = style["color"]
    if is_deep(curves):
        draw_rare_failures(right, curves)
    else:
        right.set_ylim(-0.03, 1.03)

    limits = shannon_limits(curves)
    for level, owner in limits.items():
        color = colors[owner] if len(limits) > 1 else GREY
        label = f"Shannon's limit at rate {curves[owner][0]['rate']:.3g}"
        left.axvline(level, color=color, ls="--")
        right.axvline(level, color=color, ls="--", label=label)

    points = [point for curve in curves.values() for point in curve]
    if units.errors != RMS:
        use_log_scale(left, points)
    left.set(xlabel=units.noise, ylabel=units.errors)
    right.set(xlabel=units.noise)
    right.set_ylabel(f"share of words that fail\n(overlap below {LOST})")
    left.grid(alpha=0.3)
    right.grid(alpha=0.3)
    figure.suptitle(caption(units, points), size="medium")
    legend_below(figure, right, legend_columns(curves))


def is_deep(curves: Curves) -> bool:
    return any(point["words"] >= DEEP for curve in curves.values() for point in curve)


def draw_rare_failures(axes: Axes, curves: Curves) -> None:
    """A log scale, with the words that have any error, and the limit that applies to those."""
    for curve, style in zip(curves.values(), styles(), strict=False):
        levels = [point["flip"] for point in curve]
        shares = [point["block_error_rate"][0] for point in curve]
        axes.plot(levels, shares, ls=":", lw=1, ms=7, mfc="none", **style)
    axes.plot([], [], "o:", lw=1, ms=7, mfc="none", color=GREY, label="words with any error")

    points = [point for curve in curves.values() for point in curve]
    rarest = 1 / max(point["words"] for point in points)
    last = max(point["flip"] for point in points)
    for n, rate in block_sizes(curves):
        limit = block_limit(n, rate, rarest, last)
        label = f"the least share with any error at N = {n:,} and rate {rate:.3g}, approximately"
        axes.plot(list(limit), list(limit.values()), "k-.", lw=1, label=label)
    use_foot(axes, rarest, top=1.5)
    axes.locator_params(axis="x", nbins=5)


def block_sizes(curves: Curves) -> list[tuple[int, float]]:
    """Each N and rate to which the normal approximation applies: fair bits, sent blind."""
    sizes = set()
    for first, *_ in curves.values():
        plain = first["family"] == "sourlas" and first["channel"] == "binary"
        helped = first["side_information"] or "bias" in parse_options(first["options"])
        if plain and not helped and first["rate"] <= 1:
            sizes.add((first["n"], round(first["rate"], 6)))
    return sorted(sizes)


def block_limit(n: int, rate: float, rarest: float, last: float) -> dict[float, float]:
    """For each flip rate, from where the share passes `rarest` to where it is 1/2, or to `last`."""
    limit = {}
    for step in range(1, 5000):
        flip = step / 10_000
        share = least_block_error_rate(rate, flip, n)
        if share > 0.5 and flip > last:
            break
        if share >= rarest:
            limit[flip] = share
    return limit


def shannon_limits(curves: Curves) -> dict[float, str]:
    """Each limit, with the first curve that has it. A rate that no channel carries has none."""
    limits: dict[float, str] = {}
    for label, curve in curves.items():
        if level := curve[0]["shannon_flip"]:
            limits.setdefault(round(level, 6), label)
    return limits


def use_log_scale(axes: Axes, points: list[Point]) -> None:
    """If some point has no errors, the scale ends in a short linear foot, where 0 has a place."""
    if all(point["bit_errors"] for point in points):
        axes.set_yscale("log")
        return
    use_foot(axes, min(map(least_rate, points)), top=1)


def use_foot(axes: Axes, least: float, top: float) -> None:
    foot = 10.0 ** floor(log10(least))
    axes.set_yscale("symlog", linthresh=foot, linscale=0.5)
    axes.set_ylim(-0.2 * foot, top)


def least_rate(point: Point) -> float:
    """Its rate, or else about the least that it could have measured."""
    rate, _, _ = point["bit_error_rate"]
    return rate or 1 / (point["words"] * point["n"])


def draw_intervals(
    axes: Axes, intervals: dict[float, Interval], style: Style, label: str | None = None
) -> None:
    estimates = [estimate for estimate, _, _ in intervals.values()]
    below = [estimate - low for estimate, low, _ in intervals.values()]
    above = [high - estimate for estimate, _, high in intervals.values()]
    bars = [below, above]
    axes.errorbar(
        list(intervals), estimates, bars, elinewidth=0.6, capsize=2, ms=4, label=label, **style
    )


def caption(units: Units, points: list[Point]) -> str:
    remarks = ["95% intervals across words"]
    if units.errors == RMS:
        remarks.append("in the overlap, a phase is wrong past a quarter turn")
    elif any(not point["bit_errors"] for point in points):
        remarks.append("at 0, no error was seen")
    if any(point["side_information"] for point in points):
        remarks.append("a start is side information")
    return "; ".join(remarks)
