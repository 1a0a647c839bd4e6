"""Find the decoding functions that the user supplied in a backend, and check what they return."""

from collections.abc import Callable, Mapping
from typing import Any

from .._inputs import require
from ..backend import BACKENDS, BackendChoice, as_backend

STAGE_KEYS = ("k", "sweeps", "spins")
CASCADE_KEYS = ("spins", "stages", "converged")
RESULT_KEYS = {"heat_bath": ("spins", "magnetizations"), "flooding": (), "layering": ()}


def user_functions(backend: BackendChoice) -> dict[str, Callable[..., object]]:
    """Return, by name, the functions of a backend that the user wrote, and not this package.

    >>> from sourlas_ref import Backend
    >>> user_functions("fast"), list(user_functions(Backend(heat_bath=print)))
    ({}, ['heat_bath'])
    """
    ours = [as_backend(name)._asdict() for name in BACKENDS]
    found = {}
    for name, function in as_backend(backend)._asdict().items():
        if all(function is not functions[name] for functions in ours):
            found[name] = function
    return found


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
        check_stages(result["stages"], expected)


def check_stages(stages: Any, expected: str) -> None:
    """Raise a ValueError that begins with `expected`, unless these are the records of stages."""
    whole = isinstance(stages, list | tuple) and all(has_keys(end, STAGE_KEYS) for end in stages)
    require(whole and stages, f"{expected}: its stages are dicts with the keys k, sweeps, spins")


def has_keys(result: object, keys: tuple[str, ...]) -> bool:
    return isinstance(result, Mapping) and all(key in result for key in keys)
