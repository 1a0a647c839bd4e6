"""`fast` gives the reference's answers."""

from itertools import islice
from math import isfinite, sqrt
from random import Random

import pytest
from helpers import ORDERS, SEEDS, TIES, distance, instance, sent

import sourlas_ref as ref
from sourlas_ref import fast
from sourlas_ref.fast import bitslice, words
from sourlas_ref.fast.descent_batch import BATCH_TIES, descend_batch

VALUES = [(-1, 1), (-0.1, 0.1, 0.2, -0.3, 0, 1e-30, 2)]


@pytest.mark.parametrize("values", VALUES)
@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("ties", TIES)
def test_incremental_descent_equals_the_reference_sweep_for_sweep(ties, order, values):
    for seed in SEEDS:
        system, options = (
            instance(seed, values=values),
            {"ties": ties, "order": order, "max_sweeps": 7},
        )
        assert fast.run_cascade(*system, **options, rng=Random(1)) == ref.run_cascade(
            *system, **options, rng=Random(1)
        )


@pytest.mark.parametrize("values", VALUES)
@pytest.mark.parametrize("beta", [0, 0.4, 3, float("inf")])
def test_incremental_heat_bath_equals_the_reference(beta, values):
    for seed in SEEDS:
        system = instance(seed, values=values)
        assert fast.heat_bath(*system, beta, 9, Random(1)) == ref.heat_bath(
            *system, beta, 9, Random(1)
        )


@pytest.mark.parametrize("seed", SEEDS)
def test_ratios_equal_the_references_beliefs(seed):
    checks, couplings, spins = instance(seed, values=(-1, 0, 0.3, 1))
    priors = [0.4 * S * (i % 3) for i, S in enumerate(spins)]  # a third are exactly 0
    for iterations in 0, 1, 2, 9:
        expected = ref.belief_fields(checks, couplings, 0.7, priors, iterations)
        assert fast.belief_fields(checks, couplings, 0.7, priors, iterations) == pytest.approx(
            expected, abs=1e-9
        )


@pytest.mark.parametrize("prior", [0, -1e4, 1e90])
def test_ratios_are_safe_when_hundreds_of_certain_checks_pile_up(prior):
    system = (
        [[0]] * 200 + [[0, 1]] * 100 + [[1, 2]],
        [1] * 130 + [-1] * 171,
        float("inf"),
        [prior, 0, 0],
        6,
    )
    fields = fast.belief_fields(*system)
    assert all(map(isfinite, fields))
    assert fields == pytest.approx(ref.belief_fields(*system), rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("ties", BATCH_TIES)
@pytest.mark.parametrize("seed", range(4))
def test_each_word_of_a_batch_halts_when_and_where_the_reference_does(seed, ties, order):
    rng, checks = Random(seed), instance(seed, n=14, count=30)[0]
    received, starts = ([ref.random_bits(size, rng) for _ in range(21)] for size in (30, 14))
    options = {"ties": ties, "order": order, "max_sweeps": 3 + seed}
    steps = list(
        descend_batch(checks, bitslice.pack(received)[0], *bitslice.pack(starts), **options)
    )
    for w in range(21):
        result = ref.run_cascade(
            checks, ref.to_couplings(checks, received[w]), ref.to_spins(starts[w]), **options
        )
        for stage in result["stages"]:
            own = [step for step in steps if step.k == stage["k"] and step.sweep]
            assert [bit_slice >> w & 1 for bit_slice in own[-1].bits] == ref.to_bits(stage["spins"])
            assert 1 + sum(step.going >> w & 1 for step in own[:-1]) == stage["sweeps"]
            assert own[-1].going >> w & 1 == (stage["stopped"] == "max_sweeps")


@pytest.mark.parametrize(
    "profile", [{2: 2, 3: 1}, {1: 1, 3: 1}, {1: 0.5, 2: 2.2, 5: 1}, {2: 3}, {1: 2, 4: 1}]
)
def test_blind_decoding_in_chunks_equals_the_reference_word_by_word(profile, monkeypatch):
    batches = []

    def run(batch, rng):
        batches.append(batch.width)
        return descent.run(batch, rng)

    descent = words.BATCH_DECODERS["descent"]
    narrow = descent._replace(run=run, max_words=lambda n, checks: 16)
    monkeypatch.setitem(words.BATCH_DECODERS, "descent", narrow)
    checks, rng = sent(profile, 12, 0)[0], Random(1)
    received = [
        ref.transmit(ref.encode(checks, ref.random_bits(12, rng)), 0.2, rng) for _ in range(19)
    ]
    results = [ref.decode(checks, word, 12, 0.2, Random(7)) for word in received]
    expected = [(ref.to_bits(result["spins"]), result["converged"]) for result in results]
    assert list(fast.decode_words(checks, received, 12, 0.2, 7)) == expected
    assert batches == [16]  # The other three words are too few for a batch, and go singly.


@pytest.mark.parametrize("width", [1, 8, 13])
def test_bit_slices_encode_and_count_as_the_reference_does(width):
    rng, checks = Random(width), instance(0)[0]
    a, b = ([ref.random_bits(9, rng) for _ in range(width)] for _ in "ab")
    codewords = list(bitslice.encode_slices(checks, bitslice.pack(a)[0]))
    assert list(bitslice.unpack(codewords, width)) == [ref.encode(checks, word) for word in a]
    assert bitslice.hamming_distances(bitslice.pack(a)[0], bitslice.pack(b)[0], width) == list(
        map(distance, a, b)
    )


@pytest.mark.parametrize("flip", [0, 1e-4, 0.1, 0.25, 1 / 3, 0.999, 1])
def test_bit_sliced_noise_has_the_right_rate_and_is_independent(flip):
    size = 2_000_000
    a, b = islice(bitslice.random_slices(flip, size, Random(0)), 2)
    for bit_slice, p in (a, flip), (a & b, flip**2), (a & a >> 1, flip**2):
        assert abs(bit_slice.bit_count() - p * size) <= 1 + 6 * sqrt(size * p * (1 - p))


@pytest.mark.parametrize(("uniform", "flips"), [(0.1 - 1e-12, 1), (0.1 + 1e-12, 0)])
def test_bit_sliced_noise_is_exact_to_twelve_digits(uniform, flips, monkeypatch):
    """Feed in the binary digits of one uniform number: the word flips exactly when that is below
    the flip rate.
    """

    class Digits:
        rest = uniform

        def __init__(self, key):
            pass

        def digest(self, size):
            digit, Digits.rest = divmod(2 * Digits.rest, 1)
            return bytes([int(digit) != int(next(wanted))])  # a 1 decides the word

    wanted = (int(0.1 * 2**p) % 2 for p in range(1, 60))
    monkeypatch.setattr(bitslice, "shake_128", Digits)
    assert next(bitslice.random_slices(0.1, 1, Random(0))) == flips
