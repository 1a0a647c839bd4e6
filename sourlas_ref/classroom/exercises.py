"""The table of exercises: the inputs that each is tried on, and the misconceptions that its answers
can show.
"""

from collections.abc import Callable, Mapping
from functools import partial
from math import comb, prod, tanh
from random import Random
from typing import Any, NamedTuple

from .. import (
    belief,
    cascade,
    channel,
    dynamics,
    encoding,
    exact,
    fields,
    gauge,
    hamiltonian,
    ising,
)
from .._inputs import as_profile, require
from ..experiments.setup import Setup
from ..experiments.trials import simulate
from ..fast.cached import Cache
from ..theory import mean_field, shannon
from . import given

Function = Any  # called with the exercise's arguments

BAR = 0.994  # the paper's code averages 0.9934, and 256 words measure that to about 0.0001
MAX_DESIGN_C = 500  # or marking would take minutes


class Exercise(NamedTuple):
    name: str
    function: (
        str  # the student's; unless there is a judge, it must equal the one of this name in `given`
    )
    arguments: str  # names in `draw`
    models: list[Function]  # what a pass shows from the reference
    misconceptions: Mapping[
        str, Function
    ] = {}  # what to say, and the function that a student who thinks so writes
    judge: Callable[..., str | None] | None = (
        None  # from the answer and the arguments to a complaint
    )
    seconds: float = 5


def draw(n: int, rng: Random) -> dict[str, Any]:
    """A value for every argument that any exercise has. The instance grows with n."""
    checks = [
        sorted(rng.sample(range(n), rng.randint(1, min(n, 4))))
        for _ in range(rng.randint(1, 2 * n))
    ]

    def some(choices: Any, count: int) -> list[Any]:
        return rng.choices(choices, k=count)

    return {
        "n": n,
        "checks": checks,
        "i": rng.randrange(n),
        "bits": some((0, 1), n),
        "codeword": some((0, 1), n),
        "received": some((0, 1), len(checks)),
        "spins": some((-1, 1), n),
        "message": some((-1, 1), n),
        "couplings": some((-1, 1), len(checks)),
        "flip": rng.randint(0, 8) / 20,
        "uniforms": [x / 100 for x in some(range(1, 100, 10), n)],
        "max_sweeps": rng.choice((1, 2, 20, 20)),
        "stages": sorted(rng.sample(range(1, 5), rng.randint(1, 3))),
        "K": rng.randint(2, n + 2),
        "C": n,
        "m": rng.randint(1, 10) / 10,
        "J": rng.choice((-1, 1, 0.5)),
        "beta": rng.randint(1, 8) / 4,
        "others": [x / 4 for x in some(range(-6, 7), n - 1)],
        "large_K": rng.randint(4, 6),
        "low_flip": rng.randint(2, 8) / 100,
    }


def inputs_for(exercise: Exercise, rng: Random) -> list[list[Any]]:
    """Fresh arguments, the smallest first. An exercise with a judge is slow, and gets few."""
    names = exercise.arguments.split()
    sizes = (
        [1] * (1 + len(names)) if exercise.judge else [n for n in range(1, 8) for _ in range(40)]
    )
    drawn = (draw(n, rng) for n in sizes)
    return sorted(
        ([values[name] for name in names] for values in drawn), key=lambda call: len(repr(call))
    )


def judge_basin(got: Any, K: int, flip: float) -> str | None:
    if type(got) not in (int, float) or not 0 <= got <= 1:
        return "expected a number between 0 and 1"
    starts = [max(0, min(1, got + step / 100)) for step in range(-3, 4)]
    ends = [given.final_overlap(K, flip, start) for start in starts]
    if min(ends) <= 0.95 < max(ends):
        return None
    outcome = "succeeds, so the edge is lower" if ends[0] > 0.95 else "fails, so the edge is higher"
    return f"every start from {starts[0]:.2f} to {starts[-1]:.2f} {outcome}"


def judge_design(got: Any) -> str | None:
    try:
        profile = as_profile(got)
        require(
            sum(profile.values()) <= 7 + 1e-9,
            f"the shares add up to {sum(profile.values()):g}, and 7 is the most",
        )
        C = sum(K * share for K, share in profile.items())
        require(
            C <= MAX_DESIGN_C and len(profile) <= 12,
            f"keep to 12 stages, and {MAX_DESIGN_C} checks on a spin",
        )
        summary = simulate(
            Setup(profile, 10_000, 0.25, words=256, start=0.1, seed=Random().randrange(10**9))
        )
    except ValueError as error:
        return str(error)
    stages = ", ".join(
        f"{stage['overlap']:.4f} after K = {stage['k']}" for stage in summary["stages"]
    )
    return (
        None
        if summary["overlap"] >= BAR
        else f"expected an overlap of {BAR} or more; 256 words gave {stages}"
    )


def each_k_alone(checks: Any, couplings: Any, spins: Any, stages: Any) -> Any:
    for k in stages:
        on = [a for a, check in enumerate(checks) if len(check) == k]
        spins = given.descend([checks[a] for a in on], [couplings[a] for a in on], spins, 100)[0]
    return spins


def last_sweep_undone(checks: Any, couplings: Any, spins: Any, limit: int) -> Any:
    sweeps = given.descend(checks, couplings, spins, limit)[1]
    settled = given.descend(checks, couplings, spins, limit + 1)[1] == sweeps
    kept = sweeps - settled
    return given.descend(checks, couplings, spins, kept)[0] if kept else spins, sweeps


def last_sweep_uncounted(checks: Any, couplings: Any, spins: Any, limit: int) -> Any:
    return given.descend(checks, couplings, spins, limit)[0], given.descend(
        checks, couplings, spins, limit + 1
    )[1] - 1


def until_nothing_changes(checks: Any, couplings: Any, spins: Any, limit: int) -> Any:
    for count in range(1, limit + 1):
        before, spins = spins, given.sweep(checks, couplings, spins)
        if spins == before:
            return spins, count
    return spins, limit


def tie_chance(K: int, C: int, flip: float, m: float) -> float:
    p = mean_field.vote_chance(K, flip, m)
    return 0 if C % 2 else comb(C, C // 2) * (p * (1 - p)) ** (C // 2)


SYSTEM = "checks couplings spins"
EXERCISES = [
    Exercise(
        "mapping",
        "to_spins",
        "bits",
        [ising.to_spins],
        {
            "Many books map bit 0 to +1. Here bit 1 is +1.": lambda bits: [1 - 2 * s for s in bits],
        },
    ),
    Exercise(
        "encoding",
        "encode",
        "checks bits",
        [encoding.encode],
        {
            "A parity is the sum mod 2, not the sum.": lambda A, s: [
                sum(s[i] for i in row) for row in A
            ],
            "A parity is not an OR: two ones make 0.": lambda A, s: [
                max(s[i] for i in row) for row in A
            ],
            "A check holds positions. Add up the bits at them.": lambda A, s: [
                sum(row) % 2 for row in A
            ],
        },
    ),
    Exercise(
        "channel",
        "transmit",
        "codeword flip uniforms",
        [channel.transmit],
        {
            "`flip` is the chance of a change, not of survival.": lambda *a: [
                1 - r for r in given.transmit(*a)
            ],
            "Noise must turn 1 into 0 too.": lambda t, f, u: list(
                map(max, t, given.transmit(t, f, u))
            ),
        },
    ),
    Exercise(
        "couplings",
        "to_couplings",
        "checks received",
        [channel.parity_sign, channel.to_couplings],
        {
            "That is right for odd K only: two equal spins have parity 0 but product +1.": lambda A, r: (
                given.to_spins(r)
            ),
            "That is right for even K only. (Note that Python reads -1**K as -(1**K).)": lambda A, r: [
                1 - 2 * bit for bit in r
            ],
        },
    ),
    Exercise(
        "gauge",
        "gauge",
        f"{SYSTEM} message",
        [gauge.gauge_transform],
        {
            "The couplings must change too.": lambda A, J, S, s: (J, given.gauge(A, J, S, s)[1]),
            "Gauge the couplings by the message, not the guess.": lambda A, J, S, s: given.gauge(
                A, J, s, S
            ),
            "Return the couplings first, and then the spins.": lambda *a: given.gauge(*a)[::-1],
        },
    ),
    Exercise(
        "energy",
        "energy",
        SYSTEM,
        [hamiltonian.terms, hamiltonian.energy],
        {
            "The sign is reversed: a satisfied check lowers the energy.": lambda *a: (
                -given.energy(*a)
            ),
            "Only the first check counts. Is `return` inside the loop?": lambda A, J, S: (
                given.energy(A[:1], J[:1], S)
            ),
            "That counts violations. Satisfied checks count too, as -1.": lambda A, *a: (
                (given.energy(A, *a) + len(A)) // 2
            ),
        },
    ),
    Exercise(
        "fields",
        "field",
        f"{SYSTEM} i",
        [fields.voters_of, fields.field_on],
        {
            "Leave spin i itself out of the product.": lambda A, J, S, i: (
                S[i] * given.field(A, J, S, i)
            ),
            "The sign is reversed: the field points the way the spin should.": lambda *a: (
                -given.field(*a)
            ),
            "Only the checks that hold spin i vote on it.": lambda A, J, S, i: fields.field_on(
                i, list(zip(J, A, strict=True)), S
            ),
        },
    ),
    Exercise(
        "sweep",
        "sweep",
        SYSTEM,
        [dynamics.descent_rule, dynamics.sweep],
        {
            "Your ties stay as they are. A spin in zero field flips.": partial(
                given.sweep, ties="keep"
            ),
            "Your ties become -1, as the paper prints it. Here they flip.": partial(
                given.sweep, ties="minus"
            ),
            "Your fields use the old spins. Each must see the changes so far.": partial(
                given.sweep, order="parallel"
            ),
        },
    ),
    Exercise(
        "halting",
        "descend",
        f"{SYSTEM} max_sweeps",
        [dynamics.descend],
        {
            "You wait for the spins to stop changing, but ties flip for ever. Watch the energy.": until_nothing_changes,
            "The last sweep, which lowers nothing, counts too.": last_sweep_uncounted,
            "The last sweep's flips stand: return the spins from after it.": last_sweep_undone,
            "Stop at `max_sweeps` even if the energy is still falling.": lambda A, J, S, _: (
                given.descend(A, J, S, 100)
            ),
        },
    ),
    Exercise(
        "cascade",
        "cascade",
        f"{SYSTEM} stages",
        [cascade.run_cascade],
        {
            "The smaller checks stay on: K <= k, not K == k.": each_k_alone,
            "Each stage must start where the one before ended.": lambda A, J, S, k: given.cascade(
                A, J, S, k[-1:]
            ),
        },
    ),
    Exercise(
        "exhaustive",
        "ground_states",
        "checks couplings n",
        [exact.solve_exactly],
        {
            "There can be several ground states. Return all of them.": lambda *a: (
                given.ground_states(*a)[:1]
            ),
            "Sort the states: -1 comes before +1.": lambda *a: given.ground_states(*a)[::-1],
            "Those have the highest energy.": lambda A, J, n: given.ground_states(
                A, [-x for x in J], n
            ),
        },
    ),
    Exercise(
        "mean_field",
        "mean_sign",
        "K C flip m",
        [mean_field.field_distribution],
        {
            "A vote depends on the K - 1 other spins, not on K.": lambda K, *a: given.mean_sign(
                K + 1, *a
            ),
            "A tie counts 0, not -1.": lambda *a: given.mean_sign(*a) - tie_chance(*a),
            "A tie counts 0, not +1.": lambda *a: given.mean_sign(*a) + tie_chance(*a),
        },
    ),
    Exercise(
        "belief",
        "message",
        "J beta others",
        [belief.check_messages],
        {
            "That is the mean. Turn it back into a field.": lambda *a: tanh(given.message(*a)),
            "That is a log-likelihood ratio, which is twice the field.": lambda *a: (
                2 * given.message(*a)
            ),
            "Means multiply, and fields do not.": lambda J, beta, others: beta * J * prod(others),
        },
    ),
    Exercise("find_the_bug", "descend", f"{SYSTEM} max_sweeps", [Cache.flip]),
    Exercise(
        "basin", "basin", "large_K low_flip", [shannon.boundary], judge=judge_basin, seconds=120
    ),
    Exercise("design", "profile", "", [mean_field.best_share], judge=judge_design),
]


def file_of(exercise: Exercise) -> str:
    return f"e{[known.name for known in EXERCISES].index(exercise.name) + 1:02}_{exercise.name}.py"


def find(name: str) -> Exercise:
    """By its name, its number or its file.

    >>> {find(name).name for name in ("energy", "6", "06", "e06", "course/e06_energy.py")}
    {'energy'}
    """
    key = name.replace("\\", "/").rpartition("/")[2].lower().removesuffix(".py").replace("-", "_")
    for number, exercise in enumerate(EXERCISES, 1):
        if key in (
            exercise.name,
            str(number),
            f"{number:02}",
            f"e{number:02}",
            file_of(exercise)[:-3],
        ):
            return exercise
    raise ValueError(
        f"there is no exercise {name!r}; they are {', '.join(exercise.name for exercise in EXERCISES)}"
    )
