"""Error bars. Errors come in bursts, so they are taken across words, never across bits."""

from collections.abc import Sequence
from math import exp, fsum, sqrt

Interval = tuple[float, float, float]  # the estimate, and the two ends

Z = 1.96  # for 95%


def mean_and_error(values: Sequence[float]) -> tuple[float, float | None]:
    """The mean and its standard error.

    >>> mean_and_error([1, 3]), mean_and_error([1])
    ((2.0, 1.0), (1.0, None))
    """
    count = len(values)
    mean = fsum(values) / count
    if count == 1:
        return mean, None
    squares = fsum((x - mean) ** 2 for x in values)
    return mean, sqrt(squares / (count * (count - 1)))


def share_interval(count: int, words: int) -> Interval:
    """A share of words, with Wilson's interval.

    >>> [round(x, 3) for x in share_interval(0, 100)]
    [0.0, 0.0, 0.037]
    """
    share = count / words
    middle = count + Z * Z / 2
    half = Z * sqrt(count * (words - count) / words + Z * Z / 4)
    low = (middle - half) / (words + Z * Z)
    high = (middle + half) / (words + Z * Z)
    return share, max(0.0, min(low, share)), min(1.0, max(high, share))


def counting_error(errors: int, bits: int) -> float:
    """The standard error of a rate if bits failed independently. Bursts only add to it."""
    rate = errors / bits
    return sqrt(rate * (1 - rate) / bits)


def rate_interval(errors: int, squares: int, words: int, bits: int) -> Interval:
    """The bit error rate, from the sums over words of the errors and of their squares.

    The interval is on a log scale, so that it stays above 0. Words that happen to agree do not make
    it narrower than counting allows. With no errors, or one word, there is no spread to go by; but
    the rate cannot pass the share of words with errors.

    >>> [round(x, 4) for x in rate_interval(40, 500, 4, 4000)]
    [0.01, 0.0057, 0.0176]
    """
    rate = errors / bits
    if errors == 0 or words == 1:
        return rate, 0.0, share_interval(min(errors, 1), words)[2]
    scatter = max(0, squares * words / errors**2 - 1) / (words - 1)
    relative = max(sqrt(scatter), counting_error(errors, bits) / rate)
    return rate, rate * exp(-Z * relative), min(1.0, rate * exp(Z * relative))
