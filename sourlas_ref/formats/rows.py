"""Read rows of numbers from text, as programs print them and as people type them.

Dense matrices, tables of shifts, bits and soft values are all read here, in two steps. `rows_of`
finds where each row ends, drops comments and brackets, and turns decimal commas into points. Then
`bits_in` or `reals_in` reads the values of one row.
"""

import re
from array import array
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from math import isnan

from .._inputs import require
from .lines import Line

PLAIN = b"0123456789+-.eE,; \t"  # A line with only these characters needs no cleaning.
SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])")  # #DIV/0! must not be taken for a comment.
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
# A MATLAB comment, or the "..." that continues a matrix on the next line.
MATLAB_COMMENT = re.compile(r"(?<![^\s;\]])%.*|(?<=[;[=])\s*\.\.\..*")
FORTRAN_EXPONENT = re.compile(r"(?<=[\d.])[dD](?=[-+]\d)")  # 1.0D+00
OPENING = ("[", "(", "{")
CLOSING = ("]", ")", "}")
DELIMITERS = re.compile(r"([][(){};])")
# Each of these shows that the commas in a row with semicolons need not be decimal commas.
OTHER_COMMAS = re.compile(
    r"""
      \. | \D, | ,\D | ,[^;]*, | [^;\s]\s+[^;\s]    # a cell that is not one number such as -2,5
    | ^[^;,]*,[^;,]*;[^;,]*,[^;,]*$                 # 1,2;3,4 may be a table with two rows
    | ^(?=[01,;\s]*$)                               # 0,1;1;1,0 may be five bits,
      (.*;)?(?!\s*[01],0+\s*(;|$))                  # since not every cell is 0,0 or 1,0
    """,
    re.VERBOSE,
)

MARGIN = re.compile(r"[,; \t]*(?=[-+.\dNn])")  # the empty cells before a row's first number
MATRIX_START = re.compile(r"([\w.]+\()?\[\[")  # how Python and NumPy start to print a matrix
EMPTY_CELL = "a cell is empty; write 0 in it, or -1 for a zero block in a table of shifts"
OMITTED = (
    "'...' may stand for values that were left out, or continue a row as in MATLAB; save the whole "
    "array with numpy.savetxt, or write each row on one line"
)
TWO_COMMA_READINGS = (
    "has a comma, which may mark decimals or separate two values; write decimals with a point, and "
    "each row on a line of its own"
)
CELL = re.compile(r"[^,;\s]+")
# A table of shifts may mark a block of zeros with a dash of any length, or with NaN.
NO_SHIFT = re.compile(r"(?<![^,;\s])([-\N{EN DASH}\N{EM DASH}]{1,2}|(?i:nan))(?![^,;\s])")
THREE_CELLS = re.compile(r"([^,;\s]+ *[,;\t]\s*){2}")
TWO_SEPARATORS = re.compile(r"[,;]\s*[,;]")
TIGHT_COMMA = re.compile(r"\d,\d")
OTHER_SEPARATOR = re.compile(r";|[^,\s]\s")
PIECE = re.compile(r".{1,65536}[^,;\s]*", re.DOTALL)  # A long row is split a piece at a time.
BROKEN_RUN = re.compile(r"(?!1\d{1,5}$)[01][^.]*")  # such as 0110201, but not a number such as 16
TO_BITS = bytes.maketrans(b"01", b"\0\1")


def rows_of(lines: Iterable[Line], wraps_at: int) -> Iterator[Line]:
    """Yield each row of numbers in a text, as its location ("file:line") and its text.

    A row ends at a closing bracket, at a semicolon inside brackets, and at the end of a line.
    Inside `wraps_at` or more brackets it continues on the next line, as NumPy prints long rows.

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
        line = cleaned(line)
        if found := BRACKETED.search(line):
            raise ValueError(f"{where}: {found[0]!r} may be negative; write it with no brackets")
        for part in DELIMITERS.split(line):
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


def cleaned(line: str) -> str:
    """Return a line of numbers without its comment, or program text such as `H = array`.

    >>> cleaned("H = array([True, False])  # a row").strip()
    '([1, 0])'
    """
    if not line.encode().translate(None, PLAIN + b"[]"):
        return line  # On a long list of numbers, the searches below would take most of the time.
    line = MATLAB_COMMENT.sub("", line)
    line = FORTRAN_EXPONENT.sub("e", line)
    if not SPREADSHEET_ERROR.search(line):
        line = line.partition("#")[0]
    line = SCALAR.sub(r"\1", line)
    line = PROGRAM_TEXT.sub("", line)
    for spelling, plain in SPELLINGS.items():
        line = line.replace(spelling, plain)
    return line


def joined(parts: list[Line]) -> Iterator[Line]:
    """Join pieces of text, each a ("file:line", text) pair, into one row of the same form.

    Yields that row, or nothing if the pieces hold only commas, semicolons and white space. Commas
    become points in a row that has semicolons between its cells, unless they have another reading.

    >>> list(joined([("f:1", "-2,5;1;0,25")]))
    [('f:1', '-2.5;1;0.25')]
    """
    text = " ".join(part.strip() for _, part in parts).strip(",; \t")
    if ";" in text and "," in text and not OTHER_COMMAS.search(text):
        text = text.replace(",", ".")
    if text:
        start = next(where for where, part in parts if part.strip(",; \t"))
        yield start, text


def cells_in(text: str, most: int = -1) -> list[str]:
    """Return the cells of a row, which commas, semicolons or white space separate.

    After `most` cells, the rest of the row is returned as one.
    """
    return text.replace(",", " ").replace(";", " ").split(None, most)


def is_numbering(text: str) -> bool:
    """Return whether a row is a CSV header that numbers three or more columns from 0.

    >>> is_numbering("0,1,2,3"), is_numbering("0,1,2,5"), is_numbering("0 1 2 3")
    (True, False, False)
    """
    with suppress(ValueError):
        if THREE_CELLS.match(text):
            return all(float(cell[0]) == i for i, cell in enumerate(CELL.finditer(text)))
    return False


def check_cells(where: str, text: str) -> None:
    """Raise an error if a row has an empty cell, or a comma that can be read in two ways."""
    if "\t\t" in text and not text.strip("1\t"):  # A spreadsheet has its zeros left blank.
        raise ValueError(f"{where}: {EMPTY_CELL}")
    if "," not in text and ";" not in text:
        return
    if TWO_SEPARATORS.search(text):
        raise ValueError(f"{where}: {EMPTY_CELL}")
    if TIGHT_COMMA.search(text) and OTHER_SEPARATOR.search(text):
        raise ValueError(f"{where}: {text[:20]!r} {TWO_COMMA_READINGS}")


def single_table(lines: Iterable[Line]) -> Iterator[Line]:
    """Yield the lines unchanged, but raise an error unless they form one rectangular table.

    A table may start in any column of a spreadsheet, but all its rows must start in the same one.
    """
    first_with: dict[int, str] = {}  # for each margin, the first line that has it
    matrices = 0
    for where, line in lines:
        matrices += bool(MATRIX_START.match(line))
        require(matrices < 2, f"{where}: a second matrix starts here; save each in its own file")
        if found := MARGIN.match(line):
            margin = found[0].count(",") + found[0].count(";")
            first_with.setdefault(margin, where)
            if len(first_with) > 1:
                wider = max(first_with)
                raise ValueError(f"{first_with[wider]}: {EMPTY_CELL}")
        yield where, line


def reals_in(where: str, text: str) -> Sequence[float]:
    """Return the numbers in a row. They may be infinite, but not NaN.

    >>> list(reals_in("f:1", "1.5, -2e0, inf"))
    [1.5, -2.0, inf]
    """
    values = array("d")
    for piece in PIECE.finditer(text):
        for word in cells_in(piece[0]):
            values.append(parse_real(where, word))
    return values


def parse_real(where: str, word: str) -> float:
    """Convert one cell to a float. Reject NaN, and allow infinity."""
    if word == "...":
        raise ValueError(f"{where}: {OMITTED}")
    try:
        value = float(word)
        if not isnan(value):
            return value
    except ValueError:
        pass
    raise ValueError(f"{where}: expected a number, not {word[:20]!r}")


def bits_in(text: str) -> bytes | None:
    """Return a row as bytes of 0 and 1, or None if it holds anything else.

    >>> [bits_in(text) for text in ("01 1", "1.0e+00, 0.", "1 2")]
    [b'\\x00\\x01\\x01', b'\\x01\\x00', None]
    """
    digits = text.encode().translate(None, b",; \t")
    if not digits.translate(None, b"01"):
        return digits.translate(TO_BITS)
    bits = bytearray()
    for piece in PIECE.finditer(text):
        words = cells_in(piece[0])
        meanings = {word: bits_of_word(word) for word in set(words)}
        if not all(meanings.values()):
            return None
        bits += b"".join(map(meanings.__getitem__, words))
    return bytes(bits)


def bits_of_word(word: str) -> bytes:
    """Return the bits in a cell such as `0110` or `1.0`, or no bits if it holds anything else."""
    if not word.strip("01"):
        return word.encode().translate(TO_BITS)
    try:
        return {0.0: b"\0", 1.0: b"\1"}.get(float(word), b"")
    except ValueError:
        return b""


def first_non_bit(where: str, text: str) -> str:
    """Return the first value in a row that is neither 0 nor 1, for an error message.

    >>> [first_non_bit("f:1", text) for text in ("0 0.5 1", "1 16", "0110201")]
    ['0.5', '16', '2']
    """
    words = (found[0] for found in CELL.finditer(text))
    word = next(word for word in words if not bits_of_word(word))
    require(word != "...", f"{where}: {OMITTED}")
    if BROKEN_RUN.fullmatch(word):
        return word.lstrip("01")[0]
    return word[:20]
