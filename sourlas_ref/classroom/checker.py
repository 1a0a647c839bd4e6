"""Marking an exercise from its file: run the function in another process, and compare here."""

import ast
import os
import pickle
import re
import subprocess
import sys
import tempfile
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import TypedDict

from . import caller
from .caller import NOWHERE, Call, Event, Place, seconds_for
from .exercises import ADDED, ALL, FIRST_RELEASE, OWN_WORD, Exercise, file_of, number_of
from .flags import borrowing
from .notebook import NOTEBOOK, read_notebook
from .sources import Version, constant, essence_of, parse, read_version
from .verdicts import STOPPED, Verdict, assess, blame, calls_for, is_untouched, too_long

Work = dict[str, list[Version]]  # by the exercise's name

START_SECONDS = 60  # for Python to start, on a machine that is busy


class Mark(TypedDict):
    name: str
    file: str
    status: str  # "passed", "failed", "error", "not started" or "missing"
    message: str
    flags: list[str]  # what a teacher may want to look at


def work_in(path: Path) -> Work:
    """The answers in a course's folder, in its files and its notebook; or in one notebook."""
    work: Work = {}
    for exercise in ALL:
        file = path / file_of(exercise)
        if file.is_file():
            work[exercise.name] = [read_version(file)]
    notebook = path / NOTEBOOK if path.is_dir() else path
    if notebook.is_file():
        for name, versions in read_notebook(notebook).items():
            work.setdefault(name, []).extend(versions)
    return work


def exercises_in(names: Collection[str]) -> list[Exercise]:
    """A folder that was made before some exercises were added is whole without them."""
    exercises = list(FIRST_RELEASE)
    for group in ADDED, [OWN_WORD]:
        if any(exercise.name in names for exercise in group):
            exercises += group
    return exercises


def call_student(version: Version, exercise: Exercise, calls: list[Call]) -> list[Event]:
    """The events that were logged. If the process never got to its end, the last one says why."""
    path = version.path.resolve()
    job = (path, version.source, exercise.function, calls, exercise.seconds)
    limits = [seconds_for(call, exercise.seconds) for call in [[], *calls]]  # loading comes first
    home = str(Path(__file__).parents[2])
    search_path = os.pathsep.join(filter(None, (home, os.environ.get("PYTHONPATH"))))
    settings = {"PYTHONPATH": search_path, "PYTHONHASHSEED": "0", "MPLBACKEND": "agg"}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        (folder / "job").write_bytes(pickle.dumps(job))
        with suppress(subprocess.TimeoutExpired):
            subprocess.run(
                [sys.executable, "-B", caller.__file__, name],
                env=os.environ | settings,
                cwd=name,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                timeout=START_SECONDS + sum(limits),
            )
        log = text_if_any(folder / "log")
        stuck = text_if_any(folder / "stuck")
    events: list[Event] = [ast.literal_eval(line) for line in log.split("\n")[:-1]]
    if len(events) <= len(calls):
        text = too_long(limits[len(events)]) if stuck else "Python itself stopped"
        events.append({"error": STOPPED, "text": text, "place": stuck_at(version, stuck)})
    return events


def text_if_any(path: Path) -> str:
    return path.read_text("ascii", "replace") if path.exists() else ""


def stuck_at(version: Version, traceback: str) -> Place:
    found = re.search(rf'{re.escape(version.path.name)}", line (\d+)', traceback)
    if not found:
        return NOWHERE
    line = int(found[1])
    return str(version.path), line, version.source.split("\n")[line - 1].strip()


def invitation(version: Version, exercise: Exercise) -> str:
    """Where to begin, if the starter's `raise` is still all that there is."""
    last = essence_of(version.source, exercise.function)[-1]
    if not isinstance(last, ast.FunctionDef) or not isinstance(last.body[-1], ast.Raise):
        return ""
    advice = f"Open {version.path.name}, and put your code in place of the `raise`"
    if version.path.suffix == ".ipynb":
        return f"{advice} in {exercise.function}. Save the notebook, too."
    return f"{advice} on line {last.body[-1].lineno}."


def try_version(version: Version, exercise: Exercise, seed: int | None) -> Verdict:
    untouched = is_untouched(exercise, version.source)
    if untouched and (advice := invitation(version, exercise)):
        return Verdict("not started", [advice])
    try:
        calls = calls_for(exercise, seed, constant(version.source, "RECEIVED"))
    except ValueError as error:
        if parse(version.source) is not None:
            return Verdict("error", [str(error)])
        calls = [[]]  # loading it will say where the syntax is wrong
    verdict = assess(exercise, calls, call_student(version, exercise, calls))
    if untouched and verdict.status == "failed":
        return verdict._replace(status="not started")
    if verdict.status != "passed":
        verdict.lines.extend(earlier_faults(version, exercise, seed))
    if version.remark:
        verdict.lines.append(version.remark)
    return verdict


def earlier_faults(version: Version, exercise: Exercise, seed: int | None) -> list[str]:
    """If it imports one of the student's earlier files, and that one fails, say so."""
    for earlier in ALL[: number_of(exercise) - 1]:
        path = version.path.with_name(file_of(earlier))
        imported = re.search(rf"^\s*(from|import) .*{path.stem}", version.source, re.MULTILINE)
        if imported and path.is_file():
            verdict = try_version(read_version(path), earlier, seed)
            if verdict.status != "passed":
                return [blame(path.name, earlier)]
    return []


def attempts(versions: list[Version], exercise: Exercise) -> list[Version]:
    """The different versions that are more than the starter."""
    distinct: dict[str, Version] = {}
    for version in versions:
        if not is_untouched(exercise, version.source):
            distinct.setdefault(version.source, version)
    return list(distinct.values())


def best_of(
    versions: list[Version], exercise: Exercise, seed: int | None
) -> tuple[Version, Verdict]:
    """The first version that passes, or else the first that was begun."""
    tried = []
    for version in attempts(versions, exercise) or versions[:1]:
        verdict = try_version(version, exercise, seed)
        if verdict.status == "passed":
            return version, verdict
        tried.append((version, verdict))
    return tried[0]


def as_mark(exercise: Exercise, version: Version, verdict: Verdict) -> Mark:
    return {
        "name": exercise.name,
        "file": version.path.name,
        "status": verdict.status,
        "message": "\n".join(verdict.lines),
        "flags": borrowing(exercise, version.source) if verdict.status == "passed" else [],
    }


def missing(exercise: Exercise) -> Mark:
    file = file_of(exercise)
    option = " --student NAME" if exercise.name == OWN_WORD.name else ""
    advice = f"`sourlas exercises init DIR{option}` puts it back, and keeps the rest."
    verdict = Verdict("missing", [f"{file} is missing. {advice}"])
    return as_mark(exercise, Version(Path(file), ""), verdict)


def mark(work: Work, exercise: Exercise, seed: int | None = None) -> Mark:
    if exercise.name not in work:
        return missing(exercise)
    version, verdict = best_of(work[exercise.name], exercise, seed)
    return as_mark(exercise, version, verdict)
