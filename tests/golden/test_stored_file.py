"""The file of stored cases: it stays as it was released, and it leaves no step out."""

from hashlib import sha256

from golden_file import CASES
from helpers import ORDERS, TIES

from sourlas_ref.crosscheck import golden_cases
from sourlas_ref.crosscheck.cases import GOLDEN, has_unique_answer
from sourlas_ref.crosscheck.ops import STEP_OPS


def test_the_file_is_the_released_one():
    text = GOLDEN.read_text("utf-8")  # Reading it as text ignores the line endings of Windows.
    assert sha256(text.encode()).hexdigest()[:16] == "c340297ba91affc3"


def test_each_case_has_its_own_id_a_reason_and_one_right_answer():
    assert len(CASES) == len(golden_cases())
    for case in CASES.values():
        assert case["format"] == 1
        assert case["why"]
        assert has_unique_answer(case)


def test_each_step_is_tried_with_small_and_large_checks():
    for op in STEP_OPS:
        checks = [check for case in CASES.values() if case["op"] == op for check in case["checks"]]
        assert {1, 2, 3, 9} <= set(map(len, checks))


def test_each_rule_for_ties_is_tried_in_both_orders():
    tried = {(case["ties"], case["order"]) for case in CASES.values() if "ties" in case}
    assert tried == {(ties, order) for ties in TIES for order in ORDERS}


def test_the_file_names_a_package_wherever_one_can_run_the_case_by_itself():
    for case in CASES.values():
        can_be_run = "uniforms" not in case and case.get("iterations") != 0
        assert bool(case["confirmed_by"]) == can_be_run
