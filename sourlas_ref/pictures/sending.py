"""A picture's pixels sent uncoded, by the plain code and by the cascade, side by side."""

from pathlib import Path
from random import Random

from ..cascade import default_stages
from ..construction import profile_of
from ..experiments.sending import Link, open_link, plain_profile, send_whole, uncoded, wrong_bits
from ..formats.profiles import format_profile
from .canvas import BLUE, GREEN, ORANGE, Figure, canvas, matplotlib
from .pixels import Pixels
from .pixels import read_pixels as read_pixels


def panels(pixels: Pixels, link: Link, seed: int) -> list[dict[str, bytes]]:
    """Two rows of titled copies: the picture and the two rivals, and the cascade after each stage."""
    plain = plain_profile(profile_of(link.checks, link.n))
    rivals = {
        "the original": pixels.data,
        "sent uncoded": uncoded(pixels.data, link.flip, Random(seed)),
        f"plain code {format_profile(plain)}": send_whole(
            open_link(plain, link.n, link.flip, seed), pixels.data
        )[-1],
    }
    stages = zip(default_stages(link.checks), send_whole(link, pixels.data), strict=True)
    return [rivals, {f"cascade, up to K = {k}": copy for k, copy in stages}]


def draw_panels(path: str | Path, pixels: Pixels, link: Link, seed: int, overwrite: bool) -> None:
    rows = panels(pixels, link, seed)
    across, tall = max(map(len, rows)), min(2, pixels.rows / pixels.columns)
    with canvas(path, 2.6 * across, 2 * (2.6 * tall + 0.5) + 0.4, overwrite) as figure:
        for line, row in zip(figure.subplots(2, across), rows, strict=True):
            for axes, (title, copy) in zip(line, row.items(), strict=False):
                axes.imshow(
                    memoryview(copy).cast("B", (pixels.rows, pixels.columns, 3)),
                    interpolation="nearest",
                )
                axes.set_title(
                    f"{title}\n{wrong_bits(pixels.data, [copy])[0]:,} wrong bits", size="medium"
                )
            for axes in line:
                axes.axis("off")
        cost = len(link.checks) / link.n
        figure.suptitle(
            f"The channel flips {100 * link.flip:g}% of the bits. Both codes send {cost:g} for one, and decode blind."
        )


def draw_postcard(figure: Figure) -> None:
    """Something to send."""
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, 3), ylim=(0, 2))
    axes.fill([0, 3, 3, 0], [0, 0, 2, 2], "#eaf4fb")
    axes.add_patch(matplotlib("patches").Circle((2.45, 1.5), 0.3, color=ORANGE))
    axes.fill([0, 0, 0.7, 1.3, 1.9, 3, 3], [0, 0.6, 1.15, 0.65, 1.0, 0.4, 0], BLUE)
    axes.fill([0, 0, 1.2, 2.4, 3, 3], [0, 0.3, 0.15, 0.5, 0.35, 0], GREEN)
    axes.text(0.12, 1.4, "Sourlas", size=23, weight="bold", color="#222222")
    axes.axis("off")
