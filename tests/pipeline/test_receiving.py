"""Soft values, erasures and codewords, and the warnings for input that does not fit."""

import warnings
from math import exp, inf, nan, prod
from pathlib import Path
from random import Random
from statistics import mean, stdev

import pytest
from helpers import all_words, distance

import sourlas_ref as ref
from sourlas_ref.formats import format_bits, to_matrix, write_matrix
from sourlas_ref.loops import transpose_matrix
from sourlas_ref.pipeline import receive, send_word
from sourlas_ref.pipeline.rank_check import missing_rank
from sourlas_ref.pipeline.receiver import code_of_matrix

pytestmark = pytest.mark.filterwarnings("error")

# An array code, with checks of odd weight so that the sign matters. Its words have 65 bits.
TABLE = "5 3 13\n0 0 0 0 0\n0 1 2 3 4\n0 2 4 6 8\n"
H = [[13 * j + (r + i * j) % 13 for j in range(5)] for i in range(3) for r in range(13)], 65
A = ref.make_code(24, {1: 1, 2: 3, 3: 1}, Random(1)), 24
HAMMING = [[0], [1], [2], [3], [0, 1, 3], [0, 2, 3], [1, 2, 3]], 4
KINDS = pytest.mark.parametrize(("matrix", "parity"), [(A, False), (H, True)], ids=["A", "H"])


def sent(matrix, parity, count=1, seed=0):
    """Messages and their codewords."""
    code = code_of_matrix(*matrix, "gallager" if parity else "sourlas")
    rng = Random(seed)
    messages = [code.random_message(0.5, rng) for _ in range(count)]
    return messages, [code.encode(message) for message in messages]


def ratios(codeword, sigma, rng):
    return [-2 * y / sigma**2 for y in send_word(codeword, sigma, rng, "gaussian")]


def decoded(matrix, words, flip=None, **flags):
    checks, n = matrix
    return [result.bits for result in receive(checks, words, n, flip, **flags)]


def as_lines(words):
    return "".join(format_bits(word) + "\n" for word in words)


@KINDS
def test_words_come_back_through_each_channel(sourlas, matrix, parity):
    Path("h.qc").write_text(TABLE)
    write_matrix("a.mtx", *A)
    code = "--code h.qc --parity" if parity else "--code a.mtx"
    messages, codewords = sent(matrix, parity, 2)
    noisy = sourlas("transmit --channel gaussian --flip 0.6", stdin=as_lines(codewords)).out
    erased = sourlas("transmit --channel erasure --flip 0.2", stdin=as_lines(codewords)).out
    assert [int(float(y) > 0) for y in noisy.split()] != [*codewords[0], *codewords[1]]
    assert "?" in erased
    one_a_line = "\n".join(str(-2 * float(y) / 0.36) for y in noisy.split())
    for flags, text, expected in (
        ("--channel gaussian --flip 0.6", noisy, messages),
        ("--channel erasure", erased, messages),
        ("--llr --output codeword", one_a_line, codewords),
    ):
        outcome = sourlas(f"decode {code} {flags}", stdin=text)
        assert (outcome.out, outcome.err, outcome.status) == (as_lines(expected), "", 0)


def test_gaussian_noise_is_added_to_two_bit_minus_one():
    values = send_word([0] * 900 + [1] * 900, 0.5, Random(1), "gaussian")
    assert [mean(values[:900]), mean(values[900:])] == pytest.approx([-1, 1], abs=0.06)
    assert stdev(values[900:]) == pytest.approx(0.5, abs=0.04)


@pytest.mark.parametrize(
    ("matrix", "parity"),
    [(HAMMING, False), (([[0, 1, 3, 4], [0, 2, 3, 5], [1, 2, 3, 6]], 7), True)],
)
def test_the_exact_decoder_gives_the_posteriors_signs_from_ratios(matrix, parity):
    """Both matrices are Hamming's code, with the message first."""
    rng = Random(2)
    codewords = [ref.encode(HAMMING[0], message) for message in all_words(4)]
    for _ in range(8):
        L = [rng.gauss(0, 2) for _ in range(7)]
        L[rng.randrange(7)] = rng.choice([0, 9, -9])
        weights = [prod(exp(-x * t) for x, t in zip(L, word, strict=True)) for word in codewords]
        pairs = list(zip(weights, codewords, strict=True))
        likelier = [int(sum(w * (2 * word[i] - 1) for w, word in pairs) > 0) for i in range(4)]
        assert decoded(matrix, [L], llr=True, parity=parity, decoder="exact") == [likelier]


@KINDS
def test_bits_may_be_punctured_or_certain(matrix, parity):
    [message], [codeword] = sent(matrix, parity)
    certain = [-inf if bit else inf for bit in codeword]
    mixed = [0] * 5 + certain[5:12] + ratios(codeword[12:], 0.5, Random(1))
    words = [mixed, [0] * 5 + certain[5:]]
    assert decoded(matrix, words, llr=True, parity=parity, decoder="belief") == [message] * 2
    as_samples = [[-L for L in certain]]
    assert decoded(matrix, as_samples, 0, channel="gaussian", parity=parity) == [message]


@pytest.mark.slow
@pytest.mark.parametrize("decoder", ["descent", "belief"])
def test_a_few_infinite_ratios_do_not_freeze_the_blind_start(decoder):
    rng = Random(5)
    matrix = ref.make_code(400, {2: 5, 7: 2}, rng), 400
    messages, codewords = sent(matrix, False, 8)
    words = [ratios(codeword, 1.3, rng) for codeword in codewords]
    for word, codeword in zip(words, codewords, strict=True):
        word[::20] = [-inf if bit else inf for bit in codeword[::20]]
    found = decoded(matrix, words, llr=True, decoder=decoder)
    assert max(map(distance, found, messages)) <= 4


@KINDS
def test_a_word_that_lost_too_many_bits_has_not_converged(matrix, parity):
    checks, n = matrix
    _, [codeword] = sent(matrix, parity)
    lost = range(50) if parity else transpose_matrix(checks, n)[0]
    word = [None if a in lost else bit for a, bit in enumerate(codeword)]
    for result in receive(checks, [word, [None] * len(word)], n, channel="erasure", parity=parity):
        assert not result.converged


def test_a_batch_gives_codewords_too():
    _, codewords = sent(A, False, 40)
    words = [ref.transmit(word, 0.02, Random(seed)) for seed, word in enumerate(codewords)]
    assert decoded(A, words, 0.02, output="codeword") == codewords


def test_info_gives_both_readings_and_the_messages_positions(sourlas):
    Path("h.qc").write_text(TABLE)
    positions = sourlas("code info h.qc --json").json["positions"]
    [message], [codeword] = sent(H, True)
    assert [codeword[i] for i in positions] == message

    Path("g").write_text(
        str(to_matrix(transpose_matrix(*HAMMING), 7))
    )  # 4 by 7, as textbooks print it
    for flag in "", "--transpose":
        readings = sourlas(f"code info g --json {flag}").json["readings"]
        found = {one["kind"]: (one["flags"], one["message_length"]) for one in readings}
        assert found == {"generator": (["--transpose"], 4), "parity-check": (["--parity"], 3)}
    assert sourlas("encode --code g --transpose", stdin="[1 0 1 1]").out == "1011010\n"


@KINDS
def test_the_likely_mistake_is_named(matrix, parity):
    _, [codeword] = sent(matrix, parity)
    L = ratios(codeword, 0.5, Random(1))
    turned = transpose_matrix(*matrix), len(matrix[0])
    advice = f"{'with' if parity else 'without'} --parity and with --transpose"
    with pytest.warns(UserWarning, match=advice):
        decoded(turned, [L], llr=True, parity=not parity, max_sweeps=5)
    with pytest.warns(UserWarning, match="the other sign"):
        decoded(matrix, [[-x for x in L]], llr=True, parity=parity, max_sweeps=9)
    with pytest.warns(UserWarning, match="hard bits"):
        decoded(matrix, [codeword], llr=True, parity=parity, max_sweeps=1)
    with pytest.warns(UserWarning, match="checks are violated, where the noise explains about"):
        stranger = ref.random_bits(len(codeword), Random(1))
        decoded(matrix, [stranger], 0.002, parity=parity, max_sweeps=5)


def test_samples_passed_as_ratios_are_recognised():
    _, [codeword] = sent(H, True)
    samples = [-y for y in send_word(codeword, 0.7, Random(1), "gaussian")]
    with pytest.warns(UserWarning, match="samples, and not LLRs"):
        decoded(H, [samples], llr=True, parity=True, max_sweeps=9)


def test_ratios_passed_as_samples_are_recognised():
    _, [codeword] = sent(H, True)
    L = ratios(codeword, 0.6, Random(1))
    flags = {"channel": "gaussian", "parity": True, "max_sweeps": 9}
    with pytest.warns(UserWarning, match="are they LLRs, for --llr"):
        decoded(H, [L], 0.6, **flags)
    with pytest.warns(UserWarning, match=r"the other sign \([^(]*$"):
        decoded(H, [[0.18 * x for x in L]], 0.6, **flags)


def test_a_warning_keeps_its_exit_status_and_the_advice_follows_the_flags_given(sourlas):
    Path("h.qc").write_text(TABLE)
    _, codewords = sent(H, True)
    outcome = sourlas("decode --code h.qc --transpose --flip 0.02", stdin=as_lines(codewords))
    assert "with --parity and without --transpose" in outcome.err
    assert outcome.status == int("did not converge" in outcome.err)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("profile", "n", "parity", "flip"),
    [({2: 5, 7: 2}, 200, False, 0.25), ({3: 4}, 30, False, 0.02), ({7: 3 / 7}, 210, True, 0.065)],
)
def test_right_use_near_the_threshold_is_never_warned_of(profile, n, parity, flip):
    rng = Random(3)
    matrix = ref.make_code(n, profile, rng), n
    messages, codewords = sent(matrix, parity, 25)
    found = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        for codeword in [*codewords, [0] * len(codewords[0])]:
            found += decoded(matrix, [send_word(codeword, flip, rng)], flip, parity=parity)
    assert not caught
    assert 0 < sum(map(list.__eq__, found, messages)) < len(messages)


def test_a_rank_below_n_is_warned_of(sourlas):
    Path("twins").write_text("110\n111\n001\n001\n")
    encoded = sourlas("encode --code twins", stdin="101")
    back = sourlas("decode --code twins --flip 0.1", stdin=encoded.out)
    for outcome in encoded, back:
        assert "rank is below N = 3" in outcome.err
    assert encoded.status == 0
    too_large_to_eliminate = [[i, i + 1, 3000, 3001] for i in range(2999)] + [[0, 1, 2]]
    assert missing_rank(too_large_to_eliminate, 3003) == 2


def test_a_rank_that_suggests_the_wrong_orientation_is_warned_of(sourlas):
    Path("h.qc").write_text(TABLE)
    simulate = "simulate --flip 0.01 --max-sweeps 3 --code"
    for line in f"{simulate} h.qc", "encode --code h.qc":
        outcome = sourlas(f"{line} --parity --transpose", stdin="01")
        assert "only 2 of 39 bits for the message; leave out --transpose" in outcome.err
        assert outcome.status == 0
    assert "if it is a parity-check matrix" in sourlas(f"{simulate} h.qc --transpose").err

    write_matrix("a.mtx", *HAMMING)
    assert sourlas(f"{simulate} a.mtx --parity").refused("add --transpose if its rows are the bits")
    write_matrix("redundant.mtx", H[0] * 2, 65)
    for right in "h.qc --parity", "redundant.mtx --parity", "a.mtx":
        assert sourlas(f"{simulate} {right}").err == ""


def test_flags_that_cannot_meet_are_refused(sourlas):
    write_matrix("a.mtx", *HAMMING)
    for flags, cause in (
        ("--llr --flip 0.1", "--llr takes no --flip"),
        ("--channel gaussian", "give --flip"),
        ("--llr --parity", "add --transpose if its rows are the bits"),
    ):
        assert sourlas(f"decode --code a.mtx {flags}", stdin="1 1 1 1 1 1 1").refused(cause)
    for word, flags, cause in (
        ([nan] * 7, {"llr": True}, "must be numbers"),
        ([1.0] * 6, {"llr": True}, "words of 7 bits"),
        (1.0, {"llr": True}, r"as \[word\]"),
        ([-1] * 7, {"channel": "erasure"}, "None if erased"),
        ([0] * 7, {"llr": True, "output": "word"}, "message, codeword"),
    ):
        with pytest.raises(ValueError, match=cause):
            decoded(HAMMING, [word], **flags)


def test_a_parity_check_matrix_may_have_no_rows():
    [result] = receive([], [[1, 0]], 2, 0.1, parity=True)
    assert result.bits == [1, 0]
