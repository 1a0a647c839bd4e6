"""Gallager and MacKay-Neal codes, wrapped as `Code` classes so that the commands can use them.

They are decoded from the syndrome, so their spins are the noise: +1 where a bit arrived wrong.
"""

from abc import abstractmethod
from collections.abc import Sequence
from functools import reduce
from itertools import compress
from operator import xor
from typing import ClassVar

from .._inputs import HUGE
from ..extensions import gallager, mackay_neal
from ..extensions.channels import bias_field
from ..fast.bitslice import BIT_OF, Slices
from ..records import Bits, Checks, Profile, Spins
from .binary import BinaryCode
from .channels import Values
from .problem import Problem


class ParityCode(BinaryCode):
    """A code whose decoder looks for spins that satisfy every check."""

    default_decoder = "belief"
    options = ("max_sweeps", "scale", "bias", "puncture")
    parity = True
    separate_streams = False
    rows: Checks  # the checks of its problems
    positions: Sequence[int]  # the spins that hold the message

    @abstractmethod
    def encode_spins(self, messages: Slices) -> Slices:
        """Encode many messages at once, and return the true bit for each of the decoder's spins.

        For a Gallager code, these bits are the codeword. For a MacKay-Neal code, they are the
        message followed by the codeword. The input and the result are bit-sliced: integer i holds
        bit i of every word.
        """

    def read_message(self, problem: Problem, spins: Spins) -> Bits:
        bits = gallager.remove_noise(problem.received or [], spins)
        return [bits[i] for i in self.positions]


class GallagerCode(ParityCode):
    """An LDPC code, whose codewords t satisfy H t = 0. Here n is the length of a codeword."""

    name = "gallager"
    default_profile: ClassVar[Profile] = {6: 0.5}  # the regular (3,6) code
    parity_matrix = True
    batched = True

    def __init__(self, checks: Checks, n: int) -> None:
        self.code = gallager.gallager_code(checks, n)
        super().__init__(self.code["checks"], n)
        self.rows = self.checks
        self.positions = self.code["positions"]
        self.message_length = len(self.positions)

    @staticmethod
    def codeword_length(columns: int, rows: int) -> int:
        return columns

    def encode(self, bits: Bits) -> Bits:
        return gallager.gallager_encode(self.code, bits)

    def encode_spins(self, messages: Slices) -> Slices:
        word = [0] * self.n
        for i, bits in zip(self.positions, messages, strict=True):
            word[i] = bits
        for pivot, row in sorted(self.code["pivots"].items()):
            # The lowest bit of each binary digit's ASCII code is the value of that digit.
            in_row = f"{row:b}"[::-1].encode().translate(BIT_OF[0])
            word[pivot] = reduce(xor, compress(word, in_row))
        return word

    def to_problem(self, values: Values, beta: float, bias: float = 0.5) -> Problem:
        couplings, priors = gallager.syndrome_model(self.code, values, beta, bias_field(bias))
        received = gallager.hard_decisions(values)
        return Problem(self.rows, couplings, HUGE, priors, received, prior_size=beta)

    def read_codeword(self, problem: Problem, spins: Spins) -> Bits:
        """Return the received bits, corrected. If the decoder failed, they are not a codeword."""
        return gallager.remove_noise(problem.received or [], spins)


class MacKayNealCode(ParityCode):
    """A MacKay-Neal code, in which a sparse matrix A acts on the message, as in a Sourlas code.

    The decoder solves for the message and the channel's noise together. Its spins are the N message
    bits, followed by one noise bit for each codeword bit.
    """

    name = "mackay-neal"
    default_profile: ClassVar[Profile] = mackay_neal.PROFILE
    default_sweeps = mackay_neal.ITERATIONS
    batched = True

    def __init__(self, checks: Checks, n: int) -> None:
        super().__init__(checks, n)
        self.code = mackay_neal.with_noise_matrix(checks, n)
        self.rows = mackay_neal.joined_rows(self.code)
        self.positions = range(n)

    @staticmethod
    def codeword_length(columns: int, rows: int) -> int:
        return rows

    @staticmethod
    def count_spins(columns: int, rows: int) -> int:
        return columns + rows

    def encode(self, bits: Bits) -> Bits:
        return mackay_neal.mackay_neal_encode(self.code, bits)

    def encode_spins(self, messages: Slices) -> Slices:
        word = messages + [0] * self.word_length
        for a, row in reversed(list(enumerate(self.rows))):  # B is triangular.
            word[self.n + a] = reduce(xor, [word[i] for i in row])
        return word

    def to_problem(self, values: Values, beta: float, bias: float = 0.5) -> Problem:
        couplings, priors = mackay_neal.syndrome_model(self.code, values, beta, bias_field(bias))
        # The message is never sent. It counts as zeros received, which its spins then invert.
        received = [0] * self.n + gallager.hard_decisions(values)
        return Problem(self.rows, couplings, HUGE, priors, received, prior_size=beta)
