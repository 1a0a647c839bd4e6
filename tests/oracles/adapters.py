"""Third-party samplers and decoders as backends for the outcomes suite, each run in its own way.

dwave-samplers has a program of its own, backends/dwave_sampler.py, which the docs show.
"""

import math
from collections import defaultdict

import ldpc
import numpy as np
import openjij
from scipy.sparse import csr_matrix, hstack, identity, vstack
from scipy.special import expit

from oracles.peers import matrix_of


def anneal(terms, n, **settings):
    """Run openjij. Every spin gets a tiny field, since it drops a spin that has no term."""
    terms = terms | {(i,): terms.get((i,)) or 1e-12 for i in range(n)}
    found = openjij.SASampler().sample_hubo(terms, "SPIN", num_threads=1, **settings)
    state = found.first.sample
    return [int(state[i]) for i in range(n)]


def gauged_terms(case, gauge):
    terms = defaultdict(float)
    for check, J in zip(case["checks"], case["couplings"], strict=True):
        terms[tuple(sorted(check))] -= J * math.prod(gauge[i] for i in check)
    return terms


def by_openjij(case, updater):
    """Answer with openjij. It takes no initial state, so we gauge ours onto the one it draws."""
    n, seed = case["n"], case["seed"]
    if case["op"] == "minimize":
        cooling = {"num_sweeps": 200, "beta_min": 0.1, "beta_max": 1000}
        return {
            "spins": anneal(gauged_terms(case, [1] * n), n, seed=seed, updater=updater, **cooling)
        }
    # Two sweeps in which every flip is accepted reveal the start that this seed gives.
    very_hot = {"num_sweeps": 2, "beta_min": 1e-300, "beta_max": 1e-300}
    own_start = anneal({}, n, seed=seed, updater="METROPOLIS", **very_hot)
    gauge = np.multiply(case["spins"], own_start).tolist()
    steady = {"num_sweeps": case["sweeps"], "beta_min": case["beta"], "beta_max": case["beta"]}
    spins = anneal(gauged_terms(case, gauge), n, seed=seed, updater=updater, **steady)
    return {"spins": np.multiply(spins, gauge)}


def by_ldpc(case, method, schedule, stop_early=False):
    """Answer with ldpc, whose bit 1 is our spin -1. Each check gets a noise bit: H = [A | I].

    With `stop_early`, it stops as soon as the syndrome is satisfied, which is ldpc's own habit.
    """
    n, couplings = case["n"], np.array(case["couplings"])
    matrix = hstack([matrix_of(case["checks"], n), identity(len(couplings), "uint8")])
    syndrome = (couplings < 0).astype("uint8")
    if not stop_early:  # We add a row that can never be satisfied.
        matrix = vstack([matrix, csr_matrix((1, matrix.shape[1]))])
        syndrome = np.append(syndrome, np.uint8(1))
    fields = np.append(case.get("priors", [0] * n), case["beta"] * abs(couplings))
    decoder = ldpc.BpDecoder(
        csr_matrix(matrix, dtype="uint8"),
        error_channel=expit(-2 * fields).tolist(),
        max_iter=100,
        bp_method=method,
        schedule=schedule,
        input_vector_type="syndrome",
    )
    bits = decoder.decode(syndrome)[:n].astype(int)
    return {"spins": 1 - 2 * bits, "fields": decoder.log_prob_ratios[:n] / 2}
