"""dwave-samplers' simulated annealing as a backend: `sample` and `minimize`, for K up to 2."""

import json
import sys

import dimod
from dwave.samplers import SimulatedAnnealingSampler


def answer(case):
    if case["op"] not in ("sample", "minimize") or max(map(len, case["checks"])) > 2:
        return {"unsupported": True}
    spins = range(case["n"])
    model = dimod.BinaryQuadraticModel(case["n"], "SPIN")
    for check, J in zip(case["checks"], case["couplings"], strict=True):
        add = model.add_linear if len(check) == 1 else model.add_quadratic
        add(*check, -J)  # dimod's energy has a plus sign
    if case["op"] == "sample":
        betas = [case["beta"]] * case["sweeps"]
    else:
        betas = [0.1 * 1.05**sweep for sweep in range(200)]
    found = SimulatedAnnealingSampler().sample(
        model,
        initial_states=([case["spins"]], spins),
        beta_schedule_type="custom",
        beta_schedule=betas,
        seed=case["seed"],
    )
    state = found.first.sample
    return {"spins": [int(state[i]) for i in spins]}


if __name__ == "__main__":
    for line in sys.stdin:
        case = json.loads(line)
        print(json.dumps({"id": case["id"]} | answer(case)), flush=True)
