"""For the exercises that have many right answers. A judge returns its complaint, or nothing."""

from functools import cache
from random import Random
from typing import cast

from .._inputs import as_profile, require
from ..channel import to_couplings
from ..experiments import Setup, simulate
from ..fields import local_fields
from ..hamiltonian import energy
from ..ising import to_spins
from ..records import Bits, Checks, Profile
from . import given
from .sketch import Drawing, Sketch

BAR = 0.994  # the paper's code averages 0.9934, and 256 words measure that to about 0.0001
MAX_DESIGN_C = 500  # or marking would take minutes
MAX_DESIGN_STAGES = 12
SUCCESS = 0.95  # the overlap above which a descent has found the message
COMPARED = {"the plain code": {2: 7}, "the cascade": {2: 5, 7: 2}}


def judge_basin(got: object, K: int, flip: float) -> str:
    if not isinstance(got, int | float) or not 0 <= got <= 1:
        return "expected a number between 0 and 1"
    outcomes = set()
    for step in -3, 3, -2, 2, -1, 1, 0:  # the ends nearly always settle it
        start = max(0, min(1, got + step / 100))
        outcomes.add(given.final_overlap(K, flip, start) > SUCCESS)
        if len(outcomes) == 2:
            return ""
    starts = f"every start from {max(0, got - 0.03):.2f} to {min(1, got + 0.03):.2f}"
    if True in outcomes:
        return f"{starts} succeeds, so the edge is lower"
    return f"{starts} fails, so the edge is higher"


def judge_design(got: object) -> str:
    try:
        profile = as_profile(cast(Profile, got))
        shares = sum(profile.values())
        require(shares <= 7 + 1e-9, f"the shares add up to {shares:g}, and 7 is the most")
        C = sum(K * share for K, share in profile.items())
        require(
            C <= MAX_DESIGN_C and len(profile) <= MAX_DESIGN_STAGES,
            f"keep to {MAX_DESIGN_STAGES} stages, and {MAX_DESIGN_C} checks on a spin",
        )
        return try_design(tuple(sorted(profile.items())))
    except ValueError as error:
        return str(error)


@cache
def try_design(shares: tuple[tuple[int, float], ...]) -> str:
    """Always on seed 0. One lost word can cross the bar, so fresh words would make it a lottery."""
    summary = simulate(Setup(dict(shares), 10_000, 0.25, words=256, start=0.1))
    if summary["overlap"] >= BAR:
        return ""
    stages = [f"{stage['overlap']:.4f} after K = {stage['k']}" for stage in summary["stages"]]
    return f"expected an overlap of {BAR} or more; 256 words gave {', '.join(stages)}"


def has_points(drawing: Drawing, x: list[float], y: list[float]) -> str | None:
    """The label of the curve through just these points, or None if there is no such curve."""
    wanted = rounded(x, y)
    curves = [curve for curve in drawing["curves"] if rounded(curve["x"], curve["y"]) == wanted]
    return max((curve["label"] for curve in curves), default=None)


def rounded(x: list[float], y: list[float]) -> set[tuple[float, float]]:
    return {(round(a, 6), round(b, 6)) for a, b in zip(x, y, strict=True)}


def judge_plot(got: object, flips: list[float], axes: Sketch) -> str:
    drawing = cast(Drawing, got)
    if not drawing["curves"]:
        return "Nothing was drawn on `axes`. Call axes.plot, not plt.plot."
    labels = set()
    for name, profile in COMPARED.items():
        overlaps = [given.measure(profile, flip) for flip in flips]
        if has_points(drawing, overlaps, flips) is not None:
            return "The flip rate goes along the x axis, so it comes first."
        label = has_points(drawing, flips, overlaps)
        if label is None:
            shown = [round(m, 4) for m in overlaps]
            return f"No curve is {name}, {profile}, whose overlaps are about {shown}."
        labels.add(label)
    if not (drawing["xlabel"] and drawing["ylabel"]):
        return "Say what each axis shows, with axes.set_xlabel and axes.set_ylabel."
    if len(labels - {""}) < len(COMPARED) or not drawing["legend"]:
        return "Say which curve is which: give each a label=..., and call axes.legend()."
    return ""


def is_bits(got: object, n: int) -> bool:
    return isinstance(got, list | tuple) and len(got) == n and all(bit in (0, 1) for bit in got)


def judge_word(
    got: object, checks: Checks, received: Bits, n: int, flip: float, rng: Random
) -> str:
    """The message is not needed. It breaks about a share `flip` of the checks, and any other state
    either breaks far more or has a spin that is opposed to its field.
    """
    if not is_bits(got, n):
        return f"expected a list of {n} bits, each 0 or 1. Did you turn the spins back into bits?"
    spins = to_spins([int(bit) for bit in cast(Bits, got)])
    couplings = to_couplings(checks, received)
    broken = (1 + energy(checks, couplings, spins) / len(checks)) / 2
    if broken > 1.5 * flip:
        return (
            f"That breaks {broken:.0%} of the checks, and the noise explains {flip:.0%}. "
            "Did the pairs have time to order, and did you choose between S and -S?"
        )
    fields = local_fields(checks, couplings, spins)
    opposed = sum(h * S < 0 for h, S in zip(fields, spins, strict=True))
    if opposed:
        return f"Close, but the checks outvote {opposed} of those bits. Are the large checks on?"
    return ""
