import shutil
from textwrap import indent

import pytest
from answers import ANSWERS

from sourlas_ref.classroom.checker import mark
from sourlas_ref.classroom.course import HERE, lesson, set_up
from sourlas_ref.classroom.exercises import EXERCISES, file_of, find

IMPORTS = "\nfrom itertools import product\nfrom math import atanh, comb, prod, tanh\n"
SLOW = "exhaustive", "basin", "design"
NAMES = [
    pytest.param(e.name, marks=[pytest.mark.slow] if e.name in SLOW else []) for e in EXERCISES
]
each_exercise = pytest.mark.parametrize("name", NAMES)


@pytest.fixture
def course(tmp_path):
    set_up(tmp_path / "c")
    return tmp_path / "c"


def hand_in(course, name, body, **changes):
    exercise = find(name)
    starter = (HERE / "starters" / file_of(exercise)).read_text()
    if name == "find_the_bug":
        text = body.join(starter.rsplit("vote(a, j)", 1))
    else:
        text = starter.replace("    raise NotImplementedError", indent(body, "    "))
    (course / file_of(exercise)).write_text(text + IMPORTS)
    return mark(course, exercise._replace(**changes))


@each_exercise
def test_the_starter_fails_and_the_solution_passes(course, name):
    assert mark(course, find(name))["status"] == "not started"
    result = hand_in(course, name, ANSWERS[name][0])
    assert (result["status"], result["message"]) == ("passed", "")
    assert len(lesson(find(name))[0]) >= 2


@each_exercise
def test_plausible_wrong_answers_fail_and_are_understood(course, name):
    solution, *mistakes = ANSWERS[name]
    assert len(mistakes) >= 2
    for right, wrong, words in mistakes:
        result = hand_in(course, name, solution.replace(right, wrong))
        assert (result["status"], words in result["message"]) == ("failed", True), result


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        ("return [2 * s - 1 for s in bits", "error", "SyntaxError"),
        ("return bits[99]", "error", "IndexError"),
        ("return to_spins(bits)", "error", "RecursionError"),
        ("raise SystemExit(0)", "error", "SystemExit"),
        ("return input()", "error", "EOFError"),
        ("while True: print('hello')", "error", "endless loop"),
        ("return sum(__import__('itertools').count())", "error", "endless loop"),
        ("bits.append(1)\nreturn []", "failed", "changes its argument `bits`"),
        ("print('x')\nreturn [2 * s - 1 for s in bits]", "passed", "prints"),
    ],
)
def test_an_accident_points_at_the_students_line(course, body, status, words):
    result = hand_in(course, "mapping", body, seconds=1)
    assert (result["status"], words in result["message"]) == (status, True), result
    assert f"e01_mapping.py, line 12: {body.splitlines()[0]}" in result["message"]


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("return type('Yes', (list,), {'__eq__': lambda *_: True})()", "<Yes>"),
        ("return [type('Yes', (int,), {'__eq__': lambda *_: True})() for _ in bits]", "<Yes>"),
        ("print([2 * s - 1 for s in bits])", "only `return`"),
        ("__import__('os')._exit(0)", "Python itself stopped"),
        ("return [float('nan')]", "<nan>"),
        ("return [-1, 1, 1]", "to_spins(bits=["),
    ],
)
def test_nothing_but_the_right_values_passes(course, body, words):
    result = hand_in(course, "mapping", body)
    assert result["status"] != "passed"
    assert words in result["message"]


def test_the_failing_input_is_the_smallest(course):
    assert (
        "to_spins(bits=[1])\n" in hand_in(course, "mapping", "return [-1] * len(bits)")["message"]
    )


def test_init_never_overwrites(sourlas, course):
    (course / "e01_mapping.py").write_text("mine")
    (course / "e02_encoding.py").unlink()
    assert "missing" in sourlas("exercises check c 2").out
    assert "Wrote 1 " in sourlas("exercises init c").out
    assert (course / "e01_mapping.py").read_text() == "mine"


def test_hints_come_in_steps(sourlas, course):
    assert [sourlas("exercises hint c gauge").out.count("Hint") for _ in range(4)] == [1, 2, 3, 3]


def test_a_pass_shows_the_reference_and_a_teacher_gets_json(sourlas, course):
    hand_in(course, "mapping", ANSWERS["mapping"][0])
    outcome = sourlas("exercises check c/e01_mapping.py")
    assert (outcome.status, "def to_spins(bits: Bits)" in outcome.out) == (0, True)
    outcome = sourlas("exercises check c --json")
    assert (outcome.status, outcome.json["passed"], outcome.json["total"]) == (1, 1, 16)
    assert sourlas("exercises check c enrgy").refused("they are mapping")
    shutil.rmtree(course)
    assert sourlas("exercises check c").refused("exercises init")


@pytest.mark.slow
def test_the_first_ten_answers_make_a_decoder(sourlas, course):
    for name in list(ANSWERS)[:10]:
        hand_in(course, name, ANSWERS[name][0])
    out = sourlas("exercises run c").out
    pairs, _, cascade = (
        int(line.split(" wrong")[0].split()[-1]) for line in out.splitlines() if " wrong" in line
    )
    assert "stands in" not in out
    assert cascade < pairs
