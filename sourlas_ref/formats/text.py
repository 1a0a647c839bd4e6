"""Output appears whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .._inputs import require


def may_write(path: str | Path, overwrite: bool, *inputs: str | Path) -> None:
    """Refuse now what would fail, or lose a file, once the work is done."""
    require(str(path) != "-", "this cannot go to standard output; for a file named -, write ./-")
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
