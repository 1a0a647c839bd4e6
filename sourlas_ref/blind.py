"""Step 14. Find starting spins for the cascade without knowing the message: a blind start.

Descent needs a start with a positive overlap, and the paper names two ways to get one. Checks with
K = 1 send bits of the message itself. Checks with odd K change sign under S -> -S, so they can tell
the message from its mirror image, in which every spin is reversed. Adding odd checks to a heat bath
is not enough, as about half of its runs still end near the mirror image. So we let the first stage
order with either sign, and use the odd checks afterwards to choose the sign.

The heat bath is our addition to the paper, and it needs to know the noise level. Next: `belief`.
"""

from collections.abc import Callable, Sequence
from math import tanh
from random import Random

from ._inputs import as_beta, as_model
from .cascade import run_cascade, stages_for, switched_on
from .dynamics import align
from .fields import local_fields
from .hamiltonian import energy
from .ising import random_bits, to_spins, total
from .records import Checks, Couplings, Descent, Spins, Thermal
from .thermal import heat_bath

WARM_SWEEPS = 100  # found by experiment: enough for the paper's K = 2 checks to order the spins
# The most that a heat-bath sweep may multiply a small overlap by, found by experiment. The spins
# order only if this is above 1. If it is far above, domains of opposite sign freeze in place.
GAIN = 2.0


def find_start(
    checks: Checks,
    couplings: Couplings,
    n: int,
    beta: float,
    rng: Random,
    stages: Sequence[int] | None = None,
    *,
    bath: Callable[..., Thermal] = heat_bath,
    cascade: Callable[..., Descent] = run_cascade,
) -> Spins:
    """Return starting spins that depend only on the code, the couplings and the noise level.

    If every spin has a K = 1 check, the start is what those checks say. Otherwise the remaining
    spins are set at random. A heat bath and then zero-temperature descent are run on the checks of
    the first stage. Of the resulting state S and its reverse -S, the one with the lower energy is
    returned. Users call `decoding.blind_start`, which chooses `bath` and `cascade` for them.

    >>> find_start([[0], [1], [0, 1]], [1, -1, -1], 2, 1.0, Random(1))
    [1, -1]
    """
    checks, couplings = as_model(checks, couplings, n)

    coins = to_spins(random_bits(n, rng))
    single_checks, single_couplings = switched_on(checks, couplings, 1)
    fields = local_fields(single_checks, single_couplings, coins)
    spins = [align(h, coin, "keep") for h, coin in zip(fields, coins, strict=True)]
    if len(observed_spins(checks, couplings)) == n:
        return spins

    k = stages_for(checks, stages)[0]
    first_checks, first_couplings = switched_on(checks, couplings, k)
    warm = warm_beta(first_checks, first_couplings, n, beta)
    ordered = bath(first_checks, first_couplings, spins, warm, WARM_SWEEPS, rng)
    cooled = cascade(first_checks, first_couplings, ordered["spins"], [k])
    return orient(checks, couplings, cooled["spins"])


def observed_spins(checks: Checks, couplings: Couplings) -> set[int]:
    """Return the spins that were received directly: those in a K = 1 check whose J is not 0.

    >>> observed_spins([[0], [1], [1, 2]], [1, 0, 1])
    {0}
    """
    observed = set()
    for check, J in zip(checks, couplings, strict=True):
        if len(check) == 1 and J != 0:
            observed.add(check[0])
    return observed


def warm_beta(checks: Checks, couplings: Couplings, n: int, beta: float) -> float:
    """Return the inverse temperature for the heat bath that finds the decoder's starting spins.

    It is at most the channel's Nishimori value `beta`. In too cold a bath, some regions of the code
    would freeze near the message and others near its reverse.

    Suppose that the spins have a small overlap m with the message. Each spin passes on what it
    hears from C - 1 checks with K = 2, and each coupling times its noiseless value has the mean
    1 - 2f = tanh(beta). At inverse temperature b, the spin's own overlap is then about

        b (C - 1) (1 - 2f) m

    We lower b from `beta` until the factor that multiplies m is at most the constant GAIN.

    >>> round(warm_beta([[0, 1]] * 10, [1] * 10, 2, 0.5493), 3)
    0.444
    """
    beta = as_beta(beta)
    strength = total(len(check) * abs(J) for check, J in zip(checks, couplings, strict=True))
    C = strength / n
    feedback = max(C - 1, 1) * tanh(beta)
    if beta * feedback <= GAIN:
        return beta
    return GAIN / feedback


def orient(checks: Checks, couplings: Couplings, spins: Spins) -> Spins:
    """Return whichever of S and -S has the lower energy. Only checks with odd K tell them apart.

    >>> orient([[0, 1], [0, 1, 2]], [1, 1], [-1, -1, -1])
    [1, 1, 1]
    """
    mirrored = [-S for S in spins]
    if energy(checks, couplings, mirrored) < energy(checks, couplings, spins):
        return mirrored
    return spins
