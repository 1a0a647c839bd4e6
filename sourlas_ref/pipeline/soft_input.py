"""Convert a received word, in any of its forms, to one field for each bit of the codeword.

A field above 0 favours bit 1.
"""

from collections.abc import Iterable
from math import copysign, isnan
from numbers import Real
from statistics import median
from typing import NamedTuple

from .._inputs import HUGE, informative_beta, require
from .channels import Channel, Values

SPIN_OF: dict[float | None, int] = {0: -1, None: 0, 1: 1}
OUTLIER = 1e9  # A value this large may be a program's way to write infinity, so it sets no scale.


class SoftWord(NamedTuple):
    """A received word in which bit a has the field beta * values[a].

    The values are about 1 in size, as couplings are. Beta, the inverse temperature, sets the scale.
    """

    values: Values
    beta: float

    @property
    def fields(self) -> list[float]:
        return [self.beta * y for y in self.values]

    def inverted(self) -> "SoftWord":
        """Return the word with the sign of every value changed."""
        return SoftWord([-y for y in self.values], self.beta)

    def clipped(self, limit: float) -> Values:
        """Return the values, with none larger than the limit in size."""
        return [max(-limit, min(limit, y)) for y in self.values]

    def median_size(self) -> float:
        """Return the median magnitude of the values, ignoring magnitudes of 0 or at least 1e9."""
        sizes = [abs(y) for y in self.values if 0 < abs(y) < OUTLIER]
        return median(sizes or [1])


def to_soft_word(word: Iterable[float | None], channel: Channel | None) -> SoftWord:
    """Convert a received word to a `SoftWord`, which gives the field on each bit.

    The word holds reals if that is the channel's output. Otherwise it holds bits, with None for a
    bit that was lost. If `channel` is None, the word holds log-likelihood ratios.

    >>> from .channels import CHANNELS
    >>> to_soft_word([0.5, -1.2], CHANNELS["gaussian"].at(2))
    SoftWord(values=[0.5, -1.2], beta=0.25)
    >>> to_soft_word([0, None, 1], CHANNELS["erasure"].at(0.3)).values
    [-1, 0, 1]
    """
    if channel is None:
        return from_llrs(as_reals(word))
    beta = informative_beta(channel.beta)
    if channel.output == "reals":
        return SoftWord(as_reals(word), beta)
    symbols = list(word)
    for bit in set(symbols):
        require(bit in SPIN_OF, f"bits must be 0 or 1, or None if erased, not {bit!r}")
    return SoftWord([SPIN_OF[bit] for bit in symbols], beta)


def as_reals(word: Iterable[object]) -> list[float]:
    """Return the received values as floats. Raise ValueError for NaN or a non-number.

    Infinite values are allowed.
    """
    values = []
    for y in word:
        if not isinstance(y, Real) or isnan(y):
            raise ValueError(f"soft values must be numbers, not {y!r}")
        values.append(float(y))
    return values


def from_llrs(llrs: list[float]) -> SoftWord:
    """Convert log-likelihood ratios L = ln(P(0) / P(1)) to a `SoftWord` with the fields -L / 2.

    Each field is stored as beta times a value, where beta is the median magnitude of the fields.

    >>> from_llrs([4.0, -2.0, 0.0, -1.0])
    SoftWord(values=[-2.0, 1.0, -0.0, 0.5], beta=1.0)
    """
    fields = [-L / 2 for L in llrs]
    finite = [abs(h) for h in fields if 0 < abs(h) < HUGE / 2]
    if not finite:  # Each bit is certain or lost, as on the erasure channel.
        return SoftWord([copysign(1, h) if h else 0 for h in fields], HUGE)
    ordinary = [size for size in finite if size < OUTLIER]
    beta = max(median(ordinary or finite), 1 / OUTLIER)
    return SoftWord([h / beta for h in fields], beta)
