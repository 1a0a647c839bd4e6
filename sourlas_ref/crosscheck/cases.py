"""Where cases come from: the golden file, a user's file, or a seed."""

from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from random import Random
from typing import Any

from .._inputs import as_choice, as_count, require
from ..construction import shuffled
from ..formats.lines import read_lines
from ..formats.strict import parse_json
from ..ising import random_bits, to_spins
from .protocol import OPS, Case, answer

FORMAT = 1
GOLDEN = Path(__file__).with_name("golden.jsonl")
SATURATED = 8  # a case is not fair if some |h| passes this, since backends may clip their messages as they like


def golden_cases() -> list[Case]:
    """The cases that ship with the package, each with `why`, `expected` and `confirmed_by`.

    >>> sorted({case["op"] for case in golden_cases()}) == sorted(OPS)
    True
    """
    return [parse_json(line) for _, line in read_lines(GOLDEN)]


def read_cases(path: str | Path) -> list[Case]:
    """A file of cases. Where one has no `expected`, the reference supplies it."""
    cases = []
    for where, line in read_lines(path):
        try:
            case = parse_json(line)
            version = case.get("format", FORMAT) if isinstance(case, dict) else FORMAT
            require(
                version == FORMAT,
                f"format {version!r} is not known to this release, which reads {FORMAT}",
            )
            cases.append(solved(case) | case)
            expected = cases[-1]["expected"]
            require(
                isinstance(expected, dict) and expected.keys() - {"id", "trace"},
                "expected must be an answer",
            )
        except ValueError as error:
            raise ValueError(f"{where}: {error}") from None
    return cases


def solved(case: Case) -> Case:
    """The case with the reference's answer as `expected`. Raises if the case is bad."""
    expected = answer(case)
    require("error" not in expected, expected.get("error", ""))
    del expected["id"]
    return case | {"expected": expected}


def is_fair(case: Case) -> bool:
    """Does the answer depend on nothing that the protocol leaves open?"""
    if case["op"] != "belief":
        return True
    history = (answer(case | {"iterations": t})["fields"] for t in range(case["iterations"] + 1))
    return all(abs(h) <= SATURATED for fields in history for h in fields)


def random_cases(
    count: int, seed: int = 0, ops: Sequence[str] = (*OPS, "cascade", "cascade")
) -> list[Case]:
    """Fresh cases, taking the ops in turn, with the reference's answers.

    >>> [case["id"] for case in random_cases(2, seed=7)]
    ['random-7-0', 'random-7-1']
    """
    ops = [as_choice("op", op, OPS) for op in ops]
    numbers = range(as_count("the number of random cases", count))
    return [
        solved(random_case(f"random-{seed}-{number}", ops[number % len(ops)])) for number in numbers
    ]


def random_case(name: str, op: str, **fixed: Any) -> Case:
    """A case that its name alone decides.

    Real couplings are multiples of 1/8, so that their sums are exact.
    """
    rng = Random(name)

    def pick(choices: Sequence[Any]) -> Any:
        return choices[int(rng.random() * len(choices))]

    while True:
        n = fixed.get("n") or pick(range(2, 10 if op == "exact" else 20))
        sizes = fixed.get("sizes") or [
            min(n, K) for K in (2, pick(range(1, 5)), pick(range(1, 13)))
        ]
        checks = [
            shuffled(list(range(n)), rng)[: pick(sizes)]
            for _ in range(fixed.get("count") or pick(range(n, 3 * n)))
        ]
        values = fixed.get("values") or pick(
            [(-1, 1), (-1, 1), (-2, -1.25, -0.5, 0, 0.125, 0.5, 1, 1.75)]
        )
        drawn = {
            "couplings": [pick(values) for _ in checks],
            "bits": random_bits(n, rng),
            "spins": to_spins(random_bits(n, rng)),
            "message": to_spins(random_bits(n, rng)),
            "priors": [pick(range(-4, 5)) / 4 for _ in range(n)],
            "stages": sorted({pick(sizes), pick(sizes), max(sizes)}),
            "ties": pick(("flip", "random", "keep", "minus")),
            "order": pick(("sequential", "parallel")),
            "max_sweeps": pick((1, 3, 8)),
            "beta": pick((0.2, 0.55, 0.9)),
            "sweeps": pick(range(1, 6)),
            "iterations": pick(range(1, 8)),
            "uniforms": [],
        } | fixed
        case = {"id": name, "op": op, "n": n, "checks": checks} | {
            key: drawn[key] for key in OPS[op].split()
        }
        if op == "thermal" or case.get("ties") == "random":
            sweeps = case["sweeps"] if op == "thermal" else case["max_sweeps"] * len(case["stages"])
            case["uniforms"] = [pick(range(1, 1000, 2)) / 1000 for _ in range(n * sweeps)]
        if is_fair(case):
            return case


def select(cases: Iterable[Case], only: str | None) -> list[Case]:
    """Those whose op or id fits one of the comma-separated patterns.

    A pattern that fits nothing is refused.
    """
    cases = list(cases)
    if only is None:
        return cases

    def fits(case: Case, pattern: str) -> bool:
        return pattern == case["op"] or fnmatchcase(str(case["id"]), pattern)

    patterns = [pattern.strip() for pattern in only.split(",")]
    for pattern in patterns:
        require(
            any(fits(case, pattern) for case in cases),
            f"no case has the op or id {pattern!r}: nothing was checked",
        )
    return [case for case in cases if any(fits(case, pattern) for pattern in patterns)]


def gather_cases(
    only: str | None, random: int, seed: int, path: str | Path | None = None
) -> list[Case]:
    """The stored cases and `random` fresh ones.

    If `only` names ops, all of the fresh ones are of those.
    """
    ops = [op for op in OPS if op in (only or "").replace(" ", "").split(",")]
    fresh = random_cases(random, seed, ops) if ops else random_cases(random, seed)
    return select([*(golden_cases() if path is None else read_cases(path)), *fresh], only)
