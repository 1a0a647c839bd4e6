"""Step 8. Descent: turn each spin to its field, until none is opposed to it. Next: `cascade`.

What a spin does in zero field matters. The paper says that it becomes -1, but from a poor start
ties have to move: a flip that costs nothing lets the state wander over a plateau until it finds a
way down.
"""

from collections.abc import Callable
from functools import partial
from random import Random

from ._inputs import as_choice, require
from .fields import Voters, field_on
from .records import Fields, Spins

Rule = Callable[[float, int], int]  # from a spin's field h and value S to its new value

TIES = ("flip", "random", "keep", "minus")
# In parallel, ties that all flip together would oscillate.
DEFAULT_TIES = {"sequential": "flip", "parallel": "random"}
MAX_SWEEPS = 100  # the paper's cascade needs a few tens


def align(h: float, S: int, ties: str, rng: Random | None = None) -> int:
    """S -> sign(h). In zero field, the tie rule decides.

    "flip" is Metropolis's rule at zero temperature. "minus" is the rule that the paper prints, and
    the only one that treats the two values of a spin differently.

    >>> [align(h, 1, "flip") for h in (2, -2, 0)]
    [1, -1, -1]
    """
    if h > 0:
        return 1
    if h < 0 or ties == "minus":
        return -1
    if ties == "flip":
        return -S
    if ties == "random" and rng and rng.random() < 0.5:
        return -S
    return S


def descent_rule(ties: str | None, order: str, rng: Random | None) -> Rule:
    """The door: `align`, with its tie rule checked and filled in.

    >>> rule = descent_rule("keep", "sequential", None)
    >>> rule(0, 1)
    1
    """
    order = as_choice("order", order, DEFAULT_TIES)
    if ties is None:
        ties = DEFAULT_TIES[order]
    ties = as_choice("ties", ties, TIES)
    require(ties != "random" or rng, "random ties need an rng, such as rng=random.Random(0)")
    return partial(align, ties=ties, rng=rng)


def sweep(voters: list[Voters], spins: Spins, rule: Rule, order: str) -> tuple[Spins, Fields]:
    """S_i <- rule(h_i, S_i) for i = 0 to N-1. Returns the new spins, and the field that each met.

    A sequential sweep sees each change at once. A parallel one sees only the spins from before it.

    >>> pair = [[(1, [0, 1])], [(1, [0, 1])]]
    >>> rule = descent_rule("keep", "sequential", None)
    >>> sweep(pair, [1, -1], rule, "sequential")
    ([-1, -1], [-1, -1])
    >>> sweep(pair, [1, -1], rule, "parallel")
    ([-1, 1], [-1, 1])
    """
    new = list(spins)
    seen = new if order == "sequential" else spins
    fields_met = []
    for i, S in enumerate(spins):
        h = field_on(i, voters[i], seen)
        new[i] = rule(h, S)
        fields_met.append(h)
    return new, fields_met


def descend(
    voters: list[Voters], spins: Spins, rule: Rule, order: str, max_sweeps: int
) -> tuple[list[Spins], str]:
    """Sweep until a sweep meets no spin with h S < 0: the paper's halting rule.

    Returns the state after each sweep, and why it stopped.

    >>> pair = [[(1, [0, 1])], [(1, [0, 1])]]
    >>> descend(pair, [1, -1], descent_rule("flip", "sequential", None), "sequential", 100)
    ([[-1, -1], [-1, -1]], 'settled')
    """
    states = []
    for _ in range(max_sweeps):
        before = spins
        spins, fields_met = sweep(voters, before, rule, order)
        states.append(spins)
        if all(h * S >= 0 for h, S in zip(fields_met, before, strict=True)):
            return states, "settled"
    return states, "max_sweeps"
