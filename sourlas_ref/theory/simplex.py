"""A small linear programme: the cheapest mix of ingredients that meets every need."""

from math import inf


def cheapest_mix(gives: list[list[float]], needs: list[float]) -> list[float]:
    """The amounts x >= 0 with the least sum for which sum over i of x_i gives[i][j] >= needs[j],
    for every j.

    It runs the simplex method on the dual problem, which can start from zero. The amounts are the
    dual's prices, and are infinite if some need cannot be met.

    >>> cheapest_mix([[2, 0], [1, 1]], [4, 1])
    [1.5, 1.0]
    """
    rows = [[*row, *(float(i == j) for j in range(len(gives))), 1.0] for i, row in enumerate(gives)]
    prices = [-need for need in needs] + [0.0] * (len(gives) + 1)
    while (lowest := min(prices[:-1])) < -1e-9:
        column = prices.index(lowest)
        usable = [row for row in rows if row[column] > 1e-9]
        if not usable:
            return [inf] * len(gives)
        pivot = min(usable, key=lambda row: row[-1] / row[column])
        pivot[:] = [x / pivot[column] for x in pivot]
        for row in *rows, prices:
            if row is not pivot:
                row[:] = [x - row[column] * y for x, y in zip(row, pivot, strict=True)]
    return prices[len(needs) : -1]
