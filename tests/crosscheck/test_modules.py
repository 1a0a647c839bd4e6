"""A backend that is a Python module: it is checked by name, and the reference never stands in."""

import json
import os
import subprocess
import sys
from functools import partial
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace

import pytest
from helpers import ROOT, SOURLAS

import sourlas_ref as ref
from sourlas_ref import fast
from sourlas_ref.crosscheck import ExternalDecoder, answer, check_backend, golden_cases
from sourlas_ref.crosscheck.suites import gather_cases

# For each function, a case that only it can answer, and that case's suite.
CASE_OF = {
    "encode": ("encode-single", "steps"),
    "encode_spins": ("encode-single", "steps"),
    "gauge_transform": ("gauge-*", "steps"),
    "energy": ("energy-pair", "steps"),
    "local_fields": ("fields-large", "steps"),
    "run_cascade": ("cascade-each-k", "steps"),
    "heat_bath": ("thermal", "steps"),
    "belief_fields": ("belief-single", "steps"),
    "solve_exactly": ("exact-mirror", "steps"),
    "fixed_point_cascade": ("fixed-point-order", "fixed-point"),
}
ONE_OF_EACH = ",".join(only for only, suite in CASE_OF.values() if suite == "steps")
ENERGY = """\
from math import prod

def energy(checks, couplings, spins):
    return -sum(J * prod(spins[i] for i in check) for check, J in zip(checks, couplings))
"""
each_function = pytest.mark.parametrize("name", CASE_OF)
# An object can be given to the checker itself, or through a function from a case to its answer.
each_route = pytest.mark.parametrize(
    "route",
    [lambda mine: mine, lambda mine: partial(answer, backend=mine)],
    ids=["object", "answer"],
)


def mine_with(*names, **functions):
    """A backend whose named functions are right, and count as the user's own."""
    return SimpleNamespace(**{name: partial(getattr(ref, name)) for name in names}, **functions)


def broken(*arguments, **options):
    raise ValueError("not written yet")


BROKEN_AT = f"at {__file__}:{broken.__code__.co_firstlineno + 1}"


def report_on(backend, *arguments, **options):
    with pytest.raises(AssertionError) as caught:
        check_backend(backend, *arguments, **options)
    return str(caught.value)


def test_a_module_with_only_energy_needs_no_other_line(sourlas, write_module):
    write_module("mine", ENERGY)
    others = "encode, gauge, fields, cascade, thermal, belief, exact"
    line = f"OK in part: 18 passed, 137 unsupported; not examined: {others}\n"
    assert sourlas("check --backend mine").out == line
    assert check_backend("mine") == check_backend(import_module("mine"))


@pytest.mark.slow
def test_the_installed_command_finds_a_module_in_the_current_folder_first(tmp_path):
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "elsewhere/mine.py").write_text(ENERGY)
    (tmp_path / "mine.py").write_text(ENERGY.replace("-sum", "sum"))
    script = tmp_path / "elsewhere/command.py"
    script.write_text("from sourlas_ref.cli import main\nraise SystemExit(main())")
    line = [sys.executable, script, "check", "--only", "energy-pair", "--backend", "mine"]
    env = os.environ | {"PYTHONPATH": str(ROOT)}
    done = subprocess.run(line, cwd=tmp_path, env=env, capture_output=True, text=True)
    assert done.stdout.endswith("FAILED: 1 wrong\n")


@each_route
@each_function
def test_each_function_is_called_and_its_exception_points_to_its_line(route, name):
    only, suite = CASE_OF[name]
    assert check_backend(route(mine_with(name)), only, suite=suite)["ok"]
    backend = mine_with(**{name: broken})
    assert "not written yet" in report_on(route(backend), only, suite=suite)
    assert BROKEN_AT in report_on(backend, only, suite=suite)


@each_route
@each_function
def test_a_function_that_is_missing_or_only_imported_is_not_examined(route, name):
    only, suite = CASE_OF[name]
    for source in None, ref, fast:
        backend = mine_with("layered_cascade")
        if hasattr(source, name):
            setattr(backend, name, getattr(source, name))
        assert "nothing was checked" in report_on(route(backend), only, suite=suite)


@each_route
@pytest.mark.parametrize(
    ("name", "left_out"), [("encode", "couplings"), ("encode_spins", "codeword")]
)
def test_one_way_to_encode_does_not_pass_for_the_other(route, name, left_out):
    report = check_backend(route(mine_with(name)), "encode")
    assert report["not_examined"] == ["part of encode"]
    assert report["notes"][0].endswith(left_out)


@each_route
def test_the_defaults_of_a_backend_tuple_are_not_examined(route):
    backend = ref.Backend(run_cascade=partial(ref.run_cascade))
    assert check_backend(route(backend), ONE_OF_EACH)["counts"]["passed"] == 1


def test_a_class_is_a_backend_and_a_callable_object_still_answers_cases():
    class Mine:
        energy = broken

        def __call__(self, case):
            return answer(case)

    assert BROKEN_AT in report_on(Mine, "energy-pair")
    assert check_backend(Mine(), "energy-pair")["ok"]


def test_a_users_fixed_point_decoder_is_not_lent_our_trace():
    def off_by_one(*arguments, **options):
        result = ref.fixed_point_cascade(*arguments, **options)
        return {"spins": result["spins"], "fields": [h + 1 for h in result["fields"]]}

    [case] = gather_cases("fixed-point-order", suite="fixed-point")
    assert "trace" not in answer(case, mine_with("fixed_point_cascade"))
    backend = mine_with(fixed_point_cascade=off_by_one)
    assert "add a trace" in report_on(backend, case["id"], suite="fixed-point")

    backend.fixed_point_cascade = lambda *arguments, **options: case["expected"] | {"trace": []}
    assert "sweeps in the trace" in report_on(backend, case["id"], suite="fixed-point")


def test_belief_fields_is_called_before_a_schedule_and_a_schedule_alone_is_examined():
    right = partial(ref.belief.flooding)
    assert BROKEN_AT in report_on(mine_with(belief_fields=broken, flooding=right), "belief-single")
    assert BROKEN_AT in report_on(mine_with(flooding=broken), "belief-single")
    assert check_backend(mine_with(flooding=right), "belief-single")["ok"]


@pytest.mark.parametrize(
    ("op", "name"),
    [
        ("sample", "heat_bath"),
        ("minimize", "run_cascade"),
        ("marginals", "belief_fields"),
        ("decode", "belief_cascade"),
        ("decode_llr", "flooding"),
    ],
)
def test_an_outcome_comes_from_the_users_function_or_is_unsupported(op, name):
    inputs = {
        "sample": {"couplings": [1], "spins": [1, 1], "beta": 1, "sweeps": 1, "seed": 1},
        "minimize": {"couplings": [1], "spins": [1, 1], "seed": 1},
        "marginals": {"couplings": [1], "beta": 1, "priors": [0, 1]},
        "decode": {"couplings": [1], "beta": 1, "seed": 1},
        "decode_llr": {"llrs": [[1, -2]], "max_iterations": 3},
    }
    case = {"id": 1, "op": op, "n": 2, "checks": [[0, 1]], **inputs[op]}
    assert answer(case, mine_with(**{name: broken}))["error"] == f"not written yet {BROKEN_AT}"
    others = {"heat_bath", "run_cascade", "belief_fields", "belief_cascade"} - {name}
    assert answer(case, mine_with(*others))["unsupported"] is True


def test_an_object_still_gets_the_references_results_for_what_it_lacks_but_they_are_marked():
    case = next(case for case in golden_cases() if case["op"] == "energy")
    assert answer(case, mine_with("run_cascade")) == answer(case) | {"unsupported": True}
    for ours in "fast", fast, ref, ref.Backend():
        assert answer(case, ours) == answer(case)


def test_solve_answers_with_the_module_alone(sourlas, write_module):
    write_module("mine", ENERGY.replace("-sum", "sum"))
    lines = sourlas("cases --only energy-pair,fields-large").out
    first, second = map(json.loads, sourlas("solve --backend mine", stdin=lines).out.splitlines())
    assert first == {"id": "energy-pair", "energy": -1}
    assert second == {"id": "fields-large", "unsupported": True}


def test_an_experiment_does_not_take_marked_results_from_a_program(tmp_path):
    script = tmp_path / "program.py"
    script.write_text("""print('{"id": "request-1", "spins": [1], "unsupported": true}')""")
    with ExternalDecoder(f'"{sys.executable}" "{script}"') as program:
        with pytest.raises(ValueError, match='it answered "unsupported"'):
            program.cascade([[0]], [1], [1])


def test_our_fast_backend_is_examined_only_where_it_has_code_of_its_own():
    report = check_backend("fast", ONE_OF_EACH)
    assert report["not_examined"] == ["encode", "gauge", "energy", "fields", "exact"]


@pytest.mark.parametrize("name", ["fast", "reference"])
def test_a_module_with_the_name_of_ours_does_not_pass_as_ours(sourlas, name):
    Path(f"{name}.py").write_text(ENERGY.replace("-sum", "sum"))
    assert sourlas("check --backend", name).refused(f"{name} names our own backend")


@pytest.mark.parametrize("command", ["check", "solve", "simulate --profile 2:3 --n 8 --flip 0.1"])
@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (None, "No module named 'mine'"),
        ("import no_such_package", "mine.py:1"),
        ("\ndef energy(:", "mine.py', 2"),
        ("\n\nnp.zeros(3)", "mine.py:3"),
        ("raise SystemExit(0)", "SystemExit(0)"),
        ("def hamiltonian(): pass", "mine.py"),
    ],
)
def test_an_unusable_module_gets_one_line_with_the_names(
    sourlas, write_module, command, source, cause
):
    write_module("mine" if source else "other", source or ENERGY)
    outcome = sourlas(command, "--backend", "mine")
    assert outcome.refused(cause) and outcome.refused("run_cascade, heat_bath")


@pytest.mark.parametrize("path", ["mine.py", "./mine.py"])
def test_a_path_is_told_to_be_a_name(sourlas, write_module, path):
    write_module("mine", ENERGY)
    assert sourlas("check --backend", path).refused("without a folder or .py")


def test_a_module_that_only_imports_ours_is_refused(sourlas, write_module):
    write_module("mine", "from sourlas_ref import *")
    outcome = sourlas("check --backend mine")
    assert outcome.refused("none of its own") and all(map(outcome.refused, CASE_OF))


def test_a_function_that_ends_the_process_is_a_crash():
    assert "1 crash" in report_on(mine_with(energy=lambda *_: sys.exit(0)), "energy-pair")


def test_an_exception_in_a_library_points_to_the_users_call():
    np = pytest.importorskip("numpy")

    for call in partial(np.stack, []), partial(json.loads, ""), partial(ref.to_spins, [2]):

        def energy(*arguments, call=call):
            return call()

        place = f"at {__file__}:{energy.__code__.co_firstlineno + 1}\n"
        assert place in report_on(mine_with(energy=energy), "energy-pair")


def test_a_wrong_signature_or_result_does_not_point_to_a_line_of_ours():
    report = report_on(mine_with(run_cascade=lambda *arguments: None), "cascade-each-k")
    assert "unexpected keyword argument 'ties'" in report and ".py" not in report
    report = report_on(mine_with(run_cascade=lambda *_, **__: [1]), "cascade-each-k")
    assert "must return a dict, not list" in report and ".py" not in report
    assert "spins is missing" in report_on(mine_with(heat_bath=lambda *_: {}), "thermal")


def test_the_trace_is_optional_and_a_list_may_be_a_tuple():
    def run_cascade(*arguments, **options):
        return {"spins": tuple(ref.run_cascade(*arguments, **options)["spins"])}

    assert check_backend(mine_with(run_cascade=run_cascade), "cascade")["counts"]["passed"] == 66


def test_a_function_may_decline_some_cases():
    def run_cascade(*arguments, order, **options):
        if order == "sequential":
            raise NotImplementedError
        return ref.run_cascade(*arguments, order=order, **options)

    report = check_backend(mine_with(run_cascade=run_cascade), "cascade")
    assert report["not_examined"] == ["part of cascade"]


def test_an_argument_that_is_changed_in_place_is_named_and_the_callers_case_is_kept():
    def energy(checks, couplings, spins):
        H = ref.energy(checks, couplings, spins)
        checks[0].append(0)
        return H

    assert "changed its argument checks in place" in report_on(
        mine_with(energy=energy), "energy-pair"
    )
    [case] = gather_cases("energy-pair")
    assert "in place" in answer(case, mine_with(energy=energy))["error"]
    assert [case] == gather_cases("energy-pair")


def test_the_report_opens_with_the_minimal_case_which_is_saved_in_a_new_folder(
    sourlas, write_module
):
    write_module("mine", ENERGY.replace("-sum", "sum"))
    lines = sourlas("check --backend mine --only energy --save new/folder").out.splitlines()
    assert lines[0].startswith("minimal case: ")
    assert lines[2].startswith("likely cause in energy: the opposite sign")
    [saved] = Path("new/folder").iterdir()
    assert lines[-2].endswith(f"sourlas check --cases {saved} --backend mine")
    assert sourlas("check --backend mine --cases", saved).out.endswith("FAILED: 1 wrong\n")


def test_a_bad_module_or_command_is_refused_before_the_cases_are_chosen(sourlas, write_module):
    assert sourlas("check --only enrgy --backend mine").refused("cannot import")
    assert sourlas("check --only enrgy -- no-such-program").refused("not found")


def test_flags_that_do_not_go_with_a_module_are_refused(sourlas, write_module):
    write_module("mine", ENERGY)
    assert sourlas("check --backend mine --", sys.executable).refused("either --backend")
    assert sourlas("check --backend mine --timeout 1").refused("sourlas solve --backend mine")
    assert sourlas("check --backend mine --save mine.py").refused("mine.py")


@pytest.mark.slow
def test_a_module_that_is_run_as_a_program_has_a_time_limit(sourlas, write_module):
    write_module("mine", "def energy(*arguments):\n    while True: pass")
    line = "check --only energy-pair --timeout 0.2 --"
    assert "1 hang" in sourlas(line, *SOURLAS, "solve", "--backend", "mine").out
