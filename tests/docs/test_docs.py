"""Shell examples in the docs are run, and their links followed. Python examples run as doctests."""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest
from helpers import ROOT, SOURLAS

from sourlas_ref.cli import build_parser

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("tests/*/*.md")])
each_page = pytest.mark.parametrize("page", PAGES, ids=[page.name for page in PAGES])


def examples(text):
    """Each `$ command` of the console blocks, and the output shown under it."""
    for block in re.findall(r"```console\n(.*?)```", text, re.DOTALL):
        for command, output in re.findall(
            r"^\$ (.*\n(?:> .*\n)*)((?:(?!\$ ).*\n)*)", block, re.MULTILINE
        ):
            yield command.replace("\n> ", "\n"), output


@pytest.mark.skipif(
    not shutil.which("bash") or os.name == "nt", reason="the examples are for a Unix shell"
)
@pytest.mark.slow
@each_page
def test_console_examples_print_what_they_show(page, tmp_path):
    for name, command in ("sourlas", SOURLAS), ("python3", [sys.executable]):
        (tmp_path / name).write_text(f'#!/bin/sh\nexec {shlex.join(command)} "$@"\n')
        (tmp_path / name).chmod(0o755)
    env = os.environ | {"PATH": f"{tmp_path}:{os.environ['PATH']}", "PYTHONPATH": str(ROOT)}
    for command, shown in examples(page.read_text("utf-8")):
        done = subprocess.run(
            ["bash", "-c", command], cwd=tmp_path, env=env, capture_output=True, text=True
        )
        got = done.stdout + done.stderr
        assert doctest.OutputChecker().check_output(shown, got, doctest.ELLIPSIS), (
            f"$ {command}{got}"
        )


@each_page
def test_the_commands_of_long_measurements_still_parse(page):
    for command in re.findall(r"`sourlas ([a-z]+ [^`]*--[^`]*)`", page.read_text("utf-8")):
        assert build_parser().parse_args(shlex.split(command)).run


@each_page
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#:]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            titles = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles
            ]


def test_each_function_in_the_table_of_the_paper_is_in_its_file_and_in_its_test():
    page = (ROOT / "docs/paper.md").read_text("utf-8")
    row = r"\| \[(`.*`)\]\(\.\./(sourlas_ref/.*?)\) \| \[(.*)\]\(\.\./(tests/.*?)\)"
    rows = re.findall(row, page)
    assert len(rows) == 16
    for functions, source, test_name, test in rows:
        for name in re.findall(r"\w+", functions):
            assert f"def {name}(" in (ROOT / source).read_text("utf-8")
            tested = test_name.strip("`") if "`" in test_name else name
            assert f"{tested}(" in (ROOT / test).read_text("utf-8"), (name, test)
