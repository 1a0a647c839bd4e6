"""Run an experiment: send random messages, decode them, and count the errors.

An experiment has one or more trials. A trial is one code and the words sent with it.
"""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from functools import partial
from itertools import islice
from math import ceil, fsum, inf
from random import Random

from ..crosscheck.external import ExternalDecoder
from ..extensions.phases import angle_errors
from ..fast.gc_pause import gc_paused
from ..pipeline.channels import Values
from ..pipeline.code import Code
from ..pipeline.decoder import Decoder
from ..pipeline.problem import Problem
from ..records import Decoded
from .batch_trials import batch_decoder_for, draw_batch, score_batch, split_batch
from .program import WORDS_PER_PROCESS, WORDS_PER_REQUEST, solve_by_program
from .setup import Setup
from .summary import Summary, summarize
from .tasks import Progress, run_tasks
from .totals import Totals, WordResult

# A message, the problem that it becomes, and its decoder's random stream.
Transmission = tuple[Values, Problem, Random]

CHECKS_PER_TASK = 2000  # Short words are taken several at a time, as each task has an overhead.


def simulate(
    setup: Setup, executor: Executor | None = None, progress: Progress | None = None
) -> Summary:
    """Send random messages through the channel, decode them, and count the errors.

    Args:
        setup: the experiment.
        executor: a `concurrent.futures` executor to share the work. It does not change the result.
        progress: a function that is told how many pieces of work are done, and of how many.

    Returns:
        The error rates and other statistics, as `sourlas simulate --json` prints them.

    >>> summary = simulate(Setup({1: 1, 3: 2}, n=200, flip=0.02, words=3))
    >>> summary["overlaps"], summary["side_information"]
    ([1.0, 1.0, 1.0], False)
    """
    setup.forget_code()
    size = chunk_size(setup)
    tasks = chunks_of(range(setup.trials), setup.words, size)
    count = setup.trials * ceil(setup.words / size)
    totals = Totals()
    with closing(run_tasks(partial(run_chunk, setup), tasks, executor, progress, count)) as chunks:
        for chunk in chunks:
            totals.add(chunk)
            trial_ended = len(totals.overlaps) % setup.words == 0
            if trial_ended and totals.frame_errors >= (setup.max_errors or inf):
                break
    return summarize(setup, totals)


def chunks_of(trials: Iterable[int], words: int, size: int) -> Iterator[tuple[int, range]]:
    """Split each trial's words into chunks of this size. Yield the trial and the words' indices."""
    for trial in trials:
        for first in range(0, words, size):
            yield trial, range(words)[first : first + size]


def chunk_size(setup: Setup, batches: bool = True) -> int:
    """Return how many words make one task for a worker, with or without the batch path."""
    if batches and (batch_decoder := batch_decoder_for(setup)):
        return batch_decoder.max_words(setup.n, setup.checks)
    if setup.program:
        return WORDS_PER_PROCESS
    group = setup.algorithm.group_size(setup.n, setup.checks)
    return max(group, CHECKS_PER_TASK // setup.checks)


@gc_paused()
def run_chunk(setup: Setup, trial: int, words: range) -> list[WordResult]:
    """Send and decode the words with these indices, and return the errors of each.

    `trial` is the number of the trial, which selects the random code.
    """
    code = setup.code_for(trial)
    batch_decoder = batch_decoder_for(setup)
    if batch_decoder is None:
        return run_words(setup, code, trial, words)
    messages, batch = draw_batch(setup, code, trial, words)
    label = "decoder", trial, words[0]  # The decoders of a batch share one seed.
    if setup.backend == "fast" and not setup.program:
        decoder = code.with_defaults(setup.algorithm)
        batch = batch._replace(record_start=decoder.log.record_start)
        states = batch_decoder.run(batch, setup.rng(*label), **decoder.keywords)
        return list(score_batch(setup, code, messages, batch, states, decoder.log))
    pairs = split_batch(setup, code, messages, batch)
    transmissions = ((message, problem, setup.rng(*label)) for message, problem in pairs)
    return decode_and_score(setup, code, transmissions)


@gc_paused()
def run_words(setup: Setup, code: Code, trial: int, words: range) -> list[WordResult]:
    """Do what `run_chunk` does, but draw each word alone, so that any decoder gets the same one."""
    transmissions = (draw_numbered_word(setup, code, trial, word) for word in words)
    return decode_and_score(setup, code, transmissions)


def draw_numbered_word(setup: Setup, code: Code, trial: int, word: int) -> Transmission:
    """Send the random message that has the index `word` in this trial.

    Return the message, the decoder's input, and a random number generator for the decoder to use.
    The generators are seeded from text labels, so changing a label would change the results that a
    seed gives.
    """
    if code.separate_streams:
        sender = setup.rng("word", trial, word)
        receiver = setup.rng("decoder", trial, word)
    else:
        sender = receiver = setup.rng("word", trial, word) if trial else setup.rng("word", word)
    message, problem = draw_word(setup, code, sender)
    return message, problem, receiver


def draw_word(setup: Setup, code: Code, rng: Random) -> tuple[Values, Problem]:
    """Send one random message, and return it with the problem that the decoder must solve.

    If `setup.start` is set, the problem includes a noisy copy of the message to start from.
    """
    message = code.random_message(setup.bias, rng)
    values = code.transmit(message, setup.noise, rng)
    problem = code.to_problem(values, setup.beta, setup.bias)
    if setup.start is not None:
        start = code.plant(message, setup.start, rng)
        problem = problem._replace(start=start, start_overlap=setup.start)
    return message, problem


def decode_and_score(
    setup: Setup, code: Code, transmissions: Iterator[Transmission]
) -> list[WordResult]:
    """Decode the words, in groups of the size that suits the decoder, and return their errors."""
    decoder = setup.algorithm
    size = decoder.group_size(setup.n, setup.checks)
    solve_all: Callable[..., list[Decoded]] = code.solve_all
    results = []
    with ExitStack() as stack:
        if setup.program:
            program = stack.enter_context(ExternalDecoder(setup.program))
            size = WORDS_PER_REQUEST if code.parity else 1
            solve_all = partial(solve_by_program, program, code)
        while group := list(islice(transmissions, size)):
            messages, problems, streams = zip(*group, strict=True)
            answers = solve_all(problems, decoder, streams)
            for message, problem, decoded in zip(messages, problems, answers, strict=True):
                results.append(score(code, message, problem, decoded, decoder))
    return results


def score(
    code: Code, message: Values, problem: Problem, decoded: Decoded, decoder: Decoder
) -> WordResult:
    """Return one word's errors, by comparing the estimate after each stage with the message."""
    stages = decoded["stages"]
    estimates = [code.read_message(problem, stage["spins"]) for stage in stages]
    squared_angles = []
    if code.angles:
        for estimate in estimates:
            squared_angles.append(fsum(x * x for x in angle_errors(message, estimate)))
    return WordResult(
        code.message_length,
        code.sent_length,
        code.levels,
        stages=tuple(stage["k"] for stage in stages),
        errors=tuple(code.count_errors(message, estimate) for estimate in estimates),
        sweeps=tuple(stage["sweeps"] for stage in stages),
        converged=decoded["converged"],
        sign_known=code.sign_known(problem, decoder.stages),
        log=decoder.log,
        squared_angles=tuple(squared_angles),
    )
