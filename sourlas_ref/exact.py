"""Step 15. For small N, try all 2^N states: the answer that every other decoder approximates."""

from itertools import product
from math import exp, fsum, log

from ._inputs import as_beta, as_count, as_model, require
from .hamiltonian import terms
from .ising import total
from .records import Checks, Couplings, Exact

MAX_EXACT = 20  # each further spin doubles the time, which is a minute or two here


def solve_exactly(checks: Checks, couplings: Couplings, n: int, beta: float) -> Exact:
    """The ground states in sorted order, ln Z, and each <S_i>. N is at most 20.

    Z = sum over S of exp(-beta H(S)), and <S_i> = sum over S of S_i exp(-beta H(S)) / Z.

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

    states = [list(state) for state in product((-1, 1), repeat=n)]
    energies = [-total(terms(checks, couplings, state)) for state in states]
    ground = min(energies)
    ground_states = [state for state, H in zip(states, energies, strict=True) if H == ground]

    # Energies are measured from the ground state, so that no weight overflows.
    weights = [exp(-beta * (H - ground)) for H in energies]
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
