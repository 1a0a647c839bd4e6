"""Fill in a course as a student would: as files, as a notebook, or as a function."""

import json
import re
import zipfile
from functools import cache

from answers import ANSWERS, fill_in

from sourlas_ref.classroom.checker import as_mark, best_of
from sourlas_ref.classroom.course import own_starter
from sourlas_ref.classroom.exercises import OWN_WORD, find
from sourlas_ref.classroom.lessons import starter_of
from sourlas_ref.classroom.runner import load
from sourlas_ref.classroom.unpacking import course_files, unpacked

RIGHT = "def to_spins(bits):\n    return [2 * b - 1 for b in bits]"
WRONG = "def to_spins(bits):\n    return list(bits)"


@cache
def starter(name):
    return own_starter("Ada", "s") if name == OWN_WORD.name else starter_of(find(name))


def answer(name, body=None):
    return fill_in(starter(name), name, body)


def write_answer(folder, name, body=None):
    path = folder / find(name).file
    folder.mkdir(parents=True, exist_ok=True)
    path.write_text(answer(name, body), "utf-8")
    return path


def marked(path, name, seed=0, **changes):
    """Return the mark for one exercise, whose fields may be changed, in a folder or a file."""
    with unpacked(course_files(path)) as (work, _):
        exercise = find(name)._replace(**changes)
        return as_mark(work, exercise, *best_of(work, exercise, seed))


def function_in(path, name):
    return getattr(load(path, path.read_text("utf-8")), find(name).function)


def line_of(path, text):
    lines = path.read_text("utf-8").splitlines()
    return next(number for number, line in enumerate(lines, 1) if line.strip() == text)


def code_cell(text):
    return {"cell_type": "code", "metadata": {}, "source": text, "outputs": []}


def notebook_with(*texts):
    return json.dumps({"cells": [code_cell(text) for text in texts]})


def zip_up(path, files):
    path.parent.mkdir(exist_ok=True)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)


def fill_notebook(path, names=ANSWERS, **bodies):
    """Fill in the named solutions, and any other function bodies. Return the notebook."""
    notebook = json.loads(path.read_text("utf-8"))
    name = None
    for cell in notebook["cells"]:
        text = "".join(cell["source"])
        if heading := re.match(r"## Exercise (\d+)", text):
            name = find(heading[1]).name
        elif "classroom.check(" in text and (name in names or name in bodies):
            cell["source"] = fill_in(text, name, bodies.get(name))
    path.write_text(json.dumps(notebook), "utf-8")
    return notebook
