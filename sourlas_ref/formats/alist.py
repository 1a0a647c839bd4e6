"""MacKay's alist. Its lines give, in order:

    the number of columns and of rows
    the largest weight of a column and of a row
    each column's weight
    each row's weight
    for each column, a line with its rows, counted from 1 and perhaps padded with zeros
    for each row, a line with its columns

Some files leave out the rows' lists. The reduced form leaves out the weights too.
"""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from .._inputs import require
from ..loops import homes_of
from ..records import Checks
from .lines import Line, whole_numbers, without_comments
from .sizes import check_ones, check_size, check_sparse


class Numbers(NamedTuple):
    where: str
    values: list[int]


def parse_alist(lines: Iterator[Line]) -> tuple[Checks, int]:
    """The rows and the number of columns. The header is read as columns first."""
    numbered = numbers_of(lines)
    header = next(numbered)
    require(len(header.values) == 2, f"{header.where}: an alist starts with its columns and rows")
    columns, rows = header.values
    check_size(header.where, rows, columns)
    largest = next(numbered, Numbers(header.where, []))
    body = list(numbered)
    require(len(body) >= min(2, columns), f"{largest.where}: the file ends after its header")
    try:
        return parse_full(body, columns, rows), columns
    except ValueError:
        if not is_reduced(body, columns, rows, largest.values[0]):
            raise
    homes = [entries(line, rows) for line in body]
    check_sparse(header.where, rows, columns, sum(map(len, homes)))
    return homes_of(homes, rows), columns


def numbers_of(lines: Iterator[Line]) -> Iterator[Numbers]:
    for where, line in without_comments(lines, "#"):
        yield Numbers(where, whole_numbers(where, line))


def is_reduced(body: list[Numbers], columns: int, rows: int, largest: int) -> bool:
    """Is the body one list for each column, and not a full alist that is damaged?"""
    start = [line.values for line in body[:2]]
    if list(map(len, start)) == [columns, rows] and sum(start[0]) == sum(start[1]):
        return False  # These are the weights.
    weights = (len(line.values) - line.values.count(0) for line in body)
    return len(body) == columns and max(weights) <= largest


def parse_full(body: list[Numbers], columns: int, rows: int) -> Checks:
    end = body[-1].where
    column_weights = weights_in(body[0], columns, "column")
    require(len(body) > 1, f"{end}: the file ends before the row weights")
    row_weights = weights_in(body[1], rows, "row")
    lists = (line for line in body[2:] if any(line.values))

    homes = [line.values for line in half(lists, column_weights, rows, "column", end)]
    checks = homes_of(homes, rows)
    for number, (check, weight) in enumerate(zip(checks, row_weights, strict=True), 1):
        if len(check) != weight:
            found = f"the columns put {len(check)} in it"
            raise ValueError(f"{body[1].where}: row {number} has weight {weight}, but {found}")

    first_row = next(lists, None)
    if first_row is None:
        return checks
    row_lists = half(chain([first_row], lists), row_weights, columns, "row", end)
    for number, (line, check) in enumerate(zip(row_lists, checks, strict=True), 1):
        if line.values != check:
            raise ValueError(f"{line.where}: row {number} disagrees with the column lists")
    extra = next(lists, None) if any(row_weights) else first_row
    if extra:
        size = f"{columns} columns and {rows} rows"
        raise ValueError(f"{extra.where}: more lists than the header's {size}")
    return checks


def weights_in(line: Numbers, count: int, name: str) -> list[int]:
    found = len(line.values)
    require(found == count, f"{line.where}: expected {count} {name} weights, not {found}")
    check_ones(line.where, sum(line.values))
    return line.values


def half(
    lists: Iterator[Numbers], weights: list[int], top: int, name: str, end: str
) -> Iterator[Numbers]:
    """One list for each weight, counted from 0. An empty one may have no line at all."""
    for number, weight in enumerate(weights, 1):
        line = next(lists, None) if weight else Numbers(end, [])
        if line is None:
            raise ValueError(f"{end}: the file ends before {name} {number} of {len(weights)}")
        found = entries(line, top)
        if len(found) != weight:
            raise ValueError(
                f"{line.where}: {name} {number} has weight {weight}, but lists {len(found)}"
            )
        yield Numbers(line.where, found)


def entries(line: Numbers, top: int) -> list[int]:
    """A list without its padding, sorted, and counted from 0."""
    largest = max(line.values, default=0)
    if largest > top:
        raise ValueError(f"{line.where}: index {largest} is above the size, {top}")
    found = sorted(value - 1 for value in line.values if value)
    if len(set(found)) < len(found):
        raise ValueError(f"{line.where}: an index is listed twice")
    return found


def format_alist(checks: Checks, n: int) -> str:
    """Columns first, padded with zeros as MacKay's are.

    >>> format_alist([[0, 1]], 2).splitlines()
    ['2 1', '1 2', '1 1', '2', '1', '1', '1 2']
    """
    homes = homes_of(checks, n)
    column_weights = list(map(len, homes))
    row_weights = list(map(len, checks))
    height = max(column_weights)
    width = max(row_weights)
    lines = [[n, len(checks)], [height, width], column_weights, row_weights]
    lines += [padded(home, height) for home in homes]
    lines += [padded(check, width) for check in checks]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


def padded(indices: list[int], length: int) -> list[int]:
    from_one = [i + 1 for i in sorted(indices)]
    return from_one + [0] * (length - len(indices))
