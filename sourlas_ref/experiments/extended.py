"""Trials of the extensions: each draws a message, sends it through the seed's code, and decodes it."""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import lru_cache
from random import Random
from typing import NamedTuple, TypedDict

from .._inputs import as_count
from ..blind import blind_start
from ..channel import to_couplings, transmit
from ..encoding import encode
from ..extensions import gallager, mackay_neal, multilevel, one_way
from ..fast.collector import no_gc
from ..fast.ratios import flooding
from ..fast.words import FAST
from ..ising import random_bits, to_bits, to_spins
from .setup import Setup
from .summary import mean_and_error
from .tasks import Progress, run_tasks
from .trials import code_for


class Sent(NamedTuple):
    message: list[int]
    decoded: list[int]
    converged: bool
    length: int  # of the codeword


Trial = Callable[[Setup, Random], Sent]


class Measured(TypedDict):
    errors: list[int]  # in each word
    symbols: int  # sent in all; they are bits unless q is above 2
    error_rate: float
    standard_error: float | None
    block_errors: int
    unconverged_words: int
    rate: float
    side_information: bool


@lru_cache(maxsize=1)
def eliminated(checks: tuple[tuple[int, ...], ...], n: int) -> gallager.Gallager:
    return gallager.gallager_code(list(map(list, checks)), n)


def gallager_trial(setup: Setup, rng: Random) -> Sent:
    code = eliminated(tuple(map(tuple, code_for(setup, 0))), setup.n)
    bits = random_bits(len(code["positions"]), rng)
    received = transmit(gallager.gallager_encode(code, bits), setup.flip, rng)
    return Sent(
        bits, *gallager.gallager_decode(code, received, setup.flip, flooding), len(received)
    )


def mackay_neal_trial(setup: Setup, rng: Random) -> Sent:
    code, bits = (
        mackay_neal.mackay_neal_code(setup.n, setup.rng("code", 0)),
        random_bits(setup.n, rng),
    )
    received = transmit(mackay_neal.mackay_neal_encode(code, bits), setup.flip, rng)
    return Sent(
        bits, *mackay_neal.mackay_neal_decode(code, received, setup.flip, flooding), len(received)
    )


def multilevel_trial(setup: Setup, rng: Random, q: int, flip: float) -> Sent:
    """A blind start is what the K = 1 checks say, and chance elsewhere.

    The overlap is (q P(right) - 1)/(q - 1).
    """
    checks, q = code_for(setup, 0), as_count("q", q, 2)
    message, start = ([int(q * rng.random()) for _ in range(setup.n)] for _ in range(2))
    received = multilevel.transmit_symbols(
        multilevel.encode_symbols(checks, message, q), flip, q, rng
    )
    if setup.start is None:
        heard = {check[0]: r for check, r in zip(checks, received, strict=True) if len(check) == 1}
        start = [heard.get(i, guess) for i, guess in enumerate(start)]
    else:
        start = multilevel.transmit_symbols(
            message, min(1, (1 - setup.start) * (q - 1) / q), q, rng
        )
    return Sent(
        message, *multilevel.symbol_cascade(checks, received, start, q, setup.stages), len(checks)
    )


def one_way_trial(setup: Setup, rng: Random, reach: float) -> Sent:
    checks, bits = code_for(setup, 0), random_bits(setup.n, rng)
    targets = one_way.choose_targets(checks, reach, setup.rng("targets"))
    couplings = to_couplings(checks, transmit(encode(checks, bits), setup.flip, rng))
    if setup.start is None:
        start = blind_start(checks, couplings, setup.n, setup.beta, rng, setup.stages, backend=FAST)
    else:
        start = to_spins(transmit(bits, (1 - setup.start) / 2, rng))
    result = one_way.one_way_cascade(checks, couplings, targets, start, setup.stages)
    return Sent(bits, to_bits(result["spins"]), result["converged"], len(checks))


@no_gc()
def run_trial(trial: Trial, setup: Setup, word: int) -> tuple[int, bool, int, int]:
    message, decoded, converged, length = trial(setup, setup.rng("word", word))
    return (
        sum(a != b for a, b in zip(message, decoded, strict=True)),
        converged,
        len(message),
        length,
    )


def measure(
    trial: Trial, setup: Setup, executor: Executor | None = None, progress: Progress | None = None
) -> Measured:
    """`setup.words` words through one code.

    >>> measure(gallager_trial, Setup({6: 0.5}, n=120, flip=0.01, words=2))["errors"]
    [0, 0]
    """
    tasks = [(trial, setup, word) for word in range(setup.words)]
    errors, converged, sizes, lengths = zip(
        *run_tasks(run_trial, tasks, executor, progress), strict=True
    )
    rate, spread = mean_and_error([wrong / sizes[0] for wrong in errors])
    return {
        "errors": list(errors),
        "symbols": sum(sizes),
        "error_rate": rate,
        "standard_error": spread,
        "block_errors": sum(map(bool, errors)),
        "unconverged_words": converged.count(False),
        "rate": sizes[0] / lengths[0],
        "side_information": setup.start is not None,
    }
