"""A claim of the paper beside our numbers, and the verdict that a fixed rule draws from the two."""

from collections.abc import Sequence
from typing import NamedTuple

from ..experiments.intervals import mean_and_error

RULE = """\
Our band is the mean plus or minus three standard errors across trials; theory has no width.

- A **figure** in the paper stands for the values that round to it. It is *borne out* if our band
  reaches them, and *close* if it misses by less than one unit of the last digit. It is *undecided*
  if our band is wider than 0.2.
- A **statement** is read as the range shown. It is *borne out* if our band lies inside that range,
  *not borne out* if it lies outside, and otherwise *undecided*.
- A figure that the paper works out analytically is judged by the same approximation, mean field.
- Where the paper leaves a setting unstated, each **reading** of it has a row. A reading's verdict
  is the worst in its row."""

BAND = 3  # standard errors
VAGUE = 0.2  # a band wider than this cannot confirm a figure

VERDICTS = ("not borne out", "not run", "undecided", "close", "borne out")  # the worst first
NO_CLAIM = "no claim"

Range = tuple[float, float]


class Claim(NamedTuple):
    text: str
    paper: str | Range | None  # a figure as printed, or the range that a statement is read as
    values: Sequence[float]  # one for each trial, or just one from theory
    reading: str = ""
    cavity: float | None = None  # what the cavity method expects


class Topic(NamedTuple):
    title: str
    note: str  # what was measured
    claims: list[Claim]


def verdict(claim: Claim) -> str:
    """RULE, as code.

    >>> [verdict(Claim("", "0.94", [ours])) for ours in (0.944, 0.95, 0.96)]
    ['borne out', 'close', 'not borne out']
    """
    if claim.paper is None:
        return NO_CLAIM
    if not claim.values:
        return "not run"
    mean, error = mean_and_error(claim.values)
    reach = BAND * (error or 0)
    if isinstance(claim.paper, str):
        return judge_figure(claim.paper, mean - reach, mean + reach)
    return judge_statement(claim.paper, mean - reach, mean + reach)


def judge_figure(printed: str, low: float, high: float) -> str:
    """`printed` is one number, or two as in "0.60 to 0.62"."""
    ends = printed.split(" to ")
    _, _, decimals = ends[-1].partition(".")
    unit = 10.0 ** -len(decimals)
    miss = max(float(ends[0]) - high, low - float(ends[-1])) - unit / 2
    if miss >= unit:
        return "not borne out"
    if high - low > VAGUE:
        return "undecided"
    return "close" if miss > 0 else "borne out"


def judge_statement(allowed: Range, low: float, high: float) -> str:
    least, most = allowed
    if least < low and high < most:
        return "borne out"
    if high <= least or most <= low:
        return "not borne out"
    return "undecided"


def worst(claims: Sequence[Claim]) -> str:
    """The verdict on several claims together."""
    found = {verdict(claim) for claim in claims}
    return next(word for word in (*VERDICTS, NO_CLAIM) if word in found)
