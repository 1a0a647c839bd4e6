"""Detect received words that do not fit the code, and name the likely mistake in the options.

A decoder that fails near its threshold also leaves many checks violated, so their number alone
proves nothing. We warn in two cases only. Either another interpretation of the same input fits far
better, or many checks are violated at a noise level that this decoder corrects in simulated words.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from math import exp, fsum, hypot, log, log1p, prod, tanh
from random import Random
from typing import Any

from .._inputs import HUGE
from ..extensions.log_domain import LARGE
from ..ising import to_spins
from ..loops import transpose_matrix
from ..shannon import binary_entropy
from .belief_decoders import BeliefDecoder
from .binary import BinaryCode
from .channels import Channel
from .decoder import Decoder
from .ldpc import GallagerCode
from .soft_input import SoftWord
from .sourlas import SourlasCode
from .streams import DecodeResult, decode_word

DecodedWord = tuple[SoftWord, DecodeResult]  # the result has the codeword as its bits

CONVINCING = 7.0  # the natural logarithm of odds of about a thousand to one
LARGEST_MEAN = 1 - 1e-9  # Mean spins stay below 1 in size, so that no log-likelihood is infinite.
EXCESS = 1.2  # Warn only above this multiple of the violated checks that the noise explains.
MANY_VALUES = 16  # Fewer values than this often have the same sign by chance.
TRIAL_WORDS = 2
TRIAL_WEAKENING = 0.8  # A simulated word's fields are scaled by this, so it has more errors.
SAMPLE_GAIN = 4.0  # A sample y passed as an LLR gives the field y / 2, where sigma = 0.7 gives 2 y.
OVERSIZED = 1.5  # AWGN samples look too large if their median size is over this times their rms.
QUICK_DECODER = BeliefDecoder(max_sweeps=50)  # for trying other ways to read the matrix

# By the form of the input: how to change the signs, and why the fields may be too weak.
SIGN_ADVICE = {
    "llr": "with the other sign (--llr takes a value above 0 for bit 0)",
    "reals": "with the other sign (a channel's value above 0 stands for bit 1)",
}
INVERTED_ADVICE = "with every bit inverted (are 0 and 1 exchanged in the input?)"
LLR_SCALE_ADVICE = "when scaled up: are they samples, and not LLRs?"
NOISE_ADVICE = "at a lower noise level: is the level that you gave too high?"


def diagnose(
    code: BinaryCode,
    first_words: Iterable[DecodedWord],
    channel: Channel | None,
    decoder: Decoder,
    seed: int,
    transposed: bool,
) -> str | None:
    """Return a warning if the first decoded words do not fit the code, and otherwise None."""
    decoded = []
    fit = 0.0
    for word in first_words:
        decoded.append(word)
        fit += log_odds(code, [word])
        if fit > CONVINCING:
            return None
    words = [word for word, _ in decoded]
    hint = size_hint(words[0], channel)
    for advice, odds in alternatives(code, words, channel, decoder, seed, transposed):
        if odds > max(fit, 0) + CONVINCING:
            return f"the words do not fit as they were read, but they decode {advice}{hint}"
    excess = excess_violations(code, decoded)
    if fit > 0 or excess is None:
        return None
    if code.parity and channel is None and all(result.converged for _, result in decoded):
        return None  # Codewords were found. A receiver's LLRs may be scaled up, as 8-bit ones are.
    if not code.parity_matrix and not corrects_noisier_words(code, words[0], decoder, seed):
        return None
    questions = (
        "is it the right matrix, and are --transpose, --parity, the sign and the noise level"
    )
    return f"{excess}: {questions} right?{hint}"


def missing_signs(words: Iterable[Iterable[Any]]) -> str | None:
    """Return a warning if soft values seem to have been saved without signs, or else None."""
    values = [y for word in words for y in word]
    if set(values) == {0, 1}:
        advice = "for hard bits, give the flip rate with --flip, and no other channel option"
        return f"the values are all 0 or 1, so they look like hard bits; {advice}"
    if len(values) >= MANY_VALUES and min(values) >= 0:
        return (
            f"no value is negative among the first {len(values):,}, so they favour the same bit "
            "everywhere; if they are probabilities or unsigned integers, convert them to LLRs"
        )
    return None


def decode_all(
    code: BinaryCode, words: list[SoftWord], decoder: Decoder, seed: int
) -> list[DecodedWord]:
    """Decode the words, and return a pair (word, result with the decoded codeword) for each.

    This serves to test a guess at which option the user got wrong. Large received values are
    clipped first, because they would need the slow log-domain decoder.
    """
    decoded = []
    for word in words:
        values = word.clipped(0.9 * LARGE / word.beta) if word.beta < HUGE else word.values
        clipped = SoftWord(values, word.beta)
        decoded.append((word, decode_word(code, clipped, decoder, seed, "codeword")))
    return decoded


def mean_spins(word: SoftWord) -> list[float]:
    """Return each bit's mean spin tanh(h), where h is the field from its received value alone."""
    return [LARGEST_MEAN * tanh(h) for h in word.fields]


def log_odds(code: BinaryCode, decoded: list[DecodedWord]) -> float:
    """Return ln of the odds that the words are noisy copies of their decoded codewords.

    The alternative is that the words are random. Each word's likelihood ratio is divided by the
    number of codewords, to allow for the decoder's freedom to choose one. So, with any decoder,
    random words score x or more with a probability below exp(-x). Each word is also given a prior
    probability of 1/2 of being a decoding failure, which is no evidence either way.
    """
    total = 0.0
    for word, result in decoded:
        total -= log(2)
        if result.converged or not code.parity:
            agreements = zip(to_spins(result.bits), mean_spins(word), strict=True)
            odds = fsum(log1p(S * m) for S, m in agreements) - code.message_length * log(2)
            total += max(odds, 0) + log1p(exp(-abs(odds)))  # ln(1 + e^odds), without overflow
    return total


def alternatives(
    code: BinaryCode,
    words: list[SoftWord],
    channel: Channel | None,
    decoder: Decoder,
    seed: int,
    transposed: bool,
) -> Iterator[tuple[str, float]]:
    """Try other ways to read the user's input, such as with the matrix transposed.

    For each way, yield a phrase that describes it to the user, and a score from `log_odds` for how
    well the words then decode.
    """
    for advice, changed in other_values(code, words, channel):
        yield advice, log_odds(code, decode_all(code, changed, decoder, seed))
    for other, turned in other_codes(code, information(words[0])):
        decoded = decode_all(other, words, QUICK_DECODER, seed)
        # A constant word is no evidence, since all zeros is a codeword of every code.
        varied = [(word, result) for word, result in decoded if len(set(result.bits)) > 1]
        parity = "with --parity" if other.parity else "without --parity"
        transpose = "with --transpose" if turned != transposed else "without --transpose"
        yield f"{parity} and {transpose}", log_odds(other, varied)


def other_values(
    code: BinaryCode, words: list[SoftWord], channel: Channel | None
) -> Iterator[tuple[str, list[SoftWord]]]:
    """Yield altered copies of the received words, each with advice to show if that copy decodes.

    One copy has every sign reversed, if that can matter. If the fields are too weak to carry a
    whole message, copies with stronger fields are yielded too.
    """
    sign = SIGN_ADVICE.get(channel.output if channel else "llr", INVERTED_ADVICE)
    scale = NOISE_ADVICE if channel else LLR_SCALE_ADVICE
    if sign_matters(code):
        yield sign, [word.inverted() for word in words]
    if information(words[0]) >= code.message_length:
        return
    stronger = [SoftWord(word.values, SAMPLE_GAIN * word.beta) for word in words]
    yield scale, stronger
    if sign_matters(code):
        yield f"{sign}, and {scale}", [word.inverted() for word in stronger]


def sign_matters(code: BinaryCode) -> bool:
    """Return False if the inverse of every codeword is a codeword too, and otherwise True."""
    parities = {len(check) % 2 for check in code.checks}
    return parities != ({0} if code.parity else {1})


def information(word: SoftWord) -> float:
    """Return how many bits of information a received word can carry.

    This is the sum over its bits of 1 - H2(p). Here p is the probability that the bit is wrong,
    judged from the size of its field, and H2 is the binary entropy.
    """
    return fsum(1 - binary_entropy((1 - abs(m)) / 2) for m in mean_spins(word))


def other_codes(code: BinaryCode, max_bits: float) -> Iterator[tuple[BinaryCode, bool]]:
    """Yield the other codes that the user's matrix could have been meant to define.

    The matrix, or its transpose, is read as a generator matrix or as a parity-check matrix. Each
    item is a pair (code, whether the matrix was transposed). A code is yielded only if its
    codewords are as long as those of `code`, and its messages are shorter than `max_bits`.
    """
    for turned in (False, True):
        checks = transpose_matrix(code.checks, code.n) if turned else code.checks
        n = len(code.checks) if turned else code.n
        if (turned or code.parity) and len(checks) == code.word_length and n < max_bits:
            if all(checks):
                yield SourlasCode(checks, n), turned
        if (turned or not code.parity) and n == code.word_length and n - len(checks) < max_bits:
            with suppress(ValueError):  # It is too large, or leaves no room for a message.
                yield GallagerCode(checks, n), turned


def excess_violations(code: BinaryCode, decoded: list[DecodedWord]) -> str | None:
    """Return a sentence if far more checks are violated than the noise explains, or else None.

    A generator matrix's checks are counted after decoding, and parity checks before it.
    """
    agreements = []  # An x below 0 is a violated check, which has the probability (1 - |x|) / 2.
    for word, result in decoded:
        m = mean_spins(word)
        if code.parity_matrix:
            agreements += [prod(-m[i] for i in check) for check in code.checks]
        else:
            agreements += [S * m_a for S, m_a in zip(to_spins(result.bits), m, strict=True)]
    agreements = [x for x in agreements if x != 0]
    checks = len(agreements)
    violated = sum(x < 0 for x in agreements)
    expected = fsum((1 - abs(x)) / 2 for x in agreements)
    if violated <= EXCESS * expected:
        return None

    # This is Chernoff's bound, allowing for the checks that one wrong bit violates together.
    together = max(sum(map(len, code.checks)) / code.n, 1) if code.parity_matrix else 1
    found = violated / checks
    p = expected / checks
    divergence = -found * log(p) - (1 - found) * log1p(-p) - binary_entropy(found) * log(2)
    if checks * divergence / together <= CONVINCING:
        return None
    explained = f"the noise explains about {expected:,.0f}"
    return f"{violated:,} of {checks:,} checks are violated, where {explained}"


def corrects_noisier_words(code: BinaryCode, like: SoftWord, decoder: Decoder, seed: int) -> bool:
    """Return whether the decoder corrects simulated words a little noisier than the word `like`.

    The noise level of `like` is judged from the sizes of its fields.
    """
    rng = Random(f"trial/{seed}")
    sizes = SoftWord([abs(y) for y in like.values], TRIAL_WEAKENING * like.beta)
    for _ in range(TRIAL_WORDS):
        sent = to_spins(code.encode(code.random_message(0.5, rng)))
        values = []
        for S, size, m in zip(sent, sizes.values, mean_spins(sizes), strict=True):
            wrong = rng.random() < (1 - m) / 2
            values.append(-S * size if wrong else S * size)
        decoded = decode_all(code, [SoftWord(values, sizes.beta)], decoder, seed)
        if log_odds(code, decoded) < CONVINCING:
            return False
    return True


def size_hint(word: SoftWord, channel: Channel | None) -> str:
    """Return a hint for the user if the received values look wrongly scaled, or else "".

    They do if they are very large log-likelihood ratios, or if they are outputs of the Gaussian
    channel that are much larger than its noise level explains.
    """
    if channel is None and HUGE > word.beta > LARGE / 2:
        return " (LLRs this large claim that almost no bit is wrong: were they scaled up?)"
    if channel is None or not channel.level_is_sigma:
        return ""
    if word.median_size() <= OVERSIZED * hypot(1, channel.level):
        return ""
    return " (the values are too large for +1 or -1 with this noise: are they LLRs, for --llr?)"
