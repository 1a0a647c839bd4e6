"""The inputs of the golden cases, each with the mistake that it exposes.

An id, once released, keeps its meaning.
"""

from itertools import product

from sourlas_ref.crosscheck.cases import random_case

REAL = (-2, -1.25, -0.5, 0, 0.125, 0.5, 1, 1.75)
DISTINCT = [(-2) ** a for a in range(9)]  # so that two wrong terms cannot cancel
EVERY_K = range(1, 11)
TRIANGLE = [[0, 1], [1, 2], [0, 2]]
CANCELLING = [[0, 1], [0, 1], [2, 3], [2, 3]], [1, -1, 1, -1]  # every field is zero


def case(name, why, checks, couplings=None, n=None, **keys):
    op = name.split("-")[0]
    if op == "cascade":
        keys = {
            "stages": [max(map(len, checks))],
            "ties": "flip",
            "order": "sequential",
            "max_sweeps": 10,
        } | keys
    n = n or next(len(keys[key]) for key in ("bits", "spins", "priors") if key in keys)
    given = {} if couplings is None else {"couplings": couplings}
    return {"id": name, "why": why, "op": op, "n": n, "checks": checks, **given, **keys}


def drawn(name, why, **fixed):
    return {"id": name, "why": why} | random_case(name, name.split("-")[0], **fixed)


def algebra():
    yield case("encode-single", "bit 0 mapped to spin +1", [[0], [1]], bits=[0, 1])
    yield case(
        "encode-pairs",
        "a parity mapped like a message bit when K is even",
        TRIANGLE,
        bits=[0, 0, 1],
    )
    yield case(
        "encode-ones",
        "OR, or a sum not taken mod 2",
        [list(range(K)) for K in EVERY_K],
        bits=[1] * 10,
    )
    yield case(
        "encode-zeros",
        "the sign (-1)^(K+1) wrong for some K",
        [list(range(K)) for K in EVERY_K],
        bits=[0] * 10,
    )
    yield case(
        "encode-twins",
        "checks merged or put in another order",
        [[2, 0, 1], [1, 0], [0, 1], [2]],
        bits=[1, 0, 1],
    )
    yield drawn(
        "encode-wide",
        "a word held in 64 bits, or an index in 8",
        n=270,
        count=40,
        sizes=(2, 3, 17, 70),
    )
    both = {"spins": [1, 1, -1], "message": [-1, 1, -1]}
    yield case(
        "gauge-triangle",
        "couplings gauged by the spins and not the message",
        TRIANGLE,
        [1, -1, 1],
        **both,
    )
    yield case("gauge-free-spin", "a spin in no check left as it was", [[0], [1]], [1, -1], **both)
    yield drawn(
        "gauge-every-k",
        "only some of a check's spins used",
        n=12,
        count=30,
        sizes=EVERY_K,
        values=(-1, 1),
    )
    yield drawn("gauge-real", "a coupling's size lost", n=8, count=16, values=REAL)
    for op in "energy", "fields":
        yield case(
            f"{op}-pair",
            "the wrong sign, or a check counted once for each spin",
            [[0, 1]],
            [1],
            spins=[1, -1],
        )
        yield case(
            f"{op}-single",
            "checks with K = 1 left out",
            [[0], [1], [1]],
            [1, -1, -1],
            spins=[-1, 1],
        )
        yield case(
            f"{op}-twins",
            "twin checks merged",
            [[0, 1], [0, 1], [1, 0], [1, 2], [1, 2]],
            [1, 1, 1, 1, -1],
            spins=[1, 1, -1],
        )
        yield case(
            f"{op}-free-spin", "n taken from the checks", [[1, 2]], [-1], spins=[1, -1, -1, 1]
        )
        yield case(
            f"{op}-hub",
            "a sum held in 8 bits",
            [[0, 1 + a % 3] for a in range(300)],
            [1] * 300,
            spins=[1] * 4,
        )
        yield case(
            f"{op}-large",
            "a sum held in 16 bits or in single precision",
            [[0, 1], [1]],
            [2**24, 1],
            spins=[1, 1],
        )
        for K in EVERY_K:
            yield drawn(
                f"{op}-k{K}",
                f"a product that is wrong for K = {K}",
                n=12,
                count=9,
                sizes=[K],
                couplings=DISTINCT,
            )
        yield drawn(
            f"{op}-real",
            "couplings cut to whole numbers or to their signs",
            n=9,
            count=25,
            values=REAL,
        )
        yield drawn(
            f"{op}-wide",
            "a state held in 64 bits, an index in 8, or a cap on K",
            n=270,
            count=41,
            sizes=(2, 3, 17, 70),
        )


def descent():
    for ties, order in product(("flip", "random", "keep", "minus"), ("sequential", "parallel")):
        name, rule, how = (
            f"cascade-{ties}-{order}",
            {"ties": ties, "order": order},
            f"{order} sweeps with '{ties}' ties",
        )
        coins = {"uniforms": [0.25, 0.75, 0.5, 0, 0.25, 0.25]} if ties == "random" else {}
        why = "the wrong tie rule, or tie flips that are undone or delay halting"
        yield case(f"{name}-all-tied", why, *CANCELLING, spins=[1, -1, -1, 1], **rule, **coins)
        yield case(
            f"{name}-free-spins",
            "a spin in no check skipped: it is a tie",
            [[1]],
            [1],
            spins=[1, -1, -1, 1],
            **rule,
            **coins,
        )
        rule |= {"max_sweeps": 6}
        yield drawn(
            f"{name}-pairs",
            f"{how} on pairs",
            n=12,
            count=22,
            sizes=(1, 2, 2, 2),
            stages=[2],
            values=(-1, 1),
            **rule,
        )
        yield drawn(
            f"{name}-stages",
            f"{how} in three stages",
            n=14,
            count=40,
            sizes=(1, 2, 2, 3, 5),
            stages=[2, 3, 5],
            values=(-1, 1),
            **rule,
        )
        yield drawn(
            f"{name}-every-k",
            f"{how} for K up to 10",
            n=16,
            count=44,
            sizes=EVERY_K,
            stages=[4, 10],
            values=(-1, 1),
            **rule,
        )
        yield drawn(
            f"{name}-real",
            f"{how} on real couplings",
            n=10,
            count=20,
            sizes=(2, 4),
            stages=[2, 4],
            values=REAL,
            **rule,
        )
    chain, ladder = (
        [[0], [0, 1], [1, 2], [2, 3]],
        [[0, 1, 2], [0], [1, 2], [0, 1], [0, 1, 2], [0, 1, 2]],
    )
    yield case(
        "cascade-settled",
        "the sweep that halts a stage not counted",
        TRIANGLE,
        [1, 1, 1],
        spins=[1, 1, 1],
    )
    yield case(
        "cascade-visit-order",
        "spins visited from the last, or changes not seen at once",
        chain,
        [4, 3, 2, 1],
        spins=[-1] * 4,
    )
    yield case(
        "cascade-last-spin", "halting blind to the last spin", [[0], [1]], [1, 1], spins=[1, -1]
    )
    yield case(
        "cascade-first-spin", "halting blind to the first spin", [[0], [1]], [1, 1], spins=[-1, 1]
    )
    yield case(
        "cascade-oscillation",
        "halting on a repeated state or energy, or one sweep too many",
        [[0, 1]],
        [1],
        spins=[1, -1],
        order="parallel",
        max_sweeps=5,
    )
    yield case(
        "cascade-halt-unstable",
        "halting judged on the state after the sweep",
        [[0, 1], [0], [1]],
        [1, 1, -1],
        spins=[1, -1],
    )
    yield case(
        "cascade-tiny-field",
        "a small field taken for a tie",
        [[0], [1], [1]],
        [2**-34, 1, 2**-34 - 1],
        spins=[1, 1],
    )
    yield case(
        "cascade-zero-coupling", "a coupling of 0 given a vote", [[0, 1], [1]], [0, 1], spins=[1, 1]
    )
    yield case(
        "cascade-twins",
        "twin checks merged",
        [[0], [0, 1], [0, 1], [1]],
        [-1.5, 1, 1, 4],
        spins=[-1, 1],
    )
    yield case("cascade-hub", "a field held in 8 bits", [[0, 1]] * 200, [1] * 200, spins=[-1, 1])
    for name, why, stages, limit in (
        ("static", "stages made up from the code instead of taken from the case", [3], 10),
        (
            "each-k",
            "earlier checks switched off, or the energy taken over all checks",
            [1, 2, 3],
            10,
        ),
        ("cut-short", "checks above the last stage switched on", [2], 10),
        ("spare-stages", "a stage that adds no check skipped", [2, 3, 4, 9], 10),
        (
            "limit-per-stage",
            "max_sweeps shared by the stages, or ending the whole cascade",
            [1, 2, 3],
            1,
        ),
    ):
        yield case(
            f"cascade-{name}",
            why,
            ladder,
            [1, -1, -1, -1, -1, 2],
            spins=[1, -1, 1],
            stages=stages,
            max_sweeps=limit,
        )
    yield case(
        "cascade-empty-stage",
        "a stage with no check skipped: all its spins are ties",
        [[0, 1, 2]],
        [1],
        spins=[1, 1, 1],
        stages=[2, 3],
    )
    slope = [[i, i + 1] for i in range(104)] + [[104]]
    yield case(
        "cascade-long",
        "a built-in limit on sweeps",
        slope,
        list(range(1, 106)),
        spins=[-1] * 105,
        max_sweeps=500,
    )
    yield drawn(
        "cascade-wide",
        "a state held in 64 bits, or an index in 8",
        n=270,
        count=700,
        sizes=(2, 2, 2, 9),
        stages=[2, 9],
        values=(-1, 1),
        ties="flip",
        order="sequential",
        max_sweeps=20,
    )


def heat():
    def bath(name, why, spins, beta, sweeps, uniforms, checks=([0],), couplings=(1,)):
        return case(
            name,
            why,
            list(checks),
            list(couplings),
            spins=spins,
            beta=beta,
            sweeps=sweeps,
            uniforms=uniforms,
        )

    three = {"checks": [[0], [1], [2], [3]], "couplings": [1] * 4}
    yield bath(
        "thermal-threshold",
        "Metropolis, or beta out by 2: the chances are 0.269 and 0.731",
        [1, 1, -1, -1],
        0.5,
        1,
        [0.268, 0.27, 0.73, 0.732],
        **three,
    )
    yield bath(
        "thermal-hot",
        "the uniform deciding the new value and not the flip; 1/2 is not below 1/2",
        [1, -1, 1, -1],
        0,
        1,
        [0.25, 0.25, 0.5, 0.75],
        **three,
    )
    yield bath(
        "thermal-cold",
        "exp overflowing",
        [1, -1, 1, -1],
        1000,
        1,
        [0.001, 0.999, 0.5, 0.5],
        **three,
    )
    yield bath(
        "thermal-free-spin",
        "no uniform drawn for a spin in zero field",
        [1, 1, 1],
        1,
        2,
        [0.9, 0.1, 0.9, 0.1, 0.9, 0.05],
        [[2]],
    )
    yield bath(
        "thermal-certain",
        "no uniform drawn when the outcome is certain",
        [-1, 1, 1, 1],
        1000,
        1,
        [0.9, 0.1, 0.9, 0.1],
        [[0], [2]],
        [1, 1],
    )
    yield bath("thermal-no-sweeps", "a sweep made when none is asked for", [-1], 1, 0, [0.1])
    yield bath("thermal-no-halting", "halting once nothing has moved", [1], 0.5, 3, [0.9, 0.9, 0.1])
    yield drawn(
        "thermal-pairs",
        "stale fields",
        n=14,
        count=30,
        sizes=[2],
        values=(-1, 1),
        beta=0.55,
        sweeps=5,
    )
    yield drawn(
        "thermal-every-k",
        "a product that is wrong for large K",
        n=14,
        count=30,
        sizes=EVERY_K,
        values=(-1, 1),
        sweeps=4,
    )
    yield drawn(
        "thermal-real",
        "a table of chances for whole fields only",
        n=14,
        count=30,
        values=REAL,
        sweeps=4,
    )


def belief():
    def run(name, why, checks, couplings, priors, iterations, beta=0.8):
        return case(
            f"belief-{name}",
            why,
            checks,
            couplings,
            priors=priors,
            beta=beta,
            iterations=iterations,
        )

    yield run(
        "no-iterations", "an iteration made when none is asked for", [[0, 1]], [1], [0.5, -0.25], 0
    )
    yield run(
        "single", "log-likelihood ratios, or a prior multiplied by beta", [[0]], [1], [0.25], 1
    )
    yield run("echo", "a check hearing its own message back", [[0, 1]], [-1], [0.5, 0.25], 3)
    yield run(
        "flooding",
        "a message used in the iteration that made it",
        [[0], [0, 1], [1, 2], [2, 3]],
        [1] * 4,
        [0] * 4,
        2,
    )
    yield run(
        "zero-mean",
        "dividing by a tanh that is 0",
        [[0, 1, 2], [2, 3, 4]],
        [1, -1],
        [0.5, -1, 0, 0, 0.5],
        2,
    )
    yield run("silence", "messages that do not start at zero", TRIANGLE, [1, 1, -1], [0, 0, 0], 3)
    yield run(
        "twins", "twin checks sharing a message", [[0, 1], [1, 0], [0, 1]], [1, 1, -1], [0.5, 0], 4
    )
    yield run(
        "free-spin", "the prior of a spin in no check lost", [[0, 1]], [1], [0.5, 0, -0.75], 2
    )
    yield run(
        "slow",
        "stopping once the signs or the fields seem settled",
        TRIANGLE,
        [1, 1, 1],
        [0.05, 0, 0],
        40,
        beta=2,
    )
    yield run("hot", "beta left out", TRIANGLE, [1, -1, 1], [0.5, 1, -1], 2, beta=0)
    yield run(
        "strong",
        "min-sum, or messages clipped far too soon",
        [[0, 1], [1, 2]],
        [1, -1],
        [3.5, 0, 0],
        2,
        beta=4,
    )
    yield run(
        "very-strong",
        "fields or messages clipped below 8",
        [[0, 1], [2]],
        [1, -1],
        [7.5, 0, 0],
        2,
        beta=7,
    )
    for K in 2, 3, 4, 5, 9:
        priors = [(-1) ** (i % 3) * (1 + i / 8) for i in range(10)]
        yield drawn(
            f"belief-k{K}",
            f"a message that is wrong for K = {K}",
            n=10,
            count=8,
            sizes=[K],
            values=(-1, 1),
            priors=priors,
            iterations=3,
        )
    yield drawn(
        "belief-real",
        "tanh(beta) J in place of tanh(beta J)",
        n=10,
        count=20,
        values=REAL,
        iterations=5,
    )
    yield drawn(
        "belief-loops",
        "damping, or an iteration too few or too many",
        n=8,
        count=24,
        sizes=(1, 2, 3),
        values=(-1, 1),
        iterations=8,
    )


def exact():
    yield case(
        "exact-one-spin",
        "the wrong sign in exp(-beta H), or a logarithm to base 2",
        [[0]],
        [1],
        n=1,
        beta=0.5,
    )
    yield case(
        "exact-mirror", "one ground state kept of a mirrored pair", [[0, 1]], [-1], n=2, beta=1
    )
    yield case(
        "exact-frustrated",
        "degenerate ground states lost, or not sorted",
        TRIANGLE,
        [-1, -1, -1],
        n=3,
        beta=0.7,
    )
    yield case(
        "exact-free-spin", "a spin in no check left out of Z", [[0], [0, 2]], [-1, 1], n=4, beta=0.7
    )
    yield case(
        "exact-all-up", "the last state not visited", [[0], [1], [2]], [1, 1, 1], n=3, beta=0.3
    )
    yield case(
        "exact-all-down",
        "the first state not visited",
        [[0], [1], [2]],
        [-1, -1, -1],
        n=3,
        beta=0.3,
    )
    yield case(
        "exact-twins",
        "twin checks merged, or a search for energies below 0 only",
        *CANCELLING,
        n=4,
        beta=1,
    )
    yield case(
        "exact-hot",
        "ground states found from the weights",
        [*TRIANGLE, [0]],
        [1, 1, -1, 1],
        n=3,
        beta=0,
    )
    yield case("exact-cold", "exp overflowing", [*TRIANGLE, [0]], [1, 1, -1, 1], n=3, beta=500)
    yield case(
        "exact-many", "room for only so many ground states", [list(range(10))], [-1], n=10, beta=0.5
    )
    yield case(
        "exact-near-tie", "close energies taken as equal", [[0, 1], [0]], [1, 2**-16], n=2, beta=1
    )
    yield drawn(
        "exact-pairs",
        "magnetizations taken over the ground states only",
        n=8,
        count=16,
        sizes=(1, 2, 2),
        values=(-1, 1),
    )
    yield drawn(
        "exact-every-k",
        "a product that is wrong for large K",
        n=10,
        count=20,
        sizes=EVERY_K,
        values=(-1, 1),
    )
    yield drawn("exact-real", "energies cut to whole numbers", n=7, count=14, values=REAL)


def catalogue():
    return [*algebra(), *descent(), *heat(), *belief(), *exact()]
