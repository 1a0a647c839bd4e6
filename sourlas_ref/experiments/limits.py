"""Find Shannon's limit for a family of codes and a channel, as a highest noise level."""

from ..bisection import bisection
from ..pipeline.channels import Channel
from ..pipeline.code import Code


def highest_noise(
    rate: float, family: type[Code], channel: Channel, bias: float, q: int | None
) -> float | None:
    """Return the highest noise level at which this rate can be error-free, or None for angles."""

    def achievable(level: float) -> bool:
        return (family.highest_rate(channel.at(level), bias, q) or 0) > rate

    if family.angles:
        return None
    return bisection(achievable, 0, 1 - 1 / q if q else channel.useless_level)
