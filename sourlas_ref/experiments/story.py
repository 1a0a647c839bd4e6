"""One word followed the whole way, with everything kept: what `sourlas trace` prints and the
walkthrough draws.
"""

from random import Random
from typing import TypedDict

from ..blind import blind_start
from ..channel import to_couplings, transmit
from ..encoding import encode
from ..ising import random_bits, to_spins
from ..records import Bits, Checks, Descent, Spins
from .setup import BACKENDS, Setup

# This seed was searched for: the pairs stick with one error, the large checks alone get lost, and the cascade is right.
# Most codes this small are not so tidy.
CHOSEN = Setup({2: 1.5, 5: 1}, n=8, flip=0.1, start=0.5, seed=310)


class Story(TypedDict):
    checks: Checks
    bits: Bits
    codeword: Bits
    received: Bits
    couplings: list[int]
    start: Spins
    side_information: bool
    result: Descent


def tell(setup: Setup) -> Story:
    """Draw the code, the message, the noise and the start in turn from Random(seed), and descend.

    >>> story = tell(CHOSEN)
    >>> story["result"]["spins"] == to_spins(story["bits"])
    True
    """
    rng, backend = Random(setup.seed), BACKENDS[setup.backend]
    checks = setup.build(setup.n, setup.profile, rng)
    bits = random_bits(setup.n, rng)
    codeword = encode(checks, bits)
    received = transmit(codeword, setup.flip, rng)
    couplings = to_couplings(checks, received)
    if setup.start is None:
        start = blind_start(
            checks, couplings, setup.n, setup.beta, rng, setup.stages, backend=backend
        )
    else:
        start = to_spins(transmit(bits, (1 - setup.start) / 2, rng))
    result = backend.run_cascade(
        checks, couplings, start, setup.stages, ties=setup.ties, order=setup.order, rng=rng
    )
    return {
        "checks": checks,
        "bits": bits,
        "codeword": codeword,
        "received": received,
        "couplings": couplings,
        "start": start,
        "side_information": setup.start is not None,
        "result": result,
    }
