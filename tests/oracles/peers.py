"""Answers to cases of the protocol, computed by third-party packages without sourlas_ref.

Each `by_` function returns the keys of the answer that its package can compute, or {} if none.
Those packages that use bits map bit 0 to spin +1, which is the opposite of this project.
"""

import math
from collections import defaultdict
from functools import cache

import dimod
import komm
import ldpc
import numpy as np
import openjij
from dwave.samplers import SimulatedAnnealingSampler, TreeDecompositionSampler
from scipy.sparse import csr_matrix, hstack, identity, vstack
from scipy.special import expit, logsumexp, softmax

COLD = 1e6  # Metropolis then accepts a flip exactly when it does not raise the energy, so ties flip
PINNED = 1e4


def terms_of(case, k=math.inf):
    return [
        (check, -J)
        for check, J in zip(case["checks"], case["couplings"], strict=True)
        if len(check) <= k
    ]


def polynomial(terms, n):
    return dimod.BinaryPolynomial([*terms, *(((i,), 0) for i in range(n))], "SPIN")


def energies(terms, states):
    n = len(states[0])
    return polynomial(terms, n).energies((np.array(states, "int8"), range(n))).tolist()


def fields(terms, spins):
    """Return the fields h_i = -dH/dS_i, from the change in energy when each spin is flipped."""
    here, *flipped = energies(
        terms, [spins, *([*spins[:i], -S, *spins[i + 1 :]] for i, S in enumerate(spins))]
    )
    return [S * (H - here) / 2 for S, H in zip(spins, flipped, strict=True)]


def by_dimod(case):
    op, n = case["op"], case["n"]
    if op == "encode":
        spins = (
            dimod.SampleSet.from_samples([case["bits"]], "BINARY", 0)
            .change_vartype("SPIN")
            .record.sample.tolist()
        )
        return {"couplings": [energies([(check, 1)], spins)[0] for check in case["checks"]]}
    terms = terms_of(case)
    if op == "gauge":  # each new value is one term, evaluated at the message
        couplings = [-energies([term], [case["message"]])[0] for term in terms]
        spins = [energies([([i], S)], [case["message"]])[0] for i, S in enumerate(case["spins"])]
        return {"couplings": couplings, "spins": spins}
    if op == "energy":
        return {"energy": energies(terms, [case["spins"]])[0]}
    if op == "fields":
        return {"fields": fields(terms, case["spins"])}
    if op == "exact":
        found = dimod.ExactPolySolver().sample_poly(polynomial(terms, n))
        states, H = (
            found.record.sample[:, [found.variables.index(i) for i in range(n)]],
            found.record.energy,
        )
        return {
            "ground_energy": float(H.min()),
            "ground_states": sorted(states[H == H.min()].tolist()),
            "log_z": float(logsumexp(-case["beta"] * H)),
            "magnetizations": (softmax(-case["beta"] * H) @ states).tolist(),
        }
    return {}


def cascade_by(sweep, case):
    """Run the cascade with another package's sweeps. Energies from dimod decide when to halt.

    A field too small to outvote any check turns the peers' flipping ties into `keep` or `minus`. In
    a parallel sweep each spin is alone in the field that dimod finds before it.
    """
    spins, trace = case["spins"], []
    scale = max(J.as_integer_ratio()[1] for J in map(float, case["couplings"]))
    for stage, k in enumerate(case["stages"]):
        terms = terms_of(case, k)
        for _ in range(case["max_sweeps"]):
            felt = (
                terms
                if case["order"] == "sequential"
                else [([i], -h) for i, h in enumerate(fields(terms, spins))]
            )
            lean = {"flip": [], "keep": spins, "minus": [-1] * len(spins)}[case["ties"]]
            whole = [(check, scale * weight) for check, weight in felt]
            before, spins = spins, sweep(whole + [([i], -S / 4) for i, S in enumerate(lean)], spins)
            trace.append({"stage": stage, "spins": spins, "energy": energies(terms, [spins])[0]})
            if (
                len(set(energies(felt, [before, spins]))) == 1
            ):  # only a spin opposed to its field lowers the energy
                break
    return {"spins": spins, "trace": trace}


def quadratic_model(terms, n, tiny=0):
    model = dimod.BinaryQuadraticModel(dict.fromkeys(range(n), 0), {}, 0, "SPIN")
    for check, weight in terms:
        (model.add_linear if len(check) == 1 else model.add_quadratic)(*check, weight)
    # This comes last, or two terms that cancel would round it away.
    model.add_linear_from(dict.fromkeys(range(n), tiny))
    return model


def dwave_anneal(model, spins, sweeps):
    n = len(spins)
    found = SimulatedAnnealingSampler().sample(
        model,
        initial_states=(np.array([spins], "int8"), range(n)),
        beta_schedule_type="custom",
        beta_schedule=[COLD] * sweeps,
        randomize_order=False,
        proposal_acceptance_criteria="Metropolis",
    )
    return found.record.sample[0, [found.variables.index(i) for i in range(n)]].tolist(), found.info


def by_dwave(case):
    pairs_only = max(map(len, case["checks"])) <= 2
    if (
        case["op"] == "cascade"
        and case["ties"] != "random"
        and (pairs_only or case["order"] == "parallel")
    ):
        return cascade_by(
            lambda terms, spins: dwave_anneal(quadratic_model(terms, len(spins)), spins, 1)[0], case
        )
    if case["op"] == "exact" and pairs_only and case["beta"]:
        model = quadratic_model(
            terms_of(case), case["n"], tiny=1e-300
        )  # or it is wrong for an uncoupled spin
        info = TreeDecompositionSampler().sample(model, beta=case["beta"], marginals=True).info
        means = [2 * float(info["variable_marginals"][i]) - 1 for i in range(case["n"])]
        return {"log_z": float(info["log_partition_function"]), "magnetizations": means}
    return {}


def openjij_anneal(terms, n, sweeps, beta=COLD):
    found = openjij.SASampler().sample_hubo(
        terms,
        "SPIN",
        num_sweeps=sweeps,
        beta_min=beta,
        beta_max=beta,
        updater="METROPOLIS",
        seed=1,
        num_threads=1,
    )
    return found.record.sample[0, [found.variables.index(i) for i in range(n)]].tolist(), found.info


@cache
def openjij_start(n):
    """Find openjij's initial state, by running two sweeps in which every flip is accepted."""
    return openjij_anneal({(i,): 1 for i in range(n)}, n, 2, beta=1e-300)[0]


def gauged_for_openjij(terms, spins):
    """Gauge the system so that our initial state becomes openjij's. Return the gauge as well."""
    gauge, gauged = (
        [S * own for S, own in zip(spins, openjij_start(len(spins)), strict=True)],
        defaultdict(float),
    )
    for check, weight in terms:
        gauged[tuple(sorted(check))] += weight * math.prod(gauge[i] for i in check)
    return dict(gauged), gauge


def openjij_sweep(terms, spins):
    """Run openjij. It drops isolated spins, so each gets two cancelling terms with extra spins
    that are pinned.
    """
    n = len(spins)
    anchors = [
        ([n], -PINNED),
        ([n + 1], -PINNED),
        *(([i, n + p], (-1) ** p) for i in range(n) for p in (0, 1)),
    ]
    gauged, gauge = gauged_for_openjij(terms + anchors, [*spins, 1, 1])
    return [S * g for S, g in zip(openjij_anneal(gauged, n + 2, 1)[0], gauge, strict=True)][:n]


def by_openjij(case):
    return (
        cascade_by(openjij_sweep, case)
        if case["op"] == "cascade" and case["ties"] != "random"
        else {}
    )


def matrix_of(checks, n):
    rows, columns = zip(*((a, i) for a, check in enumerate(checks) for i in check), strict=True)
    return csr_matrix((np.ones(len(rows), "uint8"), (rows, columns)), (len(checks), n))


def ldpc_decoder(matrix, chances, iterations):
    """Run ldpc's decoder, with an extra row that is never satisfied so that it cannot stop."""
    padded = csr_matrix(
        vstack([matrix, csr_matrix((1, matrix.shape[1]), dtype="uint8")]), dtype="uint8"
    )
    decoder = ldpc.BpDecoder(
        padded,
        error_channel=list(map(float, chances)),
        max_iter=iterations,
        bp_method="product_sum",
        schedule="parallel",
        input_vector_type="syndrome",
    )
    return decoder, lambda syndrome: decoder.decode(np.array([*syndrome, 1], "uint8"))


def ldpc_for(case):
    """Answer with ldpc. Each check gets a noise bit of its own, so that H = [A | I]."""
    matrix = hstack([matrix_of(case["checks"], case["n"]), identity(len(case["checks"]), "uint8")])
    chances = expit(
        -2 * np.array([*case["priors"], *(case["beta"] * abs(J) for J in case["couplings"])])
    )
    return *ldpc_decoder(matrix, chances, case["iterations"]), [J < 0 for J in case["couplings"]]


def by_ldpc(case):
    if case["op"] != "belief" or not case["iterations"]:
        return {}
    decoder, decode, syndrome = ldpc_for(case)
    decode(syndrome)
    return {"fields": (decoder.log_prob_ratios[: case["n"]] / 2).tolist()}


def by_komm(case):
    """Answer with komm. The generator [I | A^T] has full rank, and its first part is erased."""
    n = case["n"]
    if case["op"] != "encode" and (
        case["op"] != "exact" or case["beta"] > 5
    ):  # it overflows when cold
        return {}
    code = komm.BlockCode(
        generator_matrix=np.hstack([np.eye(n, dtype=int), matrix_of(case["checks"], n).T.toarray()])
    )
    if case["op"] == "encode":
        return {"codeword": code.encode(case["bits"])[n:].tolist()}
    ratios = komm.ExhaustiveBitwiseDecoder(code).decode(
        2 * case["beta"] * np.array([0.0] * n + case["couplings"])
    )
    return {"magnetizations": np.tanh(ratios / 2).tolist()}


PEERS = {
    "dimod": by_dimod,
    "dwave-samplers": by_dwave,
    "openjij": by_openjij,
    "ldpc": by_ldpc,
    "komm": by_komm,
}
