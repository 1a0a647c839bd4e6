"""Names for the plain lists and dicts that the other files pass round.

The legend is in `__init__`.
"""

from collections.abc import Mapping, Sequence
from typing import TypedDict

Bits = list[int]
Spins = list[int]
Checks = list[list[int]]
Couplings = Sequence[float]
Fields = list[float]
Profile = Mapping[int, float]


class Sweep(TypedDict):
    stage: int  # counted from 0
    spins: Spins  # after the sweep
    energy: float  # over the checks switched on


class Stage(TypedDict):
    k: int  # the largest K switched on
    sweeps: int
    stopped: str  # "settled", "max_sweeps" or "contradiction"
    spins: Spins  # at its end


class Decoded(TypedDict):
    spins: Spins
    stages: list[Stage]
    converged: bool  # the last stage settled; only the sender can tell if on the right message
    sign_known: bool  # False when every K used is even, so that the checks cannot tell S from -S


class Descent(Decoded):
    trace: list[Sweep]


class Beliefs(Decoded):
    fields: Fields


class Thermal(TypedDict):
    spins: Spins  # after the last sweep
    magnetizations: list[float]  # each spin's time average


class Exact(TypedDict):
    ground_energy: float
    ground_states: list[Spins]
    log_z: float
    magnetizations: list[float]
