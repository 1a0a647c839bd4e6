"""A matrix written out in full: a row of 0 and 1 for each check."""

import re
from collections.abc import Iterator

from ..records import Checks
from .lines import Line
from .rows import bits_in, check_cells, first_stray
from .sizes import check_ones, check_size

NUMBERING = re.compile(r"(0\W+)?1\W+2\W+3\b")  # as pandas heads a CSV


def parse_dense(rows: Iterator[Line]) -> tuple[Checks, int]:
    """The rows as checks, and the number of columns. With no header, the limits go row by row."""
    checks: Checks = []
    columns = 0
    ones = 0
    for where, text in rows:
        check_cells(where, text)
        bits = bits_in(text)
        if bits is None:
            raise ValueError(f"{where}: {not_binary(text)}")
        columns = columns or len(bits)
        if len(bits) != columns:
            raise ValueError(f"{where}: this row has {len(bits)} entries, and the first {columns}")
        ones += bits.count(1)
        check_size(where, len(checks) + 1, columns)
        check_ones(where, ones)
        checks.append(ones_in(bits))
    return checks, columns


def not_binary(text: str) -> str:
    stray = first_stray(text)
    if stray == "...":
        return "'...' stands for entries left out; save the matrix with numpy.savetxt"
    complaint = f"a binary matrix holds only 0 and 1, not {stray!r}"
    if stray == "-1":
        return f"{complaint}; a table of shifts needs a first line: block columns, block rows, Z"
    if NUMBERING.match(text):
        return f"{complaint}; if this row numbers the columns, save with no header and no index"
    return complaint


def ones_in(bits: bytes) -> list[int]:
    """Where the ones are. They are few, so search for them, and do not visit each zero.

    >>> ones_in(bytes([0, 1, 0, 1]))
    [1, 3]
    """
    places = []
    i = bits.find(1)
    while i >= 0:
        places.append(i)
        i = bits.find(1, i + 1)
    return places
