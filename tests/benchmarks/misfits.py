"""How often `decode` warns of a misfit: `PYTHONPATH=. python tests/benchmarks/misfits.py`.

Right use is tried on both sides of the decoder's threshold, a word at a time and all together.
Mistakes are tried at the two lowest noise levels, a word at a time, which gives the least to go on.
"""

import warnings
from collections import Counter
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


def outcome(**arguments):
    """The messages, and whether there was a warning of a misfit."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        messages = [heard.bits for heard in receive(**arguments)]
    return messages, any("rank" not in str(warning.message) for warning in caught)


def mistakes(right, stranger):
    """What each mistake changes in the right arguments."""
    [word] = right["words"]
    soft = right["channel"] == "gaussian"
    yield "sign", {"words": [[-y if soft else 1 - y for y in word]]}
    turned = homes_of(right["checks"], right["n"])
    yield "flags", {"checks": turned, "n": len(right["checks"]), "parity": not right["parity"]}
    yield "another matrix", {"checks": stranger}
    if soft:
        as_ratios = {"llr": True, "flip": None, "channel": None}
        yield "hard bits", as_ratios | {"words": [[int(y > 0) for y in word]]}
        yield "samples", as_ratios | {"words": [[-y for y in word]]}


def main():
    rng = Random(1)
    for profile, n, parity, channel, levels in CODES:
        checks = ref.make_code(n, profile, rng)
        code = code_for(checks, n, parity)
        stranger = ref.make_code(n, profile, rng)
        print(profile, f"N = {n}", "parity" if parity else "generator", channel)
        for flip in levels:
            given = {"checks": checks, "n": n, "flip": flip, "channel": channel, "parity": parity}
            counts = Counter()
            words = []
            for _ in range(WORDS):
                message = code.draw(0.5, rng)
                words.append(send_word(code.encode(message), flip, rng, channel))
                right = given | {"words": words[-1:]}
                [bits], warned = outcome(**right)
                counts["failed"] += code.errors(message, bits) > len(message) / 20
                counts["false alarms"] += warned
                if flip in levels[:2]:
                    for name, changes in mistakes(right, stranger):
                        counts[name] += outcome(**right | changes)[1]
            counts["false alarms"] += outcome(**given, words=words)[1]
            print(f"  {flip:<5} of {WORDS}:", dict(counts), flush=True)


if __name__ == "__main__":
    main()
