"""Step 10. For small N, sum over all 2^N states. Next: `mean_field`.

This gives the exact answer, which every other decoder only approximates.
"""

from fractions import Fraction
from itertools import product
from math import exp, fsum, log

from ._inputs import as_beta, as_count, as_model, require
from .belief import ROUNDING
from .hamiltonian import terms
from .ising import total
from .records import Checks, Couplings, Exact

MAX_EXACT = 20  # This many spins take a minute or two, and each further spin doubles the time.


def solve_exactly(checks: Checks, couplings: Couplings, n: int, beta: float) -> Exact:
    """Find the ground states, ln Z and the mean spins by trying every state.

        Z = sum over S of exp(-beta H(S))        <S_i> = sum over S of S_i exp(-beta H(S)) / Z

    Args:
        checks: For each check, the indices of its spins.
        couplings: The coupling J of each check.
        n: The number of spins, at most 20.
        beta: The inverse temperature. It affects only ln Z and the mean spins.

    Returns:
        A dict with the lowest energy as "ground_energy", the sorted list of states that have it as
        "ground_states", ln Z as "log_z", and each <S_i> as "magnetizations".

    >>> exact = solve_exactly([[0, 1]], [-1], 2, beta=1)
    >>> exact["ground_energy"], exact["ground_states"]
    (-1, [[-1, 1], [1, -1]])
    >>> round(exact["log_z"], 3), exact["magnetizations"]
    (1.82, [0.0, 0.0])
    """
    n = as_count("n", n, 1)
    require(n <= MAX_EXACT, f"exhaustive search is limited to N = {MAX_EXACT}, and N is {n}")
    checks, couplings = as_model(checks, couplings, n)
    beta = as_beta(beta)

    # The energies are summed as integers, in units of 1 / scale. In a sum of floats, one enormous
    # coupling would hide all the others.
    scale = max((Fraction(J).denominator for J in couplings), default=1)
    integers = [int(Fraction(J) * scale) for J in couplings]
    states = [list(state) for state in product((-1, 1), repeat=n)]
    energies = [-sum(terms(checks, integers, state)) for state in states]
    lowest = min(energies)
    ground = total([lowest / scale])

    # Each weight uses the energy above the ground state, so that no weight overflows.
    weights = []
    ground_states = []
    for state, H in zip(states, energies, strict=True):
        gap = (H - lowest) / scale
        weights.append(exp(-beta * gap))
        if H / scale == ground and gap < ROUNDING:  # Equal, apart from rounding errors.
            ground_states.append(state)

    Z = fsum(weights)
    magnetizations = []
    for i in range(n):
        weighted = fsum(weight * S[i] for weight, S in zip(weights, states, strict=True))
        magnetizations.append(weighted / Z)
    return {
        "ground_energy": ground,
        "ground_states": ground_states,
        "log_z": log(Z) - beta * ground,
        "magnetizations": magnetizations,
    }
