"""One word at a time. The idea: few spins flip, so keep every h S and pay only for the flips.

`run_cascade` and `heat_bath` equal the reference's functions of those names, sweep for sweep. Real
couplings are scaled to whole numbers first, so that no rounding builds up in the cache and a tie
stays a tie.
"""

from collections.abc import Sequence
from math import tanh
from operator import add
from random import Random

from .._inputs import as_beta, as_count, as_system
from ..cascade import outcome, stages_for
from ..dynamics import MAX_SWEEPS, Rule, descent_rule
from ..ising import total
from ..records import Checks, Couplings, Descent, Spins, Stage, Sweep, Thermal
from .collector import no_gc


class Cache:
    """Spins, with each check's term J S...S, and each spin's support h S: its terms, added up."""

    def __init__(self, checks: Checks, couplings: Couplings, spins: Spins) -> None:
        ratios = {J: J.as_integer_ratio() for J in set(couplings)}
        self.scale = max((below for _, below in ratios.values()), default=1)  # a power of two
        whole = {J: above * self.scale // below for J, (above, below) in ratios.items()}
        self.checks = checks
        self.spins = spins
        self.terms = [whole[J] for J in couplings]
        self.support = [0] * len(spins)
        # A pair is too simple to need a term: each spin keeps 2 J under its partner's number.
        self.pairs: list[dict[int, int]] = [{} for _ in spins]
        self.homes: list[list[int]] = [[] for _ in spins]  # the other checks that each spin is in
        self.energy = 0

    def switch_on(self, above: int, k: int) -> None:
        """Add the checks with above < K <= k."""
        spins = self.spins  # in the loops, a local name is quicker than an attribute
        terms = self.terms
        support = self.support
        pairs = self.pairs
        homes = self.homes
        satisfied = 0
        for a, check in enumerate(self.checks):
            K = len(check)
            if K <= above or K > k:
                continue
            if K == 2:
                i, j = check
                J = terms[a]
                term = J if spins[i] == spins[j] else -J
                support[i] += term
                support[j] += term
                pairs[i][j] = pairs[j][i] = pairs[i].get(j, 0) + J + J
            else:
                term = terms[a]
                for i in check:
                    term *= spins[i]
                    homes[i].append(a)
                for i in check:
                    support[i] += term
                terms[a] = term
            satisfied += term
        self.energy -= satisfied

    def flip(self, i: int) -> None:
        """Every term that holds spin i changes sign."""
        spins = self.spins
        terms = self.terms
        support = self.support
        checks = self.checks
        before = support[i]
        S = spins[i] = -spins[i]
        for j, step in self.pairs[i].items():
            support[j] += step if spins[j] == S else -step
        for a in self.homes[i]:
            term = terms[a] = -terms[a]
            step = 2 * term
            for j in checks[a]:
                support[j] += step
        support[i] = -before
        self.energy += 2 * before

    def sweep(self, rule: Rule, order: str) -> bool:
        """One sweep of descent. Returns whether it met a spin opposed to its field."""
        spins = self.spins
        flip = self.flip
        opposed = False
        for i, support in enumerate(self.support if order == "sequential" else self.support[:]):
            if support <= 0:
                if support:
                    opposed = True
                    flip(i)
                elif rule(0, spins[i]) != spins[i]:
                    flip(i)
        return opposed


@no_gc()
def run_cascade(
    checks: Checks,
    couplings: Couplings,
    spins: Spins,
    stages: Sequence[int] | None = None,
    *,
    ties: str | None = None,
    order: str = "sequential",
    max_sweeps: int = MAX_SWEEPS,
    rng: Random | None = None,
) -> Descent:
    """The reference's `run_cascade`.

    >>> run_cascade([[0, 1], [1, 2], [0, 2], [0, 1, 2]], [1, 1, 1, 1], [-1, 1, 1])["spins"]
    [1, 1, 1]
    """
    cache = Cache(*as_system(checks, couplings, spins))
    rule = descent_rule(ties, order, rng)
    max_sweeps = as_count("max_sweeps", max_sweeps, 1)
    trace: list[Sweep] = []
    ends: list[Stage] = []
    for stage, k in enumerate(stages_for(cache.checks, stages)):
        cache.switch_on(ends[-1]["k"] if ends else 0, k)
        sweeps = 0
        opposed = True
        while opposed and sweeps < max_sweeps:
            opposed = cache.sweep(rule, order)
            sweeps += 1
            H = total([cache.energy / cache.scale])  # a whole number, where it is one
            trace.append({"stage": stage, "spins": list(cache.spins), "energy": H})
        stopped = "max_sweeps" if opposed else "settled"
        ends.append({"k": k, "sweeps": sweeps, "stopped": stopped, "spins": trace[-1]["spins"]})
    return {**outcome(cache.checks, ends), "trace": trace}


@no_gc()
def heat_bath(
    checks: Checks, couplings: Couplings, spins: Spins, beta: float, sweeps: int, rng: Random
) -> Thermal:
    """The reference's `heat_bath`.

    >>> heat_bath([[0], [0, 1]], [1, -1], [-1, -1], 5.0, 10, Random(1))["spins"]
    [1, -1]
    """
    cache = Cache(*as_system(checks, couplings, spins))
    beta = as_beta(beta)
    sweeps = as_count("sweeps", sweeps)
    cache.switch_on(0, len(cache.spins))

    uniform = rng.random
    flip = cache.flip
    scale = cache.scale
    forgotten = sweeps // 2
    sums = [0] * len(cache.spins)
    for t in range(sweeps):
        for i, support in enumerate(cache.support):
            # This is `flip_chance`, written out to save the call.
            if uniform() < (1.0 - tanh(beta * (support / scale))) / 2.0:
                flip(i)
        if t >= forgotten:
            sums = list(map(add, sums, cache.spins))
    counted = max(1, sweeps - forgotten)
    return {"spins": cache.spins, "magnetizations": [x / counted for x in sums]}
