"""The base class of the codes whose messages and codewords are bits."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from itertools import compress
from random import Random

from .._inputs import require
from ..channel import transmit
from ..fast.batches import PARITY_BATCH_DECODERS, BatchDecoder
from ..fast.words import encode_words
from ..ising import to_spins
from ..records import Bits, Spins
from ..shannon import binary_entropy
from .channels import Channel, Values
from .code import Code
from .decoder import Decoder
from .problem import Problem
from .rank_check import missing_rank


class BinaryCode(Code):
    """A code on bits.

    A subclass need only write `codeword_length`, `encode`, `to_problem` and `read_message`.
    """

    binary = True
    batched = False  # whether the batch path, which has its own encoder, makes the same codewords

    def __init_subclass__(cls) -> None:
        # A subclass may encode in another way, so it does not inherit the batch path.
        cls.batched = vars(cls).get("batched", False)

    @staticmethod
    def highest_rate(channel: Channel, bias: float, q: int | None) -> float:
        return channel.capacity_at(channel.level) / binary_entropy(bias)

    @classmethod
    def accepts(cls, decoder: type[Decoder]) -> bool:
        return decoder.takes_parity or not cls.parity

    @classmethod
    def batch_decoder(cls, channel: Channel, decoder: Decoder) -> BatchDecoder | None:
        """Return the version of the decoder that takes many words at once, or None.

        None means that no such version works for this family of codes and this channel.
        """
        if not (cls.batched and channel.probabilities):
            return None
        if cls.parity:
            return PARITY_BATCH_DECODERS.get(decoder.name)
        return decoder.batch if channel.output == "bits" else None

    @abstractmethod
    def encode(self, bits: Bits) -> Bits:
        """Return the whole codeword of a message, with any punctured bits."""

    @abstractmethod
    def read_message(self, problem: Problem, spins: Spins) -> Bits:
        """Convert the spins that a decoder found for `problem` to the decoded message bits."""

    def read_codeword(self, problem: Problem, spins: Spins) -> Bits:
        """Convert the spins that a decoder found for `problem` to the decoded codeword."""
        return self.encode(self.read_message(problem, spins))

    def encode_all(self, messages: Iterable[Sequence[int]]) -> Iterator[Bits]:
        """Yield the codeword of each message."""
        if self.batched and not self.parity:
            return encode_words(self.checks, messages, self.n)
        return (self.encode(list(bits)) for bits in messages)

    def lost_bits(self, problem: Problem) -> int:
        """Return how many message bits are left undetermined by the values that are not 0."""
        if self.parity:  # There is a codeword for each message.
            return 0
        model = problem.with_prior_terms()
        return missing_rank(list(compress(model.checks, model.couplings)), model.n)

    def random_message(self, bias: float, rng: Random) -> Bits:
        return [int(rng.random() < bias) for _ in range(self.message_length)]

    def transmit(self, message: Values, channel: Channel, rng: Random) -> Values:
        codeword = self.encode(list(map(int, message)))
        error = f"--family {self.name} declares codewords of {self.word_length} bits"
        require(len(codeword) == self.word_length, f"{error}, but made one of {len(codeword)}")
        values = list(self.add_noise(to_spins(codeword), channel, rng))
        for position in self.punctured:
            values[position] = 0
        return values

    def add_noise(self, spins: Spins, channel: Channel, rng: Random) -> Values:
        """Return the values that arrive when a codeword is sent as these spins."""
        return channel.transmit(spins, rng)

    def plant(self, message: Values, overlap: float, rng: Random) -> Spins:
        return to_spins(transmit(list(map(int, message)), (1 - overlap) / 2, rng))
