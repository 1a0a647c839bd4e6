"""From a picture's file to the bytes that are sent, and from bytes back to a panel."""

import warnings
from array import array
from math import ceil, isfinite
from pathlib import Path
from typing import NamedTuple

from .canvas import Axes, Image, pillow

LONGEST_SIDE = 400  # a larger picture is thinned: a panel could not show its single wrong pixels
WHITE_16 = 2**16 - 1


class Pixels(NamedTuple):
    data: bytes  # red, green and blue, row by row
    rows: int
    columns: int


def read_pixels(path: str | Path) -> Pixels:
    """The picture as a viewer shows it: upright, on white, and with 8 bits a channel."""
    images = pillow("Image")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about odd metadata, and about size
            with images.open(path) as file:
                image = pillow("ImageOps").exif_transpose(file)
    except images.DecompressionBombError:
        raise ValueError(f"{path} has too many pixels for --plot to draw it") from None
    except (OSError, SyntaxError, ValueError):
        raise ValueError(
            f"{path} is not a picture that matplotlib can read, so --plot cannot draw it"
        ) from None

    step = ceil(max(image.size) / LONGEST_SIDE)
    columns, rows = (ceil(side / step) for side in image.size)
    image = image.resize((columns, rows), images.Resampling.NEAREST)

    paper = images.new("RGBA", image.size, "white")
    paper.alpha_composite(with_8_bits(image))
    return Pixels(paper.convert("RGB").tobytes(), rows, columns)


def with_8_bits(image: Image) -> Image:
    """Red, green, blue and opacity. Pillow scales deep colours down, but it clips deep greys."""
    if not image.mode.startswith(("I", "F")):
        return image.convert("RGBA")
    levels = array("f", image.convert("F").tobytes())
    usual_white = 1 if image.mode == "F" else WHITE_16
    white = max([usual_white, *filter(isfinite, levels)])
    clear = image.info.get("transparency")  # one level may stand for "nothing here"

    def grey(level: float) -> int:
        if level == clear or level > white:
            return 255
        return round(255 * level / white) if level > 0 else 0

    shallow: Image = pillow("Image").frombytes("L", image.size, bytes(map(grey, levels)))
    return shallow.convert("RGBA")


def show_pixels(axes: Axes, pixels: Pixels, copy: bytes) -> None:
    """Fill the axes with a copy of the picture, as it arrived."""
    image = pillow("Image").frombytes("RGB", (pixels.columns, pixels.rows), copy)
    if axes.images:
        axes.images[0].set_data(image)
    else:
        axes.imshow(image, interpolation="nearest")
    axes.axis("off")
