"""Read a sweep's CSV file, and add up its rows into error rates with error bars.

A row holds one trial: one code, and the words sent with it. A point is the sum of the trials that
have the same settings and noise level.
"""

from collections import defaultdict
from collections.abc import Mapping
from math import sqrt
from pathlib import Path
from typing import NamedTuple, TypedDict

from .._inputs import as_choice
from ..formats.profiles import parse_profile
from ..formats.sweep_csv import read_sweep_rows
from ..formats.sweep_row import SweepRow
from ..pipeline.channels import CHANNELS, ebn0_for
from ..pipeline.families import FAMILIES
from .intervals import Interval, rate_interval, wilson_interval
from .limits import highest_noise
from .options import format_options, identifying_options, parse_options


class TrialKey(NamedTuple):
    """The settings that identify one trial (one code and its words) in a sweep's CSV file."""

    profile: str
    n: int
    flip: float
    options: str
    seed: int
    trial: int


class Point(TypedDict):
    """The error rates measured for one code profile and decoder, at one noise level."""

    profile: str
    n: int
    flip: float  # the noise level: the flip rate, sigma or the erasure rate
    ebn0_db: float | None  # for bits on the AWGN channel
    in_db: bool  # whether the noise level was given as Eb/N0
    options: str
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
    options = identifying_options(parse_options(row.options), row.profile, row.flip)
    return TrialKey(row.profile, row.n, row.flip, format_options(options), row.seed, row.trial)


def read_sweep(path: str | Path) -> list[Point]:
    """Read the results of a sweep.

    Args:
        path: the CSV file that `sweep` wrote.

    Returns:
        A dict for each combination of settings and noise level, summed over its trials and seeds.
        It holds those settings, and "bit_error_rate" and "frame_error_rate", each with the two ends
        of a 95% interval.
    """
    trials: dict[TrialKey, SweepRow] = {}
    for row in sorted(read_sweep_rows(path), key=lambda row: len(row.options)):
        key = key_of_row(row)
        # A file may hold a trial twice, once with a default spelled out. If the two have different
        # numbers of words, neither is dropped: the second keeps a curve of its own.
        if trials.setdefault(key, row).words != row.words:
            trials[key._replace(options=row.options)] = row

    groups: dict[tuple[str, str, int, float], list[SweepRow]] = defaultdict(list)
    for key, row in trials.items():
        groups[key.profile, key.options, key.n, key.flip].append(row)
    points = [point_of(rows, options=key[1]) for key, rows in groups.items()]
    return sorted(points, key=table_order)


def counts_stalls(result: Mapping[str, object]) -> bool:
    """Return whether a point or a summary is of a family whose stalled words are reported."""
    family = FAMILIES.get(str(result.get("family")))
    return family is not None and family.stalls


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
        "family": name,
        "channel": channel,
        "decoder": settings.get("decoder", family.default_decoder),
        "side_information": "start" in settings,
        "rate": rate,
        "shannon_flip": highest_noise(rate, family, CHANNELS[channel], bias, q),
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
