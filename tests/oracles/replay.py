"""Replay the cases that come with their own random numbers, without sourlas_ref.

No other package takes its random numbers from a list, so none can run these cases by itself. Here
dimod computes every energy, and SciPy every probability. This file adds only the rules of
docs/conventions.md: the order of the visits, when a random number is drawn, and when a stage ends.
It never computes a local field.
"""

from scipy.special import expit

from oracles.peers import energies, terms_of


def cost_of_flipping(i, terms, spins):
    """Return the change in dimod's energy when spin i is flipped."""
    flipped = list(spins)
    flipped[i] = -flipped[i]
    before, after = energies(terms, [spins, flipped])
    return after - before


def replay_heat_bath(case, uniforms):
    """Visit the spins in turn. Each draws a number, and flips if it is below the Glauber rate."""
    terms, spins = terms_of(case), list(case["spins"])
    for _ in range(case["sweeps"]):
        for i in range(case["n"]):
            if next(uniforms) < expit(-case["beta"] * cost_of_flipping(i, terms, spins)):
                spins[i] = -spins[i]
    return {"spins": spins}


def replay_sweep(terms, before, order, uniforms):
    """Make each flip that lowers the energy, and toss a coin for each that leaves it unchanged.

    Return the new spins, and whether any flip lowered the energy.
    """
    spins, lowered = list(before), False
    for i in range(len(spins)):
        cost = cost_of_flipping(i, terms, spins if order == "sequential" else before)
        if cost < 0 or (cost == 0 and next(uniforms) < 0.5):
            spins[i] = -spins[i]
        lowered = lowered or cost < 0
    return spins, lowered


def replay_cascade(case, uniforms):
    """Run each stage until a sweep finds no flip that lowers the energy."""
    spins, trace = case["spins"], []
    for stage, k in enumerate(case["stages"]):
        terms = terms_of(case, k)
        for _ in range(case["max_sweeps"]):
            spins, lowered = replay_sweep(terms, spins, case["order"], uniforms)
            [H] = energies(terms, [spins])
            trace.append({"stage": stage, "spins": spins, "energy": H})
            if not lowered:
                break
    return {"spins": spins, "trace": trace}


def replay(case):
    """Return the answer to a case of the heat bath, or of the cascade with random ties."""
    run = {"thermal": replay_heat_bath, "cascade": replay_cascade}[case["op"]]
    return run(case, iter(case["uniforms"]))
