"""Old rows never pass for new code: a sweep warns of them, and a label starts a new curve."""

import csv
import sys
import warnings
from dataclasses import replace
from functools import partial
from pathlib import Path

import pytest

import sourlas_ref as ref
from sourlas_ref.experiments import Setup, read_sweep, simulate, sweep
from sourlas_ref.pictures import plot_sweep

BASE = Setup({2: 3, 3: 1}, 10, 0.1, trials=3, start=0.9)
EDITED = {"sign": 1}  # stands for a helper or a global variable that the user edits

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def keep(problem, rng, signs=(1,)):
    return [EDITED["sign"] * signs[0] * S for S in problem.start]


def run_cascade(*arguments, **options):
    return ref.run_cascade(*arguments, **options)


def build(n, profile, rng):
    return ref.make_code(n, profile, rng) if EDITED["sign"] > 0 else [[0, 1], [0, 1, 2]]


OWN = {"decoder": keep, "backend": ref.Backend(run_cascade=run_cascade), "build": build}


def legend_of(path):
    return [text.get_text() for text in plot_sweep(path).subfigs[0].legends[0].get_texts()]


@pytest.mark.parametrize("label", [None, "one"])
@pytest.mark.parametrize("part", OWN)
def test_reused_rows_of_the_users_code_are_warned_of(tmp_path, part, label):
    path = tmp_path / "s.csv"
    mine = replace(BASE, label=label, **{part: OWN[part]})
    assert sweep(path, [BASE, mine]) == 6
    assert sweep(path, [BASE]) == 0
    with pytest.warns(UserWarning, match=f"reusing 3 of .* your own {part};.* new label") as caught:
        assert sweep(path, [BASE, replace(mine, trials=4)]) == 1
    assert [warning.filename for warning in caught] == [__file__]
    assert sweep(path, [replace(mine, label="two")]) == 3


@pytest.mark.parametrize("change", [{"flip": 0.2}, {"seed": 1}, {"max_errors": 100}])
def test_old_rows_that_a_plot_would_join_to_new_ones_are_warned_of(tmp_path, change):
    mine = replace(BASE, decoder=keep)
    sweep(tmp_path / "s.csv", [mine])
    with pytest.warns(UserWarning) as caught:
        sweep(tmp_path / "s.csv", [replace(mine, **change)])
    assert "reusing 3 of" in str(caught[0].message)


def test_the_warning_shows_each_time_that_one_line_is_run(tmp_path):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("default")
        for _ in range(4):
            sweep(tmp_path / "s.csv", [replace(BASE, decoder=keep)])
    assert len(caught) == 3


@pytest.mark.kernel
def test_the_warning_shows_each_time_that_a_notebooks_cell_is_run(tmp_path):
    from nbclient import NotebookClient
    from nbformat.v4 import new_code_cell, new_notebook

    start = "from sourlas_ref.experiments import *\nkeep = lambda problem, rng: problem.start"
    cell = "sweep('s.csv', [Setup({2: 3}, 8, 0.1, start=0.5, decoder=keep)])"
    notebook = new_notebook(cells=[new_code_cell(text) for text in (start, cell, cell, cell)])
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    shown = ["UserWarning: reusing 1 of" in str(cell.outputs) for cell in notebook.cells]
    assert shown == [False, False, True, True]


@pytest.mark.parametrize("part", ["decoder", "build"])
def test_a_new_label_gives_the_results_of_the_edited_code(tmp_path, monkeypatch, part):
    mine = replace(BASE, trials=1, flip=0, start=0.4, words=5, **{part: OWN[part]})
    sweep(tmp_path / "s.csv", [replace(mine, label="a")])
    monkeypatch.setitem(EDITED, "sign", -1)
    sweep(tmp_path / "s.csv", [replace(mine, label="b")])
    old, new = read_sweep(tmp_path / "s.csv")
    assert old["bit_errors"] < new["bit_errors"] == simulate(mine)["bit_errors"]


def test_with_a_label_no_checksum_of_the_code_names_the_curve(tmp_path):
    def added(signs, label):
        mine = replace(BASE, decoder=partial(keep, signs=signs), label=label)
        return sweep(tmp_path / "s.csv", [mine])

    assert [added((1,), None), added((-1,), None), added((1,), "a")] == [3, 3, 3]
    with pytest.warns(UserWarning, match="reusing 3"):
        assert added((-1,), "a") == 0


def test_two_functions_that_would_share_rows_are_not_taken_for_one(tmp_path):
    sides = [replace(BASE, decoder=partial(keep, signs=[sign])) for sign in (1, -1)]
    for setups in sides, [replace(side, label="same") for side in sides]:
        with pytest.raises(ValueError, match="different functions but one name"):
            sweep(tmp_path / "s.csv", setups)
    assert not (tmp_path / "s.csv").exists()
    with pytest.warns(UserWarning, match="only one of them is run"):
        assert sweep(tmp_path / "s.csv", [replace(BASE, build=partial(build)) for _ in "ab"]) == 3


@pytest.mark.parametrize("label", [None, "a"])
def test_a_function_with_the_name_of_one_of_ours_has_a_curve_of_its_own(tmp_path, label):
    def make_code(n, profile, rng):
        return build(n, profile, rng)

    def descent(problem, rng):
        return problem.start

    base = replace(BASE, label=label)
    sweep(
        tmp_path / "s.csv", [base, replace(base, build=make_code), replace(base, decoder=descent)]
    )
    assert len(read_sweep(tmp_path / "s.csv")) == len(set(legend_of(tmp_path / "s.csv"))) - 1 == 3


@pytest.mark.slow
def test_a_labelled_program_that_writes_its_own_log_resumes(sourlas):
    Path("mine.py").write_text(
        "import sys\nfrom sourlas_ref.cli import main\n"
        "print('run', file=open(sys.argv[1], 'a'))\nmain(['solve'])\n"
    )
    line = "sweep --profile 2:3 --n 8 --flip 0.1 --start 0.5 --out s.csv --json --label v1"
    runs = [sourlas(line, f'--program="{sys.executable}" mine.py run.log') for _ in range(3)]
    assert [run.json["added"] for run in runs] == [1, 0, 0]
    warning = "sourlas: reusing 1 of the rows in s.csv, made by your own program; "
    assert [run.err.startswith(warning) for run in runs] == [False, True, True]
    assert runs[1].err.count("\n") == 1


@pytest.mark.parametrize(
    "label",
    ["=1+1", 'a, "b"; c', "x decoder=belief code=1", "$\\frac{$ _β 100%", "_a%20b (cut off)"],
)
def test_a_label_stays_text(sourlas, label):
    line = "sweep --profile 2:3 --n 8 --flip 0.1 --out s.csv"
    assert label in sourlas(line, f"--label={label} ").out
    assert sourlas(line, f"--label={label}", "--json").json["added"] == 0
    [point] = read_sweep("s.csv")
    assert (point["label"], point["decoder"], point["rate"]) == (label, "descent", 1 / 3)
    [row] = csv.DictReader(Path("s.csv").read_text("ascii").splitlines())
    assert row["options"].startswith("label=")
    assert legend_of("s.csv")[0] == label


@pytest.mark.parametrize("label", ["", " ", "two\nlines", "x" * 201, 7])
def test_a_label_that_is_not_a_line_of_text_is_refused(label):
    with pytest.raises(ValueError, match="a label is one line of text"):
        replace(BASE, label=label)


def test_a_legend_shows_what_labels_alone_would_hide(tmp_path):
    sweep(tmp_path / "n.csv", [replace(BASE, n=n, label="mine") for n in (8, 9)])
    assert [text[:20] for text in legend_of(tmp_path / "n.csv")[:2]] == [
        "mine, 2:3,3:1, N = 8",
        "mine, 2:3,3:1, N = 9",
    ]
    sweep(tmp_path / "s.csv", [replace(BASE, label="a"), replace(BASE, label="b", start=None)])
    assert sum("start=0.9" in text for text in legend_of(tmp_path / "s.csv")) == 1
