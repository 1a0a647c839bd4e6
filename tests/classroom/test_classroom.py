"""The exercises and their checker, as a student meets them."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from random import Random

import pytest
from answers import ANSWERS, fill_in
from helpers import ROOT
from students import answer, function_in, line_of, marked, starter, write_answer

from sourlas_ref import classroom
from sourlas_ref.classroom import given, in_process, inputs, judges, puzzle
from sourlas_ref.classroom.course import init_course
from sourlas_ref.classroom.exercises import EXERCISES, find
from sourlas_ref.classroom.lessons import STARTERS, hints_for
from sourlas_ref.classroom.mock_axes import MockAxes
from sourlas_ref.classroom.notebook import read_notebook
from sourlas_ref.classroom.runner import seconds_for
from sourlas_ref.classroom.verdicts import calls_for, same

SLOW = ("halting", "cascade", "find_the_bug", "basin", "design", "plot", "own_word")
SET = len(EXERCISES) - 1  # All but exercise 21 are in every course.
QUICK = [exercise.name for exercise in EXERCISES if exercise.name not in SLOW]


def each_exercise(quick):
    """The others run under the marker slow."""
    names = [
        pytest.param(e.name, marks=[] if e.name in quick else [pytest.mark.slow]) for e in EXERCISES
    ]
    return pytest.mark.parametrize("name", names)


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@pytest.fixture
def course(tmp_path):
    init_course(tmp_path / "c")
    return tmp_path / "c"


def hand_in(course, name, body=None, **changes):
    write_answer(course, name, body)
    return marked(course, name, **changes)


def try_here(course, name, body=None, seed=0, **changes):
    function = function_in(write_answer(course, name, body), name)
    verdict = in_process.check_function(function, find(name)._replace(**changes), seed)
    return {"status": verdict.status, "message": "\n".join(verdict.lines)}


def says(result, status, words):
    return result["status"] == status and words in result["message"]


def test_released_exercises_keep_their_numbers_names_and_functions():
    released = """
        e01_mapping:to_spins e02_encoding:encode e03_channel:transmit e04_couplings:to_couplings
        e05_gauge:gauge e06_energy:energy e07_fields:field e08_sweep:sweep e09_halting:descend
        e10_cascade:cascade e11_exhaustive:ground_states e12_mean_field:mean_sign
        e13_belief:message e14_find_the_bug:descend e15_basin:basin e16_design:profile
        e17_shannon:best_rate e18_heat_bath:warm_sweep e19_mirror:orient e20_plot:plot_overlaps
        e21_own_word:recover
    """
    assert [f"{e.stem}:{e.function}" for e in EXERCISES[:21]] == released.split()
    assert [find(number).number for number in range(1, 22)] == list(range(1, 22))


def test_each_exercise_has_a_number_a_starter_a_solution_and_a_line_in_the_docs():
    numbers = [exercise.number for exercise in EXERCISES]
    assert numbers == sorted(set(numbers))
    assert {path.name for path in STARTERS.glob("e*.py")} == {e.file for e in EXERCISES}
    assert list(ANSWERS) == [exercise.name for exercise in EXERCISES]
    page = (ROOT / "docs/teaching.md").read_text("utf-8")
    for exercise in EXERCISES:
        assert f"def {exercise.function}(" in starter(exercise.name)
        assert "Hint" not in starter(exercise.name)
        assert callable(exercise.judge or exercise.solution)
        assert f"| {exercise.number} | {exercise.name} |" in page


def test_the_examples_in_the_starters_are_right():
    for exercise in EXERCISES:
        pattern = r"(\w+\([^()]*\)) (?:returns |about )+((?:[-\d\[\](), .]*)[\d\])])"
        examples = re.findall(pattern, starter(exercise.name))
        assert examples or exercise.judge or exercise.name == "find_the_bug"
        for call, shown in examples:
            got = eval(call, {exercise.function: exercise.solution})
            assert same(eval(shown), got) or round(got, 3) == eval(shown), call


@each_exercise(quick=["mapping", "energy", "shannon"])
def test_the_starter_fails_and_the_solution_passes(course, name):
    (course / find(name).file).write_text(starter(name))
    assert marked(course, name)["status"] == "not started"
    result = hand_in(course, name)
    assert (result["status"], result["flags"]) == ("passed", [])
    assert not result["message"] or name == "own_word"
    assert hints_for(find(name), 2)[1].startswith("Hint 2 of ")


@each_exercise(QUICK)
def test_plausible_wrong_answers_fail_on_the_fixed_inputs_alone(course, name, monkeypatch):
    """So they fail on every seed."""
    exercise = find(name)
    common = [repr(call) for call in exercise.inputs(Random("fixed"))]
    if name == "basin":
        common = common[:2]
    fixed = [call for call in exercise.inputs(Random(1)) if repr(call) in common]
    if name in ("plot", "own_word"):  # their near misses are wrong on any input, or on the pair
        fixed = exercise.inputs(Random(1))
    else:
        assert set(common) <= {repr(call) for call in exercise.inputs(Random(2))}
    solution, *mistakes = ANSWERS[name]
    assert len(mistakes) >= 2
    for right, wrong, words in mistakes:
        assert right in solution
        result = try_here(course, name, solution.replace(right, wrong), inputs=lambda _: fixed)
        assert says(result, "failed", words), result


@pytest.mark.parametrize("name", [e.name for e in EXERCISES if e.mistakes])
@pytest.mark.slow
def test_the_fixed_inputs_tell_the_misconceptions_from_the_answer_and_each_other(name):
    exercise = find(name)
    calls = exercise.inputs(Random("fixed"))
    functions = [exercise.solution, *exercise.mistakes.values()]
    for position, first in enumerate(functions):
        for second in functions[:position]:
            assert any(not same(first(*call), second(*call)) for call in calls)


def test_the_longest_descent_needs_every_sweep_that_a_stage_has():
    chain = inputs.chain(max(inputs.CHAINS))
    system = chain["checks"], chain["couplings"], chain["spins"]
    assert given.descend(*system, 99)[0] != given.descend(*system, 100)[0]


def test_an_answer_that_breaks_only_on_a_certain_vote_fails_on_every_seed(course):
    body = ANSWERS["mean_field"][0].replace("(1 - p) ** (C - v)", "exp((C - v) * log(1 - p))")
    fixed = find("mean_field").inputs(Random("fixed"))
    result = try_here(course, "mean_field", body, inputs=lambda _: fixed)
    assert says(result, "error", "flip=0.0, m=1.0")


def test_a_seed_repeats_the_inputs_and_no_seed_draws_fresh_ones():
    exercise = find("energy")
    assert calls_for(exercise, 3) == calls_for(exercise, 3) != calls_for(exercise, 4)
    assert calls_for(exercise, None) != calls_for(exercise, None)


def test_a_seed_repeats_the_verdict_even_on_an_answer_that_gambles(sourlas, course):
    gamble = "import random\nreturn [2 * s - 1 + (random.random() < 0.1) for s in bits]"
    write_answer(course, "mapping", gamble)
    first, second = (sourlas("exercises check c 1 --seed 5").out for _ in range(2))
    assert "failed" in first
    assert first == second


@pytest.mark.slow
@pytest.mark.parametrize("flip", range(2, 9))
def test_bisection_finds_every_basin_that_can_be_asked_for(course, flip):
    basin = function_in(write_answer(course, "basin"), "basin")
    assert judges.judge_basin(basin(5, flip / 100), 5, flip / 100) == ""


@pytest.mark.slow
@pytest.mark.parametrize("check", [hand_in, try_here])
def test_right_but_slow_is_not_wrong(course, check):
    """In all it takes longer than one call may."""
    body = "import time\ntime.sleep(0.02)\n" + ANSWERS["mapping"][0]
    assert len(calls_for(find("mapping"), 0)) * 0.02 > 1.5
    assert check(course, "mapping", body, seconds=1.5)["status"] == "passed"


def test_only_the_largest_inputs_get_more_time():
    limits = [seconds_for(call, 10) for call in calls_for(find("halting"), 0)]
    assert (set(limits[:-1]), limits[-1]) == ({10}, 120)


@pytest.mark.slow
@pytest.mark.parametrize("check", [hand_in, try_here])
def test_the_longest_descent_may_take_longer_than_a_small_input(course, check):
    body = "import time\ntime.sleep(4 * (len(spins) == 100))\n" + ANSWERS["halting"][0]
    assert check(course, "halting", body, seconds=3)["status"] == "passed"


def test_a_curve_may_be_labelled_after_it_is_drawn():
    axes = MockAxes()
    (line,) = axes.plot([0], [1])
    line.set_label("plain")
    assert axes.drawn["curves"] == [{"x": [0], "y": [1], "label": "plain"}]


@pytest.mark.slow
def test_the_minimum_may_be_worked_out_again_for_each_state(course):
    least = "min(energy(checks, couplings, T) for T in states)"
    body = ANSWERS["exhaustive"][0].replace("== least", f"== {least}")
    assert hand_in(course, "exhaustive", body)["status"] == "passed"


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        ("return bits[99]", "error", "IndexError"),
        ("return to_spins(bits)", "error", "RecursionError"),
        ("return math.prod(bits)", "error", "`import math`"),
        ("raise SystemExit(0)", "error", "SystemExit"),
        ("return input()", "error", "as its arguments"),
        ("while True: print('hello')", "error", "endless loop"),
        ("while True: pass", "error", "endless loop"),
        ("bits.append(1)\nreturn []", "failed", "changes its argument `bits`"),
        ("print('x')\nreturn [2 * s - 1 for s in bits]", "passed", "prints"),
    ],
)
@pytest.mark.parametrize("check", [pytest.param(hand_in, marks=pytest.mark.slow), try_here])
def test_an_accident_points_at_the_students_line(course, check, body, status, words):
    result = check(course, "mapping", body, seconds=0.5 if "while" in body else 10)
    assert says(result, status, words), result
    text = body.splitlines()[0]
    line = line_of(course / "e01_mapping.py", text)
    assert f"e01_mapping.py, line {line}: {text}" in result["message"]


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("return type('Yes', (list,), {'__eq__': lambda *_: True})()", "<Yes>"),
        ("return [type('Yes', (int,), {'__eq__': lambda *_: True})() for _ in bits]", "<Yes>"),
        ("print([2 * s - 1 for s in bits])", "only `return`"),
        ("return [float('nan')]", "<nan>"),
        ("return [-1] * len(bits)", "to_spins(bits=[1])\n"),
        ("return (2 * s - 1 for s in bits)", "not yet a list"),
        ("spins = [2 * s - 1 for s in bits]\nraise NotImplementedError", "Delete it"),
        ("raise NotImplementedError\nreturn [2 * s - 1 for s in bits]", "Delete it"),
    ],
)
@pytest.mark.slow
def test_nothing_but_the_right_values_passes_and_both_checkers_say_the_same(course, body, words):
    result = hand_in(course, "mapping", body)
    assert result["status"] in ("failed", "error")
    assert words in result["message"]
    assert try_here(course, "mapping", body).items() <= result.items()


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("return [2 * s - 1 for s in bits", "SyntaxError"),
        ("__import__('os')._exit(0)", "Python itself stopped"),
        ("return sum(__import__('itertools').count())", "endless loop"),
    ],
)
@pytest.mark.slow
def test_what_only_another_process_survives(course, body, words):
    seconds = 0.5 if "count" in body else 10
    assert says(hand_in(course, "mapping", body, seconds=seconds), "error", words)


@pytest.mark.parametrize(
    ("ending", "words"),
    [
        slow("raise NotImplementedError", "Delete it"),
        ("name = input('Name?')", "remove that call"),
        slow("print(to_spins(5))", "It was called from e01_mapping.py, line"),
        slow("while True: pass", "endless loop"),
        slow("!pip install matplotlib", "SyntaxError"),
    ],
)
def test_a_failing_line_outside_the_function_is_named_and_costs_no_mark(course, ending, words):
    for body, status in (None, "passed"), ("return list(bits)", "error"):
        (course / "e01_mapping.py").write_text(answer("mapping", body) + ending)
        result = marked(course, "mapping", seconds=2)
        assert says(result, status, words)
        assert ending in result["message"]


@pytest.mark.slow
def test_a_variable_with_the_functions_name_costs_no_mark(course):
    (course / "e01_mapping.py").write_text(answer("mapping") + "to_spins = to_spins([1])")
    assert marked(course, "mapping")["status"] == "passed"


@pytest.mark.slow
def test_a_failing_line_in_an_imported_answer_costs_no_mark(course):
    (course / "e07_fields.py").write_text(answer("fields") + "input()")
    own = answer("sweep").replace("sourlas_ref.classroom.given", "e07_fields")
    (course / "e08_sweep.py").write_text(own)
    assert marked(course, "sweep")["status"] == "passed"


@pytest.mark.parametrize("check", [slow(hand_in), try_here])
def test_an_endless_descent_is_explained(course, check):
    body = "while sweep(checks, couplings, spins) != spins:\n    pass"
    body += "\nreturn spins, 1"
    only_a_tie = lambda _: [[[], [], [1], 5]]  # noqa: E731
    result = check(course, "halting", body, seconds=0.2, inputs=only_a_tie)
    assert says(result, "error", "zero field flips in every sweep")


def test_a_caret_on_real_numbers_is_explained(course):
    body = ANSWERS["mean_field"][0].replace("m ** (K - 1)", "m ^ (K - 1)")
    assert says(try_here(course, "mean_field", body), "error", "For a power, write **")


@pytest.mark.parametrize(
    "source",
    [
        "from sourlas_ref import to_spins",
        "import sourlas_ref as ref\ndef to_spins(bits):\n    return ref.to_spins(bits)",
        "from sourlas_ref import to_spins as f\n"
        "def to_spins(bits):\n    return helper(bits)\ndef helper(bits):\n    return f(bits)",
    ],
)
def test_calling_the_reference_fails_in_this_process_too(tmp_path, capsys, source):
    (tmp_path / "cells.py").write_text(source)
    assert not classroom.check(function_in(tmp_path / "cells.py", "mapping"))
    assert "uses the reference's to_spins" in capsys.readouterr().out


def test_a_design_past_the_limit_is_refused_without_a_simulation(monkeypatch):
    monkeypatch.setattr(judges, "try_design", lambda stages: "")
    assert "is 420, and the limit is 300" in judges.judge_design({2: 5, 200: 2})
    assert judges.judge_design({2: 5, 6: 0.6, 9: 0.5, 15: 0.4, 30: 0.3, 100: 0.2}) == ""


def test_check_shows_the_failure_first(sourlas, course):
    write_answer(course, "mapping")
    write_answer(course, "channel", "return codeword")
    _, failure, rest = sourlas("exercises check c --only 1-3").out.split("\n\n", 2)
    assert failure.startswith("e03_channel.py  failed\n")
    assert "You passed" not in rest
    assert rest.endswith(" c channel\n")


def test_a_weekly_folder_is_checked_on_its_own_exercises(sourlas, tmp_path):
    assert "Wrote 3 " in sourlas("exercises init w --only 1-2,6 --notebook").out
    assert list(read_notebook(tmp_path / "w/course.ipynb")) == ["mapping", "encoding", "energy"]
    for line, total in ("w", 3), ("w/course.ipynb", 3), ("w --only 2", 1):
        assert sourlas(f"exercises check {line} --json").json["total"] == total
    sourlas("exercises init w --only 7")
    assert sourlas("exercises check w --json").json["total"] == 4
    assert sourlas("exercises check w 1 --only 2").refused("not both")
    assert sourlas("exercises init x --only 20-99").refused("out of range")
    assert sourlas("exercises init x --only 21").refused("needs --student")
    assert sourlas("exercises init x --only 1 --student Ada").refused("add 21")
    assert not (tmp_path / "x").exists()


def test_python_in_a_browser_is_pointed_to_the_check_that_works(sourlas, course, monkeypatch):
    write_answer(course, "mapping")
    monkeypatch.setattr(sys, "platform", "emscripten")
    assert sourlas("exercises check c 1").refused("classroom.check")


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16", "utf-8-sig"])
@pytest.mark.slow
def test_a_file_is_read_however_it_was_saved(course, encoding):
    text = answer("mapping") + "name = 'Zoë'  # déjà vu\n"
    (course / "e01_mapping.py").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    result = marked(course, "mapping")
    assert result["status"] == "passed"
    assert ("Save it as UTF-8" in result["message"]) == (encoding != "utf-8-sig")


@pytest.mark.parametrize("bug", ["return 1", "return spins[99]", "raise NotImplementedError"])
@pytest.mark.slow
def test_a_bug_in_an_imported_file_is_traced_to_it(course, bug):
    write_answer(course, "fields", bug)
    own = answer("sweep").replace("sourlas_ref.classroom.given", "e07_fields")
    (course / "e08_sweep.py").write_text(own)
    result = marked(course, "sweep")
    assert result["status"] in ("failed", "error")
    assert "uses your e07_fields.py, which does not pass" in result["message"]
    write_answer(course, "fields")
    assert marked(course, "sweep")["status"] == "passed"


def test_a_bug_in_an_earlier_cell_is_traced_to_it(course, capsys):
    path = course / "cells.py"
    path.write_text(answer("sweep") + "def field(checks, couplings, spins, i):\n    return 1\n")
    assert not classroom.check(function_in(path, "sweep"))
    assert "uses your field, which does not pass" in capsys.readouterr().out


def test_checking_in_this_process_needs_no_other_and_leaves_no_trace(course, capsys, monkeypatch):
    for name in "subprocess.Popen", "signal.signal", "threading.Thread.start", "os.fork":
        monkeypatch.setattr(name, None, raising=False)
    before = sys.gettrace(), sys.stdout, input
    assert not classroom.check(function_in(course / "e06_energy.py", "energy"))
    assert "energy: not started" in capsys.readouterr().out
    assert classroom.check(function_in(write_answer(course, "energy"), "energy"))
    assert "This is the Hamiltonian" in capsys.readouterr().out
    assert classroom.check(lambda bits: [2 * s - 1 for s in bits], 1)
    assert not classroom.check(given.to_spins)
    assert "uses the reference's to_spins" in capsys.readouterr().out
    assert (sys.gettrace(), sys.stdout, input) == before


@pytest.mark.parametrize(
    ("arguments", "words"),
    [(["energy"], "function itself"), ([len], "say which"), ([len, 99], "no exercise 99")],
)
def test_check_says_what_it_takes(arguments, words):
    with pytest.raises(ValueError, match=words):
        classroom.check(*arguments)


def test_hints_come_in_steps(sourlas, course, capsys):
    assert [sourlas("exercises hint c gauge").out.count("Hint") for _ in range(4)] == [1, 2, 3, 3]
    in_process.HINTS_ASKED.clear()
    for name, count in ("fields", 1), (7, 2), (given.field, 3), ("field", 3):
        classroom.hint(name)
        assert capsys.readouterr().out.count("Hint") == count


def test_init_never_overwrites(sourlas, course):
    (course / "e01_mapping.py").write_text("mine")
    (course / "e02_encoding.py").unlink()
    assert "missing" in sourlas("exercises check c 2").out
    assert "Wrote 1 " in sourlas("exercises init c").out
    assert (course / "e01_mapping.py").read_text() == "mine"


@pytest.mark.slow
def test_a_pass_shows_a_model_answer_and_a_teacher_gets_json(sourlas, course):
    write_answer(course, "mapping")
    outcome = sourlas("exercises check c/e01_mapping.py")
    assert (outcome.status, "def to_spins(bits):" in outcome.out) == (0, True)
    outcome = sourlas("exercises check c --json")
    assert (outcome.status, outcome.json["passed"], outcome.json["total"]) == (1, 1, SET)
    assert sourlas("exercises check c enrgy").refused("they are mapping")
    shutil.rmtree(course)
    assert sourlas("exercises check c").refused("exercises init")


def test_a_folder_from_the_first_release_is_whole_without_the_added_exercises(sourlas, course):
    for name in "e14_find_the_bug.py", *(e.file for e in EXERCISES[16:]):
        (course / name).unlink(missing_ok=True)
    assert sourlas("exercises check c --json").json["total"] == 16
    assert "more exercises" in sourlas("exercises check c").out
    assert "c   0 of 16" in sourlas("exercises mark .").out


def bare_python(*arguments, cwd):
    """With nothing installed, and no search path."""
    env = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    env["PATH"] = ""
    command = [sys.executable, "-S", *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True)


def test_a_student_can_run_a_file_with_nothing_installed(course, tmp_path):
    done = bare_python(write_answer(course, "sweep"), cwd=tmp_path)
    assert (done.returncode, "sweep: passed" in done.stdout) == (0, True)
    assert list(course.glob("__pycache__/package-*/sourlas_ref"))


@pytest.mark.slow
@pytest.mark.parametrize("place", [".", ".."])
def test_the_hint_that_a_file_offers_is_a_command_that_works_with_nothing_installed(course, place):
    done = bare_python(course / "e06_energy.py", cwd=course / place)
    assert done.returncode == 1
    _, *arguments = shlex.split(done.stdout.partition("For a hint: ")[2], posix=os.name != "nt")
    assert "Hint 1" in bare_python(*arguments, cwd=course / place).stdout


@pytest.mark.slow
def test_a_copied_folder_runs_every_command_with_only_python(course, tmp_path):
    write_answer(course, "sweep")
    assert not any(str(ROOT).encode() in path.read_bytes() for path in course.iterdir())
    lines = "exercises check . 8", "exercises run .", "exercises init next", "cases --only encode"
    for line in *lines, "simulate --profile 2:3 --n 20 --flip 0.1 --trials 2 --jobs 2":
        done = bare_python("-m", "sourlas_ref", *line.split(), cwd=course)
        assert done.returncode == 0, done.stderr
    assert "first exercise" in bare_python("sourlas_ref.py", cwd=course).stdout
    again = (course / "next").rename(tmp_path / "next")
    assert "not started" in bare_python("e01_mapping.py", cwd=again).stdout


@pytest.mark.slow
def test_the_plot_passes_without_matplotlib(course):
    done = bare_python(write_answer(course, "plot"), cwd=course)
    assert (done.returncode, done.stderr) == (0, "")
    assert "plot: passed" in done.stdout
    assert "install matplotlib" in done.stdout


@pytest.mark.slow
def test_a_course_without_its_zip_file_finds_the_clone_that_it_is_run_from(course, tmp_path):
    (course / "sourlas_ref.zip").unlink()
    assert "not started" in bare_python(course / "e06_energy.py", cwd=ROOT).stdout
    assert "Copy the course's" in bare_python(course / "e06_energy.py", cwd=tmp_path).stderr


@pytest.mark.slow
def test_the_first_ten_answers_make_a_decoder(sourlas, course):
    for name in list(ANSWERS)[:10]:
        write_answer(course, name)
    own = answer("sweep").replace("sourlas_ref.classroom.given", "e07_fields")
    (course / "e08_sweep.py").write_text(own)
    out = sourlas("exercises run c").out
    lines = [line for line in out.splitlines() if " wrong" in line]
    pairs, _, cascade = (int(line.split(" wrong")[0].split()[-1]) for line in lines)
    assert "our own" not in out
    assert cascade < pairs


def test_each_student_has_a_word_of_their_own_and_its_text_is_not_in_the_folder(sourlas, tmp_path):
    words = set()
    for folder, student, secret in ("a", "Ada", "x"), ("b", "Bob", "x"), ("c", "Ada", "hush-7"):
        sourlas(f"exercises init {folder} --notebook --student {student} --secret {secret}")
        words.add((tmp_path / folder / "e21_own_word.py").read_text().partition("RECEIVED =")[2])
    assert len(words) == 3
    text = classroom.hidden_text("Ada", "hush-7")
    digits = "".join(map(str, puzzle.bits_of(text)))
    for path in (tmp_path / "c").iterdir():
        squeezed = "".join(path.read_text("latin-1").split())
        assert not any(s in squeezed for s in (text.replace(" ", ""), digits[:64], "hush-7"))
    assert sourlas("exercises init c --student Bob").refused("another name or secret")
    assert sourlas("exercises init d --secret x").refused("needs --student")
    assert sourlas("exercises init d --student ' '").refused("name is empty")
    assert not (tmp_path / "d").exists()


def test_a_hidden_text_fits_and_does_not_depend_on_how_the_name_is_typed():
    parts = puzzle.ADJECTIVES, puzzle.ANIMALS, puzzle.VERBS, puzzle.THINGS
    assert sum(max(map(len, words)) + 1 for words in parts) + 3 <= puzzle.LETTERS
    assert classroom.hidden_text("Zoë Li", "s") == classroom.hidden_text(" ZOE\u0308  li", "s")


def test_the_students_decoder_reveals_the_text(sourlas, tmp_path):
    sourlas("exercises init c --student Bob --secret hush")
    path = tmp_path / "c/e21_own_word.py"
    path.write_text(fill_in(path.read_text(), "own_word"))
    outcome = sourlas("exercises check c own_word")
    assert outcome.status == 0
    assert classroom.hidden_text("Bob", "hush") in outcome.out
    path.write_text(path.read_text().replace('RECEIVED = """', 'RECEIVED = """0'))
    assert "RECEIVED has been changed" in sourlas("exercises check c own_word").out
