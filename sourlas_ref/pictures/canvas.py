"""Import matplotlib on demand, create figures, and save them to files.

No other file imports matplotlib, so the rest of the package works without it.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from io import BytesIO
from itertools import cycle
from pathlib import Path
from textwrap import fill
from types import ModuleType
from typing import TYPE_CHECKING, TypedDict

from .._inputs import require
from ..formats.text import atomic_file, require_writable

if TYPE_CHECKING:
    from matplotlib.axes import Axes as Axes
    from matplotlib.figure import Figure as Figure
    from matplotlib.figure import FigureBase as FigureBase  # a figure or a subfigure
    from PIL.Image import Image as Image
else:
    # Type annotations can use these names even when matplotlib is not installed.
    Axes = Figure = FigureBase = Image = object

# These are Okabe and Ito's colours, which colour-blind readers can tell apart. The figures also
# use different markers and line styles, so that they do not rely on colour alone.
BLUE = "#0072b2"
RED = "#d55e00"
GREEN = "#009e73"
ORANGE = "#e69f00"
PINK = "#cc79a7"
SKY = "#56b4e9"
GREY = "#777777"
PALE = "#bbbbbb"

IMAGE_SUFFIXES = (".png", ".svg", ".pdf")
ANIMATION_SUFFIXES = (".gif", ".html")
DPI = 90
LINE_LENGTH = 120  # The number of characters that fit across a figure.


class Style(TypedDict):
    """The colour and the marker of one curve, as keyword arguments of matplotlib's `plot`."""

    color: str
    marker: str


def styles() -> Iterator[Style]:
    """Yield a style for each curve of a figure in turn. The first 30 styles are all different."""
    colors = cycle((BLUE, RED, GREEN, ORANGE, PINK, SKY))
    markers = cycle("os^Dv")
    for color, marker in zip(colors, markers, strict=True):
        yield {"color": color, "marker": marker}


def matplotlib(module: str) -> ModuleType:
    """Import and return `matplotlib.<module>`.

    Raises:
        ValueError: If matplotlib is missing, or is installed but cannot be imported. The message
            says which, and quotes the original error in the second case.
    """
    try:
        if "matplotlib" not in sys.modules:
            import_ignoring_bad_backend()
        return import_module(f"matplotlib.{module}")
    except Exception as error:  # A mismatch with NumPy's version can raise almost anything.
        if find_spec("matplotlib") is None:
            raise ValueError("pictures need matplotlib: pip install matplotlib") from None
        cause = " ".join(f"{type(error).__name__}: {error}".split())
        problem = f"matplotlib is installed, but importing it failed ({cause})"
        raise ValueError(f"{problem}; try pip install --upgrade matplotlib") from error


def pillow(module: str) -> ModuleType:
    """Import and return `PIL.<module>`. The image library Pillow is installed with matplotlib."""
    matplotlib("image")
    return import_module(f"PIL.{module}")


def import_ignoring_bad_backend() -> None:
    """Import matplotlib, even if MPLBACKEND names a display backend that is not installed.

    Jupyter sets that environment variable, and every command started from a notebook inherits it.
    Our figures need no display backend. The caller's own plots may, so a valid setting is kept.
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
    """Return an empty figure of this size in inches. It opens no window."""
    figure: Figure = matplotlib("figure").Figure((width, height), layout="constrained")
    # Jupyter displays any object that has this method. Without it, a figure would need pyplot.
    vars(figure)["_repr_png_"] = partial(as_png, figure)
    return figure


def as_png(figure: Figure) -> bytes:
    """Return the figure as the bytes of a PNG file."""
    file = BytesIO()
    figure.savefig(file, format="png", dpi=DPI)
    return file.getvalue()


def require_drawable(path: str | Path, overwrite: bool, moving: bool = False) -> None:
    """Raise an error if a figure could not be saved to `path`. Call it before a long computation.

    Args:
        path: The file to be written. Its suffix chooses the format.
        overwrite: Whether an existing file may be replaced.
        moving: Whether the animation formats, GIF and HTML, are allowed too.
    """
    suffixes = IMAGE_SUFFIXES + ANIMATION_SUFFIXES if moving else IMAGE_SUFFIXES
    require(
        Path(path).suffix.lower() in suffixes,
        f"{path}: the file name of a picture must end in one of {', '.join(suffixes)}",
    )
    require_writable(path, overwrite)
    matplotlib("figure")


@contextmanager
def canvas(
    path: str | Path, width: float, height: float, overwrite: bool = False
) -> Iterator[Figure]:
    """Yield a new figure of this size in inches, and save it to `path` when the `with` block ends.

    If the block raises an exception, no file is written.
    """
    require_drawable(path, overwrite)
    figure = new_figure(width, height)
    yield figure
    with atomic_file(path, overwrite) as draft:
        figure.savefig(draft, dpi=DPI)


def legend_below(figure: FigureBase, axes: Axes, columns: int) -> None:
    """Put the legend of `axes` below the figure, as plain text. Long labels get one column."""
    handles, labels = axes.get_legend_handles_labels()
    labels = [fill(label.strip(), LINE_LENGTH) for label in labels]
    if max(map(len, labels)) >= LINE_LENGTH / 2:
        columns = 1
    legend = figure.legend(
        handles, [""] * len(labels), loc="outside lower center", ncols=columns, frameon=False
    )
    # If the legend were given the labels directly, it would hide one that starts with "_", and
    # would read one with dollar signs as a formula.
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set(text=label, parse_math=False)
