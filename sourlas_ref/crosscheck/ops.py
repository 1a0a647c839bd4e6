"""The ops of the protocol: the keys that each takes, and the package's own answer."""

from collections.abc import Iterable
from random import Random
from typing import Any

from .._inputs import as_beta, as_count, as_real
from ..backend import Backend
from ..belief import belief_fields
from ..blind import blind_priors
from ..encoding import encode, encode_spins
from ..exact import solve_exactly
from ..fields import local_fields
from ..gauge import gauge_transform
from ..hamiltonian import energy
from ..ising import to_spins
from ..records import Fields, Spins

Case = dict[str, Any]  # both are JSON objects, whose keys depend on the op
Answer = dict[str, Any]

# The keys that each op needs, besides id, op, n and checks.
STEP_OPS = {  # one answer is right
    "encode": ("bits",),
    "gauge": ("couplings", "spins", "message"),
    "energy": ("couplings", "spins"),
    "fields": ("couplings", "spins"),
    "cascade": ("couplings", "spins", "stages", "ties", "order", "max_sweeps"),
    "thermal": ("couplings", "spins", "beta", "sweeps", "uniforms"),
    "belief": ("couplings", "beta", "priors", "iterations"),
    "exact": ("couplings", "beta"),
}
OUTCOME_OPS = {  # the backend chooses its own way
    "sample": ("couplings", "spins", "beta", "sweeps", "seed"),
    "minimize": ("couplings", "spins", "seed"),
    "marginals": ("couplings", "beta", "priors"),
    "decode": ("couplings", "beta", "seed"),
}
OPS = STEP_OPS | OUTCOME_OPS

UNTIL_SETTLED = 10**9  # sweeps; descent that keeps its ties always halts by itself


class Replay(Random):
    """Hands out a case's uniforms where the decoders ask for random numbers."""

    def __init__(self, uniforms: Iterable[float]) -> None:
        self.uniforms = iter([as_real("a uniform", u) for u in uniforms])

    def __new__(cls, uniforms: Iterable[float]) -> "Replay":
        return super().__new__(cls)  # Python 3.10 would try to seed from the list

    def random(self) -> float:
        for u in self.uniforms:
            return u
        raise ValueError("the case ran out of uniforms")


def compute(case: Case, backend: Backend) -> Answer:
    """The answer to a case of the right shape."""
    op, checks, couplings = case["op"], case["checks"], case.get("couplings", [])
    if op == "encode":
        codeword = encode(checks, case["bits"])
        return {"codeword": codeword, "couplings": encode_spins(checks, to_spins(case["bits"]))}
    if op == "gauge":
        couplings, spins = gauge_transform(checks, couplings, case["spins"], case["message"])
        return {"couplings": couplings, "spins": spins}
    if op == "energy":
        return {"energy": energy(checks, couplings, case["spins"])}
    if op == "fields":
        return {"fields": local_fields(checks, couplings, case["spins"])}
    if op == "cascade":
        return descended(case, backend)
    if op in ("thermal", "sample"):
        return {"spins": heated(case, backend)}
    if op == "belief":
        return {"fields": propagated(case, case["iterations"], backend)}
    if op == "minimize":
        return {"spins": minimized(case, backend)}
    if op == "marginals":
        return {"fields": settled_fields(case, backend)}
    if op == "decode":
        return {"spins": decoded(case, backend)}
    return dict(solve_exactly(checks, couplings, case["n"], case["beta"]))


def generator_for(case: Case) -> Random:
    if "seed" in case:
        return Random(as_count("seed", case["seed"]))
    return Replay(case.get("uniforms", ()))


def descended(case: Case, backend: Backend) -> Answer:
    result = backend.run_cascade(
        case["checks"],
        case["couplings"],
        case["spins"],
        case["stages"],
        ties=case["ties"],
        order=case["order"],
        max_sweeps=case["max_sweeps"],
        rng=generator_for(case),
    )
    return {"spins": result["spins"], "trace": result["trace"]}


def minimized(case: Case, backend: Backend) -> Spins:
    """One stage with every check on. A tie that flipped could leave its neighbour opposed."""
    rule = {"ties": "keep", "order": "sequential", "max_sweeps": UNTIL_SETTLED}
    spins: Spins = descended(case | rule | {"stages": [case["n"]]}, backend)["spins"]
    return spins


def heated(case: Case, backend: Backend) -> Spins:
    checks, couplings = case["checks"], case["couplings"]
    rng = generator_for(case)
    result = backend.heat_bath(checks, couplings, case["spins"], case["beta"], case["sweeps"], rng)
    return result["spins"]


def propagated(case: Case, iterations: int, backend: Backend) -> Fields:
    checks, couplings = case["checks"], case["couplings"]
    beta, priors = case["beta"], case["priors"]
    return belief_fields(checks, couplings, beta, priors, iterations, schedule=backend.flooding)


def settled_fields(case: Case, backend: Backend) -> Fields:
    """Double the iterations until nothing moves. A forest needs at most one for each check."""
    iterations = 8
    fields = propagated(case, iterations, backend)
    while iterations < len(case["checks"]):
        iterations *= 2
        before, fields = fields, propagated(case, iterations, backend)
        if all(abs(old - new) < 1e-9 for old, new in zip(before, fields, strict=True)):
            break
    return fields


def decoded(case: Case, backend: Backend) -> Spins:
    checks, couplings = case["checks"], case["couplings"]
    beta = as_beta(case["beta"])
    priors = blind_priors(checks, couplings, case["n"], beta, generator_for(case), backend=backend)
    return backend.belief_cascade(checks, couplings, beta, priors)["spins"]
