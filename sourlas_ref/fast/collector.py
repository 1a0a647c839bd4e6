"""The idea: Python's cycle collector keeps walking over a code's millions of lists, which hold no
cycles. Pause it.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def no_gc() -> Iterator[None]:
    """Use it as `with no_gc():` or as a decorator. It changes no result."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
