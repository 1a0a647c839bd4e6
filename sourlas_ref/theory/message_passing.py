"""One iteration of belief propagation, on distributions of messages. Next: `density_evolution`.

In the limit of large N, the Tanner graph of a random code looks like a tree from any spin. The
messages that meet at a node are then independent, so it is enough to know their distributions,
which are called densities. In the gauge where the sent bits are all +1, one iteration has two
steps:

- At a check node, the coupling and the cavity fields of K - 1 spins give a message to the last one.
- At a variable node, the prior and the C incoming messages add up to the spin's field. The cavity
  field (extrinsic message) for one check is the same sum without that check's own message.

`density_evolution` runs this at the Nishimori temperature, and `cavity` at any temperature. They
store a message in different ways, so each supplies its own `NodeRules`. Both assume regular
variable degrees: every spin is in the same number of checks of each K, to within one.
"""

from collections.abc import Callable
from itertools import accumulate
from typing import NamedTuple

from ..mean_field import nearest_integers
from ..records import Profile

Density = list[tuple[float, float]]  # a distribution, as pairs (probability, value)
Combine = Callable[[Density, Density], Density]


class NodeRules(NamedTuple):
    """The operations on densities that `iterate` needs, for one way of storing a field's value."""

    check_node: Combine  # combines two independent messages at a check
    variable_node: Combine  # adds two independent messages at a spin
    quantize: Callable[[Density], Density]  # merges close values, to keep the list short
    perfect: Density  # a spin that is known for certain: the identity of `check_node`
    uninformative: Density  # a field of 0: the identity of `variable_node`


class Iteration(NamedTuple):
    """The densities after one iteration of belief propagation."""

    messages: dict[int, Density]  # for each K, the message from a check of degree K to a spin
    field: Density  # a spin's prior plus all its incoming messages
    cavities: dict[int, Density]  # for each K, the message from a spin to a check of degree K


def iterate(
    rules: NodeRules,
    profile: Profile,
    coupling: Density,
    prior: Density,
    cavities: dict[int, Density],
) -> Iteration:
    """Return the densities after one more iteration of belief propagation.

    `coupling` is the density of a check's coupling, and `prior` that of a spin's external field.
    `cavities` holds, for each K, the density of the fields that spins send to checks of degree K.
    """
    messages = {}
    all_of = []  # for each K, the sum of a spin's messages of that K
    all_but_one = []
    for K, share in profile.items():
        others = combine_copies(rules.check_node, cavities[K], K - 1, rules.perfect)
        messages[K] = rules.check_node(coupling, others)
        every, rest = message_sums(rules, messages[K], K * share)
        all_of.append(every)
        all_but_one.append(rest)

    # For each K, running sums give the total message from smaller checks, and from larger ones.
    variable_node = rules.variable_node
    smaller = list(accumulate(all_of, variable_node, initial=prior))
    larger = list(accumulate(reversed(all_of[1:]), variable_node, initial=rules.uninformative))
    larger.reverse()
    extrinsic = {}
    for place, K in enumerate(profile):
        up_to_here = variable_node(smaller[place], all_but_one[place])
        extrinsic[K] = variable_node(up_to_here, larger[place])
    return Iteration(messages, field=smaller[-1], cavities=extrinsic)


def message_sums(rules: NodeRules, message: Density, C: float) -> tuple[Density, Density]:
    """Return the densities of the sum of a spin's C incoming messages, and of all but one of them.

    If C is not an integer, the spins have two connectivities. The second sum is sent along an edge,
    so it weights each kind of spin by its number of edges (the edge perspective).
    """
    weights = nearest_integers(C)
    fewest = max(0, min(weights) - 1)
    sum_of = {fewest: combine_copies(rules.variable_node, message, fewest, rules.uninformative)}
    for count in range(fewest, max(weights)):
        sum_of[count + 1] = rules.variable_node(sum_of[count], message)

    every: Density = []
    rest: Density = []
    for count, weight in weights.items():
        every += weighted(weight, sum_of[count])
        if count > 0:
            rest += weighted(count * weight, sum_of[count - 1])
    return rules.quantize(every), rules.quantize(rest)


def combine_copies(combine: Combine, density: Density, count: int, identity: Density) -> Density:
    """Combine `count` independent messages that all have this density, by repeated doubling.

    If `count` is 0, the result is `identity`, which should be the identity element of `combine`.
    """
    if count == 0:
        return identity
    if count == 1:
        return density
    half = combine_copies(combine, density, count // 2, identity)
    doubled = combine(half, half)
    return combine(doubled, density) if count % 2 else doubled


def weighted(weight: float, density: Density) -> Density:
    """Return a list of (probability, value) pairs with each probability multiplied by `weight`."""
    return [(weight * p, value) for p, value in density]


def mean(function: Callable[[float], float], density: Density) -> float:
    """Return the mean of `function(value)` over a density.

    >>> mean(abs, [(0.75, 2.0), (0.25, -6.0)])
    3.0
    """
    return sum(p * function(value) for p, value in density)
