"""Write the results of marking: the gradebook as CSV, and the feedback for a student."""

import csv
import io
import re
from collections.abc import Iterator
from textwrap import indent
from typing import TypedDict

from .checker import Mark
from .exercises import exercise_named, find

# A spreadsheet reads these as a truth value or a date, although they begin with a letter.
LOOKS_LIKE_A_VALUE = re.compile(
    r"true$|false$|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/. ]*\d+$", re.I
)


class Row(TypedDict):
    """One student's results, as `mark --json` prints them."""

    student: str
    id: str  # their number in the learning platform, or empty
    passed: int
    total: int  # how many exercises were set
    exercises: list[Mark]
    flags: list[str]


def printable(text: str) -> str:
    """Replace each control character, such as a line break, with a question mark."""
    return "".join(letter if letter.isprintable() else "?" for letter in text)


def student_label(row: Row) -> str:
    """Return the student's name, followed by their id if they have one."""
    return f"{row['student']} ({row['id']})" if row["id"] else row["student"]


def as_cell(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would read as a formula, number or date.

    >>> [as_cell(name) for name in ("Ada", "=1+1", "007", "May 5")]
    ['Ada', "'=1+1", "'007", "'May 5"]
    """
    text = printable(text)
    if text and (not text[0].isalpha() or LOOKS_LIKE_A_VALUE.match(text)):
        return "'" + text
    return text


def as_csv(rows: list[Row], unassigned: list[str]) -> str:
    """Return the gradebook. A last row, with no student, lists files that belong to nobody."""
    file = io.StringIO()
    names = [result["name"] for result in rows[0]["exercises"]]
    header = ["student", "passed", *names, "flags", "id", "total"]
    csv.writer(file, lineterminator="\n").writerow(header)
    # All text is quoted, because some spreadsheets also split a line at a semicolon.
    writer = csv.DictWriter(file, header, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    for row in rows:
        statuses = {result["name"]: result["status"] for result in row["exercises"]}
        text = {"student": as_cell(row["student"]), "flags": as_cell(" | ".join(row["flags"]))}
        text["id"] = row["id"] if row["id"].isdigit() else as_cell(row["id"])
        numbers = {"passed": row["passed"], "total": row["total"]}
        writer.writerow({**statuses, **text, **numbers})
    # A platform's index page and an earlier gradebook are not anyone's work.
    lost = [name for name in unassigned if not name.endswith(("index.html", ".csv"))]
    if lost:
        writer.writerow({"flags": as_cell(f"not assigned to any student: {', '.join(lost)}")})
    content = file.getvalue()
    return content if content.isascii() else "\ufeff" + content  # This tells Excel it is UTF-8.


def file_label(result: Mark) -> str:
    """Return the file's name, followed by the exercise's name if the file's name lacks it."""
    if exercise_named(result["file"]) is find(result["name"]):
        return result["file"]
    return f"{result['file']}: {result['name']}"


def messages(marks: list[Mark]) -> Iterator[str]:
    """Yield the checker's message for each exercise, under a heading, with wrong answers first.

    Of the exercises that were not attempted, only the first is included.
    """
    wrong = [result for result in marks if result["status"] in ("failed", "error")]
    passed = [result for result in marks if result["status"] == "passed"]
    waiting = [result for result in marks if result not in wrong + passed]
    for result in wrong + passed + waiting[:1]:
        if result["message"]:
            heading = f"\n{file_label(result)}  {result['status']}" if len(marks) > 1 else ""
            yield f"{heading}\n{indent(result['message'], '  ')}"


def feedback_for(row: Row, problems: list[str]) -> str:
    """Return the text of a student's feedback file.

    It leaves out the solutions, and the warnings for the teacher, which may name other students.
    """
    lines = [f"{printable(student_label(row))}: {row['passed']} of {row['total']} passed", ""]
    lines += [f"{file_label(result)}  {result['status']}" for result in row["exercises"]]
    lines += problems
    lines += messages([result for result in row["exercises"] if result["status"] != "missing"])
    return "\n".join(lines).encode("utf-8", "replace").decode() + "\n"
