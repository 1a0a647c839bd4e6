"""What no code can beat: Shannon's bound, the paper's Eq. 1. Next: `mean_field`."""

from collections.abc import Callable
from math import inf, log2

from .._inputs import as_real, require


def binary_entropy(p: float) -> float:
    """H2(p) = -p log2 p - (1 - p) log2 (1 - p). The paper prints it without the minus signs.

    >>> binary_entropy(0.5), binary_entropy(0), round(binary_entropy(0.11), 2)
    (1.0, 0.0, 0.5)
    """
    p = as_real("p", p)
    return sum((-x * log2(x) for x in (p, 1 - p) if 0 < x < 1), 0.0)


def shannon_rate(flip: float, bit_error_rate: float = 0, bias: float = 0.5) -> float:
    """R_c = (1 - H2(f)) / (H2(bias) - H2(p_b)): the highest rate at which a share p_b of wrong bits
    can be had.

    `bias` is the chance that a message bit is 1. At 1/2, H2(bias) = 1 and this is Eq. 1.

    >>> round(shannon_rate(0.25), 4), round(shannon_rate(0.25, bit_error_rate=0.03), 4)
    (0.1887, 0.2343)
    """
    needed = binary_entropy(bias) - binary_entropy(
        as_real("the bit error rate", bit_error_rate, high=0.5)
    )
    return (1 - binary_entropy(flip)) / needed if needed > 0 else inf


def critical_flip(rate: float, bit_error_rate: float = 0, bias: float = 0.5) -> float:
    """The f at which R_c(f) = R.

    >>> round(critical_flip(1 / 7), 5), round(critical_flip(1 / 3), 5)
    (0.28125, 0.17395)
    """
    require(
        0 < rate <= shannon_rate(0, bit_error_rate, bias), f"no flip rate allows a rate of {rate:g}"
    )
    return boundary(lambda f: shannon_rate(f, bit_error_rate, bias) >= rate, 0, 0.5)


def least_bit_error_rate(rate: float, flip: float) -> float:
    """Eq. 1 solved for p_b. It is 0 up to the critical flip rate.

    >>> least_bit_error_rate(1 / 7, 0.25), round(least_bit_error_rate(1 / 7, 0.3), 4)
    (0.0, 0.0251)
    """
    return (
        0.0
        if shannon_rate(flip) >= rate
        else boundary(lambda p: shannon_rate(flip, p) < rate, 0, 0.5)
    )


def boundary(
    holds: Callable[[float], bool], inside: float, outside: float, steps: int = 40
) -> float:
    """Bisect between a point where something holds and one where it does not.

    >>> round(boundary(lambda x: x * x < 2, 0, 2), 6)
    1.414214
    """
    for _ in range(steps):
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if holds(middle) else (inside, middle)
    return (inside + outside) / 2
