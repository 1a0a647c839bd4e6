"""The table of exercises.

Each entry goes with a file in starters/, which holds the statement, the function to fill in, and
the hints. Its model answer is in answers.md. A released exercise keeps its number and its name,
because students' files carry them.

The lambdas are known wrong answers. In them A is the checks, J the couplings, S the spins, s the
message, t the codeword, r the received word, U the uniforms, and `a` the remaining arguments.
"""

import re
from collections.abc import Callable, Collection
from functools import partial
from math import prod, tanh
from typing import NamedTuple

from .. import cascade, fields
from ..theory import binary_entropy
from . import demonstrations, given, inputs, judges, mistakes
from .inputs import CERTAIN_VOTES, LONG_DESCENTS, Inputs, random_inputs
from .mistakes import negated
from .runner import Demonstration, Function


class Exercise(NamedTuple):
    """One exercise. It has either a `solution` or, if many answers are right, a `judge`."""

    number: int
    name: str
    function: str  # the name of the function that the student writes
    inputs: Inputs
    # The reference's other functions for the same step. Answers to later exercises may use them.
    equivalents: list[str]
    # For each known wrong answer: what to tell the student, and the function they wrote.
    mistakes: dict[str, Function] = {}  # noqa: RUF012 (it is never changed)
    judge: Callable[..., str] | None = None  # takes the result and the arguments; see `judges`
    seconds: float = 10  # the time limit for each call
    if_endless: str = ""  # advice, where an answer is likely to exceed the time limit
    demonstration: Demonstration | None = None  # runs after a pass; see `demonstrations`

    @property
    def solution(self) -> Function | None:
        """The function of the same name in `given`, unless the exercise has a judge."""
        return None if self.judge else getattr(given, self.function)

    @property
    def stem(self) -> str:
        return f"e{self.number:02}_{self.name}"

    @property
    def file(self) -> str:
        return f"{self.stem}.py"


SYSTEM = ("checks", "couplings", "spins")
DESCENTS = random_inputs(*SYSTEM, "max_sweeps", extremes=LONG_DESCENTS)
OLD_SPINS = "Your fields use the spins from before the sweep. They must use the latest values."

EXERCISES = [
    Exercise(
        1,
        "mapping",
        "to_spins",
        random_inputs("bits"),
        [],
        {
            "Many books map bit 0 to +1. Here bit 1 is +1.": lambda s: negated(given.to_spins(s)),
            "Those are still the bits. Bit 0 must become the spin -1.": list,
        },
    ),
    Exercise(
        2,
        "encoding",
        "encode",
        random_inputs("checks", "bits"),
        ["encode_spins"],
        {
            "A parity is the sum mod 2, not the sum.": (
                lambda A, s: [sum(s[i] for i in check) for check in A]
            ),
            "That is only the first parity. Is `return` inside the loop?": (
                lambda *a: given.encode(*a)[:1]
            ),
            "A parity is not an OR: two ones must give 0.": (
                lambda A, s: [max(s[i] for i in check) for check in A]
            ),
            "A check holds positions, not bits. Add up the bits at those positions.": (
                lambda A, s: [sum(check) % 2 for check in A]
            ),
        },
    ),
    Exercise(
        3,
        "channel",
        "transmit",
        random_inputs("codeword", "flip", "uniforms"),
        [],
        {
            "`flip` is the probability that a bit changes, not that it stays the same.": (
                lambda *a: [1 - r for r in given.transmit(*a)]
            ),
            "The noise must also turn 1 into 0.": (
                lambda t, *a: list(map(max, t, given.transmit(t, *a)))
            ),
            "A minus sign flips a spin, but not a bit. The opposite of a bit b is 1 - b.": (
                lambda t, f, uniforms: [
                    -b if u < f else b for b, u in zip(t, uniforms, strict=True)
                ]
            ),
        },
    ),
    Exercise(
        4,
        "couplings",
        "to_couplings",
        random_inputs("checks", "received"),
        ["parity_sign"],
        {
            "That is right for odd K only. Two equal bits have parity 0, but product +1.": (
                lambda A, r: given.to_spins(r)
            ),
            "That is right for even K only. (Note that Python reads -1**K as -(1**K).)": (
                lambda A, r: negated(given.to_spins(r))
            ),
        },
    ),
    Exercise(
        5,
        "gauge",
        "gauge",
        random_inputs(*SYSTEM, "message"),
        ["gauge_transform"],
        {
            "The couplings must change too.": lambda A, J, *a: (J, given.gauge(A, J, *a)[1]),
            "Multiply each coupling by the spins of the message, not by those of the guess.": (
                lambda A, J, S, s: given.gauge(A, J, s, S)
            ),
            "Return the couplings first, and then the spins.": lambda *a: given.gauge(*a)[::-1],
        },
        demonstration=demonstrations.gauge,
    ),
    Exercise(
        6,
        "energy",
        "energy",
        random_inputs(*SYSTEM),
        ["terms"],
        {
            "The sign is reversed: a satisfied check lowers the energy.": (
                lambda *a: -given.energy(*a)
            ),
            "Your result includes only the first check. Is `return` inside the loop?": (
                lambda A, J, S: given.energy(A[:1], J[:1], S)
            ),
            "That counts only the violated checks. Each satisfied check must add -1.": (
                lambda A, *a: (given.energy(A, *a) + len(A)) // 2
            ),
        },
    ),
    Exercise(
        7,
        "fields",
        "field",
        random_inputs(*SYSTEM, "i"),
        ["incident_checks", "field_on", "local_fields"],
        {
            "Leave spin i itself out of the product.": (
                lambda A, J, S, i: S[i] * given.field(A, J, S, i)
            ),
            "The sign is reversed: a vote is the value of spin i that satisfies the check.": (
                lambda *a: -given.field(*a)
            ),
            "Only the checks that contain spin i have a vote on it.": (
                lambda A, J, S, i: fields.field_on(i, list(zip(J, A, strict=True)), S)
            ),
        },
    ),
    Exercise(
        8,
        "sweep",
        "sweep",
        random_inputs(*SYSTEM),
        ["align"],
        {
            "A spin in zero field stays as it is in your sweep, but it must flip.": (
                partial(mistakes.other_sweep, ties="keep")
            ),
            "A spin in zero field becomes -1 in your sweep, as in the paper. Here it flips.": (
                partial(mistakes.other_sweep, ties="minus")
            ),
            OLD_SPINS: partial(mistakes.other_sweep, ties="flip", order="parallel"),
        },
        demonstration=demonstrations.sweep,
    ),
    Exercise(
        9,
        "halting",
        "descend",
        DESCENTS,
        [],
        {
            "A spin in zero field flips in every sweep. Stop when the energy stays the same.": (
                mistakes.until_nothing_changes
            ),
            "Count the last sweep too, even though it does not lower the energy.": (
                mistakes.last_sweep_uncounted
            ),
            "Return the spins from after the last sweep, not those from before it.": (
                mistakes.last_sweep_undone
            ),
            "Your count is too small by one. The first sweep is number 1.": (
                lambda *a: (given.descend(*a)[0], given.descend(*a)[1] - 1)
            ),
            "Stop at `max_sweeps` even if the energy is still falling.": (
                lambda A, J, S, limit: given.descend(A, J, S, 100)
            ),
        },
        if_endless=(
            "Make sure that the loop ends after `max_sweeps` sweeps. Do not wait for the spins to "
            "stop changing: a spin in zero field flips in every sweep."
        ),
    ),
    Exercise(
        10,
        "cascade",
        "cascade",
        random_inputs(*SYSTEM, "stages", extremes=LONG_DESCENTS),
        ["run_cascade"],
        {
            "Each stage uses the smaller checks too: len(check) <= k, not len(check) == k.": (
                mistakes.each_k_alone
            ),
            "`descend` returns the spins and a count. Keep only the spins.": (
                lambda A, J, S, k: given.descend(*cascade.switched_on(A, J, k[0]), S, 100)
            ),
            "Each stage must start where the one before ended.": (
                lambda A, J, S, stages: given.cascade(A, J, S, stages[-1:])
            ),
            **dict(map(mistakes.cut_short, (1, 2, 3, 4, 5, 10, 20, 50))),
        },
        demonstration=demonstrations.cascade,
    ),
    Exercise(
        11,
        "exhaustive",
        "ground_states",
        random_inputs("checks", "couplings", "n", largest=5),
        ["solve_exactly"],
        {
            "There can be several ground states. Return all of them.": (
                lambda *a: given.ground_states(*a)[:1]
            ),
            "Sort the states: -1 comes before +1.": lambda *a: given.ground_states(*a)[::-1],
            "Those states have the highest energy, not the lowest.": (
                lambda A, J, n: given.ground_states(A, negated(J), n)
            ),
        },
    ),
    Exercise(
        12,
        "mean_field",
        "mean_sign",
        random_inputs("K", "C", "flip", "m", extremes=CERTAIN_VOTES),
        ["field_distribution"],
        {
            "A vote depends on the K - 1 other spins, not on all K.": (
                lambda K, *a: given.mean_sign(K + 1, *a)
            ),
            "A field of zero has the sign 0, not -1.": (
                lambda *a: given.mean_sign(*a) - mistakes.tie_probability(*a)
            ),
            "A field of zero has the sign 0, not +1.": (
                lambda *a: given.mean_sign(*a) + mistakes.tie_probability(*a)
            ),
        },
        if_endless="There are 2**C lists of votes. Count together those with equally many +1s.",
        demonstration=demonstrations.mean_field,
    ),
    Exercise(
        13,
        "belief",
        "message",
        random_inputs("J", "beta", "others"),
        ["check_messages", "belief_fields", "belief_cascade"],
        {
            "That is the mean. Turn it back into a field.": lambda *a: tanh(given.message(*a)),
            "That is a log-likelihood ratio, which is twice the field.": (
                lambda *a: 2 * given.message(*a)
            ),
            "You multiply the fields. Multiply their means, tanh(h), instead.": (
                lambda J, beta, others: beta * J * prod(others)
            ),
        },
        demonstration=demonstrations.belief,
    ),
    Exercise(14, "find_the_bug", "descend", DESCENTS, ["flip"]),
    Exercise(
        15, "basin", "basin", inputs.basins, ["bisection"], judge=judges.judge_basin, seconds=120
    ),
    Exercise(16, "design", "profile", lambda rng: [[]], ["best_share"], judge=judges.judge_design),
    Exercise(
        17,
        "shannon",
        "best_rate",
        random_inputs("flip", "error_rate"),
        ["binary_entropy", "shannon_rate"],
        {
            "Information is counted in bits, so take logarithms to base 2.": mistakes.rate_in_nats,
            "That is the capacity. If some errors are allowed, the rate can be higher.": (
                lambda flip, error_rate: given.best_rate(flip, 0)
            ),
            "That is the reciprocal. A rate is message bits divided by bits sent.": (
                lambda *a: 1 / given.best_rate(*a)
            ),
            "Your entropy is negative. Since log2(p) is negative, H2 needs its minus signs.": (
                lambda f, p: (1 + binary_entropy(f)) / (1 + binary_entropy(p))
            ),
        },
    ),
    Exercise(
        18,
        "heat_bath",
        "warm_sweep",
        random_inputs(*SYSTEM, "beta", "uniforms"),
        ["flip_chance", "heat_bath_update", "heat_bath", "thermal_cascade"],
        {
            "Flipping a spin S in a field h changes the energy by 2 h S, not by h S.": (
                lambda A, J, S, beta, U: given.warm_sweep(A, J, S, beta / 2, U)
            ),
            "Your dH has the wrong sign. A spin that agrees with its field should seldom flip.": (
                lambda A, J, S, beta, U: given.warm_sweep(A, J, S, -beta, U)
            ),
            (
                "That is the Metropolis rule. It is valid too, but this exercise asks for the "
                "probability 1 / (1 + exp(beta * dH))."
            ): mistakes.metropolis,
            OLD_SPINS: mistakes.parallel_heat_bath,
        },
    ),
    Exercise(
        19,
        "mirror",
        "orient",
        random_inputs(*SYSTEM),
        [],
        {
            "If the two energies are equal, keep the spins as they are.": (
                lambda A, J, S: given.orient(A, J, negated(S))
            ),
            "You return the state with the higher energy.": (
                lambda A, J, S: given.orient(A, negated(J), S)
            ),
            (
                "Compare the two energies. The sign of one energy is not enough, because the "
                "even checks add the same amount to both."
            ): lambda A, J, S: negated(S) if given.energy(A, J, S) > 0 else S,
        },
        demonstration=demonstrations.mirror,
    ),
    Exercise(
        20, "plot", "plot_overlaps", inputs.flip_rates, [], judge=judges.judge_plot, seconds=60
    ),
    Exercise(
        21,
        "own_word",
        "recover",
        inputs.mirror_words,
        ["find_start"],
        judge=judges.judge_word,
        seconds=120,
    ),
]


def find(name: str | int) -> Exercise:
    """Return the exercise that has this name, number, file or function.

    >>> {find(name).name for name in ("fields", 7, "07", "e07", "course/e07_fields.py", "field")}
    {'fields'}
    """
    last = str(name).replace("\\", "/").rpartition("/")[2]
    key = last.lower().removesuffix(".py").replace("-", "_")
    for exercise in EXERCISES:
        numbered = re.fullmatch(f"e?0?{exercise.number}", key)
        if numbered or key in (exercise.name, exercise.function, exercise.stem):
            return exercise
    names = ", ".join(exercise.name for exercise in EXERCISES)
    raise ValueError(f"there is no exercise {name!r}; they are {names}")


FUNCTIONS = {exercise.function for exercise in EXERCISES}
OWN_WORD = find("own_word")  # It is only in a course that was made for a named student.


def exercise_named(file: str) -> Exercise | None:
    """Return the exercise that a file name refers to, even if a browser or a website extended it.

    >>> names = "e06_energy (1).py", "Copy of E06 Energy.py", "ada_e06_energy-2.py.txt", "e06.py"
    >>> {exercise_named(name).name for name in names}
    {'energy'}
    """
    key = re.sub(r"[ -]", "_", file.lower())
    if key.endswith((".py", ".py.txt")):
        for exercise in EXERCISES:
            if exercise.stem in key or re.match(rf"e{exercise.number:02}(?!\d)", key):
                return exercise
    return None


def earlier_than(exercise: Exercise) -> list[Exercise]:
    return [other for other in EXERCISES if other.number < exercise.number]


def select(only: Collection[int]) -> list[Exercise]:
    """Return the exercises with these numbers, in order. An unknown number raises ValueError."""
    if not only:
        raise ValueError("no exercise was chosen")
    return [find(number) for number in sorted(set(only))]


def assumed_set(names: Collection[str]) -> list[Exercise]:
    """Guess which exercises the teacher assigned, from the names of those that have answers.

    Every whole course has exercises 1 to 16. Release 1.1 added 17 to 20 together, so one of them
    implies the other three. Any later exercise counts only if it is present.
    """
    numbers = {find(name).number for name in names}
    added = range(17, 21)
    if numbers.intersection(added):
        numbers.update(added)
    return select(numbers.union(range(1, 17)))
