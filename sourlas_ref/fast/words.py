"""A stream of words, encoded or decoded blind.

The idea: take them a chunk at a time, on lanes whenever that pays.

`decode_words` equals the reference's `decode` of each word with a fresh `Random(seed)`, whichever
path it takes.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from random import Random

from .._inputs import as_bits, as_checks, as_count, as_flip, require
from ..blind import decode
from ..channel import nishimori_beta
from ..ising import to_bits
from ..records import Bits, Checks
from .batch import WORTH_A_BATCH, blind_lanes, last_step, sweep_lanes
from .lanes import Lanes, chunk_width, encode_lanes, pack, unpack


def encode_words(checks: Checks, messages: Iterable[Sequence[int]], n: int) -> Iterator[Bits]:
    """The reference's `encode` of each message.

    >>> list(encode_words([[0], [1], [0, 1]], [[1, 0], [1, 1]], 2))
    [[1, 0, 1], [1, 1, 0]]
    """
    checks = as_checks(checks, as_count("n", n, 1))
    for bits, width in chunks(messages, n, chunk_width(n, len(checks))):
        yield from unpack(list(encode_lanes(checks, bits)), width)


def decode_words(
    checks: Checks,
    words: Iterable[Sequence[int]],
    n: int,
    flip: float,
    seed: int = 0,
    *,
    decoder: str = "descent",
) -> Iterator[tuple[Bits, bool]]:
    """Yields each word's message bits, and whether its decoder converged.

    >>> list(decode_words([[0], [1], [0, 1]], [[1, 0, 1], [0, 1, 1]], 2, 0.1))
    [([1, 0], True), ([0, 1], True)]
    """
    checks = as_checks(checks, as_count("n", n, 1))
    flip = as_flip(flip)
    batches = decoder == "descent" and 0 < flip < 0.5  # at the ends, `decode` has more to say
    for received, width in chunks(words, len(checks), chunk_width(n, len(checks))):
        if batches and width >= WORTH_A_BATCH:
            start = blind_lanes(checks, received, n, width, nishimori_beta(flip), Random(seed))
            last = last_step(sweep_lanes(checks, received, start, width))
            for w, bits in enumerate(unpack(last.bits, width)):
                yield bits, not last.going >> w & 1
        else:
            for word in unpack(received, width):
                result = decode(
                    checks, word, n, flip, Random(seed), decoder=decoder, backend="fast"
                )
                yield to_bits(result["spins"]), result["converged"]


def chunks(words: Iterable[Sequence[int]], length: int, most: int) -> Iterator[tuple[Lanes, int]]:
    """The words as lanes, so many at a time. Each chunk is emptied before the next is read."""
    stream = (as_word(word, length) for word in words)
    while (chunk := pack(islice(stream, most)))[1]:
        yield chunk
        chunk[0].clear()


def as_word(word: Sequence[int], length: int) -> Sequence[int]:
    """The door, with a short cut for a word that comes as bytes of 0 and 1."""
    require(len(word) == length, f"expected words of {length} bits, not {len(word)}")
    return word if isinstance(word, bytes) and not word.translate(None, b"\0\1") else as_bits(word)
