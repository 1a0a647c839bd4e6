"""`sourlas pictures`."""

from pathlib import Path

from ..experiments.sending import BLOCK, open_link, profile_for
from ..experiments.setup import Setup
from ..experiments.story import CHOSEN, tell
from ..ising import to_spins
from ..pictures.canvas import canvas, may_draw
from ..pictures.landscape import draw_landscapes
from ..pictures.postcard import postcard
from ..pictures.sending import draw_film, draw_still, run_race
from ..pictures.story import draw_gauge, draw_sweeps
from .console import say
from .options import Args, Commands, add_command

NAMES = "gauge.svg", "landscape.png", "sweeps.png", "send.png", "send.gif"
FLIP = 0.25  # as in the paper's Table 1


def register(commands: Commands) -> None:
    parser = add_command(commands, "pictures", run)
    parser.requires("out", metavar="DIR", type=Path)
    parser.accepts("force")


def run(args: Args) -> None:
    """draw the pictures of the walkthrough and the README"""
    args.out.mkdir(parents=True, exist_ok=True)
    paths = [args.out / name for name in NAMES]
    for path in paths:
        may_draw(path, args.force, moving=True)
    gauge, landscape, sweeps, still, film = paths

    story = tell(CHOSEN)
    with canvas(gauge, 9.5, 5.6, args.force) as figure:
        draw_gauge(figure, story)
    with canvas(landscape, 10, 3.8, args.force) as figure:
        draw_landscapes(figure, story["checks"], story["couplings"], to_spins(story["bits"]))

    stories = {
        "plain code 2:7": tell(Setup({2: 7}, 10_000, FLIP, start=0.1)),
        "cascade 2:5,9:2": tell(Setup({2: 5, 9: 2}, 10_000, FLIP, start=0.1)),
    }
    with canvas(sweeps, 7, 3.8, args.force) as figure:
        draw_sweeps(figure, stories)

    link = open_link(profile_for(FLIP), BLOCK, FLIP, seed=0)
    race = run_race(postcard(), link, seed=0)
    draw_still(still, race, args.force)
    draw_film(film, race, args.force)
    say([str(path) for path in paths])
