"""Step 10. Decoding at a finite temperature: let the spins jitter, and read off their averages.

The ground state is the most probable message. The most probable bits, which make fewer errors, are
the signs of the averages at the Nishimori temperature. Next: `blind`.
"""

from collections.abc import Callable, Sequence
from functools import partial
from math import tanh
from random import Random

from ._inputs import as_beta, as_count, as_system
from .cascade import outcome, stages_for, switched_on
from .dynamics import MAX_SWEEPS, sweep
from .fields import voters_of
from .ising import signs
from .records import Checks, Couplings, Decoded, Spins, Stage, Thermal


def flip_chance(beta: float, hS: float) -> float:
    """1 / (1 + exp(2 beta h S)), written with tanh so that it cannot overflow.

    >>> flip_chance(1, 0), round(flip_chance(1, -1), 3), flip_chance(1e9, 1)
    (0.5, 0.881, 0.0)
    """
    return (1 - tanh(beta * hS)) / 2


def jitter(h: float, S: int, beta: float, rng: Random) -> int:
    """The heat bath's rule, in place of descent's `align`. It draws one uniform.

    >>> jitter(5, -1, 1.0, Random(1))
    1
    """
    if rng.random() < flip_chance(beta, h * S):
        return -S
    return S


def heat_bath(
    checks: Checks, couplings: Couplings, spins: Spins, beta: float, sweeps: int, rng: Random
) -> Thermal:
    """Sequential sweeps that visit each state with probability exp(-beta H) / Z.

    The magnetizations are time averages over the second half of the sweeps: the first half is for
    forgetting the start.

    >>> heat_bath([[0]], [1], [-1], 0.5, 20_000, Random(1))["magnetizations"], round(tanh(0.5), 4)
    ([0.4618], 0.4621)
    """
    checks, couplings, spins = as_system(checks, couplings, spins)
    beta = as_beta(beta)
    sweeps = as_count("sweeps", sweeps)

    voters = voters_of(checks, couplings, len(spins))
    rule = partial(jitter, beta=beta, rng=rng)
    forgotten = sweeps // 2
    sums = [0] * len(spins)
    for t in range(sweeps):
        spins, _ = sweep(voters, spins, rule, "sequential")
        if t >= forgotten:
            sums = [x + S for x, S in zip(sums, spins, strict=True)]
    counted = max(1, sweeps - forgotten)
    return {"spins": spins, "magnetizations": [x / counted for x in sums]}


def thermal_cascade(
    checks: Checks,
    couplings: Couplings,
    spins: Spins,
    beta: float,
    rng: Random,
    stages: Sequence[int] | None = None,
    *,
    sweeps: int = MAX_SWEEPS,
    bath: Callable[..., Thermal] = heat_bath,
) -> Decoded:
    """S_i = sign(<S_i>) after each stage's heat bath.

    A bath never settles, so every stage runs all its sweeps.

    >>> thermal_cascade([[0], [0, 1]], [1, -1], [-1, -1], 1, Random(1))["spins"]
    [1, -1]
    """
    checks, couplings, spins = as_system(checks, couplings, spins)
    sweeps = as_count("sweeps", sweeps, 1)
    ends: list[Stage] = []
    for k in stages_for(checks, stages):
        checks_on, couplings_on = switched_on(checks, couplings, k)
        result = bath(checks_on, couplings_on, spins, beta, sweeps, rng)
        spins = signs(result["magnetizations"])
        ends.append({"k": k, "sweeps": sweeps, "stopped": "max_sweeps", "spins": spins})
    return outcome(checks, ends)
