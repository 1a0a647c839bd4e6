"""Sweeps and the halting rule, through the functions that a reader can call."""

from random import Random

import pytest
from helpers import ORDERS, SEEDS, TIES, instance

import sourlas_ref as ref
from sourlas_ref.dynamics import align, descend, descent_rule, sweep
from sourlas_ref.fields import field_on, incident_checks


def opposed_spins(checks, couplings, spins):
    fields = ref.local_fields(checks, couplings, spins)
    return [i for i, h in enumerate(fields) if h * spins[i] < 0]


def test_our_halting_rule_can_leave_a_spin_opposed_to_its_field():
    checks, couplings = [[0, 1], [1, 2]], [1, 1]
    result = ref.run_cascade(checks, couplings, [-1, -1, 1])
    assert (result["spins"], result["converged"]) == ([-1, 1, 1], True)
    assert opposed_spins(checks, couplings, result["spins"]) == [0]


@pytest.mark.parametrize("ties", TIES)
def test_a_last_run_that_keeps_ties_ends_in_a_local_minimum(ties):
    for seed in SEEDS:
        checks, couplings, spins = instance(seed)
        spins = ref.run_cascade(checks, couplings, spins, ties=ties, rng=Random(seed))["spins"]
        spins = ref.run_cascade(checks, couplings, spins, [9], ties="keep")["spins"]
        assert opposed_spins(checks, couplings, spins) == []


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("ties", [None, *TIES])
def test_the_public_steps_join_into_a_stage_of_the_cascade(ties, order):
    checks, couplings, spins = instance(3)
    rule = descent_rule(ties, order, Random(0))
    states, stopped = descend(incident_checks(checks, couplings, 9), spins, rule, order)
    result = ref.run_cascade(checks, couplings, spins, [9], ties=ties, order=order, rng=Random(0))
    assert states == [step["spins"] for step in result["trace"]]
    assert stopped == result["stages"][0]["stopped"]


def test_by_default_a_sweep_is_sequential_and_flips_ties():
    incident = incident_checks([[0, 1]], [1], 3)  # Spin 2 is in no check, so it is a tie.
    assert sweep(incident, [1, -1, 1]) == ([-1, -1, -1], [-1, -1, 0])
    assert descend(incident, [1, -1, 1]) == ([[-1, -1, -1], [-1, -1, 1]], "settled")
    assert align(0, 1) == descent_rule()(0, 1) == -1


def test_a_parallel_sweep_meets_the_fields_of_the_state_before_it():
    checks, couplings, spins = instance(0)
    incident = incident_checks(checks, couplings, 9)
    _, fields_met = sweep(incident, spins, order="parallel")
    assert fields_met == ref.local_fields(checks, couplings, spins)
    assert fields_met == [field_on(i, incident[i], spins) for i in range(9)]


def test_a_sweep_takes_a_rule_of_the_readers_own():
    def against_the_field(h, S):
        return -align(h, S)

    assert sweep(incident_checks([[0, 1]], [1], 2), [1, 1], against_the_field)[0] == [-1, 1]


def test_an_oscillation_is_given_up_after_a_hundred_sweeps():
    result = ref.run_cascade([[0, 1]], [1], [1, -1], order="parallel", ties="keep")
    assert result["stages"] == [{"k": 2, "sweeps": 100, "stopped": "max_sweeps", "spins": [1, -1]}]
