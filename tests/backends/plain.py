"""A backend for the steps suite that shares no code with sourlas_ref.

The tests plant bugs in its text, one at a time.
"""

import json
import sys
from itertools import product
from math import atanh, exp, log, prod, tanh


def energy(rows, spins):
    return -sum(J * prod(spins[i] for i in check) for check, J in rows)


def field(rows, spins, i):
    return sum(J * prod(spins[j] for j in check if j != i) for check, J in rows if i in check)


def cascade(case, rows):
    spins, trace, uniforms = list(case["spins"]), [], iter(case.get("uniforms", []))
    for stage, k in enumerate(case["stages"]):
        on = [(check, J) for check, J in rows if len(check) <= k]
        for _ in range(case["max_sweeps"]):
            seen, opposed = spins if case["order"] == "sequential" else list(spins), False
            for i in range(len(spins)):
                h = field(on, seen, i)
                opposed |= h * spins[i] < 0
                if h != 0:
                    spins[i] = 1 if h > 0 else -1
                elif case["ties"] == "minus":
                    spins[i] = -1
                elif case["ties"] == "flip" or (case["ties"] == "random" and next(uniforms) < 0.5):
                    spins[i] = -spins[i]
            trace.append({"stage": stage, "spins": list(spins), "energy": energy(on, spins)})
            if not opposed:
                break
    return {"spins": spins, "trace": trace}


def thermal(case, rows):
    spins, uniforms = list(case["spins"]), iter(case["uniforms"])
    for _, i in product(range(case["sweeps"]), range(case["n"])):
        cost = 2 * case["beta"] * field(rows, spins, i) * spins[i]
        if next(uniforms) < 1 / (1 + exp(min(cost, 700))):
            spins[i] *= -1
    return {"spins": spins}


def belief(case, rows):
    h, u = case["priors"], {(a, i): 0 for a, (check, _) in enumerate(rows) for i in check}
    for _ in range(case["iterations"]):
        means = {(a, j): tanh(h[j] - u[a, j]) for a, j in u}
        u = {
            (a, i): atanh(
                tanh(case["beta"] * rows[a][1]) * prod(means[a, j] for j in rows[a][0] if j != i)
            )
            for a, i in u
        }
        h = [prior + sum(u[a, j] for a, j in u if j == i) for i, prior in enumerate(case["priors"])]
    return {"fields": h}


def exact(case, rows):
    states = [list(state) for state in product((-1, 1), repeat=case["n"])]
    energies = [energy(rows, state) for state in states]
    least = min(energies)
    weights = [exp(-case["beta"] * (H - least)) for H in energies]
    return {
        "ground_energy": least,
        "ground_states": [state for state, H in zip(states, energies, strict=True) if H == least],
        "log_z": log(sum(weights)) - case["beta"] * least,
        "magnetizations": [
            sum(map(prod, zip(weights, S, strict=True))) / sum(weights)
            for S in zip(*states, strict=True)
        ],
    }


def answer(case):
    op, checks = case["op"], case["checks"]
    if op == "encode":
        codeword = [sum(case["bits"][i] for i in check) % 2 for check in checks]
        return {
            "codeword": codeword,
            "couplings": [prod(2 * case["bits"][i] - 1 for i in check) for check in checks],
        }
    rows = list(zip(checks, case["couplings"], strict=True))
    if op == "gauge":
        message = case["message"]
        spins = [S * message[i] for i, S in enumerate(case["spins"])]
        return {
            "couplings": [J * prod(message[i] for i in check) for check, J in rows],
            "spins": spins,
        }
    if op == "energy":
        return {"energy": energy(rows, case["spins"])}
    if op == "fields":
        return {"fields": [field(rows, case["spins"], i) for i in range(case["n"])]}
    others = {"cascade": cascade, "thermal": thermal, "belief": belief, "exact": exact}
    if op in others:
        return others[op](case, rows)
    return {"unsupported": True}


if __name__ == "__main__":
    for line in sys.stdin:
        case = json.loads(line)
        print(json.dumps({"id": case["id"], **answer(case)}))
