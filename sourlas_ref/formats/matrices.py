"""A code as a file. Reading goes by the content, and writing by the name's ending."""

from collections.abc import Callable
from itertools import chain, dropwhile
from pathlib import Path

from .._inputs import as_checks, as_count, require
from ..construction import homes_of
from ..records import Checks
from .alist import format_alist, parse_alist
from .lines import read_lines
from .market import BANNER, format_market, parse_market
from .text import write_text

WRITERS = {".alist": format_alist, ".mtx": format_market}


def read_matrix(path: str | Path, transpose: bool = False) -> tuple[Checks, int]:
    """The rows as checks, and the number of columns.

    `transpose` is for an alist that puts its rows first.
    """
    lines = dropwhile(
        lambda line: line[1][0] in "#%" and not line[1].lower().startswith(BANNER), read_lines(path)
    )
    first = next(lines, None)
    if first is None:
        raise ValueError(f"{path}: the file holds no matrix")
    market = first[1].lower().startswith(BANNER)
    require(
        market or Path(path).suffix.lower() != ".mtx",
        f"{first[0]}: the %%MatrixMarket banner is missing",
    )
    checks, n = (parse_market if market else parse_alist)(chain([first], lines))
    return (homes_of(checks, n), len(checks)) if transpose else (checks, n)


def writer_for(path: str | Path) -> Callable[[Checks, int], str]:
    require(
        Path(path).suffix.lower() in WRITERS, f"{path}: the name must end in {' or '.join(WRITERS)}"
    )
    return WRITERS[Path(path).suffix.lower()]


def write_matrix(path: str | Path, checks: Checks, n: int, overwrite: bool = False) -> None:
    """Write a code as .alist or .mtx."""
    checks = as_checks(checks, as_count("n", n, 1))
    require(checks, "a code needs at least one check")
    write_text(path, writer_for(path)(checks, n), overwrite)
