"""The module that was checked also runs in experiments, and our functions never pass for its."""

import json
import pickle
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from importlib import import_module
from inspect import signature
from multiprocessing import get_context
from types import SimpleNamespace

import pytest

import sourlas_ref as ref
from sourlas_ref import fast
from sourlas_ref.belief import flooding
from sourlas_ref.crosscheck import check_backend
from sourlas_ref.experiments import Setup, compare, read_sweep, simulate, sweep
from sourlas_ref.pictures import describe

PLANTED = Setup({2: 3, 3: 1}, 30, 0.2, trials=2, start=0.5)
FLAGS = "--profile 2:3,3:1 --n 30 --flip 0.2 --trials 2 --start 0.5"
# It has no defaults, and returns exactly the keys that the docs ask for.
# SIGN = -1 makes its results differ from ours.
SOURCE = """\
from sourlas_ref import *
from sourlas_ref import fast

def run_cascade(checks, couplings, spins, stages, ties, order, max_sweeps, rng):
    options = {"ties": ties, "order": order, "max_sweeps": max_sweeps, "rng": rng}
    result = fast.run_cascade(checks, couplings, spins, list(stages), **options)
    stages = [{key: end[key] for key in ("k", "sweeps", "spins")} for end in result["stages"]]
    spins = tuple(SIGN * S for S in result["spins"])
    return {"spins": spins, "converged": result["converged"], "stages": stages}
"""
MIRRORED = SOURCE.replace("SIGN", "-1")
RIGHT = SOURCE.replace("SIGN", "1")


def mirrored_overlaps():
    return [-m for m in simulate(PLANTED)["overlaps"]]


def test_the_spins_that_the_check_examines_are_those_that_are_scored(sourlas, write_module):
    write_module("mine", MIRRORED)
    summary = sourlas(f"simulate {FLAGS} --backend mine --json").json
    assert (summary["overlaps"], summary["notes"]) == (mirrored_overlaps(), [])
    ours, theirs = compare([PLANTED, replace(PLANTED, backend="mine")])
    assert theirs["label"] == "descent backend=mine"
    assert theirs["gain"][0] == pytest.approx(-2 * ours["overlap"])


def test_a_module_and_its_name_share_a_curve_which_is_not_ours(sourlas, write_module):
    write_module("mine", RIGHT)
    assert sourlas(f"sweep {FLAGS} --out s.csv --json").json["added"] == 2
    assert sourlas(f"sweep {FLAGS} --out s.csv --json --backend mine").json["added"] == 2
    with pytest.warns(UserWarning, match="made by your own backend"):
        assert sweep("s.csv", [replace(PLANTED, backend=import_module("mine"))]) == 0
    assert sum("backend=mine-" in point["options"] for point in read_sweep("s.csv")) == 1


def test_a_setup_with_a_module_can_be_pickled():
    setup = pickle.loads(pickle.dumps(replace(PLANTED, backend=fast)))
    assert setup.backend.run_cascade is fast.run_cascade
    assert pickle.loads(pickle.dumps(PLANTED)).backend == "fast"


@pytest.mark.slow
def test_a_module_runs_in_other_processes(sourlas, write_module):
    write_module("mine", MIRRORED)
    summary = sourlas(f"simulate {FLAGS} --backend mine --jobs 2 --json").json
    assert summary["overlaps"] == mirrored_overlaps()
    assert sourlas(f"sweep {FLAGS} --backend mine --jobs 2 --out s.csv").status == 0
    assert read_sweep("s.csv")[0]["bit_errors"] == summary["bit_errors"]
    for backend in "mine", import_module("mine"):
        setup = replace(PLANTED, backend=backend)
        # Each gets a new pool, since a process that has imported the module keeps it.
        with ProcessPoolExecutor(2, get_context("spawn")) as pool:
            assert simulate(setup, pool)["overlaps"] == mirrored_overlaps()
            assert compare([PLANTED, setup], pool)[1]["overlaps"] == mirrored_overlaps()


@pytest.mark.parametrize(
    ("source", "changes", "lacking"),
    [
        (RIGHT, {"start": None}, "heat_bath"),
        (RIGHT, {"start": None, "decoder": "belief"}, "belief_cascade, heat_bath"),
        ("from sourlas_ref.fast import *", {}, "run_cascade"),
    ],
    ids=["the start", "the decoder", "only imported"],
)
def test_a_note_names_our_functions_that_ran_in_its_place(write_module, source, changes, lacking):
    write_module("mine", source)
    setup = replace(PLANTED, backend="mine", **changes)
    note = f"the backend has no {lacking} of its own, so this package's ran instead"
    assert simulate(setup)["notes"] == [note]
    assert compare([PLANTED, setup])[1]["notes"][0] == note
    with pytest.warns(UserWarning, match=note):
        sweep("s.csv", [setup])


def test_decode_takes_a_module_and_says_when_it_is_not_used(sourlas, write_module):
    write_module("mine", MIRRORED)
    sourlas("code make --profile 1:1,3:1 --n 6 --out g.alist")
    line = "decode --code g.alist --flip 0.1 --backend mine"
    used = sourlas(line, stdin="0" * 12)
    assert (used.out, used.err) == ("111111\n", "")
    unused = sourlas(line, "--decoder", "belief", stdin="0" * 12)
    assert unused.out == "000000\n" and "calls none of the backend's functions" in unused.err


def test_a_module_with_no_decoder_is_refused_by_an_experiment(sourlas, write_module):
    write_module("mine", "def energy(checks, couplings, spins): pass")
    assert sourlas(f"simulate {FLAGS} --backend mine").refused("to decode, a backend needs")


def test_a_value_error_in_an_experiment_points_to_the_users_line(sourlas, write_module):
    write_module("mine", "def run_cascade(*arguments, **options):\n    int('x')")
    assert sourlas(f"simulate {FLAGS} --backend mine").refused("mine.py:2")


def test_the_documented_keys_are_enough_for_a_long_descent_and_for_describe(write_module):
    write_module("mine", RIGHT)
    assert check_backend("mine", "cascade")["ok"]
    long = replace(PLANTED, max_sweeps=250, order="parallel", ties="flip", flip=0.4)
    assert simulate(long)["stages"][0]["sweeps"] > 100
    assert simulate(replace(long, backend="mine")) == simulate(long)

    result = import_module("mine").run_cascade(
        [[0, 1]], [1], [1, -1], [2], "flip", "sequential", 9, None
    )
    assert "K <= 2: ended after 2 sweeps" in describe(result, message=[1, 1])


def test_numpys_arrays_and_numbers_become_plain_ones():
    np = pytest.importorskip("numpy")

    def run_cascade(*arguments, **options):
        result = fast.run_cascade(*arguments, **options)
        types = {"k": np.int64, "sweeps": np.int8, "spins": np.int8}
        stages = [{key: types[key](end[key]) for key in types} for end in result["stages"]]
        return {"spins": stages[-1]["spins"], "converged": np.True_, "stages": stages}

    def decoder(problem, rng):
        return run_cascade(problem.checks, problem.couplings, problem.start)

    setup = replace(PLANTED, n=400, flip=0.4)
    for changes in {"backend": SimpleNamespace(run_cascade=run_cascade)}, {"decoder": decoder}:
        assert json.dumps(simulate(replace(setup, **changes))) == json.dumps(simulate(setup))


@pytest.mark.parametrize("name", sorted(set(fast.__all__) & set(ref.__all__)))
def test_each_fast_function_takes_the_references_arguments(name):
    ours, plain = (signature(getattr(module, name)).parameters for module in (fast, ref))
    assert list(ours) == list(plain)


def test_the_fast_layered_cascade_keeps_a_schedule_even_in_a_long_run():
    n = 40
    checks = [[0], *([i, i + 1] for i in range(n - 1))]
    arguments = checks, [1] * n, 3, [0] * n
    result = fast.layered_cascade(*arguments, schedule=flooding)
    assert result == ref.layered_cascade(*arguments, schedule=flooding)
    assert result["stages"][0]["sweeps"] > 30
