"""The small experiments that run after a pass, and test the prediction that the statement asks for.

Each takes the student's function, and yields the lines to print. The seeds are fixed, so that a
whole class sees the same numbers. The lines report what happened, and leave the conclusion to the
exercise's lesson.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import product
from math import atanh
from operator import ne
from random import Random
from types import ModuleType

from ..construction import make_code
from ..encoding import encode_spins
from ..ising import overlap, random_bits
from ..records import Checks, Couplings, Profile, Spins
from . import given

# The sweep, the cascade and the mean-field map use the same codes, so they can be compared.
N = 100
FLIP = 0.14
PROFILE = {2: 3, 7: 4}
STARTS = 0.4, 0.9


def send(
    n: int,
    profile: Profile,
    start: float,
    seed: int = 0,
    flip: float = FLIP,
    own: ModuleType = given,
) -> tuple[Checks, Couplings, Spins, Spins]:
    """Send n random bits. Return the checks, the couplings, a starting guess and the message.

    The guess is a noisy copy of the message, with an overlap of about `start`. `own` holds the
    answers to exercises 1 to 4.
    """
    rng = Random(seed)
    checks = make_code(n, profile, rng)
    bits = random_bits(n, rng)
    received = own.transmit(own.encode(checks, bits), flip, [rng.random() for _ in checks])
    guess = own.transmit(bits, (1 - start) / 2, [rng.random() for _ in bits])
    return checks, own.to_couplings(checks, received), own.to_spins(guess), own.to_spins(bits)


def row(label: str, values: Iterable[float], style: str = "8.2f") -> str:
    """Return a line of a table."""
    return f"  {label:<24}" + "".join(format(value, style) for value in values)


def gauge(function: Callable[..., tuple[Couplings, Spins]]) -> Iterator[str]:
    """Show the gauged couplings beside the channel's flips."""
    checks, couplings, _, message = send(8, {2: 2}, 1)
    sent = encode_spins(checks, message)
    gauged, spins = function(checks, couplings, message, message)
    yield "A message of 8 bits is sent as 16 parities, through a noisy channel."
    yield row("couplings, if no noise", sent, "+3.0f")
    yield row("couplings received", couplings, "+3.0f")
    yield row("flipped by the channel", map(ne, sent, couplings), "3")
    yield row("your new couplings", gauged, "+3.0f")
    yield row("the message", message, "+3.0f")
    yield row("your new spins for it", spins, "+3.0f")


def sweep(function: Callable[..., Spins]) -> Iterator[str]:
    """Show a few sweeps from a poor and a good start, with small checks and with large ones."""
    yield f"""\
{N} bits are sent at a flip rate of {FLIP}, with checks of one size K. The first guess is a noisy
copy of the message. Its overlap is the fraction of right spins minus the fraction of wrong ones.
So 30% wrong is an overlap of 0.4, and 5% wrong is 0.9. These are the overlaps:
                             start   after each of 4 sweeps"""
    for K, start in product(PROFILE, STARTS):
        checks, couplings, spins, message = send(N, {K: PROFILE[K]}, start)
        overlaps = [overlap(spins, message)]
        for _ in range(4):
            spins = function(checks, couplings, spins)
            overlaps.append(overlap(spins, message))
        yield row(f"{len(checks)} checks with K = {K}", overlaps)


def cascade(function: Callable[..., Spins]) -> Iterator[str]:
    """Show the overlap after each stage, beside that of all the checks at once."""
    yield f"""\
{N} bits are sent at a flip rate of {FLIP}, with the checks of both codes of exercise 8. The start
is a noisy copy of the message. The table gives the overlap, which is the fraction of right spins
minus the fraction of wrong ones. The last column is a separate run, from the same start.
                                         cascade,    cascade,  all checks
                                 start    stage 1     stage 2     at once"""
    for seed in range(5):
        checks, couplings, start, message = send(N, PROFILE, STARTS[0], seed)
        ends = [function(checks, couplings, start, stages) for stages in ([2], [2, 7], [7])]
        overlaps = [overlap(spins, message) for spins in [start, *ends]]
        yield row(f"message {seed + 1}", overlaps, "12.2f")


def mean_field(function: Callable[..., float]) -> Iterator[str]:
    """Show the mean-field map iterated from several starts, for a small and a large K."""
    yield f"""\
These are the two codes of exercise 8, at a flip rate of {FLIP}. Each row starts with a value of m,
and then uses each result as the next m.
                           first  later values of m"""
    for K, start in product(PROFILE, (0.4, 0.8, 0.9)):
        C = K * PROFILE[K]
        overlaps = [start]
        for _ in range(9):
            overlaps.append(function(K, C, FLIP, overlaps[-1]))
        yield row(f"K = {K}, C = {C}", overlaps, "6.2f")


def belief(function: Callable[..., float]) -> Iterator[str]:
    """Show how a check's message grows with the mean of its other spins."""
    means = 0.1, 0.4, 0.7, 0.9, 0.99
    yield "These are the messages for J = 1 and beta = 1, if the other spins have the same mean."
    yield row("that mean, tanh(h)", means)
    for K in PROFILE:
        messages = [function(1, 1, [atanh(mean)] * (K - 1)) for mean in means]
        yield row(f"the message for K = {K}", messages)


def mirror(function: Callable[..., Spins]) -> Iterator[str]:
    """Show what the pairs find from a random start, and which image the odd checks choose."""
    yield f"""\
{N} bits are sent as 500 checks with K = 2 and 200 with K = 7. Descent runs on the pairs alone, from
random spins. The overlap is 1 for the message, and -1 for its mirror image.
                             pairs  orient"""
    for seed in range(6):
        checks, couplings, start, message = send(N, {2: 5, 7: 2}, 0, seed)
        found = given.cascade(checks, couplings, start, [2])
        chosen = function(checks, couplings, found)
        yield row(f"message {seed + 1}", [overlap(found, message), overlap(chosen, message)])
