"""Finding the students in a folder of hand-ins, and the answers in whatever each one sent."""

import io
import os
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path

from .._inputs import require
from .checker import Work, attempts
from .exercises import ALL, Exercise, file_of
from .flags import few
from .notebook import answered_in, read_notebook
from .sources import read_version

Parts = tuple[str, ...]  # a path inside a hand-in

CODE = (".py", ".py.txt", ".ipynb")
OTHER_ARCHIVES = (".rar", ".7z", ".tar.gz", ".tgz", ".tar")
NOT_WORK = {"__MACOSX", "__pycache__", "site-packages", "starters"}
MAX_BYTES = 100_000_000  # of code and notebooks in one hand-in, once unpacked
MAX_ZIP_DEPTH = 3


def is_clutter(name: str) -> bool:
    return name.startswith(".") or name in NOT_WORK


def find_hand_ins(folder: Path) -> tuple[dict[str, list[Path]], list[str]]:
    """What each student sent, and the names of the files that are nobody's hand-in.

    `ada.zip` and the folder `ada`, into which someone has unpacked it, are one student.
    """
    require(folder.exists(), f"there is no folder {folder}")
    require(folder.is_dir(), f"{folder} is a file; unpack it, and give the folder of hand-ins")
    hand_ins: dict[str, list[Path]] = {}
    strays = []
    for path in sorted(folder.iterdir(), key=lambda path: (path.name.casefold(), path.name)):
        if is_clutter(path.name):
            continue
        student = path.name if path.is_dir() else without_ending(path.name)
        if student:
            hand_ins.setdefault(student, []).append(path)
        else:
            strays.append(path.name)
    loose = [exercise for exercise in ALL if file_of(exercise) in strays]
    require(
        len(loose) <= len(hand_ins),  # a file or two may have strayed from a hand-in
        f"{folder} is one student's course: use `exercises check`, or give the folder above it",
    )
    require(hand_ins, f"{folder} holds no hand-in: a folder, a zip file or a notebook a student")
    return hand_ins, strays


def without_ending(name: str) -> str:
    for ending in ".zip", ".ipynb", *OTHER_ARCHIVES:
        if name.lower().endswith(ending):
            return name[: -len(ending)]
    return ""


class Copy:
    """A hand-in's code, unpacked into a scratch folder, so that marking leaves it as it was."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.room = MAX_BYTES
        self.troubles: list[str] = []

    def add(self, path: Path) -> None:
        for file in files_under(path):
            parts = file.relative_to(path.parent).parts
            try:
                if self.wants(parts, file.stat().st_size):
                    self.keep(parts, file.read_bytes(), depth=0)
            except OSError as error:
                self.troubles.append(f"{file.name} cannot be read: {error.strerror}")

    def wants(self, parts: Parts, size: int) -> bool:
        name = parts[-1].lower()
        if any(map(is_clutter, parts)):
            return False
        if name.endswith(OTHER_ARCHIVES):
            self.troubles.append(f"{parts[-1]} was not opened: unpack it, or ask for a zip file")
        if not name.endswith((*CODE, ".zip")):
            return False
        if size > self.room:
            self.troubles.append(f"{parts[-1]} is past the limit of {MAX_BYTES // 10**6} MB")
            return False
        self.room -= size
        return True

    def keep(self, parts: Parts, content: bytes, depth: int) -> None:
        if not parts[-1].lower().endswith(".zip"):
            path = self.folder.joinpath(*parts)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        elif depth >= MAX_ZIP_DEPTH:
            self.troubles.append(f"{parts[-1]} was not opened: it is within {depth} zip files")
        else:
            try:
                self.unzip(parts, content, depth)
            except Exception as error:  # zipfile and its codecs raise a dozen kinds
                self.troubles.append(f"{parts[-1]} cannot be unpacked: {error}")

    def unzip(self, parts: Parts, content: bytes, depth: int) -> None:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            for member in archive.infolist():
                # No name may lead out of the folder, as "../x" and "C:/x" would.
                steps = re.split(r"[/\\:]", member.filename)
                inside = (*parts, *(step for step in steps if step.strip(".")))
                if not member.is_dir() and self.wants(inside, member.file_size):
                    self.keep(inside, archive.read(member), depth + 1)

    def work(self) -> Work:
        """Every version of every answer. Files with the right name come first."""
        work: Work = {}
        files = sorted(files_under(self.folder), key=lambda path: (len(path.name), path))
        for path in files:
            exercise = exercise_named(path.name)
            if exercise:
                version = read_version(path)
                work.setdefault(exercise.name, []).append(version)
                proper = path.with_name(file_of(exercise))
                if not proper.exists():  # a later exercise may import it by that name
                    proper.write_bytes(path.read_bytes())
        for path in files:
            if path.suffix.lower() == ".ipynb":
                self.add_notebook(path, work)
        for path in filter(is_unnamed, files):
            self.note_unnamed(path, work)
        return work

    def note_unnamed(self, path: Path, work: Work) -> None:
        """Say so if the file defines a function that has no answer elsewhere."""
        defined = answered_in(read_version(path).source, under=None)
        wanting = [found for found in defined if not attempts(work.get(found.name, []), found)]
        if wanting:
            functions = few([exercise.function for exercise in wanting])
            self.troubles.append(
                f"{path.name} defines {functions}, but only a name such as "
                f"{file_of(wanting[0])} is marked"
            )

    def add_notebook(self, path: Path, work: Work) -> None:
        try:
            for name, versions in read_notebook(path).items():
                work.setdefault(name, []).extend(versions)
        except ValueError as error:
            self.troubles.append(str(error).replace(str(path), path.name))


def files_under(path: Path) -> Iterator[Path]:
    if path.is_file():
        yield path
    for folder, subfolders, names in os.walk(path):
        subfolders[:] = sorted(name for name in subfolders if not is_clutter(name))
        files = (Path(folder, name) for name in sorted(names))
        yield from filter(Path.is_file, files)


def is_unnamed(path: Path) -> bool:
    """Code that is named for no exercise, and is not part of a package, such as this one."""
    in_package = path.with_name("__init__.py").exists()
    return path.suffix.lower() != ".ipynb" and not exercise_named(path.name) and not in_package


def exercise_named(name: str) -> Exercise | None:
    """The exercise that a file is for, whatever a browser or a website has added to its name.

    >>> names = "e06_energy (1).py", "Copy of E06 Energy.py", "ada_e06_energy-2.py.txt", "e06.py"
    >>> {exercise_named(name).name for name in names}
    {'energy'}
    """
    if not name.lower().endswith((".py", ".py.txt")):
        return None
    key = re.sub(r"[ -]", "_", name.lower())
    for exercise in ALL:
        stem = file_of(exercise).removesuffix(".py")
        number, _, _ = stem.partition("_")
        if stem in key or re.match(rf"{number}(?!\d)", key):
            return exercise
    return None
