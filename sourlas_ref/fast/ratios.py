"""Belief propagation with no tanh.

The idea: hold likelihood ratios, and write the loop over a check's spins out.

With R = exp(2h) and r = exp(2u), tanh(h - u) = (R - r) / (R + r), and adding messages is
multiplying ratios. The product over the other spins is the product over all, divided by one's own,
so a check costs K and not K squared. What is left is mostly Python's cost of going round a loop, so
for each K we print the loop's body K times and compile that. Messages are kept as packed bytes,
since float objects end up strewn over memory and are slow to fetch. `flooding` equals the
reference's, up to rounding.
"""

from collections.abc import Callable
from functools import cache, partial
from io import BytesIO
from math import exp, log
from struct import Struct, iter_unpack, pack
from typing import Any

from .. import belief
from ..records import Checks, Fields
from .collector import no_gc

# P starts as the check's weight. A mean spin m of exactly 0 could not be divided out again, so a tiny one stands in.
LISTEN = "R = old[i{p}]; m{p} = (R - r{p}) / (R + r{p}) or 1e-30; P *= m{p}"
ANSWER = "r{p} = (m{p} + P) / (m{p} - P)"
# A pair needs no means. There P is the weight's own ratio, (1 + weight) / (1 - weight).
PAIR = "R0, R1 = old[i0], old[i1]; r0, r1 = (P * R1 + r1) / (R1 + P * r1), (P * R0 + r0) / (R0 + P * r0)"
TELL = "new[i{p}] = new[i{p}] * r{p}"
# Zipping K references to one iterator deals each check its own K ratios from the packed bytes.
SPEAK = """
def speak(rows, sent, old, new):
    said, heard = BytesIO(), iter(memoryview(sent).cast("d"))
    write = said.write
    for (P, {spins}), {ratios} in zip(rows, *[heard] * {K}):
        {think}
        {tell}
        write(pack({ratios}))
    return said.getvalue()
"""
FAR = 300.0  # exp(2 FAR) still fits a float, and tanh(FAR - u) is 1


@cache
def speaker(K: int) -> Callable[..., bytes]:
    """For checks of K spins: a function that reads the old ratios R, and multiplies its messages
    into the new ones.
    """

    def each(part: str) -> str:
        return " ".join(part.format(p=p) for p in range(K))

    think = PAIR if K == 2 else each(LISTEN + ";") + each(ANSWER + ";")
    source = SPEAK.format(
        K=K, spins=each("i{p},"), ratios=each("r{p},"), think=think, tell=each(TELL + ";")
    )
    names: dict[str, Callable[..., Any]] = {"pack": Struct(f"{K}d").pack, "BytesIO": BytesIO}
    exec(source, names)
    return names["speak"]


def flooding(checks: Checks, weights: list[float], priors: Fields) -> belief.Iterate:
    """The reference's `flooding`.

    >>> [round(h, 3) for h in flooding([[0, 1]], [-0.5], [20.0, 0.0])(2)]
    [20.0, -0.549]
    """
    rows: dict[int, list[Any]] = {}
    for check, weight in zip(checks, weights, strict=True):
        rows.setdefault(len(check), []).append(
            ((1 + weight) / (1 - weight) if len(check) == 2 else weight, *check)
        )
    sent = {K: pack("d", 1.0) * K * len(rows[K]) for K in rows}
    fields = priors

    def iterate(k: int) -> Fields:
        nonlocal fields
        old, new = [exp(2.0 * (h if h < FAR else FAR)) for h in fields], [1.0] * len(fields)
        for K in rows:
            if K <= k:
                sent[K] = speaker(K)(rows[K], sent[K], old, new)
        if 1e-290 < min(new) and max(new) < 1e290:
            fields = [prior + 0.5 * log(R) for prior, R in zip(priors, new, strict=True)]
        else:  # dozens of certain checks have overflowed a ratio: add their logarithms instead
            messages = [
                [0.5 * log(r) for r in ratios]
                for K in rows
                for ratios in iter_unpack(f"{K}d", sent[K])
            ]
            fields = belief.gather([row[1:] for K in rows for row in rows[K]], messages, priors)
        return fields

    return iterate


belief_fields = no_gc()(partial(belief.belief_fields, schedule=flooding))
belief_cascade = no_gc()(partial(belief.belief_cascade, schedule=flooding))
