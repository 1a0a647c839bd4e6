"""Step 8. Descent: turn each spin to its field, until none is opposed to it. Next: `cascade`.

What a spin does in zero field decides whether the paper's table comes out. The paper says that it
becomes -1, but the table needs ties to move: a flip that costs nothing lets the state wander over a
plateau until it finds a way down.
"""

from collections.abc import Callable
from random import Random

from ._inputs import as_choice, require
from .fields import Voters, field_on
from .records import Fields, Spins

Rule = Callable[[float, int], int]  # from a spin's field h and value S to its new value

DEFAULT_TIES = {
    "sequential": "flip",
    "parallel": "random",
}  # in parallel, ties that all flip would oscillate
MAX_SWEEPS = 100


def descent_rule(ties: str | None, order: str, rng: Random | None) -> Rule:
    """S -> sign(h), and by the named tie rule when h = 0.

    >>> [descent_rule("flip", "sequential", None)(h, 1) for h in (2, -2, 0)]
    [1, -1, -1]
    """
    tie_rules: dict[str, Callable[[int], int]] = {
        "flip": lambda S: -S,  # Metropolis at zero temperature
        "random": lambda S: -S if rng and rng.random() < 0.5 else S,
        "keep": lambda S: S,
        "minus": lambda S: -1,  # as printed in the paper; the one rule that is not gauge covariant
    }
    default = DEFAULT_TIES[as_choice("order", order, DEFAULT_TIES)]
    ties = as_choice("ties", default if ties is None else ties, tie_rules)
    require(ties != "random" or rng, "random ties need an rng, such as rng=random.Random(0)")
    return lambda h, S: 1 if h > 0 else -1 if h < 0 else tie_rules[ties](S)


def sweep(voters: list[Voters], spins: Spins, rule: Rule, order: str) -> tuple[Spins, Fields]:
    """S_i <- rule(h_i, S_i) for i = 0 to N-1.

    Returns the new spins, and the field that each one met.

    A sequential sweep sees each change at once. A parallel one sees only the spins from before the
    sweep.

    >>> pair, align = [[(1, [0, 1])], [(1, [0, 1])]], descent_rule("keep", "sequential", None)
    >>> sweep(pair, [1, -1], align, "sequential"), sweep(pair, [1, -1], align, "parallel")
    (([-1, -1], [-1, -1]), ([-1, 1], [-1, 1]))
    """
    new, met = list(spins), []
    seen = new if order == "sequential" else spins
    for i, S in enumerate(spins):
        met.append(field_on(i, voters[i], seen))
        new[i] = rule(met[i], S)
    return new, met


def descend(
    voters: list[Voters], spins: Spins, rule: Rule, order: str, max_sweeps: int
) -> tuple[list[Spins], str]:
    """Sweep until a sweep meets no spin with h S < 0: the paper's halting rule.

    Returns each state, and why it stopped.

    >>> pair = [[(1, [0, 1])], [(1, [0, 1])]]
    >>> descend(pair, [1, -1], descent_rule("flip", "sequential", None), "sequential", 100)
    ([[-1, -1], [-1, -1]], 'settled')
    """
    states = []
    for _ in range(max_sweeps):
        before = spins
        spins, met = sweep(voters, before, rule, order)
        states.append(spins)
        if all(h * S >= 0 for h, S in zip(met, before, strict=True)):
            return states, "settled"
    return states, "max_sweeps"
