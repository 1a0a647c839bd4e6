"""The paper's own family of codes."""

from random import Random
from typing import ClassVar

from ..channel import parity_sign
from ..encoding import encode
from ..extensions.channels import bias_field
from ..ising import to_bits
from ..records import Bits, Checks, Spins
from .binary import BinaryCode
from .channels import Channel, Values
from .decoder import STAGED
from .problem import Problem


class SourlasCode(BinaryCode):
    """A Sourlas code. Each codeword bit is a parity, and the spins to find are the message bits."""

    name = "sourlas"
    options: ClassVar[tuple[str, ...]] = (*STAGED, "ties", "order", "scale", "bias", "puncture")
    stalls = True
    batched = True

    def __init__(self, checks: Checks, n: int) -> None:
        super().__init__(checks, n)
        self.signs = [parity_sign(len(check)) for check in checks]

    @staticmethod
    def codeword_length(columns: int, rows: int) -> int:
        return rows

    def with_parity_signs(self, values: Values) -> list[float]:
        """Convert received values to couplings J, by negating those of the checks of even K.

        Bit 1 is the spin +1, so for even K the product of a check's spins is minus the spin of its
        parity bit. The same conversion turns couplings back into received values.
        """
        return [sign * y for sign, y in zip(self.signs, values, strict=True)]

    def encode(self, bits: Bits) -> Bits:
        return encode(self.checks, bits)

    def add_noise(self, spins: Spins, channel: Channel, rng: Random) -> Values:
        # The noise is added to the couplings, J = J0 + noise, so that old seeds keep their noise.
        couplings = channel.transmit(self.with_parity_signs(spins), rng)
        return self.with_parity_signs(couplings)

    def to_problem(self, values: Values, beta: float, bias: float = 0.5) -> Problem:
        priors = [bias_field(bias)] * self.n
        return Problem(self.checks, self.with_parity_signs(values), beta, priors)

    def read_message(self, problem: Problem, spins: Spins) -> Bits:
        return to_bits(spins)
