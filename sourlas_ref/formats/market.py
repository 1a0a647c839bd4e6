"""Matrix Market: a banner, the size, and then the entries.

In the coordinate form each is `row column [value]`, counted from 1. The array form gives every
value, column by column. A symmetric matrix stores only its lower half.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from .._inputs import require
from ..records import Checks
from .lines import Line, whole_numbers, without_comments
from .sizes import check_size, check_sparse

BANNER = "%%matrixmarket"
EXAMPLE = "%%MatrixMarket matrix coordinate pattern general"
KINDS = (
    ("matrix",),
    ("coordinate", "array"),
    ("pattern", "integer", "unsigned-integer", "real", "double"),
    ("general", "symmetric"),
)


class Form(NamedTuple):
    sparse: bool  # an entry gives its row and column
    valued: bool  # an entry gives its value
    symmetric: bool


def parse_market(lines: Iterator[Line]) -> tuple[Checks, int]:
    """The rows and the number of columns. The first line must be the banner."""
    where, banner = next(lines)
    form = parse_banner(where, banner)
    body = without_comments(without_comments(lines, "%"), "#")
    where, line = next(body, (where, ""))
    rows, columns, promised = parse_size(where, line, form)
    places = array_places(rows, columns, form.symmetric)
    width = (2 if form.sparse else 0) + (1 if form.valued else 0)
    ones: dict[int, set[int]] = defaultdict(set)
    count = 0
    for count, (where, line) in enumerate(body, 1):
        if count > promised:
            raise ValueError(f"{where}: more entries than the {promised} that the header promises")
        words = line.split()
        if len(words) != width:
            raise ValueError(f"{where}: expected {width} numbers, not {len(words)}")
        a, i = whole_numbers(where, " ".join(words[:2])) if form.sparse else next(places)
        if not (1 <= a <= rows and 1 <= i <= columns):
            raise ValueError(f"{where}: ({a}, {i}) is outside 1..{rows} by 1..{columns}")
        if form.valued and not is_one(where, words[-1]):
            continue
        if i - 1 in ones[a - 1]:
            raise ValueError(f"{where}: entry ({a}, {i}) is given twice")
        ones[a - 1].add(i - 1)
        if form.symmetric:
            ones[i - 1].add(a - 1)
    require(count == promised, f"{where}: the file ends after {count} of its {promised} entries")
    return [sorted(ones.get(a, ())) for a in range(rows)], columns


def parse_banner(where: str, banner: str) -> Form:
    words = banner.lower().split()[1:]
    require(len(words) == 4, f"{where}: the banner should read like {EXAMPLE!r}")
    for word, known in zip(words, KINDS, strict=True):
        expected = " or ".join(known)
        require(word in known, f"{where}: {word[:20]!r} is not supported; expected {expected}")
    _, layout, field, symmetry = words
    form = Form(layout == "coordinate", field != "pattern", symmetry == "symmetric")
    require(form.sparse or form.valued, f"{where}: an array cannot be a pattern")
    return form


def parse_size(where: str, line: str, form: Form) -> tuple[int, int, int]:
    """The rows, the columns, and how many entries must follow."""
    size = whole_numbers(where, line)
    if form.sparse:
        require(len(size) == 3, f"{where}: expected the size: rows, columns and entries")
        rows, columns, entries = size
        check_sparse(where, rows, columns, 2 * entries if form.symmetric else entries)
    else:
        require(len(size) == 2, f"{where}: expected the size: rows and columns")
        rows, columns = size
        check_size(where, rows, columns)
        entries = rows * (rows + 1) // 2 if form.symmetric else rows * columns
    require(rows == columns or not form.symmetric, f"{where}: a symmetric matrix must be square")
    return rows, columns, entries


def array_places(rows: int, columns: int, symmetric: bool) -> Iterator[list[int]]:
    """The row and column of each value of the array form, from 1."""
    for i in range(1, columns + 1):
        top = i if symmetric else 1
        for a in range(top, rows + 1):
            yield [a, i]


def is_one(where: str, word: str) -> bool:
    try:
        value = float(word)
        if value in (0, 1):
            return value == 1
    except ValueError:
        pass
    raise ValueError(f"{where}: a binary matrix holds only 0 and 1, not {word[:20]!r}")


def format_market(checks: Checks, n: int) -> str:
    """The coordinate form, as a pattern.

    >>> format_market([[0, 1]], 2).splitlines()
    ['%%MatrixMarket matrix coordinate pattern general', '1 2 2', '1 1', '1 2']
    """
    ones = sum(map(len, checks))
    lines = [f"{EXAMPLE}\n", f"{len(checks)} {n} {ones}\n"]
    for a, check in enumerate(checks, 1):
        lines += [f"{a} {i + 1}\n" for i in check]
    return "".join(lines)
