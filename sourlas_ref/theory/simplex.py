"""A small linear programme: the cheapest mix of ingredients that meets every need."""

from math import inf

ROUNDING = 1e-9  # anything smaller counts as 0


def cheapest_mix(gives: list[list[float]], needs: list[float]) -> list[float]:
    """The amounts x >= 0 with the least sum, for which sum_i x_i gives[i][j] >= needs[j] for all j.

    It runs the simplex method on the dual problem, which can start from zero. The amounts are the
    dual's prices, and are infinite if some need cannot be met.

    >>> cheapest_mix([[2, 0], [1, 1]], [4, 1])
    [1.5, 1.0]
    """
    count = len(gives)
    rows = []
    for i, row in enumerate(gives):
        slack = [float(i == j) for j in range(count)]
        rows.append([*row, *slack, 1.0])
    prices = [-need for need in needs] + [0.0] * (count + 1)

    while (lowest := min(prices[:-1])) < -ROUNDING:
        column = prices.index(lowest)
        usable = [row for row in rows if row[column] > ROUNDING]
        if not usable:
            return [inf] * count
        pivot = min(usable, key=lambda row: row[-1] / row[column])
        eliminate([*rows, prices], pivot, column)
    return prices[len(needs) : -1]


def eliminate(rows: list[list[float]], pivot: list[float], column: int) -> None:
    """In place, make that column 1 in the pivot's row and 0 in every other."""
    scale = pivot[column]
    pivot[:] = [x / scale for x in pivot]
    for row in rows:
        if row is not pivot:
            factor = row[column]
            row[:] = [x - factor * y for x, y in zip(row, pivot, strict=True)]
