"""The interface of a family. A family is a class, and an object of it is one code."""

from abc import ABC, abstractmethod
from collections.abc import Collection
from random import Random
from typing import ClassVar, NamedTuple

from .._inputs import as_choice, as_count, as_stages, require
from ..backend import as_backend
from ..dynamics import descent_rule
from ..records import Checks, Profile
from ..theory.shannon import boundary
from .batches import Batcher
from .channels import CHANNELS, Noise, Values
from .decoders import DECODERS
from .problem import Decoding, Planted


class Guess(NamedTuple):
    """The receiver's message at the end of a stage."""

    k: int
    sweeps: int
    message: Values


class Answer(NamedTuple):
    guesses: list[Guess]
    converged: bool
    sign_known: bool


class Shape(NamedTuple):
    message_length: int
    word_length: int
    levels: int  # of a symbol: a guess is right once in so many

    def overlap(self, errors: float) -> float:
        """1 with no errors, and 0 with as many as guessing makes.

        >>> Shape(100, 300, 2).overlap(5)
        0.9
        """
        right = self.message_length - errors * self.levels / (self.levels - 1)
        return right / self.message_length


class Request(NamedTuple):
    """What a family is asked to do. It is known before any matrix is drawn."""

    n: int
    counts: dict[int, int]  # how many checks of each K
    noise: Noise  # as the decoder is told it
    decoding: Decoding
    planted: bool = False

    def settings(self) -> list[str]:
        """The names of those that are not at their defaults."""
        given = {
            "start": self.planted,
            "stages": self.decoding.stages is not None,
            "ties": self.decoding.ties is not None,
            "order": self.decoding.order != "sequential",
            "max_sweeps": self.decoding.max_sweeps is not None,
        }
        return [name for name in given if given[name]]

    def heed_only(self, heeded: Collection[str], who: str) -> None:
        for name in self.settings():
            takers = [other for other in DECODERS if name in DECODERS[other].settings]
            hint = f": it is for the {takers[0]} decoder only" if len(takers) == 1 else ""
            require(name in heeded, f"{who} takes no {name}{hint}")


class Code(ABC):
    decoder: ClassVar[str] = "descent"  # the family's defaults
    channel: ClassVar[str] = "binary"
    profile: ClassVar[Profile | None] = None
    parameter: ClassVar[str | None] = None  # the name of a setting of its own, such as "q"

    def __init__(self, checks: Checks, n: int) -> None:
        self.checks = checks
        self.n = n
        self.message_length = n
        self.word_length = len(checks)
        self.levels = 2

    @property
    def shape(self) -> Shape:
        return Shape(self.message_length, self.word_length, self.levels)

    @classmethod
    def build(cls, checks: Checks, n: int, parameter: float | None, rng: Random) -> "Code":
        """For a family that needs more than the matrix."""
        return cls(checks, n)

    @classmethod
    def check(cls, request: Request) -> None:
        """Refuse at once, with the reason, whatever this family cannot do."""
        decoding = request.decoding
        as_choice("channel", request.noise.channel, CHANNELS)
        as_choice("decoder", decoding.decoder, DECODERS)
        as_backend(decoding.backend)
        descent_rule(decoding.ties, decoding.order, Random(0))
        require(
            0 < decoding.bias < 1, f"the bias must be above 0 and below 1, not {decoding.bias!r}"
        )
        if decoding.max_sweeps is not None:
            as_count("max_sweeps", decoding.max_sweeps, 1)
        if decoding.stages is not None:
            first = as_stages(decoding.stages)[0]
            require(first >= min(request.counts), f"stage {first} would switch on no check")

    @classmethod
    def check_parameter(cls, value: float) -> None:
        """Refuse a bad value of the family's own setting."""
        raise ValueError("this family has no setting of its own")

    @classmethod
    @abstractmethod
    def shannon_rate(cls, noise: Noise, bias: float, parameter: float | None) -> float | None:
        """The highest rate at which such messages can cross without error, if there is one."""

    @classmethod
    def shannon_level(
        cls, rate: float, channel: str, bias: float, parameter: float | None
    ) -> float | None:
        """The noise level at which Shannon's limit falls to this rate."""

        def bearable(level: float) -> bool:
            return (cls.shannon_rate(Noise(channel, level), bias, parameter) or 0) > rate

        limited = cls.shannon_rate(Noise(channel, 0), bias, parameter) is not None
        return boundary(bearable, 0, cls.useless_level(channel, parameter)) if limited else None

    @classmethod
    def useless_level(cls, channel: str, parameter: float | None) -> float:
        return CHANNELS[channel].useless

    @classmethod
    def sweep_limit(cls, decoder: str) -> int | None:
        """The default of `max_sweeps`."""
        return DECODERS[as_choice("decoder", decoder, DECODERS)].max_sweeps

    @classmethod
    def heeds_noise(cls, request: Request) -> bool:
        """Whether its decoder has any use for the noise level."""
        return False

    @classmethod
    def batcher(cls, channel: str, decoding: Decoding, words: int) -> Batcher | None:
        """The decoder's twin on lanes, if so many words can and should go that way."""
        return None

    @abstractmethod
    def draw(self, bias: float, rng: Random) -> Values:
        """A random message."""

    @abstractmethod
    def send(self, message: Values, noise: Noise, rng: Random) -> Values:
        """Encode it, and pass it through the channel."""

    @abstractmethod
    def plant(self, message: Values, overlap: float, rng: Random) -> Planted:
        """A copy of it with independent errors."""

    @abstractmethod
    def decode(
        self, values: Values, noise: Noise, decoding: Decoding, planted: Planted | None, rng: Random
    ) -> Answer:
        """From what arrived back to a message."""

    def errors(self, message: Values, guess: Values) -> int:
        return sum(a != b for a, b in zip(message, guess, strict=True))

    def squared_errors(self, message: Values, guesses: list[Guess]) -> tuple[float, ...]:
        """For symbols that can be nearly right: each guess's squared errors, added up."""
        return ()
