"""The theory's predictions for the paper's codes. Each is stored under a key of results.json."""

from collections.abc import Callable

from .. import mean_field, shannon
from ..formats.profiles import parse_profile
from ..records import Profile
from ..theory import cavity_overlap, thermodynamic_threshold
from .plan import CASE_FLIP, CASE_RATE, CASES, TABLE, TABLE_FLIP, TABLE_RATE
from .readings import K6_SETTINGS

PROFILES = {case: parse_profile(code) for case, code in CASES.items()}
CHECK_DEGREES = (2, 3, 4, 5, 6, 8, 10, 14, 20, 30)

Curve = list[tuple[float, float]]


def for_cases(predict: Callable[[Profile, float], object]) -> dict[str, object]:
    """Return a prediction for each of the paper's cases (a) to (c), at their flip rate."""
    return {case: predict(profile, CASE_FLIP) for case, profile in PROFILES.items()}


def mean_field_map(profile: Profile, flip: float) -> Curve:
    """Return points (m, <sign(h)>) of the mean-field map."""
    grid = [step / 50 for step in range(51)]
    return [(m, mean_field.mean_sign(profile, flip, m)) for m in grid]


def basins() -> dict[str, float]:
    """Return the smallest initial overlap from which decoding succeeds, in mean-field theory.

    The result covers two codes at R = 1/3 and f = 0.14: the paper's case (b), and a code whose
    checks all have K = 6.
    """
    profiles = {"b": PROFILES["b"], "K = 6": {6: 1 / CASE_RATE}}
    return {name: mean_field.basin(profile, CASE_FLIP) for name, profile in profiles.items()}


def k6_basins() -> dict[str, float]:
    """Return the smallest initial overlap from which a K = 6 code decodes, in mean-field theory.

    There is one value for each pair of connectivity C and flip rate f in K6_SETTINGS.
    """
    return {
        label: mean_field.basin(setting["profile"], setting["flip"])
        for label, setting in K6_SETTINGS.items()
    }


def figure_1() -> list[tuple[float, float, float]]:
    """Return the points of the paper's Figure 1, by mean field.

    A point holds the fraction rho of K = 4 checks, the overlap that the K = 2 checks alone reach,
    and the initial overlap that the whole code needs.
    """
    points = []
    for step in range(2, 43):
        rho = step / 50
        complete = mean_field.mixture(CASE_RATE, rho)
        end = mean_field.end_magnetization({2: complete[2]}, CASE_FLIP)
        points.append((rho, end, mean_field.basin(complete, CASE_FLIP)))
    return points


def shannon_bound() -> Curve:
    """Return pairs of a flip rate f and the highest overlap that Shannon's bound allows there.

    The code rate is 1/7, as in the paper's Table 1.
    """
    flips = [0.15 + step / 400 for step in range(73)]
    return [(flip, 1 - 2 * shannon.least_bit_error_rate(TABLE_RATE, flip)) for flip in flips]


def cavity_table() -> dict[str, float]:
    """Return the cavity method's estimate of the final overlap for each code of Table 1.

    The method's temperature was fitted to these same codes, so this is not an independent
    prediction.
    """
    return {code: cavity_overlap(parse_profile(code), TABLE_FLIP) for code in TABLE}


def thresholds_and_basins() -> list[tuple[int, float, float]]:
    """Return a triple (K, threshold, basin) for each rate-1/3 code with a single check degree K.

    The threshold is the flip rate above which even an optimal (MAP) decoder learns nothing. The
    basin is the smallest initial overlap from which the paper's decoder succeeds at f = 0.14, in
    mean-field theory.
    """
    points = []
    for K in CHECK_DEGREES:
        profile = {K: 1 / CASE_RATE}
        points.append((K, thermodynamic_threshold(profile), mean_field.basin(profile, CASE_FLIP)))
    return points


PREDICTIONS: dict[str, Callable[[], object]] = {
    "critical_flip": lambda: shannon.critical_flip(TABLE_RATE),
    "end": lambda: for_cases(mean_field.end_magnetization),
    "basin": basins,
    "basins_of_sixes": k6_basins,
    "crossing": lambda: mean_field.best_share(CASE_RATE, CASE_FLIP),
    "maps": lambda: for_cases(mean_field_map),
    "fixed_points": lambda: for_cases(mean_field.fixed_points),
    "figure_1": figure_1,
    "shannon": shannon_bound,
    "cavity": cavity_table,
    "against_k": thresholds_and_basins,
}
