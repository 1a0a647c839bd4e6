"""Decide how the download of a class is laid out, and sort its files by student.

One reading is chosen for the whole download. It is refused if it would give several people one row,
or leave out someone's work. The teacher then says whose each file is, with a pattern for the names.
"""

import re
from contextlib import suppress
from itertools import groupby
from os.path import basename, commonpath
from pathlib import Path
from typing import NamedTuple
from zipfile import BadZipFile

from .._inputs import require
from .exercises import EXERCISES, exercise_named, find
from .similarity import shortened_list
from .unpacking import WORK, File, files_in, holds_work, unpacked
from .verdicts import is_untouched

Entry = list[File]  # a top-level file, or all the files in a top-level folder

# "Ada Lovelace_101_assignsubmission_file", as a folder or as the start of a file's name
MOODLE = r"(?P<student>.+?)(?:_(?P<id>\d+))?_assignsubmission_[a-z]+(?:_(?P<file>.+))?"
# "lovelaceada_LATE_101_9000_e01_mapping.py", or "lovelaceada_101_text.html"
CANVAS_FILE = r"_(?:\d+_(?P<file>.+)|(?:text|link)\.html)"
CANVAS = r"(?P<student>.+?)(?P<late>_LATE|_late)?_(?P<id>\d+)" + CANVAS_FILE
# These have the same groups as a pattern that is given with --names. They are tried in this order.
PLATFORMS = {
    MOODLE: "a Moodle download",
    r"(?P<late>LATE_)?(?P<student>anon_[^_]{5})" + CANVAS_FILE: "an anonymous Canvas download",
    CANVAS: "a Canvas download",
}
BY_NAME = "a folder or file for each student"
STEMS = "|".join(exercise.stem for exercise in EXERCISES)
# The name of a file as it was handed out, perhaps numbered as a copy. It says nothing of a student.
HANDED_OUT = re.compile(rf"(course|sourlas_ref|{STEMS})[ (\d)-]*\.")
FEW = 5  # Names that fit Canvas's pattern by chance begin with fewer different words or numbers.


class Student(NamedTuple):
    name: str
    id: str = ""  # their number in the learning platform, if the file names hold one


class Download(NamedTuple):
    """A download, as it was read."""

    reading: str  # a sentence that says how
    submissions: dict[Student, list[File]]
    unassigned: list[str]  # the names of the files that belong to no student


def name_of(entry: Entry) -> str:
    return entry[0].parts[0]


def by_entry(files: list[File]) -> list[Entry]:
    """Group a sorted listing by the top-level file or folder that each file belongs to."""
    return [list(group) for _, group in groupby(files, lambda file: file.parts[0])]


def fields(pattern: str, entry: Entry) -> dict[str, str]:
    """Return the pattern's groups in the entry's name, or nothing if it shows no student."""
    match = re.match(pattern, name_of(entry))
    return match.groupdict("") if pattern and match and match["student"] else {}


def named_after(entry: Entry) -> str:
    """Return the student that a folder, archive, notebook or script is named after, if any."""
    name = name_of(entry)
    if name.startswith(".") and not holds_work(entry):
        return ""
    if entry[0].parts[1:]:
        return name
    for ending in WORK:
        stem = name[: -len(ending)]
        if name.lower().endswith(ending) and not exercise_named(name) and stem != "sourlas_ref":
            return stem
    return ""


def count_named(entries: list[Entry]) -> int:
    """Return how many different students the entries are named after."""
    return len(set(map(named_after, entries)) - {""})


def platform_of(entries: list[Entry]) -> str:
    """Return the pattern of the platform that named at least half of the submissions, or ""."""
    for pattern in PLATFORMS:
        fits = [bool(fields(pattern, e)) for e in entries if fields(pattern, e) or holds_work(e)]
        if 2 * sum(fits) >= len(fits) > 0:
            return pattern
    return ""


def contents(entry: Entry) -> list[Entry]:
    """List what is inside a top-level folder, or inside a zip file on disk."""
    first = entry[0]
    if len(first.parts) == 1 and not first.member and first.path.suffix.lower() == ".zip":
        with suppress(BadZipFile, OSError, ValueError):  # Marking will report what is wrong.
            return by_entry(files_in(first.path))
    return by_entry([file._replace(parts=file.parts[1:]) for file in entry if any(file.parts[1:])])


def is_class(entries: list[Entry], alone: bool) -> bool:
    """Return whether the contents of a folder or zip file are a class, rather than one student.

    They are not if a file of the course is among them. Otherwise they are a class if a platform
    named them, for at least two students. If nothing else was handed in (`alone`), one such student
    is enough, and so are several folders or notebooks with no Python file beside them.
    """
    names = list(map(name_of, entries))
    if any(map(HANDED_OUT.match, names)):
        return False
    if platform := platform_of(entries):
        return alone or len({fields(platform, e).get("student") for e in entries} - {None}) > 1
    has_script = any(name.endswith(".py") for name in names)
    return alone and count_named(entries) > 1 and not has_script


def open_downloads(entries: list[Entry]) -> list[Entry]:
    """Replace each folder or zip file that holds a whole class with its contents."""
    platform = platform_of(entries)
    alone = count_named(entries) == 1 and not platform
    result = []
    for entry in entries:
        inner = [] if fields(platform, entry) else open_downloads(contents(entry))
        result += inner if is_class(inner, alone) else [entry]
    return result


def require_canvas(entries: list[Entry]) -> None:
    """Refuse names such as hw_1_20260001_ada.py, which may fit Canvas's pattern only by chance.

    A student seldom hands in two files of one name. Names that fit by chance also share a few
    beginnings. So if there are few students, one who has several files must have only the course's.
    """
    given: dict[tuple[str, str], list[str]] = {}
    for entry in filter(holds_work, entries):
        if groups := fields(CANVAS, entry):
            given.setdefault((groups["student"], groups["id"]), []).append(groups["file"])
    are_few = any(len(set(column)) < FEW for column in zip(*given, strict=True))
    for (student, number), files in given.items():
        plausible = set(filter(HANDED_OUT.match, files) if are_few else files)
        require(
            len(files) in (1, len(plausible)),
            f"the names fit a Canvas download, but then one student, {student} ({number}), handed "
            f"in {shortened_list(files)}. If the second number in each name is the student, give "
            rf'--names ".+?_\d+_(?P<student>\d+)". If this is from Canvas, give --names "{CANVAS}"',
        )


def require_one_author(entry: Entry) -> None:
    """Refuse a folder or a zip file that answers one exercise in two separate places.

    A place is a folder, or a notebook or a script with a name of its own. The folder that holds
    all the places does not count, because a student may keep a copy beside their own files.
    """
    with unpacked(entry) as (work, _):
        for name, versions in work.items():
            paths = [v.path for v in versions if not is_untouched(find(name), v.source)]
            places = {
                str(p.parent if HANDED_OUT.match(p.name) else p.with_suffix("")) for p in paths
            }
            require(
                len(places) < 2 or len(places - {commonpath(places)}) < 2,
                f"{name_of(entry)} answers the exercise {name} in several places "
                f"({shortened_list(sorted(map(basename, places)))}), so it may hold several "
                "students' work. If so, move them up into the download, or mark it on its own. If "
                "not, remove the spare copies. Or, if each folder and file is one student, give "
                r'--names "(?P<student>.+?)(\.zip|\.ipynb|\.py)?$"',
            )


def require_pattern(names: str) -> None:
    """Refuse a --names that is not a regular expression with the group `student`."""
    try:
        groups = re.compile(names).groupindex
    except re.error as error:
        raise ValueError(f"--names is not a regular expression: {error}") from None
    require("student" in groups, "--names needs a group for the student, as in (?P<student>[^_]+)")


def list_download(path: Path, names: str | None) -> list[Entry]:
    """List the top level of a folder or a zip file, or of the class that it wraps."""
    require(path.exists(), f"there is no folder or zip file {path}")
    try:
        entries = open_downloads(by_entry(files_in(path)))
    except BadZipFile:
        raise ValueError(f"{path} is a file, but not a zip file that can be read") from None
    if names is not None:
        require_pattern(names)
        while len(entries) == 1 and not fields(names, entries[0]) and contents(entries[0]):
            entries = contents(entries[0])
    return entries


def read_download(path: Path, names: str | None = None) -> Download:
    """Sort the files of a folder or a zip file by student. `names` is as in `mark_class`.

    Without `names`, whatever no platform has named is taken to be named after its student.
    `ada.zip` and a folder `ada` are then the same student.
    """
    entries = list_download(path, names)
    pattern = names or platform_of(entries)
    if pattern == CANVAS and not names:
        require_canvas(entries)
    submissions: dict[Student, list[File]] = {}
    unassigned = []
    for entry in entries:
        first = name_of(entry)
        groups = fields(pattern, entry)
        if not groups and not names and named_after(entry):
            require_one_author(entry)
            groups = {"student": named_after(entry)}
        if groups:
            files = submissions.setdefault(Student(groups["student"], groups.get("id", "")), [])
            for file in entry:
                parts = groups.get("file") or first, *file.parts[1:]
                files.append(file._replace(parts=parts, late=bool(groups.get("late"))))
        elif holds_work(entry) and not HANDED_OUT.match(first):
            raise ValueError(
                f"{first} would not be marked, because its student is not known. Give a pattern "
                r'that finds the student in every name, such as --names "(?P<student>.+?)_e\d\d_". '
                "docs/teaching.md has patterns for Blackboard and Brightspace"
            )
        elif not first.startswith("."):
            unassigned.append(first)
    require(
        sum(map(bool, map(exercise_named, unassigned))) <= len(submissions),
        f"{path} is one student's course: use `exercises check`, or give the folder above it",
    )
    require(
        submissions,
        f"{path} holds no submission; expected a folder, a zip file or a notebook for each student",
    )
    layout = "--names says" if names else PLATFORMS.get(pattern, BY_NAME)
    count = "1 student" if len(submissions) == 1 else f"{len(submissions)} students"
    return Download(f"Read as {layout}: {count}", submissions, unassigned)
