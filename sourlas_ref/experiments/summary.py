"""From how each word fared to the figures that are reported."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from math import fsum, sqrt
from typing import NamedTuple, TypedDict, TypeVar

from ..pipeline.code import Shape
from .intervals import Interval, counting_error, mean_and_error, rate_interval
from .setup import Setup

# A word has failed below this overlap. A cascade whose last stage never takes off ends under 0.85.
LOST = 0.9

Number = TypeVar("Number", int, float)


class Word(NamedTuple):
    shape: Shape
    stages: tuple[int, ...]  # the largest K of each
    errors: tuple[int, ...]  # wrong symbols after each stage
    sweeps: tuple[int, ...]  # in each stage
    converged: bool
    sign_known: bool
    squared_errors: tuple[float, ...] = ()  # after each stage, for symbols that are angles

    @property
    def overlap(self) -> float:
        return self.shape.overlap(self.errors[-1])


class StageSummary(TypedDict):
    k: int
    overlap: float
    sweeps: float
    rms_error: float | None


class Summary(TypedDict):
    """Where the symbols are not bits, "bits" counts symbols."""

    overlap: float
    standard_error: float | None  # None for a single word
    overlaps: list[float]
    words: int
    bits: int
    bit_errors: int
    bit_error_rate: Interval
    rms_error: float | None  # in radians, for phases
    block_errors: int  # words with any wrong bit
    lost_words: int  # words with an overlap below LOST
    unconverged_words: int
    stages: list[StageSummary]  # means over the words
    rate: float
    shannon_rate: float | None  # the highest at which such messages can cross without error
    side_information: bool
    sign_known: bool
    notes: list[str]


def added(sums: Sequence[Number], more: Sequence[Number]) -> list[Number]:
    return [a + b for a, b in zip_longest(sums, more, fillvalue=0)]


@dataclass
class Totals:
    """Sums over words. The lists of errors and sweeps have an entry for each stage."""

    overlaps: list[float] = field(default_factory=list)
    stages: tuple[int, ...] = ()
    errors: list[int] = field(default_factory=list)
    sweeps: list[int] = field(default_factory=list)
    squared_errors: list[float] = field(default_factory=list)
    squared_counts: int = 0  # the sum of (a word's wrong symbols)^2
    symbols: int = 0
    sent: int = 0
    levels: int = 2
    unconverged: int = 0
    sign_known: bool = True

    @property
    def block_errors(self) -> int:
        return sum(m < 1 for m in self.overlaps)

    @property
    def lost_words(self) -> int:
        return sum(m < LOST for m in self.overlaps)

    def rms_error(self, stage: int) -> float | None:
        return sqrt(self.squared_errors[stage] / self.symbols) if self.squared_errors else None


def add_up(words: Iterable[Word]) -> Totals:
    totals = Totals()
    shared: dict[float, float] = {}  # millions of equal overlaps can be one object
    for word in words:
        totals.overlaps.append(shared.setdefault(word.overlap, word.overlap))
        totals.stages = word.stages
        totals.errors = added(totals.errors, word.errors)
        totals.sweeps = added(totals.sweeps, word.sweeps)
        totals.squared_errors = added(totals.squared_errors, word.squared_errors)
        totals.squared_counts += word.errors[-1] ** 2
        totals.symbols += word.shape.message_length
        totals.sent += word.shape.word_length
        totals.levels = word.shape.levels
        totals.unconverged += not word.converged
        totals.sign_known &= word.sign_known
    return totals


def summarize(setup: Setup, words: Iterable[Word]) -> Summary:
    totals = add_up(words)
    count = len(totals.overlaps)
    errors = totals.errors[-1]
    whole = Shape(totals.symbols, totals.sent, totals.levels)  # all the words, as if they were one

    overlap, standard_error = mean_and_error(totals.overlaps)
    if count > 1 and len(set(totals.overlaps)) == 1:  # that they agree is luck, not certainty
        per_error = totals.levels / (totals.levels - 1)
        standard_error = per_error * counting_error(errors, totals.symbols)

    stages = [
        StageSummary(
            k=k,
            overlap=whole.overlap(totals.errors[stage]),
            sweeps=totals.sweeps[stage] / count,
            rms_error=totals.rms_error(stage),
        )
        for stage, k in enumerate(totals.stages)
    ]
    return {
        "overlap": overlap,
        "standard_error": standard_error,
        "overlaps": totals.overlaps,
        "words": count,
        "bits": totals.symbols,
        "bit_errors": errors,
        "bit_error_rate": rate_interval(errors, totals.squared_counts, count, totals.symbols),
        "rms_error": totals.rms_error(-1),
        "block_errors": totals.block_errors,
        "lost_words": totals.lost_words,
        "unconverged_words": totals.unconverged,
        "stages": stages,
        "rate": totals.symbols / totals.sent,
        "shannon_rate": setup.kind.shannon_rate(setup.noise, setup.bias, setup.parameter),
        "side_information": setup.start is not None,
        "sign_known": totals.sign_known,
        "notes": notes(setup, totals),
    }


def notes(setup: Setup, totals: Totals) -> list[str]:
    said = []
    if setup.kind.shannon_rate(setup.noise, setup.bias, setup.parameter) == 0:
        said.append("at this noise level the received word holds no information about the message")
    if setup.stages and setup.stages[-1] < max(setup.profile):
        last = setup.stages[-1]
        said.append(f"the checks with K above {last} are sent, but no stage switches them on")
    if not totals.sign_known:
        said.append(why_no_sign(totals))
    if setup.assumed_flip is not None and not setup.kind.heeds_noise(setup.request):
        said.append(
            "the assumed noise level changes nothing: from such a start, descent needs none"
        )
    return said


def why_no_sign(totals: Totals) -> str:
    if totals.levels > 2 or totals.squared_errors:
        return "the shift is undetermined: one turn of every symbol leaves the sums in use alone"
    size = fsum(map(abs, totals.overlaps)) / len(totals.overlaps)
    cause = "the sign is undetermined, as every K in use is even"
    return f"{cause}; the mean of |overlap| is {size:.4f}"
