from importlib import import_module
from itertools import islice, product
from math import prod, tanh

import pytest
from helpers import sent

import sourlas_ref as ref
from sourlas_ref import fast, theory
from sourlas_ref.bisection import bisection
from sourlas_ref.experiments import Setup, measure_basin, simulate
from sourlas_ref.formats import parse_profile
from sourlas_ref.theory.density_evolution import error_rate, evolve
from sourlas_ref.theory.simplex import solve_lp


def test_the_papers_analysis_can_be_imported_from_theory_too():
    for module in ref.mean_field, ref.shannon:
        old_home = import_module(module.__name__.replace(".", ".theory."))
        for name in module.__all__:
            assert getattr(theory, name) is getattr(old_home, name) is getattr(module, name)
    assert theory.shannon.least_block_error_rate is theory.least_block_error_rate
    assert theory.shannon.bisection is bisection  # An answer to an exercise may import it.


def test_mean_field_is_exact_for_one_parallel_sweep_from_independent_errors():
    summary = simulate(
        Setup(
            {2: 2, 4: 1},
            2000,
            0.14,
            words=200,
            start=0.7,
            stages=[4],
            order="parallel",
            ties="flip",
            max_sweeps=1,
        )
    )
    # A tie flips a spin that was right with chance 0.85.
    ties = theory.field_distribution({2: 2, 4: 1}, 0.14, 0.7)[0]
    expected = theory.mean_sign({2: 2, 4: 1}, 0.14, 0.7) - 0.7 * ties
    assert summary["overlap"] == pytest.approx(expected, abs=4 * summary["standard_error"])


@pytest.mark.slow
def test_a_measured_basin_separates_starts_that_fail_from_starts_that_work(sourlas):
    found = sourlas("basin --profile 5:3 --n 1000 --flip 0.1 --trials 3 --json").json
    below, above = (
        simulate(Setup({5: 3}, 1000, 0.1, 3, start=found["basin"] + step)) for step in (-0.1, 0.1)
    )
    assert (below["lost_words"], above["lost_words"]) == (3, 0)
    assert 0 < found["standard_error"] < 0.05
    assert measure_basin(Setup({2: 3}, 200, 0.45))["basin"] == 1


def test_density_evolution_is_exact_on_a_small_tree():
    """After two iterations of 1:1,2:1, a spin's field depends on its own bit and on two others."""
    tree, beta, wrong = [[0], [1], [2], [0, 1], [0, 2]], ref.nishimori_beta(0.1), 0
    for couplings in product((-1, 1), repeat=5):
        chance = prod(0.9 if J > 0 else 0.1 for J in couplings)
        wrong += chance * (ref.solve_exactly(tree, couplings, 3, beta)["magnetizations"][0] < 0)
    assert error_rate(list(islice(evolve({1: 1, 2: 1}, 0.1), 2))[1].field) == pytest.approx(
        wrong, rel=1e-6
    )


@pytest.mark.parametrize(("flip", "iterations"), [(0.14, 3), (0.14, 25), (0.22, 25)])
@pytest.mark.slow
def test_density_evolution_follows_a_simulation(flip, iterations):
    profile = {1: 0.5, 2: 1.5, 3: 1.1, 7: 0.4}
    checks, bits, received = sent(profile, 8000, flip)
    fields = fast.belief_fields(
        checks, ref.to_couplings(checks, received), ref.nishimori_beta(flip), [0] * 8000, iterations
    )
    predicted = error_rate(list(islice(evolve(profile, flip), iterations))[-1].field)
    assert sum(1 - abs(tanh(h)) for h in fields) / 16_000 == pytest.approx(predicted, rel=0.2)
    assert sum((h > 0) != bit for h, bit in zip(fields, bits, strict=True)) / 8000 == pytest.approx(
        predicted, rel=0.25
    )


@pytest.mark.parametrize(("C", "K", "known"), [(3, 6, 0.084), (4, 6, 0.117)])
@pytest.mark.slow
def test_regular_gallager_codes_have_their_known_thresholds(C, K, known):
    assert round(theory.threshold({K: C / K}, parity=True), 3) == known


def test_the_simplex_finds_the_optimal_vertex():
    assert solve_lp([[3, 1], [1, 3], [1, 1]], [5, 7]) == pytest.approx([1, 2, 0])
    assert solve_lp([[1, 0]], [1, 1]) == [float("inf")]


@pytest.mark.parametrize(
    ("decoder", "rate", "flip"), [("belief", 1 / 3, 0.11), ("descent", 1 / 4, 0.08)]
)
@pytest.mark.slow
def test_a_design_has_its_rate_and_decodes_blind_as_predicted(sourlas, decoder, rate, flip):
    found = sourlas(f"design --rate {rate} --flip {flip} --n 1500 --decoder {decoder} --json").json
    profile = parse_profile(found["profile"])
    assert sum(profile.values()) == pytest.approx(1 / rate)
    assert found["bit_error_rate"] < 1e-3
    assert flip < found["threshold"] < found["shannon_flip"]
    assert simulate(Setup(profile, 1500, flip, words=3, decoder=decoder))["bit_errors"] <= 4


def test_design_refuses_what_shannon_forbids_and_admits_what_it_cannot_reach(sourlas):
    assert sourlas("design --rate 1/7 --flip 0.29").refused("below 0.2812")
    assert sourlas("design --rate 2 --flip 0.1").refused("the rate")
    outcome = sourlas("design --rate 1/7 --flip 0.28 --decoder descent")
    assert (outcome.status, "falls short" in outcome.out) == (1, True)
