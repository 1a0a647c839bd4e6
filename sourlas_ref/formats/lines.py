"""Where files are opened: gzip is unpacked, and text is read in lines however it was saved."""

import codecs
import gzip
import io
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import cast

from .sizes import MAX_LINE, check_unpacked

Line = tuple[str, str]  # where it is, as "file:line", and its text

GZIP = b"\x1f\x8b"  # how such a file starts
BYTE_ORDER_MARK = "\ufeff"  # joining files leaves these in the middle
DOS_END = "\x1a"
BINARY = re.compile(r"[\x00-\x08\x1b\ufffd]")  # control codes, and bytes that are no text


def name_of(path: str | Path) -> str:
    return "<stdin>" if path == "-" else str(path)


@contextmanager
def opened(path: str | Path) -> Iterator[io.BufferedReader]:
    """The file's bytes, unpacked if need be. The path "-" is standard input."""
    with ExitStack() as stack:
        if path == "-":
            stream = cast(io.BufferedReader, sys.stdin.buffer)
        else:
            stream = stack.enter_context(open(path, "rb"))
        if starts_with(stream, GZIP):
            stream = stack.enter_context(unpacked(name_of(path), stream.read()))
        yield stream


def starts_with(stream: io.BufferedReader, mark: bytes) -> bool:
    return stream.peek(len(mark)).startswith(mark)


def unpacked(name: str, packed: bytes) -> io.BufferedReader:
    """A first pass keeps nothing, so a file that is damaged or too large is refused at once."""
    stream = gzip.GzipFile(fileobj=io.BytesIO(packed))
    size = 0
    lines = 0
    try:
        while piece := stream.read(2**20):
            size += len(piece)
            lines += piece.count(b"\n")
            check_unpacked(name, len(packed), size, lines)
    except (OSError, EOFError, zlib.error) as error:
        raise ValueError(f"{name}: the gzip file is damaged: {error}") from None
    stream.rewind()
    return io.BufferedReader(cast(io.RawIOBase, stream))


def encoding_of(start: bytes) -> str:
    """From a byte-order mark, or else from where the zero bytes of UTF-16 fall.

    >>> [encoding_of("01".encode(name)) for name in ("utf-16", "utf-16-be", "ascii")]
    ['utf-16', 'utf-16-be', 'utf-8-sig']
    """
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if start[:1] == b"\0":
        return "utf-16-be"
    if start[1:2] == b"\0":
        return "utf-16-le"
    return "utf-8-sig"


def read_lines(path: str | Path) -> Iterator[Line]:
    """The lines that are not blank, stripped, one at a time. The path "-" is standard input."""
    with opened(path) as stream:
        yield from lines_of(name_of(path), stream)


def lines_of(name: str, stream: io.BufferedReader) -> Iterator[Line]:
    text = io.TextIOWrapper(stream, encoding_of(stream.peek(4)), errors="replace")
    number = 0
    try:
        while line := text.readline(MAX_LINE + 1):
            number += 1
            if len(line) > MAX_LINE:
                limit = f"{MAX_LINE:,} characters"
                raise ValueError(f"{name}:{number}: the line is past the limit of {limit}")
            line = line.strip().lstrip(BYTE_ORDER_MARK).rstrip(DOS_END)
            if line:
                yield f"{name}:{number}", line
    finally:
        if not stream.closed:
            text.detach()  # The stream is the caller's to close.


def without_comments(lines: Iterator[Line], mark: str) -> Iterator[Line]:
    for where, line in lines:
        kept = line.partition(mark)[0].rstrip()
        if kept:
            yield where, kept


def is_text(line: str) -> bool:
    """A comment may be in any encoding."""
    return not BINARY.search(line.partition("#")[0])


def is_whole(word: str) -> bool:
    """Digits only, and few enough for any size or index."""
    return word.isascii() and word.isdigit() and len(word) < 19


def whole_numbers(where: str, line: str) -> list[int]:
    """The numbers on a line, none of them negative."""
    words = line.split()
    for word in words:
        if not is_whole(word):
            raise ValueError(f"{where}: expected a whole number from 0 up, not {word[:20]!r}")
    return list(map(int, words))
