"""Read the CSV file in which `sourlas sweep` stores its error counts, and append rows to it.

Nothing in the file is ever rewritten, so several processes can share it, and the user can add
notes to it. New rows use the file's own encoding, separator, line ends and order of columns.
"""

import codecs
import csv
import io
import os
from collections.abc import Sequence
from pathlib import Path
from typing import BinaryIO

from .._inputs import require
from .lines import encoding_of
from .sweep_row import CHECK_LENGTH, COLUMNS, SweepRow, cells_of, parse_row
from .text import require_file_path

HEADER = ",".join(COLUMNS) + "\n"
SEPARATORS = ",;\t|"
CUT_OFF = " (cut off)"  # is appended to a row that a killed process left unfinished
IGNORED = str.maketrans("", "", "\0\x1a\ufeff")  # left by crashes, DOS and concatenation
KEPT_BYTES = 4096  # of the end of what was read, which moves if the file is edited


def codec_of(raw: bytes) -> str:
    """Return the encoding in which to append text to a file that holds the bytes `raw`.

    The name includes any byte order, as in "utf-16-le", so that Python writes no new byte-order
    mark in the middle of the file.
    """
    encoding = encoding_of(raw).removesuffix("-sig")
    if encoding in ("utf-16", "utf-32"):
        return encoding + ("-le" if raw.startswith(codecs.BOM_UTF16_LE) else "-be")
    return encoding


def header_in(cells: Sequence[str]) -> list[str] | None:
    """Return the column names if these cells are the header of a `sourlas sweep` CSV, or None."""
    names = [cell.strip().lower().replace(" ", "_") for cell in cells]
    return names if set(COLUMNS) <= set(names) else None


class SweepFile:
    """The rows and CSV dialect of a `sourlas sweep` results file, as of the last call of `read`."""

    def __init__(self, path: str | Path) -> None:
        self.path = path
        self.reset()

    def reset(self) -> None:
        """Discard everything that has been read, so that the file is next read from its start."""
        self.size = 0  # the number of bytes read so far
        self.last_bytes = b""
        self.text = ""  # the part that was read last
        self.codec = "utf-8"
        self.separator = ","
        self.newline = "\n"
        self.names: list[str] = []  # of the columns, from the last header
        self.lines = 0
        self.cut_off = False  # whether the last row is unfinished
        self.padding = b""  # completes a UTF-16 or UTF-32 character that is cut off at the end
        self.ending = ""  # must be appended before a new row can start
        self.rows: dict[tuple[object, ...], SweepRow] = {}

    def read(self, file: BinaryIO) -> list[SweepRow]:
        """Parse what was added to the open file since the last call, and return its rows.

        If the file was edited, or did not end with a whole line, all its rows are read and returned
        again. A damaged file raises a ValueError.
        """
        file.seek(self.size - len(self.last_bytes))
        unchanged = file.read(len(self.last_bytes)) == self.last_bytes
        if self.ending or self.padding or not (self.names and unchanged):
            self.reset()
            file.seek(0)
        raw = file.read()
        if not self.size:
            self.codec = codec_of(raw)
        self.size += len(raw)
        self.last_bytes = (self.last_bytes + raw)[-KEPT_BYTES:]
        self.padding = bytes(-len(raw) % len("x".encode(self.codec)))
        self.text = (raw + self.padding).decode(self.codec, "replace").translate(IGNORED)
        if not self.names:
            if HEADER.startswith(self.text) and self.text.strip() != HEADER.strip():
                return []
            self.find_dialect()
        table = self.table(self.text)
        rows = [self.read_row(cells, last=cells is table[-1]) for cells in table]
        self.ending = self.line_ending()
        return [row for row in rows if row]

    def table(self, text: str) -> list[list[str]]:
        """Split CSV text into rows of cells, with the file's separator."""
        lines = io.StringIO(text, newline="")
        try:
            return list(csv.reader(lines, delimiter=self.separator, skipinitialspace=True))
        except csv.Error as error:
            raise ValueError(f"{self.path}: not a sweep's CSV: {error}") from None

    def find_dialect(self) -> None:
        """Detect the line ending, and the separator with which the header row can be read."""
        self.newline = next((end for end in ("\r\n", "\n", "\r") if end in self.text), "\n")
        for separator in SEPARATORS:
            self.separator = separator
            if any(map(header_in, self.table(self.text))):
                return
        columns = ", ".join(COLUMNS)
        raise ValueError(f"{self.path}: not a sweep's CSV: no row has the columns {columns}")

    def read_row(self, line: list[str], last: bool) -> SweepRow | None:
        """Parse the cells of one CSV line as a trial's result, store it in `rows`, and return it.

        Returns None for a header, a user's note, or a last line whose writing was interrupted.
        """
        self.lines += 1
        if names := header_in(line):
            self.names = names
            return None
        named = zip(self.names, line, strict=False)
        cells = {name: cell.strip() for name, cell in named if name in COLUMNS}
        try:
            row = parse_row(cells)
        except ValueError as error:
            if is_note(line, cells):
                return None
            unfinished = len(cells) < len(COLUMNS) or len(cells["check"]) < CHECK_LENGTH
            self.cut_off = last and unfinished and not self.text.endswith(("\n", "\r"))
            require(self.cut_off, f"{self.path}:{self.lines}: {error}")
            return None
        agrees = self.rows.setdefault(row[:6], row) == row
        twice = f"trial {row.trial} is here already, with other counts"
        require(agrees, f"{self.path}:{self.lines}: {twice}")
        return row

    def bytes_to_add(self, row: SweepRow) -> bytes:
        """Return the bytes to append to the file in order to add a row.

        If the file's last line is unfinished, the bytes end it first. If that line is the start of
        this same row, they only complete it.
        """
        cells = cells_of(row)
        line = io.StringIO()
        writer = csv.writer(line, delimiter=self.separator, lineterminator=self.newline)
        writer.writerow(cells.get(name, "") for name in self.names or COLUMNS)
        text = line.getvalue()

        if not self.names:
            text = HEADER.removeprefix(self.text) + text
        elif self.cut_off and text.startswith(self.last_line()):
            text = text.removeprefix(self.last_line())
        else:
            text = self.ending + text
        return self.padding + text.encode(self.codec)

    def last_line(self) -> str:
        """Return the file's last line if it has no line end, and otherwise ""."""
        return self.text.replace("\r", "\n").rpartition("\n")[2]

    def line_ending(self) -> str:
        """Return the text to append so that the next CSV row starts on a line of its own.

        It closes any open quotation mark, marks an incomplete row as cut off, and ends the line.
        """
        in_quotes = self.table(self.text + "\nend")[-1] != ["end"]
        closing = '"' if in_quotes else ""
        if self.cut_off:
            closing += CUT_OFF
        return closing + self.newline if self.last_line() or closing else ""

    def append(self, file: BinaryIO, row: SweepRow) -> None:
        """Add a row to the open file. The caller must have locked it, and then called `read`."""
        file.write(self.bytes_to_add(row))
        file.flush()
        os.fsync(file.fileno())


def is_note(line: list[str], cells: dict[str, str]) -> bool:
    """Return whether a CSV row that is not a valid result may be skipped without an error.

    It may if it is blank, is a note that the user added, or carries the mark that we append to a
    row whose writing was interrupted.
    """
    filled = [cell.strip() for cell in line if cell.strip()]
    if not filled or line[0].startswith("#") or filled[-1].endswith(CUT_OFF.strip()):
        return True
    numbered = cells.get("format", "").isdigit()
    return not (numbered or cells.get("profile", "").startswith("{") or cells.get("check"))


def require_plain_file(path: str | Path) -> None:
    """Raise an error unless `sourlas sweep` can both append to `path` and read it back."""
    complaint = f"{path} is not a plain file, and a sweep has to read its own rows back"
    require(str(path) != "-", complaint)
    # Another sweep may create the file between these two questions, so their order matters.
    require(not os.path.exists(path) or os.path.isfile(path), complaint)
    require_file_path(path)


def read_sweep_rows(path: str | Path) -> list[SweepRow]:
    """Return the rows of a `sourlas sweep` CSV, without duplicates or an unfinished last row."""
    results = SweepFile(path)
    with open(path, "rb") as file:
        results.read(file)
    return list(results.rows.values())
