"""Belief propagation on an endless code, followed with no code at all. Next: `density`.

An endless random code looks like a tree from any spin, so the beliefs that meet there are
independent. It is then enough to know how they are distributed. In the gauge where the message is
all +1, one iteration is:

    a check's message  =  its coupling  times  the cavity fields of its K - 1 other spins
    a spin's field     =  its prior     plus   the messages of its C checks
    a cavity field     =  the same sum without the check that is listening

`density` runs this at the Nishimori temperature, and `cavity` at a cold one. They differ only in
how they write a belief down, so each brings its own `Algebra`.
"""

from collections.abc import Callable
from itertools import accumulate
from typing import NamedTuple

from ..records import Profile
from .mean_field import nearest_integers

Density = list[tuple[float, float]]  # each belief that can occur, as (its chance, its value)
Combine = Callable[[Density, Density], Density]


class Algebra(NamedTuple):
    times: Combine  # what a check makes of two independent beliefs
    plus: Combine  # what a spin makes of them
    merged: Callable[[Density], Density]  # nearly the same density, as a short list
    sure: Density  # changes nothing under `times`
    ignorant: Density  # changes nothing under `plus`


class Iteration(NamedTuple):
    messages: dict[int, Density]  # for each K, what such a check tells a spin
    field: Density  # all that a spin has heard
    cavities: dict[int, Density]  # for each K, what a spin tells such a check


def iterate(
    algebra: Algebra,
    profile: Profile,
    coupling: Density,
    prior: Density,
    cavities: dict[int, Density],
) -> Iteration:
    """One iteration: the checks hear `cavities` and answer, and the spins add the answers up."""
    messages = {}
    all_of = []  # for each K, the sum of a spin's messages of that K
    all_but_one = []
    for K, share in profile.items():
        others = repeated(algebra.times, cavities[K], K - 1, algebra.sure)
        messages[K] = algebra.times(coupling, others)
        every, rest = heard(algebra, messages[K], K * share)
        all_of.append(every)
        all_but_one.append(rest)

    # Running sums from both ends give each K what the smaller and the larger checks have said.
    plus = algebra.plus
    smaller = list(accumulate(all_of, plus, initial=prior))
    larger = list(accumulate(reversed(all_of[1:]), plus, initial=algebra.ignorant))
    larger.reverse()
    told = {}
    for place, K in enumerate(profile):
        up_to_here = plus(smaller[place], all_but_one[place])
        told[K] = plus(up_to_here, larger[place])
    return Iteration(messages, field=smaller[-1], cavities=told)


def heard(algebra: Algebra, message: Density, C: float) -> tuple[Density, Density]:
    """The sum of a spin's C messages, and the sum of the other C - 1 as one of the checks sees it.

    When C is not whole, a check meets each kind of spin in proportion to its connectivity.
    """
    weights = nearest_integers(C)
    fewest = max(0, min(weights) - 1)
    sum_of = {fewest: repeated(algebra.plus, message, fewest, algebra.ignorant)}
    for count in range(fewest, max(weights)):
        sum_of[count + 1] = algebra.plus(sum_of[count], message)

    every: Density = []
    rest: Density = []
    for count, weight in weights.items():
        every += weighted(weight, sum_of[count])
        if count > 0:
            rest += weighted(count * weight, sum_of[count - 1])
    return algebra.merged(every), algebra.merged(rest)


def repeated(combine: Combine, density: Density, count: int, nothing: Density) -> Density:
    """So many independent copies, combined by doubling. No copies at all give `nothing`."""
    if count == 0:
        return nothing
    if count == 1:
        return density
    half = repeated(combine, density, count // 2, nothing)
    doubled = combine(half, half)
    return combine(doubled, density) if count % 2 else doubled


def weighted(weight: float, density: Density) -> Density:
    return [(weight * p, value) for p, value in density]


def mean(function: Callable[[float], float], density: Density) -> float:
    """The mean of a function of the belief.

    >>> mean(abs, [(0.75, 2.0), (0.25, -6.0)])
    3.0
    """
    return sum(p * function(value) for p, value in density)
