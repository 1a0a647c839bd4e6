"""The paper's mean-field analysis: its cases (a) to (c), the basin, and Figure 1."""

from collections import Counter
from fractions import Fraction
from itertools import product
from math import comb, prod, sqrt

import pytest

from sourlas_ref import mean_field


def test_case_a_ends_at_0_9312_and_not_at_0_9315():
    """In exact fractions, the map is above m at 0.9311 and below it at 0.9312.

    The paper prints 0.932.
    """

    def excess(m):
        p = (1 + Fraction(72, 100) * m) / 2
        return (
            sum(comb(6, v) * p**v * (1 - p) ** (6 - v) * ((v > 3) - (v < 3)) for v in range(7)) - m
        )

    assert excess(Fraction(9311, 10_000)) > 0 > excess(Fraction(9312, 10_000))
    assert round(mean_field.end_magnetization({2: 3}, 0.14), 4) == 0.9312


def test_case_b_ends_higher_than_case_a_but_needs_a_close_start():
    assert round(mean_field.end_magnetization({2: 2, 4: 1}, 0.14), 3) == 0.968
    assert round(mean_field.basin({2: 2, 4: 1}, 0.14), 2) == 0.62


def test_case_c_has_a_closed_form():
    # Four terms of mean x have mean sign (3x - x^3) / 2.
    # With x = a m and a = 0.72, the fixed point is m^2 = (3a - 2) / a^3.
    closed = sqrt((3 * 0.72 - 2) / 0.72**3)
    assert round(closed, 3) == 0.655
    assert mean_field.end_magnetization({2: 2}, 0.14) == pytest.approx(closed, abs=1e-7)


def test_the_field_distribution_is_the_sum_over_every_coupling_and_neighbour():
    # One pair and one triple: two couplings and three neighbours.
    expected = Counter()
    for values in product((-1, 1), repeat=5):
        chance = prod(
            (1 + mean * x) / 2 for mean, x in zip((0.6, 0.6, 0.3, 0.3, 0.3), values, strict=True)
        )
        expected[values[0] * values[2] + values[1] * values[3] * values[4]] += chance
    assert mean_field.field_distribution({2: 1 / 2, 3: 1 / 3}, 0.2, 0.3) == pytest.approx(
        dict(expected)
    )


def test_a_connectivity_between_integers_is_their_mix():
    low, high = mean_field.mean_sign({2: 2}, 0.1, 0.5), mean_field.mean_sign({2: 2.5}, 0.1, 0.5)
    assert mean_field.mean_sign({2: 2.125}, 0.1, 0.5) == pytest.approx(0.75 * low + 0.25 * high)


def test_the_curves_of_figure_1_cross_at_the_best_share():
    rho = mean_field.best_share(1 / 3, 0.14)
    assert rho == 0.4136962890625  # This is the released value. The paper prints 0.42.
    for share, first_stage_is_enough in (rho - 0.001, True), (rho + 0.001, False):
        pairs = {2: 3 * (1 - share)}
        end = mean_field.end_magnetization(pairs, 0.14)
        assert (end > mean_field.basin(pairs | {4: 3 * share}, 0.14)) == first_stage_is_enough


def test_repeating_the_map_climbs_from_inside_the_basin_and_falls_from_outside():
    profile = {2: 2, 4: 1}
    (zero, _), (edge, _), (end, _) = points = mean_field.fixed_points(profile, 0.14)
    assert [stable for _, stable in points] == [True, False, True]
    for m, destination in (edge + 1e-3, end), (edge - 1e-3, zero):
        for _ in range(300):
            m = mean_field.mean_sign(profile, 0.14, m)
        assert m == pytest.approx(destination, abs=1e-9)


def test_pairs_converge_from_any_start_if_they_converge_at_all():
    # Four votes of mean x have the mean sign 3x/2 near x = 0, so pairs order below f = 1/6.
    assert mean_field.basin({2: 2}, 0.16) == 0
    assert mean_field.fixed_points({2: 2}, 0.17) == [(0, True)]
    assert (mean_field.end_magnetization({2: 2}, 0.17), mean_field.basin({2: 2}, 0.17)) == (0, 1)


def test_without_noise_the_message_is_a_stable_fixed_point():
    assert mean_field.fixed_points({2: 2}, 0) == [(0, False), (1, True)]


def test_checks_of_one_spin_move_the_state_away_from_zero_overlap():
    # A single vote that depends on no other spin has the mean 1 - 2f, whatever the overlap.
    assert mean_field.fixed_points({1: 1}, 0.14) == [(pytest.approx(0.72), True)]
    assert mean_field.basin({1: 1}, 0.14) == 0


def test_even_checks_cannot_tell_the_message_from_its_mirror_image():
    for m in 0.3, 1:
        forward = mean_field.mean_sign({2: 2, 4: 1}, 0.14, m)
        assert mean_field.mean_sign({2: 2, 4: 1}, 0.14, -m) == pytest.approx(-forward)


def test_the_mean_sign_of_very_many_votes_stays_an_overlap():
    for C in range(100, 130):
        assert 1 - 1e-9 < mean_field.mean_sign({2: C / 2}, 0.01, 0.99) <= 1
        assert -1 <= mean_field.mean_sign({2: C / 2}, 0.01, -0.99) < -1 + 1e-9


def test_votes_that_are_certain_all_point_the_same_way():
    assert mean_field.field_distribution({2: 1}, 0, 1) == {-2: 0, 0: 0, 2: 1}
    assert mean_field.field_distribution({2: 1}, 0, -1) == {-2: 1, 0: 0, 2: 0}


def test_a_connectivity_within_a_billionth_of_an_integer_is_that_integer():
    assert mean_field.field_distribution({1: 1e-9}, 0.1, 1) == {0: 1}
    assert list(mean_field.field_distribution({1: 1.5e-9}, 0.1, 1)) == [-1, 0, 1]
    assert list(mean_field.field_distribution({1: 1 - 1e-12}, 0.1, 1)) == [-1, 1]


def test_just_below_their_critical_flip_rate_pairs_order_weakly():
    a = 2 / 3 + 1e-7  # This is 1 - 2f. The closed form is that of case (c).
    end = pytest.approx(sqrt((3 * a - 2) / a**3), abs=1e-5)
    assert mean_field.fixed_points({2: 2}, (1 - a) / 2) == [(0, False), (end, True)]


def test_a_channel_that_is_almost_useless_leaves_almost_no_overlap():
    assert mean_field.end_magnetization({1: 1}, 0.4999999) == pytest.approx(0, abs=1e-6)


def test_case_b_is_the_code_of_figure_1_in_which_a_third_of_the_checks_are_large():
    assert mean_field.mixture(1 / 3, 1 / 3) == pytest.approx({2: 2, 4: 1})
    assert mean_field.mixture(1 / 3, 0) == {2: 3}


def test_a_first_stage_that_ends_at_zero_overlap_is_never_enough():
    # At a share of 1/4, each spin is in two pairs, which do not order even without noise. The
    # whole code converges from any positive overlap, but not from 0.
    assert mean_field.best_share(3 / 4, 0, 2, 3) < 1 / 4


def test_the_fixed_points_are_the_released_ones_to_the_last_digit():
    _, (edge, _), (end, _) = mean_field.fixed_points({2: 2, 4: 1}, 0.14)
    assert (edge, end) == (0.6218007791414857, 0.9677369782701135)
    assert mean_field.fixed_points({1: 1}, 0.499) == [(0.002000000024482607, True)]
    assert mean_field.fixed_points({1: 1}, 0.0005) == [(0.9990000000183978, True)]
