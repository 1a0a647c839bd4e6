"""The local field h on each spin.

Each stored field comes from two of dimod's energies, since flipping a spin changes H by 2 h S.
To confirm them again: pytest tests/golden -m peers -k fields
"""

from golden_file import each_case, stored

import sourlas_ref as ref


def test_a_small_case_worked_by_hand():
    checks = [[0, 1], [0, 1], [1, 0], [1, 2], [1, 2]]
    couplings = [1, 1, 1, 1, -1]
    spins = [1, 1, -1]
    # Spin 0 gets three votes of +1. Spin 1 gets those too, and then -1 and +1.
    # Spin 2 gets +1 and -1, which is a tie.
    fields = [3, 3, 0]

    assert ref.local_fields(checks, couplings, spins) == fields
    keys = "checks", "couplings", "spins", "fields"
    assert stored("fields-twins", *keys) == (checks, couplings, spins, fields)


@each_case("fields")
def test_the_local_fields(case):
    fields = ref.local_fields(case["checks"], case["couplings"], case["spins"])
    assert fields == case["expected"]["fields"]
