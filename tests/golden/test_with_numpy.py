"""Run every stored case on a vectorised implementation: tests/backends/numpy_backend.py."""

import pytest
from golden_file import CASES

from sourlas_ref.crosscheck import answer
from sourlas_ref.crosscheck.compare import value_difference

pytest.importorskip("numpy")


@pytest.mark.parametrize("case", CASES.values(), ids=CASES.keys())
def test_the_numpy_backend_gives_the_whole_stored_answer(case):
    got = answer(case, "backends.numpy_backend")
    assert value_difference("", case["expected"], got, tolerance=1e-9) is None
