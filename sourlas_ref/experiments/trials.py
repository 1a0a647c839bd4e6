"""The trial runner: draw a code and messages, send them, decode, and only then compare."""

from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from itertools import chain, groupby, islice, product
from random import Random
from typing import NamedTuple

from ..fast.batch import Step
from ..fast.collector import no_gc
from ..fast.lanes import (
    Lanes,
    add_noise,
    count_in,
    differences,
    encode_lanes,
    numbers,
    random_lanes,
    unpack,
)
from ..ising import to_spins
from ..pipeline.batches import Batcher, Received, Start
from ..pipeline.channels import Values
from ..pipeline.code import Code
from ..pipeline.problem import Planted
from ..pipeline.starts import odd_checks_tell
from .setup import Setup
from .summary import Summary, Word, summarize
from .tasks import Progress, run_tasks

CHECKS_A_TASK = 2000  # tiny words are taken several at a time, as handing out a task costs too


class Sent(NamedTuple):
    message: Values
    values: Values  # what arrived
    planted: Planted | None


def simulate(
    setup: Setup, executor: Executor | None = None, progress: Progress | None = None
) -> Summary:
    """Run every word of every trial. The result is the same with any executor, or with none.

    >>> summary = simulate(Setup({1: 1, 3: 2}, n=200, flip=0.02, words=3))
    >>> summary["overlaps"], summary["side_information"]
    ([1.0, 1.0, 1.0], False)
    """
    tasks = list(product([setup], range(setup.trials), word_ranges(setup)))
    chunks = run_tasks(run_chunk, tasks, executor, progress)
    return summarize(setup, chain.from_iterable(chunks))


def batcher_for(setup: Setup) -> Batcher | None:
    """If there is one, words are drawn on lanes. The backend has no say, so all see the same."""
    return setup.kind.batcher(setup.channel, setup.decoding, setup.words)


def word_ranges(setup: Setup) -> list[range]:
    """A trial's words, cut into pieces of work."""
    batcher = batcher_for(setup)
    size = batcher.width(setup.n, setup.checks) if batcher else CHECKS_A_TASK // setup.checks or 1
    words = range(setup.words)
    return [words[first : first + size] for first in words[::size]]


_LAST_CODE: dict[object, Code] = {}


def code_for(setup: Setup, trial: int) -> Code:
    """The trial's code. The last one is kept, as the next piece of work is likely to want it."""
    matrix = setup.digest or (setup.build, setup.n, tuple(setup.profile.items()))
    key = setup.family, setup.parameter, matrix, setup.seed, trial
    code = _LAST_CODE.get(key)
    if code is None:
        _LAST_CODE.clear()
        if setup.code:
            checks = setup.code[0]
        else:
            checks = setup.build(setup.n, setup.profile, setup.rng("code", trial))
        rng = setup.rng("targets", trial) if trial else setup.rng("targets")
        code = _LAST_CODE[key] = setup.kind.build(checks, setup.n, setup.parameter, rng)
    return code


def streams(setup: Setup, trial: int, word: int) -> tuple[Random, Random]:
    """The sender's and the receiver's. The labels are fixed for good, as seeds stand for them."""
    if setup.family == "sourlas":
        return setup.rng("word", trial, word), setup.rng("decoder", trial, word)
    both = setup.rng("word", trial, word) if trial else setup.rng("word", word)
    return both, both


@no_gc()
def run_chunk(setup: Setup, trial: int, words: range) -> list[Word]:
    code = code_for(setup, trial)
    if batcher := batcher_for(setup):
        return list(run_lanes(setup, code, batcher, trial, words))
    results = []
    for word in words:
        sender, receiver = streams(setup, trial, word)
        results.append(score(setup, code, draw_word(setup, code, sender), receiver))
    return results


def draw_word(setup: Setup, code: Code, rng: Random) -> Sent:
    message = code.draw(setup.bias, rng)
    values = code.send(message, setup.noise, rng)
    planted = None if setup.start is None else code.plant(message, setup.start, rng)
    return Sent(message, values, planted)


def score(setup: Setup, code: Code, sent: Sent, rng: Random) -> Word:
    """Decode, with no sight of the message, and then count the errors."""
    answer = code.decode(sent.values, setup.told, setup.decoding, sent.planted, rng)
    guesses = answer.guesses
    return Word(
        code.shape,
        stages=tuple(guess.k for guess in guesses),
        errors=tuple(code.errors(sent.message, guess.message) for guess in guesses),
        sweeps=tuple(guess.sweeps for guess in guesses),
        converged=answer.converged,
        sign_known=answer.sign_known,
        squared_errors=code.squared_errors(sent.message, guesses),
    )


def run_lanes(
    setup: Setup, code: Code, batcher: Batcher, trial: int, words: range
) -> Iterator[Word]:
    """`draw_word` and `score` for many words at once. Their decoders share one seed."""
    width = len(words)
    rng = setup.rng("lanes", trial, words[0])
    bits = list(islice(random_lanes(0.5, width, rng), code.n))
    arrived = add_noise(encode_lanes(code.checks, bits), setup.flip, width, rng)
    start = None if setup.start is None else add_noise(bits, (1 - setup.start) / 2, width, rng)

    if setup.backend != "fast":  # lanes are the fast backend's; any other takes a word at a time
        starts = unpack(start or [], width)
        for message, word, copy in zip(
            unpack(bits, width), unpack(arrived, width), starts, strict=True
        ):
            planted = None if setup.start is None else Planted(copy, setup.start)
            sent = Sent(message, to_spins(word), planted)
            yield score(setup, code, sent, setup.rng("decoder", trial, words[0]))
        return

    received = Received(code.checks, code.n, arrived, width, setup.beta)
    planted_lanes = Start(start, setup.start or 0) if start else None
    receiver = setup.rng("decoder", trial, words[0])
    steps = batcher.run(received, setup.decoding, planted_lanes, receiver)
    yield from score_lanes(setup, code, bits, steps, width)


def score_lanes(
    setup: Setup, code: Code, bits: Lanes, steps: Iterable[Step], width: int
) -> Iterator[Word]:
    stages = []
    errors = []
    sweeps = []
    for k, stage in groupby(steps, lambda step: step.k):
        swept: Lanes = []  # a tally of each word's sweeps
        going = (1 << width) - 1
        for step in stage:
            if step.sweep:
                swept = count_in(swept, going)
            going = step.going
        stages.append(k)
        errors.append(differences(step.bits, bits, width))
        sweeps.append(numbers(swept, width))

    sizes = set(map(len, code.checks))
    known = bool(setup.start) or odd_checks_tell(sizes, stages[-1], blind=setup.start is None)
    shape = code.shape
    labels = tuple(stages)
    each_word = zip(zip(*errors, strict=True), zip(*sweeps, strict=True), strict=True)
    for w, (wrong, taken) in enumerate(each_word):
        yield Word(shape, labels, wrong, taken, not going >> w & 1, known)
