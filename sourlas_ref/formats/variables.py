"""Read text files that give their matrices names: Octave's text format, and simple scripts.

Such a file may hold several variables. The two readers here only replace the file's lines with
those of the chosen variable. They always return None, so that a later reader parses those lines.
"""

import re
from collections.abc import Iterable
from itertools import filterfalse, takewhile

from .._inputs import require
from .lines import Line, is_whole
from .matrix_file import MatrixFile, is_comment

Variable = tuple[str, list[Line]]  # its name and its lines

OCTAVE_START = re.compile(
    r"Created\sby\sOctave.*\n#\s*name:|name:\s*\w+\n#\s*type:\s*(sparse\s+)?(matrix|scalar|string)"
)
OCTAVE_NAME = re.compile(r"#\s*name:\s*(.*)")
OCTAVE_KEY = re.compile(r"#\s*(\w+):\s*(.*)")
OCTAVE_TYPES = re.compile(r"((global|sparse|bool|float|u?int\d+)\s+)*matrix")
CELL_ELEMENT = "<cell-element>"  # Octave gives this name to every element of a cell array.
ASSIGNMENT = re.compile(r"(?!dtype\b)([A-Za-z_]\w*)\s*=")  # NumPy may print dtype= on a new line.
SCALAR_ASSIGNMENT = re.compile(r"""\w+\s*=\s*([-+./\de]+|'.*'|".*")\s*;?\s*([#%].*)?""")


def text_of(lines: Iterable[Line]) -> str:
    """Join lines into one text, without their file names and line numbers."""
    return "\n".join(text for _, text in lines)


def split_variables(lines: Iterable[Line], start: re.Pattern[str]) -> list[Variable]:
    """Group a file's lines by the variable that they define, and return (name, lines) pairs.

    A variable begins at each line that matches the regular expression `start`, whose first group is
    the variable's name.
    """
    variables: list[Variable] = []
    for where, text in lines:
        if found := start.match(text):
            variables.append((found[1], []))
        if variables:
            variables[-1][1].append((where, text))
    return variables


def read_script(file: MatrixFile) -> None:
    """If the file is a list of assignments such as `H = [1 0; 0 1]`, select one matrix from it."""
    if ASSIGNMENT.match(file.first_line[1]):
        variables = split_variables(filterfalse(is_comment, file.lines), ASSIGNMENT)
        matrices = [
            (name, lines)
            for name, lines in variables
            if not SCALAR_ASSIGNMENT.fullmatch(lines[-1][1])
        ]
        file.lines = iter(file.choose(matrices or variables))


def read_octave(file: MatrixFile) -> None:
    """If the file is text that Octave's `save` wrote, keep only the values of the matrix to read.

    Each variable starts with comments such as `# name: H`, `# type: matrix` and `# rows: 3`. The
    fields of a struct and the elements of a cell array follow it in the same form. They count only
    if no variable of the file's own could be meant.
    """
    if not OCTAVE_START.search(text_of(takewhile(is_comment, file.peek()))):
        return
    matrices = []
    preferred = []
    fields_left = 0
    for name, lines in split_variables(file.lines, OCTAVE_NAME):
        keys = dict(OCTAVE_KEY.findall(text_of(lines)))
        kind = keys.get("type", "")
        if kind.endswith("matrix") and keys.get("rows") != "0":
            matrices.append((name, (keys, lines)))
            if not fields_left and name != CELL_ELEMENT and file.variable in (None, name):
                preferred.append(matrices[-1])
        if fields_left and name != CELL_ELEMENT:
            fields_left -= 1
        if kind.endswith("struct") and is_whole(keys.get("length", "")):
            fields_left += int(keys["length"])
    keys, lines = file.choose(preferred or matrices)
    where, _ = lines[0]
    kind = keys["type"]
    advice = "save a real matrix made with full() or sparse()"
    require(OCTAVE_TYPES.fullmatch(kind), f"{where}: Octave's {kind!r} is not supported; {advice}")
    body = list(filterfalse(is_comment, lines))

    # Sparse and integer matrices are laid out as in Matrix Market, except for the banner.
    if "nnz" in keys:
        size = f"{keys.get('rows')} {keys.get('columns')} {keys['nnz']}"
        body[:0] = (where, "%%MatrixMarket matrix coordinate real general"), (where, size)
    elif "ndims" in keys:
        body.insert(0, (where, "%%MatrixMarket matrix array real general"))
    else:
        promise = f"the header promises {keys.get('rows')} rows, but {len(body)} follow"
        require(keys.get("rows") == str(len(body)), f"{where}: {promise}")
    file.lines = iter(body)
