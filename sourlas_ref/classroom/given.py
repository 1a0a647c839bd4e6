"""The answer to each exercise, by way of the reference.

Later exercises import these, so that each stands alone.
"""

from functools import cache
from math import tanh
from typing import Any

from .. import belief, dynamics, fields
from ..cascade import run_cascade as _run_cascade
from ..channel import to_couplings
from ..encoding import encode
from ..exact import solve_exactly as _solve_exactly
from ..experiments.setup import Setup
from ..experiments.trials import simulate
from ..gauge import gauge_transform as gauge
from ..hamiltonian import energy
from ..ising import to_spins
from ..records import Bits, Checks, Couplings, Spins
from ..theory import mean_field

__all__ = [
    "cascade",
    "descend",
    "encode",
    "energy",
    "field",
    "final_overlap",
    "gauge",
    "ground_states",
    "mean_sign",
    "message",
    "sweep",
    "to_couplings",
    "to_spins",
    "transmit",
]


def transmit(codeword: Bits, flip: float, uniforms: list[float]) -> Bits:
    return [t ^ (u < flip) for t, u in zip(codeword, uniforms, strict=True)]


def field(checks: Checks, couplings: Couplings, spins: Spins, i: int) -> Any:
    return fields.field_on(
        i, [(J, check) for check, J in zip(checks, couplings, strict=True) if i in check], spins
    )


def sweep(checks: Checks, couplings: Couplings, spins: Spins, **variant: Any) -> Spins:
    return descend(checks, couplings, spins, 1, **variant)[0]


def descend(
    checks: Checks, couplings: Couplings, spins: Spins, max_sweeps: int, **variant: Any
) -> tuple[Spins, int]:
    variant.setdefault("ties", "flip")
    result = _run_cascade(checks, couplings, spins, [len(spins)], max_sweeps=max_sweeps, **variant)
    return result["spins"], len(result["trace"])


def cascade(checks: Checks, couplings: Couplings, spins: Spins, stages: list[int]) -> Spins:
    return _run_cascade(checks, couplings, spins, stages, max_sweeps=dynamics.MAX_SWEEPS)["spins"]


def ground_states(checks: Checks, couplings: Couplings, n: int) -> list[Spins]:
    return _solve_exactly(checks, couplings, n, 0)["ground_states"]


def mean_sign(K: int, C: int, flip: float, m: float) -> float:
    return mean_field.mean_sign({K: C / K}, flip, m)


def message(J: float, beta: float, others: list[float]) -> float:
    K = len(others) + 1
    return belief.check_messages(list(range(K)), tanh(beta * J), [0.0, *others], [0.0] * K)[0]


@cache
def final_overlap(K: int, flip: float, start: float) -> float:
    """Always the same code, message and noise.

    A higher start only mends some of a lower one's wrong bits.
    """
    return simulate(Setup({K: 3}, 2000, flip, start=start))["overlap"]
