"""The steps suite: small cases from the golden file, or drawn from a seed."""

from collections.abc import Sequence
from pathlib import Path
from random import Random
from typing import Any

from .._inputs import as_choice, as_count, require
from ..construction import shuffled
from ..formats.lines import read_lines
from ..formats.strict import parse_json
from ..ising import random_bits
from .draws import pick, random_spins, random_uniforms
from .ops import STEP_OPS, Case
from .precision import SATURATED, survives_single
from .protocol import answer, solved

FORMAT = 1
GOLDEN = Path(__file__).with_name("golden.jsonl")
MOST_RANDOM = 100_000  # they are all held at once, in about a gigabyte
IN_TURN = (*STEP_OPS, "cascade", "cascade")  # it has the most ways to go wrong

SIGNS = (-1, 1)
EIGHTHS = (-2, -1.25, -0.5, 0, 0.125, 0.5, 1, 1.75)  # real couplings whose sums are exact


def golden_cases() -> list[Case]:
    """The cases that ship with the package, each with `why`, `expected` and `confirmed_by`.

    >>> sorted({case["op"] for case in golden_cases()}) == sorted(STEP_OPS)
    True
    """
    return [parse_json(line) for _, line in read_lines(GOLDEN)]


def is_fair(case: Case) -> bool:
    """Does the answer depend on nothing that the protocol leaves open?"""
    if case.get("precision") == "single" and not survives_single(case):
        return False
    if case["op"] != "belief":
        return True
    for iterations in range(case["iterations"] + 1):
        fields = answer(case | {"iterations": iterations})["fields"]
        if max(map(abs, fields)) > SATURATED:
            return False
    return True


def random_cases(count: int, seed: int = 0, ops: Sequence[str] = IN_TURN) -> list[Case]:
    """Fresh cases, taking the ops in turn, with the reference's answers.

    >>> [case["id"] for case in random_cases(2, seed=7)]
    ['random-7-0', 'random-7-1']
    """
    ops = [as_choice("op", op, STEP_OPS) for op in ops]
    count = as_count("the number of random cases", count)
    require(
        count <= MOST_RANDOM,
        f"{count:,} random cases is past the limit of {MOST_RANDOM:,}; for more, change the seed",
    )
    cases = []
    for number in range(count):
        case = random_case(f"random-{seed}-{number}", ops[number % len(ops)])
        cases.append(solved(case))
    return cases


def random_case(name: str, op: str, **fixed: object) -> Case:
    """A fair case that its name alone decides.

    `fixed` may give any key of the case, and the `sizes`, `count` and `values` of its checks.
    """
    rng = Random(name)
    while True:
        case = {"id": name, "op": op} | draw_inputs(op, fixed, rng)
        if is_fair(case):
            return case


def draw_inputs(op: str, fixed: dict[str, Any], rng: Random) -> Case:
    """Every key is drawn whatever the op, and in this order: a released seed keeps its cases."""
    n = fixed.get("n") or pick(range(2, 10 if op == "exact" else 20), rng)
    sizes = fixed.get("sizes") or draw_sizes(n, rng)
    count = fixed.get("count") or pick(range(n, 3 * n), rng)
    checks = []
    for _ in range(count):
        deck = shuffled(list(range(n)), rng)
        checks.append(deck[: pick(sizes, rng)])
    values = fixed.get("values") or pick([SIGNS, SIGNS, EIGHTHS], rng)
    drawn = {
        "couplings": [pick(values, rng) for _ in checks],
        "bits": random_bits(n, rng),
        "spins": random_spins(n, rng),
        "message": random_spins(n, rng),
        "priors": [pick(range(-4, 5), rng) / 4 for _ in range(n)],
        "stages": sorted({pick(sizes, rng), pick(sizes, rng), max(sizes)}),
        "ties": pick(("flip", "random", "keep", "minus"), rng),
        "order": pick(("sequential", "parallel"), rng),
        "max_sweeps": pick((1, 3, 8), rng),
        "beta": pick((0.2, 0.55, 0.9), rng),
        "sweeps": pick(range(1, 6), rng),
        "iterations": pick(range(1, 8), rng),
        "uniforms": [],
    } | fixed
    inputs = {"n": n, "checks": checks} | {key: drawn[key] for key in STEP_OPS[op]}
    if op == "thermal" or inputs.get("ties") == "random":
        inputs["uniforms"] = random_uniforms(most_visits(inputs), rng)
    return inputs


def draw_sizes(n: int, rng: Random) -> list[int]:
    small = pick(range(1, 5), rng)
    large = pick(range(1, 13), rng)
    return [min(n, K) for K in (2, small, large)]


def most_visits(case: Case) -> int:
    """How many times the sweeps of a case may visit a spin, and so draw a uniform."""
    sweeps = case["sweeps"] if "sweeps" in case else case["max_sweeps"] * len(case["stages"])
    return int(case["n"] * sweeps)
