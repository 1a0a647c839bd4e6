"""`sourlas pictures`."""

import tempfile
from pathlib import Path

from ..experiments.sending import BLOCK, open_link, profile_for
from ..experiments.setup import Setup
from ..experiments.story import CHOSEN, tell
from ..ising import to_spins
from ..pictures.canvas import canvas, may_draw
from ..pictures.landscape import draw_landscapes
from ..pictures.sending import draw_panels, draw_postcard, read_pixels
from ..pictures.story import draw_gauge, draw_sweeps
from .options import Args, Commands, add_command

NAMES = "gauge.svg", "landscape.png", "sweeps.png", "send.png"


def register(commands: Commands) -> None:
    parser = add_command(commands, "pictures", run)
    parser.requires("out", metavar="DIR", type=Path)
    parser.accepts("force")


def run(args: Args) -> None:
    """draw the pictures of the walkthrough and the README"""
    args.out.mkdir(parents=True, exist_ok=True)
    gauge, landscape, sweeps, send = paths = [args.out / name for name in NAMES]
    for path in paths:
        may_draw(path, args.force)
    with canvas(gauge, 9.5, 5.6, args.force) as figure:
        draw_gauge(figure, tell(CHOSEN))
    with canvas(landscape, 10, 3.8, args.force) as figure:
        story = tell(CHOSEN)
        draw_landscapes(figure, story["checks"], story["couplings"], to_spins(story["bits"]))
    codes = {"plain code 2:7": {2: 7}, "cascade 2:5,9:2": {2: 5, 9: 2}}
    with canvas(sweeps, 7, 3.8, args.force) as figure:
        draw_sweeps(
            figure,
            {
                name: tell(Setup(profile, 10_000, 0.25, start=0.1))
                for name, profile in codes.items()
            },
        )
    with tempfile.TemporaryDirectory() as folder:
        with canvas(Path(folder, "postcard.png"), 2.1, 1.4) as figure:
            figure.set_layout_engine("none")
            draw_postcard(figure)
        pixels = read_pixels(Path(folder, "postcard.png"))
    draw_panels(send, pixels, open_link(profile_for(0.25), BLOCK, 0.25, seed=0), 0, args.force)
    print(*paths, sep="\n")
