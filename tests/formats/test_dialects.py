"""Matrices and words as other programs write them."""

import gzip
import pickle
import sys
from math import inf
from pathlib import Path
from random import Random

import pytest
from dialects import all_refused, code_of, numpy_files, random_matrix, saved, text_files

import sourlas_ref as ref
from sourlas_ref.formats import (
    limits,
    lines,
    read_bits,
    read_erasures,
    read_matrix,
    read_reals,
    to_checks,
    to_matrix,
)

MATRIX = [[1, 1, 0], [0, 1, 1]]
LISTED = "none of the supported formats: .*Matrix Market.*rows of 0 and 1.*alist"


@pytest.fixture
def np():
    return pytest.importorskip("numpy")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("count", [8, pytest.param(500, marks=pytest.mark.slow)])
def test_any_matrix_in_any_dialect_reads_back(file, np, count):
    rng = Random(1)
    for matrix in [[[1]], [[1, 1]] * 3, *(random_matrix(rng) for _ in range(count))]:
        for name, content in (text_files(matrix) | numpy_files(np, matrix)).items():
            packed = gzip.compress(content) if rng.random() < 0.3 else content
            assert read_matrix(file(packed)) == code_of(matrix), (name, content)


def mutated(content, rng):
    pieces = [b"", b"\n", b" ", b",", b";", b"[", b"]", b"#", b"-", b"0", b"1", b"9" * 9, b"e400"]
    start = rng.randrange(len(content) + 1)
    end = start + rng.choice([0, 1, 1, 5, len(content)])
    piece = rng.choice([rng.choice(pieces), rng.randbytes(1), content[start:end] * 2])
    return content[:start] + piece + content[end:]


@pytest.mark.filterwarnings("ignore:.*skipped the title")
@pytest.mark.parametrize("count", [1, pytest.param(150, marks=pytest.mark.slow)])
def test_any_mutation_gives_a_result_or_one_line_that_names_the_file(file, np, count):
    rng = Random(2)
    refusals = results = 0
    for _ in range(count):
        matrix = random_matrix(rng, most=5)
        files = [*text_files(matrix).values(), *numpy_files(np, matrix).values()]
        for content in [*files, gzip.compress(files[0], mtime=0)] * 4:
            path = file(mutated(content, rng))
            try:
                checks, n = read_matrix(path)
                assert all(check == sorted(set(check) & set(range(n))) for check in checks)
                results += 1
            except ValueError as error:
                assert str(error).startswith("f:") and "\n" not in str(error)
                refusals += 1
            read = rng.choice([read_bits, read_erasures, read_reals])
            try:
                assert {len(word) for word in read(path, len(matrix[0]))} == {len(matrix[0])}
            except ValueError as error:
                assert str(error).startswith(("f:", "f holds")) and "\n" not in str(error)
    assert results and refusals


def test_a_shift_moves_each_rows_one_to_the_right(file):
    expected = [[1, 6], [2, 7], [0, 8], [3, 8], [4, 6], [5, 7]]
    assert read_matrix(file("3 2 3\n1 -1 0\n-1 3 2\n")) == (expected, 9)


def test_a_header_is_told_from_bits_in_groups(file):
    assert read_matrix(file("110 10\n011 01\n")) == ([[0, 1, 3], [1, 2, 4]], 5)
    assert read_matrix(file("10 1\n1 10\n" + "1\n" * 10)) == ([list(range(10))], 10)


def test_a_table_may_start_in_any_column_of_a_sheet(file):
    assert read_matrix(file(",,,,\n,,1,1,0\n,,0,1,1\n")) == code_of(MATRIX)


def test_a_file_that_is_no_matrix_is_refused_with_its_cause(file):
    banner = "%%MatrixMarket matrix coordinate pattern general\n"
    causes = {
        "Dear reader,\n": LISTED,
        '{"H": [[1]]}': LISTED,
        "2 3\n1 1 0\n0 1 1\n": LISTED,
        b"\x89PNG\r\n\x1a\n\0\0": LISTED,
        pickle.dumps(MATRIX): LISTED,
        "1 0 1\n1 0\n": "f:2: this row has 2 entries, and the first 3",
        "1 0 1\n1 2 0\n": "f:2: a binary matrix holds only 0 and 1, not '2'",
        "1,,1\n1,,1\n": "f:1: a cell is empty",
        "1,0,\n,1,1\n": "f:2: a cell is empty",
        ",1,0\n0,1,1\n": "f:1: a cell is empty",
        "1\t\t1\n\t1\t1\n": "f:1: a cell is empty",
        "\x1b[32m1 0\x1b[0m\n": LISTED,
        "4 2 3\n0 -1 1\n-1 1 2\n": "4 block columns",
        "1,0;0,0\n0,0;1,0\n": "f:1: .* write decimals with a point",
        "[[1 0 ... 0 1]]": "left out",
        "[[1, 0],\n[0, 1]": "f:2: the file ends inside brackets",
        "1 0]": "closes no bracket",
        ",0,1,2,3\n0,1,1,0,1\n": "no header and no index",
        "0 -1 5 2\n": "table of circulant shifts, which needs --lift",
        "4 2 3\n0 -1 1 2\n": "f:1: the header promises 2 rows of shifts, but 1 follow",
        "4 1 3\n0 -1 1 2\n0 -1 1 2\n": "f:3: more rows of shifts",
        "4 1 3\n0 -2 1 2\n": "f:2: a shift is a whole number from -1 up, not -2",
        "4 2 3\n0 -1 1 2 0\n": "4 block columns",
        "4 2 64\n2 4\n2 2 2 2\n": r"GF\(64\)",
        "4 3 2\n1 1\n2 2\n": "banner is missing",
        gzip.compress(b"1 0\n")[:-3]: "gzip file is damaged",
        "4 1 1000000000\n0 0 0 0\n": "past the limit",
        "12 12 2000000\n" + ("0 " * 12 + "\n") * 12: "past the limit",
        "1 1 2000000\n-1\n": "empty rows",
        "1 25000000\n1 1\n1\n": "empty rows",
        banner + "25000000 2000000 0\n": "empty rows",
        banner + "2000000 2000000 999999999\n": "entries is past the limit",
    }
    all_refused(read_matrix, file, causes)


def test_the_limits_hold_for_what_a_file_unpacks_to(file, np, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED", 10_000)
    monkeypatch.setattr(limits, "MAX_CHECKS", 100)
    monkeypatch.setattr(lines, "MAX_LINE", 1000)
    causes = {
        gzip.compress((b"0" * 999 + b"\n") * 11): "unpacked, it is past the limit",
        gzip.compress(b"0\n" * 101): "unpacked, it is past the limit",
        saved(np.savez_compressed, np.zeros((99, 99))): "unpacked, it is past the limit",
        gzip.compress(b"0" * 1001): "f:1: the line is past the limit",
    }
    all_refused(read_matrix, file, causes)


class Trap:
    def __reduce__(self):
        return Path("sprung").touch, ()


def test_numpys_files_are_checked_and_no_pickle_is_loaded(file, np):
    trap = np.array([[Trap()]])
    plain = saved(np.save, np.array(MATRIX))
    coo = {"format": "coo", "shape": (2, 2), "row": [0, 0], "col": [1, 1], "data": [1, 1]}
    causes = {
        saved(np.save, trap): "pickle",
        saved(np.savez, **coo | {"data": trap}): "pickle",
        saved(np.save, np.ones(3)): "two dimensions",
        saved(np.save, 2 * np.eye(2)): "only 0 and 1, not 2.0",
        plain[:-1]: "promises",
        plain.replace(b"(2, 3), }" + b" " * 9, b"(2, 3000000000), }"): "past the limit",
        saved(np.savez, H=MATRIX, G=MATRIX): "'H', 'G'.*--variable",
        saved(np.savez, **coo): "given twice",
        saved(np.savez, **coo | {"col": [1, -1]}): "outside",
        saved(np.savez, **coo | {"col": [1]}): "do not fit",
        saved(np.savez, **coo | {"shape": (25_000_000, 2)}): "empty rows",
    }
    all_refused(read_matrix, file, causes)
    assert not Path("sprung").exists()


def test_only_numpys_own_files_need_numpy(file, np, monkeypatch):
    content = saved(np.save, np.array(MATRIX))
    monkeypatch.setitem(sys.modules, "numpy", None)
    all_refused(read_matrix, file, {content: "f: NumPy is needed"})
    assert read_matrix(file(gzip.compress(b"110\n011"))) == code_of(MATRIX)


def test_a_matrix_in_memory_is_converted_or_sent_to_the_converter(np):
    for matrix in MATRIX, np.array(MATRIX), np.array(MATRIX, bool), np.array(MATRIX, float):
        assert to_checks(matrix) == code_of(MATRIX)
        with pytest.raises(ValueError, match=r"formats\.to_checks"):
            ref.encode(matrix, [0, 1, 1])
    assert to_matrix([[0, 2], []], 3) == [[1, 0, 1], [0, 0, 0]]
    for wrong, cause in ([[2]], "only 0 and 1"), ([[1], [1, 0]], "row 1"), ([1, 0], "rows"):
        with pytest.raises(ValueError, match=cause):
            to_checks(wrong)
    with pytest.raises(ValueError, match="past the limit"):
        to_matrix([[0]] * 100, 2_000_000)


@pytest.mark.peers
def test_every_sparse_format_of_scipy_is_read_and_converted(file, np):
    from scipy import sparse

    rng = Random(3)
    for _ in range(30):
        matrix = np.kron(random_matrix(rng, 5), [[1, 0, 1], [0, 1, 1]])
        forms = [sparse.coo_array(matrix).asformat(name) for name in ("coo", "csr", "csc", "dia")]
        for form in [*forms, sparse.bsr_matrix(matrix, blocksize=(2, 3))]:
            assert read_matrix(file(saved(sparse.save_npz, form))) == code_of(matrix)
            assert to_checks(form) == to_checks(sparse.lil_matrix(form)) == code_of(matrix)
            assert to_matrix(*to_checks(form)) == matrix.tolist()
            with pytest.raises(ValueError, match=r"formats\.to_checks"):
                ref.encode(form, [0] * matrix.shape[1])


def test_words_read_the_same_in_every_layout(file, np):
    flat = np.array(MATRIX).ravel()
    layouts = [
        "1,1,0,0,1,1",
        "1\n1\n0\n\n0\n1\n1\n",
        "[1 1 0]\n[0 1 1]",
        "[1 1\n 0 0 1\n 1]",
        "y = [1; 1; 0; 0; 1; 1];",
        "(1, 1, 0), (0, 1, 1)",
        str(MATRIX),
        gzip.compress(b"+1. 1e0 0.0\n0 1 1"),
        saved(np.savetxt, flat),
        saved(np.savetxt, MATRIX, delimiter=","),
        saved(np.save, flat),
        saved(np.save, np.array(MATRIX, bool)),
    ]
    for content in layouts:
        for read in read_bits, read_erasures, read_reals:
            assert list(map(list, read(file(content), 3))) == MATRIX, content


def test_soft_values_may_be_zero_or_infinite_and_bits_erased(file):
    typed = "0 -Inf inf \N{MINUS SIGN}1.5e-1 # a word"
    assert list(read_reals(file(typed))) == [[0, -inf, inf, -0.15]]
    assert list(read_reals(file("[tensor(0.5), np.float32(-2.0)]"))) == [[0.5, -2]]
    assert list(read_erasures(file("0?1\n?, 1.0, ?"))) == [[0, None, 1], [None, 1, None]]


def test_a_word_that_cannot_be_read_is_refused_with_its_cause(file):
    bits = {
        "10\n11\n": "f:1: expected 4 bits, not 2",
        "1\n0\n1\n1\n0\n": "f:5: expected 4 bits, not 1",
        "1\n0 1\n1\n1\n": "f:2: 2 bits, where the first row has one",
        "+1 -1 -1 +1": r"Here \+1 stands for bit 1.* other tools \+1 stands for bit 0",
        "0.3 1.2 0.9 1.1": "--llr",
        "01?1": "--channel erasure",
        "1,0;0,0": "write decimals with a point",
    }
    all_refused(lambda path: read_bits(path, 4), file, bits)
    reals = {
        "1 nan 1 1": "f:1: expected a number, not 'nan'",
        "0,5;-1,5": "write decimals with a point",
        "0,5\t-1,5": "write decimals with a point",
        '"0,5","1,5"': "write decimals with a point",
        "1,,2,3,4": "a cell is empty",
        "-0,5\n1,5\n": "f:1: '-0,5' has a comma",
        "1 (2.5) 1 1": "may be negative",
        b"\0\0\x80?" * 4: "text or .npy",
        "0110": "hard bits",
        "# nothing": "f holds no values",
    }
    all_refused(lambda path: read_reals(path, 4), file, reals)
