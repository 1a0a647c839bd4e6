"""Appendix C. Let faster functions, or the user's own, replace the plain but slow decoders.

A set of such functions is a backend. The plain ones are the backend "reference". The backend "fast"
gives the same results, so a first reading can skip this file.
"""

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
    """A set of decoding functions to use in place of the package's plain, slow ones.

    Each one must take the same arguments as the plain function of the same name, and return the
    same kind of result. For any that is left out, the plain function is used.

    Args:
        run_cascade: bit flipping (descent) in stages. Returns a `Descent`.
        heat_bath: Gibbs sampling (the heat bath). Returns a dict of "spins" and "magnetizations".
        belief_cascade: belief propagation on a Sourlas code. Returns `Beliefs`.
        flooding: the schedule of belief propagation on a parity-check code.
        layered_cascade: layered belief propagation on a Sourlas code. Returns `Beliefs`.
        layering: the schedule of layered belief propagation on a parity-check code.
        fixed_point_cascade: `layered_cascade` in fixed-point arithmetic. Returns `Beliefs`.
    """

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
    """Return the Backend for a name, or for any object that has some of a backend's functions.

    The names are "fast" and "reference". If the object lacks a decoding function, the package's
    plain version is used.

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
    require(functions, f"to decode, a backend needs some of {wanted}; {backend!r} has none")
    return Backend(**functions)
