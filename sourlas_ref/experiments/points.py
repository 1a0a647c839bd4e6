"""A sweep's file read back: its trials pooled into points, with their intervals."""

from collections import defaultdict
from math import sqrt
from pathlib import Path
from typing import NamedTuple, TypedDict

from .._inputs import as_choice
from ..formats.counts import Counts
from ..formats.ledger import read_counts
from ..formats.profiles import parse_profile
from ..pipeline.channels import CHANNELS
from ..pipeline.families import FAMILIES
from .intervals import Interval, rate_interval, share_interval
from .options import essential, format_options, parse_options


class Key(NamedTuple):
    """Which trial of which point."""

    profile: str
    n: int
    flip: float
    options: str
    seed: int
    trial: int


class Point(TypedDict):
    profile: str
    n: int
    flip: float
    options: str
    family: str
    channel: str
    side_information: bool
    rate: float
    shannon_flip: float | None  # the noise level past which this rate cannot be free of errors
    words: int
    bit_errors: int
    bit_error_rate: Interval
    block_error_rate: Interval
    failure_rate: Interval
    rms_error: float | None  # for phases


def key_of_row(row: Counts) -> Key:
    options = essential(parse_options(row.options), row.profile, row.flip)
    return Key(row.profile, row.n, row.flip, format_options(options), row.seed, row.trial)


def read_sweep(path: str | Path) -> list[Point]:
    """Each point of the file, with its trials and seeds pooled."""
    trials: dict[Key, Counts] = {}
    for row in sorted(read_counts(path), key=lambda row: len(row.options)):
        key = key_of_row(row)
        # A file may hold a trial twice, once with a default spelled out. If the two were run with
        # other numbers of words, neither is dropped: the second keeps a curve of its own.
        if trials.setdefault(key, row).words != row.words:
            trials[key._replace(options=row.options)] = row

    groups: dict[tuple[str, str, int, float], list[Counts]] = defaultdict(list)
    for key, row in trials.items():
        groups[key.profile, key.options, key.n, key.flip].append(row)
    return [point_of(groups[key], options=key[1]) for key in sorted(groups)]


def point_of(rows: list[Counts], options: str) -> Point:
    first = rows[0]
    settings = parse_options(options)
    name = settings.get("family", "sourlas")
    family = FAMILIES[name]
    channel = as_choice("channel", settings.get("channel", family.channel), CHANNELS)
    bias = float(settings.get("bias", 0.5))
    parameter = int(settings["q"]) if "q" in settings else None

    words = sum(row.words for row in rows)
    errors = sum(row.bit_errors for row in rows)
    squares = sum(row.squared_errors for row in rows)
    symbols = int(measured(rows, "symbols") or words * first.n)
    sent = measured(rows, "sent") or symbols * sum(parse_profile(first.profile).values())
    squared_angles = measured(rows, "squares")
    return {
        "profile": first.profile,
        "n": first.n,
        "flip": first.flip,
        "options": options,
        "family": name,
        "channel": channel,
        "side_information": "start" in settings,
        "rate": symbols / sent,
        "shannon_flip": family.shannon_level(symbols / sent, channel, bias, parameter),
        "words": words,
        "bit_errors": errors,
        "bit_error_rate": rate_interval(errors, squares, words, symbols),
        "block_error_rate": share_interval(sum(row.block_errors for row in rows), words),
        "failure_rate": share_interval(sum(row.lost_words for row in rows), words),
        "rms_error": None if squared_angles is None else sqrt(squared_angles / symbols),
    }


def measured(rows: list[Counts], name: str) -> float | None:
    """The total of a sum that the rows keep among their options, if they do."""
    cells = [parse_options(row.options) for row in rows]
    if all(name in options for options in cells):
        return sum(float(options[name]) for options in cells)
    return None
