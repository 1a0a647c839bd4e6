"""Where a changing figure becomes a GIF or a web page, by matplotlib's own writers."""

import html
import re
from collections.abc import Iterable
from itertools import product
from math import inf
from pathlib import Path
from tempfile import TemporaryDirectory

from ..formats.text import whole_file
from .canvas import DPI, Figure, Image, Writer, matplotlib, pillow

FRAMES_A_SECOND = 4
PAUSE = 3  # seconds for which a GIF rests on its last frame, before it begins again

# matplotlib's player fetches the icons of its buttons from the web. These stand in for them.
HEAD = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<style>
body { font-family: sans-serif; text-align: center; }
.animation, .animation img, .anim-slider { max-width: 100%; }
.fa { font-style: normal; }
.fa-minus::before { content: "\N{MINUS SIGN}"; }
.fa-plus::before { content: "+"; }
.fa-pause::before { content: "||"; }
.fa-play::before { content: "►"; }
.fa-flip-horizontal::before { content: "◄"; }
.fa-step-forward::before { content: "+1"; }
.fa-step-backward::before { content: "\N{MINUS SIGN}1"; }
.fa-fast-forward::before { content: "►|"; }
.fa-fast-backward::before { content: "|◄"; }
</style>
"""


def save_animation(
    path: str | Path, figure: Figure, steps: Iterable[object], title: str, overwrite: bool
) -> None:
    """Take a frame after each of the steps, which redraw the figure. The name decides the kind."""
    writers = matplotlib("animation")
    with whole_file(path, overwrite) as draft, TemporaryDirectory() as folder:
        if Path(path).suffix.lower() == ".gif":
            frames = Path(folder, "frames.tiff")
            record(writers.PillowWriter(), frames, figure, steps)
            write_gif(frames, draft)
        else:
            player = Path(folder, "player.html")
            # With its usual limit on size, the writer would drop the last frames.
            writer = writers.HTMLWriter(
                FRAMES_A_SECOND, embed_frames=True, default_mode="once", embed_limit=inf
            )
            record(writer, player, figure, steps)
            draft.write_text(as_page(player.read_text("utf-8"), title), "utf-8")


def record(writer: Writer, path: Path, figure: Figure, steps: Iterable[object]) -> None:
    writer.setup(figure, path, DPI)
    # A notebook crops each picture to its ink, but frames must all be of one size.
    with matplotlib("style").context({"savefig.bbox": None}):
        for _ in steps:
            writer.grab_frame()
    writer.finish()


def write_gif(source: Path, path: Path) -> None:
    """The frames of a file in full colour, as a GIF that loops.

    Left to itself, the writer picks 256 colours afresh for each frame. Then the curves flicker, and
    no pixel can be carried over from the frame before. So all the frames get one palette.
    """
    images = pillow("Image")
    with images.open(source) as file:
        file.seek(file.n_frames - 1)
        palette = palette_for(file.convert("RGB"))
        first, *others = (
            frame.convert("RGB").quantize(palette=palette, dither=images.Dither.NONE)
            for frame in pillow("ImageSequence").Iterator(file)
        )
    milliseconds = [1000 // FRAMES_A_SECOND] * len(others) + [1000 * PAUSE]
    first.save(path, "gif", save_all=True, append_images=others, duration=milliseconds, loop=0)


def palette_for(last_frame: Image) -> Image:
    """The colours of the last frame, which shows the most, and a coarse grid for the noise."""
    grid = [level for colour in product((0, 85, 170, 255), repeat=3) for level in colour]
    room = 255 - len(grid) // 3  # one entry is left over to mean "as in the frame before"
    palette = last_frame.quantize(room, pillow("Image").Quantize.FASTOCTREE)
    own = palette.getpalette() or []
    palette.putpalette(own[: 3 * room] + grid)
    return palette


def as_page(player: str, title: str) -> str:
    """A whole page that needs no network."""
    player = re.sub(r"<link[^>]*>", "", player)
    player = player.replace("<img ", f'<img alt="{html.escape(title)}" ')
    return f"{HEAD}<title>{html.escape(title)}</title>\n{player}</html>\n"
