"""Bits that are not sent, and what `decode` reports for each word."""

import pickle
from pathlib import Path
from random import Random

import pytest
from helpers import sent

import sourlas_ref as ref
from sourlas_ref import fast
from sourlas_ref.experiments import Setup, simulate
from sourlas_ref.formats import format_bits, read_code, write_matrix
from sourlas_ref.pipeline import DecodeResult, Heard, receive

TABLE = "5 3 13\n0 0 0 0 0\n0 1 2 3 4\n0 2 4 6 8\n"
FIRST_BLOCK_UNSENT = TABLE + "\n0 1 1 1 1\n"
MESSAGE = "0110100001101001001000011010\n"


def test_the_rate_and_eb_n0_count_the_bits_that_are_sent(sourlas):
    Path("h.qc").write_text(FIRST_BLOCK_UNSENT)
    line = "--code h.qc --parity --ebn0 0 --max-iterations 2 --json"
    for flag, bits_sent in ("", 52), ("--puncture none", 65), ("--puncture 0-3,64", 60):
        assert sourlas(f"simulate {line} {flag}").json["rate"] == 28 / bits_sent
        points = sourlas(f"sweep {line} {flag} --out s.csv").json["points"]
        [point] = [point for point in points if point["rate"] == 28 / bits_sent]
        assert point["flip"] ** 2 == pytest.approx(bits_sent / 56, rel=1e-5)
    assert len({point["options"] for point in points}) == 3
    assert simulate(Setup(code=read_code("h.qc"), family="gallager", flip=0))["rate"] == 28 / 52


def test_a_stored_sweep_that_ignored_the_puncturing_line_stays_its_own_curve(sourlas):
    line = "sweep --code h.qc --parity --flip 0.01 --out s.csv --json"
    Path("h.qc").write_text(TABLE)
    [stored] = sourlas(line).json["points"]
    Path("h.qc").write_text(FIRST_BLOCK_UNSENT)
    assert sourlas(line, "--puncture=none").json["added"] == 0
    result = sourlas(line).json
    assert (result["added"], len(result["points"]), result["points"][0]) == (1, 2, stored)


@pytest.mark.parametrize("words", [2, 12])
def test_a_punctured_bit_never_reaches_the_decoder(words):
    """Each bit is sent once, without noise. So only the bits that are not sent can be wrong."""
    once = [[i] for i in range(200)], 200
    setup = Setup(code=once, flip=0, puncture=range(100), words=words)
    assert simulate(setup)["bit_error_rate"][0] == pytest.approx(0.25, abs=0.08)


def test_decode_takes_a_punctured_word_at_either_length(sourlas):
    Path("h.qc").write_text(FIRST_BLOCK_UNSENT)
    code = "--code h.qc --parity"
    whole = sourlas(f"encode {code}", stdin=MESSAGE).out
    short = sourlas(f"encode {code} --puncture 0-12", stdin=MESSAGE).out
    assert (len(whole), short) == (66, whole[13:])
    for word, puncture in (whole, "--puncture 0-12"), (short, "--puncture 0-12"), (short, ""):
        llrs = " ".join("-6" if bit == "1" else "6" for bit in word.strip())
        for flags, text in ("--flip 0.01", word), ("--llr", llrs):
            outcome = sourlas(f"decode {code} {puncture} {flags}", stdin=text)
            assert (outcome.out, outcome.err, outcome.status) == (MESSAGE, "", 0)


@pytest.mark.parametrize(
    ("options", "zero", "wrong"),
    [
        ({"llr": True}, 1.5, -30),
        ({"sigma": 0.8}, -1, 20),
        ({"flip": 0.1}, 0, 1),
        ({"channel": "erasure"}, 0, 1),
    ],
)
@pytest.mark.parametrize("parity", [True, False])
def test_the_value_of_a_bit_that_was_not_sent_changes_nothing(options, zero, wrong, parity):
    """The code repeats one bit three times, and only the last copy is sent."""
    checks, n = ([[0, 1], [1, 2]], 3) if parity else ([[0], [0], [0]], 1)
    words = [[zero], [zero, zero, zero], [wrong, wrong, zero]]
    results = receive(checks, words, n, parity=parity, puncture=[0, 1], **options)
    assert [(result.bits, result.converged) for result in results] == [([0], True)] * 3


def test_whole_words_override_a_files_puncturing_only_with_a_warning(sourlas):
    """The code repeats one bit three times. The file punctures the two more reliable copies."""
    Path("h.qc").write_text("3 2 1\n0 0 -1\n-1 0 0\n0 0 1\n")
    code = "--code h.qc --parity"
    for flag, decoded in ("", "10"), ("--puncture none", "10"), ("--puncture 0-1", "01"):
        written = sourlas(f"encode {code} {flag}", stdin="1\n0\n")
        read = sourlas(f"decode {code} --llr {flag}", stdin="-9 -9 2\n9 9 -2\n" * 10)
        assert "".join(read.out.split()) == decoded * 10
        for outcome in written, read:
            assert outcome.err.count("\n") == outcome.err.count("give --puncture") == (not flag)


@pytest.mark.parametrize(
    ("puncture", "cause"), [([3], "from 0 to 2"), ([-1], "at least 0"), (range(3), "nothing")]
)
def test_impossible_puncturing_is_refused(puncture, cause):
    checks = [[0, 1], [1, 2]]
    with pytest.raises(ValueError, match=cause):
        receive(checks, [], 3, llr=True, parity=True, puncture=puncture)
    with pytest.raises(ValueError, match=cause):
        Setup(code=(checks, 3), family="gallager", flip=0.1, puncture=puncture)


def test_json_says_which_words_converged(sourlas):
    Path("h").write_text("110\n011\n")
    llrs = "-2 -2 -2\n3 -1 3\n0 0 0\n"
    outcome = sourlas("decode --code h --parity --llr --max-iterations 7 --json", stdin=llrs)
    assert outcome.status == 1
    assert outcome.json["words"] == [
        {"bits": [1], "converged": True, "iterations": 0},
        {"bits": [0], "converged": True, "iterations": 1},
        {"bits": [0], "converged": False, "iterations": 7},
    ]


def test_a_result_still_unpacks_to_three_values():
    result = DecodeResult([1], True, False, iterations=4)
    assert result == Heard([1], True, False) == ([1], True, False)
    assert pickle.loads(pickle.dumps(result)).iterations == 4


@pytest.mark.parametrize("decoder", ["descent", "belief", "layered", "fixed-point"])
@pytest.mark.slow
def test_every_way_to_decode_blind_gives_the_same_answer(sourlas, decoder):
    checks, bits, _ = sent({2: 2, 3: 1}, 12, 0)
    rng = Random(1)
    words = [ref.transmit(ref.encode(checks, bits), 0.15, rng) for _ in range(12)]
    results = [ref.decode(checks, word, 12, 0.15, Random(3), decoder=decoder) for word in words]
    expected = [(ref.to_bits(result["spins"]), result["converged"]) for result in results]
    sweeps = [sum(stage["sweeps"] for stage in result["stages"]) for result in results]
    assert list(fast.decode_words(checks, words, 12, 0.15, 3, decoder=decoder)) == expected

    write_matrix("a.mtx", checks, 12)
    line = f"decode --code a.mtx --flip 0.15 --seed 3 --decoder {decoder} --json"
    for backend in "fast", "reference":
        found = sourlas(line, "--backend", backend, stdin="\n".join(map(format_bits, words))).json
        assert [(word["bits"], word["converged"]) for word in found["words"]] == expected
        assert [word["iterations"] for word in found["words"]] == sweeps


def test_advice_on_inverted_hard_bits_names_no_flag_that_was_not_used(sourlas):
    Path("h.qc").write_text(TABLE)
    word = sourlas("encode --code h.qc --parity", stdin=MESSAGE).out
    inverted = word.translate(str.maketrans("01", "10"))
    advice = sourlas("decode --code h.qc --parity --flip 0.02 --max-sweeps 5", stdin=inverted).err
    assert "every bit inverted" in advice
    assert "--llr" not in advice and "aussian" not in advice
