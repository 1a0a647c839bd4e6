"""Marking a folder of submissions, as a teacher meets it."""

import csv
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from answers import ANSWERS, fill_in
from helpers import ROOT, SOURLAS
from students import RIGHT, WRONG, answer, fill_notebook, write_answer, zip_up

from sourlas_ref.classroom import gradebook, mark_class, marking, unpacking
from sourlas_ref.classroom.course import init_course
from sourlas_ref.classroom.exercises import EXERCISES, find
from sourlas_ref.classroom.imports import defined_elsewhere, forbidden_imports
from sourlas_ref.classroom.similarity import similarity_flags
from sourlas_ref.classroom.sources import outline
from sourlas_ref.classroom.submissions import read_download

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


def everything_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_every_kind_of_submission_gets_its_row_and_is_left_as_it_was(folder, marks):
    right = answer("mapping")
    write_answer(folder / "flat", "mapping")
    write_answer(folder / "nested/my work/course", "mapping")
    write_answer(folder / "renamed", "mapping").rename(folder / "renamed/e01_mapping (1).py")
    write_answer(folder / "twice", "mapping", "return bits")
    (folder / "twice/e01_mapping (1).py").write_text(right)
    zip_up(folder / "zipped.ZIP", {"c\\e01_mapping.py": right, "__MACOSX/._e01_mapping.py": "\0"})
    zip_up(folder / "wrapped/work.zip", {"../../e01_mapping.py": right})
    init_course(folder / "jupyter", notebook=True)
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
    names = [exercise.name for exercise in EXERCISES if exercise.name != "own_word"]
    assert list(rows["flat"]) == ["student", "passed", *names, "flags", "id", "total"]
    for student in "flat", "nested", "zipped", "wrapped", "jupyter", "loose":
        row = rows.pop(student)
        assert (row["passed"], row["mapping"], row["flags"]) == ("1", "passed", ""), student
    assert {student: (row["passed"], row["flags"][:27]) for student, row in rows.items()} == {
        "renamed": ("1", "mapping: marked from a rena"),
        "twice": ("1", "mapping: 2 versions, of whi"),
        "empty": ("0", "nothing to mark: no file or"),
        "cut": ("0", "cut.zip cannot be unpacked:"),
        "packed": ("0", "packed.rar was not opened: "),
        "torn": ("0", "torn.ipynb is damaged, or i"),
    }


@pytest.mark.slow
def test_several_answers_may_share_one_exercises_file(folder, marks):
    path = write_answer(folder / "ada", "mapping")
    path.write_text(path.read_text() + answer("channel"))
    assert marks()["ada"]["passed"] == "2"
    init_course(folder / "ada", only=[3])
    assert marks()["ada"]["passed"] == "2"


def test_a_renamed_file_can_still_be_imported(folder, marks):
    write_answer(folder / "ada", "fields").rename(folder / "ada/e07_fields (2).py")
    (folder / "ada/e08_sweep.py").write_text(answer("sweep").replace(GIVEN, "e07_fields"))
    assert marks()["ada"]["passed"] == "2"


def test_one_bad_submission_never_stops_the_rest(folder, marks, monkeypatch):
    write_answer(folder / "a", "mapping", "import os\nos._exit(3)")
    write_answer(folder / "b", "mapping", "open('log', 'a').write('((' * 9999 + '\\n')")
    write_answer(folder / "c", "mapping").write_bytes(bytes(range(256)))
    zip_up(folder / "d.zip", {"e01_mapping.py": " " * 20_000})
    write_answer(folder / "e", "mapping")
    monkeypatch.setattr(unpacking, "MAX_BYTES", 10_000)
    rows = marks()
    assert [row["mapping"] for row in rows.values()] == [*["error"] * 3, "missing", "passed"]
    assert "past the limit" in rows["d"]["flags"]


def test_a_file_that_strayed_from_its_submission_is_named_and_stops_nothing(sourlas, folder):
    write_answer(folder, "mapping")
    write_answer(folder / "ada", "mapping")
    found = sourlas("exercises mark in --json --out marks.csv").json
    assert "not assigned to any student: e01_mapping.py" in (folder / "../marks.csv").read_text()
    assert (found["students"][0]["passed"], found["passed_over"]) == (1, ["e01_mapping.py"])


def test_a_file_with_any_name_is_marked_and_one_that_cannot_be_opened_is_flagged(
    folder, marks, monkeypatch
):
    write_answer(folder / "ada", "mapping")
    (folder / "ada/scratch.py").write_text(answer("mapping"))
    (folder / "ada/third.py").write_text(answer("channel"))
    zip_up(folder / "bob.zip", {"inner.zip": ""})
    monkeypatch.setattr(unpacking, "MAX_ZIP_DEPTH", 1)
    rows = marks()
    assert rows["ada"]["passed"] == "2"
    assert "channel: marked from third.py" in rows["ada"]["flags"]
    assert "inner.zip cannot be unpacked: it is inside" in rows["bob"]["flags"]


DOWNLOADS = {
    "canvas": {
        "lovelaceada_101_9000_e01_mapping.py": RIGHT,
        "lovelaceada_101_9001_notes.pdf": "",
        "lovelaceada_LATE_102_9100_course-1.ipynb": "{}",
        "lovelaceada_LATE_102_9101_course.ipynb": "{}",
        "raybob_103_text.html": "",
    },
    "moodle": {
        "Ada Lovelace_101_assignsubmission_file/e01_mapping.py": RIGHT,
        "Ada Lovelace_101_assignsubmission_onlinetext/onlinetext.html": "",
        "Ada Lovelace_102_assignsubmission_file_e01_mapping.py": "",
        "Bob Ray_103_assignsubmission_onlinetext_onlinetext.html": "",
    },
}


@pytest.mark.parametrize("platform", DOWNLOADS)
@pytest.mark.parametrize("form", ["zip", "zip in a folder", "unzipped", "in a subfolder", "mixed"])
def test_every_student_in_a_download_gets_exactly_one_row(folder, platform, form):
    path = folder / "submissions.zip"
    zip_up(path, DOWNLOADS[platform])
    if form in ("unzipped", "in a subfolder"):
        shutil.unpack_archive(path, folder if form == "unzipped" else folder / "submissions")
        path.unlink()
    if form == "mixed":
        (folder / "zed").mkdir()
    _, submissions, unassigned = read_download(path if form == "zip" else folder)
    ada, bob = ("lovelaceada", "raybob") if platform == "canvas" else ("Ada Lovelace", "Bob Ray")
    extra = [("zed", "")] if form == "mixed" else []
    assert list(submissions) == [(ada, "101"), (ada, "102"), (bob, "103"), *extra]
    assert unassigned == []
    files = [file for files in submissions.values() for file in files if file.parts[-1]]
    assert len(files) == len(DOWNLOADS[platform])


def test_a_zip_of_named_folders_is_a_class_but_a_students_own_files_are_not(folder):
    def names():
        return [student.name for student in read_download(folder).submissions]

    zip_up(folder / "a.zip", {"week 1/ada/e01_mapping.py": "", "week 1/bob.ipynb": ""})
    assert names() == ["ada", "bob"]
    zip_up(folder / "a.zip", {"e01_mapping.py": "", "course.ipynb": "", "helper.py": ""})
    assert names() == ["a"]
    zip_up(folder / "a.zip", {"run_1_2_x.png": "", "run_2_2_x.png": "", "e01_mapping.py": ""})
    (folder / "b").mkdir()
    assert names() == ["a", "b"]


def test_a_weeks_download_gives_ids_totals_and_feedback(sourlas, tmp_path):
    wrong = "Ada Lovelace_102_assignsubmission_file_e01_mapping.py"
    zip_up(tmp_path / "d.zip", DOWNLOADS["moodle"] | {wrong: "def to_spins(bits): return bits"})
    outcome = sourlas("exercises mark d.zip --only 1-2 --out m.csv --feedback back")
    assert "marked 3 of 3: Bob Ray (103) passed 0" in outcome.err
    with open(tmp_path / "m.csv") as file:
        assert [list(row.values()) for row in csv.DictReader(file)][:2] == [
            ["Ada Lovelace", "1", "passed", "missing", "", "101", "2"],
            ["Ada Lovelace", "0", "failed", "missing", "", "102", "2"],
        ]
    texts = {path.name: path.read_text("utf-8") for path in (tmp_path / "back").iterdir()}
    assert set(texts) == {"Ada Lovelace_101.txt", "Ada Lovelace_102.txt", "Bob Ray_103.txt"}
    assert "1 of 2 passed" in texts["Ada Lovelace_101.txt"]
    assert "still the bits" in texts["Ada Lovelace_102.txt"]
    assert "nothing to mark" in texts["Bob Ray_103.txt"]


def test_names_stay_text_in_the_names_of_feedback_files(tmp_path):
    names = "CON", "a:b", "A?B", "x" * 300, "$(touch y)"
    zip_up(tmp_path / "d.zip", {f"{name}/": "" for name in names})
    mark_class(tmp_path / "d.zip", only=[1], feedback=tmp_path / "back")
    files = {"_CON.txt", "a_b.txt", "A_B (2).txt", "x" * 56 + ".txt", "$(touch y).txt"}
    assert set(os.listdir(tmp_path / "back")) == files


@pytest.mark.slow
def test_feedback_holds_no_solution_and_no_other_students_name(folder, marks, tmp_path):
    for student in "adeline", "bobby":
        write_answer(folder / student, "sweep")
    assert "same as bobby" in marks("--feedback back")["adeline"]["flags"]
    text = (tmp_path / "back/adeline.txt").read_text()
    assert ("e08_sweep.py  passed" in text, "bobby" in text, "def " in text) == (True, False, False)


def test_names_that_windows_forbids_cost_no_mark(folder, marks):
    odd = "does this work?.py", "aux.py", "x" * 300 + ".py", "week 2 /a.py", "week 2/A.py"
    zip_up(folder / "ada.zip", dict.fromkeys(odd, "") | {"301 | week 2./e01_mapping.py": RIGHT})
    (folder / "bob").mkdir()
    row = marks()["ada"]
    assert (row["passed"], row["flags"]) == ("1", "")


@pytest.mark.slow
def test_a_copy_of_the_package_is_neither_run_nor_marked(folder, marks, tmp_path):
    alarm = f"open({str(tmp_path / 'ran')!r}, 'w')\n{RIGHT}"
    files = ["sourlas_ref/__init__.py", "sourlas_ref/ising.py", "docs/one_page.py"]
    zip_up(folder / "ada/sourlas_ref.zip", dict.fromkeys(files, alarm))
    shutil.unpack_archive(folder / "ada/sourlas_ref.zip", folder / "ada")
    (folder / "ada/sourlas_ref.py").write_text(alarm)
    write_answer(folder / "ada", "sweep")
    row = marks()["ada"]
    assert (row["sweep"], row["mapping"], row["flags"]) == ("passed", "missing", "")
    assert not (tmp_path / "ran").exists()


def test_finished_marks_survive_an_interruption(sourlas, folder, tmp_path, monkeypatch):
    def interrupted_at_bob(student, *arguments):
        if student.name == "bob":
            raise KeyboardInterrupt
        return mark_student(student, *arguments)

    mark_student = marking.mark_student
    monkeypatch.setattr(marking, "mark_student", interrupted_at_bob)
    for student in "ada", "bob":
        (folder / student).mkdir()
    (tmp_path / "m.csv").write_text("last week")
    outcome = sourlas("exercises mark in --out m.csv --force --feedback back")
    assert os.listdir(tmp_path / "back") == ["ada.txt"]
    assert (outcome.status, "m.unfinished.csv" in outcome.err) == (130, True)
    assert (tmp_path / "m.csv").read_text() == "last week"
    assert (tmp_path / "m.unfinished.csv").read_text().splitlines()[1].startswith('"ada",0')


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="it looks for the student's process in /proc")
@pytest.mark.parametrize("jobs", ["1", "2"])
@pytest.mark.parametrize("send", ["kill", "killpg"])
def test_ctrl_c_leaves_only_the_finished_feedback(folder, tmp_path, jobs, send):
    pid, scratch = tmp_path / "pid", tmp_path / "scratch"
    scratch.mkdir()
    write_answer(folder / "ada", "mapping")
    loop = f"import os\nprint(os.getpid(), file=open({str(pid)!r}, 'w'))\nwhile True: pass"
    write_answer(folder / "bob", "mapping", loop)
    command = [*SOURLAS, "exercises", "mark", folder, "--only", "1", "--jobs", jobs]
    with subprocess.Popen(
        [*command, "--feedback", tmp_path / "back"],
        cwd=ROOT,
        env=os.environ | {"TMPDIR": str(scratch)},
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as marker:
        assert any(b"marked 1 of 2" in line for line in marker.stderr)
        assert soon(lambda: pid.exists() and pid.read_text())
        getattr(os, send)(marker.pid, signal.SIGINT)
        assert marker.wait() == 130
    assert (os.listdir(scratch), os.listdir(tmp_path / "back")) == ([], ["ada.txt"])
    assert soon(lambda: not is_running(int(pid.read_text())))


def soon(condition):
    """Whether it holds within 5 s, which is before the time limit would end the student's call."""
    return any(condition() or time.sleep(0.05) for _ in range(100))


def is_running(pid):
    try:
        return bool(Path(f"/proc/{pid}/cmdline").read_bytes())
    except OSError:
        return False


@pytest.mark.parametrize("option", ["--out shut/marks.csv", "--feedback shut"])
def test_a_read_only_folder_is_refused_before_marking(sourlas, folder, monkeypatch, option):
    def refuse(path):  # A folder's permissions would not stop the superuser.
        raise PermissionError(13, "Permission denied", str(path))

    (folder / "ada").mkdir()
    os.mkdir("shut")
    monkeypatch.setattr(Path, "touch", refuse)
    outcome = sourlas(f"exercises mark in {option}")
    assert outcome.refused("Permission denied")
    assert ".part" not in outcome.err


@pytest.mark.parametrize("other_line", ["", "print((", "import another_package"])
@pytest.mark.slow
def test_a_missing_package_is_flagged_and_named_in_the_last_line(sourlas, folder, other_line):
    files = {"ada": f"import absent\n{RIGHT}.__add__(absent.x)", "bob": f"import unused\n{RIGHT}"}
    for name, source in files.items():
        (folder / name).mkdir()
        (folder / name / "e01_mapping.py").write_text(f"{other_line}\n{source}")
    (folder / "ada/old.py").write_text(WRONG)
    *rows, last = sourlas("exercises mark in --only 1 --out m.csv").out.splitlines()
    assert "cannot import absent. " in last
    assert rows[:2] == [
        "ada   0 of 1",
        "    mapping: ModuleNotFoundError: No module named 'absent'",
    ]
    assert rows[-2] == "bob   1 of 1"


@pytest.mark.slow
def test_an_answer_that_imports_a_file_which_needs_a_missing_package_is_flagged(folder):
    write_answer(folder / "ada", "sweep").write_text(answer("sweep").replace(GIVEN, "e07_fields"))
    (folder / "ada/e07_fields.py").write_text("import absent\n" + answer("fields"))
    (row,) = mark_class(folder, only=[8], log=len)["students"]
    assert (row["passed"], row["flags"][0][:18]) == (0, "sweep: ImportError")


def test_a_late_resubmission_has_one_flag_for_each_of_those_two_facts(folder, marks):
    for number in 1, 3, 4:
        exercise = find(number)
        name = f"raybob_LATE_103_{number}_{exercise.stem}-1.py"
        (folder / name).write_text(answer(exercise.name))
    flags = marks("--only 1-4")["raybob"]["flags"]
    assert flags == "handed in late | mapping, channel, couplings: marked from a renamed file"


@pytest.mark.skipif(os.name != "nt", reason="only Windows refuses to replace an open file")
def test_a_gradebook_that_is_open_in_a_spreadsheet_is_refused_before_marking(sourlas, folder):
    (folder / "ada").mkdir()
    with open("marks.csv", "w"):
        assert sourlas("exercises mark in --out marks.csv --force").refused("marks.csv")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["e01_mapping (1).py", "week 1.py", "work.zip"])
def test_check_gives_the_same_verdict_as_mark(sourlas, folder, marks, name):
    if name.endswith(".zip"):
        zip_up(folder / "ada" / name, {"course/e01_mapping.py": RIGHT})
    else:
        write_answer(folder / "ada", "mapping").rename(folder / "ada" / name)
    assert marks()["ada"]["mapping"] == "passed"
    for path in folder / "ada", folder / "ada" / name:
        assert sourlas("exercises check", path, "1").status == 0


@pytest.mark.parametrize("name", ["course.py", "a/b/e01_mapping.py", "work.zip"])
def test_check_takes_whatever_mark_takes_for_one_student(sourlas, folder, name):
    zip_up(folder / "work.zip", {"e01_mapping.py": RIGHT})
    work = (folder / "work.zip").read_bytes() if name == "work.zip" else RIGHT
    zip_up(folder / "ada.zip", {name: work, "notes.txt": "", ".old/e01_mapping.py": WRONG})
    shutil.unpack_archive(folder / "ada.zip", folder / "ada")
    (result,) = sourlas("exercises check in/ada 1 --json").json["exercises"]
    assert (result["status"], result["flags"]) == ("passed", [])


def test_check_never_takes_a_classmates_answer_without_saying_so(sourlas, folder):
    (folder / "ada_1_10_e01_mapping.py").write_text(RIGHT)
    (folder / "bob_2_11_e01_mapping.py").write_text(WRONG)
    assert "still the bits" in sourlas("exercises check in/bob_2_11_e01_mapping.py").out
    assert "2 versions, of which the best" in sourlas("exercises check in 1").out


def test_the_subfolders_of_a_large_folder_are_not_searched(sourlas, folder, monkeypatch):
    (folder / "other_project.py").write_text(RIGHT)
    monkeypatch.setattr(unpacking, "MAX_FILES", 2)
    assert sourlas("exercises check .").refused("not a course folder")
    write_answer(folder.parent, "mapping", "return bits")
    assert "still the bits" in sourlas("exercises check . 1").out


@pytest.mark.slow
@pytest.mark.parametrize("has_work", [True, False])
def test_the_gradescope_recipe_writes_results_in_the_published_format(tmp_path, has_work):
    """The format is that of docs/specs.md in the repository gradescope/autograder_samples."""
    page = (ROOT / "docs/teaching.md").read_text("utf-8")
    (recipe,) = re.findall(r"```python\n(#!.*?)```", page, re.DOTALL)
    init_course(tmp_path / "source", only=range(1, 8))
    (tmp_path / "results").mkdir()
    (tmp_path / "submission").mkdir()
    if has_work:
        write_answer(tmp_path / "submission", "mapping")
        write_answer(tmp_path / "submission", "channel", "return codeword")
    subprocess.run([sys.executable, "-S", "-E", "-c", recipe], cwd=tmp_path, check=True)
    results = json.loads((tmp_path / "results/results.json").read_text())
    assert set(results) <= {"score", "output", "tests"}
    assert results["score"] == has_work
    assert len(results["tests"]) == 7 * has_work
    assert has_work or "not a course folder" in results["output"]
    for test in results["tests"]:
        types = {"name": str, "score": int, "max_score": int, "output": str}
        assert {key: type(value) for key, value in test.items()} == types
        assert test["score"] == (test["name"] == "mapping")


@pytest.mark.slow
def test_jobs_change_nothing(folder, marks):
    write_answer(folder / "a", "energy")
    write_answer(folder / "b", "energy", "return 0")
    assert marks("--jobs 2") == marks()


def test_names_stay_text(folder, marks, tmp_path):
    names = "=1+1", "@x", "-2", "007", "TRUE", 'a,"b";=1', "Zoë"
    zip_up(folder / "class.zip", {f"{name}/": "" for name in names})  # Windows allows no " on disk.
    assert set(marks()) == {"'=1+1", "'@x", "'-2", "'007", "'TRUE", 'a,"b";=1', "Zoë"}
    assert (tmp_path / "marks.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    assert gradebook.as_cell("a\n=1") == "a?=1"


def test_what_cannot_be_marked_is_refused_before_any_work(sourlas, folder, tmp_path):
    assert sourlas("exercises mark in").refused("holds no submission")
    assert sourlas("exercises mark nowhere").refused("no folder")
    write_answer(folder / "ada", "mapping")
    assert sourlas("exercises mark in/ada").refused("one student's course")
    (tmp_path / "marks.csv").write_text("mine")
    assert sourlas("exercises mark in --out marks.csv").refused("--force")
    assert sourlas("exercises mark marks.csv").refused("is a file")
    assert sourlas("exercises mark in --feedback in/f").refused("is inside in")
    (tmp_path / "ada.txt").write_text("mine")
    assert sourlas("exercises mark in --feedback .").refused("--force")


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
    ],
)
def test_an_answer_that_calls_the_reference_is_found(source):
    assert forbidden_imports(find("energy"), source)


def test_an_answer_from_another_file_is_only_flagged():
    source = "from my_friend import energy"
    assert forbidden_imports(find("energy"), source) == []
    assert defined_elsewhere(find("energy"), source) == ["is imported from my_friend"]


@pytest.mark.parametrize(
    ("name", "addition"),
    [
        (
            "energy",
            "import sourlas_ref\nassert energy([], [], [1]) == sourlas_ref.energy([], [], [1])",
        ),
        ("sweep", "from sourlas_ref.classroom.given import cascade"),
        ("cascade", ""),
        ("sweep", "from sourlas_ref.fields import field_on as field"),
    ],
)
def test_using_what_is_given_or_testing_against_the_reference_is_not_flagged(name, addition):
    assert forbidden_imports(find(name), answer(name) + addition) == []
    assert defined_elsewhere(find(name), answer(name) + addition) == []


def disguised(source):
    for old, new in ("new", "out"), ("h", "force"), ("i", "site"), ("checks", "rows"):
        source = re.sub(rf"\b{old}\b", new, source)
    return "# All my own work\n" + source.replace("return out", "return out  # done\n\n")


@pytest.mark.slow
def test_a_copied_answer_is_flagged_and_an_imported_one_fails(folder, marks):
    write_answer(folder / "ada", "sweep")
    write_answer(folder / "bob", "sweep").write_text(disguised(answer("sweep")))
    write_answer(folder / "cy", "sweep").write_text(f"from {GIVEN} import sweep")
    rows = marks()
    assert [row["sweep"] for row in rows.values()] == ["passed", "passed", "failed"]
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
    assert similarity_flags({"a": outlines(*short), "b": other}) == {"a": [], "b": []}
    assert similarity_flags({"a": outlines(*short[:3]), "b": outlines(*short[:3])})["a"] == []
    assert similarity_flags({"a": outlines(*short), "b": outlines(*short)})["a"]
    changed = outlines("sweep", sweep=ANSWERS["sweep"][0].replace("h > 0", "0 < h"))
    assert similarity_flags({"a": outlines("sweep"), "b": changed})["a"] == []


@pytest.mark.slow
def test_the_secret_shows_whether_a_student_found_their_own_text(folder, marks, tmp_path):
    for name, student, secret in ("ada_17", "Ada", "s"), ("bob", "Ada", "s"), ("cy", "Cy", ""):
        init_course(tmp_path / name, notebook=True, student=student, secret=secret)
        text = (tmp_path / name / "e21_own_word.py").read_text()
        write_answer(folder / name, "own_word").write_text(fill_in(text, "own_word"))
    init_course(tmp_path / "dee", notebook=True, student="Dee", secret="s")
    fill_notebook((tmp_path / "dee/course.ipynb").rename(folder / "dee.ipynb"), ["own_word"])
    rows = marks("--secret s")
    assert [row["own_word"] for row in rows.values()] == ["passed", "passed", "failed", "passed"]
    assert "own_word:" not in rows["ada_17"]["flags"]
    assert "made for Ada" in rows["bob"]["flags"]
    assert "not what this secret hides for Cy" in rows["cy"]["flags"]
