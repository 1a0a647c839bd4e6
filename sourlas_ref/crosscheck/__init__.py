"""Test another implementation (a backend) against this package's, and explain its failures.

A case is one problem, written as a JSON object. Its `op` names the operation to perform, such as
"energy" or "decode". A suite is a set of cases. docs/backends.md specifies the protocol.

Reading order

    ops, fixed_point_trace, protocol        the format of a case, and a Python backend's answer
    cases, large, outcomes, instances,      the suites
      waterfall, case_files, suites
    compare, precision, sampling, criteria  what counts as a correct answer
    process, runner, judging, checking      running a program or a function on the cases
    diagnosis, locate, shrink,              explaining a failure
      convention_errors, report
    external                                using a program as the decoder of an experiment
"""

from .cases import golden_cases, random_cases
from .checking import check_backend
from .external import ExternalDecoder
from .protocol import answer

__all__ = ["ExternalDecoder", "answer", "check_backend", "golden_cases", "random_cases"]
