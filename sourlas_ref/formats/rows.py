"""Numbers in rows, as programs print them and people type them.

This one reader serves dense matrices, tables of shifts, bits and soft values. It works in two
steps. `rows_of` finds where each row ends, and drops comments and brackets. Then `bits_in` or
`reals_in` reads the row's values.
"""

import re
from array import array
from collections.abc import Iterable, Iterator, Sequence
from math import isnan

from .lines import Line

PLAIN = b"0123456789+-.eE,; \t"  # A line of only these needs no tidying.
SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])")  # #DIV/0! must not pass for a comment.
PROGRAM_TEXT = re.compile(
    r"""
      ^[a-z_]\w*\ *=                        # H =
    | \b(np\.|numpy\.)?(array|matrix|tensor)(?=\()
    | \bdtype=[\w.]+
    """,
    re.VERBOSE | re.IGNORECASE,
)
SCALAR = re.compile(r"\b(?:np\.(?:u?int|float)\d+|tensor)\(([-+.\w]{1,40})\)")  # np.int64(1)
BRACKETED = re.compile(r"\(\s*[\d.]{1,40}\s*\)")  # A spreadsheet may write -2.5 as (2.5).
SPELLINGS = {'"': " ", "\N{MINUS SIGN}": "-", "True": "1", "TRUE": "1", "False": "0", "FALSE": "0"}
OPENING = ("[", "(", "{")
CLOSING = ("]", ")", "}")
MARKS = re.compile(r"([][(){};])")

MARGIN = re.compile(r"[,; \t]*(?=[-+.\d])")  # the empty cells before a row's first number
WRITE_ZERO = "a cell is empty; write 0 in it"
EMPTY_CELL = re.compile(r"[,;]\s*[,;]")
TIGHT_COMMA = re.compile(r"\d,\d")
OTHER_SEPARATOR = re.compile(r";|[^,\s]\s")
PIECE = re.compile(r".{1,65536}\S*", re.DOTALL)  # A long row is split a piece at a time.
TO_BITS = bytes.maketrans(b"01", b"\0\1")


def rows_of(lines: Iterable[Line], wraps_at: int) -> Iterator[Line]:
    """Each row's text, and where it starts.

    A row ends at a closing bracket, at a semicolon inside brackets, and at the end of a line. But
    inside `wraps_at` brackets or more it runs on, as NumPy prints a long row.

    >>> list(rows_of([("f:1", "[[1 0"), ("f:2", "1] [0 1 1]]")], wraps_at=2))
    [('f:1', '1 0 1'), ('f:2', '0 1 1')]
    """
    depth = 0
    parts: list[Line] = []
    where = ""
    for where, line in lines:
        if depth == 0 and not line.encode().translate(None, PLAIN):
            yield from joined([(where, line)])
            continue
        line = tidied(line)
        if found := BRACKETED.search(line):
            raise ValueError(f"{where}: {found[0]!r} may be negative; write it with no brackets")
        for part in MARKS.split(line):
            if part in OPENING:
                depth += 1
            elif part in CLOSING:
                depth -= 1
            elif part != ";" or depth == 0:
                parts.append((where, part))
                continue
            if depth < 0:
                raise ValueError(f"{where}: {part!r} closes no bracket")
            yield from joined(parts)
            parts = []
        if depth < wraps_at:
            yield from joined(parts)
            parts = []
    if depth:
        raise ValueError(f"{where}: the file ends inside brackets")


def tidied(line: str) -> str:
    """Without its comment, or what a program prints around the numbers.

    >>> tidied("H = array([True, False])  # a row").strip()
    '([1, 0])'
    """
    if not line.encode().translate(None, PLAIN + b"[]"):
        return line  # Searching a long list for nothing would take most of the time.
    if line.startswith("%"):
        return ""
    if not SPREADSHEET_ERROR.search(line):
        line = line.partition("#")[0]
    line = SCALAR.sub(r"\1", line)
    line = PROGRAM_TEXT.sub("", line)
    for theirs, ours in SPELLINGS.items():
        line = line.replace(theirs, ours)
    return line


def joined(parts: list[Line]) -> Iterator[Line]:
    """The row that these parts make, unless they hold nothing but separators."""
    text = " ".join(part.strip() for _, part in parts).strip(",; \t")
    if text:
        start = next(where for where, part in parts if part.strip(",; \t"))
        yield start, text


def spaced(text: str) -> str:
    return text.replace(",", " ").replace(";", " ")


def check_cells(where: str, text: str) -> None:
    """Refuse what would shift the values along without a word."""
    if "\t\t" in text and not text.strip("1\t"):  # Only the ones of a sheet were filled in.
        raise ValueError(f"{where}: {WRITE_ZERO}")
    if "," not in text and ";" not in text:
        return
    if EMPTY_CELL.search(text):
        raise ValueError(f"{where}: {WRITE_ZERO}")
    if TIGHT_COMMA.search(text) and OTHER_SEPARATOR.search(text):
        raise ValueError(
            f"{where}: commas are mixed with other separators; write decimals with a point, "
            "and put rows that share a line in brackets"
        )


def aligned(lines: Iterable[Line]) -> Iterator[Line]:
    """The same lines. A table may start in any column of a sheet, but all its rows in one."""
    first_with: dict[int, str] = {}  # for each margin, where it was first met
    for where, line in lines:
        if found := MARGIN.match(line):
            margin = found[0].count(",") + found[0].count(";")
            first_with.setdefault(margin, where)
            if len(first_with) > 1:
                wider = max(first_with)
                raise ValueError(f"{first_with[wider]}: {WRITE_ZERO}")
        yield where, line


def reals_in(where: str, text: str) -> Sequence[float]:
    """The row's numbers. They may be infinite.

    >>> list(reals_in("f:1", "1.5, -2e0, inf"))
    [1.5, -2.0, inf]
    """
    values = array("d")
    for piece in PIECE.finditer(spaced(text)):
        for word in piece[0].split():
            values.append(real(where, word))
    return values


def real(where: str, word: str) -> float:
    if word == "...":
        raise ValueError(f"{where}: '...' stands for values left out; save with numpy.savetxt")
    try:
        value = float(word)
        if not isnan(value):
            return value
    except ValueError:
        pass
    raise ValueError(f"{where}: expected a number, not {word[:20]!r}")


def bits_in(text: str) -> bytes | None:
    """The row as bytes of 0 and 1, or None if it holds anything else.

    >>> [bits_in(text) for text in ("01 1", "1.0e+00, 0.", "1 2")]
    [b'\\x00\\x01\\x01', b'\\x01\\x00', None]
    """
    digits = text.encode().translate(None, b",; \t")
    if not digits.translate(None, b"01"):
        return digits.translate(TO_BITS)
    bits = bytearray()
    for piece in PIECE.finditer(spaced(text)):
        words = piece[0].split()
        meanings = {word: bits_of_word(word) for word in set(words)}
        if not all(meanings.values()):
            return None
        bits += b"".join(map(meanings.__getitem__, words))
    return bytes(bits)


def bits_of_word(word: str) -> bytes:
    """A run of digits, or one bit written as a real. Anything else gives no bits."""
    if not word.strip("01"):
        return word.encode().translate(TO_BITS)
    try:
        return {0.0: b"\0", 1.0: b"\1"}.get(float(word), b"")
    except ValueError:
        return b""


def first_stray(text: str) -> str:
    """What keeps a row from being bits.

    >>> first_stray("0 0.5 1"), first_stray("0110201")
    ('0.5', '2')
    """
    words = (found[0] for found in re.finditer(r"[^,;\s]+", text))
    word = next(word for word in words if not bits_of_word(word))
    if word.startswith(("0", "1")) and "." not in word:  # a run of digits, which may be long
        return word.lstrip("01")[0]
    return word[:20]
