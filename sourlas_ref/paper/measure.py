"""Run the plan and the theory, and keep the raw numbers. Everything else is made from those."""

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
from ..formats.strict import parse_json
from .plan import plan
from .predict import PREDICTIONS

FORMAT = 1
Json = Any  # each run's record, and each prediction, has a shape of its own


class Results(TypedDict):
    format: int
    n: int
    trials: int
    seed: int
    runs: dict[str, Json]  # by name: the settings, and a list over the trials for each of Trial
    theory: dict[str, Json]  # by the keys of PREDICTIONS


class Trial(NamedTuple):
    value: float  # the overlap at the end, or the edge of the basin
    sweeps: int | None = None
    halted: bool | None = None


def run_group(runs: dict[str, Setup], trial: int) -> dict[str, Trial]:
    """One trial of some runs that share a code."""
    found = {}
    for name, setup in runs.items():
        if name.startswith("basin"):
            found[name] = Trial(basin_edge(setup, trial))
        else:
            [word] = run_chunk(setup, trial, range(1))
            overlap = (setup.n - 2 * word.errors[-1]) / setup.n
            found[name] = Trial(overlap, sum(word.sweeps), word.converged)
    return found


def empty_record(setup: Setup) -> dict[str, Json]:
    return {
        "profile": format_profile(setup.profile),
        "build": setup.build.__name__,
        "n": setup.n,
        "flip": setup.flip,
        "decoder": setup.decoder,
        "start": setup.start,
        "stages": setup.stages,
        "ties": setup.ties,
        "order": setup.order,
        "values": [],
        "sweeps": [],
        "halted": [],
    }


def measure(
    n: int, trials: int, seed: int, executor: Executor | None, progress: Progress | None
) -> Results:
    runs = plan(n, trials, seed)
    records = {name: empty_record(setup) for name, setup in runs.items()}

    # Building a code costs more than decoding it, so the runs that share one go together.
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
    """JSON, with a line for each run."""
    return json.dumps(results).replace("]}, ", "]},\n") + "\n"


def read_results(path: Path) -> Results:
    """Stored results. A prediction that the file lacks is worked out now, as it needs no run."""
    text = "\n".join(line for _, line in read_lines(path))
    try:
        stored = parse_json(text)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    is_results = isinstance(stored, dict) and stored.get("format") == FORMAT
    require(is_results, f"{path}: not results of format {FORMAT}")
    kinds = {"n": int, "trials": int, "seed": int, "runs": dict, "theory": dict}
    for key, kind in kinds.items():
        require(isinstance(stored.get(key), kind), f"{path} is incomplete: it lacks {key!r}")

    results = cast(Results, stored)
    for key, predict in PREDICTIONS.items():
        if key not in results["theory"]:
            results["theory"][key] = predict()
    return results


def measured(results: Results, name: str, what: str = "values") -> list[float]:
    """A run's number for each trial. Older results lack some runs, and then there are none."""
    if name not in results["runs"]:
        return []
    return list(results["runs"][name][what])
