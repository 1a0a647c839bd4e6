"""Run a grid of experiments (a "sweep"), saving the counts to a CSV file so that it can resume.

A trial is one code and the words sent with it. Each trial adds a row to the file when it ends.
"""

import warnings
from collections.abc import Iterable
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import replace
from itertools import chain
from pathlib import Path

from .._inputs import require
from ..formats.profiles import format_profile
from ..formats.sweep_csv import SweepFile, require_plain_file
from ..formats.sweep_row import SweepRow
from ..pipeline.sourlas import SourlasCode
from .batch_trials import batch_decoder_for
from .notes import idle_settings
from .options import format_options, identifying_options, options_of
from .points import TrialKey, key_of_row
from .setup import Setup
from .tasks import Progress, run_tasks
from .totals import add_up
from .trials import run_chunk, word_ranges

MAX_TRIALS = 1_000_000  # in one sweep, since each is planned before any is run


def sweep(
    path: str | Path,
    setups: Iterable[Setup],
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> int:
    """Run a grid of experiments, and append the error counts to a CSV file.

    Each trial (one code and the words sent with it) gets a row. Trials that the file already holds
    are skipped, so a second call resumes the work.

    Noise levels are rounded to six digits, which a spreadsheet is sure to keep.

    Args:
        path: the CSV file to start or to add to. Any number of processes may share it.
        setups: the experiments to run.
        executor: a `concurrent.futures` executor to share the work. It does not change the file.
        progress: a function that is told how many trials are done, and of how many.

    Returns:
        The number of rows that were added.
    """
    require_plain_file(path)
    setups = [with_rounded_level(setup) for setup in setups]
    total = sum(setup.trials for setup in setups)
    require(total <= MAX_TRIALS, f"{total:,} trials in all is past the limit of {MAX_TRIALS:,}")
    stored = StoredTrials(path)
    points = [(setup, trial_keys(setup)) for setup in setups]
    missing: dict[TrialKey, Setup] = {}
    for setup, keys in points:
        for key in keys:
            if stored.lacks(key, setup.words):
                planned = missing.setdefault(key, setup)
                require(planned.words == setup.words, "one point is asked for with two --words")
    if missing:
        open(path, "ab").close()  # A file that cannot be written is refused before any work.

    # In this order, each code is built only once.
    order = sorted(missing, key=lambda key: (key.profile, key.n, key.trial))
    tasks = [(missing[key], key) for key in order if missing[key].max_errors is None]
    for row, note in run_tasks(count_trial, tasks, executor, progress):
        stored.add(row, note)
    for setup, keys in points:
        if setup.max_errors:
            run_until_errors(setup, keys, stored, executor, progress)
    return stored.added


def with_rounded_level(setup: Setup) -> Setup:
    """Return the setup with its noise level rounded to the six digits that the CSV file keeps."""
    if setup.ebn0 is not None:
        return setup
    return replace(setup, flip=float(f"{setup.level:.6g}"), sigma=None, erasure=None)


def trial_keys(setup: Setup) -> list[TrialKey]:
    """Return, for each trial of an experiment, the settings that identify its row in the file."""
    profile = format_profile(setup.profile)
    options = format_options(identifying_options(options_of(setup), profile, setup.level))
    first = TrialKey(profile, setup.n, setup.level, options, setup.seed, 0)
    return [first._replace(trial=trial) for trial in range(setup.trials)]


class StoredTrials:
    """The trials in a sweep's file, including those that other processes add meanwhile."""

    def __init__(self, path: str | Path) -> None:
        self.file = SweepFile(path)
        self.rows: dict[TrialKey, dict[int, SweepRow]] = {}  # by the number of words
        self.added = 0
        if Path(path).exists():
            self.remember(self.file.read(Path(path).read_bytes()))

    def remember(self, rows: Iterable[SweepRow]) -> None:
        for row in rows:
            self.rows.setdefault(key_of_row(row), {})[row.words] = row

    def lacks(self, key: TrialKey, words: int) -> bool:
        """Return whether the file lacks this trial, so that it must still be run.

        Raise ValueError if the file holds the trial with a different number of words.
        """
        if key not in self.rows:
            return True
        found = f"{self.file.path} holds these trials with --words {max(self.rows[key])}"
        advice = "the same words would be counted twice; for more, raise --trials or change --seed"
        require(words in self.rows[key], f"{found}, and {advice}")
        return False

    def add(self, row: SweepRow, note: str | None) -> None:
        """Append one trial's row to the CSV file, unless another process has just added it.

        If `note` is not None, it is issued as a warning.
        """
        if note:
            warnings.warn(note, stacklevel=3)
        with self.file.appending() as (new_rows, to_add):
            self.remember(new_rows)
            if self.lacks(key_of_row(row), row.words):
                to_add.append(row)
                self.added += 1
        self.remember([row])


def run_until_errors(
    setup: Setup,
    keys: list[TrialKey],
    stored: StoredTrials,
    executor: Executor | None,
    progress: Progress | None,
) -> None:
    """Run an experiment's trials in order, until its frame errors reach `setup.max_errors`.

    A trial that the file already holds is counted, and is not run again.
    """
    tasks = [(setup, key) for key in keys if stored.lacks(key, setup.words)]
    to_run = {key for _, key in tasks}
    frame_errors = 0
    with closing(run_tasks(count_trial, tasks, executor, progress)) as results:
        for key in keys:
            if key in to_run:
                row, note = next(results)
                stored.add(row, note)
            frame_errors += stored.rows[key][setup.words].block_errors
            if frame_errors >= (setup.max_errors or 0):
                return


def count_trial(setup: Setup, key: TrialKey) -> tuple[SweepRow, str | None]:
    """Send and decode all the words of one trial, and return its CSV row and a warning or None.

    The warning says that the user's own decoding functions were never called.
    """
    chunks = (
        run_chunk(setup, key.trial, words) for words in word_ranges(setup, batch_decoder_for(setup))
    )
    try:
        totals = add_up(chain.from_iterable(chunks))
    except ValueError as error:
        level = f"noise level {key.flip:g}" if setup.ebn0 is None else f"{setup.ebn0:g} dB"
        where = f"trial {key.trial} at {level} failed, and the finished trials are saved"
        raise ValueError(f"{where}: {error}") from error
    options = key.options
    if setup.ebn0 is not None:
        options += f" ebn0={setup.ebn0:.12g}"
    if setup.kind is not SourlasCode or setup.code:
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
    return row, "; ".join(idle_settings(setup, totals))
