"""Other noise and other messages need no new decoder, only other couplings.

Whatever the channel, beta J is half the log-likelihood ratio of a check's product, so exp(-beta H)
is the posterior.
"""

from collections.abc import Sequence
from math import cos, exp, inf, log, log1p, pi, sqrt
from random import Random

from .._inputs import as_beta, as_real, require
from ..channel import to_couplings
from ..records import Bits, Checks, Couplings


def as_sigma(sigma: float) -> float:
    return as_real("sigma", sigma, high=1e6)


def add_flips(signal: Sequence[float], flip: float, rng: Random) -> list[float]:
    """The reference's `transmit`, on spins.

    >>> add_flips([1, 1, 1], 0.25, Random(1))
    [-1, 1, 1]
    """
    flip = as_real("the flip rate", flip)
    return [-x if rng.random() < flip else x for x in signal]


def add_gaussian(signal: Sequence[float], sigma: float, rng: Random) -> list[float]:
    """y = x + sigma z, with z standard normal by Box and Muller's formula."""
    sigma = as_sigma(sigma)
    values = []
    for x in signal:
        radius = sqrt(-2 * log(1 - rng.random()))
        angle = 2 * pi * rng.random()
        values.append(x + sigma * radius * cos(angle))
    return values


def add_erasures(signal: Sequence[float], erased: float, rng: Random) -> list[float]:
    """y = 0 with the given probability, and otherwise x."""
    erased = as_real("the erasure rate", erased)
    return [0 if rng.random() < erased else x for x in signal]


def gaussian_couplings(checks: Checks, codeword: Bits, sigma: float, rng: Random) -> Couplings:
    """J = J0 + sigma z. Then beta = 1 / sigma^2.

    >>> [round(J, 2) for J in gaussian_couplings([[0], [0, 1]], [1, 1], 0.5, Random(1))]
    [1.15, -1.03]
    """
    return add_gaussian(to_couplings(checks, codeword), sigma, rng)


def erasure_couplings(checks: Checks, codeword: Bits, erased: float, rng: Random) -> Couplings:
    """J = 0 with the given probability, and otherwise J0, which is then certain.

    >>> erasure_couplings([[0], [0, 1]], [1, 1], 0.5, Random(1))
    [0, -1]
    """
    return add_erasures(to_couplings(checks, codeword), erased, rng)


def gaussian_beta(sigma: float) -> float:
    """1 / sigma^2.

    >>> gaussian_beta(2)
    0.25
    """
    variance = as_sigma(sigma) ** 2
    return 1 / variance if variance else inf


def erasure_beta(erased: float) -> float:
    """A bit that arrives is certain, unless none can."""
    return inf if as_real("the erasure rate", erased) < 1 else 0


def gaussian_capacity(sigma: float) -> float:
    """1 - E[log2(1 + exp(-2 beta J))], by the trapezium rule over z from -8 to 8.

    >>> round(gaussian_capacity(0.979), 3)
    0.5
    """
    beta = as_beta(gaussian_beta(sigma))
    steps = 20  # to a unit of z
    doubt = 0.0
    for step in range(-8 * steps, 8 * steps + 1):
        z = step / steps
        J = 1 + sigma * z
        doubt += exp(-z * z / 2) * log1p(exp(-2 * beta * J))
    return 1 - doubt / (steps * sqrt(2 * pi) * log(2))


def erasure_capacity(erased: float) -> float:
    return 1 - as_real("the erasure rate", erased)


def with_bias(
    checks: Checks, couplings: Couplings, n: int, beta: float, bias: float
) -> tuple[Checks, Couplings]:
    """The Hamiltonian for a message whose bits are 1 with chance p, the `bias`.

    Each spin gets an external field with beta h = ln(p / (1 - p)) / 2, as a term with K = 1. Use it
    for energies and averages. Do not hand it to `blind_start`, which would take those terms for
    bits that were sent.

    >>> checks, couplings = with_bias([[0, 1]], [1], 2, beta=1, bias=0.1)
    >>> checks, [round(J, 2) for J in couplings]
    ([[0, 1], [0], [1]], [1, -1.1, -1.1])
    """
    require(0 < bias < 1, f"the bias must be above 0 and below 1, not {bias!r}")
    if bias == 0.5:
        return checks, couplings
    require(beta > 0, "a prior cannot be weighed against a channel that holds no information")
    h = log(bias / (1 - bias)) / (2 * as_beta(beta))
    singles = [[i] for i in range(n)]
    return [*checks, *singles], [*couplings, *[h] * n]
