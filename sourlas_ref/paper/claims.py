"""Each claim of the paper, beside our numbers. One function makes one topic of the report."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import inf, log

from ..experiments.summary import LOST
from .measure import Results, measured
from .plan import (
    BEST,
    CASCADES,
    CASE_FLIP,
    CASES,
    EASIER_FLIP,
    ODD,
    PAIRS,
    PLAIN,
    SHARES,
    SIZES,
    TABLE,
)
from .readings import (
    DESCENTS,
    FIGURE_STARTS,
    FLIP_AND_MINUS,
    KNOWING_DECODERS,
    NOISES_AND_STARTS,
    OURS,
    OURS_AND_PRINTED,
    SIXES,
    STARTS,
    TIE_RULES,
    WARM,
    Readings,
    run_name,
)
from .verdicts import Claim, Range, Topic

# What we take the paper's words to mean. The first three are differences in overlap.
SIMILAR = (-0.02, 0.02)
NO_WORSE = (-0.02, inf)
BETTER = (0, inf)
ANY_START = (-inf, 0.01)
A_FEW_TENS = (0, 60)
LINEAR = (0.75, 1.25)
NEARLY_THE_MESSAGE = (0.975, 1)  # what rounds to 0.98 or more; a basin of 1 is no basin at all


def under(results: Results, experiment: str, label: str, readings: Readings) -> list[float]:
    """An experiment's values under one reading."""
    return measured(results, run_name(experiment, label, readings))


def minus(first: Sequence[float], second: Sequence[float]) -> list[float]:
    """Trial by trial, since two runs with the same seed share the message and the noise."""
    if not first or not second:
        return []
    return [a - b for a, b in zip(first, second, strict=True)]


def gains(
    results: Results, one: str, other: str, codes: Sequence[str], paper: Range, readings: Readings
) -> list[Claim]:
    """One experiment minus another, for each code under each reading."""
    claims = []
    for label in readings:
        for code in codes:
            first = under(results, f"{one} {code}", label, readings)
            second = under(results, f"{other} {code}", label, readings)
            text = f"`{CASES.get(code, code)}`"
            claims.append(Claim(text, paper, minus(first, second), label))
    return claims


def table_1(results: Results) -> Topic:
    claims = []
    for code, printed in TABLE.items():
        cavity = results["theory"]["cavity"][code]
        for size in SIZES:
            run = results["runs"][f"{size} {code}"]
            text = f"`{code}`, N = {run['n']:,}"
            claims.append(Claim(text, printed, run["values"], cavity=cavity))
    note = f"With {OURS}. The next topic has the other readings."
    return Topic("Table 1", note, claims)


def table_1_readings(results: Results) -> Topic:
    claims = []
    for label in DESCENTS:
        for code, printed in TABLE.items():
            values = under(results, f"table {code}", label, DESCENTS)
            claims.append(Claim(f"`{code}`", printed, values, label))
    note = "The paper gives no start. The tie rule that it prints is `minus`."
    return Topic("Table 1 under each reading", note, claims)


def analytic_figures(results: Results) -> Topic:
    theory = results["theory"]
    claims = [Claim("Shannon's flip rate at R = 1/7", "0.282", [theory["critical_flip"]])]
    for case, printed in {"a": "0.932", "b": "0.97", "c": "0.64"}.items():
        claims.append(Claim(f"({case}) `{CASES[case]}` ends at", printed, [theory["end"][case]]))
    claims.append(Claim("(b) needs a start of", "0.60 to 0.62", [theory["basin"]["b"]]))
    for case in "a", "c":
        repellers = [m for m, attracts in theory["fixed_points"][case] if not attracts]
        claims.append(Claim(f"({case}) needs a start of", ANY_START, [max(repellers)]))
    return Topic("The analytic figures", f"The cases are at f = {CASE_FLIP}.", claims)


def simulated_cases(results: Results) -> Topic:
    claims = []
    for label in DESCENTS:
        for case, printed in {"a": "0.94", "b": "0.98", "c": None}.items():
            values = under(results, f"case {case}", label, DESCENTS)
            claims.append(Claim(f"({case}) `{CASES[case]}`", printed, values, label))
    note = f"At f = {CASE_FLIP}. For (c) the paper gives an analytic figure only."
    return Topic("The cases, simulated", note, claims)


def basin_of_b(results: Results) -> Topic:
    claims = []
    for label in TIE_RULES:
        values = under(results, "basin b", label, TIE_RULES)
        claims.append(Claim("basin", "0.60 to 0.62", values, label))
    note = "The paper's figure stands among its analytic ones, and is judged above as that."
    return Topic("The basin of case (b), if it was simulated", note, claims)


def crossing(ends: Sequence[float], basins: Sequence[float]) -> float:
    """The share at which the pairs first end below the basin, by a straight line between two runs.

    >>> round(crossing([0.9, 0.6, 0.2], [0.1, 0.4, 0.4]), 3)
    0.25
    """
    gaps = minus(ends, basins)
    for (left, above), (right, below) in pairwise(zip(SHARES, gaps, strict=False)):
        if above > 0 >= below:
            return left + (right - left) * above / (above - below)
    return SHARES[-1] if gaps[-1] > 0 else SHARES[0]


def by_trial(runs: list[list[float]]) -> list[tuple[float, ...]]:
    """From the trials of each run to the runs of each trial."""
    return list(zip(*runs, strict=True))


def figure_1(results: Results) -> Topic:
    claims = [Claim("crossing", "0.42", [results["theory"]["crossing"]], "mean field")]
    for label in FLIP_AND_MINUS:
        basins = [under(results, f"basin {rho}", label, FLIP_AND_MINUS) for rho in SHARES]
        for start in FIGURE_STARTS:
            experiments = [f"partial {rho} from {start}" for rho in SHARES]
            ends = [under(results, name, label, FLIP_AND_MINUS) for name in experiments]
            trials = zip(by_trial(ends), by_trial(basins), strict=False)
            values = [crossing(end, basin) for end, basin in trials]
            claims.append(Claim("crossing", "0.42", values, f"{label} from {start}"))
    note = (
        "The share of checks with K = 4 up to which the pairs end inside the basin of all the"
        f" checks, searched from {SHARES[0]} to {SHARES[-1]}. Pairs that fall short even at"
        f" {SHARES[0]} count as {SHARES[0]}. The paper gives no start."
    )
    return Topic("Figure 1", note, claims)


def basin_of_six(results: Results) -> Topic:
    claims = []
    for label in SIXES:
        predicted = [results["theory"]["basins_of_sixes"][label]]
        simulated = under(results, "basin K = 6", label, SIXES)
        claims.append(Claim("basin", NEARLY_THE_MESSAGE, predicted, f"{label}, mean field"))
        claims.append(Claim("basin", NEARLY_THE_MESSAGE, simulated, f"{label}, simulated"))
    note = (
        "The paper gives neither C nor f. C = 18 and 42 are the rates of its two examples."
        " Below C = 6, fewer bits are sent than the message has."
        " We read the claim as a basin that rounds to 0.98 or more, but is not 1, which would mean"
        " that no start converges."
    )
    return Topic("K = 6 needs a start above 0.98 to 0.99", note, claims)


def static_hamiltonian(results: Results) -> Iterator[Topic]:
    yield Topic(
        "A static Hamiltonian does about as well",
        "Static minus staged. The paper expects the stages to lead near the critical flip rate.",
        gains(results, "static", "staged", CASCADES, SIMILAR, NOISES_AND_STARTS),
    )
    yield Topic(
        "A static Hamiltonian does about as well in case (b)",
        f"Static minus staged, at f = {CASE_FLIP}. The paper expects it to need a start of 0.6.",
        gains(results, "static", "staged", ["b"], SIMILAR, STARTS),
    )
    yield Topic(
        "Stages make a finite temperature needless",
        "Staged descent minus a static heat bath at the Nishimori temperature.",
        gains(results, "staged", "static thermal", CASCADES, NO_WORSE, WARM),
    )


def parallel_updates(results: Results) -> Iterator[Topic]:
    yield Topic(
        "Parallel updates do about as well",
        "Parallel minus sequential. In parallel, `random` ties take the place of `flip` ties.",
        gains(results, "parallel", "table", list(TABLE), SIMILAR, OURS_AND_PRINTED),
    )
    parallel = measured(results, f"easier parallel {BEST}")
    sequential = measured(results, f"easier {BEST}")
    yield Topic(
        "Parallel updates, with a little less noise",
        f"The same from 0.1 at f = {EASIER_FLIP}, which is not the paper's flip rate.",
        [Claim(f"`{BEST}`", SIMILAR, minus(parallel, sequential))],
    )


def knowing_the_noise(results: Results) -> Topic:
    claims = []
    for label in KNOWING_DECODERS:
        for code in PLAIN, BEST:
            knowing = under(results, f"thermal {code}", label, KNOWING_DECODERS)
            gain = minus(knowing, measured(results, f"table {code}"))
            claims.append(Claim(f"`{code}`", BETTER, gain, label))
    note = "A decoder at the Nishimori temperature, minus descent. The paper names no decoder."
    return Topic("Knowing the noise level helps", note, claims)


def building_the_matrix(results: Results) -> Iterator[Topic]:
    yield Topic(
        "Uniform connectivity helps",
        "Every spin in as many checks, minus checks drawn independently. Both have short loops.",
        gains(results, "loopy", "careless", [PLAIN, BEST], BETTER, OURS_AND_PRINTED),
    )
    yield Topic(
        "Avoiding short loops helps",
        "Without them, minus with them.",
        gains(results, "table", "loopy", [PLAIN, BEST], BETTER, OURS_AND_PRINTED),
    )


def odd_connectivity(results: Results) -> Topic:
    claims = []
    for label in DESCENTS:
        ends = {C: under(results, name, label, DESCENTS) for C, name in PAIRS.items()}
        for C in 5, 7:
            over_fewer = minus(ends[C], ends[C - 1])
            over_more = minus(ends[C], ends[C + 1])
            gain = [(a + b) / 2 for a, b in zip(over_fewer, over_more, strict=True)]
            claims.append(Claim(f"C = {C}", BETTER, gain, label))
    note = (
        f"Pairs alone, at f = {CASE_FLIP}: the overlap at an odd C, minus the mean of those at"
        " C - 1 and C + 1. An odd C has no ties, so only its neighbours feel the tie rule."
        " Each further check adds less than the last, so a small gain is to be expected at any C."
    )
    return Topic("Odd connectivity helps", note, claims)


def pairs_by_connectivity(results: Results) -> Topic:
    claims = []
    for label in DESCENTS:
        for C, name in PAIRS.items():
            claims.append(Claim(f"C = {C}", None, under(results, name, label, DESCENTS), label))
    note = "The overlaps from which those differences were taken."
    return Topic("Pairs alone, by connectivity", note, claims)


def odd_checks(results: Results) -> Topic:
    readings = {}
    for label in FLIP_AND_MINUS:
        readings[f"descent, {label}"] = under(results, "odd descent", label, FLIP_AND_MINUS)
    readings["heat bath"] = measured(results, "odd thermal")
    readings["our blind recipe, not the paper's"] = measured(results, "odd blind")
    claims = [Claim(f"`{ODD}`", (LOST, inf), values, label) for label, values in readings.items()]
    note = "The overlap reached from a random start. A mirrored word counts as negative."
    return Topic("A few odd-K checks fix the sign from any start", note, claims)


def few_sweeps(results: Results) -> Topic:
    claims = []
    for label in OURS_AND_PRINTED:
        for code in TABLE:
            name = run_name(f"table {code}", label, OURS_AND_PRINTED)
            claims.append(Claim(f"`{code}`", A_FEW_TENS, measured(results, name, "sweeps"), label))
    return Topic("A few tens of sweeps are enough", "Sweeps, in all the stages together.", claims)


def linear_cost(results: Results) -> Topic:
    growth = SIZES["double"] / SIZES["half"]
    claims = []
    for code in PLAIN, BEST:
        few = measured(results, f"half {code}", "sweeps")
        many = measured(results, f"double {code}", "sweeps")
        powers = [1 + log(b / a, growth) for a, b in zip(few, many, strict=True)]
        claims.append(Claim(f"`{code}`", LINEAR, powers))
    note = f"The power of N in the number of visits to a spin, with {OURS}."
    return Topic("The cost is linear in N", note, claims)


def topics(results: Results) -> list[Topic]:
    return [
        table_1(results),
        table_1_readings(results),
        analytic_figures(results),
        simulated_cases(results),
        basin_of_b(results),
        figure_1(results),
        basin_of_six(results),
        *static_hamiltonian(results),
        *parallel_updates(results),
        knowing_the_noise(results),
        *building_the_matrix(results),
        odd_connectivity(results),
        pairs_by_connectivity(results),
        odd_checks(results),
        few_sweeps(results),
        linear_cost(results),
    ]
