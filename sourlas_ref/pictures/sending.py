"""A picture's pixels sent by the plain code and by the cascade, side by side."""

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
from .animation import save_animation
from .canvas import MOVING, canvas
from .descriptions import counted
from .film import Held, film_figure, play
from .pixels import Pixels, show_pixels

PANEL = 2.6  # inches across, in the still
LONGEST_NAME = 45  # letters that fit above a panel of the film


class Race(NamedTuple):
    """One picture, and what the receiver holds sweep by sweep under each code."""

    pixels: Pixels
    uncoded: bytes
    plain_name: str
    plain: list[Held]
    cascade_name: str
    cascade: list[Held]
    title: str


def draw_panels(path: str | Path, pixels: Pixels, link: Link, seed: int, overwrite: bool) -> None:
    """A film or a still, as the name's ending says."""
    draw = draw_film if Path(path).suffix.lower() in MOVING else draw_still
    draw(path, run_race(pixels, link, seed), overwrite)


def run_race(pixels: Pixels, link: Link, seed: int) -> Race:
    profile = profile_of(link.checks, link.n)
    plain = plain_profile(profile)
    fresh = open_link(plain, link.n, link.flip, seed)
    rival = link._replace(checks=fresh.checks, rng=fresh.rng)  # the same link in all else
    cost = len(link.checks) / link.n
    return Race(
        pixels,
        uncoded(pixels.data, link.flip, Random(seed)),
        plain_name=f"plain code {format_profile(plain)}",
        plain=follow(rival, pixels.data),
        cascade_name=cut_short(f"cascade {format_profile(profile)}"),
        cascade=follow(link, pixels.data),
        title=f"The channel flips {100 * link.flip:g}% of the bits. "
        f"Both codes send {cost:g} for one, and decode blind.",
    )


def cut_short(name: str) -> str:
    return name if len(name) <= LONGEST_NAME else name[:LONGEST_NAME] + "..."


def follow(link: Link, data: bytes) -> list[Held]:
    """What the receiver holds at the start and after each sweep.

    Long data goes in pieces. One that ends a stage early waits for the others, as a word does.
    """
    pieces = [data[first : first + link.piece] for first in range(0, len(data), link.piece)]
    runs = [list(stages_of(link, piece)) for piece in pieces]
    whole = []
    for stage in zip(*runs, strict=True):
        for t in range(max(map(len, stage))):
            parts = [sweeps[min(t, len(sweeps) - 1)] for sweeps in stage]
            whole.append(Held(parts[0].k, b"".join(part.data for part in parts)))
    return whole


def stages_of(link: Link, piece: bytes) -> Iterator[list[Held]]:
    for k, steps in groupby(send_steps(link, piece), lambda step: step.k):
        yield [Held(k, as_bytes(step.bits, len(piece))) for step in steps]


def draw_film(path: str | Path, race: Race, overwrite: bool) -> None:
    figure = film_figure(race.pixels)
    figure.suptitle(race.title)
    runs = {race.plain_name: race.plain, race.cascade_name: race.cascade}
    save_animation(path, figure, play(figure, race.pixels, runs), race.title, overwrite)


def draw_still(path: str | Path, race: Race, overwrite: bool) -> None:
    """Above, the picture and the two rivals. Below, the cascade at the end of each stage."""
    pixels = race.pixels
    above = {
        "the original": pixels.data,
        "sent uncoded": race.uncoded,
        race.plain_name: race.plain[-1].data,
    }
    below = {f"cascade, up to K = {held.k}": held.data for held in race.cascade}  # the last stays
    across = max(len(above), len(below))
    panel_height = PANEL * min(2, pixels.rows / pixels.columns)
    with canvas(path, PANEL * across, 2 * panel_height + 1.4, overwrite) as figure:
        figure.suptitle(race.title)
        grid = figure.add_gridspec(2, across)
        for row, copies in enumerate([above, below]):
            for column, (name, copy) in enumerate(copies.items()):
                axes = figure.add_subplot(grid[row, column])
                show_pixels(axes, pixels, copy)
                [wrong] = wrong_bits(pixels.data, [copy])
                axes.set_title(f"{name}\n{counted(wrong, 'wrong bit')}", size="medium")
