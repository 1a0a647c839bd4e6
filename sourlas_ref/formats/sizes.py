"""A header is only a promise: check it before anything is allocated."""

from .._inputs import MAX_CHECKS, MAX_ONES, MAX_SPINS

MAX_LINE = 100_000_000  # characters: the longest word, with a comma and a space after each bit
MAX_UNPACKED = 200_000_000  # bytes: about what can be unpacked and thrown away in a second
USUAL_PACKING = 10  # A file that only lists indices packs less than this, and may be any size.
MAX_EMPTY_ROWS = 100_000  # each costs memory, though the file spends no byte on it


def check_size(where: str, rows: int, columns: int) -> None:
    """Either may be the larger, since the file may be transposed."""
    if max(rows, columns) > MAX_CHECKS or min(rows, columns) > MAX_SPINS:
        size = f"{rows:,} rows by {columns:,} columns"
        raise ValueError(f"{where}: {size} is past the limit of {MAX_CHECKS:,} by {MAX_SPINS:,}")
    if min(rows, columns) < 1:
        raise ValueError(f"{where}: the matrix has no rows or no columns")


def check_ones(where: str, ones: int) -> None:
    if ones > MAX_ONES:
        raise ValueError(f"{where}: {ones:,} entries is past the limit of {MAX_ONES:,}")


def check_sparse(where: str, rows: int, columns: int, ones: int) -> None:
    """For the formats that list only the ones, in which a few bytes can ask for a huge matrix."""
    check_size(where, rows, columns)
    check_ones(where, ones)
    if rows > ones + MAX_EMPTY_ROWS or columns > ones + MAX_SPINS:
        raise ValueError(
            f"{where}: {rows:,} rows by {columns:,} columns with only {ones:,} entries is past "
            f"the limit of {MAX_EMPTY_ROWS:,} empty rows and {MAX_SPINS:,} empty columns"
        )


def check_unpacked(name: str, packed: int, size: int, lines: int = 0) -> None:
    """A small file must not unpack to more than any code needs."""
    too_long = lines > max(MAX_CHECKS, packed)
    if too_long or size > max(MAX_UNPACKED, USUAL_PACKING * packed):
        limit = f"{MAX_CHECKS:,} lines" if too_long else f"{MAX_UNPACKED:,} bytes"
        raise ValueError(f"{name}: unpacked, it is past the limit of {limit} for a packed file")
