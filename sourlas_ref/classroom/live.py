"""The checker and the hints in the caller's own process, for a notebook or a script.

There is no subprocess, thread or signal here, so this also works in a browser, under Pyodide.
"""

import dis
from collections import Counter
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import cache, partial
from inspect import getsource
from pathlib import Path
from textwrap import dedent, indent
from time import monotonic
from types import CodeType, FrameType

from .._inputs import as_count, require
from .caller import Call, Function, Tracer, introduce, is_students, observe, seconds_for, tracing
from .course import command
from .exercises import ALL, Exercise, file_of, find, number_of
from .lessons import hints_for, reward
from .verdicts import Verdict, assess, blame, calls_for, is_untouched, too_long

HINTS_ASKED: Counter[str] = Counter()


class Stopped(BaseException):
    """Not an `Exception`, so that a student's `except Exception` does not swallow it."""


def check(
    function: Callable[..., object], name: str | int | None = None, *, seed: int | None = None
) -> bool:
    """Try your answer to an exercise, print what came of it, and return whether it passed.

    The function's own name says which exercise it is, unless `name` gives its name or number.
    A `seed` repeats the same inputs.

    >>> def to_spins(bits):
    ...     return [1 - 2 * bit for bit in bits]
    >>> check(to_spins, seed=0)  # doctest: +ELLIPSIS
    mapping: failed
    ...
      Many books map bit 0 to +1. Here bit 1 is +1.
    ...
    False
    """
    require(callable(function), "check takes your function itself, as in check(to_spins)")
    if seed is not None:
        as_count("the seed", seed)
    exercise = exercise_of(function) if name is None else find(name)
    verdict = try_out(function, exercise, seed)
    print(f"{exercise.name}: {verdict.status}")
    if verdict.lines:
        print("\n" + indent("\n".join(verdict.lines), "  "))
    if verdict.status == "passed":
        print("\n" + reward(exercise))
    else:
        print(f"\nFor a hint: {way_to_hint(function, exercise)}")
    return verdict.status == "passed"


def way_to_hint(function: Function, exercise: Exercise) -> str:
    """A file starts afresh on each run, so only the command can count its hints."""
    file = Path(getattr(function, "__globals__", {}).get("__file__") or "")
    if file.name == file_of(exercise):
        return command("hint", file.parent, exercise.name)
    return f'classroom.hint("{exercise.name}")'


def hint(name: str | int | Callable[..., object]) -> None:
    """Print one more hint each time, for the exercise with this name, number or function."""
    exercise = exercise_of(name) if callable(name) else find(name)
    HINTS_ASKED[exercise.name] += 1
    print(*hints_for(exercise, HINTS_ASKED[exercise.name]), sep="\n")


def exercise_of(function: Function) -> Exercise:
    name = getattr(function, "__name__", "")
    for exercise in ALL:
        if exercise.function == name:
            return exercise
    raise ValueError(
        f"no exercise asks for a function called {name!r}; keep the starter's name, "
        'or say which exercise it is, as in check(mine, "energy")'
    )


def time_limit(exercise: Exercise, call: Call) -> AbstractContextManager[None]:
    """Look at the clock before each of the student's lines."""
    seconds = seconds_for(call, exercise.seconds)
    deadline = monotonic() + seconds

    def watch(frame: FrameType, kind: str, value: object) -> Tracer | None:
        if not is_students(frame.f_code.co_filename):
            return None
        if monotonic() > deadline:
            raise Stopped(too_long(seconds))
        if kind == "call" and jumps_on_the_spot(frame.f_code):
            frame.f_trace_opcodes = True
        return watch

    return tracing(watch)


@cache
def jumps_on_the_spot(code: CodeType) -> bool:
    """As `while True: pass` does. It never starts a new line, so each step must be watched."""
    jumps = [step for step in dis.get_instructions(code) if "JUMP" in step.opname]
    return any(jump.argval == jump.offset for jump in jumps)


def source_of(function: Function) -> str:
    try:
        return dedent(getsource(function))
    except (OSError, TypeError):
        return ""  # it was typed at a prompt that keeps no text


def try_out(function: Function, exercise: Exercise, seed: int | None) -> Verdict:
    names: dict[str, object] = getattr(function, "__globals__", {})
    try:
        calls = calls_for(exercise, seed, names.get("RECEIVED"))
    except ValueError as error:
        return Verdict("error", [str(error)])
    results = list(observe(function, calls, partial(time_limit, exercise)))
    verdict = assess(exercise, calls, [introduce(function), *results])
    if verdict.status == "passed":
        if is_ours(function):
            verdict.lines.append(f"But that is the given {exercise.function}, not your own.")
        return verdict
    source = source_of(function)
    raised = results[-1].get("error") == "NotImplementedError"
    if raised and (not source or is_untouched(exercise, source)):
        return Verdict("not started", ["Put your code in place of the `raise`, and run it again."])
    if is_untouched(exercise, source):
        return verdict._replace(status="not started")
    return verdict._replace(lines=verdict.lines + earlier_faults(function, exercise, seed))


def is_ours(function: Function) -> bool:
    return str(getattr(function, "__module__", "")).startswith("sourlas_ref.")


def earlier_faults(function: Function, exercise: Exercise, seed: int | None) -> list[str]:
    """If it calls one of the student's earlier answers, and that one fails, say so."""
    names = getattr(function, "__globals__", {})
    source = source_of(function)
    for earlier in ALL[: number_of(exercise) - 1]:
        used = names.get(earlier.function)
        if used is function or not callable(used) or is_ours(used):
            continue
        if f"{earlier.function}(" in source and try_out(used, earlier, seed).status != "passed":
            return [blame(earlier.function, earlier)]
    return []
