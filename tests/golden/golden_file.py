"""Read the stored cases, which are in sourlas_ref/crosscheck/golden.jsonl."""

import pytest

import sourlas_ref as ref
from sourlas_ref import fast
from sourlas_ref.crosscheck import golden_cases

CASES = {case["id"]: case for case in golden_cases()}

# This runs a test on the reference, and on `fast`. Use it only where `fast` has code of its own.
on_reference_and_fast = pytest.mark.parametrize("backend", [ref, fast], ids=["reference", "fast"])


def each_case(op):
    """Run a test once for each stored case of this operation, under the case's id."""
    chosen = {name: case for name, case in CASES.items() if case["op"] == op}
    return pytest.mark.parametrize("case", chosen.values(), ids=chosen.keys())


def stored(name, *keys):
    """Return some entries of a stored case, which may be inputs or parts of its answer."""
    case = CASES[name]
    return tuple(case[key] if key in case else case["expected"][key] for key in keys)


def close_to(expected):
    """Compare real numbers with stored ones, which are rounded to twelve decimals."""
    return pytest.approx(expected, rel=0, abs=1e-9)
