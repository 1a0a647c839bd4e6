"""The test inputs of the exercises.

Half of the inputs are the same for every seed, and they are enough to distinguish each known wrong
answer from the right one. The other half depend on the seed, so that a stored table of results
does not pass.
"""

from collections.abc import Callable, Sequence
from random import Random

from ..channel import transmit
from ..encoding import encode
from ..ising import random_bits
from ..records import Bits
from . import puzzle
from .mock_axes import MockAxes
from .runner import Call

Inputs = Callable[[Random], list[Call]]
Values = dict[str, object]  # by the argument's name

# For each number of spins there are this many fixed inputs, and as many random ones.
EACH_SIZE = 20
CHAINS = (8, 24, 100)  # sweeps needed by the long descents; 100 is the limit for a stage


def draw(n: int, rng: Random) -> Values:
    """Return random test data for a code on n spins, as a dictionary keyed by parameter name.

    The keys, such as `checks`, are the parameters of the functions that students write.
    """

    def some(choices: Sequence[float], count: int) -> list[float]:
        return [choices[int(rng.random() * len(choices))] for _ in range(count)]

    def between(low: int, high: int) -> int:
        return low + int(rng.random() * (high - low + 1))

    def subset(choices: range, size: int) -> list[int]:
        shuffled = sorted(choices, key=lambda _: rng.random())
        return sorted(shuffled[:size])

    checks = [subset(range(n), between(1, min(n, 4))) for _ in range(between(1, 2 * n))]
    smallest = min(map(len, checks))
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
        # None of these equals a flip rate or a flip probability, so < and <= are both right.
        "uniforms": [x / 100 for x in some(range(1, 100, 10), n)],
        "max_sweeps": some((1, 2, 20, 20), 1)[0],
        # No stage is without checks, so an answer may either skip such a stage or run it.
        "stages": [k for k in subset(range(1, 5), between(1, 3)) if k >= smallest] or [smallest],
        "K": between(2, n + 2),
        "C": n,
        "m": between(1, 10) / 10,
        "J": some((-1, 1, 0.5), 1)[0],
        "beta": between(1, 8) / 4,
        "others": [x / 4 for x in some(range(-6, 7), n - 1)],
    }


def chain(n: int) -> Values:
    """Return a chain of n spins on which descent takes n sweeps.

    All spins start at -1. Two checks with K = 1 turn the last spin to +1. After that, each sweep
    turns one more spin: the votes of its two neighbours cancel, and its K = 1 check decides.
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


# Edge cases that random inputs would seldom or never contain.
LONG_DESCENTS = [chain(n) for n in CHAINS]
CERTAIN_VOTES: list[Values] = [{"K": 2, "C": C, "flip": 0.0, "m": 1.0} for C in (1, 2)]


def random_inputs(*names: str, largest: int = 7, extremes: Sequence[Values] = ()) -> Inputs:
    """Return a function that draws test inputs with the named arguments, smallest first.

    The names are keys of the dictionary that `draw` returns. The random inputs have up to `largest`
    spins. `extremes` lists hand-written edge cases to include as well.
    """

    def inputs(rng: Random) -> list[Call]:
        instances = list(extremes)
        for source in Random("fixed"), rng:
            for n in range(1, largest + 1):
                instances += [draw(n, source) for _ in range(EACH_SIZE)]
        calls = [[values[name] for name in names] for values in instances]
        distinct = {repr(call): call for call in calls}
        return [distinct[text] for text in sorted(distinct, key=len)]

    return inputs


def basins(rng: Random) -> list[Call]:
    """Return the inputs of exercise 15: two fixed ones, and one with a random flip rate."""
    fresh_flip = (2 + int(rng.random() * 7)) / 100
    return [[4, 0.05], [6, 0.03], [5, fresh_flip]]


def flip_rates(rng: Random) -> list[Call]:
    """Return the input of exercise 20: two fixed flip rates and a random one."""
    fresh_flip = (21 + int(rng.random() * 5)) / 100
    return [[[0.1, 0.2, fresh_flip], MockAxes()]]


def word_call(received: Bits) -> Call:
    """Return the arguments with which exercise 21 decodes this received word."""
    return [puzzle.shared_code(), received, puzzle.N, puzzle.FLIP, Random(0)]


def mirror_words(rng: Random) -> list[Call]:
    """Return inputs for exercise 21: a fixed message and its mirror image, with the same noise.

    The two have the same K = 2 couplings and the same random numbers. So a decoder that does not
    choose between a state and its mirror image gets one of the two wrong.
    """
    bits = random_bits(puzzle.N, Random("message"))
    calls = []
    for sent in bits, [1 - bit for bit in bits]:
        codeword = encode(puzzle.shared_code(), sent)
        calls.append(word_call(transmit(codeword, puzzle.FLIP, Random("noise"))))
    return calls
