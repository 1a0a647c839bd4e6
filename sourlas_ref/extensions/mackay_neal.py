"""The cascade idea in MacKay and Neal's codes, at rate 1/3: send t with B t = A s, and solve B r =
A s + B noise.

Both s and the noise are unknown, and nothing is known of s beforehand. So a row with several
message bits says nothing at first, like a large check. Rows with one message bit start the
decoding, and those with three then finish it.

    rows      message bits (A)   noise bits (B)
    N         1                  2
    0.75 N    3                  2
    1.25 N    3                  1

Row a of B holds bit a and, where it has two, bit a + 5. So B is triangular, and encoding is linear
in N.
"""

from random import Random
from typing import TypedDict

from .._inputs import as_count
from ..belief import Schedule, flooding
from ..construction import make_code
from ..encoding import encode
from ..records import Bits, Checks
from .gallager import noise_prior, solve_syndrome

PROFILE = {1: 1, 3: 2}  # of A
STEP = 5
ITERATIONS = 500  # near its threshold, the decoding creeps for a long time before it takes off


class MacKayNeal(TypedDict):
    n: int
    A: Checks
    B: Checks


def mackay_neal_code(n: int, rng: Random) -> MacKayNeal:
    """A code for messages of n bits.

    >>> mackay_neal_code(4, Random(1))["B"][5:9]
    [[5, 10], [6, 11], [7], [8]]
    """
    n = as_count("n", n, 4)
    return code_around(make_code(n, PROFILE, rng), n)


def code_around(A: Checks, n: int) -> MacKayNeal:
    """Give any matrix A its B. The first 7 rows in 12 get two noise bits."""
    double = min(7 * len(A) // 12, len(A) - STEP)
    B = [[a, a + STEP] if a < double else [a] for a in range(len(A))]
    return {"n": n, "A": A, "B": B}


def joined_rows(code: MacKayNeal) -> Checks:
    """[A | B]: the checks on the message bits and, after them, the noise bits."""
    rows = []
    for message_bits, noise_bits in zip(code["A"], code["B"], strict=True):
        rows.append(message_bits + [code["n"] + b for b in noise_bits])
    return rows


def mackay_neal_encode(code: MacKayNeal, bits: Bits) -> Bits:
    """t_a = (A s)_a + t_(a+5), from the last row up.

    >>> code = mackay_neal_code(4, Random(1))
    >>> encode(code["B"], mackay_neal_encode(code, [1, 0, 1, 1])) == encode(code["A"], [1, 0, 1, 1])
    True
    """
    word = encode(code["A"], bits)
    for a, *later in reversed(code["B"]):
        for b in later:
            word[a] ^= word[b]
    return word


def mackay_neal_decode(
    code: MacKayNeal, received: Bits, flip: float, schedule: Schedule = flooding
) -> tuple[Bits, bool]:
    """The message, and whether it and the noise that was found with it explain the received word.

    >>> code = mackay_neal_code(4, Random(1))
    >>> mackay_neal_decode(code, mackay_neal_encode(code, [1, 0, 1, 1]), 0.01)
    ([1, 0, 1, 1], True)
    """
    n = code["n"]
    checks = joined_rows(code)
    syndrome = encode(code["B"], received)
    priors = [0.0] * n + [noise_prior(flip)] * len(checks)
    found, solved = solve_syndrome(checks, syndrome, priors, schedule, ITERATIONS)
    return found[:n], solved
