"""The waterfall suite measures a decoder's loss, passes good decoders, and fails bad ones."""

import json
import shutil
from bisect import bisect_left
from functools import cache, partial
from math import fsum
from random import Random
from statistics import fmean, variance

import pytest
from helpers import ROOT, SOURLAS

import sourlas_ref as ref
from sourlas_ref.crosscheck import answer
from sourlas_ref.crosscheck.binomial import binomial_probability
from sourlas_ref.crosscheck.cases import read_package_data
from sourlas_ref.crosscheck.checking import examine
from sourlas_ref.crosscheck.protocol import line_length, without_metadata
from sourlas_ref.crosscheck.report import describe
from sourlas_ref.crosscheck.runner import ask_function
from sourlas_ref.crosscheck.suites import gather_cases
from sourlas_ref.crosscheck.waterfall import (
    CURVE,
    CURVE_MARGIN,
    EBN0_DB,
    LOSS_GRID,
    estimate_loss,
    frame_error_rate,
    ldpc_code,
    noisy_codeword,
)

FIRST = "waterfall-0-*"
REPETITION = {"id": "a", "op": "decode_llr", "n": 3, "checks": [[0, 1], [1, 2]]}
REPETITION |= {"llrs": [[-1, 0.5, -1], [3, -1, -1]], "max_iterations": 5}


@cache
def waterfall(only=None):
    return gather_cases(only, suite="waterfall")


def report_on(backend, only=FIRST, within=0.1):
    return examine(partial(ask_function, backend), waterfall(only), within)


def with_frame_errors(count):
    """Return a backend that knows the codewords, and gets one bit wrong in `count` of them."""
    [case] = waterfall(FIRST)
    words = [list(word) for word in case["expected"]["words"]]
    for word in words[:count]:
        word[-1] ^= 1
    return lambda case: {"words": words}


def test_the_words_are_random_codewords_with_the_llrs_of_the_stated_channel():
    [case] = waterfall(FIRST)
    words = case["expected"]["words"]
    assert len(ldpc_code()["positions"]) == case["n"] / 2
    assert len(set(map(tuple, words))) == 100
    assert not any(any(ref.encode(case["checks"], word)) for word in words[:10])
    pairs = zip(words[:20], case["llrs"], strict=False)
    aligned = [x * (1 - 2 * bit) for word, llrs in pairs for bit, x in zip(word, llrs, strict=True)]
    mean = 4 * 0.5 * 10 ** (EBN0_DB / 10)  # An LLR has mean 4 R Eb/N0, and twice that variance.
    assert (fmean(aligned), variance(aligned)) == pytest.approx((mean, 2 * mean), rel=0.03)
    assert line_length(case) < 1_300_000
    assert "expected" not in without_metadata(case)


def test_the_stored_curve_belongs_to_this_code_and_these_words():
    """If this changes, the curve must be measured again, and released seeds have changed."""
    codeword, llrs = noisy_codeword(1.8, Random("waterfall-curve-1.8"))
    assert (ldpc_code()["checks"][-1], sum(codeword), llrs[-1]) == (
        [9, 717, 725, 730, 905, 968],
        486,
        1.81,
    )


def test_the_curve_falls_and_the_estimate_inverts_it():
    for margin in -CURVE_MARGIN, 0, CURVE_MARGIN:
        rates = [frame_error_rate(step / 1000, margin) for step in LOSS_GRID[::50]]
        assert rates == sorted(rates)
    for point in read_package_data(CURVE)[3:5]:
        loss = estimate_loss(point["frame_errors"], point["words"])
        assert loss.estimate == pytest.approx(EBN0_DB - point["ebn0_db"], abs=0.002)
        assert loss.low <= loss.estimate < loss.high


def probability_of_failing(rate, within):
    """Return the exact probability that a decoder with this frame error rate fails the suite."""
    fewest = bisect_left(range(1001), True, key=lambda k: estimate_loss(k, 1000).low > within)
    return fsum(binomial_probability(k, 1000, rate) for k in range(fewest, 1001))


@pytest.mark.parametrize("within", [0, 0.1, 1])
def test_a_tolerated_loss_almost_never_fails_even_if_the_curve_is_too_low(within):
    assert 0 < probability_of_failing(frame_error_rate(within, CURVE_MARGIN), within) <= 1e-6


def test_a_loss_of_0_35_db_almost_always_fails_even_if_the_curve_is_too_high():
    assert probability_of_failing(frame_error_rate(0.35, -CURVE_MARGIN), 0.1) > 0.9999


def test_the_verdict_depends_on_the_interval_and_the_tolerated_loss():
    report = report_on(with_frame_errors(40))
    assert (report["ok"], report["counts"]["wrong"], report["slips"]) == (False, 1, [])
    assert report["loss_db"] == estimate_loss(40, 100)
    assert "40 of 100" in report["notes"][0]
    assert report_on(with_frame_errors(40), within=0.5)["ok"]


def test_llrs_of_the_opposite_sign_are_named():
    [case] = waterfall(FIRST)
    inverted = [[1 - bit for bit in word] for word in case["expected"]["words"]]
    text = "\n".join(describe(report_on(lambda case: {"words": inverted})))
    assert "a positive LLR means bit 0" in text
    assert "loss against sum-product: at least " in text


@pytest.mark.parametrize(
    ("got", "complaint"),
    [
        ({"bits": []}, "words is missing"),
        ({"words": [[0] * 1000]}, "expected a list of 100 words"),
        ({"words": [[0] * 500] * 100}, "words[0]: expected 1000 entries, got 500"),
        ({"words": [[-1] * 1000] * 100}, "words[0][0]: expected 0 or 1, got -1"),
    ],
)
def test_a_malformed_answer_is_wrong_and_has_no_loss(got, complaint):
    report = report_on(lambda case: got)
    assert complaint in report["failures"][0]["detail"]
    assert report["loss_db"] is None


@pytest.mark.parametrize("backend", ["reference", "fast"])
def test_solve_decodes_llrs(backend):
    assert answer(REPETITION, backend)["words"] == [[1, 1, 1], [0, 0, 0]]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"llrs": [1, 2, 3]}, "a list of n = 3 numbers"),
        ({"llrs": [[1, 2]]}, "a list of n = 3 numbers"),
        ({"llrs": [[1, 2, "3"]]}, "must be numbers"),
        ({"llrs": [[1, 2, 3]] * 101}, "at most 100 words"),
        ({"checks": [[0, 3]]}, "spin 3"),
        ({"max_iterations": 0}, "at least 1"),
    ],
)
def test_a_bad_request_gets_an_error(change, cause):
    assert cause in answer(REPETITION | change)["error"]


def test_the_docs_link_to_the_adapter_that_is_tested():
    assert "(../tests/backends/ldpc_adapter.py)" in (ROOT / "docs/backends.md").read_text("utf-8")


@pytest.mark.slow
def test_solve_passes_from_a_stored_file_but_other_words_are_refused(sourlas, tmp_path):
    (tmp_path / "a.jsonl").write_text(sourlas(f"cases --suite waterfall --only {FIRST}").out)
    report = sourlas("check --cases a.jsonl --json --", *SOURLAS, "solve", "--backend", "fast").json
    _, low, high = report["loss_db"]
    assert report["ok"] and low < 0 < high
    assert sourlas("check --cases a.jsonl --within 2 --", *SOURLAS).refused("from 0 to 1")
    (tmp_path / "b.jsonl").write_text(json.dumps(REPETITION | {"expected": {"words": []}}))
    assert sourlas("cases --cases b.jsonl").refused("stored curve")


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("cc"), reason="no C compiler")
def test_good_decoders_pass_and_bad_ones_fail(tmp_path):
    pytest.importorskip("numpy")
    from backends.ldpc_decoders import BAD, GOOD, compile_in, decode_llr

    library = compile_in(tmp_path)
    for name, changes in (GOOD | BAD).items():
        report = report_on(partial(decode_llr, library, changes), None)
        assert report["ok"] == (name in GOOD), name
        assert report["slips"] == []
        if name.startswith("noise added"):
            assert report["loss_db"].low < float(name.split()[-2]) < report["loss_db"].high
    assert next(describe(report)).startswith("wrong: waterfall-0-0 and 9 more: too many")
