"""What the theory says of the paper's codes. Each part is stored under a key of results.json."""

from collections.abc import Callable

from ..formats.profiles import parse_profile
from ..theory import cavity_overlap, mean_field, shannon, thermodynamic_threshold
from .plan import CASE_FLIP, CASE_RATE, CASES, TABLE, TABLE_FLIP, TABLE_RATE
from .readings import SIXES

PROFILES = {case: parse_profile(code) for case, code in CASES.items()}
CHECK_SIZES = (2, 3, 4, 5, 6, 8, 10, 14, 20, 30)

Curve = list[tuple[float, float]]


def ends() -> dict[str, float]:
    return {
        case: mean_field.end_magnetization(profile, CASE_FLIP) for case, profile in PROFILES.items()
    }


def basins() -> dict[str, float]:
    profiles = {"b": PROFILES["b"], "K = 6": {6: 1 / CASE_RATE}}
    return {name: mean_field.basin(profile, CASE_FLIP) for name, profile in profiles.items()}


def basins_of_sixes() -> dict[str, float]:
    return {label: mean_field.basin(six["profile"], six["flip"]) for label, six in SIXES.items()}


def maps() -> dict[str, Curve]:
    grid = [step / 50 for step in range(51)]
    curves = {}
    for case, profile in PROFILES.items():
        curves[case] = [(m, mean_field.mean_sign(profile, CASE_FLIP, m)) for m in grid]
    return curves


def fixed_points() -> dict[str, list[tuple[float, bool]]]:
    return {case: mean_field.fixed_points(profile, CASE_FLIP) for case, profile in PROFILES.items()}


def figure_1() -> list[tuple[float, float, float]]:
    """For each share rho: where the pairs end, and the basin of all the checks."""
    points = []
    for step in range(2, 43):
        rho = step / 50
        complete = mean_field.mixture(CASE_RATE, rho)
        end = mean_field.end_magnetization({2: complete[2]}, CASE_FLIP)
        points.append((rho, end, mean_field.basin(complete, CASE_FLIP)))
    return points


def shannon_bound() -> Curve:
    """The highest overlap that any code of the Table's rate can have, against the flip rate."""
    flips = [0.15 + step / 400 for step in range(73)]
    return [(flip, 1 - 2 * shannon.least_bit_error_rate(TABLE_RATE, flip)) for flip in flips]


def cavity_table() -> dict[str, float]:
    return {code: cavity_overlap(parse_profile(code), TABLE_FLIP) for code in TABLE}


def against_k() -> list[tuple[int, float, float]]:
    """For each K: the flip rate that a perfect decoder bears, and the start that descent needs."""
    points = []
    for K in CHECK_SIZES:
        profile = {K: 1 / CASE_RATE}
        points.append((K, thermodynamic_threshold(profile), mean_field.basin(profile, CASE_FLIP)))
    return points


PREDICTIONS: dict[str, Callable[[], object]] = {
    "critical_flip": lambda: shannon.critical_flip(TABLE_RATE),
    "end": ends,
    "basin": basins,
    "basins_of_sixes": basins_of_sixes,
    "crossing": lambda: mean_field.best_share(CASE_RATE, CASE_FLIP),
    "maps": maps,
    "fixed_points": fixed_points,
    "figure_1": figure_1,
    "shannon": shannon_bound,
    "cavity": cavity_table,
    "against_k": against_k,
}
