"""The answer to each exercise, by way of the reference, and the measurements that some ask for.

Later exercises import these, so that each stands alone.
"""

from functools import cache

from .. import blind, fields, theory, thermal
from ..belief import belief_fields as _belief_fields
from ..cascade import run_cascade as _run_cascade
from ..channel import to_couplings
from ..encoding import encode
from ..exact import solve_exactly as _solve_exactly
from ..experiments import Setup, simulate
from ..gauge import gauge_transform as gauge
from ..hamiltonian import energy
from ..ising import to_spins
from ..records import Bits, Checks, Couplings, Profile, Spins

__all__ = [
    "best_rate",
    "cascade",
    "descend",
    "encode",
    "energy",
    "field",
    "final_overlap",
    "gauge",
    "ground_states",
    "mean_sign",
    "measure",
    "message",
    "orient",
    "sweep",
    "to_couplings",
    "to_spins",
    "transmit",
    "warm_sweep",
]


def transmit(codeword: Bits, flip: float, uniforms: list[float]) -> Bits:
    return [t ^ (u < flip) for t, u in zip(codeword, uniforms, strict=True)]


def field(checks: Checks, couplings: Couplings, spins: Spins, i: int) -> float:
    voters = [(J, check) for check, J in zip(checks, couplings, strict=True) if i in check]
    return fields.field_on(i, voters, spins)


def sweep(checks: Checks, couplings: Couplings, spins: Spins) -> Spins:
    return descend(checks, couplings, spins, 1)[0]


def descend(
    checks: Checks, couplings: Couplings, spins: Spins, max_sweeps: int
) -> tuple[Spins, int]:
    result = _run_cascade(checks, couplings, spins, [len(spins)], max_sweeps=max_sweeps)
    return result["spins"], len(result["trace"])


def cascade(checks: Checks, couplings: Couplings, spins: Spins, stages: list[int]) -> Spins:
    return _run_cascade(checks, couplings, spins, stages, max_sweeps=100)["spins"]


def ground_states(checks: Checks, couplings: Couplings, n: int) -> list[Spins]:
    return _solve_exactly(checks, couplings, n, 0)["ground_states"]


def mean_sign(K: int, C: int, flip: float, m: float) -> float:
    return theory.mean_sign({K: C / K}, flip, m)


def message(J: float, beta: float, others: list[float]) -> float:
    """The field on a spin that knows nothing, after its one check has spoken once."""
    priors = [0.0, *others]
    check = list(range(len(priors)))
    return _belief_fields([check], [J], beta, priors, 1)[0]


def best_rate(flip: float, error_rate: float) -> float:
    return theory.shannon_rate(flip, error_rate)


def warm_sweep(
    checks: Checks, couplings: Couplings, spins: Spins, beta: float, uniforms: list[float]
) -> Spins:
    voters = fields.voters_of(checks, couplings, len(spins))
    new = list(spins)
    for i, u in enumerate(uniforms):
        h = fields.field_on(i, voters[i], new)
        if u < thermal.flip_chance(beta, h * new[i]):
            new[i] = -new[i]
    return new


def orient(checks: Checks, couplings: Couplings, spins: Spins) -> Spins:
    return blind.orient(checks, couplings, list(spins))


@cache
def final_overlap(K: int, flip: float, start: float) -> float:
    """Always the same code, message and noise.

    A higher start only mends some of a lower one's wrong bits.
    """
    return simulate(Setup({K: 3}, 2000, flip, start=start))["overlap"]


def measure(profile: Profile, flip: float) -> float:
    """The mean overlap of 16 words of 500 bits, after descent from a planted overlap of 0.3."""
    return _measured(tuple(sorted(profile.items())), flip)


@cache
def _measured(shares: tuple[tuple[int, float], ...], flip: float) -> float:
    return simulate(Setup(dict(shares), 500, flip, words=16, start=0.3))["overlap"]
