"""Draw the plots of `sourlas paper`, from the numbers in results.json."""

from math import nan
from typing import Any

from ..experiments.intervals import mean_and_error
from ..formats.profiles import parse_profile
from ..paper.measure import Results, measured
from ..paper.plan import (
    BASIN_DEGREES,
    BEST,
    CASE_FLIP,
    CASE_RATE,
    CASES,
    FLIPS,
    PLAIN,
    SHARES,
    TABLE_FLIP,
)
from ..shannon import critical_flip
from ..theory.exit_chart import exit_point
from .canvas import BLUE, GREY, RED, Axes, Figure, legend_below, new_figure, styles

CODES = {PLAIN: "pairs alone", BEST: "cascade"}


def error_bars(axes: Axes, samples: dict[Any, list[float]], **style: Any) -> None:
    """Plot the mean of each list in `samples` against its key, with standard error bars.

    `style` is passed to matplotlib's `errorbar`. Empty lists, which results saved by an earlier
    release may have, are left out.
    """
    points = []
    for x, values in samples.items():
        if values:
            mean, error = mean_and_error(values)
            points.append((x, mean, error or 0))
    if points:
        xs, means, errors = zip(*points, strict=True)
        axes.errorbar(xs, means, errors, capsize=3, ms=5, **style)


def draw_why_cascade(results: Results) -> Figure:
    """Draw two plots against the check degree K, which show why a cascade is needed.

    One shows the threshold flip rate of optimal (MAP) decoding. The other shows the initial overlap
    with the message that descent needs in order to converge.
    """
    figure = new_figure(7, 5.6)
    above, below = figure.subplots(2, sharex=True)
    degrees, thresholds, basins = zip(*results["theory"]["against_k"], strict=True)

    above.set_title("Optimal decoding at rate 1/3: large K approaches Shannon's limit")
    above.plot(degrees, thresholds, "o-", color=BLUE, label="MAP (thermodynamic) threshold")
    above.axhline(critical_flip(CASE_RATE), ls="--", color=GREY, label="Shannon's limit")
    above.text(2.9, 0.215, "Small K exceeds the limit, but has a high error floor.", color=BLUE)
    above.set(ylabel="flip rate f", ylim=(0.15, 0.29))
    above.legend(frameon=False)

    below.set_title(f"Descent at f = {CASE_FLIP}: large K must start close to the message")
    below.plot(degrees, basins, "s-", color=RED, label="mean field")
    simulated = {K: measured(results, f"basin K = {K}") for K in BASIN_DEGREES}
    label = f"simulated, N = {results['n']:,}"
    error_bars(below, simulated, fmt="^", color=RED, mfc="white", label=label)
    below.set(ylabel="initial overlap needed", xlabel="check degree K", xscale="log")
    below.set_xticks(degrees, labels=degrees)
    below.minorticks_off()
    below.legend(frameon=False)
    return figure


def draw_exit_chart(_: Results) -> Figure:
    """Draw an EXIT chart of belief propagation for three codes of rate 1/7.

    Each curve gives the information about a bit after an iteration, against that before it. A
    second panel enlarges the top right corner. The curves come from theory, not from saved results.
    """
    figure = new_figure(9, 4.9)
    whole, top = figure.subplots(1, 2)
    snrs = [(step / 6) ** 2 for step in range(28)]
    codes = CODES | {"9:7": "large checks alone"}
    for (code, name), style in zip(codes.items(), styles(), strict=False):
        points = [exit_point(parse_profile(code), TABLE_FLIP, snr) for snr in snrs]
        for axes in whole, top:
            axes.plot(*zip(*points, strict=True), ms=4, label=f"{name}, {code}", **style)
    for axes, low in (whole, 0), (top, 0.75):
        axes.axline((0, 0), slope=1, color=GREY, ls="--", label="no progress")
        axes.set(xlim=(low, 1), ylim=(low, 1), xlabel="information before an iteration (bits)")
    whole.set(title="The pairs open the tunnel", ylabel="information after it (bits)")
    legend_below(figure, whole, 4)
    top.set_title("The large checks close the gap at the top")
    figure.suptitle(f"EXIT chart of belief propagation at rate 1/7 and f = {TABLE_FLIP}")
    return figure


def draw_figure_1(results: Results) -> Figure:
    """Draw the paper's Figure 1 twice: from mean-field theory, and from simulation.

    In the simulation, decoding with the K = 2 checks alone starts from an overlap of 0.3.
    """
    figure = new_figure(9, 4.4)
    theory, simulation = figure.subplots(1, 2, sharex=True, sharey=True)
    shares, ends, basins = zip(*results["theory"]["figure_1"], strict=True)

    theory.plot(shares, ends, color=BLUE, label="final overlap of the pairs alone")
    theory.plot(shares, basins, "--", color=RED, label="initial overlap that the whole code needs")
    theory.set(title="mean field", ylabel="overlap")

    simulated_ends = {rho: measured(results, f"partial {rho} from 0.3") for rho in SHARES}
    simulated_basins = {rho: measured(results, f"basin {rho}") for rho in SHARES}
    error_bars(simulation, simulated_ends, fmt="o-", color=BLUE)
    error_bars(simulation, simulated_basins, fmt="^--", color=RED)
    simulation.set_title(f"simulated: N = {results['n']:,}, ties flip, pairs from 0.3")

    for axes in theory, simulation:
        axes.axvline(0.42, color=GREY, ls=":", label="the paper's crossing")
        axes.set_xlabel("share of the checks with K = 4")
    figure.suptitle(f"The paper's Figure 1, at rate 1/3 and f = {CASE_FLIP}")
    legend_below(figure, theory, 3)
    return figure


def draw_maps(results: Results) -> Figure:
    """Plot the mean sign of the local field against the overlap m, in mean-field theory.

    There is a panel for each of the paper's cases (a), (b) and (c). Dots mark the fixed points,
    where the mean sign equals m.
    """
    figure = new_figure(9, 3.6)
    panels = figure.subplots(1, len(CASES), sharey=True)
    for axes, (case, code) in zip(panels, CASES.items(), strict=True):
        overlaps, mean_signs = zip(*results["theory"]["maps"][case], strict=True)
        axes.plot([0, 1], [0, 1], color=GREY, lw=1)
        axes.plot(overlaps, mean_signs, color=BLUE)
        for m, stable in results["theory"]["fixed_points"][case]:
            axes.plot(m, m, "o", color=RED, mfc=RED if stable else "white")
            if m > 0:
                axes.annotate(f"{m:.3f}", (m, m), (-4, -24), textcoords="offset points")
        axes.set(title=f"({case}) {code}", xlabel="overlap m", xlim=(-0.05, 1.15), aspect="equal")
    figure.supylabel("mean sign of the field", size="medium")
    figure.suptitle(
        f"Mean field at f = {CASE_FLIP}. Filled fixed points are stable, and open ones are not."
    )
    return figure


def draw_flip_rates(results: Results) -> Figure:
    """Draw bit error rate against flip rate, for K = 2 checks alone and for the best cascade."""
    figure = new_figure(7, 4.6)
    axes = figure.subplots()
    axes.set(xlabel="flip rate f", ylabel="bit error rate", yscale="log")
    one_error = 1 / (results["n"] * results["trials"])
    for (code, name), style in zip(CODES.items(), styles(), strict=False):
        rates = {}
        for flip in FLIPS:
            rates[flip] = [(1 - m) / 2 for m in measured(results, f"flip {flip} {code}")]
            if rates[flip] and not any(rates[flip]):
                rates[flip] = [nan]  # zero has no place on a log axis, so the line breaks here
                axes.annotate("no errors\nseen", (flip, one_error), color=style["color"])
        error_bars(axes, rates, label=f"{name}, {code}", **style)

    flips, overlaps = zip(*results["theory"]["shannon"], strict=True)
    bounds = [(1 - m) / 2 for m in overlaps]
    axes.fill_between(flips, bounds, color="#dddddd", label="forbidden by Shannon's bound")
    axes.set_ylim(one_error / 2, 1)
    axes.set_title(f"Descent from a planted overlap of 0.1, at rate 1/7 and N = {results['n']:,}")
    axes.grid(alpha=0.3)
    axes.legend()
    return figure


DRAWINGS = {
    "why-cascade.png": draw_why_cascade,
    "exit-chart.png": draw_exit_chart,
    "figure-1.png": draw_figure_1,
    "mean-field.png": draw_maps,
    "flip-rate.png": draw_flip_rates,
}
