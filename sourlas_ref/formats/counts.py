"""A row of a sweep's CSV, format 1: one trial's raw counts, in a form that survives a spreadsheet.

The profile is in braces, or 2:7 would be taken for a time. Each row ends with a checksum, which
tells a whole row from one that was cut off or rounded.
"""

import re
import zlib
from typing import NamedTuple

from .._inputs import require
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
CHECK_LENGTH = 9  # an x, which keeps it text in a spreadsheet, and eight hexadecimal digits


def cells_of(row: Counts) -> dict[str, str]:
    """
    >>> list(cells_of(Counts("2:7", 100, 0.25, "", 0, 0, 1, 3, 9, 1, 0)).values())[:5]
    ['1', '{2:7}', '100', '0.25', '']
    """
    cells = {key: str(value) for key, value in row._asdict().items()}
    cells["profile"] = "{" + row.profile + "}"
    cells["flip"] = f"{row.flip:.6g}"
    # A spreadsheet is sure to keep only six digits of a huge number.
    summed = cells | {"squared_errors": f"{row.squared_errors:.6g}"}
    checksum = zlib.crc32("|".join(summed.values()).encode())
    return {"format": str(FORMAT), **cells, "check": f"x{checksum:08x}"}


def whole_number(text: str) -> int:
    """As a spreadsheet of any country may have written it.

    >>> whole_number("1.000"), whole_number("1,00E+03")
    (1000, 1000)
    """
    if re.fullmatch(r"[1-9]\d{0,2}([,.'\s]\d{3})+", text):
        return int(re.sub(r"\D", "", text))
    return parse_count(text.replace(",", "."))


def parse_row(cells: dict[str, str]) -> Counts:
    require(len(cells) == len(COLUMNS) and cells["check"], "the row is incomplete")
    unknown = f"format {cells['format']} is not known to this release, which reads {FORMAT}"
    require(whole_number(cells["format"]) == FORMAT, unknown)
    profile = format_profile(parse_profile(cells["profile"].strip("{}")))
    flip = parse_number(cells["flip"].replace(",", "."))
    numbers = [whole_number(cells[name]) for name in Counts._fields[4:]]
    row = Counts(profile, whole_number(cells["n"]), flip, cells["options"], *numbers)
    intact = cells_of(row)["check"] == cells["check"].lower()
    require(intact, "the row fails its checksum: it was edited or rounded")
    return row
