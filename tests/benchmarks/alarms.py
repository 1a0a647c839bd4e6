"""How often the `sample` cases fail right samplers, and how often they catch wrong ones.

    PYTHONPATH=.:tests python tests/benchmarks/alarms.py [SEEDS]

A run is one sampler on the cases of one seed. Each bug is planted in the right samplers in turn.
The figures are in tests/backends/README.md.
"""

import sys
import tempfile
from collections import Counter
from statistics import fmean, stdev
from time import process_time

from backends.samplers import RESHUFFLED, RIGHT, WRONG, Sampler, compile_in, sample

from sourlas_ref.crosscheck import answer, check_backend
from sourlas_ref.crosscheck.criteria import fault_in
from sourlas_ref.crosscheck.sampling import count_violations, violation_probability
from sourlas_ref.crosscheck.suites import gather_cases

FAINT = {
    "beta 3% high": Sampler({}, beta_factor=1.03),
    "beta 1% high": Sampler({}, beta_factor=1.01),
    "reseeded, in an order that keeps changing": Sampler({"reseeded": 1, "order": RESHUFFLED}),
}
BUG_SEEDS = 100


def deviations(case, spins):
    """How many standard deviations each count lies from its binomial mean."""
    for count in count_violations(case, spins):
        if count.allowed["most"] == 0:  # too cold to have a spread
            continue
        p = violation_probability(case["beta"], count.allowed["strength"])
        mean = count.checks * p
        yield (count.violated - mean) / (mean * (1 - p)) ** 0.5


def seconds_for_the_suite(library, sampler):
    """Making, answering and judging every case. `sample` is in C, and the other ops in Python."""

    def backend(case):
        return sample(library, sampler, case) if case["op"] == "sample" else answer(case, "fast")

    start = process_time()
    check_backend(backend, suite="outcomes")
    return process_time() - start


def main(seeds):
    runs, alarms, spread = Counter(), Counter(), []
    with tempfile.TemporaryDirectory() as folder:
        library = compile_in(folder)
    hosts = list(RIGHT.values())
    print(f"the whole suite: {seconds_for_the_suite(library, hosts[0]):.1f} s of CPU time")
    for seed in range(seeds):
        print(f"seed {seed} of {seeds}", end="\r", file=sys.stderr)
        cases = gather_cases("sample", seed=seed, suite="outcomes")
        for name, sampler in RIGHT.items():
            answers = [(case, sample(library, sampler, case)) for case in cases]
            runs[name] += 1
            alarms[name] += any(fault_in(case, got) for case, got in answers)
            if sampler is hosts[seed % len(hosts)]:
                spread += [z for case, got in answers for z in deviations(case, got["spins"])]
        if seed >= BUG_SEEDS:
            continue
        for name, bug in (WRONG | FAINT).items():
            host = hosts[seed % len(hosts)]
            sampler = bug._replace(dynamics=host.dynamics | bug.dynamics)
            runs[name] += 1
            alarms[name] += any(fault_in(case, sample(library, sampler, case)) for case in cases)
    for name in runs:
        print(f"| {name} | {alarms[name]} of {runs[name]} |")
    print(
        f"{len(spread)} counts of right samplers, in standard deviations: "
        f"mean {fmean(spread):.3f}, spread {stdev(spread):.3f}, largest {max(map(abs, spread)):.2f}"
    )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 200)
