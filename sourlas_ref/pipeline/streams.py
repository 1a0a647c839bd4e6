"""Words that come from outside, decoded blind. Each ends as it would alone with Random(seed)."""

from collections.abc import Iterable, Iterator, Sequence
from random import Random
from typing import NamedTuple

from .._inputs import HUGE
from ..blind import informative
from ..cascade import stages_for, switched_on
from ..fast.batch import last_step
from ..fast.lanes import chunk_width, encode_lanes, unpack
from ..fast.words import chunks
from ..hamiltonian import terms
from ..ising import to_spins
from ..records import Bits
from .batches import Received
from .binary import BinaryCode, prior_of
from .channels import Noise
from .decoders import DECODERS
from .evidence import Evidence
from .problem import Decoding
from .starts import odd_checks_tell

OUTPUTS = ("message", "codeword")


class Heard(NamedTuple):
    bits: Bits  # the message, or the codeword if that was asked for
    converged: bool
    sign_known: bool


def decode_word(
    code: BinaryCode, word: Evidence, decoding: Decoding, seed: int, output: str
) -> Heard:
    if not code.certain:
        word = word.capped(keep_certainty=DECODERS[decoding.decoder].takes_certain)
    values, beta = word
    problem = code.pose(values, beta, prior_of(decoding.bias))
    result = code.solve(problem, decoding, None, Random(seed))
    converged = result["converged"]
    if problem.beta == HUGE:  # every check is certain, so a broken one is a contradiction
        checks, couplings = switched_on(
            problem.checks, problem.couplings, result["stages"][-1]["k"]
        )
        converged = converged and min(terms(checks, couplings, result["spins"]), default=0) >= 0
    read = code.read_word if output == "codeword" else code.read
    return Heard(read(result["spins"], values), converged, result["sign_known"])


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
    sign_known = odd_checks_tell(set(map(len, code.checks)), last_k, blind=True)

    for lanes, width in chunks(words, code.word_length, most):
        batcher = code.batcher("binary", decoding, width)
        if batcher and flip > 0:  # with no noise, each word is examined for contradictions
            received = Received(code.checks, code.n, lanes, width, beta)
            last = last_step(batcher.run(received, decoding, None, Random(seed)))
            found = last.bits
            if output == "codeword":
                found = list(encode_lanes(code.checks, found))
            for w, bits in enumerate(unpack(found, width)):
                yield Heard(bits, not last.going >> w & 1, sign_known)
        else:
            for word in unpack(lanes, width):
                yield decode_word(code, Evidence(to_spins(word), beta), decoding, seed, output)
