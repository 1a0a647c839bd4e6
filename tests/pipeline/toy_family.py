"""A family of codes, written as docs/development.md says."""

import sourlas_ref as ref
from sourlas_ref.pipeline.binary import BinaryCode
from sourlas_ref.pipeline.problem import Problem


class SystematicCode(BinaryCode):
    """It sends the message, and then the parities of a Sourlas code."""

    name = "systematic"

    @staticmethod
    def codeword_length(columns, rows):
        return columns + rows

    def encode(self, bits):
        return bits + ref.encode(self.checks, bits)

    def to_problem(self, values, beta, bias=0.5):
        priors = [beta * y for y in values[: self.n]]
        rows = zip(self.checks, values[self.n :], strict=True)
        couplings = [y if len(check) % 2 else -y for check, y in rows]
        return Problem(self.checks, couplings, beta, priors)

    def read_message(self, problem, spins):
        return ref.to_bits(spins)
