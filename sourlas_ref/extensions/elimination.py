"""Gaussian elimination mod 2, with a row held as one integer: bit i is column i, and adding rows is
XOR.
"""

from collections.abc import Iterable

from .._inputs import require
from ..records import Checks

MAX_CELLS = (
    2_500_000_000  # pivots times columns: elimination fills the matrix in, and this is about 300 MB
)


def check_size(rows: int, columns: int) -> None:
    complaint = f"{rows:,} rows by {columns:,} columns is too large for Gaussian elimination"
    require(min(rows, columns) * columns <= MAX_CELLS, complaint)


def echelon(rows: Iterable[Iterable[int]], count: int, n: int) -> dict[int, int]:
    """Independent rows that span the `count` given ones, each under its pivot: its last column.

    >>> {pivot: bin(row) for pivot, row in echelon([[0, 1], [1, 2], [0, 2]], 3, 3).items()}
    {1: '0b11', 2: '0b110'}
    """
    check_size(count, n)
    pivots: dict[int, int] = {}
    for columns in rows:
        row = 0
        for i in columns:
            row ^= 1 << i
        while (last := row.bit_length() - 1) in pivots:
            row ^= pivots[last]
        if row:
            pivots[last] = row
        if len(pivots) == n:
            break
    return pivots


def rank(checks: Checks, n: int) -> int:
    """The rank mod 2. A pair only ties two columns together, and a single ties one to zero, so
    those need no algebra.

    >>> rank([[0, 1], [1, 2], [0, 2]], 3), rank([[0, 1], [1, 2], [0, 1, 2]], 3)
    (2, 3)
    """
    leader = list(range(n + 1))  # n stands for zero

    def root(i: int) -> int:
        while leader[i] != i:
            leader[i] = leader[leader[i]]
            i = leader[i]
        return i

    for check in checks:
        if 0 < len(check) <= 2:
            pair = check if len(check) == 2 else [check[0], n]
            low, high = sorted(map(root, pair))
            leader[low] = high
    leaders = [i for i in range(n) if leader[i] == i]
    column_of = {i: column for column, i in enumerate(leaders)}
    rest = [check for check in checks if len(check) > 2]
    rows = ([column_of[i] for i in map(root, check) if i != n] for check in rest)
    tied = n - len(leaders)
    return tied + len(echelon(rows, len(rest), len(leaders)))
