"""A seed keeps its code and its results. Every figure here is that of release 1.2.0.

These pin the constants that were found by experiment, for which no physics gives the value.
"""

import json
from hashlib import sha256
from random import Random

import pytest
from helpers import sent

import sourlas_ref as ref


def digest(value):
    return sha256(json.dumps(value).encode()).hexdigest()[:12]


def test_a_seed_keeps_its_message():
    assert ref.random_bits(12, Random(0)) == [0, 0, 1, 1, 0, 1, 0, 1, 1, 0, 0, 0]


def test_a_seed_keeps_its_code_on_both_sides_of_the_largest_k_without_4_cycles():
    assert digest(ref.make_code(300, {2: 1, 12: 0.2}, Random(0))) == "9df4730b657e"
    assert digest(ref.make_code(300, {2: 1, 13: 0.2}, Random(0))) == "b5f7a2fb65b3"


@pytest.mark.parametrize(
    ("profile", "flip", "start"),
    [
        ({2: 2, 3: 1}, 0.25, "58696c871a20"),  # The bath is at the Nishimori temperature.
        ({2: 3, 3: 1}, 0.1, "045e1a4742e1"),  # The bath is warmer than that.
        ({1: 0.5, 2: 2}, 0.2, "f9a67c3a586c"),  # Half of the spins were received directly.
    ],
)
def test_a_seed_keeps_its_blind_start(profile, flip, start):
    checks, _, received = sent(profile, 40, flip)
    couplings = ref.to_couplings(checks, received)
    rng = Random(0)
    spins = ref.blind_start(checks, couplings, 40, ref.nishimori_beta(flip), rng)
    assert digest([spins, rng.random()]) == start  # The next number shows how many were drawn.


@pytest.mark.parametrize(
    ("decoder", "sweeps", "stages"),
    [
        ("descent", [1, 2], "b4db6b91d4f9"),
        ("belief", [15, 21], "a94b327dcada"),
        ("layered", [2, 13], "ce136423ab7c"),
        ("fixed-point", [1, 12], "db2f891dcf51"),
    ],
)
def test_a_seed_keeps_its_decoding(decoder, sweeps, stages):
    # Every stage converges on this word. If one did not, rounding could change its result.
    checks, _, received = sent({2: 3, 5: 1}, 60, 0.12)
    result = ref.decode(checks, received, 60, 0.12, Random(0), decoder=decoder)
    assert [stage["sweeps"] for stage in result["stages"]] == sweeps
    assert digest(result["stages"]) == stages


def test_a_seed_keeps_its_heat_bath():
    checks, _, received = sent({2: 2, 3: 1}, 20, 0.2)
    couplings = ref.to_couplings(checks, received)
    result = ref.thermal_cascade(checks, couplings, [1] * 20, 0.3, Random(0))
    assert digest(result) == "7a5844cfebf7"
