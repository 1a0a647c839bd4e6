"""A student's own noisy word, and the text that it hides.

Both follow from the student's name and the teacher's secret, so nothing has to be stored.
"""

import unicodedata
from functools import cache
from random import Random

from .._inputs import require
from ..channel import transmit
from ..construction import make_code
from ..encoding import encode
from ..records import Bits, Checks

LETTERS = 32
N = 8 * LETTERS
# The pairs alone leave a few letters wrong. With the checks of five a spin hears 31 votes, and
# the chance that most of them lie, for any spin of a word, is about 1 in 30,000.
PROFILE = {2: 3, 5: 5}
FLIP = 0.12

MOODS = ("quiet", "brave", "sleepy", "merry", "wise", "hungry", "shy", "proud", "gentle", "tiny")
ANIMALS = ("otters", "herons", "foxes", "badgers", "owls", "whales", "moths", "geese", "newts")
DEEDS = ("count", "paint", "juggle", "hide", "polish", "borrow", "chase", "mend", "flip")
THINGS = ("stars", "spins", "kites", "maps", "bells", "keys", "boats", "pears", "hats")


@cache
def shared_code() -> Checks:
    return make_code(N, PROFILE, Random(0))


def stream(purpose: str, student: str, secret: str) -> Random:
    """Capitals, spacing and the way that an accent is typed make no other name."""
    name = " ".join(unicodedata.normalize("NFKC", student).casefold().split())
    require(name, "the student's name is empty")
    key = "\n".join((purpose, name, secret))
    return Random(key.encode("utf-8", "backslashreplace"))


def hidden_text(student: str, secret: str = "") -> str:
    """What the word from `exercises init DIR --student NAME --secret TEXT` says.

    >>> hidden_text("Ada Lovelace", "our own long secret")
    'tiny owls polish 361 maps'
    """
    rng = stream("text", student, secret)

    def one_of(words: tuple[str, ...]) -> str:
        return words[int(rng.random() * len(words))]

    number = 100 + int(rng.random() * 900)
    return f"{one_of(MOODS)} {one_of(ANIMALS)} {one_of(DEEDS)} {number} {one_of(THINGS)}"


def noisy_word(student: str, secret: str) -> Bits:
    codeword = encode(shared_code(), bits_of(hidden_text(student, secret)))
    return transmit(codeword, FLIP, stream("noise", student, secret))


def bits_of(text: str) -> Bits:
    """Eight bits a letter, filled up with spaces."""
    return [int(bit) for letter in text.ljust(LETTERS) for bit in f"{ord(letter):08b}"]


def text_of(bits: Bits) -> str:
    """The letters, with ? for one that cannot be printed.

    >>> text_of(bits_of("spin glass"))
    'spin glass'
    """
    letters = []
    for start in range(0, len(bits), 8):
        digits = "".join("1" if bit else "0" for bit in bits[start : start + 8])
        letter = chr(int(digits, 2))
        letters.append(letter if " " <= letter <= "~" else "?")
    return "".join(letters).rstrip()
