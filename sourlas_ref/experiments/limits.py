"""Shannon's bound for each family and channel, as a highest rate and as a highest noise level."""

from ..bisection import bisection
from ..extensions.multilevel import symbol_capacity
from ..pipeline.channels import Channel
from ..shannon import binary_entropy


def highest_rate(family: str, channel: Channel, bias: float, q: int | None) -> float | None:
    """Return the highest error-free rate: the capacity divided by the entropy of a message symbol.

    Return None for a code on angles ("phases"), since no rate carries a real number without error.
    """
    if family == "phases":
        return None
    if q:
        return symbol_capacity(channel.level, q)
    return channel.capacity_at(channel.level) / binary_entropy(bias)


def highest_noise(
    rate: float, family: str, channel: Channel, bias: float, q: int | None
) -> float | None:
    """Return Shannon's limit: the highest noise level at which this rate can be error-free."""

    def achievable(level: float) -> bool:
        return (highest_rate(family, channel.at(level), bias, q) or 0) > rate

    if family == "phases":
        return None
    return bisection(achievable, 0, 1 - 1 / q if q else channel.useless_level)
