"""Write output files atomically, so that a file is either complete or not there at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .._inputs import require


def require_file_path(path: str | Path) -> None:
    """Raise an error if `path` names a folder, or lies in a folder that does not exist."""
    require(not str(path).endswith(("/", os.sep)), f"{path} names a folder, not a file")
    path = Path(path)
    require(not path.is_dir(), f"{path} is a folder")
    require(path.parent.is_dir(), f"{path}: there is no folder {path.parent}")


def require_writable(path: str | Path, overwrite: bool, *inputs: str | Path) -> None:
    """Raise an error if writing to `path` would fail or destroy a file.

    Call this before the work starts. An existing file may be replaced only if `overwrite` is true,
    and never if it is one of `inputs`.
    """
    require(
        str(path) != "-",
        "this output must go to a file, not to standard output; for a file named -, write ./-",
    )
    require_file_path(path)
    path = Path(path)
    clash = path.is_file() and any(
        Path(given).is_file() and path.samefile(given) for given in inputs
    )
    require(not clash, f"{path} is an input too, and would be lost if it were overwritten")
    require(overwrite or not path.is_file(), f"{path} exists already; use --force to replace it")
    if os.name == "nt" and path.is_file():
        try:
            path.rename(path)  # Windows refuses this exactly when it would refuse to replace it.
        except PermissionError:
            raise ValueError(f"{path} is open in another program; close it") from None
    if path.is_file() or not path.exists():
        with draft_of(path.resolve()) as draft:
            draft.touch()  # This fails if the folder is read-only.


@contextmanager
def draft_of(path: Path) -> Iterator[Path]:
    """Yield the path of a hidden file beside `path`, and remove any such file afterwards."""
    draft = path.with_name(f".{path.stem}.{os.getpid()}.part{path.suffix}")
    try:
        yield draft
    except OSError as error:
        if error.filename == str(draft):  # Name the file that the user asked for.
            raise OSError(error.errno, error.strerror, str(path)) from None
        raise
    finally:
        if os.path.exists(draft):  # On a read-only disk, even removing a missing file fails.
            draft.unlink()


@contextmanager
def atomic_file(path: str | Path, overwrite: bool = False) -> Iterator[Path]:
    """Yield a temporary path to write to, and rename it to `path` if the block succeeds."""
    require_writable(path, overwrite)
    if Path(path).exists() and not Path(path).is_file():  # Never replace a device or a pipe.
        yield Path(path)
        return
    path = Path(path).resolve()
    with draft_of(path) as draft:
        yield draft
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)


def write_text(path: str | Path, text: str, overwrite: bool = False) -> None:
    """Write a UTF-8 text file atomically, with Unix line ends."""
    with atomic_file(path, overwrite) as draft:
        draft.write_text(text, encoding="utf-8", newline="\n")
