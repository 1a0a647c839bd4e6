"""Plot the bit error rate and the frame error rate of a sweep against the noise level.

A sweep is a grid of simulations, stored by `sourlas sweep`. A point is the result at one noise
level, and a curve is all the points with the same code, decoder and options.
"""

from collections.abc import Iterable, Mapping, Sequence
from math import nan
from os import PathLike
from pathlib import Path
from typing import Literal, NamedTuple

from .._inputs import require
from ..experiments.options import format_options, parse_options
from ..experiments.points import Point, counts_stalls, read_sweep, start_notes
from ..experiments.totals import STALLED_OVERLAP
from ..pipeline.channels import BSC, ebn0_for
from ..pipeline.families import FAMILIES
from ..theory.finite_length import least_block_error_rate
from .canvas import GREY, Axes, Figure, FigureBase, Style, legend_below, new_figure, styles

# These three lengths are in inches.
WIDTH = 10.5
PANEL_HEIGHT = 4.4
LEGEND_LINE_HEIGHT = 0.23

SHORT_PROFILE = 40  # A legend abbreviates a profile that has more characters than this.
MANY_WORDS = 1000  # The finite-length limit is drawn if some noise level has this many words.

NOISE_LABELS = {
    "binary": "flip rate",
    "gaussian": "sigma of the Gaussian noise",
    "erasure": "erasure rate",
}
EBN0_LABEL = "Eb/N0 in dB"
RMS_LABEL = "rms error of a phase, in radians"


class Curve(NamedTuple):
    """The points of one curve, in order of rising noise, and how to draw them."""

    points: list[Point]
    label: str
    style: Style


class Units(NamedTuple):
    """The labels of a curve's x and y axes. Curves with equal labels share a row of panels."""

    noise: str
    errors: str


def plot_sweep(sweep: str | Path | Iterable[Point], labels: Sequence[str] = ()) -> Figure:
    """Plot the bit and frame error rates that `sweep` measured, against noise, with 95% intervals.

    Both rates are on a log axis. A point with no errors is drawn as an arrow at its upper bound.
    Sourlas codes get a third panel, for the fraction of words that end with an overlap below 0.9.

    A dashed line marks Shannon's limit for no errors. If a point has 1,000 words or more, a Sourlas
    code that was decoded without side information on the binary channel also gets a dash-dotted
    line. That is the best frame error rate for its length, by `theory.least_block_error_rate`.

    Args:
        sweep: The path of a sweep's CSV file, or some of the points that `read_sweep` returns.
        labels: A name for each curve, in the order in which the curves first appear among the
            points. By default the legend gives the sweep's own labels, or else the code, N and the
            decoder.

    Returns:
        A matplotlib figure, with one row of panels for each kind of noise.
    """
    points = read_sweep(sweep) if isinstance(sweep, str | PathLike) else list(sweep)
    require(points, "the sweep holds no results yet")
    require(
        all(isinstance(point, Mapping) and "flip" in point for point in points),
        "plot_sweep takes the path of a sweep's CSV file, or a list of points from read_sweep",
    )
    figure = new_figure(WIDTH, PANEL_HEIGHT)
    draw_points(figure, points, labels)
    return figure


def draw_points(figure: Figure, points: list[Point], labels: Sequence[str]) -> None:
    """Draw error-rate curves on an existing figure, as `plot_sweep` does, and resize it to fit."""
    rows: dict[Units, list[Curve]] = {}
    for curve in split_into_curves(points, labels):
        rows.setdefault(units_of(curve.points), []).append(curve)

    row_height = PANEL_HEIGHT + LEGEND_LINE_HEIGHT * max(map(len, rows.values()))
    figure.set_size_inches(WIDTH, len(rows) * row_height)
    grid = figure.add_gridspec(len(rows))
    for row, (units, curves) in enumerate(rows.items()):
        draw_row(figure.add_subfigure(grid[row]), units, curves)


def split_into_curves(points: list[Point], labels: Sequence[str]) -> list[Curve]:
    """Group results that differ only in noise level into curves, each with a label and a style."""
    groups: dict[str, list[Point]] = {}
    for point in points:
        groups.setdefault(f"{point['profile']} {point['n']} {point['options']}", []).append(point)

    firsts = [group[0] for group in groups.values()]
    defaults = [point.get("label") or default_label(point, SHORT_PROFILE) for point in firsts]
    # Short names must not hide a difference between two curves, or in their side information.
    if len(set(defaults)) < len(defaults) or len({p["side_information"] for p in firsts}) > 1:
        defaults = [default_label(point, None) for point in firsts]
    labels = [labels] if isinstance(labels, str) else labels or defaults
    require(
        len(labels) == len(groups),
        f"give one label for each curve ({len(groups)} needed, {len(labels)} given); "
        f"in order, the curves are: {'; '.join(defaults)}",
    )
    return [
        Curve(sorted(group, key=lambda point: point["flip"]), label, style)
        for group, label, style in zip(groups.values(), labels, styles(), strict=False)
    ]


def default_label(point: Point, longest_profile: int | None) -> str:
    """Name a curve by its code, N, decoder and other options. A long profile is cut short."""
    options = parse_options(point["options"])
    options.pop("channel", None)  # The x axis names the channel.
    options.pop("label", None)
    family = options.pop("family", "")
    code = point["profile"][:longest_profile]
    if "code" in options:
        code = f"code file {options.pop('code')}"
    elif code != point["profile"]:
        code = code.rpartition(",")[0] + ",..."
    parts = [point.get("label"), f"{family} {code}".strip(), f"N = {point['n']:,}"]
    decoder = point.get("decoder")  # Points saved as JSON by release 1.1 lack this key.
    if decoder and "program" not in options:
        options.pop("decoder", None)
        parts.append(f"{decoder} decoder")
    parts.append(format_options(options))
    return ", ".join(filter(None, parts))


def units_of(points: list[Point]) -> Units:
    """Return the axis labels for one curve's points."""
    first = points[0]
    if first["rms_error"] is not None:
        return Units("sigma of the noise on a phase, in radians", RMS_LABEL)
    if not FAMILIES[first["family"]].binary:
        return Units("probability that a symbol is changed", "symbol error rate")
    noise = NOISE_LABELS.get(first["channel"], f"noise level of the {first['channel']} channel")
    # A curve that includes sigma = 0 has no place on a scale of decibels.
    if first["flip"] > 0 and any(point.get("in_db") for point in points):
        noise = EBN0_LABEL
    return Units(noise, "bit error rate")


def x_position(noise: float, rate: float, units: Units) -> float:
    """Return where a noise level lies on the x axis: the level itself, or Eb/N0 in dB."""
    ebn0 = ebn0_for(noise, rate) if units.noise == EBN0_LABEL else None
    return noise if ebn0 is None else ebn0


def draw_row(figure: FigureBase, units: Units, curves: list[Curve]) -> None:
    """Draw one row of error-rate plots, with a legend, for curves with the same axis labels."""
    points = [point for curve in curves for point in curve.points]
    panels = figure.subplots(1, 3 if any(map(counts_stalls, points)) else 2, sharex=True)
    bits, frames = panels[:2]

    for curve in curves:
        xs = [x_position(point["flip"], point["rate"], units) for point in curve.points]
        if units.errors == RMS_LABEL:
            bits.plot(xs, [point["rms_error"] for point in curve.points], ms=4, **curve.style)
        else:
            draw_rates(bits, xs, curve, "bit_error_rate")
        draw_rates(frames, xs, curve, "block_error_rate")
        if counts_stalls(curve.points[0]):
            draw_rates(panels[2], xs, curve, "failure_rate")
            panels[2].set_ylabel(f"stalled words (overlap below {STALLED_OVERLAP})")
        # This line has no points. It only makes the curve's entry in the legend.
        frames.plot([], [], ms=4, label=f" {curve.label}", **curve.style)

    if any(point["words"] >= MANY_WORDS for point in points):
        draw_finite_length_limits(frames, points)
    # A word that does not stall may still have errors, so the limit does not bound the third panel.
    draw_shannon_limits([bits, frames], units, curves)
    bits.set_ylabel(units.errors)
    frames.set_ylabel("frame error rate")
    for axes in panels:
        axes.set_xlabel(units.noise)
        axes.locator_params(axis="x", nbins=5)
        axes.grid(alpha=0.3)
    figure.suptitle(caption(points), size="medium")
    legend_below(figure, frames, columns=2)


def draw_rates(
    axes: Axes,
    xs: list[float],
    curve: Curve,
    key: Literal["bit_error_rate", "block_error_rate", "failure_rate"],
) -> None:
    """Draw one error rate against the noise level on a log axis, with its 95% intervals.

    Zero has no place on a log axis. So a point with no errors breaks the line, and is drawn as an
    open marker at its upper bound, with an arrow that points down.
    """
    intervals = [point[key] for point in curve.points]
    rates = [rate or nan for rate, _, _ in intervals]
    below = [rate - low for rate, low, _ in intervals]
    above = [high - rate for rate, _, high in intervals]
    axes.set_yscale("log")
    axes.errorbar(xs, rates, [below, above], elinewidth=0.6, capsize=2, ms=4, **curve.style)
    for x, (rate, _, high) in zip(xs, intervals, strict=True):
        if rate == 0:
            axes.errorbar(x, high, high / 3, uplims=True, lw=1, mfc="none", **curve.style)
    # Show at least the range from 0.1 to 1, so that nearly equal rates do not look far apart.
    axes.update_datalim([(xs[0], 0.1), (xs[0], 1)])


def draw_shannon_limits(panels: Iterable[Axes], units: Units, curves: list[Curve]) -> None:
    """Draw a dashed line at the noise level where the capacity equals each code rate."""
    limits: dict[float, Curve] = {}
    for curve in curves:
        first = curve.points[0]
        if noise := first["shannon_flip"]:  # There is none if no channel could carry the rate.
            limits.setdefault(round(x_position(noise, first["rate"], units), 6), curve)
    for x, curve in limits.items():
        color = curve.style["color"] if len(limits) > 1 else GREY
        label = f"Shannon's limit for no errors, at rate {curve.points[0]['rate']:.3g}"
        for axes in panels:
            axes.axvline(x, color=color, ls="--", label=label)


def draw_finite_length_limits(axes: Axes, points: list[Point]) -> None:
    """Draw the lowest frame error rate that any code of the same N and rate could have.

    This is the normal approximation. It applies to unbiased bits on the binary symmetric channel,
    with no side information, so other points get no limit.
    """
    sizes = set()
    for point in points:
        binary = counts_stalls(point) and point["channel"] == BSC.name
        helped = point["side_information"] or "bias=" in point["options"]
        if binary and not helped and point["rate"] <= 1:
            sizes.add((point["n"], round(point["rate"], 6)))

    lowest = 1 / max(point["words"] for point in points)
    flips = [step / 10_000 for step in range(1, 5000)]
    for n, rate in sorted(sizes):
        limit = {flip: least_block_error_rate(rate, flip, n) for flip in flips}
        shown = [flip for flip in flips if lowest <= limit[flip] <= 0.5]
        label = f"best possible at N = {n:,} and rate {rate:.3g} (approximate)"
        axes.plot(shown, [limit[flip] for flip in shown], "k-.", lw=1, label=label)


def caption(points: list[Point]) -> str:
    """Return the caption above a row of error-rate plots, which says how to read them."""
    remarks = ["Bars are 95% intervals. Where no error was seen, an arrow marks the upper bound."]
    if any(point["shannon_flip"] for point in points):
        remarks.append("Shannon's limit is for no errors. A code with errors can work past it.")
    if points[0]["rms_error"] is not None:
        remarks.append("A frame is wrong if any phase is off by more than a quarter turn.")
    return "\n".join([*remarks, *start_notes(points)])
