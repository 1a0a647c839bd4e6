"""Words that come from outside, decoded blind. Each ends as it would alone with Random(seed)."""

from collections.abc import Iterable, Iterator, Sequence
from random import Random
from typing import NamedTuple

from .._inputs import HUGE
from ..blind import NUDGE, heard_alone, informative
from ..cascade import stages_for, switched_on
from ..fast.batch import last_step
from ..fast.lanes import chunk_width, encode_lanes, unpack
from ..fast.words import chunks
from ..hamiltonian import terms
from ..ising import to_spins
from ..records import Bits, Decoded
from .batches import Received
from .binary import BinaryCode, prior_of
from .channels import Noise
from .decoders import DECODERS
from .evidence import Evidence
from .problem import Decoding, Planted
from .starts import odd_checks_tell, sign_known, starting_spins

OUTPUTS = ("message", "codeword")
TALLEST = 3.0  # times the usual size of a value. In trials of descent, 2 to 4 did as well.
SURE = 12.0  # A field this strong is wrong less than once in 10^10 bits.


class Heard(NamedTuple):
    bits: Bits  # the message, or the codeword if that was asked for
    converged: bool
    sign_known: bool


def decode_word(
    code: BinaryCode, word: Evidence, decoding: Decoding, seed: int, output: str
) -> Heard:
    problem = code.pose(word.values, word.beta, prior_of(decoding.bias))
    if code.certain or max(map(abs, word.values)) <= TALLEST:
        result = code.solve(problem, decoding, None, Random(seed))
    else:
        result = solve_with_care(code, word, decoding, Random(seed))
    converged = result["converged"]
    if problem.beta == HUGE:  # every check is certain, so a broken one is a contradiction
        checks, couplings = switched_on(
            problem.checks, problem.couplings, result["stages"][-1]["k"]
        )
        converged = converged and min(terms(checks, couplings, result["spins"]), default=0) >= 0
    read = code.read_word if output == "codeword" else code.read
    return Heard(read(result["spins"], word.values), converged, result["sign_known"])


def solve_with_care(code: BinaryCode, word: Evidence, decoding: Decoding, rng: Random) -> Decoded:
    """For a generator's word with some values far above the rest, or infinite.

    Such couplings would lock their spins together, and dynamics that flips one at a time would
    never order. So that dynamics, the blind start included, sees them cut down to size.
    """
    prior = prior_of(decoding.bias)
    top = TALLEST * word.usual_size()
    tame = code.pose(word.capped(top).values, word.beta, prior)
    if not DECODERS[decoding.decoder].takes_certain:
        return code.solve(tame, decoding, None, rng)
    top = max(top, SURE / word.beta)
    whole = code.pose(word.capped(top).values, word.beta, prior)
    if heard_alone(whole.checks, whole.couplings):
        return code.solve(whole, decoding, None, rng)
    nudge = Planted(starting_spins(tame, decoding, None, rng), NUDGE)  # It is blind all the same.
    result = code.solve(whole, decoding, nudge, rng)
    result["sign_known"] = sign_known(whole, decoding, None)
    return result


def decode_bits(
    code: BinaryCode,
    words: Iterable[Sequence[int]],
    flip: float,
    decoding: Decoding,
    seed: int,
    output: str,
) -> Iterator[Heard]:
    """Words from the binary channel, a chunk at a time, and on lanes whenever that pays."""
    beta = informative(Noise("binary", flip).beta)
    most = chunk_width(code.n, len(code.checks))
    if batcher := code.batcher("binary", decoding, most):
        most = batcher.width(code.n, len(code.checks))
    last_k = stages_for(code.checks, decoding.stages)[-1]
    signed = odd_checks_tell(set(map(len, code.checks)), last_k, blind=True)

    for lanes, width in chunks(words, code.word_length, most):
        batcher = code.batcher("binary", decoding, width)
        if batcher and flip > 0:  # with no noise, each word is examined for contradictions
            received = Received(code.checks, code.n, lanes, width, beta)
            last = last_step(batcher.run(received, decoding, None, Random(seed)))
            found = last.bits
            if output == "codeword":
                found = list(encode_lanes(code.checks, found))
            for w, bits in enumerate(unpack(found, width)):
                yield Heard(bits, not last.going >> w & 1, signed)
        else:
            for word in unpack(lanes, width):
                yield decode_word(code, Evidence(to_spins(word), beta), decoding, seed, output)
