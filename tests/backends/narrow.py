"""Backends that are right until a number outgrows the room that they have for it."""

from collections import Counter
from pathlib import Path

PLAIN = Path(__file__).with_name("plain.py").read_text()


def plain_with(*changes, **names):
    """The plain backend's `answer`, with pieces of its text and some of its names replaced."""
    source = PLAIN
    for right, wrong in changes:
        assert source.count(right) == 1
        source = source.replace(right, wrong)
    module = {"__name__": "planted"}
    exec(source, module)
    module.update(names)
    return module["answer"]


def in_single_precision(*changes):
    """The plain backend on NumPy's float32, with which Python's own numbers round too."""
    import numpy as np

    def single(function):
        return lambda x: function(np.float32(x))

    def exp(x):
        with np.errstate(over="ignore"):
            return np.exp(np.float32(x))

    functions = {"tanh": single(np.tanh), "atanh": single(np.arctanh), "log": single(np.log)}
    plain = plain_with(*changes, exp=exp, **functions)

    def answer(case):
        for key in case.keys() & {"couplings", "priors", "uniforms"}:
            case[key] = list(map(np.float32, case[key]))
        return plain(case)

    return answer


def with_checks(case, checks):
    """The case as a backend sees it that has stored these checks. Empty ones are lost."""
    kept = [a for a, check in enumerate(checks) if check]
    seen = case | {"checks": [checks[a] for a in kept]}
    if "couplings" in case:
        seen["couplings"] = [case["couplings"][a] for a in kept]
    return seen


def spin_index_in(bits):
    def as_seen(case):
        wrapped = [[i % 2**bits for i in check] for check in case["checks"]]
        return with_checks(case, [list(dict.fromkeys(check)) for check in wrapped])

    return as_seen


def at_most_spins_a_check(most):
    return lambda case: with_checks(case, [check[:most] for check in case["checks"]])


def at_most_checks(most):
    return lambda case: with_checks(case, case["checks"][:most])


def at_most_checks_a_spin(most):
    def as_seen(case):
        homes = Counter()
        checks = []
        for check in case["checks"]:
            homes.update(check)
            checks.append(check if all(homes[i] <= most for i in check) else [])
        return with_checks(case, checks)

    return as_seen


BYTE_FIELDS = (
    "return sum(J * prod(spins[j] for j in check if j != i) for check, J in rows if i in check)",
    "h = sum(J * prod(spins[j] for j in check if j != i) for check, J in rows if i in check)\n"
    "    return (h + 128) % 256 - 128",
)
