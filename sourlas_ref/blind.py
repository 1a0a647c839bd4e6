"""Step 11. Decoding with nothing but the code, the received word and the noise level.

Next: `belief`.

Descent needs a start with a positive overlap, and the paper names two ways to get one. Checks with
K = 1 send bits of the message itself. Checks with odd K change sign under S -> -S, so they can tell
the message from its mirror image. Adding odd checks to the dynamics is not enough, as half the runs
still end mirrored. So we let the first stage order either way, and ask the odd checks afterwards.
"""

from collections.abc import Sequence
from math import tanh
from random import Random
from types import SimpleNamespace
from typing import Any, cast

from ._inputs import as_beta, as_choice, as_model, require
from .belief import belief_cascade
from .cascade import run_cascade, stages_for, switched_on
from .channel import nishimori_beta, to_couplings
from .fields import local_fields
from .hamiltonian import energy
from .ising import random_bits, to_spins, total
from .records import Bits, Checks, Couplings, Decoded, Fields, Spins
from .thermal import heat_bath

# A backend is anything with these three functions, such as the package `sourlas_ref.fast`.
REFERENCE = SimpleNamespace(
    run_cascade=run_cascade, heat_bath=heat_bath, belief_cascade=belief_cascade
)

WARM_SWEEPS = 100
GAIN = 2.0  # order needs more than 1; with much more, rival domains freeze in
NUDGE = 0.01  # enough for belief propagation to amplify, too little to outvote a check


def decode(
    checks: Checks,
    received: Bits,
    n: int,
    flip: float,
    rng: Random,
    *,
    decoder: str = "descent",
    backend: Any = REFERENCE,
) -> Decoded:
    """From a received word to the message's spins, by "descent" or "belief".

    `flip` is the noise level assumed.

    >>> decode([[0, 1], [1, 2], [0, 2], [0, 1, 2]], [1, 0, 1, 0], 3, 0.1, Random(1))["spins"]
    [-1, 1, 1]
    """
    couplings, beta = to_couplings(checks, received), as_beta(nishimori_beta(flip))
    require(
        beta > 0, "at a flip rate of 1/2 the received word holds no information about the message"
    )
    if as_choice("decoder", decoder, ("descent", "belief")) == "belief":
        priors = blind_priors(checks, couplings, n, beta, rng, backend=backend)
        return cast(Decoded, backend.belief_cascade(checks, couplings, beta, priors))
    start = blind_start(checks, couplings, n, beta, rng, backend=backend)
    result = cast(Decoded, backend.run_cascade(checks, couplings, start))
    if flip == 0 and energy(checks, couplings, result["spins"]) > -len(
        checks
    ):  # certain evidence, yet some is broken
        result["converged"], result["stages"][-1]["stopped"] = False, "contradiction"
    return result


def blind_start(
    checks: Checks,
    couplings: Couplings,
    n: int,
    beta: float,
    rng: Random,
    stages: Sequence[int] | None = None,
    *,
    backend: Any = REFERENCE,
) -> Spins:
    """A start for the cascade that knows nothing of the message.

    `beta` is the channel's Nishimori value.

    It is the K = 1 bits, if every spin has one. Otherwise coin tosses fill the gaps, a heat bath
    lets the first stage order, descent cools it, and the better of S and -S is kept.

    >>> blind_start([[0], [1], [0, 1]], [1, -1, -1], 2, 1.0, Random(1))
    [1, -1]
    """
    checks, couplings = as_model(checks, couplings, n)
    singles, guess = switched_on(checks, couplings, 1), to_spins(random_bits(n, rng))
    spins = [
        1 if h > 0 else -1 if h < 0 else S
        for h, S in zip(local_fields(*singles, guess), guess, strict=True)
    ]
    if len({i for (i,), J in zip(*singles, strict=True) if J}) == n:
        return spins
    k = stages_for(checks, stages)[0]
    first = switched_on(checks, couplings, k)
    spins = backend.heat_bath(*first, spins, warm_beta(*first, n, beta), WARM_SWEEPS, rng)["spins"]
    return orient(checks, couplings, backend.run_cascade(*first, spins, [k])["spins"])


def warm_beta(checks: Checks, couplings: Couplings, n: int, beta: float) -> float:
    """The Nishimori beta, or a warmer one if that is too cold for order to spread quickly.

    A faint overlap comes back through the pairs multiplied by about beta (C - 1) (1 - 2f). We cap
    that at GAIN.

    >>> round(warm_beta([[0, 1]] * 10, [1] * 10, 2, nishimori_beta(0.25)), 3)
    0.444
    """
    C = total(len(check) * abs(J) for check, J in zip(checks, couplings, strict=True)) / n
    beta, gain = as_beta(beta), max(C - 1, 1) * tanh(as_beta(beta))  # tanh(beta) = 1 - 2f
    return beta if beta * gain <= GAIN else GAIN / gain


def orient(checks: Checks, couplings: Couplings, spins: Spins) -> Spins:
    """Whichever of S and -S has the lower energy. Only the checks with odd K have a say.

    >>> orient([[0, 1], [0, 1, 2]], [1, 1], [-1, -1, -1])
    [1, 1, 1]
    """
    return min(spins, [-S for S in spins], key=lambda state: energy(checks, couplings, state))


def blind_priors(
    checks: Checks,
    couplings: Couplings,
    n: int,
    beta: float,
    rng: Random,
    stages: Sequence[int] | None = None,
    *,
    backend: Any = REFERENCE,
) -> Fields:
    """Priors for belief propagation.

    Without K = 1 checks every h would stay 0, so nudge it towards the blind start.

    >>> blind_priors([[0], [0, 1]], [1, 1], 2, 1.0, Random(1))
    [0.0, 0.0]
    """
    if any(len(check) == 1 and J for check, J in zip(*as_model(checks, couplings, n), strict=True)):
        return [0.0] * n
    return [
        NUDGE * S for S in blind_start(checks, couplings, n, beta, rng, stages, backend=backend)
    ]
