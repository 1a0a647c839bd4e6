import io
import os
import shlex
import sys

import pytest
from helpers import ROOT, Outcome

from sourlas_ref.cli import main


def pytest_collection_modifyitems(items):
    """Mark the walkthrough's examples as slow, since a Markdown file cannot carry a marker."""
    for item in items:
        if item.name == "walkthrough.md":
            item.add_marker(pytest.mark.slow)


@pytest.fixture(autouse=True, scope="session")
def compiled_once(tmp_path_factory):
    """Where Python may not write bytecode, each subprocess compiles the package again.

    Give it a scratch folder.
    """
    with pytest.MonkeyPatch.context() as patch:
        if sys.dont_write_bytecode:
            patch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
            patch.setenv("PYTHONPYCACHEPREFIX", str(tmp_path_factory.mktemp("bytecode")))
        yield


@pytest.fixture
def sourlas(capsys, monkeypatch, tmp_path):
    """Runs a command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)

    def run(line, *more, stdin=""):
        monkeypatch.setattr(
            "sys.stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(stdin.encode())))
        )
        status = main([*shlex.split(line), *map(str, more)])
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def write_module(monkeypatch, tmp_path):
    """Writes a module of the user's in the current folder, which is forgotten after the test."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    names = []

    def write(name, source):
        (tmp_path / f"{name}.py").write_text(source, "utf-8")
        names.append(name)

    yield write
    for name in names:
        sys.modules.pop(name, None)
