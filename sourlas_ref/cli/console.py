"""Results on standard output, progress on standard error, and the processes that do the work."""

import json
import signal
import sys
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import active_children

from .._inputs import require
from .options import Args

MAX_JOBS = 256


def report(args: Args, result: object, lines: Iterable[str]) -> None:
    """The result as JSON if that was asked for, and otherwise the lines."""
    if args.json:
        json.dump(result, sys.stdout, allow_nan=False)
        print()
    else:
        print(*lines, sep="\n")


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
        print(
            f"  {done}/{of} done".ljust(24) if done < of else " " * 24,
            end="\r",
            file=sys.stderr,
            flush=True,
        )


@contextmanager
def workers(jobs: int) -> Iterator[Executor | None]:
    """A pool of processes, or None for one job. Ctrl-C stops them all at once."""
    require(1 <= jobs <= MAX_JOBS, f"--jobs must be from 1 to {MAX_JOBS}, not {jobs}")
    deaf = signal.SIGINT, signal.SIG_IGN
    pool = ProcessPoolExecutor(jobs, initializer=signal.signal, initargs=deaf) if jobs > 1 else None
    try:
        yield pool
    except BaseException:
        for child in active_children():
            child.kill()
        raise
    finally:
        progress(1, 1)
        if pool:
            pool.shutdown()
