"""Check an answer and give hints in the caller's own process, for a notebook or a script.

No subprocess, thread or signal is used, so this also works in a browser, under Pyodide.
"""

import dis
from collections import Counter
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import cache, partial
from inspect import getsource, isfunction, ismodule
from pathlib import Path
from textwrap import dedent, indent
from time import monotonic
from types import CodeType, FrameType

from .._inputs import as_count, require
from . import runner
from .course import command
from .exercises import FUNCTIONS, Exercise, earlier_than, find
from .lessons import explanation, hints_for
from .runner import Call, Function, Tracer, is_student_file
from .sources import parse
from .verdicts import (
    Verdict,
    assess,
    calls_for,
    earlier_failure,
    is_untouched,
    review_source,
    too_long,
)

HINTS_ASKED: Counter[str] = Counter()


class Stopped(BaseException):
    """Ends a call that takes too long. A student's `except Exception` does not catch it."""


def check(
    function: Callable[..., object], name: str | int | None = None, *, seed: int | None = None
) -> bool:
    """Test your answer to an exercise, and print the result.

    Args:
        function: Your function.
        name: The exercise's name or number. By default it is found from the function's name.
        seed: Makes the test inputs repeatable. By default they are partly new in each call.

    Returns:
        Whether the answer passed.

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
    verdict = check_function(function, exercise, seed)
    print(f"{exercise.name}: {verdict.status}")
    if verdict.lines:
        print("\n" + indent("\n".join(verdict.lines), "  "))
    if verdict.status == "passed":
        # A time limit makes loops ten times slower, so it is set only where it may be needed.
        guard = partial(time_limit, exercise) if exercise.if_endless else lambda _: nullcontext()
        print("\n" + explanation(exercise, partial(runner.demonstrate, function, guard)))
    else:
        print(f"\nFor a hint: {hint_instruction(function, exercise)}")
    return verdict.status == "passed"


def hint_instruction(function: Function, exercise: Exercise) -> str:
    """Return what the student should type to get a hint for this exercise.

    That is a shell command if their function is defined in the exercise's own file. Otherwise, as
    in a notebook, it is a Python call of `classroom.hint`.
    """
    file = Path(getattr(function, "__globals__", {}).get("__file__") or "")
    if file.name == exercise.file:
        return command("hint", file.parent, exercise.name)
    return f'classroom.hint("{exercise.name}")'


def hint(name: str | int | Callable[..., object]) -> None:
    """Print the hints for an exercise. Each call shows one more than the call before.

    Args:
        name: The exercise's name or number, or your function for it.
    """
    exercise = exercise_of(name) if callable(name) else find(name)
    HINTS_ASKED[exercise.name] += 1
    print(*hints_for(exercise, HINTS_ASKED[exercise.name]), sep="\n")


def exercise_of(function: Function) -> Exercise:
    """Return the first exercise that asks for a function of this name."""
    name = getattr(function, "__name__", "")
    require(
        name in FUNCTIONS,
        f"no exercise asks for a function called {name!r}; keep the starter's name, "
        'or say which exercise it is, as in check(mine, "energy")',
    )
    return find(name)


def time_limit(exercise: Exercise, call: Call) -> AbstractContextManager[None]:
    """Return a context that raises `Stopped` in the student's code once the time limit passes."""
    seconds = runner.seconds_for(call, exercise.seconds)
    deadline = monotonic() + seconds

    def watch(frame: FrameType, kind: str, value: object) -> Tracer | None:
        if not is_student_file(frame.f_code.co_filename):
            return None
        if monotonic() > deadline:
            raise Stopped(too_long(seconds))
        if kind == "call" and jumps_to_itself(frame.f_code):
            frame.f_trace_opcodes = True
        return watch

    return runner.tracing(watch)


@cache
def jumps_to_itself(code: CodeType) -> bool:
    """Return whether an instruction jumps to itself, as in `while True: pass`.

    Such a loop never starts a new line, so it must be traced instruction by instruction.
    """
    jumps = [step for step in dis.get_instructions(code) if "JUMP" in step.opname]
    return any(jump.argval == jump.offset for jump in jumps)


def source_of(function: Function) -> str:
    """Return the function's source, or an empty string if Python did not keep it."""
    try:
        return dedent(getsource(function))
    except (OSError, TypeError):
        return ""


def source_in_context(function: Function, exercise: Exercise) -> str:
    """Build the source of a file that would hold the student's function and all that it can call.

    That is the student's other functions, and an import for each name taken from this package.
    """
    names = {} if from_package(function) else dict(getattr(function, "__globals__", {}))
    names[exercise.function] = function
    pieces = []
    for name, value in names.items():
        if from_package(value):
            pieces.append(f"from sourlas_ref import {value.__name__.split('.')[-1]} as {name}")
        elif isfunction(value) and parse(source := source_of(value)):
            pieces.append(source)
    return "\n".join(pieces)


def from_package(value: object) -> bool:
    """Return whether the value is one of this package's modules or functions."""
    if ismodule(value):
        return value.__name__.startswith("sourlas_ref")
    return isfunction(value) and str(value.__module__).startswith("sourlas_ref")


def check_function(function: Function, exercise: Exercise, seed: int | None) -> Verdict:
    """Run the function on the exercise's test inputs, and return the verdict."""
    names: dict[str, object] = getattr(function, "__globals__", {})
    try:
        calls = calls_for(exercise, seed, names.get("RECEIVED"))
    except ValueError as error:
        return Verdict("error", [str(error)])
    results = list(runner.observe(function, calls, partial(time_limit, exercise)))
    verdict = assess(exercise, calls, [runner.signature_event(function), *results])
    verdict = review_source(exercise, source_in_context(function, exercise), verdict)
    if verdict.status == "passed":
        return verdict
    source = source_of(function)
    raised = results[-1].get("error") == "NotImplementedError"
    if raised and (not source or is_untouched(exercise, source)):
        return Verdict(
            "not started", ["Replace the `raise` line with your code, and run it again."]
        )
    if is_untouched(exercise, source):
        return verdict._replace(status="not started")
    for earlier in earlier_than(exercise):
        used = names.get(earlier.function)
        if used is function or not callable(used) or from_package(used):
            continue
        if f"{earlier.function}(" in source:
            if check_function(used, earlier, seed).status != "passed":
                verdict.lines.append(earlier_failure(earlier.function, earlier))
                break
    return verdict
