"""The list of simulations that `sourlas paper` runs, as a dict from a name to a `Setup`.

Each simulation is called a run. A run's name is a key of results.json, so it must not change. The
name's first word says what is measured: "basin" is the edge of the basin of attraction, "minima" is
the number of local minima, and any other run measures the final overlap.
"""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

from .._inputs import as_counts
from ..construction import deal, shuffled
from ..experiments.setup import Setup
from ..extensions.poisson import make_poisson_code
from ..formats.profiles import parse_profile
from ..mean_field import mixture
from ..records import Checks, Profile
from .readings import (
    BIAS_STARTS,
    FIGURE_STARTS,
    FLIP_AND_MINUS,
    FLIPS_AND_STARTS,
    HEAT_BATH_STARTS,
    K6_SETTINGS,
    MAIN_READINGS,
    NISHIMORI_DECODERS,
    SIGN_STARTS,
    STATIC_STARTS,
    TIE_RULES,
    TIES_AND_STARTS,
    Readings,
    run_name,
)

# The paper's Table 1: each profile, and its final overlap as printed.
TABLE = {"2:7": "0.940", "2:5,5:2": "0.975", "2:5,7:2": "0.987", "2:5,9:2": "0.993"}
TABLE_RATE = 1 / 7
TABLE_FLIP = 0.25
PLAIN, *CASCADES = TABLE
BEST = CASCADES[-1]
LENGTHS = {"half": 0.5, "table": 1, "double": 2}  # multiples of N, by the names of their runs
FLIPS = (0.15, 0.2, 0.225, 0.24, 0.25, 0.253, 0.256, 0.259, 0.262, 0.265, 0.28, 0.3, 0.33)
LOWER_FLIP = 0.245

# Codes of rate 1/7 that tell the message from its negative, by K = 1 checks or as many of K = 3.
ODD = "2:6.5,3:0.5"
SIGN_CODES = {"1:0.1,2:6.9": "2:6.9,3:0.1", "1:0.5,2:6.5": ODD}

# The paper's worked cases and its Figure 1.
CASES = {"a": "2:3", "b": "2:2,4:1", "c": "2:2"}
CASE_RATE = 1 / 3
CASE_FLIP = 0.14
SHARES = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8)  # rho, the fraction of checks with K = 4
PAIRS = {4: "case c", 5: "pairs 5", 6: "case a", 7: "pairs 7", 8: "pairs 8"}  # run names, by C
BASIN_DEGREES = (2, 3, 4, 6, 10)  # the K whose basins are simulated
BIASES = (0.5, 0.3, 0.1)  # the probability that a message bit is 1

# Local minima are counted for these check degrees K, lengths N and inverse rates 1/R.
MINIMA_DEGREES = (2, 3, 4)
MINIMA_LENGTHS = (8, 12, 16)
MINIMA_RATES = {"R = 1/3": 3, "R = 1/4": 4}

Runs = Iterator[tuple[str, Setup]]


def make_code_with_loops(n: int, profile: Profile, rng: Random) -> Checks:
    """Draw a code with uniform connectivity for each K, without removing its 4-cycles."""
    checks = []
    for K, count in as_counts(n, profile).items():
        spins = shuffled(list(range(n)), rng)
        extras = spins[: K * count % n]
        checks += deal(n, K, count, extras, rng)
    return checks


def runs_under(readings: Readings, experiment: str, setup: Setup) -> Runs:
    """Yield the name and settings of one simulation for each entry of `readings`.

    Each entry is a guess at the settings that the paper leaves unstated, and is applied to `setup`.
    """
    for label, changes in readings.items():
        yield run_name(experiment, label, readings), replace(setup, **changes)


def table_runs(base: Setup) -> Runs:
    """Yield the simulations of the codes in the paper's Table 1.

    Besides the cascade itself, they try other message lengths, parallel updates, and decoding with
    all the checks switched on from the start.
    """
    for code in TABLE:
        setup = replace(base, profile=parse_profile(code))
        yield f"half {code}", replace(setup, n=round(base.n * LENGTHS["half"]))
        yield f"double {code}", replace(setup, n=round(base.n * LENGTHS["double"]))
        yield from runs_under(TIES_AND_STARTS, f"table {code}", setup)
        yield from runs_under(MAIN_READINGS, f"parallel {code}", replace(setup, order="parallel"))

    for code in CASCADES:
        staged = replace(base, profile=parse_profile(code))
        static = replace(staged, stages=[9])
        thermal = replace(static, decoder="thermal")
        yield from runs_under(FLIPS_AND_STARTS, f"staged {code}", staged)
        yield from runs_under(FLIPS_AND_STARTS, f"static {code}", static)
        yield from runs_under(HEAT_BATH_STARTS, f"static thermal {code}", thermal)

    easier = replace(base, profile=parse_profile(BEST), flip=LOWER_FLIP)
    yield f"easier {BEST}", easier
    yield f"easier parallel {BEST}", replace(easier, order="parallel")


def guideline_runs(base: Setup) -> Runs:
    """Yield the simulations that vary the decoder, the matrix's construction and the flip rate."""
    for code in PLAIN, BEST:
        setup = replace(base, profile=parse_profile(code))
        poisson = replace(setup, build=make_poisson_code)
        with_loops = replace(setup, build=make_code_with_loops)
        yield from runs_under(NISHIMORI_DECODERS, f"thermal {code}", setup)
        yield from runs_under(MAIN_READINGS, f"careless {code}", poisson)
        yield from runs_under(MAIN_READINGS, f"loopy {code}", with_loops)
        for flip in FLIPS:
            yield f"flip {flip} {code}", replace(setup, flip=flip)

    odd = replace(base, profile=parse_profile(ODD))
    from_random = replace(odd, start=0, stages=[3])
    yield from runs_under(FLIP_AND_MINUS, "odd descent", from_random)
    yield "odd thermal", replace(from_random, decoder="thermal")
    yield "odd blind", replace(odd, start=None)


def case_runs(base: Setup) -> Runs:
    """Yield the simulations of the paper's cases (a) to (c), and of K = 2 codes with C = 4 to 8."""
    for C, name in PAIRS.items():
        yield from runs_under(TIES_AND_STARTS, name, replace(base, profile={2: C / 2}))
    staged = replace(base, profile=parse_profile(CASES["b"]))
    static = replace(staged, stages=[4])
    yield from runs_under(TIES_AND_STARTS, "case b", staged)
    yield from runs_under(STATIC_STARTS, "staged b", staged)
    yield from runs_under(STATIC_STARTS, "static b", static)
    yield from runs_under(TIE_RULES, "basin b", static)


def basin_runs(base: Setup) -> Runs:
    """Yield the simulations for the paper's Figure 1, and for the basin of attraction at each K."""
    for rho in SHARES:
        complete = replace(base, profile=mixture(CASE_RATE, rho), stages=[4])
        yield from runs_under(FLIP_AND_MINUS, f"basin {rho}", complete)
        for start in FIGURE_STARTS:
            partial = replace(complete, start=start, stages=[2])
            yield from runs_under(FLIP_AND_MINUS, f"partial {rho} from {start}", partial)
    for K in BASIN_DEGREES:
        yield f"basin K = {K}", replace(base, profile={K: 1 / CASE_RATE})
    yield from runs_under(K6_SETTINGS, "basin K = 6", base)


def sign_runs(base: Setup) -> Runs:
    """Yield the simulations that compare two ways to tell the message from its negative.

    If every K is even, both have the same energy. One way adds checks with K = 1, and the other
    adds checks with K = 3.
    """
    yield from runs_under(FLIP_AND_MINUS, f"basin {PLAIN}", base)
    for singles, triples in SIGN_CODES.items():
        with_singles = replace(base, profile=parse_profile(singles), stages=[3])
        with_triples = replace(with_singles, profile=parse_profile(triples))
        yield from runs_under(SIGN_STARTS, f"sign {singles}", with_singles)
        yield from runs_under(SIGN_STARTS, f"sign {triples}", with_triples)
        yield from runs_under(FLIP_AND_MINUS, f"basin {triples}", with_triples)


def bias_runs(base: Setup) -> Runs:
    """Yield the simulations that decode biased messages with each of the codes of Figure 1."""
    for rho in SHARES:
        for bias in BIASES:
            setup = replace(base, profile=mixture(CASE_RATE, rho), bias=bias)
            yield from runs_under(BIAS_STARTS, f"bias {bias}, share {rho}", setup)


def minima_runs(base: Setup) -> Runs:
    """Yield the simulations that count the local minima of the energy, on tiny codes."""
    for K in MINIMA_DEGREES:
        for n in MINIMA_LENGTHS:
            for rate, share in MINIMA_RATES.items():
                yield f"minima K = {K}, N = {n}, {rate}", replace(base, profile={K: share}, n=n)


def plan(n: int, trials: int, seed: int) -> dict[str, Setup]:
    """Return every simulation by name. Each uses `trials` random codes for messages of n bits."""
    table = Setup(parse_profile(PLAIN), n, TABLE_FLIP, trials=trials, start=0.1, seed=seed)
    cases = replace(table, flip=CASE_FLIP)
    runs = [*table_runs(table), *guideline_runs(table), *case_runs(cases), *basin_runs(cases)]
    runs += [*sign_runs(table), *bias_runs(cases), *minima_runs(cases)]
    return dict(runs)
