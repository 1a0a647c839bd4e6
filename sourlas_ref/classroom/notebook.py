"""Write the course as a Jupyter notebook, and read the answers in a notebook or a script."""

import ast
import json
import re
from itertools import cycle
from pathlib import Path
from textwrap import dedent

from .exercises import EXERCISES, FUNCTIONS, OWN_WORD, Exercise, find
from .lessons import EXIT, Cell, cells_in
from .sources import (
    Version,
    binds,
    parse_cell,
    program_slice,
    read_version,
    reads,
    valid_statements,
)

NOTEBOOK = "course.ipynb"
INTERLUDES = "interludes.md"
# The start of the block that runs the check, in an exercise file from any release.
MAIN = re.compile(r'(?:#.*\n)?if __name__ == "__main__":\n.* import classroom\n\n')
HEADING = re.compile(r'^[#"][#" ]*Exercise (\d+)\b', re.MULTILINE)
# Where a new cell begins in a notebook that was saved as a .py file. Colab writes a text cell as a
# string, and Jupyter and VS Code write comments. An import from this package also starts a cell,
# so that it does not replace the student's own function of the same name.
CELL_BREAK = re.compile(
    r'^("""\S(?s:.*?)"""|#[# ]*Exercise \d.*|# In\[.*|# %%.*|(?=from sourlas_ref))', re.MULTILINE
)
DEFINITION = re.compile(r"^[ \t>]*def +(\w+)", re.MULTILINE)


def cells_of(exercise: Exercise, starter: str) -> list[Cell]:
    """Return an exercise's cells: its statement, its code with the check, and a cell for hints.

    The check is in the same cell as the function, so that it always tests the latest version.
    """
    _, docstring, rest = starter.split('"""', 2)
    title, _, task = docstring.partition("\n")
    code, main = MAIN.split(rest, maxsplit=1)
    code = code.replace("  # noqa: F401", "").strip()
    main = dedent(main.replace(EXIT, "")).strip()
    return [
        ("markdown", f"## {title.removesuffix('.')}\n{task}".strip()),
        ("code", f"{code}\n\n\n{main}"),
        ("code", f'# classroom.hint("{exercise.name}")'),
        *cells_in(INTERLUDES, f"after {exercise.name}"),
    ]


def notebook_of(starters: dict[str, str]) -> str:
    """Return the text of the .ipynb file, from the text of each exercise's file, by name."""
    cells = cells_in(INTERLUDES, "opening")
    for name, starter in starters.items():
        cells += cells_of(find(name), starter)
    cells += cells_in(INTERLUDES, "closing")
    entries = []
    for position, (kind, text) in enumerate(cells):
        entry: dict[str, object] = {"cell_type": kind, "id": f"cell-{position}", "metadata": {}}
        if kind == "code":
            entry |= {"execution_count": None, "outputs": []}
        entry["source"] = text.splitlines(keepends=True)
        entries.append(entry)
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    metadata = {"kernelspec": kernel, "language_info": {"name": "python"}}
    notebook = {"cells": entries, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(notebook, indent=1) + "\n"


def read_cells(path: Path) -> list[Cell]:
    """Return the cells of a notebook, or of a .py file that may have been exported from one."""
    text = read_version(path).source
    if path.suffix.lower() != ".ipynb":
        pieces = CELL_BREAK.split(text)
        return list(zip(cycle(["code", "markdown"]), pieces, strict=False))
    try:
        entries = json.loads(text)["cells"]
        return [(entry["cell_type"], "".join(entry["source"])) for entry in entries]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise ValueError(f"{path} is damaged, or is not a Jupyter notebook") from None


def statements_in(text: str) -> list[ast.stmt]:
    """Parse a cell, leaving out what is not valid Python, and calls of the checker."""
    statements = parse_cell(text) or valid_statements(text)
    return [statement for statement in statements if not calls_checker(statement)]


def calls_checker(statement: ast.stmt) -> bool:
    return not isinstance(statement, ast.FunctionDef) and "classroom" in reads(statement)


def assigns_data(statement: ast.stmt) -> bool:
    """Return whether the statement assigns something that is not a function, as `x = {2: 7}`."""
    if not isinstance(statement, ast.Assign):
        return False
    return not isinstance(statement.value, ast.Lambda | ast.Name | ast.Attribute)


def answered_in(
    statements: list[ast.stmt], unparsed: list[str], under: Exercise | None
) -> list[Exercise]:
    """Return the exercises whose functions are defined in the statements of one notebook cell.

    `unparsed` names the functions in a cell that has a syntax error, because they are answers too.
    `under` is the exercise named in the last heading above the cell. It is preferred if two
    exercises ask for functions of the same name.
    """
    defined = set(unparsed).union(*map(functions_defined, statements))
    aliases = [s for s in statements if isinstance(s, ast.ImportFrom | ast.Assign)]
    bound = {name for s in aliases if not assigns_data(s) for name in binds(s)}
    exercises = []
    if under and under.function in defined | bound:
        exercises.append(under)
        defined.discard(under.function)
    return exercises + [find(name) for name in sorted(defined & FUNCTIONS)]


def functions_defined(statement: ast.stmt) -> set[str]:
    """Return the names that the statement gives to a `def` or a lambda."""
    value = getattr(statement, "value", statement)
    return binds(statement) if isinstance(value, ast.FunctionDef | ast.Lambda) else set()


def answer_alone(exercise: Exercise, statements: list[ast.stmt], end: int | None = None) -> str:
    """Return the source code of the exercise's function and of the statements that it depends on.

    If the function is defined several times, use the definition in force just before the statement
    with index `end`.
    """
    word = ["STUDENT", "RECEIVED"] if exercise is OWN_WORD else []
    # An experiment such as `energy = energy(...)` must not replace the function.
    kept = [
        ast.Pass() if assigns_data(s) and exercise.function in binds(s) else s for s in statements
    ]
    return "\n".join(map(ast.unparse, program_slice(kept, [exercise.function, *word], end)))


def read_notebook(path: Path) -> dict[str, list[Version]]:
    """Return, by exercise name, a version for each definition of the exercise's function.

    A version holds only the statements that the function depends on, from any cell. So a slow
    experiment or a broken line does not affect the marks. A cell with a syntax error serves only
    the answers in it. If the definition itself is broken, the version is its whole cell, so that
    loading it shows the error.
    """
    statements: list[ast.stmt] = []
    # Each answer has its exercise, the text of its cell, and the positions of its statements.
    answers: list[tuple[Exercise, str, range]] = []
    by_number = {exercise.number: exercise for exercise in EXERCISES}
    under = None
    broken: set[int] = set()  # the positions of the statements in cells that would not run
    for kind, text in read_cells(path):
        if kind == "markdown" and (heading := HEADING.search(text)):
            under = by_number.get(int(heading[1]))
        if kind == "code":
            own = statements_in(text)
            cell = range(len(statements), len(statements) + len(own))
            statements += own
            unparsed = []
            if parse_cell(text) is None:
                broken.update(cell)
                unparsed = DEFINITION.findall(text)
            answers += [(exercise, text, cell) for exercise in answered_in(own, unparsed, under)]
    versions: dict[str, list[Version]] = {}
    for exercise, text, cell in answers:
        hidden = broken.difference(cell)
        visible = [ast.Pass() if p in hidden else s for p, s in enumerate(statements)]
        starts = [p for p in cell if exercise.function in functions_defined(statements[p])]
        # A definition is in force until the next one, or until the end of the cell.
        sources = [answer_alone(exercise, visible, end) for end in [*starts[1:], cell.stop]]
        if not any(exercise.function in binds(statements[p]) for p in cell):
            sources = [text]
        versions.setdefault(exercise.name, []).extend(Version(path, s) for s in sources)
    return versions


def defined_in_text_cells(path: Path) -> list[str]:
    """Return the exercises' functions that are defined in a cell that Jupyter does not run."""
    texts = [text for kind, text in read_cells(path) if kind != "code"]
    return sorted(FUNCTIONS.intersection(DEFINITION.findall("\n".join(texts))))
