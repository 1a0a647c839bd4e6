"""Find the overlap at any temperature, by the cavity method. Next: `thermodynamics`.

`mean_field` ignores the correlation between a spin and its couplings. The cavity method includes
it, by following the whole distribution of fields with the iteration of `message_passing`.

This is a replica-symmetric equilibrium calculation, as a heat bath samples. The couplings are
flipped at the true rate f, but are weighted with any beta. Away from the Nishimori temperature the
symmetry condition of `density_evolution` fails, so signs must be followed too: here a density is a
list of pairs (probability, field h).

Descent is a quench, and not an equilibrium. We assume that a descent which flips spins in zero
field behaves like equilibrium at a low temperature, and we fit that temperature.
"""

from collections import defaultdict
from functools import partial
from math import atanh, copysign, inf, tanh

from .._inputs import as_flip, as_profile, as_real
from ..dynamics import MAX_SWEEPS
from ..records import Profile
from .density_evolution import NEGLIGIBLE, RELATIVE_TOLERANCE
from .message_passing import Density, NodeRules, iterate, mean

FITTED_BETA = 2.0  # chosen to match simulated descent on the paper's codes
MAX_BETA = 10.0  # At a larger one, tanh of a check's input could round to 1.
STEPS_PER_BETA = 8  # A check's message is at most beta, so the grid's spacing is a part of beta.
GRID_END = 18.0  # Here tanh(h) is about to round to 1. At a large beta the grid ends at 9 beta.
CHECK_MARGIN = 6.0  # A check cannot tell apart the inputs that exceed beta by more than this.


def quantize(beta: float, values: Density, limit: float | None = None) -> Density:
    """Round a distribution of fields to the grid for this beta, after clipping them to ±limit.

    Each field's probability is split between the two nearest grid points, so as to keep the mean.
    The default limit is the end of the grid.

    >>> quantize(2.0, [(0.5, 0.125), (0.5, 99.0)])
    [(0.25, 0.0), (0.25, 0.25), (0.5, 18.0)]
    """
    step = beta / STEPS_PER_BETA
    limit = limit or max(GRID_END, 9 * beta)
    probabilities: dict[float, float] = defaultdict(float)
    for p, h in values:
        if abs(h) > limit:
            h = copysign(limit, h)
        below, part = divmod(h / step, 1)
        probabilities[below] += p * (1 - part)
        probabilities[below + 1] += p * part
    whole = sum(probabilities.values())
    return [(p / whole, place * step) for place, p in probabilities.items() if p > NEGLIGIBLE]


def check_node(beta: float, first: Density, second: Density) -> Density:
    """Return the density of the message u that a check makes from independent fields h and g.

    Mean spins multiply, tanh(u) = tanh(h) tanh(g), so u is about as large as the weaker field.

    >>> round(mean(float, check_node(2.0, [(1.0, -2.0)], [(1.0, 9.0)])), 4)
    -2.0
    """
    limit = beta + CHECK_MARGIN
    mean_spins = [(q, tanh(g)) for q, g in quantize(beta, second, limit)]
    products = []
    for p, h in quantize(beta, first, limit):
        s = tanh(h)
        products += [(p * q, atanh(s * t)) for q, t in mean_spins]
    return quantize(beta, products)


def variable_node(beta: float, first: Density, second: Density) -> Density:
    """Return the density of the sum of two independent fields on a spin.

    >>> message = [(0.75, 2.0), (0.25, -2.0)]
    >>> variable_node(2.0, message, message)
    [(0.5625, 4.0), (0.375, 0.0), (0.0625, -4.0)]
    """
    sums: dict[float, float] = defaultdict(float)
    for p, h in first:
        for q, g in second:
            sums[h + g] += p * q
    return quantize(beta, [(p, h) for h, p in sums.items()])


def rules_at(beta: float) -> NodeRules:
    """Return the operations on densities of fields, on the grid for this beta."""
    return NodeRules(
        partial(check_node, beta),
        partial(variable_node, beta),
        partial(quantize, beta),
        perfect=[(1.0, inf)],
        uninformative=[(1.0, 0.0)],
    )


def cavity_overlap(profile: Profile, flip: float, beta: float | None = None) -> float:
    """Return the overlap at the inverse temperature beta, or estimate where descent ends.

    Given a beta, it finds the equilibrium that a heat bath reaches from the true message, with all
    the checks on. It assumes replica symmetry, which can fail if beta is well above Nishimori's.

    By default it models a descent that flips spins in zero field, with a fitted beta. Each K then
    opens a stage, which starts where the previous one ended. The estimate is too high when many
    spins have a small odd connectivity: their fields are never zero, so real descent freezes early.
    If the cascade fails, the result is low, but it is not the overlap of a real failure.

    Both assume regular variable degrees, as `make_code` draws them. Both begin at the true message,
    so the result says nothing about the initial overlap that a decoder needs.

    Args:
        profile: For each check degree K, the number of such checks per message bit.
        flip: The flip rate f of the binary symmetric channel.
        beta: The inverse temperature, from 0 to 10.

    Returns:
        The mean of tanh(h) over the spins, at the end of the last stage.

    >>> round(cavity_overlap({2: 7}, 0.25), 3), round(cavity_overlap({2: 7}, 0.25, beta=0.3), 3)
    (0.937, 0.825)
    """
    flip = as_flip(flip)
    profile = as_profile(profile)
    first_stage = min(profile) if beta is None else max(profile)
    beta = FITTED_BETA if beta is None else as_real("beta", beta, high=MAX_BETA)
    if beta < NEGLIGIBLE:  # There is no grid for an infinite temperature, and no order either.
        return 0.0
    rules = rules_at(beta)
    coupling = [(1 - flip, beta), (flip, -beta)]
    switched_on = {}
    cavities = {}
    field = rules.perfect
    for K, share in profile.items():
        switched_on[K] = share
        cavities[K] = field  # the new checks have sent no message yet, so none is left out
        if K < first_stage:
            continue
        for _ in range(MAX_SWEEPS):
            before = mean(tanh, field)
            _, field, cavities = iterate(
                rules, switched_on, coupling, rules.uninformative, cavities
            )
            m = mean(tanh, field)
            if abs(m - before) <= RELATIVE_TOLERANCE * (1 - m) + NEGLIGIBLE:
                break
    return m
