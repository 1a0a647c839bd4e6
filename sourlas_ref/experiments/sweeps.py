"""Grids of experiments, saved a trial at a time, so that a sweep can be killed and run again."""

import os
from collections import defaultdict
from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import fields, replace
from math import exp, sqrt
from pathlib import Path
from typing import TypedDict

from .._inputs import require
from ..extensions.channels import CHANNELS
from ..formats.counts import COLUMNS, Counts, as_text, cells_of, header_in, read_counts
from ..formats.profiles import format_profile, parse_profile
from ..formats.text import whole_file
from ..theory.shannon import binary_entropy, boundary
from .setup import Setup
from .summary import LOST
from .tasks import Progress, run_tasks
from .trials import run_chunk, word_ranges

Z = 1.96  # for 95% intervals
OWN_COLUMN = (
    "profile",
    "n",
    "flip",
    "trials",
    "words",
    "seed",
    "backend",
)  # or, for the last, no effect


class Point(TypedDict):
    profile: str
    n: int
    flip: float
    options: str
    side_information: bool
    shannon_flip: float
    words: int
    bit_errors: int
    bit_error_rate: tuple[float, float, float]  # the estimate, and the ends of its interval
    block_error_rate: tuple[float, float, float]
    failure_rate: tuple[float, float, float]


def key_of(setup: Setup, trial: int) -> tuple[str, int, float, str, int, int]:
    def shown(value: object) -> str:
        if isinstance(value, str) or callable(value):
            return str(getattr(value, "__name__", value))
        return "+".join(map(str, value)) if isinstance(value, Iterable) else f"{value:.12g}"

    values = (
        (field, getattr(setup, field.name))
        for field in fields(Setup)
        if field.name not in OWN_COLUMN
    )
    options = " ".join(
        f"{field.name}={shown(value)}" for field, value in values if value != field.default
    )
    return format_profile(setup.profile), setup.n, setup.flip, options, setup.seed, trial


def count_trial(setup: Setup, trial: int) -> Counts:
    errors = [
        word.errors[-1] for words in word_ranges(setup) for word in run_chunk(setup, trial, words)
    ]
    lost = sum(1 - 2 * wrong / setup.n < LOST for wrong in errors)
    return Counts(
        *key_of(setup, trial),
        len(errors),
        sum(errors),
        sum(e * e for e in errors),
        sum(map(bool, errors)),
        lost,
    )


def sweep(
    path: str | Path,
    setups: Iterable[Setup],
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> int:
    """Run each trial that the file does not hold yet, and append its row.

    Returns how many were run.

    Flip rates are kept to six digits, which is what a spreadsheet is sure to give back.
    """
    path = Path(path)
    rows, table = read_counts(path) if path.exists() else ([], [COLUMNS])
    words, tasks = {row[:6]: row.words for row in rows}, []
    for setup in (replace(setup, flip=float(f"{setup.flip:.6g}")) for setup in setups):
        for trial in range(setup.trials):
            if (key := key_of(setup, trial)) not in words:
                words[key] = setup.words
                tasks.append((setup, trial))
            advice = (
                "the same words would be counted twice; for more, raise --trials or change --seed"
            )
            require(
                words[key] == setup.words,
                f"{path} holds these trials with --words {words[key]}, and {advice}",
            )
    if not tasks:
        return 0
    tasks.sort(
        key=lambda task: (format_profile(task[0].profile), task[0].n, task[1])
    )  # so that each code is built once
    with whole_file(path, overwrite=True) as draft:
        draft.write_bytes(as_text(table).encode("utf-8", "surrogateescape"))
    *_, names = filter(None, map(header_in, table))
    with open(path, "a", encoding="utf-8", newline="") as file:
        for row in run_tasks(count_trial, tasks, executor, progress):
            file.write(as_text([[cells_of(row).get(name, "") for name in names]]))
            file.flush()
            os.fsync(file.fileno())
    return len(tasks)


def share_interval(count: int, words: int) -> tuple[float, float, float]:
    """A share of words, with Wilson's interval.

    >>> [round(x, 3) for x in share_interval(0, 100)]
    [0.0, 0.0, 0.037]
    """
    middle, half = count + Z * Z / 2, Z * sqrt(count * (words - count) / words + Z * Z / 4)
    p, low, high = (
        count / words,
        (middle - half) / (words + Z * Z),
        (middle + half) / (words + Z * Z),
    )
    return p, max(0.0, min(low, p)), min(1.0, max(high, p))


def rate_interval(errors: int, squares: int, words: int, n: int) -> tuple[float, float, float]:
    """The bit error rate, with an interval from the spread across words, taken on a log scale so
    that it stays above 0.

    With no errors, or one word, there is no spread. But the rate cannot pass the share of words
    with errors.

    >>> [round(x, 4) for x in rate_interval(40, 500, 4, 1000)]
    [0.01, 0.0057, 0.0176]
    """
    p = errors / (words * n)
    if not errors or words == 1:
        return p, 0.0, share_interval(bool(errors), words)[2]
    relative = sqrt(max(0, squares * words / errors**2 - 1) / (words - 1))
    return p, p * exp(-Z * relative), min(1.0, p * exp(Z * relative))


def read_sweep(path: str | Path) -> list[Point]:
    """Each point of the file, with its trials and seeds pooled."""
    groups: dict[tuple[str, str, int, float], list[Counts]] = defaultdict(list)
    for row in read_counts(path)[0]:
        groups[row.profile, row.options, row.n, row.flip].append(row)
    return [point_of(groups[key]) for key in sorted(groups)]


def point_of(rows: list[Counts]) -> Point:
    first, (words, errors, squares, blocks, lost) = (
        rows[0],
        map(sum, zip(*(row[6:] for row in rows), strict=True)),
    )
    options = dict(option.split("=") for option in first.options.split())
    channel = options.get("channel", "binary")
    needed = binary_entropy(float(options.get("bias", 0.5))) / sum(
        parse_profile(first.profile).values()
    )
    limit = boundary(
        lambda f: CHANNELS[channel].capacity(f) > needed, 0, 0.5 if channel == "binary" else 100
    )
    return {
        "profile": first.profile,
        "n": first.n,
        "flip": first.flip,
        "options": first.options,
        "side_information": "start" in options,
        "shannon_flip": limit,
        "words": words,
        "bit_errors": errors,
        "bit_error_rate": rate_interval(errors, squares, words, first.n),
        "block_error_rate": share_interval(blocks, words),
        "failure_rate": share_interval(lost, words),
    }
