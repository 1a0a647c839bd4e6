"""A large cap on the trials and a long file cost nothing, and a setting with no effect is noted."""

import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from random import Random

import pytest

import sourlas_ref as ref
from sourlas_ref.experiments import Setup, read_sweep, simulate, sweep
from sourlas_ref.formats import sweep_csv
from sourlas_ref.formats.sweep_csv import KEPT_BYTES, SweepFile, read_sweep_rows

NOISY = Setup({1: 1}, 8, 0.45)


@pytest.mark.parametrize("threads", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_memory_does_not_depend_on_the_cap(tmp_path, threads):
    setup = replace(NOISY, trials=10**7, max_errors=5)
    tracemalloc.start()
    with ThreadPoolExecutor(1) as pool:
        summary = simulate(setup, pool if threads else None)
        added = sweep(tmp_path / "s.csv", [setup], pool if threads else None)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (summary["block_errors"], summary["words"], summary["notes"]) == (5, added, [])
    assert peak < 10_000_000  # A list of the trials would take a hundred times this.


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_adding_a_row_reads_only_the_end_of_the_file(tmp_path, encoding, newline):
    path = tmp_path / "s.csv"
    sweep(path, [NOISY])
    [row] = read_sweep_rows(path)
    path.write_text(path.read_text() + "# a note\n" * 5000, encoding, newline=newline)
    sizes = []

    class Counting:
        def __init__(self, file):
            self.seek = file.seek
            self.file = file

        def read(self, *size):
            data = self.file.read(*size)
            sizes.append(len(data))
            return data

    results = SweepFile(path)
    with open(path, "ab+") as file:
        results.read(file)
        for trial in 1, 2, 3:
            results.append(file, row._replace(trial=trial))
            assert results.read(Counting(file)) == [row._replace(trial=trial)]
    assert max(sizes) == KEPT_BYTES


def test_a_file_that_is_saved_again_during_a_sweep_is_read_again(tmp_path, monkeypatch):
    monkeypatch.setattr(sweep_csv, "KEPT_BYTES", 20)
    path = tmp_path / "s.csv"

    def save_with_semicolons(done, of):
        if done == 2:
            path.write_text(path.read_text().replace(",", ";"))

    sweep(path, [replace(NOISY, trials=4)], progress=save_with_semicolons)
    assert "," not in path.read_text()
    assert read_sweep(path)[0]["words"] == 4


def test_a_note_with_an_unclosed_quotation_mark_hides_no_row(tmp_path):
    path = tmp_path / "s.csv"
    sweep(path, [NOISY])
    path.write_text(path.read_text() + '"a note\n')
    assert sweep(path, [replace(NOISY, trials=5)]) == 4
    assert read_sweep(path)[0]["words"] == 5


def test_a_run_that_ends_short_of_its_errors_says_so(sourlas):
    line = "--parity --n 48 --ebn0 0 --max-errors 100"
    assert "--trials 1 ended the run short, with 1 of the 100" in sourlas(f"simulate {line}").out
    said = sourlas(f"sweep {line} --ebn0 1 --out s.csv").err
    assert said.startswith("sourlas: --trials 1 ended") and said.count("\n") == 1


def curves(path):
    found = {}
    for point in read_sweep(path):
        found.setdefault(point["options"], []).append(point["flip"])
    return found


@pytest.mark.parametrize("order", [(0.04,), (0.04, 0.06), (0.04, None), (None, 0.04)])
def test_an_assumed_noise_level_makes_one_curve(tmp_path, order):
    flips = [0.02, 0.04, 0.06]
    base = Setup({1: 1, 2: 1}, 8, 0.1, decoder="belief")
    for assumed in order:
        grid = [replace(base, flip=flip, assumed_flip=assumed) for flip in flips]
        assert sweep(tmp_path / "s.csv", grid) >= 2
        assert sweep(tmp_path / "s.csv", grid) == 0
    assert list(curves(tmp_path / "s.csv").values()) == [flips] * len(order)
    assert {point["words"] for point in read_sweep(tmp_path / "s.csv")} == {1}


def test_a_stored_sweep_that_left_out_the_true_assumed_level_resumes_and_is_whole(tmp_path):
    grid = [Setup({1: 1}, 8, f, decoder="belief", assumed_flip=0.04) for f in (0.02, 0.04, 0.06)]
    sweep(tmp_path / "s.csv", [grid[0], replace(grid[1], assumed_flip=None), grid[2]])
    assert sweep(tmp_path / "s.csv", grid) == 0
    assert curves(tmp_path / "s.csv")["decoder=belief assumed_flip=0.04"] == [0.02, 0.04, 0.06]


@pytest.mark.parametrize(
    ("options", "idle"),
    [
        ("--parity --erasure 0.3", True),
        ("--profile 1:1,3:2 --erasure 0.3 --decoder belief", True),
        ("--parity --flip 0.08 --decoder min-sum", True),
        ("--parity --sigma 1 --decoder min-sum", True),
        ("--profile 2:3 --flip 0.2 --start 0.5", True),
        ("--parity --flip 0.08", False),
        ("--profile 2:3,3:1 --flip 0.2", False),
        ("--profile 2:3 --flip 0.2 --start 0.5 --decoder min-sum", False),
    ],
)
def test_an_assumed_noise_level_is_noted_exactly_when_it_has_no_effect(sourlas, options, idle):
    line = f"{options} --n 24 --words 6 --max-sweeps 10 --assumed-flip"
    low, high = (sourlas(f"simulate --json {line} {level}").json for level in (0.02, 0.45))
    assert any("changes nothing" in note for note in low["notes"]) is idle
    assert (low["overlaps"] == high["overlaps"]) is idle
    assert sourlas(f"sweep --out s.csv --trials 2 {line} 0.02").err.count("changes nothing") == idle


@pytest.mark.parametrize(
    ("decoder", "function"), [("thermal", "thermal_cascade"), ("exact", "solve_exactly")]
)
def test_decode_names_the_function_for_a_decoder_that_it_does_not_take(decoder, function):
    with pytest.raises(ValueError, match=function):
        ref.decode([[0]], [1], 1, 0.1, Random(0), decoder=decoder)
