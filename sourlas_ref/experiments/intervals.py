"""Error bars. The bit errors in a word are correlated, so the spread is taken across words."""

from collections.abc import Sequence
from math import exp, fsum, sqrt

Interval = tuple[float, float, float]  # the estimate, and the two ends

Z = 1.96  # standard deviations on each side of a 95% interval
# Student's t for the same interval is close to this polynomial in 1 / (degrees of freedom). The
# first five terms are its asymptotic series, and the last two are fitted to one and two degrees.
STUDENT_SERIES = (Z, 2.372, 2.823, 2.556, 1.59, 0.7, 0.705)


def mean_and_error(values: Sequence[float]) -> tuple[float, float | None]:
    """Return the mean and its standard error, which is None for a single value.

    >>> mean_and_error([1, 3]), mean_and_error([1])
    ((2.0, 1.0), (1.0, None))
    """
    count = len(values)
    mean = fsum(values) / count
    if count == 1:
        return mean, None
    squares = fsum((x - mean) ** 2 for x in values)
    return mean, sqrt(squares / (count * (count - 1)))


def gain_interval(gains: Sequence[float]) -> Interval:
    """Return the mean of some differences of overlaps, and the ends of Student's 95% interval.

    One difference shows no spread, so its interval is the whole possible range, from -2 to 2.

    >>> [round(x, 3) for x in gain_interval([0.1, 0.2, 0.3])]
    [0.2, -0.048, 0.448]
    """
    mean, error = mean_and_error(gains)
    if error is None:
        return mean, -2.0, 2.0
    t = fsum(term / (len(gains) - 1) ** power for power, term in enumerate(STUDENT_SERIES))
    return mean, mean - t * error, mean + t * error


def wilson_interval(count: int, words: int) -> Interval:
    """Return the fraction count / words, and the two ends of Wilson's 95% interval for it.

    >>> [round(x, 3) for x in wilson_interval(count=0, words=100)]
    [0.0, 0.0, 0.037]
    """
    share = count / words
    middle = count + Z * Z / 2
    half = Z * sqrt(count * (words - count) / words + Z * Z / 4)
    low = (middle - half) / (words + Z * Z)
    high = (middle + half) / (words + Z * Z)
    return share, max(0.0, min(low, share)), min(1.0, max(high, share))


def counting_error(errors: int, bits: int) -> float:
    """Return the standard error of a bit error rate, if the errors were independent."""
    rate = errors / bits
    return sqrt(rate * (1 - rate) / bits)


def rate_interval(errors: int, squares: int, words: int, bits: int) -> Interval:
    """Return the bit error rate, and the two ends of its 95% interval.

    `errors` and `squares` are the sums over the words of the number of wrong bits and of its
    square. The interval is symmetric on a log scale, so it stays above 0. It is never narrower than
    independent errors would make it. With no errors, or with one word, no spread can be measured.
    The upper end is then that of the frame error rate, which the bit error rate cannot exceed.

    >>> [round(x, 4) for x in rate_interval(errors=40, squares=500, words=4, bits=4000)]
    [0.01, 0.0057, 0.0176]
    """
    rate = errors / bits
    if errors == 0 or words == 1:
        return rate, 0.0, wilson_interval(min(errors, 1), words)[2]
    scatter = max(0, squares * words / errors**2 - 1) / (words - 1)
    relative = max(sqrt(scatter), counting_error(errors, bits) / rate)
    return rate, rate * exp(-Z * relative), min(1.0, rate * exp(Z * relative))
