"""Send an image's pixels with a cascade and with a plain code of equal rate, and draw both.

The plain code has only checks of one or two spins. This is what `sourlas send --plot` draws.
"""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from random import Random
from typing import NamedTuple

from ..construction import profile_of
from ..experiments.sending import (
    Link,
    as_bytes,
    open_link,
    plain_profile,
    send_steps,
    uncoded,
    wrong_bits,
)
from ..formats.profiles import format_profile
from .animation import Estimate, animate, animation_figure
from .animation_files import save_animation
from .canvas import ANIMATION_SUFFIXES, canvas
from .descriptions import with_plural
from .pixels import Pixels, show_pixels

PANEL_WIDTH = 2.6  # The width in inches of each image in the still picture.
LONGEST_NAME = 45  # The number of characters that fit above a panel of the animation.


class Comparison(NamedTuple):
    """One image, sent without a code, with the plain code, and with the cascade.

    `runs` maps the names of the two codes, the plain one first, to the receiver's estimates at the
    start and after each sweep.
    """

    pixels: Pixels
    uncoded: bytes
    runs: dict[str, list[Estimate]]
    title: str


def draw_panels(path: str | Path, pixels: Pixels, link: Link, seed: int, overwrite: bool) -> None:
    """Send the image through the channel, and save a picture of its decoding.

    Args:
        path: The file to write. A .gif or .html file is an animation, and any other is a still.
        pixels: The image to send.
        link: The cascade's code, the channel and the decoder.
        seed: The seed for the plain code and for the noise that it meets.
        overwrite: Whether an existing file may be replaced.
    """
    draw = draw_animation if Path(path).suffix.lower() in ANIMATION_SUFFIXES else draw_still
    draw(path, compare_codes(pixels, link, seed), overwrite)


def compare_codes(pixels: Pixels, link: Link, seed: int) -> Comparison:
    """Send the image with two codes of equal rate, and record both decodings.

    One is the cascade in `link`. The other is a plain code, which has only K = 1 and K = 2.
    """
    profile = profile_of(link.checks, link.n)
    plain = plain_profile(profile)
    plain_link = open_link(plain, link.n, link.flip, seed, link.decoder.name)
    name = f"cascade {format_profile(profile)}"
    if len(name) > LONGEST_NAME:
        name = name[:LONGEST_NAME] + "..."
    runs = {
        f"plain code {format_profile(plain)}": record_estimates(plain_link, pixels.data),
        name: record_estimates(link, pixels.data),
    }
    title = (
        f"The channel flips {100 * link.flip:g}% of the bits. Both codes have rate "
        f"1/{len(link.checks) / link.n:g} and use the {link.decoder.name} decoder."
    )
    return Comparison(pixels, uncoded(pixels.data, link.flip, Random(seed)), runs, title)


def record_estimates(link: Link, data: bytes) -> list[Estimate]:
    """Send the data, and return the receiver's estimate at the start and after each sweep.

    Long data is sent in pieces. A piece that finishes a stage early keeps its last estimate until
    the other pieces have finished that stage too.
    """
    pieces = [data[first : first + link.piece] for first in range(0, len(data), link.piece)]
    runs = [list(estimates_by_stage(link, piece)) for piece in pieces]
    whole = []
    for stage in zip(*runs, strict=True):
        for t in range(max(map(len, stage))):
            parts = [sweeps[min(t, len(sweeps) - 1)] for sweeps in stage]
            whole.append(Estimate(parts[0].k, b"".join(part.data for part in parts)))
    return whole


def estimates_by_stage(link: Link, piece: bytes) -> Iterator[list[Estimate]]:
    """Send one piece of the data, and yield a list of the receiver's estimates for each stage."""
    for k, steps in groupby(send_steps(link, piece), lambda step: step.k):
        yield [Estimate(k, as_bytes(step.bits, len(piece))) for step in steps]


def draw_animation(path: str | Path, comparison: Comparison, overwrite: bool) -> None:
    """Save an animation of the two decodings side by side, with one frame for each sweep."""
    pixels, _, runs, title = comparison
    figure = animation_figure(pixels)
    figure.suptitle(title)
    save_animation(path, figure, animate(figure, pixels, runs), title, overwrite)


def draw_still(path: str | Path, comparison: Comparison, overwrite: bool) -> None:
    """Save a picture of the results, in two rows.

    The top row has the original, the image sent uncoded, and the plain code's result. The bottom
    row has the cascade's result at the end of each stage.
    """
    pixels = comparison.pixels
    (plain_name, plain), (_, cascade) = comparison.runs.items()
    above = {
        "the original": pixels.data,
        "sent uncoded": comparison.uncoded,
        plain_name: plain[-1].data,
    }
    # Later estimates of a stage replace earlier ones, so each stage keeps its last.
    below = {f"cascade, up to K = {k}": data for k, data in cascade}
    columns = max(len(above), len(below))
    panel_height = PANEL_WIDTH * min(2, pixels.rows / pixels.columns)
    with canvas(path, PANEL_WIDTH * columns, 2 * panel_height + 1.4, overwrite) as figure:
        figure.suptitle(comparison.title)
        grid = figure.add_gridspec(2, columns)
        for row, images in enumerate([above, below]):
            for column, (name, data) in enumerate(images.items()):
                axes = figure.add_subplot(grid[row, column])
                show_pixels(axes, pixels, data)
                [wrong] = wrong_bits(pixels.data, [data])
                axes.set_title(f"{name}\n{with_plural(wrong, 'wrong bit')}", size="medium")
