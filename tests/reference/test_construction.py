import hashlib
import json
import os
from collections import Counter
from itertools import combinations
from random import Random

import pytest
from helpers import SEEDS, instance, process

import sourlas_ref as ref

CODES = [
    (400, {2: 7}),
    (301, {2: 2.3, 4: 0.7}),
    (50, {1: 0.1, 2: 3.9, 5: 1.5, 31: 1.5}),
    (9, {9: 2}),
    (7, {2: 1, 6: 3}),
]


@pytest.mark.parametrize(("n", "profile"), CODES)
@pytest.mark.parametrize("seed", range(3))
def test_a_code_has_the_checks_asked_for_and_even_connectivity(n, profile, seed):
    checks = ref.make_code(n, profile, Random(seed))
    assert Counter(len(set(check)) for check in checks) == {
        K: round(n * share) for K, share in profile.items()
    }
    for part in [checks, *([check for check in checks if len(check) == K] for K in profile)]:
        C = ref.connectivities(part, n)
        assert max(C) - min(C) <= 1


@pytest.mark.parametrize(
    ("n", "profile"), [(60, {2: 7}), (300, {2: 2, 4: 1}), (2000, {2: 5, 9: 2})]
)
def test_no_two_checks_share_two_spins_where_the_size_permits(n, profile):
    pairs = [
        pair
        for check in ref.make_code(n, profile, Random(0))
        for pair in combinations(sorted(check), 2)
    ]
    assert len(pairs) == len(set(pairs))


@pytest.mark.parametrize("seed", SEEDS)
def test_short_loops_are_counted(seed):
    checks = instance(seed)[0]
    assert ref.short_loops(checks) == sum(len({*a} & {*b}) > 1 for a, b in combinations(checks, 2))


def test_only_the_stable_stream_of_random_numbers_is_used():
    class Bare:
        random = Random(5).random

    assert ref.make_code(40, {2: 2, 3: 1}, Bare()) == ref.make_code(40, {2: 2, 3: 1}, Random(5))


def test_a_seed_keeps_its_code():
    """Senders and receivers store seeds, so this digest may never change."""
    checks = ref.make_code(500, {1: 0.1, 2: 4.9, 9: 1.5, 31: 0.5}, Random(0))
    assert hashlib.sha256(json.dumps(checks).encode()).hexdigest()[:16] == "4e268ab3da4d1bab"


def test_the_hash_seed_changes_nothing():
    line = "simulate --profile 2:3,3:1 --n 60 --flip 0.2 --words 13 --seed 0 --json".split()
    outputs = {
        process(*line, env=os.environ | {"PYTHONHASHSEED": seed}, check=True).stdout
        for seed in "12"
    }
    assert len(outputs) == 1


@pytest.mark.parametrize(("n", "profile"), [(1, {1: 3}), (20, {2: 1.5, 5: 0.25})])
def test_a_code_has_the_profile_that_it_was_drawn_from(n, profile):
    assert ref.profile_of(ref.make_code(n, profile, Random(0)), n) == profile
