"""Symbols with q levels: a check sends the sum of its symbols mod q, and votes for the value that
would satisfy it.

The energy is still violated minus satisfied checks, and descent still follows the vote. With q = 2,
every function here gives the reference's result, with symbols for bits.
"""

from collections import Counter
from collections.abc import Sequence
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
    plain, q = [as_count("a symbol", x) for x in symbols], as_count("q", q, 2)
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
    """The q-ary symmetric channel: with probability f a symbol becomes one of the q - 1 others,
    each as likely.

    >>> transmit_symbols([0, 0, 0, 0], 0.5, 3, Random(1))
    [1, 0, 0, 2]
    """
    flip = as_real("the flip rate", flip)
    draws = ((t, rng.random()) for t in as_symbols(symbols, q))
    return [(t + 1 + int(u / flip * (q - 1))) % q if u < flip else t for t, u in draws]


def votes_on(i: int, voters: Voters, symbols: Symbols, q: int) -> Counter[int]:
    """The local field: for each value, how many of the checks on i it would satisfy.

    >>> votes_on(0, [(2, [0, 1]), (1, [0]), (0, [0])], [0, 1], 3)
    Counter({1: 2, 0: 1})
    """
    return Counter((int(r) - sum(symbols[j] for j in check if j != i)) % q for r, check in voters)


def symbol_cascade(
    checks: Checks, received: Symbols, symbols: Symbols, q: int, stages: Sequence[int] | None = None
) -> tuple[Symbols, bool]:
    """Sequential descent in stages. Returns the symbols, and whether the last stage settled.

    A symbol takes the value with the most votes. Among equals it takes the next one up from its
    own, round the circle: ties move, as they must, and the rule treats every message alike.

    >>> symbol_cascade([[0], [0, 1], [0, 1], [1]], [2, 0, 0, 1], [0, 1], 3)
    ([2, 1], True)
    """
    symbols, received = as_symbols(symbols, q), as_symbols(received, q)
    checks = as_checks(checks, len(symbols))
    same_length(checks=checks, received_symbols=received)
    for k in stages_for(checks, stages):
        voters = voters_of(*switched_on(checks, received, k), len(symbols))
        for _ in range(MAX_SWEEPS):
            settled = True
            for i, own in enumerate(symbols):
                votes = votes_on(i, voters[i], symbols, q)
                symbols[i] = max(
                    votes, key=lambda x: (votes[x], (own - x) % q), default=(own + 1) % q
                )
                settled &= votes[symbols[i]] == votes[own]
            if settled:
                break
    return symbols, settled
