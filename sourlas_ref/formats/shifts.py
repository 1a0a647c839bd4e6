"""A quasi-cyclic matrix as a table of shifts (`.qc`).

The header gives the block columns, the block rows and Z. Each entry of the table stands for a block
of Z by Z. With the shift s, the block's row r has its 1 in column (r + s) mod Z. With -1 the block
is empty. A last line may flag the block columns that are sent, which does not change the matrix.
"""

from collections.abc import Iterator
from itertools import islice

from .._inputs import require
from ..records import Checks
from .lines import Line, whole_numbers
from .rows import check_cells, reals_in, spaced
from .sizes import check_size, check_sparse

EMPTY = -1


def parse_shifts(rows: Iterator[Line]) -> tuple[Checks, int]:
    """The rows as checks, and the number of columns."""
    where, header = next(rows)
    width, height, Z = whole_numbers(where, spaced(header))
    check_size(where, height * Z, width * Z)
    table = [shifts_in(row, width) for row in islice(rows, height)]
    require(
        len(table) == height,
        f"{where}: the header promises {height} rows of shifts, but {len(table)} follow",
    )
    for extra, row in enumerate(rows):
        are_flags = extra == 0 and set(shifts_in(row, width)) <= {0, 1}
        require(are_flags, f"{row[0]}: more rows of shifts than the header's {height}")
    blocks = sum(width - shifts.count(EMPTY) for shifts in table)
    check_sparse(where, height * Z, width * Z, blocks * Z)
    return [check for shifts in table for check in expand(shifts, Z)], width * Z


def shifts_in(row: Line, width: int) -> list[int]:
    where, text = row
    check_cells(where, text)
    values = reals_in(where, text)
    require(len(values) == width, f"{where}: expected {width} shifts, not {len(values)}")
    for value in values:
        if value < EMPTY or not value.is_integer():
            raise ValueError(f"{where}: a shift is a whole number from -1 up, not {value:g}")
    return list(map(int, values))


def expand(shifts: list[int], Z: int) -> Checks:
    """The Z checks that one row of the table stands for.

    >>> expand([1, -1, 0], 3)
    [[1, 6], [2, 7], [0, 8]]
    """
    blocks = [(place * Z, s) for place, s in enumerate(shifts) if s != EMPTY]
    return [[start + (r + s) % Z for start, s in blocks] for r in range(Z)]
