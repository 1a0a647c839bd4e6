"""Explain why a file cannot be read as a matrix, and what the user can do about it.

Several common layouts leave out facts that are needed to build the matrix. They are recognised
here only to give advice, since a wrong guess would silently give another code.
"""

import re
from itertools import chain

from .matrix_file import MatrixFile
from .rows import NO_SHIFT

# How each of these files starts. One of MATLAB 4 has five small integers, and then a name.
OTHER_MAT_FILES = re.compile(
    rb"(?s)MATLAB 7\.3|\x89HDF|Octave-1-|(.\0\0\0|\0\0[\3\4].).{8}[\0\1]{4}(.\0\0\0|\0\0\0.)\w"
)
PCHK = b"\x80\x50\0\0"  # the first bytes of a .pchk file
INDICES = (
    "it looks like lists of column numbers, lines of 'row column 1' or a DVB-S2 address table, "
    "none of which gives the matrix's size; build the checks in Python, and save them with "
    "sourlas_ref.formats.write_matrix"
)
SHIFTS = (
    "it may be a table of circulant shifts, which needs --lift Z, where Z is the block size; or it "
    "may list an Ising model's couplings, and no reader takes those"
)
LARGEST_USUAL_SHIFT = 512  # 5G's largest block size is 384, and DVB-S2's addresses are far larger.


def why_unsupported(file: MatrixFile, formats: str) -> str:
    """Return the error message for a file that no reader recognised."""
    if OTHER_MAT_FILES.match(file.start):
        advice = "in MATLAB or Octave, save the matrix again with save('H.mat', 'H', '-v7')"
        return f"{file.name}: MATLAB 4 or 7.3, HDF5 and Octave binaries are not read; {advice}"
    if file.start.startswith(PCHK):
        advice = "convert it with his program: pchk-to-alist -t H.pchk H.alist"
        return f"{file.name}: this looks like a .pchk file of Radford Neal's LDPC-codes; {advice}"
    where, text = file.first_line
    if len(file.header) == 3:
        return f"{where}: {three_number_header(file)}"
    start = f"starts with {text[:20]!r}, and " if file.head else ""
    unknown = f"the file {start}is in none of the supported formats: {formats}"
    return f"{where}: {unknown}{layout_advice(file)}"


def three_number_header(file: MatrixFile) -> str:
    """Return the reason why a file that starts with three whole numbers cannot be read."""
    columns, _, q = file.header
    widths = [len(row) for row in file.head[1:]]
    nonbinary = f"not a binary matrix: an alist with this header is over the field GF({q})"
    if not widths:
        return f"{nonbinary}; or it is a table of shifts that ends after its header"
    if not any("-1" in row for row in file.head):
        if widths == [2, columns] and columns > 2:
            return nonbinary
        if set(widths) in ({2}, {3}):
            return f"the %%MatrixMarket banner is missing{layout_advice(file)}"
    mismatch = f"as a header, this line gives {columns} block columns, but the next has {widths[0]}"
    return mismatch + layout_advice(file)


def layout_advice(file: MatrixFile) -> str:
    """Return advice for an error message if a file seems to hold indices or circulant shifts."""
    try:
        rows = [[int(NO_SHIFT.sub("-1", cell)) for cell in row] for row in file.head]
    except ValueError:
        return ""
    values = set(chain(*rows))
    if values <= {0, 1}:
        return ""
    if rows[0][:3] in ([0, 1, 2], [1, 2, 3]) and set(chain(*rows[1:])) <= {0, 1}:
        return "; if the first row numbers the columns, save the table with no header and no index"
    are_indices = all(row == sorted(set(row)) or row[2:] == [1] for row in rows)
    if -1 not in values and (are_indices or max(values) > LARGEST_USUAL_SHIFT):
        return f"; {INDICES}"
    return f"; {SHIFTS}"
