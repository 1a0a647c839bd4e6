"""The sum over all 2^N states.

dimod listed the energy of every state, and SciPy summed their weights. komm and dwave-samplers
computed the mean spins too, where they can.
To confirm them again: pytest tests/golden -m peers -k exact
"""

from math import exp, log

from golden_file import close_to, each_case, stored

import sourlas_ref as ref


def test_a_small_case_worked_by_hand():
    checks, couplings, beta = [[0, 1]], [-1], 1
    ground_states = [[-1, 1], [1, -1]]  # These have H = -1, and the other two states have H = +1.
    log_z = close_to(log(2 * exp(1) + 2 * exp(-1)))

    exact = ref.solve_exactly(checks, couplings, 2, beta)
    assert (exact["ground_states"], exact["log_z"]) == (ground_states, log_z)
    keys = "checks", "couplings", "beta", "ground_states", "log_z"
    assert stored("exact-mirror", *keys) == (checks, couplings, beta, ground_states, log_z)


@each_case("exact")
def test_the_ground_states_and_the_averages(case):
    exact = ref.solve_exactly(case["checks"], case["couplings"], case["n"], case["beta"])
    expected = case["expected"]
    assert exact["ground_states"] == expected["ground_states"]
    for key in "ground_energy", "log_z", "magnetizations":
        assert exact[key] == close_to(expected[key])
