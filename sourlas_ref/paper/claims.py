"""The claims of the paper, each with our measurements, grouped into the sections of the report.

A `Topic` is one section. A "reading" is one guess at the settings that the paper leaves unstated.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from math import inf, log, log2

from ..experiments.totals import STALLED_OVERLAP
from .measure import Results, measured
from .plan import (
    BEST,
    BIASES,
    CASCADES,
    CASE_FLIP,
    CASES,
    LENGTHS,
    LOWER_FLIP,
    MINIMA_DEGREES,
    MINIMA_LENGTHS,
    MINIMA_RATES,
    ODD,
    PAIRS,
    PLAIN,
    SHARES,
    SIGN_CODES,
    TABLE,
)
from .readings import (
    BIAS_STARTS,
    DEFAULT_READING,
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
from .verdicts import Claim, Expected, Range, Topic

# The ranges of measured values that we accept as confirming claims that the paper makes in words.
SIMILAR = (-0.02, 0.02)  # a difference in overlap
NO_WORSE = (-0.02, inf)  # a difference in overlap
POSITIVE = (0, inf)
ANY_START = (-inf, 0.01)  # the initial overlap needed
A_FEW_TENS = (0, 60)  # sweeps
LINEAR = (0.75, 1.25)  # a power of N
K6_BASIN = (0.975, 1)  # rounds to 0.98 or more; exactly 1 would mean that no start converges


def values_under(results: Results, experiment: str, label: str, readings: Readings) -> list[float]:
    """Return an experiment's result on each random code, with the settings `readings[label]`."""
    return measured(results, run_name(experiment, label, readings))


def differences(first: Sequence[float], second: Sequence[float]) -> list[float]:
    """Subtract two simulations' results code by code, or return [] if either one is missing.

    Simulations with the same seed share their messages and noise, so pairing their results reduces
    the standard error.
    """
    if not first or not second:
        return []
    return [a - b for a, b in zip(first, second, strict=True)]


def claims_on(
    results: Results, readings: Readings, columns: Mapping[str, tuple[str, Expected]]
) -> list[Claim]:
    """Return a `Claim` for each cell of a table in the report.

    The rows are `readings`: our guesses at the paper's unstated settings. `columns` maps each
    heading to the name of an experiment and the value expected of it.
    """
    claims = []
    for label in readings:
        for text, (experiment, expected) in columns.items():
            values = values_under(results, experiment, label, readings)
            claims.append(Claim(text, expected, values, label))
    return claims


def comparisons(
    results: Results, readings: Readings, columns: dict[str, tuple[str, str]], criterion: Range
) -> list[Claim]:
    """Return a `Claim` for each cell of a table of differences between two experiments.

    The rows are `readings`: our guesses at the paper's unstated settings. `columns` maps each
    heading to two experiments. The first one's result minus the second's should lie in `criterion`.
    """
    claims = []
    for label in readings:
        for text, (one, other) in columns.items():
            first = values_under(results, one, label, readings)
            second = values_under(results, other, label, readings)
            claims.append(Claim(text, criterion, differences(first, second), label))
    return claims


def versus(one: str, other: str, *codes: str) -> dict[str, tuple[str, str]]:
    """Return table columns that compare the experiments `one` and `other` on each of `codes`.

    The result maps each column's heading to the names of the two experiments on that code. It is
    passed to `comparisons` as `columns`.
    """
    return {f"`{CASES.get(code, code)}`": (f"{one} {code}", f"{other} {code}") for code in codes}


def table_1(results: Results) -> Iterator[Topic]:
    """Yield the report's two sections on the final overlaps in the paper's Table 1.

    The first varies the message length. The second varies the initial overlap, and the rule for
    updating a spin in zero field.
    """
    claims = []
    for code, printed in TABLE.items():
        cavity = results["theory"]["cavity"][code]
        for length in LENGTHS:
            run = results["runs"][f"{length} {code}"]
            text = f"`{code}`, N = {run['n']:,}"
            claims.append(Claim(text, printed, run["values"], cavity=cavity))
    yield Topic(
        "Table 1", f"With {DEFAULT_READING}. The next topic has the other readings.", claims
    )

    columns = {f"`{code}`": (f"table {code}", printed) for code, printed in TABLE.items()}
    yield Topic(
        "Table 1 under each reading",
        "The paper gives no initial overlap. The tie rule that it prints is `minus`.",
        claims_on(results, TIES_AND_STARTS, columns),
    )


def worked_cases(results: Results) -> Iterator[Topic]:
    """Yield the report's sections on the paper's cases (a), (b) and (c): theory and simulation."""
    theory = results["theory"]
    claims = [Claim("Shannon's flip rate at R = 1/7", "0.282", [theory["critical_flip"]])]
    for case, printed in {"a": "0.932", "b": "0.97", "c": "0.64"}.items():
        claims.append(Claim(f"({case}) `{CASES[case]}` ends at", printed, [theory["end"][case]]))
    claims.append(Claim("(b) needs a start of", "0.60 to 0.62", [theory["basin"]["b"]]))
    for case in "a", "c":
        unstable = [m for m, stable in theory["fixed_points"][case] if not stable]
        claims.append(Claim(f"({case}) needs a start of", ANY_START, [max(unstable)]))
    note = f"The cases are at f = {CASE_FLIP}. We use the paper's own approximation, mean field."
    yield Topic("The analytic figures", note, claims)

    figures = {"a": "0.94", "b": "0.98", "c": None}
    columns = {f"({case}) `{CASES[case]}`": (f"case {case}", figures[case]) for case in CASES}
    yield Topic(
        "The cases, simulated",
        f"At f = {CASE_FLIP}. For (c) the paper gives an analytic figure only.",
        claims_on(results, TIES_AND_STARTS, columns),
    )
    yield Topic(
        "The basin of case (b), if it was simulated",
        "The lowest initial overlap that converges. The paper's figure may be analytic, as above.",
        claims_on(results, TIE_RULES, {"basin": ("basin b", "0.60 to 0.62")}),
    )


def crossing(ends: Sequence[float], basins: Sequence[float]) -> float:
    """Return the fraction rho of K = 4 checks at which the curves of the paper's Figure 1 cross.

    `ends` holds the overlaps that the K = 2 checks alone reach, and `basins` the initial overlaps
    that the whole code needs. Both have a value for each rho in SHARES, and we interpolate
    linearly.

    >>> round(crossing([0.9, 0.6, 0.2], [0.1, 0.4, 0.4]), 3)
    0.25
    """
    gaps = differences(ends, basins)
    for (left, above), (right, below) in pairwise(zip(SHARES, gaps, strict=False)):
        if above > 0 >= below:
            return left + (right - left) * above / (above - below)
    return SHARES[-1] if gaps[-1] > 0 else SHARES[0]


def across_shares(
    results: Results, pattern: str, label: str, readings: Readings
) -> list[tuple[float, ...]]:
    """Return, for each random code, an experiment's results at each fraction of K = 4 checks.

    The fractions are SHARES. `pattern` is the experiment's name, with {} in place of the fraction.
    """
    runs = [values_under(results, pattern.format(rho), label, readings) for rho in SHARES]
    return list(zip(*runs, strict=True))


def figure_1(results: Results) -> Iterator[Topic]:
    """Yield the report's section on where the two curves of the paper's Figure 1 cross."""
    claims = [Claim("crossing", "0.42", [results["theory"]["crossing"]], "mean field")]
    for label in FLIP_AND_MINUS:
        basins = across_shares(results, "basin {}", label, FLIP_AND_MINUS)
        for start in FIGURE_STARTS:
            ends = across_shares(results, f"partial {{}} from {start}", label, FLIP_AND_MINUS)
            values = list(map(crossing, ends, basins))
            claims.append(Claim("crossing", "0.42", values, f"{label} from {start}"))
    note = (
        "The highest share of checks with K = 4 at which the pairs end inside the basin of the"
        f" whole code. The search is limited to shares from {SHARES[0]} to {SHARES[-1]}."
        " The paper gives no initial overlap. Ours of 0.25 is fitted to give the paper's figure,"
        " so its agreement is no evidence."
    )
    yield Topic("Figure 1", note, claims)


def basin_of_k6(results: Results) -> Iterator[Topic]:
    """Yield the report's section on the initial overlap that a code with K = 6 needs."""
    claims = []
    for label in K6_SETTINGS:
        predicted = [results["theory"]["basins_of_sixes"][label]]
        simulated = values_under(results, "basin K = 6", label, K6_SETTINGS)
        claims.append(Claim("mean field", K6_BASIN, predicted, label))
        claims.append(Claim("simulated", K6_BASIN, simulated, label))
    note = (
        "The paper gives neither C nor f. C = 18 and 42 give the rates of its two examples."
        " Below C = 6, fewer bits are sent than the message has."
        " A basin of 1 means that no start converges."
    )
    yield Topic("K = 6 needs a start above 0.98 to 0.99", note, claims)


def static_hamiltonian(results: Results) -> Iterator[Topic]:
    """Yield the report's sections that compare decoding in stages with using all checks at once."""
    yield Topic(
        "A static Hamiltonian does about as well",
        "The overlap with all checks used from the start, minus that with stages."
        " The paper expects stages to be better near the critical flip rate.",
        comparisons(results, FLIPS_AND_STARTS, versus("static", "staged", *CASCADES), SIMILAR),
    )
    yield Topic(
        "A static Hamiltonian does about as well in case (b)",
        f"The same at f = {CASE_FLIP}. The paper expects it to need an initial overlap of 0.6.",
        comparisons(results, STATIC_STARTS, versus("static", "staged", "b"), SIMILAR),
    )
    columns = versus("staged", "static thermal", *CASCADES)
    yield Topic(
        "Stages make a finite temperature needless",
        "The overlap of descent in stages, minus that of a heat bath on all checks at the"
        " Nishimori temperature. Both have side information; our blind decoder uses a heat bath.",
        comparisons(results, HEAT_BATH_STARTS, columns, NO_WORSE),
    )


def other_decoders(results: Results) -> Iterator[Topic]:
    """Yield the report's sections that compare sequential descent with other decoders."""
    yield Topic(
        "Parallel updates do about as well",
        "The overlap with parallel updates, minus that with sequential ones."
        " In parallel, `random` ties take the place of `flip` ties, which would oscillate.",
        comparisons(results, MAIN_READINGS, versus("parallel", "table", *TABLE), SIMILAR),
    )
    parallel = measured(results, f"easier parallel {BEST}")
    sequential = measured(results, f"easier {BEST}")
    yield Topic(
        "Parallel updates, with a little less noise",
        f"The same from 0.1 at f = {LOWER_FLIP}, which is not the paper's flip rate.",
        [Claim(f"`{BEST}`", SIMILAR, differences(parallel, sequential))],
    )

    claims = []
    for label in NISHIMORI_DECODERS:
        for code in PLAIN, BEST:
            overlaps = values_under(results, f"thermal {code}", label, NISHIMORI_DECODERS)
            if code == PLAIN:  # Without a start, pairs cannot tell the message from its reverse.
                overlaps = list(map(abs, overlaps))
            gain = differences(overlaps, measured(results, f"table {code}"))
            claims.append(Claim(f"`{code}`", POSITIVE, gain, label))
    note = (
        "The overlap of a decoder at the Nishimori temperature, minus that of descent."
        " The algorithm changes too, so not all of the gain need come from knowing f."
        " Descent and the heat bath only start from the planted spins, but belief propagation also"
        " keeps them as a prior. The blind row has no side information at all."
        f" Its sign is undetermined for `{PLAIN}`, so there we take the size of the overlap."
    )
    yield Topic("Knowing the noise level helps", note, claims)


def matrix_construction(results: Results) -> Iterator[Topic]:
    """Yield the report's sections on uniform connectivity, short loops and odd connectivity."""
    yield Topic(
        "Uniform connectivity helps",
        "The overlap when every spin is in equally many checks, minus that in the Poisson"
        " ensemble, where each check picks its spins independently. Both codes have 4-cycles.",
        comparisons(results, MAIN_READINGS, versus("loopy", "careless", PLAIN, BEST), POSITIVE),
    )
    yield Topic(
        "Avoiding short loops helps",
        "The overlap when 4-cycles are removed, minus that when they are left in.",
        comparisons(results, MAIN_READINGS, versus("table", "loopy", PLAIN, BEST), POSITIVE),
    )

    claims = []
    for label in TIES_AND_STARTS:
        ends = {C: values_under(results, name, label, TIES_AND_STARTS) for C, name in PAIRS.items()}
        for C in 5, 7:
            over_fewer = differences(ends[C], ends[C - 1])
            over_more = differences(ends[C], ends[C + 1])
            gain = [(a + b) / 2 for a, b in zip(over_fewer, over_more, strict=True)]
            claims.append(Claim(f"C = {C}", POSITIVE, gain, label))
    note = (
        f"Pairs alone, at f = {CASE_FLIP}: the overlap at an odd C, minus the mean of those at"
        " C - 1 and C + 1. An odd C has no ties. Each further check adds less than the last, so"
        " a small gain is to be expected at any C."
    )
    yield Topic("Odd connectivity helps", note, claims)
    flipping = dict(list(TIES_AND_STARTS.items())[:3])
    yield Topic(
        "Pairs alone, by connectivity",
        "The overlaps behind the first three rows above.",
        claims_on(results, flipping, {f"C = {C}": (PAIRS[C], None) for C in PAIRS}),
    )


def fixing_the_sign(results: Results) -> Iterator[Topic]:
    """Yield the report's sections on how a decoder can tell the message from its negative."""
    overlaps = {}
    for label in FLIP_AND_MINUS:
        overlaps[f"descent, {label}"] = values_under(results, "odd descent", label, FLIP_AND_MINUS)
    overlaps["heat bath"] = measured(results, "odd thermal")
    overlaps["our blind decoder, which is not the paper's"] = measured(results, "odd blind")
    decoded = STALLED_OVERLAP, inf
    yield Topic(
        "A few odd-K checks fix the sign from any start",
        "The overlap reached from a random start. It is negative if the sign comes out wrong.",
        [Claim(f"`{ODD}`", decoded, values, label) for label, values in overlaps.items()],
    )

    overlap_columns = {}
    basin_columns = {}
    for singles, triples in SIGN_CODES.items():
        overlap_columns[f"`{triples}` minus `{singles}`"] = f"sign {triples}", f"sign {singles}"
        basin_columns[f"`{triples}`"] = f"basin {triples}", f"basin {PLAIN}"
    yield Topic(
        "Odd K fixes the sign better than sending message bits",
        "The overlap with a few checks of K = 3, minus that with as many of K = 1."
        " All checks are used from the start.",
        comparisons(results, SIGN_STARTS, overlap_columns, POSITIVE),
    )
    yield Topic(
        "Odd K has practically no effect on the basin",
        f"The initial overlap that descent needs, minus the one that it needs for `{PLAIN}`.",
        comparisons(results, FLIP_AND_MINUS, basin_columns, SIMILAR),
    )


def local_minima(results: Results) -> Iterator[Topic]:
    """Yield the report's sections on how the number of local minima grows with N and K."""
    shortest, *_, longest = MINIMA_LENGTHS
    counted = []
    claims = []
    for rate in MINIMA_RATES:
        slopes = {}
        for K in MINIMA_DEGREES:
            counts = {
                n: measured(results, f"minima K = {K}, N = {n}, {rate}") for n in MINIMA_LENGTHS
            }
            counted += [Claim(f"N = {n}", None, counts[n], f"{rate}, K = {K}") for n in counts]
            trials = zip(counts[shortest], counts[longest], strict=True)
            slopes[K] = [log2(many / few) / (longest - shortest) for few, many in trials]
            claims.append(Claim(f"K = {K}", POSITIVE, slopes[K], rate))
        claims.append(Claim("K = 4 minus K = 2", POSITIVE, differences(slopes[4], slopes[2]), rate))
    note = (
        f"The growth of log2 of the count for each added spin, from N = {shortest} to {longest}."
        " Such short codes cannot prove that the growth is exponential."
    )
    yield Topic("Large K makes exponentially many local minima", note, claims)
    note = (
        f"The states in which no single flip lowers the energy, among all 2^N, at f = {CASE_FLIP}."
    )
    yield Topic("Local minima, counted", note, counted)


def message_bias(results: Results) -> Iterator[Topic]:
    """Yield the report's section on biased messages, in which 0 and 1 are not equally likely.

    It shows how the bias changes the fraction of K = 4 checks that gives the highest final overlap.
    """
    claims = []
    for label in BIAS_STARTS:
        best = {}
        for bias in BIASES:
            trials = across_shares(results, f"bias {bias}, share {{}}", label, BIAS_STARTS)
            best[bias] = [SHARES[overlaps.index(max(overlaps))] for overlaps in trials]
        claims.append(Claim("best share at p = 0.5", None, best[0.5], label))
        for bias in BIASES[1:]:
            change = differences(best[bias], best[0.5])
            claims.append(Claim(f"its rise at p = {bias}", POSITIVE, change, label))
    note = (
        f"Among the codes of Figure 1, the share of checks with K = 4 (at most {SHARES[-1]}) for"
        " which the cascade ends highest. A message bit is 1 with probability p, and the decoder"
        " uses that prior as an external field."
    )
    yield Topic("The best mix of K depends on the bias", note, claims)


def decoding_cost(results: Results) -> Iterator[Topic]:
    """Yield the report's two sections on the cost of decoding by energy minimization.

    One gives the number of sweeps until the decoder halts. The other shows how the total number of
    spin updates grows with the message length N.
    """
    claims = []
    for label in MAIN_READINGS:
        for code in TABLE:
            name = run_name(f"table {code}", label, MAIN_READINGS)
            claims.append(Claim(f"`{code}`", A_FEW_TENS, measured(results, name, "sweeps"), label))
    yield Topic("A few tens of sweeps are enough", "Sweeps, in all the stages together.", claims)

    growth = LENGTHS["double"] / LENGTHS["half"]
    claims = []
    for code in PLAIN, BEST:
        few = measured(results, f"half {code}", "sweeps")
        many = measured(results, f"double {code}", "sweeps")
        powers = [1 + log(b / a, growth) for a, b in zip(few, many, strict=True)]
        claims.append(Claim(f"`{code}`", LINEAR, powers))
    note = "The power of N with which the number of spin updates grows, over Table 1's lengths."
    yield Topic("The cost is linear in N", note, claims)


def topics(results: Results) -> Iterator[Topic]:
    """Yield every section of the report, in order."""
    for section in (
        table_1,
        worked_cases,
        figure_1,
        basin_of_k6,
        static_hamiltonian,
        other_decoders,
        matrix_construction,
        fixing_the_sign,
        local_minima,
        message_bias,
        decoding_cost,
    ):
        yield from section(results)
