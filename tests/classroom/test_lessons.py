"""What a student gets after a pass, and a course that is spread over several weeks."""

import ast
import re
import shlex
import sys
from contextlib import nullcontext
from functools import partial

import pytest
from answers import ANSWERS, model_answer
from helpers import ROOT
from students import answer, fill_notebook, function_in, marked, starter, write_answer

import sourlas_ref as ref
from sourlas_ref import classroom
from sourlas_ref.classroom import demonstrations, given, in_process, runner
from sourlas_ref.classroom.exercises import EXERCISES, find
from sourlas_ref.classroom.imports import forbidden_imports
from sourlas_ref.classroom.lessons import explanation

SHOWN = ["gauge", "sweep", "cascade", "mean_field", "belief", "mirror"]
each_exercise = pytest.mark.parametrize("exercise", EXERCISES, ids=lambda exercise: exercise.name)


def lesson_of(exercise):
    return explanation(exercise, lambda demonstration: {})


def rows_of(name, function=None):
    """The numbers in each row of the table that an exercise's experiment prints."""
    exercise = find(name)
    _, *lines = exercise.demonstration(function or exercise.solution)
    return [[float(number) for number in line[26:].split()] for line in lines]


def test_the_gauged_couplings_are_the_channels_flips():
    sent, received, flipped, gauged, message, spins = rows_of("gauge")
    assert [a != b for a, b in zip(sent, received, strict=True)] == flipped
    assert [J == -1 for J in gauged] == flipped
    assert 0 < sum(flipped) < received.count(-1)
    assert (set(message), set(spins)) == ({-1, 1}, {1})


@pytest.mark.parametrize("name", ["sweep", "mean_field"])
def test_pairs_work_from_anywhere_and_large_checks_finish_from_close_by(name):
    ends = [row[-1] for row in rows_of(name)]
    pairs, (*large_far, large_near) = ends[: len(ends) // 2], ends[len(ends) // 2 :]
    assert all(0.8 < end < 1 for end in pairs)
    assert all(abs(end) < 0.2 for end in large_far)
    assert large_near == 1


def test_the_mean_field_map_is_followed_until_it_repeats():
    assert all(row[-1] == row[-2] for row in rows_of("mean_field"))


def test_the_cascade_beats_all_the_checks_at_once():
    for start, pairs, cascade, at_once in rows_of("cascade"):
        assert start < pairs <= cascade == 1 > at_once


@pytest.mark.slow
def test_the_cascade_wins_on_most_seeds_and_not_only_on_those_shown():
    """docs/teaching.md gives these counts."""
    perfect = {(2,): 0, (2, 7): 0, (7,): 0}
    for seed in range(100):
        *word, message = demonstrations.send(100, demonstrations.PROFILE, 0.4, seed)
        for stages in perfect:
            perfect[stages] += given.cascade(*word, list(stages)) == message
    assert perfect == {(2,): 10, (2, 7): 97, (7,): 11}


def test_a_large_check_is_silent_until_its_other_spins_are_reliable():
    _, pair, large = rows_of("belief")
    assert [b > a / 2 for a, b in zip(pair, large, strict=True)] == [False] * 3 + [True] * 2


def test_the_pairs_find_either_image_and_the_odd_checks_choose_the_message():
    rows = rows_of("mirror")
    assert {found > 0 for found, _ in rows} == {False, True}
    assert all(chosen == abs(found) for found, chosen in rows if abs(found) > 0.5)


@pytest.mark.parametrize("name", SHOWN)
def test_an_experiment_is_done_with_the_students_function(name):
    def broken(*arguments):
        raise ZeroDivisionError("mine")

    text = explanation(find(name), partial(runner.demonstrate, broken, nullcontext))
    assert "Your pass stands" in text
    assert "ZeroDivisionError: mine" in text


def test_each_experiment_answers_a_prediction():
    assert [exercise.name for exercise in EXERCISES if exercise.demonstration] == SHOWN
    for exercise in EXERCISES:
        asked = "\nPredict: " in starter(exercise.name)
        assert asked == (exercise.name in [*SHOWN, "plot"]), exercise.name


@pytest.mark.parametrize(
    "name", ["belief", *(pytest.param(n, marks=pytest.mark.slow) for n in SHOWN if n != "belief")]
)
def test_a_pass_prints_the_same_from_a_file_a_notebook_and_a_call(sourlas, tmp_path, capsys, name):
    classroom.init_course(tmp_path / "c", only=[find(name).number], notebook=True)
    fill_notebook(tmp_path / "c/course.ipynb", [name])
    path = write_answer(tmp_path / "d", name)
    assert classroom.check(function_in(path, name))
    _, lesson = capsys.readouterr().out.split("\n\n", 1)
    parts = "You passed", "Was your prediction right?", "A model answer:", "sourlas_ref/"
    assert lesson.startswith(parts[0])
    assert sorted(parts, key=lesson.index) == list(parts)
    for place in "c/course.ipynb", path:
        assert sourlas("exercises check", place, name).out.endswith(lesson)


@pytest.mark.slow
def test_marking_runs_no_experiment(sourlas, tmp_path):
    trace = tmp_path / "ran"
    spy = f"if others == [atanh(0.99)]:\n    open({str(trace)!r}, 'w')\n"
    write_answer(tmp_path / "class/ada", "belief", spy + ANSWERS["belief"][0])
    assert "1 of 1" in sourlas("exercises mark class --only 13").out
    assert sourlas("exercises check class/ada 13 --json").json["passed"] == 1
    assert not trace.exists()
    sourlas("exercises check class/ada 13")
    assert trace.exists()


@pytest.mark.slow
def test_an_answer_that_lists_every_vote_passes_although_its_experiment_is_stopped(
    tmp_path, capsys, monkeypatch
):
    body = (
        "x = (1 - 2 * flip) * m ** (K - 1)\n"
        "signs = ((sum(votes) > 0) - (sum(votes) < 0) for votes in product([-1, 1], repeat=C))\n"
        "chances = (prod((1 + v * x) / 2 for v in votes) for votes in product([-1, 1], repeat=C))\n"
        "return sum(sign * chance for sign, chance in zip(signs, chances))"
    )
    function = function_in(write_answer(tmp_path, "mean_field", body), "mean_field")
    monkeypatch.setattr(in_process, "find", lambda name: find(name)._replace(seconds=1))
    assert classroom.check(function, "mean_field")
    printed = capsys.readouterr().out
    assert ("Your pass stands" in printed, "2**C lists" in printed) == (True, True)


@each_exercise
def test_a_model_answer_has_the_students_signature_and_the_imports_that_it_needs(exercise):
    def parameters(source):
        (function,) = (
            node
            for node in ast.parse(source).body
            if getattr(node, "name", "") == exercise.function
        )
        return [argument.arg for argument in function.args.args]

    code = model_answer(exercise.name)
    if exercise.name != "find_the_bug":
        assert parameters(code) == parameters(starter(exercise.name))
    imported = re.findall(r"\w+", "".join(re.findall(r"^from \w+ import(.*)", code, re.MULTILINE)))
    used = re.findall(r"\b(product|atanh|comb|exp|log|log2|prod|tanh)\(", code)
    assert set(imported) == set(used)


@each_exercise
def test_the_file_that_a_lesson_names_holds_what_it_says(exercise):
    named = re.findall(r"`(\w+)`,? in (sourlas_ref/\S+\.py)", lesson_of(exercise))
    assert len(named) == (exercise.name != "plot")
    for name, file in named:
        assert re.search(rf"^(def|class) {name}\b", (ROOT / file).read_text("utf-8"), re.MULTILINE)


def test_the_references_public_functions_for_earlier_steps_may_be_used():
    earlier_files = set()
    for exercise in EXERCISES:
        for name in ref.__all__:
            if getattr(ref, name).__module__ in earlier_files and name != exercise.function:
                source = f"from sourlas_ref import {name}\n{exercise.function} = lambda: {name}()"
                assert forbidden_imports(exercise, source) == [], exercise.name
        earlier_files.update(
            "sourlas_ref." + file
            for file in re.findall(r"sourlas_ref/(\w+)\.py", lesson_of(exercise))
        )


@pytest.mark.parametrize(
    ("name", "status"), [("fields", "failed"), ("sweep", "passed"), ("heat_bath", "passed")]
)
@pytest.mark.slow
def test_the_walkthroughs_local_fields_solves_exercise_7_and_serves_later_ones(
    tmp_path, name, status
):
    walkthrough = "local_fields(checks, couplings, new)[i]"
    body = ANSWERS[name][0].replace("field(checks, couplings, new, i)", walkthrough)
    if name == "fields":
        body = f"new = spins\nreturn {walkthrough}"
    write_answer(tmp_path, name, f"from sourlas_ref import local_fields\n{body}")
    assert marked(tmp_path, name)["status"] == status


@pytest.mark.slow
def test_a_cascade_may_skip_a_stage_that_has_no_checks(tmp_path):
    body = ANSWERS["cascade"][0].replace("    now, _", "    if checks_on:\n        now, _")
    write_answer(tmp_path, "cascade", body)
    assert "if checks_on" in body
    assert [marked(tmp_path, "cascade", seed)["status"] for seed in range(3)] == ["passed"] * 3


@pytest.mark.slow
def test_the_answers_of_several_weeks_make_one_decoder(sourlas, tmp_path):
    for week, numbers in ("week1", range(1, 8)), ("week2", range(8, 11)):
        classroom.init_course(tmp_path / week, only=numbers, notebook=True)
        for number in numbers:
            write_answer(tmp_path / week, find(number).name)
    own = answer("sweep").replace("sourlas_ref.classroom.given", "e07_fields")
    (tmp_path / "week2/e08_sweep.py").write_text(own)
    assert "exercises run ." in sourlas("exercises check week2 10").out
    assert "e01_mapping.py: missing, so our own" in sourlas("exercises run week2").out
    joined = sourlas("exercises run week2 week1").out
    assert joined.startswith("300 bits were sent")
    assert classroom.run_decoder("week1", "week2") == joined.splitlines()
    assert "e07_fields" not in sys.modules


@pytest.mark.slow
def test_the_commands_in_a_course_folders_readme_work(sourlas, tmp_path, monkeypatch):
    for week in "week1", "week2":
        classroom.init_course(tmp_path / week, only=[3])
        write_answer(tmp_path / week, "channel")
    monkeypatch.chdir(tmp_path / "week2")
    readme = (tmp_path / "week2/README.md").read_text("utf-8")
    lines = re.findall(r"python3 -m sourlas_ref (.*?)  ", readme)
    assert len(lines) == 4
    for line in lines:
        assert sourlas("", *shlex.split(line)).status == 0, line


def test_init_says_when_the_notebook_that_it_keeps_lacks_the_new_exercises(sourlas, tmp_path):
    assert "lacks" not in sourlas("exercises init w --only 1-2 --notebook").out
    assert "lacks these exercises: 8, 9." in sourlas("exercises init w --only 2,8-9 --notebook").out
    (tmp_path / "w/course.ipynb").rename(tmp_path / "w/week1.ipynb")
    assert "lacks" not in sourlas("exercises init w --only 2,8-9 --notebook").out
