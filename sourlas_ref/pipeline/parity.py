"""The families that decode a syndrome. Their spins are the noise: +1 where a bit arrived wrong."""

from typing import ClassVar

from .._inputs import HUGE, require
from ..channel import to_couplings
from ..encoding import encode
from ..extensions import gallager, mackay_neal
from ..extensions.elimination import check_size
from ..ising import to_bits
from ..records import Bits, Checks, Fields, Profile, Spins
from .binary import BinaryCode
from .channels import Values
from .code import Request
from .problem import Problem


def hard_bits(values: Values) -> Bits:
    return [int(y > 0) for y in values]


def noise_priors(values: Values, beta: float) -> Fields:
    """The larger a value, the less likely it is to have the wrong sign.

    >>> noise_priors([2.0, -1.0], 0.5)
    [-1.0, -0.5]
    """
    return [-min(beta * abs(y), HUGE / 2) for y in values]


class ParityCode(BinaryCode):
    decoder = "belief"
    certain = True

    @classmethod
    def check(cls, request: Request) -> None:
        super().check(request)
        request.heed_only(["max_sweeps"], "a code that is decoded from its syndrome")
        cause = "the received word holds no information about the message"
        require(request.noise.beta > 0, f"at a flip rate of 1/2, or with all bits erased, {cause}")


class Gallager(ParityCode):
    """The matrix is H, and the words are those with H t = 0. n is the length of a word."""

    profile: ClassVar[Profile] = {6: 0.5}  # the regular code with three checks a bit

    def __init__(self, checks: Checks, n: int) -> None:
        self.code = gallager.gallager_code(checks, n)
        super().__init__(self.code["checks"], n)
        self.positions = self.code["positions"]
        self.message_length = len(self.positions)
        self.word_length = n

    @classmethod
    def check(cls, request: Request) -> None:
        super().check(request)
        check_size(sum(request.counts.values()), request.n)

    def encode(self, bits: Bits) -> Bits:
        return gallager.gallager_encode(self.code, bits)

    def pose(self, values: Values, beta: float, prior: float) -> Problem:
        received = hard_bits(values)
        priors = noise_priors(values, beta)
        for i in self.positions:  # a message bit that leans to 1 makes a received 0 look flipped
            priors[i] += -prior if received[i] else prior
        syndrome = encode(self.checks, received)
        return Problem(self.checks, to_couplings(self.checks, syndrome), HUGE, priors, certain=True)

    def read(self, spins: Spins, values: Values) -> Bits:
        word = self.read_word(spins, values)
        return [word[i] for i in self.positions]

    def read_word(self, spins: Spins, values: Values) -> Bits:
        """What arrived, less the noise. If the decoder failed, this is no codeword."""
        return [r ^ flipped for r, flipped in zip(hard_bits(values), to_bits(spins), strict=True)]


class MacKayNeal(ParityCode):
    """The matrix is A. The spins are the message, and then the noise."""

    profile: ClassVar[Profile] = mackay_neal.PROFILE

    def __init__(self, checks: Checks, n: int) -> None:
        super().__init__(checks, n)
        self.code = mackay_neal.code_around(checks, n)
        self.rows = mackay_neal.joined_rows(self.code)

    @classmethod
    def unknowns(cls, request: Request) -> int:
        return request.n + sum(request.counts.values())

    @classmethod
    def sweep_limit(cls, decoder: str) -> int:
        return mackay_neal.ITERATIONS

    def encode(self, bits: Bits) -> Bits:
        return mackay_neal.mackay_neal_encode(self.code, bits)

    def pose(self, values: Values, beta: float, prior: float) -> Problem:
        syndrome = encode(self.code["B"], hard_bits(values))
        priors = [prior] * self.n + noise_priors(values, beta)
        return Problem(self.rows, to_couplings(self.rows, syndrome), HUGE, priors, certain=True)

    def read(self, spins: Spins, values: Values) -> Bits:
        return to_bits(spins[: self.n])
