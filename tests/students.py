"""Filling in a course as a student would: as files, as a notebook, or as a function."""

import json
import re
from functools import cache

from answers import ANSWERS, fill_in

from sourlas_ref.classroom.caller import load
from sourlas_ref.classroom.course import own_starter
from sourlas_ref.classroom.exercises import ALL, OWN_WORD, file_of, find, starter_of


@cache
def starter(name):
    return own_starter("Ada", "s") if name == OWN_WORD.name else starter_of(find(name))


def answer(name, body=None):
    return fill_in(starter(name), name, body)


def write_answer(folder, name, body=None):
    path = folder / file_of(find(name))
    folder.mkdir(parents=True, exist_ok=True)
    path.write_text(answer(name, body), "utf-8")
    return path


def function_in(path, name):
    return getattr(load(path, path.read_text("utf-8")), find(name).function)


def line_of(path, text):
    lines = path.read_text("utf-8").splitlines()
    return next(number for number, line in enumerate(lines, 1) if line.strip() == text)


def code_cell(text):
    return {"cell_type": "code", "metadata": {}, "source": text, "outputs": []}


def fill_notebook(path, names=ANSWERS, **bodies):
    """Put in the solutions with these names, and any other bodies. Returns the notebook."""
    notebook = json.loads(path.read_text("utf-8"))
    name = None
    for cell in notebook["cells"]:
        text = "".join(cell["source"])
        if heading := re.match(r"## Exercise (\d+)", text):
            name = ALL[int(heading[1]) - 1].name
        elif "classroom.check(" in text and (name in names or name in bodies):
            cell["source"] = fill_in(text, name, bodies.get(name))
    path.write_text(json.dumps(notebook), "utf-8")
    return notebook
