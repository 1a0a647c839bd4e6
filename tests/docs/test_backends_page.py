"""The Python examples of the page "Checking your backend" do what it says."""

import re

import pytest
from helpers import ROOT

pytest.importorskip("numpy")

PAGE = (ROOT / "docs/backends.md").read_text("utf-8")
MODULE, ITS_TEST, RECIPE = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)
NUMPY_BACKEND = (ROOT / "tests/backends/numpy_backend.py").read_text("utf-8")


def run_its_test():
    names = {}
    exec(ITS_TEST, names)
    names["test_mine"]()


def test_the_opening_module_passes_the_command_and_its_own_test(sourlas, write_module):
    write_module("mine", MODULE)
    assert sourlas("check --backend mine").out.startswith("OK in part: 18 passed")
    run_its_test()


@pytest.mark.parametrize(
    "source",
    [MODULE.replace("-np.dot", "np.dot"), NUMPY_BACKEND.replace("def energy", "def enrgy")],
    ids=["wrong", "misnamed"],
)
def test_that_test_fails_if_energy_is_wrong_or_was_never_called(write_module, source):
    write_module("mine", source)
    with pytest.raises(AssertionError):
        run_its_test()


@pytest.mark.slow
def test_the_row_of_table_1_prints_what_the_page_shows(write_module, capsys):
    write_module("mine", NUMPY_BACKEND)
    exec(RECIPE, {})
    assert f"```text\n{capsys.readouterr().out}```" in PAGE


@pytest.mark.parametrize(
    ("old", "new"), [("def run_cascade", "def run_casade"), ('"flip": True', '"flip": False')]
)
def test_the_row_does_not_match_if_the_cascade_is_missing_or_wrong(write_module, capsys, old, new):
    write_module("mine", NUMPY_BACKEND.replace(old, new))
    exec(RECIPE.replace("10_000", "40"), {})
    assert "every word has our overlap: False" in capsys.readouterr().out
