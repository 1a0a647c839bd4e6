"""Run the simulations and the theory, and store the raw numbers from which the report is made."""

import json
from collections import defaultdict
from concurrent.futures import Executor
from pathlib import Path
from typing import Any, NamedTuple, TypedDict, cast

from .._inputs import require
from ..experiments.basins import basin_edge
from ..experiments.setup import Setup
from ..experiments.tasks import Progress, run_tasks
from ..experiments.trials import run_chunk
from ..formats.lines import read_lines
from ..formats.profiles import format_profile
from ..formats.strict_json import parse_json
from .plan import plan
from .predict import PREDICTIONS

FORMAT = 1
# The names under which format 1 stores these two constructions of the matrix.
STORED_BUILDS = {"make_poisson_code": "careless", "make_code_with_loops": "loopy"}
Json = Any  # each simulation's record, and each prediction, has a shape of its own


class Results(TypedDict):
    """The contents of results.json."""

    format: int
    n: int
    trials: int
    seed: int
    runs: dict[str, Json]  # by name: a simulation's settings, and a list for each field of Trial
    theory: dict[str, Json]  # by the keys of PREDICTIONS


class Trial(NamedTuple):
    """The result of one simulation on one randomly drawn code."""

    value: float  # the final overlap, the edge of the basin, or the number of local minima
    sweeps: int | None = None
    halted: bool | None = None  # whether the last stage met the halting rule


def count_local_minima(setup: Setup, trial: int) -> int:
    """Count the states in which no single spin flip lowers the energy, by trying all 2^N states.

    These are the states in which the paper's decoder can halt. The number `trial` selects the
    random code and noise. Each state is stored as an integer, whose bit i is 1 if spin i differs
    from the message sent.
    """
    checks = setup.build(setup.n, setup.profile, setup.rng("code", trial))
    noise = setup.rng("noise", trial)
    energies = [0] * 2**setup.n  # for each state, the number of violated checks
    for check in checks:
        mask = sum(1 << i for i in check)
        flipped = noise.random() < setup.flip
        for state in range(2**setup.n):
            energies[state] += ((state & mask).bit_count() + flipped) % 2
    count = 0
    for state, energy in enumerate(energies):
        count += all(energy <= energies[state ^ (1 << i)] for i in range(setup.n))
    return count


def run_group(runs: dict[str, Setup], trial: int) -> dict[str, Trial]:
    """Run several simulations on the same random code, number `trial`; return results by name."""
    found = {}
    for name, setup in runs.items():
        if name.startswith("basin"):
            found[name] = Trial(basin_edge(setup, trial))
        elif name.startswith("minima"):
            found[name] = Trial(count_local_minima(setup, trial))
        else:
            [word] = run_chunk(setup, trial, range(1))
            overlap = (setup.n - 2 * word.errors[-1]) / setup.n
            found[name] = Trial(overlap, sum(word.sweeps), word.converged)
    return found


def empty_record(setup: Setup) -> dict[str, Json]:
    """Return the entry of results.json for a simulation: its settings, and no results yet."""
    build = setup.build.__name__
    settings = "n", "flip", "bias", "decoder", "start", "stages", "ties", "order"
    return {
        "profile": format_profile(setup.profile),
        "build": STORED_BUILDS.get(build, build),
        **{name: getattr(setup, name) for name in settings},
        "values": [],
        "sweeps": [],
        "halted": [],
    }


def measure(
    n: int, trials: int, seed: int, executor: Executor | None, progress: Progress | None
) -> Results:
    """Run every simulation that `plan` lists, and every prediction of the theory.

    The executor, if there is one, spreads the work over processes. `progress`, if given, is called
    with the number of tasks done and the total.
    """
    runs = plan(n, trials, seed)
    records = {name: empty_record(setup) for name, setup in runs.items()}

    # Building a code costs more than decoding it, so runs that share a code form one task.
    groups: dict[object, dict[str, Setup]] = defaultdict(dict)
    for name, setup in runs.items():
        groups[setup.build, setup.n, format_profile(setup.profile)][name] = setup
    tasks = [(group, trial) for group in groups.values() for trial in range(trials)]

    for found in run_tasks(run_group, tasks, executor, progress):
        for name, outcome in found.items():
            records[name]["values"].append(outcome.value)
            records[name]["sweeps"].append(outcome.sweeps)
            records[name]["halted"].append(outcome.halted)
    theory = {key: predict() for key, predict in PREDICTIONS.items()}
    return Results(format=FORMAT, n=n, trials=trials, seed=seed, runs=records, theory=theory)


def results_text(results: Results) -> str:
    """Return the results as JSON text, with one line for each simulation."""
    return json.dumps(results).replace("]}, ", "]},\n") + "\n"


def read_results(path: Path) -> Results:
    """Read a results.json, and raise a ValueError if the file is not one.

    A file from an earlier release may lack some predictions of the theory. They need no
    simulation, so they are calculated now.
    """
    text = "\n".join(line for _, line in read_lines(path))
    try:
        stored = parse_json(text)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    is_results = isinstance(stored, dict) and stored.get("format") == FORMAT
    require(is_results, f"{path} is not a results file of `sourlas paper`, format {FORMAT}")
    kinds = {"n": int, "trials": int, "seed": int, "runs": dict, "theory": dict}
    for key, kind in kinds.items():
        require(isinstance(stored.get(key), kind), f"{path} is incomplete: it lacks {key!r}")

    results = cast(Results, stored)
    for key, predict in PREDICTIONS.items():
        if key not in results["theory"]:
            results["theory"][key] = predict()
    return results


def measured(results: Results, name: str, what: str = "values") -> list[float]:
    """Return the stored results of the simulation with this name, one for each random code.

    `what` selects the result: "values" (the measured quantity, such as the final overlap), "sweeps"
    (how many the decoder made) or "halted" (whether it converged). The list is empty if the
    simulation is missing, as it may be in a file from an earlier release.
    """
    if name not in results["runs"]:
        return []
    return list(results["runs"][name][what])
