"""`sourlas check`, on real programs."""

import json
import shutil
import subprocess
import sys

import pytest
from helpers import ROOT, SOURLAS

from sourlas_ref.crosscheck import answer, check_backend, golden_cases

PLAIN = (ROOT / "tests/backends/plain.py").read_text()
FIVE = "--only energy-pair,energy-single,energy-twins,energy-k2,energy-k3"


@pytest.fixture
def check(sourlas, tmp_path):
    """Checks the plain backend, with one more line in its loop.

    It does not flush, as most programs do not.
    """

    def run(line, options=f"{FIVE} --json"):
        reading = "        case = json.loads(line)\n"
        (tmp_path / "b.py").write_text(
            "import os, time\n" + PLAIN.replace(reading, f"{reading}        {line}\n")
        )
        return sourlas(f"check {options} --", sys.executable, "-S", "b.py")

    return run


@pytest.mark.parametrize("backend", ["reference", "fast"])
def test_our_own_backends_pass(sourlas, backend):
    outcome = sourlas("check --random 20 --seed 3 --", *SOURLAS, "solve", "--backend", backend)
    assert (outcome.status, outcome.out) == (0, f"OK: {len(golden_cases()) + 20} passed\n")


@pytest.mark.skipif(not shutil.which("cc"), reason="no C compiler")
def test_the_c_example_passes(sourlas):
    subprocess.run(
        ["cc", "-O2", "-std=c99", "-o", "example", ROOT / "tests/backends/example.c", "-lm"],
        check=True,
    )
    outcome = sourlas(
        "check --random 100 --json --only encode,energy,fields,cascade,thermal -- ./example"
    )
    assert (outcome.status, outcome.json["counts"]["unsupported"]) == (0, 0)
    assert sourlas("check -- ./example").out.endswith("unsupported\n")


@pytest.mark.parametrize(
    ("action", "verdict", "detail"),
    [
        ('case["couplings"][0] += 1', "wrong", "energy: expected"),
        ("os.abort()", "crash", "with no answer"),
        ("1 / 0", "crash", "ZeroDivisionError"),
        ("sys.exit(0)", "crash", "exit status 0"),
        ("time.sleep(60)", "hang", "no answer in 1 s"),
        ("print('debugging')", "unreadable", "debugging"),
        ("continue", "crash", "with no answer"),
        ("case['id'] = 7", "unreadable", "got 7"),
        (
            "sys.stdout.flush(); os.write(1, bytes([255, 254, 10]))",
            "unreadable",
            "not a JSON object",
        ),
    ],
)
def test_trouble_is_told_apart_and_blamed_on_the_right_case(check, action, verdict, detail):
    outcome = check(f"if case['id'] == 'energy-twins': {action}", f"{FIVE} --json --timeout 1")
    [failure] = outcome.json["failures"]
    assert (outcome.status, outcome.json["counts"]["passed"]) == (1, 4)
    assert (failure["id"], failure["verdict"]) == ("energy-twins", verdict)
    assert detail in failure["detail"]


def test_a_backend_that_always_hangs_is_given_up_on(check):
    counts = check("time.sleep(60)", "--json --timeout 0.2").json["counts"]
    assert (counts["hang"], counts["not_run"]) == (2, len(golden_cases()) - 2)


def test_state_that_leaks_between_cases_is_caught(check):
    second = "sys.seen = getattr(sys, 'seen', 0) + 1\n        if sys.seen == 2: "
    assert "only among other cases" in check(second + "1 / 0", FIVE).out
    assert "kept from case to case" in check(second + "case['couplings'][0] += 1", FIVE).out


def test_it_fails_when_nothing_was_checked(check):
    outcome = check("answer = lambda case: {'unsupported': True}", FIVE)
    assert (outcome.status, outcome.out) == (1, "FAILED, as nothing was checked: 5 unsupported\n")


def test_the_minimal_case_is_saved_and_replays(check, sourlas, tmp_path):
    bug = "case['ties'] = 'keep'"
    saved = check(bug, "--only cascade-flip-parallel-stages --json").json["saved"]
    assert json.loads((tmp_path / saved).read_text())["n"] <= 2
    assert check(bug, f"--cases {saved}").status == 1
    assert check("pass", f"--cases {saved}").status == 0
    assert "error" not in sourlas("solve", stdin=(tmp_path / saved).read_text()).json


def test_a_backend_is_never_sent_the_answer(check):
    assert check("assert not {'expected', 'why'} & set(case)").status == 0


def test_bad_requests_are_refused(sourlas, tmp_path):
    assert sourlas("check -- no-such-program").refused("not found")
    assert sourlas("check --only enrgy --", sys.executable).refused("enrgy")
    assert sourlas("check").refused("COMMAND")
    (tmp_path / "new.jsonl").write_text("\n" + json.dumps(golden_cases()[0] | {"format": 2}))
    assert sourlas("cases --cases new.jsonl").refused("new.jsonl:2: format 2")


def test_a_python_backend_may_answer_with_arrays():
    np = pytest.importorskip("numpy")
    assert check_backend(lambda case: {"fields": np.array(answer(case)["fields"])}, only="fields")[
        "ok"
    ]
