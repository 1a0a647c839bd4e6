"""Matrix Market: a banner, the size, and then `row column [value]` from 1, or every value column by
column.
"""

from collections import defaultdict
from collections.abc import Iterator

from .._inputs import require
from ..records import Checks
from .lines import Line, whole_numbers, without_comments
from .sizes import check_size

BANNER = "%%matrixmarket"
KINDS = (
    ("matrix",),
    ("coordinate", "array"),
    ("pattern", "integer", "unsigned-integer", "real", "double"),
    ("general", "symmetric"),
)


def parse_market(lines: Iterator[Line]) -> tuple[Checks, int]:
    """The rows and the number of columns. The first line must be the banner."""
    where, banner = next(lines)
    words = banner.lower().split()[1:]
    require(
        len(words) == 4,
        f"{where}: the banner should read like '%%MatrixMarket matrix coordinate pattern general'",
    )
    for word, known in zip(words, KINDS, strict=True):
        require(word in known, f"{where}: {word!r} is not supported; expected {' or '.join(known)}")
    sparse, valued, symmetric = (
        words[1] == "coordinate",
        words[2] != "pattern",
        words[3] == "symmetric",
    )
    require(sparse or valued, f"{where}: an array cannot be a pattern")
    body = without_comments(without_comments(lines, "%"), "#")
    where, line = next(body, (where, ""))
    size = whole_numbers(where, line)
    require(
        len(size) == 2 + sparse,
        f"{where}: expected the size: rows, columns{' and entries' * sparse}",
    )
    rows, columns = size[:2]
    check_size(where, rows, columns)
    require(rows == columns or not symmetric, f"{where}: a symmetric matrix must be square")
    promised = size[2] if sparse else rows * (rows + 1) // 2 if symmetric else rows * columns
    places = ([a + 1, i + 1] for i in range(columns) for a in range(i if symmetric else 0, rows))
    ones: dict[int, set[int]] = defaultdict(set)
    count = 0
    for count, (where, line) in enumerate(body, 1):
        require(
            count <= promised, f"{where}: more entries than the {promised} that the header promises"
        )
        parts = line.split()
        require(
            len(parts) == 2 * sparse + valued,
            f"{where}: expected {2 * sparse + valued} numbers, not {len(parts)}",
        )
        a, i = whole_numbers(where, " ".join(parts[:2])) if sparse else next(places)
        require(
            1 <= a <= rows and 1 <= i <= columns,
            f"{where}: ({a}, {i}) is outside 1..{rows} by 1..{columns}",
        )
        if not valued or is_one(where, parts[-1]):
            require(i - 1 not in ones[a - 1], f"{where}: entry ({a}, {i}) is given twice")
            ones[a - 1].add(i - 1)
            if symmetric:
                ones[i - 1].add(a - 1)
    require(count == promised, f"{where}: the file ends after {count} of its {promised} entries")
    return [sorted(ones.get(a, ())) for a in range(rows)], columns


def is_one(where: str, word: str) -> bool:
    try:
        value = float(word)
    except ValueError:
        value = -1
    require(value in (0, 1), f"{where}: a binary matrix holds only 0 and 1, not {word[:20]!r}")
    return value == 1


def format_market(checks: Checks, n: int) -> str:
    """The coordinate form, as a pattern.

    >>> format_market([[0, 1]], 2).splitlines()
    ['%%MatrixMarket matrix coordinate pattern general', '1 2 2', '1 1', '1 2']
    """
    head = f"%%MatrixMarket matrix coordinate pattern general\n{len(checks)} {n} {sum(map(len, checks))}\n"
    return head + "".join(f"{a + 1} {i + 1}\n" for a, check in enumerate(checks) for i in check)
