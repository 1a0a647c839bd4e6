"""Something to send: the picture in the README."""

from pathlib import Path
from tempfile import TemporaryDirectory

from .canvas import BLUE, GREEN, ORANGE, Figure, canvas, matplotlib
from .pixels import Pixels, read_pixels

PALE_SKY = "#eaf4fb"
MOUNTAINS = {0: 0.6, 0.7: 1.15, 1.3: 0.65, 1.9: 1.0, 3: 0.4}  # the height at each x
MEADOW = {0: 0.3, 1.2: 0.15, 2.4: 0.5, 3: 0.35}


def postcard() -> Pixels:
    with TemporaryDirectory() as folder:
        path = Path(folder, "postcard.png")
        with canvas(path, 2.1, 1.4) as figure:
            draw_postcard(figure)
        return read_pixels(path)


def draw_postcard(figure: Figure) -> None:
    figure.set_layout_engine("none")
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, 3), ylim=(0, 2))
    axes.fill_between([0, 3], 2, color=PALE_SKY, lw=0)
    sun = matplotlib("patches").Circle((2.45, 1.5), 0.3, color=ORANGE)
    axes.add_patch(sun)
    for skyline, color in (MOUNTAINS, BLUE), (MEADOW, GREEN):
        axes.fill_between(list(skyline), list(skyline.values()), color=color, lw=0)
    axes.text(0.12, 1.4, "Sourlas", size=23, weight="bold", color="#222222")
    axes.axis("off")
