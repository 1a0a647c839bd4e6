"""Step 16. The whole receiver: from the received bits to the message, with a choice of decoder.

This file only joins the earlier steps. `decode` turns the bits into couplings, finds a start
without the message, and runs a cascade from it. Descent starts from spins, and belief propagation
starts from a prior field on each spin.

The functions take a `backend`, which can replace the plain decoders by faster ones. On a first
reading, take `backend.run_cascade` to mean `run_cascade`. This is the last step.
"""

from collections.abc import Sequence
from random import Random

from ._inputs import as_choice, as_model, informative_beta, require
from .backend import REFERENCE, BackendChoice, as_backend
from .blind import find_start, observed_spins
from .cascade import switched_on
from .channel import nishimori_beta, to_couplings
from .hamiltonian import terms
from .records import Bits, Checks, Couplings, Decoded, Fields, Spins

DECODER_NAMES = ("descent", "belief", "layered", "fixed-point")
WEAK_PRIOR = 0.01  # enough for belief propagation to amplify, and too little to outweigh a check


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
    """Estimate the message from a word that came through the binary symmetric channel.

    Args:
        checks: the code: for each bit sent, the message bits that it is the parity of.
        received: the bits that arrived, one for each check.
        n: the number of bits in the message.
        flip: the flip rate that the decoder assumes.
        rng: the source of randomness for the decoder's starting state.
        decoder: "descent" (bit flipping), "belief" (belief propagation), "layered" (the same, with
            a layered schedule) or "fixed-point" (layered, in fixed-point arithmetic).
        backend: the implementation to use. "fast" gives the same answer as the default, sooner.

    Returns:
        The estimate as "spins", the state after each stage, and whether the decoder converged.

    >>> decode([[0, 1], [1, 2], [0, 2], [0, 1, 2]], [1, 0, 1, 0], 3, 0.1, Random(1))["spins"]
    [-1, 1, 1]
    """
    require(decoder != "thermal", "for the thermal decoder, call blind_start and thermal_cascade")
    require(decoder != "exact", "for the exact decoder, call solve_exactly")
    decoder = as_choice("decoder", decoder, DECODER_NAMES)
    backend = as_backend(backend)
    couplings = to_couplings(checks, received)
    beta = informative_beta(nishimori_beta(flip))
    stages = None  # This asks for the default stages, one for each K.

    result: Decoded
    if decoder == "descent":
        spins = blind_start(checks, couplings, n, beta, rng, backend=backend)
        result = backend.run_cascade(checks, couplings, spins, stages, rng=rng)
    else:
        priors = blind_priors(checks, couplings, n, beta, rng, backend=backend)
        cascades = {
            "belief": backend.belief_cascade,
            "layered": backend.layered_cascade,
            "fixed-point": backend.fixed_point_cascade,
        }
        result = cascades[decoder](checks, couplings, beta, priors, stages)

    # With no noise every check is certain, so a state that violates one cannot be the message.
    # Belief propagation makes that test itself.
    if flip == 0 and decoder != "belief" and violates_a_check(checks, couplings, result):
        result["converged"] = False
        result["stages"][-1]["stopped"] = "contradiction"
    return result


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
    """Return starting spins for bit flipping, found without knowledge of the message.

    The module `blind` describes the method.

    Args:
        checks: for each check, the spins in it.
        couplings: J for each check.
        n: the number of spins.
        beta: the Nishimori inverse temperature of the channel.
        rng: the source of randomness for the coin tosses and the heat bath.
        stages: the largest K of each stage. The heat bath uses the checks of the first stage.
        backend: the implementation of the heat bath and of the descent after it, such as "fast".

    Returns:
        One spin, +1 or -1, for each message bit.

    >>> blind_start([[0], [1], [0, 1]], [1, -1, -1], 2, 1.0, Random(1))
    [1, -1]
    """
    backend = as_backend(backend)
    return find_start(
        checks, couplings, n, beta, rng, stages, bath=backend.heat_bath, cascade=backend.run_cascade
    )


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
    """Return prior fields from which belief propagation can start without the message.

    If the code has K = 1 checks, those start the decoding, and the priors are 0. Without them every
    field would stay 0 for ever, so each spin gets a weak prior towards its value in `blind_start`.

    Args:
        checks, couplings, n, beta, rng, stages, backend: as for `blind_start`.

    Returns:
        One prior field for each spin.

    >>> blind_priors([[0], [0, 1]], [1, 1], 2, 1.0, Random(1))
    [0.0, 0.0]
    """
    checks, couplings = as_model(checks, couplings, n)
    if observed_spins(checks, couplings):
        return [0.0] * n
    start = blind_start(checks, couplings, n, beta, rng, stages, backend=backend)
    return [WEAK_PRIOR * S for S in start]


def violates_a_check(checks: Checks, couplings: Couplings, result: Decoded) -> bool:
    """Return whether the decoded spins violate any check that the last stage had switched on.

    >>> violates_a_check([[0]], [-1], {"spins": [1], "stages": [{"k": 1}]})
    True
    """
    checks_on, couplings_on = switched_on(checks, couplings, result["stages"][-1]["k"])
    return any(term < 0 for term in terms(checks_on, couplings_on, result["spins"]))
