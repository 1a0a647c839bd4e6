"""Shared files, signals, closed pipes and limits."""

import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from random import Random

import pytest
from helpers import ROOT, SOURLAS

import sourlas_ref as ref
from sourlas_ref.cli.processes import pool_of
from sourlas_ref.experiments import Setup, read_sweep, sweep
from sourlas_ref.formats import write_matrix
from sourlas_ref.formats.sweep_csv import HEADER, read_sweep_rows
from sourlas_ref.formats.sweep_row import cells_of

posix = pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals and pipes")
ONE, OTHER = Setup({2: 3, 3: 1}, 8, 0.25), Setup({2: 3, 3: 1}, 9, 0.25)


def start(*arguments, program=SOURLAS, **settings):
    command = [*program, *map(str, arguments)]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, cwd=ROOT, start_new_session=True, **quiet | settings)


def wait_until(condition):
    for _ in range(12_000):
        if condition():
            return
        time.sleep(0.005)
    raise AssertionError("gave up waiting")


def has_rows(path, count=1):
    return path.exists() and path.read_bytes().count(b"\n") > count


@posix
@pytest.mark.parametrize("rounds", [1, pytest.param(8, marks=pytest.mark.slow)])
def test_sweeps_that_race_and_are_killed_lose_nothing_and_count_nothing_twice(tmp_path, rounds):
    path, rng, trials = tmp_path / "s.csv", Random(0), 25 * rounds
    line = ["sweep", "--profile", "2:3,3:1", "--n", 20, "--trials", trials, "--out", path, "--flip"]
    grids = [(0.1, 0.2), (0.2, 0.3), (0.3, 0.1)]
    for _ in range(rounds):
        before = path.read_bytes() if path.exists() else b""
        children = [start(*line, *grid) for grid in grids]
        wait_until(partial(has_rows, path, before.count(b"\n") + 1))
        for child in children[1:] if rounds == 1 else children:
            time.sleep(0.02 * rng.random())
            child.kill()
        assert [child.communicate()[1] for child in children] == [b""] * 3
        assert path.read_bytes().startswith(before)
        if len(read_sweep_rows(path)) > 3 * trials - 2:
            break
    children = [start(*line, *grid) for grid in grids[1:]]
    assert [(child.communicate()[1], child.returncode) for child in children] == [(b"", 0)] * 2

    alone = tmp_path / "alone.csv"
    sweep(alone, [Setup({2: 3, 3: 1}, 20, flip, trials) for flip in (0.1, 0.2, 0.3)])
    assert sorted(path.read_text().splitlines()) == sorted(alone.read_text().splitlines())


@pytest.mark.parametrize("looks", [1, 2, 3, 4])
def test_a_sweep_accepts_a_file_that_another_sweep_has_just_created(tmp_path, monkeypatch, looks):
    path, real_stat, seen = tmp_path / "s.csv", os.stat, []

    def stat_and_then_create(name, **options):
        try:
            return real_stat(name, **options)
        finally:
            seen.append(str(name))
            if seen.count(str(path)) == looks:
                open(path, "ab").close()

    monkeypatch.setattr(os, "stat", stat_and_then_create)
    assert sweep(path, [ONE]) == 1


@posix
def test_a_sweep_waits_for_the_lock(tmp_path):
    from concurrent.futures import ThreadPoolExecutor, wait

    from sourlas_ref.formats.locks import locked

    path = tmp_path / "s.csv"
    with ThreadPoolExecutor(1) as thread, open(path, "ab") as file:
        with locked(file):
            run = thread.submit(sweep, path, [ONE])
            assert not wait([run], timeout=0.2).done
        assert run.result() == 1


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_torn_row_is_closed_and_passed_over_when_another_comes_first(tmp_path, encoding):
    path = tmp_path / "s.csv"
    sweep(path, [ONE, OTHER])
    expected = read_sweep(path)
    header, _, row = path.read_text().splitlines(keepends=True)
    whole = (header + row).encode(encoding)
    for length in range(len(header.encode(encoding)), len(whole), 3):
        path.write_bytes(whole[:length])
        sweep(path, [ONE, OTHER])
        assert path.read_bytes().startswith(whole[:length])
        assert read_sweep(path) == expected


def test_the_owners_bytes_stay_and_new_rows_follow_the_files_dialect(tmp_path):
    path = tmp_path / "s.csv"
    sweep(path, [ONE])
    cells = cells_of(read_sweep_rows(path)[0])
    lines = [
        "\ufeffMy study",
        ";".join(["label", *cells, "sum"]),
        ";".join(["#1", *cells.values(), " =1+1"]),
        "# ask about this",
        'a note, with a "stray quote;"and no end',
    ]
    mine = "\r\n".join(lines).encode()
    path.write_bytes(mine)
    assert sweep(path, [ONE, OTHER]) == 1
    assert path.read_bytes().startswith(mine + b'"\r\n;1;{2:3,3:1};9;')
    assert [point["n"] for point in read_sweep(path)] == [8, 9]


def test_a_default_spelled_out_is_the_same_point(sourlas):
    line = "sweep --profile 2:3,3:1 --n 8 --flip 0.25 --out s.csv --json"
    spelled = "--ties flip --stages 2,3 --max-sweeps 100 --assumed-flip 0.25 --decoder descent"
    runs = ("", spelled, "--ties keep", "--max-sweeps 99")
    assert [sourlas(f"{line} {more}").json["added"] for more in runs] == [1, 0, 1, 1]


@pytest.mark.parametrize(("words", "expected"), [(1, [1]), (2, [1, 2])])
def test_a_stored_file_with_both_spellings_opens_and_counts_no_word_twice(
    tmp_path, words, expected
):
    path = tmp_path / "s.csv"
    sweep(path, [ONE])
    [row] = read_sweep_rows(path)
    twin = cells_of(row._replace(options="ties=flip", words=words))
    path.write_text(path.read_text() + ",".join(f'"{cell}"' for cell in twin.values()) + "\n")
    assert [point["words"] for point in read_sweep(path)] == expected
    assert sweep(path, [ONE]) == 0


def test_two_sweeps_that_disagree_on_the_words_leave_a_file_that_opens(tmp_path):
    path = tmp_path / "s.csv"

    def rival(done, of):
        sweep(path, [Setup({2: 3, 3: 1}, 8, 0.25, words=2)])

    with pytest.raises(ValueError, match="counted twice"):
        sweep(path, [ONE], progress=rival)
    assert [point["words"] for point in read_sweep(path)] == [2]


def shifted(n, profile, rng, by=0):
    return [[(i + by) % n for i in check] for check in ref.make_code(n, profile, rng)]


@pytest.mark.filterwarnings("ignore:reusing")
def test_any_builder_of_codes_makes_a_curve_of_its_own(tmp_path):
    builders = shifted, partial(shifted, by=1), partial(shifted, by=2)
    setups = [Setup({2: 3}, 8, 0.25, build=build) for build in builders]
    assert [sweep(tmp_path / "s.csv", setups) for _ in range(2)] == [3, 0]
    assert len(read_sweep(tmp_path / "s.csv")) == 3


def test_a_builders_name_with_spaces_in_a_stored_file_opens(tmp_path):
    sweep(tmp_path / "s.csv", [ONE])
    name = "build=functools.partial(<function f at 0x7f>, by=1)"
    cells = cells_of(read_sweep_rows(tmp_path / "s.csv")[0]._replace(options=name))
    (tmp_path / "s.csv").write_text(HEADER + ",".join(f'"{cell}"' for cell in cells.values()))
    assert read_sweep(tmp_path / "s.csv")[0]["options"] == name


def test_a_doubtful_comma_is_explained(sourlas):
    line = "sweep --profile 2:1 --out s.csv"
    assert "read as 2 and 100" in sourlas(f"{line} --n 2,100 --flip 0").err
    assert "read as 0 and 25" in sourlas(f"{line} --n 8 --flip 0,25").err
    assert sourlas(f"{line} --n 8,16 --flip 0.1,0.2").err == ""


@posix
@pytest.mark.parametrize("out", ["pipe", "-", "."])
def test_a_sweep_needs_a_plain_file(sourlas, out):
    os.mkfifo("pipe")
    assert sourlas(f"sweep --profile 2:3 --n 8 --flip 0.1 --out {out}").refused("not a plain file")
    assert os.listdir() == ["pipe"]


def test_send_can_write_to_standard_output(sourlas):
    Path("in").write_text("Sourlas")
    outcome = sourlas("send in --out - --flip 0.01 --n 50")
    assert (outcome.out, "arrived whole" in outcome.err) == ("Sourlas", True)
    assert os.listdir() == ["in"]


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@posix
@pytest.mark.parametrize(
    ("name", "whole_group"),
    [
        ("SIGINT", True),
        slow("SIGTERM", False),
        slow("SIGTERM", True),
        slow("SIGHUP", False),
        slow("SIGKILL", False),
    ],
)
def test_no_worker_outlives_a_signal(tmp_path, name, whole_group):
    number, path = getattr(signal, name), tmp_path / "s.csv"
    line = ["sweep", "--profile", "2:3,3:1", "--n", 60, "--flip", 0.2, "--trials", 3000]
    child = start(*line, "--jobs", 2, "--out", path, preexec_fn=default_signals)
    wait_until(partial(has_rows, path))
    (os.killpg if whole_group else os.kill)(child.pid, number)
    said = child.communicate(timeout=60)[1]  # this waits for every holder of the pipe
    if name != "SIGKILL":
        assert (child.returncode, said) == (128 + number, b"sourlas: interrupted\n")
    assert read_sweep(path)


@posix
@pytest.mark.slow
@pytest.mark.parametrize("method", ["spawn", "forkserver"])
@pytest.mark.parametrize("name", ["SIGHUP", "SIGINT", "SIGTERM"])
def test_a_signal_to_the_group_is_quiet_however_workers_are_started(tmp_path, method, name):
    number, path = getattr(signal, name), tmp_path / "s.csv"
    program = (
        f"import multiprocessing, sys; multiprocessing.set_start_method({method!r}); "
        "from sourlas_ref.cli import main; sys.exit(main())"
    )
    line = f"sweep --profile 2:3,3:1 --n 60 --flip 0.2 --trials 3000 --jobs 2 --out {path}"
    child = start(
        *line.split(), program=[sys.executable, "-c", program], preexec_fn=default_signals
    )
    wait_until(partial(has_rows, path))
    os.killpg(child.pid, number)
    said = child.communicate(timeout=60)[1]
    assert (child.returncode, said) == (128 + number, b"sourlas: interrupted\n")


def test_python_in_a_browser_runs_every_job_in_one_process(monkeypatch):
    monkeypatch.setattr(sys, "platform", "emscripten")
    with pool_of(2) as pool:
        assert pool is None


def default_signals():
    """The tests may have been started in the background, where these are ignored."""
    for number in signal.SIGINT, signal.SIGHUP:
        signal.signal(number, signal.SIG_DFL)


@posix
def test_a_signal_leaves_no_draft_and_keeps_the_old_file(tmp_path):
    out = tmp_path / "out.txt"
    out.write_text("old")
    with start("transmit", "--flip", 0.1, "--out", out, "--force", stdin=subprocess.PIPE) as child:
        wait_until(lambda: len(os.listdir(tmp_path)) == 2)
        child.terminate()
        assert child.wait() == 128 + signal.SIGTERM
    assert (os.listdir(tmp_path), out.read_text()) == (["out.txt"], "old")


@posix
@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("decode --code {0}/a.alist --flip 0 {0}/word.txt", 1),
        slow("send {0}/word.txt --out - --flip 0.4 --profile 1:1 --n 8", 1),
        slow("check --only energy --save {0} -- {1} -c pass", 1),
        slow("simulate --flip 2", 2),
        slow("cases", 0),
        slow("encode --parity --code {0}/h.alist {0}/word.txt", 0),
    ],
)
def test_a_closed_pipe_does_not_change_the_exit_status(tmp_path, line, status):
    write_matrix(tmp_path / "a.alist", [[0], [0], [0, 1]], 2)
    write_matrix(tmp_path / "h.alist", [[0, 1, 2, 3]], 4)
    (tmp_path / "word.txt").write_text("011\n" * 3)
    reader, writer = os.pipe()
    os.close(reader)
    child = start(*line.format(tmp_path, sys.executable).split(), stdout=writer, stderr=writer)
    os.close(writer)
    assert child.wait() == status


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs limits on memory and processor time")
@pytest.mark.parametrize(
    "line",
    [
        "design --rate 1/7 --flip 0.25 --n 1e9",
        "extend gallager --n 1e6 --flip 0.1",
        "cases --random 1e9",
        "code info {0}/huge.mtx",
        "code make --profile 2:1e9 --n 50 --out {0}/a.alist",
        "simulate --profile 2:3 --n 1e9 --flip 0.1",
        "basin --profile 2:3 --n 100 --flip 0.1 --trials 1e9",
        "sweep --profile 2:3 --n 100 --flip 0.1 0.2 --trials 1e7 --out {0}/s.csv",
    ],
)
def test_input_past_a_limit_is_refused_before_it_costs_anything(tmp_path, line):
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (200 << 20,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (10, 10))

    banner = "%%MatrixMarket matrix coordinate pattern general"
    (tmp_path / "huge.mtx").write_text(f"{banner}\n25000000 2000000 0\n")
    child = start(*line.format(tmp_path).split(), preexec_fn=cap)
    said = child.communicate()[1].decode()
    assert (child.returncode, said.count("\n"), "memory" in said) == (2, 1, False), said
