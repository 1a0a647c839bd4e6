"""Skip the title and the column names that a spreadsheet has above its numbers.

A line with text in it may also be a row with a label, a mistyped value or a missing one. To skip
such a row would give another code, or lose a word. So a line is skipped only if it has fewer than
a third as many values as the first row of numbers, and a warning quotes it.
"""

import re
from collections.abc import Iterator
from itertools import islice
from warnings import warn

from .._inputs import require
from .lines import Line
from .rows import DELIMITERS, cells_in, cleaned

MAX_LINES = 30  # A file with no row of numbers among this many lines is left as it is.
MAX_CELLS = 10_000  # A row may be very long, and this many of its cells show what it is.
# A cell in a row of numbers. It may hold erased bits, or a dash for a block of zeros.
NUMBER = re.compile(r"(?i)[-+]?(inf|infinity|nan|[\d_.?]+(e[-+]?\d+)?)|[-\u2013\u2014]{1,2}")
# A cell that may stand for a value: it has part of a number or two bits, or marks a missing value.
VALUE = re.compile(r"(?i)^[-+]*\d|\.\d|[01]{2}|^[-+]?(inf|nan|n/?a|null|none|true|false|\?*|#.*)$")


def without_titles(lines: Iterator[Line]) -> Iterator[Line]:
    """Yield the lines of a file, except for any text above its first row of numbers.

    Raise an error if such a line of text could be a row too.
    """
    start = []
    width = 0
    for where, line in islice(lines, MAX_LINES):
        cells = cells_in(DELIMITERS.sub(" ", cleaned(line)), MAX_CELLS)[:MAX_CELLS]
        words = [cell for cell in cells if not NUMBER.fullmatch(cell)]
        start.append((where, line, cells, words))
        if cells and not words:
            width = len(cells)
            break
    for where, line, cells, words in start:
        if not (words and width):
            yield where, line
            continue
        values = list(filter(VALUE.search, cells))
        readings = f"this may be a title, or a row with {words[0][:20]!r} in place of a number"
        require(3 * len(values) < width, f"{where}: {readings}; put # before a title")
        warn(f"{where}: skipped the title {line[:40]!r}; every column below is data", stacklevel=2)
    yield from lines
