"""Call a student's function on the test inputs, and record what happens.

This module never sees the expected results. `in_process` calls `observe` directly. `checker` runs
this file as a script, which starts quickly because it imports nothing from the package.
"""

import builtins
import io
import linecache
import os
import pickle
import random
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import (
    AbstractContextManager,
    contextmanager,
    redirect_stderr,
    redirect_stdout,
    suppress,
)
from functools import cache
from inspect import signature
from math import inf, isfinite
from pathlib import Path
from threading import Thread
from time import monotonic, sleep
from types import FrameType, ModuleType
from typing import NoReturn, TypedDict

Function = Callable[..., object]
Demonstration = Callable[..., Iterable[str]]  # takes the student's function, and yields lines
Call = list[object]  # the arguments
Place = tuple[str, int, str]  # a file, a line's number and its text
Guard = Callable[[Call], AbstractContextManager[None]]  # stops a call that goes on too long
Tracer = Callable[[FrameType, str, object], "Tracer | None"]

NOWHERE: Place = ("", 0, "")
MEMORY = 4 * 2**30  # bytes; an endless loop that fills a list must not use up all the memory
MAX_ENTRIES = 1000  # A longer returned list is cut to this; no right answer is as long.
MAX_DEPTH = 5
MAX_PRINTED = 500
LARGE_CALL = 1000  # characters of arguments; only the longest descent and exercise 21 have more
LARGE_SECONDS = 120
LIBRARIES = (str(Path(__file__).parents[1]), str(Path(traceback.__file__).parent))


class Event(TypedDict, total=False):
    """The result of loading the student's file, or of one call of their function."""

    names: list[str]  # the function's parameters
    got: object
    changed: int  # the position of an argument that the call altered
    error: str  # the exception's name
    text: str  # the exception's message
    place: Place  # of the error or the change, or else of the `def`
    caller: Place  # the student's outermost line that was running at the error
    printed: str
    print_place: Place


@cache
def is_student_file(file: str) -> bool:
    """Return whether a source file is outside this package and every installed library."""
    installed = "site-packages" in file or "dist-packages" in file
    library = any(Path(file).is_relative_to(folder) for folder in LIBRARIES)
    return not (installed or library or file.startswith("<frozen"))


def seconds_for(call: Call, seconds: float) -> float:
    """Return the time limit for a call: `seconds`, or more for a large input.

    Large inputs come last, so an endless loop is nearly always found on a small one first.
    """
    return max(seconds, LARGE_SECONDS) if len(repr(call)) > LARGE_CALL else seconds


def place_of(file: str, line: int | None) -> Place:
    return file, line or 0, linecache.getline(file, line or 0).strip()


def first_student_line(frames: Iterable[traceback.FrameSummary]) -> Place:
    """Return the file and line of the first of these stack frames that is in the student's code."""
    for frame in frames:
        if is_student_file(frame.filename):
            return place_of(frame.filename, frame.lineno)
    return NOWHERE


def plain(value: object, depth: int = 0) -> object:
    """Convert a value to built-in types, so that comparing it runs none of the student's code.

    >>> plain([True, (0.5, "a"), float("nan"), range(3)])
    [1, (0.5, 'a'), '<nan>', '<range>']
    """
    if type(value).__module__ == "numpy" and hasattr(value, "tolist"):
        value = value.tolist()
    if type(value) is bool:
        return int(value)
    if type(value) is float:
        return value if isfinite(value) else f"<{value}>"
    if value is None or type(value) in (int, str):
        return value
    if depth < MAX_DEPTH:
        if type(value) is list or type(value) is tuple:
            return type(value)(plain(entry, depth + 1) for entry in value[:MAX_ENTRIES])
        if type(value) is dict:
            return {plain(key, MAX_DEPTH): plain(value[key], depth + 1) for key in value}
    return f"<{type(value).__name__}>"


class CapturedOutput(io.StringIO):
    """Stores the beginning of what is printed, and the student's line that first printed."""

    place = NOWHERE

    def write(self, text: str) -> int:
        if self.tell() == 0:
            self.place = first_student_line(reversed(traceback.extract_stack()))
        if self.tell() < MAX_PRINTED:
            super().write(text[:MAX_PRINTED])
        return len(text)


def no_input(prompt: object = "", /) -> NoReturn:
    """Replace `input`, which would wait for ever."""
    raise EOFError(
        "input() cannot be used here. The checker passes the values to your function as "
        "its arguments, so remove that call."
    )


@contextmanager
def recording(event: Event, seed: int = 0) -> Iterator[None]:
    """Record in `event` what the block prints or raises.

    The `random` module is seeded, so that an answer which uses it always gets the same mark.
    """
    printed = CapturedOutput()
    real_input = builtins.input
    state = random.getstate()
    builtins.input = no_input
    random.seed(seed)
    try:
        with redirect_stdout(printed), redirect_stderr(printed):
            yield
    except KeyboardInterrupt:
        raise
    except BaseException as error:
        event["error"] = type(error).__name__
        event["text"] = str(error)[:300]
        frames = traceback.extract_tb(error.__traceback__)
        if isinstance(error, RecursionError):  # The line at which the stack ran out is arbitrary.
            del frames[len(frames) // 2 :]
        event["place"] = first_student_line(reversed(frames))
        event["caller"] = first_student_line(frames)
        if isinstance(error, SyntaxError) and error.filename:
            event["text"] = error.msg
            event["place"] = place_of(error.filename, error.lineno)
    finally:
        builtins.input = real_input
        random.setstate(state)
    event["printed"] = printed.getvalue()
    event["print_place"] = printed.place


@contextmanager
def tracing(tracer: Tracer) -> Iterator[None]:
    """Call `tracer` before each line that the block runs, and then restore any debugger."""
    before = sys.gettrace()
    sys.settrace(tracer)
    try:
        yield
    finally:
        sys.settrace(before)


def signature_event(function: Function) -> Event:
    """Return a record of the function's parameter names, and of the file and line of its `def`."""
    event: Event = {"names": list(signature(function).parameters), "place": NOWHERE}
    code = getattr(function, "__code__", None)
    if code and os.path.isfile(code.co_filename):  # A notebook's cell has no file to point to.
        event["place"] = place_of(code.co_filename, code.co_firstlineno)
    return event


def copy_of(call: Call) -> Call:
    """Return a deep copy of the arguments. This is several times as fast as `deepcopy`."""
    return [pickle.loads(pickle.dumps(argument)) for argument in call]


def observe(function: Function, calls: list[Call], guard: Guard) -> Iterator[Event]:
    """Call the student's function on each test input, and yield a record of what happened.

    Stop after a call that raises an exception or changes one of its arguments.
    """
    for number, call in enumerate(calls):
        event: Event = {}
        arguments = copy_of(call)
        with recording(event, seed=number):
            with guard(call):
                returned = function(*arguments)
            # If the last argument is a MockAxes, the result is what was drawn on it.
            last = arguments[-1] if arguments else None
            event["got"] = plain(getattr(last, "drawn", returned))
            for position, argument in enumerate(arguments):
                if argument != call[position] and plain(argument) != plain(call[position]):
                    event["changed"] = position
                    event["place"] = line_that_changes(function, call)
                    break
        yield event
        if "error" in event or "changed" in event:
            return


def demonstrate(function: Function, guard: Guard, demonstration: Demonstration) -> Event:
    """Run an experiment with the student's function, and return a record of its report."""
    event: Event = {}
    with recording(event), guard([]):
        event["got"] = "\n".join(demonstration(function))
    return event


def line_that_changes(function: Function, call: Call) -> Place:
    """Repeat a call line by line, and return the line that changes one of its arguments."""
    arguments = copy_of(call)
    before = plain(call)
    places = [NOWHERE]

    def watch(frame: FrameType, kind: str, value: object) -> Tracer | None:
        file = frame.f_code.co_filename
        if not is_student_file(file) or plain(arguments) != before:
            return None
        places.append(place_of(file, frame.f_lineno))
        return watch

    with tracing(watch):
        function(*arguments)
    return places[-1]


def load(path: Path, source: str) -> ModuleType:
    """Run the source as a module, and return the module.

    Any other exercise file that it mentions is loaded first, as far as its first error. So a
    failing experiment at the end of that file does not prevent importing its function.
    """
    module = ModuleType(path.stem)
    # A notebook has `display` without an import.
    vars(module).update(__file__=str(path), display=print)
    sys.modules[path.stem] = module
    for other in sorted(path.parent.glob("e[0-9][0-9]_*.py")):
        if other.stem in source and other.stem not in sys.modules:
            with recording({}):
                load(other, other.read_text("utf-8-sig", "replace"))
    lines = io.StringIO(source).readlines()  # Error messages quote these, even for a notebook.
    linecache.cache[str(path)] = (len(source), None, lines, str(path))
    exec(compile(source, str(path), "exec"), vars(module))
    return module


def limit_memory() -> None:
    """Limit the memory of this process, on the systems that allow it."""
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))


def events_of(
    path: Path, source: str, name: str, calls: list[Call] | Demonstration, guard: Guard
) -> Iterator[Event]:
    """Yield a record of loading the student's code, and then of each call or of a demonstration."""
    event: Event = {}
    with recording(event), guard([]):
        function = vars(load(path, source)).get(name)
        if not callable(function):
            raise NameError(f"the file must define a function called {name}")
        event.update(signature_event(function))
    yield event
    if "error" not in event and callable(function):
        if callable(calls):
            yield demonstrate(function, guard, calls)
        else:
            yield from observe(function, calls, guard)


def main(folder: Path) -> None:
    """Run the student's code and test inputs that are stored in the folder, and log the results.

    A call that exceeds its time limit ends the process, after a traceback is written. So does the
    removal of the job's file, which means that the checker was interrupted.
    """
    import faulthandler

    del sys.path[0]  # The student's code must not import the files beside this one.
    path, source, name, calls, seconds = pickle.loads((folder / "job").read_bytes())
    sys.path.append(str(path.parent))  # A student may import an earlier exercise.
    limit_memory()
    with open(folder / "log", "w", encoding="ascii") as log, open(folder / "stuck", "w") as stuck:
        deadline = inf

        def stop_at_deadline() -> None:
            while monotonic() < deadline and (folder / "job").exists():
                sleep(0.1)
            faulthandler.dump_traceback(stuck)
            os._exit(1)

        @contextmanager
        def guard(call: Call) -> Iterator[None]:
            nonlocal deadline
            limit = seconds_for(call, seconds)
            deadline = monotonic() + limit
            # Our thread cannot interrupt a long call of a built-in function, but faulthandler can.
            # It is only the fallback, because it may miss the line that is running.
            faulthandler.dump_traceback_later(limit + 1, file=stuck, exit=True)
            yield

        Thread(target=stop_at_deadline, daemon=True).start()
        for event in events_of(path, source, name, calls, guard):
            print(ascii(event), file=log, flush=True)
    os._exit(0)  # Do not wait for any thread that the student's code left running.


if __name__ == "__main__":
    main(Path(sys.argv[1]))
