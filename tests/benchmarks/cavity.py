"""Compare the cavity method and mean field with descent and the heat bath, for docs/theory.md.

Run from the project's root: PYTHONPATH=. python tests/benchmarks/cavity.py
"""

from math import atanh, tanh
from random import Random
from statistics import fmean, geometric_mean, median
from time import process_time

from sourlas_ref import fast, make_code, nishimori_beta, theory
from sourlas_ref.bisection import bisection
from sourlas_ref.experiments import Setup, simulate
from sourlas_ref.formats import parse_profile
from sourlas_ref.theory.density_evolution import FAILURE_BER
from sourlas_ref.theory.descent_design import (
    FIRST_OVERLAP,
    cavity_error_rate,
    mean_field_error_rate,
)

N = 10_000

# The codes to which the cavity method's beta was fitted.
FITTED = [
    ("2:7", 0.25),
    ("2:5,5:2", 0.25),
    ("2:5,7:2", 0.25),
    ("2:5,9:2", 0.25),
    ("2:3", 0.14),
    ("2:2,4:1", 0.14),
    ("2:5", 0.25),
    ("2:2", 0.14),
]
# These were chosen afterwards, and before any of them was run.
OTHERS = [
    ("2:4", 0.2),
    ("2:10", 0.3),
    ("2:2.5", 0.14),
    ("2:3.25", 0.18),
    ("2:3,3:1", 0.18),
    ("2:3,6:1", 0.16),
    ("2:1.5,3:0.5", 0.08),
    ("1:1,3:2", 0.14),
    ("1:0.5,2:1.5,3:1.1,7:0.4", 0.14),
    ("2:4,3:1,5:1,9:1", 0.24),
]
CASCADES = [
    "2:5,7:2",
    "2:5,9:2",
    "2:5,13:2",
    "2:2,7:1",
    "2:2.14,13:1.86",
    "1:1,9:1",
    "2:4.75,3:0.25,5:1.25,13:0.5,27:0.25",
]


def simulated(profile, flip, words):
    """Checks with K = 1 give their own start, as they do in the theory. Pairs get a planted one."""
    start = None if 1 in profile else FIRST_OVERLAP
    return simulate(Setup(profile, N, flip, words=words, start=start))


def print_overlaps(codes):
    print("| profile | f | simulated | cavity | mean field | cavity's CPU seconds |")
    for code, flip in codes:
        profile = parse_profile(code)
        summary = simulated(profile, flip, words=64)
        began = process_time()
        cavity = theory.cavity_overlap(profile, flip)
        seconds = process_time() - began
        print(
            f"| `{code}` | {flip} | {summary['overlap']:.4f} ± {summary['standard_error']:.4f}"
            f" | {cavity:.4f} | {theory.end_magnetization(profile, flip):.4f} | {seconds:.1f} |"
        )


def simulated_errors(profile, flip):
    return (1 - median(simulated(profile, flip, words=7)["overlaps"])) / 2


def threshold(errors, profile):
    """Where the bit error rate passes FAILURE_BER, to 0.001, searched below Shannon's limit."""
    shannon = theory.critical_flip(1 / sum(profile.values()))
    return bisection(lambda flip: errors(profile, flip) < FAILURE_BER, shannon - 0.12, shannon, 6)


def print_thresholds():
    print("| profile | simulated | cavity | mean field |")
    for code in CASCADES:
        predictors = simulated_errors, cavity_error_rate, mean_field_error_rate
        cells = [f"{threshold(errors, parse_profile(code)):.3f}" for errors in predictors]
        print(f"| `{code}` | {' | '.join(cells)} |")


def bath_overlap(profile, flip, beta, rng):
    """In the gauge where the message is all +1, and starting from it."""
    checks = make_code(N, profile, rng)
    flips = round(flip * len(checks))
    couplings = rng.sample([-1, 1], len(checks), counts=[flips, len(checks) - flips])
    return fmean(fast.heat_bath(checks, couplings, [1] * N, beta, 400, rng)["magnetizations"])


def perturbation_growth(C, flip, beta, rng, size=5000, rounds=60):
    """For pairs, by population dynamics: the factor by which an iteration multiplies the variance
    of a small change in the fields. Above 1, the replica-symmetric solution is unstable.
    """
    population = [(10.0, 1.0)] * size
    growths = []
    for _ in range(rounds):
        updated = []
        for _ in range(size):
            field = variance = 0
            for h, v in rng.choices(population, k=C - 1):
                weight = tanh(-beta if rng.random() < flip else beta)
                m = tanh(h)
                field += atanh(weight * m)
                variance += v * (weight * (1 - m * m) / (1 - (weight * m) ** 2)) ** 2
            updated.append((field, variance))
        growth = fmean(v for _, v in updated)
        population = [(h, v / growth) for h, v in updated]
        growths.append(growth)
    return geometric_mean(growths[rounds // 2 :])


def print_temperatures():
    print("| profile | f | beta | cavity | heat bath | growth of a perturbation |")
    rng = Random(0)
    for code, flip in ("2:3", 0.14), ("2:3", 0.22), ("2:3", 0.26), ("2:5,9:2", 0.25):
        profile = parse_profile(code)
        for beta in [factor * nishimori_beta(flip) for factor in (0.4, 0.6, 1, 1.5, 2, 4)]:
            cavity = theory.cavity_overlap(profile, flip, beta)
            bath = bath_overlap(profile, flip, beta, rng)
            growth = f"{perturbation_growth(6, flip, beta, rng):.2f}" if code == "2:3" else ""
            print(f"| `{code}` | {flip} | {beta:.3f} | {cavity:.3f} | {bath:.3f} | {growth} |")


if __name__ == "__main__":
    print_temperatures()
    print_overlaps(FITTED)
    print_overlaps(OTHERS)
    print_thresholds()
