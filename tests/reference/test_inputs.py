"""Bad input is refused with its cause, and unusual input works."""

from copy import deepcopy
from math import nan
from random import Random

import pytest
from helpers import instance

import sourlas_ref as ref
from sourlas_ref import belief, dynamics, fast, fields, layered, mean_field, shannon
from sourlas_ref.experiments import Setup

RNG = Random(0)
ON_TWO_SPINS = {
    "encode": lambda checks: ref.encode(checks, [0, 1]),
    "energy": lambda checks: ref.energy(checks, [1], [1, 1]),
    "fields": lambda checks: ref.local_fields(checks, [1], [1, 1]),
    "gauge": lambda checks: ref.gauge_transform(checks, [1], [1, 1], [1, 1]),
    "cascade": lambda checks: ref.run_cascade(checks, [1], [1, 1]),
    "bath": lambda checks: ref.heat_bath(checks, [1], [1, 1], 1, 1, RNG),
    "belief": lambda checks: ref.belief_cascade(checks, [1], 1, [0, 0]),
    "exact": lambda checks: ref.solve_exactly(checks, [1], 2, 1),
    "decode": lambda checks: ref.decode(checks, [1], 2, 0.1, RNG),
    "incident checks": lambda checks: fields.incident_checks(checks, [1], 2),
    "flooding": lambda checks: belief.flooding(checks, [0.5], [0, 0]),
    "layering": lambda checks: layered.layering(checks, [0.5], [0, 0]),
    "fast cascade": lambda checks: fast.run_cascade(checks, [1], [1, 1]),
    "fast belief": lambda checks: fast.belief_fields(checks, [1], 1, [0, 0], 1),
    "fast words": lambda checks: list(fast.decode_words(checks, [[1]], 2, 0.1)),
}


@pytest.mark.parametrize("name", ON_TWO_SPINS)
@pytest.mark.parametrize(
    ("check", "cause"),
    [
        ([0, 0], "twice"),
        ([], "empty"),
        ([-1], "spin -1"),
        ([2], "spin 2"),
        ([0.5], "whole numbers"),
    ],
)
def test_a_bad_check_is_refused_everywhere(name, check, cause):
    with pytest.raises(ValueError, match=cause):
        ON_TWO_SPINS[name]([check])


REFUSED = [
    (lambda: ref.energy([[0]], [1], [0, 1]), "to_spins"),
    (lambda: ref.encode([[0]], [-1, 1]), "to_bits"),
    (lambda: ref.energy([[0], [1]], [1], [1, 1]), "2 checks but 1 couplings"),
    (lambda: ref.overlap([1], [1, 1]), "1 spins but 2"),
    (lambda: ref.energy([[0]], [nan], [1]), "finite"),
    (lambda: ref.transmit([0], -0.1, RNG), "from 0 to 1"),
    (lambda: ref.transmit([0], 1.1, RNG), "from 0 to 1"),
    (lambda: ref.transmit([0], nan, RNG), "from 0 to 1"),
    (lambda: ref.decode([[0]], [0], 1, 0.5, RNG), "no information"),
    (lambda: ref.decode([[0]], [0], 1, 0.9, RNG), "invert the received bits and use 0.1"),
    (lambda: ref.make_code(4, {5: 1}, RNG), "K = 5 is above N = 4"),
    (lambda: ref.make_code(4, {2: 0.01}, RNG), "rounds to no check"),
    (lambda: ref.make_code(4, "2:1", RNG), "a profile is a dict"),
    (lambda: ref.make_code(10**9, {2: 1}, RNG), "past the limit"),
    (lambda: ref.make_code(10, {2: 1e300}, RNG), "past the limit"),
    (lambda: ref.solve_exactly([[0]], [1], 21, 1), "limited to N = 20"),
    (lambda: ref.run_cascade([[0]], [1], [1], ties="flipp"), "flip, random, keep, minus"),
    (lambda: ref.run_cascade([[0]], [1], [1], ties="random"), "need an rng"),
    (lambda: ref.run_cascade([[0]], [1], [1], [9, 2]), "rising"),
    (lambda: ref.heat_bath([[0]], [1], [1], -1, 1, RNG), "beta"),
    (lambda: dynamics.align(0, 1, "flipp", RNG), "not 'flipp'"),
    (lambda: dynamics.align(0, 1, "random"), "random with an rng"),
    (lambda: dynamics.sweep([[]], [1], order="sequental"), "sequential, parallel"),
    (lambda: dynamics.sweep([[]], [0]), "spins must be -1 or 1"),
    (lambda: dynamics.sweep([[], []], [1]), "1 spins but 2 lists"),
    (lambda: dynamics.descend([[]], [1], max_sweeps=0), "max_sweeps must be at least 1"),
    (lambda: belief.flooding([[0]], [0.5, 0.5], [0]), "1 checks but 2 weights"),
    (lambda: layered.layering([[0], [0]], [0.5], [0]), "2 checks but 1 weights"),
    (lambda: mean_field.mean_sign({2: 1}, 0.1, -1.5), "m must be from -1 to 1"),
    (lambda: mean_field.best_share(0, 0.1), "rate must be above 0"),
    (lambda: mean_field.best_share(0.5, 0.1, 4, 4), "small K below the large"),
    (lambda: shannon.shannon_rate(0.1, 0.6), "from 0 to 0.5"),
    (lambda: shannon.critical_flip(0), "no flip rate allows a rate of 0"),
    (lambda: shannon.critical_flip(1.1), "no flip rate allows a rate of 1.1"),
    (lambda: Setup({2: 1}, 10, 0.1, decoder="belief", ties="keep"), "descent decoder only"),
]


@pytest.mark.parametrize(("call", "cause"), REFUSED, ids=[cause for _, cause in REFUSED])
def test_the_cause_is_named(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def test_a_million_bits_are_allowed():
    assert Setup({2: 5, 9: 2}, 10**6, 0.25).checks == 7 * 10**6


@pytest.mark.parametrize("backend", [ref, fast])
def test_arrays_tuples_and_ranges_work_as_lists_do(backend):
    np = pytest.importorskip("numpy")
    checks, couplings, spins = instance(0, sizes=[3])
    expected = ref.run_cascade(checks, couplings, spins)
    assert (
        backend.run_cascade(np.array(checks), np.array(couplings, "int8"), np.array(spins, "int8"))
        == expected
    )
    assert (
        backend.run_cascade(tuple(map(tuple, checks)), tuple(couplings), tuple(spins), range(3, 4))
        == expected
    )
    assert backend.belief_fields(
        [range(2)], np.ones(1), np.float32(1), np.ones(2), np.int64(0)
    ) == [1, 1]
    assert ref.to_spins(np.array([0, 1], "uint8")) == [-1, 1]


@pytest.mark.parametrize("backend", [ref, fast])
def test_arguments_are_left_alone(backend):
    system, before = instance(1), deepcopy(instance(1))
    backend.run_cascade(*system)
    backend.heat_bath(*system, 1, 3, RNG)
    backend.belief_cascade(*system[:2], 1, system[2])
    assert system == before
