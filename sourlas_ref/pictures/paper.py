"""The paper's figures, from saved numbers."""

from typing import Any

from ..experiments.intervals import mean_and_error
from ..paper.measure import Results, measured
from ..paper.plan import BASIN_SIZES, BEST, CASE_FLIP, CASE_RATE, CASES, FLIPS, PLAIN, SHARES
from ..paper.readings import FIGURE_STARTS
from ..theory.shannon import critical_flip
from .canvas import BLUE, GREY, RED, SKY, Axes, Figure, new_figure, styles


def error_bars(axes: Axes, results: Results, runs: dict[float, str], **style: Any) -> None:
    """A point at each x whose run, by its name, is in the results. The style is matplotlib's."""
    points = []
    for x, name in runs.items():
        if values := measured(results, name):
            mean, error = mean_and_error(values)
            points.append((x, mean, error or 0))
    if points:
        xs, means, errors = zip(*points, strict=True)
        axes.errorbar(xs, means, errors, capsize=3, ms=5, **style)


def draw_why_cascade(results: Results) -> Figure:
    figure = new_figure(7, 5.6)
    above, below = figure.subplots(2, sharex=True)
    sizes, thresholds, basins = zip(*results["theory"]["against_k"], strict=True)

    above.set_title("Large K reaches Shannon's limit, but descent cannot find it (R = 1/3)")
    above.plot(sizes, thresholds, "o-", color=BLUE, label="thermodynamic threshold")
    above.axhline(critical_flip(CASE_RATE), ls="--", color=GREY, label="Shannon's limit")
    above.annotate(
        "small K bears more,\nbut leaves wrong bits",
        xy=(sizes[0], thresholds[0]),
        xytext=(25, -25),
        textcoords="offset points",
        color=BLUE,
    )
    above.set(ylabel="flip rate that a\nperfect decoder bears", ylim=(0.15, 0.29))
    above.legend(loc="upper right", frameon=False)

    below.plot(sizes, basins, "s-", color=RED, label="mean field")
    runs: dict[float, str] = {K: f"basin K = {K}" for K in BASIN_SIZES}
    label = f"simulated, N = {results['n']:,}"
    error_bars(below, results, runs, fmt="^", color=RED, mfc="white", label=label)
    below.axhline(1, ls="--", color=GREY, label="the message itself")
    below.set(ylabel=f"start that descent\nneeds, at f = {CASE_FLIP}", ylim=(-0.05, 1.08))
    below.set(xlabel="K, the spins in a check", xscale="log")
    below.set_xticks(sizes, labels=sizes)
    below.minorticks_off()
    below.legend(loc="lower right", frameon=False)
    return figure


def draw_figure_1(results: Results) -> Figure:
    figure = new_figure(7, 5)
    axes = figure.subplots()
    shares, ends, basins = zip(*results["theory"]["figure_1"], strict=True)

    axes.plot(shares, ends, color=BLUE, label="where the pairs end: mean field")
    for start, marker in zip(FIGURE_STARTS, "vosD", strict=True):
        runs = {rho: f"partial {rho} from {start}" for rho in SHARES}
        label = f"simulated from {start}"
        error_bars(axes, results, runs, marker=marker, ls=":", color=BLUE, mfc=SKY, label=label)

    axes.plot(shares, basins, "--", color=RED, label="basin of all the checks: mean field")
    runs = {rho: f"basin {rho}" for rho in SHARES}
    error_bars(axes, results, runs, fmt="^:", color=RED, label="simulated basin")

    axes.axvline(0.42, color=GREY, lw=1)
    axes.text(0.425, 0.97, "the paper's crossing", color=GREY)
    axes.set(xlabel="share of the checks with K = 4", ylabel="overlap", ylim=(-0.02, 1.02))
    axes.set_title(f"Figure 1: R = 1/3, f = {CASE_FLIP}, N = {results['n']:,}, ties flip")
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    return figure


def draw_maps(results: Results) -> Figure:
    figure = new_figure(9, 3.6)
    panels = figure.subplots(1, len(CASES), sharey=True)
    for axes, (case, code) in zip(panels, CASES.items(), strict=True):
        overlaps, mean_signs = zip(*results["theory"]["maps"][case], strict=True)
        axes.plot([0, 1], [0, 1], color=GREY, lw=1)
        axes.plot(overlaps, mean_signs, color=BLUE)
        for m, attracts in results["theory"]["fixed_points"][case]:
            axes.plot(m, m, "o", color=RED, mfc=RED if attracts else "white")
            if m > 0:
                axes.annotate(f"{m:.3f}", (m, m), (-4, -24), textcoords="offset points")
        axes.set(title=f"({case}) {code}", xlabel="overlap m", xlim=(-0.05, 1.15), aspect="equal")
    figure.supylabel("mean sign of the field", size="medium")
    figure.suptitle(
        f"Mean field at f = {CASE_FLIP}. Filled fixed points attract, and open ones repel."
    )
    return figure


def draw_flip_rates(results: Results) -> Figure:
    figure = new_figure(7, 4.6)
    axes = figure.subplots()
    flips, bounds = zip(*results["theory"]["shannon"], strict=True)
    axes.fill_between(flips, bounds, 1.02, color="#dddddd", label="forbidden by Shannon's bound")
    codes = {PLAIN: "plain code", BEST: "cascade"}
    for code, style in zip(codes, styles(), strict=False):
        runs = {flip: f"flip {flip} {code}" for flip in FLIPS}
        error_bars(axes, results, runs, label=f"{codes[code]} {code}", **style)
    axes.set(xlabel="flip rate f", ylabel="overlap", ylim=(0, 1.02))
    axes.set_title(f"R = 1/7, N = {results['n']:,}, from our planted overlap of 0.1")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower left")
    return figure


DRAWINGS = {
    "why-cascade.png": draw_why_cascade,
    "figure-1.png": draw_figure_1,
    "mean-field.png": draw_maps,
    "flip-rate.png": draw_flip_rates,
}
