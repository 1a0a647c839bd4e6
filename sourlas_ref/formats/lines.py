"""Text is read a line at a time, however it was saved."""

import codecs
import io
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

Line = tuple[str, str]  # where it is, as "file:line", and its text


def encoding_of(start: bytes) -> str:
    """From a byte-order mark, or else from where the zero bytes of UTF-16 fall.

    >>> [encoding_of("01".encode(name)) for name in ("utf-16", "utf-16-be", "ascii")]
    ['utf-16', 'utf-16-be', 'utf-8-sig']
    """
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    return (
        "utf-16-be" if start[:1] == b"\0" else "utf-16-le" if start[1:2] == b"\0" else "utf-8-sig"
    )


def read_lines(path: str | Path) -> Iterator[Line]:
    """The lines that are not blank, stripped, one at a time. The path "-" is standard input."""
    with ExitStack() as stack:
        raw: Any = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
        text = io.TextIOWrapper(raw, encoding_of(raw.peek(4)), errors="replace")
        stack.callback(text.detach)
        for number, line in enumerate(text, 1):
            if (
                line := line.strip().lstrip("\ufeff").rstrip("\x1a")
            ):  # marks left by joining files, and by DOS
                yield f"{'<stdin>' if path == '-' else path}:{number}", line


def without_comments(lines: Iterator[Line], mark: str) -> Iterator[Line]:
    return ((where, kept) for where, line in lines if (kept := line.partition(mark)[0].rstrip()))


def whole_numbers(where: str, line: str) -> list[int]:
    """The numbers on a line, none of them negative."""
    words = line.split()
    for word in words:
        if not (word.isascii() and word.isdigit() and len(word) < 19):
            raise ValueError(f"{where}: expected a whole number from 0 up, not {word[:20]!r}")
    return list(map(int, words))
