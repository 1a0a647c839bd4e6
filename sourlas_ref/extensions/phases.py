"""Continuous units: a check sends the sum of K angles, and the channel adds Gaussian noise.

The energy is H = -sum over checks of cos(r - the sum of the check's phases). With the phases held
to 0 and pi, that is the reference's. A check votes for the angle that would satisfy it, and descent
turns a phase to the direction of the sum of its votes, which never raises H.
"""

from cmath import phase, rect
from collections.abc import Sequence
from math import fsum, pi, remainder
from random import Random

from .._inputs import as_checks, as_numbers
from ..loops import homes_of
from ..records import Checks
from .channels import add_gaussian

Phases = Sequence[float]

STILL = 1e-3  # a stage ends when no phase turns by more radians


def wrap(angle: float) -> float:
    """The same direction, from -pi to pi.

    >>> round(wrap(2 * pi + 1), 9)
    1.0
    """
    return remainder(angle, 2 * pi)


def random_phases(n: int, rng: Random) -> Phases:
    return [wrap(2 * pi * rng.random()) for _ in range(n)]


def misses(message: Phases, guess: Phases) -> Phases:
    """How far each guess is from the truth, the short way round."""
    return [wrap(mine - true) for true, mine in zip(message, guess, strict=True)]


def encode_phases(checks: Checks, phases: Phases) -> Phases:
    """t = A theta (mod 2 pi).

    >>> encode_phases([[0], [0, 1]], [0.5, 1.0])
    [0.5, 1.5]
    """
    phases = as_numbers("phases", phases)
    checks = as_checks(checks, len(phases))
    return [wrap(fsum(phases[i] for i in check)) for check in checks]


def transmit_phases(word: Phases, sigma: float, rng: Random) -> Phases:
    """r = t + sigma z (mod 2 pi)."""
    return [wrap(r) for r in add_gaussian(word, sigma, rng)]


def descend(
    checks: Checks, received: Phases, phases: Phases, max_sweeps: int
) -> tuple[Phases, int, bool]:
    """theta_i <- arg(sum over the checks on i of exp(i vote)), for each i in turn, until still.

    A check's vote is theta_i plus its shortfall: what it heard, less the sum of its phases. Returns
    the phases, the number of sweeps, and whether they came to rest.

    >>> phases, sweeps, settled = descend([[0], [0]], [0.1, 0.3], [2.0], 100)
    >>> round(phases[0], 9), sweeps, settled
    (0.2, 2, True)
    """
    phases = list(phases)
    homes = homes_of(checks, len(phases))
    shortfalls = list(misses(encode_phases(checks, phases), received))
    for sweep in range(1, max_sweeps + 1):
        largest_turn = 0.0
        for i, home in enumerate(homes):
            turn = phase(sum(rect(1, shortfalls[a]) for a in home))
            phases[i] = wrap(phases[i] + turn)
            for a in home:
                shortfalls[a] -= turn
            largest_turn = max(largest_turn, abs(turn))
        if largest_turn <= STILL:
            return phases, sweep, True
    return phases, max_sweeps, False
