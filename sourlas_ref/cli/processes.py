"""Start the worker processes for --jobs, and end them cleanly when a signal arrives."""

import os
import signal
import sys
import tempfile
import threading
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from multiprocessing import active_children, parent_process
from types import FrameType

from .._inputs import require

MAX_JOBS = 61 if os.name == "nt" else 256  # Windows cannot wait on more processes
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
    """Raised when a signal arrives. Its one argument is the signal's number."""


def stop(number: int, frame: FrameType | None) -> None:
    """Handle a termination signal, such as Ctrl-C, by raising `Stopped`."""
    for other in SIGNALS:  # A second signal must not interrupt the clean-up.
        signal.signal(other, signal.SIG_IGN)
    raise Stopped(number)


@contextmanager
def stopping_tidily() -> Iterator[None]:
    """Turn signals into an exception, so that temporary files are removed and workers end.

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


def mask_signals(block: bool) -> None:
    """Block or unblock termination signals in this thread. A new process inherits the setting."""
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_BLOCK if block else signal.SIG_UNBLOCK, SIGNALS)


def start_worker(scratch: str | None) -> None:
    """Make a worker ignore signals, which its parent handles, and exit when its parent does."""
    tempfile.tempdir = scratch
    for number in SIGNALS:
        signal.signal(number, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)  # A broken pool ends its workers with SIGTERM.
    mask_signals(False)
    threading.Thread(target=end_with_parent, daemon=True).start()


def end_with_parent() -> None:
    """Wait until the parent process has ended, however it ended, and then exit."""
    if parent := parent_process():
        parent.join()
        os._exit(1)


@contextmanager
def pool_of(jobs: int, scratch: str | None = None) -> Iterator[Executor | None]:
    """Yield a pool of `jobs` processes, or None if the work is to be done in this process.

    If the folder `scratch` is given, the processes keep their temporary files in it.
    """
    require(1 <= jobs <= MAX_JOBS, f"--jobs must be from 1 to {MAX_JOBS}, not {jobs}")
    if jobs == 1 or sys.platform == "emscripten":  # Python in a browser cannot start processes.
        yield None
        return
    from concurrent.futures import ProcessPoolExecutor

    # The workers and multiprocessing's own helper processes start with the signals blocked.
    # Otherwise a signal to the whole process group would end them with tracebacks.
    mask_signals(True)
    pool = ProcessPoolExecutor(jobs, initializer=start_worker, initargs=(scratch,))
    hook = threading.excepthook
    try:
        mask_signals(True)  # Starting a helper may have unblocked some.
        for _ in range(jobs):  # A pool starts its workers only when it has tasks.
            pool.submit(int)
        mask_signals(False)
        yield pool
    except BaseException:
        # Before Python 3.12, the pool's own thread prints a traceback about cancelled tasks.
        threading.excepthook = lambda arguments: None
        for child in active_children():
            child.kill()
        raise
    finally:
        pool.shutdown()
        threading.excepthook = hook
