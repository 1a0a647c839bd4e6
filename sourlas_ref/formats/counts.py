"""The CSV of a sweep, format 1: a row of raw counts for each trial, in a form that survives a
spreadsheet.

The profile is in braces, or 2:7 would be taken for a time. Each row ends with a checksum, which
tells a whole row from one that was cut off or rounded.
"""

import csv
import io
import re
import zlib
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from .._inputs import require
from .lines import encoding_of
from .profiles import format_profile, parse_count, parse_number, parse_profile

FORMAT = 1


class Counts(NamedTuple):
    profile: str
    n: int
    flip: float
    options: str  # the settings that are not at their defaults, such as "decoder=belief start=0.1"
    seed: int
    trial: int
    words: int
    bit_errors: int
    squared_errors: int  # the sum over words of (wrong bits)^2, for the spread across words
    block_errors: int
    lost_words: int


COLUMNS = ["format", *Counts._fields, "check"]
Table = list[list[str]]


def cells_of(row: Counts) -> dict[str, str]:
    """
    >>> list(cells_of(Counts("2:7", 100, 0.25, "", 0, 0, 1, 3, 9, 1, 0)).values())[:5]
    ['1', '{2:7}', '100', '0.25', '']
    """
    cells = {key: str(value) for key, value in row._asdict().items()} | {
        "profile": f"{{{row.profile}}}",
        "flip": f"{row.flip:.6g}",
    }
    summed = cells | {
        "squared_errors": f"{row.squared_errors:.6g}"
    }  # a spreadsheet keeps six digits of a huge number
    return {
        "format": str(FORMAT),
        **cells,
        "check": f"x{zlib.crc32('|'.join(summed.values()).encode()):08x}",
    }


def parse_row(cells: dict[str, str]) -> Counts:
    def whole(key: str) -> int:
        text = cells[key]
        grouped = re.fullmatch(r"[1-9]\d{0,2}([,.'\s]\d{3})+", text)
        return parse_count(re.sub(r"\D", "", text) if grouped else text.replace(",", "."))

    require(len(cells) == len(COLUMNS) and cells["check"], "the row is incomplete")
    require(
        whole("format") == FORMAT,
        f"format {cells['format']} is not known to this release, which reads {FORMAT}",
    )
    profile, flip = (
        format_profile(parse_profile(cells["profile"].strip("{}"))),
        parse_number(cells["flip"].replace(",", ".")),
    )
    row = Counts(profile, whole("n"), flip, cells["options"], *map(whole, Counts._fields[4:]))
    require(
        cells_of(row)["check"] == cells["check"].lower(),
        "the row fails its checksum: it was edited or rounded",
    )
    return row


def as_text(table: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(table)
    return text.getvalue()


def header_in(cells: Sequence[str]) -> list[str] | None:
    names = [cell.strip().lower().replace(" ", "_") for cell in cells]
    return names if set(COLUMNS) <= set(names) else None


def read_counts(path: str | Path) -> tuple[list[Counts], Table]:
    """The rows, each once; and the whole table, tidied, with the user's own columns and title kept.

    A last row that was cut off is left out. Any other damage is refused.
    """
    raw = Path(path).read_bytes()
    encoding = encoding_of(raw)
    text = raw.decode(encoding, "surrogateescape" if encoding == "utf-8-sig" else "replace").rstrip(
        "\0\x1a"
    )
    if as_text([COLUMNS]).startswith(text):
        return [], [COLUMNS]
    try:
        readings = (
            list(csv.reader(io.StringIO(text, newline=""), delimiter=mark, skipinitialspace=True))
            for mark in ",;\t|"
        )
        table = next((table for table in readings if any(map(header_in, table))), [])
    except csv.Error as error:
        raise ValueError(f"{path}: not a sweep's CSV: {error}") from None
    require(table, f"{path}: not a sweep's CSV: no row has the columns {', '.join(COLUMNS)}")
    rows: dict[tuple[object, ...], Counts] = {}
    names: list[str] = []
    for number, line in enumerate(list(table), 1):
        names = header_in(line) or names
        cells = {
            name: cell.strip() for name, cell in zip(names, line, strict=False) if name in COLUMNS
        }
        if header_in(line) or not any(cells.values()) or line[0].startswith("#"):
            continue
        try:
            row = parse_row(cells)
            require(
                rows.setdefault(row[:6], row) == row,
                f"trial {row.trial} is here already, with other counts",
            )
            line[:] = [
                cells_of(row).get(name, cell) for name, cell in zip(names, line, strict=False)
            ] + line[len(names) :]
        except ValueError as error:
            cut_off = (
                number == len(table)
                and not text.endswith(("\n", "\r"))
                and len(cells.get("check", "")) < 9
            )
            require(cut_off, f"{path}:{number}: {error}")
            table.pop()
    return list(rows.values()), table
