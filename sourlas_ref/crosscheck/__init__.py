"""Check any backend: put cases to it, judge its answers, and explain what went wrong.

protocol, ops                      what a case is, and the package's own answer to it
cases, large, outcomes, suites     what is asked
compare, precision, criteria       what counts as right
runner, verdicts                   asking a program or a function
locate, shrink, slips, report      explaining a failure
"""

from .cases import golden_cases, random_cases
from .protocol import answer
from .verdicts import check_backend

__all__ = ["answer", "check_backend", "golden_cases", "random_cases"]
