"""Which cases a run asks: a suite or a file, narrowed by `only`, in one precision."""

from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

from .._inputs import as_choice, as_count, require
from .cases import IN_TURN, golden_cases, random_cases
from .large import Large, large_suite
from .ops import OUTCOME_OPS, STEP_OPS, Case
from .outcomes import Outcome, outcomes_suite
from .precision import PRECISIONS, in_single
from .stored import read_cases

SUITES = ("steps", "large", "outcomes", "all")


class Ready(NamedTuple):
    """A case that is made already. The others are slow to make, and wait until they are chosen."""

    id: str
    op: str
    case: Case

    def make(self) -> Case:
        return self.case


Recipe = Ready | Large | Outcome


def gather_cases(
    only: str | None = None,
    random: int = 0,
    seed: int = 0,
    path: str | Path | None = None,
    suite: str = "steps",
    precision: str = "double",
) -> list[Case]:
    """The cases of a suite. A file stands in for the golden cases, and `random` adds to them.

    >>> [case["id"] for case in gather_cases("*-chain-*", seed=5, suite="outcomes")]
    ['marginals-chain-5']
    """
    as_choice("suite", suite, SUITES)
    as_choice("precision", precision, PRECISIONS)
    patterns = ["*"] if only is None else [pattern.strip() for pattern in only.split(",")]
    recipes: list[Recipe] = []
    if suite in ("steps", "all"):
        recipes += steps_suite(patterns, random, seed, path)
    else:
        require(not random, f"random cases belong to the steps suite; for {suite}, change the seed")
        require(path is None, f"a file of cases is asked in place of a suite: leave out {suite}")
    if suite in ("large", "all"):
        recipes += large_suite(as_count("seed", seed))
    if suite in ("outcomes", "all"):
        recipes += outcomes_suite(as_count("seed", seed))
    if only is not None:
        recipes = select(recipes, patterns)
    cases = [recipe.make() for recipe in recipes]
    return in_single(cases) if precision == "single" else cases


def steps_suite(
    patterns: list[str], random: int, seed: int, path: str | Path | None
) -> list[Ready]:
    """If the patterns name ops, all the fresh cases are of those."""
    ops = [op for op in STEP_OPS if op in patterns]
    fresh = random_cases(random, seed, ops or IN_TURN)
    stored = golden_cases() if path is None else read_cases(path)
    return [Ready(str(case["id"]), case["op"], case) for case in stored + fresh]


def select(recipes: Sequence[Recipe], patterns: list[str]) -> list[Recipe]:
    """Those whose op or id fits a pattern. A pattern that fits nothing is refused."""
    for pattern in patterns:
        if not any(fits(recipe, pattern) for recipe in recipes):
            raise ValueError(f"no case has the op or id {pattern!r}: {where_it_is(pattern)}")
    return [recipe for recipe in recipes if any(fits(recipe, pattern) for pattern in patterns)]


def fits(recipe: Recipe, pattern: str) -> bool:
    return pattern == recipe.op or fnmatchcase(recipe.id, pattern)


def where_it_is(pattern: str) -> str:
    first_word = pattern.partition("-")[0]
    if first_word in OUTCOME_OPS:
        return "such cases are in the outcomes suite, and an id ends with the seed"
    if first_word == "large":
        return "such cases are in the large suite, and an id ends with the seed"
    return "nothing was checked"
