"""The course as a notebook: written from the starters, run in a kernel, and handed in."""

import ast
import json
import os
import subprocess
import sys
from textwrap import indent

import pytest
from answers import ANSWERS
from students import RIGHT, WRONG, code_cell, fill_notebook, marked, notebook_with, starter

from sourlas_ref.classroom import hidden_text
from sourlas_ref.classroom.course import init_course
from sourlas_ref.classroom.exercises import EXERCISES
from sourlas_ref.classroom.notebook import read_notebook
from sourlas_ref.classroom.sources import outline, parse, valid_statements


@pytest.fixture
def path(tmp_path):
    init_course(tmp_path / "c", notebook=True, student="Ada", secret="s")
    return tmp_path / "c/course.ipynb"


def with_cells(path, *texts):
    path.write_text(notebook_with(*texts))
    return path


def test_the_notebook_holds_each_starter_once(path):
    versions = read_notebook(path)
    assert list(versions) == [exercise.name for exercise in EXERCISES]
    for exercise in EXERCISES:
        (version,) = versions[exercise.name]
        expected = outline(starter(exercise.name), exercise.function)
        assert outline(version.source, exercise.function) == expected != ()


def test_init_keeps_a_notebook_and_carries_a_students_word_into_a_new_one(sourlas, path):
    first = path.read_text()
    path.unlink()
    assert "Wrote c" in sourlas("exercises init c --notebook").out
    assert path.read_text() == first
    path.write_text("mine")
    assert "Kept c" in sourlas("exercises init c --notebook").out
    assert path.read_text() == "mine"
    assert sourlas("exercises check c/course.ipynb").refused("not a Jupyter notebook")


def test_a_folder_is_checked_from_whichever_of_file_and_notebook_was_worked_on(sourlas, path):
    fill_notebook(path, ["mapping"], energy="return spins[99]")
    assert sourlas("exercises check c 1 --json").json["exercises"][0]["file"] == "course.ipynb"
    assert sourlas("exercises check c/course.ipynb 1").status == 0
    assert "course.ipynb: return spins[99]" in sourlas("exercises check c 6").out


@pytest.mark.slow
def test_a_later_cells_import_does_not_stand_in_for_the_answer(path):
    fill_notebook(path, ["sweep"], fields="return 0")
    assert marked(path, "fields")["status"] == "failed"
    assert marked(path, "energy")["status"] == "not started"
    assert (marked(path, "sweep")["status"], marked(path, "sweep")["flags"]) == ("passed", [])


def test_the_two_exercises_on_descend_are_told_apart(path):
    fill_notebook(path, ["halting"])
    versions = read_notebook(path)
    assert ["incident" in versions[name][0].source for name in ("halting", "find_the_bug")] == [
        False,
        True,
    ]


def test_an_answer_takes_what_it_needs_from_other_cells_and_nothing_else(path):
    with_cells(
        path,
        "%pip install matplotlib\n!ls\nprod?",
        "TABLE = {}\nfor bit in 0, 1:\n    TABLE[bit] = 2 * bit - 1",
        "while True:\n    pass",
        "bits = input()\nspins = 1 / 0",
        "def encode(checks, bits:\n    oops",
        "%%time\ndef to_spins(bits):\n    return [look(bit) for bit in bits]\nto_spins(bits)",
        "def look(bit):\n    return TABLE[bit]",
    )
    assert (marked(path, "mapping")["status"], marked(path, "mapping")["message"]) == ("passed", "")
    assert "SyntaxError" in marked(path, "encoding")["message"]
    assert marked(path, "energy")["status"] == "missing"


RIGHT_CELLS = {
    "display": RIGHT.replace("    return", "    display(bits)\n    return"),
    "an assigned magic": f"{RIGHT}\nt = %timeit -o to_spins([1])",
    "a magic inside": RIGHT.replace("    return", "    %time 1\n    return"),
    "a leading space": indent(RIGHT, " "),
    "prompts": ">>> def to_spins(bits):\n...     return [2 * b - 1 for b in bits]\n...\n[-1, 1]",
    "a wrapped modulo": "%%time\n" + RIGHT.replace("2 * b", "2 * (b\n% 2)"),
    "a lambda": "to_spins = lambda bits: [2 * b - 1 for b in bits]",
    "a broken line after": f"{RIGHT}\n\nprint(to_spins([0, 1])",
    "a stray space after": f"{RIGHT}\n print(to_spins([0]))",
    "an empty function before": f"def encode(checks, bits):\n\n{RIGHT}",
    "prose": f"Here's my answer (I think\n{RIGHT}\npip install numpy",
    "a wrong definition after": f"{RIGHT}\n\n{WRONG}",
    "a broken definition after": f"{RIGHT}\n\ndef to_spins(bits)\n    return",
}


@pytest.mark.parametrize("name", ["a.ipynb", "a.py"])
@pytest.mark.parametrize("kind", RIGHT_CELLS)
@pytest.mark.slow
def test_a_right_function_passes_whatever_else_is_in_its_cell_and_a_wrong_one_fails(
    tmp_path, kind, name
):
    for text, status in (
        (RIGHT_CELLS[kind], "passed"),
        (RIGHT_CELLS[kind].replace("- 1", ""), "failed"),
    ):
        (tmp_path / name).write_text(notebook_with(text) if name == "a.ipynb" else text)
        assert marked(tmp_path / name, "mapping")["status"] == status


@pytest.mark.slow
@pytest.mark.parametrize("kind", RIGHT_CELLS)
def test_a_right_function_passes_whatever_else_is_in_the_exercises_file(tmp_path, kind):
    (tmp_path / "e01_mapping.py").write_text(RIGHT_CELLS[kind])
    assert marked(tmp_path, "mapping")["status"] == "passed"


@pytest.mark.parametrize("scratch", ["list = [0]", "def spin(b): return b", "from absent import *"])
def test_a_cell_that_would_not_run_cannot_spoil_an_answer_in_another(tmp_path, scratch):
    helper = "t = %timeit -o 1\ndef spin(b): return 2 * b - 1"
    function = "def to_spins(bits): return list(map(spin, bits))"
    path = with_cells(tmp_path / "a.ipynb", helper, f"{scratch}\nprint((", function)
    assert marked(path, "mapping")["status"] == "passed"


def test_a_broken_line_inside_the_function_is_still_an_error(tmp_path):
    broken = RIGHT.replace("    return", "    print((\n    return")
    result = marked(with_cells(tmp_path / "a.ipynb", broken), "mapping")
    assert (result["status"], "SyntaxError" in result["message"]) == ("error", True)


def test_a_broken_line_takes_nothing_else_with_it():
    extra = (
        "try:\n    import a\nexcept OSError:\n    pass\nif a:\n    b = [\n1]\nelse:\n    b = 2\n"
    )
    for exercise in EXERCISES:
        source = f"{extra}@cache\ndef f():\n# a comment\n    pass\n{starter(exercise.name)}"
        kept = valid_statements(f"print((\n{source}\npip install")
        assert list(map(ast.dump, kept)) == list(map(ast.dump, parse(source)))


@pytest.mark.slow
def test_an_answer_in_a_markdown_cell_is_pointed_out_unless_a_code_cell_has_one(sourlas, path):
    notebook = json.loads(path.read_text())
    notebook["cells"].append({"cell_type": "markdown", "source": RIGHT})
    path.write_text(json.dumps(notebook))
    remark = "the function to_spins is in a Markdown cell of course.ipynb"
    assert remark in sourlas("exercises check c 1").err
    assert remark in sourlas("exercises mark . --only 1").out
    fill_notebook(path, ["mapping"])
    assert "Markdown" not in sourlas("exercises check c 1").err


def test_a_cell_that_only_imports_the_answer_fails_with_a_flag(path):
    notebook = json.loads(path.read_text())
    cell = next(cell for cell in notebook["cells"] if "def energy(" in "".join(cell["source"]))
    cell["source"] = "from sourlas_ref import energy\nclassroom.check(energy)"
    path.write_text(json.dumps(notebook))
    result = marked(path, "energy")
    assert (result["status"], result["flags"]) == ("failed", ["uses the reference's energy"])


def exported(notebook, website):
    """Return the notebook as a .py file, in the way that Colab or Jupyter writes one."""
    pieces = []
    for number, cell in enumerate(notebook["cells"]):
        text = "".join(cell["source"])
        if cell["cell_type"] == "code":
            pieces.append(text if website == "colab" else f"# In[{number}]:\n\n{text}")
        else:
            pieces.append(f'"""{text}\n"""' if website == "colab" else indent(text, "# "))
    return "\n\n".join(pieces)


@pytest.mark.parametrize("website", ["colab", pytest.param("jupyter", marks=pytest.mark.slow)])
def test_a_notebook_saved_as_a_script_has_the_same_answers(path, website):
    notebook = fill_notebook(path, gauge="return (")
    notebook["cells"].insert(2, code_cell("!pip install matplotlib"))
    script = path.with_suffix(".py")
    script.write_text(exported(notebook, website))
    found, expected = read_notebook(script), read_notebook(path)
    assert list(found) == list(expected)
    for name in set(expected) - {"gauge"}:
        assert [version.source for version in found[name]] == [expected[name][0].source]


@pytest.mark.slow
def test_an_uploaded_notebook_asks_for_the_zip_file_and_then_works(path, tmp_path):
    cells = fill_notebook(path, ["mapping"])["cells"]
    assert "sourlas_ref.zip" in "".join(cells[0]["source"])
    code = "\n".join("".join(cell["source"]) for cell in cells[:4] if cell["cell_type"] == "code")
    (tmp_path / "colab").mkdir()

    def run():
        command = [sys.executable, "-S", "-E", "-c", code]
        return subprocess.run(command, cwd=tmp_path / "colab", capture_output=True, text=True)

    assert "Upload sourlas_ref.zip" in run().stderr
    path.with_name("sourlas_ref.zip").rename(tmp_path / "colab/sourlas_ref.zip")
    assert "mapping: passed" in run().stdout


def execute(path, monkeypatch):
    """Run all the cells, with the package found only through the folder. An error is raised."""
    import nbformat
    from nbclient import NotebookClient

    monkeypatch.delenv("PYTHONPATH", raising=False)
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    NotebookClient(notebook, resources={"metadata": {"path": os.fspath(path.parent)}}).execute()
    nbformat.write(notebook, path)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    printed = "".join(output.get("text", "") for output in outputs)
    shown = [output["data"] for output in outputs if "data" in output]
    return printed, shown


@pytest.mark.kernel
def test_the_notebook_runs_as_it_is_handed_out(path, monkeypatch):
    printed, shown = execute(path, monkeypatch)
    assert printed.count(": not started") == len(EXERCISES)
    assert ["image/png" in data for data in shown] == [True] * 3


@pytest.mark.kernel
def test_the_notebook_passes_with_the_answers_and_is_marked_the_same(sourlas, path, monkeypatch):
    fill_notebook(path)
    printed, shown = execute(path, monkeypatch)
    assert [name for name in ANSWERS if f"{name}: passed\n" not in printed] == []
    assert hidden_text("Ada", "s") in printed
    for exercise in EXERCISES:
        if exercise.demonstration:
            assert "\n".join(exercise.demonstration(exercise.solution)) in printed
    assert ["image/png" in data for data in shown] == [True] * 4
    assert sourlas("exercises check c/course.ipynb --json").json["passed"] == len(EXERCISES)


@pytest.mark.kernel
def test_feedback_in_a_kernel_names_the_cells_line(path, monkeypatch):
    fill_notebook(path, [], mapping="return input()", encoding="while True:\n    pass")
    printed, _ = execute(path, monkeypatch)
    assert "line 3: return input()" in printed
    assert "endless loop" in printed
