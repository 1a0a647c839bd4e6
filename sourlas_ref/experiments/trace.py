"""Send and decode one word, and record every intermediate value, for `sourlas trace`."""

from random import Random
from typing import TypedDict

from ..extensions.gallager import hard_decisions
from ..pipeline.initialization import initial_spins
from ..pipeline.sourlas import SourlasCode
from ..records import Bits, Checks, Descent, Spins
from .setup import Setup
from .trials import draw_word

# This seed was searched for: the K = 2 checks alone leave one error, the K = 5 checks alone fail,
# and the cascade is right. Most codes this small do not show the idea so clearly.
WALKTHROUGH_SETUP = Setup({2: 1.5, 5: 1}, n=8, flip=0.1, start=0.5, seed=310)


class WordTrace(TypedDict):
    """The record of one word, from the message through the channel to the end of descent."""

    checks: Checks
    bits: Bits
    codeword: Bits
    received: Bits
    couplings: list[int]
    start: Spins
    side_information: bool
    start_sweeps: int  # of the heat bath that found a blind start
    result: Descent


def trace_word(setup: Setup) -> WordTrace:
    """Send one random message with a random code, decode it by descent, and return the record.

    >>> from sourlas_ref import to_spins
    >>> trace = trace_word(WALKTHROUGH_SETUP)
    >>> trace["result"]["spins"] == to_spins(trace["bits"])
    True
    """
    rng = Random(setup.seed)
    code = SourlasCode(setup.draw_matrix(rng), setup.n)
    message, problem = draw_word(setup, code, rng)
    decoder = setup.algorithm
    start = initial_spins(problem, decoder, rng)
    result = decoder.call(
        "run_cascade", code.checks, problem.couplings, start, rng=rng, **decoder.keywords
    )
    if problem.start is None:  # A blind start has used the odd checks of every stage.
        result["sign_known"] = code.sign_known(problem, setup.stages)
    bits = hard_decisions(message)
    return {
        "checks": code.checks,
        "bits": bits,
        "codeword": code.encode(bits),
        "received": hard_decisions(code.with_parity_signs(problem.couplings)),
        "couplings": list(map(int, problem.couplings)),
        "start": start,
        "side_information": problem.start is not None,
        "start_sweeps": decoder.log.start_sweeps,
        "result": result,
    }
