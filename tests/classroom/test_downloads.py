"""How the download of a class is read: every student gets one row, or the run is refused."""

import re
import shlex
import shutil
import zipfile
from random import Random

import pytest
from helpers import ROOT
from students import RIGHT, WRONG, notebook_with, zip_up

from sourlas_ref.classroom import mark_class
from sourlas_ref.classroom.submissions import read_download
from sourlas_ref.classroom.unpacking import unpacked

PAGE = (ROOT / "docs/teaching.md").read_text("utf-8")
BLACKBOARD, BRIGHTSPACE = re.findall(r'--names "(.*)"', PAGE)
E01 = "e01_mapping.py"


@pytest.fixture
def read(tmp_path):
    """Zips the files, which may be a list of names, and reads them as a download."""

    def run(files, names=None):
        zip_up(
            tmp_path / "d.zip", files if isinstance(files, dict) else dict.fromkeys(files, RIGHT)
        )
        return read_download(tmp_path / "d.zip", names)

    return run


def students_in(download):
    return [" ".join(student).strip() for student in download.submissions]


@pytest.mark.parametrize(
    ("files", "reading", "students"),
    [
        (
            [f"group1_101_9000_{E01}", f"group2_LATE_102_9001_{E01}"],
            "a Canvas download: 2 students",
            ["group1 101", "group2 102"],
        ),
        (
            [f"anon_12345_9000_{E01}", f"LATE_anon_bXwpr_9001_{E01}", "anon_mmTzz_text.html"],
            "an anonymous Canvas download: 3 students",
            ["anon_12345", "anon_mmTzz", "anon_bXwpr"],
        ),
        (
            [f"Default group_assignsubmission_file_{E01}", f"Team 1_7_assignsubmission_file_{E01}"],
            "a Moodle download: 2 students",
            ["Default group", "Team 1 7"],
        ),
        (
            [
                f". Suharto_3_assignsubmission_file/{E01}",
                ".Li_4_assignsubmission_onlinetext/a.html",
            ],
            "a Moodle download: 2 students",
            [". Suharto 3", ".Li 4"],
        ),
        (
            [f".ada/{E01}", ".DS_Store", ".idea/a.xml", f".ipynb_checkpoints/{E01}", "._bob.py"],
            "a folder or file for each student: 1 student",
            [".ada"],
        ),
        (
            [f"ada/{E01}", f"bob/{E01}", "cy_1_2_final.py"],
            "a folder or file for each student: 3 students",
            ["ada", "bob", "cy_1_2_final"],
        ),
        (
            [
                "ada/x_1_1_a.py",
                "ada/x_2_1_b.txt",
                f"bob/{E01}",
                "bob/x_1_1_a.png",
                "bob/y_1_1_a.png",
            ],
            "a folder or file for each student: 2 students",
            ["ada", "bob"],
        ),
        (
            [f"ada_1_10_{E01}", "ada_1_11_e01_mapping-1.py", "ada_1_12_course.ipynb"],
            "a Canvas download: 1 student",
            ["ada 1"],
        ),
        (
            ["ada_2026_01_15.ipynb", "bob_2026_01_15.ipynb"],
            "a Canvas download: 2 students",
            ["ada 2026", "bob 2026"],
        ),
        (
            [f"s{number}_{number}_9_{file}.py" for number in range(5) for file in "ab"],
            "a Canvas download: 5 students",
            [f"s{number} {number}" for number in range(5)],
        ),
    ],
)
def test_a_download_is_read_in_one_way_and_says_which(read, files, reading, students):
    download = read(files)
    assert (download.reading, students_in(download)) == (f"Read as {reading}", students)
    assert download.unassigned == []


@pytest.mark.parametrize(
    "files",
    [
        ["hw_1_20260001_ada.py", "hw_1_20260002_bob.ipynb"],
        [f"hw_1_20260001_ada_{E01}", "hw_1_20260002_bob.py"],
        [f"sec{s}_{s}_2026{s}{k}_course.ipynb" for s in range(6) for k in range(2)],
        [f"section_{s}_2026{s}{k}_{E01}" for s in range(6) for k in range(2)],
        [f"week1/Homework_1_204117{k}_attempt_2026-01-12-10-11-12_{E01}" for k in range(3)],
        [f"Week 1_{name}_attempt_2026-01-12-10-11-12_{E01}" for name in ("aquill", "bvosk")],
        [f"ada_lovelace_{E01}", f"ada_byron_{E01}"],
    ],
)
def test_a_refusal_shows_a_pattern_that_gives_each_student_a_row(read, files):
    with pytest.raises(ValueError, match="--names") as refusal:
        read(files)
    (names,) = shlex.split(re.search(r'--names (".*?")', str(refusal.value))[1])
    assert len(read(files, names).submissions) == len(files)


@pytest.mark.parametrize(
    "files",
    [
        ["ada_1_10_first.py", "ada_1_11_second.py", "bob_2_12_x.py"],
        [f"ada/old/{E01}", f"ada/new/{E01}", "bob.py"],
    ],
)
def test_the_last_pattern_in_a_refusal_confirms_that_it_is_one_students_work(read, files):
    with pytest.raises(ValueError, match="ada") as refusal:
        read(files)
    (names,) = shlex.split(re.findall(r'--names (".*?")', str(refusal.value))[-1])
    assert [student.name for student in read(files, names).submissions] == ["ada", "bob"]


@pytest.mark.parametrize(
    "files",
    [
        [f"{section}/{name}/{E01}" for section in "ab" for name in ("ada", "bob")],
        [f"ada/{E01}", f"bob/{E01}", "late/cy.py", "late/dee.py"],
        [f"week1/{E01}", f"week1/ada/{E01}", f"week1/bob/{E01}"],
        ["week1/ada.py", "week1/bob.py"],
        [f"week1/ada_{E01}", f"week1/bob_{E01}"],
        ["week1/e01_mapping - Ada.py", "week1/e01_mapping - Bob.py"],
        [f"a/ada/{E01}", f"a/. Suharto/{E01}", f"b/bob/{E01}"],
    ],
)
def test_a_folder_that_holds_several_peoples_work_is_refused(read, files):
    with pytest.raises(ValueError, match="several students' work"):
        read(files)


def test_a_class_in_a_zip_file_in_a_zip_file_is_not_one_student(read, tmp_path):
    zip_up(tmp_path / "class.zip", {f"ada/{E01}": RIGHT, f"bob/{E01}": WRONG})
    with pytest.raises(ValueError, match="several students' work"):
        read({"class.zip": (tmp_path / "class.zip").read_bytes()})


def test_a_students_own_copies_and_weeks_are_not_several_peoples_work(read):
    encode = "def encode(checks, bits): return []"
    files = {f"ada/{E01}": RIGHT, f"ada/backup/{E01}": WRONG, f"ada/.history/{E01}": WRONG}
    files |= {f"bob/week1/{E01}": RIGHT, "bob/week2/e02_encoding.py": encode}
    files |= {f"eve/e01_mapping ({copy}).py": RIGHT for copy in (1, 2)}
    files |= {"cy/first.py": RIGHT, "cy/second.py": encode}
    files |= {"dee/work.ipynb": notebook_with(RIGHT), "dee/work.py": RIGHT}
    assert students_in(read(files)) == ["ada", "bob", "cy", "dee", "eve"]


def test_a_class_in_a_wrapper_is_read_the_same_zipped_or_not(read, tmp_path):
    zipped = read([f"week1/ada/{E01}", f"week1/bob/{E01}", "week1/cy/"])
    shutil.unpack_archive(tmp_path / "d.zip", tmp_path / "d")
    assert students_in(zipped) == students_in(read_download(tmp_path / "d")) == ["ada", "bob", "cy"]


def test_names_that_macos_wrote_are_read_as_utf_8(tmp_path):
    path = tmp_path / "d.zip"
    zip_up(path, {f"Zo12 M34ller/{E01}": RIGHT, f"Ren5e/{E01}": RIGHT, f"Élodie/{E01}": RIGHT})
    raw = path.read_bytes().replace(b"Zo12 M34", "Zoë Mü".encode())
    path.write_bytes(raw.replace(b"Ren5e", "Renée".encode("cp437")))
    assert [bool(member.flag_bits & 0x800) for member in zipfile.ZipFile(path).infolist()] == [
        False,
        False,
        True,
    ]
    rows = mark_class(path, only=[1], log=len)["students"]
    assert {row["student"]: row["passed"] for row in rows} == dict.fromkeys(
        ["Zoë Müller", "Renée", "Élodie"], 1
    )


@pytest.mark.parametrize(
    ("names", "cause"),
    [
        ("(?P<student>", "not a regular expression"),
        ("(.+)_", "needs a group"),
        ("", "needs a group"),
        ("(?P<student>ada)", "bob would not be marked"),
        ("(?P<student>a*)", "bob would not be marked"),
    ],
)
def test_a_pattern_that_cannot_work_is_refused(read, names, cause):
    with pytest.raises(ValueError, match=cause):
        read([f"ada/{E01}", f"bob/{E01}"], names)


def test_the_patterns_in_the_docs_mark_blackboard_and_brightspace(sourlas, tmp_path):
    stamp = "attempt_2026-01-12-10-11-12"
    blackboard = {
        f"Week_1_aquill_{stamp}.txt": "a receipt",
        f"Week_1_aquill_{stamp}_{E01}": RIGHT,
        f"Week_1_b_vosk_{stamp}_{E01}": WRONG,
    }
    brightspace = {
        f"5501-880 - Ada Quill - Jan 12, 2026 1011 AM/{E01}": WRONG,
        f"5501-880 - Ada Quill - Jan 12, 2026 1140 AM/{E01}": RIGHT,
        f"5502-880 - Bo Vosk-Li - Jan 12, 2026 1111 AM - {E01}": WRONG,
        "index.html": "",
    }
    for files, names, expected in (
        (
            blackboard,
            BLACKBOARD.replace("Week 1", "Week_1"),
            [("aquill", "", 1), ("b_vosk", "", 0)],
        ),
        (brightspace, BRIGHTSPACE, [("Ada Quill", "5501", 1), ("Bo Vosk-Li", "5502", 0)]),
    ):
        zip_up(tmp_path / "d.zip", files)
        outcome = sourlas("exercises mark d.zip --only 1 --json --names", names)
        rows = outcome.json["students"]
        assert [(row["student"], row["id"], row["passed"]) for row in rows] == expected
        assert not any("marked from" in flag for row in rows for flag in row["flags"])
        assert outcome.err.startswith("sourlas: Read as --names says: 2 students\n")


def test_an_id_stays_text_in_the_gradebook(sourlas, tmp_path):
    zip_up(tmp_path / "d.zip", {"ada,=1+1/": ""})
    sourlas("exercises mark d.zip --only 1 --out m.csv --names '(?P<student>.*),(?P<id>.*)'")
    assert '"\'=1+1"' in (tmp_path / "m.csv").read_text()


AWKWARD = [
    *("Ada Lovelace", "ada lovelace", "Zoë O'Neil", ". Suharto", ".li", "李 雷", "=1+1", "007"),
    *(
        "group 2",
        "hw 1",
        "LATE",
        "anon",
        "Smith, Jr.",
        "Jean-Luc",
        "a_b",
        "x_1_2_y",
        "e01",
        "tests",
    ),
]


def squeezed(name):
    return re.sub(r"[\W_]", "", name).lower() or "x"


# For each layout: the path of a student's file, the pattern for it, and whether it may be refused.
LAYOUTS = {
    "canvas": (lambda name, id, file: f"{squeezed(name)}_{id}_{id}9_{file}", None, False),
    "late": (lambda name, id, file: f"{squeezed(name)}_LATE_{id}_9_{file}", None, False),
    "anonymous": (lambda name, id, file: f"anon_{id:5x}_{id}_{file}", None, False),
    "moodle": (lambda name, id, file: f"{name}_{id}_assignsubmission_file/{file}", None, False),
    "flat moodle": (
        lambda name, id, file: f"{name}_{id}_assignsubmission_file_{file}",
        None,
        False,
    ),
    "blackboard": (
        lambda name, id, file: f"Week 1_{squeezed(name)}{id}_attempt_2026-01-12-10-11-12_{file}",
        BLACKBOARD,
        False,
    ),
    "brightspace": (
        lambda name, id, file: f"{id}-880 - {name} - Jan 12, 2026 1011 AM/{file}",
        BRIGHTSPACE,
        False,
    ),
    "folders": (lambda name, id, file: f"{name} {id}/{file}", None, True),
    "nested": (lambda name, id, file: f"{name} {id}/course/{file}", None, True),
    "sections": (lambda name, id, file: f"section {id % 2}/{name} {id}/{file}", None, True),
    "prefixed": (lambda name, id, file: f"{name} {id} {file}", None, True),
    "homework": (lambda name, id, file: f"hw_{id % 2}_{id}_{name}_{file}", None, True),
    "no pattern": (lambda name, id, file: f"Week_1_{id}_attempt_2026-01-12_{file}", None, True),
}


def random_class(folder, layout, rng):
    """Write a download. Return its path, and each student's answer, which ends with their id."""
    count = rng.randint(3, 8)
    ids = rng.sample(range(0x10000, 0xFFFFF), count)
    answers = [f"{rng.choice([RIGHT, WRONG])}\n    {id}" for id in ids]
    wrapper = rng.choice(["", "", "week 1/"])
    files = {wrapper + name: "" for name in rng.sample(["index.html", ".DS_Store", "._x.py"], 2)}
    for name, id, answer in zip(rng.choices(AWKWARD, k=count), ids, answers, strict=True):
        file = rng.choice([E01, "course.ipynb", "my work.py"])
        text = notebook_with(answer) if file.endswith(".ipynb") else answer
        files[wrapper + LAYOUTS[layout][0](name, id, file)] = text
    zip_up(folder / "d.zip", files)
    if rng.random() < 0.5:
        return folder / "d.zip", dict(zip(ids, answers, strict=True))
    shutil.unpack_archive(folder / "d.zip", folder / "d")
    return folder / "d", dict(zip(ids, answers, strict=True))


def ids_in(files):
    """The ids that end the answers in one row's files."""
    with unpacked(files) as (work, _):
        return [int(version.source.split()[-1]) for version in work.get("mapping", [])]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_student_gets_one_row_with_their_own_work_or_the_run_is_refused(tmp_path, layout):
    _, names, may_be_refused = LAYOUTS[layout]
    for seed in range(12):
        path, answers = random_class(tmp_path / str(seed), layout, Random(f"{layout} {seed}"))
        try:
            rows = read_download(path, names).submissions
        except ValueError as refusal:
            assert may_be_refused and "--names" in str(refusal), seed
        else:
            assert sorted(map(ids_in, rows.values())) == [[id] for id in sorted(answers)], seed


@pytest.mark.slow
@pytest.mark.parametrize("layout", [name for name in LAYOUTS if not LAYOUTS[name][2]])
def test_every_student_gets_their_own_mark(tmp_path, layout):
    path, answers = random_class(tmp_path, layout, Random(layout))
    rows = mark_class(path, names=LAYOUTS[layout][1], only=[1], log=len)["students"]
    assert len(rows) == len(answers)
    for id, answer in answers.items():
        (row,) = (row for row in rows if re.search(f"{id}|{id:x}", row["student"] + row["id"]))
        assert row["passed"] == answer.startswith(RIGHT)
