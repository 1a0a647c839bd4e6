"""The protocol in which cases and answers are written."""

import json
import subprocess
from hashlib import sha256

import pytest
from helpers import ROOT, SOURLAS

from sourlas_ref.crosscheck import answer, golden_cases, random_cases
from sourlas_ref.crosscheck.compare import difference
from sourlas_ref.crosscheck.protocol import without_metadata

GOOD = {"id": "a", "op": "energy", "n": 2, "checks": [[0, 1]], "couplings": [1], "spins": [1, -1]}


def test_the_protocol_gives_the_stored_answers():
    for case in golden_cases():
        assert difference(case["expected"], answer(case)) is None, case["id"]


def test_a_released_seed_keeps_its_random_cases():
    inputs = json.dumps([without_metadata(case) for case in random_cases(20, 1)])
    assert sha256(inputs.encode()).hexdigest().startswith("73705de6a20d")


def test_a_seed_decides_the_random_cases():
    assert random_cases(20, 1) == random_cases(20, 1)
    assert [case["checks"] for case in random_cases(20, 1)] != [
        case["checks"] for case in random_cases(20, 2)
    ]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("{", "not JSON"),
        ("[1]", "JSON object"),
        ("[" * 10**5, "nested"),
        ('{"id": 1, "id": 2}', "twice"),
        (GOOD | {"op": "enrgy"}, "op must be one of"),
        (GOOD | {"spin": [1]}, "unknown key 'spin'"),
        (GOOD | {"spins": None}, "needs the key 'spins'"),
        (GOOD | {"n": 3}, "n is 3, but spins has length 2"),
        (GOOD | {"spins": [True, True]}, "true or false"),
        (GOOD | {"spins": [0, 1]}, "-1 or 1"),
        (GOOD | {"checks": [[0, -1]]}, "spin -1"),
        (GOOD | {"checks": [0, 1]}, "lists"),
        (GOOD | {"couplings": 1}, "list"),
        (GOOD | {"couplings": ["1"]}, "numbers"),
        (GOOD | {"couplings": [float("nan")]}, "finite"),
        (
            GOOD | {"op": "thermal", "beta": 1, "sweeps": 1, "uniforms": [0.5]},
            "ran out of uniforms",
        ),
        (GOOD | {"op": "thermal", "beta": 10**400, "sweeps": 1, "uniforms": [0.5]}, "too large"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_bad_case_gets_an_error_and_the_next_is_still_answered(sourlas, line, cause):
    outcome = sourlas(
        "solve",
        stdin=f"{line if isinstance(line, str) else json.dumps(line)}\n{json.dumps(GOOD)}\n",
    )
    bad, good = map(json.loads, outcome.out.splitlines())
    assert cause in bad["error"]
    assert isinstance(line, str) or bad["id"] == "a"
    assert (good, outcome.status) == ({"id": "a", "energy": 1}, 0)


def test_solve_answers_each_line_before_it_reads_the_next():
    with subprocess.Popen(
        [*SOURLAS, "solve"], cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as child:
        print(json.dumps(GOOD), file=child.stdin, flush=True)
        assert json.loads(child.stdout.readline())["energy"] == 1


@pytest.mark.parametrize(
    ("got", "same"),
    [
        ({"x": [1, 0.5]}, True),
        ({"x": [1.0, 0.5000009], "time": 3}, True),
        ({"x": [1, 0.500002]}, False),
        ({"x": [1.0000001, 0.5]}, False),
        ({"x": [True, 0.5]}, False),
        ({"x": [1, float("nan")]}, False),
        ({"x": [1]}, False),
        ({"x": [1, 0.5, 0]}, False),
        ({"x": ["1", 0.5]}, False),
        ({"x": None}, False),
        ({}, False),
    ],
)
def test_integers_compare_exactly_and_reals_within_the_tolerance(got, same):
    assert (difference({"x": [1, 0.5]}, got) is None) == same
