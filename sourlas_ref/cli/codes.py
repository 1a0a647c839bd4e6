"""`sourlas code make` and `code info`: a code as a file."""

from collections import Counter
from contextlib import suppress
from itertools import groupby
from random import Random
from typing import TypedDict

from ..construction import make_code
from ..extensions.elimination import rank
from ..extensions.gallager import gallager_code
from ..fast.collector import no_gc
from ..formats.matrices import read_matrix, write_matrix, writer_for
from ..formats.profiles import format_profile
from ..formats.text import may_write
from ..loops import homes_of, short_loops
from ..pipeline.receiver import QUICK_RANK
from ..records import Checks
from .console import report, table
from .options import Args, Commands, add_command, add_group

MAX_MEETINGS = 2_000_000_000  # Counting loops takes the sum over spins of C squared.
MOST_RUNS = 8  # of positions, in the text; the JSON has them all
TOO_LARGE = "too large to compute"


class Reading(TypedDict):
    """One way to take the matrix for a code."""

    kind: str
    flags: list[str]
    message_length: int | None
    word_length: int


class Facts(TypedDict):
    columns: int
    rows: int
    ones: int
    rank: int | None
    kind: str  # of the reading that needs no turning over
    rate: float | None  # of that reading
    readings: list[Reading]
    positions: list[int] | None
    profile: str
    connectivities: dict[int, int]
    short_loops: int | None


def register(commands: Commands) -> None:
    group = add_group(commands, "code", "write a code to a file, or describe one")

    parser = add_command(group, "make", make)
    parser.requires("profile", "n", "out")
    parser.accepts("seed", "force")

    parser = add_command(group, "info", info)
    parser.add_argument("code", metavar="FILE")
    parser.accepts("transpose", "json")


@no_gc()
def make(args: Args) -> None:
    """draw a code, and write it as .alist or .mtx"""
    writer_for(args.out)
    may_write(args.out, args.force)
    checks = make_code(args.n, args.profile, Random(args.seed))
    write_matrix(args.out, checks, args.n, args.force)


@no_gc()
def info(args: Args) -> None:
    """give a matrix's size, rank, rates, profile, connectivities and short loops"""
    checks, n = read_matrix(args.code, args.transpose)
    facts = facts_of(checks, n, args.transpose)
    report(args, facts, table(rows_of(facts)))


def facts_of(checks: Checks, n: int, transposed: bool) -> Facts:
    positions = message_positions(checks, n)
    found = None
    if positions:
        found = n - len(positions)
    else:
        with suppress(ValueError):  # It is too large.
            found = rank(checks, n)
    readings = readings_of(len(checks), n, found, transposed)
    sizes = Counter(map(len, checks))
    C = Counter(map(len, homes_of(checks, n)))
    loops = None
    if sum(c * c * spins for c, spins in C.items()) <= MAX_MEETINGS:
        loops = short_loops([check for check in checks if check])
    return {
        "columns": n,
        "rows": len(checks),
        "ones": sum(map(len, checks)),
        "rank": found,
        "kind": readings[0]["kind"],
        "rate": rate_of(readings[0]),
        "readings": readings,
        "positions": positions,
        "profile": format_profile({K: rows / n for K, rows in sizes.items()}),
        "connectivities": dict(sorted(C.items())),
        "short_loops": loops,
    }


def message_positions(checks: Checks, n: int) -> list[int] | None:
    """Where --parity puts the message. A large generator matrix is spared the elimination."""
    if len(checks) <= n or n <= QUICK_RANK:
        with suppress(ValueError):  # It is too large, or leaves no room for a message.
            return gallager_code(checks, n)["positions"]
    return None


def readings_of(rows: int, columns: int, rank: int | None, transposed: bool) -> list[Reading]:
    """A generator has a row for each bit of the word, and parity checks a column for each."""
    as_read = ["--transpose"] if transposed else []
    turned = [] if transposed else ["--transpose"]
    longer = max(rows, columns)
    generator: Reading = {
        "kind": "generator",
        "flags": as_read if rows >= columns else turned,
        "message_length": min(rows, columns),
        "word_length": longer,
    }
    parity: Reading = {
        "kind": "parity-check",
        "flags": ["--parity", *(as_read if rows <= columns else turned)],
        "message_length": None if rank is None else longer - rank,
        "word_length": longer,
    }
    return [generator, parity] if rows >= columns else [parity, generator]


def rate_of(reading: Reading) -> float | None:
    k = reading["message_length"]
    return None if k is None else k / reading["word_length"]


def rows_of(facts: Facts) -> list[tuple[str, object]]:
    rows: list[tuple[str, object]] = [
        ("columns", facts["columns"]),
        ("rows", facts["rows"]),
        ("ones", facts["ones"]),
        ("rank", facts["rank"]),
    ]
    rows += [(f"as a {reading['kind']} matrix", describe(reading)) for reading in facts["readings"]]
    if facts["positions"] and facts["rows"] <= facts["columns"]:
        rows.append(("message positions", f"{as_runs(facts['positions'])}, with --parity"))
    counts = [f"{spins} with C = {c}" for c, spins in facts["connectivities"].items()]
    rows += [
        ("profile", facts["profile"]),
        ("connectivities", ", ".join(counts)),
        ("short loops", facts["short_loops"]),
    ]
    return [(name, TOO_LARGE if value is None else value) for name, value in rows]


def describe(reading: Reading) -> str:
    flags = " ".join(reading["flags"]) or "no flag"
    rate = rate_of(reading)
    if rate is None:
        return f"a rate {TOO_LARGE}, with {flags}"
    sizes = f"{reading['message_length']} bits in {reading['word_length']}"
    return f"rate {rate:.4f} ({sizes}), with {flags}"


def as_runs(positions: list[int]) -> str:
    """Rising positions, in short.

    >>> as_runs([0, 1, 2, 5, 7, 8])
    '0-2, 5, 7-8'
    """
    runs = []
    for _, group in groupby(enumerate(positions), key=lambda pair: pair[1] - pair[0]):
        run = [position for _, position in group]
        runs.append(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]))
    if len(runs) > MOST_RUNS:
        runs[MOST_RUNS:] = ["... (see --json)"]
    return ", ".join(runs)
