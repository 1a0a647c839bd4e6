"""The process in which a student's code runs.

It is told the inputs, never the answers, and only logs what happens.
"""

import faulthandler
import io
import pickle
import sys
import traceback
from contextlib import suppress
from copy import deepcopy
from inspect import signature
from math import isfinite
from pathlib import Path
from types import ModuleType
from typing import Any

MEMORY = 4 * 2**30  # bytes: an endless loop that fills a list must not bring the laptop down


def load(path: Path) -> ModuleType:
    module = sys.modules[path.stem] = ModuleType(path.stem)
    module.__file__ = str(path)
    source = path.read_bytes()
    text = source.decode("utf-16") if source[:2] in (b"\xff\xfe", b"\xfe\xff") else source
    exec(compile(text, str(path), "exec"), vars(module))
    return module


def plain(value: Any, depth: int = 0) -> Any:
    """Numbers, lists and dicts of Python's own types, so that no comparison of the student's is
    ever asked.
    """
    if type(value).__module__ == "numpy":
        value = value.tolist()
    if type(value) is bool:
        return int(value)
    if value is None or type(value) in (int, str) or (type(value) is float and isfinite(value)):
        return value
    if type(value) in (list, tuple) and depth < 5:
        return type(value)(plain(x, depth + 1) for x in value[:1000])
    if type(value) is dict and depth < 5:
        return {plain(key, 5): plain(x, depth + 1) for key, x in value.items()}
    return f"<{value if type(value) is float else type(value).__name__}>"


class Printed(io.StringIO):
    """Keeps the start of what is printed, and the student's line that began it."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.path, self.line = path, 0

    def write(self, text: str) -> int:
        self.line = self.line or line_in(self.path, traceback.extract_stack())
        return super().write(text[:500]) if self.tell() < 500 else len(text)


def line_in(path: Path, frames: traceback.StackSummary) -> int:
    return next((frame.lineno or 0 for frame in reversed(frames) if frame.filename == str(path)), 0)


def run(folder: Path) -> None:
    """Log one event for loading the file, and one for each call, up to the first error."""
    path, name, calls, seconds = pickle.loads((folder / "job").read_bytes())
    sys.path.append(str(path.parent))  # a student may import an earlier exercise
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    with open(folder / "log", "w", encoding="ascii") as log, open(folder / "stuck", "w") as stuck:
        faulthandler.dump_traceback_later(seconds, file=stuck, exit=True)
        function: Any = None
        for call in None, *calls:
            sys.stdout = sys.stderr = printed = Printed(path)
            event: dict[str, Any] = {}
            try:
                if call is None:
                    function = vars(load(path)).get(name)
                    if not callable(function):
                        raise NameError(f"the file must define a function called {name}")
                    event["defined"] = getattr(
                        getattr(function, "__code__", None), "co_firstlineno", 0
                    )
                    event["names"] = list(signature(function).parameters)
                else:
                    arguments = deepcopy(call)
                    event["got"] = plain(function(*arguments))
                    event["changed"] = [
                        p for p, before in enumerate(call) if plain(arguments[p]) != before
                    ]
                    if event["changed"]:
                        event["line"] = line_that_changes(function, call, path)
            except BaseException as error:
                syntax = isinstance(error, SyntaxError) and error.filename == str(path)
                line = (
                    getattr(error, "lineno", 0)
                    if syntax
                    else line_in(path, traceback.extract_tb(error.__traceback__))
                )
                event = {
                    "error": type(error).__name__,
                    "text": str(getattr(error, "msg", error))[:300],
                    "line": line,
                }
            print(
                ascii(event | {"printed": printed.getvalue(), "print_line": printed.line}),
                file=log,
                flush=True,
            )
            if "error" in event or event.get("changed"):
                break
        faulthandler.cancel_dump_traceback_later()


def line_that_changes(function: Any, call: list[Any], path: Path) -> int:
    """Call it again a line at a time, and see after which one the arguments differ."""
    arguments, lines = deepcopy(call), [0]

    def watch(frame: Any, *_: Any) -> Any:
        if frame.f_code.co_filename == str(path) and plain(arguments) == call:
            lines.append(frame.f_lineno)
        return watch

    sys.settrace(watch)
    try:
        function(*arguments)
    finally:
        sys.settrace(None)
    return lines[-1]


if __name__ == "__main__":
    run(Path(sys.argv[1]))
