"""The basin of attraction, measured: the least starting overlap from which a decoder reaches its
ordered state.
"""

from concurrent.futures import Executor
from dataclasses import replace
from typing import TypedDict

from ..theory.shannon import boundary
from .intervals import mean_and_error
from .setup import Setup
from .tasks import Progress, run_tasks
from .trials import run_chunk

STEPS = 6  # of bisection, which leave each edge within 1/128
ORDERED = 0.6  # if a perfect start ends below this, there is no ordered state to reach
NEAR = 0.05  # a run has converged if it ends this close to where a perfect start ends


class Basin(TypedDict):
    basin: float
    standard_error: float | None  # across trials
    resolution: float  # of each trial's search
    edges: list[float]
    side_information: bool


def basin_edge(setup: Setup, trial: int) -> float:
    """One word's edge, or 1 if even a perfect start is lost.

    Its code and noise stay fixed, and a higher start only mends some of a lower one's errors.
    """

    def end(start: float) -> float:
        [word] = run_chunk(replace(setup, start=start, words=1), trial, range(1))
        return word.overlap

    best = end(1)
    if best < ORDERED:
        return 1.0
    return boundary(lambda start: end(start) >= best - NEAR, 1, 0, STEPS)


def measure_basin(
    setup: Setup, executor: Executor | None = None, progress: Progress | None = None
) -> Basin:
    """The mean edge over `setup.trials` codes.

    >>> pairs = measure_basin(Setup({2: 4}, 300, 0.05))
    >>> large = measure_basin(Setup({6: 4}, 300, 0.05))
    >>> pairs["basin"] < 0.3 < large["basin"]
    True
    """
    tasks = [(setup, trial) for trial in range(setup.trials)]
    edges = list(run_tasks(basin_edge, tasks, executor, progress))
    mean, error = mean_and_error(edges)
    return Basin(
        basin=mean,
        standard_error=error,
        resolution=0.5 ** (STEPS + 1),
        edges=edges,
        side_information=True,
    )
