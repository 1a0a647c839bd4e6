"""Whether the words fit the code, and if not, which mistake is the likely one.

A decoder that fails near its threshold leaves many checks broken too, so their number proves
nothing. We speak only if another reading of the same input fits far better, or if the checks are
broken at a noise level that this decoder is seen to bear with ease.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from math import exp, fsum, log, log1p, prod, tanh
from random import Random
from typing import NamedTuple

from ..belief import CERTAIN
from ..ising import to_spins
from ..loops import homes_of
from ..theory.shannon import binary_entropy
from .binary import BinaryCode, Sourlas
from .evidence import Evidence
from .parity import Gallager
from .problem import Decoding
from .streams import Heard, decode_word

PROOF = 7.0  # in natural logarithms: odds of about a thousand to one
FAR_MORE = 1.2  # times the broken checks that the noise explains
HARDER = 0.8  # A trial word has fields this much weaker than the user's, and more errors to match.
TRIALS = 2
SURER = 4.0  # A sample y passed as a ratio gives the field y / 2, and at sigma = 0.7 it is 2 y.
QUICK = Decoding("belief", max_sweeps=50)  # for a reading that is only a guess


class Attempt(NamedTuple):
    evidence: Evidence
    heard: Heard  # with the codeword as its bits


def attempt(code: BinaryCode, evidence: Evidence, decoding: Decoding, seed: int) -> Attempt:
    return Attempt(evidence, decode_word(code, evidence, decoding, seed, "codeword"))


def means(evidence: Evidence) -> list[float]:
    """Each bit's mean spin, by its own field alone."""
    return [CERTAIN * tanh(h) for h in evidence.fields]


def support(code: BinaryCode, attempts: list[Attempt]) -> float:
    """ln of the odds that the words are noisy copies of the codewords found, against coin tosses.

    The 2^k codewords share the odds, so a word unrelated to the code reaches t with a chance below
    exp(-t), however hard the decoder looks. Any one word may be a failure, with even odds.
    """
    total = 0.0
    for evidence, heard in attempts:
        total -= log(2)
        if heard.converged or not code.certain:
            agreements = zip(to_spins(heard.bits), means(evidence), strict=True)
            odds = fsum(log1p(S * m) for S, m in agreements) - code.message_length * log(2)
            total += max(odds, 0) + log1p(exp(-abs(odds)))  # ln(1 + e^odds), without overflow
    return total


def misfit(
    code: BinaryCode, first: Iterable[Attempt], decoding: Decoding, seed: int, transposed: bool
) -> str | None:
    """The warning that these words call for, if any. As a rule the first one clears them all."""
    attempts = []
    own = 0.0
    for one in first:
        attempts.append(one)
        own += support(code, [one])
        if own > PROOF:
            return None
    for advice, odds in other_readings(code, attempts, decoding, seed, transposed):
        if odds > max(own, 0) + PROOF:
            return f"the words do not fit as they were read, but they decode {advice}"
    count = count_broken(code, attempts)
    if own > 0 or not count.too_many:
        return None
    if not code.certain and not should_decode(code, attempts[0].evidence, decoding, seed):
        return None
    return (
        f"{count.broken:,} of {count.checks:,} checks are broken, where the noise explains about "
        f"{count.expected:,.0f}: is it the right matrix, and are --transpose, --parity, the sign "
        "and the noise level right?"
    )


def other_readings(
    code: BinaryCode, attempts: list[Attempt], decoding: Decoding, seed: int, transposed: bool
) -> Iterator[tuple[str, float]]:
    """How else the input could be meant, and the support for each."""
    words = [evidence for evidence, _ in attempts]
    for advice, reread in other_values(code, words):
        yield advice, support(code, [attempt(code, word, decoding, seed) for word in reread])
    for other, turned in other_codes(code, capacity(words[0])):
        found = [attempt(other, word, QUICK, seed) for word in words]
        telling = [one for one in found if len(set(one.heard.bits)) > 1]  # Any code has all 0.
        parity = "with --parity" if other.certain else "without --parity"
        transpose = "with --transpose" if turned != transposed else "without --transpose"
        yield f"{parity} and {transpose}", support(other, telling)


def other_values(code: BinaryCode, words: list[Evidence]) -> Iterator[tuple[str, list[Evidence]]]:
    """The words with the other sign, and made surer if they claim too little to hold a message."""
    sign = "with the other sign (--llr takes a value above 0 for bit 0, --channel gaussian for 1)"
    scale = "if trusted more: is the noise level too high, or are these samples, and not ratios?"
    if sign_matters(code):
        yield sign, [word.inverted() for word in words]
    if capacity(words[0]) >= code.message_length:
        return
    surer = [Evidence(word.values, SURER * word.beta) for word in words]
    yield scale, surer
    if sign_matters(code):
        yield f"{sign}, and {scale}", [word.inverted() for word in surer]


def sign_matters(code: BinaryCode) -> bool:
    """Not if the inverse of each codeword is a codeword too."""
    parities = {len(check) % 2 for check in code.checks}
    return parities != ({0} if code.certain else {1})


def capacity(evidence: Evidence) -> float:
    """How many bits of a message such a word can carry."""
    return fsum(1 - binary_entropy((1 - abs(m)) / 2) for m in means(evidence))


def other_codes(code: BinaryCode, room: float) -> Iterator[tuple[BinaryCode, bool]]:
    """The matrix's other codes with words of this length, and whether each turns it over.

    One whose messages are longer than the words have room for cannot be meant.
    """
    for turned in (False, True):
        checks = homes_of(code.checks, code.n) if turned else code.checks
        n = len(code.checks) if turned else code.n
        if (turned or code.certain) and len(checks) == code.word_length and n < room:
            if all(checks):
                yield Sourlas(checks, n), turned
        if (turned or not code.certain) and n == code.word_length and n - len(checks) < room:
            with suppress(ValueError):  # It is too large, or leaves no room for a message.
                yield Gallager(checks, n), turned


class Count(NamedTuple):
    checks: int
    broken: int
    expected: float
    together: float  # how many checks one wrong bit breaks

    @property
    def too_many(self) -> bool:
        """Chernoff's bound puts the chance of so many below exp(-PROOF)."""
        if self.broken <= FAR_MORE * self.expected:
            return False
        found = self.broken / self.checks
        due = self.expected / self.checks
        surprise = -found * log(due) - (1 - found) * log1p(-due) - binary_entropy(found) * log(2)
        return self.checks * surprise / self.together > PROOF


def count_broken(code: BinaryCode, attempts: list[Attempt]) -> Count:
    """A generator's checks are judged after decoding, and parity checks as the word arrived."""
    agreements = []  # Each is below 0 if its check is broken, which has the chance (1 - |it|) / 2.
    for evidence, heard in attempts:
        m = means(evidence)
        if code.certain:
            agreements += [prod(-m[i] for i in check) for check in code.checks]
        else:
            agreements += [S * m_a for S, m_a in zip(to_spins(heard.bits), m, strict=True)]
    agreements = [x for x in agreements if x != 0]
    broken = sum(x < 0 for x in agreements)
    expected = fsum((1 - abs(x)) / 2 for x in agreements)
    together = sum(map(len, code.checks)) / code.n if code.certain else 1
    return Count(len(agreements), broken, expected, max(together, 1))


def should_decode(code: BinaryCode, like: Evidence, decoding: Decoding, seed: int) -> bool:
    """Does this decoder mend words of our own, which are noisier than this one claims to be?"""
    rng = Random(f"trial/{seed}")
    sizes = Evidence([abs(y) for y in like.values], HARDER * like.beta)
    for _ in range(TRIALS):
        sent = to_spins(code.encode(code.draw(0.5, rng)))
        values = []
        for S, size, m in zip(sent, sizes.values, means(sizes), strict=True):
            wrong = rng.random() < (1 - m) / 2
            values.append(-S * size if wrong else S * size)
        trial = attempt(code, Evidence(values, sizes.beta), decoding, seed)
        if support(code, [trial]) < PROOF:
            return False
    return True
