"""Results on standard output, and progress and warnings on standard error."""

import errno
import json
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import TextIO

from .options import Args
from .processes import pool_of

CLOSED_PIPE = (errno.EPIPE, errno.EINVAL) if os.name == "nt" else (errno.EPIPE,)


@contextmanager
def unless_closed(stream: TextIO) -> Iterator[None]:
    """A reader such as `head` may leave early. The command then goes on to its own exit status."""
    try:
        yield
        stream.flush()
    except OSError as error:
        if error.errno not in CLOSED_PIPE:
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def say(lines: Iterable[str], flush: bool = False) -> None:
    """Print the lines as they come, for as long as anyone reads them."""
    with unless_closed(sys.stdout):
        for line in lines:
            print(line, flush=flush)


def warn(text: str) -> None:
    with unless_closed(sys.stderr):
        print(f"sourlas: {text}", file=sys.stderr)


def report(args: Args, result: object, lines: Iterable[str]) -> None:
    """The result as JSON if that was asked for, and otherwise the lines."""
    say([json.dumps(result, allow_nan=False)] if args.json else lines)


def table(rows: Iterable[Sequence[object]]) -> list[str]:
    """Columns that line up.

    >>> table([("a", 1), ("bcd", 2)])
    ['a    1', 'bcd  2']
    """
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]


def progress(done: int, of: int) -> None:
    """Only on a terminal. The cursor goes back, so that what comes next writes over it."""
    if sys.stderr.isatty():
        text = f"  {done}/{of} done" if done < of else ""
        print(text.ljust(24), end="\r", file=sys.stderr, flush=True)


@contextmanager
def workers(jobs: int) -> Iterator[Executor | None]:
    """A pool for work that shows its progress, which is wiped at the end."""
    try:
        with pool_of(jobs) as pool:
            yield pool
    finally:
        progress(1, 1)
