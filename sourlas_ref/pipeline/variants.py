"""The families that bring their own descent: one-way checks, symbols with q levels, and phases."""

from abc import abstractmethod
from functools import partial
from math import fsum, gcd, pi
from random import Random

from .._inputs import as_count, as_real, require
from ..cascade import stages_for, switched_on
from ..dynamics import MAX_SWEEPS
from ..extensions import multilevel, phases
from ..extensions.channels import as_sigma
from ..extensions.one_way import choose_targets, one_way_cascade
from ..records import Checks, Decoded
from .batches import Batcher
from .binary import Sourlas
from .channels import Noise, Values
from .code import Answer, Code, Guess, Request
from .decoders import STAGED
from .problem import Decoding, Planted, Problem
from .solvers import in_slices
from .starts import sign_known, starting_spins


def check_own_descent(request: Request) -> None:
    who = "a family with a descent of its own"
    decoder = request.decoding.decoder
    require(decoder == "descent", f"{who} cannot use the {decoder} decoder")
    require(request.decoding.bias == 0.5, f"{who} takes no bias")
    for name in request.settings():
        require(name in STAGED, f"{who} takes no {name}")


class OneWay(Sourlas):
    parameter = "reach"

    def __init__(self, checks: Checks, n: int, targets: Checks) -> None:
        super().__init__(checks, n)
        self.targets = targets

    @classmethod
    def build(cls, checks: Checks, n: int, parameter: float | None, rng: Random) -> Code:
        return cls(checks, n, choose_targets(checks, as_real("the reach", parameter), rng))

    @classmethod
    def check(cls, request: Request) -> None:
        check_own_descent(request)
        super().check(request)

    @classmethod
    def check_parameter(cls, value: float) -> None:
        as_real("the reach", value)

    @classmethod
    def batcher(cls, channel: str, decoding: Decoding, words: int) -> Batcher | None:
        return None

    def solve(
        self, problem: Problem, decoding: Decoding, planted: Planted | None, rng: Random
    ) -> Decoded:
        start = starting_spins(problem, decoding, planted, rng)
        run = partial(one_way_cascade, problem.checks, problem.couplings, self.targets)
        result = in_slices(run, problem, decoding, start)
        result["sign_known"] = sign_known(problem, decoding, planted)
        return result


class Circular(Code):
    """Symbols on a circle, which a check adds up. Such a family has its own noise too."""

    @abstractmethod
    def descend(
        self, checks: Checks, received: Values, symbols: Values, max_sweeps: int
    ) -> tuple[Values, int, bool]:
        """One stage. Returns the symbols, the number of sweeps, and whether it settled."""

    @abstractmethod
    def can_shift(self, common_factor: int) -> bool:
        """If every K has this factor, can one shift of all the symbols leave every sum alone?"""

    @abstractmethod
    def add_noise(self, message: Values, level: float, rng: Random) -> Values:
        """The word for this message, as it arrives."""

    @classmethod
    def check(cls, request: Request) -> None:
        super().check(request)
        check_own_descent(request)
        asked = request.noise.channel
        require(asked == cls.channel, f"this family has its own noise, and no {asked} channel")

    def send(self, message: Values, noise: Noise, rng: Random) -> Values:
        """The receiver's random guess comes last. It is drawn first, so a seed keeps its words."""
        guess = self.draw(0.5, rng)
        return [*self.add_noise(message, noise.level, rng), *guess]

    def decode(
        self, values: Values, noise: Noise, decoding: Decoding, planted: Planted | None, rng: Random
    ) -> Answer:
        received = values[: self.word_length]
        start = list(values[self.word_length :])
        for check, r in zip(self.checks, received, strict=True):
            if len(check) == 1:
                start[check[0]] = r

        symbols = planted.message if planted else start
        limit = decoding.max_sweeps or MAX_SWEEPS
        guesses = []
        for k in stages_for(self.checks, decoding.stages):
            checks, heard = switched_on(self.checks, received, k)
            symbols, sweeps, settled = self.descend(checks, heard, symbols, limit)
            guesses.append(Guess(k, sweeps, symbols))
        anchored = planted is not None and planted.overlap != 0
        common_factor = gcd(*{len(check) for check in checks})
        return Answer(guesses, settled, anchored or not self.can_shift(common_factor))


def whole(values: Values) -> list[int]:
    return list(map(int, values))


class Multilevel(Circular):
    parameter = "q"

    @classmethod
    def build(cls, checks: Checks, n: int, parameter: float | None, rng: Random) -> Code:
        code = cls(checks, n)
        code.levels = as_count("q", parameter, 2)
        return code

    @classmethod
    def check(cls, request: Request) -> None:
        super().check(request)
        as_real("the flip rate", request.noise.level)

    @classmethod
    def check_parameter(cls, value: float) -> None:
        as_count("q", value, 2)

    @classmethod
    def shannon_rate(cls, noise: Noise, bias: float, parameter: float | None) -> float:
        return multilevel.symbol_capacity(noise.level, as_count("q", parameter, 2))

    @classmethod
    def useless_level(cls, channel: str, parameter: float | None) -> float:
        return 1 - 1 / as_count("q", parameter, 2)

    def draw(self, bias: float, rng: Random) -> Values:
        return [int(self.levels * rng.random()) for _ in range(self.n)]

    def add_noise(self, message: Values, level: float, rng: Random) -> Values:
        word = multilevel.encode_symbols(self.checks, whole(message), self.levels)
        return multilevel.transmit_symbols(word, level, self.levels, rng)

    def plant(self, message: Values, overlap: float, rng: Random) -> Planted:
        """The overlap is (q P(right) - 1) / (q - 1), which is 0 for a guess."""
        q = self.levels
        wrong = min(1, (1 - overlap) * (q - 1) / q)
        return Planted(multilevel.transmit_symbols(whole(message), wrong, q, rng), overlap)

    def descend(
        self, checks: Checks, received: Values, symbols: Values, max_sweeps: int
    ) -> tuple[Values, int, bool]:
        return multilevel.descend(checks, received, whole(symbols), self.levels, max_sweeps)

    def can_shift(self, common_factor: int) -> bool:
        return gcd(common_factor, self.levels) > 1


class Phases(Circular):
    channel = "gaussian"

    @classmethod
    def check(cls, request: Request) -> None:
        super().check(request)
        as_sigma(request.noise.level)

    @classmethod
    def shannon_rate(cls, noise: Noise, bias: float, parameter: float | None) -> None:
        """No rate carries a real number without error."""

    def draw(self, bias: float, rng: Random) -> Values:
        return phases.random_phases(self.n, rng)

    def add_noise(self, message: Values, level: float, rng: Random) -> Values:
        return phases.transmit_phases(phases.encode_phases(self.checks, message), level, rng)

    def plant(self, message: Values, overlap: float, rng: Random) -> Planted:
        """The overlap is the mean cosine of the error. That share is kept, the rest guessed."""
        turn = pi if overlap < 0 else 0
        start = []
        for theta, guess in zip(message, self.draw(0.5, rng), strict=True):
            start.append(theta + turn if rng.random() < abs(overlap) else guess)
        return Planted(start, overlap)

    def descend(
        self, checks: Checks, received: Values, symbols: Values, max_sweeps: int
    ) -> tuple[Values, int, bool]:
        return phases.descend(checks, received, symbols, max_sweeps)

    def can_shift(self, common_factor: int) -> bool:
        return common_factor > 1

    def errors(self, message: Values, guess: Values) -> int:
        """A phase counts as wrong when it is off by more than a quarter turn."""
        return sum(abs(miss) > pi / 2 for miss in phases.misses(message, guess))

    def squared_errors(self, message: Values, guesses: list[Guess]) -> tuple[float, ...]:
        sums = []
        for guess in guesses:
            sums.append(fsum(miss * miss for miss in phases.misses(message, guess.message)))
        return tuple(sums)
