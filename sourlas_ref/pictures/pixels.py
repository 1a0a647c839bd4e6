"""From a picture's file to the bytes that are sent, and from bytes back to a panel."""

import warnings
from importlib import import_module
from math import ceil
from pathlib import Path
from typing import Any, NamedTuple

from .canvas import Axes, matplotlib

Image = Any  # Pillow's

LONGEST_SIDE = 400  # a larger picture is thinned: a panel could not show its single wrong pixels
WHITE_16 = 2**16 - 1


class Pixels(NamedTuple):
    data: bytes  # red, green and blue, row by row
    rows: int
    columns: int


def read_pixels(path: str | Path) -> Pixels:
    """The picture as a viewer shows it: upright, on white, and with 8 bits a channel."""
    matplotlib("image")  # Pillow comes with it
    pillow = import_module("PIL.Image")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about odd metadata, and about size
            with pillow.open(path) as file:
                image = import_module("PIL.ImageOps").exif_transpose(file)
    except pillow.DecompressionBombError:
        raise ValueError(f"{path} has too many pixels for --plot to draw it") from None
    except (OSError, SyntaxError, ValueError):
        raise ValueError(
            f"{path} is not a picture that matplotlib can read, so --plot cannot draw it"
        ) from None

    step = ceil(max(image.size) / LONGEST_SIDE)
    columns, rows = (ceil(side / step) for side in image.size)
    image = image.resize((columns, rows), pillow.Resampling.NEAREST)

    paper = pillow.new("RGBA", image.size, "white")
    paper.alpha_composite(with_8_bits(image))
    return Pixels(paper.convert("RGB").tobytes(), rows, columns)


def with_8_bits(image: "Image") -> "Image":
    """Red, green, blue and opacity. Pillow scales deep colours down, but it clips deep greys."""
    if not image.mode.startswith(("I", "F")):
        return image.convert("RGBA")
    levels = matplotlib("image").pil_to_array(image.convert("F"))
    usual_white = 1 if image.mode == "F" else WHITE_16
    white = max(usual_white, levels.max())
    greys = (255 * levels / white).clip(0, 255).round().astype("uint8")
    if "transparency" in image.info:  # one level of grey stands for "nothing here"
        greys[levels == image.info["transparency"]] = 255
    shallow: Image = import_module("PIL.Image").fromarray(greys)
    return shallow.convert("RGBA")


def show_pixels(axes: Axes, pixels: Pixels, copy: bytes) -> None:
    """Fill the axes with a copy of the picture, as it arrived."""
    image = import_module("PIL.Image").frombytes("RGB", (pixels.columns, pixels.rows), copy)
    axes.imshow(image, interpolation="nearest")
    axes.axis("off")
