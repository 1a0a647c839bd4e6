"""Let a plain function of the user's be a decoder, and check what it returns."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field
from random import Random
from typing import Any

from .._inputs import as_spins, require
from ..decoding import violates_a_check
from ..records import Decoded, Spins
from .backends import finish_stages, to_lists
from .decoder import Decoder, as_decoded
from .problem import Problem

DecoderFunction = Callable[[Problem, Random], Any]


@dataclass(frozen=True)
class FunctionDecoder(Decoder):
    """A decoder that calls `function(problem, rng)` once for each word.

    The function returns the spins, or a dict that has "spins". If that dict also has "stages" or
    "converged", as the result of `run_cascade` does, they are reported.
    """

    function: DecoderFunction = field(kw_only=True)

    name = "function"
    options = ("start",)
    takes_parity = True

    def solve(self, problem: Problem, rng: Random) -> Decoded:
        # The function gets a copy, so that it cannot change the code or what is scored.
        given = Problem._make(map(copy, problem))._replace(checks=list(map(list, problem.checks)))
        answer = to_lists(self.function(given, rng))
        if not isinstance(answer, dict):
            answer = {"spins": answer}

        expected = f'the decoder must return {problem.n:,} spins, or a dict with them as "spins"'
        spins = checked_spins(answer.get("spins"), problem.n, expected)
        result = as_decoded(problem, spins, bool(answer.get("converged", True)))
        if problem.parity:
            result["converged"] = not violates_a_check(problem.checks, problem.couplings, result)
        if "stages" in answer:
            finish_stages(answer, "the decoder must answer as run_cascade does")
            result["stages"] = [
                end | {"spins": checked_spins(end["spins"], problem.n, expected)}
                for end in answer["stages"]
            ]
        return result


def checked_spins(values: Any, n: int, expected: str) -> Spins:
    """Return the values as a list of n spins, or raise a ValueError that begins with `expected`."""
    try:
        require(len(values) == n, f"it returned {len(values):,} values")
        return as_spins(values)
    except TypeError:
        cause = f"it returned {type(values).__name__}, which is not a flat list of numbers"
    except ValueError as error:
        cause = str(error)
    raise ValueError(f"{expected}: {cause}")
