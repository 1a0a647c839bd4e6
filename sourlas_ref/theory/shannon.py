"""What no code can beat: the paper's Eq. 1, and its like for a finite block. Next: `mean_field`."""

from collections.abc import Callable
from math import erfc, inf, log2, sqrt

from .._inputs import as_count, as_flip, as_real, require


def binary_entropy(p: float) -> float:
    """H2(p) = -p log2 p - (1 - p) log2 (1 - p). The paper prints it without the minus signs.

    >>> binary_entropy(0.5), binary_entropy(0), round(binary_entropy(0.11), 2)
    (1.0, 0.0, 0.5)
    """
    p = as_real("p", p)
    entropy = 0.0
    for chance in p, 1 - p:
        if 0 < chance < 1:
            entropy -= chance * log2(chance)
    return entropy


def shannon_rate(flip: float, bit_error_rate: float = 0, bias: float = 0.5) -> float:
    """R_c = (1 - H2(f)) / (H2(bias) - H2(p_b)): the highest rate with a share p_b of wrong bits.

    `bias` is the chance that a message bit is 1. At 1/2, H2(bias) = 1 and this is Eq. 1.

    >>> round(shannon_rate(0.25), 4), round(shannon_rate(0.25, bit_error_rate=0.03), 4)
    (0.1887, 0.2343)
    """
    bit_error_rate = as_real("the bit error rate", bit_error_rate, high=0.5)
    needed = binary_entropy(bias) - binary_entropy(bit_error_rate)
    if needed <= 0:
        return inf
    capacity = 1 - binary_entropy(flip)
    return capacity / needed


def critical_flip(rate: float, bit_error_rate: float = 0, bias: float = 0.5) -> float:
    """The f at which R_c(f) = R.

    >>> round(critical_flip(1 / 7), 5), round(critical_flip(1 / 3), 5)
    (0.28125, 0.17395)
    """
    noiseless = shannon_rate(0, bit_error_rate, bias)
    require(0 < rate <= noiseless, f"no flip rate allows a rate of {rate:g}")
    return boundary(lambda f: shannon_rate(f, bit_error_rate, bias) >= rate, 0, 0.5)


def least_bit_error_rate(rate: float, flip: float) -> float:
    """Eq. 1 solved for p_b. It is 0 up to the critical flip rate.

    >>> least_bit_error_rate(1 / 7, 0.25), round(least_bit_error_rate(1 / 7, 0.3), 4)
    (0.0, 0.0251)
    """
    if shannon_rate(flip) >= rate:
        return 0.0
    return boundary(lambda p: shannon_rate(flip, p) < rate, 0, 0.5)


def least_block_error_rate(rate: float, flip: float, n: int) -> float:
    """About the least share of wrong words that any code for n bits can have.

    This is the normal approximation, and no strict bound. The M = n / R bits that arrive carry
    M (1 - H2(f)) bits of information on average, with the variance M f (1 - f) log2((1 - f) / f)^2.
    A word is lost when they carry less than n - log2(M) / 2.

    >>> f"{least_block_error_rate(1 / 7, 0.276, 10_000):.1e}"
    '9.3e-04'
    """
    require(as_real("the rate", rate) > 0, "the rate must be above 0")
    flip = as_flip(flip)
    sent = as_count("n", n, 1) / rate
    spare = sent * shannon_rate(flip) - n + log2(sent) / 2
    if flip in (0, 0.5):  # every word carries the same
        return float(spare < 0)
    spread = sqrt(sent * flip * (1 - flip)) * log2((1 - flip) / flip)
    return normal_tail(spare / spread)


def normal_tail(z: float) -> float:
    """The chance that a Gaussian number is more than z standard deviations above its mean.

    >>> round(normal_tail(1), 4)
    0.1587
    """
    return erfc(z / sqrt(2)) / 2


def boundary(
    holds: Callable[[float], bool], inside: float, outside: float, steps: int = 40
) -> float:
    """Bisect between a point where something holds and one where it does not.

    >>> round(boundary(lambda x: x * x < 2, 0, 2), 6)
    1.414214
    """
    for _ in range(steps):
        middle = (inside + outside) / 2
        if holds(middle):
            inside = middle
        else:
            outside = middle
    return (inside + outside) / 2
