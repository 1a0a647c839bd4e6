"""Belief propagation with no tanh. The idea: hold likelihood ratios, and write the loops out.

With R = exp(2h) and r = exp(2u), tanh(h - u) = (R - r) / (R + r), and adding messages is
multiplying ratios. The product over the other spins is the product over all, divided by one's own,
so a check costs K and not K squared. What is left is mostly Python's cost of going round a loop, so
for each K we print the loop's body K times and compile that: `source_for` shows the result.
Messages are kept as packed bytes, since float objects end up strewn over memory and are slow to
fetch. `flooding` equals the reference's, up to rounding.
"""

from collections.abc import Callable
from functools import cache, partial
from io import BytesIO
from math import exp, log
from struct import Struct, iter_unpack, pack
from typing import cast

from .. import belief
from ..records import Checks, Fields
from .collector import no_gc

Row = tuple[float, ...]  # a check's weight P, and then its spins
Speak = Callable[[list[Row], bytes, list[float], list[float]], bytes]

FAR = 300.0  # exp(2 FAR) still fits a float, and tanh(FAR - u) is 1
LARGEST_RATIO = 1e290  # a product that gets past this may have overflowed on the way


def source_for(K: int) -> str:
    """A function in which checks of K spins read the old ratios R, and multiply into the new.

    Zipping K references to one iterator deals each check its own K ratios. A mean spin m of exactly
    0 could not be divided out again, so a tiny one stands in.

    >>> print(source_for(3))
    def speak(rows, sent, old, new):
        said = BytesIO()
        write = said.write
        heard = iter(memoryview(sent).cast('d'))
        for (P, i0, i1, i2), r0, r1, r2 in zip(rows, *[heard] * 3):
            R = old[i0]
            m0 = (R - r0) / (R + r0) or 1e-30
            P *= m0
            R = old[i1]
            m1 = (R - r1) / (R + r1) or 1e-30
            P *= m1
            R = old[i2]
            m2 = (R - r2) / (R + r2) or 1e-30
            P *= m2
            r0 = (m0 + P) / (m0 - P)
            r1 = (m1 + P) / (m1 - P)
            r2 = (m2 + P) / (m2 - P)
            new[i0] = new[i0] * r0
            new[i1] = new[i1] * r1
            new[i2] = new[i2] * r2
            write(pack(r0, r1, r2))
        return said.getvalue()
    """
    places = range(K)
    spins = ", ".join(f"i{p}" for p in places)
    ratios = ", ".join(f"r{p}" for p in places)
    body = []
    for p in places:
        body.append(f"R = old[i{p}]")
        body.append(f"m{p} = (R - r{p}) / (R + r{p}) or 1e-30")
        body.append(f"P *= m{p}")
    body += [f"r{p} = (m{p} + P) / (m{p} - P)" for p in places]
    body += [f"new[i{p}] = new[i{p}] * r{p}" for p in places]
    body.append(f"write(pack({ratios}))")
    lines = [
        "def speak(rows, sent, old, new):",
        "    said = BytesIO()",
        "    write = said.write",
        "    heard = iter(memoryview(sent).cast('d'))",
        f"    for (P, {spins}), {ratios} in zip(rows, *[heard] * {K}):",
        *(f"        {line}" for line in body),
        "    return said.getvalue()",
    ]
    return "\n".join(lines)


def pairs_speak(
    rows: list[tuple[float, int, int]], sent: bytes, old: list[float], new: list[float]
) -> bytes:
    """A pair needs no means. Its P is the weight's own ratio, (1 + weight) / (1 - weight)."""
    said = BytesIO()
    write = said.write
    pack_two = Struct("2d").pack
    heard = iter(memoryview(sent).cast("d"))
    for (P, i, j), r_i, r_j in zip(rows, heard, heard, strict=True):
        R_i = old[i]
        R_j = old[j]
        to_i = (P * R_j + r_j) / (R_j + P * r_j)
        to_j = (P * R_i + r_i) / (R_i + P * r_i)
        new[i] = new[i] * to_i
        new[j] = new[j] * to_j
        write(pack_two(to_i, to_j))
    return said.getvalue()


@cache
def speaker(K: int) -> Speak:
    if K == 2:
        return cast(Speak, pairs_speak)
    names: dict[str, object] = {"pack": Struct(f"{K}d").pack, "BytesIO": BytesIO}
    exec(source_for(K), names)
    return cast(Speak, names["speak"])


def flooding(checks: Checks, weights: list[float], priors: Fields) -> belief.Iterate:
    """The reference's `flooding`.

    >>> [round(h, 3) for h in flooding([[0, 1]], [-0.5], [20.0, 0.0])(2)]
    [20.0, -0.549]
    """
    rows: dict[int, list[Row]] = {}
    for check, weight in zip(checks, weights, strict=True):
        P = (1 + weight) / (1 - weight) if len(check) == 2 else weight
        rows.setdefault(len(check), []).append((P, *check))
    sent = {K: pack("d", 1.0) * K * len(rows[K]) for K in rows}
    fields = priors

    def iterate(k: int) -> Fields:
        nonlocal fields
        old = [exp(2.0 * (h if h < FAR else FAR)) for h in fields]
        new = [1.0] * len(fields)
        for K in rows:
            if K <= k:
                sent[K] = speaker(K)(rows[K], sent[K], old, new)
        if 1 / LARGEST_RATIO < min(new) and max(new) < LARGEST_RATIO:
            fields = [prior + 0.5 * log(R) for prior, R in zip(priors, new, strict=True)]
        else:
            fields = add_logarithms(checks, sent, priors)
        return fields

    return iterate


def add_logarithms(checks: Checks, sent: dict[int, bytes], priors: Fields) -> Fields:
    """The fields, for when dozens of certain checks have overflowed a ratio."""
    unread = {K: iter_unpack(f"{K}d", sent[K]) for K in sent}
    messages = []
    for check in checks:
        ratios = next(unread[len(check)])
        messages.append([0.5 * log(r) for r in ratios])
    return belief.gather(checks, messages, priors)


belief_fields = no_gc()(partial(belief.belief_fields, schedule=flooding))
