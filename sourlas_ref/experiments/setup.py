"""What an experiment is: a family, a matrix, a channel, a decoder and a start.

Everything wrong with one is refused at once.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import sha256
from math import nan
from random import Random

from .._inputs import as_checks, as_choice, as_count, as_counts, as_real, require
from ..backend import BackendChoice
from ..construction import make_code, profile_of
from ..pipeline.channels import Noise
from ..pipeline.code import Code, Request
from ..pipeline.families import FAMILIES
from ..pipeline.problem import Decoding
from ..records import Checks, Profile

MAX_WORDS = 10_000_000  # in all, since each word's overlap is kept


@dataclass(frozen=True)
class Setup:
    """The fields are the options of `sourlas simulate`.

    The matrix is drawn afresh for each trial from `profile` and `n`, unless `code` gives it.

    >>> mine = Setup(code=([[0, 1, 2], [1, 3]], 4), family="gallager", flip=0.1)
    >>> mine.n, mine.decoder
    (4, 'belief')
    """

    profile: Profile = field(default_factory=dict)
    n: int = 0
    flip: float = nan  # the channel's noise level, which must be given
    trials: int = 1  # codes
    words: int = 1  # for each code
    decoder: str = ""  # by default, the family's
    start: float | None = None  # a planted overlap, which is side information; None is blind
    stages: Sequence[int] | None = None
    ties: str | None = None
    order: str = "sequential"
    max_sweeps: int | None = None  # for each stage
    backend: BackendChoice = "fast"
    seed: int = 0
    assumed_flip: float | None = None  # what the decoder is told, if not the truth
    channel: str = ""  # by default, the family's
    bias: float = 0.5  # the chance that a message bit is 1
    build: Callable[[int, Profile, Random], Checks] = make_code
    family: str = "sourlas"
    code: tuple[Checks, int] | None = field(default=None, repr=False)  # as from `read_matrix`
    q: int | None = None  # for the family multilevel
    reach: float | None = None  # for the family one-way

    def __post_init__(self) -> None:
        family = FAMILIES[as_choice("family", self.family, FAMILIES)]
        self._fill(decoder=self.decoder or family.decoder, channel=self.channel or family.channel)
        if self.code is not None:
            self._take_matrix(self.code)
        elif not self.profile and family.profile:
            self._fill(profile=family.profile)

        require(self.flip is not nan, "a setup needs its noise level, flip")
        words = as_count("trials", self.trials, 1) * as_count("words", self.words, 1)
        require(words <= MAX_WORDS, f"{words:,} words in all is past the limit of {MAX_WORDS:,}")
        as_count("the seed", self.seed)
        if self.start is not None:
            as_real("the starting overlap", self.start, -1)
        for name in "q", "reach":
            given = getattr(self, name) is not None
            require(given or name != family.parameter, f"the family {self.family} needs {name}")
            require(
                not given or name == family.parameter, f"the family {self.family} takes no {name}"
            )
        if self.parameter is not None:
            family.check_parameter(self.parameter)
        family.check(self.request._replace(noise=self.noise))
        family.check(self.request)

    def _fill(self, **values: object) -> None:
        for name, value in values.items():
            object.__setattr__(self, name, value)

    def _take_matrix(self, code: tuple[Checks, int]) -> None:
        pair = isinstance(code, Sequence) and len(code) == 2 and not isinstance(code, str)
        require(pair, "code is the pair (checks, n), as formats.read_matrix returns it")
        n = as_count("the number of columns", code[1], 1)
        rows = code[0]
        if self.family == "gallager":  # an empty parity check asks nothing
            rows = [row for row in rows if len(row)]
        checks = as_checks(rows, n)
        require(checks, "a code needs at least one check")
        profile = profile_of(checks, n)
        same = (
            (self.n or n) == n and (self.profile or profile) == profile and self.build is make_code
        )
        require(same, "a code takes the place of profile, n and build: give one or the other")
        self._fill(code=(checks, n), profile=profile, n=n)

    @cached_property
    def counts(self) -> dict[int, int]:
        """How many checks there are of each K."""
        if self.code:
            return Counter(map(len, self.code[0]))
        return as_counts(self.n, self.profile)

    @cached_property
    def digest(self) -> str | None:
        """A name for the user's matrix, which any edit changes."""
        if not self.code:
            return None
        rows = [sorted(check) for check in self.code[0]]
        return sha256(repr((self.n, rows)).encode()).hexdigest()[:12]

    @property
    def checks(self) -> int:
        return sum(self.counts.values())

    @property
    def kind(self) -> type[Code]:
        return FAMILIES[self.family]

    @property
    def parameter(self) -> float | None:
        """The family's own setting, if it has one."""
        return self.reach if self.q is None else self.q

    @property
    def noise(self) -> Noise:
        return Noise(self.channel, self.flip)

    @property
    def told(self) -> Noise:
        """The noise as the decoder believes it to be."""
        return self.noise if self.assumed_flip is None else Noise(self.channel, self.assumed_flip)

    @property
    def beta(self) -> float:
        return self.told.beta

    @property
    def decoding(self) -> Decoding:
        return Decoding(
            self.decoder,
            self.stages,
            self.ties,
            self.order,
            self.max_sweeps,
            self.backend,
            self.bias,
        )

    @property
    def request(self) -> Request:
        return Request(self.n, self.counts, self.told, self.decoding, self.start is not None)

    @property
    def tie_rule(self) -> str:
        return self.decoding.tie_rule

    def rng(self, *purpose: object) -> Random:
        """A stream for each code, word and decoder, so that none depends on what ran before it."""
        return Random("/".join(map(str, (self.seed, *purpose))))
