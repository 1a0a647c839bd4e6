"""`simulate` and `receive` give the same results in batches as from the plain statement."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from math import inf, sqrt
from random import Random
from statistics import NormalDist

import pytest

import sourlas_ref as ref
from sourlas_ref.backend import Backend
from sourlas_ref.experiments import Setup, simulate
from sourlas_ref.experiments.quantized_noise import symbol_probabilities
from sourlas_ref.extensions import gallager_code, gallager_encode
from sourlas_ref.extensions.soft_fixed_point import parity_step, quantize
from sourlas_ref.fast import batches, bitslice
from sourlas_ref.pipeline import belief_decoders, receive
from sourlas_ref.pipeline.channels import CHANNELS

H = ref.make_code(24, {6: 0.5}, Random(0))
A = ref.make_code(12, {1: 1, 2: 1, 3: 1}, Random(0))
CODES = {
    "gallager": {"family": "gallager", "n": 24},
    "mackay-neal": {"family": "mackay-neal", "n": 8},
    "punctured gallager": {"family": "gallager", "code": (H, 24), "puncture": [0, 23]},
    "biased gallager": {"family": "gallager", "n": 24, "bias": 0.1},
    "punctured sourlas": {"code": (A, 12), "puncture": [1, 20]},
    "planted sourlas": {"profile": {2: 2, 3: 1}, "n": 12, "start": 0.3},
}
NOISES = [{"flip": 0.1}, {"sigma": 1.1}, {"erasure": 0.5}]


def setup_of(**options):
    return Setup(decoder="fixed-point", words=8, max_sweeps=6, **options)


@pytest.mark.parametrize("noise", NOISES, ids=str)
@pytest.mark.parametrize("code", CODES)
def test_a_simulation_is_the_same_with_the_plain_statement(code, noise):
    setup = setup_of(**CODES[code], **noise)
    assert simulate(setup) == simulate(replace(setup, backend="reference"))


@pytest.mark.parametrize("assumed", [0, 0.01, 0.4, 30])
def test_that_holds_when_the_decoder_assumes_the_wrong_noise(assumed):
    setup = setup_of(family="gallager", n=24, sigma=0.7, assumed_flip=assumed)
    assert simulate(setup) == simulate(replace(setup, backend="reference"))


def test_results_depend_neither_on_the_workers_nor_on_the_memory(monkeypatch):
    narrow = batches.PARITY_BATCH._replace(max_words=lambda *_: 5)
    monkeypatch.setitem(batches.PARITY_BATCH_DECODERS, "fixed-point", narrow)
    setup = setup_of(family="gallager", n=24, sigma=1)
    alone = simulate(setup)
    monkeypatch.setattr(batches, "batch_size", lambda *_: 2)
    with ThreadPoolExecutor(2) as executor:
        assert simulate(setup, executor) == alone


@pytest.mark.parametrize("family", ["gallager", "mackay-neal"])
def test_a_batch_is_encoded_as_its_words_are(family):
    code = setup_of(family=family, n=24, flip=0.1).code_for(0)
    messages = [ref.random_bits(code.message_length, Random(w)) for w in range(5)]
    spins = code.encode_spins(bitslice.pack(messages)[0])
    words = bitslice.unpack(spins[-code.word_length :], 5)
    assert list(words) == list(map(code.encode, messages))


@pytest.mark.parametrize(("name", "level"), [("binary", 0.1), ("gaussian", 0.8), ("erasure", 0.3)])
def test_symbols_are_distributed_as_the_quantised_output_of_the_channel(name, level):
    channel = CHANNELS[name].at(level)
    count = 20_000
    step = parity_step(channel.beta)
    values = channel.transmit([1] * count, Random(0))
    found = Counter(128 + quantize(channel.beta * y, step) for y in values)
    for symbol, p in enumerate(symbol_probabilities(channel, channel.beta)):
        assert abs(found[symbol] - count * p) <= 2 + 5 * sqrt(count * p)


def test_the_tail_of_the_gaussian_is_not_cut_off():
    """With sigma = 0.15, a wrong sign is 6.7 standard deviations away."""
    channel = CHANNELS["gaussian"].at(0.15)
    wrong = sum(symbol_probabilities(channel, channel.beta)[:128])
    assert wrong == pytest.approx(NormalDist().cdf(-1 / 0.15), rel=1e-4, abs=0)


def llr_words(codeword, count, rng):
    """Noisy LLRs of several scales, with some that are 0 and some that are infinite."""
    words = []
    for w in range(count):
        word = [[2, 30][w % 2] * rng.gauss(1 - 2 * bit, 0.5) for bit in codeword]
        word[w] = 0
        word[-w] = inf * (1 - 2 * codeword[-w])
        words.append(word)
    return words


@pytest.mark.parametrize("parity", [True, False])
def test_a_receivers_llrs_of_any_scale_decode_as_they_do_alone(parity, monkeypatch):
    sizes = []

    def counted(checks, words, *arguments):
        sizes.append(len(words))
        return batches.decode_integer_words(checks, words, *arguments)

    monkeypatch.setattr(belief_decoders, "decode_integer_words", counted)
    rng = Random(1)
    message = ref.random_bits(13 if parity else 12, rng)  # H has one dependent row
    codeword = gallager_encode(gallager_code(H, 24), message) if parity else ref.encode(A, message)
    checks, n = (H, 24) if parity else (A, 12)
    words = llr_words(codeword, 14, rng)
    options = {"llr": True, "parity": parity, "decoder": "fixed-point"}
    together = list(receive(checks, words, n, **options))
    plain = list(receive(checks, words, n, backend="reference", **options))
    assert max(sizes) >= 5
    assert together == plain
    assert [word.iterations for word in together] == [word.iterations for word in plain]
    assert all(word.bits == message for word in together)


def test_a_bit_with_too_many_checks_is_refused():
    star = [[0, i] for i in range(1, 62)]
    with pytest.raises(ValueError, match=r"at most 60 parity checks on one bit.*has 61"):
        simulate(setup_of(family="gallager", code=(star, 62), flip=0.1))


def test_a_backend_is_not_credited_with_soft_words_that_it_never_saw():
    backend = Backend(fixed_point_cascade=lambda *_, **__: 1 / 0)
    notes = simulate(setup_of(code=(A, 12), sigma=1, backend=backend))["notes"]
    assert any("calls none of the backend's functions" in note for note in notes)
