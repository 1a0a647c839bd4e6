"""A stream of received words, decoded blind. The idea: take them a chunk at a time, on lanes whenever that pays.

`decode_words` equals the reference's `decode` of each word with a fresh `Random(seed)`, whichever path it takes.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from random import Random
from types import SimpleNamespace

from .._inputs import as_bits, as_checks, as_count, as_flip, same_length
from ..blind import decode
from ..channel import nishimori_beta
from ..ising import to_bits
from ..records import Bits, Checks
from . import cached, ratios
from .batch import WORTH_A_BATCH, blind_lanes, cascade_lanes
from .lanes import chunk_width, pack, unpack

FAST = SimpleNamespace(run_cascade=cached.run_cascade, heat_bath=cached.heat_bath, belief_cascade=ratios.belief_cascade)


def decode_words(
    checks: Checks, words: Iterable[Sequence[int]], n: int, flip: float, seed: int = 0, *, decoder: str = "descent"
) -> Iterator[tuple[Bits, bool]]:
    """Yields each word's message bits, and whether its decoder converged.

    >>> list(decode_words([[0], [1], [0, 1]], [[1, 0, 1], [0, 1, 1]], 2, 0.1))
    [([1, 0], True), ([0, 1], True)]
    """
    checks, flip = as_checks(checks, as_count("n", n, 1)), as_flip(flip)
    stream = (as_word(checks, word) for word in words)
    while True:
        received, width = pack(islice(stream, chunk_width(n, len(checks))))
        if not width:
            return
        if decoder == "descent" and width >= WORTH_A_BATCH and 0 < flip < 0.5:  # `decode` has more to say at the ends
            start = blind_lanes(checks, received, n, width, nishimori_beta(flip), Random(seed))
            *_, (bits, going) = cascade_lanes(checks, received, start, width)
            yield from ((word, not going[-1] >> w & 1) for w, word in enumerate(unpack(bits, width)))
        else:
            for word in unpack(received, width):
                result = decode(checks, word, n, flip, Random(seed), decoder=decoder, backend=FAST)
                yield to_bits(result["spins"]), result["converged"]
        del received  # before the next chunk is read


def as_word(checks: Checks, word: Sequence[int]) -> Sequence[int]:
    """The door, with a short cut for a word that comes as bytes of 0 and 1."""
    same_length(checks=checks, received_bits=word)
    return word if isinstance(word, bytes) and not word.translate(None, b"\0\1") else as_bits(word)
