"""`Code` classes for the families that need their own descent: one-way, multilevel and phases."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from functools import partial
from itertools import repeat
from math import gcd, pi
from random import Random

from .._inputs import as_count
from ..cascade import outcome, stages_for
from ..extensions import multilevel, phases
from ..extensions.one_way import choose_targets, one_way_cascade
from ..records import Checks, Couplings, Decoded, Spins
from .channels import Channel, Values
from .code import Code
from .decoder import STAGED, Decoder
from .function_decoder import FunctionDecoder
from .initialization import initial_spins
from .problem import Problem
from .sourlas import SourlasCode
from .spin_decoders import DescentDecoder, run_in_pieces


class OwnDescentCode(Code):
    """A code that has a descent of its own, which takes the place of the usual one."""

    separate_streams = False

    @abstractmethod
    def solve(self, problem: Problem, decoder: Decoder, rng: Random) -> Decoded:
        """Run this family's descent, with the decoder's options."""

    def solve_all(
        self, problems: Sequence[Problem], decoder: Decoder, streams: Sequence[Random]
    ) -> list[Decoded]:
        if isinstance(decoder, FunctionDecoder):
            return decoder.solve_all(problems, streams)
        return list(map(self.solve, problems, repeat(decoder), streams))


class OneWayCode(OwnDescentCode, SourlasCode):
    """A Sourlas code with asymmetric interactions.

    In decoding, a check of large K contributes to the local fields of only some of its spins. The
    parameter `reach` is the fraction of its spins that it contributes to.
    """

    name = "one-way"
    options = STAGED
    parameter = "reach"

    def __init__(self, checks: Checks, n: int, reach: float, rng: Random) -> None:
        super().__init__(checks, n)
        self.targets = choose_targets(checks, reach, rng)

    @classmethod
    def accepts(cls, decoder: type[Decoder]) -> bool:
        return decoder in (DescentDecoder, FunctionDecoder)

    def solve(self, problem: Problem, decoder: Decoder, rng: Random) -> Decoded:
        def cascade(
            checks: Checks, couplings: Couplings, spins: Spins, stages: list[int], max_sweeps: int
        ) -> Decoded:
            targets = self.targets
            return one_way_cascade(checks, couplings, targets, spins, stages, max_sweeps=max_sweeps)

        start = initial_spins(problem, decoder, rng)
        limit = decoder.keywords["max_sweeps"]
        return run_in_pieces(
            cascade, problem.checks, problem.couplings, start, decoder.stages, limit
        )


class CyclicCode(OwnDescentCode):
    """A code whose checks add up symbols mod q or mod 2 pi. The symbols take the place of spins."""

    q = 0  # the number of values that a symbol can take, or 0 for angles
    # It runs one stage of descent, and returns the symbols, the sweeps, and whether it settled.
    descend: Callable[..., tuple[Values, int, bool]]

    @staticmethod
    def codeword_length(columns: int, rows: int) -> int:
        return rows

    @abstractmethod
    def send_symbols(self, message: Values, level: float, rng: Random) -> Values:
        """Encode the message, and return the codeword with noise of this level."""

    def transmit(self, message: Values, channel: Channel, rng: Random) -> Values:
        """Encode and send the message. Return the received word, followed by a random message.

        The decoder starts from that random message. It is drawn here, before the noise, so that a
        seed gives the same results as in earlier releases.
        """
        guess = self.random_message(0.5, rng)
        return [*self.send_symbols(message, channel.level, rng), *guess]

    def to_problem(self, values: Values, beta: float, bias: float = 0.5) -> Problem:
        received = values[: self.word_length]
        start = list(values[self.word_length :])
        for check, r in zip(self.checks, received, strict=True):
            if len(check) == 1:
                start[check[0]] = r
        return Problem(self.checks, received, beta, [0.0] * self.n, start=start)

    def solve(self, problem: Problem, decoder: Decoder, rng: Random) -> Decoded:
        ends = multilevel.descend_in_stages(
            self.descend,
            self.checks,
            problem.couplings,
            problem.start or [],
            decoder.stages,
            decoder.keywords["max_sweeps"],
        )
        return outcome(self.checks, ends)

    def sign_known(self, problem: Problem, stages: Sequence[int] | None) -> bool:
        last_k = stages_for(self.checks, stages)[-1]
        degrees = {len(check) for check in self.checks if len(check) <= last_k}
        # If q and every K share a factor, adding some constant to all the symbols changes no sum.
        return problem.start_overlap != 0 or gcd(self.q, *degrees) == 1


def as_symbols(values: Values) -> list[int]:
    return list(map(int, values))


class MultilevelCode(CyclicCode):
    """A code on symbols with q levels, sent over the q-ary symmetric channel."""

    name = "multilevel"
    parameter = "q"

    def __init__(self, checks: Checks, n: int, q: int, rng: Random) -> None:
        super().__init__(checks, n)
        self.q = self.levels = int(q)
        self.descend = partial(multilevel.descend, q=self.q)

    @staticmethod
    def highest_rate(channel: Channel, bias: float, q: int | None) -> float:
        return multilevel.symbol_capacity(channel.level, as_count("q", q))

    def random_message(self, bias: float, rng: Random) -> Values:
        return [int(self.q * rng.random()) for _ in range(self.n)]

    def send_symbols(self, message: Values, level: float, rng: Random) -> Values:
        word = multilevel.encode_symbols(self.checks, as_symbols(message), self.q)
        return multilevel.transmit_symbols(word, level, self.q, rng)

    def plant(self, message: Values, overlap: float, rng: Random) -> Values:
        # The overlap is (q P(right) - 1) / (q - 1), which is 0 for a random guess.
        wrong = min(1, (1 - overlap) * (self.q - 1) / self.q)
        return multilevel.transmit_symbols(as_symbols(message), wrong, self.q, rng)


class PhaseCode(CyclicCode):
    """A code whose symbols are angles (XY spins), sent with Gaussian noise."""

    name = "phases"
    default_channel = "gaussian"
    angles = True
    descend = staticmethod(phases.descend)

    @staticmethod
    def highest_rate(channel: Channel, bias: float, q: int | None) -> None:
        return None  # No rate carries a real number without error.

    def random_message(self, bias: float, rng: Random) -> Values:
        return phases.random_phases(self.n, rng)

    def send_symbols(self, message: Values, level: float, rng: Random) -> Values:
        return phases.transmit_phases(phases.encode_phases(self.checks, message), level, rng)

    def plant(self, message: Values, overlap: float, rng: Random) -> Values:
        # The overlap is the mean cosine of the error. That fraction is kept, and the rest guessed.
        turn = pi if overlap < 0 else 0
        start = []
        for theta, guess in zip(message, self.random_message(0.5, rng), strict=True):
            start.append(theta + turn if rng.random() < abs(overlap) else guess)
        return start

    def count_errors(self, message: Values, estimate: Values) -> int:
        """Return the number of phases that are wrong by more than a quarter of a turn."""
        return sum(abs(error) > pi / 2 for error in phases.angle_errors(message, estimate))
