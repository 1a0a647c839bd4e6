"""Check any backend: put cases to it, judge its answers, and explain what went wrong.

Reading order

    ops, protocol                                 what a case is, and our own answer to it
    cases, large, outcomes, instances, suites     what is asked; `stored` reads a user's file
    compare, precision, sampling, criteria        what counts as right
    runner, judging, verdicts                     asking a program or a function
    explain, locate, shrink, slips, report        saying what went wrong
"""

from .cases import golden_cases, random_cases
from .protocol import answer
from .verdicts import check_backend

__all__ = ["answer", "check_backend", "golden_cases", "random_cases"]
