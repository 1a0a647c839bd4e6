"""Other noise and other messages need no new decoder, only other couplings.

Whatever the channel, beta J is half the log-likelihood ratio of a check's product, so exp(-beta H)
is the posterior.
"""

from collections.abc import Callable
from math import cos, exp, inf, log, log1p, pi, sqrt
from random import Random
from typing import NamedTuple

from .._inputs import as_beta, as_real, require
from ..channel import nishimori_beta, to_couplings, transmit
from ..records import Bits, Checks, Couplings
from ..theory.shannon import shannon_rate


class Channel(NamedTuple):
    send: Callable[
        [Checks, Bits, float, Random], Couplings
    ]  # from a codeword and a noise level to couplings
    beta: Callable[[float], float]  # the Nishimori value
    capacity: Callable[[float], float]  # bits a use


def binary_couplings(checks: Checks, codeword: Bits, flip: float, rng: Random) -> Couplings:
    """The reference's channel: J = J0, or -J0 with probability f.

    >>> binary_couplings([[0], [0, 1]], [1, 1], 0, Random(1))
    [1, -1]
    """
    return to_couplings(checks, transmit(codeword, flip, rng))


def gaussian_couplings(checks: Checks, codeword: Bits, sigma: float, rng: Random) -> Couplings:
    """J = J0 + sigma z, with z standard normal by Box and Muller's formula.

    Then beta = 1 / sigma^2.

    >>> [round(J, 2) for J in gaussian_couplings([[0], [0, 1]], [1, 1], 0.5, Random(1))]
    [1.15, -1.03]
    """
    sigma = as_real("sigma", sigma, high=1e6)
    clean = to_couplings(checks, codeword)
    return [
        J + sigma * sqrt(-2 * log(1 - rng.random())) * cos(2 * pi * rng.random()) for J in clean
    ]


def erasure_couplings(checks: Checks, codeword: Bits, erased: float, rng: Random) -> Couplings:
    """J = 0 with the given probability, and otherwise J0, which is then certain: beta is infinite.

    >>> erasure_couplings([[0], [0, 1]], [1, 1], 0.5, Random(1))
    [0, -1]
    """
    erased = as_real("the erasure rate", erased)
    return [0 if rng.random() < erased else J for J in to_couplings(checks, codeword)]


def gaussian_beta(sigma: float) -> float:
    """1 / sigma^2.

    >>> gaussian_beta(2)
    0.25
    """
    variance = as_real("sigma", sigma, high=1e6) ** 2
    return 1 / variance if variance else inf


def gaussian_capacity(sigma: float) -> float:
    """1 - E[log2(1 + exp(-2 beta J))], by the trapezium rule over z.

    >>> round(gaussian_capacity(0.979), 3)
    0.5
    """
    beta, grid = as_beta(gaussian_beta(sigma)), [step / 20 for step in range(-160, 161)]
    doubt = sum(exp(-z * z / 2) * log1p(exp(-2 * beta * (1 + sigma * z))) for z in grid)
    return 1 - doubt / (20 * sqrt(2 * pi) * log(2))


CHANNELS = {
    "binary": Channel(binary_couplings, nishimori_beta, shannon_rate),
    "gaussian": Channel(gaussian_couplings, gaussian_beta, gaussian_capacity),
    "erasure": Channel(
        erasure_couplings,
        lambda e: inf if as_real("the erasure rate", e) < 1 else 0,
        lambda e: 1 - e,
    ),
}


def with_bias(
    checks: Checks, couplings: Couplings, n: int, beta: float, bias: float
) -> tuple[Checks, Couplings]:
    """Add what is known of a message whose bits are 1 with chance `bias`: a field with beta h =
    ln(bias/(1 - bias))/2.

    A field is a check with K = 1. These are never sent, so they cost no rate.

    >>> checks, couplings = with_bias([[0, 1]], [1], 2, beta=1, bias=0.1)
    >>> checks, [round(J, 2) for J in couplings]
    ([[0, 1], [0], [1]], [1, -1.1, -1.1])
    """
    require(0 < bias < 1, f"the bias must be above 0 and below 1, not {bias!r}")
    if bias == 0.5:
        return checks, couplings
    require(beta > 0, "a prior cannot be weighed against a channel that holds no information")
    h = log(bias / (1 - bias)) / (2 * as_beta(beta))
    return [*checks, *([i] for i in range(n))], [*couplings, *[h] * n]
