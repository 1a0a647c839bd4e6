"""Remarks that point to a likely mistake or a better choice, and lists of negative values."""

from pathlib import Path

import pytest

# Bit 0 is sent alone, and each later bit is sent added to the one before it.
CHAIN = "".join(("0" * i + "11" + "0" * 150)[1:151] + "\n" for i in range(150))
BELIEF = "--decoder belief"


def test_decode_points_to_belief_propagation_when_erasures_stop_descent(sourlas):
    Path("chain").write_text(CHAIN + "1" * 150)
    word = sourlas("encode --code chain", stdin="011" * 50).out[:150] + "?"
    line = "decode --code chain --channel erasure"
    stuck = sourlas(line, stdin=word)
    assert stuck.status == 1 and BELIEF in stuck.err
    solved = sourlas(f"{line} {BELIEF}", stdin=word)
    assert (solved.out, solved.err) == ("011" * 50 + "\n", "")
    hopeless = sourlas(f"{line} {BELIEF}", stdin="?" * 151)
    assert hopeless.status == 1 and BELIEF not in hopeless.err


@pytest.mark.parametrize(
    ("options", "has_errors", "advised"),
    [
        ("--erasure 0.1", True, True),
        ("--erasure 0 --start 1", False, False),
        (f"--erasure 0.1 {BELIEF}", True, False),
        ("--flip 0.1", True, False),
    ],
)
def test_simulate_gives_that_advice_only_where_it_applies(sourlas, options, has_errors, advised):
    Path("chain").write_text(CHAIN)
    summary = sourlas(f"simulate --code chain --words 4 --json {options}").json
    assert (summary["block_errors"] > 0) == has_errors
    assert any(BELIEF in note for note in summary["notes"]) == advised


@pytest.mark.parametrize("flags", ["--llr", "--sigma 1"])
def test_soft_values_without_signs_are_warned_of(sourlas, flags):
    Path("h").write_text("110\n011\n")
    line = f"decode --code h --parity {flags}"
    for unsigned in "215 230 0\n", "0.9 0.8 0.1\n":
        assert "no value is negative among the first 18" in sourlas(line, stdin=unsigned * 6).err
    assert sourlas(line, stdin="1 2 1\n").err == ""
    assert sourlas(line, stdin="1 2 1\n" * 6 + "-1 -2 -1\n").err == ""


def test_a_list_of_levels_may_start_with_a_minus(sourlas):
    line = "sweep --profile 1:2 --n 8 --out s.csv --json --ebn0"
    spaced = sourlas(f"{line} -1 0 1").json["points"]
    assert [point["ebn0_db"] for point in spaced] in ([-1, 0, 1], [1, 0, -1])
    for levels in "-1,0,1", "-1e0 0 1", "-2/2,0 1":
        assert sourlas(f"{line} {levels}").json == {"added": 0, "points": spaced}
    assert "is read as -1 and 5" in sourlas(f"{line} -1,5").err


def test_a_warning_from_the_users_own_code_keeps_its_place(sourlas, write_module):
    source = (
        "import warnings, sourlas_ref\n"
        "def run_cascade(*arguments, **options):\n"
        "    warnings.warn('overflow', RuntimeWarning)\n"
        "    return sourlas_ref.run_cascade(*arguments, **options)\n"
    )
    write_module("noisy", source)
    outcome = sourlas("simulate --profile 1:2 --n 8 --flip 0.1 --backend noisy")
    assert outcome.status == 0 and "noisy.py:3: overflow" in outcome.err
