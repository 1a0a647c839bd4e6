"""A user's file of cases: one that `check` saved, that `cases` printed, or that was typed."""

from pathlib import Path

from .._inputs import HUGE, as_choice, as_count, as_numbers, as_real, as_spins, require
from ..formats.lines import read_lines
from .cases import FORMAT
from .ops import OUTCOME_OPS, Case
from .precision import PRECISIONS
from .protocol import as_case, parse_case, solved, whole
from .sampling import Band, kinds_of


def read_cases(path: str | Path) -> list[Case]:
    cases = []
    for where, line in read_lines(path):
        try:
            cases.append(as_stored(parse_case(line)))
        except ValueError as error:
            raise ValueError(f"{where}: {error}") from None
    return cases


def as_stored(case: Case) -> Case:
    """A valid case with `expected`. Where one answer is right, the reference can supply it."""
    require(isinstance(case, dict), "a case must be a JSON object")
    version = case.get("format", FORMAT)
    require(
        version == FORMAT, f"format {version!r} is not known to this release, which reads {FORMAT}"
    )
    as_choice("precision", case.get("precision", "double"), PRECISIONS)
    case = as_case(case)
    if case["op"] in OUTCOME_OPS:
        check_outcome(case)
        return case
    case = solved(case) | case
    expected = case["expected"]
    is_answer = isinstance(expected, dict) and expected.keys() - {"id", "trace"}
    require(is_answer, "expected must be an answer")
    return case


def check_outcome(case: Case) -> None:
    """What to expect follows from how such a case was made, so it must come with the case."""
    op, expected = case["op"], case.get("expected")
    key = {"sample": "broken", "minimize": "opposed", "marginals": "fields", "decode": "spins"}[op]
    if not isinstance(expected, dict) or key not in expected:
        raise ValueError(f"op {op} needs expected.{key}, as `cases --suite outcomes` prints it")
    if op == "sample":
        solved(case | {"sweeps": min(as_count("sweeps", case["sweeps"]), 1)})
        check_bands(case, expected["broken"])
    else:
        solved(case)
    for name in expected.keys() & {"spins", "fields"}:
        values = expected[name]
        fits = isinstance(values, list) and len(values) == case["n"]
        require(fits, f"expected.{name} must be a list of {case['n']} numbers")
        as_numbers(f"expected.{name}", values)
    as_spins(expected.get("spins", []))


def check_bands(case: Case, bands: list[Band]) -> None:
    keys = list(Band.__annotations__)
    complaint = f"expected.broken must be a list of objects with the keys {', '.join(keys)}"
    require(isinstance(bands, list) and bands, complaint)
    kinds = set(kinds_of(case))
    for band in bands:
        require(isinstance(band, dict) and band.keys() == set(keys), complaint)
        least = as_count("least", whole(band["least"]))
        as_count("most", whole(band["most"]), least)
        K = as_count("k", whole(band["k"]))
        strength = as_real("strength", band["strength"], high=HUGE)
        require(strength and (K, strength) in kinds, f"no check has K = {K} and |J| = {strength:g}")
