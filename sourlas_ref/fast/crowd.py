"""Many words through the fixed-point cascade. The idea: a word that ends a stage steps aside.

The rest go on in narrower lanes, and all set out on the next stage together. Each word keeps its
own fields and messages, and is stopped by the reference's own rule, so its result does not depend
on its company. `fixed_point_cascade` equals the reference's exactly.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, zip_longest
from math import ceil
from typing import NamedTuple

from .._inputs import as_count
from ..belief import MAX_ITERATIONS
from ..cascade import outcome, stages_for
from ..fixed_point import FULL, NO_DOUBT, Tables, as_integers, sign, why_stop
from ..ising import to_spins
from ..records import Beliefs, Checks, Couplings, Fields, Stage
from .byte_lanes import (
    LEVEL,
    ByteTables,
    Layer,
    Word,
    byte_tables,
    clamped_fields,
    fields_of,
    layers_of,
    silent_word,
    sweep,
)
from .collector import no_gc

MESSAGE_BYTES = 360_000_000  # for all the words of a crowd, at a byte for each entry of the matrix
SIGNS = bytes(1 + sign(byte - 128) for byte in range(256))
IN_DOUBT = bytes(-NO_DOUBT <= 32 * (high - LEVEL) - 16 < NO_DOUBT for high in range(256))
BITS = bytes(byte > 128 for byte in range(256))


class End(NamedTuple):
    """How one word left a stage."""

    sweeps: int
    stopped: str
    bits: Sequence[int]


def crowd_size(words: int, n: int, entries: int) -> int:
    """How many of the words to take at a time: the fewest crowds that fit in memory, all alike.

    >>> crowd_size(200, 10_000, 900_000), crowd_size(30, 100_000, 12_000_000)
    (200, 15)
    """
    word_bytes = entries + 20 * n  # a sweep holds several copies of the fields
    room = max(1, MESSAGE_BYTES // word_bytes)
    return ceil(words / ceil(words / room))


def run_words(
    checks: Checks,
    words: Iterable[tuple[Sequence[int], Sequence[int]]],
    count: int,
    n: int,
    tables: Tables,
    stages: list[int],
    max_sweeps: int,
) -> Iterator[tuple[End, ...]]:
    """Yields, for each of so many words, how it left each stage.

    A word is a 1 for each coupling that is negative and otherwise a 0, and its priors in steps.
    """
    layers = layers_of(checks, n)
    lookup = byte_tables(tables)
    size = crowd_size(count, n, sum(map(len, checks)))
    waiting = (silent_word(layers, negatives, fields) for negatives, fields in words)
    while crowd := list(islice(waiting, size)):
        ends = list(run_stages(crowd, layers, lookup, stages, max_sweeps))
        crowd.clear()
        yield from zip(*ends, strict=True)


def run_stages(
    words: list[Word], layers: list[Layer], tables: ByteTables, stages: list[int], max_sweeps: int
) -> Iterator[list[End]]:
    """Yields, for each stage, how each word left it. The words change in place."""
    fields = [clamped_fields(word) for word in words]
    histories = [[confidence(h, tables)] for h in fields]
    for k, next_k in zip_longest(stages, stages[1:]):
        sweeps = [0] * len(words)
        reasons = [why_stop(history, 0, True, next_k, max_sweeps) for history in histories]
        while going := [w for w, reason in enumerate(reasons) if not reason]:
            sweep([words[w] for w in going], layers, k, tables)
            for w in going:
                before = fields[w]
                fields[w] = clamped_fields(words[w])
                changed = before.translate(SIGNS) != fields[w].translate(SIGNS)
                moving = changed and 1 in words[w].highs.translate(IN_DOUBT)
                histories[w].append(confidence(fields[w], tables))
                sweeps[w] += 1
                reasons[w] = why_stop(histories[w], sweeps[w], moving, next_k, max_sweeps)
        bits = [h.translate(BITS) for h in fields]
        yield list(map(End, sweeps, reasons, bits))


def confidence(fields: bytearray, tables: ByteTables) -> float:
    return sum(fields.translate(tables.square)) / (FULL * len(fields))


@no_gc()
def fixed_point_cascade(
    checks: Checks,
    couplings: Couplings,
    beta: float,
    priors: Fields,
    stages: Sequence[int] | None = None,
    *,
    max_sweeps: int = MAX_ITERATIONS,
) -> Beliefs:
    """The reference's `fixed_point_cascade`: a crowd of one, whose lanes are its checks.

    >>> fixed_point_cascade([[0], [0, 1], [0, 1, 2]], [1, -1, 1], 1, [0, 0, 0])["fields"]
    [16, -11, -6]
    """
    checks, couplings, tables, fields = as_integers(checks, couplings, beta, priors)
    max_sweeps = as_count("max_sweeps", max_sweeps, 1)
    stages = stages_for(checks, stages)
    layers = layers_of(checks, len(fields))
    word = silent_word(layers, [J < 0 for J in couplings], fields)
    run = run_stages([word], layers, byte_tables(tables), stages, max_sweeps)
    ends = []
    for k, [end] in zip(stages, run, strict=True):
        spins = to_spins(list(end.bits))
        ends.append(Stage(k=k, sweeps=end.sweeps, stopped=end.stopped, spins=spins))
    return {**outcome(checks, ends), "fields": list(fields_of(word))}
