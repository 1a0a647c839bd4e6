"""Read a quasi-cyclic matrix from its table of circulant shifts, also called its base graph.

Each entry of the table stands for a block of Z x Z entries. With the shift s, row r of the block
has its 1 in column (r + s) mod Z. With -1, the block is all zeros. Printed tables have
a dash there, and some programs write NaN.

A `.qc` file starts with a header: the number of block columns, the number of block rows, and Z.
It may end with a line of puncturing flags: 1 for a block column that is sent, and 0 for one that
is not. For a table without a header, the user gives Z with `--lift`.
"""

from collections.abc import Iterator
from itertools import islice
from warnings import warn

from .._inputs import require
from ..records import Checks
from .convert import Matrix
from .limits import check_size, check_sparse
from .lines import Line
from .matrix_file import MatrixFile
from .rows import (
    EMPTY_CELL,
    NO_SHIFT,
    cells_in,
    check_cells,
    is_numbering,
    reals_in,
    rows_of,
    single_table,
)

ZERO_BLOCK = -1


def read_quasi_cyclic(file: MatrixFile) -> Matrix | None:
    """Read a table of circulant shifts, or return None if it has no header and no `--lift`."""
    if not has_header(file):
        if file.lift and file.head:
            return parse_base_graph(file, rows_of(single_table(file.lines), wraps_at=2), file.lift)
        return None
    width, height, Z = file.header
    rows = rows_of(file.lines, wraps_at=2)
    where, _ = next(rows)
    check_size(where, height * Z, width * Z)
    table = [shifts_in(row, width) for row in islice(rows, height)]
    require(
        len(table) == height,
        f"{where}: the header promises {height} rows of shifts, but {len(table)} follow",
    )
    matrix = lifted(where, table, Z)
    for extra, row in enumerate(rows):
        sent = shifts_in(row, width)
        are_flags = extra == 0 and set(sent) in ({0, 1}, {1})
        require(are_flags, f"{row[0]}: more rows of shifts than the header's {height}")
        file.punctured = [i for i in range(width * Z) if not sent[i // Z]]
    return matrix


def has_header(file: MatrixFile) -> bool:
    """Return whether a file starts with the header of a quasi-cyclic (`.qc`) matrix.

    The header has three numbers: the block columns, the block rows and the block size. The next row
    must have one entry for each block column. A `.mtx` file with at most 3 entries in that row
    gives False, because it looks like a Matrix Market file that has lost its first line.
    """
    if len(file.header) != 3 or len(file.head) < 2:
        return False
    width = file.header[0]
    return len(file.head[1]) == width and (width > 3 or not file.name.lower().endswith(".mtx"))


def parse_base_graph(file: MatrixFile, rows: Iterator[Line], Z: int) -> Matrix:
    """Read a table of circulant shifts that has no header, with the block size Z from `--lift`."""
    table: list[list[int]] = []
    for where, text in rows:
        require("\t\t" not in text, f"{where}: {EMPTY_CELL}")
        if not table:
            width = len(cells_in(text))
            advice = "delete it, or start the file with a line of block columns, block rows and Z"
            require(not is_numbering(text), f"{where}: this row may number the columns; {advice}")
        table.append(shifts_in((where, text), width))
        check_size(where, len(table) * Z, width * Z)
    offsets = {shifts[0] - a for a, shifts in enumerate(table)}
    if len(table) > 2 and offsets in ({0}, {1}):
        warn(f"{file.name}: the first column, read as shifts, may be row numbers", stacklevel=2)
    file.lift = None
    return lifted(file.name, table, Z)


def shifts_in(row: Line, width: int) -> list[int]:
    """Return the circulant shifts in one row of a base graph, which must have `width` of them."""
    where, text = row
    check_cells(where, text)
    values = reals_in(where, NO_SHIFT.sub("-1", text))
    require(len(values) == width, f"{where}: expected {width} shifts, not {len(values)}")
    for value in values:
        if value < ZERO_BLOCK or not value.is_integer():
            raise ValueError(f"{where}: a shift is a whole number from -1 up, not {value:g}")
    return list(map(int, values))


def lifted(where: str, table: list[list[int]], Z: int) -> Matrix:
    """Expand each circulant shift into its Z x Z block, and return the checks and column count.

    `where` names the file, for the error if the matrix is too large. In the example, Z is 3.

    >>> lifted("f", [[1, -1, 0]], 3)
    ([[1, 6], [2, 7], [0, 8]], 9)
    """
    columns = len(table[0]) * Z
    blocks = sum(s != ZERO_BLOCK for shifts in table for s in shifts)
    check_sparse(where, len(table) * Z, columns, blocks * Z)
    checks: Checks = []
    for shifts in table:
        circulants = [(place * Z, s) for place, s in enumerate(shifts) if s != ZERO_BLOCK]
        checks += [[start + (r + s) % Z for start, s in circulants] for r in range(Z)]
    return checks, columns
