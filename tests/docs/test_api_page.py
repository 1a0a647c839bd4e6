"""docs/api.md lists every public name, and is up to date."""

import ast
import inspect
import re
from importlib import import_module

import api_page
from helpers import APPENDICES, ROOT, STEPS_IN_ORDER

MODULES = api_page.public_modules(ROOT)

STEPS = '''
from typing import NamedTuple

Bits = list[int]  # a word

# A first line,
# and a second.
LIMIT = max(
    1,
    2,
)


class Point(NamedTuple):
    """A point."""

    x: int
    y: str = "é"


Spot = Point


def add(a: int, /, b=1, *, c: "Bits" = (), **more: int) -> int:
    """Return a * b,
    or `a * c`.

    Not this.
    """
'''


def test_the_page_is_up_to_date():
    current = (ROOT / "docs" / "api.md").read_text("utf-8") == api_page.render()
    assert current, "docs/api.md is stale: run `python3 tests/docs/api_page.py`"


def test_every_public_name_is_on_the_page_and_each_function_is_described_once():
    page = api_page.render()
    for _, _, names in MODULES:
        assert [name for name in names if f"`{name}`" not in page] == []
    for name in "run_cascade", "mean_sign", "energy", "DecodeResult":
        assert len(re.findall(rf"^(def|class) {name}\(", page, re.MULTILINE)) == 1
    assert "class Heard" not in page


def test_the_page_follows_the_reading_order():
    headings = re.findall(r"^## sourlas_ref\.(\w+)$", api_page.render(), re.MULTILINE)
    with_public_names = [name for name in STEPS_IN_ORDER + APPENDICES if name != "blind"]
    assert headings[: len(with_public_names)] == with_public_names


def test_every_public_name_has_a_summary():
    missing = []
    for dotted, path, names in MODULES:
        for name in names:
            if not api_page.summary(*api_page.definition(path, name)):
                missing.append(f"{dotted}.{name}")
    assert not missing, "give each a docstring, or a comment if it is an assignment"


def test_the_names_and_parameters_are_those_that_python_sees():
    for dotted, path, names in MODULES:
        module = import_module(dotted)
        assert names == module.__all__
        for name in names:
            source, node = api_page.definition(path, name)
            if isinstance(node, ast.FunctionDef):
                listed = api_page.parameters(source, node)
                shown = [item.split()[0].strip("*/:") for item in listed]
                real = inspect.signature(getattr(module, name)).parameters
                assert list(filter(None, shown)) == list(real)


def test_each_kind_of_name_is_followed_to_its_definition(tmp_path):
    package = tmp_path / "sourlas_ref"
    package.mkdir()
    (package / "steps.py").write_text(STEPS + '__all__ = ["Bits", "LIMIT"]', "utf-8")
    exports = 'from .steps import Spot, add as plus\n__all__ = ["Spot", "plus"]'
    (package / "__init__.py").write_text(exports, "utf-8")
    page = api_page.render(tmp_path)
    for expected in (
        "[`Spot`](../sourlas_ref/steps.py)**: A point.\n",
        'class Spot(x: int, y: str = "é")\n',
        ": Return a \\* b, or `a * c`.\n",
        'def plus(a: int, /, b = 1, *, c: "Bits" = (), **more: int) -> int\n',
        "## sourlas_ref.steps\n",
        ": a word\n\n```python\nBits = list[int]\n",
        ": A first line, and a second.\n\n```python\nLIMIT = max(1, 2)\n",
    ):
        assert expected in page
