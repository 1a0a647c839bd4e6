"""The experiments, as a table from a name to a Setup.

A name that starts with "basin" is a search for the basin.
"""

from dataclasses import replace
from random import Random
from typing import Any

from .._inputs import as_counts
from ..construction import deal, shuffled
from ..experiments.setup import Setup
from ..formats.profiles import parse_profile
from ..records import Checks, Profile
from ..theory.mean_field import mixture

TABLE = {
    "2:7": "0.940",
    "2:5,5:2": "0.975",
    "2:5,7:2": "0.987",
    "2:5,9:2": "0.993",
}  # the paper's Table 1
PLAIN, *_, BEST = TABLE
CASES = {"a": "2:3", "b": "2:2,4:1", "c": "2:2"}  # at f = 0.14
SIZES = {"half": 0.5, "table": 1, "double": 2}
SHARES = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8)  # rho, in Figure 1
STARTS = (0.3, 0.6)  # of the partial system in Figure 1; the paper gives none
FLIPS = (0.15, 0.2, 0.225, 0.25, 0.265, 0.28, 0.3, 0.33)
TIES = ("keep", "minus", "random")
ODD = "2:6.5,3:0.5"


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
    """Even connectivity within each K, with the short loops left in."""
    counts = as_counts(n, profile).items()
    return [
        row
        for K, M in counts
        for row in deal(n, K, M, shuffled(list(range(n)), rng)[: K * M % n], rng)
    ]


def plan(n: int, trials: int, seed: int) -> dict[str, Setup]:
    base = Setup({2: 7}, n, flip=0.25, trials=trials, start=0.1, seed=seed)
    runs = {}

    def run(name: str, profile: str | Profile, **changes: Any) -> None:
        runs[name] = replace(
            base, profile=parse_profile(profile) if isinstance(profile, str) else profile, **changes
        )

    for code in TABLE:
        for size, factor in SIZES.items():
            run(f"{size} {code}", code, n=round(n * factor))
        for ties in TIES:
            run(f"ties {ties} {code}", code, ties=ties)
        run(f"parallel {code}", code, order="parallel")
    for code in list(TABLE)[1:]:
        run(f"staged {code}", code, start=0.3)
        run(f"static {code}", code, start=0.3, stages=[9])
        run(f"static thermal {code}", code, start=0.3, stages=[9], decoder="thermal")
    for code in PLAIN, BEST:
        run(f"thermal {code}", code, decoder="thermal")
        run(f"careless {code}", code, build=careless)
        run(f"loopy {code}", code, build=loopy)
        for flip in FLIPS:
            run(f"flip {flip} {code}", code, flip=flip)
    for case, code in CASES.items():
        run(f"case {case}", code, flip=0.14)
    run("staged b", CASES["b"], flip=0.14, start=0.3)
    run("static b", CASES["b"], flip=0.14, start=0.3, stages=[4])
    run("basin b", CASES["b"], flip=0.14, stages=[4])
    run("basin K = 6", "6:3", flip=0.14)
    for rho in SHARES:
        run(f"basin {rho}", mixture(1 / 3, rho), flip=0.14, stages=[4])
        for start in STARTS:
            run(
                f"partial {rho} from {start}",
                mixture(1 / 3, rho),
                flip=0.14,
                start=start,
                stages=[2],
            )
    run("odd descent", ODD, start=0, stages=[3])
    run("odd thermal", ODD, start=0, stages=[3], decoder="thermal")
    run("odd blind", ODD, start=None)
    return runs
