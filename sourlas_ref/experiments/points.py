"""Read a sweep's CSV file, and add up its rows into error rates with error bars.

A row holds one trial: one code, and the words sent with it. A point is the sum of the trials that
have the same settings and noise level.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from math import sqrt
from pathlib import Path
from typing import NamedTuple, TypedDict
from urllib.parse import unquote

from .._inputs import as_choice
from ..bisection import bisection
from ..formats.profiles import parse_profile
from ..formats.sweep_csv import read_sweep_rows
from ..formats.sweep_row import SweepRow
from ..pipeline.channels import CHANNELS, ebn0_for
from ..pipeline.decoders import DECODERS
from ..pipeline.families import FAMILIES
from .intervals import Interval, rate_interval, wilson_interval
from .options import format_options, identifying_options, parse_options


class TrialKey(NamedTuple):
    """The settings that identify one trial (one code and its words) in a sweep's CSV file."""

    profile: str
    n: int
    flip: float
    options: str
    seed: int
    trial: int

    @property
    def curve(self) -> tuple[str, int, str]:
        """The settings that all the trials of one error-rate curve share."""
        return self.profile, self.n, self.options


class Point(TypedDict):
    """The error rates measured for one code profile and decoder, at one noise level."""

    profile: str
    n: int
    flip: float  # the noise level: the flip rate, sigma or the erasure rate
    ebn0_db: float | None  # for bits on the AWGN channel
    in_db: bool  # whether the noise level was given as Eb/N0
    options: str
    label: str | None  # the user's name for the curve
    family: str
    channel: str
    decoder: str
    side_information: bool
    rate: float
    shannon_flip: float | None  # Shannon's limit: above this noise level, errors are unavoidable
    words: int
    bit_errors: int
    frame_errors: int
    bit_error_rate: Interval
    frame_error_rate: Interval
    block_error_rate: Interval  # the same as the frame error rate
    failure_rate: Interval  # of stalled words, whose overlap is below 0.9
    rms_error: float | None  # for phases


def key_of_row(row: SweepRow) -> TrialKey:
    options = identifying_options(parse_options(row.options), row.profile)
    return TrialKey(row.profile, row.n, row.flip, format_options(options), row.seed, row.trial)


def without_assumption(key: TrialKey) -> TrialKey:
    """Return the key without its assumed noise level, if that is the true one.

    Both keys then stand for the same trial, so a stored row of the second serves for the first.
    """
    options = parse_options(key.options)
    if float(options.pop("assumed_flip", -1)) == key.flip:
        return key._replace(options=format_options(options))
    return key


def read_sweep(path: str | Path) -> list[Point]:
    """Read the results of a sweep.

    Args:
        path: the CSV file that `sweep` wrote.

    Returns:
        A dict for each combination of settings and noise level, summed over its trials and seeds.
        It holds those settings, and "bit_error_rate" and "frame_error_rate", each with the two ends
        of a 95% interval. "failure_rate" is the same for the stalled words, whose overlap is below
        0.9. The class `Point` lists the other keys.
    """
    groups: dict[TrialKey, dict[tuple[int, int], SweepRow]] = defaultdict(dict)
    for row in sorted(read_sweep_rows(path), key=lambda row: len(row.options)):
        key = key_of_row(row)._replace(seed=0, trial=0)
        trial = row.seed, row.trial
        # A file may hold a trial twice, once with a default spelled out. If the two have different
        # numbers of words, neither is dropped: the second keeps a curve of its own.
        if groups[key].setdefault(trial, row).words != row.words:
            groups[key._replace(options=row.options)][trial] = row

    # Where a curve's assumed noise level is the true one, rows without that option are on it too.
    for key in list(groups):
        key = key._replace(flip=float(parse_options(key.options).get("assumed_flip", key.flip)))
        if rows := groups.get(without_assumption(key)):
            groups[key] = rows | groups[key]
    points = [point_of(list(rows.values()), key.options) for key, rows in groups.items()]
    return sorted(points, key=table_order)


def counts_stalls(result: Mapping[str, object]) -> bool:
    """Return whether a point or a summary is of a family whose stalled words are reported."""
    family = FAMILIES.get(str(result.get("family")))
    return family is not None and family.stalls


def start_notes(points: list[Point]) -> Iterator[str]:
    """Yield a sentence on each kind of side information that the points' decoders had."""
    planted = {point.get("decoder") for point in points if point["side_information"]}
    if planted:
        yield "A planted start (start=) is side information about the message."
    if any(DECODERS[name].start_is_prior for name in DECODERS if name in planted):
        yield "Belief propagation keeps that start as a prior, like a second channel."


def table_order(point: Point) -> tuple[str, str, int, float]:
    """Return a sort key that orders results by their settings, and then by noise level or Eb/N0."""
    level = -point["flip"] if point["in_db"] else point["flip"]
    return point["profile"], point["options"], point["n"], level


def point_of(rows: list[SweepRow], options: str) -> Point:
    """Add up CSV rows that have the same settings and noise level, and return their error rates."""
    first = rows[0]
    settings = parse_options(options)
    name = settings.get("family", "sourlas")
    family = FAMILIES[name]
    channel = as_choice("channel", settings.get("channel", family.default_channel), CHANNELS)
    bias = float(settings.get("bias", 0.5))
    q = int(settings["q"]) if "q" in settings else None

    words = sum(row.words for row in rows)
    errors = sum(row.bit_errors for row in rows)
    squares = sum(row.squared_errors for row in rows)
    frame_errors = sum(row.block_errors for row in rows)
    symbols = int(sum(row_facts(rows, "symbols")) or words * first.n)
    sent = sum(row_facts(rows, "sent")) or symbols * sum(parse_profile(first.profile).values())
    rate = symbols / sent
    squared_angles = row_facts(rows, "squares")

    def achievable(level: float) -> bool:
        return (family.highest_rate(CHANNELS[channel].at(level), bias, q) or 0) > rate

    useless = 1 - 1 / q if q else CHANNELS[channel].useless_level
    given_db = row_facts(rows, "ebn0")
    ebn0 = None
    if CHANNELS[channel].level_is_sigma and family.binary:
        ebn0 = given_db[0] if given_db else ebn0_for(first.flip, rate)
    return {
        "profile": first.profile,
        "n": first.n,
        "flip": first.flip,
        "ebn0_db": ebn0,
        "in_db": bool(given_db),
        "options": options,
        "label": unquote(settings.get("label", "")) or None,
        "family": name,
        "channel": channel,
        "decoder": settings.get("decoder", family.default_decoder),
        "side_information": "start" in settings,
        "rate": rate,
        "shannon_flip": None if family.angles else bisection(achievable, 0, useless),
        "words": words,
        "bit_errors": errors,
        "frame_errors": frame_errors,
        "bit_error_rate": rate_interval(errors, squares, words, symbols),
        "frame_error_rate": wilson_interval(frame_errors, words),
        "block_error_rate": wilson_interval(frame_errors, words),
        "failure_rate": wilson_interval(sum(row.lost_words for row in rows), words),
        "rms_error": sqrt(sum(squared_angles) / symbols) if squared_angles else None,
    }


def row_facts(rows: list[SweepRow], name: str) -> list[float]:
    """Return the value of the entry `name`, such as "ebn0", from each CSV row that has one.

    The entries are read from the `options` column of a sweep's file.
    """
    cells = [parse_options(row.options) for row in rows]
    return [float(options[name]) for options in cells if name in options]
