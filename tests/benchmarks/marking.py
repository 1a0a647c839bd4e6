"""Measure how long marking and the experiments take, and whether a mark can depend on luck.

PYTHONPATH=.:tests python tests/benchmarks/marking.py class [DESIGNS [JOBS]]
PYTHONPATH=.:tests python tests/benchmarks/marking.py seeds [SEEDS]
PYTHONPATH=.:tests python tests/benchmarks/marking.py words [STUDENTS]
PYTHONPATH=.:tests python tests/benchmarks/marking.py experiments

The last times the experiments that follow a pass. With the model answers each takes at most 0.4 s,
or 1.2 s if the student's own earlier answers replace the given functions. A sweep that computes all
the fields for each spin, as the walkthrough's does, takes 3 s in exercise 8. It takes 20 s in
exercise 10, if the student uses it there. These times are from Python 3.11 on an AMD EPYC.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import nullcontext
from itertools import product
from pathlib import Path
from random import Random

from answers import ANSWERS, fill_in
from students import fill_notebook, function_in, write_answer

from sourlas_ref import local_fields
from sourlas_ref.classroom import hidden_text, judges, puzzle
from sourlas_ref.classroom.course import init_course
from sourlas_ref.classroom.exercises import EXERCISES
from sourlas_ref.classroom.inputs import word_call
from sourlas_ref.classroom.runner import observe, signature_event
from sourlas_ref.classroom.verdicts import assess, calls_for

CLASS = 30
SECRET = "a secret"
# What the hints of exercise 16 lead to. A design is tried once, however many hand it in.
DESIGNS = [
    f"return {{2: 5, {middle}: {share}, {last}: {2 - share:.1f}}}"
    for middle, share, last in product((7, 6, 8), (1.2, 1.4), (19, 15, 17, 20, 21))
]


def write_submission(folder, student, design, form):
    """Write a student's complete course, as a folder, a zip file or a notebook."""
    course = folder / student
    init_course(course, notebook=form == "notebook", student=student, secret=SECRET)
    if form == "notebook":
        fill_notebook((course / "course.ipynb").rename(folder / f"{student}.ipynb"), design=design)
    for exercise in EXERCISES:
        path = course / exercise.file
        body = design if exercise.name == "design" else None
        path.write_text(fill_in(path.read_text("utf-8"), exercise.name, body), "utf-8")
    if form == "zip":
        shutil.make_archive(course, "zip", course)
    if form != "folder":
        shutil.rmtree(course)


def mark_a_class(folder, designs=CLASS, jobs=2):
    for number in range(CLASS):
        form = ("folder", "zip", "notebook")[number % 3]
        write_submission(folder, f"student{number:02}", DESIGNS[number % designs], form)
    command = [sys.executable, "-m", "sourlas_ref", "exercises", "mark", folder, "--json"]
    before = os.times()
    output = subprocess.check_output([*command, "--secret", SECRET, "--jobs", str(jobs)])
    after = os.times()
    busy = after.children_user + after.children_system
    busy -= before.children_user + before.children_system
    marks = [mark for row in json.loads(output)["students"] for mark in row["exercises"]]
    unpassed = Counter(mark["name"] for mark in marks if mark["status"] != "passed")
    print(f"{CLASS} submissions, {designs} designs, {jobs} jobs")
    print(f"{busy:.0f} s of processor time, {after.elapsed - before.elapsed:.0f} s by the clock")
    print(f"{len(marks)} answers; not passed: {dict(unpassed)}")


def try_seeds(folder, seeds=50):
    """Check each solution and wrong answer on many seeds, or once if the inputs are fixed."""
    tally = Counter()
    for exercise in EXERCISES:
        solution, *mistakes = ANSWERS[exercise.name]
        bodies = [solution] + [solution.replace(right, wrong) for right, wrong, _ in mistakes]
        word = "".join(map(str, puzzle.noisy_word("Ada", SECRET)))
        count = 1 if exercise.name in ("design", "own_word") else seeds
        inputs = [calls_for(exercise, seed, word) for seed in range(count)]
        for body in bodies:
            function = function_in(write_answer(folder, exercise.name, body), exercise.name)
            kind = "solution" if body == solution else "wrong answer"
            tally[kind] += 1
            for calls in inputs:
                events = [signature_event(function), *observe(function, calls, nullcontext)]
                tally[kind, assess(exercise, calls, events).status] += 1
        print(exercise.name, dict(tally), flush=True)


def read_words(folder, students=500):
    """Count the students' words that the solution of exercise 21 decodes, each with a new seed."""
    recover = function_in(write_answer(folder, "own_word"), "own_word")
    tally = Counter()
    for number in range(students):
        student = f"student {number}"
        *arguments, _ = word_call(puzzle.noisy_word(student, SECRET))
        bits = recover(*arguments, Random(number))
        accepted = not judges.judge_word(bits, *arguments, None)
        right = puzzle.text_of(bits) == hidden_text(student, SECRET)
        tally["accepted" if accepted else "refused", "right" if right else "wrong"] += 1
    print(dict(tally))


def time_experiments(folder):
    """Time each experiment, with the helpers that a starter imports and with a student's own."""
    own = {e.function: function_in(write_answer(folder, e.name), e.name) for e in EXERCISES[:10]}
    for label in "given helpers", "own helpers", "all fields for each spin":
        if label == "all fields for each spin":  # as in section 7 of the walkthrough
            own["field"] = lambda *arguments: local_fields(*arguments[:3])[arguments[3]]
        for exercise in [e for e in EXERCISES if e.demonstration]:
            function = function_in(write_answer(folder, exercise.name), exercise.name)
            if label != "given helpers":
                for user in function, *own.values():
                    user.__globals__.update(own)
            start = time.perf_counter()
            list(exercise.demonstration(function))
            print(f"{label}, {exercise.name}: {time.perf_counter() - start:.2f} s")


if __name__ == "__main__":
    part = {
        "class": mark_a_class,
        "seeds": try_seeds,
        "words": read_words,
        "experiments": time_experiments,
    }[sys.argv[1]]
    with tempfile.TemporaryDirectory() as scratch:
        part(Path(scratch), *map(int, sys.argv[2:]))
