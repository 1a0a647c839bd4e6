"""Draw a code from the Poisson ensemble, in which each check picks its spins independently.

The usual `make_code` gives every spin almost the same connectivity (variable degree), as the paper
advises. Here the connectivities follow a Poisson distribution, so some spins are in few checks or
in none. LT (fountain) codes are built in this way, and their published degree distributions work
only in this ensemble.

For example, tests/theory/test_fountain.py sends 10,000 bits with Shokrollahi's distribution, and
erases half of what is sent. About one received check with K = 2 then touches each spin. In this
ensemble, a spin that is reached through one such check has on average 1.09 further ones, so the
recovered bits spread, and the bit error rate is about 0.001. With equal connectivities it has only
0.6 further ones, so decoding dies out, and nearly half of the bits are wrong.
"""

from random import Random

from .._inputs import as_counts
from ..records import Checks, Profile


def make_poisson_code(n: int, profile: Profile, rng: Random) -> Checks:
    """Draw a code whose checks each choose K different spins, uniformly and independently.

    Short loops (4-cycles) are left in, and two checks may be the same.

    Args:
        n: The number of message bits, N.
        profile: For each check degree K, the number of such checks per message bit.
        rng: The source of randomness.

    Returns:
        The checks, smallest K first. Each is a sorted list of the indices of its spins.

    >>> make_poisson_code(6, {2: 0.5, 3: 1 / 3}, Random(1))
    [[0, 5], [1, 4], [2, 3], [0, 4, 5], [0, 2, 4]]
    """
    checks = []
    for K, count in as_counts(n, profile).items():
        for _ in range(count):
            check: set[int] = set()
            while len(check) < K:
                check.add(int(rng.random() * n))
            checks.append(sorted(check))
    return checks
