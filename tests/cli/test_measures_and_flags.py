"""Bit and frame error rates, and the ways to give a noise level or to end a run."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from random import Random

import pytest

import sourlas_ref as ref
from sourlas_ref import fast
from sourlas_ref.experiments import Setup, read_sweep, simulate, sweep
from sourlas_ref.extensions import make_poisson_code

LDPC = "--parity --n 48"
CASCADE = "--profile 2:3,3:1 --n 40"


def test_a_frame_with_one_wrong_bit_counts_in_every_report(sourlas):
    line = "--parity --profile 20:0.15 --n 200 --flip 0.015 --words 10 --max-iterations 5"
    summary = sourlas(f"simulate {line} --json").json
    wrong = sum(overlap < 1 for overlap in summary["overlaps"])
    rate, low, high = summary["frame_error_rate"]
    assert summary["lost_words"] == 0 < low < rate == wrong / 10 < high
    assert f"{rate:.3g} ({wrong} of 10;" in sourlas(f"simulate {line}").out
    table = sourlas(f"sweep {line} --out s.csv").out
    assert f"{rate:.3g} ({low:.2g} to {high:.2g})" in table
    assert read_sweep("s.csv")[0]["frame_error_rate"] == (rate, low, high)


@pytest.mark.parametrize(("code", "shown"), [(CASCADE, True), (LDPC, False)])
def test_stalled_words_are_shown_for_sourlas_codes_only(sourlas, code, shown):
    for command in "simulate", "sweep --out s.csv":
        assert ("stalled" in sourlas(f"{command} {code} --flip 0.05").out) is shown


@pytest.mark.parametrize(
    ("short", "long"),
    [
        ("--sigma 1.4", "--channel gaussian --flip 1.4"),
        ("--erasure 0.6", "--channel erasure --flip 0.6"),
        ("--ebn0 0", "--sigma 1.41421"),  # at rate 1/4, sigma^2 = 2
        ("--flip 0.2 --max-iterations 1", "--flip 0.2 --max-sweeps 1"),
    ],
)
def test_two_spellings_give_one_experiment(sourlas, short, long):
    one, other = (sourlas(f"simulate {CASCADE} --words 3 --json {x}").json for x in (short, long))
    assert one.pop("ebn0_db") == pytest.approx(other.pop("ebn0_db"), abs=1e-4)
    assert one == other
    assert one["bit_errors"] > 0


def test_transmit_and_decode_take_the_short_spellings(sourlas):
    Path("h").write_text("110\n011\n")
    for short, channel in ("--sigma", "gaussian"), ("--erasure", "erasure"):
        noisy = sourlas(f"transmit {short} 0.3", stdin="111").out
        assert noisy == sourlas(f"transmit --channel {channel} --flip 0.3", stdin="111").out
        assert sourlas(f"decode --code h --parity {short} 0.3", stdin=noisy).out == "1\n"
    assert sourlas("decode --code h --parity --ebn0 3", stdin="0.9 -0.2 0.8").out == "1\n"


def test_eb_n0_uses_the_true_rate_of_a_matrix_with_dependent_rows():
    setup = Setup({6: 1 / 3}, 60, family="gallager", ebn0=3)
    assert setup.level**2 == pytest.approx(1 / (2 * 41 / 60 * 10**0.3), rel=1e-5)
    assert replace(setup, ebn0=13).level ** 2 == pytest.approx(setup.level**2 / 10, rel=1e-5)
    assert simulate(setup)["ebn0_db"] == 3
    assert simulate(Setup({2: 3}, 8, 0.1))["ebn0_db"] is None


def test_a_sweep_in_eb_n0_resumes_and_shares_its_points_with_sigma(sourlas):
    line = f"sweep {LDPC} --words 2 --out s.csv --json"
    points = sourlas(f"{line} --ebn0 -1 2.5").json["points"]
    assert [(point["ebn0_db"], point["in_db"]) for point in points] == [(-1, True), (2.5, True)]
    assert len({point["options"] for point in points}) == 1
    assert sourlas(f"{line} --ebn0 2.5,3").json["added"] == 1
    assert sourlas(f"{line} --sigma {points[0]['flip']}").json["added"] == 0


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (f"simulate {LDPC} --ebn0 2 --flip 0.1", "--flip and --ebn0"),
        (f"sweep {LDPC} --out s.csv --ebn0 2 --sigma 1", "--sigma and --ebn0"),
        (f"simulate {LDPC} --ebn0 2 --channel binary", "--ebn0 is for the gaussian channel, not"),
        ("transmit --erasure 0.2 --channel gaussian", "--erasure is for the erasure channel"),
        (f"simulate {LDPC}", "noise level is required"),
        ("transmit", "noise level is required"),
        (f"simulate {LDPC} --ebn0 4000", "-100 to 100"),
        (f"simulate {CASCADE} --family phases --ebn0 2", "--ebn0 is for bits"),
        (f"simulate {LDPC} --ebn0 2 --max-errors 0", "at least 1"),
        (f"simulate {LDPC} --ebn0 2 --scale 0.7", "min-sum decoder only"),
        (f"simulate {LDPC} --ebn0 2 --decoder min-sum --scale 0", "above 0"),
        (f"simulate {LDPC} --ebn0 2 --puncture 3", "--puncture is for the file of --code"),
        ("decode --code h --parity --llr --ebn0 2", "--llr takes no --ebn0"),
        ("simulate --code h --parity --flip 0.1 --ensemble poisson", "takes the place of"),
    ],
)
def test_options_that_conflict_are_named(sourlas, line, cause):
    Path("h").write_text("110\n011\n")
    assert sourlas(line).refused(cause)


@pytest.mark.filterwarnings("ignore:--trials 1 ended")
def test_a_run_ends_with_the_first_trial_that_reaches_max_errors(tmp_path):
    whole = Setup({2: 3, 3: 1}, 30, 0.15, trials=12, words=3, start=0.9)
    overlaps = simulate(whole)["overlaps"]
    words = next(w for w in range(3, 37, 3) if sum(m < 1 for m in overlaps[:w]) >= 5)
    assert 3 < words < 36
    setup = replace(whole, max_errors=5)
    with ThreadPoolExecutor(2) as executor:
        assert simulate(setup)["overlaps"] == simulate(setup, executor)["overlaps"]
        assert sweep(tmp_path / "pool.csv", [setup], executor) == words // 3
    assert simulate(setup)["overlaps"] == overlaps[:words]
    assert simulate(replace(setup, max_errors=99))["overlaps"] == overlaps

    path = tmp_path / "resumed.csv"
    sweep(path, [replace(setup, trials=1)])
    assert [sweep(path, [setup]), sweep(path, [setup])] == [words // 3 - 1, 0]
    assert path.read_text() == (tmp_path / "pool.csv").read_text()


@pytest.mark.parametrize(
    ("profile", "options"),
    [
        ({2: 3, 3: 1}, {}),
        ({2: 3, 3: 1}, {"words": 12}),
        ({2: 3, 3: 1}, {"start": 0.5}),
        ({2: 3, 3: 1}, {"bias": 0.1}),
        ({2: 3, 3: 1}, {"decoder": "min-sum"}),
        ({1: 1, 3: 1}, {}),
        ({1: 1, 3: 1}, {"channel": "erasure"}),
        ({1: 0.5, 2: 2}, {}),
        ({1: 0.5, 2: 2}, {"decoder": "layered"}),
        ({4: 0.5}, {"family": "gallager"}),
    ],
)
def test_the_reported_heat_bath_sweeps_are_those_that_ran(profile, options):
    ran = [0]

    def bath(checks, couplings, spins, beta, sweeps, rng):
        ran.append(sweeps)
        return fast.heat_bath(checks, couplings, spins, beta, sweeps, rng)

    setup = Setup(profile, 12, 0.2, **options)
    simulate(replace(setup, backend=ref.Backend(heat_bath=bath)))
    assert simulate(setup)["start_sweeps"] == max(ran)


def test_a_blind_run_states_its_heat_bath_sweeps(sourlas):
    Path("in").write_bytes(b"x")
    for command in "simulate", "sweep --out s.csv", "send in --out out", "extend one-way --reach 1":
        assert "100 heat-bath sweeps" in sourlas(f"{command} {CASCADE} --flip 0.01").out
    assert "heat-bath" not in sourlas(f"simulate {CASCADE} --flip 0.01 --start 0.5").out


def test_the_poisson_ensemble_is_another_code_and_another_curve(sourlas):
    setup = Setup({2: 3}, 40, 0.1, ensemble="poisson")
    assert setup.draw_matrix(Random(1)) == make_poisson_code(40, {2: 3}, Random(1))
    assert len(set(ref.connectivities(setup.code_for(0).checks, 40))) > 2
    line = f"sweep {CASCADE} --flip 0.1 --out s.csv --json"
    added = [sourlas(f"{line} {x}").json["added"] for x in ("", "--ensemble regular")]
    assert [*added, sourlas(f"{line} --ensemble poisson").json["added"]] == [1, 0, 1]
