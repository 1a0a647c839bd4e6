"""One word followed the whole way, with everything kept: what `sourlas trace` prints and the
walkthrough draws.
"""

from random import Random
from typing import TypedDict

from ..pipeline.binary import Sourlas
from ..pipeline.parity import hard_bits
from ..pipeline.starts import sign_known, starting_spins
from ..records import Bits, Checks, Descent, Spins
from .setup import Setup
from .trials import draw_word

# This seed was searched for: the pairs stick with one error, the large checks alone get lost, and
# the cascade is right. Most codes this small are not so tidy.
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

    >>> from sourlas_ref import to_spins
    >>> story = tell(CHOSEN)
    >>> story["result"]["spins"] == to_spins(story["bits"])
    True
    """
    rng = Random(setup.seed)
    code = Sourlas(setup.build(setup.n, setup.profile, rng), setup.n)
    sent = draw_word(setup, code, rng)
    problem = code.pose(sent.values, setup.beta, prior=0)
    start = starting_spins(problem, setup.decoding, sent.planted, rng)
    result = setup.decoding.arithmetic.run_cascade(
        code.checks,
        problem.couplings,
        start,
        setup.stages,
        ties=setup.ties,
        order=setup.order,
        rng=rng,
    )
    if sent.planted is None:  # a blind start has asked the odd checks of every stage
        result["sign_known"] = sign_known(problem, setup.decoding, None)
    bits = hard_bits(sent.message)
    return {
        "checks": code.checks,
        "bits": bits,
        "codeword": code.encode(bits),
        "received": hard_bits(sent.values),
        "couplings": list(map(int, problem.couplings)),
        "start": start,
        "side_information": sent.planted is not None,
        "result": result,
    }
