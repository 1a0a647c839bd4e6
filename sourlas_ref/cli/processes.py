"""The processes that do the work, and how a signal ends them all."""

import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import active_children, parent_process
from types import FrameType

from .._inputs import require

MAX_JOBS = 61 if os.name == "nt" else 256  # Windows cannot wait on more
SIGNALS = [
    getattr(signal, name)
    for name in (
        "SIGINT",
        "SIGTERM",
        "SIGHUP",
        "SIGQUIT",
        "SIGBREAK",
        "SIGUSR1",
        "SIGUSR2",
        "SIGXCPU",
    )
    if hasattr(signal, name)
]


class Stopped(KeyboardInterrupt):
    """A signal came. Its one argument is the signal's number."""


def stop(number: int, frame: FrameType | None) -> None:
    for other in SIGNALS:  # a second signal must not cut the tidying short
        signal.signal(other, signal.SIG_IGN)
    raise Stopped(number)


@contextmanager
def stopping_tidily() -> Iterator[None]:
    """Turn signals into an exception, so that drafts are removed and workers end.

    A signal that the caller handles or ignores, as `nohup` does, is left alone.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = {number: signal.getsignal(number) for number in SIGNALS}
    try:
        for number, handler in before.items():
            if handler in (signal.SIG_DFL, signal.default_int_handler):
                signal.signal(number, stop)
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler or signal.SIG_DFL)


def start_worker() -> None:
    """A worker leaves signals to its parent, and ends with it, even if that was killed outright."""
    for number in SIGNALS:
        signal.signal(number, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)  # which is how a broken pool ends its workers
    threading.Thread(target=end_with_parent, daemon=True).start()


def end_with_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(1)


@contextmanager
def pool_of(jobs: int) -> Iterator[Executor | None]:
    """A pool of processes, or None for one job."""
    require(1 <= jobs <= MAX_JOBS, f"--jobs must be from 1 to {MAX_JOBS}, not {jobs}")
    if jobs == 1:
        yield None
        return
    pool = ProcessPoolExecutor(jobs, initializer=start_worker)
    hook = threading.excepthook
    try:
        yield pool
    except BaseException:
        # Before Python 3.12, the pool's own thread trips over cancelled work, and says so loudly.
        threading.excepthook = lambda arguments: None
        for child in active_children():
            child.kill()
        raise
    finally:
        pool.shutdown()
        threading.excepthook = hook
