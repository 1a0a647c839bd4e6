"""The base class of decoders. A decoder solves a `Problem`, and an object holds its options.

The arithmetic is done by a backend: the plain reference functions, faster versions, or the user's.
A subclass declares what it can do, and passes the problem to the backend. `decoders` lists them.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from random import Random
from typing import Any, ClassVar

from .._inputs import MAX_SPINS, as_count, as_stages
from ..backend import BackendChoice, as_backend
from ..dynamics import MAX_SWEEPS, descent_rule
from ..fast.batches import BATCH_DECODERS, BatchDecoder
from ..records import Decoded, Spins, Stage
from .backends import check_result, is_ours, load_backend, to_lists, users_line
from .channels import Channel
from .problem import Problem

STAGED = ("start", "stages", "max_sweeps")  # the options that any cascade takes


@dataclass
class Log:
    """What a decoder has really done so far. Reports read this, and predict nothing."""

    start_sweeps: int = 0  # the most heat-bath sweeps that it ran to find a word's start
    called: set[str] = field(default_factory=set)  # the names of the backend's functions that ran

    def record_start(self, sweeps: int) -> None:
        self.start_sweeps = max(self.start_sweeps, sweeps)


@dataclass(frozen=True)
class Decoder(ABC):
    """A decoding algorithm with its options. An option that is None takes its default."""

    stages: Sequence[int] | None = None
    max_sweeps: int | None = None  # for each stage
    ties: str | None = None
    order: str = "sequential"
    scale: float | None = None
    backend: BackendChoice = "fast"
    log: Log = field(default_factory=Log)

    # A subclass declares what it can do by overriding these.
    name: ClassVar[str]
    options: ClassVar[tuple[str, ...]] = ()  # the options that it accepts
    default_sweeps = MAX_SWEEPS
    max_spins = MAX_SPINS
    takes_parity = False  # whether it can decode parity-check codes
    flips_spins = False  # whether it moves one spin at a time, which a huge coupling prevents
    clips = False  # whether it clips its messages at an LLR of about 21
    start_is_prior = False  # whether its start acts as a prior field until the end
    uses_beta = True  # whether the noise level that it assumes matters, for a Sourlas code
    uses_beta_on_parity = True  # the same, for a parity-check code
    op = "decode"  # what to ask of an outside program that decodes a Sourlas code in its place

    def __post_init__(self) -> None:
        as_backend(load_backend(self.backend))
        descent_rule(self.ties, self.order, Random(0))
        if self.max_sweeps is not None:
            as_count("max_sweeps", self.max_sweeps, 1)
        if self.stages is not None:
            as_stages(self.stages)

    @abstractmethod
    def solve(self, problem: Problem, rng: Random) -> Decoded:
        """Return the decoder's estimate of the problem's spins."""

    def solve_all(self, problems: Sequence[Problem], streams: Sequence[Random]) -> list[Decoded]:
        """Solve several problems of one code, each with its own random number generator."""
        return [self.solve(problem, rng) for problem, rng in zip(problems, streams, strict=True)]

    def group_size(self, n: int, checks: int) -> int:
        """Return how many words to decode in one call of `solve_all`.

        The code's matrix has n columns and `checks` rows.
        """
        return 1

    def erasure_advice(self, channel: Channel | None) -> list[str]:
        """Return the advice to give if words from this channel were not decoded. It may be [].

        Belief propagation fills in one erased bit after another. A decoder that flips spins has no
        such step, and stops in a local minimum on many words that belief propagation recovers.
        """
        if self.flips_spins and channel and channel.output == "erasures":
            return ["on erasures, --decoder belief often succeeds where flipping spins fails"]
        return []

    def given_options(self) -> list[str]:
        """Return the names of the options that differ from their defaults."""
        names = "stages", "max_sweeps", "ties", "order", "scale"
        return [name for name in names if getattr(self, name) != getattr(Decoder, name)]

    @property
    def keywords(self) -> dict[str, Any]:
        """The decoder's options, as keyword arguments for the function that does the decoding."""
        return {"stages": self.stages, "max_sweeps": self.max_sweeps or self.default_sweeps}

    @property
    def batch(self) -> BatchDecoder | None:
        """The version of this decoder that takes many words at once, or None if there is none."""
        return BATCH_DECODERS.get(self.name)

    def call(self, name: str, *arguments: Any, for_start: bool = False, **options: object) -> Any:
        """Call the backend's function of this name. If it is the user's, check what it returns.

        `for_start` says that the call only helps to find the starting spins.
        """
        function = getattr(as_backend(load_backend(self.backend)), name)
        try:
            result = function(*arguments, **options)
        except ValueError as error:  # A command prints only the text of this kind of error.
            raise ValueError(f"{error}{users_line(error)}") from error
        self.log.called.add(name)
        if for_start and name == "heat_bath":
            self.log.record_start(arguments[4])  # This argument is the number of sweeps.
        if not is_ours(name, function):
            result = to_lists(result)
            check_result(name, result, for_start)
        return result


def as_decoded(problem: Problem, spins: Spins, converged: bool) -> Decoded:
    """Wrap decoded spins as a full result, for a decoder that reports no stages or sweeps."""
    stage = Stage(k=max(map(len, problem.checks)), sweeps=0, stopped="unknown", spins=spins)
    return Decoded(spins=spins, stages=[stage], converged=converged, sign_known=True)
