"""Decode many words of one code at once: the batch decoders, behind one interface.

The hard decisions of the words are held as bit slices (see `bitslice`). The work is done by
`descent_batch`, `fixed_point_batch` and `parity_batch`. Each word must end as it would if it were
decoded alone: by the reference's `decode` with the same seed, or by `extensions.soft_fixed_point`.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby, islice, repeat
from random import Random
from typing import NamedTuple

from ..belief import MAX_ITERATIONS
from ..cascade import stages_for
from ..channel import parity_sign
from ..decoding import WEAK_PRIOR
from ..dynamics import MAX_SWEEPS
from ..extensions.soft_fixed_point import IntegerWord, parity_step, soft_tables
from ..fixed_point import in_steps, tables_for
from ..records import Checks, Decoded
from .bitslice import Slices, chunk_width, encode_slices, increment, pack, to_integers, unpack
from .descent_batch import BATCH_TIES as BATCH_TIES
from .descent_batch import MIN_BATCH_WORDS, BatchState, blind_start_batch, descend_batch
from .fixed_point_batch import FIXED_POINT_BATCH, StageEnd, batch_size, run_words, to_decoded
from .parity_batch import decode_parity_batch
from .swar import coupling_bytes


class ProblemBatch(NamedTuple):
    """The input of a batch decoder: a code, and `width` noisy codewords received with it.

    It also holds the inverse temperature, and any starting bits or prior fields.
    """

    checks: Checks
    n: int
    received: Slices  # a slice for each check or, in a parity-check code, for each spin
    width: int
    beta: float
    start: Slices | None = None  # starting bits that partly agree with the message, if any
    start_field: float = 0.0  # the size of the prior field that each of those bits justifies
    priors: Sequence[bytes] = ()  # for each word of a parity-check code: 128 + each quantised prior
    positions: Sequence[int] = ()  # the spins of a parity-check code that hold the message
    # It is told the sweeps of any heat bath that finds a start. The default ignores them.
    record_start: Callable[[int], object] = int


class BatchDecoder(NamedTuple):
    """A function that decodes many received words at once, and the batch sizes that suit it."""

    run: Callable[..., Iterator[BatchState]]  # takes a ProblemBatch, an rng and the options
    min_words: int  # fewer are decoded faster one at a time
    max_words: Callable[[int, int], int]  # in one batch, given N and the number of checks


class BatchStage(NamedTuple):
    """The bits, sweep counts and convergence of a batch of words, at the end of one stage."""

    k: int
    bits: Slices
    sweeps: list[int]  # for each word
    converged: list[bool]


def start_of(batch: ProblemBatch, stages: Sequence[int] | None, rng: Random) -> Slices:
    """Return a batch's starting bits: those supplied, or else ones found from the received bits."""
    if batch.start:
        return batch.start
    checks, n, received, width, beta, *_ = batch
    return blind_start_batch(checks, received, n, width, beta, rng, stages, batch.record_start)


def run_descent(
    batch: ProblemBatch,
    rng: Random,
    stages: Sequence[int] | None = None,
    max_sweeps: int = MAX_SWEEPS,
    **rules: str,
) -> Iterator[BatchState]:
    """Decode a batch by zero-temperature descent, and yield its state after each sweep.

    `rules` may hold `ties`, the rule for a spin in zero field, and `order`, which says whether
    spins are updated in turn or all at once.
    """
    start = start_of(batch, stages, rng)
    return descend_batch(
        batch.checks, batch.received, start, batch.width, stages, max_sweeps=max_sweeps, **rules
    )


def run_fixed_point(
    batch: ProblemBatch,
    rng: Random,
    stages: Sequence[int] | None = None,
    max_sweeps: int = MAX_ITERATIONS,
) -> Iterator[BatchState]:
    """Decode a batch in fixed-point arithmetic, and yield a `BatchState` for each sweep.

    The bits that the states hold are brought up to date only when a stage ends.
    """
    checks, n, received, width, beta, *_ = batch
    tables = tables_for(beta)
    priors = integer_priors(batch, stages, rng, tables.step)
    words = zip(negative_couplings(checks, received, width), priors, strict=True)
    stages = stages_for(checks, stages)
    return states_of(stages, run_words(checks, words, width, n, tables, stages, max_sweeps))


def negative_couplings(checks: Checks, parities: Iterable[int], width: int) -> Iterator[bytes]:
    """Convert a batch's parity bits to couplings J, and yield one `bytes` for each word.

    `parities` has an integer for each check, whose bit w belongs to word w. The result has a byte
    for each check: 1 if J = -1, and 0 if J = 1.
    """
    all_words = (1 << width) - 1
    negatives = []
    for check, bits in zip(checks, parities, strict=True):
        negatives.append(bits ^ all_words if parity_sign(len(check)) > 0 else bits)
    return map(bytes, unpack(negatives, width))


def run_parity(
    batch: ProblemBatch, rng: Random, stages: None, max_sweeps: int
) -> Iterator[BatchState]:
    """Decode a batch of a parity-check code in integers, and yield a `BatchState` for each sweep.

    A state holds only the message bits of each word, not the whole codeword.
    """
    checks, n, received, width, beta, *_ = batch
    syndrome = encode_slices(checks, received)
    words = zip(negative_couplings(checks, syndrome, width), batch.priors, strict=True)
    size = batch_size(width, n, 2 * sum(map(len, checks)))  # Allow two bytes for each edge.
    ends = []
    while some := list(islice(words, size)):
        ends += decode_parity_batch(checks, some, parity_step(beta), max_sweeps)
    for state in states_of([max(map(len, checks))], zip(ends)):
        yield state._replace(bits=[received[i] ^ state.bits[i] for i in batch.positions])


def decode_integer_words(
    checks: Checks,
    words: list[IntegerWord],
    step: float,
    parity: bool,
    stages: list[int],
    max_sweeps: int,
) -> Iterator[Decoded]:
    """Decode words of quantised soft values together, and yield the result for each word.

    It equals that of `decode_parity` if `parity` is true (an LDPC code), or else of `decode_soft`.
    """
    outcomes: Iterable[Sequence[StageEnd]]
    if parity:
        as_bytes = [(bytes(J < 0 for J in Js), bytes(128 + h for h in hs)) for Js, hs in words]
        outcomes = zip(decode_parity_batch(checks, as_bytes, step, max_sweeps))
    else:
        tables = soft_tables(step)
        n = len(words[0][1])
        costs = ((coupling_bytes(couplings, tables), priors) for couplings, priors in words)
        outcomes = run_words(checks, costs, len(words), n, tables, stages, max_sweeps)
    return (to_decoded(checks, stages, ends) for ends in outcomes)


def integer_priors(
    batch: ProblemBatch, stages: Sequence[int] | None, rng: Random, step: float
) -> Iterator[list[int]]:
    """Yield each word's prior fields, in quantisation steps of size `step`.

    They point towards the batch's starting bits if it has any, and otherwise equal `blind_priors`.
    """
    if not batch.start and 1 in map(len, batch.checks):
        return repeat([0] * batch.n, batch.width)
    size = in_steps(batch.start_field if batch.start else WEAK_PRIOR, step)
    starts = unpack(start_of(batch, stages, rng), batch.width)
    return ([size if bit else -size for bit in start] for start in starts)


def states_of(stages: list[int], words: Iterable[Sequence[StageEnd]]) -> Iterator[BatchState]:
    """Yield a `BatchState` for each sweep, rebuilt from the records of a finished decoding.

    `words` gives, for each received word, a `StageEnd` record of every stage. So the yielded bits
    change only when a stage ends. A stage may take no sweeps, so each also has a state for sweep 0.

    >>> words = [StageEnd(0, "settled", b"\\0")], [StageEnd(2, "stalled", b"\\1")]
    >>> [(state.sweep, state.bits, state.going) for state in states_of([3], words)]
    [(0, [0], 2), (1, [0], 2), (2, [2], 2)]
    """
    bits: Slices = []
    for k, ends in zip(stages, zip(*words, strict=True), strict=True):
        bits = bits or [0] * len(ends[0].bits)
        longest = max(end.sweeps for end in ends)
        for sweep in range(longest):
            yield BatchState(k, sweep, bits, slice_of(end.sweeps > sweep for end in ends))
        bits, _ = pack(end.bits for end in ends)
        unfinished = slice_of(end.stopped not in ("settled", "confident") for end in ends)
        yield BatchState(k, longest, bits, unfinished)


def slice_of(flags: Iterable[bool]) -> int:
    """Pack one true-or-false flag for each word into an integer: bit w is 1 if flag w is true."""
    digits = ["1" if flag else "0" for flag in flags]
    return int("".join(reversed(digits)), 2)


def stage_ends(states: Iterable[BatchState], width: int) -> Iterator[BatchStage]:
    """Yield a batch's bits at the end of each stage, with each word's number of sweeps in it."""
    for k, stage in groupby(states, lambda state: state.k):
        counters: Slices = []
        going = (1 << width) - 1
        for state in stage:
            if state.sweep:
                counters = increment(counters, going)
            going = state.going
        converged = [not going >> w & 1 for w in range(width)]
        yield BatchStage(k, state.bits, to_integers(counters, width), converged)


def fixed_point_width(n: int, checks: int) -> int:
    """Return how many words the fixed-point decoder takes in one batch."""
    return min(FIXED_POINT_BATCH, chunk_width(n, checks))


def parity_width(n: int, checks: int) -> int:
    """Return how many words of a parity-check code to simulate in one batch.

    Changing this number would change the random words that a seed gives.
    """
    return max(1, min(16_384, 20_000_000 // (n + checks)))


PARITY_BATCH = BatchDecoder(run_parity, 5, parity_width)
PARITY_BATCH_DECODERS = {"fixed-point": PARITY_BATCH}
BATCH_DECODERS = {
    "descent": BatchDecoder(run_descent, MIN_BATCH_WORDS, chunk_width),
    "fixed-point": BatchDecoder(run_fixed_point, 2, fixed_point_width),
}
