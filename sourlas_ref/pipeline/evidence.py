"""What a receiver has, as one field for each bit sent. A field above 0 speaks for bit 1."""

from collections.abc import Iterable
from math import copysign, isnan
from numbers import Real
from statistics import median
from typing import NamedTuple

from .._inputs import HUGE, require
from ..blind import informative
from .channels import Noise, Values

SPIN_OF: dict[float | None, int] = {0: -1, None: 0, 1: 1}
INFINITE = 1e9  # A value this large is some program's way to write infinity.


class Evidence(NamedTuple):
    """Bit a has the field beta * values[a]. The values are about 1 in size, as couplings are."""

    values: Values
    beta: float

    @property
    def fields(self) -> list[float]:
        return [self.beta * y for y in self.values]

    def inverted(self) -> "Evidence":
        return Evidence([-y for y in self.values], self.beta)

    def capped(self, top: float) -> "Evidence":
        return Evidence([max(-top, min(top, y)) for y in self.values], self.beta)

    def usual_size(self) -> float:
        sizes = [abs(y) for y in self.values if 0 < abs(y) < INFINITE]
        return median(sizes or [1])


def as_reals(word: Iterable[object]) -> list[float]:
    """The door. A soft value may be infinite."""
    values = []
    for y in word:
        if not isinstance(y, Real) or isnan(y):
            raise ValueError(f"soft values must be numbers, not {y!r}")
        values.append(float(y))
    return values


def from_channel(word: Iterable[float | None], noise: Noise) -> Evidence:
    """From reals if the channel is Gaussian, and otherwise from bits. None is a bit erased.

    >>> from_channel([0.5, -1.2], Noise("gaussian", 2))
    Evidence(values=[0.5, -1.2], beta=0.25)
    >>> from_channel([0, None, 1], Noise("erasure", 0.3)).values
    [-1, 0, 1]
    """
    beta = informative(noise.beta)
    if noise.channel == "gaussian":
        return Evidence(as_reals(word), beta)
    symbols = list(word)
    for bit in set(symbols):
        require(bit in SPIN_OF, f"bits must be 0 or 1, or None if erased, not {bit!r}")
    return Evidence([SPIN_OF[bit] for bit in symbols], beta)


def from_ratios(word: Iterable[float | None]) -> Evidence:
    """From L = ln(P(0) / P(1)), so the field is -L / 2. Its usual size serves as beta.

    >>> from_ratios([4, -2, 0, -1])
    Evidence(values=[-2.0, 1.0, -0.0, 0.5], beta=1.0)
    """
    fields = [-L / 2 for L in as_reals(word)]
    doubtful = [abs(h) for h in fields if 0 < abs(h) < INFINITE]
    if not doubtful:  # Each bit is certain or lost, as on the erasure channel.
        return Evidence([copysign(1, h) if h else 0 for h in fields], HUGE)
    beta = max(median(doubtful), 1 / INFINITE)
    return Evidence([h / beta for h in fields], beta)
