import json
import shutil
from pathlib import Path

import pytest
from helpers import ROOT

from sourlas_ref.experiments import simulate
from sourlas_ref.paper.measure import run_group
from sourlas_ref.paper.plan import plan
from sourlas_ref.paper.predict import PREDICTIONS
from sourlas_ref.paper.report import FIGURES, by_reading, where_it_holds
from sourlas_ref.paper.verdicts import Claim, Topic, verdict

SAVED = ROOT / "docs/paper"
RELEASED = ROOT / "tests/stored/results-1.0.0.json"


@pytest.fixture
def no_figures(monkeypatch):
    """As if matplotlib were not installed, which is much quicker."""
    monkeypatch.setattr("sourlas_ref.cli.paper.find_spec", lambda name: None)


@pytest.mark.parametrize(
    ("paper", "values", "expected"),
    [
        ("0.940", [0.937, 0.939], "borne out"),
        ("0.940", [0.9385], "close"),
        ("0.940", [0.90, 0.901], "not borne out"),
        ("0.940", [0.5, 0.95], "undecided"),
        ("0.940", [], "not run"),
        ("0.60 to 0.62", [0.61], "borne out"),
        ((0, 1), [0.1, 0.11], "borne out"),
        ((0, 1), [0.1, -0.05], "undecided"),
        ((0, 1), [-0.1, -0.11], "not borne out"),
        (None, [0.5], "no claim"),
    ],
)
def test_the_verdict_follows_the_stated_rule(paper, values, expected):
    assert verdict(Claim("", paper, values)) == expected


def test_a_reading_holds_only_if_its_whole_row_does():
    rows = {"both": (0.94, 0.94), "nearly": (0.94, 0.95), "half": (0.94, 0.5)}
    claims = [Claim("", "0.94", [ours], label) for label, row in rows.items() for ours in row]
    said = where_it_holds(by_reading(Topic("", "", claims)))
    assert said == "Borne out under: both. Close under: nearly."


def test_the_committed_report_is_what_its_numbers_give(sourlas):
    shutil.copy(SAVED / "results.json", ".")
    assert sourlas("paper --out . --redraw").status == 0
    assert Path("report.md").read_text("utf-8") == (SAVED / "report.md").read_text("utf-8")
    assert all(Path(name).stat().st_size > 10_000 for name in FIGURES)
    assert sourlas("paper --out . --quick").refused("exists already")


def test_the_committed_numbers_hold_every_run_and_prediction():
    results = json.loads((SAVED / "results.json").read_text())
    assert results["runs"].keys() == plan(results["n"], results["trials"], results["seed"]).keys()
    assert results["theory"].keys() == PREDICTIONS.keys()


def test_redrawing_keeps_an_edited_report_unless_forced(sourlas, no_figures):
    shutil.copy(SAVED / "results.json", ".")
    assert sourlas("paper --out . --redraw").status == 0
    assert sourlas("paper --out . --redraw").status == 0
    Path("report.md").write_text("my notes")
    assert sourlas("paper --out . --redraw").refused("--force")
    assert Path("report.md").read_text() == "my notes"
    assert sourlas("paper --out . --redraw --force").status == 0
    assert Path("report.md").read_text("utf-8").startswith("# Kanter")


@pytest.mark.slow
def test_an_edited_figure_stops_the_redraw_before_anything_is_written(sourlas):
    shutil.copy(SAVED / "results.json", ".")
    assert sourlas("paper --out . --redraw").status == 0
    Path("report.md").unlink()
    assert sourlas("paper --out . --redraw").status == 0
    Path("report.md").unlink()
    Path("flip-rate.png").write_text("retouched")
    assert sourlas("paper --out . --redraw").refused("flip-rate.png")
    assert Path("flip-rate.png").read_text() == "retouched"
    assert not Path("report.md").exists()


@pytest.mark.parametrize("lacking", ["n", "runs", "table 2:7"])
def test_incomplete_numbers_are_refused(sourlas, no_figures, lacking):
    results = json.loads((SAVED / "results.json").read_text())
    results.pop(lacking, None)
    results.get("runs", {}).pop(lacking, None)
    Path("results.json").write_text(json.dumps(results))
    assert sourlas("paper --out . --redraw").refused("incomplete")


@pytest.mark.slow
def test_the_first_releases_numbers_still_redraw(sourlas):
    shutil.copy(RELEASED, "results.json")
    rows = sourlas("paper --out . --redraw --json").json["claims"]
    found = {(row["topic"], row["claim"], row["reading"]): row for row in rows}
    best = found["Table 1", "`2:5,9:2`, N = 10,000", ""]
    assert (best["ours"], best["cavity"]) == ("0.9929 ± 0.0005", "0.9936")
    printed = found["Table 1 under each reading", "`2:7`", "`minus` ties from 0.1"]
    assert printed["ours"] == "0.9001 ± 0.0034"
    assert found["Odd connectivity helps", "C = 5", "`flip` ties from 0.1"]["verdict"] == "not run"
    assert all(Path(name).is_file() for name in FIGURES)


def test_a_run_of_the_plan_is_a_plain_simulation():
    setup = plan(200, 2, 5)["parallel 2:5,5:2"]
    overlaps = [run_group({"it": setup}, trial)["it"].value for trial in (0, 1)]
    assert overlaps == simulate(setup)["overlaps"]


@pytest.mark.slow
def test_the_quick_run_writes_everything(sourlas):
    rows = sourlas("paper --out new/quick --quick --json").json["claims"]
    assert len(rows) > 200
    assert "not run" not in {row["verdict"] for row in rows}
    written = {path.name for path in Path("new/quick").iterdir()}
    assert written == {"results.json", "report.md", *FIGURES}
