"""Shannon's bound, which is the paper's Eq. 1."""

from math import comb, inf, log2

import pytest

from sourlas_ref import shannon


@pytest.mark.parametrize("p", [0.02, 0.25, 0.5, 0.9])
def test_the_entropy_counts_the_words_with_that_fraction_of_ones(p):
    n = 10_000
    assert shannon.binary_entropy(p) == pytest.approx(log2(comb(n, round(p * n))) / n, abs=1e-3)


def test_a_certain_bit_has_no_entropy():
    assert shannon.binary_entropy(0) == shannon.binary_entropy(1) == 0


def test_the_critical_flip_rate_at_rate_one_seventh_is_0_281():
    assert round(shannon.critical_flip(1 / 7), 5) == 0.28125  # The paper prints 0.282.


def test_a_code_that_leaves_errors_can_work_past_the_limit_for_none():
    limits = [round(shannon.critical_flip(1 / 7, p), 3) for p in (0, 0.02, 0.05)]
    assert limits == [0.281, 0.297, 0.314]


@pytest.mark.parametrize(("rate", "flip"), [(1 / 7, 0.3), (1 / 3, 0.49), (0.9, 0.02)])
def test_eq_1_holds_whichever_quantity_it_is_solved_for(rate, flip):
    bit_error_rate = shannon.least_bit_error_rate(rate, flip)
    assert shannon.shannon_rate(flip, bit_error_rate) == pytest.approx(rate, rel=1e-8)
    assert shannon.critical_flip(rate, bit_error_rate) == pytest.approx(flip, rel=1e-8)


def test_sending_the_message_itself_is_the_best_code_of_rate_one():
    assert shannon.least_bit_error_rate(1, 0.1) == pytest.approx(0.1)
    assert shannon.critical_flip(1) == pytest.approx(0, abs=1e-9)


def test_up_to_the_capacity_no_errors_are_needed():
    assert shannon.least_bit_error_rate(1 / 7, 0.25) == 0
    assert shannon.least_bit_error_rate(shannon.shannon_rate(0.25), 0.25) == 0


def test_a_message_with_half_the_entropy_can_be_sent_at_twice_the_rate():
    twice = 2 * shannon.shannon_rate(0.2)
    assert shannon.shannon_rate(0.2, bias=0.11) == pytest.approx(twice, rel=1e-3)


def test_nothing_need_be_sent_if_guessing_is_good_enough():
    assert shannon.shannon_rate(0.2, 0.5) == inf
    assert shannon.shannon_rate(0.2, 0.2, bias=0.1) == inf


def test_the_bound_itself_is_allowed():
    assert shannon.critical_flip(shannon.shannon_rate(0.25)) >= 0.25
    assert shannon.least_bit_error_rate(shannon.shannon_rate(0.3, 0.25), 0.3) <= 0.25


def test_the_solutions_are_the_released_ones_to_the_last_digit():
    assert shannon.critical_flip(1 / 7) == 0.2812458776058975
    assert shannon.least_bit_error_rate(1 / 7, 0.3) == 0.02507104707342478
