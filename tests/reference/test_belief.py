"""Belief propagation: its messages, its clipping, and when a stage ends."""

from math import atanh, inf, tanh

import pytest
from helpers import instance

import sourlas_ref as ref
from sourlas_ref.belief import check_messages, check_weight, flooding
from sourlas_ref.layered import layering


def test_at_the_nishimori_temperature_a_weight_is_the_mean_of_the_noise():
    assert check_weight(ref.nishimori_beta(0.1), -1) == pytest.approx(-(1 - 2 * 0.1))


def test_a_coupling_of_zero_says_nothing_even_without_noise():
    assert check_weight(inf, 0) == 0


def test_a_message_is_the_exact_marginal_of_one_check():
    priors = [0.3, -1.2, 0.7]
    messages = check_messages([0, 1, 2], check_weight(1, -0.8), priors, [0, 0, 0])
    exact = ref.solve_exactly([[0, 1, 2], [0], [1], [2]], [-0.8, *priors], 3, 1)
    means = [tanh(h + u) for h, u in zip(priors, messages, strict=True)]
    assert means == pytest.approx(exact["magnetizations"])


@pytest.mark.parametrize("schedule", [flooding, layering])
def test_a_schedule_goes_on_from_its_last_call_and_changes_no_list_of_the_callers(schedule):
    checks, couplings, spins = instance(0)
    priors = [0.3 * S for S in spins]
    iterate = schedule(checks, [check_weight(0.5, J) for J in couplings], priors)
    history = [iterate(9) for _ in range(3)]
    assert priors == [0.3 * S for S in spins]
    for iterations, fields in enumerate(history, 1):
        model = checks, couplings, 0.5, priors
        assert fields == ref.belief_fields(*model, iterations, schedule=schedule)


def test_a_certain_check_sends_a_log_likelihood_ratio_of_21_4():
    fields = ref.belief_fields([[0], [1]], [1, -1], inf, [0, 0], 1)
    assert [2 * h for h in fields] == pytest.approx([21.416, -21.416], abs=1e-3)


def test_on_a_chain_a_stage_ends_one_iteration_after_the_far_end_has_heard():
    chain = [[0], [0, 1], [1, 2], [2, 3]]
    [stage] = ref.belief_cascade(chain, [1] * 4, 1, [0] * 4)["stages"]
    assert (stage["sweeps"], stage["stopped"]) == (5, "settled")


@pytest.mark.parametrize("max_sweeps", [1, 4])
def test_a_stage_that_is_cut_short_says_so(max_sweeps):
    chain = [[0], [0, 1], [1, 2], [2, 3]]
    result = ref.belief_cascade(chain, [1] * 4, 1, [0] * 4, max_sweeps=max_sweeps)
    [stage] = result["stages"]
    assert (stage["sweeps"], stage["stopped"]) == (max_sweeps, "max_sweeps")
    assert not result["converged"]


def test_news_that_needs_more_than_200_iterations_does_not_arrive():
    chain = [[0], *([i, i + 1] for i in range(200))]
    result = ref.belief_cascade(chain, [1] * 201, 9, [0] * 201)
    assert result["spins"] == [1] * 200 + [-1]
    assert not result["converged"]


@pytest.mark.parametrize(("change", "iterations"), [(0.00099, 1), (0.001, 1), (0.00101, 2)])
def test_a_stage_ends_when_no_mean_spin_changes_by_more_than_a_thousandth(change, iterations):
    [stage] = ref.belief_cascade([[0]], [atanh(change)], 1, [0])["stages"]
    assert stage["sweeps"] == iterations


def test_a_field_that_is_only_a_rounding_error_decides_nothing():
    priors = [1.1e-9, 1e-9, 0, -1e-9]
    assert ref.belief_cascade([], [], 1, priors)["spins"] == [1, -1, -1, -1]


@pytest.mark.parametrize(
    ("beta", "stages", "stopped"),
    [(inf, [2], "contradiction"), (1, [2], "settled"), (inf, [1], "settled")],
)
def test_a_violated_check_is_a_contradiction_only_if_it_is_certain_and_on(beta, stages, stopped):
    checks, couplings = [[0], [0], [1], [1], [0, 1]], [1, 1, 1, 1, -1]
    [stage] = ref.belief_cascade(checks, couplings, beta, [0, 0], stages)["stages"]
    assert (stage["spins"], stage["stopped"]) == ([1, 1], stopped)


def test_certain_checks_that_agree_are_no_contradiction():
    result = ref.belief_cascade([[0], [0, 1], [1, 2]], [1, -1, 1], inf, [0, 0, 0])
    assert (result["spins"], result["converged"]) == ([1, -1, -1], True)
