"""Check any backend against the reference: the protocol, the golden cases, and a runner that
explains a mismatch.
"""

from .cases import golden_cases, random_cases
from .protocol import answer
from .verdicts import check_backend

__all__ = ["answer", "check_backend", "golden_cases", "random_cases"]
