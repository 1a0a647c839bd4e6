"""Mark a whole class. Every student gets exactly one row, whatever they handed in."""

import re
import unicodedata
from collections.abc import Callable, Collection
from concurrent.futures import Executor
from pathlib import Path
from typing import NamedTuple, TypedDict

from .._inputs import require
from ..formats.text import require_writable, write_text
from .checker import Mark, Work, as_mark, attempts, best_of
from .exercises import EXERCISES, OWN_WORD, Exercise, assumed_set, exercise_named, select
from .gradebook import Row, as_csv, feedback_for, printable, student_label
from .puzzle import hidden_text
from .similarity import Outlines, similarity_flags
from .sources import Version, constant, outline
from .submissions import Student, read_download
from .unpacking import File, portable, unpacked, unused_path
from .verdicts import Verdict

WARNING = (
    "marking runs the students' code with your permissions; use a throwaway account or container"
)


class Gradebook(TypedDict):
    """The results of a class, as `mark --json` prints them."""

    seed: int
    students: list[Row]
    passed_over: list[str]  # the files that could not be assigned to a student
    not_installed: list[str]  # the modules that answers need, and this Python cannot import


class Marked(NamedTuple):
    """One student's results, before they are compared with the rest of the class."""

    row: Row
    outlines: Outlines  # of the answers that were marked
    problems: list[str]  # any problems in reading the student's files


def mark_class(
    path: str | Path,
    *,
    names: str | None = None,
    only: Collection[int] | None = None,
    out: str | Path | None = None,
    feedback: str | Path | None = None,
    secret: str | None = None,
    seed: int = 0,
    overwrite: bool = False,
    executor: Executor | None = None,
    log: Callable[[str], None] = print,
) -> Gradebook:
    """Mark every student's submission. This runs their code with your permissions.

    Args:
        path: A folder or a zip file, such as a download from Canvas or Moodle.
        names: A regular expression, for a download from any other platform. It is matched against
            the start of each top-level name. The group `student` says whose it is. The optional
            groups are `id`, `late`, and `file` for the name that the student gave.
        only: The numbers of the exercises to mark. By default, the whole course.
        out: A CSV file to write the gradebook to. If marking is interrupted, the finished rows
            go to a file of the same name that ends in .unfinished.csv.
        feedback: A folder in which to write a text file for each student. If marking is
            interrupted, the files of the finished students are written.
        secret: The secret that was given to `init_course`, to check the texts of exercise 21.
        seed: Determines the test inputs.
        overwrite: Whether existing output files may be replaced.
        executor: Marks several students at once, if given. The results do not depend on it.
        log: Is called with a line that says how the download was read, and one for each student.

    Returns:
        A dictionary of `seed`, `students` (a row for each), `passed_over` (the names of the
        files that could not be assigned to a student) and `not_installed` (the modules that answers
        need, and this Python cannot import).
    """
    from ..experiments.tasks import run_tasks  # Importing it earlier would slow every answer.

    path = Path(path)
    exercises = EXERCISES if only is None else select(only)
    reading, submissions, unassigned = read_download(path, names)
    if out:
        inputs = {file.path for files in submissions.values() for file in files}
        require_writable(out, overwrite, *inputs)
    reports = feedback_paths(Path(feedback), path, submissions, overwrite) if feedback else []

    log(reading)
    log(WARNING)
    numbers = [exercise.number for exercise in exercises]
    tasks = [(student, files, numbers, seed, secret) for student, files in submissions.items()]
    marked: list[Marked] = []
    rows: list[Row] = []
    try:
        for result in run_tasks(mark_student, tasks, executor, None):
            marked.append(result)
            score = f"{student_label(result.row)} passed {result.row['passed']}"
            log(f"marked {len(marked)} of {len(tasks)}: {printable(score)}")
        rows = finished_rows(marked, only)
        if out:
            write_text(out, as_csv(rows, unassigned), overwrite)
    except BaseException:
        rows = finished_rows(marked, only)
        if out and rows:
            partial = Path(out).with_suffix(".unfinished.csv")
            write_text(partial, as_csv(rows, unassigned), overwrite=True)
            log(f"the marks of the first {len(marked)} of {len(tasks)} students are in {partial}")
        raise
    finally:
        for report, row, result in zip(reports, rows, marked, strict=False):
            write_text(report, feedback_for(row, result.problems), overwrite)
    flags = "\n".join(flag for row in rows for flag in row["flags"])
    modules = sorted(set(re.findall(r"No module named '(\w+)", flags)))
    return {"seed": seed, "students": rows, "passed_over": unassigned, "not_installed": modules}


def feedback_paths(
    folder: Path, source: Path, students: Collection[Student], overwrite: bool
) -> list[Path]:
    """Create the feedback folder, and return a different writable file in it for each student."""
    inside = folder.resolve().is_relative_to(source.resolve())
    require(not inside, f"{folder} is inside {source}, where it would be marked as a student")
    folder.mkdir(parents=True, exist_ok=True)
    paths = []
    taken: set[str] = set()
    for student in students:
        name = "_".join(filter(None, student))
        paths.append(unused_path(folder / portable(f"{name}.txt"), taken))
        require_writable(paths[-1], overwrite)
    return paths


def mark_student(
    student: Student, files: list[File], numbers: list[int], seed: int, secret: str | None
) -> Marked:
    """Mark the exercises with these numbers, in one student's files."""
    marks = []
    outlines: Outlines = {}
    with unpacked(files) as (work, problems):
        if not work:
            problems.append("nothing to mark: no file or notebook defines an exercise's function")
        for exercise in select(numbers):
            try:
                result, answer = mark_answer(student, work, exercise, seed, secret)
                if answer:
                    outlines[exercise.name] = answer
            except Exception as error:  # Whatever went wrong, the rest must still be marked.
                cause = f"could not be marked ({type(error).__name__}: {error})"
                verdict = Verdict("error", [cause], flag=cause)
                result = as_mark({}, exercise, work[exercise.name][0], verdict)
            marks.append(result)
    late = ["handed in late"] if any(file.late for file in files) else []
    row: Row = {
        "student": student.name,
        "id": student.id,
        "passed": sum(result["status"] == "passed" for result in marks),
        "total": len(marks),
        "exercises": marks,
        "flags": late + problems + joined_flags(marks),
    }
    return Marked(row, outlines, problems)


def joined_flags(marks: list[Mark]) -> list[str]:
    """Return each distinct flag once, after the names of the exercises that have it."""
    names: dict[str, list[str]] = {}
    for result in marks:
        for flag in result["flags"]:
            names.setdefault(flag, []).append(result["name"])
    return [f"{', '.join(exercises)}: {flag}" for flag, exercises in names.items()]


def mark_answer(
    student: Student, work: Work, exercise: Exercise, seed: int, secret: str | None
) -> tuple[Mark, tuple[str, ...]]:
    """Return the mark for one exercise, and the answer's syntax for comparing it with others."""
    version, verdict = best_of(work, exercise, seed)
    result = as_mark(work, exercise, version, verdict)
    name = version.path.name
    count = len(attempts(work, exercise))
    if count == 1 and name != exercise.file and not name.endswith(".ipynb"):
        origin = "a renamed file" if exercise_named(name) is exercise else name
        result["flags"].append(f"marked from {origin}")
    if exercise is OWN_WORD and verdict.status == "passed":
        check_own_word(result, student.name, version, verdict.revealed, secret)
    return result, outline(version.source, exercise.function) if count else ()


def check_own_word(
    result: Mark, submitter: str, version: Version, revealed: str, secret: str | None
) -> None:
    """Update the mark for exercise 21, in which each student decodes a codeword of their own.

    Add a warning if the codeword was made for another student. If the teacher's secret is given,
    fail the answer unless the decoded text, `revealed`, is the text that was encoded.
    """
    owner = str(constant(version.source, "STUDENT")).strip() or "nobody"
    if not names_match(owner, submitter):
        result["flags"].append(f"the word was made for {owner}")
    if secret is not None and revealed != hidden_text(owner, secret):
        result["status"] = "failed"
        result["message"] += "\nThat is not the text that your teacher hid for you."
        result["flags"].append(f"it reads '{revealed}', not what this secret hides for {owner}")


def names_match(student: str, submitter: str) -> bool:
    """Return whether a student's name fits the name under which the work was handed in.

    A platform may have joined or reordered the words of the name, or only some may be used.

    >>> names_match("Zoë O'Neil", "oneilzoe_1234_late"), names_match("Ada", "bob")
    (True, False)
    >>> names_match("Ada Lovelace", "ada"), names_match("Ada Lovelace", "Ada Byron")
    (True, False)
    """

    def words(text: str) -> list[str]:
        letters = unicodedata.normalize("NFKD", text.casefold())
        bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
        return re.findall(r"[^\W_]+", bare)

    joined = "".join(words(submitter))
    shortened = bool(joined) and set(words(submitter)) <= set(words(student))
    return shortened or all(word in joined for word in words(student))


def finished_rows(marked: list[Marked], only: Collection[int] | None) -> list[Row]:
    """Return each student's gradebook row, with only the exercises that were assigned.

    A row gets a warning if its answers match those of another student.
    """
    similar = similarity_flags({student_label(row): outlines for row, outlines, _ in marked})
    results = [result for row, _, _ in marked for result in row["exercises"]]
    answered = {result["name"] for result in results if result["status"] != "missing"}
    asked = {exercise.name for exercise in (select(only) if only else assumed_set(answered))}
    rows = [row.copy() for row, _, _ in marked]
    for row in rows:
        row["flags"] = row["flags"] + similar[student_label(row)]
        row["exercises"] = [result for result in row["exercises"] if result["name"] in asked]
        row["total"] = len(asked)
    return rows
