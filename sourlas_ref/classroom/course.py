"""Create a student's course folder, and keep track of its exercises and hints."""

import io
import os
from collections.abc import Collection
from contextlib import suppress
from functools import cache
from pathlib import Path
from shutil import which
from textwrap import fill
from zipfile import ZIP_DEFLATED, ZipFile

from .._inputs import require
from ..formats.text import atomic_file, write_text
from .exercises import EXERCISES, OWN_WORD, Exercise, find, select
from .lessons import STARTERS, hints_for, starter_of
from .notebook import NOTEBOOK, notebook_of, read_notebook
from .puzzle import noisy_word
from .sources import constant, read_version

FINDER = "sourlas_ref.py"  # lets the exercises import the package where it is not installed
ARCHIVE = "sourlas_ref.zip"  # the copy of the package that is used if no other is found
SELECTION = ".exercises"  # the names of the exercises in a folder that was made with --only


def command(action: str, folder: Path, *more: object) -> str:
    """Return the shell command that runs `sourlas exercises ACTION FOLDER` on this computer.

    If the `sourlas` program is not installed, the command starts this package through Python.
    """
    python = "py" if os.name == "nt" else "python3"
    if folder.resolve() == Path.cwd().resolve():
        folder = Path()
    program: list[object] = [python, "-m", "sourlas_ref"]
    if which("sourlas"):
        program = ["sourlas"]
    elif folder != Path() and (folder / FINDER).is_file():
        program = [python, folder / FINDER]
    words = map(str, [*program, "exercises", action, folder, *more])
    return " ".join(f'"{word}"' if " " in word else word for word in words)


def own_starter(student: str, secret: str) -> str:
    """Return the file for exercise 21, with this student's name and noisy codeword filled in."""
    digits = "".join(map(str, noisy_word(student, secret)))
    starter = starter_of(OWN_WORD)
    starter = starter.replace('RECEIVED = ""', f'RECEIVED = """\n{fill(digits, 96)}\n"""')
    return starter.replace('STUDENT = ""', f"STUDENT = {student!r}")


@cache
def package_archive() -> bytes:
    """Return a zip file that holds this package."""
    package = Path(__file__).resolve().parents[1]
    content = io.BytesIO()
    with ZipFile(content, "w", ZIP_DEFLATED, strict_timestamps=False) as archive:
        for path in sorted(package.rglob("*")):
            name = path.relative_to(package.parent)
            if "__pycache__" not in name.parts:
                archive.write(path, name)
    return content.getvalue()


def require_same_word(folder: Path, starter: str) -> None:
    """Refuse a course folder whose exercise 21 was made for another student or another secret.

    Existing files are kept, so the new name or secret would otherwise be ignored silently.
    """
    versions = []
    if (folder / OWN_WORD.file).is_file():
        versions.append(read_version(folder / OWN_WORD.file))
    if (folder / NOTEBOOK).is_file():
        versions += read_notebook(folder / NOTEBOOK).get(OWN_WORD.name, [])
    for version in versions:
        require(
            constant(version.source, "RECEIVED") in (None, constant(starter, "RECEIVED")),
            f"{version.path} holds the word of another name or secret; use a separate folder",
        )


def init_course(
    folder: str | Path,
    *,
    only: Collection[int] | None = None,
    notebook: bool = False,
    student: str | None = None,
    secret: str | None = None,
) -> dict[str, bool]:
    """Write a course folder that needs nothing but Python. Existing files are never replaced.

    Args:
        folder: Where to write. It is created if necessary.
        only: The numbers of the exercises to write. By default, all of them.
        notebook: Whether to write the exercises as the notebook course.ipynb too.
        student: A student's name. It adds exercise 21, with a noisy codeword for that student.
        secret: Any text. Together with the name, it determines the text in that codeword.

    Returns:
        For each file name, True if the file was written and False if it existed already.
    """
    folder = Path(folder)
    require(folder.is_dir() or not folder.exists(), f"{folder} is a file, not a folder")
    require(secret is None or student is not None, "--secret needs --student")
    exercises = EXERCISES if only is None else select(only)
    starters = {exercise.name: starter_of(exercise) for exercise in exercises}
    own_file = folder / OWN_WORD.file
    if student is not None:
        require(OWN_WORD in exercises, "--student is for exercise 21, so add 21 to --only")
        starters[OWN_WORD.name] = own_starter(student, secret or "")
        require_same_word(folder, starters[OWN_WORD.name])
    elif OWN_WORD in exercises and own_file.is_file():  # The teacher made it, with the secret.
        starters[OWN_WORD.name] = read_version(own_file).source
    elif OWN_WORD in exercises:
        require(only is None, "exercise 21 needs --student")
        del starters[OWN_WORD.name]

    files = {find(name).file: starter.encode() for name, starter in starters.items()}
    files[FINDER] = (STARTERS / "finder.py").read_bytes()
    files["README.md"] = STARTERS.with_name("course_readme.md").read_bytes()
    files[ARCHIVE] = package_archive()
    if notebook:
        files[NOTEBOOK] = notebook_of(starters).encode()
    folder.mkdir(parents=True, exist_ok=True)
    written = {name: not (folder / name).exists() for name in files}
    for name, content in files.items():
        if written[name]:
            with atomic_file(folder / name) as draft:
                draft.write_bytes(content)
    if only or selection_in(folder):
        present = [exercise.name for exercise in EXERCISES if (folder / exercise.file).exists()]
        write_text(folder / SELECTION, "\n".join(present), overwrite=True)
    return written


def selection_in(folder: Path) -> list[Exercise]:
    """Return the exercises that `init --only` put in the folder, or none if it was not used."""
    path = folder / SELECTION
    return list(map(find, path.read_text("utf-8").split())) if path.is_file() else []


def next_hints(folder: Path, exercise: Exercise) -> list[str]:
    """Return an exercise's hints shown so far and one more. The folder stores the count."""
    counter = folder / ".hints" / exercise.name
    seen = 0
    with suppress(OSError, ValueError):
        seen = max(0, int(counter.read_text()))
    hints = hints_for(exercise, seen + 1)
    counter.parent.mkdir(exist_ok=True)
    write_text(counter, str(len(hints)), overwrite=True)
    return hints
