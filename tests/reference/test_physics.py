"""What must be true of the reference, whatever the instance."""

from collections import Counter
from math import atanh, exp, log, tanh
from random import Random

import pytest
from helpers import ORDERS, SEEDS, all_words, distance, instance, random_spins, sent

import sourlas_ref as ref
from sourlas_ref.crosscheck.ops import ReplayRandom

each_seed = pytest.mark.parametrize("seed", SEEDS)


def test_a_case_worked_by_hand():
    # Message 0 1 1 is spins - + +.
    # The parities of (0,1), (1,2), (0,2), (0,1,2) are 1 0 1 0, and the products - + - -.
    # The channel flips the second, so J = - - - -.
    # At S = + + +, all four terms are -1: H = 4, and each h = -3.
    # Spin 0 turns down. Spins 1 and 2 then get the votes +1 -1 +1 and -1 +1 +1, and stay.
    # H = 1 - 3 = -2.
    checks = [[0, 1], [1, 2], [0, 2], [0, 1, 2]]
    assert ref.encode(checks, [0, 1, 1]) == [1, 0, 1, 0]
    assert (
        ref.to_couplings(checks, [1, 0, 1, 0])
        == ref.encode_spins(checks, [-1, 1, 1])
        == [-1, 1, -1, -1]
    )
    couplings = ref.to_couplings(checks, [1, 1, 1, 0])
    assert ref.energy(checks, couplings, [1, 1, 1]) == 4
    assert ref.local_fields(checks, couplings, [1, 1, 1]) == [-3, -3, -3]
    trace = ref.run_cascade(checks, couplings, [1, 1, 1], [3])["trace"]
    assert trace == [{"stage": 0, "spins": [-1, 1, 1], "energy": -2}] * 2


@pytest.mark.parametrize(
    ("ties", "end"), [("flip", [-1, 1]), ("keep", [1, -1]), ("minus", [-1, -1])]
)
def test_a_sweep_of_ties_alone_halts_and_its_flips_stand(ties, end):
    # Two checks on the same spins that disagree cancel, so both spins are in zero field.
    result = ref.run_cascade([[0, 1], [0, 1]], [1, -1], [1, -1], ties=ties)
    assert (result["spins"], len(result["trace"]), result["converged"]) == (end, 1, True)


def test_parallel_updates_can_oscillate_and_the_result_says_so():
    result = ref.run_cascade([[0, 1]], [1], [1, -1], order="parallel", ties="keep", max_sweeps=3)
    assert [step["spins"] for step in result["trace"]] == [[-1, 1], [1, -1], [-1, 1]]
    assert (result["stages"][0]["stopped"], result["converged"]) == ("max_sweeps", False)


@each_seed
def test_a_noiseless_coupling_is_the_product_of_its_message_spins(seed):
    checks, _, message = instance(seed, sizes=range(1, 10))
    assert ref.to_couplings(checks, ref.encode(checks, ref.to_bits(message))) == ref.encode_spins(
        checks, message
    )


def test_the_channel_flips_a_share_f_of_both_bit_values():
    received = ref.transmit([0, 1] * 20_000, 0.2, Random(0))
    assert sum(received[::2]) / 20_000 == pytest.approx(0.2, abs=0.012)  # four standard errors
    assert sum(received[1::2]) / 20_000 == pytest.approx(0.8, abs=0.012)


@each_seed
def test_gauge_transformation_leaves_energy_unchanged(seed):
    checks, couplings, spins = instance(seed, values=(-1.5, 0.1, 1))
    gauged = ref.gauge_transform(checks, couplings, spins, random_spins(9, Random(-seed - 99)))
    assert ref.energy(checks, *gauged) == ref.energy(checks, couplings, spins)


def test_gauged_couplings_are_the_noise():
    checks, bits, received = sent({2: 2, 3: 1}, 30, 0.2)
    message = ref.to_spins(bits)
    couplings, spins = ref.gauge_transform(
        checks, ref.to_couplings(checks, received), message, message
    )
    assert spins == [1] * 30
    assert couplings == [
        1 if r == t else -1 for r, t in zip(received, ref.encode(checks, bits), strict=True)
    ]


def trajectory_is_covariant(seed, ties, order):
    checks, couplings, spins = instance(seed)
    message = random_spins(9, Random(seed + 99))

    def states(couplings, spins):
        result = ref.run_cascade(
            checks, couplings, spins, ties=ties, order=order, max_sweeps=8, rng=Random(0)
        )
        return [step["spins"] for step in result["trace"]]

    expected = [
        ref.gauge_transform(checks, couplings, state, message)[1]
        for state in states(couplings, spins)
    ]
    return states(*ref.gauge_transform(checks, couplings, spins, message)) == expected


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("ties", ["flip", "random", "keep"])
def test_whole_trajectories_are_gauge_covariant(ties, order):
    assert all(trajectory_is_covariant(seed, ties, order) for seed in SEEDS)


def test_the_minus_rule_is_not_gauge_covariant():
    assert not all(trajectory_is_covariant(seed, "minus", "sequential") for seed in SEEDS)


@each_seed
def test_a_flip_changes_the_energy_by_2hS(seed):
    checks, couplings, spins = instance(seed, values=(-1, 0.5, 2))
    for i, h in enumerate(ref.local_fields(checks, couplings, spins)):
        flipped = [-S if j == i else S for j, S in enumerate(spins)]
        assert (
            ref.energy(checks, couplings, flipped) - ref.energy(checks, couplings, spins)
            == 2 * h * spins[i]
        )


@each_seed
@pytest.mark.parametrize("ties", ["flip", "random", "keep", "minus"])
def test_sequential_descent_lowers_the_energy_in_every_sweep_but_the_last(seed, ties):
    system = instance(seed)
    trace = ref.run_cascade(*system, [5], ties=ties, rng=Random(0))["trace"]
    energies = [ref.energy(*system), *(step["energy"] for step in trace)]
    assert energies[:-1] == sorted(set(energies), reverse=True)
    assert energies[-1] == energies[-2]


@each_seed
def test_a_cascade_is_one_static_descent_after_another(seed):
    checks, couplings, spins = instance(seed)
    result = ref.run_cascade(checks, couplings, spins, [2, 3, 5])
    for stage in result["stages"]:
        spins = ref.run_cascade(*ref.switched_on(checks, couplings, stage["k"]), spins, [9])[
            "spins"
        ]
        assert stage["spins"] == spins


def test_the_heat_bath_reaches_the_boltzmann_distribution():
    checks, couplings, beta = [[0], [0, 1], [1, 2], [0, 1, 2]], [0.5, -1, 1, 1], 0.6
    spins, rng, visits, samples = [1, 1, 1], Random(0), Counter(), 6000
    for _ in range(samples):
        spins = ref.heat_bath(checks, couplings, spins, beta, 3, rng)["spins"]
        visits[tuple(spins)] += 1
    weights = {
        tuple(state): exp(-beta * ref.energy(checks, couplings, state))
        for state in all_words(3, (-1, 1))
    }
    for state, weight in weights.items():
        assert visits[state] / samples == pytest.approx(weight / sum(weights.values()), abs=0.025)
    means = ref.heat_bath(checks, couplings, spins, beta, 20_000, rng)["magnetizations"]
    assert means == pytest.approx(
        ref.solve_exactly(checks, couplings, 3, beta)["magnetizations"], abs=0.06
    )


def test_at_the_nishimori_temperature_boltzmann_weights_are_the_posterior():
    checks, _, received = sent({2: 1, 3: 1}, 6, 0.2)
    words = all_words(6)
    chances = [
        0.25 ** distance(ref.encode(checks, word), received) for word in words
    ]  # f / (1 - f) for each flip
    means = [
        sum(p * (2 * word[i] - 1) for p, word in zip(chances, words, strict=True)) / sum(chances)
        for i in range(6)
    ]
    exact = ref.solve_exactly(
        checks, ref.to_couplings(checks, received), 6, ref.nishimori_beta(0.2)
    )
    assert exact["magnetizations"] == pytest.approx(means)


@each_seed
def test_the_ground_states_are_the_nearest_codewords(seed):
    checks, _, received = sent({2: 1, 3: 1}, 7, 0.25, seed)
    distances = [distance(ref.encode(checks, word), received) for word in all_words(7)]
    exact = ref.solve_exactly(checks, ref.to_couplings(checks, received), 7, 1)
    nearest = [
        ref.to_spins(word)
        for word, d in zip(all_words(7), distances, strict=True)
        if d == min(distances)
    ]
    assert (exact["ground_states"], exact["ground_energy"]) == (
        nearest,
        2 * min(distances) - len(checks),
    )


def test_log_z_of_a_chain_has_its_closed_form():
    # Z = 2 (2 cosh beta)^(N-1) for an open chain, whatever the signs of its couplings.
    exact = ref.solve_exactly([[0, 1], [1, 2], [2, 3]], [1, -1, 1], 4, 0.7)
    assert exact["log_z"] == pytest.approx(log(2) + 3 * log(exp(0.7) + exp(-0.7)))


@each_seed
def test_belief_propagation_is_exact_on_trees(seed):
    rng, checks, n = Random(seed), [], 1
    while n < 8:  # each check joins one old spin to new ones
        new = rng.randrange(4)
        checks.append([rng.randrange(n), *range(n, n + new)])
        n += new
    couplings, priors = [rng.uniform(-2, 2) for _ in checks], [rng.uniform(-1, 1) for _ in range(n)]
    fields = ref.belief_fields(checks, couplings, 0.8, priors, len(checks) + 1)
    exact = ref.solve_exactly(
        checks + [[i] for i in range(n)], couplings + [h / 0.8 for h in priors], n, 0.8
    )
    assert [tanh(h) for h in fields] == pytest.approx(exact["magnetizations"], abs=1e-12)


def test_belief_propagation_in_stages_leaves_later_checks_switched_off():
    checks, couplings = [[0], [0, 1], [0, 1, 2]], [1, 1, -1]
    assert ref.belief_cascade(checks, couplings, 1, [0] * 3, [2])["fields"] == pytest.approx(
        [1, atanh(tanh(1) ** 2), 0]
    )
    assert ref.belief_cascade(checks, couplings, 1, [0] * 3, [2, 3])["spins"] == [1, 1, -1]


@each_seed
def test_the_overlap_and_the_bit_error_rate_count_the_wrong_bits(seed):
    guess, message = random_spins(9, Random(seed)), random_spins(9, Random(seed + 99))
    wrong = distance(guess, message)
    assert ref.overlap(guess, message) == (9 - 2 * wrong) / 9
    assert ref.bit_error_rate(guess, message) == pytest.approx(wrong / 9)


def test_an_event_happens_only_if_the_random_number_is_below_its_probability():
    assert ref.transmit([0, 0], 0, ReplayRandom([0, 0])) == [0, 0]
    assert ref.random_bits(2, ReplayRandom([0.499, 0.5])) == [1, 0]


@pytest.mark.parametrize("sweeps", [1, 2, 5])
def test_a_spin_that_is_frozen_has_the_time_average_one(sweeps):
    system = [[0], [1]], [1, -1], [-1, 1]
    assert ref.heat_bath(*system, 100, sweeps, Random(0))["magnetizations"] == [1, -1]
    assert ref.thermal_cascade(*system, 100, Random(0), sweeps=sweeps)["spins"] == [1, -1]


def test_checks_of_one_spin_have_a_stage_of_their_own_only_if_there_are_no_others():
    assert ref.default_stages([[0], [1]]) == [1]
    assert ref.default_stages([[0], [0, 1, 2, 3], [0, 1]]) == [2, 4]


@pytest.mark.parametrize(("stages", "sign_known"), [([2], False), ([2, 3], True)])
def test_an_odd_check_fixes_the_sign_only_once_it_is_switched_on(stages, sign_known):
    result = ref.run_cascade([[0, 1], [0, 1, 2]], [1, 1], [1, 1, 1], stages)
    assert result["sign_known"] == sign_known
