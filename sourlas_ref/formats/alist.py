"""MacKay's alist: the size, the largest weights, the weights, each column's rows, and each row's
columns, from 1.
"""

from collections.abc import Iterator

from .._inputs import require
from ..construction import homes_of
from ..records import Checks
from .lines import Line, whole_numbers, without_comments
from .sizes import check_size

Numbers = tuple[str, list[int]]  # where a line is, and what it holds


def parse_alist(lines: Iterator[Line]) -> tuple[Checks, int]:
    """The rows and the number of columns. The header is read as columns first."""
    numbered = ((where, whole_numbers(where, line)) for where, line in without_comments(lines, "#"))
    where, size = next(numbered)
    if len(size) == 3:
        raise ValueError(
            f"{where}: not a binary matrix: a third header number is the size of a field, GF({size[2]})"
        )
    require(
        len(size) == 2,
        f"{where}: an alist starts with two numbers, its columns and rows, not {len(size)}",
    )
    columns, rows = size
    check_size(where, rows, columns)
    where, largest = next(numbered, (where, []))
    require(
        len(largest) == 2,
        f"{where}: the second line of an alist holds the largest column and row weights",
    )
    body = list(numbered)
    require(len(body) >= min(2, columns), f"{where}: the file ends after its header")
    try:
        return parse_full(body, columns, rows), columns
    except ValueError:
        has_weights = [len(line) for _, line in body[:2]] == size and sum(body[0][1]) == sum(
            body[1][1]
        )
        if (
            has_weights
            or len(body) != columns
            or max(sum(map(bool, line)) for _, line in body) > largest[0]
        ):
            raise
    return homes_of(
        [entries(line, rows) for line in body], rows
    ), columns  # the reduced form: only the column lists


def parse_full(body: list[Numbers], columns: int, rows: int) -> Checks:
    for (where, weights), count, name in zip(
        body + body[-1:], (columns, rows), ("column", "row"), strict=False
    ):
        require(
            len(weights) == count, f"{where}: expected {count} {name} weights, not {len(weights)}"
        )
    require(len(body) > 1, f"{body[0][0]}: the file ends before the row weights")
    lists, end = (line for line in body[2:] if any(line[1])), body[-1][0]
    checks = homes_of([found for _, found in half(lists, body[0][1], rows, "column", end)], rows)
    for a, (check, weight) in enumerate(zip(checks, body[1][1], strict=True)):
        if len(check) != weight:
            raise ValueError(
                f"{body[1][0]}: row {a + 1} has weight {weight}, but the columns put {len(check)} in it"
            )
    if rest := list(lists):
        lists = (line for line in rest)
        for a, (where, found) in enumerate(half(lists, body[1][1], columns, "row", end)):
            require(found == checks[a], f"{where}: row {a + 1} disagrees with the column lists")
        for where, _ in lists:
            raise ValueError(
                f"{where}: more lists than the header's {columns} columns and {rows} rows"
            )
    return checks


def half(
    lists: Iterator[Numbers], weights: list[int], top: int, name: str, end: str
) -> Iterator[Numbers]:
    """One list for each weight. An empty one may have no line at all."""
    for number, weight in enumerate(weights, 1):
        where, values = next(lists, (end, [])) if weight else (end, [])
        require(
            values or not weight, f"{end}: the file ends before {name} {number} of {len(weights)}"
        )
        found = entries((where, values), top)
        require(
            len(found) == weight,
            f"{where}: {name} {number} has weight {weight}, but lists {len(found)}",
        )
        yield where, found


def entries(line: Numbers, top: int) -> list[int]:
    """A list without its padding, sorted, and counted from 0."""
    where, found = line[0], sorted(value - 1 for value in line[1] if value)
    largest = max(line[1], default=0)
    require(largest <= top, f"{where}: index {largest} is above the size, {top}")
    require(len(set(found)) == len(found), f"{where}: an index is listed twice")
    return found


def format_alist(checks: Checks, n: int) -> str:
    """Columns first, padded with zeros as MacKay's are.

    >>> format_alist([[0, 1]], 2).splitlines()
    ['2 1', '1 2', '1 1', '2', '1', '1', '1 2']
    """
    halves = homes_of(checks, n), checks
    largest = [max(map(len, lists)) for lists in halves]
    lines = [[n, len(checks)], largest, *(list(map(len, lists)) for lists in halves)]
    for lists, width in zip(halves, largest, strict=True):
        lines += [[i + 1 for i in sorted(found)] + [0] * (width - len(found)) for found in lists]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)
