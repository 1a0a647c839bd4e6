"""Use an outside program as the decoder of an experiment, by sending it requests as JSON lines."""

import os
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, closing
from random import Random

from .._inputs import as_beta, require
from ..cascade import outcome, stages_for
from ..dynamics import DEFAULT_TIES, MAX_SWEEPS
from ..records import Bits, Checks, Couplings, Decoded, Spins, Stage
from .cases import max_updates
from .compare import keys_to_judge, quoted
from .criteria import answer_key, format_error
from .ops import MAX_WORDS, Answer, Case
from .process import Process, resolve_command, split_command
from .protocol import line_length, to_line
from .runner import reply_from

TIMEOUT = 300  # seconds for one answer
FLUSH_WAIT = 5  # seconds to wait for an answer before closing the program's input
MAX_REQUEST = 1_300_000  # characters; the protocol's stated length of a line
MAX_LLR = 1000  # larger LLRs are clipped, since JSON has no infinity
LLR_WIDTH = len("-999.999, ")


class ExternalDecoder(AbstractContextManager["ExternalDecoder"]):
    """A decoder that is an outside program, and follows the protocol of docs/backends.md.

    Use it in a `with` statement, which ends the program. The program starts at the first request.
    If it flushes each answer, one process serves all the requests. Otherwise it is started again
    for each request, because it shows its answer only when its input ends.

    Every method raises a ValueError with a one-line reason if the program crashes, takes too long,
    does not support the request, or gives a malformed answer.

    Args:
        command: The program and its arguments, such as "python3 decoder.py". Put double quotes
            around a word that contains spaces. It is not run by a shell.
        timeout: The time in seconds that the program may take for one answer.
    """

    def __init__(self, command: str, timeout: float = TIMEOUT) -> None:
        self.command = command
        self.words = resolve_command(split_command(command))
        self.timeout = timeout
        self.flush_wait: float = FLUSH_WAIT
        self.requests = 0
        self.process: Process | None = None

    def __exit__(self, *exception: object) -> None:
        self.close()

    def start(self) -> Process:
        """Start the program, and a thread that writes to it, so that writing never blocks us."""
        read_end, write_end = os.pipe()
        self.stdin = open(write_end, "wb")
        self.writer = ThreadPoolExecutor(1)
        with open(read_end, "rb") as stdin:
            return Process(self.words, stdin, sys.maxsize)

    def close(self) -> None:
        """End the program, and every process that it started. A later request starts it again."""
        if self.process:
            with closing(self.process) as process:
                self.process = None
                self.writer.submit(self.stdin.close)
                process.exit_status()  # Give it a moment to exit by itself.

    def request(self, case: Case) -> Answer:
        """Send the program one request, and return its answer after validating the format."""
        self.requests += 1
        case = {"id": f"request-{self.requests}"} | case
        process = self.process = self.process or self.start()
        self.writer.submit(self.stdin.write, to_line(case).encode() + b"\n")
        self.writer.submit(self.stdin.flush)
        line = process.next_line(self.flush_wait)
        is_late = line is None
        if is_late:  # The answer may be in the program's buffer, which it flushes when it exits.
            self.writer.submit(self.stdin.close)
            line = process.next_line(self.timeout)
        reply = reply_from(process, case, line, self.timeout)
        problem = reply.detail or problem_with(case, reply.answer)
        if is_late or problem:
            self.close()
        if is_late and self.requests == 1:
            self.flush_wait = 0  # The program seems not to flush, so never wait for that again.
        require(not problem, f"the program {self.command!r} failed on op {case['op']}: {problem}")
        return reply.answer

    def decode_llr(
        self, checks: Checks, n: int, llr_words: Sequence[Sequence[float]], max_iterations: int
    ) -> list[Bits]:
        """Decode words of a parity-check code from their LLRs, by sending `decode_llr` requests.

        Args:
            checks: The rows of the parity-check matrix, each a list of bit positions.
            n: The number of bits in a codeword.
            llr_words: Any number of words, each a list of n values of ln(P(0) / P(1)). They are
                sent clipped to -1000 to 1000, and rounded to three decimals.
            max_iterations: The most iterations that the decoder may spend on one word.

        Returns:
            The decoded codewords, in the same order.
        """
        case = {"op": "decode_llr", "n": n, "checks": checks, "max_iterations": max_iterations}
        fitting = (MAX_REQUEST - line_length(case)) // (LLR_WIDTH * (n + 1))
        size = max(1, min(MAX_WORDS, fitting))
        decoded = []
        for start in range(0, len(llr_words), size):
            llrs = [list(map(short_llr, word)) for word in llr_words[start : start + size]]
            for word in self.request(case | {"llrs": llrs})["words"]:
                decoded.append(list(map(int, word)))
        return decoded

    def cascade(
        self,
        checks: Checks,
        couplings: Couplings,
        spins: Spins,
        stages: Sequence[int] | None = None,
        *,
        ties: str | None = None,
        order: str = "sequential",
        max_sweeps: int = MAX_SWEEPS,
        rng: Random | None = None,
    ) -> Decoded:
        """Have the outside program run the paper's cascade, in place of `run_cascade`.

        The program need only return the final spins. So to get the spins at the end of each stage,
        we request the first stage, then the first two, and so on.

        Args:
            checks: The spins of each check.
            couplings: The coupling J of each check.
            spins: The initial state.
            stages: The largest K that each stage switches on. By default each K has a stage.
            ties: The rule for a spin in zero field, as in `run_cascade`.
            order: "sequential" or "parallel" updates.
            max_sweeps: The most sweeps in each stage.
            rng: The source of the random numbers that are sent if the tie rule is "random".

        Returns:
            The result of `run_cascade` without its trace. Sweeps are counted from the program's
            `trace`. If it sends none, each stage has 0 sweeps and `stopped` is "unknown".
        """
        stages = stages_for(checks, stages)
        case: Case = {"op": "cascade", "n": len(spins), "checks": checks, "couplings": couplings}
        case |= {"spins": spins, "stages": stages, "max_sweeps": max_sweeps, "order": order}
        case["ties"] = ties or DEFAULT_TIES[order]
        if case["ties"] == "random":
            if rng is None:
                raise ValueError("random ties need an rng, such as rng=random.Random(0)")
            # A tie only compares its number with 1/2, so short numbers give the same result.
            case["uniforms"] = [
                0.2 if rng.random() < 0.5 else 0.8 for _ in range(max_updates(case))
            ]
        ends: list[Stage] = []
        for count, k in enumerate(stages, 1):
            got = self.request(case | {"stages": stages[:count]})
            sweeps = 0
            stopped = "unknown"
            if isinstance(got.get("trace"), list):
                sweeps = len(got["trace"]) - sum(end["sweeps"] for end in ends)
                stopped = "settled" if sweeps < max_sweeps else "max_sweeps"
            ends.append(
                Stage(k=k, sweeps=sweeps, stopped=stopped, spins=list(map(int, got["spins"])))
            )
        return outcome(checks, ends)

    def decode(
        self, checks: Checks, couplings: Couplings, n: int, beta: float, seed: int = 1
    ) -> Spins:
        """Decode one word of a Sourlas code by the outside program's own method.

        Args:
            checks: The spins of each check.
            couplings: The received coupling J of each check.
            n: The number of spins.
            beta: The Nishimori inverse temperature. Infinity is sent as 1e100.
            seed: A seed for the program's random generator, from 1 to 2^31 - 1.

        Returns:
            The program's estimate of the message, as spins.
        """
        case = {"op": "decode", "n": n, "checks": checks, "couplings": couplings}
        got = self.request(case | {"beta": as_beta(beta), "seed": seed})
        return list(map(int, got["spins"]))


def short_llr(llr: float) -> float:
    """Clip and round an LLR, so that it takes at most LLR_WIDTH characters in a request."""
    return round(max(-MAX_LLR, min(MAX_LLR, llr)), 3)


def problem_with(case: Case, got: Answer) -> str | None:
    """Describe why an answer cannot be used as a decoder's result, or return None if it can."""
    if "error" in got:
        return f"it answered with the error {quoted(got['error'])}"
    if not keys_to_judge({answer_key(case): None}, got):
        return 'it answered "unsupported"'
    return format_error(case, got)
