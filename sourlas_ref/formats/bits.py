"""Lines of bits: one block a line, with or without spaces or commas between the bits.

`#` starts a comment.
"""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from .._inputs import require
from .lines import read_lines

SEPARATORS = str.maketrans("", "", ',;"')
SPREADSHEET_ERROR = re.compile(
    r"#(N/A|[A-Z/0]+[!?])"
)  # such as #DIV/0!, which must not pass for a comment
TO_BITS, TO_DIGITS = bytes.maketrans(b"01", b"\0\1"), bytes.maketrans(b"\0\1", b"01")


def read_bits(path: str | Path, length: int | None = None) -> Iterator[bytes]:
    """Each line as bytes of 0 and 1, which index like a list.

    If a length is given, every line must have it.
    """
    empty = True
    for where, line in read_lines(path):
        kept = line if SPREADSHEET_ERROR.search(line) else line.partition("#")[0]
        digits = "".join(kept.translate(SEPARATORS).split())
        if digits.encode().translate(None, b"01"):
            stray = next(character for character in digits if character not in "01")
            hint = "; these look like spins, so write -1 as 0" if "-1" in digits else ""
            raise ValueError(f"{where}: expected only 0 and 1, not {stray!r}{hint}")
        if digits:
            require(
                length in (None, len(digits)), f"{where}: expected {length} bits, not {len(digits)}"
            )
            empty = False
            yield digits.encode().translate(TO_BITS)
    require(
        not empty, f"{'<stdin>' if path == '-' else path} holds no bits"
    )  # as when a command before it in a pipe fails


def format_bits(bits: Sequence[int]) -> str:
    """One line, without its end.

    >>> format_bits([0, 1, 1])
    '011'
    """
    return bytes(iter(bits)).translate(TO_DIGITS).decode()
