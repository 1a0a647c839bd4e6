"""Seeded random instances, and a way to run the command."""

import json
import subprocess
import sys
from itertools import product
from pathlib import Path
from random import Random

import sourlas_ref as ref

ROOT = Path(__file__).parent.parent
SOURLAS = [sys.executable, "-m", "sourlas_ref"]
SEEDS = range(12)
TIES = ("flip", "random", "keep", "minus")
ORDERS = ("sequential", "parallel")
STEPS_IN_ORDER = """
    ising construction encoding channel gauge hamiltonian fields dynamics cascade
    exact mean_field shannon thermal blind belief decoding
""".split()
APPENDICES = ["layered", "fixed_point", "backend"]


def random_spins(n, rng):
    return ref.to_spins(ref.random_bits(n, rng))


def instance(seed, n=9, sizes=(1, 2, 2, 2, 3, 4, 5), count=18, values=(-1, 1)):
    """Checks, couplings and spins with no structure: twins, free spins and ties all turn up."""
    rng = Random(seed)
    checks = [rng.sample(range(n), rng.choice(sizes)) for _ in range(count)]
    return checks, [rng.choice(values) for _ in checks], random_spins(n, rng)


def sent(profile, n, flip, seed=0):
    """A code, a message and the word that arrives."""
    rng = Random(seed)
    checks, bits = ref.make_code(n, profile, rng), ref.random_bits(n, rng)
    return checks, bits, ref.transmit(ref.encode(checks, bits), flip, rng)


def all_words(n, values=(0, 1)):
    return [list(word) for word in product(values, repeat=n)]


def distance(a, b):
    return sum(x != y for x, y in zip(a, b, strict=True))


def process(*arguments, **settings):
    """The real command, in a process of its own."""
    return subprocess.run(
        [*SOURLAS, *map(str, arguments)], capture_output=True, text=True, cwd=ROOT, **settings
    )


class Outcome:
    def __init__(self, status, out, err):
        self.status, self.out, self.err = status, out, err

    @property
    def json(self):
        return json.loads(self.out)

    def refused(self, cause):
        """Bad input gives status 2 and one line, which names the cause."""
        return self.status == 2 and self.err.count("\n") == 1 and cause in self.err

    def __repr__(self):
        return f"status {self.status}\n{self.out}\n{self.err}"
