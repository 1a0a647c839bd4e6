"""The ops of the protocol: the keys that each takes, and the package's own answer."""

from collections.abc import Iterable
from random import Random
from typing import Any

from .. import belief, cascade, fast, thermal
from .._inputs import as_beta, as_count, as_real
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


def compute(case: Case, quick: bool) -> Answer:
    """The answer to a case of the right shape, by the reference or, if `quick`, by `fast`."""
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
        return descended(case, quick)
    if op in ("thermal", "sample"):
        return {"spins": heated(case, quick)}
    if op == "belief":
        return {"fields": propagated(case, case["iterations"], quick)}
    if op == "minimize":
        return {"spins": minimized(case, quick)}
    if op == "marginals":
        return {"fields": settled_fields(case, quick)}
    if op == "decode":
        return {"spins": decoded(case, quick)}
    return dict(solve_exactly(checks, couplings, case["n"], case["beta"]))


def generator_for(case: Case) -> Random:
    if "seed" in case:
        return Random(as_count("seed", case["seed"]))
    return Replay(case.get("uniforms", ()))


def descended(case: Case, quick: bool) -> Answer:
    run_cascade = fast.run_cascade if quick else cascade.run_cascade
    result = run_cascade(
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


def minimized(case: Case, quick: bool) -> Spins:
    """One stage with every check on. A tie that flipped could leave its neighbour opposed."""
    rule = {"ties": "keep", "order": "sequential", "max_sweeps": UNTIL_SETTLED}
    spins: Spins = descended(case | rule | {"stages": [case["n"]]}, quick)["spins"]
    return spins


def heated(case: Case, quick: bool) -> Spins:
    heat_bath = fast.heat_bath if quick else thermal.heat_bath
    checks, couplings = case["checks"], case["couplings"]
    rng = generator_for(case)
    return heat_bath(checks, couplings, case["spins"], case["beta"], case["sweeps"], rng)["spins"]


def propagated(case: Case, iterations: int, quick: bool) -> Fields:
    checks, couplings = case["checks"], case["couplings"]
    if quick:
        return fast.belief_fields(checks, couplings, case["beta"], case["priors"], iterations)
    return belief.belief_fields(checks, couplings, case["beta"], case["priors"], iterations)


def settled_fields(case: Case, quick: bool) -> Fields:
    """Double the iterations until nothing moves. A forest needs at most one for each check."""
    iterations = 8
    fields = propagated(case, iterations, quick)
    while iterations < len(case["checks"]):
        iterations *= 2
        before, fields = fields, propagated(case, iterations, quick)
        if all(abs(old - new) < 1e-9 for old, new in zip(before, fields, strict=True)):
            break
    return fields


def decoded(case: Case, quick: bool) -> Spins:
    belief_cascade = fast.belief_cascade if quick else belief.belief_cascade
    checks, couplings = case["checks"], case["couplings"]
    beta = as_beta(case["beta"])
    priors = blind_priors(checks, couplings, case["n"], beta, generator_for(case))
    return belief_cascade(checks, couplings, beta, priors)["spins"]
