"""The prose of the hand-written pages is wrapped at the same width as the code."""

import re

import pytest
from helpers import ROOT

WIDTH = 100
GENERATED = {"docs/api.md", "docs/paper/report.md"}
PATHS = [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("tests/**/*.md")]
PAGES = sorted({path.relative_to(ROOT).as_posix() for path in PATHS} - GENERATED)

CODE_BLOCK = re.compile(r"^```.*?^```|(?<=\n\n)(?:    [^\n]*\n)+", re.DOTALL | re.MULTILINE)
# A table's row, a heading, and a lone image or link cannot be broken.
UNBREAKABLE = re.compile(r"\|.*|#+ .*| *!?\[[^\]]*\]\([^)]*\)\S*")


def long_lines(text):
    """Return the lines of prose that are too long."""
    lines = CODE_BLOCK.sub("", text).splitlines()
    return [line for line in lines if len(line) > WIDTH and not UNBREAKABLE.fullmatch(line)]


@pytest.mark.parametrize("page", PAGES)
def test_prose_is_wrapped(page):
    assert long_lines((ROOT / page).read_text("utf-8")) == []


def test_only_prose_is_held_to_the_width():
    words = "word " * 20 + "end"
    exempt = [f"| {words} |", f"## {words}", f"![{words}](a.png)", f"```\n{words}\n```"]
    prose = [words, f"- {words}", f"[a link](a.md) {words}"]
    assert long_lines("\n\n".join([*exempt, f"    {words}", *prose])) == prose
