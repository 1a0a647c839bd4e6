"""What each exercise is tried on.

Half of the inputs are the same on every seed, and they alone tell each known mistake from the
right answer. The other half are fresh, so that a table of answers does not pass.
"""

from collections.abc import Callable, Sequence
from random import Random

from ..channel import transmit
from ..encoding import encode
from ..ising import random_bits
from ..records import Bits
from . import puzzle
from .caller import Call
from .sketch import Sketch

Inputs = Callable[[Random], list[Call]]
Values = dict[str, object]  # by the argument's name

EACH_SIZE = 20  # inputs that are fixed, and as many fresh ones
CHAINS = (8, 24, 100)  # sweeps that a long descent takes: the last is all that a stage may have


def draw(n: int, rng: Random) -> Values:
    """A value for every argument that any exercise has. The instance grows with n."""

    def some(choices: Sequence[float], count: int) -> list[float]:
        return [choices[int(rng.random() * len(choices))] for _ in range(count)]

    def between(low: int, high: int) -> int:
        return low + int(rng.random() * (high - low + 1))

    def subset(choices: range, size: int) -> list[int]:
        shuffled = sorted(choices, key=lambda _: rng.random())
        return sorted(shuffled[:size])

    checks = [subset(range(n), between(1, min(n, 4))) for _ in range(between(1, 2 * n))]
    return {
        "n": n,
        "checks": checks,
        "i": between(0, n - 1),
        "bits": some((0, 1), n),
        "codeword": some((0, 1), n),
        "received": some((0, 1), len(checks)),
        "spins": some((-1, 1), n),
        "message": some((-1, 1), n),
        "couplings": some((-1, 1), len(checks)),
        "flip": between(0, 8) / 20,
        "error_rate": between(0, 4) / 20,
        # None equals a flip rate or a chance, so that < and <= are both right.
        "uniforms": [x / 100 for x in some(range(1, 100, 10), n)],
        "max_sweeps": some((1, 2, 20, 20), 1)[0],
        "stages": subset(range(1, 5), between(1, 3)),
        "K": between(2, n + 2),
        "C": n,
        "m": between(1, 10) / 10,
        "J": some((-1, 1, 0.5), 1)[0],
        "beta": between(1, 8) / 4,
        "others": [x / 4 for x in some(range(-6, 7), n - 1)],
    }


def chain(n: int) -> Values:
    """A descent of n sweeps. The last spin is held at +1, and each sweep turns one more spin.

    A spin between a -1 and a +1 follows its own check of one, which asks for +1.
    """
    pairs = [[i, i + 1] for i in range(n - 1)]
    singles = [[i] for i in range(1, n)] + [[n - 1]]
    checks = pairs + singles
    return {
        "checks": checks,
        "couplings": [1] * len(checks),
        "spins": [-1] * n,
        "stages": [2],
        "max_sweeps": 100,
    }


# Extremes that a draw meets seldom or never, so that they would be left to luck.
LONG_DESCENTS = [chain(n) for n in CHAINS]
SURE_VOTES: list[Values] = [{"K": 2, "C": C, "flip": 0.0, "m": 1.0} for C in (1, 2)]


def drawn(*names: str, largest: int = 7, extremes: Sequence[Values] = ()) -> Inputs:
    """Inputs with these arguments, on up to so many spins. The shortest comes first."""

    def inputs(rng: Random) -> list[Call]:
        instances = list(extremes)
        for source in Random("fixed"), rng:
            for n in range(1, largest + 1):
                instances += [draw(n, source) for _ in range(EACH_SIZE)]
        calls = [[values[name] for name in names] for values in instances]
        distinct = {repr(call): call for call in calls}
        return [distinct[text] for text in sorted(distinct, key=len)]

    return inputs


def no_arguments(rng: Random) -> list[Call]:
    return [[]]


def basins(rng: Random) -> list[Call]:
    fresh_flip = (2 + int(rng.random() * 7)) / 100
    return [[4, 0.05], [6, 0.03], [5, fresh_flip]]


def flip_rates(rng: Random) -> list[Call]:
    fresh_flip = (21 + int(rng.random() * 5)) / 100
    return [[[0.1, 0.2, fresh_flip], Sketch()]]


def word_call(received: Bits) -> Call:
    return [puzzle.shared_code(), received, puzzle.N, puzzle.FLIP, Random(0)]


def mirror_words(rng: Random) -> list[Call]:
    """A word and its mirror image, the same on every seed.

    Their pairs and their random numbers are equal. So a decoder that leaves the sign to luck gets
    one of the two wrong.
    """
    bits = random_bits(puzzle.N, Random("message"))
    calls = []
    for sent in bits, [1 - bit for bit in bits]:
        codeword = encode(puzzle.shared_code(), sent)
        calls.append(word_call(transmit(codeword, puzzle.FLIP, Random("noise"))))
    return calls
