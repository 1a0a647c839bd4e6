"""The trial runner: draw a code and messages, send them, decode, and only then compare with the
messages.
"""

from collections.abc import Iterable
from concurrent.futures import Executor
from itertools import islice, product
from random import Random
from typing import cast

from .._inputs import HUGE
from ..blind import blind_priors, blind_start
from ..cascade import outcome
from ..channel import nishimori_beta, to_couplings, transmit
from ..dynamics import MAX_SWEEPS
from ..encoding import encode
from ..exact import solve_exactly
from ..extensions.channels import CHANNELS, with_bias
from ..fast.batch import BATCH_TIES, WORTH_A_BATCH, blind_lanes, cascade_lanes
from ..fast.collector import no_gc
from ..fast.lanes import add_noise, chunk_width, differences, encode_lanes, random_lanes, unpack
from ..ising import signs, to_spins
from ..records import Bits, Checks, Couplings, Decoded, Spins
from ..thermal import thermal_cascade
from .setup import BACKENDS, Setup
from .summary import Summary, Word, summarize
from .tasks import Progress, run_tasks


def simulate(
    setup: Setup, executor: Executor | None = None, progress: Progress | None = None
) -> Summary:
    """Run every word of every trial. The result is the same with any executor, or with none.

    >>> summary = simulate(Setup({1: 1, 3: 2}, n=200, flip=0.02, words=3))
    >>> summary["overlaps"], summary["side_information"]
    ([1.0, 1.0, 1.0], False)
    """
    chunks = run_tasks(
        run_chunk,
        list(product([setup], range(setup.trials), word_ranges(setup))),
        executor,
        progress,
    )
    return summarize(setup, (word for chunk in chunks for word in chunk))


def on_lanes(setup: Setup) -> bool:
    """Whether to draw the words on lanes.

    The backend has no say, so that both backends see the same words.
    """
    plain = (setup.decoder, setup.channel, setup.bias) == ("descent", "binary", 0.5)
    return plain and setup.tie_rule in BATCH_TIES and setup.words >= WORTH_A_BATCH


def word_ranges(setup: Setup) -> list[range]:
    """A trial's words, cut into pieces of work."""
    size = chunk_width(setup.n, setup.checks) if on_lanes(setup) else max(1, 2000 // setup.checks)
    return [range(setup.words)[first : first + size] for first in range(0, setup.words, size)]


_LAST_CODE: dict[object, Checks] = {}


def code_for(setup: Setup, trial: int) -> Checks:
    """The trial's code. The last one is kept, as the next piece of work is likely to want it too."""
    key = setup.build, setup.n, tuple(setup.profile.items()), setup.seed, trial
    if (checks := _LAST_CODE.get(key)) is None:
        _LAST_CODE.clear()
        checks = _LAST_CODE[key] = setup.build(setup.n, setup.profile, setup.rng("code", trial))
    return checks


@no_gc()
def run_chunk(setup: Setup, trial: int, words: range) -> list[Word]:
    checks = code_for(setup, trial)
    if on_lanes(setup):
        return list(run_lanes(setup, checks, len(words), trial, words[0]))
    return [
        run_word(setup, checks, *draw_word(setup, checks, trial, w), setup.rng("decoder", trial, w))
        for w in words
    ]


def draw_word(setup: Setup, checks: Checks, *label: int) -> tuple[Bits, Couplings, Bits | None]:
    """A message, the couplings that arrive, and a planted start with independent errors if the
    setup asks for one.
    """
    rng = setup.rng("word", *label)
    bits = [int(rng.random() < setup.bias) for _ in range(setup.n)]
    couplings = CHANNELS[setup.channel].send(checks, encode(checks, bits), setup.flip, rng)
    return (
        bits,
        couplings,
        None if setup.start is None else transmit(bits, (1 - setup.start) / 2, rng),
    )


def run_word(
    setup: Setup, checks: Checks, bits: Bits, couplings: Couplings, start: Bits | None, rng: Random
) -> Word:
    system = with_bias(checks, couplings, setup.n, setup.beta, setup.bias)
    result, message = (
        decode_as(setup, *system, None if start is None else to_spins(start), rng),
        to_spins(bits),
    )
    errors = (
        sum(S != s for S, s in zip(stage["spins"], message, strict=True))
        for stage in result["stages"]
    )
    return Word(
        tuple(errors), tuple(stage["sweeps"] for stage in result["stages"]), result["converged"]
    )


def decode_as(
    setup: Setup, checks: Checks, couplings: Couplings, start: Spins | None, rng: Random
) -> Decoded:
    """Run the setup's decoder. It is handed no message."""
    backend, n, beta, stages = BACKENDS[setup.backend], setup.n, setup.beta, setup.stages
    limit = {"max_sweeps": setup.max_sweeps} if setup.max_sweeps else {}
    if setup.decoder == "exact":
        exact = solve_exactly(checks, couplings, n, beta)
        averages = exact[
            "magnetizations"
        ]  # all 0 if only even K were sent: then either ground state is as good
        spins = signs(averages) if any(averages) else exact["ground_states"][0]
        return outcome(
            checks, [{"k": max(setup.profile), "sweeps": 0, "stopped": "settled", "spins": spins}]
        )
    if setup.decoder == "belief":
        if start is None:
            priors = blind_priors(checks, couplings, n, beta, rng, stages, backend=backend)
        else:  # a planted start is the message heard through a second channel
            priors = [
                min(nishimori_beta((1 - abs(setup.start or 0)) / 2), HUGE / 2) * S for S in start
            ]
        return cast(
            Decoded, backend.belief_cascade(checks, couplings, beta, priors, stages, **limit)
        )
    start = start or blind_start(checks, couplings, n, beta, rng, stages, backend=backend)
    if setup.decoder == "thermal":
        sweeps = setup.max_sweeps or MAX_SWEEPS
        return thermal_cascade(
            checks, couplings, start, beta, rng, stages, sweeps=sweeps, bath=backend.heat_bath
        )
    result = backend.run_cascade(
        checks, couplings, start, stages, ties=setup.ties, order=setup.order, rng=rng, **limit
    )
    return cast(Decoded, result)


def run_lanes(setup: Setup, checks: Checks, width: int, *label: int) -> Iterable[Word]:
    """`draw_word` and `run_word` for many words at once. Their decoders share one seed."""
    rng, n = setup.rng("lanes", *label), setup.n
    bits = list(islice(random_lanes(0.5, width, rng), n))
    received = add_noise(encode_lanes(checks, bits), setup.flip, width, rng)
    start = None if setup.start is None else add_noise(bits, (1 - setup.start) / 2, width, rng)
    if setup.backend == "reference":
        starts = [None] * width if start is None else unpack(start, width)
        words = zip(unpack(bits, width), unpack(received, width), starts, strict=True)
        seed = "decoder", *label
        return (
            run_word(setup, checks, s, to_couplings(checks, r), S, setup.rng(*seed))
            for s, r, S in words
        )
    start = start or blind_lanes(
        checks, received, n, width, setup.beta, setup.rng("decoder", *label), setup.stages
    )
    errors, sweeps = [], []
    for end, going in cascade_lanes(
        checks,
        received,
        start,
        width,
        setup.stages,
        ties=setup.tie_rule,
        order=setup.order,
        max_sweeps=setup.max_sweeps or MAX_SWEEPS,
    ):
        errors.append(differences(end, bits, width))
        sweeps.append([1 + sum(word) for word in unpack(going[:-1], width)])
    converged = (not going[-1] >> w & 1 for w in range(width))
    return map(Word, zip(*errors, strict=True), zip(*sweeps, strict=True), converged)
