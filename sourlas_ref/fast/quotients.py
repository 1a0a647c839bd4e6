"""Layered belief propagation. The idea: multiply all of a check's means once, and divide.

The product over the other spins is the product over all, divided by one's own, so a check costs K
and not K squared. As in `ratios`, the loop over a check's spins is written out for each K, and the
messages are kept as packed bytes. `layering` equals the reference's, up to rounding.
"""

from collections.abc import Callable, Sequence
from functools import cache
from math import atanh, prod, tanh
from operator import sub
from struct import Struct
from typing import cast

from .. import layered
from ..belief import MAX_ITERATIONS, Iterate
from ..records import Beliefs, Checks, Couplings, Fields
from .collector import no_gc
from .steady import SHORT, WANDERING

TINY = 1e-200  # a smaller product may have lost digits, and is not safe to divide
LONGEST = 256  # a larger K takes longer to compile than it saves

Speak = Callable[[Checks, list[float], bytes, Fields], bytes]


def source_for(K: int) -> str:
    """A function in which checks of K spins change the fields h in turn, and return their messages.

    >>> print(source_for(2))
    def speak(checks, weights, sent, h):
        said = []
        for (i0, i1,), weight, (u0, u1,) in zip(checks, weights, unpack(sent)):
            x0 = h[i0] - u0
            x1 = h[i1] - u1
            m0 = tanh(x0)
            m1 = tanh(x1)
            P = weight * m0
            P *= m1
            if P > TINY or P < -TINY:
                u0 = atanh(P / m0)
                u1 = atanh(P / m1)
            else:
                u0, u1, = to_the_least_sure([m0, m1,], weight)
            h[i0] = x0 + u0
            h[i1] = x1 + u1
            said.append(pack(u0, u1,))
        return b"".join(said)
    """
    places = range(K)
    spins = " ".join(f"i{p}," for p in places)
    means = " ".join(f"m{p}," for p in places)
    messages = " ".join(f"u{p}," for p in places)
    body = [f"x{p} = h[i{p}] - u{p}" for p in places]
    body += [f"m{p} = tanh(x{p})" for p in places]
    body.append("P = weight * m0")
    body += [f"P *= m{p}" for p in places[1:]]
    body.append("if P > TINY or P < -TINY:")
    body += [f"    u{p} = atanh(P / m{p})" for p in places]
    body.append("else:")
    body.append(f"    {messages} = to_the_least_sure([{means}], weight)")
    body += [f"h[i{p}] = x{p} + u{p}" for p in places]
    body.append(f"said.append(pack({messages}))")
    lines = [
        "def speak(checks, weights, sent, h):",
        "    said = []",
        f"    for ({spins}), weight, ({messages}) in zip(checks, weights, unpack(sent)):",
        *(f"        {line}" for line in body),
        '    return b"".join(said)',
    ]
    return "\n".join(lines)


def to_the_least_sure(means: list[float], weight: float) -> list[float]:
    """When the product is all but 0, only the spin with the smallest mean can be told anything.

    >>> [round(u, 3) for u in to_the_least_sure([1.0, 0.0, -1.0], 0.5)]
    [0.0, -0.549, 0.0]
    """
    p = means.index(min(means, key=abs))
    messages = [0.0] * len(means)
    messages[p] = atanh(weight * prod(means[:p] + means[p + 1 :]))
    return messages


def large_checks_speak(checks: Checks, weights: list[float], sent: bytes, h: Fields) -> bytes:
    """What `source_for` writes, with its loops left as loops."""
    doubles = Struct(f"{len(checks[0])}d")
    said = []
    for check, weight, old in zip(checks, weights, doubles.iter_unpack(sent), strict=True):
        heard = list(map(sub, map(h.__getitem__, check), old))
        means = list(map(tanh, heard))
        product = weight * prod(means)
        if abs(product) > TINY:
            messages = [atanh(product / m) for m in means]
        else:
            messages = to_the_least_sure(means, weight)
        for i, x, u in zip(check, heard, messages, strict=True):
            h[i] = x + u
        said.append(doubles.pack(*messages))
    return b"".join(said)


@cache
def speaker(K: int) -> Speak:
    if K > LONGEST:
        return large_checks_speak
    doubles = Struct(f"{K}d")
    names: dict[str, object] = {
        "tanh": tanh,
        "atanh": atanh,
        "pack": doubles.pack,
        "unpack": doubles.iter_unpack,
        "to_the_least_sure": to_the_least_sure,
        "TINY": TINY,
    }
    exec(source_for(K), names)
    return cast(Speak, names["speak"])


def layering(checks: Checks, weights: list[float], priors: Fields) -> Iterate:
    """The reference's `layering`.

    >>> [round(h, 3) for h in layering([[0, 1], [0]], [0.5, 0.5], [0.0, 0.0])(2)]
    [0.549, 0.255]
    """
    checks_of: dict[int, Checks] = {}
    weights_of: dict[int, list[float]] = {}
    for check, weight in zip(checks, weights, strict=True):
        checks_of.setdefault(len(check), []).append(check)
        weights_of.setdefault(len(check), []).append(weight)
    sent = {K: bytes(8 * K * len(checks_of[K])) for K in checks_of}  # each double is 0.0
    fields = list(priors)

    def iterate(k: int) -> Fields:
        for K in sorted(sent):
            if K <= k:
                sent[K] = speaker(K)(checks_of[K], weights_of[K], sent[K], fields)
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
