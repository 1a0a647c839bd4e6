"""Name a user's decoder in a sweep's CSV file, so that it gets an error-rate curve of its own.

A name ends in a checksum, which tells apart two decoders of one name. It does not show every edit,
since it cannot see the helpers, global variables and libraries that a decoder uses. So a sweep
warns whenever it reuses such rows. Stored sweeps hold these checksums, which must not change.

Nor does the checksum cover a program that is found through PATH. A curve with a label uses none.
"""

import os
import zlib
from contextlib import suppress
from functools import partial
from pathlib import Path
from types import CodeType, FunctionType, MethodType
from urllib.parse import quote_plus

from ..backend import Backend, BackendChoice
from ..crosscheck.process import split_command
from ..pipeline.backends import user_functions

MAX_DEPTH = 6  # `describe` recurses no deeper than this, since a function may refer to itself.
PLAIN_TYPES = (type(None), bool, int, float, str, bytes)


def backend_name(backend: BackendChoice) -> str | None:
    """Return a name for the user's decoding functions, which ends in a checksum of their code.

    Return None if `backend` holds only this package's own functions.
    """
    functions = user_functions(backend)
    if not functions:
        return None
    named = next(iter(functions.values())) if isinstance(backend, Backend) else backend
    return with_checksum(name_of(named), describe(tuple(functions.items())))


def decoder_name(decoder: object) -> str:
    """Return the name of a decoder or a backend, ours or the user's, without any `partial`."""
    return name_of(decoder.func if isinstance(decoder, partial) else decoder)


def name_of(value: object) -> str:
    """Return the name of a function or a module, or else that of the value's class."""
    if isinstance(value, str):  # It is a name already.
        return value
    return getattr(value, "__name__", type(value).__name__)


def with_checksum(name: str, text: str) -> str:
    """Return the name as one word of ASCII, followed by a checksum of the text."""
    return f"{quote_plus(name, safe='<>')}-{zlib.crc32(text.encode()):08x}"


def describe(value: object, depth: int = 0) -> str:
    """Return text that stands for a function's code and settings, and is the same in every process.

    Lists and dicts are left out, because they are likely to change while the function runs.
    """
    if isinstance(value, PLAIN_TYPES):
        return repr(value)
    parts: list[object] = []
    if isinstance(value, tuple):
        parts = list(value)
    elif isinstance(value, CodeType):
        parts = [value.co_code, value.co_names, *value.co_consts]
    elif isinstance(value, FunctionType):
        parts = [value.__code__, value.__defaults__, *(value.__kwdefaults__ or {}).items()]
        parts += [cell.cell_contents for cell in value.__closure__ or ()]
    elif isinstance(value, MethodType):
        parts = [value.__func__, value.__self__]
    elif isinstance(value, partial):
        parts = [value.func, value.args, *value.keywords.items()]
    elif not isinstance(value, type):
        parts = list(getattr(value, "__dict__", {}).items())
    name = getattr(value, "__qualname__", type(value).__qualname__)
    inner = [describe(part, depth + 1) for part in parts] if depth < MAX_DEPTH else []
    return f"{name}({', '.join(inner)})"


def program_name(command: str) -> str:
    """Return the name under which an outside decoder program appears in a sweep's CSV file.

    The name is the command without its directories, followed by a checksum. The checksum covers the
    command and the contents of every file that the command mentions.
    """
    words = split_command(command)
    checksum = zlib.crc32(repr(words).encode())
    for word in words:
        with suppress(OSError):
            if os.path.isfile(word):
                checksum = zlib.crc32(Path(word).read_bytes(), checksum)
    short = " ".join(Path(word).name for word in words)
    return f"{quote_plus(short)}-{checksum:08x}"
