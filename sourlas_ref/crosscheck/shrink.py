"""From a failing case to a minimal one: keep taking the first simpler case that fails in the same
way.
"""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from time import monotonic

from .cases import is_fair, solved
from .protocol import PER_SPIN, Case, bare

PATIENCE = 20  # seconds
AT_ONCE = 24  # candidates for one start of the backend


def size(case: Case) -> int:
    return len(json.dumps(bare(case)))


def shrink(case: Case, first_failure: Callable[[Sequence[Case]], Case | None]) -> Case:
    deadline, candidates = monotonic() + PATIENCE, valid(simpler(case))
    while monotonic() < deadline and (batch := list(islice(candidates, AT_ONCE))):
        if failed := first_failure(batch):
            case, candidates = failed, valid(simpler(failed))
    return case


def valid(cases: Iterator[Case]) -> Iterator[Case]:
    for case in cases:
        with suppress(ValueError):
            case = solved(case)
            if is_fair(case):
                yield case


def simpler(case: Case) -> Iterator[Case]:
    """The boldest cuts first."""
    for key in "max_sweeps", "sweeps", "iterations":
        yield from (
            (
                case | {key: less}
                for less in sorted({1, case[key] // 2, case[key] - 1})
                if less < case[key]
            )
            if key in case
            else ()
        )
    if trace := case["expected"].get("trace", [])[:-1]:  # start later
        yield from (
            case | {"spins": step["spins"], "max_sweeps": 1}
            for step in trace
            if case["max_sweeps"] > 1
        )
    for cut in cuts(len(case.get("stages", ()))):
        yield case | {"stages": without(case["stages"], cut)}
    for cut in cuts(len(case["checks"])):
        yield case | {
            key: without(case[key], cut) for key in ("checks", "couplings") if key in case
        }
    for cut in cuts(case["n"]):
        yield without_spins(case, cut)
    for a, check in enumerate(case["checks"]):
        for i in check:
            yield case | {
                "checks": [
                    *case["checks"][:a],
                    [j for j in check if j != i],
                    *case["checks"][a + 1 :],
                ]
            }
    for cut in cuts(len(case.get("uniforms", ()))):
        if cut.stop >= len(case["uniforms"]):
            yield case | {"uniforms": case["uniforms"][: cut.start]}
    for key, plain in ("couplings", 1), ("priors", 0):
        for p, value in enumerate(case.get(key, ())):
            if value != plain:
                yield case | {key: [*case[key][:p], plain, *case[key][p + 1 :]]}


def cuts(length: int) -> Iterator[range]:
    """Halves, quarters, and so on down to single places. Something is always left."""
    width = length // 2
    while width:
        yield from (range(start, start + width) for start in range(0, length, width))
        width //= 2


def without(values: Sequence[object], cut: range) -> list[object]:
    return [*values[: cut.start], *values[cut.stop :]]


def without_spins(case: Case, cut: range) -> Case:
    checks = [
        [i if i < cut.start else i - len(cut) for i in check if i not in cut]
        for check in case["checks"]
    ]
    new = {key: without(case[key], cut) for key in PER_SPIN if key in case}
    if "couplings" in case:
        new["couplings"] = [J for J, check in zip(case["couplings"], checks, strict=True) if check]
    n = len(without(range(case["n"]), cut))
    return case | new | {"n": n, "checks": [check for check in checks if check] or [[]]}
