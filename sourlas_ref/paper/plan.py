"""The experiments, as a table from a name to a Setup.

A name that starts with "basin" is a search for the basin.
"""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

from .._inputs import as_counts
from ..construction import deal, shuffled
from ..experiments.setup import Setup
from ..formats.profiles import parse_profile
from ..records import Checks, Profile
from ..theory.mean_field import mixture
from .readings import (
    DESCENTS,
    FIGURE_STARTS,
    FLIP_AND_MINUS,
    KNOWING_DECODERS,
    NOISES_AND_STARTS,
    OURS_AND_PRINTED,
    SIXES,
    STARTS,
    TIE_RULES,
    WARM,
    Readings,
    run_name,
)

# The paper's Table 1, with the overlaps as printed.
TABLE = {"2:7": "0.940", "2:5,5:2": "0.975", "2:5,7:2": "0.987", "2:5,9:2": "0.993"}
TABLE_RATE = 1 / 7
TABLE_FLIP = 0.25
PLAIN, *CASCADES = TABLE
BEST = CASCADES[-1]
SIZES = {"half": 0.5, "table": 1, "double": 2}
FLIPS = (0.15, 0.2, 0.225, 0.25, 0.265, 0.28, 0.3, 0.33)
EASIER_FLIP = 0.245
ODD = "2:6.5,3:0.5"

# The paper's worked cases and its Figure 1.
CASES = {"a": "2:3", "b": "2:2,4:1", "c": "2:2"}
CASE_RATE = 1 / 3
CASE_FLIP = 0.14
SHARES = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8)  # rho
PAIRS = {4: "case c", 5: "pairs 5", 6: "case a", 7: "pairs 7", 8: "pairs 8"}  # run names, by C
BASIN_SIZES = (2, 3, 4, 6, 10)  # the K whose basins are simulated

Runs = Iterator[tuple[str, Setup]]


def careless(n: int, profile: Profile, rng: Random) -> Checks:
    """Each check drawn by itself, so that the connectivities scatter."""
    checks = []
    for K, count in as_counts(n, profile).items():
        for _ in range(count):
            check: set[int] = set()
            while len(check) < K:
                check.add(int(rng.random() * n))
            checks.append(sorted(check))
    return checks


def loopy(n: int, profile: Profile, rng: Random) -> Checks:
    """Uniform connectivity within each K, with the short loops left in."""
    checks = []
    for K, count in as_counts(n, profile).items():
        spins = shuffled(list(range(n)), rng)
        extras = spins[: K * count % n]
        checks += deal(n, K, count, extras, rng)
    return checks


def under(readings: Readings, experiment: str, setup: Setup) -> Runs:
    """One experiment under each reading."""
    for label, changes in readings.items():
        yield run_name(experiment, label, readings), replace(setup, **changes)


def table_runs(base: Setup) -> Runs:
    """Table 1, and what the paper says of how its codes are decoded."""
    for code in TABLE:
        setup = replace(base, profile=parse_profile(code))
        yield f"half {code}", replace(setup, n=round(base.n * SIZES["half"]))
        yield f"double {code}", replace(setup, n=round(base.n * SIZES["double"]))
        yield from under(DESCENTS, f"table {code}", setup)
        yield from under(OURS_AND_PRINTED, f"parallel {code}", replace(setup, order="parallel"))

    for code in CASCADES:
        staged = replace(base, profile=parse_profile(code))
        static = replace(staged, stages=[9])
        yield from under(NOISES_AND_STARTS, f"staged {code}", staged)
        yield from under(NOISES_AND_STARTS, f"static {code}", static)
        yield from under(WARM, f"static thermal {code}", replace(static, decoder="thermal"))

    easier = replace(base, profile=parse_profile(BEST), flip=EASIER_FLIP)
    yield f"easier {BEST}", easier
    yield f"easier parallel {BEST}", replace(easier, order="parallel")


def guideline_runs(base: Setup) -> Runs:
    """The paper's advice on the matrix and on the noise level."""
    for code in PLAIN, BEST:
        setup = replace(base, profile=parse_profile(code))
        yield from under(KNOWING_DECODERS, f"thermal {code}", setup)
        yield from under(OURS_AND_PRINTED, f"careless {code}", replace(setup, build=careless))
        yield from under(OURS_AND_PRINTED, f"loopy {code}", replace(setup, build=loopy))
        for flip in FLIPS:
            yield f"flip {flip} {code}", replace(setup, flip=flip)

    odd = replace(base, profile=parse_profile(ODD))
    from_nothing = replace(odd, start=0, stages=[3])
    yield from under(FLIP_AND_MINUS, "odd descent", from_nothing)
    yield "odd thermal", replace(from_nothing, decoder="thermal")
    yield "odd blind", replace(odd, start=None)


def case_runs(base: Setup) -> Runs:
    """Cases (a), (b) and (c), with the connectivities on either side of them."""
    for C, name in PAIRS.items():
        yield from under(DESCENTS, name, replace(base, profile={2: C / 2}))
    staged = replace(base, profile=parse_profile(CASES["b"]))
    static = replace(staged, stages=[4])
    yield from under(DESCENTS, "case b", staged)
    yield from under(STARTS, "staged b", staged)
    yield from under(STARTS, "static b", static)
    yield from under(TIE_RULES, "basin b", static)


def basin_runs(base: Setup) -> Runs:
    """Figure 1, and the basin against K."""
    for rho in SHARES:
        complete = replace(base, profile=mixture(CASE_RATE, rho), stages=[4])
        yield from under(FLIP_AND_MINUS, f"basin {rho}", complete)
        for start in FIGURE_STARTS:
            partial = replace(complete, start=start, stages=[2])
            yield from under(FLIP_AND_MINUS, f"partial {rho} from {start}", partial)
    for K in BASIN_SIZES:
        yield f"basin K = {K}", replace(base, profile={K: 1 / CASE_RATE})
    yield from under(SIXES, "basin K = 6", base)


def plan(n: int, trials: int, seed: int) -> dict[str, Setup]:
    table = Setup(parse_profile(PLAIN), n, TABLE_FLIP, trials=trials, start=0.1, seed=seed)
    cases = replace(table, flip=CASE_FLIP)
    return dict([*table_runs(table), *guideline_runs(table), *case_runs(cases), *basin_runs(cases)])
