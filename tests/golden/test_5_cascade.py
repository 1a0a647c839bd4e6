"""The cascade, sweep for sweep, under each rule for ties and in both orders.

openjij made each stored sweep, and dimod computed each energy. dwave-samplers made the sweeps too,
where they are parallel or no K is above 2. With random ties, dimod gave each energy difference.
To confirm them again: pytest tests/golden -m peers -k cascade
"""

from golden_file import CASES, close_to, each_case, on_reference_and_fast, stored

import sourlas_ref as ref
from sourlas_ref.crosscheck.ops import ReplayRandom


def test_a_small_case_worked_by_hand():
    checks = [[0, 1, 2], [0], [1, 2], [0, 1], [0, 1, 2], [0, 1, 2]]
    couplings = [1, -1, -1, -1, -1, 2]
    start = [1, -1, 1]
    stages = [1, 2, 3]
    trace = [
        # Only the check [0] is on. Spin 0 meets the field -1, and the others flip in zero field.
        {"stage": 0, "spins": [-1, 1, -1], "energy": -1},
        # This sweep meets no spin opposed to its field, so it ends the stage. Its flips stand.
        {"stage": 0, "spins": [-1, -1, 1], "energy": -1},
        # The pairs come on. The fields met are 0, -2 and 1, so only spin 0 flips, as a tie.
        {"stage": 1, "spins": [1, -1, 1], "energy": -1},
        # The checks of three come on. The fields met are -2, -2 and 3, and spin 0 was opposed.
        {"stage": 2, "spins": [-1, -1, 1], "energy": -3},
        # The same fields are met again, and now no spin is opposed.
        {"stage": 2, "spins": [-1, -1, 1], "energy": -3},
    ]

    assert ref.run_cascade(checks, couplings, start, stages)["trace"] == trace
    keys = "checks", "couplings", "spins", "stages"
    assert stored("cascade-each-k", *keys) == (checks, couplings, start, stages)
    assert CASES["cascade-each-k"]["expected"]["trace"] == trace


@on_reference_and_fast
@each_case("cascade")
def test_the_state_and_energy_after_every_sweep(case, backend):
    result = backend.run_cascade(
        case["checks"],
        case["couplings"],
        case["spins"],
        case["stages"],
        ties=case["ties"],
        order=case["order"],
        max_sweeps=case["max_sweeps"],
        rng=ReplayRandom(case.get("uniforms", [])),  # This gives the case's own random numbers.
    )
    for ours, expected in zip(result["trace"], case["expected"]["trace"], strict=True):
        assert ours == expected | {"energy": close_to(expected["energy"])}
    assert result["spins"] == case["expected"]["spins"]
