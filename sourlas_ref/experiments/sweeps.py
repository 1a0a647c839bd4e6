"""Grids of experiments, saved a trial at a time, so that a sweep can be killed and run again."""

from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import replace
from itertools import chain
from pathlib import Path

from .._inputs import require
from ..formats.counts import Counts
from ..formats.ledger import Ledger, require_plain_file
from ..formats.profiles import format_profile
from .options import essential, format_options, options_of
from .points import Key, key_of_row
from .setup import Setup
from .summary import add_up
from .tasks import Progress, run_tasks
from .trials import run_chunk, word_ranges

MAX_TRIALS = 1_000_000  # in one sweep, since each is planned before any is run


def key_of(setup: Setup, trial: int) -> Key:
    profile = format_profile(setup.profile)
    options = essential(options_of(setup), profile, setup.flip)
    return Key(profile, setup.n, setup.flip, format_options(options), setup.seed, trial)


def count_trial(setup: Setup, trial: int) -> Counts:
    chunks = (run_chunk(setup, trial, words) for words in word_ranges(setup))
    totals = add_up(chain.from_iterable(chunks))
    key = key_of(setup, trial)
    options = key.options
    if setup.family != "sourlas" or setup.code:
        options += f" symbols={totals.symbols} sent={totals.sent}"
    if totals.squared_errors:
        options += f" squares={totals.squared_errors[-1]:.6g}"
    return Counts(
        *key._replace(options=options),
        words=len(totals.overlaps),
        bit_errors=totals.errors[-1],
        squared_errors=totals.squared_counts,
        block_errors=totals.block_errors,
        lost_words=totals.lost_words,
    )


def sweep(
    path: str | Path,
    setups: Iterable[Setup],
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> int:
    """Run each trial that the file does not hold yet, and append its row. Returns their number.

    Any number of processes may share the file. Flip rates are kept to six digits, which is what a
    spreadsheet is sure to give back.
    """
    require_plain_file(path)
    setups = [replace(setup, flip=float(f"{setup.flip:.6g}")) for setup in setups]
    total = sum(setup.trials for setup in setups)
    require(total <= MAX_TRIALS, f"{total:,} trials in all is past the limit of {MAX_TRIALS:,}")
    ledger = Ledger(path)
    held: dict[Key, set[int]] = {}  # for each trial in the file, its number of words

    def note(rows: Iterable[Counts]) -> None:
        for row in rows:
            held.setdefault(key_of_row(row), set()).add(row.words)

    def is_new(key: Key, words: int) -> bool:
        if key not in held:
            return True
        found = f"{path} holds these trials with --words {max(held[key])}"
        advice = "the same words would be counted twice; for more, raise --trials or change --seed"
        require(words in held[key], f"{found}, and {advice}")
        return False

    if Path(path).exists():
        note(ledger.read(Path(path).read_bytes()))
    tasks: dict[Key, tuple[Setup, int]] = {}
    for setup in setups:
        first = key_of(setup, 0)
        for trial in range(setup.trials):
            key = first._replace(trial=trial)
            if is_new(key, setup.words):
                planned, _ = tasks.setdefault(key, (setup, trial))
                require(planned.words == setup.words, "one point is asked for with two --words")
    if tasks:
        open(path, "ab").close()  # so that a file which cannot be written is refused now

    # In this order, each code is built only once.
    order = sorted(tasks, key=lambda key: (key.profile, key.n, key.trial))
    added = 0
    for row in run_tasks(count_trial, [tasks[key] for key in order], executor, progress):
        with ledger.appending() as (fresh, more):
            note(fresh)
            if is_new(key_of_row(row), row.words):  # another process may have been quicker
                more.append(row)
                added += 1
    return added
