"""From how each word fared to the figures that are reported.

Errors come in bursts, so statistics are across words.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import zip_longest
from math import fsum, sqrt
from typing import NamedTuple, TypedDict

from ..cascade import stages_for
from ..extensions.channels import CHANNELS
from ..theory.shannon import binary_entropy
from .setup import Setup

LOST = 0.9  # a word has failed below this overlap: a cascade whose last stage never takes off ends under about 0.85


class Word(NamedTuple):
    errors: tuple[int, ...]  # wrong bits after each stage
    sweeps: tuple[int, ...]  # in each stage
    converged: bool


class StageSummary(TypedDict):
    k: int
    overlap: float
    sweeps: float


class Summary(TypedDict):
    overlap: float
    standard_error: float | None  # None for a single word
    overlaps: list[float]
    words: int
    bits: int
    bit_errors: int
    block_errors: int  # words with any wrong bit
    lost_words: int  # words with an overlap below LOST
    unconverged_words: int
    stages: list[StageSummary]  # means over the words
    rate: float
    shannon_rate: (
        float  # the highest rate at which this channel can carry such messages without error
    )
    side_information: bool
    sign_known: bool
    notes: list[str]


def mean_and_error(values: Sequence[float]) -> tuple[float, float | None]:
    """The mean and its standard error.

    >>> mean_and_error([1, 3]), mean_and_error([1])
    ((2.0, 1.0), (1.0, None))
    """
    count, mean = len(values), fsum(values) / len(values)
    return mean, sqrt(
        fsum((x - mean) ** 2 for x in values) / (count * (count - 1))
    ) if count > 1 else None


def summarize(setup: Setup, words: Iterable[Word]) -> Summary:
    overlap_of = cache(
        lambda errors: (setup.n - 2 * errors) / setup.n
    )  # equal overlaps share one float
    overlaps: list[float] = []
    errors: list[int] = []
    sweeps: list[int] = []
    unconverged = 0
    for word in words:
        overlaps.append(overlap_of(word.errors[-1]))
        errors = [a + b for a, b in zip_longest(errors, word.errors, fillvalue=0)]
        sweeps = [a + b for a, b in zip_longest(sweeps, word.sweeps, fillvalue=0)]
        unconverged += (
            not word.converged and setup.decoder != "thermal"
        )  # a heat bath is not meant to stop
    count, (mean, standard_error) = len(overlaps), mean_and_error(overlaps)
    stages = stages_for([[0] * K for K in setup.profile], setup.stages)[-len(errors) :]
    odd = any(K % 2 and K <= stages[-1] for K in setup.profile)
    sign_known = odd or bool(setup.start) or setup.bias != 0.5
    return {
        "overlap": mean,
        "standard_error": standard_error,
        "overlaps": overlaps,
        "words": count,
        "bits": count * setup.n,
        "bit_errors": errors[-1],
        "block_errors": sum(m < 1 for m in overlaps),
        "lost_words": sum(m < LOST for m in overlaps),
        "unconverged_words": unconverged,
        "stages": [
            {"k": k, "overlap": 1 - 2 * wrong / (count * setup.n), "sweeps": swept / count}
            for k, wrong, swept in zip(stages, errors, sweeps, strict=True)
        ],
        "rate": setup.n / setup.checks,
        "shannon_rate": CHANNELS[setup.channel].capacity(setup.flip) / binary_entropy(setup.bias),
        "side_information": setup.start is not None,
        "sign_known": sign_known,
        "notes": notes(setup, overlaps, sign_known),
    }


def notes(setup: Setup, overlaps: list[float], sign_known: bool) -> list[str]:
    said = []
    if CHANNELS[setup.channel].beta(setup.flip) == 0:
        said.append("at this noise level the received word holds no information about the message")
    if setup.stages and setup.stages[-1] < max(setup.profile):
        said.append(
            f"the checks with K above {setup.stages[-1]} are sent, but no stage switches them on"
        )
    if not sign_known:
        size = fsum(map(abs, overlaps)) / len(overlaps)
        said.append(
            f"the sign is undetermined, as every K in use is even; the mean of |overlap| is {size:.4f}"
        )
    return said
