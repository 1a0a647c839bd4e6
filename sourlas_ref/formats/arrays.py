"""NumPy's `.npy`, and the `.npz` that SciPy's `save_npz` writes. SciPy is not needed.

NumPy reads the header, and we lay its type over the bytes that follow. So a header that promises
more than the file holds allocates nothing, and no path leads to a pickle.
"""

import io
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from importlib import import_module
from itertools import pairwise
from math import prod
from tokenize import TokenError
from types import ModuleType

from .._inputs import require
from ..records import Checks
from .convert import Array, Entry, gather, two_sizes
from .sizes import check_ones, check_size, check_sparse, check_unpacked

NPY = b"\x93NUMPY"  # how such a file starts
ZIP = b"PK\x03\x04"
NUMBERS = "biuf"  # NumPy's letters for booleans, signed and unsigned integers, and floats
INTEGERS = "iu"
TEXT = "SU"
BAD_HEADER = (ValueError, TypeError, IndexError, SyntaxError, TokenError, RecursionError)
BAD_ZIP = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)

Members = dict[str, bytes]  # the .npy files in an archive, by name


def numpy_for(name: str) -> ModuleType:
    try:
        return import_module("numpy")
    except ImportError:
        advice = "run `pip install numpy`, or save it as text"
        raise ValueError(f"{name}: NumPy is needed to open this file; {advice}") from None


def parse_array(name: str, data: bytes, kinds: str = NUMBERS) -> Array:
    """The array in a .npy file, if its type is one of these kinds."""
    numpy = numpy_for(name)
    stream = io.BytesIO(data)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # NumPy remarks on headers from Python 2.
            if numpy.lib.format.read_magic(stream) == (1, 0):
                shape, fortran_order, dtype = numpy.lib.format.read_array_header_1_0(stream)
            else:
                shape, fortran_order, dtype = numpy.lib.format.read_array_header_2_0(stream)
    except BAD_HEADER:
        raise ValueError(f"{name}: the header of the NumPy file is damaged") from None
    require(not dtype.hasobject, f"{name}: it holds a pickle, which could run code and is not read")
    require(dtype.kind in kinds, f"{name}: an array of {dtype} is not supported here")
    if len(shape) == 2 and all(shape):
        check_size(name, *shape)
    body = memoryview(data)[stream.tell() :]
    promised = prod(shape) * dtype.itemsize
    require(
        len(body) == promised and min(shape, default=0) >= 0 and dtype.itemsize,
        f"{name}: the header promises {promised:,} bytes, but {len(body):,} follow",
    )
    array: Array = numpy.frombuffer(body, dtype).reshape(shape, order="F" if fortran_order else "C")
    return array


def parse_npy(name: str, data: bytes) -> tuple[Checks, int]:
    """The rows as checks, and the number of columns."""
    matrix = parse_array(name, data)
    rows, columns = two_sizes(name, matrix.shape)
    check_ones(name, numpy_for(name).count_nonzero(matrix))
    a, i = matrix.nonzero()
    entries = zip(a.tolist(), i.tolist(), matrix[a, i].tolist(), strict=True)
    return gather(name, rows, columns, entries), columns


def members_of(name: str, data: bytes) -> Members:
    """The arrays in a zip file, still as bytes."""
    damaged = f"{name}: the zip file is damaged"
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except BAD_ZIP:
        raise ValueError(damaged) from None
    arrays = [info for info in archive.infolist() if info.filename.endswith(".npy")]
    check_unpacked(name, len(data), sum(info.file_size for info in arrays))
    members = {}
    for info in arrays:
        try:
            with archive.open(info) as member:
                members[info.filename.removesuffix(".npy")] = member.read(info.file_size)
        except BAD_ZIP:
            raise ValueError(damaged) from None
    return members


def parse_npz(name: str, members: Members) -> tuple[Checks, int]:
    """A sparse matrix as SciPy saves it, or one dense array as `numpy.savez` does."""
    if len(members) == 1:
        [data] = members.values()
        return parse_npy(name, data)
    require(
        {"format", "shape", "data"} <= set(members),
        f"{name}: expected one array or a matrix from scipy.sparse.save_npz, not {list(members)}",
    )
    rows, columns = two_sizes(name, integers(name, members, "shape"))
    values = parse_array(name, members["data"])
    check_sparse(name, rows, columns, values.size)
    spelled: object = parse_array(name, members["format"], TEXT).tolist()
    layout = spelled.decode(errors="replace") if isinstance(spelled, bytes) else str(spelled)
    require(layout in LAYOUTS, f"{name}: SciPy's format {layout[:20]!r} is not supported")
    entries = LAYOUTS[layout](name, members, values)
    if layout == "dia":  # Its diagonals are padded with values that lie outside the matrix.
        entries = ((a, i, value) for a, i, value in entries if 0 <= a < rows and i < columns)
    return gather(name, rows, columns, entries), columns


def integers(name: str, members: Members, key: str) -> list[int]:
    require(key in members, f"{name}: the array {key!r} is missing")
    return parse_array(name, members[key], INTEGERS).reshape(-1).tolist()


def check_fit(name: str, fits: bool) -> None:
    require(fits, f"{name}: the arrays of the sparse matrix do not fit each other")


def by_coordinates(name: str, members: Members, values: Array) -> Iterator[Entry]:
    """Value k is at [row[k], col[k]]."""
    a = integers(name, members, "row")
    i = integers(name, members, "col")
    check_fit(name, values.shape == (len(a),) == (len(i),))
    return zip(a, i, values.tolist(), strict=True)


def by_rows(name: str, members: Members, values: Array) -> Iterator[Entry]:
    """Row a has the values from indptr[a] up to indptr[a + 1], and `indices` gives their columns.

    A value may be a whole block, and then rows and columns count blocks.
    """
    starts = integers(name, members, "indptr")
    indices = integers(name, members, "indices")
    check_fit(name, len(values.shape) in (1, 3) and values.shape[0] == len(indices))
    check_fit(name, starts == sorted(starts) and starts[:1] + starts[-1:] == [0, len(indices)])
    height, width = values.shape[1:] or (1, 1)
    cells = iter(values.reshape(-1).tolist())
    for a, (start, end) in enumerate(pairwise(starts)):
        for i in indices[start:end]:
            for cell in range(height * width):
                down, across = divmod(cell, width)
                yield a * height + down, i * width + across, next(cells)


def by_columns(name: str, members: Members, values: Array) -> Iterator[Entry]:
    """The transpose, by rows."""
    return ((a, i, value) for i, a, value in by_rows(name, members, values))


def by_diagonals(name: str, members: Members, values: Array) -> Iterator[Entry]:
    """values[d, i] is at [i - offsets[d], i]."""
    offsets = integers(name, members, "offsets")
    check_fit(name, len(values.shape) == 2 and values.shape[0] == len(offsets))
    for d, offset in enumerate(offsets):
        for i, value in enumerate(values[d].tolist()):
            yield i - offset, i, value


LAYOUTS: dict[str, Callable[[str, Members, Array], Iterator[Entry]]] = {
    "coo": by_coordinates,
    "csr": by_rows,
    "bsr": by_rows,
    "csc": by_columns,
    "dia": by_diagonals,
}
