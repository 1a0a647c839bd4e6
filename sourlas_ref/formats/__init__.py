"""Codes and words as files and text: alist, Matrix Market, lines of bits and typed profiles."""

from .bits import format_bits, read_bits
from .matrices import read_matrix, write_matrix
from .profiles import format_profile, parse_profile

__all__ = [
    "format_bits",
    "format_profile",
    "parse_profile",
    "read_bits",
    "read_matrix",
    "write_matrix",
]
