"""The one place where matplotlib is imported, and where a figure becomes a file."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from itertools import cycle
from pathlib import Path
from typing import Any

from .._inputs import require
from ..formats.text import may_write, whole_file

Figure = Any  # matplotlib's
Axes = Any

# Okabe and Ito's colours, which the colour-blind can tell apart. Shapes and dashes repeat what the colours say.
BLUE, RED, GREEN, ORANGE, PINK, SKY, GREY = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#e69f00",
    "#cc79a7",
    "#56b4e9",
    "#777777",
)
KINDS = (".png", ".svg", ".pdf")


def styles() -> Iterator[dict[str, str]]:
    """A colour and a marker for each curve in turn."""
    pairs = zip(cycle((BLUE, RED, GREEN, ORANGE, PINK, SKY)), cycle("os^Dv"))
    return ({"color": color, "marker": marker} for color, marker in pairs)


def matplotlib(module: str) -> Any:
    try:
        return import_module(f"matplotlib.{module}")
    except ImportError:
        raise ValueError("pictures need matplotlib: python3 -m pip install matplotlib") from None


def may_draw(path: str | Path, overwrite: bool) -> None:
    """Refuse now what would fail once the numbers are in."""
    require(
        Path(path).suffix.lower() in KINDS,
        f"{path}: a picture's name must end in {', '.join(KINDS)}",
    )
    may_write(path, overwrite)
    matplotlib("figure")


@contextmanager
def canvas(
    path: str | Path, width: float, height: float, overwrite: bool = False
) -> Iterator[Figure]:
    """Yields a figure of so many inches, and saves it if the block ends well. No window opens."""
    may_draw(path, overwrite)
    figure = matplotlib("figure").Figure((width, height), layout="constrained")
    yield figure
    with whole_file(path, overwrite) as draft:
        figure.savefig(draft, dpi=90)
