"""How often `decode` warns of a misfit: `PYTHONPATH=. python tests/benchmarks/misfits.py`.

Each word is decoded alone, which gives the warning the least to go on. Right use is tried on both
sides of the decoder's threshold, and mistakes at a noise level that the code can bear.
"""

import warnings
from random import Random

import sourlas_ref as ref
from sourlas_ref.loops import homes_of
from sourlas_ref.pipeline import receive, send_word
from sourlas_ref.pipeline.receiver import code_for

WORDS = 20

# The profile, N, whether it is a parity-check matrix, the channel, and noise levels from easy on.
CODES = [
    ({2: 5, 7: 2}, 200, False, "binary", [0.1, 0.2, 0.25, 0.3]),
    ({1: 1, 2: 1, 3: 1}, 200, False, "gaussian", [0.6, 1.0, 1.3, 1.6]),
    ({2: 2, 5: 1}, 200, False, "binary", [0.03, 0.08, 0.12, 0.16]),
    ({7: 3 / 7}, 49, True, "binary", [0.01, 0.04, 0.07, 0.1]),
    ({7: 3 / 7}, 490, True, "gaussian", [0.6, 0.75, 0.8, 0.9]),
]


def outcome(checks, word, n, flip, **flags):
    """The message, and whether there was a warning."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        [heard] = receive(checks, [word], n, flip, **flags)
    return heard.bits, bool(caught)


def main():
    rng = Random(1)
    for profile, n, parity, channel, levels in CODES:
        checks = ref.make_code(n, profile, rng)
        code = code_for(checks, n, parity)
        stranger = ref.make_code(n, profile, rng)
        print(profile, f"N = {n}", "parity" if parity else "generator", channel)
        for flip in levels:
            counts = dict.fromkeys(["failed", "false alarms"], 0)
            for _ in range(WORDS):
                message = code.draw(0.5, rng)
                word = send_word(code.encode(message), flip, rng, channel)
                bits, warned = outcome(checks, word, n, flip, channel=channel, parity=parity)
                counts["failed"] += code.errors(message, bits) > len(message) / 20
                counts["false alarms"] += warned
                if flip != levels[0]:
                    continue
                inverse = [-y if channel == "gaussian" else 1 - y for y in word]
                mistakes = {
                    "sign": (checks, inverse, n, parity),
                    "orientation": (homes_of(checks, n), word, len(checks), not parity),
                    "another matrix": (stranger, word, n, parity),
                }
                for name, (matrix, given, columns, kind) in mistakes.items():
                    _, warned = outcome(matrix, given, columns, flip, channel=channel, parity=kind)
                    counts[name] = counts.get(name, 0) + warned
            print(f"  {flip:<5} of {WORDS}:", counts, flush=True)


if __name__ == "__main__":
    main()
