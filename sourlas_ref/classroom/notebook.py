"""The course as a notebook: made from the starters, and read back when it is handed in."""

import ast
import json
import re
from pathlib import Path
from textwrap import dedent

from .exercises import ALL, OWN_WORD, Exercise, find
from .lessons import section
from .sources import Version, binds, essence, parse, read_version, reads

Cell = tuple[str, str]  # "markdown" or "code", and the text

NOTEBOOK = "course.ipynb"
INTERLUDES = Path(__file__).with_name("interludes.md")
MAIN = '\nif __name__ == "__main__":\n    from sourlas_ref import classroom\n\n'
HEADING = re.compile(r"^#+ *Exercise (\d+)\b", re.MULTILINE)
MAGIC = re.compile(r"^([ \t]*)(?:[%!?].*|[\w.]+\?+)$", re.MULTILINE)


def interlude(title: str) -> list[Cell]:
    """The prose and the code that interludes.md has under a title."""
    pieces = re.split(r"```(?:python)?\n?", section(INTERLUDES, title))
    cells = []
    for position, piece in enumerate(pieces):
        kind = "code" if position % 2 else "markdown"
        if piece.strip():
            cells.append((kind, piece.strip()))
    return cells


def cells_of(exercise: Exercise, starter: str) -> list[Cell]:
    """The starter's docstring as prose, its code with the check, and a cell for the hints.

    The check shares a cell with the imports and the function, so it never meets a stale one.
    """
    _, docstring, rest = starter.split('"""', 2)
    title, _, task = docstring.partition("\n")
    code, _, main = rest.partition(MAIN)
    code = code.replace("  # noqa: F401", "").strip()
    main = dedent(main).strip()
    if main.startswith("classroom.check"):
        main += ";"  # or the notebook would show True or False below the feedback
    return [
        ("markdown", f"## {title.removesuffix('.')}\n{task}".strip()),
        ("code", f"{code}\n\n\n{main}"),
        ("code", f'# classroom.hint("{exercise.name}")'),
        *interlude(f"after {exercise.name}"),
    ]


def notebook_of(starters: dict[str, str]) -> str:
    """The text of the .ipynb file, from each exercise's name and starter."""
    cells = interlude("opening")
    for name, starter in starters.items():
        cells += cells_of(find(name), starter)
    cells += interlude("closing")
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
    try:
        entries = json.loads(read_version(path).source)["cells"]
        return [(entry["cell_type"], "".join(entry["source"])) for entry in entries]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise ValueError(f"{path} is damaged, or is not a Jupyter notebook") from None


def statements_in(text: str) -> list[ast.stmt] | None:
    """A cell's Python, without the notebook's own commands and the calls of the checker."""
    statements = parse(text)
    if statements is None:
        statements = parse(MAGIC.sub(r"\1pass", text))
    if statements is None:
        return None
    return [statement for statement in statements if not calls_checker(statement)]


def calls_checker(statement: ast.stmt) -> bool:
    return not isinstance(statement, ast.FunctionDef) and "classroom" in reads(statement)


def is_trial(statement: ast.stmt) -> bool:
    """As `profile = {2: 7}` is: it takes a function's name for a value."""
    if not isinstance(statement, ast.Assign):
        return False
    return not isinstance(statement.value, ast.Lambda | ast.Name | ast.Attribute)


def answered_in(text: str, under: Exercise | None) -> list[Exercise]:
    """The exercises whose function a cell defines. `under` is the one whose heading came last."""
    statements = statements_in(text)
    if statements is None:
        defined = set(re.findall(r"^\s*def +(\w+)", text, re.MULTILINE))
        bound = set()
    else:
        functions = [s for s in statements if isinstance(s, ast.FunctionDef)]
        defined = {function.name for function in functions}
        stand_ins = [s for s in statements if isinstance(s, ast.ImportFrom | ast.Assign)]
        bound = {name for s in stand_ins if not is_trial(s) for name in binds(s)}
    exercises = []
    if under and under.function in defined | bound:
        exercises.append(under)
        defined.discard(under.function)
    functions_asked = {exercise.function for exercise in ALL}
    return exercises + [find(name) for name in sorted(defined & functions_asked)]


def read_notebook(path: Path) -> dict[str, list[Version]]:
    """For each exercise, each cell that defines its function, with what it needs from the others.

    Nothing else is kept, so a slow trial or a broken cell costs no other exercise its mark.
    """
    statements: list[ast.stmt] = []
    answers: list[tuple[Exercise, str, int]] = []  # with the cell, and the statements to its end
    under = None
    for kind, text in read_cells(path):
        if kind == "markdown" and (heading := HEADING.search(text)):
            number = int(heading[1])
            under = ALL[number - 1] if 1 <= number <= len(ALL) else None
        if kind == "code":
            statements += statements_in(text) or []
            answers += [(exercise, text, len(statements)) for exercise in answered_in(text, under)]
    versions: dict[str, list[Version]] = {}
    for exercise, source, end in answers:
        if statements_in(source) is not None:
            word = ["STUDENT", "RECEIVED"] if exercise is OWN_WORD else []
            needed = essence(statements, [exercise.function, *word], end)
            source = "\n".join(map(ast.unparse, needed))
        versions.setdefault(exercise.name, []).append(Version(path, source))
    return versions
