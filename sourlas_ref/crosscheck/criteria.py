"""Whether an answer is right: the same as the reference's, or with the right outcome."""

from math import tanh

from ..fields import local_fields
from ..records import Spins
from .compare import brief, difference, keys_to_judge
from .ops import OUTCOME_OPS, Answer, Case
from .precision import tolerance_for
from .sampling import unlikely_count

MEAN_SPIN_TOLERANCE = 0.005  # room for a damped schedule that stops once it moves by 0.001
CERTAIN = 20  # tanh of this is 1


def is_declined(case: Case, got: Answer) -> bool:
    """Does the answer say "unsupported", to the case or to every key of its answer?"""
    keys = case["expected"]
    if case["op"] in OUTCOME_OPS:
        keys = {answer_key(case): None}
    return not keys_to_judge(keys, got)


def answer_key(case: Case) -> str:
    return "fields" if case["op"] == "marginals" else "spins"


def fault_in(case: Case, got: Answer) -> str | None:
    """What is wrong with an answer, or None."""
    if "error" in got:
        return f"it refused a valid case: {brief(got['error'])}"
    op, expected = case["op"], case["expected"]
    if op not in OUTCOME_OPS:
        return difference(expected, got, tolerance_for(case))
    if found := malformed(case, got):
        return found
    if op == "sample":
        return unlikely_count(case, got["spins"])
    if op == "marginals":
        return wrong_mean_spin(expected["fields"], got["fields"])
    if op == "minimize" and (found := opposed_spins(case, got["spins"])):
        return found
    if "spins" in expected:
        return wrong_spins(expected["spins"], got["spins"])
    return None


def malformed(case: Case, got: Answer) -> str | None:
    """The answer to an op of the outcomes suite is one list, with a number for each spin."""
    key = answer_key(case)
    if key not in got:
        return f"{key} is missing"
    values = got[key]
    if not isinstance(values, list):
        return f"{key}: expected a list, got {brief(values)}"
    if len(values) != case["n"]:
        return f"{key}: expected {case['n']} entries, got {len(values)}"
    for i, value in enumerate(values):
        if type(value) not in (int, float) or value != value:  # only NaN differs from itself
            return f"{key}[{i}]: expected a number, got {brief(value)}"
        if key == "spins" and value not in (-1, 1):
            return f"spins[{i}]: expected -1 or 1, got {brief(value)}"
    return None


def wrong_mean_spin(expected: list[float], fields: list[float]) -> str | None:
    means = [tanh(max(-CERTAIN, min(CERTAIN, h))) for h in fields]
    errors = [abs(m - tanh(h)) for m, h in zip(means, expected, strict=True)]
    worst = errors.index(max(errors))
    if errors[worst] <= MEAN_SPIN_TOLERANCE:
        return None
    wanted = f"{tanh(expected[worst]):.4f} within {MEAN_SPIN_TOLERANCE}"
    return f"the mean spin tanh(fields[{worst}]): expected {wanted}, got {means[worst]:.4f}"


def opposed_spins(case: Case, spins: Spins) -> str | None:
    fields = local_fields(case["checks"], case["couplings"], spins)
    opposed = [i for i, h in enumerate(fields) if h * spins[i] < 0]
    if not opposed:
        return None
    first = opposed[0]
    found = f"spins opposed to their fields: expected 0, got {len(opposed)} of {len(spins)}"
    if len(opposed) == len(spins):
        return f"{found}; this is a maximum, and here H = -sum of J S...S"
    if spins == case["spins"]:
        return f"{found}; these are the spins that it was given"
    return f"{found}; spin {first} is {spins[first]} in field {fields[first]}"


def wrong_spins(message: Spins, spins: Spins) -> str | None:
    wrong = [i for i, S in enumerate(spins) if S != message[i]]
    if not wrong:
        return None
    found = f"spins that differ from the message: expected 0, got {len(wrong)} of {len(spins)}"
    return f"{found}; the first is spin {wrong[0]}"
