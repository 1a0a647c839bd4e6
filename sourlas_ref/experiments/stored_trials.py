"""Keep track of which trials a sweep's file holds, and add new ones to it."""

import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path

from .._inputs import require
from ..formats.locks import locked
from ..formats.sweep_csv import SweepFile, require_plain_file
from ..formats.sweep_row import SweepRow
from .points import TrialKey, key_of_row, without_assumption
from .setup import Setup

Task = tuple[Setup, TrialKey]  # one trial of an experiment


class StoredTrials:
    """The trials in a sweep's file, including those that other processes add meanwhile."""

    def __init__(self, path: str | Path) -> None:
        require_plain_file(path)
        self.file = SweepFile(path)
        self.rows: dict[TrialKey, dict[int, SweepRow]] = {}  # by the number of words
        self.added = 0
        if Path(path).exists():
            with open(path, "rb") as file:
                self.remember(self.file.read(file))

    def remember(self, rows: Iterable[SweepRow]) -> None:
        for row in rows:
            self.rows.setdefault(key_of_row(row), {})[row.words] = row

    def find(self, key: TrialKey, words: int) -> SweepRow | None:
        """Return the row of this trial, or None if it must still be run.

        Raise ValueError if the file holds the trial with a different number of words.
        """
        rows = self.rows.get(key) or self.rows.get(without_assumption(key))
        if not rows:
            return None
        found = f"{self.file.path} holds these trials with --words {max(rows)}"
        advice = "the same words would be counted twice; for more, raise --trials or change --seed"
        require(words in rows, f"{found}, and {advice}")
        return rows[words]

    def missing(self, setup: Setup, first: TrialKey) -> Iterator[Task]:
        """Yield each trial of this setup that the file lacks, given the key of its first trial."""
        for trial in range(setup.trials):
            key = first._replace(trial=trial)
            if not self.find(key, setup.words):
                yield setup, key

    def add(self, row: SweepRow, notes: list[str]) -> None:
        """Warn of the notes, and append the row unless another process has just added it."""
        for note in notes:
            warnings.warn(note, stacklevel=3)
        with open(self.file.path, "ab+") as file, locked(file):
            self.remember(self.file.read(file))
            if not self.find(key_of_row(row), row.words):
                self.file.append(file, row)
                self.remember([row])
                self.added += 1
