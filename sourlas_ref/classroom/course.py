"""A student's folder: setting it up, and remembering its hints."""

import os
from contextlib import suppress
from pathlib import Path
from shutil import which
from textwrap import fill

from .._inputs import require
from ..formats.text import write_text
from .exercises import ALL, EXERCISES, OWN_WORD, STARTERS, Exercise, file_of, find, starter_of
from .lessons import hints_for
from .notebook import NOTEBOOK, notebook_of, read_notebook
from .puzzle import noisy_word
from .sources import constant, read_version

FINDER = "sourlas_ref.py"  # lets the files import the package where it is not installed


def command(*words: object) -> str:
    """What a student can type for `sourlas exercises ...`, even where that is not installed."""
    python = "py" if os.name == "nt" else "python3"
    program = "sourlas" if which("sourlas") else f"{python} -m sourlas_ref"
    quoted = [f'"{word}"' if " " in word else word for word in map(str, words)]
    return " ".join([program, "exercises", *quoted])


def own_starter(student: str, secret: str) -> str:
    digits = "".join(map(str, noisy_word(student, secret)))
    starter = starter_of(OWN_WORD)
    starter = starter.replace('RECEIVED = ""', f'RECEIVED = """\n{fill(digits, 96)}\n"""')
    return starter.replace('STUDENT = ""', f"STUDENT = {student!r}")


def finder() -> str:
    home = str(Path(__file__).resolve().parents[2])
    text = (STARTERS / "finder.py").read_text("utf-8")
    return text.replace('MADE_FROM = ""', f"MADE_FROM = {home!a}")


def require_same_word(folder: Path, starter: str) -> None:
    """Files that are there are kept, so a second name or secret would be lost without a word."""
    versions = []
    if (folder / file_of(OWN_WORD)).is_file():
        versions.append(read_version(folder / file_of(OWN_WORD)))
    if (folder / NOTEBOOK).is_file():
        versions += read_notebook(folder / NOTEBOOK).get(OWN_WORD.name, [])
    for version in versions:
        require(
            constant(version.source, "RECEIVED") in (None, constant(starter, "RECEIVED")),
            f"{version.path} holds the word of another name or secret; use a folder of its own",
        )


def set_up(
    folder: Path, notebook: bool = False, student: str | None = None, secret: str | None = None
) -> dict[str, bool]:
    """Write the files that are not there already. Returns whether each one was written."""
    require(folder.is_dir() or not folder.exists(), f"{folder} is a file, not a folder")
    require(secret is None or student is not None, "--secret needs --student")
    starters = {exercise.name: starter_of(exercise) for exercise in EXERCISES}
    own_file = folder / file_of(OWN_WORD)
    if student is not None:
        starters[OWN_WORD.name] = own_starter(student, secret or "")
        require_same_word(folder, starters[OWN_WORD.name])
    elif notebook and own_file.is_file():  # the teacher made the folder, and has the secret
        starters[OWN_WORD.name] = read_version(own_file).source
    files = {file_of(find(name)): starter for name, starter in starters.items()}
    files[FINDER] = finder()
    if notebook:
        files[NOTEBOOK] = notebook_of(starters)
    folder.mkdir(parents=True, exist_ok=True)
    written = {name: not (folder / name).exists() for name in files}
    for name, text in files.items():
        if written[name]:
            write_text(folder / name, text)
    return written


def is_course(folder: Path) -> bool:
    names = [NOTEBOOK, *map(file_of, ALL)]
    return any((folder / name).is_file() for name in names)


def require_course(folder: Path) -> None:
    advice = "`sourlas exercises init DIR` makes one"
    if is_course(Path()):
        advice = "you are in the course's folder, so give . as DIR"
    require(
        is_course(folder),
        f"{folder} is not a course's folder; give the folder first, and then the exercise "
        f"({advice})",
    )


def next_hints(folder: Path, exercise: Exercise) -> list[str]:
    """The hints seen so far and one more. The folder remembers how many that is."""
    memory = folder / ".hints" / exercise.name
    seen = 0
    with suppress(OSError, ValueError):
        seen = max(0, int(memory.read_text()))
    hints = hints_for(exercise, seen + 1)
    memory.parent.mkdir(exist_ok=True)
    write_text(memory, str(len(hints)), overwrite=True)
    return hints
