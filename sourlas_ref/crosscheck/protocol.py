"""Parse, validate and answer test cases: JSON objects in the format of docs/backends.md."""

import json
from copy import deepcopy

from .._inputs import as_choice, as_count, require, within_limits
from ..backend import REFERENCE, BackendChoice
from ..formats.strict_json import parse_json
from ..pipeline.backends import (
    OUR_BACKENDS,
    Functions,
    functions_of,
    load_backend,
    to_lists,
    users_line,
)
from .ops import OPS, Answer, Case, Implementation, compute

# A stored case may also have these keys. They are never sent to a backend.
METADATA_KEYS = ("format", "why", "expected", "confirmed_by", "precision")

PLAIN = functions_of(REFERENCE) | functions_of("reference")  # The first has the schedules.

PER_SPIN_KEYS = ("bits", "spins", "message", "priors")
LIST_KEYS = (*PER_SPIN_KEYS, "checks", "couplings", "stages", "uniforms", "llrs")
INTEGER_KEYS = (
    "n",
    "checks",
    "stages",
    "max_sweeps",
    "sweeps",
    "iterations",
    "max_iterations",
    "seed",
)


def answer(case: Case, backend: BackendChoice = "reference") -> Answer:
    """Return a backend's answer to one test case, such as a request for an energy.

    Args:
        case: A dict with the keys `id`, `op` (the operation), `n` (the number of spins) and
            `checks`, and the operation's other inputs, which docs/backends.md lists.
        backend: The implementation that does the arithmetic: "reference", "fast", or your own
            module, its name, or any object that has some of the reference's functions.

    Returns:
        A dict with the case's `id` and the operation's results. For an invalid case it has
        `id` and `error`, and no exception is raised. If your backend lacks the function, the dict
        has `unsupported`, so that no check counts it. If you gave an object and not a name, the
        reference's results come with that key, for programs that read them.

    >>> pair = {"op": "energy", "n": 2, "checks": [[0, 1]], "couplings": [1]}
    >>> answer(pair | {"id": 1, "spins": [1, -1]})
    {'id': 1, 'energy': 1}
    >>> answer(pair | {"id": 2, "spin": [1, -1]})
    {'id': 2, 'error': "unknown key 'spin' for op energy, which takes couplings, spins"}
    """
    functions = functions_of(backend)
    completed = Implementation(PLAIN | functions)
    name = case.get("id") if isinstance(case, dict) else None
    try:
        case = as_case(case)
        if load_backend(backend) in OUR_BACKENDS:
            got = compute(case, completed)
        else:
            got = to_lists(users_answer(functions, case))
        if got.get("unsupported") is True and not isinstance(backend, str):
            got |= compute(case, completed)
        return {"id": name} | got
    except (ValueError, OverflowError) as error:
        return {"id": name, "error": f"{error}{users_line(error)}"}


def users_answer(functions: Functions, case: Case) -> Answer:
    """Answer a valid test case with the user's functions alone, or else as unsupported.

    A function declines a case by raising NotImplementedError. Any other exception is passed on.
    """
    given = deepcopy(case)
    try:
        got = compute(given, Implementation(functions))
    except NotImplementedError:
        return {"unsupported": True}
    for key in case:
        require(given[key] == case[key], f"the function changed its argument {key} in place")
    return got


def as_case(case: Case) -> Case:
    """Validate the JSON keys of a test case and the lengths of its lists, and return the case.

    The values are validated later, by the functions that compute the answer.
    """
    require(isinstance(case, dict), "a case must be a JSON object")
    case = case | {key: floats_to_ints(case[key]) for key in INTEGER_KEYS if key in case}
    op = as_choice("op", case.get("op"), OPS)
    needed = ("id", "op", "n", "checks", *OPS[op])
    optional = (*METADATA_KEYS, "uniforms") if op == "cascade" else METADATA_KEYS
    for key in case:
        known = key in needed or key in optional
        require(known, f"unknown key {key!r} for op {op}, which takes {', '.join(OPS[op])}")
    for key in needed:
        require(case.get(key) is not None, f"op {op} needs the key {key!r}")
    n = as_count("n", case["n"], 1)
    if op == "decode":  # This op has no list of n entries, so a short line could ask for any n.
        within_limits(n, 0, 0)
    for key, value in without_metadata(case).items():
        require(key not in LIST_KEYS or isinstance(value, list), f"{key} must be a list")
        require(not contains_bool(value), f"{key} must not hold true or false")
        if key in PER_SPIN_KEYS:
            require(len(value) == n, f"n is {n}, but {key} has length {len(value)}")
    return case


def floats_to_ints(value: object) -> object:
    """Convert floats such as 3.0 to integers, since some languages write every number that way.

    >>> floats_to_ints([[0.0, 1.5]])
    [[0, 1.5]]
    """
    if isinstance(value, list):
        return list(map(floats_to_ints, value))
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return value


def contains_bool(value: object) -> bool:
    if isinstance(value, list):
        return any(map(contains_bool, value))
    return isinstance(value, bool)


def parse_case(line: str) -> Case:
    """Parse one line of JSON, without validating it as a test case.

    If the line looks like part of a longer JSON document, the error says that each case must
    stand on a single line.
    """
    try:
        case: Case = parse_json(line)
    except ValueError as error:
        if line.startswith("{") and line.endswith("}"):
            raise
        raise ValueError(f"{error}; each line must hold one whole JSON object") from None
    return case


def answer_line(line: str, backend: str) -> str:
    """Answer a test case, given as a line of JSON, with a line that holds a result or an error.

    >>> answer_line('{"id": "a", "beta": NaN}', "fast")
    '{"id": "a", "error": "NaN is not a finite number"}'
    """
    try:
        return json.dumps(answer(parse_case(line), backend))
    except (ValueError, RecursionError) as error:
        return json.dumps({"id": id_in(line), "error": str(error)})


def id_in(line: str) -> str | int | None:
    """Return the `id` of an invalid test case, given as a line of JSON, or None if unreadable."""
    try:
        name = json.loads(line)["id"]
    except (ValueError, RecursionError, LookupError, TypeError):
        return None
    return name if isinstance(name, str | int) else None


def without_metadata(case: Case) -> Case:
    """Return a test case as the tested program gets it: without the expected answer or comments."""
    return {key: value for key, value in case.items() if key not in METADATA_KEYS}


def to_line(case: Case) -> str:
    """Return the line of JSON that a program receives for this test case, without a line break."""
    return json.dumps(without_metadata(case))


def line_length(case: Case) -> int:
    return len(to_line(case))


def with_expected(case: Case) -> Case:
    """Return a test case with our answer under `expected`. Raise ValueError if it is invalid."""
    expected = answer(case)
    require("error" not in expected, expected.get("error", ""))
    del expected["id"]
    return case | {"expected": expected}
