"""How to judge a sampler without knowing its dynamics.

Take a random message, and let the channel break each check with chance 1 / (1 + exp(2 beta |J|)).
Then exp(-beta H) is the posterior, and the message is itself an exact sample of it. A right sampler
that starts there ends on another exact sample, which is as good a message as the first. So after
any number of sweeps each check is still broken with that chance, independently of the others, and
their count is binomial. There is no burn-in, and no reference run.
"""

from collections import Counter
from collections.abc import Sequence
from math import ceil, log, prod, tanh
from typing import NamedTuple, TypedDict

from ..records import Spins
from .binomial import likely_range
from .ops import Answer, Case

FALSE_ALARM = 1e-6  # the chance that a right sampler fails a run of the suite
MOST_COUNTS = 32  # the suite has no more, and each gets an equal share of that chance
LOOSE_FIT = 1e-3  # a count fits an effective beta unless it is this unlikely


class Band(TypedDict):
    """How many of the checks with one K and one |J| a right sampler leaves broken."""

    k: int
    strength: float
    least: int
    most: int


class Count(NamedTuple):
    band: Band
    checks: int
    broken: int


def breaking_chance(beta: float, J: float) -> float:
    """1 / (1 + exp(2 beta |J|)): the flip rate whose Nishimori temperature this is.

    >>> round(breaking_chance(0.5493, -1), 4)
    0.25
    """
    return (1 - tanh(beta * abs(J))) / 2


def kinds_of(case: Case) -> list[tuple[int, float]]:
    """Each check's K and |J|."""
    return [
        (len(check), abs(J)) for check, J in zip(case["checks"], case["couplings"], strict=True)
    ]


def bands_for(case: Case) -> list[Band]:
    bands = []
    for (K, strength), checks in sorted(Counter(kinds_of(case)).items()):
        chance = breaking_chance(case["beta"], strength)
        least, most = likely_range(checks, chance, FALSE_ALARM / MOST_COUNTS)
        bands.append(Band(k=K, strength=strength, least=least, most=most))
    return bands


def false_alarm_rate(cases: Sequence[Case]) -> float | None:
    """A bound for these cases, which may be several suites in one file. None if none samples."""
    bands = sum(len(case["expected"]["broken"]) for case in cases if case["op"] == "sample")
    return FALSE_ALARM * ceil(bands / MOST_COUNTS) if bands else None


def counts_in(case: Case, spins: Spins) -> list[Count]:
    kinds = kinds_of(case)
    broken: Counter[tuple[int, float]] = Counter()
    for kind, check, J in zip(kinds, case["checks"], case["couplings"], strict=True):
        if J * prod(spins[i] for i in check) < 0:
            broken[kind] += 1
    counts = []
    for band in case["expected"]["broken"]:
        kind = band["k"], band["strength"]
        counts.append(Count(band, kinds.count(kind), broken[kind]))
    return counts


def unlikely_count(case: Case, spins: Spins) -> str | None:
    """The first count that no right sampler gives, in words."""
    for count in counts_in(case, spins):
        band = count.band
        if band["least"] <= count.broken <= band["most"]:
            continue
        which = f"the {count.checks:,} checks with K = {band['k']} and |J| = {band['strength']:g}"
        expected = f"{band['least']:,} to {band['most']:,}"
        found = f"broken among {which}: expected {expected}, got {count.broken:,}"
        if is_thermometer(case) and 0 < count.broken < count.checks:
            return f"{found}, as if beta were {effective_beta(count):.3g} and not {case['beta']:g}"
        return found
    return None


def is_thermometer(case: Case) -> bool:
    """The share that is broken tells beta, if no two checks share a spin and some may break."""
    if any(band["most"] == 0 for band in case["expected"]["broken"]):
        return False
    members = [i for check in case["checks"] for i in check]
    return len(members) == len(set(members))


def effective_beta(count: Count) -> float:
    """The beta at which this share of lone checks would be broken."""
    odds = (count.checks - count.broken) / count.broken
    return log(odds) / (2 * count.band["strength"])


def sampler_causes(answered: Sequence[tuple[Case, Answer]]) -> list[str]:
    """What explains all the answers of a sampler that failed. Each must hold a valid state."""
    if all(got["spins"] == case["spins"] for case, got in answered):
        return ["it returns the spins that it was given: nothing moves"]
    if ratio := common_ratio([pair for pair in answered if is_thermometer(pair[0])]):
        return [f"its effective beta is {ratio:.3g} times the one asked for{usual_reason(ratio)}"]
    return []


def common_ratio(thermometers: list[tuple[Case, Answer]]) -> float | None:
    """The one factor in beta that explains every reading, if some are wrong and there is one."""
    readings: list[tuple[float, Count]] = []
    for case, got in thermometers:
        readings += [(case["beta"], count) for count in counts_in(case, got["spins"])]
    if len(readings) < 2:
        return None
    beta, finest = max(readings, key=lambda reading: reading[1].checks)
    is_right = finest.band["least"] <= finest.broken <= finest.band["most"]
    if is_right or not beta or finest.broken in (0, finest.checks):
        return None
    ratio = effective_beta(finest) / beta
    for beta, count in readings:
        chance = breaking_chance(ratio * beta, count.band["strength"])
        if not 0 < chance < 1:
            return None
        least, most = likely_range(count.checks, chance, LOOSE_FIT)
        if not least <= count.broken <= most:
            return None
    return ratio


def usual_reason(ratio: float) -> str:
    if ratio < 0:
        return "; the sign of J or H is opposite: here H = -sum of J S...S"
    if abs(ratio - 0.5) < 0.05 or abs(ratio - 2) < 0.2:
        return "; a flip changes H by 2 h S, and each check counts once"
    return ""
