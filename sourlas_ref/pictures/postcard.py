"""Something to send: the picture in the README."""

from pathlib import Path
from tempfile import TemporaryDirectory

from .canvas import BLUE, GREEN, ORANGE, Figure, canvas, matplotlib
from .pixels import Pixels, read_pixels


def postcard() -> Pixels:
    with TemporaryDirectory() as folder:
        path = Path(folder, "postcard.png")
        with canvas(path, 2.1, 1.4) as figure:
            draw_postcard(figure)
        return read_pixels(path)


def draw_postcard(figure: Figure) -> None:
    figure.set_layout_engine("none")
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, 3), ylim=(0, 2))
    axes.fill([0, 3, 3, 0], [0, 0, 2, 2], "#eaf4fb")
    axes.add_patch(matplotlib("patches").Circle((2.45, 1.5), 0.3, color=ORANGE))
    axes.fill([0, 0, 0.7, 1.3, 1.9, 3, 3], [0, 0.6, 1.15, 0.65, 1.0, 0.4, 0], BLUE)
    axes.fill([0, 0, 1.2, 2.4, 3, 3], [0, 0.3, 0.15, 0.5, 0.35, 0], GREEN)
    axes.text(0.12, 1.4, "Sourlas", size=23, weight="bold", color="#222222")
    axes.axis("off")
