"""Calling a student's function, and noting what happens. It is told the inputs, never the answers.

`live` calls `observe` in its own process. `checker` runs this file as a script, which imports
nothing of the package and so starts quickly.
"""

import builtins
import io
import linecache
import os
import pickle
import random
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import (
    AbstractContextManager,
    contextmanager,
    redirect_stderr,
    redirect_stdout,
    suppress,
)
from copy import deepcopy
from functools import cache
from inspect import signature
from math import isfinite
from pathlib import Path
from threading import Timer
from types import FrameType, ModuleType
from typing import NoReturn, TypedDict

Function = Callable[..., object]
Call = list[object]  # the arguments
Place = tuple[str, int, str]  # a file, a line's number and its text
Guard = Callable[[Call], AbstractContextManager[None]]  # stops a call that goes on too long
Tracer = Callable[[FrameType, str, object], "Tracer | None"]

NOWHERE: Place = ("", 0, "")
MEMORY = 4 * 2**30  # bytes: an endless loop that fills a list must not bring the laptop down
MAX_ENTRIES = 1000  # of a list that is returned; no right answer has as many
MAX_DEPTH = 5
MAX_PRINTED = 500
LARGE_CALL = 1000  # characters of its arguments; only a descent of 100 sweeps and a word have more
LARGE_SECONDS = 120
LIBRARIES = (str(Path(__file__).parents[1]), str(Path(traceback.__file__).parent))


class Event(TypedDict, total=False):
    """What came of loading the function, or of one call."""

    names: list[str]  # the function's parameters
    got: object
    changed: int  # the position of an argument that the call altered
    error: str  # the exception's name
    text: str  # and what it says
    place: Place  # of the error or the change, or else of the `def`
    printed: str
    print_place: Place


@cache
def is_students(file: str) -> bool:
    installed = "site-packages" in file or "dist-packages" in file
    library = any(Path(file).is_relative_to(folder) for folder in LIBRARIES)
    return not (installed or library or file.startswith("<frozen"))


def seconds_for(call: Call, seconds: float) -> float:
    """A large input gets longer. It comes last, so an endless loop is seldom waited for there."""
    return max(seconds, LARGE_SECONDS) if len(repr(call)) > LARGE_CALL else seconds


def place_of(file: str, line: int | None) -> Place:
    return file, line or 0, linecache.getline(file, line or 0).strip()


def innermost(frames: traceback.StackSummary) -> Place:
    """The student's line that was running."""
    for frame in reversed(frames):
        if is_students(frame.filename):
            return place_of(frame.filename, frame.lineno)
    return NOWHERE


def plain(value: object, depth: int = 0) -> object:
    """The value in Python's own types, so that no comparison of the student's is ever asked.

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


class Printed(io.StringIO):
    """Keeps the start of what is printed, and the student's line that began it."""

    place = NOWHERE

    def write(self, text: str) -> int:
        if self.tell() == 0:
            self.place = innermost(traceback.extract_stack())
        if self.tell() < MAX_PRINTED:
            super().write(text[:MAX_PRINTED])
        return len(text)


def no_input(prompt: object = "", /) -> NoReturn:
    raise EOFError(
        "nobody is there to answer input(). The checker hands the values to your function as "
        "its arguments, so take that call out."
    )


@contextmanager
def recording(event: Event, seed: int = 0) -> Iterator[None]:
    """Note what the block prints or raises. The `random` module is seeded, for a fair mark."""
    printed = Printed()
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
        if isinstance(error, RecursionError):  # the last line reached is an accident
            del frames[len(frames) // 2 :]
        event["place"] = innermost(frames)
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
    """Call `tracer` before each line of the block, and then give way to any debugger again."""
    before = sys.gettrace()
    sys.settrace(tracer)
    try:
        yield
    finally:
        sys.settrace(before)


def introduce(function: Function) -> Event:
    event: Event = {"names": list(signature(function).parameters), "place": NOWHERE}
    code = getattr(function, "__code__", None)
    if code and os.path.isfile(code.co_filename):  # a cell's feedback stands right under it
        event["place"] = place_of(code.co_filename, code.co_firstlineno)
    return event


def observe(function: Function, calls: list[Call], guard: Guard) -> Iterator[Event]:
    """One event for each call, up to the first error."""
    for number, call in enumerate(calls):
        event: Event = {}
        arguments = deepcopy(call)
        with recording(event, seed=number):
            with guard(call):
                returned = function(*arguments)
            # What a function draws on a sketch is its answer.
            last = arguments[-1] if arguments else None
            event["got"] = plain(getattr(last, "drawn", returned))
            for position, argument in enumerate(arguments):
                if plain(argument) != plain(call[position]):
                    event["changed"] = position
                    event["place"] = line_that_changes(function, call)
                    break
        yield event
        if "error" in event or "changed" in event:
            return


def line_that_changes(function: Function, call: Call) -> Place:
    """Call it again a line at a time, and see after which one the arguments differ."""
    arguments = deepcopy(call)
    before = plain(call)
    places = [NOWHERE]

    def watch(frame: FrameType, kind: str, value: object) -> Tracer | None:
        file = frame.f_code.co_filename
        if not is_students(file) or plain(arguments) != before:
            return None
        places.append(place_of(file, frame.f_lineno))
        return watch

    with tracing(watch):
        function(*arguments)
    return places[-1]


def load(path: Path, source: str) -> ModuleType:
    """Run the source as a module. Its lines are remembered, as a notebook's are in no file."""
    module = ModuleType(path.stem)
    module.__file__ = str(path)
    sys.modules[path.stem] = module
    lines = io.StringIO(source).readlines()
    linecache.cache[str(path)] = (len(source), None, lines, str(path))
    exec(compile(source, str(path), "exec"), vars(module))
    return module


def limit_memory() -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system has such a limit
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))


def events_of(
    path: Path, source: str, name: str, calls: list[Call], guard: Guard
) -> Iterator[Event]:
    """One event for loading the source, and then those of the calls."""
    event: Event = {}
    with recording(event), guard([]):
        function = vars(load(path, source)).get(name)
        if not callable(function):
            raise NameError(f"the file must define a function called {name}")
        event.update(introduce(function))
    yield event
    if "error" not in event and callable(function):
        yield from observe(function, calls, guard)


def main(folder: Path) -> None:
    """Do the job in the folder, and log its events there. A call that is stuck ends the process."""
    import faulthandler

    del sys.path[0]  # this file's neighbours are not the student's
    path, source, name, calls, seconds = pickle.loads((folder / "job").read_bytes())
    sys.path.append(str(path.parent))  # a student may import an earlier exercise
    limit_memory()
    with open(folder / "log", "w", encoding="ascii") as log, open(folder / "stuck", "w") as stuck:

        def give_up() -> None:
            faulthandler.dump_traceback(stuck)
            os._exit(1)

        @contextmanager
        def guard(call: Call) -> Iterator[None]:
            limit = seconds_for(call, seconds)
            timer = Timer(limit, give_up)
            timer.start()
            # The timer cannot interrupt one long built-in call. This can, but it reads the frames
            # while they change, and so may miss the line.
            faulthandler.dump_traceback_later(limit + 1, file=stuck, exit=True)
            try:
                yield
            finally:
                timer.cancel()

        for event in events_of(path, source, name, calls, guard):
            print(ascii(event), file=log, flush=True)
    os._exit(0)  # a thread that the student left running must not keep the checker waiting


if __name__ == "__main__":
    main(Path(sys.argv[1]))
