"""Words as files: bits, bits of which some are erased, or soft values.

When the length of a word is known, a row may hold several words, or each value may have a row to
itself. No other shape is accepted, so a word with a value missing cannot borrow from the next.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import TypeVar

from .._inputs import as_count, require
from .arrays import NPY, parse_array
from .lines import Line, is_text, lines_of, name_of, opened, starts_with
from .rows import bits_in, check_cells, first_stray, reals_in, rows_of

Value = TypeVar("Value")
Row = tuple[str, Sequence[Value]]  # where it is, and its values

TO_DIGITS = bytes.maketrans(b"\0\1", b"01")
ERASED = "?"
RUN_OF_BITS = re.compile(r"0[01]+|1[01]{4,}")  # 10, 100 and 1000 may well be soft values.
DECIMAL_COMMAS = re.compile(r"[01],0+[;\s]+[01],0+([;\s]|$)")  # 1,0;0,0 is two bits, not four.
LONE_COMMA = re.compile(r"[-+]?\d+,\d[\d.]*([eE][-+]?\d+)?")  # -0,5 or 1,234.5 alone in a row
SPINS = (
    "these look like spins or soft values. Here +1 stands for bit 1, as `decode --channel "
    "gaussian` reads it; in most other tools +1 stands for bit 0, as `decode --llr` reads it"
)


def read_bits(path: str | Path, length: int | None = None) -> Iterator[bytes]:
    """Each word as bytes of 0 and 1, which index like a list. With no length, a row is a word."""
    return map(bytes, read_words(path, length, hard_bits, "bits"))


def read_erasures(path: str | Path, length: int | None = None) -> Iterator[list[int | None]]:
    """Each word as a list of 0, 1 and None, which the file writes as `?`."""
    return map(list, read_words(path, length, bits_or_erased, "bits"))


def read_reals(path: str | Path, length: int | None = None) -> Iterator[list[float]]:
    """Each word as a list of soft values. They may be infinite."""

    def soft_values(where: str, text: str) -> Sequence[float]:
        if length and len(text) % length == 0 and RUN_OF_BITS.fullmatch(text):
            raise ValueError(f"{where}: these are hard bits, which `decode --flip` takes")
        if length and length > 2 and LONE_COMMA.fullmatch(text):
            raise ValueError(f"{where}: {text[:20]!r} has a comma; write decimals with a point")
        check_cells(where, text)
        return reals_in(where, text)

    return map(list, read_words(path, length, soft_values, "values"))


def hard_bits(where: str, text: str) -> bytes:
    if DECIMAL_COMMAS.match(text):
        check_cells(where, text)
    bits = bits_in(text)
    if bits is not None:
        return bits
    stray = first_stray(text)
    complaint = f"{where}: expected only 0 and 1, not {stray!r}"
    if stray.startswith(ERASED):
        raise ValueError(f"{complaint}; `decode --channel erasure` takes lost bits")
    if stray == "...":
        raise ValueError(f"{complaint}; save the whole array with numpy.savetxt")
    if re.match(r"[-+]?\d*\.\d|-\d", stray):
        raise ValueError(f"{complaint}; {SPINS}")
    raise ValueError(complaint)


def bits_or_erased(where: str, text: str) -> list[int | None]:
    """Read the row with 0 for each `?`, and again with 1. The lost bits are those that differ."""
    low = hard_bits(where, text.replace(ERASED, " 0 "))
    high = hard_bits(where, text.replace(ERASED, " 1 "))
    return [bit if bit == other else None for bit, other in zip(low, high, strict=True)]


def read_words(
    path: str | Path, length: int | None, parse: Callable[[str, str], Sequence[Value]], unit: str
) -> Iterator[Sequence[Value]]:
    rows = ((where, parse(where, text)) for where, text in read_rows(path))
    first = next(rows, None)
    if first is None:  # as when the command before this one in a pipe has failed
        raise ValueError(f"{name_of(path)} holds no {unit}")
    all_rows = chain([first], rows)
    if length is None:
        yield from (values for _, values in all_rows)
    elif len(first[1]) == 1:
        yield from stacked(all_rows, as_count("length", length, 1), unit)
    else:
        yield from cut(all_rows, as_count("length", length, 1), unit)


def read_rows(path: str | Path) -> Iterator[Line]:
    """The rows of a text file, or those of a .npy file spelled as text."""
    name = name_of(path)
    with opened(path) as stream:
        if not starts_with(stream, NPY):
            yield from rows_of(only_text(lines_of(name, stream)), wraps_at=1)
            return
        array = parse_array(name, stream.read())
    require(len(array.shape) in (1, 2), f"{name}: words cannot have the shape {array.shape}")
    if array.size:
        table = array.reshape(-1, array.shape[-1])
        for a in range(table.shape[0]):
            yield f"{name}: row {a}", " ".join(str(float(x)) for x in table[a].tolist())


def only_text(lines: Iterator[Line]) -> Iterator[Line]:
    """Raw bytes, as `tofile` writes them, show in the first line."""
    for where, line in islice(lines, 1):
        readable = line.startswith("%") or is_text(line)
        require(readable, f"{where}: words are read from text or .npy, and this is neither")
        yield where, line
    yield from lines


def cut(rows: Iterator[Row[Value]], length: int, unit: str) -> Iterator[Sequence[Value]]:
    """Each row holds one word or more."""
    for where, values in rows:
        if len(values) % length:
            raise ValueError(f"{where}: expected {length} {unit}, not {len(values)}")
        for start in range(0, len(values), length):
            yield values[start : start + length]


def stacked(rows: Iterator[Row[Value]], length: int, unit: str) -> Iterator[Sequence[Value]]:
    """Each row holds one value."""
    if length == 1:
        yield from cut(rows, length, unit)
    while column := list(islice(rows, length)):
        for where, values in column:
            if len(values) != 1:
                raise ValueError(f"{where}: {len(values)} {unit}, where the first row has one")
        if len(column) < length:
            raise ValueError(f"{where}: expected {length} {unit}, not {len(column)}")
        yield [values[0] for _, values in column]


def format_bits(bits: Sequence[int]) -> str:
    """One line, without its end.

    >>> format_bits([0, 1, 1])
    '011'
    """
    return bytes(iter(bits)).translate(TO_DIGITS).decode()


def format_erasures(word: Sequence[int | None]) -> str:
    """One line, without its end.

    >>> format_erasures([0, None, 1])
    '0?1'
    """
    return "".join(ERASED if bit is None else str(bit) for bit in word)


def format_reals(word: Sequence[float]) -> str:
    """One line, without its end. Six figures are more than a decoder can use.

    >>> format_reals([-1.0, 2 / 3])
    '-1 0.666667'
    """
    return " ".join(f"{value:.6g}" for value in word)
