"""The range in which a binomial count falls but for a given chance, from its exact tails."""

from collections.abc import Iterable
from functools import lru_cache
from math import exp, lgamma, log, log1p


def chance_of(count: int, trials: int, p: float) -> float:
    """The chance of exactly so many successes.

    >>> round(chance_of(1, 3, 0.5), 9)
    0.375
    """
    ways = lgamma(trials + 1) - lgamma(count + 1) - lgamma(trials - count + 1)
    return exp(ways + count * log(p) + (trials - count) * log1p(-p))


@lru_cache(maxsize=256)
def likely_range(trials: int, p: float, risk: float) -> tuple[int, int]:
    """The least and most successes, such that each tail beyond them holds at most risk / 2.

    >>> likely_range(10, 0.5, 2 / 1000), likely_range(10, 0.5, 1 / 1000)
    ((1, 9), (0, 10))
    """

    def end_of_tail(counts: Iterable[int]) -> int:
        tail = 0.0
        for count in counts:
            tail += chance_of(count, trials, p)
            if tail > risk / 2:
                break
        return count

    return end_of_tail(range(trials + 1)), end_of_tail(range(trials, -1, -1))
