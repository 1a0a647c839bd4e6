"""Check an answer from its file: run it in a separate process, and compare the results here."""

import ast
import os
import pickle
import re
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import TypedDict

from .._inputs import require
from . import runner
from .exercises import OWN_WORD, Exercise, earlier_than, exercise_named
from .imports import defined_elsewhere
from .notebook import answer_alone, statements_in
from .runner import NOWHERE, Call, Demonstration, Event, Place, seconds_for
from .sources import Version, constant, parse, read_version, slice_of
from .verdicts import (
    STOPPED,
    Verdict,
    assess,
    calls_for,
    earlier_failure,
    is_untouched,
    review_source,
    too_long,
)

Work = dict[str, list[Version]]  # one student's answers, by the exercise's name
Checked = tuple[Version, Verdict]  # the code that was marked, and its verdict

START_SECONDS = 60  # allowed for Python to start, on a busy machine


class Mark(TypedDict):
    """The result for one exercise, as `check --json` prints it."""

    name: str
    file: str
    status: str  # "passed", "failed", "error", "not started" or "missing"
    message: str
    flags: list[str]  # what a teacher may want to look at


def call_student(
    version: Version, exercise: Exercise, calls: list[Call] | Demonstration
) -> list[Event]:
    """Run a student's function in a new process. Return a record of each call or demonstration.

    The first record is for loading the file. If the process ended early, the last one says why.
    """
    require(
        sys.platform != "emscripten",
        "Python in a browser cannot start a process; call classroom.check(your_function) instead",
    )
    path = version.path.resolve()
    job = (path, version.source, exercise.function, calls, exercise.seconds)
    timed = [[]] if callable(calls) else calls
    # The first limit is for loading the file.
    limits = [seconds_for(call, exercise.seconds) for call in [[], *timed]]
    # Our own package comes first, so that no copy in the student's folder is ever imported.
    root = str(Path(__file__).parents[2])
    search_path = os.pathsep.join(filter(None, (root, os.environ.get("PYTHONPATH"))))
    settings = {"PYTHONPATH": search_path, "PYTHONHASHSEED": "0", "MPLBACKEND": "agg"}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        (folder / "job").write_bytes(pickle.dumps(job))
        with suppress(subprocess.TimeoutExpired):
            subprocess.run(
                [sys.executable, runner.__file__, name],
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
    if len(events) < len(limits):
        text = too_long(limits[len(events)]) if stuck else "Python itself stopped"
        events.append({"error": STOPPED, "text": text, "place": stuck_at(version, stuck)})
    return events


def text_if_any(path: Path) -> str:
    return path.read_text("ascii", "replace") if path.exists() else ""


def stuck_at(version: Version, traceback: str) -> Place:
    """Return the student's line that was running, from the traceback of a stopped process."""
    found = re.search(rf'{re.escape(version.path.name)}", line (\d+)', traceback)
    if not found:
        return NOWHERE
    line = int(found[1])
    return str(version.path), line, version.source.split("\n")[line - 1].strip()


def where_to_start(version: Version, exercise: Exercise) -> str:
    """Say where to write the answer, if the function still ends with NotImplementedError."""
    last = slice_of(version.source, exercise.function)[-1]
    if not isinstance(last, ast.FunctionDef) or not isinstance(last.body[-1], ast.Raise):
        return ""
    advice = f"Open {version.path.name}, and put your code in place of the `raise`"
    if exercise_named(version.path.name):
        return f"{advice} on line {last.body[-1].lineno}."
    return f"{advice} in {exercise.function}. Then save the file."


def check_version(version: Version, exercise: Exercise, seed: int | None) -> Checked:
    """Check one version of an answer. Return the code that was marked, and the verdict.

    If the file cannot be run as a whole, the function still passes if it works on its own.
    """
    untouched = is_untouched(exercise, version.source)
    if untouched and (advice := where_to_start(version, exercise)):
        return version, Verdict("not started", [advice])
    try:
        calls = calls_for(exercise, seed, constant(version.source, "RECEIVED"))
    except ValueError as error:
        if parse(version.source) is not None:
            return version, Verdict("error", [str(error)])
        calls = [[]]  # Loading the file will report the syntax error.
    events = call_student(version, exercise, calls)
    verdict = assess(exercise, calls, events)
    if "error" in events[0] and (statements := statements_in(version.source)):
        alone = version._replace(source=answer_alone(exercise, statements))
        retried = assess(exercise, calls, call_student(alone, exercise, calls))
        if retried.status == "passed":
            note = "Your function is right, but another part of the file fails:"
            version = alone
            verdict = retried._replace(lines=[note, *verdict.lines])
        elif retried.flag:
            verdict = retried
    verdict = review_source(exercise, version.source, verdict)
    if untouched and verdict.status == "failed":
        return version, verdict._replace(status="not started")
    if verdict.status != "passed":
        verdict.lines.extend(failing_import(version, exercise, seed))
    if version.remark:
        verdict.lines.append(version.remark)
    return version, verdict


def failing_import(version: Version, exercise: Exercise, seed: int | None) -> list[str]:
    """Return advice if the answer imports the student's failing answer to an earlier exercise."""
    for earlier in earlier_than(exercise):
        path = version.path.with_name(earlier.file)
        imported = re.search(rf"^\s*(from|import) .*{path.stem}", version.source, re.MULTILINE)
        if imported and path.is_file():
            _, verdict = check_version(read_version(path), earlier, seed)
            if verdict.status != "passed":
                return [earlier_failure(path.name, earlier)]
    return []


def attempts(work: Work, exercise: Exercise) -> list[Version]:
    """Return the distinct versions of an answer, except any that is still as it was handed out."""
    distinct: dict[str, Version] = {}
    for version in work.get(exercise.name, []):
        if not is_untouched(exercise, version.source):
            distinct.setdefault(version.source, version)
    return list(distinct.values())


def best_of(work: Work, exercise: Exercise, seed: int | None) -> Checked:
    """Check the versions of a student's answer, and return the first that passes, with its verdict.

    If none passes, return the first that has a flag for the teacher, or else the very first.
    """
    if not work.get(exercise.name):
        option = " --student NAME" if exercise.name == OWN_WORD.name else ""
        advice = f"`sourlas exercises init DIR{option}` restores it, and keeps your other files."
        verdict = Verdict("missing", [f"{exercise.file} is missing. {advice}"])
        return Version(Path(exercise.file), ""), verdict
    tried = []
    for attempt in attempts(work, exercise) or work[exercise.name][:1]:
        version, verdict = check_version(attempt, exercise, seed)
        if verdict.status == "passed":
            return version, verdict
        tried.append((version, verdict))
    return max(tried, key=lambda pair: bool(pair[1].flag))


def as_mark(work: Work, exercise: Exercise, version: Version, verdict: Verdict) -> Mark:
    flags = [verdict.flag] if verdict.flag else []
    if verdict.status == "passed":
        flags += defined_elsewhere(exercise, version.source)
    if (count := len(attempts(work, exercise))) > 1:
        flags.append(f"{count} versions, of which the best was marked")
    return {
        "name": exercise.name,
        "file": version.path.name,
        "status": verdict.status,
        "message": "\n".join(verdict.lines),
        "flags": flags,
    }
