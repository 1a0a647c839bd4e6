"""Let an outside program decode an experiment's words. It is never shown the sent messages.

Each request to the program names an operation (an "op"). It is `decode_llr` for a parity-check
code, `cascade` for descent, and `decode` for any other decoding of a Sourlas code.
"""

from collections.abc import Collection, Sequence
from random import Random

from .._inputs import require
from ..crosscheck.external import ExternalDecoder
from ..crosscheck.process import resolve_command, split_command
from ..encoding import encode
from ..pipeline.code import Code, reject_unused_options
from ..pipeline.decoder import Decoder, as_decoded
from ..pipeline.initialization import initial_spins
from ..pipeline.problem import Problem
from ..pipeline.sourlas import SourlasCode
from ..records import Decoded

WORDS_PER_PROCESS = 1_000  # so that starting the program takes a small part of the time
WORDS_PER_REQUEST = 100  # of a parity-check code, which is the most that the protocol allows
OP_OPTIONS = {  # the options that each kind of request can pass to the program
    "decode_llr": ("max_sweeps", "bias", "puncture"),
    "cascade": ("start", "stages", "max_sweeps", "ties", "order", "puncture"),
    "decode": ("puncture",),
}


def op_for(family: type[Code], decoder: Decoder) -> str:
    """Return the name of the operation to request from an outside program, for this decoder."""
    return "decode_llr" if family.parity else decoder.op


def check_program(
    command: str, family: type[Code], decoder: Decoder, options: Collection[str]
) -> None:
    """Raise ValueError if the user's decoder program cannot be used for this experiment.

    That is so if its command cannot be run, or if a request to the program has no way to express
    this family of codes or one of these options.
    """
    resolve_command(split_command(command))
    supported = family.parity or family is SourlasCode
    require(supported, f"--program cannot decode --family {family.name}: the protocol has no op")
    op = op_for(family, decoder)
    given = [*options, *decoder.given_options()]
    reject_unused_options(given, OP_OPTIONS[op], f"--program, which is sent the op {op} here,")


def solve_by_program(
    program: ExternalDecoder,
    code: Code,
    problems: Sequence[Problem],
    decoder: Decoder,
    streams: Sequence[Random],
) -> list[Decoded]:
    """Have the user's decoder program decode each received word, and return the results.

    `problems` holds the decoder's input for each word. It may hold several words for a parity-check
    code, and must hold exactly one for a Sourlas code.
    """
    op = op_for(type(code), decoder)
    if op == "decode_llr":
        limit = code.with_defaults(decoder).keywords["max_sweeps"]
        return solve_parity(program, problems, limit)
    [problem] = problems
    [rng] = streams
    checks, couplings = problem.checks, problem.couplings
    if op == "cascade":
        start = initial_spins(problem, decoder, rng)
        result = program.cascade(checks, couplings, start, rng=rng, **decoder.keywords)
        result["converged"] = result["stages"][-1]["stopped"] != "max_sweeps"
    else:
        seed = 1 + int(rng.random() * 2**30)
        spins = program.decode(checks, couplings, code.n, problem.beta, seed)
        result = as_decoded(problem, spins, converged=True)
    return [result]


def solve_parity(
    program: ExternalDecoder, problems: Sequence[Problem], max_iterations: int
) -> list[Decoded]:
    """Send the outside program each word's LLRs, and return its answers as spins.

    A spin is +1 where the program changed the received bit, and -1 elsewhere.
    """
    llr_words = []
    for problem in problems:
        # The prior h on a noise spin gives the LLR -2 h to a received 0, and 2 h to a received 1.
        pairs = zip(problem.received or [], problem.priors, strict=True)
        llr_words.append([2 * h if r else -2 * h for r, h in pairs])
    checks = problems[0].checks
    words = program.decode_llr(checks, len(llr_words[0]), llr_words, max_iterations)

    results = []
    for problem, word in zip(problems, words, strict=True):
        noise = [1 if r != bit else -1 for r, bit in zip(problem.received or [], word, strict=True)]
        is_codeword = not any(encode(checks, word))
        results.append(as_decoded(problem, noise, is_codeword))
    return results
