"""Decode a stream of the user's words, with no side information.

Words may be decoded in batches, but each result is the same as if that word were decoded alone,
with Random(seed).
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from random import Random
from typing import NamedTuple

from .._inputs import HUGE, informative_beta
from ..decoding import WEAK_PRIOR, violates_a_check
from ..extensions.log_domain import LARGE, clipping_matters, log_domain_decode
from ..extensions.syndrome import INFINITE
from ..fast.words import decode_in_batches
from ..ising import to_spins
from ..records import Bits, Decoded
from .binary import BinaryCode
from .channels import Channel
from .decoder import Decoder
from .initialization import initial_spins, starts_itself
from .problem import Problem
from .soft_input import SoftWord

OUTPUTS = ("message", "codeword")
CLIP_FACTOR = 3.0  # Values are clipped at this multiple of their median size (2 to 4 also work).


class ResultFields(NamedTuple):
    """The three values that a `DecodeResult` unpacks to."""

    bits: Bits
    converged: bool
    sign_known: bool


class DecodeResult(ResultFields):
    """One decoded word. It is the tuple (bits, converged, sign_known), with one more attribute.

    Args:
        bits: the message, or the codeword if that was asked for.
        converged: whether the decoder settled or, for a parity-check code, satisfied every check.
        sign_known: False if the code cannot tell the message from its inverse.
        iterations: the sweeps or iterations of all the stages, not counting the heat-bath sweeps
            that find the starting spins.
    """

    iterations = 0

    def __new__(
        cls, bits: Bits, converged: bool, sign_known: bool, iterations: int = 0
    ) -> "DecodeResult":
        result = super().__new__(cls, bits, converged, sign_known)
        result.iterations = iterations
        return result


def decode_word(
    code: BinaryCode, word: SoftWord, decoder: Decoder, seed: int, output: str
) -> DecodeResult:
    """Decode one word, and return its message or its codeword, as `output` says."""
    return next(decode_group(code, [word], decoder, seed, output))


def decode_group(
    code: BinaryCode, words: list[SoftWord], decoder: Decoder, seed: int, output: str
) -> Iterator[DecodeResult]:
    """Decode the words together as one batch, and yield the result for each."""
    problems = []
    prepared = []
    for word in words:
        # Infinity is cut down so that neither a value nor its field passes HUGE / 2.
        largest = max(CLIP_FACTOR, HUGE / 2 / max(1, word.beta))
        problem = code.to_problem(word.clipped(largest), word.beta)
        problems.append(problem)
        prepared.append(clip_for_dynamics(code, word, problem, decoder, Random(seed)))
    streams = [Random(seed) for _ in words]
    results = code.solve_all(prepared, decoder, streams)

    rows = zip(words, problems, prepared, streams, results, strict=True)
    for word, problem, given, rng, result in rows:
        iterations = count_sweeps(result)
        clipped = given.couplings is not problem.couplings
        if clipped and violates_large_check(problem, LARGE, result):  # Continue without clipping.
            last_stage = replace(code.with_defaults(decoder), stages=[result["stages"][-1]["k"]])
            result = last_stage.solve(problem._replace(start=result["spins"]), rng)
            iterations += count_sweeps(result)
        if decoder.clips and word.beta < HUGE:
            if clipping_matters(problem.checks, problem.n, word.fields, result["converged"]):
                result = solve_in_log_domain(problem, decoder, result)
                iterations += count_sweeps(result)

        converged = result["converged"] and not violates_large_check(problem, INFINITE, result)
        read = code.read_codeword if output == "codeword" else code.read_message
        signed = code.sign_known(problem, decoder.stages)
        yield DecodeResult(read(problem, result["spins"]), converged, signed, iterations)


def count_sweeps(result: Decoded) -> int:
    """Return the number of sweeps or iterations in all the stages together."""
    return sum(stage["sweeps"] for stage in result["stages"])


def violates_large_check(problem: Problem, size: float, result: Decoded) -> bool:
    """Return whether the decoded spins violate any check whose coupling has |beta J| >= `size`."""
    large = [J if abs(problem.beta * J) >= size else 0 for J in problem.couplings]
    return any(large) and violates_a_check(problem.checks, large, result)


def clip_for_dynamics(
    code: BinaryCode, word: SoftWord, problem: Problem, decoder: Decoder, rng: Random
) -> Problem:
    """Return the decoder's input, adjusted if some received values are unusually large.

    In a Sourlas code, a very large coupling locks its spins together, so that flipping one spin at
    a time never finds the message. Descent and the heat bath therefore get clipped couplings.
    Belief propagation keeps the true couplings, and uses the clipped ones only to find a start.
    """
    if code.parity or max(map(abs, word.values)) <= CLIP_FACTOR:
        return problem
    needs_start = decoder.start_is_prior and not starts_itself(problem)
    if not (decoder.flips_spins or needs_start):
        return problem
    clipped = code.to_problem(word.clipped(CLIP_FACTOR * word.median_size()), word.beta)
    if decoder.flips_spins:
        return clipped
    start = initial_spins(clipped, decoder, rng)
    return problem._replace(start=start, start_overlap=WEAK_PRIOR)


def solve_in_log_domain(problem: Problem, decoder: Decoder, first: Decoded) -> Decoded:
    """Decode a word again, by log-domain belief propagation, which does not clip large values.

    `first` is the result of the first attempt. A Sourlas code with no strong priors and no K = 1
    checks gives belief propagation nothing to start from, so the spins of `first` then serve as
    weak priors.
    """
    priors = problem.priors
    if not problem.parity and not starts_itself(problem):
        priors = [WEAK_PRIOR * S for S in first["spins"]]
    stages = [stage["k"] for stage in first["stages"]]
    limit = decoder.keywords["max_sweeps"]
    checks, couplings = problem.checks, problem.couplings
    return log_domain_decode(checks, couplings, problem.beta, priors, stages, max_sweeps=limit)


def decode_hard_words(
    code: BinaryCode,
    words: Iterable[Sequence[int]],
    channel: Channel,
    decoder: Decoder,
    seed: int,
    output: str,
) -> Iterator[DecodeResult]:
    """Decode words from a channel whose output is bits, in batches wherever that is faster."""
    beta = informative_beta(channel.beta)
    signed = code.sign_known(code.problem_of_ones(beta), decoder.stages)

    def decode_one(word: Bits) -> tuple[Bits, bool, int]:
        result = decode_word(code, SoftWord(to_spins(word), beta), decoder, seed, output)
        return result.bits, result.converged, result.iterations

    results = decode_in_batches(
        code.checks,
        words,
        code.n,
        beta,
        seed,
        code.batch_decoder(channel, decoder) if decoder.backend == "fast" else None,
        decode_one,
        word_length=code.word_length,
        codewords=output == "codeword",
        **decoder.keywords,
    )
    for bits, converged, iterations in results:
        yield DecodeResult(bits, converged, signed, iterations)


def decode_soft_words(
    code: BinaryCode,
    words: Iterable[SoftWord],
    decoder: Decoder,
    seed: int,
    output: str,
    missing: int,
) -> Iterator[DecodeResult]:
    """Decode words of soft values, and yield the result for each.

    `missing` is N minus the rank of the generator matrix. A word that lost so many bits that
    several messages fit it equally well is reported as not converged.
    """
    words = iter(words)
    while group := list(islice(words, decoder.group_size(code.n, len(code.checks)))):
        results = decode_group(code, group, decoder, seed, output)
        for word, result in zip(group, results, strict=True):
            if result.converged and not code.parity and not all(word.values):
                if code.lost_bits(code.to_problem(word.values, 1)) > missing:
                    result = DecodeResult(result.bits, False, result.sign_known, result.iterations)
            yield result
