"""Read and write words as text: bits, bits with erasures, or soft values such as LLRs.

When the word length is known, a row may hold several words, or each value may have its own row.
No other layout is accepted, so a missing value is reported and does not shift the later words.
"""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import TypeVar

from .._inputs import as_count, require
from .lines import Line, is_text, lines_of, name_of, opened
from .numpy_files import NPY, array_rows, parse_array
from .rows import (
    TWO_COMMA_READINGS,
    bits_in,
    cells_in,
    check_cells,
    first_non_bit,
    is_numbering,
    reals_in,
    rows_of,
)
from .titles import without_titles

Value = TypeVar("Value")
Row = tuple[str, Sequence[Value]]  # a row's location as "file:line", and its values
Lengths = int | Collection[int] | None

TO_DIGITS = bytes.maketrans(b"\0\1", b"01")
ERASED = "?"
RUN_OF_BITS = re.compile(r"0[01]+|1[01]{4,}")  # Not 10, 100 or 1000, which may be soft values.
DECIMAL_COMMAS = re.compile(r"[01],0+[;\s]+[01],0+([;\s]|$)")  # 1,0;0,0 is two bits, not four.
LONE_COMMA = re.compile(r"[-+]?\d+,\d[\d.]*([eE][-+]?\d+)?")  # -0,5 or 1,234.5 alone in a row
FIRST_CELL = re.compile(r"^[^,;\t]*[,;\t]")
SOFT_VALUES = (
    "these look like spins or soft values. Here +1 stands for bit 1, as `decode --sigma` reads "
    "it; in most other tools +1 stands for bit 0, as `decode --llr` reads it"
)


def read_bits(path: str | Path, length: Lengths = None) -> Iterator[bytes]:
    """Read words of bits from a file, one word at a time.

    Args:
        path: A text or `.npy` file, or "-" for standard input.
        length: The number of bits in a word, or a collection of the allowed numbers. If it is
            None, each row of the file is one word.

    Returns:
        An iterator over the words. Each is a `bytes` of 0 and 1, which can be indexed like a list.
    """
    return map(bytes, read_words(path, as_lengths(length), hard_bits, "bits"))


def read_erasures(path: str | Path, length: Lengths = None) -> Iterator[list[int | None]]:
    """Read words of bits in which `?` marks an erased bit, one word at a time.

    Args:
        path: A text or `.npy` file, or "-" for standard input.
        length: The number of bits in a word, or a collection of the allowed numbers. If it is
            None, each row of the file is one word.

    Returns:
        An iterator over the words. Each is a list of 0, 1 and None, which stands for an erasure.
    """
    return map(list, read_words(path, as_lengths(length), bits_or_erased, "bits"))


def read_reals(path: str | Path, length: Lengths = None) -> Iterator[list[float]]:
    """Read words of soft values, such as LLRs or channel samples, one word at a time.

    Args:
        path: A text or `.npy` file, or "-" for standard input.
        length: The number of values in a word, or a collection of the allowed numbers. If it is
            None, each row of the file is one word.

    Returns:
        An iterator over the words. Each is a list of floats, which may be infinite but not NaN.
    """
    lengths = as_lengths(length)

    def soft_values(where: str, text: str) -> Sequence[float]:
        if RUN_OF_BITS.fullmatch(text) and any(len(text) % n == 0 for n in lengths):
            raise ValueError(f"{where}: these are hard bits, which `decode --flip` takes")
        if LONE_COMMA.fullmatch(text) and any(n > 2 for n in lengths):
            raise ValueError(f"{where}: {text[:20]!r} {TWO_COMMA_READINGS}")
        check_cells(where, text)
        return reals_in(where, text)

    return map(list, read_words(path, lengths, soft_values, "values"))


def as_lengths(length: Lengths) -> list[int]:
    """Return the allowed word lengths in rising order, or [] if any length is allowed."""
    if length is None:
        return []
    given = length if isinstance(length, Collection) else [length]
    return sorted({as_count("length", n, 1) for n in given})


def hard_bits(where: str, text: str) -> bytes:
    """Return a row's bits, or raise an error that says what the row seems to hold instead."""
    if DECIMAL_COMMAS.match(text):
        check_cells(where, text)
    bits = bits_in(text)
    if bits is not None:
        return bits
    found = first_non_bit(where, text)
    complaint = f"{where}: expected only 0 and 1, not {found!r}"
    if found.startswith(ERASED):
        raise ValueError(f"{complaint}; `decode --channel erasure` takes erased bits")
    if re.match(r"[-+]?\d*\.\d|-\d", found):
        raise ValueError(f"{complaint}; {SOFT_VALUES}")
    raise ValueError(complaint)


def bits_or_erased(where: str, text: str) -> list[int | None]:
    """Return a row's bits, with None for each `?`.

    The row is read with 0 in place of each `?`, and again with 1. The erased bits are those
    that differ between the two results.
    """
    low = hard_bits(where, text.replace(ERASED, " 0 "))
    high = hard_bits(where, text.replace(ERASED, " 1 "))
    return [bit if bit == other else None for bit, other in zip(low, high, strict=True)]


def read_words(
    path: str | Path, lengths: list[int], parse: Callable[[str, str], Sequence[Value]], unit: str
) -> Iterator[Sequence[Value]]:
    """Yield each word of a file: a sequence of bits or soft values, such as one codeword.

    `lengths` lists the allowed word lengths, and is empty if any is allowed. `parse` converts one
    row of text to its values, and `unit` is what errors call those values, such as "bits".
    """
    lines = without_labels(read_rows(path))
    rows = ((where, parse(where, text)) for where, text in lines)
    first = next(rows, None)
    if first is None:  # This happens when the command before this one in a pipe has failed.
        raise ValueError(f"{name_of(path)} holds no {unit}")
    all_rows: Iterator[Row[Value]] = chain([first], rows)
    if not lengths:
        yield from (values for _, values in all_rows)
        return
    if len(first[1]) == 1 and lengths != [1]:
        may_have_header = unit == "values" and first[1][0] == 0
        all_rows = join_column(all_rows, lengths, may_have_header, unit)
    expected = " or ".join(map(str, lengths))
    for number, (where, values) in enumerate(all_rows):
        count = len(values)
        fitting = [count] if count in lengths else [n for n in lengths if count % n == 0]
        if not fitting:
            advice = "a row must hold whole words, with no header or index"
            # Standard input may stay open, so do not wait for more of it just to give advice.
            may_look_ahead = number == 0 and path != "-"
            if may_look_ahead and 1 + len(list(islice(lines, lengths[-1]))) in lengths:
                advice = "the words look transposed: write each word as a row, not as a column"
            raise ValueError(f"{where}: expected {expected} {unit}, not {count}; {advice}")
        ambiguous = f"{count} {unit} could be words of length {expected}"
        require(len(fitting) == 1, f"{where}: {ambiguous}; write one word on each line")
        for start in range(0, count, fitting[0]):
            yield values[start : start + fitting[0]]


def join_column(
    rows: Iterator[Row[Value]], lengths: list[int], may_have_header: bool, unit: str
) -> Iterator[Row[Value]]:
    """Regroup a file that has one value on each line into rows of one or more whole words.

    `lengths` lists the allowed numbers of values in a word. pandas writes the header `0` above a
    column, which looks like a value. So if `may_have_header` is true, the first value is dropped
    when there is one too many for whole words. In that case, or if several lengths are allowed, the
    whole file is read before a row is yielded.
    """
    size = None if may_have_header or len(lengths) > 1 else lengths[0]
    column: list[Value] = []
    for where, values in rows:
        if len(values) != 1:
            raise ValueError(f"{where}: {len(values)} {unit}, where the first row has one")
        column += values
        if len(column) == size:
            yield where, column
            column = []
    if may_have_header and min(len(column) % n for n in lengths) == 1 < len(column):
        del column[0]
    if column:
        yield where, column


def without_labels(rows: Iterator[Line]) -> Iterator[Line]:
    """Drop the header `0,1,2,...` that pandas writes above a table, and its index column.

    >>> list(without_labels(iter([("f:1", "0,1,2"), ("f:2", "0,1.5,-2.0,0.5")])))
    [('f:2', '1.5,-2.0,0.5')]
    """
    start = list(islice(rows, 1))
    if start and (is_numbering(start[0][1]) or start[0][1] == "0"):
        start += islice(rows, 1)
    if len(start) == 2:
        (_, header), (_, text) = start
        # A lone 0 is a header only if an index and a decimal number follow it.
        if is_numbering(header) or ("." in text and FIRST_CELL.match(text)):
            del start[0]
            if len(cells_in(text)) == len(cells_in(header)) + 1:
                return ((where, FIRST_CELL.sub("", text)) for where, text in chain(start, rows))
    return chain(start, rows)


def read_rows(path: str | Path) -> Iterator[Line]:
    """Yield the rows of a text file, or the rows of a `.npy` file written as text."""
    name = name_of(path)
    with opened(path) as stream:
        if not stream.peek().startswith(NPY):
            lines = only_text(lines_of(name, stream))
            yield from rows_of(without_titles(lines), wraps_at=1)
            return
        array = parse_array(name, stream.read())
    require(len(array.shape) in (1, 2), f"{name}: words cannot have the shape {array.shape}")
    if array.size:
        yield from array_rows(name, array.reshape(-1, array.shape[-1]))


def only_text(lines: Iterator[Line]) -> Iterator[Line]:
    """Yield the lines, but raise an error if the first one shows that the file is binary."""
    for where, line in islice(lines, 1):
        readable = line.startswith("%") or is_text(line)
        require(readable, f"{where}: words are read from text or .npy, and this file is neither")
        yield where, line
    yield from lines


def format_bits(bits: Sequence[int]) -> str:
    """Return a word of bits as text.

    Args:
        bits: The bits, each 0 or 1.

    Returns:
        One digit for each bit, with no separators and no newline.

    >>> format_bits([0, 1, 1])
    '011'
    """
    return bytes(iter(bits)).translate(TO_DIGITS).decode()


def format_erasures(word: Sequence[int | None]) -> str:
    """Return a word of bits as text, with `?` for each erased bit.

    >>> format_erasures([0, None, 1])
    '0?1'
    """
    return "".join(ERASED if bit is None else str(bit) for bit in word)


def format_reals(word: Sequence[float]) -> str:
    """Return soft values as text, to six significant figures, which is enough for any decoder.

    >>> format_reals([-1.0, 2 / 3])
    '-1 0.666667'
    """
    return " ".join(f"{value:.6g}" for value in word)
