"""`transmit` and `decode` for Python: words in any form, for either kind of matrix."""

import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from math import hypot
from random import Random
from typing import NamedTuple, cast

from .._inputs import as_bits, as_checks, as_choice, as_count, require
from ..extensions.elimination import rank
from ..ising import to_spins
from ..loops import homes_of
from ..records import Bits, Checks
from .binary import BinaryCode, Sourlas
from .channels import CHANNELS, Noise
from .code import Request
from .evidence import Evidence, from_channel, from_ratios
from .misfit import Attempt, misfit
from .parity import Gallager
from .problem import Decoding
from .streams import OUTPUTS, Heard, decode_bits, decode_word

Word = Sequence[float | None]  # bits, reals, or bits with None for those erased
Warn = Callable[[str], None]

MOST_EXAMINED = 16  # words: a mistake spoils them all, so the first few tell
ENOUGH_EXAMINED = 2_000  # bits
OVERSIZED = 1.5  # times the rms of a sample, whose median size is at most about that rms
QUICK_RANK = 2_500  # unknowns that elimination gets through in about a second


class Listening(NamedTuple):
    """What form the words have, and what is wanted of them."""

    channel: str | None = None
    flip: float | None = None
    llr: bool = False
    output: str = "message"

    @property
    def noise(self) -> Noise:
        """The door. Ratios are real, as the Gaussian channel's values are, but need no level."""
        as_choice("output", self.output, OUTPUTS)
        if self.llr:
            alone = self.flip is None and self.channel is None
            require(alone, "--llr takes no --flip or --channel: each ratio says how sure it is")
            return Noise("gaussian", 1)
        channel = as_choice("channel", self.channel or "binary", CHANNELS)
        if self.flip is None:
            require(channel == "erasure", "the noise level is required: give --flip, or else --llr")
            return Noise(channel, 0)
        return Noise(channel, self.flip)

    def evidence(self, word: Word) -> Evidence:
        return from_ratios(word) if self.llr else from_channel(word, self.noise)


def send_word(codeword: Iterable[int], flip: float, rng: Random, channel: str = "binary") -> Word:
    """What arrives: bits, reals (2 bit - 1 plus noise), or bits with None for those erased.

    `flip` is the flip rate, sigma or the erasure rate.

    >>> send_word([0, 1, 1], 0.5, Random(1), "erasure")
    [None, 1, 1]
    """
    noise = Noise(as_choice("channel", channel, CHANNELS), flip)
    values = noise.send(to_spins(as_bits(codeword)), rng)
    if channel == "gaussian":
        return values
    return [int(y > 0) if y else None for y in values]


def receive(
    checks: Checks,
    words: Iterable[Word],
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
) -> Iterator[Heard]:
    """Decode each word blind, as `sourlas decode` does with the flags of these names.

    Its warnings come through the `warnings` module.

    >>> [heard] = receive([[0, 1], [1, 2]], [[-3.0, 0.0, 1.0]], 3, llr=True, parity=True)
    >>> heard.bits, heard.converged
    ([1], True)
    """
    code = code_for(checks, n, parity)
    decoding = Decoding(decoder or code.decoder, stages, max_sweeps=max_sweeps)
    listening = Listening(channel, flip, llr, output)
    return listen(code, words, listening, decoding, seed, warnings.warn)


def code_for(checks: Checks, n: int, parity: bool) -> BinaryCode:
    if parity:
        return Gallager(checks, n)
    checks = as_checks(checks, as_count("n", n, 1))
    require(checks, "a code needs at least one check")
    return Sourlas(checks, n)


def listen(
    code: BinaryCode,
    words: Iterable[Word],
    listening: Listening,
    decoding: Decoding,
    seed: int,
    warn: Warn,
    transposed: bool = False,
) -> Iterator[Heard]:
    """Decode the words, and warn before the first comes out if they do not fit the code."""
    noise = listening.noise
    code.check(Request(code.n, Counter(map(len, code.checks)), noise, decoding))
    missing = missing_rank(code.checks, code.n) if not code.certain else 0

    stream = of_length(words, code.word_length)
    count = min(MOST_EXAMINED, 2 + ENOUGH_EXAMINED // code.word_length)
    first = list(islice(stream, count))
    stream = chain(first, stream)
    if noise.channel == "binary":
        bits = cast(Iterator[Bits], stream)  # `decode_bits` checks that they are.
        results = decode_bits(code, bits, noise.level, decoding, seed, listening.output)
    else:
        evidence = map(listening.evidence, stream)
        results = decode_soft(code, evidence, decoding, seed, listening.output, missing)

    early = list(islice(results, count))
    pairs = zip(first, early, strict=True)
    attempts = (examined(code, listening, word, heard) for word, heard in pairs)
    if noise.channel == "gaussian" and set(chain.from_iterable(first)) == {0, 1}:
        advice = "for those, leave out --llr or --channel, and give the flip rate with --flip"
        warn(f"the values are all 0 or 1, so they look like hard bits: {advice}")
    elif early and (complaint := misfit(code, attempts, decoding, seed, transposed)):
        warn(complaint + scale_hint(listening, first[0]))
    elif loses_more_than_sign(code.checks, missing):
        warn(rank_warning(code.checks, code.n, missing))
    yield from chain(early, results)


def scale_hint(listening: Listening, word: Word) -> str:
    """Samples of +1 or -1 with noise have a mean square of 1 + sigma^2."""
    if listening.channel != "gaussian":
        return ""
    if listening.evidence(word).usual_size() <= OVERSIZED * hypot(1, listening.noise.level):
        return ""
    return " (the values are too large for +1 or -1 with this noise: are they ratios, for --llr?)"


def of_length(words: Iterable[Word], length: int) -> Iterator[Word]:
    for word in words:
        require(hasattr(word, "__len__"), "expected a list of words; pass one word as [word]")
        require(len(word) == length, f"expected words of {length} bits, not {len(word)}")
        yield word


def examined(code: BinaryCode, listening: Listening, word: Word, heard: Heard) -> Attempt:
    if listening.output == "message":
        heard = heard._replace(bits=code.encode(heard.bits))
    return Attempt(listening.evidence(word), heard)


def decode_soft(
    code: BinaryCode,
    words: Iterable[Evidence],
    decoding: Decoding,
    seed: int,
    output: str,
    missing: int,
) -> Iterator[Heard]:
    """A word has not converged if, for the bits that it lost, other messages fit it as well."""
    for word in words:
        heard = decode_word(code, word, decoding, seed, output)
        if heard.converged and not code.certain and not all(word.values):
            arrived = [check for check, y in zip(code.checks, word.values, strict=True) if y]
            if missing_rank(arrived, code.n) > missing:
                heard = heard._replace(converged=False)
        yield heard


def missing_rank(checks: Checks, n: int) -> int:
    """N less the rank of A: how many bits of a message no word carries.

    Where elimination would hold the command up, only what is plain to see is counted: empty and
    repeated columns, and the sign.
    """
    free_of_algebra = sum(len(check) <= 2 for check in checks)
    if n - free_of_algebra <= QUICK_RANK:
        with suppress(ValueError):  # It is too large after all.
            return n - rank(checks, n)
    columns = {tuple(home) for home in homes_of(checks, n) if home}
    return max(n - len(columns), 1 if all_even(checks) else 0)


def all_even(checks: Checks) -> bool:
    return all(len(check) % 2 == 0 for check in checks)


def loses_more_than_sign(checks: Checks, missing: int) -> bool:
    """An undetermined sign has a warning of its own."""
    return missing > (1 if all_even(checks) else 0)


def rank_warning(checks: Checks, n: int, missing: int) -> str:
    if loses_more_than_sign(checks, missing):
        hint = "if it is a parity-check matrix, `code info` gives its flags"
    else:
        hint = "every K is even, so a message and its inverse do"
    return (
        f"the matrix's rank is below N = {n:,}, at most {n - missing:,}: "
        f"bits will be lost, as different messages give the same word; {hint}"
    )
