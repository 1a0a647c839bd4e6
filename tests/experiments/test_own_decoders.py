"""Experiments that are decoded by the user's backend object, or by an outside program."""

import os
import sys
import warnings
from dataclasses import replace
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import pytest

import sourlas_ref as ref
from sourlas_ref import fast
from sourlas_ref.experiments import Setup, read_sweep, simulate, sweep

PLANTED = Setup({2: 3, 3: 1}, 20, 0.2, start=0.5)
SOLVE = f'"{sys.executable}" -m sourlas_ref solve'


class Impatient:
    def __init__(self, limit):
        self.limit = limit

    def run_cascade(self, *arguments, **options):
        return ref.run_cascade(*arguments, **options | {"max_sweeps": self.limit})


def with_limit(limit):
    def run_cascade(*arguments, **options):
        return ref.run_cascade(*arguments, **options | {"max_sweeps": limit})

    return ref.Backend(run_cascade=run_cascade)


@pytest.mark.filterwarnings("ignore:reusing")
def test_each_backend_that_is_not_ours_has_its_own_curve(tmp_path):
    def added(backend):
        return sweep(tmp_path / "s.csv", [replace(PLANTED, backend=backend)])

    ours = "fast", "reference", fast, ref.Backend(run_cascade=fast.run_cascade)
    assert list(map(added, ours)) == [1, 0, 0, 0]
    for expected in 1, 0:
        others = Impatient(1), Impatient(2), with_limit(1), with_limit(2)
        assert list(map(added, others)) == [expected] * 4
    options = [point["options"] for point in read_sweep(tmp_path / "s.csv")]
    assert sum("backend=Impatient-" in text for text in options) == 2


@pytest.mark.parametrize(
    ("changes", "used"),
    [
        ({}, True),
        ({"decoder": "belief"}, False),
        ({"decoder": "belief", "start": None}, True),  # by the blind start
        ({"decoder": "min-sum"}, False),
        ({"family": "multilevel", "q": 3}, False),
    ],
)
def test_a_backend_that_is_never_called_gets_a_note(tmp_path, changes, used):
    setup = replace(PLANTED, backend=Impatient(1), **changes)
    assert any("calls none" in note for note in simulate(setup)["notes"]) is not used
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        sweep(tmp_path / "s.csv", [setup])
    assert any("calls none" in str(warning.message) for warning in caught) is not used
    assert bool(caught) is bool(changes), "only planted descent runs on the user's function alone"


@pytest.mark.parametrize(
    ("function", "result", "changes", "cause"),
    [
        ("run_cascade", [1] * 20, {}, "a dict with the keys spins, stages, converged"),
        ("run_cascade", {"spins": [1] * 20}, {}, "a dict with the keys spins, stages, converged"),
        ("run_cascade", {"spins": [], "stages": [{}], "converged": 1}, {}, "k, sweeps, spins"),
        ("heat_bath", [1] * 20, {"start": None}, "a dict with the keys spins"),
        ("heat_bath", {"spins": [1] * 20}, {"decoder": "thermal"}, "spins, magnetizations"),
        ("layered_cascade", None, {"decoder": "layered"}, "a dict with the keys"),
    ],
)
def test_a_malformed_result_is_told_what_was_expected(function, result, changes, cause):
    backend = SimpleNamespace(**{function: partial(lambda *arguments, **options: result)})
    with pytest.raises(ValueError, match=f"the backend's {function} must return .*{cause}"):
        simulate(replace(PLANTED, backend=backend, **changes))


@pytest.mark.slow
@pytest.mark.parametrize(
    "options",
    [
        "--profile 2:3,5:1 --n 60 --flip 0.2 --words 3 --start 0.4",
        "--profile 2:3,5:1 --n 60 --flip 0.2 --words 14",
        "--profile 2:3,5:1 --n 60 --flip 0.2 --words 2 --start 0.4 --order parallel",
        "--profile 1:1,3:2 --n 60 --sigma 1.3 --words 3 --decoder belief",
        "--parity --n 48 --ebn0 1 --words 120 --max-iterations 5",
        "--family mackay-neal --n 24 --flip 0.15 --words 6 --max-iterations 5",
    ],
)
def test_a_program_decodes_the_same_words_as_ours(sourlas, options):
    ours = sourlas(f"simulate {options} --json").json
    theirs = sourlas(f"simulate {options} --json --program", SOLVE).json
    assert ours["bit_errors"] > 0
    for key in "overlaps", "frame_error_rate", "start_sweeps":
        assert theirs[key] == ours[key]
    if "belief" not in options:  # The op `decode` does not say whether it converged.
        assert theirs["unconverged_words"] == ours["unconverged_words"]


ADAPTER = """\
import json, os, pathlib, sys
pathlib.Path("pid").write_text(str(os.getpid()))
for line in sys.stdin:
    case = json.loads(line)
    assert set(case) == {"id", "op", "n", "checks", "llrs", "max_iterations"}
    words = [[int(llr < 0) for llr in word] for word in case["llrs"]]
    if max(map(abs, case["llrs"][0])) > 20:
        FAULT
    print(json.dumps({"id": case["id"], "words": words}), flush=True)
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("fault", "cause"), [("1 / 0", "ZeroDivisionError"), ("words = [[0]]", "words")]
)
def test_a_failing_program_ends_the_sweep_and_the_finished_rows_stay(sourlas, fault, cause):
    Path("mine.py").write_text(ADAPTER.replace("FAULT", fault))
    line = "sweep --parity --n 48 --words 2 --out s.csv"
    program = f'--program="{sys.executable}" mine.py'
    outcome = sourlas(line, "--ebn0", 0, 20, program)
    assert outcome.refused(cause) and outcome.refused("trial 0 at 20 dB failed")
    assert [point["ebn0_db"] for point in read_sweep("s.csv")] == [0]
    if os.name == "posix":
        with pytest.raises(ProcessLookupError):
            os.kill(int(Path("pid").read_text()), 0)

    assert sourlas(line, "--ebn0=0", program, "--json").json["added"] == 0
    assert sourlas(line, "--ebn0=0", "--json").json["added"] == 1
    Path("mine.py").write_text(ADAPTER.replace("FAULT", "pass"))
    assert len(sourlas(line, "--ebn0=0", program, "--json").json["points"]) == 3
    assert sourlas("plot s.csv --out s.png --label a --label b --label c").status == 0


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--decoder belief --start 0.5", "op decode here, takes no --start"),
        ("--bias 0.2", "takes no --bias"),
        ("--family one-way --reach 1", "cannot decode --family one-way"),
    ],
)
def test_what_the_protocol_cannot_pass_on_is_refused(sourlas, options, cause):
    line = f"simulate --profile 2:3 --n 8 --flip 0.1 {options} --program"
    assert sourlas(line, SOLVE).refused(cause)
