"""The layered schedule of belief propagation, at a cost of K operations a check and not K squared.

`layering` equals `sourlas_ref.layered.layering`, up to rounding. The product over a check's
other spins is found as the product over all of them, divided by the spin's own factor. As in
`flooding_schedule`, the loop over a check's spins is unrolled for each K, and the messages are
stored as packed bytes.
"""

from collections.abc import Callable, Sequence
from functools import cache
from math import atanh, prod, tanh
from operator import sub
from struct import Struct
from typing import cast

from .. import layered
from ..belief import MAX_ITERATIONS, Iterate, Schedule
from ..records import Beliefs, Checks, Couplings, Fields
from .fallback import CHAOTIC_ITERATIONS, MAX_FALLBACK_EDGES
from .gc_pause import gc_paused

TINY = 1e-200  # A smaller product may have underflowed, so it is not safe to divide.
LONGEST = 256  # For a larger K, compiling the unrolled loop takes more time than it saves.

# Takes the checks, their weights and packed messages, and the fields. Returns the new messages.
Update = Callable[[Checks, list[float], bytes, Fields], bytes]


def source_for(K: int) -> str:
    """Return the source of a function that updates the checks of K spins, one after another.

    That function changes the fields h in place, and returns the checks' new messages, packed.

    >>> print(source_for(2))
    def update(checks, weights, packed, h):
        output = []
        for (i0, i1,), weight, (u0, u1,) in zip(checks, weights, unpack(packed)):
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
                u0, u1, = underflow_messages([m0, m1,], weight)
            h[i0] = x0 + u0
            h[i1] = x1 + u1
            output.append(pack(u0, u1,))
        return b"".join(output)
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
    body.append(f"    {messages} = underflow_messages([{means}], weight)")
    body += [f"h[i{p}] = x{p} + u{p}" for p in places]
    body.append(f"output.append(pack({messages}))")
    lines = [
        "def update(checks, weights, packed, h):",
        "    output = []",
        f"    for ({spins}), weight, ({messages}) in zip(checks, weights, unpack(packed)):",
        *(f"        {line}" for line in body),
        '    return b"".join(output)',
    ]
    return "\n".join(lines)


def underflow_messages(means: list[float], weight: float) -> list[float]:
    """Return a check's messages when the product of its mean spins is too small to divide.

    Every message is then taken as 0, except the one to the spin whose mean is nearest to 0.

    >>> [round(u, 3) for u in underflow_messages([1.0, 0.0, -1.0], 0.5)]
    [0.0, -0.549, 0.0]
    """
    p = means.index(min(means, key=abs))
    messages = [0.0] * len(means)
    messages[p] = atanh(weight * prod(means[:p] + means[p + 1 :]))
    return messages


def update_large_checks(checks: Checks, weights: list[float], packed: bytes, h: Fields) -> bytes:
    """Update checks as the function from `source_for` does, but without unrolling the loops."""
    doubles = Struct(f"{len(checks[0])}d")
    output = []
    for check, weight, old in zip(checks, weights, doubles.iter_unpack(packed), strict=True):
        extrinsic = list(map(sub, map(h.__getitem__, check), old))
        means = list(map(tanh, extrinsic))
        product = weight * prod(means)
        if abs(product) > TINY:
            messages = [atanh(product / m) for m in means]
        else:
            messages = underflow_messages(means, weight)
        for i, x, u in zip(check, extrinsic, messages, strict=True):
            h[i] = x + u
        output.append(doubles.pack(*messages))
    return b"".join(output)


@cache
def compiled_update(K: int) -> Update:
    """Return the function that updates the checks of K spins, compiling it on first use."""
    if K > LONGEST:
        return update_large_checks
    doubles = Struct(f"{K}d")
    names: dict[str, object] = {
        "tanh": tanh,
        "atanh": atanh,
        "pack": doubles.pack,
        "unpack": doubles.iter_unpack,
        "underflow_messages": underflow_messages,
        "TINY": TINY,
    }
    exec(source_for(K), names)
    return cast(Update, names["update"])


def layering(checks: Checks, weights: list[float], priors: Fields) -> Iterate:
    """Set up the layered schedule. This is a faster version of `sourlas_ref.layered.layering`.

    Args:
        checks: For each check, the indices of its spins.
        weights: For each check, tanh(beta J).
        priors: The prior field on each spin.

    Returns:
        A function `iterate(k)`. Each call does one sweep over the checks with K <= k, and returns
        the new fields.

    >>> [round(h, 3) for h in layering([[0, 1], [0]], [0.5, 0.5], [0.0, 0.0])(2)]
    [0.549, 0.255]
    """
    checks_of: dict[int, Checks] = {}
    weights_of: dict[int, list[float]] = {}
    for check, weight in zip(checks, weights, strict=True):
        checks_of.setdefault(len(check), []).append(check)
        weights_of.setdefault(len(check), []).append(weight)
    packed = {K: bytes(8 * K * len(checks_of[K])) for K in checks_of}  # All zero bytes are 0.0.
    fields = list(priors)

    def iterate(k: int) -> Fields:
        for K in sorted(packed):
            if K <= k:
                packed[K] = compiled_update(K)(checks_of[K], weights_of[K], packed[K], fields)
        return list(fields)

    return iterate


@gc_paused()
def layered_cascade(
    checks: Checks,
    couplings: Couplings,
    beta: float,
    priors: Fields,
    stages: Sequence[int] | None = None,
    *,
    max_sweeps: int = MAX_ITERATIONS,
    schedule: Schedule = layering,
) -> Beliefs:
    """Decode by layered belief propagation, as `sourlas_ref.layered_cascade` does, but faster.

    If a short code takes more than 30 sweeps, that slower function decodes the word again, because
    rounding errors may by then have changed the result.

    Args:
        checks: For each check, the indices of its spins.
        couplings: The coupling J of each check.
        beta: The inverse temperature. It may be infinite.
        priors: The prior field on each spin.
        stages: The largest K that is switched on in each stage, in increasing order. The default is
            `default_stages(checks)`.
        max_sweeps: The largest number of sweeps in each stage.
        schedule: The order in which the messages are updated. The default is the fast layering.

    Returns:
        A `Beliefs` dict, with the decoded "spins", the final "fields", and a record of each stage.

    >>> layered_cascade([[0], [0, 1], [0, 1, 2]], [1, -1, 1], 1, [0, 0, 0])["spins"]
    [1, -1, -1]
    """
    result = layered.layered_cascade(
        checks, couplings, beta, priors, stages, max_sweeps=max_sweeps, schedule=schedule
    )
    sweeps = sum(stage["sweeps"] for stage in result["stages"])
    chaotic = 2 * sweeps > CHAOTIC_ITERATIONS  # A sweep is worth two flooding iterations.
    if chaotic and sum(map(len, checks)) <= MAX_FALLBACK_EDGES and schedule is layering:
        return layered.layered_cascade(
            checks, couplings, beta, priors, stages, max_sweeps=max_sweeps
        )
    return result
