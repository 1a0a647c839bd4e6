"""What an experiment is: a code, a channel, a decoder and a start.

Everything wrong with one is refused at once.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from random import Random

from .._inputs import as_beta, as_choice, as_count, as_counts, as_real, as_stages, require
from ..blind import REFERENCE
from ..construction import make_code
from ..dynamics import DEFAULT_TIES, descent_rule
from ..exact import MAX_EXACT
from ..extensions.channels import CHANNELS, with_bias
from ..fast.words import FAST
from ..records import Checks, Profile

DECODERS = ("descent", "thermal", "belief", "exact")
BACKENDS = {"fast": FAST, "reference": REFERENCE}
MAX_WORDS = 10_000_000  # in all, since each word's overlap is kept


@dataclass(frozen=True)
class Setup:
    """The fields are the options of `sourlas simulate`."""

    profile: Profile
    n: int
    flip: float  # the channel's noise level
    trials: int = 1  # codes
    words: int = 1  # for each code
    decoder: str = "descent"
    start: float | None = None  # a planted overlap, which is side information; None decodes blind
    stages: Sequence[int] | None = None
    ties: str | None = None
    order: str = "sequential"
    max_sweeps: int | None = None  # a stage
    backend: str = "fast"
    seed: int = 0
    assumed_flip: float | None = None  # what the decoder is told, if not the truth
    channel: str = "binary"
    bias: float = 0.5  # the chance that a message bit is 1
    build: Callable[[int, Profile, Random], Checks] = make_code

    def __post_init__(self) -> None:
        counts = as_counts(self.n, self.profile)
        words = as_count("trials", self.trials, 1) * as_count("words", self.words, 1)
        require(words <= MAX_WORDS, f"{words:,} words in all is past the limit of {MAX_WORDS:,}")
        as_count("the seed", self.seed)
        as_choice("decoder", self.decoder, DECODERS)
        as_choice("backend", self.backend, BACKENDS)
        CHANNELS[as_choice("channel", self.channel, CHANNELS)].beta(self.flip)
        with_bias([], [], 0, self.beta, self.bias)
        descent_rule(self.ties, self.order, Random(0))
        if self.start is not None:
            as_real("the starting overlap", self.start, -1)
        if self.max_sweeps is not None:
            as_count("max_sweeps", self.max_sweeps, 1)
        if self.stages is not None:
            require(
                as_stages(self.stages)[0] >= min(counts),
                f"stage {self.stages[0]} would switch on no check",
            )
        if self.decoder != "descent":
            require(
                self.ties is None and self.order == "sequential",
                "ties and order are for the descent decoder only",
            )
        if self.decoder == "exact":
            require(
                self.n <= MAX_EXACT,
                f"the exact decoder is limited to N = {MAX_EXACT}, and N is {self.n}",
            )
            unused = self.start, self.stages, self.max_sweeps
            require(unused == (None,) * 3, "the exact decoder takes no start, stages or max_sweeps")

    @property
    def beta(self) -> float:
        return as_beta(
            CHANNELS[self.channel].beta(
                self.flip if self.assumed_flip is None else self.assumed_flip
            )
        )

    @property
    def tie_rule(self) -> str:
        return self.ties or DEFAULT_TIES[self.order]

    @property
    def checks(self) -> int:
        return sum(as_counts(self.n, self.profile).values())

    def rng(self, *purpose: object) -> Random:
        """A stream of its own for each code, word and decoder, so that no result depends on what
        ran before it.
        """
        return Random("/".join(map(str, (self.seed, *purpose))))
