"""Layered belief propagation. The idea: multiply all of a check's means once, and divide.

The product over the other spins is the product over all, divided by one's own, so a check costs K
and not K squared. Its loops run inside `map`, in C. Pairs and triples are too short to gain from
that, and are written out. `layering` equals the reference's, up to rounding.
"""

from array import array
from collections.abc import Sequence
from math import atanh, prod, tanh
from operator import sub

from .. import layered
from ..belief import MAX_ITERATIONS, Iterate
from ..records import Beliefs, Checks, Couplings, Fields
from .collector import no_gc
from .steady import SHORT, WANDERING

TINY = 1e-200  # a smaller product may have lost digits, and is not safe to divide

Row = tuple[list[int], float]  # a check and its weight


def pairs_speak(rows: list[Row], sent: "array[float]", h: Fields) -> "array[float]":
    """Changes the fields h in place, and returns the new messages, in the order of those `sent`."""
    said: list[float] = []
    old = iter(sent)
    for ((i, j), weight), u, v in zip(rows, old, old, strict=True):
        x = h[i] - u
        y = h[j] - v
        u = atanh(weight * tanh(y))
        v = atanh(weight * tanh(x))
        h[i] = x + u
        h[j] = y + v
        said += u, v
    return array("d", said)


def triples_speak(rows: list[Row], sent: "array[float]", h: Fields) -> "array[float]":
    said: list[float] = []
    old = iter(sent)
    for ((i, j, k), weight), u, v, w in zip(rows, old, old, old, strict=True):
        x = h[i] - u
        y = h[j] - v
        z = h[k] - w
        m_x, m_y, m_z = tanh(x), tanh(y), tanh(z)
        u = atanh(weight * (m_y * m_z))
        v = atanh(weight * (m_x * m_z))
        w = atanh(weight * (m_x * m_y))
        h[i] = x + u
        h[j] = y + v
        h[k] = z + w
        said += u, v, w
    return array("d", said)


def checks_speak(rows: list[Row], sent: "array[float]", h: Fields) -> "array[float]":
    said = array("d")
    old = iter(sent)
    field_of = h.__getitem__
    for check, weight in rows:
        heard = list(map(sub, map(field_of, check), old))
        means = list(map(tanh, heard))
        product = weight * prod(means)
        if abs(product) > TINY:
            messages = [atanh(product / m) for m in means]
        else:
            messages = to_the_least_sure(means, weight)
        for i, x, u in zip(check, heard, messages, strict=True):
            h[i] = x + u
        said.fromlist(messages)
    return said


def to_the_least_sure(means: list[float], weight: float) -> list[float]:
    """When the product is all but 0, only the spin with the smallest mean can be told anything.

    >>> [round(u, 3) for u in to_the_least_sure([1.0, 0.0, -1.0], 0.5)]
    [0.0, -0.549, 0.0]
    """
    p = means.index(min(means, key=abs))
    messages = [0.0] * len(means)
    messages[p] = atanh(weight * prod(means[:p] + means[p + 1 :]))
    return messages


WRITTEN_OUT = {2: pairs_speak, 3: triples_speak}


def layering(checks: Checks, weights: list[float], priors: Fields) -> Iterate:
    """The reference's `layering`. Messages are packed, as scattered floats are slow to fetch.

    >>> [round(h, 3) for h in layering([[0, 1], [0]], [0.5, 0.5], [0.0, 0.0])(2)]
    [0.549, 0.255]
    """
    rows: dict[int, list[Row]] = {}
    for check, weight in zip(checks, weights, strict=True):
        rows.setdefault(len(check), []).append((check, weight))
    sent = {K: array("d", [0.0]) * (K * len(rows[K])) for K in rows}
    fields = list(priors)

    def iterate(k: int) -> Fields:
        for K in sorted(rows):
            if K <= k:
                speak = WRITTEN_OUT.get(K, checks_speak)
                sent[K] = speak(rows[K], sent[K], fields)
        return list(fields)

    return iterate


@no_gc()
def layered_cascade(
    checks: Checks,
    couplings: Couplings,
    beta: float,
    priors: Fields,
    stages: Sequence[int] | None = None,
    *,
    max_sweeps: int = MAX_ITERATIONS,
) -> Beliefs:
    """The reference's `layered_cascade`. A short run that wanders is done again, as in `steady`.

    >>> layered_cascade([[0], [0, 1], [0, 1, 2]], [1, -1, 1], 1, [0, 0, 0])["spins"]
    [1, -1, -1]
    """
    result = layered.layered_cascade(
        checks, couplings, beta, priors, stages, max_sweeps=max_sweeps, schedule=layering
    )
    sweeps = sum(stage["sweeps"] for stage in result["stages"])
    wandered = 2 * sweeps > WANDERING  # a sweep goes about as far as two iterations
    if wandered and sum(map(len, checks)) <= SHORT:
        return layered.layered_cascade(
            checks, couplings, beta, priors, stages, max_sweeps=max_sweeps
        )
    return result
