"""The cavity method, and the free energy on the Nishimori line."""

from itertools import islice, product
from math import inf, nan, prod, sqrt, tanh
from random import Random
from statistics import fmean

import pytest
from helpers import sent

import sourlas_ref as ref
from sourlas_ref import fast, theory
from sourlas_ref.experiments import Setup, simulate
from sourlas_ref.experiments.intervals import mean_and_error
from sourlas_ref.formats import parse_profile
from sourlas_ref.theory.cavity import rules_at
from sourlas_ref.theory.density_evolution import evolve
from sourlas_ref.theory.exit_chart import exit_point
from sourlas_ref.theory.message_passing import iterate, mean

PROFILE = {1: 0.5, 2: 1.5, 3: 0.5}


@pytest.fixture
def fine_grid(monkeypatch):
    """The usual grid would blur the third digit."""
    monkeypatch.setattr("sourlas_ref.theory.cavity.STEPS_PER_BETA", 16)


def signed(profile, flip, beta, iterations):
    """The cavity method's recursion at any beta, from ignorance."""
    coupling = [(1 - flip, beta), (flip, -beta)]
    rules = rules_at(beta)
    cavities = dict.fromkeys(profile, rules.uninformative)
    for _ in range(iterations):
        iteration = iterate(rules, profile, coupling, rules.uninformative, cavities)
        cavities = iteration.cavities
    return iteration


def noise_patterns(count, flip):
    """Every set of couplings that the message of all +1 can arrive as, with its chance."""
    for couplings in product((-1, 1), repeat=count):
        yield prod(1 - flip if J > 0 else flip for J in couplings), couplings


def test_the_cold_recursion_is_exact_on_a_small_tree():
    """After two iterations of 1:1,2:1, a spin's field depends on its own bit and on two others."""
    tree = [[0], [1], [2], [0, 1], [0, 2]]
    exact = 0
    for chance, couplings in noise_patterns(5, 0.1):
        exact += chance * ref.solve_exactly(tree, couplings, 3, beta=2)["magnetizations"][0]
    assert mean(tanh, signed({1: 1, 2: 1}, 0.1, 2.0, 2).field) == pytest.approx(exact, abs=1e-3)


def test_the_mean_spin_equals_its_mean_square_on_the_nishimori_line_only(fine_grid):
    """The signed recursion does not assume this identity. Density evolution does, and agrees."""

    def moments(beta):
        field = signed(PROFILE, 0.2, beta, 3).field
        return mean(tanh, field), mean(lambda h: tanh(h) ** 2, field)

    m, q = moments(ref.nishimori_beta(0.2))
    symmetric = list(islice(evolve(PROFILE, 0.2), 3))[-1].field
    assert m == pytest.approx(q, abs=0.002)
    assert m == pytest.approx(1 - mean(float, symmetric), abs=0.002)
    m, q = moments(2.0)
    assert q > m + 0.1


@pytest.mark.parametrize("flip", [0.1, 0.2])
def test_the_energy_on_the_nishimori_line_is_that_of_the_message(fine_grid, flip):
    """E / N = -(M / N)(1 - 2f). A check's mean term is tanh(beta + its incoming field)."""
    beta = ref.nishimori_beta(flip)
    coupling = [(1 - flip, 1), (flip, -1)]
    cavity = signed(PROFILE, flip, beta, 3).cavities[2]
    incoming = rules_at(beta).check_node(cavity, cavity)
    term = sum(p * q * tanh(beta + J * h) for p, J in coupling for q, h in incoming)
    assert term == pytest.approx(1 - 2 * flip, abs=0.001)


def test_the_free_energy_is_exact_for_spins_that_do_not_interact():
    beta = ref.nishimori_beta(0.2)
    log_z = 0
    for chance, couplings in noise_patterns(3, 0.2):
        log_z += chance * ref.solve_exactly([[0]] * 3, couplings, 1, beta)["log_z"]
    assert theory.free_energy({1: 3}, 0.2) == pytest.approx(-log_z / beta, rel=1e-9)


def test_the_free_energy_is_exact_for_separate_pairs():
    beta = ref.nishimori_beta(0.2)
    log_z = 0
    for chance, couplings in noise_patterns(3, 0.2):
        log_z += chance * ref.solve_exactly([[0], [1], [0, 1]], couplings, 2, beta)["log_z"]
    assert theory.free_energy({1: 1, 2: 0.5}, 0.2) == pytest.approx(-log_z / beta / 2, rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("profile", "flip"),
    [({3: 3}, 0.08), ({3: 3}, 0.3), ({1: 1, 2: 1, 3: 1}, 0.2)],
    ids=["ordered", "paramagnet", "partly ordered"],
)
def test_the_free_energy_is_what_enumeration_finds(profile, flip):
    """F = E - T S. The mean of E is known exactly, so only S is left to scatter."""
    n = 12
    beta = ref.nishimori_beta(flip)
    entropies = []
    for seed in range(60):
        checks, bits, received = sent(profile, n, flip, seed)
        couplings = ref.to_couplings(checks, received)
        log_z = ref.solve_exactly(checks, couplings, n, beta)["log_z"]
        entropies.append((log_z + beta * ref.energy(checks, couplings, ref.to_spins(bits))) / n)
    entropy, error = mean_and_error(entropies)
    energy = -3 * (1 - 2 * flip)
    predicted = beta * (energy - theory.free_energy(profile, flip))
    assert entropy == pytest.approx(predicted, abs=3 * error)


def test_for_large_k_the_ordered_state_is_the_message_alone():
    assert theory.free_energy({20: 3}, 0.14) == pytest.approx(-3 * (1 - 2 * 0.14), abs=1e-6)
    blind = theory.free_energy({20: 3}, 0.14, informed=False)
    assert blind == pytest.approx(theory.paramagnet_free_energy({20: 3}, 0.14))


def test_the_thermodynamic_threshold_falls_to_shannons_limit():
    found = [theory.thermodynamic_threshold({K: 3}) for K in (4, 6, 20)]
    assert found == sorted(found, reverse=True)
    assert found[-1] == pytest.approx(theory.critical_flip(1 / 3), abs=3e-5)


@pytest.mark.slow
def test_pairs_lose_their_order_where_the_paramagnet_turns_stable():
    exact = (1 - 1 / sqrt(13)) / 2
    assert theory.thermodynamic_threshold({2: 7}) == pytest.approx(exact, abs=2e-5)
    assert theory.free_energy({2: 7}, 0.34) < theory.paramagnet_free_energy({2: 7}, 0.34) - 1e-3


def test_pairs_open_the_exit_tunnel_and_large_checks_raise_its_top():
    def gain(profile, snr):
        before, after = exit_point(profile, 0.25, snr)
        return after - before

    assert gain({9: 7}, 0.1) < 0 < gain({2: 5, 9: 2}, 0.1)
    assert gain({2: 7}, 5) < 0 < gain({2: 5, 9: 2}, 5)


def test_the_exit_curve_has_its_closed_form_at_both_ends():
    """At first a pair passes on (1 - 2f)^2 of the information. At last it acts as a K = 1 check."""
    before, after = exit_point({2: 7}, 0.25, 0.002)
    assert after / before == pytest.approx(13 * 0.25, rel=0.02)
    assert exit_point({2: 1}, 0.25, 50)[1] == pytest.approx(theory.shannon_rate(0.25), abs=1e-6)


def test_what_has_no_answer_is_refused():
    with pytest.raises(ValueError, match="no paramagnet"):
        theory.thermodynamic_threshold({1: 1, 3: 2})
    for flip in 0, 0.5:
        with pytest.raises(ValueError, match="above 0 and below 1/2"):
            theory.free_energy({3: 3}, flip)
    with pytest.raises(ValueError, match="flip rate"):
        theory.cavity_overlap({2: 3}, inf)


def test_the_cavity_overlap_at_the_two_extremes_of_noise():
    assert theory.cavity_overlap({2: 2, 4: 1}, 0) == pytest.approx(1)
    assert theory.cavity_overlap({2: 3}, 0.5) == pytest.approx(0)


@pytest.mark.parametrize(
    ("beta", "expected"), [(0.363, 0.659), (0.545, 0.863), (0.908, 0.927), (1.815, 0.941)]
)
def test_the_overlap_at_a_temperature_is_that_of_population_dynamics(beta, expected):
    """The figures are from a population of 50,000 fields, which uses no grid."""
    assert theory.cavity_overlap({2: 3}, 0.14, beta=beta) == pytest.approx(expected, abs=0.005)


@pytest.mark.parametrize("beta", [0, 0.001, 0.1, 1, 10])
def test_the_overlap_of_free_spins_is_exact_at_any_temperature(beta):
    exact = sum(chance * tanh(beta * sum(Js)) for chance, Js in noise_patterns(3, 0.2))
    assert theory.cavity_overlap({1: 3}, 0.2, beta) == pytest.approx(exact, rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("profile", "flip", "beta"),
    [
        *(({2: 3}, 0.14, beta) for beta in (0.2, 0.363, 0.545, 0.908, 1.815)),
        *(({2: 5, 9: 2}, 0.25, beta) for beta in (0.15, 0.28, 0.55, 4)),
    ],
)
def test_the_overlap_at_a_temperature_is_that_of_the_heat_bath(profile, flip, beta):
    n = 10_000
    rng = Random(0)
    checks = ref.make_code(n, profile, rng)
    couplings = [-1 if rng.random() < flip else 1 for _ in checks]
    bath = fast.heat_bath(checks, couplings, [1] * n, beta, 300, rng)
    flipped = couplings.count(-1) / len(couplings)
    predicted = theory.cavity_overlap(profile, flipped, beta)
    assert fmean(bath["magnetizations"]) == pytest.approx(predicted, abs=0.01)


def test_the_default_is_as_released():
    assert theory.cavity_overlap({2: 7}, 0.25) == pytest.approx(0.93683644257515, abs=1e-9)
    assert theory.cavity_overlap({1: 1, 3: 2}, 0.14) == pytest.approx(0.96060910868949, abs=1e-9)


@pytest.mark.parametrize("beta", [-1, 11, inf, nan, "hot"])
def test_a_beta_outside_the_limits_is_refused(beta):
    with pytest.raises(ValueError, match="beta must be from 0 to 10"):
        theory.cavity_overlap({2: 3}, 0.14, beta)


def test_a_stage_that_is_switched_on_too_early_stalls():
    assert theory.cavity_overlap({5: 1.2}, 0.02) > 0.99
    assert theory.cavity_overlap({1: 0.1, 5: 1.2}, 0.02) < 0.5


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "flip", "tolerance"),
    [
        ("2:7", 0.25, 0.003),
        ("2:5,5:2", 0.25, 0.003),
        ("2:5,7:2", 0.25, 0.003),
        ("2:5,9:2", 0.25, 0.003),
        ("2:3", 0.14, 0.003),
        ("2:2,4:1", 0.14, 0.003),
        ("2:5", 0.25, 0.015),
        ("2:2", 0.14, 0.015),
    ],
)
def test_the_cavity_method_predicts_descent(code, flip, tolerance):
    profile = parse_profile(code)
    simulated = simulate(Setup(profile, 10_000, flip, words=64, start=0.3))["overlap"]
    assert theory.cavity_overlap(profile, flip) == pytest.approx(simulated, abs=tolerance)


def test_the_cavity_method_predicts_only_descent(sourlas):
    assert sourlas("design --rate 1/4 --flip 0.1 --cavity").refused(
        "predicts only descent, not belief"
    )


@pytest.mark.slow
def test_a_design_decodes_past_mean_fields_threshold_as_the_cavity_method_expects(sourlas):
    command = "design --rate 1/2 --flip 0.02 --decoder descent --json"
    rough = sourlas(command).json
    close = sourlas(f"{command} --cavity").json
    assert close["profile"] == rough["profile"]
    assert close["threshold"] > rough["threshold"] + 0.01
    between = (rough["threshold"] + close["threshold"]) / 2
    profile = parse_profile(close["profile"])
    assert simulate(Setup(profile, 10_000, between, words=12))["lost_words"] == 0
