"""Step 11. Decoding with nothing but the code, the received word and the noise. Next: `belief`.

Descent needs a start with a positive overlap, and the paper names two ways to get one. Checks with
K = 1 send bits of the message itself. Checks with odd K change sign under S -> -S, so they can tell
the message from its mirror image. Adding odd checks to a heat bath is not enough, as about half of
its runs still end mirrored. So we let the first stage order either way, and ask the odd checks
afterwards.
"""

from collections.abc import Sequence
from math import tanh
from random import Random

from ._inputs import as_beta, as_choice, as_model, require
from .backend import REFERENCE, BackendChoice, as_backend
from .cascade import stages_for, switched_on
from .channel import nishimori_beta, to_couplings
from .dynamics import align
from .fields import local_fields
from .hamiltonian import energy
from .ising import random_bits, to_spins, total
from .records import Bits, Checks, Couplings, Decoded, Fields, Spins

WARM_SWEEPS = 100  # chosen by trial: enough for the pairs of the paper's codes to order
GAIN = 2.0  # chosen by trial: order needs more than 1, and with much more, rival domains freeze in
NUDGE = 0.01  # enough for belief propagation to amplify, too little to outvote a check


def decode(
    checks: Checks,
    received: Bits,
    n: int,
    flip: float,
    rng: Random,
    *,
    decoder: str = "descent",
    backend: BackendChoice = REFERENCE,
) -> Decoded:
    """From a received word to the message's spins, by "descent" or "belief".

    `flip` is the noise level assumed. `backend="fast"` gives the same answer sooner.

    >>> decode([[0, 1], [1, 2], [0, 2], [0, 1, 2]], [1, 0, 1, 0], 3, 0.1, Random(1))["spins"]
    [-1, 1, 1]
    """
    decoder = as_choice("decoder", decoder, ("descent", "belief"))
    backend = as_backend(backend)
    couplings = to_couplings(checks, received)
    beta = informative(nishimori_beta(flip))

    if decoder == "belief":
        priors = blind_priors(checks, couplings, n, beta, rng, backend=backend)
        return backend.belief_cascade(checks, couplings, beta, priors)

    start = blind_start(checks, couplings, n, beta, rng, backend=backend)
    result = backend.run_cascade(checks, couplings, start)
    # With no noise every check is certain, so a state that breaks one cannot be the message.
    if flip == 0 and energy(checks, couplings, result["spins"]) > -len(checks):
        result["converged"] = False
        result["stages"][-1]["stopped"] = "contradiction"
    return result


def informative(beta: float) -> float:
    """The door: a channel whose beta is 0 leaves nothing to decode.

    >>> informative(0.5)
    0.5
    """
    cause = "the received word holds no information about the message"
    require(beta > 0, f"at a flip rate of 1/2, or with every bit erased, {cause}")
    return as_beta(beta)


def blind_start(
    checks: Checks,
    couplings: Couplings,
    n: int,
    beta: float,
    rng: Random,
    stages: Sequence[int] | None = None,
    *,
    backend: BackendChoice = REFERENCE,
) -> Spins:
    """A start for the cascade that knows nothing of the message. `beta` is the Nishimori value.

    It is the K = 1 bits, if every spin has one. Otherwise coin tosses fill the gaps, a heat bath
    lets the first stage order, descent cools it, and the better of S and -S is kept.

    >>> blind_start([[0], [1], [0, 1]], [1, -1, -1], 2, 1.0, Random(1))
    [1, -1]
    """
    checks, couplings = as_model(checks, couplings, n)
    backend = as_backend(backend)

    coins = to_spins(random_bits(n, rng))
    single_checks, single_couplings = switched_on(checks, couplings, 1)
    fields = local_fields(single_checks, single_couplings, coins)
    spins = [align(h, coin, "keep") for h, coin in zip(fields, coins, strict=True)]
    if len(heard_alone(checks, couplings)) == n:
        return spins

    k = stages_for(checks, stages)[0]
    first_checks, first_couplings = switched_on(checks, couplings, k)
    warm = warm_beta(first_checks, first_couplings, n, beta)
    ordered = backend.heat_bath(first_checks, first_couplings, spins, warm, WARM_SWEEPS, rng)
    cooled = backend.run_cascade(first_checks, first_couplings, ordered["spins"], [k])
    return orient(checks, couplings, cooled["spins"])


def heard_alone(checks: Checks, couplings: Couplings) -> set[int]:
    """The spins that have a K = 1 check which says something.

    >>> heard_alone([[0], [1], [1, 2]], [1, 0, 1])
    {0}
    """
    heard = set()
    for check, J in zip(checks, couplings, strict=True):
        if len(check) == 1 and J != 0:
            heard.add(check[0])
    return heard


def warm_beta(checks: Checks, couplings: Couplings, n: int, beta: float) -> float:
    """The Nishimori beta, or a warmer one if that is too cold for order to spread quickly.

    Suppose that the spins have a faint overlap m. A spin hears it through C - 1 other pairs, each
    of which is right on average by 1 - 2f = tanh(beta). In a bath at inverse temperature b, its
    own overlap then becomes about b (C - 1) (1 - 2f) m. The factor on m is the gain, and we take
    the b at which that is GAIN.

    >>> round(warm_beta([[0, 1]] * 10, [1] * 10, 2, nishimori_beta(0.25)), 3)
    0.444
    """
    beta = as_beta(beta)
    votes = total(len(check) * abs(J) for check, J in zip(checks, couplings, strict=True))
    C = votes / n
    feedback = max(C - 1, 1) * tanh(beta)
    if beta * feedback <= GAIN:
        return beta
    return GAIN / feedback


def orient(checks: Checks, couplings: Couplings, spins: Spins) -> Spins:
    """Whichever of S and -S has the lower energy. Only the checks with odd K have a say.

    >>> orient([[0, 1], [0, 1, 2]], [1, 1], [-1, -1, -1])
    [1, 1, 1]
    """
    mirrored = [-S for S in spins]
    if energy(checks, couplings, mirrored) < energy(checks, couplings, spins):
        return mirrored
    return spins


def blind_priors(
    checks: Checks,
    couplings: Couplings,
    n: int,
    beta: float,
    rng: Random,
    stages: Sequence[int] | None = None,
    *,
    backend: BackendChoice = REFERENCE,
) -> Fields:
    """Priors for belief propagation.

    Without K = 1 checks every h would stay 0, so they nudge it towards the blind start.

    >>> blind_priors([[0], [0, 1]], [1, 1], 2, 1.0, Random(1))
    [0.0, 0.0]
    """
    checks, couplings = as_model(checks, couplings, n)
    if heard_alone(checks, couplings):
        return [0.0] * n
    start = blind_start(checks, couplings, n, beta, rng, stages, backend=backend)
    return [NUDGE * S for S in start]
