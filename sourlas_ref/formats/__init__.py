"""Codes and words as files and text: matrices, bits, soft values and typed profiles."""

from .bits import format_bits, read_bits, read_erasures, read_reals
from .convert import to_checks, to_matrix
from .matrices import read_matrix, write_matrix
from .profiles import format_profile, parse_profile

__all__ = [
    "format_bits",
    "format_profile",
    "parse_profile",
    "read_bits",
    "read_erasures",
    "read_matrix",
    "read_reals",
    "to_checks",
    "to_matrix",
    "write_matrix",
]
