"""Encode or decode a stream of words, many at a time wherever that is faster.

`encode_words` equals `sourlas_ref.encode` of each message. `decode_words` equals
`sourlas_ref.decode` of each word with a fresh `Random(seed)`, whether or not the word was in a
batch.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from random import Random

from .._inputs import HUGE, as_bits, as_checks, as_choice, as_count, as_flip, require
from ..channel import nishimori_beta
from ..decoding import DECODER_NAMES, decode
from ..ising import to_bits
from ..records import Bits, Checks
from .batches import BATCH_DECODERS, BatchDecoder, ProblemBatch, stage_ends
from .bitslice import Slices, chunk_width, encode_slices, pack, unpack


def encode_words(checks: Checks, messages: Iterable[Sequence[int]], n: int) -> Iterator[Bits]:
    """Encode many messages with one Sourlas code.

    Args:
        checks: for each bit sent, the message bits that it is the parity of.
        messages: the messages, each of n bits.
        n: the number of bits in a message.

    Returns:
        An iterator over the codewords.

    >>> list(encode_words([[0], [1], [0, 1]], [[1, 0], [1, 1]], 2))
    [[1, 0, 1], [1, 1, 0]]
    """
    checks = as_checks(checks, as_count("n", n, 1))
    for bits, width in sliced_chunks(messages, n, chunk_width(n, len(checks))):
        yield from unpack(list(encode_slices(checks, bits)), width)


def decode_words(
    checks: Checks,
    words: Iterable[Sequence[int]],
    n: int,
    flip: float,
    seed: int = 0,
    *,
    decoder: str = "descent",
) -> Iterator[tuple[Bits, bool]]:
    """Decode many words of one Sourlas code, from the binary symmetric channel.

    Args:
        checks: for each bit sent, the message bits that it is the parity of.
        words: the received words.
        n: the number of bits in a message.
        flip: the flip rate that the decoder assumes.
        seed: the seed of the random numbers from which the decoder finds its starting state.
        decoder: "descent", "belief", "layered" or "fixed-point".

    Returns:
        An iterator that gives each word's message bits, and whether its decoder converged.

    >>> list(decode_words([[0], [1], [0, 1]], [[1, 0, 1], [0, 1, 1]], 2, 0.1))
    [([1, 0], True), ([0, 1], True)]
    """
    checks = as_checks(checks, as_count("n", n, 1))
    flip = as_flip(flip)
    batch_decoder = BATCH_DECODERS.get(as_choice("decoder", decoder, DECODER_NAMES))

    def decode_one(word: Bits) -> tuple[Bits, bool, int]:
        result = decode(checks, word, n, flip, Random(seed), decoder=decoder, backend="fast")
        return to_bits(result["spins"]), result["converged"], 0

    results = decode_in_batches(
        checks, words, n, nishimori_beta(flip), seed, batch_decoder, decode_one, len(checks)
    )
    for bits, converged, _ in results:
        yield bits, converged


def decode_in_batches(
    checks: Checks,
    words: Iterable[Sequence[int]],
    n: int,
    beta: float,
    seed: int,
    batch_decoder: BatchDecoder | None,
    decode_one: Callable[[Bits], tuple[Bits, bool, int]],
    word_length: int,
    codewords: bool = False,
    **options: object,
) -> Iterator[tuple[Bits, bool, int]]:
    """Yield each word's message (or codeword), whether it converged, and its number of sweeps.

    The batch decoder is given the `options`. Any word that it cannot take goes to `decode_one`.
    """
    if not 0 < beta < HUGE:  # Only `decode_one` handles the special flip rates 0 and 1/2.
        batch_decoder = None
    max_words = batch_decoder.max_words if batch_decoder else chunk_width
    for received, width in sliced_chunks(words, word_length, max_words(n, len(checks))):
        if batch_decoder is None or width < batch_decoder.min_words:
            yield from map(decode_one, unpack(received, width))
            continue
        batch = ProblemBatch(checks, n, received, width, beta)
        ends = list(stage_ends(batch_decoder.run(batch, Random(seed), **options), width))
        bits = list(encode_slices(checks, ends[-1].bits)) if codewords else ends[-1].bits
        sweeps = map(sum, zip(*(end.sweeps for end in ends), strict=True))
        yield from zip(unpack(bits, width), ends[-1].converged, sweeps, strict=True)


def sliced_chunks(
    words: Iterable[Sequence[int]], length: int, max_words: int
) -> Iterator[tuple[Slices, int]]:
    """Yield chunks of up to `max_words` words, each as `pack` returns it: (bit slices, count).

    To save memory, each chunk is emptied before the next is read.
    """
    stream = (as_word(word, length) for word in words)
    while (chunk := pack(islice(stream, max_words)))[1]:
        yield chunk
        chunk[0].clear()


def as_word(word: Sequence[int], length: int) -> Sequence[int]:
    """Check that a word is `length` bits, and return it. A `bytes` of 0 and 1 is not copied."""
    require(len(word) == length, f"expected words of {length} bits, not {len(word)}")
    return word if isinstance(word, bytes) and not word.translate(None, b"\0\1") else as_bits(word)
