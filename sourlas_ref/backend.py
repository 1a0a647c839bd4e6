"""Who does the arithmetic. It never changes a result, so a first reading can skip this file."""

from collections.abc import Callable
from importlib import import_module
from types import ModuleType
from typing import NamedTuple

from ._inputs import as_choice, require
from .belief import Schedule, belief_cascade, flooding
from .cascade import run_cascade
from .fixed_point import fixed_point_cascade
from .layered import layered_cascade, layering
from .records import Beliefs, Descent, Thermal
from .thermal import heat_bath


class Backend(NamedTuple):
    """The functions that take the time. Each stands in for the reference's of the same name."""

    run_cascade: Callable[..., Descent] = run_cascade
    heat_bath: Callable[..., Thermal] = heat_bath
    belief_cascade: Callable[..., Beliefs] = belief_cascade
    flooding: Schedule = flooding
    layered_cascade: Callable[..., Beliefs] = layered_cascade
    layering: Schedule = layering
    fixed_point_cascade: Callable[..., Beliefs] = fixed_point_cascade


BackendChoice = Backend | ModuleType | str

REFERENCE = Backend()
BACKENDS = {"fast": "sourlas_ref.fast", "reference": "sourlas_ref"}  # loaded only when named


def as_backend(backend: BackendChoice) -> Backend:
    """The door: from a name, or from any object with some of a backend's functions.

    The reference supplies those that it lacks.

    >>> as_backend("reference") == REFERENCE
    True
    """
    if isinstance(backend, str):
        name = as_choice("backend", backend, BACKENDS)
        backend = import_module(BACKENDS[name])
    functions = {}
    for name in Backend._fields:
        if hasattr(backend, name):
            functions[name] = getattr(backend, name)
    wanted = ", ".join(Backend._fields)
    require(functions, f"a backend is a name, or an object with some of {wanted}; not {backend!r}")
    return Backend(**functions)
