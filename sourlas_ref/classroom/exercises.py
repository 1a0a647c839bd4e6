"""The table of exercises. A released one keeps its number, so new ones go at the end."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from .. import (
    belief,
    blind,
    cascade,
    channel,
    dynamics,
    encoding,
    exact,
    fields,
    gauge,
    hamiltonian,
    ising,
    theory,
    thermal,
)
from ..fast.cached import Cache
from ..theory.shannon import boundary
from . import inputs, judges
from .caller import Function
from .inputs import LONG_DESCENTS, SURE_VOTES, Inputs, drawn

STARTERS = Path(__file__).with_name("starters")


class Exercise(NamedTuple):
    name: str
    function: str  # the student's; without a judge, it must equal the one of this name in `given`
    inputs: Inputs
    models: list[Function]  # what a pass shows from the reference
    judge: Callable[..., str] | None = None  # from the answer and the arguments to a complaint
    seconds: float = 10  # for each call, so that many slow calls are not taken for an endless one


SYSTEM = ("checks", "couplings", "spins")
DESCENTS = drawn(*SYSTEM, "max_sweeps", extremes=LONG_DESCENTS)

FIRST_RELEASE = [
    Exercise("mapping", "to_spins", drawn("bits"), [ising.to_spins]),
    Exercise("encoding", "encode", drawn("checks", "bits"), [encoding.encode]),
    Exercise("channel", "transmit", drawn("codeword", "flip", "uniforms"), [channel.transmit]),
    Exercise(
        "couplings",
        "to_couplings",
        drawn("checks", "received"),
        [channel.parity_sign, channel.to_couplings],
    ),
    Exercise("gauge", "gauge", drawn(*SYSTEM, "message"), [gauge.gauge_transform]),
    Exercise("energy", "energy", drawn(*SYSTEM), [hamiltonian.terms, hamiltonian.energy]),
    Exercise("fields", "field", drawn(*SYSTEM, "i"), [fields.voters_of, fields.field_on]),
    Exercise("sweep", "sweep", drawn(*SYSTEM), [dynamics.align, dynamics.sweep]),
    Exercise("halting", "descend", DESCENTS, [dynamics.descend]),
    Exercise(
        "cascade",
        "cascade",
        drawn(*SYSTEM, "stages", extremes=LONG_DESCENTS),
        [cascade.run_cascade],
    ),
    Exercise(
        "exhaustive",
        "ground_states",
        drawn("checks", "couplings", "n", largest=5),
        [exact.solve_exactly],
    ),
    Exercise(
        "mean_field",
        "mean_sign",
        drawn("K", "C", "flip", "m", extremes=SURE_VOTES),
        [theory.field_distribution],
    ),
    Exercise("belief", "message", drawn("J", "beta", "others"), [belief.check_messages]),
    Exercise("find_the_bug", "descend", DESCENTS, [Cache.flip]),
    Exercise("basin", "basin", inputs.basins, [boundary], judges.judge_basin, seconds=120),
    Exercise("design", "profile", inputs.no_arguments, [theory.best_share], judges.judge_design),
]
ADDED = [
    Exercise(
        "shannon",
        "best_rate",
        drawn("flip", "error_rate"),
        [theory.binary_entropy, theory.shannon_rate],
    ),
    Exercise(
        "heat_bath",
        "warm_sweep",
        drawn(*SYSTEM, "beta", "uniforms"),
        [thermal.flip_chance, thermal.jitter, thermal.heat_bath],
    ),
    Exercise("mirror", "orient", drawn(*SYSTEM), [blind.orient]),
    Exercise("plot", "plot_overlaps", inputs.flip_rates, [], judges.judge_plot, seconds=60),
]
EXERCISES = FIRST_RELEASE + ADDED
# Only in a course that was made for a named student.
OWN_WORD = Exercise(
    "own_word", "recover", inputs.mirror_words, [blind.blind_start], judges.judge_word, seconds=120
)
ALL = [*EXERCISES, OWN_WORD]


def number_of(exercise: Exercise) -> int:
    return [known.name for known in ALL].index(exercise.name) + 1


def file_of(exercise: Exercise) -> str:
    return f"e{number_of(exercise):02}_{exercise.name}.py"


def starter_of(exercise: Exercise) -> str:
    return (STARTERS / file_of(exercise)).read_text("utf-8")


def find(name: str | int) -> Exercise:
    """By its name, its number, its file or its function.

    >>> {find(name).name for name in ("fields", 7, "07", "e07", "course/e07_fields.py", "field")}
    {'fields'}
    """
    last = str(name).replace("\\", "/").rpartition("/")[2]
    key = last.lower().removesuffix(".py").replace("-", "_")
    for number, exercise in enumerate(ALL, 1):
        numbers = (str(number), f"{number:02}", f"e{number:02}")
        stem = file_of(exercise).removesuffix(".py")
        if key in (exercise.name, exercise.function, stem, *numbers):
            return exercise
    names = ", ".join(exercise.name for exercise in ALL)
    raise ValueError(f"there is no exercise {name!r}; they are {names}")
