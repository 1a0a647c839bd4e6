"""Pictures of one word: its graph, its energy landscape, and its overlap sweep by sweep."""

from collections.abc import Mapping

from ..experiments.story import Story
from ..gauge import gauge_transform
from ..ising import to_spins
from .canvas import Figure, FigureBase, styles
from .graph import draw_graph
from .landscape import MAX_LANDSCAPE, draw_landscapes
from .runs import draw_overlaps


def draw_story(figure: Figure, story: Story) -> None:
    message = to_spins(story["bits"])
    small = len(message) <= MAX_LANDSCAPE
    heights = [5.3, 3.9, 2.8] if small else [5.5, 3]
    grid = figure.add_gridspec(len(heights), height_ratios=heights)
    draw_gauge(figure.add_subfigure(grid[0]), story)
    if small:
        middle = figure.add_subfigure(grid[1])
        draw_landscapes(middle, story["checks"], story["couplings"], message)
    draw_sweeps(figure.add_subfigure(grid[-1]), {"this word": story})


def draw_gauge(figure: FigureBase, story: Story) -> None:
    checks = story["checks"]
    message = to_spins(story["bits"])
    couplings, spins = gauge_transform(checks, story["couplings"], story["start"], message)
    above, below = figure.subplots(2, 1)

    draw_graph(above, checks, story["couplings"], story["start"])
    above.set_title("The start, as the decoder sees it. Each check shows its J.")

    draw_graph(below, checks, couplings, spins)
    below.set_title(
        "After the gauge transformation: "
        "a minus is now a wrong spin, or a check that the channel flipped"
    )
    below.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3, frameon=False)


def draw_sweeps(figure: FigureBase, stories: Mapping[str, Story]) -> None:
    axes = figure.subplots()
    for (name, story), style in zip(stories.items(), styles(), strict=False):
        message = to_spins(story["bits"])
        draw_overlaps(axes, name, story["result"], message, story["start"], style)
