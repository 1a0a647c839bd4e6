"""How often the waterfall suite fails good, borderline and bad decoders.

    PYTHONPATH=.:tests python tests/benchmarks/waterfall_verdicts.py [SEEDS]

A run is one decoder of backends/ldpc_decoders.py on the cases of one seed, with the default limit.
After the first 10 seeds, a run ends as soon as it has enough frame errors to fail. So the losses
are measured on the first 10 seeds only. The figures are in tests/backends/README.md.
"""

import sys
import tempfile
from bisect import bisect_left
from collections import Counter
from time import process_time

import numpy as np
from backends.ldpc_decoders import BAD, BORDERLINE, GOOD, compile_in, decode_llr

from sourlas_ref.crosscheck import check_backend
from sourlas_ref.crosscheck.suites import gather_cases
from sourlas_ref.crosscheck.waterfall import DEFAULT_WITHIN, estimate_loss

DECODERS = GOOD | BORDERLINE | BAD
WORDS = 1000  # in one run
WHOLE_SEEDS = 10


def fewest_errors_to_fail():
    def fails(frame_errors):
        return estimate_loss(frame_errors, WORDS).low > DEFAULT_WITHIN

    return bisect_left(range(WORDS), True, key=fails)


def frame_errors(library, changes, cases, enough):
    errors = 0
    for case in cases:
        wrong_bits = decode_llr(library, changes, case)["words"] != case["sent"]
        errors += int(wrong_bits.any(axis=1).sum())
        if errors >= enough:
            break
    return errors


def study(library, seeds):
    """Return each decoder's failed runs, and its frame errors on the seeds that are run whole."""
    limit = fewest_errors_to_fail()
    failed, errors = Counter(), Counter()
    for seed in range(seeds):
        print(f"seed {seed} of {seeds}", end="\r", file=sys.stderr)
        cases = gather_cases(seed=seed, suite="waterfall")
        for case in cases:
            case |= {"llrs": np.array(case["llrs"]), "sent": np.array(case["expected"]["words"])}
        for name, changes in DECODERS.items():
            count = frame_errors(library, changes, cases, WORDS if seed < WHOLE_SEEDS else limit)
            failed[name] += count >= limit
            if seed < WHOLE_SEEDS:
                errors[name] += count
    return failed, errors


def print_table(failed, errors, seeds):
    words = WORDS * min(seeds, WHOLE_SEEDS)
    print(f"a run fails with {fewest_errors_to_fail()} frame errors or more")
    print("| decoder | frame error rate | loss in dB | runs that fail |")
    for name in DECODERS:
        loss = estimate_loss(errors[name], words).estimate
        print(f"| {name} | {errors[name] / words:.3f} | {loss:.2f} | {failed[name]} of {seeds} |")


def main(seeds):
    with tempfile.TemporaryDirectory() as folder:
        library = compile_in(folder)
    start = process_time()
    check_backend(lambda case: decode_llr(library, {}, case), suite="waterfall")
    print(f"making, decoding and judging one run: {process_time() - start:.1f} s of CPU time")
    print_table(*study(library, seeds), seeds)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 100)
