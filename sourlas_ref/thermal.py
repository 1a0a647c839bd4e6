"""Step 13. Decoding at a finite temperature: let the spins fluctuate, and take their averages.

The ground state is the most probable message. But the fewest bit errors come from choosing the most
probable value of each bit separately, which is the sign of its average at the Nishimori
temperature. The averages are sampled by a heat bath, also called Glauber dynamics or Gibbs
sampling. Next: `blind`.
"""

from collections.abc import Callable, Sequence
from functools import partial
from math import tanh
from random import Random

from ._inputs import as_beta, as_count, as_system
from .cascade import outcome, stages_for, switched_on
from .dynamics import MAX_SWEEPS, sweep
from .fields import incident_checks
from .ising import signs
from .records import Checks, Couplings, Decoded, Spins, Stage, Thermal


def flip_chance(beta: float, hS: float) -> float:
    """Return the probability that the heat bath flips a spin S in the field h, given h * S.

    It is 1 / (1 + exp(2 beta h S)), written with tanh so that it cannot overflow.

    >>> flip_chance(1, 0), round(flip_chance(1, -1), 3), flip_chance(1e9, 1)
    (0.5, 0.881, 0.0)
    """
    return (1 - tanh(beta * hS)) / 2


def heat_bath_update(h: float, S: int, beta: float, rng: Random) -> int:
    """Return the new value of a spin S in the field h, by the heat-bath rule.

    This is the finite-temperature form of S = sign(h). It draws one uniform random number.

    >>> heat_bath_update(5, -1, 1.0, Random(1))
    1
    """
    if rng.random() < flip_chance(beta, h * S):
        return -S
    return S


def heat_bath(
    checks: Checks, couplings: Couplings, spins: Spins, beta: float, sweeps: int, rng: Random
) -> Thermal:
    """Sample states by sequential heat-bath sweeps, and average each spin over time.

    In the long run, each state is visited with probability exp(-beta H) / Z. The first half of the
    sweeps is left out of the averages, because it still depends on the start.

    Args:
        checks: For each check, the indices of its spins.
        couplings: The coupling J of each check.
        spins: The starting state.
        beta: The inverse temperature.
        sweeps: The number of sweeps.
        rng: The source of random numbers, a `random.Random`.

    Returns:
        A dict with the state after the last sweep as "spins", and the time average of each spin as
        "magnetizations".

    In the example, a single spin has the field 1 and beta is 0.5, so its exact mean is tanh(0.5).

    >>> heat_bath([[0]], [1], [-1], 0.5, 20_000, Random(1))["magnetizations"], round(tanh(0.5), 4)
    ([0.4618], 0.4621)
    """
    checks, couplings, spins = as_system(checks, couplings, spins)
    beta = as_beta(beta)
    sweeps = as_count("sweeps", sweeps)

    incident = incident_checks(checks, couplings, len(spins))
    rule = partial(heat_bath_update, beta=beta, rng=rng)
    burn_in = sweeps // 2
    sums = [0] * len(spins)
    for t in range(sweeps):
        spins, _ = sweep(incident, spins, rule, "sequential")
        if t >= burn_in:
            sums = [x + S for x, S in zip(sums, spins, strict=True)]
    counted = max(1, sweeps - burn_in)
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
    """Decode by a heat bath in stages, setting S_i = sign(<S_i>) at the end of each stage.

    A heat bath never comes to rest, so every stage runs all its sweeps.

    Args:
        checks: For each check, the indices of its spins.
        couplings: The coupling J of each check.
        spins: The starting state.
        beta: The inverse temperature, normally `nishimori_beta(flip)`.
        rng: The source of random numbers, a `random.Random`.
        stages: The largest K that is switched on in each stage, in increasing order. The default is
            `default_stages(checks)`.
        sweeps: The number of sweeps in each stage.
        bath: The function that runs each stage. `fast.heat_bath` gives the same result sooner.

    Returns:
        A `Decoded` dict, with the final "spins" and a record of each stage. "converged" is always
        False.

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
