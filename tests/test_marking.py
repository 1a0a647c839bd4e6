"""Marking a folder of hand-ins, as a teacher meets it."""

import csv
import re
import shutil
import zipfile

import pytest
from answers import ANSWERS, fill_in
from students import answer, fill_notebook, write_answer

from sourlas_ref.classroom import gradebook, handins
from sourlas_ref.classroom.course import set_up
from sourlas_ref.classroom.exercises import EXERCISES, find
from sourlas_ref.classroom.flags import borrowing, likenesses
from sourlas_ref.classroom.sources import outline

GIVEN = "sourlas_ref.classroom.given"
SYSTEM = "(checks, couplings, spins)"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "in").mkdir()
    return tmp_path / "in"


@pytest.fixture
def marks(sourlas, tmp_path):
    def run(options=""):
        outcome = sourlas(f"exercises mark in --out marks.csv --force {options}")
        assert outcome.status == 0, outcome
        assert "runs the students' code" in outcome.err
        with open(tmp_path / "marks.csv", encoding="utf-8-sig", newline="") as file:
            return {row["student"]: row for row in csv.DictReader(file)}

    return run


def zip_up(path, files):
    path.parent.mkdir(exist_ok=True)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)


def everything_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_every_kind_of_hand_in_gets_its_row_and_is_left_as_it_was(folder, marks):
    right = answer("mapping")
    write_answer(folder / "flat", "mapping")
    write_answer(folder / "nested/my work/course", "mapping")
    write_answer(folder / "renamed", "mapping").rename(folder / "renamed/e01_mapping (1).py")
    write_answer(folder / "twice", "mapping", "return bits")
    (folder / "twice/e01_mapping (1).py").write_text(right)
    zip_up(folder / "zipped.ZIP", {"c\\e01_mapping.py": right, "__MACOSX/._e01_mapping.py": "\0"})
    zip_up(folder / "wrapped/work.zip", {"../../e01_mapping.py": right})
    set_up(folder / "jupyter", notebook=True)
    fill_notebook(folder / "jupyter/course.ipynb", ["mapping"])
    (folder / "jupyter/e14_find_the_bug.py").unlink()
    shutil.copy(folder / "jupyter/course.ipynb", folder / "loose.ipynb")
    (folder / "empty").mkdir()
    (folder / "cut.zip").write_bytes((folder / "zipped.ZIP").read_bytes()[:99])
    (folder / "packed.rar").write_text("Rar!")
    (folder / "torn.ipynb").write_text('{"cells": [')
    (folder / "index.html").write_text("")
    (folder / ".DS_Store").write_text("")
    before = everything_in(folder)

    rows = marks()

    assert everything_in(folder) == before
    assert list(rows["flat"]) == ["student", "passed", *(e.name for e in EXERCISES), "flags"]
    for student in "flat", "nested", "zipped", "wrapped", "jupyter", "loose":
        row = rows.pop(student)
        assert (row["passed"], row["mapping"], row["flags"]) == ("1", "passed", ""), student
    assert {student: (row["passed"], row["flags"][:27]) for student, row in rows.items()} == {
        "renamed": ("1", "mapping: marked from e01_ma"),
        "twice": ("1", "mapping: 2 versions, of whi"),
        "empty": ("0", "nothing to mark: no file su"),
        "cut": ("0", "cut.zip cannot be unpacked:"),
        "packed": ("0", "packed.rar was not opened: "),
        "torn": ("0", "torn.ipynb is damaged, or i"),
    }


def test_a_renamed_file_can_still_be_imported(folder, marks):
    write_answer(folder / "ada", "fields").rename(folder / "ada/e07_fields (2).py")
    (folder / "ada/e08_sweep.py").write_text(answer("sweep").replace(GIVEN, "e07_fields"))
    assert marks()["ada"]["passed"] == "2"


def test_one_bad_hand_in_never_stops_the_rest(folder, marks, monkeypatch):
    write_answer(folder / "a", "mapping", "import os\nos._exit(3)")
    write_answer(folder / "b", "mapping", "open('log', 'a').write('((' * 9999 + '\\n')")
    write_answer(folder / "c", "mapping").write_bytes(bytes(range(256)))
    zip_up(folder / "d.zip", {"e01_mapping.py": " " * 20_000})
    write_answer(folder / "e", "mapping")
    monkeypatch.setattr(handins, "MAX_BYTES", 10_000)
    rows = marks()
    assert [row["mapping"] for row in rows.values()] == [*["error"] * 3, "missing", "passed"]
    assert "past the limit" in rows["d"]["flags"]


def test_a_file_that_strayed_from_its_hand_in_is_named_and_stops_nothing(sourlas, folder):
    write_answer(folder, "mapping")
    write_answer(folder / "ada", "mapping")
    found = sourlas("exercises mark in --json").json
    assert (found["students"][0]["passed"], found["passed_over"]) == (1, ["e01_mapping.py"])


def test_an_answer_that_cannot_be_placed_is_not_passed_over_in_silence(folder, marks, monkeypatch):
    write_answer(folder / "ada", "mapping")
    (folder / "ada/scratch.py").write_text(answer("mapping"))
    (folder / "ada/third.py").write_text(answer("channel"))
    zip_up(folder / "bob.zip", {"inner.zip": ""})
    monkeypatch.setattr(handins, "MAX_ZIP_DEPTH", 1)
    rows = marks()
    assert rows["ada"]["flags"] == (
        "third.py defines transmit, but only a name such as e03_channel.py is marked"
    )
    assert "inner.zip was not opened" in rows["bob"]["flags"]


@pytest.mark.slow
def test_jobs_change_nothing(folder, marks):
    write_answer(folder / "a", "energy")
    write_answer(folder / "b", "energy", "return 0")
    assert marks("--jobs 2") == marks()


def test_names_stay_text(folder, marks, tmp_path):
    for name in "=1+1", "@x", "-2", "007", "TRUE", 'a,"b";=1', "Zoë":
        (folder / name).mkdir()
    assert set(marks()) == {"'=1+1", "'@x", "'-2", "'007", "'TRUE", 'a,"b";=1', "Zoë"}
    assert (tmp_path / "marks.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    assert gradebook.as_cell("a\n=1") == "a?=1"


def test_what_cannot_be_marked_is_refused_before_any_work(sourlas, folder, tmp_path):
    assert sourlas("exercises mark in").refused("holds no hand-in")
    assert sourlas("exercises mark nowhere").refused("no folder")
    write_answer(folder / "ada", "mapping")
    assert sourlas("exercises mark in/ada").refused("one student's course")
    (tmp_path / "marks.csv").write_text("mine")
    assert sourlas("exercises mark in --out marks.csv").refused("--force")
    assert sourlas("exercises mark marks.csv").refused("is a file")


@pytest.mark.parametrize(
    "source",
    [
        f"from {GIVEN} import energy",
        f"from {GIVEN} import *",
        "from sourlas_ref import *",
        f"def energy(*a): return 0\nfrom {GIVEN} import energy",
        f"from {GIVEN} import energy as E\ndef energy{SYSTEM}: return E{SYSTEM}",
        f"import {GIVEN} as g\nenergy = g.energy",
        f"import {GIVEN}\ndef energy(*a): return {GIVEN}.energy(*a)",
        "from sourlas_ref.classroom import given\ndef energy(*a): return given.energy(*a)",
        "def energy(*a):\n    import sourlas_ref\n    return sourlas_ref.energy(*a)",
        "import sourlas_ref as r\ndef help(*a): return r.energy(*a)\nenergy = lambda *a: help(*a)",
        "from sourlas_ref.hamiltonian import terms\ndef energy(*a): return -sum(terms(*a))",
        "from my_friend import energy",
    ],
)
def test_an_answer_that_leans_on_the_reference_is_flagged(source):
    assert borrowing(find("energy"), source)


@pytest.mark.parametrize(
    ("name", "addition"),
    [
        (
            "energy",
            "import sourlas_ref\nassert energy([], [], [1]) == sourlas_ref.energy([], [], [1])",
        ),
        ("sweep", "from sourlas_ref.classroom.given import cascade"),
        ("cascade", ""),
    ],
)
def test_using_what_is_given_or_testing_against_the_reference_is_not_flagged(name, addition):
    assert borrowing(find(name), answer(name) + addition) == []


def disguised(source):
    for old, new in ("new", "out"), ("h", "force"), ("i", "site"), ("checks", "rows"):
        source = re.sub(rf"\b{old}\b", new, source)
    return "# All my own work\n" + source.replace("return out", "return out  # done\n\n")


@pytest.mark.slow
def test_flags_reach_the_gradebook_and_change_no_mark(folder, marks):
    write_answer(folder / "ada", "sweep")
    write_answer(folder / "bob", "sweep").write_text(disguised(answer("sweep")))
    write_answer(folder / "cy", "sweep").write_text(f"from {GIVEN} import sweep")
    rows = marks()
    assert [row["sweep"] for row in rows.values()] == ["passed"] * 3
    assert [row["flags"] for row in rows.values()] == [
        "same as bob but for names and comments: sweep",
        "same as ada but for names and comments: sweep",
        "sweep: uses the reference's sweep",
    ]


def test_short_answers_may_agree_unless_all_of_many_do():
    def outlines(*names, **bodies):
        sources = {name: answer(name, bodies.get(name)) for name in names}
        return {name: outline(source, find(name).function) for name, source in sources.items()}

    short = ("mapping", "encoding", "channel", "energy", "belief", "find_the_bug")
    other = outlines(*short, mapping="return [1 if s else -1 for s in bits]")
    assert likenesses({"a": outlines(*short), "b": other}) == {"a": [], "b": []}
    assert likenesses({"a": outlines(*short[:3]), "b": outlines(*short[:3])})["a"] == []
    assert likenesses({"a": outlines(*short), "b": outlines(*short)})["a"]
    changed = outlines("sweep", sweep=ANSWERS["sweep"][0].replace("h > 0", "0 < h"))
    assert likenesses({"a": outlines("sweep"), "b": changed})["a"] == []


@pytest.mark.slow
def test_the_secret_shows_whether_a_student_found_their_own_text(folder, marks, tmp_path):
    for hand_in, student, secret in ("ada_17", "Ada", "s"), ("bob", "Ada", "s"), ("cy", "Cy", ""):
        set_up(tmp_path / hand_in, notebook=True, student=student, secret=secret)
        text = (tmp_path / hand_in / "e21_own_word.py").read_text()
        write_answer(folder / hand_in, "own_word").write_text(fill_in(text, "own_word"))
    set_up(tmp_path / "dee", notebook=True, student="Dee", secret="s")
    fill_notebook((tmp_path / "dee/course.ipynb").rename(folder / "dee.ipynb"), ["own_word"])
    rows = marks("--secret s")
    assert [row["own_word"] for row in rows.values()] == ["passed", "passed", "failed", "passed"]
    assert "own_word:" not in rows["ada_17"]["flags"]
    assert "made for Ada" in rows["bob"]["flags"]
    assert "not what this secret hides for Cy" in rows["cy"]["flags"]
