"""The door: a public function passes its arguments through here, so that the formulas stay bare.

An `as_` function returns its input as plain Python numbers and lists, or raises a ValueError that
names the cause.
"""

from collections.abc import Collection, Iterable, Sized
from itertools import chain
from math import isfinite
from numbers import Integral, Real
from operator import index

from .records import Bits, Checks, Couplings, Profile, Spins

MAX_SPINS = 2_000_000
MAX_CHECKS = 25_000_000
MAX_ONES = 150_000_000  # entries of the matrix A
HUGE = 1e100  # stands for infinity, but gives 0 and not NaN when multiplied by 0


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise ValueError(complaint)


def same_length(**lists: Sized) -> None:
    lengths = " but ".join(f"{len(values)} {name}" for name, values in lists.items())
    require(len({len(values) for values in lists.values()}) == 1, f"lengths differ: {lengths}")


def within_limits(n: int, checks: float, ones: float) -> None:
    for size, limit, name in (
        (n, MAX_SPINS, "bits"),
        (checks, MAX_CHECKS, "checks"),
        (ones, MAX_ONES, "matrix entries"),
    ):
        require(size <= limit, f"{min(size, HUGE):,.0f} {name} is past the limit of {limit:,}")


def as_choice(name: str, value: object, choices: Collection[str]) -> str:
    require(
        isinstance(value, str) and value in choices,
        f"{name} must be one of {', '.join(choices)}, not {value!r}",
    )
    return str(value)


def as_count(name: str, value: object, least: int = 0) -> int:
    if not isinstance(value, Integral):
        raise ValueError(f"{name} must be a whole number, not {value!r}")
    require(int(value) >= least, f"{name} must be at least {least}, not {value}")
    return int(value)


def as_real(name: str, value: object, low: float = 0, high: float = 1) -> float:
    if not isinstance(value, Real) or value < low or not value <= high:
        raise ValueError(f"{name} must be from {low:g} to {high:g}, not {value!r}")
    return float(value)


def as_flip(flip: float) -> float:
    """A flip rate that a decoder can work with."""
    flip = as_real("the flip rate", flip)
    require(
        flip <= 0.5,
        f"a flip rate of {flip:g} is above 1/2: invert the received bits and use {1 - flip:g}",
    )
    return flip


def as_beta(beta: float) -> float:
    return min(as_real("beta", beta, high=float("inf")), HUGE)


def _as_binary(name: str, values: Iterable[int], low: int, advice: str) -> list[int]:
    values = list(values)
    for value in values:
        if value != 1 and value != low:
            complaint = f"{name} must be {low} or 1, not {value!r}"
            raise ValueError(f"{complaint}; {advice}" if value in (0, -1) else complaint)
    return list(map(int, values))


def as_bits(bits: Iterable[int]) -> Bits:
    return _as_binary("bits", bits, 0, "convert spins with to_bits")


def as_spins(spins: Iterable[int]) -> Spins:
    return _as_binary("spins", spins, -1, "convert bits with to_spins")


def as_numbers(name: str, values: Iterable[float]) -> list[float]:
    plain = list(values)
    if set(map(type, plain)) - {int, float}:
        for x in plain:
            require(isinstance(x, Real), f"{name} must be numbers, not {x!r}")
        plain = [int(x) if isinstance(x, Integral) else float(x) for x in plain]
    for x in set(plain):
        if not -HUGE < x < HUGE:
            raise ValueError(f"{name} must be finite, and below {HUGE:g} in size, not {x!r}")
    return plain


def as_checks(checks: Iterable[Iterable[int]], n: int = MAX_SPINS) -> Checks:
    advice = "convert a matrix of 0 and 1 with sourlas_ref.formats.to_checks"
    require(not hasattr(checks, "tocoo"), f"checks cannot be a SciPy matrix; {advice}")
    try:
        plain = [check if type(check) is list else list(check) for check in checks]
        if set(map(type, chain.from_iterable(plain))) - {int}:
            plain = [list(map(index, check)) for check in plain]
    except TypeError:
        raise ValueError(f"checks must be lists of whole numbers; {advice}") from None
    used = set(chain.from_iterable(plain))
    for i in (min(used), max(used)) if used else ():
        numbering = f"the {n} spins are numbered from 0 to {n - 1}"
        require(0 <= i < n, f"a check names spin {i}, but {numbering}")
    if all(plain) and sum(map(len, map(set, plain))) == sum(map(len, plain)):
        return plain
    a = next(a for a, check in enumerate(plain) if not 0 < len(check) == len(set(check)))
    require(plain[a], f"check {a} is empty")
    require(max(used) > 1, f"check {a} names a spin twice; {advice}")
    raise ValueError(f"check {a} names a spin twice: {plain[a]}")


def as_model(checks: Checks, couplings: Couplings, n: int) -> tuple[Checks, Couplings]:
    checks = as_checks(checks, as_count("the number of spins", n, 1))
    couplings = as_numbers("couplings", couplings)
    same_length(checks=checks, couplings=couplings)
    return checks, couplings


def as_system(
    checks: Checks, couplings: Couplings, spins: Spins
) -> tuple[Checks, Couplings, Spins]:
    spins = as_spins(spins)
    checks, couplings = as_model(checks, couplings, len(spins))
    return checks, couplings, spins


def as_stages(stages: Iterable[int]) -> list[int]:
    stages = [as_count("a stage's K", K, 1) for K in stages]
    require(
        stages and stages == sorted(set(stages)),
        f"stages must be a rising list of K, as in [2, 9], not {stages}",
    )
    return stages


def as_profile(profile: Profile) -> dict[int, float]:
    require(
        hasattr(profile, "items") and profile,
        f"a profile is a dict such as {{2: 5, 9: 2}}, not {profile!r}",
    )
    for K, share in profile.items():
        as_count("K", K, 1)
        require(
            isinstance(share, Real) and isfinite(share) and share > 0,
            f"the share of K = {K} must be above 0",
        )
    return {int(K): float(profile[K]) for K in sorted(profile)}


def as_counts(n: int, profile: Profile) -> dict[int, int]:
    """How many checks of each K a profile asks for on n spins."""
    n = as_count("n", n, 1)
    profile = as_profile(profile)
    within_limits(n, 0, 0)
    largest = max(profile)
    require(largest <= n, f"K = {largest} is above N = {n}: a check cannot name a spin twice")
    connectivity = sum(K * share for K, share in profile.items())
    within_limits(n, n * sum(profile.values()), n * connectivity)
    counts = {K: round(share * n) for K, share in profile.items()}
    for K, count in counts.items():
        require(count, f"the share {profile[K]:g} of K = {K} rounds to no check at N = {n}")
    return counts
