"""Step 12. Shannon's bound, the paper's Eq. 1: what no code can beat.

    R_c = (1 - H2(f)) / (1 - H2(p_b))

A received bit carries 1 - H2(f) bits of information. A message bit that may be wrong with
probability p_b needs only 1 - H2(p_b) of them. So a code that leaves errors, as the paper's codes
do, can work at a higher flip rate than a code that leaves none.

The functions solve this equation for each of its three quantities. Next: `thermal`.
"""

from math import inf, log2

from ._inputs import as_real, require
from .bisection import bisection

__all__ = ["binary_entropy", "critical_flip", "least_bit_error_rate", "shannon_rate"]


def binary_entropy(p: float) -> float:
    """Return the binary entropy, H2(p) = -p log2 p - (1 - p) log2 (1 - p).

    The paper prints this formula without the minus signs.

    Args:
        p: A probability, from 0 to 1.

    Returns:
        The entropy in bits.

    >>> binary_entropy(0.5), binary_entropy(0), round(binary_entropy(0.11), 2)
    (1.0, 0.0, 0.5)
    """
    p = as_real("p", p)
    entropy = 0.0
    for probability in p, 1 - p:
        if 0 < probability < 1:
            entropy -= probability * log2(probability)
    return entropy


def shannon_rate(flip: float, bit_error_rate: float = 0, bias: float = 0.5) -> float:
    """Return the highest code rate that Shannon's bound allows.

    The formula is R_c = (1 - H2(f)) / (H2(bias) - H2(p_b)). With bias 1/2 it is the paper's Eq. 1,
    and if p_b = 0 as well, it is the capacity of the channel.

    Args:
        flip: The flip rate f of the binary symmetric channel.
        bit_error_rate: The fraction p_b of message bits that may be wrong after decoding.
        bias: The probability that a message bit is 1.

    Returns:
        R_c, in message bits per bit sent. It is infinite if guessing alone achieves p_b.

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
    """Return Shannon's limit: the highest flip rate at which a code of this rate can work.

    Args:
        rate: The code rate R, which is message bits divided by bits sent.
        bit_error_rate: The fraction of message bits that may be wrong after decoding. With the
            default of 0, the limit is that of error-free decoding.
        bias: The probability that a message bit is 1.

    Returns:
        The flip rate f at which `shannon_rate` equals `rate`.

    >>> round(critical_flip(1 / 7), 5), round(critical_flip(1 / 3), 5)
    (0.28125, 0.17395)
    >>> round(critical_flip(1 / 7, bit_error_rate=0.05), 3)
    0.314
    """
    noiseless = shannon_rate(0, bit_error_rate, bias)
    require(0 < rate <= noiseless, f"no flip rate allows a rate of {rate:g}")

    def allowed(flip: float) -> bool:
        return shannon_rate(flip, bit_error_rate, bias) >= rate

    return bisection(allowed, 0, 0.5)


def least_bit_error_rate(rate: float, flip: float) -> float:
    """Return the lowest bit error rate that any code of this rate can have, by the paper's Eq. 1.

    Args:
        rate: The code rate R, which is message bits divided by bits sent.
        flip: The flip rate f of the binary symmetric channel.

    Returns:
        The bit error rate p_b. It is 0 for flip rates up to `critical_flip(rate)`.

    >>> least_bit_error_rate(1 / 7, 0.25), round(least_bit_error_rate(1 / 7, 0.3), 4)
    (0.0, 0.0251)
    """
    if shannon_rate(flip) >= rate:
        return 0.0

    def forbidden(bit_error_rate: float) -> bool:
        return shannon_rate(flip, bit_error_rate) < rate

    return bisection(forbidden, 0, 0.5)
