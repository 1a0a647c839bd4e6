"""The stored sweep of a designed code: what the docs quote, and what `design` predicted."""

from math import exp, factorial

import pytest
from helpers import ROOT

from sourlas_ref import theory
from sourlas_ref.experiments import Setup, read_sweep, simulate
from sourlas_ref.formats.ledger import read_counts
from sourlas_ref.formats.profiles import format_profile, parse_profile
from sourlas_ref.pictures import plot_sweep

SWEEP = ROOT / "docs" / "sweeps" / "designed.csv"
PAGE = (ROOT / "docs" / "design.md").read_text("utf-8")
POINTS = read_sweep(SWEEP)
DESIGNED = {point["flip"]: point for point in POINTS if "fixed-point" in point["options"]}


def count(point, name):
    return round(point[name][0] * point["words"])


@pytest.mark.parametrize("flip", DESIGNED)
def test_the_docs_quote_the_stored_counts(flip):
    point = DESIGNED[flip]
    failed = count(point, "failure_rate")
    assert point["profile"] in PAGE
    assert f"| {flip} | {point['words']:,} | {failed:,} (" in PAGE
    assert f") | {count(point, 'block_error_rate'):,} (" in PAGE


def test_a_deep_sweep_is_drawn_beside_the_limit_for_its_length():
    pytest.importorskip("matplotlib")
    _, right = plot_sweep(POINTS).axes
    [limit] = [dict(line.get_xydata()) for line in right.lines if line.get_linestyle() == "-."]
    assert right.get_yscale() == "symlog"
    assert limit[0.276] == pytest.approx(9.3e-4, rel=0.02)


@pytest.mark.parametrize("change", [{"side_information": True}, {"options": "bias=0.1"}])
def test_that_limit_is_left_out_where_it_does_not_apply(change):
    pytest.importorskip("matplotlib")
    _, right = plot_sweep([point | change for point in DESIGNED.values()]).axes
    assert "-." not in [line.get_linestyle() for line in right.lines]


@pytest.mark.slow
def test_design_gives_the_stored_profile_and_a_count_that_agrees():
    found = theory.design(1 / 7, 0.27, decoder="fixed-point")
    point = DESIGNED[0.27]
    assert format_profile(found["profile"]) == point["profile"]

    expected = point["words"] * (found["failure_rate"] + point["n"] * found["error_floor"])
    seen = count(point, "block_error_rate")
    chances = [exp(-expected) * expected**k / factorial(k) for k in range(seen + 1)]
    assert sum(chances) > 0.025  # not too few
    assert sum(chances[:-1]) < 0.975  # and not too many


@pytest.mark.slow
def test_a_stored_trial_comes_out_again():
    """So the arithmetic cannot change unless the counts are taken afresh."""
    [row] = [row for row in read_counts(SWEEP) if (row.flip, row.trial) == (0.2725, 0)]
    setup = Setup(parse_profile(row.profile), row.n, row.flip, 1, row.words, "fixed-point")
    assert simulate(setup)["bit_errors"] == row.bit_errors > 0
