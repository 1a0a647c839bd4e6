"""Sourlas codes in NumPy, written from docs/conventions.md. It shares no code with sourlas_ref.

From this folder, check it with `sourlas check --backend numpy_backend`. NumPy rounds after each
addition, so this module can miss a tie among couplings such as 0.1 and 0.2, whose sums are inexact.
"""

import numpy as np

MAX_WEIGHT = 1 - 1e-9  # the limit on |tanh(beta J)|, which keeps the messages finite


class Graph:
    """A code as a flat list of edges, in which edge e joins check[e] to spin[e]."""

    def __init__(self, checks):
        """List the edges check by check, and note where each check's edges start."""
        sizes = np.array([len(check) for check in checks], dtype=np.intp)
        self.spin = np.array([i for check in checks for i in check], dtype=np.intp)
        self.check = np.repeat(np.arange(len(checks)), sizes)
        self.starts = np.cumsum(sizes) - sizes

    def products(self, edge_values):
        """Multiply the values on each check's edges."""
        return np.multiply.reduceat(edge_values, self.starts)

    def sums(self, edge_values, n):
        """Add the values on each spin's edges."""
        totals = np.zeros(n, dtype=np.float64)
        # `totals[self.spin] += edge_values` would count only one edge of each spin.
        np.add.at(totals, self.spin, edge_values)
        return totals

    def terms(self, couplings, spins):
        """Return each check's coupling times the product of its spins."""
        return np.asarray(couplings, dtype=np.float64) * self.products(spins[self.spin])

    def incident_checks(self, n):
        """Return an array for each spin, of the checks that contain it."""
        by_spin = np.argsort(self.spin, kind="stable")
        ends = np.cumsum(np.bincount(self.spin, minlength=n))
        return np.split(self.check[by_spin], ends[:-1])


def as_spins(values):
    """Copy values of -1 and 1 into a new int8 array."""
    return np.array(values, dtype=np.int8)


def encode(checks, bits):
    """Return the parity of each check's bits."""
    graph = Graph(checks)
    bits = np.asarray(bits, dtype=np.int8)
    return np.bitwise_xor.reduceat(bits[graph.spin], graph.starts)


def encode_spins(checks, message):
    """Return the noiseless couplings: the product of each check's spins."""
    graph = Graph(checks)
    return graph.products(as_spins(message)[graph.spin])


def gauge_transform(checks, couplings, spins, message):
    """Return the couplings and the spins as they would be if every message spin were +1."""
    noiseless = encode_spins(checks, message)
    return np.asarray(couplings) * noiseless, as_spins(spins) * as_spins(message)


def energy(checks, couplings, spins):
    """Return the energy H of a state."""
    return -Graph(checks).terms(couplings, as_spins(spins)).sum()


def local_fields(checks, couplings, spins):
    """Return the local field on every spin."""
    graph = Graph(checks)
    spins = as_spins(spins)
    terms = graph.terms(couplings, spins)
    # A spin squared is 1, so multiplying by it takes it out of each of its checks' products.
    return spins * graph.sums(terms[graph.check], len(spins))


def tie_flips(spin, ties, rng):
    """Say whether a spin in zero field flips."""
    if ties == "random":
        return rng.random() < 0.5
    return {"flip": True, "keep": False, "minus": spin == 1}[ties]


def sequential_sweep(incident, terms, spins, ties, rng):
    """Align the spins in turn, updating spins and terms, and say if none opposed its field."""
    settled = True
    for i, own in enumerate(incident):
        # The sum of a spin's terms is h S, so the field itself is never needed.
        alignment = terms[own].sum()
        if alignment < 0:
            settled = False
        if alignment < 0 or (alignment == 0 and tie_flips(spins[i], ties, rng)):
            spins[i] *= -1
            terms[own] *= -1
    return settled


def parallel_sweep(graph, terms, spins, ties, rng):
    """Align all the spins at once, updating spins, and say if none opposed its field."""
    alignments = graph.sums(terms[graph.check], len(spins))
    opposed = alignments < 0
    tied = alignments == 0
    flips = opposed.copy()
    flips[tied] = [tie_flips(spin, ties, rng) for spin in spins[tied]]
    spins[flips] *= -1
    return not opposed.any()


def descend(checks, couplings, spins, ties, order, max_sweeps, rng):
    """Return the spins and energy after each sweep of one stage, and whether it settled."""
    graph = Graph(checks)
    incident = graph.incident_checks(len(spins))
    spins = as_spins(spins)
    history = []
    settled = False
    while not settled and len(history) < max_sweeps:
        terms = graph.terms(couplings, spins)
        if order == "sequential":
            settled = sequential_sweep(incident, terms, spins, ties, rng)
        else:
            settled = parallel_sweep(graph, terms, spins, ties, rng)
        history.append({"spins": spins.copy(), "energy": -graph.terms(couplings, spins).sum()})
    return history, settled


def run_cascade(
    checks, couplings, spins, stages=None, ties=None, order="sequential", max_sweeps=100, rng=None
):
    """Decode by descent in stages, each of which switches on the checks with K up to its k."""
    sizes = np.array([len(check) for check in checks])
    couplings = np.asarray(couplings, dtype=np.float64)
    if stages is None:
        stages = np.unique(sizes[sizes > 1]).tolist() or [1]
    if ties is None:
        ties = "flip" if order == "sequential" else "random"
    trace = []
    summaries = []
    for stage, k in enumerate(stages):
        on = [check for check in checks if len(check) <= k]
        history, settled = descend(on, couplings[sizes <= k], spins, ties, order, max_sweeps, rng)
        spins = history[-1]["spins"]
        trace += [{"stage": stage, **step} for step in history]
        summaries.append({"k": k, "sweeps": len(history), "spins": spins})
    return {"spins": spins, "trace": trace, "stages": summaries, "converged": settled}


def heat_bath(checks, couplings, spins, beta, sweeps, rng):
    """Run heat-bath sweeps, and average each spin over the second half of them."""
    graph = Graph(checks)
    incident = graph.incident_checks(len(spins))
    spins = as_spins(spins)
    terms = graph.terms(couplings, spins)
    totals = np.zeros(len(spins), dtype=np.int64)
    burn_in = sweeps // 2
    for sweep in range(sweeps):
        for i, own in enumerate(incident):
            # This equals 1 / (1 + exp(2 beta h S)), but it cannot overflow.
            chance = (1 - np.tanh(beta * terms[own].sum())) / 2
            if rng.random() < chance:
                spins[i] *= -1
                terms[own] *= -1
        if sweep >= burn_in:
            totals += spins
    return {"spins": spins, "magnetizations": totals / max(sweeps - burn_in, 1)}


def products_of_others(graph, edge_values):
    """Return, for each edge, the product of the values on its check's other edges."""
    # Dividing an edge out of its check's product fails at zero, so zeros are counted apart.
    zero = edge_values == 0
    factors = np.where(zero, 1.0, edge_values)
    other_zeros = np.add.reduceat(zero, graph.starts)[graph.check] - zero
    quotients = graph.products(factors)[graph.check] / factors
    return np.where(other_zeros > 0, 0.0, quotients)


def belief_fields(checks, couplings, beta, priors, iterations):
    """Return the fields after some iterations of belief propagation, in the flooding schedule."""
    graph = Graph(checks)
    priors = np.array(priors, dtype=np.float64)
    weights = np.tanh(beta * np.asarray(couplings, dtype=np.float64))
    weights = np.clip(weights, -MAX_WEIGHT, MAX_WEIGHT)
    messages = np.zeros(len(graph.spin))
    fields = priors
    for _ in range(iterations):
        means = np.tanh(fields[graph.spin] - messages)
        messages = np.arctanh(weights[graph.check] * products_of_others(graph, means))
        fields = priors + graph.sums(messages, len(priors))
    return fields


def solve_exactly(checks, couplings, n, beta):
    """Find the ground states, ln Z and the mean spins by trying all 2^n states."""
    # Spin 0 is the highest bit, so that the states come out sorted with -1 before 1.
    bits = (np.arange(2**n)[:, None] >> np.arange(n)[::-1]) & 1
    states = as_spins(2 * bits - 1)
    energies = np.zeros(2**n)
    for check, coupling in zip(checks, couplings, strict=True):
        energies -= coupling * states[:, check].prod(axis=1)
    lowest = energies.min()
    # Energies are measured from the lowest, so that a large beta cannot overflow.
    weights = np.exp(-beta * (energies - lowest))
    return {
        "ground_energy": lowest,
        "ground_states": states[energies == lowest],
        "log_z": np.log(weights.sum()) - beta * lowest,
        "magnetizations": weights @ states / weights.sum(),
    }
