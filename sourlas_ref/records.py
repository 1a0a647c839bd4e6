"""Type names for the plain lists and dicts that the other files take and return.

The table that matches them to the paper's symbols is in `__init__`.
"""

from collections.abc import Mapping, Sequence
from typing import TypedDict

Bits = list[int]  # A list of 0 and 1, such as a message or a codeword.
Spins = list[int]  # A list of -1 and +1. Bit 0 is spin -1.
Checks = list[list[int]]  # The rows of a sparse matrix. Each lists the indices of its K spins.
Couplings = Sequence[float]  # The coupling J of each check.
Fields = list[float]  # The field h on each spin. A positive field favours +1.
Profile = Mapping[int, float]  # For each K, the number of checks of that size per message bit.


class Sweep(TypedDict):
    """The state after one sweep of descent (bit flipping) over all the spins."""

    stage: int  # counted from 0
    spins: Spins
    energy: float  # of the checks that are switched on in this stage


class Stage(TypedDict):
    """The record of one stage of a cascade.

    "stopped" is "settled" if the stage met its halting rule, and "max_sweeps" if it ran out of
    sweeps. It is "contradiction" if it converged to a state that violates a check which is certain.
    The layered and fixed-point decoders add "confident", for a stage that ended early because the
    spins were reliable enough for the next, and the fixed-point decoder adds "stalled", for one
    that had stopped making progress.
    """

    k: int  # the largest K that was switched on
    sweeps: int
    stopped: str
    spins: Spins  # at the end of the stage


class Decoded(TypedDict):
    """The dict that every decoder returns.

    Args:
        spins: The decoder's estimate of the message, as spins.
        stages: For each stage, a dict with its largest K as "k", its number of "sweeps", why it
            "stopped", and its final "spins".
        converged: Whether the last stage settled. It may have settled on a wrong message.
        sign_known: False if every K used is even, so that the checks cannot tell S from -S.
    """

    spins: Spins
    stages: list[Stage]
    converged: bool
    sign_known: bool


class Descent(Decoded):
    """The result of descent (bit flipping): a `Decoded` dict that also records every sweep.

    Args:
        trace: For each sweep, a dict with its "stage", and the "spins" and "energy" after it.
    """

    trace: list[Sweep]


class Beliefs(Decoded):
    """The result of belief propagation: a `Decoded` dict that also has the soft output.

    Args:
        fields: The final field on each spin, ln(P(S = +1) / P(S = -1)) / 2.
    """

    fields: Fields


class Thermal(TypedDict):
    """The result of a heat bath (Gibbs sampling): the last state, and each spin's time average."""

    spins: Spins  # after the last sweep
    magnetizations: list[float]  # each spin's time average


class Exact(TypedDict):
    """The result of summing over all 2^N states: the ground states, ln Z and the mean spins."""

    ground_energy: float
    ground_states: list[Spins]
    log_z: float  # the natural logarithm of the partition function Z
    magnetizations: list[float]  # each spin's mean, <S_i>
