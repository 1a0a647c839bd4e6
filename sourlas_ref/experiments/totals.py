"""Record the errors in one decoded word, and add up those of many words."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from math import sqrt
from typing import NamedTuple, TypeVar

from ..pipeline.decoder import Log

# A word has stalled if it ends below this overlap. A cascade whose last stage fails to improve the
# overlap ends under 0.85.
STALLED_OVERLAP = 0.9

Number = TypeVar("Number", int, float)


class WordResult(NamedTuple):
    """The errors in one decoded word."""

    message_length: int
    sent_length: int
    levels: int  # of a symbol: 2 for a bit
    stages: tuple[int, ...]  # the largest K of each
    errors: tuple[int, ...]  # the wrong symbols after each stage
    sweeps: tuple[int, ...]  # in each stage
    converged: bool
    sign_known: bool
    log: Log  # of the decoder, which this word may share with others
    squared_angles: tuple[float, ...] = ()  # for phases: the sum of squared errors after each stage

    @property
    def overlap(self) -> float:
        return overlap_of(self.errors[-1], self.message_length, self.levels)


def overlap_of(errors: int, symbols: int, levels: int) -> float:
    """Return the overlap: 1 with no errors, and 0 with as many errors as guessing makes.

    >>> overlap_of(errors=5, symbols=100, levels=2)
    0.9
    """
    return (symbols - errors * levels / (levels - 1)) / symbols


def add_lists(sums: Sequence[Number], more: Sequence[Number]) -> list[Number]:
    return [a + b for a, b in zip_longest(sums, more, fillvalue=0)]


@dataclass
class Totals:
    """Counts of errors, symbols and sweeps, summed over all the decoded words of an experiment.

    `errors`, `sweeps` and `squared_angles` have one sum for each decoding stage. The last holds the
    squared errors of the decoded angles, and is only for codes whose symbols are angles. If the
    words went through different stages, as a user's decoder may choose, `stages` is empty.
    """

    overlaps: list[float] = field(default_factory=list)
    stages: tuple[int, ...] = ()
    errors: Sequence[int] = ()
    sweeps: Sequence[int] = ()
    squared_angles: Sequence[float] = ()
    levels: int = 2
    bit_errors: int = 0  # the wrong symbols at the end
    squared_errors: int = 0  # the sum of (a word's wrong symbols)^2
    symbols: int = 0
    sent: int = 0
    frame_errors: int = 0
    stalled: int = 0
    unconverged: int = 0
    start_sweeps: int = 0  # the most that any word took
    called: set[str] = field(default_factory=set)  # the names of the backend's functions that ran
    sign_known: bool = True
    # To save memory, equal overlaps are stored as one object.
    shared: dict[float, float] = field(default_factory=dict)

    def rms_error(self, stage: int) -> float | None:
        return sqrt(self.squared_angles[stage] / self.symbols) if self.squared_angles else None

    def add(self, words: Iterable[WordResult]) -> None:
        """Add the errors, sweeps and other counts of these decoded words."""
        for word in words:
            same_stages = word.stages == self.stages or not self.overlaps
            self.stages = word.stages if same_stages else ()
            overlap = word.overlap
            self.overlaps.append(self.shared.setdefault(overlap, overlap))
            self.levels = word.levels
            self.errors = add_lists(self.errors, word.errors)
            self.sweeps = add_lists(self.sweeps, word.sweeps)
            self.squared_angles = add_lists(self.squared_angles, word.squared_angles)
            self.bit_errors += word.errors[-1]
            self.squared_errors += word.errors[-1] ** 2
            self.symbols += word.message_length
            self.sent += word.sent_length
            self.frame_errors += word.errors[-1] > 0
            self.stalled += overlap < STALLED_OVERLAP
            self.unconverged += not word.converged
            self.start_sweeps = max(self.start_sweeps, word.log.start_sweeps)
            self.called |= word.log.called
            self.sign_known &= word.sign_known
