"""Confirm the stored answers again, with other packages: pytest tests/golden -m peers

These tests need the `peers` extra. README.md in this folder says what each package computes.
"""

from copy import deepcopy
from importlib import import_module

import pytest
from golden_file import CASES

from sourlas_ref.crosscheck import random_cases
from sourlas_ref.crosscheck.compare import difference
from sourlas_ref.formats.strict_json import parse_json

pytestmark = pytest.mark.peers

WITH_UNIFORMS = [name for name, case in CASES.items() if "uniforms" in case]
WITH_A_PACKAGE = [name for name, case in CASES.items() if case["confirmed_by"]]


# The packages are imported only when a test runs, so that the other files do not need them.
@pytest.fixture
def golden():
    return import_module("oracles.golden")


@pytest.fixture
def replay():
    return import_module("oracles.replay").replay


@pytest.mark.parametrize("name", WITH_A_PACKAGE)
def test_the_packages_that_a_case_names_give_its_answer(name, golden):
    assert golden.confirm(CASES[name]) == CASES[name]["confirmed_by"]


@pytest.mark.parametrize("name", WITH_UNIFORMS)
def test_dimods_differences_and_the_given_random_numbers_give_the_answer(name, replay):
    inputs = {key: value for key, value in CASES[name].items() if key != "expected"}
    assert replay(inputs) == CASES[name]["expected"]


def test_the_replay_agrees_on_fresh_instances_too(replay):
    cases = [case for case in random_cases(200, 0, ["cascade", "thermal"]) if "uniforms" in case]
    assert {case["op"] for case in cases} == {"cascade", "thermal"}
    for case in cases:
        assert replay(case) == case["expected"]


def test_a_wrong_answer_is_not_confirmed(golden):
    case = deepcopy(CASES["encode-single"])
    case["expected"]["codeword"][0] ^= 1
    with pytest.raises(AssertionError, match="komm disagrees"):
        golden.confirm(case)


def test_the_file_is_what_its_command_writes(golden):
    for shipped, line in zip(CASES.values(), golden.golden_text().splitlines(), strict=True):
        fresh = parse_json(line)
        assert difference(shipped["expected"], fresh["expected"]) is None
        assert fresh | {"expected": shipped["expected"]} == shipped
