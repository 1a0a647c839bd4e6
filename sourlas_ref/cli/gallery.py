"""The command `sourlas pictures`, which draws the pictures of the README and the walkthrough."""

from pathlib import Path

from ..experiments.sending import BLOCK, open_link, profile_for
from ..experiments.setup import Setup
from ..experiments.trace import WALKTHROUGH_SETUP, trace_word
from ..ising import to_spins
from ..pictures.canvas import canvas, require_drawable
from ..pictures.landscape import draw_landscapes
from ..pictures.sample_image import sample_image
from ..pictures.sending import compare_codes, draw_animation, draw_still
from ..pictures.trace import draw_gauge, draw_progress
from .console import say
from .options import Args, Commands, add_command

NAMES = "gauge.svg", "landscape.png", "sweeps.png", "send.png", "send.gif"
FLIP = 0.25  # This is the flip rate of the paper's Table 1.


def register(commands: Commands) -> None:
    """Add the command and its flags to the command-line parser."""
    parser = add_command(commands, "pictures", run)
    parser.requires("out", metavar="DIR", type=Path, help="the folder to draw them in")
    parser.accepts("force")


def run(args: Args) -> None:
    """draw the pictures of the walkthrough and the README"""
    args.out.mkdir(parents=True, exist_ok=True)
    paths = [args.out / name for name in NAMES]
    for path in paths:
        require_drawable(path, args.force, moving=True)
    gauge, landscape, sweeps, still, animation = paths

    trace = trace_word(WALKTHROUGH_SETUP)
    with canvas(gauge, 9.5, 3.8, args.force) as figure:
        draw_gauge(figure, trace)
    with canvas(landscape, 10, 3.8, args.force) as figure:
        draw_landscapes(figure, trace["checks"], trace["couplings"], to_spins(trace["bits"]))

    traces = {
        "plain code 2:7": trace_word(Setup({2: 7}, 10_000, FLIP, start=0.1)),
        "cascade 2:5,9:2": trace_word(Setup({2: 5, 9: 2}, 10_000, FLIP, start=0.1)),
    }
    with canvas(sweeps, 7, 3.8, args.force) as figure:
        draw_progress(figure, traces)

    link = open_link(profile_for(FLIP), BLOCK, FLIP, seed=0)
    comparison = compare_codes(sample_image(), link, seed=0)
    draw_still(still, comparison, args.force)
    draw_animation(animation, comparison, args.force)
    say([str(path) for path in paths])
