"""Each claim of the paper beside our measurement, and the verdict that a fixed rule draws from the
two.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import inf, log
from typing import NamedTuple

from ..experiments.summary import LOST, mean_and_error
from .measure import Results
from .plan import BEST, CASES, ODD, PLAIN, SHARES, SIZES, STARTS, TABLE, TIES

RULE = """\
Our band is the mean plus or minus three standard errors across trials; theory has no width.

- A **figure** in the paper stands for the values that round to it. It is *borne out* if our band reaches them, and
  *close* if it misses by less than one unit of the last digit. It is *undecided* if our band is wider than 0.2.
- A **statement** is read as the range shown. It is *borne out* if our band lies inside that range, *not borne out* if
  it lies outside, and otherwise *undecided*.
- *Unstated* marks a claim whose settings the paper does not give. The verdict then holds for ours only."""

BAND, VAGUE = 3, 0.2
SIMILAR, BETTER = (
    (-0.02, 0.02),
    (0, inf),
)  # our readings of the paper's words, as differences in overlap


class Claim(NamedTuple):
    topic: str
    text: str
    paper: (
        str | tuple[float, float]
    )  # a figure as printed, or the range that a statement is read as
    values: Sequence[float]  # one for each trial, or just one from theory
    stated: bool = True


def verdict(claim: Claim) -> str:
    """RULE, as code.

    >>> [verdict(Claim("", "", "0.94", [ours])) for ours in (0.944, 0.95, 0.96)]
    ['borne out', 'close', 'not borne out']
    """
    mean, error = mean_and_error(claim.values)
    low, high = mean - BAND * (error or 0), mean + BAND * (error or 0)
    if isinstance(claim.paper, str):
        printed = claim.paper.split(" to ")
        unit = 10.0 ** -len(printed[-1].partition(".")[2])
        miss = max(float(printed[0]) - high, low - float(printed[-1])) - unit / 2
        found = (
            "not borne out"
            if miss >= unit
            else "undecided"
            if high - low > VAGUE
            else "close"
            if miss > 0
            else "borne out"
        )
    else:
        least, most = claim.paper
        found = (
            "borne out"
            if least < low and high < most
            else "not borne out"
            if high <= least or most <= low
            else "undecided"
        )
    return found if claim.stated else f"unstated; {found}"


def crossing(ends: Sequence[float], basins: Sequence[float]) -> float:
    """The share at which the partial system's end first falls below the basin, by a straight line
    between two runs.

    >>> round(crossing([0.9, 0.6, 0.2], [0.1, 0.4, 0.4]), 3)
    0.25
    """
    gaps = [end - basin for end, basin in zip(ends, basins, strict=True)]
    for (left, above), (right, below) in pairwise(zip(SHARES, gaps, strict=False)):
        if above > 0 >= below:
            return left + (right - left) * above / (above - below)
    return SHARES[-1] if gaps[-1] > 0 else SHARES[0]


def claims(results: Results) -> Iterator[Claim]:
    runs, theory = results["runs"], results["theory"]

    def ours(name: str) -> list[float]:
        return list(runs[name]["values"])

    def gain(name: str, over: str) -> list[float]:
        return [a - b for a, b in zip(ours(name), ours(over), strict=True)]

    yield Claim(
        "Shannon's bound", "critical flip rate at R = 1/7", "0.282", [theory["critical_flip"]]
    )
    for code, printed in TABLE.items():
        for name in (f"{size} {code}" for size in SIZES):
            yield Claim("Table 1", f"`{code}`, N = {runs[name]['n']:,}", printed, ours(name))
    topic = "Table 1 with other tie rules"
    for ties in TIES:
        for code, printed in TABLE.items():
            yield Claim(
                topic,
                f"`{code}`, `{ties}`" + " (as printed)" * (ties == "minus"),
                printed,
                ours(f"ties {ties} {code}"),
            )

    topic = "Cases (a), (b) and (c), at f = 0.14"
    for case, by_theory, by_trial in (
        ("a", "0.932", "0.94"),
        ("b", "0.97", "0.98"),
        ("c", "0.64", "0.64"),
    ):
        yield Claim(
            topic, f"({case}) `{CASES[case]}`, mean field", by_theory, [theory["end"][case]]
        )
        yield Claim(
            topic,
            f"({case}) `{CASES[case]}`, simulated",
            by_trial,
            ours(f"case {case}"),
            stated=case != "c",
        )
    yield Claim(topic, "(b) basin, mean field", "0.60 to 0.62", [theory["basin"]["b"]])
    yield Claim(topic, "(b) basin, simulated", "0.60 to 0.62", ours("basin b"), stated=False)

    yield Claim("Figure 1", "crossing, mean field", "0.42", [theory["crossing"]])
    for start in STARTS:
        ends, basins = (
            zip(*(ours(name.format(rho)) for rho in SHARES), strict=True)
            for name in (f"partial {{}} from {start}", "basin {}")
        )
        yield Claim(
            "Figure 1",
            f"crossing, simulated from {start}",
            "0.42",
            list(map(crossing, ends, basins)),
            False,
        )

    topic = "The basin for K = 6 (`6:3`, f = 0.14)"
    yield Claim(topic, "mean field", "0.98 to 0.99", [theory["basin"]["K = 6"]], stated=False)
    yield Claim(topic, "simulated", "0.98 to 0.99", ours("basin K = 6"), stated=False)

    cascades = list(TABLE)[1:]
    for code in "b", *cascades:
        topic = "A static Hamiltonian does about as well (static minus staged, from 0.3)"
        yield Claim(
            topic,
            f"`{CASES.get(code, code)}`",
            SIMILAR,
            gain(f"static {code}", f"staged {code}"),
            stated=False,
        )
    for code in TABLE:
        topic = "Parallel updates do about as well (parallel with `random` ties, minus sequential)"
        yield Claim(topic, f"`{code}`", SIMILAR, gain(f"parallel {code}", f"table {code}"))
    for code in cascades:
        topic = "Stages make a finite temperature needless (staged descent minus a static heat bath, from 0.3)"
        yield Claim(
            topic,
            f"`{code}`",
            (SIMILAR[0], inf),
            gain(f"staged {code}", f"static thermal {code}"),
            stated=False,
        )
    for topic, better, worse in (
        (
            "Knowing the noise level helps (heat bath at the Nishimori temperature, minus descent)",
            "thermal",
            "table",
        ),
        ("Even connectivity helps (even minus careless, both with loops)", "loopy", "careless"),
        ("Avoiding short loops helps (without minus with)", "table", "loopy"),
    ):
        for code in PLAIN, BEST:
            yield Claim(topic, f"`{code}`", BETTER, gain(f"{better} {code}", f"{worse} {code}"))

    topic = f"A few odd-K checks fix the sign from any start (share of words with overlap above {LOST}, `{ODD}`)"
    for name, text in (
        ("descent", "descent"),
        ("thermal", "heat bath"),
        ("blind", "our blind recipe, not the paper's"),
    ):
        yield Claim(
            topic, text, (0.9, inf), [float(m > LOST) for m in ours(f"odd {name}")], stated=False
        )

    for code in TABLE:
        yield Claim("A few tens of sweeps", f"`{code}`", (0, 60), runs[f"table {code}"]["sweeps"])
    for code in PLAIN, BEST:
        pairs = zip(runs[f"double {code}"]["sweeps"], runs[f"half {code}"]["sweeps"], strict=True)
        topic = "The cost is linear in N (the power of N in the number of spin visits)"
        yield Claim(
            topic, f"`{code}`", (0.75, 1.25), [1 + log(large / small, 4) for large, small in pairs]
        )
