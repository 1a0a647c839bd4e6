"""Run a grid of experiments (a "sweep"), saving the counts to a CSV file so that it can resume.

A trial is one code and the words sent with it. Each trial adds a row to the file when it ends.
"""

import warnings
from collections.abc import Iterable
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import replace
from heapq import merge
from itertools import starmap
from pathlib import Path

from .._inputs import require
from ..formats.profiles import format_profile
from ..formats.sweep_row import SweepRow
from ..pipeline.sourlas import SourlasCode
from .notes import idle_settings
from .options import format_options, identifying_options, options_of
from .points import TrialKey
from .setup import Setup
from .stored_trials import StoredTrials, Task
from .tasks import Progress, run_tasks
from .totals import Totals
from .trials import chunk_size, chunks_of, run_chunk

MAX_TRIALS = 1_000_000  # that one sweep is sure to run, since every row is kept in memory


def sweep(
    path: str | Path,
    setups: Iterable[Setup],
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> int:
    """Run a grid of experiments, and append the error counts to a CSV file.

    Each trial (one code and the words sent with it) gets a row. Trials that the file already holds
    are skipped, so a second call resumes the work.

    Nothing can tell whether your own decoder, backend, `build` or program has changed since then.
    So a `UserWarning` says how many rows of such code are reused. After an edit, give a new label.

    Noise levels are rounded to six digits, which a spreadsheet is sure to keep.

    Args:
        path: the CSV file to start or to add to. Any number of processes may share it.
        setups: the experiments to run.
        executor: a `concurrent.futures` executor to share the work. It does not change the file.
        progress: a function that is told how many trials are done, and of how many.

    Returns:
        The number of rows that were added.
    """
    points = plan_points(setups)
    stored = StoredTrials(path)
    warn_of_reuse(points, stored)

    # These points run all their trials. One that is asked for twice is kept once.
    whole = {(key, setup.trials): (setup, key) for setup, key in points if not setup.max_errors}
    count = sum(1 for point in whole.values() for _ in stored.missing(*point))
    if count + sum(not stored.find(key, setup.words) for setup, key in points):
        open(path, "ab").close()  # A file that cannot be written is refused before any work.

    # In this order, each code is built only once.
    queues = starmap(stored.missing, whole.values())
    tasks = merge(*queues, key=lambda task: (task[1].profile, task[1].n, task[1].trial))
    for row, notes in run_tasks(count_trial, tasks, executor, progress, count):
        stored.add(row, notes)
    for setup, key in points:
        if setup.max_errors:
            run_until_errors(setup, key, stored, executor, progress)
    return stored.added


def plan_points(setups: Iterable[Setup]) -> list[Task]:
    """Return the first trial of each setup. Refuse two different setups that would share rows."""
    points = []
    seen: dict[TrialKey, Setup] = {}
    for setup in map(with_rounded_level, setups):
        setup.forget_code()
        profile = format_profile(setup.profile)
        options = format_options(identifying_options(options_of(setup), profile))
        key = TrialKey(profile, setup.n, setup.level, options, setup.seed, 0)
        points.append((setup, key))

        first = seen.setdefault(key, setup)
        require(first.words == setup.words, "one point is asked for with two --words")
        if first.own_parts != setup.own_parts:
            clash = f"two setups have different functions but one name ({options}); label each"
            require(not (setup.label or callable(setup.decoder)), clash)
            # A backend or a `build` may be a mere copy of the first, so it is not refused.
            warnings.warn(f"{clash}, or only one of them is run", stacklevel=3)
    total = sum(setup.trials for setup, _ in points if not setup.max_errors)
    require(total <= MAX_TRIALS, f"{total:,} trials in all is past the limit of {MAX_TRIALS:,}")
    return points


def warn_of_reuse(points: list[Task], stored: StoredTrials) -> None:
    """Warn if the file already has rows on a curve that runs the user's own code.

    Rows with another noise level or seed count too, since a plot joins them to the new ones.
    """
    own = {key.curve: " or ".join(setup.own_parts) for setup, key in points}
    reused = [own[key.curve] for key in stored.rows if own.get(key.curve)]
    if reused:
        parts = " or ".join(sorted(set(reused)))
        rows = f"{len(reused):,} of the rows in {stored.file.path}, made by your own {parts}"
        # Python shows a warning once, but a notebook's cell may run often. This block makes it
        # forget which warnings it has shown.
        with warnings.catch_warnings():
            warnings.warn(f"reusing {rows}; after an edit, give it a new label", stacklevel=3)


def with_rounded_level(setup: Setup) -> Setup:
    """Return the setup with its noise level rounded to the six digits that the CSV file keeps."""
    if setup.ebn0 is not None:
        return setup
    return replace(setup, flip=float(f"{setup.level:.6g}"), sigma=None, erasure=None)


def run_until_errors(
    setup: Setup,
    key: TrialKey,
    stored: StoredTrials,
    executor: Executor | None,
    progress: Progress | None,
) -> None:
    """Run a point's trials in order, until its frame errors reach the setup's `max_errors`.

    A trial that the file already holds is counted, and is not run again.
    """
    frame_errors = 0
    results = run_tasks(count_trial, stored.missing(setup, key), executor, progress, setup.trials)
    with closing(results):
        for trial in range(setup.trials):
            while not (row := stored.find(key._replace(trial=trial), setup.words)):
                stored.add(*next(results))
            frame_errors += row.block_errors
            if frame_errors >= (setup.max_errors or 0):
                return
    short = f"short of the {setup.max_errors:,} frame errors asked for"
    warnings.warn(f"--trials {setup.trials} ended at least one noise level {short}", stacklevel=3)


def count_trial(setup: Setup, key: TrialKey) -> tuple[SweepRow, list[str]]:
    """Send and decode all the words of one trial. Return its CSV row, and any warnings."""
    totals = Totals()
    try:
        for trial, words in chunks_of([key.trial], setup.words, chunk_size(setup)):
            totals.add(run_chunk(setup, trial, words))
    except ValueError as error:
        if setup.own_parts and not setup.program:  # The user's own exception is left as it is.
            raise
        level = f"noise level {key.flip:g}" if setup.ebn0 is None else f"{setup.ebn0:g} dB"
        where = f"trial {key.trial} at {level} failed, and the finished trials are saved"
        raise ValueError(f"{where}: {error}") from error
    options = key.options
    if setup.ebn0 is not None:
        options += f" ebn0={setup.ebn0:.12g}"
    if setup.kind is not SourlasCode or setup.code or "build" in setup.own_parts:
        options += f" symbols={totals.symbols} sent={totals.sent}"
    if totals.squared_angles:
        options += f" squares={totals.squared_angles[-1]:.6g}"
    row = SweepRow(
        *key._replace(options=options),
        words=len(totals.overlaps),
        bit_errors=totals.bit_errors,
        squared_errors=totals.squared_errors,
        block_errors=totals.frame_errors,
        lost_words=totals.stalled,
    )
    return row, idle_settings(setup, totals)
