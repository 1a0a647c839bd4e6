"""Read and write the Matrix Market format: a banner line, the size, and then the entries.

In the coordinate form, each entry is `row column [value]`, counted from 1. The array form lists
every value, column by column. A symmetric matrix stores only its lower triangle.
"""

from collections import defaultdict
from itertools import dropwhile

from .._inputs import require
from ..records import Checks
from .convert import Matrix
from .limits import check_size, check_sparse
from .lines import whole_numbers, without_comments
from .matrix_file import MARKET_BANNER, MatrixFile, is_comment

BANNER = "%%MatrixMarket matrix coordinate pattern general"
# The supported values of the banner's last four words.
QUALIFIERS = (
    ("matrix",),
    ("coordinate", "array"),
    ("pattern", "integer", "unsigned-integer", "real", "double"),
    ("general", "symmetric"),
)


def read_market(file: MatrixFile) -> Matrix | None:
    """Read a Matrix Market file, or return None if the file does not start with the banner."""
    if not file.first_line[1].lower().startswith(MARKET_BANNER):
        return None
    lines = dropwhile(is_comment, file.lines)
    where, banner = next(lines)
    sparse, pattern, symmetric = parse_banner(where, banner)
    advice = "in Octave, convert it with full(double(B)) before you save it"
    require(not file.lift, f"{where}: --lift is only for a table written row by row; {advice}")
    body = without_comments(without_comments(lines, "%"), "#")
    where, line = next(body, (where, ""))
    rows, columns, promised = parse_size(where, line, sparse, symmetric)
    # The row and column of each value of the array form.
    places = ([a, i] for i in range(1, columns + 1) for a in range(i if symmetric else 1, rows + 1))
    width = 3 if sparse else 1
    ones: dict[int, set[int]] = defaultdict(set)
    count = 0
    for count, (where, line) in enumerate(body, 1):
        if count > promised:
            raise ValueError(f"{where}: more entries than the {promised} that the header promises")
        words = line.split()
        has_value = not (pattern and len(words) == 2)
        if has_value and len(words) != width:
            raise ValueError(f"{where}: expected {width - pattern} numbers, not {len(words)}")
        a, i = whole_numbers(where, " ".join(words[:2])) if sparse else next(places)
        if not (1 <= a <= rows and 1 <= i <= columns):
            raise ValueError(f"{where}: ({a}, {i}) is outside 1..{rows} by 1..{columns}")
        if has_value and not is_one(where, words[-1]):
            require(not pattern, f"{where}: a pattern lists only ones, but this entry is 0")
            continue
        if i - 1 in ones[a - 1]:
            raise ValueError(f"{where}: entry ({a}, {i}) is given twice")
        ones[a - 1].add(i - 1)
        if symmetric:
            ones[i - 1].add(a - 1)
    require(count == promised, f"{where}: the file ends after {count} of its {promised} entries")
    return [sorted(ones.get(a, ())) for a in range(rows)], columns


def parse_banner(where: str, banner: str) -> tuple[bool, bool, bool]:
    """Parse the first line of a Matrix Market file, and return three flags.

    They say whether the file lists coordinates, whether it is a "pattern" (positions without
    values), and whether the matrix is symmetric.
    """
    words = banner.lower().split()[1:]
    require(len(words) == 4, f"{where}: the banner should read like {BANNER!r}")
    for word, known in zip(words, QUALIFIERS, strict=True):
        expected = " or ".join(known)
        require(word in known, f"{where}: {word[:20]!r} is not supported; expected {expected}")
    require(words[1:3] != ["array", "pattern"], f"{where}: an array cannot be a pattern")
    return "coordinate" in words, "pattern" in words, "symmetric" in words


def parse_size(where: str, line: str, sparse: bool, symmetric: bool) -> tuple[int, int, int]:
    """Return the numbers of rows, of columns, and of entries that must follow the size line."""
    size = whole_numbers(where, line)
    if sparse:
        require(len(size) == 3, f"{where}: expected the size: rows, columns and entries")
        rows, columns, entries = size
        check_sparse(where, rows, columns, 2 * entries if symmetric else entries)
    else:
        require(len(size) == 2, f"{where}: expected the size: rows and columns")
        rows, columns = size
        check_size(where, rows, columns)
        entries = rows * (rows + 1) // 2 if symmetric else rows * columns
    require(rows == columns or not symmetric, f"{where}: a symmetric matrix must be square")
    return rows, columns, entries


def is_one(where: str, word: str) -> bool:
    """Return whether a matrix entry is 1 rather than 0. Fortran's `1.0D+00` is accepted."""
    try:
        value = float(word.upper().replace("D", "E"))
        if value in (0, 1):
            return value == 1
    except ValueError:
        pass
    raise ValueError(f"{where}: a binary matrix holds only 0 and 1, not {word[:20]!r}")


def format_market(checks: Checks, n: int) -> str:
    """Return a matrix as Matrix Market text that lists the row and column of each 1.

    >>> format_market([[0, 1]], 2).splitlines()
    ['%%MatrixMarket matrix coordinate pattern general', '1 2 2', '1 1', '1 2']
    """
    ones = sum(map(len, checks))
    lines = [f"{BANNER}\n", f"{len(checks)} {n} {ones}\n"]
    for a, check in enumerate(checks, 1):
        lines += [f"{a} {i + 1}\n" for i in check]
    return "".join(lines)
