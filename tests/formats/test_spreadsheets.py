"""Matrices and words as a spreadsheet exports them: with decimal commas, and under a title."""

import warnings
from functools import partial
from random import Random

import pytest
from dialects import all_refused, code_of, joined

from sourlas_ref.formats import read_bits, read_erasures, read_matrix, read_reals

HAMMING = [[1, 1, 0, 1, 1, 0, 0], [1, 0, 1, 1, 0, 1, 0], [0, 1, 1, 1, 0, 0, 1]]
READERS = [read_matrix, read_bits, read_erasures, read_reals]
BOTH_READINGS = "may mark decimals or separate two values"

pytestmark = pytest.mark.filterwarnings("error")


def test_any_soft_values_read_back_with_decimal_commas(file):
    rng = Random(1)
    for _ in range(50):
        length = rng.randint(3, 9)
        words = [[rng.randint(-40, 40) / 4 for _ in range(length)] for _ in range(3)]
        spelling = rng.choice(["{:g}", "{:.2f}", "{:.3E}", '"{}"'])
        text = joined(words, rng.choice([";", "; "]), spelling.format).replace(".", ",")
        assert list(read_reals(file(text), length)) == words, text


def test_bits_shifts_and_pandas_labels_may_have_decimal_commas(file):
    assert list(read_bits(file("1,0;0,0;1,00\n0,0;1,0;1,0\n"))) == [b"\1\0\1", b"\0\1\1"]
    assert read_matrix(file("1,0;-1,0;0,0"), lift=2) == ([[1, 4], [0, 5]], 6)
    assert list(read_reals(file(";0;1;2\n0;-3,1;0,0;2,5\n"), 3)) == [[-3.1, 0, 2.5]]


def test_commas_between_bits_still_separate_them(file):
    assert list(read_bits(file("0,1;1,0;1,1\n"), 2)) == [b"\0\1", b"\1\0", b"\1\1"]
    assert list(read_bits(file("1,0,0;1,0,0\n"), 3)) == [b"\1\0\0"] * 2
    assert list(read_bits(file("0;1,0;1\n"))) == [b"\0\1\0\1"]
    assert read_matrix(file("[1,0;0,0;1,0]")) == ([[0], [], [0]], 2)


def test_a_comma_with_two_readings_is_refused_with_both(file):
    matrices = ["1,0;0,0", "1,0;0,1;1,1", "1,0,1;0,1,1", "1,0\t0,0\t1,0"]
    all_refused(read_matrix, file, dict.fromkeys(matrices, BOTH_READINGS))
    words = ["-1,5\n2,5\n3,5", "1,5;2.5;3", "1,234\t2\t3", "1,5 2;3,5", "1.234,5;2;3", "1,2;3,4"]
    all_refused(partial(read_reals, length=3), file, dict.fromkeys(words, BOTH_READINGS))


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize(
    "title",
    [
        "Receiver log,,,,,,",
        "Hamming (7,4) code",
        "Exported 2025-03-01 12:30",
        "Prüfmatrix :-)",
        "b0,b1,b2,b3,b4,b5,b6",
        "=======",
    ],
)
def test_a_title_is_skipped_and_quoted(file, read, title):
    expected = list(read(file(joined(HAMMING, ","))))
    with pytest.warns(UserWarning) as caught:
        assert list(read(file(f"# notes\n{title}\n,,,\n" + joined(HAMMING, ",")))) == expected
    assert [str(warning.message) for warning in caught] == [
        f"f:2: skipped the title {title!r}; every column below is data"
    ]


def test_a_title_may_stand_above_any_table(file):
    with pytest.warns(UserWarning, match="skipped the title") as caught:
        assert list(read_reals(file("LLR\n1.5\n-2\n"), 2)) == [[1.5, -2]]
        assert list(read_reals(file("Log;;\na;b;c\n1,5;-2;3\n"), 3)) == [[1.5, -2, 3]]
        assert read_matrix(file("Shifts\n- 1\n"), lift=2) == ([[3], [2]], 4)
        assert read_matrix(file("My code\n3 2\n2 2\n1 2\n1 0\n2 0\n")) == ([[0, 1], [0, 2]], 3)
        assert read_matrix(file(f"My code\n{HAMMING}")) == code_of(HAMMING)
    assert len(caught) == 6


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize(
    "content",
    [
        "l 0 1 1\n0 1 1 0\n",
        "1 0 x 1\n0 1 1 0\n",
        "first,1,0,1,1\n0,1,1,0\n",
        "O110\n0110\n",
        "row:1011\n0110\n",
        "NA,NA,NA,NA\n0,1,1,0\n",
        "#N/A,#N/A,#N/A,#N/A\n0,1,1,0\n",
        "true,false,true,true\n0,1,1,0\n",
        "x;1;0;1\n0,0;1,0;1,0;0,0\n",
        "Run 1\n0\n1\n",
        "l.0\n0.0\n1.0\n",
    ],
)
def test_a_line_that_could_be_a_row_is_never_skipped(file, read, content):
    all_refused(read, file, {content: "f:1: this may be a title, or a row with '.+' in"})


@pytest.mark.parametrize("read", READERS)
def test_text_is_skipped_nowhere_but_above_numbers(file, read):
    all_refused(
        read, file, {"1 0 1 1\nTotal\n0 1 1 0\n": "f:2: ", "Dear reader,\nHello\n": "f:1: "}
    )


def test_no_mistyped_character_makes_a_row_disappear(file):
    rng = Random(2)
    for separator in ["", " ", ",", ";"] * 10:
        first, *rest = joined(HAMMING, separator).splitlines()
        place = rng.randrange(len(first))
        mistyped = first[:place] + rng.choice("lOx*'/") + first[place + 1 :]
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            all_refused(read_matrix, file, {"\n".join([mistyped, *rest]): "f:1: "})
        assert not caught


def test_the_commands_say_on_standard_error_which_lines_they_skipped(sourlas, file):
    file("Checks\n" + joined(HAMMING, " "))
    word = "Log\nof the receiver\n-2,5;1,25;-3,5;-1,5;2,25;-1,75;3,5\n"
    outcome = sourlas("decode --code f --parity --llr", stdin=word)
    assert (outcome.out, outcome.status) == ("1011\n", 0)
    assert [line.partition(" skipped")[0] for line in outcome.err.splitlines()] == [
        "sourlas: f:1:",
        "sourlas: <stdin>:1:",
        "sourlas: <stdin>:2:",
    ]
