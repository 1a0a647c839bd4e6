"""Compare what a student's function did with what it should do, and say what to correct."""

import os
from collections.abc import Sequence
from pathlib import Path
from random import Random
from typing import NamedTuple, cast

from ..records import Bits
from . import puzzle
from .exercises import OWN_WORD, Exercise
from .imports import forbidden_imports
from .inputs import word_call
from .judges import is_bits
from .lessons import starter_of
from .runner import Call, Event, Place
from .sources import outline, read_version

TOLERANCE = 1e-6  # for real numbers; integers must be equal
MAX_SHOWN = 160  # characters of a value
STOPPED = "Stopped"  # used as the exception's name when the checker ended the call
# These may be the fault of the marker's computer: it may be slower, or have less memory, fewer
# packages or an older Python than the student's.
FLAGGED_ERRORS = STOPPED, "MemoryError", "ModuleNotFoundError", "ImportError", "SyntaxError"


class Verdict(NamedTuple):
    """The result of checking one answer."""

    status: str  # "passed", "failed", "error", "not started" or "missing"
    lines: list[str]  # for the student
    revealed: str = ""  # the text that the student's decoder found in exercise 21
    flag: str = ""  # for the teacher


def calls_for(exercise: Exercise, seed: int | None, word: object = None) -> list[Call]:
    """Return the arguments of each test call. `word` is the noisy codeword of exercise 21."""
    calls = exercise.inputs(Random(seed))
    if exercise.name != OWN_WORD.name:
        return calls
    digits = "".join(word.split()) if isinstance(word, str) else ""
    if set(digits) != {"0", "1"} or len(digits) != len(puzzle.shared_code()):
        raise ValueError("RECEIVED has been changed. Copy it from the file that you were given.")
    return [word_call([int(digit) for digit in digits]), *calls]


def too_long(seconds: float) -> str:
    return f"one call was still running after {seconds:g} s: is there an endless loop?"


def is_untouched(exercise: Exercise, source: str) -> bool:
    """Return whether the function is still as it was handed out, apart from names and comments."""
    return outline(source, exercise.function) == outline(starter_of(exercise), exercise.function)


def same(expected: object, got: object) -> bool:
    """Return whether two values are equal, allowing for rounding. A tuple equals a list.

    >>> same([1, [0.5]], (1.0, [0.5000001])), same([1], [1, 1])
    (True, False)
    """
    if isinstance(expected, list | tuple) and isinstance(got, list | tuple):
        return len(expected) == len(got) and all(map(same, expected, got))
    if isinstance(expected, float) and isinstance(got, int | float):
        slack = TOLERANCE * max(1, abs(expected))
        return expected - slack <= got <= expected + slack
    return expected == got


def brief(value: object) -> str:
    """Return the value as text, shortened if it is long."""
    text = "<Random>" if isinstance(value, Random) else repr(value)
    return text if len(text) <= MAX_SHOWN else text[: MAX_SHOWN - 3] + "..."


def where(place: Place) -> list[str]:
    """Return a line of feedback that quotes the student's line, or no line if it is unknown."""
    file, line, text = place
    path = Path(file)
    if not line:
        return []
    if not os.path.isfile(path):  # a cell of a running notebook
        label = f"line {line}"
    elif text in "".join(read_version(path).source.split("\n")[line - 1 : line]):
        label = f"{path.name}, line {line}"
    else:  # The answer was extracted from the file, so its line numbers differ.
        label = path.name
    return [f"{label}: {text}" if text else label]


def explain_error(exercise: Exercise, event: Event) -> list[str]:
    """Return the lines of feedback for an exception, or for a call that was stopped."""
    if event["error"] == "NotImplementedError":
        return [
            "Python still reaches this `raise`, which was only a placeholder for your code.",
            "Delete it, and make sure that your function ends by returning its answer.",
        ]
    lines = [f"{event['error']}: {event['text']}"]
    if event.get("caller", event["place"]) != event["place"]:
        lines += [f"It was called from {line}" for line in where(event["caller"])]
    if "is not defined" in event["text"]:
        lines.append("Check its spelling. Is an import missing, such as `import math`?")
    if exercise.if_endless and "endless loop" in event["text"]:
        lines.append(exercise.if_endless)
    return lines


def flag_for(event: Event) -> str:
    """Return the error of a call if it need not be the student's fault, or an empty string."""
    return f"{event['error']}: {event['text']}" if event.get("error") in FLAGGED_ERRORS else ""


def assess(exercise: Exercise, calls: list[Call], events: list[Event]) -> Verdict:
    """Judge the recorded calls of a student's function, and describe the smallest failing one."""
    loading, *results = events
    if "error" in loading:
        lines = where(loading["place"]) + explain_error(exercise, loading)
        return Verdict("error", lines, flag=flag_for(loading))
    revealed = text_revealed(exercise, results[0])
    reading = [f"Your decoder reads your word as: {revealed}"] if revealed else []
    names = loading["names"] + ["argument"] * len(calls[0])
    for call, event in zip(calls, results, strict=False):
        if "error" in event:
            problem = explain_error(exercise, event)
        elif "changed" in event:
            name = names[event["changed"]]
            problem = [f"This changes its argument `{name}`. Make a copy first, with list(...)."]
        elif problem := compare(exercise, call, event["got"]):
            problem += diagnose(exercise, calls, results, event)
        else:
            continue
        shown = [f"{name}={brief(value)}" for name, value in zip(names, call, strict=False)]
        lines = where(event.get("place", loading["place"])) or where(loading["place"])
        if exercise.name != OWN_WORD.name:
            lines.append(f"for       {exercise.function}({', '.join(shown)})")
        elif event is not results[0]:
            lines.append("for       another word, which the checker tries after yours")
        lines += problem
        if event.get("printed"):
            lines.append(f"It printed: {event['printed'].rstrip()}")
        status = "error" if "error" in event else "failed"
        return Verdict(status, lines + reading, revealed, flag_for(event))
    return Verdict("passed", stray_print(events) + reading, revealed)


def review_source(exercise: Exercise, source: str, verdict: Verdict) -> Verdict:
    """Return the verdict, amended by what the answer's source shows.

    An answer that calls this package's solution does not pass. Wrong results get advice if the
    answer uses ^, except in the first three exercises, where exclusive or is a natural choice.
    """
    if verdict.status != "passed":
        if exercise.number > 3 and "BitXor" in outline(source, exercise.function):
            verdict.lines.append("In Python, ^ is exclusive or. For a power, write **.")
    elif names := ", ".join(forbidden_imports(exercise, source)):
        flag = f"uses the reference's {names}"
        advice = "Write that part yourself. You may import the functions of earlier exercises."
        return Verdict("failed", [f"The results are right, but this {flag}.", advice], flag=flag)
    return verdict


def text_revealed(exercise: Exercise, first: Event) -> str:
    """Return the text that the student decoded in exercise 21, or an empty string."""
    if exercise.name == OWN_WORD.name and is_bits(first.get("got"), puzzle.N):
        return puzzle.text_of(cast(Bits, first["got"]))
    return ""


def stray_print(events: list[Event]) -> list[str]:
    """Return a remark that points to the first line of the student's code that printed, if any."""
    for event in events:
        if event.get("printed"):
            remark = "That line prints. It does no harm here, but you can remove it."
            return [*where(event["print_place"]), remark]
    return []


def compare(exercise: Exercise, call: Call, got: object) -> list[str]:
    """Return lines that say how the result of one call is wrong, or no lines if it is right."""
    if exercise.solution:
        expected = exercise.solution(*call)
        if not same(expected, got):
            return [f"expected  {brief(expected)}", f"got       {brief(got)}"]
    elif exercise.judge and (complaint := exercise.judge(got, *call)):
        shown = brief(got)
        return [complaint] if shown.endswith("...") else [f"got       {shown}", complaint]
    return []


def diagnose(
    exercise: Exercise, calls: list[Call], results: Sequence[Event], failed: Event
) -> list[str]:
    """Name the student's mistake, if a known wrong answer gives the same result in every call."""
    if failed["got"] is None and failed["printed"]:
        return ["It returns nothing. `print` shows a value, but only `return` gives it back."]
    if failed["got"] is None:
        return ["It returns nothing. Is a `return` missing?"]
    if failed["got"] in ("<generator>", "<map>"):
        return ["That is not yet a list. Use square brackets, or list(...)."]
    pairs = zip(calls, results, strict=False)
    answers = [(call, event["got"]) for call, event in pairs if "got" in event]
    for advice, wrong_answer in exercise.mistakes.items():
        if all(same(wrong_answer(*call), got) for call, got in answers):
            return [advice]
    return []


def earlier_failure(name: str, exercise: Exercise) -> str:
    """Return advice for an answer that uses the student's own failing answer to `exercise`."""
    return (
        f"This uses your {name}, which does not pass yet, so the mistake may be there. Correct it "
        f"first, or use: from sourlas_ref.classroom.given import {exercise.function}"
    )
