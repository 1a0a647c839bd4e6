"""Generate many random words at once, and count their errors, for a decoder that takes batches.

The words are bit-sliced: one integer holds the same bit of every word.
"""

from collections.abc import Iterable, Iterator
from itertools import islice
from operator import mul

from ..extensions.soft_fixed_point import parity_step
from ..fast.batches import BatchDecoder, ProblemBatch, stage_ends
from ..fast.bitslice import (
    Slices,
    add_noise,
    encode_slices,
    hamming_distances,
    random_slices,
    unpack,
)
from ..fast.descent_batch import BatchState
from ..ising import to_spins
from ..pipeline.binary import BinaryCode
from ..pipeline.channels import Values
from ..pipeline.code import Code
from ..pipeline.decoder import Log
from ..pipeline.initialization import planted_field
from ..pipeline.ldpc import ParityCode
from ..pipeline.problem import Problem
from ..records import Bits
from .quantized_noise import transmit_batch
from .setup import Setup
from .totals import WordResult


def batch_decoder_for(setup: Setup) -> BatchDecoder | None:
    """Return the decoder that can take this experiment's words many at once, or None.

    If there is one, the random words are generated in batches too. The choice does not depend on
    the backend or on an outside program, so that all of those decode the same words.
    """
    if not issubclass(setup.kind, BinaryCode) or setup.bias != 0.5:
        return None
    if setup.puncture and not setup.kind.parity:
        return None
    decoder = setup.kind.batch_decoder(setup.noise, setup.algorithm)
    return decoder if decoder and setup.words >= decoder.min_words else None


def draw_batch(setup: Setup, code: Code, trial: int, words: range) -> tuple[Slices, ProblemBatch]:
    """Generate a batch of random messages, and return them with the decoder's input.

    That input holds the received words, and any planted starts (noisy copies of the messages).
    """
    width = len(words)
    rng = setup.rng("lanes", trial, words[0])  # The label must stay, or seeds would change.
    messages = list(islice(random_slices(0.5, width, rng), code.message_length))
    if isinstance(code, ParityCode):
        return messages, transmit_batch(code, messages, width, setup.noise, setup.beta, rng)
    flip = setup.noise.outputs(width=1)[-1]
    received = add_noise(encode_slices(code.checks, messages), flip, width, rng)
    batch = ProblemBatch(code.checks, code.n, received, width, setup.beta)
    if setup.start is not None:
        start = add_noise(messages, (1 - setup.start) / 2, width, rng)
        batch = batch._replace(start=start, start_field=planted_field(setup.start))
    return messages, batch


def split_batch(
    setup: Setup, code: Code, messages: Slices, batch: ProblemBatch
) -> Iterator[tuple[Bits, Problem]]:
    """Split a batch into its words, for a decoder that takes one word at a time.

    For each word, yield the message that was sent and the decoder's input (a `Problem`).
    """
    words = unpack(batch.received, batch.width)
    starts = unpack(batch.start or [], batch.width)
    rows = zip(unpack(messages, batch.width), words, starts, strict=True)
    for w, (message, word, start) in enumerate(rows):
        values: Values = to_spins(word)
        if code.parity:
            unit = parity_step(batch.beta) / batch.beta  # the size of one quantisation step
            sizes = [(128 - prior) * unit for prior in batch.priors[w]]
            values = list(map(mul, values, sizes))[-code.word_length :]
        problem = code.to_problem(values, batch.beta)
        if setup.start is not None:
            problem = problem._replace(start=to_spins(start), start_overlap=setup.start)
        yield message, problem


def score_batch(
    setup: Setup,
    code: Code,
    messages: Slices,
    batch: ProblemBatch,
    states: Iterable[BatchState],
    log: Log,
) -> Iterator[WordResult]:
    """Yield each word's errors, by comparing the decoded bits after each stage with the message."""
    stages = []
    errors = []
    sweeps = []
    for end in stage_ends(states, batch.width):
        stages.append(end.k)
        errors.append(hamming_distances(end.bits, messages, batch.width))
        sweeps.append(end.sweeps)

    # Whether S can be told from -S does not depend on the noise, so one word tells for them all.
    start = None if setup.start is None else [1] * code.n
    problem = code.problem_of_ones(batch.beta)
    problem = problem._replace(start=start, start_overlap=setup.start or 0)
    signed = code.sign_known(problem, setup.stages)

    sizes = code.message_length, code.sent_length
    labels = tuple(stages)
    words = zip(zip(*errors, strict=True), zip(*sweeps, strict=True), end.converged, strict=True)
    for wrong, made, converged in words:
        yield WordResult(*sizes, 2, labels, wrong, made, converged, signed, log)
