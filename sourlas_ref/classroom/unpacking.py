"""List the files in a folder or a zip file, and find a student's answers among them.

The files are copied to a temporary folder first, so that checking never changes the originals.
"""

import os
import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from itertools import count, islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple
from zipfile import ZipFile, ZipInfo

from .._inputs import require
from .checker import Work, attempts
from .course import FINDER
from .exercises import exercise_named, find
from .notebook import defined_in_text_cells, read_notebook
from .sources import read_version

CODE = (".py", ".py.txt", ".ipynb")
OTHER_ARCHIVES = (".rar", ".7z", ".tar.gz", ".tgz", ".tar")
WORK = (".zip", *CODE, *OTHER_ARCHIVES)
IGNORED = {
    ".DS_Store",
    ".git",
    ".ipynb_checkpoints",
    ".venv",
    "__MACOSX",
    "__pycache__",
    "site-packages",
    "starters",
    FINDER,
}
PROJECT_FOLDERS = ("sourlas_ref", "tests", "docs")  # In a clone, these hold solutions.
# What Windows forbids in a file name: some characters, a final dot or space, and device names.
NOT_PORTABLE = re.compile(
    r'[<>:"/\\|?*\x00-\x1f]|[. ]$|^(?=(con|prn|aux|nul|com\d|lpt\d) *(\.|$))', re.IGNORECASE
)
HIDDEN = re.compile(r"\.\S+")  # as tools name their own files, such as .history or .venv
MAX_NAME = 60  # characters; a file system allows 255 bytes
MAX_BYTES = 100_000_000  # of code, notebooks and zip files in one submission, once unpacked
MAX_ZIP_DEPTH = 3
# The subfolders of a folder with more files, such as a home folder, are not searched for a course.
MAX_FILES = 1000


class File(NamedTuple):
    """A file on disk or in a zip file. For a folder, the last of `parts` is empty."""

    parts: tuple[str, ...]  # its path, relative to what was listed
    size: int
    path: Path  # of the file itself, or of the zip file that holds it
    member: ZipInfo | None = None
    late: bool = False  # whether the platform says that it was handed in late


def is_ignored(name: str) -> bool:
    """Return whether a tool made this file or folder. macOS adds files that start with "._"."""
    return name.startswith("._") or name in IGNORED


def paths_under(path: Path) -> Iterator[Path]:
    """Yield the path itself and, for a folder, everything below it that is not ignored."""
    yield path
    for folder, subfolders, names in os.walk(path):
        subfolders[:] = [name for name in subfolders if not is_ignored(name)]
        yield from (Path(folder, name) for name in names + subfolders)


def file_at(path: Path, root: Path) -> File:
    parts = path.relative_to(root).parts
    if path.is_file():
        return File(parts, path.stat().st_size, path)
    return File((*parts, ""), 0, path)


def path_of(member: ZipInfo) -> str:
    """Return the path of a file in a zip file. macOS writes it in UTF-8, but does not say so."""
    with suppress(UnicodeError):
        return member.filename.encode("cp437").decode("utf-8")
    return member.filename


def files_in(path: Path) -> list[File]:
    """List a folder or a zip file, without what tools add and without any copy of this project."""
    files = []
    if path.is_dir():
        for entry in path.iterdir():
            if not is_ignored(entry.name):
                files += [file_at(found, path) for found in paths_under(entry)]
    else:
        with ZipFile(path) as archive:
            for member in archive.infolist():
                *folders, name = re.split(r"[/\\]", path_of(member))
                folders = [folder for folder in folders if folder.strip(".")]  # no "../"
                files.append(File((*folders, name), member.file_size, path, member))
    marker = ("sourlas_ref", "__init__.py")
    roots = {file.parts[:-2] for file in files if file.parts[-2:] == marker}
    for root in roots:
        project = [(*root, name) for name in PROJECT_FOLDERS]
        files = [file for file in files if file.parts[: len(root) + 1] not in project]
    kept = [file for file in files if file.parts[0] and not any(map(is_ignored, file.parts))]
    return sorted(kept, key=lambda file: (file.parts[0].casefold(), file.parts))


def code_in(folder: Path) -> list[File]:
    """List the Python files and notebooks that are directly inside a folder."""
    paths = sorted(folder.glob("[!.]*"))
    return [file_at(path, folder) for path in paths if path.name.lower().endswith(CODE)]


def course_files(path: Path) -> list[File]:
    """List one student's work: a file, or all that `mark` would find in their folder.

    An exercise's file is listed with the code beside it, because it may import that.
    """
    if path.is_file():
        return code_in(path.parent) if exercise_named(path.name) else [file_at(path, path.parent)]
    is_large = any(islice(paths_under(path), MAX_FILES, None))
    files = files_in(path) if path.is_dir() and not is_large else code_in(path)
    require(
        holds_work(files),
        f"{path} is not a course folder. If that is an exercise's name, give the folder (or . for "
        "this one) before it. `sourlas exercises init DIR` makes a new course",
    )
    # As in a download, the first part of each path is the student's folder.
    return [file._replace(parts=("course", *file.parts)) for file in files]


def holds_work(files: list[File]) -> bool:
    """Return whether any of the files is of a kind that can hold answers."""
    return any(file.parts[-1].lower().endswith(WORK) for file in files)


def portable(name: str) -> str:
    """Return a file name that every system accepts.

    >>> [portable(name) for name in ("does this work?.py", "week 2 ", "../x", "con.txt")]
    ['does this work_.py', 'week 2_', '.._x', '_con.txt']
    """
    if len(name) > MAX_NAME:
        name = name[: MAX_NAME // 2] + name[-MAX_NAME // 2 :]
    return NOT_PORTABLE.sub("_", name)


def unused_path(path: Path, taken: set[str]) -> Path:
    """Return a path that is not in `taken`, and add it to `taken`.

    If `path` is taken already, ignoring upper and lower case, a number is added to its name.
    """
    numbers = count(2)
    stem = path.stem
    while str(path).casefold() in taken:
        path = path.with_stem(f"{stem} ({next(numbers)})")
    taken.add(str(path).casefold())
    return path


class Unpacker:
    """Copies a student's code into a temporary folder, and lists what could not be read."""

    def __init__(self, stack: ExitStack) -> None:
        self.folder = Path(stack.enter_context(TemporaryDirectory(ignore_cleanup_errors=True)))
        self.open_zip = cache(lambda path: stack.enter_context(ZipFile(path)))
        self.room = MAX_BYTES
        self.taken: set[str] = set()
        self.code: list[Path] = []
        self.problems: list[str] = []

    def add(self, file: File, depth: int = 0) -> None:
        """Copy a code file, or unpack a zip file. `depth` counts the zip files that enclose it."""
        name = file.parts[-1]
        if any(map(HIDDEN.fullmatch, file.parts[1:])):  # The first part may be a student's name.
            return
        if name.lower().endswith(OTHER_ARCHIVES):
            self.problems.append(f"{name} was not opened: unpack it, or ask for a zip file")
        elif name.lower().endswith(WORK) and name != FINDER:
            try:
                self.copy(file, depth)
            except Exception as error:  # zipfile and its codecs raise a dozen kinds.
                self.problems.append(f"{name} cannot be unpacked: {error}")

    def copy(self, file: File, depth: int) -> None:
        require(file.size <= self.room, f"it is past the limit of {MAX_BYTES // 10**6} MB")
        self.room -= file.size
        path = unused_path(self.folder.joinpath(*map(portable, file.parts)), self.taken)
        path.parent.mkdir(parents=True, exist_ok=True)
        if file.member:
            path.write_bytes(self.open_zip(file.path).read(file.member))
        else:
            path.write_bytes(file.path.read_bytes())
        if not path.name.lower().endswith(".zip"):
            self.code.append(path)
            return
        require(depth < MAX_ZIP_DEPTH, f"it is inside {depth} other zip files")
        folder = f"zip{len(self.taken)}"  # A short path stays within the limit of Windows.
        for inner in files_in(path):
            self.add(inner._replace(parts=(folder, *inner.parts)), depth + 1)

    def work(self) -> Work:
        """Return every version of every answer. Those in files named for the exercise are first.

        Such a file is also searched for the answers to exercises whose own file has none.
        """
        work: Work = {}
        paths = sorted(self.code, key=lambda path: (len(path.name), path))
        for path in paths:
            if exercise := exercise_named(path.name):
                work.setdefault(exercise.name, []).append(read_version(path))
                proper = path.with_name(exercise.file)
                if not proper.exists():  # A later exercise may import it by that name.
                    proper.write_bytes(path.read_bytes())
        have_files = {name for name in work if attempts(work, find(name))}
        in_text: dict[str, Path] = {}
        for path in paths:
            named = exercise_named(path.name)
            try:
                for name, versions in read_notebook(path).items():
                    if not named or name not in have_files:
                        work.setdefault(name, []).extend(versions)
                    elif name == named.name:  # The whole file stands for its last definition.
                        work[name] += versions[:-1]
                in_text |= dict.fromkeys(defined_in_text_cells(path), path)
            except (ValueError, RecursionError) as error:
                self.problems.append(str(error).replace(str(path), path.name))
        self.problems += [
            f"the function {name} is in a Markdown cell of {path.name}; make that a code cell"
            for name, path in in_text.items()
            if not attempts(work, find(name))
        ]
        return work


@contextmanager
def unpacked(files: list[File]) -> Iterator[tuple[Work, list[str]]]:
    """Yield the answers in these files, and a message for each file that could not be read."""
    with ExitStack() as stack:
        unpacker = Unpacker(stack)
        for file in files:
            unpacker.add(file)
        yield unpacker.work(), unpacker.problems
