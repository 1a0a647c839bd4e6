"""A sweep's file. It only ever grows, so that many processes, and its owner's notes, can share it.

New rows follow the file's own encoding, separator, line ends and order of columns.
"""

import codecs
import csv
import io
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from .._inputs import require
from .counts import CHECK_LENGTH, COLUMNS, Counts, cells_of, parse_row
from .lines import encoding_of
from .locks import locked
from .text import may_write

HEADER = ",".join(COLUMNS) + "\n"
SEPARATORS = ",;\t|"
CUT_OFF = " (cut off)"  # closes a row that a killed process left unfinished
LITTER = str.maketrans("", "", "\0\x1a\ufeff")  # left by a crash, by DOS and by joining files


def codec_of(raw: bytes) -> str:
    """One that names its byte order, and so adds no mark in the middle of a file."""
    encoding = encoding_of(raw).removesuffix("-sig")
    if encoding in ("utf-16", "utf-32"):
        return encoding + ("-le" if raw.startswith(codecs.BOM_UTF16_LE) else "-be")
    return encoding


def header_in(cells: Sequence[str]) -> list[str] | None:
    names = [cell.strip().lower().replace(" ", "_") for cell in cells]
    return names if set(COLUMNS) <= set(names) else None


class Ledger:
    """What is known of the file so far. `read` catches up with whatever has been added."""

    def __init__(self, path: str | Path) -> None:
        self.path = path
        self.forget()

    def forget(self) -> None:
        self.raw = b""
        self.text = ""  # the part that was read last
        self.codec = "utf-8"
        self.separator = ","
        self.newline = "\n"
        self.names: list[str] = []  # of the columns, from the last header
        self.lines = 0
        self.torn = False  # whether the last row is unfinished
        self.rows: dict[tuple[object, ...], Counts] = {}

    def read(self, raw: bytes) -> list[Counts]:
        """Take in the file's bytes, and return the rows that may be new. Damage is refused."""
        if not (self.names and self.text.endswith("\n") and raw.startswith(self.raw)):
            self.forget()
            self.codec = codec_of(raw)
        elif raw == self.raw:
            return []
        added = raw[len(self.raw) :] + self.padding(raw)
        self.text = added.decode(self.codec, "replace").translate(LITTER)
        self.raw = raw
        if not self.names:
            if HEADER.startswith(self.text) and self.text.strip() != HEADER.strip():
                return []
            self.find_dialect()
        table = self.table(self.text)
        rows = [self.take(cells, last=cells is table[-1]) for cells in table]
        return [row for row in rows if row]

    def table(self, text: str) -> list[list[str]]:
        lines = io.StringIO(text, newline="")
        try:
            return list(csv.reader(lines, delimiter=self.separator, skipinitialspace=True))
        except csv.Error as error:
            raise ValueError(f"{self.path}: not a sweep's CSV: {error}") from None

    def find_dialect(self) -> None:
        self.newline = next((end for end in ("\r\n", "\n", "\r") if end in self.text), "\n")
        for separator in SEPARATORS:
            self.separator = separator
            if any(map(header_in, self.table(self.text))):
                return
        columns = ", ".join(COLUMNS)
        raise ValueError(f"{self.path}: not a sweep's CSV: no row has the columns {columns}")

    def take(self, line: list[str], last: bool) -> Counts | None:
        self.lines += 1
        if names := header_in(line):
            self.names = names
            return None
        named = zip(self.names, line, strict=False)
        cells = {name: cell.strip() for name, cell in named if name in COLUMNS}
        try:
            row = parse_row(cells)
        except ValueError as error:
            if is_remark(line, cells):
                return None
            unfinished = len(cells) < len(COLUMNS) or len(cells["check"]) < CHECK_LENGTH
            self.torn = last and unfinished and not self.text.endswith(("\n", "\r"))
            require(self.torn, f"{self.path}:{self.lines}: {error}")
            return None
        agrees = self.rows.setdefault(row[:6], row) == row
        twice = f"trial {row.trial} is here already, with other counts"
        require(agrees, f"{self.path}:{self.lines}: {twice}")
        return row

    def bytes_to_add(self, row: Counts) -> bytes:
        """The row, after whatever it takes to end the last line. A torn copy of it is completed."""
        header = ""
        if not self.names:
            header = HEADER.removeprefix(self.text)
        cells = cells_of(row)
        line = io.StringIO()
        writer = csv.writer(line, delimiter=self.separator, lineterminator=self.newline)
        writer.writerow(cells.get(name, "") for name in self.names or COLUMNS)
        text = line.getvalue()

        tail = self.text.replace("\r", "\n").rpartition("\n")[2]
        if header:
            text = header + text
        elif self.torn and text.startswith(tail):
            text = text.removeprefix(tail)
        else:
            text = self.closing(tail) + text
        return self.padding(self.raw) + text.encode(self.codec)

    def padding(self, raw: bytes) -> bytes:
        """Zeros that finish a character of several bytes, if the file ends inside one."""
        unit = len("x".encode(self.codec))
        return bytes(-len(raw) % unit)

    def closing(self, tail: str) -> str:
        in_quotes = self.table(self.text + "\nend")[-1] != ["end"]
        closing = '"' if in_quotes else ""
        if self.torn:
            closing += CUT_OFF
        return closing + self.newline if tail or closing else ""

    @contextmanager
    def appending(self) -> Iterator[tuple[list[Counts], list[Counts]]]:
        """Under the lock: yields the rows that may be new, and a list for those to be added."""
        with open(self.path, "ab+") as file, locked(file):
            file.seek(0)
            more: list[Counts] = []
            yield self.read(file.read()), more
            for row in more:
                addition = self.bytes_to_add(row)
                file.write(addition)
                file.flush()
                os.fsync(file.fileno())
                self.read(self.raw + addition)


def is_remark(line: list[str], cells: dict[str, str]) -> bool:
    """Whether a line that is no whole row was never meant as one, or has been set aside."""
    filled = [cell.strip() for cell in line if cell.strip()]
    if not filled or line[0].startswith("#") or filled[-1].endswith(CUT_OFF.strip()):
        return True
    numbered = cells.get("format", "").isdigit()
    return not (numbered or cells.get("profile", "").startswith("{") or cells.get("check"))


def require_plain_file(path: str | Path) -> None:
    kind = f"{path} is not a plain file, and a sweep has to read its own rows back"
    require(str(path) != "-" and (Path(path).is_file() or not Path(path).exists()), kind)
    may_write(path, overwrite=True)


def read_counts(path: str | Path) -> list[Counts]:
    """The rows, each once. A last row that was cut off is left out."""
    ledger = Ledger(path)
    ledger.read(Path(path).read_bytes())
    return list(ledger.rows.values())
