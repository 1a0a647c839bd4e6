"""The operations (ops) that a test case can ask for: their inputs, and how we compute them."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from random import Random
from types import SimpleNamespace
from typing import Any, NamedTuple

from .. import blind_priors
from .._inputs import as_beta, as_checks, as_count, as_numbers, as_real, require
from ..belief import belief_fields
from ..channel import to_couplings
from ..extensions.syndrome import propagate_until_satisfied
from ..ising import to_bits, to_spins
from ..pipeline.backends import Functions, is_ours
from ..records import Bits, Checks, Fields
from .fixed_point_trace import trace_of

# A case and an answer are both JSON objects, whose keys depend on the op.
Case = dict[str, Any]
Answer = dict[str, Any]

# The keys that each op needs, besides id, op, n and checks, in the order of a function's arguments.
STEP_OPS = {  # The steps of the paper's algorithm. Each case has exactly one correct answer.
    "encode": ("bits",),
    "gauge": ("couplings", "spins", "message"),
    "energy": ("couplings", "spins"),
    "fields": ("couplings", "spins"),
    "cascade": ("couplings", "spins", "stages", "ties", "order", "max_sweeps"),
    "thermal": ("couplings", "spins", "beta", "sweeps", "uniforms"),
    "belief": ("couplings", "beta", "priors", "iterations"),
    "exact": ("couplings", "beta"),
}
DETERMINISTIC_OPS = STEP_OPS | {
    "fixed_point": ("couplings", "beta", "priors", "stages", "max_sweeps")
}
OUTCOME_OPS = {  # The backend may use any algorithm, and only its result is judged.
    "sample": ("couplings", "spins", "beta", "sweeps", "seed"),
    "minimize": ("couplings", "spins", "seed"),
    "marginals": ("couplings", "beta", "priors"),
    "decode": ("couplings", "beta", "seed"),
    "decode_llr": ("llrs", "max_iterations"),
}
OPS = DETERMINISTIC_OPS | OUTCOME_OPS
OPTION_KEYS = ("ties", "order", "max_sweeps")  # A function takes these by keyword.
RANDOM_KEYS = ("uniforms", "seed")  # It gets a random number generator in place of these.

MAX_WORDS = 100  # in one case of decode_llr
# This descent ends at a local minimum, and always stops by itself. A spin in zero field keeps its
# value, since flipping it could make a neighbour unstable.
TO_LOCAL_MINIMUM = {"op": "cascade", "ties": "keep", "order": "sequential", "max_sweeps": 10**9}


class LazyCase(NamedTuple):
    """A test case that is built only if it is selected, because building it may be slow."""

    id: str
    op: str
    make: Callable[[], Case]


class ReplayRandom(Random):
    """A random generator that returns the numbers of a given list, `uniforms`, in order."""

    def __init__(self, uniforms: Iterable[float]) -> None:
        self.uniforms = iter([as_real("each entry of uniforms", u) for u in uniforms])

    def __new__(cls, uniforms: Iterable[float]) -> "ReplayRandom":
        return super().__new__(cls)  # Python 3.10 would try to use the list as a seed.

    def random(self) -> float:
        for u in self.uniforms:
            return u
        raise ValueError("the case ran out of uniforms: it needs more random numbers")


class Implementation(Functions):
    """The functions that are to answer a test case, by name. None is ever replaced by ours."""

    def __missing__(self, name: str) -> Callable[..., Fields]:
        if name == "belief_fields":  # This is only a loop, around a schedule that does the work.
            return partial(belief_fields, schedule=self["flooding"])
        raise NotImplementedError(name)


def compute(case: Case, backend: Implementation) -> Answer:
    """Compute the answer to a test case, after its JSON keys have been validated.

    Raise NotImplementedError if the backend lacks the function that the operation needs.
    """
    op = case["op"]
    inputs = [case[key] for key in ("checks", *OPS[op]) if key not in OPTION_KEYS + RANDOM_KEYS]
    options = {key: case[key] for key in OPTION_KEYS if key in case}
    if op == "encode":
        return encode_answer(backend, *inputs)
    if op == "gauge":
        couplings, spins = backend["gauge_transform"](*inputs)
        return {"couplings": couplings, "spins": spins}
    if op == "energy":
        return {"energy": backend["energy"](*inputs)}
    if op == "fields":
        return {"fields": backend["local_fields"](*inputs)}
    if op == "cascade":
        result = backend["run_cascade"](*inputs, **options, rng=generator_for(case))
        return as_answer(result, "spins", "trace")
    if op in ("thermal", "sample"):
        return as_answer(backend["heat_bath"](*inputs, generator_for(case)), "spins")
    if op == "belief":
        return {"fields": backend["belief_fields"](*inputs)}
    if op == "fixed_point":
        cascade = backend["fixed_point_cascade"]
        result = cascade(*inputs, **options)
        if is_ours("fixed_point_cascade", cascade):  # A user's trace must be their function's own.
            result["trace"] = trace_of(result["stages"], *inputs[:-1])
        return as_answer(result, "fields", "spins", "trace")
    if op == "minimize":
        descent = case | TO_LOCAL_MINIMUM | {"stages": [case["n"]]}
        return as_answer(compute(descent, backend), "spins")
    if op == "marginals":
        return {"fields": converged_fields(case, backend["belief_fields"])}
    if op == "decode":
        return decoded_message(case, backend)
    if op == "decode_llr":
        return {"words": decoded_codewords(case, backend)}
    checks, couplings, beta = inputs
    return as_answer(backend["solve_exactly"](checks, couplings, case["n"], beta))


def as_answer(result: Any, *keys: str) -> Answer:
    """Return those of the keys that a function's result has, or all of it if no key is named."""
    kind = type(result).__name__
    require(isinstance(result, Mapping), f"the function must return a dict, not {kind}")
    return {key: result[key] for key in keys or result if key in result}


def encode_answer(backend: Implementation, checks: Checks, bits: Bits) -> Answer:
    """Encode the message as bits and as spins. A backend may have only one of the two functions."""
    if "encode_spins" not in backend:
        return {"codeword": backend["encode"](checks, bits), "unsupported": ["couplings"]}
    couplings = backend["encode_spins"](checks, to_spins(bits))
    if "encode" not in backend:
        return {"couplings": couplings, "unsupported": ["codeword"]}
    return {"codeword": backend["encode"](checks, bits), "couplings": couplings}


def generator_for(case: Case) -> Random:
    """Return the random number generator to use for a test case.

    If the case has a `seed`, the generator is seeded with it. Otherwise the generator returns the
    numbers in the case's list `uniforms`, in order.
    """
    if "seed" in case:
        return Random(as_count("seed", case["seed"]))
    return ReplayRandom(case.get("uniforms", ()))


def converged_fields(case: Case, propagate: Callable[..., Fields] = belief_fields) -> Fields:
    """Run belief propagation, doubling the number of iterations until the fields stop changing.

    A Tanner graph without cycles needs at most as many iterations as it has checks.
    """
    fields_after = partial(
        propagate, case["checks"], case["couplings"], case["beta"], case["priors"]
    )
    iterations = 8
    fields = fields_after(iterations)
    while iterations < len(case["checks"]):
        iterations *= 2
        before, fields = fields, fields_after(iterations)
        if all(abs(old - new) < 1e-9 for old, new in zip(before, fields, strict=True)):
            break
    return fields


def decoded_message(case: Case, backend: Implementation) -> Answer:
    """Return the message that belief propagation decodes from a test case's received couplings.

    The decoder is told nothing about the message in advance, such as a state that overlaps it.
    """
    checks, couplings = case["checks"], case["couplings"]
    beta = as_beta(case["beta"])
    cascade = backend["belief_cascade"]
    starter: Any = SimpleNamespace(**backend)
    priors = blind_priors(checks, couplings, case["n"], beta, generator_for(case), backend=starter)
    return as_answer(cascade(checks, couplings, beta, priors), "spins")


def decoded_codewords(case: Case, backend: Implementation) -> list[Bits]:
    """Decode words of an LDPC code from their LLRs, by flooding sum-product."""
    n = case["n"]
    checks = as_checks(case["checks"], n)
    limit = as_count("max_iterations", case["max_iterations"], 1)
    require(len(case["llrs"]) <= MAX_WORDS, f"llrs may hold at most {MAX_WORDS} words")
    even_parity = to_couplings(checks, [0] * len(checks))
    words = []
    for llrs in case["llrs"]:
        is_word = isinstance(llrs, list) and len(llrs) == n
        require(is_word, f"each word in llrs must be a list of n = {n} numbers")
        # A positive LLR favours bit 0, which is spin -1.
        priors = [-llr / 2 for llr in as_numbers("llrs", llrs)]
        result = propagate_until_satisfied(checks, even_parity, priors, backend["flooding"], limit)
        words.append(to_bits(result["spins"]))
    return words
