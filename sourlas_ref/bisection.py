"""Solve an equation in one unknown by bisection, as `mean_field` and `shannon` need to."""

from collections.abc import Callable


def bisection(
    holds: Callable[[float], bool], inside: float, outside: float, steps: int = 40
) -> float:
    """Find the point at which a condition changes from true to false, by bisection.

    `holds` must be true at `inside` and false at `outside`; either may be the larger. Each of the
    `steps` halves the interval, and the result is the middle of the last interval.

    >>> round(bisection(lambda x: x * x < 2, 0, 2), 6)
    1.414214
    """
    for _ in range(steps):
        middle = (inside + outside) / 2
        if holds(middle):
            inside = middle
        else:
            outside = middle
    return (inside + outside) / 2
