import shutil
from pathlib import Path

import pytest
from helpers import ROOT

from sourlas_ref.experiments import simulate
from sourlas_ref.paper.claims import Claim, verdict
from sourlas_ref.paper.measure import read_results, run_group
from sourlas_ref.paper.plan import plan
from sourlas_ref.paper.report import FIGURES

SAVED = ROOT / "docs/paper"


@pytest.mark.parametrize(
    ("paper", "values", "expected"),
    [
        ("0.940", [0.937, 0.939], "borne out"),
        ("0.940", [0.9385], "close"),
        ("0.940", [0.90, 0.901], "not borne out"),
        ("0.940", [0.5, 0.95], "undecided"),
        ("0.60 to 0.62", [0.61], "borne out"),
        ((0, 1), [0.1, 0.11], "borne out"),
        ((0, 1), [0.1, -0.05], "undecided"),
        ((0, 1), [-0.1, -0.11], "not borne out"),
    ],
)
def test_the_verdict_follows_the_stated_rule(paper, values, expected):
    assert verdict(Claim("", "", paper, values)) == expected


def test_the_committed_report_is_what_its_numbers_give(sourlas):
    shutil.copy(SAVED / "results.json", ".")
    assert sourlas("paper --out . --redraw").status == 0
    assert Path("report.md").read_text("utf-8") == (SAVED / "report.md").read_text("utf-8")
    assert all(Path(name).stat().st_size > 10_000 for name in FIGURES)
    assert sourlas("paper --out . --quick").refused("exists already")
    Path("results.json").write_text('{"format": 1}')
    assert sourlas("paper --out . --redraw").refused("incomplete")


@pytest.mark.slow
def test_the_committed_numbers_are_what_the_code_gives():
    saved, runs = read_results(SAVED / "results.json")["runs"], plan(10_000, 10, 0)
    assert saved.keys() == runs.keys()
    found = run_group({name: runs[name] for name in ("case b", "basin b", "odd blind")}, 3)
    assert {name: value for name, (value, _) in found.items()} == {
        name: saved[name]["values"][3] for name in found
    }


def test_a_run_of_the_plan_is_a_plain_simulation():
    setup = plan(200, 2, 5)["parallel 2:5,5:2"]
    assert [run_group({"it": setup}, trial)["it"][0] for trial in (0, 1)] == simulate(setup)[
        "overlaps"
    ]


@pytest.mark.slow
def test_the_quick_run_writes_everything(sourlas):
    assert len(sourlas("paper --out new/quick --quick --json").json["claims"]) > 50
    assert {path.name for path in Path("new/quick").iterdir()} == {
        "results.json",
        "report.md",
        *FIGURES,
    }
