"""Gallager's codes: the words sent are those that satisfy a sparse parity-check matrix, H t = 0
(mod 2).

The receiver computes the syndrome z = H r = H noise. So z is a Sourlas encoding of the noise, and
one that arrives perfectly. Finding the noise is the reference's belief propagation, with certain
couplings and a prior that says that flips are rare. The regular code with C checks a bit and K bits
a check is `make_code(n, {K: C / K}, rng)`.
"""

from math import prod
from typing import TypedDict

from .._inputs import as_bits, as_checks, as_count, require, same_length
from ..belief import CERTAIN, MAX_ITERATIONS, ROUNDING, Schedule, decide, flooding
from ..blind import informative
from ..cascade import outcome
from ..channel import nishimori_beta, to_couplings
from ..encoding import encode
from ..ising import to_bits
from ..records import Bits, Checks, Couplings, Decoded, Fields
from .elimination import echelon


class Gallager(TypedDict):
    checks: Checks  # the rows of H
    n: int  # bits in a codeword
    pivots: dict[int, int]  # H in echelon form
    positions: list[int]  # where a codeword holds the message: n - rank places


def gallager_code(checks: Checks, n: int) -> Gallager:
    """The code of any parity-check matrix. Its rows may be dependent, or empty.

    >>> gallager_code([[0, 1], [1, 2], [0, 2]], 3)["positions"]
    [0]
    """
    checks = as_checks((check for check in checks if len(check)), as_count("n", n, 1))
    pivots = echelon(checks, len(checks), n)
    require(
        len(pivots) < n,
        f"as a parity-check matrix this has rank {n}, which leaves no room for a message",
    )
    return {
        "checks": checks,
        "n": n,
        "pivots": pivots,
        "positions": [i for i in range(n) if i not in pivots],
    }


def gallager_encode(code: Gallager, bits: Bits) -> Bits:
    """Systematic encoding: put the message in its places, then set each pivot so its row is even.

    >>> gallager_encode(gallager_code([[0, 1, 2], [1, 3]], 4), [0, 1])
    [0, 1, 1, 1]
    """
    bits = as_bits(bits)
    same_length(message_positions=code["positions"], bits=bits)
    word = sum(bit << i for i, bit in zip(code["positions"], bits, strict=True))
    for pivot, row in sorted(code["pivots"].items()):
        parity = (row & word).bit_count() % 2
        word |= parity << pivot
    return [int(digit) for digit in reversed(f"{word:0{code['n']}b}")]


def gallager_decode(
    code: Gallager, received: Bits, flip: float, schedule: Schedule = flooding
) -> tuple[Bits, bool]:
    """The message bits of r + noise, and whether that is a codeword.

    >>> gallager_decode(gallager_code([[0, 1], [1, 2]], 3), [0, 1, 1], 0.1)
    ([1], True)
    """
    received = as_bits(received)
    require(len(received) == code["n"], f"expected {code['n']} received bits, not {len(received)}")
    syndrome = encode(code["checks"], received)
    priors = [noise_prior(flip)] * code["n"]
    noise, solved = solve_syndrome(code["checks"], syndrome, priors, schedule)
    return [received[i] ^ noise[i] for i in code["positions"]], solved


def noise_prior(flip: float) -> float:
    """A noise bit is 0, which is spin -1, with probability 1 - f. So h = -ln((1 - f) / f) / 2.

    >>> round(noise_prior(0.25), 4)
    -0.5493
    """
    return -informative(nishimori_beta(flip))


def solve_syndrome(
    checks: Checks, syndrome: Bits, priors: Fields, schedule: Schedule, limit: int = MAX_ITERATIONS
) -> tuple[Bits, bool]:
    """The likely bits that give this syndrome, and whether they do give it.

    >>> solve_syndrome([[0, 1], [1, 2]], [1, 1], [-1.0] * 3, flooding)
    ([0, 1, 0], True)
    """
    result = satisfy(checks, to_couplings(checks, syndrome), priors, schedule, limit)
    return to_bits(result["spins"]), result["converged"]


def satisfy(
    checks: Checks, couplings: Couplings, priors: Fields, schedule: Schedule, limit: int
) -> Decoded:
    """Propagate beliefs through certain checks, until their signs satisfy every one."""
    iterate = schedule(checks, [CERTAIN * J for J in couplings], priors)
    fields = priors
    sweeps = 0
    while not (solved := solves(checks, couplings, priors, fields)) and sweeps < limit:
        fields = iterate(len(priors))
        sweeps += 1
    k = max(map(len, checks), default=1)
    stopped = "settled" if solved else "max_sweeps"
    return outcome(
        checks, [{"k": k, "sweeps": sweeps, "stopped": stopped, "spins": decide(fields)}]
    )


def solves(checks: Checks, couplings: Couplings, priors: Fields, fields: Fields) -> bool:
    """Do the fields' signs satisfy every check? Not while a bit is still unheard of.

    >>> solves([[0, 1]], [1], [0.0, 0.0], [0.0, 0.0]), solves([[0, 1]], [1], [0.0, 2.0], [2.0, 2.0])
    (False, True)
    """
    for prior, h in zip(priors, fields, strict=True):
        if prior == 0 and abs(h) <= ROUNDING:
            return False
    spins = decide(fields)
    rows = zip(checks, couplings, strict=True)
    return all(J * prod(spins[i] for i in check) > 0 for check, J in rows)
