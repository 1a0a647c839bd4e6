"""From what a student's function did, to a status and a few lines that say what to mend."""

from collections.abc import Sequence
from pathlib import Path
from random import Random
from typing import NamedTuple, cast

from ..records import Bits
from . import given, puzzle
from .caller import Call, Event, Place
from .exercises import OWN_WORD, Exercise, starter_of
from .inputs import word_call
from .judges import is_bits
from .mistakes import MISTAKES
from .sources import outline

TOLERANCE = 1e-6  # for real numbers; whole ones must be equal
MAX_SHOWN = 160  # characters of a value
STOPPED = "Stopped"  # in place of an exception's name, when the checker ended the call


class Verdict(NamedTuple):
    status: str  # "passed", "failed", "error", "not started" or "missing"
    lines: list[str]
    revealed: str = ""  # the text that a decoder read in the student's own word


def calls_for(exercise: Exercise, seed: int | None, word: object = None) -> list[Call]:
    """The arguments of each call. `word` is the student's RECEIVED, where there is one."""
    calls = exercise.inputs(Random(seed))
    if exercise.name != OWN_WORD.name:
        return calls
    digits = "".join(word.split()) if isinstance(word, str) else ""
    if set(digits) != {"0", "1"} or len(digits) != len(puzzle.shared_code()):
        raise ValueError("RECEIVED is not as it was handed out. Copy it from a fresh course.")
    return [word_call([int(digit) for digit in digits]), *calls]


def too_long(seconds: float) -> str:
    return f"one call was still running after {seconds:g} s: is there an endless loop?"


def is_untouched(exercise: Exercise, source: str) -> bool:
    return outline(source, exercise.function) == outline(starter_of(exercise), exercise.function)


def same(expected: object, got: object) -> bool:
    """A tuple is as good as a list.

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
    text = "<Random>" if isinstance(value, Random) else repr(value)
    return text if len(text) <= MAX_SHOWN else text[: MAX_SHOWN - 3] + "..."


def where(place: Place) -> list[str]:
    """The line that names a place, if it is known. A notebook's cell is in no file."""
    file, line, text = place
    path = Path(file)
    if not line:
        return []
    if path.suffix == ".ipynb":
        label = path.name
    elif path.suffix == ".py" and path.is_file():
        label = f"{path.name}, line {line}"
    else:
        label = f"line {line}"
    return [f"{label}: {text}" if text else label]


def explain_error(event: Event) -> list[str]:
    if event["error"] == "NotImplementedError":
        return [
            "Python still reaches this `raise`, which only held the place for your code.",
            "Delete it, and see that your function ends by returning its answer.",
        ]
    return [f"{event['error']}: {event['text']}"]


def assess(exercise: Exercise, calls: list[Call], events: list[Event]) -> Verdict:
    """The verdict, from the first call that went wrong, which is the smallest."""
    loading, *results = events
    if "error" in loading:
        return Verdict("error", where(loading["place"]) + explain_error(loading))
    revealed = text_revealed(exercise, results[0])
    reading = [f"Your decoder reads your word as: {revealed}"] if revealed else []
    names = loading["names"] + ["argument"] * len(calls[0])
    for call, event in zip(calls, results, strict=False):
        if "error" in event:
            trouble = explain_error(event)
        elif "changed" in event:
            name = names[event["changed"]]
            trouble = [f"This changes its argument `{name}`. Work on a copy: list(...) makes one."]
        elif trouble := compare(exercise, call, event["got"]):
            trouble += diagnose(exercise, calls, results, event)
        else:
            continue
        shown = [f"{name}={brief(value)}" for name, value in zip(names, call, strict=False)]
        lines = where(event.get("place", loading["place"])) or where(loading["place"])
        if exercise.name != OWN_WORD.name:
            lines.append(f"for       {exercise.function}({', '.join(shown)})")
        elif event is not results[0]:
            lines.append("for       another word, which the checker tries after yours")
        lines += trouble
        if event.get("printed"):
            lines.append(f"It printed: {event['printed'].rstrip()}")
        return Verdict("error" if "error" in event else "failed", lines + reading, revealed)
    return Verdict("passed", stray_print(events) + reading, revealed)


def text_revealed(exercise: Exercise, first: Event) -> str:
    if exercise.name == OWN_WORD.name and is_bits(first.get("got"), puzzle.N):
        return puzzle.text_of(cast(Bits, first["got"]))
    return ""


def stray_print(events: list[Event]) -> list[str]:
    for event in events:
        if event.get("printed"):
            remark = "That line prints. It does no harm here, but you can take it out."
            return [*where(event["print_place"]), remark]
    return []


def compare(exercise: Exercise, call: Call, got: object) -> list[str]:
    if exercise.judge:
        complaint = exercise.judge(got, *call)
        if not complaint:
            return []
        shown = brief(got)
        return [complaint] if shown.endswith("...") else [f"got       {shown}", complaint]
    expected = getattr(given, exercise.function)(*call)
    if same(expected, got):
        return []
    return [f"expected  {brief(expected)}", f"got       {brief(got)}"]


def diagnose(
    exercise: Exercise, calls: list[Call], results: Sequence[Event], failed: Event
) -> list[str]:
    """A misconception is named only if it predicts every one of the student's answers."""
    if failed["got"] is None and failed["printed"]:
        return ["It returns nothing. `print` shows a value, but only `return` hands it back."]
    if failed["got"] is None:
        return ["It returns nothing."]
    if failed["got"] in ("<generator>", "<map>"):
        return ["That is not yet a list. Use square brackets, or list(...)."]
    pairs = zip(calls, results, strict=False)
    answers = [(call, event["got"]) for call, event in pairs if "got" in event]
    for mistake in MISTAKES.get(exercise.name, []):
        if all(same(mistake.function(*call), got) for call, got in answers):
            return [mistake.words]
    return []


def blame(name: str, exercise: Exercise) -> str:
    return (
        f"This uses your {name}, which does not pass yet, so the fault may be there. Mend that "
        f"first, or use: from sourlas_ref.classroom.given import {exercise.function}"
    )
