"""The NumPy backend passes and decodes as ours does, and a report leads to each bug put in it."""

from dataclasses import replace

import pytest
from helpers import ROOT

from sourlas_ref.crosscheck import check_backend
from sourlas_ref.experiments import Setup, simulate

pytest.importorskip("numpy")

NAME = "backends.numpy_backend"
SOURCE = (ROOT / "tests/backends/numpy_backend.py").read_text("utf-8")
INT8_SUMS = "np.zeros(n, dtype=np.float64)", "np.zeros(n, dtype=np.int8)"


@pytest.fixture
def report_with(sourlas, write_module):
    """Returns the lines of the report on the backend, after one change to its text."""

    def run(old, new, flags):
        assert SOURCE.count(old) == 1
        write_module("mine", SOURCE.replace(old, new))
        outcome = sourlas(f"check --backend mine {flags}")
        assert outcome.status == 1
        return outcome.out.splitlines()

    return run


@pytest.mark.slow
def test_it_passes_random_large_and_outcome_cases():
    report = check_backend(NAME, random=300, suite="all")
    assert report["not_examined"] == ["decode"]


@pytest.mark.parametrize(
    "changes", [{}, {"start": None}, {"order": "parallel"}, {"decoder": "thermal"}], ids=str
)
def test_its_experiments_equal_ours_in_the_keys_that_no_suite_checks(changes):
    setup = replace(Setup({2: 4, 5: 1}, 30, 0.25, words=2, start=0.3, max_sweeps=7), **changes)
    assert simulate(replace(setup, backend=NAME)) == simulate(setup)


def test_repeated_indices_under_plus_equals_shrink_to_two_checks_on_one_spin(report_with):
    bug = "np.add.at(totals, self.spin, edge_values)", "totals[self.spin] += edge_values"
    case, fault, *_ = report_with(*bug, "--only fields,belief")
    assert '"op": "fields", "n": 1, "checks": [[0], [0]], "couplings": [1, 1]' in case
    assert fault.endswith("fields[0]: expected 2, got 1.0")


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_an_int8_sum_fails_the_case_that_is_designed_for_it(report_with):
    lines = report_with(*INT8_SUMS, "--only fields")
    assert "    this case is designed to catch: a sum held in 8 bits" in lines


@pytest.mark.slow
def test_an_int8_sum_starts_to_fail_at_128(report_with):
    _, fault, onset, *_ = report_with(*INT8_SUMS, "--suite large --only large-fields-conn*")
    assert fault.endswith("expected 128, got -128")
    assert onset == "the case passes with 127 checks per spin, and fails with 128"


def test_an_argument_that_is_changed_in_place_is_named(report_with):
    copied = "    spins = as_spins(spins)\n    terms = graph.terms(couplings, spins)\n    totals"
    not_copied = "    terms = graph.terms(couplings, as_spins(spins))\n    totals"
    case, fault, *_ = report_with(copied, not_copied, "--only thermal")
    assert '"op": "thermal", "n": 1' in case
    assert "changed its argument spins in place" in fault


def test_a_trace_that_holds_one_array_shrinks_to_two_sweeps_of_which_the_first_is_wrong(
    report_with,
):
    bug = '"spins": spins.copy()', '"spins": spins'
    case, fault, *_ = report_with(*bug, "--only cascade-oscillation")
    assert '"max_sweeps": 2' in case and "sweep 1, spin 0" in fault


def test_an_index_out_of_range_points_to_the_line_that_used_it(report_with):
    _, fault, *_ = report_with("np.cumsum(sizes) - sizes", "np.cumsum(sizes)", "--only energy")
    line = SOURCE[: SOURCE.index("return np.multiply.reduceat")].count("\n") + 1
    assert "IndexError" in fault and fault.endswith(f"mine.py:{line}")
