"""The page "Try your own idea" is one script, and prints what it shows."""

import os
import re
import subprocess
import sys

import pytest
from helpers import ROOT


@pytest.mark.slow
def test_the_page_prints_what_it_shows(tmp_path):
    page = (ROOT / "docs/own-idea.md").read_text("utf-8")
    script, shown = (
        "".join(re.findall(rf"```{kind}\n(.*?)```", page, re.DOTALL)) for kind in ("python", "text")
    )
    done = subprocess.run(
        [sys.executable, "-c", script],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    assert (done.stdout, done.stderr) == (shown, "")
    assert (tmp_path / "ramp.png").read_bytes().startswith(b"\x89PNG")

    control, _, ramp = (line.split() for line in shown.splitlines()[1:4])
    assert int(control[-1]) >= int(ramp[-1]), "the control makes at least as many sweeps"
    assert float(ramp[3].strip("(")) > 0, "the ramp's interval is above zero"
