"""The table of channels. A bit is sent as its spin, and arrives as a value y.

The evidence for that spin is the field beta y, where beta depends only on the noise level.
"""

from collections.abc import Callable, Sequence
from random import Random
from typing import NamedTuple

from .._inputs import as_beta
from ..channel import nishimori_beta
from ..extensions import channels
from ..theory.shannon import shannon_rate

Values = Sequence[float]  # what arrives: one number for each symbol sent


class Channel(NamedTuple):
    send: Callable[[Values, float, Random], Values]  # adds noise of a level to the spins sent
    beta: Callable[[float], float]  # the Nishimori value; it refuses a level that makes no sense
    capacity: Callable[[float], float]  # in bits a use
    useless: float  # a level at which nothing gets through, or next to nothing


CHANNELS = {
    "binary": Channel(channels.add_flips, nishimori_beta, shannon_rate, 0.5),
    "gaussian": Channel(
        channels.add_gaussian, channels.gaussian_beta, channels.gaussian_capacity, 100
    ),
    "erasure": Channel(channels.add_erasures, channels.erasure_beta, channels.erasure_capacity, 1),
}


class Noise(NamedTuple):
    """A channel at a level: a flip rate, a sigma or an erasure rate.

    >>> Noise("gaussian", 2).beta
    0.25
    """

    channel: str
    level: float

    def send(self, signal: Values, rng: Random) -> Values:
        return CHANNELS[self.channel].send(signal, self.level, rng)

    @property
    def beta(self) -> float:
        return as_beta(CHANNELS[self.channel].beta(self.level))

    @property
    def capacity(self) -> float:
        return CHANNELS[self.channel].capacity(self.level)
