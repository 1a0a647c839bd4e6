"""Belief propagation, after a fixed number of flooding iterations.

ldpc computed each stored field, except in the one case with no iterations.
To confirm them again: pytest tests/golden -m peers -k belief
"""

from math import atanh, tanh

from golden_file import close_to, each_case, on_reference_and_fast, stored

import sourlas_ref as ref


def test_a_small_case_worked_by_hand():
    checks, couplings, beta = [[0], [0, 1], [1, 2], [2, 3]], [1, 1, 1, 1], 0.8
    priors = [0, 0, 0, 0]
    # In the first iteration, the check [0] gives spin 0 the field beta J. In the second, the check
    # [0, 1] passes that on to spin 1. Nothing has reached spins 2 and 3 yet.
    fields = close_to([0.8, atanh(tanh(0.8) * tanh(0.8)), 0, 0])

    assert ref.belief_fields(checks, couplings, beta, priors, 2) == fields
    keys = "checks", "couplings", "beta", "priors", "iterations", "fields"
    assert stored("belief-flooding", *keys) == (checks, couplings, beta, priors, 2, fields)


@on_reference_and_fast
@each_case("belief")
def test_the_fields(case, backend):
    model = case["checks"], case["couplings"], case["beta"], case["priors"]
    fields = backend.belief_fields(*model, case["iterations"])
    assert fields == close_to(case["expected"]["fields"])
