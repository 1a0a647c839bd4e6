"""Run the plan and the theory, and keep the raw numbers. Everything else is made from those."""

from collections import defaultdict
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

from .._inputs import require
from ..experiments.basins import basin_edge
from ..experiments.setup import Setup
from ..experiments.tasks import Progress, run_tasks
from ..experiments.trials import run_chunk
from ..formats.lines import read_lines
from ..formats.profiles import format_profile, parse_profile
from ..formats.strict import parse_json
from ..theory import mean_field, shannon
from .plan import CASES, plan

Results = dict[str, Any]

FORMAT = 1


def run_group(runs: dict[str, Setup], trial: int) -> dict[str, tuple[float, int | None]]:
    """One trial of some runs that share a code: for each, its basin edge, or its overlap and
    sweeps.
    """
    found: dict[str, tuple[float, int | None]] = {}
    for name, setup in runs.items():
        if name.startswith("basin"):
            found[name] = basin_edge(setup, trial), None
        else:
            [word] = run_chunk(setup, trial, range(1))
            found[name] = (setup.n - 2 * word.errors[-1]) / setup.n, sum(word.sweeps)
    return found


def measure(
    n: int, trials: int, seed: int, executor: Executor | None, progress: Progress | None
) -> Results:
    runs = plan(n, trials, seed)
    groups: dict[object, dict[str, Setup]] = defaultdict(
        dict
    )  # building a code costs more than decoding it
    records: dict[str, Results] = {}
    for name, setup in runs.items():
        groups[setup.build, setup.n, format_profile(setup.profile)][name] = setup
        settings = {
            key: getattr(setup, key)
            for key in ("n", "flip", "decoder", "start", "stages", "ties", "order")
        }
        code = {"profile": format_profile(setup.profile), "build": setup.build.__name__}
        records[name] = code | settings | {"values": [], "sweeps": []}
    tasks = [(group, trial) for group in groups.values() for trial in range(trials)]
    for found in run_tasks(run_group, tasks, executor, progress):
        for name, (value, sweeps) in found.items():
            records[name]["values"].append(value)
            records[name]["sweeps"].append(sweeps)
    return {
        "format": FORMAT,
        "n": n,
        "trials": trials,
        "seed": seed,
        "runs": records,
        "theory": theory(),
    }


def theory() -> Results:
    cases = {case: parse_profile(code) for case, code in CASES.items()}
    grid, shares = [step / 50 for step in range(51)], [step / 50 for step in range(2, 43)]
    mixtures, flips = (
        [mean_field.mixture(1 / 3, rho) for rho in shares],
        [0.15 + step / 400 for step in range(73)],
    )
    return {
        "critical_flip": shannon.critical_flip(1 / 7),
        "end": {
            case: mean_field.end_magnetization(profile, 0.14) for case, profile in cases.items()
        },
        "basin": {"b": mean_field.basin(cases["b"], 0.14), "K = 6": mean_field.basin({6: 3}, 0.14)},
        "crossing": mean_field.best_share(1 / 3, 0.14),
        "maps": {
            case: [(m, mean_field.mean_sign(profile, 0.14, m)) for m in grid]
            for case, profile in cases.items()
        },
        "fixed_points": {
            case: mean_field.fixed_points(profile, 0.14) for case, profile in cases.items()
        },
        "figure_1": [
            (
                rho,
                mean_field.end_magnetization({2: profile[2]}, 0.14),
                mean_field.basin(profile, 0.14),
            )
            for rho, profile in zip(shares, mixtures, strict=True)
        ],
        "shannon": [(flip, 1 - 2 * shannon.least_bit_error_rate(1 / 7, flip)) for flip in flips],
    }


def read_results(path: Path) -> Results:
    text = "\n".join(line for _, line in read_lines(path))
    try:
        results: Results = parse_json(text)
        require(
            isinstance(results, dict) and results.get("format") == FORMAT,
            f"not results of format {FORMAT}",
        )
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    return results
