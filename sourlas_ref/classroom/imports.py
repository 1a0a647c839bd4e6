"""Find out what an answer imports, so that calling this package's solution earns no mark."""

import ast

from .. import __all__ as REFERENCE_NAMES
from . import given
from .exercises import Exercise, earlier_than
from .sources import name_bound, outline, root_of, slice_of

# Any answer may use these, because they solve no exercise.
ALWAYS_ALLOWED = {
    "bit_error_rate",
    "connectivities",
    "default_stages",
    "make_code",
    "measure",
    "final_overlap",
    "nishimori_beta",
    "overlap",
    "profile_of",
    "random_bits",
    "simulate",
    "switched_on",
    "to_bits",
    "total",
    "Bits",
    "Checks",
    "Couplings",
    "Profile",
    "Setup",
    "Spins",
}


def forbidden_imports(exercise: Exercise, source: str) -> list[str]:
    """Return the names that the answer takes from this package, but is not allowed to.

    It may use the solutions of earlier exercises, and the reference's functions for those steps.
    """
    allowed = set(ALWAYS_ALLOWED)
    for earlier in earlier_than(exercise):
        allowed.add(earlier.function)
        allowed.update(earlier.equivalents)
    allowed.discard(exercise.function)
    return sorted(names_from_package(source, exercise.function) - allowed)


def defined_elsewhere(exercise: Exercise, source: str) -> list[str]:
    """Return a warning for the teacher if the answer is only imported from another file."""
    for statement in slice_of(source, exercise.function):
        if isinstance(statement, ast.ImportFrom) and statement.module:
            if name_bound(statement.names[0]) == exercise.function:
                return [f"is imported from {statement.module}"]
    return [] if outline(source, exercise.function) else ["is not defined in this file"]


def names_from_package(source: str, function: str) -> set[str]:
    """Return every name that the function takes from sourlas_ref, without its module."""
    nodes = [node for statement in slice_of(source, function) for node in ast.walk(statement)]
    imported: dict[str, str] = {}  # from the name in the student's code to the name in the package
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("sourlas_ref"):
            imported |= {name_bound(alias): alias.name for alias in node.names}
        if isinstance(node, ast.Import):
            ours = [alias for alias in node.names if alias.name.startswith("sourlas_ref")]
            imported |= {name_bound(alias): alias.name for alias in ours}
    if imported.pop("*", None):
        own = {name_bound(node) for node in nodes}
        read = {function, *(node.id for node in nodes if isinstance(node, ast.Name))} - own
        imported |= {name: name for name in read & {*given.__all__, *REFERENCE_NAMES}}
    dotted = [node for node in nodes if isinstance(node, ast.Attribute)]
    dotted = [node for node in dotted if root_of(node) in imported]
    stems = {node.value for node in dotted}  # such as `given` in `given.energy`
    modules = {root_of(node) for node in dotted}
    names = {node.attr for node in dotted if node not in stems}
    return names | {there for here, there in imported.items() if here not in modules}
