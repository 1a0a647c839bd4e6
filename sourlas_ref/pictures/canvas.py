"""The one place where matplotlib is imported, and where a figure becomes a file."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module
from io import BytesIO
from itertools import cycle
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, TypedDict

from .._inputs import require
from ..formats.text import may_write, whole_file

if TYPE_CHECKING:
    from matplotlib.animation import AbstractMovieWriter
    from matplotlib.axes import Axes as Axes
    from matplotlib.figure import Figure as Figure
    from matplotlib.figure import FigureBase as FigureBase  # a figure, or a part of one
    from PIL.Image import Image as Image

    Writer = AbstractMovieWriter
else:
    Axes = Figure = FigureBase = Image = Writer = object  # naming them must not need matplotlib

# Okabe and Ito's colours, which the colour-blind can tell apart.
# Shapes and dashes repeat what the colours say.
BLUE = "#0072b2"
RED = "#d55e00"
GREEN = "#009e73"
ORANGE = "#e69f00"
PINK = "#cc79a7"
SKY = "#56b4e9"
GREY = "#777777"
PALE = "#bbbbbb"

STILL = (".png", ".svg", ".pdf")
MOVING = (".gif", ".html")
DPI = 90


class Style(TypedDict):
    color: str
    marker: str


def styles() -> Iterator[Style]:
    """A colour and a marker for each curve in turn."""
    colors = cycle((BLUE, RED, GREEN, ORANGE, PINK, SKY))
    markers = cycle("os^Dv")
    for color, marker in zip(colors, markers, strict=True):
        yield {"color": color, "marker": marker}


def matplotlib(module: str) -> ModuleType:
    """One of matplotlib's modules, by its name."""
    try:
        if "matplotlib" not in sys.modules:
            import_whatever_the_backend()
        return import_module(f"matplotlib.{module}")
    except ImportError:
        raise ValueError("pictures need matplotlib: python3 -m pip install matplotlib") from None


def pillow(module: str) -> ModuleType:
    """One of the modules of Pillow, which matplotlib brings to read and write pictures."""
    matplotlib("image")
    return import_module(f"PIL.{module}")


def import_whatever_the_backend() -> None:
    """Import matplotlib, even if MPLBACKEND names a backend that is not installed.

    A notebook sets that variable, and every command that it starts inherits it. We need no backend,
    but the caller's own plots may, so one that is valid still takes effect.
    """
    backend = os.environ.pop("MPLBACKEND", "")
    try:
        package = import_module("matplotlib")
    finally:
        if backend:
            os.environ["MPLBACKEND"] = backend
    if backend:
        with suppress(ValueError):
            package.rcParams["backend"] = backend


def new_figure(width: float, height: float) -> Figure:
    """A figure of so many inches. No window opens, but a notebook shows it."""
    figure: Figure = matplotlib("figure").Figure((width, height), layout="constrained")
    # Jupyter looks for this method. matplotlib's figures lack it, and rely on pyplot's set-up.
    vars(figure)["_repr_png_"] = partial(as_png, figure)
    return figure


def as_png(figure: Figure) -> bytes:
    file = BytesIO()
    figure.savefig(file, format="png", dpi=DPI)
    return file.getvalue()


def may_draw(path: str | Path, overwrite: bool, moving: bool = False) -> None:
    """Refuse now what would fail once the numbers are in. `moving` allows an animation too."""
    kinds = STILL + MOVING if moving else STILL
    require(
        Path(path).suffix.lower() in kinds,
        f"{path}: a picture's name must end in {', '.join(kinds)}",
    )
    may_write(path, overwrite)
    matplotlib("figure")


@contextmanager
def canvas(
    path: str | Path, width: float, height: float, overwrite: bool = False
) -> Iterator[Figure]:
    """Yields a figure of so many inches, and saves it if the block ends well."""
    may_draw(path, overwrite)
    figure = new_figure(width, height)
    yield figure
    with whole_file(path, overwrite) as draft:
        figure.savefig(draft, dpi=DPI)


def legend_below(figure: FigureBase, axes: Axes, columns: int) -> None:
    """One legend for the whole figure, from the labels of one of its axes."""
    handles, labels = axes.get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower center", ncols=columns, frameon=False)
