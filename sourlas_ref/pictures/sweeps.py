"""A sweep's error rates against the noise level."""

from collections.abc import Iterable
from itertools import groupby
from os import PathLike
from pathlib import Path

from .._inputs import require
from ..experiments.summary import LOST
from ..experiments.sweeps import Point, read_sweep
from .canvas import GREY, Figure, new_figure, styles


def plot_sweep(sweep: str | Path | Iterable[Point]) -> Figure:
    """A sweep's curves, from its file or from any of the points that `read_sweep` returns."""
    points = read_sweep(sweep) if isinstance(sweep, str | PathLike) else list(sweep)
    require(points, "the sweep holds no results yet")
    figure = new_figure(9.5, 4.6)
    draw_points(figure, points)
    return figure


def draw_points(figure: Figure, points: list[Point]) -> None:
    left, right = figure.subplots(1, 2)
    curves = groupby(
        points, lambda point: f"{point['profile']}, N = {point['n']:,} {point['options']}".strip()
    )
    for (name, group), style in zip(curves, styles(), strict=False):
        curve = list(group)
        for axes, rates in (
            (left, [p["bit_error_rate"] for p in curve]),
            (right, [p["failure_rate"] for p in curve]),
        ):
            seen = [
                (p["flip"], *rate)
                for p, rate in zip(curve, rates, strict=True)
                if rate[0] or axes is right
            ]
            bars = [
                [mean - low for _, mean, low, _ in seen],
                [high - mean for _, mean, _, high in seen],
            ]
            axes.errorbar(
                [s[0] for s in seen],
                [s[1] for s in seen],
                bars,
                capsize=2,
                ms=4,
                label=name,
                **style,
            )
        for point in (point for point in curve if not point["bit_errors"]):
            bound = point["bit_error_rate"][2]
            left.errorbar(point["flip"], bound, bound / 2, uplims=True, mfc="white", ms=4, **style)
    for axes in left, right:
        for number, limit in enumerate(sorted({point["shannon_flip"] or 0 for point in points} - {0})):
            axes.axvline(limit, color=GREY, ls="--", label=None if number else "Shannon's limit")
        axes.set_xlabel("noise level (flip rate)")
        axes.grid(alpha=0.3)
    left.set(yscale="log", ylabel="bit error rate")
    right.set(ylabel=f"share of words that fail (overlap below {LOST})", ylim=(-0.03, 1.03))
    bounds = "; an arrow is an upper bound, where no error was seen" * any(
        not p["bit_errors"] for p in points
    )
    planted = "; a start is side information" * any(point["side_information"] for point in points)
    figure.suptitle(f"95% intervals across words{bounds}{planted}", size="medium")
    figure.legend(
        *right.get_legend_handles_labels(), loc="outside lower center", ncols=2, frameon=False
    )
