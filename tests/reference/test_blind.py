from math import isfinite
from random import Random

import pytest
from helpers import sent

import sourlas_ref as ref
from sourlas_ref import fast
from sourlas_ref.blind import orient, warm_beta
from sourlas_ref.decoding import violates_a_check
from sourlas_ref.experiments import Setup, simulate

BACKENDS = pytest.mark.parametrize("backend", [ref, fast])


@pytest.mark.parametrize("decoder", ["descent", "belief"])
@pytest.mark.parametrize("flip", [0, 5e-324, 0.001, 0.1, 0.2])
def test_odd_checks_give_the_right_sign_at_any_noise_level(decoder, flip):
    for seed in range(3):
        checks, bits, received = sent({2: 5, 5: 2}, 300, flip, seed)
        result = ref.decode(
            checks, received, 300, flip, Random(seed), decoder=decoder, backend=fast
        )
        assert result["sign_known"]
        assert ref.overlap(result["spins"], ref.to_spins(bits)) >= (0.97 if flip > 0.01 else 1)


@pytest.mark.parametrize("profile", [{1: 1, 3: 2}, {1: 0.1, 2: 4}])
def test_single_spin_checks_give_the_right_sign_and_count_in_the_rate(profile):
    summary = simulate(Setup(profile, 400, 0.05, words=4))
    assert summary["overlap"] > 0.97
    assert summary["rate"] == pytest.approx(1 / sum(profile.values()))


def test_with_only_even_checks_the_sign_is_undetermined_and_the_result_says_so():
    checks, _, received = sent({2: 4}, 50, 0)
    assert not ref.decode(checks, received, 50, 0, Random(0))["sign_known"]
    summary = simulate(Setup({2: 4}, 50, 0, words=10))
    assert set(summary["overlaps"]) == {-1, 1}
    assert "sign is undetermined" in summary["notes"][0]


@BACKENDS
@pytest.mark.parametrize("flip", [0.001, 0, 5e-324])
def test_beliefs_stay_finite_on_a_quiet_channel(backend, flip):
    checks, bits, received = sent({1: 1, 2: 2, 3: 1}, 30, flip)
    fields = backend.belief_fields(
        checks, ref.to_couplings(checks, received), ref.nishimori_beta(flip), [0] * 30, 200
    )
    assert all(map(isfinite, fields))
    assert [int(h > 0) for h in fields] == bits


@BACKENDS
@pytest.mark.parametrize("decoder", ["descent", "belief"])
def test_certain_but_contradictory_evidence_is_not_converged(backend, decoder):
    result = ref.decode(
        [[0], [0], [0, 1]], [0, 1, 1], 2, 0, Random(0), decoder=decoder, backend=backend
    )
    assert not result["converged"]
    assert all(map(isfinite, result.get("fields", [])))


@pytest.mark.parametrize("decoder", ["descent", "fixed-point"])
def test_without_noise_a_batch_of_contradictory_words_is_not_converged(decoder):
    decoded = fast.decode_words([[0], [0], [0, 1]], [[0, 1, 1]] * 12, 2, 0, decoder=decoder)
    assert [converged for _, converged in decoded] == [False] * 12


@BACKENDS
def test_single_checks_free_spins_and_twins_work_in_every_decoder(backend):
    # The twins outvote the single check on spin 1 only if they count twice. Spin 2 is free.
    checks, couplings = [[0], [1], [0, 1], [0, 1]], [9, -1.5, 1, 1]
    assert backend.run_cascade(checks, couplings, [-1, -1, 1])["spins"][:2] == [1, 1]
    assert backend.belief_cascade(checks, couplings, 1, [0] * 3)["spins"][:2] == [1, 1]
    assert ref.thermal_cascade(checks, couplings, [-1] * 3, 2, Random(0), bath=backend.heat_bath)[
        "spins"
    ][:2] == [1, 1]
    assert ref.solve_exactly(checks, couplings, 3, 1)["ground_states"] == [[1, 1, -1], [1, 1, 1]]


def test_if_every_bit_was_received_directly_the_start_is_those_bits():
    # The three pairs would outvote either bit, but no descent is run.
    checks, couplings = [[0], [1], [0, 1], [0, 1], [0, 1]], [1, -1, 1, 1, 1]
    assert ref.blind_start(checks, couplings, 2, 1, Random(0)) == [1, -1]


def test_one_bit_received_directly_is_enough_to_start_belief_propagation():
    assert ref.blind_priors([[0], [0, 1]], [1, 1], 2, 1, Random(0)) == [0, 0]


def test_if_that_bit_was_erased_each_spin_gets_a_weak_prior_towards_the_blind_start():
    problem = [[0], [0, 1]], [0, 1], 2, 1
    start = ref.blind_start(*problem, Random(0))
    assert ref.blind_priors(*problem, Random(0)) == [0.01 * S for S in start]


@pytest.mark.parametrize(("C", "further_checks"), [(1, 1), (2, 1), (5, 4)])
def test_without_noise_the_bath_is_just_cold_enough_to_double_a_small_overlap(C, further_checks):
    # A spin passes on what C - 1 other checks tell it, and we count at least one.
    assert warm_beta([[0, 1]] * C, [1] * C, 2, float("inf")) * further_checks == 2


def test_of_a_state_and_its_mirror_image_the_state_is_kept_unless_the_other_is_lower():
    assert orient([[0, 1]], [1], [-1, -1]) == [-1, -1]
    assert orient([[0, 1], [0]], [1, 1], [-1, -1]) == [1, 1]


@pytest.mark.parametrize("decoder", ["descent", "belief", "layered", "fixed-point"])
def test_a_noiseless_word_converges_to_its_message(decoder):
    checks, bits, received = sent({1: 1, 2: 2, 3: 1}, 12, 0)
    result = ref.decode(checks, received, 12, 0, Random(0), decoder=decoder)
    assert (result["spins"], result["converged"]) == (ref.to_spins(bits), True)


@pytest.mark.slow
@pytest.mark.parametrize(("large", "expected"), [(2, 0.937), (5, 0.975), (7, 0.987), (9, 0.993)])
def test_table_1(large, expected):
    summary = simulate(
        Setup({2: 7} if large == 2 else {2: 5, large: 2}, 10_000, 0.25, trials=10, start=0.1)
    )
    assert summary["overlap"] == pytest.approx(expected, abs=0.004)


@pytest.mark.slow
def test_the_papers_best_code_decodes_blind():
    summary = simulate(Setup({2: 5, 9: 2}, 10_000, 0.25, trials=20))
    assert sum(m > 0.985 for m in summary["overlaps"]) >= 19


@pytest.mark.parametrize("J", [0, 0.5])
def test_only_a_check_whose_energy_could_be_lower_is_violated(J):
    # A coupling of 0 has the same energy in every state, so no state violates it.
    for S in 1, -1:
        could_be_lower = ref.energy([[0]], [J], [-S]) < ref.energy([[0]], [J], [S])
        result = {"spins": [S], "stages": [{"k": 1}]}
        assert violates_a_check([[0]], [J], result) == could_be_lower
