"""Marking one exercise: run the student's function in another process, and compare here."""

import linecache
import os
import pickle
import re
import subprocess
import sys
import tempfile
from ast import literal_eval
from contextlib import suppress
from pathlib import Path
from random import Random
from typing import Any, TypedDict

from ..crosscheck.compare import brief, differ
from . import given
from .exercises import Exercise, file_of, inputs_for

Event = dict[str, Any]  # from `caller`

STARTERS = Path(__file__).with_name("starters")


class Mark(TypedDict):
    name: str
    file: str
    status: str  # "passed", "failed", "error", "not started" or "missing"
    message: str


def call_student(path: Path, exercise: Exercise, calls: list[list[Any]]) -> list[Event]:
    """The events that were logged. If the process never got to its end, the last one says why."""
    with tempfile.TemporaryDirectory() as name:
        folder, home = Path(name), str(Path(__file__).parents[2])
        (folder / "job").write_bytes(
            pickle.dumps((path, exercise.function, calls, exercise.seconds))
        )
        paths = os.pathsep.join(filter(None, (home, os.environ.get("PYTHONPATH"))))
        with suppress(subprocess.TimeoutExpired):
            subprocess.run(
                [sys.executable, "-B", "-m", f"{__package__}.caller", name],
                env=os.environ | {"PYTHONPATH": paths},
                cwd=name,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                timeout=exercise.seconds + 20,
            )
        log, stuck = (
            file.read_text(errors="replace") if file.exists() else ""
            for file in (folder / "log", folder / "stuck")
        )
    events = [literal_eval(line) for line in log.split("\n")[:-1]]
    if len(events) > len(calls):
        return events
    line = re.search(rf'{re.escape(path.name)}", line (\d+)', stuck)
    text = (
        f"still running after {exercise.seconds:g} s: is there an endless loop?"
        if stuck
        else "Python itself stopped"
    )
    return [
        *events,
        {"error": "Stopped", "text": text, "line": int(line[1]) if line else 0, "printed": ""},
    ]


def listed(value: Any) -> Any:
    return [listed(x) for x in value] if isinstance(value, list | tuple) else value


def same(expected: Any, got: Any) -> bool:
    return differ("", listed(expected), listed(got)) is None


def place(path: Path, line: int | None) -> str:
    linecache.checkcache(str(path))
    return (
        f"{path.name}, line {line}: {linecache.getline(str(path), line).strip()}"
        if line
        else path.name
    )


def mark(folder: str | Path, exercise: Exercise) -> Mark:
    path = Path(folder, file_of(exercise)).resolve()
    status, lines = (
        "missing",
        [f"{path.name} is missing. `sourlas exercises init` puts it back, and keeps the rest."],
    )
    if path.is_file():
        calls = inputs_for(exercise, Random())
        status, lines = assess(path, exercise, calls, call_student(path, exercise, calls))
        if (
            status == "failed"
            and path.read_bytes().split() == (STARTERS / path.name).read_bytes().split()
        ):
            status = "not started"
    return {"name": exercise.name, "file": path.name, "status": status, "message": "\n".join(lines)}


def assess(
    path: Path, exercise: Exercise, calls: list[list[Any]], events: list[Event]
) -> tuple[str, list[str]]:
    """The status, and what to say about the first call that went wrong, which is the smallest."""
    loading, *results = events
    if "error" in loading:
        return "error", [place(path, loading["line"]), f"{loading['error']}: {loading['text']}"]
    names = loading["names"] + ["argument"] * len(calls[0])
    for call, event in zip(calls, results, strict=False):
        if event.get("error") == "NotImplementedError":
            return "not started", [
                f"Open {path.name}, and put your code in place of the `raise` on line {event['line']}."
            ]
        where, trouble = event.get("line") or loading["defined"], []
        if "error" in event:
            trouble = [f"{event['error']}: {event['text']}"]
        elif event["changed"]:
            trouble = [
                f"This changes its argument `{names[event['changed'][0]]}`. Work on a copy: list(...) makes one."
            ]
        elif complaint := compare(exercise, call, event["got"]):
            trouble = [*complaint, *diagnose(exercise, calls, results, event)]
        if trouble:
            shown = ", ".join(f"{name}={value}" for name, value in zip(names, call, strict=False))
            said = [f"It printed: {event['printed'].rstrip()}"] if event["printed"] else []
            status = "error" if "error" in event else "failed"
            return status, [
                place(path, where),
                f"for       {exercise.function}({shown})",
                *trouble,
                *said,
            ]
    stray = next((place(path, event["print_line"]) for event in events if event["printed"]), None)
    return "passed", [
        stray,
        "That line prints. It does no harm here, but you can take it out.",
    ] if stray else []


def compare(exercise: Exercise, call: list[Any], got: Any) -> list[str]:
    if exercise.judge:
        complaint = exercise.judge(got, *call)
        return [f"got       {brief(got)}", complaint] if complaint else []
    expected = getattr(given, exercise.function)(*call)
    return [] if same(expected, got) else [f"expected  {expected}", f"got       {brief(got)}"]


def diagnose(
    exercise: Exercise, calls: list[list[Any]], results: list[Event], failed: Event
) -> list[str]:
    """A misconception is named only if it predicts every one of the student's answers."""
    if failed["got"] is None:
        return [
            "It returns nothing."
            + " `print` shows a value, but only `return` hands it back." * bool(failed["printed"])
        ]
    if failed["got"] in ("<generator>", "<map>"):
        return ["That is not yet a list. Use square brackets, or list(...)."]
    answers = [
        (call, event["got"]) for call, event in zip(calls, results, strict=False) if "got" in event
    ]
    beliefs = exercise.misconceptions.items()
    return [
        words for words, wrong in beliefs if all(same(wrong(*call), got) for call, got in answers)
    ][:1]
