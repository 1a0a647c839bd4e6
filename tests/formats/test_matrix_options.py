"""Puncturing flags, `lift` and `variable`, and the layouts that are refused with advice."""

from functools import partial
from random import Random
from struct import pack

import pytest
from dialects import all_refused, code_of, octave, octave_integers, octave_sparse, saved

from sourlas_ref.extensions.poisson import make_poisson_code
from sourlas_ref.formats import read_code, read_matrix, read_reals
from sourlas_ref.formats.profiles import parse_puncture
from sourlas_ref.formats.text import atomic_file

H = [[1, 1, 0, 1], [0, 1, 1, 1]]
G = [[1, 0, 1, 1]]
TABLE = "4 2 5\n0 0 0 0\n0 1 2 3\n"
SHIFTS = [[4, -1, 0, 2], [-1, 3, 2, 0]]
LIFTED = [[1, 6, 11], [2, 7, 9], [0, 8, 10], [3, 8, 9], [4, 6, 10], [5, 7, 11]], 12  # with Z = 3
BANNER = "%%MatrixMarket matrix coordinate {} general\n2 2 2\n"


def test_a_zero_flag_punctures_its_block_column(file):
    whole = read_code(file(TABLE))
    assert whole.punctured == read_code(file(TABLE + "1 1 1 1")).punctured == []
    assert read_code(file(TABLE + "\n1 0 1 1\n")) == (whole.checks, 20, [5, 6, 7, 8, 9])
    assert read_code("f", transpose=True)[1:] == (10, [5, 6, 7, 8, 9])
    assert read_matrix("f") == (whole.checks, 20)
    causes = {
        TABLE + "0 0 0 0": "f:4: more rows of shifts",
        TABLE + "1 1 1 0\n1 1 1 0": "f:5: more rows of shifts",
        TABLE + "1 1 0": "f:4: expected 4",
    }
    all_refused(read_code, file, causes)


@pytest.mark.parametrize(
    ("text", "from_file", "cause"),
    [
        ("7", [], "--puncture: 7 is out of range: the numbers run from 0 to 6"),
        ("3-1", [], "runs backwards"),
        ("", [], "not a list of numbers"),
        ("0-6", [], "leaves no bit to send"),
        (None, [7], "beyond a codeword of 7 bits"),
    ],
)
def test_an_impossible_puncturing_is_refused(text, from_file, cause):
    with pytest.raises(ValueError, match=cause):
        parse_puncture(text, from_file, 7)


def test_code_info_counts_the_bits_that_are_sent(sourlas, file):
    file(TABLE + "1 1 1 0")
    for flags, punctured in ("", range(15, 20)), ("--puncture none", []), ("--puncture 0", [0]):
        info = sourlas(f"code info f --json {flags}").json
        assert (info["rank"], info["readings"][0]["word_length"]) == (9, 20)
        assert (info["punctured"], info["rate"]) == (list(punctured), 11 / (20 - len(punctured)))
    assert "(11 bits in 15 sent)" in sourlas("code info f").out
    assert sourlas("code info f --puncture 20").refused("out of range")
    file(f"A = {H}\nB = {SHIFTS}")
    assert sourlas("code info f --variable B --lift 3 --json").json["ones"] == 18


def test_code_make_draws_from_the_chosen_ensemble(sourlas):
    sourlas("code make --profile 2:2 --n 30 --ensemble poisson --seed 4 --out c.alist")
    drawn = make_poisson_code(30, {2: 2}, Random(4))
    assert read_matrix("c.alist") == (list(map(sorted, drawn)), 30)


def test_lift_expands_a_table_without_a_header_and_takes_shifts_mod_z(file):
    tables = ["4 -1 0 2\n-1 3 2 0", "# base\n4,-1,0,2\n-1,3,2,0", f"Hb = {SHIFTS}", octave(SHIFTS)]
    for content in tables:
        assert read_matrix(file(content), lift=3) == LIFTED, content
        all_refused(read_matrix, file, {content: "needs --lift Z"})
    assert read_matrix(file("0 1 2\n"), lift=3) == ([[0, 4, 8], [1, 5, 6], [2, 3, 7]], 9)


@pytest.mark.parametrize("blank", ["-", "--", "\N{EN DASH}", "\N{MINUS SIGN}", "NaN", "nan"])
def test_a_dash_or_nan_is_a_zero_block_only_in_a_table_of_shifts(file, blank):
    for table in "4 _ 0 2\n_ 3 2 0", "4,_,0,2\n_,3,2,0", "B = ...\n[4 _ 0 2;\n_ 3 2 0];":
        content = table.replace("_", blank)
        assert read_matrix(file(content), lift=3) == LIFTED
        all_refused(read_matrix, file, {content: "needs --lift Z"})
    assert read_matrix(file(f"4 2 3\n4 {blank} 0 2\n{blank} 3 2 0")) == LIFTED
    all_refused(read_matrix, file, {f"{blank} 1 0 1\n1 1 0 1": "needs --lift Z"})
    all_refused(read_reals, file, {f"{blank} 1 0 1\n1 1 0 1": "f:1: expected a number"})


@pytest.mark.parametrize("first", [0, 1])
def test_a_first_column_that_may_number_the_rows_is_warned_of(file, first):
    table = "".join(f"{first + a},0,-1,2\n" for a in range(3))
    with pytest.warns(UserWarning, match="f: the first column, read as shifts, may be row numbers"):
        assert read_matrix(file(table), lift=5)[1] == 20


def test_lift_is_never_ignored_and_guesses_nothing(file):
    causes = {
        TABLE: "--lift is only for a table",
        "3 1 5\n0 1 2\n": "--lift is only for a table",
        BANNER.format("pattern") + "1 1\n2 2": "--lift is only for a table",
        octave_integers(SHIFTS): r"in Octave, convert it with full\(double",
        octave_sparse(H): r"in Octave, convert it with full\(double",
        "B = [4 -1 ...\n0 2];": "left out, or continue a row",
        "0,1,2,3\n4,-1,0,2\n": "f:1: this row may number the columns",
        "4\t\t0\t2\n3\t2\t\t0\n": "f:1: a cell is empty",
        "4,0,2,\n,3,2,0\n": "f:2: a cell is empty",
        "4 -1 0 2\n-1 3 2\n": "f:2: expected 4 shifts, not 3",
        "4 -1 0.5 2\n": "a shift is a whole number",
        "# nothing\n": "holds no matrix",
    }
    all_refused(partial(read_matrix, lift=3), file, causes)
    all_refused(partial(read_matrix, lift=10**9), file, {"0 1 0 1": "past the limit"})
    all_refused(partial(read_matrix, lift=10**6), file, {"-1": "empty rows"})
    all_refused(partial(read_matrix, lift=0), file, {"0 1 0 1": "lift must be at least 1"})


def test_one_of_several_variables_is_read_only_by_name(file):
    scalar = "# name: n\n# type: scalar\n4\n\n"
    files = [scalar + octave(H) + octave(G, "G"), f"n = 4\nH = {H}\n# a comment\nG = {G};"]
    for content in files:
        assert read_matrix(file(content), variable="H") == code_of(H)
        assert read_matrix("f", variable="G") == code_of(G)
        all_refused(read_matrix, file, {content: r"\('H', 'G'\); choose one with --variable"})
        all_refused(partial(read_matrix, variable="h"), file, {content: "named 'h'.*'H', 'G'"})
    assert read_matrix(
        file(scalar + octave(H) + "# name: e\n# type: matrix\n# rows: 0")
    ) == code_of(H)
    all_refused(partial(read_matrix, variable="H"), file, {"1 0\n": "leave out --variable"})


def test_a_matrix_inside_a_struct_or_a_cell_does_not_hide_a_variable(file):
    def struct(name, *fields):
        head = f"# name: {name}\n# type: scalar struct\n# ndims: 2\n1 1\n# length: {len(fields)}\n"
        return head + "".join(fields)

    def cell(name, element):
        return f"# name: {name}\n# type: cell\n# rows: 1\n# columns: 1\n{element}"

    text = "# name: s\n# type: string\n# elements: 1\n# length: 2\nhi\n"
    inner = octave(G, "<cell-element>")
    others = [
        struct("a", octave(G, "H")),
        struct("a", text, struct("b", octave(G, "G")), cell("c", inner), octave(G, "H")),
        cell("c", struct("<cell-element>", octave(G, "H"))),
        cell("c", inner),
    ]
    for other in others:
        for content in other + octave(H), octave(H) + other:
            file("# Created by Octave 10.3.0\n" + content)
            assert read_matrix("f") == read_matrix("f", variable="H") == code_of(H), content
    file("# Created by Octave 10.3.0\n" + octave(H) + struct("a", octave(G, "G")))
    assert read_matrix("f", variable="G") == code_of(G)


def test_comments_that_resemble_octaves_stay_comments(file):
    assert read_matrix(file("# name: toy\n# type: parity-check matrix\n1011")) == code_of(G)


def test_a_layout_that_could_be_misread_is_refused_with_advice(file):
    causes = {
        f"H = {H}\nH = H';": "several matrices",
        f"{H}\n{G}": "f:2: a second matrix starts here",
        octave(H).replace("rows: 2", "rows: 3"): "f:1: the header promises 3 rows, but 2 follow",
        "# Created by Octave 9\n# name: I\n# type: diagonal matrix\n1\n1": "'diagonal matrix'",
        "# name: n\n# type: scalar\n1\n": "none of the file's variables is a matrix",
        "# name: H\n# type: sparse matrix\n# nnz: 0\n# rows: 9999999\n# columns: 9": "empty rows",
        "3 2\n2 2\n0 1\n0\n1\n": "count the rows from 0",
        "3 2\n2 2\n1 0\n1 0\n1 0\n": "count the rows from 0",
        "3 2\n2 2\n2 1 1\n2 2\n0 1\n0\n1\n0 1\n0 2\n": "an alist counts from 1",
        "1 2 4 5\n1 3 4 6\n2 3 4 7\n": "lists of column numbers.*write_matrix",
        "1 2 4\n2 3 5\n3 4 6\n": "lists of column numbers.*write_matrix",
        "0 4000 900 2500\n1 700 3100 80\n2 1500\n": "DVB-S2.*write_matrix",
        "1 1 1\n1 2 1\n2 2 1\n": "'row column 1'.*write_matrix",
        "0 0 1\n0 3 1\n1 1 1\n": "'row column 1'.*write_matrix",
        "3 1 1\n1 2 1\n2 2 1\n": "more rows of shifts",
        "0 0 0 0\n0 3 1 4\n": "needs --lift",
        b"\x80\x50\0\0\3\0\0\0": "pchk-to-alist -t",
        b"MATLAB 7.3 MAT-file, Platform: GLNXA64\0\0": "-v7",
        pack("<5i2sd", 0, 1, 1, 0, 2, b"H", 1): "MATLAB 4.*-v7",
        pack(">5i2sd", 1000, 1, 1, 0, 2, b"H", 1): "MATLAB 4.*-v7",
        "1 2 1\n2 3 -1\n3 1 1\n": "may be a table of circulant shifts.* or .*Ising model",
        "16\n0 1 0.5\n1 2 -0.25\n": "f:1: a binary matrix holds only 0 and 1, not '16'",
        b"Octave-1-L\0\1\0": "-v7",
        BANNER.format("pattern") + "1 1 1\n2 2 0": "f:4: a pattern lists only ones",
    }
    all_refused(read_matrix, file, causes)


def test_a_reduced_alist_may_still_be_padded(file):
    assert read_matrix(file("3 2\n2 2\n1 2\n1 0\n2 0\n")) == ([[0, 1], [0, 2]], 3)


def test_matrix_market_as_other_programs_bend_it(file):
    for field, one in ("real", "1.0D+00"), ("real", "1d0"), ("pattern", "1"):
        assert read_matrix(file(f"{BANNER.format(field)}1 2 {one}\n2 1 {one}")) == ([[1], [0]], 2)


def test_a_failed_write_names_the_file_and_not_its_draft(tmp_path):
    with pytest.raises(OSError) as caught, atomic_file(tmp_path / "out.txt"):
        pass  # No draft is written, so renaming it fails.
    assert caught.value.filename == str((tmp_path / "out.txt").resolve())


@pytest.mark.peers
def test_numpys_files_take_lift_and_variable(file):
    import numpy as np

    content = saved(np.savez, H=H, B=SHIFTS)
    assert read_matrix(file(content), variable="H") == code_of(H)
    assert read_matrix("f", variable="B", lift=3) == LIFTED
    all_refused(read_matrix, file, {saved(np.save, SHIFTS): "needs --lift"})
