"""The families whose messages and words are bits. They meet every channel and every decoder."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from math import log
from random import Random
from typing import ClassVar

from .._inputs import require
from ..channel import parity_sign, transmit
from ..encoding import encode
from ..fast.words import encode_words
from ..ising import to_bits, to_spins
from ..records import Bits, Checks, Decoded, Spins
from ..theory.shannon import binary_entropy
from .batches import Batcher
from .channels import Noise, Values
from .code import Answer, Code, Guess, Request
from .decoders import DECODERS, check_decoder
from .problem import Decoding, Planted, Problem
from .starts import sign_known


class BinaryCode(Code):
    """Such a family says only how to `encode`, `pose` and `read`."""

    certain: ClassVar[bool] = False  # whether its problems' checks hold for sure

    @abstractmethod
    def encode(self, bits: Bits) -> Bits:
        """From a message to a word."""

    @abstractmethod
    def pose(self, values: Values, beta: float, prior: float) -> Problem:
        """From the evidence to a problem. `prior` is the field on each spin of the message."""

    @abstractmethod
    def read(self, spins: Spins, values: Values) -> Bits:
        """From the problem's spins to the message."""

    def read_word(self, spins: Spins, values: Values) -> Bits:
        """From the problem's spins to the word that was sent."""
        return self.encode(self.read(spins, values))

    @classmethod
    def unknowns(cls, request: Request) -> int:
        """How many spins its problems have."""
        return request.n

    @classmethod
    def check(cls, request: Request) -> None:
        super().check(request)
        name = request.decoding.decoder
        check_decoder(name, request.noise.channel, cls.unknowns(request), cls.certain)
        request.heed_only(DECODERS[name].settings, f"the {name} decoder")
        useful = request.noise.beta > 0
        complaint = "a prior cannot be weighed against a channel that holds no information"
        require(useful or request.decoding.bias == 0.5, complaint)

    @classmethod
    def shannon_rate(cls, noise: Noise, bias: float, parameter: float | None) -> float:
        return noise.capacity / binary_entropy(bias)

    @classmethod
    def heeds_noise(cls, request: Request) -> bool:
        """Descent needs it only to weigh a prior, or for the heat bath of a blind start."""
        if request.decoding.decoder != "descent" or request.decoding.bias != 0.5:
            return True
        all_heard = request.counts.get(1, 0) >= request.n and request.noise.channel != "erasure"
        return not (request.planted or all_heard)

    def encode_all(self, messages: Iterable[Sequence[int]]) -> Iterator[Bits]:
        return (self.encode(list(bits)) for bits in messages)

    def draw(self, bias: float, rng: Random) -> Bits:
        return [int(rng.random() < bias) for _ in range(self.message_length)]

    def send(self, message: Values, noise: Noise, rng: Random) -> Values:
        word = self.encode(list(map(int, message)))
        return noise.send(to_spins(word), rng)

    def plant(self, message: Values, overlap: float, rng: Random) -> Planted:
        return Planted(transmit(list(map(int, message)), (1 - overlap) / 2, rng), overlap)

    def solve(
        self, problem: Problem, decoding: Decoding, planted: Planted | None, rng: Random
    ) -> Decoded:
        if decoding.max_sweeps is None:
            decoding = decoding._replace(max_sweeps=self.sweep_limit(decoding.decoder))
        result = DECODERS[decoding.decoder].solve(problem, decoding, planted, rng)
        result["sign_known"] = problem.certain or sign_known(problem, decoding, planted)
        return result

    def decode(
        self, values: Values, noise: Noise, decoding: Decoding, planted: Planted | None, rng: Random
    ) -> Answer:
        problem = self.pose(values, noise.beta, prior_of(decoding.bias))
        result = self.solve(problem, decoding, planted, rng)
        guesses = []
        for stage in result["stages"]:
            guesses.append(Guess(stage["k"], stage["sweeps"], self.read(stage["spins"], values)))
        return Answer(guesses, result["converged"], result["sign_known"])


def prior_of(bias: float) -> float:
    """h = ln(p / (1 - p)) / 2, for bits that are 1 with chance p.

    >>> prior_of(0.5), round(prior_of(0.1), 2)
    (0.0, -1.1)
    """
    return log(bias / (1 - bias)) / 2


class Sourlas(BinaryCode):
    """The word is parities of the message, and the problem's spins are the message itself."""

    def __init__(self, checks: Checks, n: int) -> None:
        super().__init__(checks, n)
        self.signs = [parity_sign(len(check)) for check in checks]

    @classmethod
    def batcher(cls, channel: str, decoding: Decoding, words: int) -> Batcher | None:
        batcher = DECODERS[decoding.decoder].batcher
        plain = channel == "binary" and decoding.bias == 0.5
        return batcher if batcher and plain and batcher.suits(decoding, words) else None

    def signed(self, values: Values) -> list[float]:
        """From the values of parity bits to couplings, or back."""
        return [sign * y for sign, y in zip(self.signs, values, strict=True)]

    def encode(self, bits: Bits) -> Bits:
        return encode(self.checks, bits)

    def encode_all(self, messages: Iterable[Sequence[int]]) -> Iterator[Bits]:
        return encode_words(self.checks, messages, self.n)

    def send(self, message: Values, noise: Noise, rng: Random) -> Values:
        """The noise is added to the couplings, J = J0 + noise, so that a seed keeps its words."""
        word = self.encode(list(map(int, message)))
        couplings = noise.send(self.signed(to_spins(word)), rng)
        return self.signed(couplings)

    def pose(self, values: Values, beta: float, prior: float) -> Problem:
        return Problem(self.checks, self.signed(values), beta, [prior] * self.n)

    def read(self, spins: Spins, values: Values) -> Bits:
        return to_bits(spins)
