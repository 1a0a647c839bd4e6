"""Pictures of one word: its graph, its energy landscape, and its overlap sweep by sweep."""

from collections import Counter
from collections.abc import Mapping
from itertools import product

from ..experiments.story import Story
from ..fields import local_fields
from ..gauge import gauge_transform
from ..hamiltonian import energy, terms
from ..ising import overlap, to_spins
from ..records import Checks, Couplings, Spins
from .canvas import BLUE, GREY, RED, Axes, Figure, styles

MAX_LANDSCAPE = 12  # spins: every state is visited


def draw_story(figure: Figure, story: Story) -> None:
    small = len(story["bits"]) <= MAX_LANDSCAPE
    parts = figure.subfigures(2 + small, 1, height_ratios=[5.5, *[3.5] * (1 + small)])
    draw_gauge(parts[0], story)
    if small:
        draw_landscapes(parts[1], story)
    draw_sweeps(parts[-1], {"this word": story})


def draw_gauge(figure: Figure, story: Story) -> None:
    checks, couplings, start = story["checks"], story["couplings"], story["start"]
    above, below = figure.subplots(2, 1)
    draw_graph(above, checks, couplings, start)
    draw_graph(below, checks, *gauge_transform(checks, couplings, start, to_spins(story["bits"])))
    above.set_title("The start, as the decoder sees it")
    below.set_title(
        "After the gauge transformation: a minus is now a wrong spin, or a check that the channel flipped"
    )
    figure.legend(
        *above.get_legend_handles_labels(),
        loc="lower center",
        ncols=3,
        frameon=False,
        markerscale=0.7,
    )
    below.set_ylim(-1.9, 1.4)  # room for the legend


def draw_graph(axes: Axes, checks: Checks, couplings: Couplings, spins: Spins) -> None:
    """Spins in the middle row, the checks of the smallest K above them, and the others below."""
    least, n = min(map(len, checks)), len(spins)
    rows = [
        [a for a, check in enumerate(checks) if (len(check) == least) == top]
        for top in (True, False)
    ]
    place = {
        a: ((p + 0.5) / len(row), y)
        for row, y in zip(rows, (1, -1), strict=True)
        for p, a in enumerate(row)
    }
    size = min(17, 500 / max(n, *map(len, rows)))
    labels = {True: "violated check, with its J", False: "satisfied check", None: "spin"}

    def node(x: float, y: float, value: float, number: int, violated: bool | None) -> None:
        shape, edge = ("o", BLUE) if violated is None else ("s", RED if violated else GREY)
        axes.plot(
            x,
            y,
            shape,
            ms=size,
            mec=edge,
            mew=1.5,
            mfc=RED if violated else "white",
            label=labels.pop(violated, None),
        )
        axes.text(
            x,
            y,
            "+" if value > 0 else "\N{MINUS SIGN}",
            ha="center",
            va="center",
            size=0.75 * size,
            color="white" if violated else "black",
            weight="bold",
        )
        offset = (0, y * size) if y else (-1.1 * size, 0)
        axes.annotate(
            number,
            (x, y),
            offset,
            textcoords="offset points",
            ha="center",
            va="center",
            size=size / 2,
            bbox={"fc": "white", "ec": "none", "pad": 0.5},
        )

    for i, S in enumerate(spins):
        node((i + 0.5) / n, 0, S, i, None)
    for a, term in enumerate(terms(checks, couplings, spins)):
        x, y = place[a]
        for i in checks[a]:
            style = (
                {"color": RED, "lw": 1.2}
                if term < 0
                else {"color": "#bbbbbb", "lw": 0.8, "ls": "--"}
            )
            axes.plot([x, (i + 0.5) / n], [y, 0], zorder=0, **style)
        node(x, y, couplings[a], a, term < 0)
    axes.set(xlim=(0, 1), ylim=(-1.4, 1.4))
    axes.axis("off")


def draw_landscapes(figure: Figure, story: Story) -> None:
    """The energy of every state against its overlap: for the smallest K, for the largest, and for
    all the checks.
    """
    message, sizes = to_spins(story["bits"]), sorted(set(map(len, story["checks"])))
    groups = {f"K = {K} alone": [K] for K in (sizes[0], sizes[-1])} | (
        {"all checks": sizes} if sizes[1:] else {}
    )
    states = [list(state) for state in product((-1, 1), repeat=len(message))]
    for axes, (title, group) in zip(
        figure.subplots(1, len(groups), squeeze=False)[0], groups.items(), strict=True
    ):
        on = [a for a, check in enumerate(story["checks"]) if len(check) in group]
        model = [story["checks"][a] for a in on], [story["couplings"][a] for a in on]
        places = [(overlap(state, message), energy(*model, state)) for state in states]
        supports = (
            min(h * S for h, S in zip(local_fields(*model, state), state, strict=True))
            for state in states
        )
        minima = [place for place, support in zip(places, supports, strict=True) if support >= 0]
        crowd = Counter(places)
        areas = [200 * (count / max(crowd.values())) + 6 for count in crowd.values()]
        axes.scatter(*zip(*crowd, strict=True), areas, "#bbbbbb", label="states (area: how many)")
        axes.scatter(*zip(*minima, strict=True), 45, RED, marker="v", label="local minima")
        axes.scatter(
            1, energy(*model, message), 230, "none", edgecolors=BLUE, lw=2, label="the message"
        )
        axes.set(
            title=f"{title}: {len(minima)} local minima",
            xlabel="overlap with the message",
            ylabel="energy H",
        )
        axes.margins(0.1)
        axes.locator_params(axis="y", integer=True)
    figure.legend(
        *axes.get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False
    )


def draw_sweeps(figure: Figure, stories: Mapping[str, Story]) -> None:
    axes = figure.subplots()
    for (name, story), style in zip(stories.items(), styles(), strict=False):
        message, result, sweeps = to_spins(story["bits"]), story["result"], 0
        overlaps = [
            overlap(spins, message)
            for spins in (story["start"], *(step["spins"] for step in result["trace"]))
        ]
        axes.plot(overlaps, label=f"{name}: ends at {overlaps[-1]:.3f}", ms=4, **style)
        for stage, following in zip(result["stages"], result["stages"][1:], strict=False):
            sweeps += stage["sweeps"]
            axes.axvline(sweeps, color=style["color"], ls=":")
            axes.text(
                sweeps,
                0.35,
                f" K = {following['k']}\n switched on",
                color=style["color"],
                transform=axes.get_xaxis_transform(),
            )
    axes.set(
        xlabel="sweep", ylabel="overlap with the message", ylim=(min(0, axes.get_ylim()[0]), 1.04)
    )
    axes.locator_params(axis="x", integer=True)
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
