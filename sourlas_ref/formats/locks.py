"""One process at a time on a file. The system drops the lock however its holder ends."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

if sys.platform == "win32":
    import msvcrt

    FAR = 2**31 - 2  # Windows bars readers from locked bytes, so we lock one beyond any content

    @contextmanager
    def locked(file: BinaryIO) -> Iterator[None]:
        def act(mode: int) -> None:
            file.seek(FAR)
            msvcrt.locking(file.fileno(), mode, 1)

        while True:
            try:
                act(msvcrt.LK_NBLCK)
                break
            except PermissionError:
                time.sleep(0.05)
        try:
            yield
        finally:
            act(msvcrt.LK_UNLCK)

else:
    import fcntl

    @contextmanager
    def locked(file: BinaryIO) -> Iterator[None]:
        fcntl.flock(file, fcntl.LOCK_EX)
        try:
            yield
        finally:
            fcntl.flock(file, fcntl.LOCK_UN)
