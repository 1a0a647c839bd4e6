"""The gauge transformation turns the message into "all +1".

dimod computed each stored coupling and spin, as one term of an energy evaluated at the message.
To confirm them again: pytest tests/golden -m peers -k gauge
"""

from golden_file import CASES, each_case, stored

import sourlas_ref as ref


def test_a_small_case_worked_by_hand():
    checks = [[0, 1], [1, 2], [0, 2]]
    couplings = [1, -1, 1]
    spins = [1, 1, -1]
    message = [-1, 1, -1]
    new_couplings = [-1, 1, 1]  # The message gives -1, -1, +1, so only the first was flipped.
    new_spins = [-1, 1, 1]  # Only spin 0 differs from the message.

    assert ref.gauge_transform(checks, couplings, spins, message) == (new_couplings, new_spins)
    keys = "checks", "couplings", "spins", "message"
    assert stored("gauge-triangle", *keys) == (checks, couplings, spins, message)
    assert CASES["gauge-triangle"]["expected"] == {"couplings": new_couplings, "spins": new_spins}


@each_case("gauge")
def test_the_gauged_couplings_and_spins(case):
    system = case["checks"], case["couplings"], case["spins"]
    couplings, spins = ref.gauge_transform(*system, case["message"])
    assert {"couplings": couplings, "spins": spins} == case["expected"]
