"""Marking a class: one row for each hand-in, whatever it holds."""

import csv
import io
import re
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple, TypedDict

from .checker import Mark, Work, as_mark, attempts, best_of, exercises_in, missing
from .exercises import ALL, OWN_WORD, Exercise, file_of
from .flags import Outlines, is_named_in, likenesses
from .handins import Copy
from .puzzle import hidden_text
from .sources import Version, constant, outline
from .verdicts import STOPPED, Verdict

# A spreadsheet takes these for a truth value or a date, though they begin with a letter.
LOOKS_LIKE_A_VALUE = re.compile(
    r"true$|false$|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/. ]*\d+$", re.I
)


class Row(TypedDict):
    student: str
    passed: int
    exercises: list[Mark]
    flags: list[str]


class Marked(NamedTuple):
    row: Row
    outlines: Outlines  # of the answers that were marked, to compare with the others'


def mark_hand_in(student: str, paths: list[Path], seed: int, secret: str | None) -> Marked:
    row: Row = {"student": student, "passed": 0, "exercises": [], "flags": []}
    outlines: Outlines = {}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        work = unpack(paths, Path(scratch), row["flags"])
        for exercise in ALL:
            if exercise.name not in work:
                row["exercises"].append(missing(exercise))
                continue
            versions = work[exercise.name]
            try:
                version, verdict = best_of(versions, exercise, seed)
                result = as_mark(exercise, version, verdict)
                result["flags"] += circumstances(exercise, versions, version, verdict)
                if exercise is OWN_WORD and verdict.status == "passed":
                    check_own_word(result, student, version, verdict.revealed, secret)
                answer = outline(version.source, exercise.function)
                if answer and verdict.status != "not started":
                    outlines[exercise.name] = answer
            except Exception as error:  # whatever it was, the rest must still be marked
                trouble = f"could not be marked ({type(error).__name__}: {error})"
                result = as_mark(exercise, versions[0], Verdict("error", [trouble]))
                result["flags"].append(trouble)
            row["exercises"].append(result)
            row["flags"] += [f"{exercise.name}: {flag}" for flag in result["flags"]]
    row["passed"] = sum(result["status"] == "passed" for result in row["exercises"])
    return Marked(row, outlines)


def unpack(paths: list[Path], scratch: Path, flags: list[str]) -> Work:
    """The answers that can be found. Why others cannot is added to the flags."""
    copy = Copy(scratch)
    work: Work = {}
    try:
        for path in paths:
            copy.add(path)
        work = copy.work()
    except Exception as error:  # as above
        copy.troubles.append(f"could not be read ({type(error).__name__}: {error})")
    flags += copy.troubles
    if not work:
        flags.append("nothing to mark: no file such as e01_mapping.py, and no notebook's answer")
    return work


def circumstances(
    exercise: Exercise, versions: list[Version], version: Version, verdict: Verdict
) -> list[str]:
    """The choices that the marking had to make."""
    flags = []
    count = len(attempts(versions, exercise))
    renamed = version.path.suffix != ".ipynb" and version.path.name != file_of(exercise)
    if count > 1:
        flags.append(f"{count} versions, of which {version.path.name} was marked")
    elif renamed:
        flags.append(f"marked from {version.path.name}")
    flags += [line for line in verdict.lines if line.startswith(f"{STOPPED}: ")]
    return flags


def check_own_word(
    result: Mark, hand_in: str, version: Version, revealed: str, secret: str | None
) -> None:
    """Was it this student's word, and did their decoder find the text that was hidden in it?"""
    student = str(constant(version.source, "STUDENT")).strip() or "nobody"
    if not is_named_in(student, hand_in):
        result["flags"].append(f"the word was made for {student}")
    if secret is not None and revealed != hidden_text(student, secret):
        result["status"] = "failed"
        result["flags"].append(f"it reads '{revealed}', not what this secret hides for {student}")


def gradebook(marked: Iterable[Marked]) -> list[Row]:
    """The rows, with the flags that take the whole class to see."""
    marked = list(marked)
    rows = [row for row, _ in marked]
    alike = likenesses({row["student"]: outlines for row, outlines in marked})
    results = [result for row in rows for result in row["exercises"]]
    handed_in = {result["name"] for result in results if result["status"] != "missing"}
    asked = {exercise.name for exercise in exercises_in(handed_in)}
    for row in rows:
        row["flags"] += alike[row["student"]]
        row["exercises"] = [result for result in row["exercises"] if result["name"] in asked]
    return rows


def printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in text)


def as_cell(text: str) -> str:
    """An apostrophe goes before text that a spreadsheet would take for a formula or a number.

    >>> [as_cell(name) for name in ("Ada", "=1+1", "007", "May 5")]
    ['Ada', "'=1+1", "'007", "'May 5"]
    """
    text = printable(text)
    if text and (not text[0].isalpha() or LOOKS_LIKE_A_VALUE.match(text)):
        return "'" + text
    return text


def as_csv(rows: list[Row]) -> str:
    file = io.StringIO()
    names = [result["name"] for result in rows[0]["exercises"]]
    csv.writer(file, lineterminator="\n").writerow(["student", "passed", *names, "flags"])
    # All text is quoted, for the spreadsheets that also split at a semicolon.
    writer = csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    for row in rows:
        statuses = [result["status"] for result in row["exercises"]]
        flags = as_cell(" | ".join(row["flags"]))
        writer.writerow([as_cell(row["student"]), row["passed"], *statuses, flags])
    text = file.getvalue()
    return text if text.isascii() else "\ufeff" + text  # the mark tells Excel that it is UTF-8
