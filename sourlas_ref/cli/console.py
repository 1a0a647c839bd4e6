"""Print results on standard output, and progress and warnings on standard error."""

import errno
import json
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import Any, TextIO

from .options import Args
from .processes import pool_of

PYTHON = "py" if os.name == "nt" else "python3"  # the command to name in messages
CLOSED_PIPE = (errno.EPIPE, errno.EINVAL) if os.name == "nt" else (errno.EPIPE,)


@contextmanager
def unless_closed(stream: TextIO) -> Iterator[None]:
    """Flush the stream after the block, and discard further output if its pipe has been closed.

    A reader such as `head` may close the pipe early. The command still finishes, and returns its
    own exit status.
    """
    try:
        yield
        stream.flush()
    except OSError as error:
        if error.errno not in CLOSED_PIPE:
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def say(lines: Iterable[str], flush: bool = False) -> None:
    """Print each line on standard output. Stop quietly if the pipe is closed."""
    with unless_closed(sys.stdout):
        for line in lines:
            print(line, flush=flush)


def warn(text: str) -> None:
    """Print one line on standard error, after the name of the program."""
    with unless_closed(sys.stderr):
        print(f"sourlas: {text}", file=sys.stderr)


def show_warning(
    message: object, category: object, filename: str, lineno: int, *rest: Any, **options: Any
) -> None:
    """Print a Python warning as one line. Ours are all of the category `UserWarning`.

    Any other kind may come from the user's own code, so its file and line are printed too.
    """
    warn(str(message) if category is UserWarning else f"{filename}:{lineno}: {message}")


def report(args: Args, result: object, lines: Iterable[str]) -> None:
    """Print `result` as JSON if --json was given, and otherwise print `lines`."""
    say([json.dumps(result, allow_nan=False)] if args.json else lines)


def table(rows: Iterable[Sequence[object]]) -> list[str]:
    """Return one line of text for each row, padded so that the columns line up.

    >>> table([("a", 1), ("bcd", 2)])
    ['a    1', 'bcd  2']
    """
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]


def progress(done: int, of: int) -> None:
    """Show how many tasks of a long command are done, if standard error is a terminal.

    The cursor returns to the start of the line, so that the next output replaces the count.
    """
    if sys.stderr.isatty():
        text = f"  {done}/{of} done" if done < of else ""
        print(text.ljust(24), end="\r", file=sys.stderr, flush=True)


@contextmanager
def workers(jobs: int, scratch: str | None = None) -> Iterator[Executor | None]:
    """Yield a process pool, or None for one job, and erase the progress line at the end."""
    try:
        with pool_of(jobs, scratch) as pool:
            yield pool
    finally:
        progress(1, 1)
