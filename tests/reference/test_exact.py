"""The sum over all states, with couplings that floats cannot add exactly."""

import pytest

import sourlas_ref as ref


def ground_states(checks, couplings):
    return ref.solve_exactly(checks, couplings, 2, 1)["ground_states"]


def test_couplings_that_cancel_apart_from_their_rounding_leave_a_spin_free():
    assert ground_states([[0], [1], [1], [1]], [1, 0.1, 0.2, -0.3]) == [[1, -1], [1, 1]]


def test_tiny_couplings_decide_the_ground_state_when_there_are_no_others():
    assert ground_states([[0], [1]], [1e-12, -1e-12]) == [[1, -1]]


@pytest.mark.parametrize("J", [1, 5e-10])  # With the second, a flip costs just the tolerance, 1e-9.
def test_an_enormous_coupling_does_not_hide_a_small_one(J):
    assert ground_states([[0], [1]], [1e20, J]) == [[1, 1]]


def test_with_no_checks_every_state_is_a_ground_state():
    assert len(ground_states([], [])) == 4


def test_twenty_spins_are_within_the_limit():
    # The whole sum would take a minute, so we only see that the next test of the input is reached.
    with pytest.raises(ValueError, match="beta"):
        ref.solve_exactly([[0]], [1], 20, -1)
