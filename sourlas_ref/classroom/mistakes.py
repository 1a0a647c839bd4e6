"""The known misconceptions: what to say, and the function that a student who thinks so writes.

In the lambdas, A is the checks, J the couplings, S the spins, s the message, and `a` the rest.
"""

from collections.abc import Callable
from functools import partial
from math import comb, exp, log, prod, tanh
from typing import NamedTuple

from ..cascade import run_cascade
from ..fields import field_on
from ..records import Checks, Couplings, Spins
from ..theory import binary_entropy
from . import given
from .caller import Function


class Mistake(NamedTuple):
    words: str
    function: Function


def other_sweep(
    checks: Checks, couplings: Couplings, spins: Spins, ties: str, order: str = "sequential"
) -> Spins:
    stages = [len(spins)]
    result = run_cascade(checks, couplings, spins, stages, ties=ties, order=order, max_sweeps=1)
    return result["spins"]


def until_nothing_changes(
    checks: Checks, couplings: Couplings, spins: Spins, limit: int
) -> tuple[Spins, int]:
    for count in range(1, limit + 1):
        before, spins = spins, given.sweep(checks, couplings, spins)
        if spins == before:
            return spins, count
    return spins, limit


def last_sweep_uncounted(
    checks: Checks, couplings: Couplings, spins: Spins, limit: int
) -> tuple[Spins, int]:
    end, _ = given.descend(checks, couplings, spins, limit)
    _, sweeps = given.descend(checks, couplings, spins, limit + 1)
    return end, sweeps - 1


def last_sweep_undone(
    checks: Checks, couplings: Couplings, spins: Spins, limit: int
) -> tuple[Spins, int]:
    _, sweeps = given.descend(checks, couplings, spins, limit)
    _, kept = last_sweep_uncounted(checks, couplings, spins, limit)
    if kept:
        spins, _ = given.descend(checks, couplings, spins, kept)
    return spins, sweeps


def each_k_alone(checks: Checks, couplings: Couplings, spins: Spins, stages: list[int]) -> Spins:
    for k in stages:
        on = [a for a, check in enumerate(checks) if len(check) == k]
        spins, _ = given.descend([checks[a] for a in on], [couplings[a] for a in on], spins, 100)
    return spins


def cut_short(limit: int) -> Mistake:
    def cascade(checks: Checks, couplings: Couplings, spins: Spins, stages: list[int]) -> Spins:
        return run_cascade(checks, couplings, spins, stages, max_sweeps=limit)["spins"]

    return Mistake(f"Your stages stop at sweep {limit}. Allow each of them 100.", cascade)


def tie_chance(K: int, C: int, flip: float, m: float) -> float:
    if C % 2:
        return 0
    p = (1 + (1 - 2 * flip) * m ** (K - 1)) / 2
    return comb(C, C // 2) * (p * (1 - p)) ** (C // 2)


def rate_in_nats(flip: float, error_rate: float) -> float:
    return (1 - log(2) * binary_entropy(flip)) / (1 - log(2) * binary_entropy(error_rate))


def other_bath(chance: Callable[[float], float], stale: bool = False) -> Function:
    """A warm sweep whose chance of a flip is this function of beta h S."""

    def warm_sweep(
        checks: Checks, couplings: Couplings, spins: Spins, beta: float, uniforms: list[float]
    ) -> Spins:
        new = list(spins)
        for i, u in enumerate(uniforms):
            h = given.field(checks, couplings, spins if stale else new, i)
            if u < chance(beta * h * new[i]):
                new[i] = -new[i]
        return new

    return warm_sweep


def mirror(spins: Spins) -> Spins:
    return [-S for S in spins]


MISTAKES = {
    "mapping": [
        Mistake(
            "Many books map bit 0 to +1. Here bit 1 is +1.",
            lambda bits: mirror(given.to_spins(bits)),
        ),
    ],
    "encoding": [
        Mistake(
            "A parity is the sum mod 2, not the sum.",
            lambda A, s: [sum(s[i] for i in check) for check in A],
        ),
        Mistake(
            "A parity is not an OR: two ones make 0.",
            lambda A, s: [max(s[i] for i in check) for check in A],
        ),
        Mistake(
            "A check holds positions. Add up the bits at them.",
            lambda A, s: [sum(check) % 2 for check in A],
        ),
    ],
    "channel": [
        Mistake(
            "`flip` is the chance of a change, not of survival.",
            lambda *a: [1 - r for r in given.transmit(*a)],
        ),
        Mistake(
            "Noise must turn 1 into 0 too.",
            lambda t, *a: list(map(max, t, given.transmit(t, *a))),
        ),
    ],
    "couplings": [
        Mistake(
            "That is right for odd K only: two equal spins have parity 0 but product +1.",
            lambda A, r: given.to_spins(r),
        ),
        Mistake(
            "That is right for even K only. (Note that Python reads -1**K as -(1**K).)",
            lambda A, r: mirror(given.to_spins(r)),
        ),
    ],
    "gauge": [
        Mistake(
            "The couplings must change too.",
            lambda A, J, *a: (J, given.gauge(A, J, *a)[1]),
        ),
        Mistake(
            "Gauge the couplings by the message, not the guess.",
            lambda A, J, S, s: given.gauge(A, J, s, S),
        ),
        Mistake(
            "Return the couplings first, and then the spins.",
            lambda *a: given.gauge(*a)[::-1],
        ),
    ],
    "energy": [
        Mistake(
            "The sign is reversed: a satisfied check lowers the energy.",
            lambda *a: -given.energy(*a),
        ),
        Mistake(
            "Only the first check counts. Is `return` inside the loop?",
            lambda A, J, S: given.energy(A[:1], J[:1], S),
        ),
        Mistake(
            "That counts violations. Satisfied checks count too, as -1.",
            lambda A, *a: (given.energy(A, *a) + len(A)) // 2,
        ),
    ],
    "fields": [
        Mistake(
            "Leave spin i itself out of the product.",
            lambda A, J, S, i: S[i] * given.field(A, J, S, i),
        ),
        Mistake(
            "The sign is reversed: the field points the way the spin should.",
            lambda *a: -given.field(*a),
        ),
        Mistake(
            "Only the checks that hold spin i vote on it.",
            lambda A, J, S, i: field_on(i, list(zip(J, A, strict=True)), S),
        ),
    ],
    "sweep": [
        Mistake(
            "Your ties stay as they are. A spin in zero field flips.",
            partial(other_sweep, ties="keep"),
        ),
        Mistake(
            "Your ties become -1, as the paper prints it. Here they flip.",
            partial(other_sweep, ties="minus"),
        ),
        Mistake(
            "Your fields use the old spins. Each must see the changes so far.",
            partial(other_sweep, ties="flip", order="parallel"),
        ),
    ],
    "halting": [
        Mistake(
            "You wait for the spins to stop changing, but ties flip for ever. Watch the energy.",
            until_nothing_changes,
        ),
        Mistake("The last sweep, which lowers nothing, counts too.", last_sweep_uncounted),
        Mistake("The last sweep's flips stand: return the spins from after it.", last_sweep_undone),
        Mistake(
            "Stop at `max_sweeps` even if the energy is still falling.",
            lambda A, J, S, limit: given.descend(A, J, S, 100),
        ),
    ],
    "cascade": [
        Mistake("The smaller checks stay on: K <= k, not K == k.", each_k_alone),
        Mistake(
            "Each stage must start where the one before ended.",
            lambda A, J, S, stages: given.cascade(A, J, S, stages[-1:]),
        ),
        *map(cut_short, (1, 2, 3, 4, 5, 10, 20, 50)),
    ],
    "exhaustive": [
        Mistake(
            "There can be several ground states. Return all of them.",
            lambda *a: given.ground_states(*a)[:1],
        ),
        Mistake(
            "Sort the states: -1 comes before +1.",
            lambda *a: given.ground_states(*a)[::-1],
        ),
        Mistake(
            "Those have the highest energy.",
            lambda A, J, n: given.ground_states(A, mirror(J), n),
        ),
    ],
    "mean_field": [
        Mistake(
            "A vote depends on the K - 1 other spins, not on K.",
            lambda K, *a: given.mean_sign(K + 1, *a),
        ),
        Mistake("A tie counts 0, not -1.", lambda *a: given.mean_sign(*a) - tie_chance(*a)),
        Mistake("A tie counts 0, not +1.", lambda *a: given.mean_sign(*a) + tie_chance(*a)),
    ],
    "belief": [
        Mistake(
            "That is the mean. Turn it back into a field.",
            lambda *a: tanh(given.message(*a)),
        ),
        Mistake(
            "That is a log-likelihood ratio, which is twice the field.",
            lambda *a: 2 * given.message(*a),
        ),
        Mistake(
            "Means multiply, and fields do not.",
            lambda J, beta, others: beta * J * prod(others),
        ),
    ],
    "shannon": [
        Mistake("Information is counted in bits, so take logarithms to base 2.", rate_in_nats),
        Mistake(
            "That is the capacity. Allowing errors leaves less to send, so the rate can be higher.",
            lambda flip, error_rate: given.best_rate(flip, 0),
        ),
        Mistake(
            "That is upside down. A rate is message bits over bits sent.",
            lambda *a: 1 / given.best_rate(*a),
        ),
        Mistake(
            "An entropy is never negative, but log2(p) is: mind the minus signs.",
            lambda f, p: (1 + binary_entropy(f)) / (1 + binary_entropy(p)),
        ),
    ],
    "heat_bath": [
        Mistake(
            "A flip changes the energy by 2 h S, not by h S.",
            other_bath(lambda x: 1 / (1 + exp(x))),
        ),
        Mistake(
            "Your spins prefer to go uphill. A spin that agrees with its field should seldom flip.",
            other_bath(lambda x: 1 / (1 + exp(-2 * x))),
        ),
        Mistake(
            "That is the rule of Metropolis, which is sound too. The heat bath's is another.",
            other_bath(lambda x: exp(-2 * x)),
        ),
        Mistake(
            "Your fields use the old spins. Each must see the changes so far.",
            other_bath(lambda x: 1 / (1 + exp(2 * x)), stale=True),
        ),
    ],
    "mirror": [
        Mistake(
            "If the two energies are equal, keep the spins as they are.",
            lambda A, J, S: given.orient(A, J, mirror(S)),
        ),
        Mistake(
            "That is the one with the higher energy.",
            lambda A, J, S: given.orient(A, mirror(J), S),
        ),
        Mistake(
            "The even checks add the same to both energies, so the sign of one does not tell.",
            lambda A, J, S: mirror(S) if given.energy(A, J, S) > 0 else S,
        ),
    ],
}
