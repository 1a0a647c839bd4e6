"""Run independent tasks, in this process or on any `concurrent.futures` executor."""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import Executor, Future
from itertools import islice, tee
from operator import length_hint
from typing import TypeVar

Progress = Callable[[int, int], None]  # told how many pieces are done, and of how many
Result = TypeVar("Result")

MAX_PENDING = 512  # tasks that are submitted and not yet collected


def run_tasks(
    work: Callable[..., Result],
    tasks: Iterable[Sequence[object]],
    executor: Executor | None,
    progress: Progress | None,
    count: int = 0,
) -> Generator[Result, None, None]:
    """Yield work(*task) for each task, in order. Closing the generator cancels the rest.

    `tasks` may be an iterator, so that they are never all in memory. `count` is then their number.

    >>> list(run_tasks(pow, [(2, 3), (3, 2)], None, None))
    [8, 9]
    """
    pending: deque[Future[Result]] = deque()
    count = length_hint(tasks, count)
    if executor is not None:
        tasks, ahead = tee(tasks)
    try:
        for done, task in enumerate(tasks):
            if progress:
                progress(done, count)
            if executor is None:
                yield work(*task)
                continue
            for later in islice(ahead, MAX_PENDING - len(pending)):
                pending.append(executor.submit(work, *later))
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()
