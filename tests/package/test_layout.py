"""The shape of the package."""

import ast
import re
import subprocess
import sys
from importlib import import_module

import pytest
from helpers import APPENDICES, ROOT, STEPS_IN_ORDER

from sourlas_ref.pipeline.channels import CHANNELS
from sourlas_ref.pipeline.decoders import DECODERS
from sourlas_ref.pipeline.families import FAMILIES

PACKAGE = ROOT / "sourlas_ref"
LAYERS = [
    "",
    "theory",
    "extensions",
    "fast",
    "formats",
    "pipeline",
    "crosscheck",
    "experiments",
    "paper",
    "pictures",
    "classroom",
    "cli",
]
REFERENCE = [path for path in PACKAGE.glob("*.py") if not path.name.startswith("_")]


def imports(path):
    """The full name of everything that a file imports."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        if isinstance(node, ast.ImportFrom):
            base = path.relative_to(ROOT).parts[: -node.level] if node.level else ()
            yield from (
                [*base, *filter(None, (node.module or "").split(".")), alias.name]
                for alias in node.names
            )


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way_and_need_only_the_standard_library(layer):
    for path in set((PACKAGE / layer).glob("*.py")) - {PACKAGE / "__main__.py"}:
        for top, *rest in imports(path):
            if top == "sourlas_ref":
                assert rest[0] not in LAYERS[LAYERS.index(layer) + 1 :], path
            else:
                drawing = layer == "pictures" and top in ("matplotlib", "PIL")  # for types only
                assert drawing or top in sys.stdlib_module_names, path


@pytest.mark.parametrize("layer", LAYERS)
def test_the_public_names_exist(layer):
    module = import_module(f"sourlas_ref.{layer}".rstrip("."))
    assert set(module.__all__) <= set(vars(module))


def compared_texts(path):
    """Each string that a file compares with something, and its line."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Compare):
            for side in node.left, *node.comparators:
                for item in getattr(side, "elts", [side]):
                    if isinstance(item, ast.Constant):
                        yield item.value, node.lineno


@pytest.mark.parametrize("layer", ["fast", "pipeline", "experiments", "pictures", "cli"])
def test_no_code_compares_the_name_of_a_part_with_a_string(layer):
    names = {*CHANNELS, *DECODERS, *FAMILIES}
    # The command `design` chooses among methods of the theory, which have the decoders' names.
    for path in set((PACKAGE / layer).glob("*.py")) - {PACKAGE / "cli" / "design.py"}:
        assert [found for found in compared_texts(path) if found[0] in names] == [], path


def test_every_function_of_the_reference_has_an_example():
    for path in REFERENCE:
        for node in ast.parse(path.read_text("utf-8")).body:
            assert not isinstance(node, ast.FunctionDef) or ">>>" in ast.get_docstring(node), (
                node.name
            )


def test_the_legend_and_the_files_give_the_same_reading_order():
    legend = import_module("sourlas_ref").__doc__.partition("Reading order")[2]
    columns = re.findall(r"^ +[\dA-C-]+ +(\w+(?:, \w+)*)", legend, re.MULTILINE)
    assert ", ".join(columns).split(", ") == STEPS_IN_ORDER + APPENDICES
    for number, name in enumerate(STEPS_IN_ORDER, 1):
        opening = import_module(f"sourlas_ref.{name}").__doc__
        assert opening.startswith(f"Step {number}. ")
        assert re.findall(r"Next:\s`(\w+)`", opening) == STEPS_IN_ORDER[number : number + 1]
    for letter, name in zip("ABC", APPENDICES, strict=True):
        assert import_module(f"sourlas_ref.{name}").__doc__.startswith(f"Appendix {letter}. ")


@pytest.mark.parametrize("name", STEPS_IN_ORDER)
def test_a_step_needs_no_later_step(name):
    used = {names[1] for names in imports(PACKAGE / f"{name}.py") if names[0] == "sourlas_ref"}
    later = {*STEPS_IN_ORDER[STEPS_IN_ORDER.index(name) + 1 :], *APPENDICES}
    assert used & later == ({"backend"} if name == "decoding" else set())


def test_there_is_one_blind_start():
    package = import_module("sourlas_ref")
    assert package.blind.blind_start is package.blind_start


def test_an_old_python_is_told_in_one_line_which_it_needs():
    pretend = "import sys; sys.version_info = (3, 9); import sourlas_ref"
    done = subprocess.run([sys.executable, "-c", pretend], cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "needs Python 3.10 or later" in done.stderr
    ast.parse((PACKAGE / "__init__.py").read_text("utf-8"), feature_version=(3, 6))


def test_the_tests_have_a_folder_for_each_folder_of_the_package():
    for layer in LAYERS:
        assert list((ROOT / "tests" / (layer or "reference")).glob("test_*.py")), layer


def test_no_test_file_lies_where_setuptools_would_pack_it():
    """A source archive gets `tests/test*.py` but not their helpers, so they could not run."""
    assert not list(ROOT.glob("tests/test*.py"))
