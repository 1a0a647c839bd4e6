"""A matrix in every dialect that is read, and seeded random matrices to write in them."""

import io
from random import Random

import pytest

from sourlas_ref.formats.alist import format_alist
from sourlas_ref.formats.matrix_market import format_market


def random_matrix(rng: Random, most=12):
    """Tiny sizes, sizes such as 10 and 11 that read as bits, and empty rows all turn up."""
    rows, columns = rng.randint(1, most), rng.randint(1, most)
    density = rng.choice([0.1, 0.5, 0.9])
    return [[int(rng.random() < density) for _ in range(columns)] for _ in range(rows)]


def code_of(matrix):
    return [[i for i, bit in enumerate(row) if bit] for row in matrix], len(matrix[0])


def joined(matrix, separator, spell=str, end="\n"):
    return "".join(separator.join(map(spell, row)) + end for row in matrix)


def market_array(matrix):
    head = f"%%MatrixMarket matrix array integer general\n{len(matrix)} {len(matrix[0])}\n"
    return head + joined(zip(*matrix, strict=True), "\n")


def shifts(matrix):
    """Any matrix is quasi-cyclic with Z = 1."""
    return f"{len(matrix[0])} {len(matrix)} 1\n" + joined(matrix, "\t", lambda bit: str(bit - 1))


def octave(matrix, name="H"):
    head = f"# name: {name}\n# type: matrix\n# rows: {len(matrix)}\n# columns: {len(matrix[0])}\n"
    return head + joined(matrix, " ") + "\n\n"


def octave_sparse(matrix):
    ones = [(a + 1, i + 1, 1) for a, check in enumerate(code_of(matrix)[0]) for i in check]
    head = f"# nnz: {len(ones)}\n# rows: {len(matrix)}\n# columns: {len(matrix[0])}\n"
    return "# name: H\n# type: sparse matrix\n" + head + joined(ones, " ")


def octave_integers(matrix):
    head = "# Created by Octave 10.3.0\n# name: H\n# type: int8 matrix\n# ndims: 2\n"
    return head + market_array(matrix).partition("\n")[2]


TEXTS = {
    "alist": lambda matrix: format_alist(*code_of(matrix)),
    "market": lambda matrix: format_market(*code_of(matrix)),
    "market array": market_array,
    "spaces": lambda matrix: joined(matrix, " "),
    "commas": lambda matrix: joined(matrix, ","),
    "semicolons": lambda matrix: joined(matrix, ";"),
    "decimal commas": lambda matrix: joined(matrix, ";", "{},0".format if matrix[0][2:] else str),
    "quoted": lambda matrix: joined(matrix, ",", '"{}"'.format),
    "digits": lambda matrix: joined(matrix, ""),
    "savetxt": lambda matrix: "# H\n" + joined(matrix, " ", "{:.18e}".format),
    "booleans": lambda matrix: joined(matrix, ",", lambda bit: str(bool(bit))),
    "list of lists": str,
    "braces": lambda matrix: str(matrix).replace("[", "{").replace("]", "}"),
    "matlab": lambda matrix: f"H = [{joined(matrix, ' ', end='; ')}];",
    "matlab lines": lambda matrix: f"H = [{joined(matrix, ', ')}];",
    "matlab script": lambda matrix: (
        "n = 7; % bits\nH = [ ...\n" + joined(matrix, " ", end="; % a row\n") + "];\nname = 'test';"
    ),
    "fortran": lambda matrix: joined(matrix, " ", "{}.0D+00".format),
    "octave": octave,
    "octave sparse": octave_sparse,
    "octave integers": octave_integers,
    "shifts": shifts,
    "shifts with dashes": lambda matrix: shifts(matrix).replace("-1", "-"),
    "shifts and flags": lambda matrix: shifts(matrix) + "\n" + "1 " * len(matrix[0]),
}


def saved(save, *arrays, **named):
    stream = io.BytesIO()
    save(stream, *arrays, **named)
    return stream.getvalue()


def text_files(matrix):
    return {name: write(matrix).encode() for name, write in TEXTS.items()}


def numpy_files(np, matrix):
    array = np.array(matrix)
    row, col = array.nonzero()
    sparse = {"shape": array.shape, "data": array[row, col]}
    starts = [0, *array.sum(axis=1).cumsum()]
    return {
        "printed": np.array2string(array, max_line_width=16).encode(),
        "repr": repr(array.astype("uint8")).encode(),
        "scalars": str([list(row) for row in array]).encode(),
        "npy": saved(np.save, array),
        "npy by columns": saved(np.save, np.asfortranarray(array, ">f4")),
        "savez": saved(np.savez, H=array.astype(bool)),
        "coo": saved(np.savez_compressed, format=b"coo", row=row, col=col, **sparse),
        "coords": saved(np.savez, format="coo", coords=[row, col], **sparse),
        "csr": saved(np.savez, format="csr", indptr=starts, indices=col, **sparse),
    }


def all_refused(read, file, causes):
    """Check that `read` refuses each content with a message that matches its cause."""
    for content, cause in causes.items():
        with pytest.raises(ValueError, match=cause):
            list(read(file(content)))
