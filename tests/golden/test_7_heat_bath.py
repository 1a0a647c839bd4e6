"""The heat bath, with its random numbers given in advance.

dimod gave the energy difference of each flip, and SciPy the probability of making it.
To confirm them again: pytest tests/golden -m peers -k thermal
"""

from golden_file import CASES, each_case, on_reference_and_fast, stored

import sourlas_ref as ref
from sourlas_ref.crosscheck.ops import ReplayRandom


def test_a_small_case_worked_by_hand():
    checks, couplings, beta = [[0], [1], [2], [3]], [1, 1, 1, 1], 0.5
    start = [1, 1, -1, -1]
    # Every field is 1. So a spin +1 flips with probability 1 / (1 + e) = 0.269, and a spin -1
    # with probability 0.731. The first and third numbers are just below those, and the others not.
    uniforms = [0.268, 0.27, 0.73, 0.732]
    end = [-1, 1, 1, -1]

    assert ref.heat_bath(checks, couplings, start, beta, 1, ReplayRandom(uniforms))["spins"] == end
    keys = "checks", "couplings", "beta", "spins", "uniforms"
    assert stored("thermal-threshold", *keys) == (checks, couplings, beta, start, uniforms)
    assert CASES["thermal-threshold"]["expected"]["spins"] == end


@on_reference_and_fast
@each_case("thermal")
def test_the_state_after_the_last_sweep(case, backend):
    system = case["checks"], case["couplings"], case["spins"]
    rng = ReplayRandom(case["uniforms"])
    result = backend.heat_bath(*system, case["beta"], case["sweeps"], rng)
    assert result["spins"] == case["expected"]["spins"]
