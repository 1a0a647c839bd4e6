"""Generate a batch of noisy words of a parity-check code, already quantised for the decoder.

The fixed-point decoder sees only a channel's quantised output. So we compute the probability of
each of its values, and draw those directly, which is much faster than drawing real numbers.
"""

from random import Random

from ..extensions.soft_fixed_point import parity_step, quantize
from ..fast.batches import ProblemBatch
from ..fast.bitslice import Slices, pack
from ..fast.table_sampling import random_symbols
from ..pipeline.channels import Channel
from ..pipeline.ldpc import ParityCode

# A symbol is a byte: 128 + a quantised field, which is positive if it favours the bit that was
# sent. These tables for `bytes.translate` give whether a symbol favours the right bit or the wrong
# one, and 128 + the prior field on the spin that says whether the bit was flipped.
RIGHT = bytes(symbol > 128 for symbol in range(256))
WRONG = bytes(symbol < 128 for symbol in range(256))
NOISE_PRIOR = bytes(128 - abs(symbol - 128) for symbol in range(256))


def symbol_probabilities(channel: Channel, beta: float) -> list[float]:
    """Return the probability of each quantised channel output, in a list of 256 entries.

    The receiver takes beta y as the field of a received value y. Entry 128 + j is for a field of j
    quantisation steps, where j is positive if the field favours the bit that was sent.

    >>> from ..pipeline.channels import CHANNELS
    >>> probabilities = symbol_probabilities(CHANNELS["binary"].at(0.25), beta=0.5)
    >>> {symbol - 128: p for symbol, p in enumerate(probabilities) if p}
    {-8: 0.25, 8: 0.75}
    """
    step = parity_step(beta)
    # Cut the real line at every half step, so that all of a piece rounds to the same symbol.
    outputs = channel.outputs(width=step / beta / 2)
    probabilities = [0.0] * 256
    for y, probability in outputs.items():
        probabilities[128 + quantize(beta * y, step)] += probability
    return probabilities


def transmit_batch(
    code: ParityCode, messages: Slices, width: int, channel: Channel, beta: float, rng: Random
) -> ProblemBatch:
    """Encode `width` messages, send them through the channel, and return the decoder's input.

    That input holds the received bits and their quantised reliabilities, for all the words.
    """
    sent = code.encode_spins(messages)
    n = len(sent)
    symbols = bytearray(random_symbols(symbol_probabilities(channel, beta), n * width, rng))
    # A MacKay-Neal code has spins for its message, which is not sent.
    hidden = n - code.word_length
    for i in [*range(hidden), *(hidden + position for position in code.punctured)]:
        symbols[i::n] = bytes([128]) * width
    words = [symbols[w * n : (w + 1) * n] for w in range(width)]
    right, _ = pack(word.translate(RIGHT) for word in words)
    wrong, _ = pack(word.translate(WRONG) for word in words)
    received = [bit & r | ~bit & w for bit, r, w in zip(sent, right, wrong, strict=True)]
    priors = [bytes(word.translate(NOISE_PRIOR)) for word in words]
    return ProblemBatch(
        code.rows, n, received, width, beta, priors=priors, positions=code.positions
    )
