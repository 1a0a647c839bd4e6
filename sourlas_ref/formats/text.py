"""The one place where files are opened: text is read however it was saved, and output appears whole
or not at all.
"""

import codecs
import io
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from .._inputs import require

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


def may_write(path: str | Path, overwrite: bool, *inputs: str | Path) -> None:
    """Refuse now what would fail, or lose a file, once the work is done."""
    require(not str(path).endswith(("/", os.sep)), f"{path} names a folder, not a file")
    path = Path(path)
    clash = path.is_file() and any(
        Path(given).is_file() and path.samefile(given) for given in inputs
    )
    require(not clash, f"{path} is an input too, and would be lost")
    require(not path.is_dir(), f"{path} is a folder")
    require(path.parent.is_dir(), f"{path}: there is no folder {path.parent}")
    require(overwrite or not path.is_file(), f"{path} exists already; use --force to replace it")


@contextmanager
def whole_file(path: str | Path, overwrite: bool = False) -> Iterator[Path]:
    """Yields a path to write to. The file takes its real name only if the block ends well."""
    may_write(path, overwrite)
    if Path(path).exists() and not Path(path).is_file():  # a device or a pipe must not be replaced
        yield Path(path)
        return
    path = Path(path).resolve()
    draft = path.with_name(f".{path.stem}.{os.getpid()}.part{path.suffix}")
    try:
        yield draft
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_text(path: str | Path, text: str, overwrite: bool = False) -> None:
    with whole_file(path, overwrite) as draft:
        draft.write_text(text, encoding="utf-8", newline="\n")
