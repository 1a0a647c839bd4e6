"""The table of channels. A bit is sent as its spin, -1 or +1, and arrives as a real value y.

The field on that spin is then beta y, whose size is half that of the log-likelihood ratio. Beta is
the inverse of the Nishimori temperature, and depends only on the noise level.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from math import log10, sqrt
from random import Random
from statistics import NormalDist
from typing import Literal, NamedTuple

from .._inputs import HUGE, as_beta, as_choice, as_real, require
from ..channel import nishimori_beta
from ..extensions import channels
from ..extensions.soft_fixed_point import CERTAIN_STEPS
from ..shannon import shannon_rate

Values = Sequence[float]  # one number for each symbol of a message or a word

OUTPUT_VALUES = {"bits": {-1, 1}, "erasures": {-1, 0, 1}}
MAX_DB = 100  # a larger Eb/N0, of either sign, gives a sigma that is of no use
# For each option that gives a noise level, the channel that it implies.
IMPLIED_CHANNELS = {"flip": None, "sigma": "gaussian", "ebn0": "gaussian", "erasure": "erasure"}


class Channel(NamedTuple):
    """A memoryless channel at one noise level.

    >>> CHANNELS["gaussian"].at(2).beta  # the inverse temperature 1 / sigma^2, for sigma = 2
    0.25
    """

    name: str
    level_name: str
    add_noise: Callable[[Values, float, Random], Values]
    beta_at: Callable[[float], float]  # the Nishimori beta; it refuses an impossible level
    capacity_at: Callable[[float], float]  # in bits per use
    useless_level: float  # the noise level at which the capacity is 0, or nearly
    # What arrives: "bits" are -1 or +1, "erasures" may also be 0, and "reals" are any numbers.
    output: Literal["bits", "erasures", "reals"]
    # For the batch path, which is optional: what `outputs` returns, given the level and the width.
    probabilities: Callable[[float, float], dict[float, float]] | None = None
    level_is_sigma: bool = False  # whether it is that of Gaussian noise, which has an Eb/N0
    level: float = 0

    def at(self, level: float) -> "Channel":
        """Return the same kind of channel at another noise level."""
        return self._replace(level=level)

    def transmit(self, spins: Values, rng: Random) -> Values:
        """Return the values that arrive when these spins are sent."""
        values = self.add_noise(spins, self.level, rng)
        if self.output != "reals":
            error = f"the {self.name} channel declares {self.output}, but gives other values"
            require(set(values) <= OUTPUT_VALUES[self.output], error)
        return values

    def outputs(self, width: float) -> dict[float, float]:
        """Return the probability of each y if +1 is sent. Reals are put in bins of this width."""
        assert self.probabilities, "a channel that does not give them has no batch path"
        return self.probabilities(self.level, width)

    @property
    def beta(self) -> float:
        return as_beta(self.beta_at(self.level))

    @property
    def certain(self) -> bool:
        """Whether a bit that arrives is never wrong, so that a decoder needs no noise level."""
        return self.at(self.useless_level / 2).beta == HUGE


def flip_probabilities(flip: float, width: float) -> dict[float, float]:
    return {1: 1 - flip, -1: flip}


def erasure_probabilities(erased: float, width: float) -> dict[float, float]:
    return {1: 1 - erased, 0: erased}


def gaussian_probabilities(sigma: float, width: float) -> dict[float, float]:
    """Return the probability that 1 plus Gaussian noise lies in each interval, by its midpoint.

    The intervals have this width, except that the first and the last reach to infinity.
    """
    if sigma == 0:
        return {1: 1}
    cuts = [j * width for j in range(-2 * CERTAIN_STEPS, 2 * CERTAIN_STEPS + 1)]
    below = [0, *map(NormalDist(1, sigma).cdf, cuts[1:-1]), 1]
    masses = [high - low for low, high in pairwise(below)]
    return {cut + width / 2: mass for cut, mass in zip(cuts, masses, strict=False)}


BSC = Channel(
    "binary",
    "flip rate",
    channels.add_flips,
    nishimori_beta,
    shannon_rate,
    useless_level=0.5,
    output="bits",
    probabilities=flip_probabilities,
)
AWGN = Channel(
    "gaussian",
    "sigma",
    channels.add_gaussian,
    channels.gaussian_beta,
    channels.gaussian_capacity,
    useless_level=100,
    output="reals",
    probabilities=gaussian_probabilities,
    level_is_sigma=True,
)
BEC = Channel(
    "erasure",
    "erasure rate",
    channels.add_erasures,
    channels.erasure_beta,
    channels.erasure_capacity,
    useless_level=1,
    output="erasures",
    probabilities=erasure_probabilities,
)
CHANNELS = {"binary": BSC, "gaussian": AWGN, "erasure": BEC}


def choose_channel(
    name: str | None, default: str, **levels: float | None
) -> tuple[Channel, float | None]:
    """Return the channel that the user's options select, and its noise level or None.

    `levels` holds the options that can set the noise level, such as `flip` and `sigma`. At most one
    may be given. An option such as `sigma` also selects the channel, if `name` is None.

    >>> channel, level = choose_channel(name=None, default="binary", flip=None, sigma=0.8)
    >>> channel.name, level
    ('gaussian', 0.8)
    """
    given = [option for option, level in levels.items() if level is not None]
    flags = " and ".join(f"--{option}" for option in given)
    require(len(given) <= 1, f"{flags} each set the noise level: give only one of them")
    level = levels[given[0]] if given else None
    implied = IMPLIED_CHANNELS[given[0]] if given else None
    if implied and name:
        require(name == implied, f"{flags} is for the {implied} channel, not --channel {name}")
    return CHANNELS[as_choice("channel", name or implied or default, CHANNELS)], level


def sigma_for(ebn0_db: float, rate: float) -> float:
    """Return the sigma of the AWGN channel at this Eb/N0: sigma^2 = 1 / (2 R 10^(dB / 10)).

    It is rounded to the six digits that a sweep's file keeps, so every command uses the same sigma.

    >>> sigma_for(ebn0_db=2, rate=1 / 2)
    0.794328
    """
    ebn0 = 10 ** (as_real("Eb/N0 in dB", ebn0_db, -MAX_DB, MAX_DB) / 10)
    return float(f"{1 / sqrt(2 * rate * ebn0):.6g}")


def ebn0_for(sigma: float, rate: float) -> float | None:
    """Return the Eb/N0 in dB of the AWGN channel with this sigma, or None if there is no noise.

    >>> round(ebn0_for(sigma=0.794328, rate=1 / 2), 4)
    2.0
    """
    return -10 * log10(2 * rate) - 20 * log10(sigma) if sigma > 0 else None
