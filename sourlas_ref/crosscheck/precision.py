"""What may be asked of code that computes in single precision, which keeps 24 bits."""

from math import cosh

from .compare import TOLERANCE
from .ops import Case
from .protocol import answer, solved

PRECISIONS = ("double", "single")
EPSILON = 2**-23  # the gap between 1 and the next single
SINGLE_TOLERANCE = 1e-4  # about a thousand roundings, all in the same direction
SATURATED = 8  # backends may clip a belief as they like beyond this field

# Golden cases that need more than 24 bits, and couplings that expose the same bug with fewer.
MILDER_COUPLINGS: dict[str, list[float]] = {
    "energy-large": [2**16, 1],
    "fields-large": [2**16, 1],
    "cascade-tiny-field": [2**-34, 2**-33, -(2**-34)],
}


def tolerance_for(case: Case) -> float:
    """A message is atanh(x) with |x| up to tanh(beta J), where the slope is cosh(beta J)^2.

    >>> strong = {"op": "belief", "precision": "single", "beta": 4, "couplings": [1]}
    >>> round(tolerance_for(strong), 5)
    0.00019
    """
    if case.get("precision") != "single":
        return TOLERANCE
    if case["op"] != "belief":
        return SINGLE_TOLERANCE
    strongest = case["beta"] * max(map(abs, case["couplings"]), default=0)
    return SINGLE_TOLERANCE + EPSILON * cosh(min(strongest, SATURATED)) ** 2


def survives_single(case: Case) -> bool:
    """Is there no tie, and no comparison with a uniform, that rounding could decide?"""
    if case["op"] in ("energy", "fields", "cascade", "exact"):
        return sums_are_exact(case["couplings"])
    if case["op"] == "thermal":
        warmer = answer(case | {"beta": case["beta"] * (1 - SINGLE_TOLERANCE)})
        colder = answer(case | {"beta": case["beta"] * (1 + SINGLE_TOLERANCE)})
        return warmer == colder
    return True


def sums_are_exact(couplings: list[float]) -> bool:
    """Every sum is a whole number of the finest step among the couplings. Does it fit 23 bits?

    >>> sums_are_exact([1.75, -0.125]), sums_are_exact([2**24, 1])
    (True, False)
    """
    finest = max((J.as_integer_ratio()[1] for J in map(float, couplings)), default=1)
    return sum(map(abs, couplings)) <= 1 / finest / EPSILON


def in_single(cases: list[Case]) -> list[Case]:
    """The cases marked for single precision. One that cannot survive it is made milder or left."""
    chosen = []
    for case in cases:
        marked = case | {"precision": "single"}
        milder = MILDER_COUPLINGS.get(str(case["id"]), [])
        if survives_single(case):
            chosen.append(marked)
        elif len(milder) == len(case["checks"]):
            changes = {"id": f"{case['id']}-milder", "couplings": milder, "confirmed_by": {}}
            chosen.append(solved(marked | changes))
    return chosen
