"""Symbols with q levels: a check sends the sum of its symbols mod q, and votes for the value that
would satisfy it.

The energy is still violated minus satisfied checks, and descent still follows the vote. With q = 2,
every function here gives the reference's result, with symbols for bits.
"""

from collections import Counter
from collections.abc import Sequence
from math import log
from random import Random

from .._inputs import as_checks, as_count, as_real, require, same_length
from ..cascade import stages_for, switched_on
from ..dynamics import MAX_SWEEPS
from ..fields import Voters, voters_of
from ..records import Checks

Symbols = list[int]


def as_symbols(symbols: Sequence[int], q: int) -> Symbols:
    """The door.

    >>> as_symbols((0, 2), 3)
    [0, 2]
    """
    plain = [as_count("a symbol", x) for x in symbols]
    q = as_count("q", q, 2)
    require(
        max(plain, default=0) < q, f"symbols run from 0 to {q - 1}, not to {max(plain, default=0)}"
    )
    return plain


def encode_symbols(checks: Checks, symbols: Symbols, q: int) -> Symbols:
    """t = A s (mod q).

    >>> encode_symbols([[0, 1], [0, 1, 2]], [2, 2, 1], 3)
    [1, 2]
    """
    symbols = as_symbols(symbols, q)
    return [sum(symbols[i] for i in check) % q for check in as_checks(checks, len(symbols))]


def transmit_symbols(symbols: Symbols, flip: float, q: int, rng: Random) -> Symbols:
    """The q-ary symmetric channel: with chance f, a symbol becomes any of the others alike.

    >>> transmit_symbols([0, 0, 0, 0], 0.5, 3, Random(1))
    [1, 0, 0, 2]
    """
    flip = as_real("the flip rate", flip)
    received = []
    for t in as_symbols(symbols, q):
        u = rng.random()
        # Given that u < f, u / f is uniform too, and so can choose among the others.
        shift = 1 + int(u / flip * (q - 1)) if u < flip else 0
        received.append((t + shift) % q)
    return received


def symbol_capacity(flip: float, q: int) -> float:
    """1 - the entropy of the noise, in symbols a use.

    >>> round(symbol_capacity(0.25, 2), 4), round(symbol_capacity(0.75, 4), 4)
    (0.1887, 0.0)
    """
    kept = (1 - flip) * log(1 - flip, q) if flip < 1 else 0
    changed = flip * log(flip / (q - 1), q) if flip > 0 else 0
    return max(0.0, 1 + kept + changed)


def votes_on(i: int, voters: Voters, symbols: Symbols, q: int) -> Counter[int]:
    """The local field: for each value, how many of the checks on i it would satisfy.

    >>> votes_on(0, [(2, [0, 1]), (1, [0]), (0, [0])], [0, 1], 3)
    Counter({1: 2, 0: 1})
    """
    votes: Counter[int] = Counter()
    for r, check in voters:
        others = sum(symbols[j] for j in check if j != i)
        votes[(int(r) - others) % q] += 1
    return votes


def elected(votes: Counter[int], own: int, q: int) -> int:
    """The value with the most votes. Among equals, the next one up from its own, round the circle.

    So ties move, as they must, and the rule treats every message alike.

    >>> elected(Counter({0: 2, 1: 2, 2: 1}), own=1, q=3)
    0
    """
    return max(votes, key=lambda x: (votes[x], (own - x) % q), default=(own + 1) % q)


def descend(
    checks: Checks, received: Sequence[float], symbols: Symbols, q: int, max_sweeps: int
) -> tuple[Symbols, int, bool]:
    """One stage. Returns the symbols, the number of sweeps, and whether they settled."""
    symbols = list(symbols)
    voters = voters_of(checks, received, len(symbols))
    for sweep in range(1, max_sweeps + 1):
        settled = True
        for i, own in enumerate(symbols):
            votes = votes_on(i, voters[i], symbols, q)
            symbols[i] = elected(votes, own, q)
            if votes[symbols[i]] > votes[own]:
                settled = False
        if settled:
            return symbols, sweep, True
    return symbols, max_sweeps, False


def symbol_cascade(
    checks: Checks, received: Symbols, symbols: Symbols, q: int, stages: Sequence[int] | None = None
) -> tuple[Symbols, bool]:
    """Sequential descent in stages. Returns the symbols, and whether the last stage settled.

    >>> symbol_cascade([[0], [0, 1], [0, 1], [1]], [2, 0, 0, 1], [0, 1], 3)
    ([2, 1], True)
    """
    symbols = as_symbols(symbols, q)
    received = as_symbols(received, q)
    checks = as_checks(checks, len(symbols))
    same_length(checks=checks, received_symbols=received)
    for k in stages_for(checks, stages):
        checks_on, received_on = switched_on(checks, received, k)
        symbols, _, settled = descend(checks_on, received_on, symbols, q, MAX_SWEEPS)
    return symbols, settled
