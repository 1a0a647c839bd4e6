"""The protocol, version 1: a case is a JSON object with every input, and an answer is one with the
results.
"""

import json
from collections.abc import Callable, Iterable
from random import Random
from typing import Any

from .. import belief, fast
from .._inputs import as_choice, as_count, as_real, require
from ..blind import REFERENCE
from ..encoding import encode, encode_spins
from ..exact import solve_exactly
from ..fields import local_fields
from ..formats.strict import parse_json
from ..gauge import gauge_transform
from ..hamiltonian import energy
from ..ising import to_spins

Case = dict[str, Any]
Answer = dict[str, Any]

OPS = {  # the keys that each needs, besides id, op, n and checks
    "encode": "bits",
    "gauge": "couplings spins message",
    "energy": "couplings spins",
    "fields": "couplings spins",
    "cascade": "couplings spins stages ties order max_sweeps",
    "thermal": "couplings spins beta sweeps uniforms",
    "belief": "couplings beta priors iterations",
    "exact": "couplings beta",
}
NOTES = (
    "format",
    "why",
    "expected",
    "confirmed_by",
)  # a stored case may have these too; no backend is sent them
PER_SPIN = ("bits", "spins", "message", "priors")
WHOLE = ("n", "checks", "stages", "max_sweeps", "sweeps", "iterations")
LISTS = (*PER_SPIN, "checks", "couplings", "stages", "uniforms")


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


def answer(case: Case, backend: str = "reference") -> Answer:
    """The answer to one case, by the "reference" or by "fast".

    A bad case gets an error for its answer.

    >>> answer({"id": 1, "op": "energy", "n": 2, "checks": [[0, 1]], "couplings": [1], "spins": [1, -1]})
    {'id': 1, 'energy': 1}
    >>> answer({"id": 2, "op": "energy", "n": 2, "checks": [[0, 1]], "couplings": [1], "spin": [1, -1]})
    {'id': 2, 'error': "unknown key 'spin' for op energy, which takes couplings, spins"}
    """
    quick = as_choice("backend", backend, ("reference", "fast")) == "fast"
    name = case.get("id") if isinstance(case, dict) else None
    try:
        require(isinstance(case, dict), "a case must be a JSON object")
        case = case | {key: whole(case[key]) for key in WHOLE if key in case}
        check_keys(case)
        return {"id": name, **compute(case, quick)}
    except (ValueError, OverflowError) as error:
        return {"id": name, "error": str(error)}


def check_keys(case: Case) -> None:
    """The shape of a case. Its values are checked at the reference's own door."""
    op = as_choice("op", case.get("op"), OPS)
    needed = ["id", "op", "n", "checks", *OPS[op].split()]
    for key in case:
        known = key in needed or key in NOTES or (op, key) == ("cascade", "uniforms")
        require(known, f"unknown key {key!r} for op {op}, which takes {', '.join(needed[4:])}")
    for key in needed:
        require(case.get(key) is not None, f"op {op} needs the key {key!r}")
    n = as_count("n", case["n"], 1)
    for key, value in case.items():
        require(key not in LISTS or isinstance(value, list), f"{key} must be a list")
        require(key in NOTES or not holds_bool(value), f"{key} must not hold true or false")
        if key in PER_SPIN:
            require(len(value) == n, f"n is {n}, but {key} has length {len(value)}")


def whole(value: Any) -> Any:
    """Some languages write every number with a point.

    >>> whole([[0.0, 1.5]])
    [[0, 1.5]]
    """
    if isinstance(value, list):
        return list(map(whole, value))
    return int(value) if isinstance(value, float) and value.is_integer() else value


def holds_bool(value: object) -> bool:
    return any(map(holds_bool, value)) if isinstance(value, list) else isinstance(value, bool)


def compute(case: Case, quick: bool) -> Answer:
    op, checks, backend = case["op"], case["checks"], fast if quick else REFERENCE
    if op == "encode":
        return {
            "codeword": encode(checks, case["bits"]),
            "couplings": encode_spins(checks, to_spins(case["bits"])),
        }
    model, rng = (checks, case["couplings"]), Replay(case.get("uniforms", ()))
    if op == "gauge":
        couplings, spins = gauge_transform(*model, case["spins"], case["message"])
        return {"couplings": couplings, "spins": spins}
    if op == "energy":
        return {"energy": energy(*model, case["spins"])}
    if op == "fields":
        return {"fields": local_fields(*model, case["spins"])}
    if op == "cascade":
        options = {key: case[key] for key in ("stages", "ties", "order", "max_sweeps")}
        result = backend.run_cascade(*model, case["spins"], **options, rng=rng)
        return {"spins": result["spins"], "trace": result["trace"]}
    if op == "thermal":
        return {
            "spins": backend.heat_bath(*model, case["spins"], case["beta"], case["sweeps"], rng)[
                "spins"
            ]
        }
    if op == "belief":
        fields: Callable[..., list[float]] = fast.belief_fields if quick else belief.belief_fields
        return {"fields": fields(*model, case["beta"], case["priors"], case["iterations"])}
    return dict(solve_exactly(*model, case["n"], case["beta"]))


def answer_line(line: str, backend: str) -> str:
    """One line in, one line out, whatever the line holds.

    >>> answer_line('{"id": "a", "beta": NaN}', "fast")
    '{"id": "a", "error": "NaN is not a finite number"}'
    """
    try:
        return json.dumps(answer(parse_json(line), backend))
    except (ValueError, RecursionError) as error:
        try:
            name = json.loads(line)["id"]
        except (ValueError, RecursionError, LookupError, TypeError):
            name = None
        return json.dumps(
            {"id": name if isinstance(name, str | int) else None, "error": str(error)}
        )


def bare(case: Case) -> Case:
    """What a backend is sent."""
    return {key: value for key, value in case.items() if key not in NOTES}
