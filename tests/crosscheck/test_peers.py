"""Live comparisons with third-party packages: `pytest -m peers`."""

import os
import sys
from functools import partial
from importlib import import_module
from random import Random

import pytest
from helpers import ROOT, sent

import sourlas_ref as ref
from sourlas_ref import fast
from sourlas_ref.crosscheck import check_backend, random_cases

pytestmark = pytest.mark.peers
N = 10_000
SEED = int(os.environ.get("SOURLAS_SEED", Random().randrange(10**9)))  # a failing id holds it


@pytest.fixture
def peers():
    from oracles import peers

    return peers


@pytest.fixture
def golden():
    from oracles import golden

    return golden


@pytest.fixture
def adapters():
    from oracles import adapters

    return adapters


def large_word(profile):
    checks, bits, received = sent(profile, N, 0.25)
    start = ref.to_spins(ref.transmit(bits, 0.35, Random(1)))
    return {
        "n": N,
        "checks": checks,
        "couplings": ref.to_couplings(checks, received),
        "spins": start,
    }


def test_peers_agree_on_fresh_instances(golden):
    confirmed_by = {name for case in random_cases(300, SEED) for name in golden.confirm(case)}
    assert confirmed_by == set(golden.PEERS)


def test_dwave_counts_a_spin_whose_terms_cancel(peers):
    case = {"op": "exact", "n": 3, "checks": [[0], [0], [1, 2]], "couplings": [1, -1, 1], "beta": 1}
    ours = ref.solve_exactly(case["checks"], case["couplings"], 3, 1)
    assert peers.by_dwave(case)["log_z"] == pytest.approx(ours["log_z"])


def test_dwave_sweeps_as_we_do_at_the_papers_size(peers):
    word = large_word({2: 7})
    ours = ref.run_cascade(word["checks"], word["couplings"], word["spins"])
    model = peers.quadratic_model(peers.terms_of(word), N)
    for t, step in enumerate(ours["trace"], 1):
        assert peers.dwave_anneal(model, word["spins"], t)[0] == step["spins"]


def test_openjij_runs_the_cascade_as_we_do_at_the_papers_size(peers):
    word = large_word({2: 5, 9: 2})
    system = word["checks"], word["couplings"], word["spins"]
    ours, spins = ref.run_cascade(*system), word["spins"]
    assert fast.run_cascade(*system) == ours
    for stage in ours["stages"]:
        terms, gauge = peers.gauged_for_openjij(peers.terms_of(word, stage["k"]), spins)
        spins = [
            S * g
            for S, g in zip(peers.openjij_anneal(terms, N, stage["sweeps"])[0], gauge, strict=True)
        ]
        assert spins == stage["spins"]


@pytest.mark.parametrize("backend", [ref, fast])
def test_ldpc_propagates_as_we_do_at_the_papers_size(peers, backend):
    word = large_word({2: 5, 9: 2})
    word |= {
        "op": "belief",
        "beta": ref.nishimori_beta(0.25),
        "priors": [0.3 * S for S in word["spins"]],
        "iterations": 12,
    }
    ours = backend.belief_fields(
        *(word[key] for key in ("checks", "couplings", "beta", "priors", "iterations"))
    )
    assert ours == pytest.approx(peers.by_ldpc(word)["fields"], abs=1e-8)


def test_dwave_samples_and_minimizes_rightly(sourlas):
    adapter = ROOT / "tests/backends/dwave_sampler.py"
    options = f"--suite outcomes --only sample,minimize --seed {SEED} --json"
    outcome = sourlas(f"check {options} --", sys.executable, adapter)
    assert outcome.status == 0
    assert outcome.json["counts"]["passed"] == 12  # those with K up to 2


@pytest.mark.parametrize("updater", ["METROPOLIS", "HEAT_BATH"])
def test_openjij_samples_and_minimizes_rightly(adapters, updater):
    backend = partial(adapters.by_openjij, updater=updater)
    assert check_backend(backend, "sample,minimize", seed=SEED, suite="outcomes")["ok"]


@pytest.mark.parametrize("schedule", ["parallel", "serial"])
def test_ldpc_finds_the_marginals_and_decodes(adapters, schedule):
    backend = partial(adapters.by_ldpc, method="product_sum", schedule=schedule)
    assert check_backend(backend, "marginals,decode", seed=SEED, suite="outcomes")["ok"]


@pytest.mark.parametrize("schedule", ["parallel", "serial"])
def test_ldpcs_min_sum_decodes_but_gives_no_marginals(adapters, schedule):
    backend = partial(adapters.by_ldpc, method="minimum_sum", schedule=schedule)
    # If it stops early, the serial schedule fails `decode` for 3 of the seeds 0 to 99,
    # so a fresh seed would make this test fail now and then.
    stopping_early = partial(backend, stop_early=True)
    assert check_backend(stopping_early, "decode", seed=0, suite="outcomes")["ok"]
    with pytest.raises(AssertionError, match="min-sum"):
        check_backend(backend, "marginals", seed=SEED, suite="outcomes")


@pytest.mark.parametrize("name", ["speed", "soft_loss", "rounding"])
def test_the_benchmarks_beside_the_peers_still_load(name, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "tests" / "benchmarks")
    assert name in import_module(name).__doc__


@pytest.mark.parametrize("method", ["product_sum", "minimum_sum"])
def test_ldpc_passes_the_waterfall_suite(sourlas, method):
    adapter = ROOT / "tests/backends/ldpc_adapter.py"
    outcome = sourlas(f"check --suite waterfall --seed {SEED} --", sys.executable, adapter, method)
    assert outcome.out.endswith("OK: 10 passed\n")


def test_the_stored_curve_is_what_its_command_writes_at_one_point():
    from oracles import waterfall_curve

    ours = waterfall_curve.frame_errors(waterfall_curve.by_this_package, 1.0)
    theirs = waterfall_curve.frame_errors(waterfall_curve.ldpc_adapter.answer, 1.0)
    assert waterfall_curve.point_of(1.0, ours, theirs) in waterfall_curve.CURVE.read_text()


def test_the_dimod_example_runs():
    names = vars(import_module("backends.dimod_example"))
    exact = ref.solve_exactly(names["checks"], names["couplings"], names["n"], 1)
    assert names["spins"] in exact["ground_states"]
    assert names["best"].energy == names["energy"] == exact["ground_energy"]
    assert names["bit_errors"] == 0


@pytest.mark.parametrize("schedule", ["parallel", "serial"])
def test_ldpc_is_told_when_it_stops_at_the_syndrome(adapters, schedule):
    stopping_early = partial(
        adapters.by_ldpc, method="product_sum", schedule=schedule, stop_early=True
    )
    # With this seed it stops early on the chain, and skips a case whose syndrome is all zeros.
    with pytest.raises(AssertionError, match="likely cause in marginals: the backend stops"):
        check_backend(stopping_early, "marginals", seed=1, suite="outcomes")


def test_ldpc_can_leave_a_wrong_bit_if_it_stops_at_the_syndrome(adapters):
    backend = partial(adapters.by_ldpc, method="product_sum", schedule="serial")
    # Of the seeds 0 to 399, this happens with 148, 167 and 290.
    with pytest.raises(AssertionError, match="spins that differ from the message"):
        check_backend(partial(backend, stop_early=True), "decode", seed=148, suite="outcomes")
    assert check_backend(backend, "decode", seed=148, suite="outcomes")["ok"]
