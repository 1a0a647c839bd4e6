"""The protocol, version 1: a case is a JSON object with every input, and so is its answer."""

import json

from .._inputs import as_choice, as_count, require, within_limits
from ..backend import BackendChoice, as_backend
from ..formats.strict import parse_json
from .ops import OPS, Answer, Case, compute

# A stored case may have these keys too. No backend is sent them.
NOTES = ("format", "why", "expected", "confirmed_by", "precision")

PER_SPIN = ("bits", "spins", "message", "priors")
WHOLE = ("n", "checks", "stages", "max_sweeps", "sweeps", "iterations", "seed")
LISTS = (*PER_SPIN, "checks", "couplings", "stages", "uniforms")


def answer(case: Case, backend: BackendChoice = "reference") -> Answer:
    """The answer to one case, by the "reference" or by "fast". A bad case gets an error.

    >>> pair = {"op": "energy", "n": 2, "checks": [[0, 1]], "couplings": [1]}
    >>> answer(pair | {"id": 1, "spins": [1, -1]})
    {'id': 1, 'energy': 1}
    >>> answer(pair | {"id": 2, "spin": [1, -1]})
    {'id': 2, 'error': "unknown key 'spin' for op energy, which takes couplings, spins"}
    """
    chosen = as_backend(backend)
    name = case.get("id") if isinstance(case, dict) else None
    try:
        return {"id": name, **compute(as_case(case), chosen)}
    except (ValueError, OverflowError) as error:
        return {"id": name, "error": str(error)}


def as_case(case: Case) -> Case:
    """Check the shape of a case. Its values are checked at the reference's own door."""
    require(isinstance(case, dict), "a case must be a JSON object")
    case = case | {key: whole(case[key]) for key in WHOLE if key in case}
    op = as_choice("op", case.get("op"), OPS)
    needed = ("id", "op", "n", "checks", *OPS[op])
    optional = (*NOTES, "uniforms") if op == "cascade" else NOTES
    for key in case:
        known = key in needed or key in optional
        require(known, f"unknown key {key!r} for op {op}, which takes {', '.join(OPS[op])}")
    for key in needed:
        require(case.get(key) is not None, f"op {op} needs the key {key!r}")
    n = as_count("n", case["n"], 1)
    if op == "decode":  # it has no list of n entries, so a short line could ask for any n
        within_limits(n, 0, 0)
    for key, value in bare(case).items():
        require(key not in LISTS or isinstance(value, list), f"{key} must be a list")
        require(not holds_bool(value), f"{key} must not hold true or false")
        if key in PER_SPIN:
            require(len(value) == n, f"n is {n}, but {key} has length {len(value)}")
    return case


def whole(value: object) -> object:
    """Some languages write every number with a point.

    >>> whole([[0.0, 1.5]])
    [[0, 1.5]]
    """
    if isinstance(value, list):
        return list(map(whole, value))
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return value


def holds_bool(value: object) -> bool:
    if isinstance(value, list):
        return any(map(holds_bool, value))
    return isinstance(value, bool)


def parse_case(line: str) -> Case:
    """As yet unchecked. A file that was indented, or made into one array, is told so."""
    try:
        case: Case = parse_json(line)
    except ValueError as error:
        if line.startswith("{") and line.endswith("}"):
            raise
        raise ValueError(f"{error}; each line must hold one whole JSON object") from None
    return case


def answer_line(line: str, backend: str) -> str:
    """One line in, one line out, whatever the line holds.

    >>> answer_line('{"id": "a", "beta": NaN}', "fast")
    '{"id": "a", "error": "NaN is not a finite number"}'
    """
    try:
        return json.dumps(answer(parse_case(line), backend))
    except (ValueError, RecursionError) as error:
        return json.dumps({"id": id_in(line), "error": str(error)})


def id_in(line: str) -> str | int | None:
    """The id of a line that was refused, if one can be made out."""
    try:
        name = json.loads(line)["id"]
    except (ValueError, RecursionError, LookupError, TypeError):
        return None
    return name if isinstance(name, str | int) else None


def bare(case: Case) -> Case:
    """What a backend is sent."""
    return {key: value for key, value in case.items() if key not in NOTES}


def length(case: Case) -> int:
    """How many characters a backend is sent."""
    return len(json.dumps(bare(case)))


def solved(case: Case) -> Case:
    """The case with the reference's answer as `expected`. Raises a ValueError if it is bad."""
    expected = answer(case)
    require("error" not in expected, expected.get("error", ""))
    del expected["id"]
    return case | {"expected": expected}
