"""Layered belief propagation: the same beliefs as flooding, in fewer sweeps."""

from math import tanh
from random import Random

import pytest

import sourlas_ref as ref
from sourlas_ref import layered
from sourlas_ref.fast import layered_schedule

PROFILE = {1: 0.4, 2: 1.8, 3: 1, 7: 0.5, 21: 0.3}


def noisy_word(n=150, flip=0.12, profile=PROFILE, seed=0):
    rng = Random(seed)
    checks = ref.make_code(n, profile, rng)
    bits = ref.random_bits(n, rng)
    couplings = ref.to_couplings(checks, ref.transmit(ref.encode(checks, bits), flip, rng))
    return ref.to_spins(bits), (checks, couplings, ref.nishimori_beta(flip), [0.0] * n)


def test_on_a_tree_the_mean_spins_are_exact():
    checks = [[0, 1, 2], [2, 3], [0], [3, 4, 5, 6], [1], [4], [5], [6]]
    couplings = [0.7, -1.2, 0.4, 1.0, -0.9, 1.5, 0.8, -1.1]
    exact = ref.solve_exactly(checks, couplings, 7, 0.8)["magnetizations"]
    for schedule in layered.layering, layered_schedule.layering:
        fields = ref.belief_fields(checks, couplings, 0.8, [0] * 7, 5, schedule=schedule)
        assert [tanh(h) for h in fields] == pytest.approx(exact)


def test_it_finds_the_message_in_far_fewer_sweeps_than_flooding():
    message, problem = noisy_word()
    ours, flooded = layered.layered_cascade(*problem), ref.belief_cascade(*problem)
    assert ours["spins"] == flooded["spins"] == message
    sweeps = [sum(stage["sweeps"] for stage in run["stages"]) for run in (ours, flooded)]
    assert 4 * sweeps[0] < sweeps[1]


def test_the_confidence_is_the_true_overlap_of_the_mean_spins():
    message, problem = noisy_word(n=3000, flip=0.25, profile={1: 1, 2: 2})
    fields = layered_schedule.layered_cascade(*problem, max_sweeps=3)["fields"]
    overlap = sum(S * tanh(h) for S, h in zip(message, fields, strict=True)) / 3000
    assert 0.4 < overlap == pytest.approx(layered.confidence(fields), abs=0.04)


def test_a_stage_ends_at_the_first_sweep_that_makes_the_next_useful():
    _, problem = noisy_word(flip=0.18)
    first = layered.layered_cascade(*problem, [3, 21])["stages"][0]
    assert first["stopped"] == "confident"
    ready = []
    for sweeps in first["sweeps"] - 1, first["sweeps"]:
        fields = layered.layered_cascade(*problem, [3], max_sweeps=sweeps)["fields"]
        ready.append(layered.confidence(fields) ** 20 > 0.001)
    assert ready == [False, True]


def test_the_next_stage_runs_even_after_one_that_settled_with_low_confidence():
    _, problem = noisy_word(flip=0.35)
    stages = layered_schedule.layered_cascade(*problem)["stages"]
    assert stages[-2]["stopped"] == "settled"
    assert stages[-1]["sweeps"] >= 1


@pytest.mark.parametrize("seed", range(12))
def test_the_fast_schedule_has_the_references_fields(seed):
    rng = Random(seed)
    n = 12
    checks = [rng.sample(range(n), rng.choice([1, 2, 3, 4, 9])) for _ in range(20)]
    couplings = [rng.choice([0, 1, -1, rng.gauss(0, 1)]) for _ in checks]
    priors = [rng.choice([0, 0, 1e-120, -1e50, rng.gauss(0, 1)]) for _ in range(n)]
    problem = checks, couplings, rng.choice([0.3, 2]), priors, 4
    plain = ref.belief_fields(*problem, schedule=layered.layering)
    assert ref.belief_fields(*problem, schedule=layered_schedule.layering) == pytest.approx(plain)


@pytest.mark.parametrize("K", [1, 2, layered_schedule.LONGEST, layered_schedule.LONGEST + 1])
@pytest.mark.parametrize("unknown", [0, 1, 2])
def test_a_check_sends_the_same_messages_whether_its_loop_is_unrolled_or_not(K, unknown):
    rng = Random(K)
    priors = [0.0] * unknown + [rng.choice([-1, 1]) * rng.uniform(2, 9) for _ in range(K)]
    problem = [list(range(K)), list(range(K))[::-1]], [1, -0.5], 0.8, priors, 3
    plain = ref.belief_fields(*problem, schedule=layered.layering)
    assert ref.belief_fields(*problem, schedule=layered_schedule.layering) == pytest.approx(plain)


@pytest.mark.parametrize("flip", [0, 0.12])
def test_the_fast_schedule_ends_each_stage_as_the_reference_does(flip):
    message, problem = noisy_word(flip=flip, seed=1)
    plain = layered.layered_cascade(*problem)
    assert layered_schedule.layered_cascade(*problem)["stages"] == plain["stages"]
    assert (plain["spins"], plain["converged"]) == (message, True)


def test_certain_checks_that_disagree_are_a_contradiction():
    result = layered.layered_cascade([[0], [1], [0, 1], [0], [1]], [1, 1, -1, 1, 1], 1e9, [0, 0])
    assert (result["converged"], result["stages"][-1]["stopped"]) == (False, "contradiction")


def test_decoding_stops_as_soon_as_every_spin_is_certain():
    # Three checks give the field 15, and 1 - tanh(15)^2 is below 1e-9. Two give 10, which is not.
    assert layered.layered_cascade([[0]] * 3, [1] * 3, 5, [0])["stages"][0]["sweeps"] == 1
    assert layered.layered_cascade([[0]] * 2, [1] * 2, 5, [0])["stages"][0]["sweeps"] == 2
