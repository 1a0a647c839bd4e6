"""The paper's figures, from saved numbers."""

from collections.abc import Sequence
from typing import Any

from ..experiments.summary import mean_and_error
from ..paper.measure import Results
from ..paper.plan import BEST, CASES, FLIPS, PLAIN, SHARES, STARTS
from .canvas import BLUE, GREY, RED, Axes, Figure, styles


def error_bars(axes: Axes, results: Results, xs: Sequence[float], name: str, **style: Any) -> None:
    means, errors = zip(
        *(mean_and_error(results["runs"][name.format(x)]["values"]) for x in xs), strict=True
    )
    axes.errorbar(xs, means, errors, capsize=3, ms=5, **style)


def draw_figure_1(figure: Figure, results: Results) -> None:
    axes, (shares, ends, basins) = (
        figure.subplots(),
        zip(*results["theory"]["figure_1"], strict=True),
    )
    axes.plot(shares, ends, color=BLUE, label="where the pairs end: mean field")
    for start, face in zip(STARTS, ("white", BLUE), strict=True):
        error_bars(
            axes,
            results,
            SHARES,
            f"partial {{}} from {start}",
            fmt="D:",
            color=BLUE,
            mfc=face,
            label=f"simulated from {start}",
        )
    axes.plot(shares, basins, "--", color=RED, label="basin of all the checks: mean field")
    error_bars(axes, results, SHARES, "basin {}", fmt="^:", color=RED, label="simulated basin")
    axes.axvline(0.42, color=GREY, lw=1)
    axes.text(0.425, 0.97, "the paper's crossing", color=GREY)
    axes.set(xlabel="share of the checks with K = 4", ylabel="overlap", ylim=(-0.02, 1.02))
    axes.set_title(f"Figure 1: R = 1/3, f = 0.14, N = {results['n']:,}")
    figure.legend(loc="outside lower center", ncols=2, frameon=False)


def draw_maps(figure: Figure, results: Results) -> None:
    for axes, (case, code) in zip(
        figure.subplots(1, len(CASES), sharey=True), CASES.items(), strict=True
    ):
        axes.plot([0, 1], [0, 1], color=GREY, lw=1)
        axes.plot(*zip(*results["theory"]["maps"][case], strict=True), color=BLUE)
        for m, stable in results["theory"]["fixed_points"][case]:
            axes.plot(m, m, "o", color=RED, mfc=RED if stable else "white")
            axes.annotate(f"{m:.3f}" if m else "", (m, m), (-4, -24), textcoords="offset points")
        axes.set(title=f"({case}) {code}", xlabel="overlap m", xlim=(-0.05, 1.15), aspect="equal")
    figure.supylabel("mean sign of the field", size="medium")
    figure.suptitle("Mean field at f = 0.14. Filled fixed points attract, and open ones repel.")


def draw_flip_rates(figure: Figure, results: Results) -> None:
    axes, (flips, bounds) = figure.subplots(), zip(*results["theory"]["shannon"], strict=True)
    axes.fill_between(flips, bounds, 1.02, color="#dddddd", label="forbidden by Shannon's bound")
    for (name, code), style in zip(
        {"plain code": PLAIN, "cascade": BEST}.items(), styles(), strict=False
    ):
        error_bars(axes, results, FLIPS, f"flip {{}} {code}", label=f"{name} {code}", **style)
    axes.set(xlabel="flip rate f", ylabel="overlap", ylim=(0, 1.02))
    axes.set_title(f"R = 1/7, N = {results['n']:,}, from a planted overlap of 0.1")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower left")
