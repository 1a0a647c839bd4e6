"""The large suite: the ops of the steps suite, past the usual integer widths and buffer sizes.

A case is large in one way, its shape, and as small as it can be in the others. So a failure names
its cause, and even a backend that scans every check for every spin gets through. A shape can be
made at any size, which lets `shrink` find where a failure starts.
"""

from collections.abc import Callable, Iterator
from math import sqrt
from random import Random
from typing import NamedTuple

from ..construction import shuffled
from ..encoding import encode_spins
from ..ising import to_bits
from ..records import Checks, Spins
from .cases import most_visits
from .draws import pick, pick_distinct, random_spins, random_uniforms
from .ops import STEP_OPS, Case
from .protocol import solved

EXACT_SPINS = 6  # every state is tried


class System(NamedTuple):
    checks: Checks
    couplings: list[int]
    spins: Spins
    beta: float  # at which the heat bath is neither frozen nor blind to the fields
    belief_beta: float  # at which no belief passes a field of 8
    prior: float = 1  # the size of the priors


def many_spins(n: int, rng: Random) -> System:
    """The last spin is in many checks, and opposite to spin 0, onto which an index would wrap."""
    sizes = [pick((1, 2, 3), rng) for _ in range(min(n, 200))]
    checks = [pick_distinct(range(n), K, rng) for K in sizes]
    checks += [[pick(range(n - 1), rng), n - 1] for _ in range(7)]
    spins = random_spins(n, rng)
    spins[-1] = -spins[0]
    couplings = random_spins(len(checks), rng)
    return System(checks, couplings, spins, beta=0.55, belief_beta=0.2)


def many_neighbours(connectivity: int, rng: Random) -> System:
    """Blocks of six spins, each spin in exactly so many checks.

    Where the start satisfies half of a block's checks, every vote matters. Where it satisfies
    nearly all, the fields are nearly as large as the connectivity.
    """
    shares_satisfied = (0.5, 0.5, 0.5, 0.5, 0.5, 0.7, 0.85, 1)
    spins = random_spins(6 * len(shares_satisfied), rng)
    checks, noise = [], []
    for block, share in enumerate(shares_satisfied):
        for _ in range(connectivity):
            deck = shuffled(list(range(6 * block, 6 * block + 6)), rng)
            checks += [deck[:1], deck[1:3], deck[3:]]
            noise += [1 if rng.random() < share else -1 for _ in range(3)]
    couplings = [J * sign for J, sign in zip(encode_spins(checks, spins), noise, strict=True)]
    return System(
        checks, couplings, spins, beta=1 / sqrt(connectivity), belief_beta=1 / connectivity
    )


def wide_checks(K: int, rng: Random) -> System:
    """The priors are strong, or the product of so many mean spins would be 0 whatever the bug."""
    n = K + 4
    checks = [shuffled(list(range(n)), rng)[:K] for _ in range(15)]
    couplings = random_spins(len(checks), rng)
    spins = random_spins(n, rng)
    return System(checks, couplings, spins, beta=0.2, belief_beta=0.1, prior=5)


def many_checks(count: int, rng: Random) -> System:
    n = 128
    sizes = [pick((1, 2), rng) for _ in range(count)]
    checks = [pick_distinct(range(n), K, rng) for K in sizes]
    connectivity = 1 + count / n
    couplings = random_spins(count, rng)
    spins = random_spins(n, rng)
    return System(
        checks, couplings, spins, beta=1 / sqrt(connectivity), belief_beta=0.5 / connectivity
    )


class Shape(NamedTuple):
    make: Callable[[int, Random], System]
    size: int
    unit: str
    why: str


# A later shape is a little large in the earlier ways too, so the first to fail is the one to blame.
SHAPES = {
    "spins": Shape(many_spins, 70_000, "spins", "a spin's index in 8 or 16 bits, or a cap on n"),
    "connectivity": Shape(
        many_neighbours, 300, "checks a spin", "a field in 8 bits, or a cap on a spin's checks"
    ),
    "k": Shape(wide_checks, 300, "spins a check", "a check held in 64 bits, or a cap on K"),
    "checks": Shape(many_checks, 70_000, "checks", "a check's index in 16 bits"),
}
# Exhaustive search cannot have many spins, but it can have many states.
EXACT_SHAPES = {
    "states": Shape(many_spins, 17, "spins", "a state's number in 16 bits"),
    "connectivity": SHAPES["connectivity"],
}


class Large(NamedTuple):
    """A large case that is yet to be made."""

    op: str
    shape: str
    seed: int

    @property
    def id(self) -> str:
        return f"large-{self.op}-{self.shape}-{self.seed}"

    @property
    def full(self) -> Shape:
        return shapes_for(self.op)[self.shape]

    def make(self, size: int | None = None) -> Case:
        rng = Random(self.id)
        system = self.full.make(size or self.full.size, rng)
        if self.op == "exact":
            system = for_search(system, self.shape)
        if self.op == "energy":  # with every check satisfied, wrong terms cannot cancel
            system = system._replace(couplings=encode_spins(system.checks, system.spins))
        named = {"id": self.id, "why": self.full.why, "op": self.op}
        return solved(named | inputs_for(self.op, system, rng))


def shapes_for(op: str) -> dict[str, Shape]:
    return EXACT_SHAPES if op == "exact" else SHAPES


def large_suite(seed: int) -> Iterator[Large]:
    for shape in SHAPES | EXACT_SHAPES:
        for op in STEP_OPS:
            if shape in shapes_for(op):
                yield Large(op, shape, seed)


def recipe_of(case: Case) -> Large | None:
    """How a case of this suite was made, which its id tells. None for any other case."""
    seed = str(case["id"]).rpartition("-")[2]
    if not seed.isdecimal():
        return None
    return next((large for large in large_suite(int(seed)) if large.id == case["id"]), None)


def for_search(system: System, shape: str) -> System:
    """As much of a system as the reference can search in a second or two."""
    if shape == "states":
        return system._replace(checks=system.checks[-12:], couplings=system.couplings[-12:])
    n = len(system.spins)
    last_block = len(system.checks) * EXACT_SPINS // n
    checks = [[i % EXACT_SPINS for i in check] for check in system.checks[-last_block:]]
    return system._replace(
        checks=checks,
        couplings=system.couplings[-last_block:],
        spins=system.spins[-EXACT_SPINS:],
        beta=system.belief_beta,
    )


def inputs_for(op: str, system: System, rng: Random) -> Case:
    n = len(system.spins)
    message = random_spins(n, rng)
    message[-1] = -message[0]
    beta = system.belief_beta if op == "belief" else system.beta
    every_key = {
        "couplings": system.couplings,
        "bits": to_bits(system.spins),
        "spins": system.spins,
        "message": message,
        "priors": [system.prior * S for S in message],
        "stages": sorted({2, max(map(len, system.checks))}),
        "ties": "flip",
        "order": "sequential",
        "max_sweeps": 2,
        "beta": round(beta, 6),
        "sweeps": 2,
        "iterations": 2,
        "uniforms": [],
    }
    inputs = {"n": n, "checks": system.checks} | {key: every_key[key] for key in STEP_OPS[op]}
    if op == "thermal":
        inputs["uniforms"] = random_uniforms(most_visits(inputs), rng)
    return inputs
