"""A header is only a promise: check it before anything is allocated."""

from .._inputs import MAX_CHECKS, MAX_SPINS, require


def check_size(where: str, rows: int, columns: int) -> None:
    """Either may be the larger, since the file may be transposed."""
    fits = max(rows, columns) <= MAX_CHECKS and min(rows, columns) <= MAX_SPINS
    limit = f"{MAX_CHECKS:,} by {MAX_SPINS:,}"
    require(fits, f"{where}: {rows:,} rows by {columns:,} columns is past the limit of {limit}")
    require(rows and columns, f"{where}: the matrix has no rows or no columns")
