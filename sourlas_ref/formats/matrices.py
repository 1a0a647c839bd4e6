"""A code as a file. Reading goes by the content, and writing by the name's ending."""

import re
from collections.abc import Callable, Iterator
from itertools import chain, dropwhile, islice, tee
from pathlib import Path

from .._inputs import as_checks, as_count, require
from ..loops import homes_of
from ..records import Checks
from .alist import format_alist, parse_alist
from .arrays import NPY, ZIP, members_of, parse_npy, parse_npz
from .dense import parse_dense
from .lines import Line, is_text, is_whole, lines_of, name_of, opened, starts_with
from .market import BANNER, format_market, parse_market
from .rows import SPREADSHEET_ERROR, aligned, bits_in, rows_of, spaced
from .shifts import parse_shifts
from .text import write_text

WRITERS = {".alist": format_alist, ".mtx": format_market}
ROW_START = re.compile(r"[-+.]*\d[-+.\deE]*($|[,;\s])|[01]{4}|#")
UNKNOWN = (
    "not a matrix in a format that is read: alist, Matrix Market, rows of 0 and 1 (text or CSV), "
    "a quasi-cyclic table of shifts, .npy or SciPy's .npz, each plain or gzipped"
)


def read_matrix(path: str | Path, transpose: bool = False) -> tuple[Checks, int]:
    """The rows as checks, and the number of columns. The content decides the format.

    `transpose` is for an alist that puts its rows first, or a generator with a row for each bit of
    the message.
    """
    name = name_of(path)
    with opened(path) as stream:
        if starts_with(stream, NPY):
            checks, n = parse_npy(name, stream.read())
        elif starts_with(stream, ZIP):
            members = members_of(name, stream.read())
            require(members, f"{name}: {UNKNOWN}")
            checks, n = parse_npz(name, members)
        else:
            checks, n = parse_text(name, lines_of(name, stream))
    if transpose:
        return homes_of(checks, n), len(checks)
    return checks, n


def is_comment(line: Line) -> bool:
    _, text = line
    if text.lower().startswith(BANNER) or SPREADSHEET_ERROR.match(text):
        return False
    return text.startswith(("#", "%"))


def parse_text(name: str, lines: Iterator[Line]) -> tuple[Checks, int]:
    """Tell the formats apart by their first three rows."""
    lines = dropwhile(is_comment, lines)
    first = next(lines, None)
    if first is None:
        raise ValueError(f"{name}: the file holds no matrix")
    where, text = first
    lines = chain([first], lines)
    if text.lower().startswith(BANNER):
        return parse_market(lines)
    require(is_text(text), f"{where}: {UNKNOWN}")

    lines, head = peek_rows(lines)
    require(head, f"{name}: the file holds no matrix")
    require(
        ROW_START.match(head[0]), f"{where}: it starts with {head[0][:20]!r}, so it is {UNKNOWN}"
    )
    header = spaced(head[0]).split(maxsplit=3)
    if len(header) in (2, 3) and all(map(is_whole, header)):
        sizes = list(map(int, header))
        widths = [len(spaced(row).split()) for row in head[1:]]
        if len(sizes) == 3 and is_table(name, sizes, widths):
            return parse_shifts(rows_of(lines, wraps_at=2))
        if not is_dense(sizes, head):
            if len(sizes) == 3:
                raise ValueError(f"{where}: {three_numbers(sizes, widths, head)}")
            require(widths[:1] in ([], [2]), f"{where}: {UNKNOWN}")
            return parse_alist(lines)
    return parse_dense(rows_of(aligned(lines), wraps_at=2))


def peek_rows(lines: Iterator[Line]) -> tuple[Iterator[Line], list[str]]:
    """The lines, still unread, and their first three rows."""
    lines, ahead = tee(lines)
    return lines, [text for _, text in islice(rows_of(ahead, wraps_at=2), 3)]


def is_table(name: str, sizes: list[int], widths: list[int]) -> bool:
    """Is the next row as wide as the header says?

    A narrow table could as well be Matrix Market without its banner. Only then the name decides.
    """
    if sizes[0] <= 3 and name.lower().endswith(".mtx"):
        return False
    return widths[:1] == sizes[:1]


def is_dense(sizes: list[int], head: list[str]) -> bool:
    """Is a first row such as `1 1` or `100 110` bits, and no header?"""
    rows = [bits_in(row) for row in head]
    lengths = [len(bits or b"") for bits in rows]
    if max(sizes) <= 1:
        return lengths != [2, 2, 1]  # So starts the alist of a matrix of 1 by 1.
    return len(rows) > 1 and all(rows) and len(set(lengths)) == 1


def three_numbers(sizes: list[int], widths: list[int], head: list[str]) -> str:
    """Why a file that starts with three numbers cannot be read."""
    field = f"not a binary matrix: a third header number is the size of a field, GF({sizes[2]})"
    if not widths:
        return f"{field}; or it is a table of shifts that ends after its header"
    could_be_indices = not any("-1" in row for row in head)
    if could_be_indices and widths == [2, sizes[0]] and sizes[0] > 2:
        return field
    if could_be_indices and set(widths) in ({2}, {3}):
        return "the %%MatrixMarket banner is missing"
    return f"a table with {sizes[0]} block columns cannot start with a row of {widths[0]} shifts"


def writer_for(path: str | Path) -> Callable[[Checks, int], str]:
    ending = Path(path).suffix.lower()
    require(ending in WRITERS, f"{path}: the name must end in {' or '.join(WRITERS)}")
    return WRITERS[ending]


def write_matrix(path: str | Path, checks: Checks, n: int, overwrite: bool = False) -> None:
    """Write a code as .alist or .mtx."""
    checks = as_checks(checks, as_count("n", n, 1))
    require(checks, "a code needs at least one check")
    format_matrix = writer_for(path)
    write_text(path, format_matrix(checks, n), overwrite)
