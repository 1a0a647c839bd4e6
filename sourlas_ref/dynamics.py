"""Step 8. Descent: set each spin to the sign of its field, and repeat until the state settles.

Physics calls this single-spin dynamics at zero temperature, and coding theory calls it bit
flipping.

What a spin does in zero field (a tie) matters. The paper says that it becomes -1, but decoding from
a small overlap succeeds only if such spins flip. A flip that costs no energy lets the state wander
among states of equal energy until it finds a way down. Next: `cascade`.
"""

from collections.abc import Callable
from functools import partial
from random import Random

from ._inputs import as_choice, as_count, as_spins, require, same_length
from .fields import IncidentChecks, field_on
from .records import Fields, Spins

__all__ = ["Rule", "align", "descend", "descent_rule", "sweep"]

Rule = Callable[[float, int], int]  # Takes a spin's field h and value S, and returns its new value.

TIES = ("flip", "random", "keep", "minus")
# In a parallel sweep, spins in zero field that all flipped together would oscillate.
DEFAULT_TIES = {"sequential": "flip", "parallel": "random"}
MAX_SWEEPS = 100  # for each stage; the paper's cascade needs a few tens


def align(h: float, S: int, ties: str = "flip", rng: Random | None = None) -> int:
    """Return the new value of a spin S in the field h. It is sign(h), unless h is zero.

    Args:
        h: The local field on the spin.
        S: The value of the spin, +1 or -1.
        ties: What the spin does in zero field. With "flip" it flips, which is Metropolis's rule at
            zero temperature. With "random" it flips with probability 1/2, and with "keep" it stays.
            With "minus" it becomes -1. That is the rule that the paper prints, and the only one
            that treats the two values of a spin differently.
        rng: A `random.Random`. It is needed only for "random" ties.

    Returns:
        +1 or -1.

    >>> [align(h, 1, "flip") for h in (2, -2, 0)]
    [1, -1, -1]
    """
    if h > 0:
        return 1
    if h < 0 or ties == "minus":
        return -1
    if ties == "flip":
        return -S
    if ties == "keep":
        return S
    if ties == "random" and rng:
        return -S if rng.random() < 0.5 else S
    raise ValueError(f"ties must be flip, keep or minus, or random with an rng; not {ties!r}")


def descent_rule(
    ties: str | None = None, order: str = "sequential", rng: Random | None = None
) -> Rule:
    """Return `align` with its rule for ties chosen, in the form that `sweep` takes.

    Args:
        ties: What a spin does in zero field, as in `align`. The default is "flip" for sequential
            sweeps, and "random" for parallel ones.
        order: "sequential" or "parallel". It only chooses that default.
        rng: A `random.Random`. It is needed only for "random" ties.

    Returns:
        A function that takes a spin's field h and value S, and returns its new value.

    >>> rule = descent_rule("keep")
    >>> rule(0, 1)
    1
    """
    order = as_choice("order", order, DEFAULT_TIES)
    if ties is None:
        ties = DEFAULT_TIES[order]
    ties = as_choice("ties", ties, TIES)
    require(ties != "random" or rng, "random ties need an rng, such as rng=random.Random(0)")
    return partial(align, ties=ties, rng=rng)


def sweep(
    incident: list[IncidentChecks], spins: Spins, rule: Rule = align, order: str = "sequential"
) -> tuple[Spins, Fields]:
    """Update each spin once, S_i <- rule(h_i, S_i), in order from 0 to N-1.

    Args:
        incident: The checks that contain each spin, as `incident_checks` returns them.
        spins: The state before the sweep.
        rule: Any function from a spin's field and value to its new value. The default sets the spin
            to the sign of its field, and flips it in zero field. `descent_rule` makes the others.
        order: In a "sequential" sweep, each field is computed from the spins as updated so far. In
            a "parallel" sweep, every field is computed from the spins as they were before it.

    Returns:
        The new spins, and the field that each spin had when it was updated.

    In the example, two spins share one check with J = +1. In a parallel sweep each copies the
    other, so they still disagree.

    >>> incident = [[(1, [0, 1])], [(1, [0, 1])]]
    >>> sweep(incident, [1, -1])
    ([-1, -1], [-1, -1])
    >>> sweep(incident, [1, -1], order="parallel")
    ([-1, 1], [-1, 1])
    """
    old = as_spins(spins)
    order = as_choice("order", order, DEFAULT_TIES)
    same_length(spins=old, lists_of_incident_checks=incident)

    new = list(old)
    fields_met = []
    for i, S in enumerate(old):
        if order == "sequential":
            h = field_on(i, incident[i], new)  # The spins before i have their new values already.
        else:
            h = field_on(i, incident[i], old)
        new[i] = rule(h, S)
        fields_met.append(h)
    return new, fields_met


def descend(
    incident: list[IncidentChecks],
    spins: Spins,
    rule: Rule = align,
    order: str = "sequential",
    max_sweeps: int = MAX_SWEEPS,
) -> tuple[list[Spins], str]:
    """Repeat sweeps until one of them meets no spin that is opposed to its field.

    This halting rule differs a little from the paper's, which asks that no spin be opposed in the
    final state. Our last sweep can flip a spin in zero field, and that can leave a neighbour
    opposed. To end in a local minimum, descend once more, sequentially and with "keep" ties.

    Args:
        incident, spins, rule, order: As for `sweep`.
        max_sweeps: The largest number of sweeps.

    Returns:
        The state after each sweep, and why the sweeps stopped: "settled" or "max_sweeps".

    In the example, the one sweep flips the middle spin of a chain in zero field. That leaves the
    first spin opposed to its field, and the second descent corrects it.

    >>> chain = [[(1, [0, 1])], [(1, [0, 1]), (1, [1, 2])], [(1, [1, 2])]]
    >>> descend(chain, [-1, -1, 1])
    ([[-1, 1, 1]], 'settled')
    >>> descend(chain, [-1, 1, 1], descent_rule("keep"))
    ([[1, 1, 1], [1, 1, 1]], 'settled')
    """
    states = []
    for _ in range(as_count("max_sweeps", max_sweeps, 1)):
        before = spins
        spins, fields_met = sweep(incident, before, rule, order)
        states.append(spins)
        if all(h * S >= 0 for h, S in zip(fields_met, before, strict=True)):
            return states, "settled"
    return states, "max_sweeps"
