"""What a family of codes must do. A family is a class, and an object of that class is one code."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from random import Random
from typing import ClassVar

from .._inputs import as_checks, as_count, require
from ..extensions.elimination import check_size
from ..records import Checks, Decoded, Profile, Spins
from .channels import Channel, Values
from .decoder import STAGED, Decoder
from .decoders import DECODERS
from .initialization import sign_known
from .problem import Problem


class Code(ABC):
    """The base class of codes. A code encodes messages, and sets up the `Problem` to be decoded."""

    # A subclass declares what it can do by overriding these.
    name: ClassVar[str]
    options: ClassVar[tuple[str, ...]] = STAGED  # the options that this family accepts
    # An option that it needs, such as "q". `__init__` then also takes its value, and an rng.
    parameter: ClassVar[str | None] = None
    default_profile: ClassVar[Profile | None] = None
    default_sweeps: ClassVar[int | None] = None  # if it is not the decoder's default
    default_decoder = "descent"
    default_channel = "binary"
    binary = False  # whether its symbols are bits, which any channel can carry
    angles = False  # whether its symbols are angles, whose squared errors are measured
    levels = 2  # the values of a symbol, as the overlap counts them
    parity = False  # whether it is decoded from its parity checks
    parity_matrix = False  # whether its matrix is a parity-check matrix, and not a generator
    stalls = False  # whether reports count its stalled words
    separate_streams = True  # whether sender and decoder have a random number generator each

    def __init__(self, checks: Checks, n: int) -> None:
        self.checks = checks
        self.n = n
        self.message_length = n
        self.word_length = self.codeword_length(n, len(checks))
        self.punctured: Sequence[int] = ()  # the positions in a codeword that are not sent

    @property
    def sent_length(self) -> int:
        return self.word_length - len(self.punctured)

    @staticmethod
    @abstractmethod
    def codeword_length(columns: int, rows: int) -> int:
        """Return the number of symbols in a codeword, if the code's matrix has this size."""

    @staticmethod
    @abstractmethod
    def highest_rate(channel: Channel, bias: float, q: int | None) -> float | None:
        """Return the channel's capacity divided by the entropy of a message symbol.

        That is the highest rate without errors. Return None if no rate is without errors.
        """

    @staticmethod
    def count_spins(columns: int, rows: int) -> int:
        """Return how many spins the decoder must find, if the code's matrix has this size."""
        return columns

    @classmethod
    def as_matrix(cls, rows: Checks, n: int) -> Checks:
        """Validate a matrix of the user's that has n columns, and return its checks."""
        if cls.parity_matrix:  # An empty parity check is always satisfied.
            rows = [row for row in rows if len(row)]
        checks = as_checks(rows, as_count("the number of columns", n, 1))
        require(checks, "a code needs at least one check")
        return checks

    @classmethod
    def accepts(cls, decoder: type[Decoder]) -> bool:
        """Return whether this kind of decoder can decode the family's codes."""
        return decoder is DECODERS[cls.default_decoder]

    @classmethod
    def check(
        cls,
        n: int,
        counts: Mapping[int, int],
        channel: Channel,
        decoder: Decoder,
        options: Collection[str] = (),
    ) -> None:
        """Raise ValueError if this family cannot work with this size, channel, decoder or option.

        The matrix has n columns, and `counts[K]` rows of each degree K. `options` names the options
        that the user gave besides the decoder's own, such as "start" and "bias".
        """
        family = f"--family {cls.name}"
        decoders = " or ".join(name for name in DECODERS if cls.accepts(DECODERS[name]))
        require(cls.accepts(type(decoder)), f"{family} supports only --decoder {decoders}")
        carried = cls.binary or channel.name == cls.default_channel
        require(carried, f"{family} supports only --channel {cls.default_channel}")
        who = f"the {decoder.name} decoder"

        given = [*options, *decoder.given_options()]
        reject_unused_options(given, cls.options, family)
        reject_unused_options(given, (*decoder.options, "bias", "puncture"), who)
        if decoder.stages is not None:
            first = decoder.stages[0]
            require(first >= min(counts), f"stage {first} would switch on no check")

        rows = sum(counts.values())
        spins = cls.count_spins(n, rows)
        limit = f"{who} is limited to N = {decoder.max_spins:,}"
        require(spins <= decoder.max_spins, f"{limit}, and N is {spins:,}")
        if cls.parity_matrix:  # Its encoder needs Gaussian elimination.
            check_size(rows, n)
        if cls.binary and channel.beta == 0:
            cause = "at this noise level the received word holds no information about the message"
            require(not cls.parity, cause)
            require("bias" not in options, f"{cause}, so --bias cannot be weighed against it")

    @abstractmethod
    def random_message(self, bias: float, rng: Random) -> Values:
        """Return a random message. If it is bits, each is 1 with the probability `bias`."""

    @abstractmethod
    def transmit(self, message: Values, channel: Channel, rng: Random) -> Values:
        """Encode the message, send it through the channel, and return the values that arrive."""

    @abstractmethod
    def plant(self, message: Values, overlap: float, rng: Random) -> Values:
        """Return a state to start decoding from: the message with independent errors added.

        The state has this mean overlap with the message. It is called a planted start.
        """

    @abstractmethod
    def to_problem(self, values: Values, beta: float, bias: float = 0.5) -> Problem:
        """Return the problem that the decoder must solve, given the values that arrived."""

    def problem_of_ones(self, beta: float = 1) -> Problem:
        """Return the problem of a word in which every symbol arrives as 1."""
        return self.to_problem([1] * self.word_length, beta)

    def solve_all(
        self, problems: Sequence[Problem], decoder: Decoder, streams: Sequence[Random]
    ) -> list[Decoded]:
        """Run the decoder on each problem, with that problem's own random number generator."""
        return self.with_defaults(decoder).solve_all(problems, streams)

    def sign_known(self, problem: Problem, stages: Sequence[int] | None) -> bool:
        """Return whether a decoder with these stages can tell the message from its inverse."""
        return sign_known(problem, stages)

    def with_defaults(self, decoder: Decoder) -> Decoder:
        """Return the decoder with this family's limit on sweeps, unless the user set a limit."""
        return replace(decoder, max_sweeps=decoder.max_sweeps or self.default_sweeps)

    def read_message(self, problem: Problem, spins: Spins) -> Values:
        """Convert the spins that a decoder found for `problem` to the decoded message."""
        return spins

    def count_errors(self, message: Values, estimate: Values) -> int:
        """Return the number of wrong symbols in an estimate of the message."""
        return sum(a != b for a, b in zip(message, estimate, strict=True))


def reject_unused_options(given: Collection[str], accepted: Collection[str], who: str) -> None:
    """Raise ValueError if the user gave an option that is not in `accepted`.

    `who` names what refuses the option, for the error message. If only one decoder takes that
    option, the message may name that decoder too.
    """
    for option in given:
        takers = [name for name, decoder in DECODERS.items() if option in decoder.options]
        hint = ""
        if len(takers) == 1 and not who.startswith("--"):
            hint = f": it is for the {takers[0]} decoder only"
        require(option in accepted, f"{who} takes no --{option.replace('_', '-')}{hint}")


def as_punctured(positions: Iterable[int], word_length: int) -> list[int]:
    """Validate the punctured positions (codeword bits that are not sent), and return them sorted.

    Raise ValueError if a position is outside the codeword, or if no bit would be left to send.
    """
    punctured = sorted({as_count("a punctured position", i) for i in positions})
    last = max(punctured, default=0)
    numbering = f"the bits of a codeword are numbered from 0 to {word_length - 1}"
    require(last < word_length, f"bit {last} cannot be punctured: {numbering}")
    require(len(punctured) < word_length, "every bit is punctured, so nothing would be sent")
    return punctured
