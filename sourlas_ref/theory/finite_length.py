"""Estimate the best frame error rate at a finite length. Next: `message_passing`.

Shannon's bound holds for very long messages. A code of finite length fails at a lower flip rate,
because the number of flipped bits varies from word to word.
"""

from math import erfc, log2, sqrt

from .._inputs import as_count, as_flip, as_real, require
from ..shannon import shannon_rate


def least_block_error_rate(rate: float, flip: float, n: int) -> float:
    """Estimate the lowest frame error rate that any code for n message bits can have.

    This is the normal approximation (Polyanskiy, Poor and Verdu, 2010), and not a strict bound. The
    M = n / R received bits carry M (1 - H2(f)) bits of information on average, with the variance
    M f (1 - f) log2((1 - f) / f)^2. A frame is lost when they carry less than n - log2(M) / 2.

    Args:
        rate: The code rate R, which is message bits divided by bits sent.
        flip: The flip rate f of the binary symmetric channel.
        n: The number of message bits.

    Returns:
        The estimated fraction of words that are decoded with at least one wrong bit.

    >>> f"{least_block_error_rate(1 / 7, 0.276, 10_000):.1e}"
    '9.3e-04'
    """
    require(as_real("the rate", rate) > 0, "the rate must be above 0")
    flip = as_flip(flip)
    sent = as_count("n", n, 1) / rate
    spare = sent * shannon_rate(flip) - n + log2(sent) / 2
    if flip in (0, 0.5):  # the information in a word does not vary
        return float(spare < 0)
    spread = sqrt(sent * flip * (1 - flip)) * log2((1 - flip) / flip)
    return normal_tail(spare / spread)


def normal_tail(z: float) -> float:
    """Return Q(z), the probability that a standard Gaussian variable is above z.

    >>> round(normal_tail(1), 4)
    0.1587
    """
    return erfc(z / sqrt(2)) / 2
