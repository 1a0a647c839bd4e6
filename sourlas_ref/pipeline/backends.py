"""Import a user's backend, find the functions that they wrote, and check what those return."""

import os
import sys
from collections.abc import Callable, Iterator, Mapping
from importlib import import_module
from traceback import walk_tb
from typing import Any

from .._inputs import require
from ..backend import BACKENDS, REFERENCE, Backend, as_backend

Functions = dict[str, Callable[..., Any]]  # each under the name of the reference's function

OUR_BACKENDS = (REFERENCE, *map(import_module, BACKENDS.values()))
NAMES = (
    "encode",
    "encode_spins",
    "gauge_transform",
    "energy",
    "local_fields",
    "belief_fields",
    "solve_exactly",
    *Backend._fields,  # The decoders call only these. The others are for the test cases.
)
WANTED = f"name a module, without a folder or .py, that has some of {', '.join(NAMES)}"
NOT_THE_USERS = {"sourlas_ref", *sys.stdlib_module_names}

STAGE_KEYS = ("k", "sweeps", "spins")
CASCADE_KEYS = ("spins", "stages", "converged")
RESULT_KEYS = {"heat_bath": ("spins", "magnetizations"), "flooding": (), "layering": ()}


def load_backend(backend: Any) -> Any:
    """Return the module that has this name, or the backend itself if it is not a name.

    As `python -m` does, we look for a user's module in the current folder first.
    """
    if not isinstance(backend, str):
        return backend
    # We give the folder's whole path. To a spawned process, "" means the folder where Python began.
    if backend not in BACKENDS and os.getcwd() not in sys.path[:1]:
        sys.path.insert(0, os.getcwd())
    try:
        return import_module(BACKENDS.get(backend, backend))
    except (Exception, SystemExit) as error:
        complaint = f"cannot import the backend {backend!r}: {error!r}{users_line(error)}; {WANTED}"
        raise ValueError(complaint) from error


def functions_of(backend: object) -> Functions:
    """Return the functions that a backend supplies, under the reference's names.

    A user's backend does not supply a function of ours, even if it has imported one.
    """
    backend = load_backend(backend)
    found = {name: getattr(backend, name) for name in NAMES if hasattr(backend, name)}
    require(found, f"{backend!r} has none of the functions: {WANTED}")
    return found if backend in OUR_BACKENDS else without_ours(found)


def user_functions(backend: object) -> Functions:
    """Return, by name, the decoding functions of a backend that the user wrote.

    >>> from sourlas_ref import Backend
    >>> user_functions("fast"), list(user_functions(Backend(heat_bath=print)))
    ({}, ['heat_bath'])
    """
    return without_ours(as_backend(load_backend(backend))._asdict())


def without_ours(functions: Functions) -> Functions:
    """Return the functions that are not this package's own."""
    return {name: function for name, function in functions.items() if not is_ours(name, function)}


def is_ours(name: str, function: object) -> bool:
    """Return whether this is the package's own function of that name, plain or fast."""
    return any(function is getattr(ours, name, None) for ours in OUR_BACKENDS)


def users_line(error: BaseException) -> str:
    """Return " at FILE:LINE" for the user's last line before an exception, or "" if there is none.

    A line of an installed package, such as NumPy, counts only if the backend itself is installed.
    """
    place = ""
    for frame, line in walk_tb(error.__traceback__):
        path = frame.f_code.co_filename
        package = frame.f_globals.get("__name__", "").partition(".")[0]
        if package not in NOT_THE_USERS and not (place and "-packages" in path):
            place = f" at {path}:{line}"
    return place


def to_lists(value: Any) -> Any:
    """Return a copy in which tuples and NumPy's arrays and numbers are plain lists and numbers.

    >>> to_lists({"stages": ({"spins": (1, -1)},)})
    {'stages': [{'spins': [1, -1]}]}
    """
    if type(value) is int:  # A trace holds very many of these, so they are tried first.
        return value
    if isinstance(value, list | tuple):
        return list(map(to_lists, value))
    if isinstance(value, Mapping):
        return {key: to_lists(item) for key, item in value.items()}
    return value.tolist() if hasattr(value, "tolist") else value


def backend_notes(backend: object, called: set[str]) -> Iterator[str]:
    """Yield a remark if our functions ran in place of the user's. `called` names all that ran."""
    offered = user_functions(backend)
    lacking = ", ".join(sorted(called.difference(offered)))
    if lacking and load_backend(backend) not in OUR_BACKENDS:
        yield f"the backend has no {lacking} of its own, so this package's ran instead"
    if offered and called.isdisjoint(offered):
        unused = f"this run calls none of the backend's functions ({', '.join(offered)})"
        yield f"{unused}, so the results do not depend on them"


def check_result(name: str, result: Any, for_start: bool) -> None:
    """Raise ValueError if the user's function of this name has returned a malformed result.

    A schedule must return a function. Any other must return a dict with every documented key or,
    if it only helped to find the starting spins, with the key "spins".
    """
    keys = ("spins",) if for_start else RESULT_KEYS.get(name, CASCADE_KEYS)
    expected = f"the backend's {name} must return what the reference's does"
    if not keys:
        require(callable(result), f"{expected}: a function that makes one iteration")
        return
    require(has_keys(result, keys), f"{expected}: a dict with the keys {', '.join(keys)}")
    if "stages" in keys:
        finish_stages(result, expected)


def finish_stages(result: Any, expected: str) -> None:
    """Make the last stage end at the result's spins, which the user may have changed after it.

    Raise a ValueError that begins with `expected` if the records of the stages are malformed.
    """
    stages = result["stages"]
    whole = isinstance(stages, list) and all(has_keys(end, STAGE_KEYS) for end in stages)
    require(whole and stages, f"{expected}: its stages are dicts with the keys k, sweeps, spins")
    stages[-1]["spins"] = result["spins"]  # Errors are counted stage by stage.


def has_keys(result: object, keys: tuple[str, ...]) -> bool:
    return isinstance(result, Mapping) and all(key in result for key in keys)
