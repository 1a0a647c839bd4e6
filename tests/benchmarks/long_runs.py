"""Measure what a cap on the trials, a long sweep file and `compare` cost.

Run from the project's root: PYTHONPATH=.:tests python tests/benchmarks/long_runs.py

With `--max-errors`, a run that ends early takes the same memory for `--trials 1e7` as for
`--trials 10`. A sweep reads its file once when it starts. After that, adding a row to 500,000 rows
takes 1.03 times as long as adding it to a new file. `compare` takes 0.99 times as long as
simulating each side a word at a time. Both are medians of 21 alternating runs, in which single
ratios ranged from 0.7 to 1.5.
"""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from clocks import child, spread, timed

from sourlas_ref.experiments import Setup, compare, simulate, sweep
from sourlas_ref.experiments.stored_trials import StoredTrials
from sourlas_ref.formats.sweep_csv import SweepFile, read_sweep_rows

TINY = Setup({1: 1}, 8, 0.25)
ROUNDS = range(1, 22)


def print_memory(folder):
    for command in "simulate", "sweep":
        peaks = []
        for trials in "10", "1e6", "1e7":
            out = f"--out {folder}/{trials}.csv" if command == "sweep" else ""
            line = f"{command} --parity --n 48 --ebn0 0 --max-errors 5 --trials {trials} {out}"
            peaks.append(f"{child(line).megabytes:.1f} MB for {trials}")
        print(f"{command}, peak memory by --trials: {', '.join(peaks)}")


def write_rows(path, count):
    sweep(path, [TINY])
    [row] = read_sweep_rows(path)
    results = SweepFile(path)
    with open(path, "ab+") as file:
        results.read(file)
        file.writelines(results.bytes_to_add(row._replace(trial=t)) for t in range(1, count))
    return row


def seconds_to_add(stored, row, seed):
    rows = [row._replace(seed=seed, trial=trial) for trial in range(200)]
    return timed(list, (stored.add(row, []) for row in rows))[0]


def print_appending(folder):
    """The one reading of the file, when a sweep starts, is timed apart."""
    for count in 50_000, 500_000:
        path = Path(folder, f"rows{count}.csv")
        row = write_rows(path, count)
        reading, long = timed(StoredTrials, path)
        ratios = []
        for seed in ROUNDS:
            new = StoredTrials(Path(folder, f"new{count}-{seed}.csv"))
            ratios.append(seconds_to_add(long, row, seed) / seconds_to_add(new, row, seed))
        print(f"adding a row to {count:,} rows, over adding it to a new file: {spread(ratios)}")
        print(f"reading those rows once: {reading:.1f} seconds")


def print_comparing():
    """With 11 words, neither decoder has a batch path in `simulate`."""
    descent = Setup({2: 5, 9: 2}, 500, 0.24, start=0.3, words=11)
    sides = [descent, replace(descent, decoder="layered")]
    ratios = []
    for i in ROUNDS:
        together, _ = timed(compare, [replace(side, seed=i) for side in sides])
        simulate(TINY)  # This empties the cache of codes.
        apart, _ = timed(list, (simulate(replace(side, seed=i)) for side in sides))
        ratios.append(together / apart)
    print(f"compare, over simulating each side a word at a time: {spread(ratios)}")


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        print_memory(folder)
        print_appending(folder)
    print_comparing()
