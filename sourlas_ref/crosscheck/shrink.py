"""From a failing case to a minimal one: keep taking the first simpler case that fails alike."""

from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest
from time import monotonic
from typing import NamedTuple, TypeVar

from .cases import is_fair, most_visits
from .large import Large
from .ops import Case
from .protocol import PER_SPIN, length, solved

PATIENCE = 20  # seconds
AT_ONCE = 24  # candidates for one start of the backend
TOO_LONG = 200_000  # characters; a case that fails only at this length would not shrink in time

Item = TypeVar("Item")
FirstFailure = Callable[[Sequence[Case]], Case | None]


class Onset(NamedTuple):
    right: int | None  # the largest size that was seen to be answered rightly
    wrong: int
    case: Case  # of that size


def find_onset(large: Large, case: Case, first_failure: FirstFailure) -> Onset:
    """The size at which a large case starts to fail.

    Limits are mostly powers of two, so we climb those first, and bisect only between two of them.
    """
    notes = {key: case[key] for key in ("precision",) if key in case}
    onset = Onset(None, large.full.size, case)

    def tried(size: int) -> Onset:
        smaller = large.make(size) | notes
        if is_fair(smaller) and first_failure([smaller]):
            return Onset(onset.right, size, smaller)
        return onset._replace(right=size)

    for size in around_powers_of_two(large.full.size):
        if size < onset.wrong:
            onset = tried(size)
    deadline = monotonic() + PATIENCE
    while onset.right and onset.wrong - onset.right > 1 and monotonic() < deadline:
        # A signed integer overflows one short of the power of two.
        is_power = onset.wrong.bit_count() == 1
        onset = tried(onset.wrong - 1 if is_power else (onset.right + onset.wrong) // 2)
    return onset


def around_powers_of_two(below: int) -> list[int]:
    """Each power of two from 4 on, and the size just past it.

    >>> around_powers_of_two(20)
    [4, 5, 8, 9, 16, 17]
    """
    return [2**bits + more for bits in range(2, below.bit_length()) for more in (0, 1)]


def shrink(case: Case, first_failure: FirstFailure) -> Case:
    deadline = monotonic() + PATIENCE
    while failed := first_simpler_failure(case, first_failure, deadline):
        case = failed
    return case


def first_simpler_failure(case: Case, first_failure: FirstFailure, deadline: float) -> Case | None:
    """A batch holds many short candidates, or a few long ones."""
    at_once = max(1, min(AT_ONCE, TOO_LONG // 4 // length(case)))
    batch = []
    for candidate in simpler(case):
        if monotonic() > deadline:
            break
        if valid := if_valid(candidate):
            batch.append(valid)
        if len(batch) == at_once:
            if failed := first_failure(batch):
                return failed
            batch = []
    return first_failure(batch) if batch else None


def if_valid(case: Case) -> Case | None:
    try:
        case = solved(case)
    except ValueError:
        return None
    return case if is_fair(case) else None


def simpler(case: Case) -> Iterator[Case]:
    """The boldest cuts first."""
    yield from fewer_uniforms(case)
    yield from fewer_sweeps(case)
    yield from later_starts(case)
    for cut in cuts(len(case.get("stages", ()))):
        yield case | {"stages": without(case["stages"], cut)}
    for spins, checks in zip_longest(cuts(case["n"]), cuts(len(case["checks"]))):
        if checks:
            yield without_checks(case, checks)
        if spins:
            yield without_spins(case, spins)
    for a, check in enumerate(case["checks"]):
        for cut in cuts(len(check)):
            yield case | {"checks": replaced(case["checks"], a, without(check, cut))}
    for key, plain in ("couplings", 1), ("priors", 0):
        for place, value in enumerate(case.get(key, ())):
            if value != plain:
                yield case | {key: replaced(case[key], place, plain)}


def fewer_uniforms(case: Case) -> Iterator[Case]:
    """Drop those that no sweep could reach, or else the later ones of a cascade's."""
    uniforms = case.get("uniforms", [])
    if uniforms and len(uniforms) > most_visits(case):
        yield case | {"uniforms": uniforms[: most_visits(case)]}
    if case["op"] == "cascade":
        for cut in cuts(len(uniforms)):
            if cut.stop >= len(uniforms):
                yield case | {"uniforms": uniforms[: cut.start]}


def fewer_sweeps(case: Case) -> Iterator[Case]:
    for key in "max_sweeps", "sweeps", "iterations":
        now = case.get(key, 0)
        for fewer in sorted({1, now // 2, now - 1}):
            if 0 <= fewer < now:
                yield case | {key: fewer}


def later_starts(case: Case) -> Iterator[Case]:
    """Start from where the right answer stands after some of the sweeps."""
    if case["op"] == "cascade" and case["max_sweeps"] > 1:
        for sweep in solved(case)["expected"]["trace"][:-1]:
            yield case | {"spins": sweep["spins"], "max_sweeps": 1}
    if case["op"] == "thermal" and case["sweeps"] > 1:
        skipped = case["sweeps"] // 2
        spins = solved(case | {"sweeps": skipped})["expected"]["spins"]
        uniforms = case["uniforms"][skipped * case["n"] :]
        yield case | {"spins": spins, "sweeps": case["sweeps"] - skipped, "uniforms": uniforms}


def cuts(count: int) -> Iterator[range]:
    """Halves, quarters, and so on down to single places. Something is always left.

    >>> list(cuts(2))
    [range(0, 1), range(1, 2)]
    """
    width = count // 2
    while width:
        for start in range(0, count, width):
            yield range(start, start + width)
        width //= 2


def without(values: Sequence[Item], cut: range) -> list[Item]:
    return [*values[: cut.start], *values[cut.stop :]]


def replaced(values: Sequence[Item], place: int, value: Item) -> list[Item]:
    return [*values[:place], value, *values[place + 1 :]]


def without_checks(case: Case, cut: range) -> Case:
    return case | {key: without(case[key], cut) for key in ("checks", "couplings") if key in case}


def without_spins(case: Case, cut: range) -> Case:
    """The other spins are numbered anew, and each keeps its own uniforms in a heat bath."""
    kept = without(range(case["n"]), cut)
    new_index = {i: place for place, i in enumerate(kept)}
    checks = [[new_index[i] for i in check if i in new_index] for check in case["checks"]]
    changes: Case = {key: without(case[key], cut) for key in PER_SPIN if key in case}
    changes["n"] = len(kept)
    # An empty check makes the case invalid: one with no checks would be new to the backend.
    changes["checks"] = [check for check in checks if check] or [[]]
    if "couplings" in case:
        pairs = zip(case["couplings"], checks, strict=True)
        changes["couplings"] = [J for J, check in pairs if check]
    if case["op"] == "thermal":
        visits = enumerate(case["uniforms"])
        changes["uniforms"] = [u for visit, u in visits if visit % case["n"] in new_index]
    return case | changes
