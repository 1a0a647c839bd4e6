"""Belief propagation without clipping, for log-likelihood ratios (LLRs) of any size.

The decoder in `belief` computes with tanh(h), which a float cannot tell from 1 when h is large. So
it clips its messages at an LLR of 21.4. A true LLR of that size has the wrong sign once in 2,000
million times, so the clipping does no harm in a simulation. But a real receiver may scale its LLRs
up to 127, or mark a known bit by an enormous value. Clipped messages can then never correct an
error.

This file computes the same messages from the fields themselves, without tanh. It also holds every
field as a Python integer, in units of 2^-60, so that sums are exact. With floats, the extrinsic
field h - u would lose every digit when h = 1e50 + 1 and u = 1e50.

It is much slower than the clipped decoders. So the `decode` command runs one of those first, and
decodes the word again here only if `clipping_matters`.
"""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from math import exp, log1p

from .._inputs import HUGE, as_beta, as_count
from ..belief import MAX_ITERATIONS, as_belief_inputs, decide, moved
from ..cascade import outcome, stages_for, switched_on
from ..layered import layering
from ..records import Beliefs, Checks, Couplings, Fields, Stage
from .syndrome import INFINITE, is_solution

UNIT = 2**60  # The integer that stands for a field of 1.
CERTAINTY: float = round(HUGE * UNIT)  # Combining a field with this one leaves it unchanged.
LARGE = 10.0  # A field above this, which is an LLR above 20, is close to the clipping limit.


def to_units(fields: Iterable[float]) -> Fields:
    """Return each field as an integer, in units of 2^-60."""
    return [round(h * UNIT) for h in fields]


def log_cosh(x: float) -> float:
    """Return ln(2 cosh x) = |x| + ln(1 + exp(-2 |x|)). x and the result are in units of 2^-60."""
    return abs(x) + round(UNIT * log1p(exp(-2 * abs(x) / UNIT)))


def box_plus(a: float, b: float) -> float:
    """Return atanh(tanh(a) tanh(b)), the field on the product of two spins with fields a and b.

    The arguments and the result are integers, in units of 2^-60.

    >>> round(box_plus(1 * UNIT, -2 * UNIT) / UNIT, 4), box_plus(10**50 * UNIT, -127 * UNIT) / UNIT
    (-0.9378, -127.0)
    """
    return (log_cosh(a + b) - log_cosh(a - b)) // 2


def log_domain_messages(
    check: list[int], strength: float, fields: Fields, u: list[float]
) -> list[float]:
    """Return one check's new belief-propagation messages to its spins.

    `strength` is the check's beta J, and `u` holds its previous messages. These, the fields and the
    result are in units of 2^-60. The message to a spin combines, by `box_plus`, the strength and
    the values h - u of all the check's other spins.
    """
    extrinsic = [fields[j] - u_j for j, u_j in zip(check, u, strict=True)]
    before = accumulate(extrinsic[:-1], box_plus, initial=strength)
    after = accumulate(reversed(extrinsic[1:]), box_plus, initial=CERTAINTY)
    return list(map(box_plus, before, reversed(list(after))))


def may_be_tree(checks: Checks, n: int) -> bool:
    """Return whether the Tanner graph has fewer edges than nodes, as any graph without cycles has.

    >>> may_be_tree([[0, 1], [1, 2]], 3), may_be_tree([[0, 1], [1, 2], [0, 2]], 3)
    (True, False)
    """
    return sum(map(len, checks)) < len(checks) + n


def clipping_matters(checks: Checks, n: int, fields: Fields, converged: bool) -> bool:
    """Return whether to decode a received word again, without clipping the checks' messages.

    `fields` holds half the log-likelihood ratio of each received bit, and `converged` says whether
    the first, clipped decoding converged. If it did not, the answer is True when some |field| is
    above 10.

    If the Tanner graph may be a tree, where an exact result is possible, one |field| above 10 is
    enough even after convergence. Without convergence it is enough that the sum of all |field| is
    above 10, because a message on a tree can grow to that sum.
    """
    sizes = list(map(abs, fields))
    if not may_be_tree(checks, n):
        return not converged and max(sizes) > LARGE
    return (max(sizes) if converged else sum(sizes)) > LARGE


def log_domain_decode(
    checks: Checks,
    couplings: Couplings,
    beta: float,
    priors: Fields,
    stages: Sequence[int] | None = None,
    *,
    max_sweeps: int = MAX_ITERATIONS,
) -> Beliefs:
    """Decode by layered belief propagation without clipping, in stages.

    A stage ends when its mean spins have converged. In the last stage, the decisions must also
    satisfy every check and prior of infinite strength. If the Tanner graph is a tree, a stage goes
    on until no field changes, and the fields are then exact.

    Args:
        checks: For each check, the indices of its spins.
        couplings: The coupling J of each check.
        beta: The inverse temperature. For parity checks it is infinite, and each J is +1 or -1.
        priors: The prior field on each spin. A prior, or a product beta J, counts as infinite if
            its size is 1e90 or more. Priors and couplings must be below 1e100 in size.
        stages: The largest K that is switched on in each stage, in increasing order. The default
            is `default_stages(checks)`. For parity checks, give only the largest K.
        max_sweeps: The largest number of sweeps in each stage.

    Returns:
        A `Beliefs` dict, with the decoded "spins", the final "fields", and a record of each stage.

    In the example, the checks force three spins to be equal, so each field is the sum of the three
    priors. The two huge ones cancel exactly.

    >>> log_domain_decode([[0, 1], [1, 2]], [1, 1], float("inf"), [1e50, 3, -1e50])["fields"]
    [3.0, 3.0, 3.0]
    """
    checks, _, priors = as_belief_inputs(checks, couplings, beta, priors)
    max_sweeps = as_count("max_sweeps", max_sweeps, 1)
    beta = as_beta(beta)
    strengths: Couplings = [beta * float(J) for J in couplings]
    stages = stages_for(checks, stages)
    checks, strengths = switched_on(checks, strengths, stages[-1])
    certain = [J if abs(J) >= INFINITE else 0 for J in strengths]
    tree = may_be_tree(checks, len(priors))

    fields = priors
    units = to_units(priors)
    iterate = layering(checks, to_units(strengths), units, log_domain_messages)
    ends: list[Stage] = []
    for k in stages:
        sweeps = 0
        done = False
        while not done and sweeps < max_sweeps:
            old_fields, old_units = fields, units
            units = iterate(k)
            fields = [h / UNIT for h in units]
            settled = not moved(old_fields, fields)
            if k == stages[-1]:
                settled = settled and is_solution(checks, certain, priors, fields)
            done = settled and (units == old_units or not tree)
            sweeps += 1
        stopped = "settled" if settled else "max_sweeps"
        ends.append(Stage(k=k, sweeps=sweeps, stopped=stopped, spins=decide(fields)))
    return {**outcome(checks, ends), "fields": fields}
