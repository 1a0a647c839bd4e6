"""The energy H of a state, which is the paper's Eq. 2.

dimod computed each stored energy.
To confirm them again: pytest tests/golden -m peers -k energy
"""

from golden_file import each_case, stored

import sourlas_ref as ref


def test_a_small_case_worked_by_hand():
    checks = [[0, 1], [0, 1], [1, 0], [1, 2], [1, 2]]
    couplings = [1, 1, 1, 1, -1]
    spins = [1, 1, -1]
    H = -3  # The terms J S S are +1, +1, +1, -1 and +1, and H is minus their sum.

    assert ref.energy(checks, couplings, spins) == H
    keys = "checks", "couplings", "spins", "energy"
    assert stored("energy-twins", *keys) == (checks, couplings, spins, H)


@each_case("energy")
def test_the_energy(case):
    H = ref.energy(case["checks"], case["couplings"], case["spins"])
    assert H == case["expected"]["energy"]
