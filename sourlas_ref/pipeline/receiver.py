"""The commands `transmit` and `decode` as Python functions, for words and matrices of your own."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from random import Random
from typing import cast
from warnings import warn

from .._inputs import as_bits, as_choice, require
from ..backend import BackendChoice
from ..ising import to_spins
from ..records import Bits, Checks
from .backends import backend_notes
from .binary import BinaryCode
from .channels import AWGN, CHANNELS, Channel, choose_channel, sigma_for
from .code import as_punctured
from .decoder import Decoder
from .decoders import DECODERS
from .diagnostics import diagnose, missing_signs
from .families import FAMILIES, choose_family
from .rank_check import loses_more_than_sign, rank_warning
from .soft_input import to_soft_word
from .streams import OUTPUTS, DecodeResult, decode_hard_words, decode_soft_words

ReceivedWord = Sequence[float | None]  # bits, reals, or bits with None for those that were lost

MAX_EXAMINED_WORDS = 16  # A wrong flag spoils every word, so the first few are enough to show it.
EXAMINED_BITS = 2_000
NOT_PUNCTURED = (
    "the matrix file marks some bits as punctured, but whole codewords are used; give --puncture "
    "with the bits that `sourlas code info` lists, or --puncture none to use them all"
)


def send_word(
    codeword: Iterable[int], flip: float, rng: Random, channel: str = "binary"
) -> ReceivedWord:
    """Send one codeword through a channel, as `sourlas transmit` does.

    Args:
        codeword: the bits to send.
        flip: the noise level: the flip rate, sigma or the erasure rate.
        rng: the source of the noise.
        channel: "binary", "gaussian" or "erasure".

    Returns:
        Bits from the binary channel. Reals, 2 bit - 1 plus noise, from the Gaussian channel. Bits
        from the erasure channel, with None for each one that was lost.

    >>> send_word([0, 1, 1], flip=0.5, rng=Random(1), channel="erasure")
    [None, 1, 1]
    """
    kind = CHANNELS[as_choice("channel", channel, CHANNELS)]
    values = kind.at(flip).transmit(to_spins(as_bits(codeword)), rng)
    if kind.output == "reals":
        return values
    return [int(y > 0) if y else None for y in values]


def receive(
    checks: Checks,
    words: Iterable[ReceivedWord],
    n: int,
    flip: float | None = None,
    *,
    channel: str | None = None,
    llr: bool = False,
    parity: bool = False,
    output: str = "message",
    decoder: str | None = None,
    stages: Sequence[int] | None = None,
    max_sweeps: int | None = None,
    seed: int = 0,
    sigma: float | None = None,
    erasure: float | None = None,
    ebn0: float | None = None,
    puncture: Iterable[int] = (),
    scale: float | None = None,
    backend: BackendChoice = "fast",
    family: str | None = None,
) -> Iterator[DecodeResult]:
    """Decode received words with no side information, as `sourlas decode` does.

    If the words do not fit the code, it names the likely mistake through the `warnings` module.

    Args:
        checks: for each row of the matrix, the columns in which it has a 1.
        words: the received words, each in a form that `send_word` returns, or as LLRs.
        n: the number of columns of the matrix.
        flip: the noise level of `channel`.
        channel: "binary" (the default), "gaussian" or "erasure".
        llr: whether the values are ln(P(0) / P(1)). Then give no channel and no noise level.
        parity: whether the matrix is a parity-check matrix, and not a generator matrix.
        output: "message" or "codeword".
        decoder: its name. The default is "descent", or "belief" for a parity-check matrix.
        stages: the largest K of each stage of the cascade.
        max_sweeps: the most sweeps or iterations in a stage.
        seed: the seed of the decoder's random choices, such as its starting spins.
        sigma, erasure, ebn0: other ways to give the channel and its noise level. Eb/N0 is in dB.
        puncture: the positions in a codeword that were not sent. A word may leave them out. If it
            has values there, they are ignored.
        scale: the factor by which the min-sum decoder multiplies its messages.
        backend: "fast", "reference" (the plain functions), or a module or other object with your
            own functions. A module may be given by its name.
        family: the family of codes, if it is neither "sourlas" nor, with `parity`, "gallager".

    Returns:
        An iterator with one `DecodeResult` for each word.

    This repetition code has three bits and one message bit. The LLRs sum to -2, which favours 1:

    >>> [result] = receive([[0, 1], [1, 2]], words=[[-3.0, 0.0, 1.0]], n=3, llr=True, parity=True)
    >>> result.bits, result.converged
    ([1], True)
    """
    code = code_of_matrix(checks, n, choose_family(family, parity), puncture)
    levels = {"flip": flip, "sigma": sigma, "erasure": erasure, "ebn0": ebn0}
    source = source_channel(code, channel, llr, levels)
    algorithm = DECODERS[as_choice("decoder", decoder or code.default_decoder, DECODERS)]
    chosen = algorithm(stages, max_sweeps, scale=scale, backend=backend)
    return decode_stream(code, words, source, chosen, seed, output)


def code_of_matrix(checks: Checks, n: int, family: str, puncture: Iterable[int] = ()) -> BinaryCode:
    """Return the code of this family that has this matrix."""
    kind = FAMILIES[family]
    require(kind.binary and not kind.parameter, f"--family {family} can only be simulated")
    if not kind.parity_matrix:  # A Gallager code validates its matrix, which may have no rows.
        checks = kind.as_matrix(checks, n)
    code = cast(BinaryCode, kind(checks, n))
    code.punctured = as_punctured(puncture, code.word_length)
    return code


def source_channel(
    code: BinaryCode, name: str | None, llr: bool, levels: dict[str, float | None]
) -> Channel | None:
    """Return the channel that the words came through, or None if they are LLRs."""
    channel, level = choose_channel(name, "binary", **levels)
    if llr:
        given = [option for option in levels if levels[option] is not None] + ["channel"]
        cause = "each log-likelihood ratio already says how reliable its bit is"
        require(level is None and name is None, f"--llr takes no --{given[0]}: {cause}")
        return None
    if level is None:
        advice = "give --flip, --sigma or --ebn0, or else --llr"
        require(channel.certain, f"the noise level is required: {advice}")
        return channel
    if levels["ebn0"] is not None:
        level = sigma_for(level, code.message_length / code.sent_length)
    return channel.at(level)


def decode_stream(
    code: BinaryCode,
    words: Iterable[ReceivedWord],
    channel: Channel | None,
    decoder: Decoder,
    seed: int,
    output: str,
    transposed: bool = False,
    use_punctured: bool = False,
) -> Iterator[DecodeResult]:
    """Decode received words as they arrive, and yield the result for each.

    If the first few words do not fit the code, a warning names the likely mistake before any
    result is yielded. `transposed` says whether the user gave --transpose, and affects only that
    warning. `channel` is None if the words are log-likelihood ratios. `at_full_length` explains
    `use_punctured`.
    """
    as_choice("output", output, OUTPUTS)
    kind = channel or AWGN.at(1)  # LLRs are real, as this channel's values are.
    code.check(code.n, Counter(map(len, code.checks)), kind, decoder)
    missing = code.lost_bits(code.problem_of_ones())

    unsent = 0.0 if kind.output == "reals" else None
    stream: Iterator[ReceivedWord] = (
        at_full_length(word, code, unsent, use_punctured) for word in words
    )
    count = min(MAX_EXAMINED_WORDS, 2 + EXAMINED_BITS // code.word_length)
    first_words = list(islice(stream, count))
    stream = chain(first_words, stream)
    batched_as_soft = code.parity and code.batch_decoder(kind, decoder)
    if kind.output == "bits" and not code.punctured and not batched_as_soft:
        bits = cast(Iterator[Bits], stream)  # `decode_hard_words` checks that they are.
        results = decode_hard_words(code, bits, kind, decoder, seed, output)
    else:
        soft_words = (to_soft_word(word, channel) for word in stream)
        results = decode_soft_words(code, soft_words, decoder, seed, output, missing)

    first_results = list(islice(results, count))
    pairs = zip(first_words, first_results, strict=True)
    decoded = ((to_soft_word(word, channel), as_codeword(code, r, output)) for word, r in pairs)
    warning = missing_signs(first_words) if kind.output == "reals" else None
    if first_words and not warning:
        warning = diagnose(code, decoded, channel, decoder, seed, transposed)
    if not warning and loses_more_than_sign(code.checks, missing):
        warning = rank_warning(code.checks, code.n, missing)
    if warning:
        warn(warning, stacklevel=2)
    yield from chain(first_results, results)
    for note in backend_notes(decoder.backend, decoder.log.called):
        warn(note, stacklevel=2)


def at_full_length(
    word: ReceivedWord, code: BinaryCode, unsent: float | None, use_punctured: bool
) -> ReceivedWord:
    """Return a received word with the value `unsent` at each punctured position.

    The word may leave those positions out, or be as long as a codeword. With `use_punctured`, a
    whole codeword keeps its values there. That is for puncturing which a file asks for and the user
    has not confirmed, since `encode` then writes every bit.
    """
    require(hasattr(word, "__len__"), "expected a list of words; pass one word as [word]")
    lengths = " or ".join(map(str, sorted({code.sent_length, code.word_length})))
    is_whole = len(word) == code.word_length
    fits = is_whole or len(word) == code.sent_length
    require(fits, f"expected words of {lengths} bits, not {len(word)}")
    if not code.punctured:
        return word
    if is_whole and use_punctured:
        warn(NOT_PUNCTURED, stacklevel=2)
        return word
    values = list(word)
    for position in code.punctured:  # They rise, so each lands in its final place.
        if is_whole:
            values[position] = unsent
        else:
            values.insert(position, unsent)
    return values


def as_codeword(code: BinaryCode, result: DecodeResult, output: str) -> DecodeResult:
    """Return a decoder's result with the decoded codeword in its `bits` field.

    If `output` is "message", that field holds the decoded message, which is therefore encoded.
    """
    return result._replace(bits=code.encode(result.bits)) if output == "message" else result
