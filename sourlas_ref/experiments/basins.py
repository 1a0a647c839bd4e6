"""Measure the basin of attraction: the least starting overlap from which a decoder converges."""

from concurrent.futures import Executor
from dataclasses import replace
from typing import TypedDict

from ..bisection import bisection
from .intervals import mean_and_error
from .setup import Setup
from .tasks import Progress, run_tasks
from .trials import run_chunk

BISECTIONS = 6  # enough to find each edge to within 1/128
ORDERED_OVERLAP = 0.6  # if a perfect start ends below this, there is no ordered state to reach
TOLERANCE = 0.05  # a run has converged if it ends this close to where a perfect start ends


class Basin(TypedDict):
    """The result of `measure_basin`: the least starting overlap from which decoding converges.

    Each trial finds that overlap for one word. `edges` lists the values, and `basin` is their mean.
    """

    basin: float
    standard_error: float | None  # across trials
    resolution: float  # the precision to which bisection finds each trial's edge
    edges: list[float]
    side_information: bool


def basin_edge(setup: Setup, trial: int) -> float:
    """Return the least starting overlap from which one word decodes, or 1 if even overlap 1 fails.

    The word's code and noise stay fixed. A start with a higher overlap has a subset of the errors
    of one with a lower overlap.
    """

    def end(start: float) -> float:
        [word] = run_chunk(replace(setup, start=start, words=1), trial, range(1))
        return word.overlap

    best = end(1)
    if best < ORDERED_OVERLAP:
        return 1.0
    return bisection(lambda start: end(start) >= best - TOLERANCE, 1, 0, BISECTIONS)


def measure_basin(
    setup: Setup, executor: Executor | None = None, progress: Progress | None = None
) -> Basin:
    """Find by bisection the least starting overlap with the message from which decoding converges.

    Args:
        setup: the experiment. One word is tried for each of its trials.
        executor: a `concurrent.futures` executor to share the work.
        progress: a function that is told how many trials are done, and of how many.

    Returns:
        A dict with the mean over the trials as "basin", its "standard_error", and each trial's
        value in "edges". A value of 1 means that no start converged.

    A code with K = 6 needs a better start than one with K = 2:

    >>> small = measure_basin(Setup(profile={2: 4}, n=300, flip=0.05))
    >>> large = measure_basin(Setup(profile={6: 4}, n=300, flip=0.05))
    >>> small["basin"] < 0.3 < large["basin"]
    True
    """
    setup.forget_code()
    tasks = ((setup, trial) for trial in range(setup.trials))
    edges = list(run_tasks(basin_edge, tasks, executor, progress, setup.trials))
    mean, error = mean_and_error(edges)
    return Basin(
        basin=mean,
        standard_error=error,
        resolution=0.5 ** (BISECTIONS + 1),
        edges=edges,
        side_information=True,
    )
