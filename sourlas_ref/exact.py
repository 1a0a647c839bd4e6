"""Step 10. For small N, sum over all 2^N states. Next: `mean_field`.

This gives the exact answer, which every other decoder only approximates.
"""

from fractions import Fraction
from itertools import product
from math import exp, fsum, log

from ._inputs import as_beta, as_count, as_model, require
from .hamiltonian import terms
from .ising import total
from .records import Checks, Couplings, Exact, Spins

MAX_EXACT = 20  # This many spins take a minute or two, and each further spin doubles the time.
ENERGY_TOLERANCE = 1e-9  # Energies that differ by this much are never counted as equal.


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

    states = [list(state) for state in product((-1, 1), repeat=n)]
    energies = exact_energies(checks, couplings, states)
    lowest = min(energies)

    # Each weight uses the energy above the ground state, so that no weight overflows.
    weights = [exp(-beta * (H - lowest)) for H in energies]
    Z = fsum(weights)
    magnetizations = []
    for i in range(n):
        weighted = fsum(weight * S[i] for weight, S in zip(weights, states, strict=True))
        magnetizations.append(weighted / Z)

    ground_states = []
    for state, H in zip(states, energies, strict=True):
        if same_energy(H, lowest):
            ground_states.append(state)

    ground_energy = total([float(lowest)])  # This is an int if it is a whole number.
    return {
        "ground_energy": ground_energy,
        "ground_states": ground_states,
        "log_z": log(Z) - beta * ground_energy,
        "magnetizations": magnetizations,
    }


def exact_energies(checks: Checks, couplings: Couplings, states: list[Spins]) -> list[Fraction]:
    """Return the `energy` of each state as a fraction, with no rounding.

    In a sum of floats, one enormous coupling would hide all the others.

    >>> exact_energies([[0], [1]], [1e20, 0.5], [[1, 1]])
    [Fraction(-200000000000000000001, 2)]
    """
    # A float's denominator is a power of two, so the largest one turns every J into an integer.
    scale = max((Fraction(J).denominator for J in couplings), default=1)
    integers = [int(Fraction(J) * scale) for J in couplings]
    sums = [int(sum(terms(checks, integers, state))) for state in states]
    return [Fraction(-x, scale) for x in sums]


def same_energy(H: Fraction, lowest: Fraction) -> bool:
    """Return whether the energy H equals the lowest one, apart from the rounding of the couplings.

    The two must round to the same float. Two enormous energies can do that and still be far apart,
    so they must also be close.

    >>> same_energy(Fraction(1, 10), Fraction(0.1)), same_energy(Fraction(1e20) + 1, Fraction(1e20))
    (True, False)
    """
    return float(H) == float(lowest) and H - lowest < ENERGY_TOLERANCE
