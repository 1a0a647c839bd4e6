"""An open matrix file, which each format's reader can inspect before one of them reads it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from io import BufferedReader
from itertools import dropwhile, islice, tee
from typing import TypeVar

from .._inputs import require
from .lines import Line, is_text, is_whole
from .rows import SPREADSHEET_ERROR, cells_in, rows_of
from .titles import without_titles

Value = TypeVar("Value")
MARKET_BANNER = "%%matrixmarket"


@dataclass
class MatrixFile:
    """A matrix file that is being read, and the user's options for reading it.

    The file may be a pipe, which can be read only once. So a reader recognises its format from
    `start`, `peek`, `first_line`, `head` or `header`, none of which uses up the file. Only then
    does it read `stream` or `lines`.

    Attributes:
        name: The file's name, for error messages.
        stream: The file's bytes, for binary formats.
        start: The first of those bytes.
        lines: The lines that are not blank, for text formats.
        lift: The value of `--lift`. The reader that uses it sets it to None.
        variable: The value of `--variable`. `choose` uses it and sets it to None.
        punctured: The codeword bits that are not sent. A reader sets this if the file lists any.
    """

    name: str
    stream: BufferedReader
    start: bytes
    lines: Iterator[Line]
    lift: int | None
    variable: str | None
    punctured: list[int]

    def peek(self) -> Iterator[Line]:
        """Return a copy of `lines` that can be read without using them up."""
        self.lines, copy = tee(self.lines)
        return copy

    @property
    def first_line(self) -> Line:
        """The first line that is not a comment."""
        for line in dropwhile(is_comment, self.peek()):
            return line
        raise ValueError(f"{self.name}: the file holds no matrix")

    @cached_property
    def head(self) -> list[list[str]]:
        """The cells of the first three rows, or no rows if the file is not text.

        A reader that asks for these expects a table, so any title is dropped from `lines` first.
        """
        if not is_text(self.first_line[1]):
            return []
        self.lines = without_titles(self.lines)
        rows = list(islice(rows_of(self.peek(), wraps_at=2), 3))
        require(rows, f"{self.name}: the file holds no matrix")
        return [cells_in(text) for _, text in rows]

    @cached_property
    def header(self) -> list[int]:
        """The numbers in the file's first row, if they could be the dimensions of the matrix.

        That needs a row of two or three whole numbers. For any other row, the result is [].
        """
        for row in self.head[:1]:
            if len(row) in (2, 3) and all(map(is_whole, row)):
                return list(map(int, row))
        return []

    def choose(self, matrices: list[tuple[str, Value]]) -> Value:
        """Select the matrix that the option `--variable` names, or else the file's only matrix.

        `matrices` has a (name, data) pair for each matrix in the file. Returns the data of the
        selected one.
        """
        require(matrices, f"{self.name}: none of the file's variables is a matrix of numbers")
        names = ", ".join(repr(name) for name, _ in matrices)
        chosen = [matrix for name, matrix in matrices if self.variable in (None, name)]
        require(chosen, f"{self.name}: no matrix is named {self.variable!r}; the file has {names}")
        advice = "choose one with --variable NAME, or save it in a file of its own"
        require(len(chosen) == 1, f"{self.name}: the file has several matrices ({names}); {advice}")
        self.variable = None
        return chosen[0]


def is_comment(line: Line) -> bool:
    """Return whether a line is a comment, which starts with `#` or `%`.

    The header `%%MatrixMarket` and spreadsheet errors such as `#DIV/0!` do not count as comments.
    """
    _, text = line
    if text.lower().startswith(MARKET_BANNER) or SPREADSHEET_ERROR.match(text):
        return False
    return text.startswith(("#", "%"))
