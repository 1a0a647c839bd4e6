"""How often `decode` warns of a misfit: `PYTHONPATH=. python tests/benchmarks/misfits.py`.

Right use is tried on both sides of the decoder's threshold, a word at a time and all together.
Mistakes are tried at the two lowest noise levels, a word at a time, which gives the least to go on.
A mistake counts only if it changes the message that comes out.
"""

import warnings
from collections import Counter
from random import Random

import sourlas_ref as ref
from sourlas_ref.loops import transpose_matrix
from sourlas_ref.pipeline import receive, send_word
from sourlas_ref.pipeline.receiver import code_of_matrix

WORDS = 20
INVERSE = {0: 1, 1: 0, None: None}

# The profile, N, whether it is a parity-check matrix, the channel, the decoder, and noise levels.
CODES = [
    ({2: 5, 7: 2}, 200, False, "binary", "descent", [0.1, 0.2, 0.25, 0.3]),
    ({2: 2, 5: 1}, 200, False, "binary", "descent", [0.03, 0.08, 0.12, 0.16]),
    ({1: 1, 2: 1, 3: 1}, 200, False, "gaussian", "belief", [0.6, 0.9, 1.1, 1.4]),
    ({7: 3 / 7}, 49, True, "binary", "belief", [0.01, 0.04, 0.07, 0.1]),
    ({7: 3 / 7}, 490, True, "gaussian", "belief", [0.6, 0.7, 0.8, 0.9]),
    ({7: 3 / 7}, 490, True, "erasure", "belief", [0.2, 0.3, 0.36, 0.42]),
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
    inverse = [-y for y in word] if soft else [INVERSE[bit] for bit in word]
    yield "sign", {"words": [inverse]}
    turned = transpose_matrix(right["checks"], right["n"])
    other_kind = {"parity": not right["parity"], "decoder": None}
    yield "flags", other_kind | {"checks": turned, "n": len(right["checks"])}
    yield "another matrix", {"checks": stranger}
    if soft:
        as_ratios = {"llr": True, "flip": None, "channel": None}
        yield "hard bits", as_ratios | {"words": [[int(y > 0) for y in word]]}
        yield "samples as ratios", as_ratios | {"words": [inverse]}
        yield "ratios as samples", {"words": [[2 * y / right["flip"] ** 2 for y in inverse]]}


def measure(given, stranger, with_mistakes, rng):
    """One line of counts, for one code at one noise level."""
    code = code_of_matrix(given["checks"], given["n"], "gallager" if given["parity"] else "sourlas")
    failed = 0
    alarms = 0
    spoiled = Counter()
    caught = Counter()
    words = []
    for _ in range(WORDS):
        message = code.random_message(0.5, rng)
        words.append(send_word(code.encode(message), given["flip"], rng, given["channel"]))
        right = given | {"words": words[-1:]}
        [bits], warned = outcome(**right)
        failed += code.errors(message, bits) > len(message) / 20
        alarms += warned
        for name, changes in mistakes(right, stranger) if with_mistakes else []:
            [other], warned = outcome(**right | changes)
            if other != bits:
                spoiled[name] += 1
                caught[name] += warned
    alarms += outcome(**given, words=words)[1]
    shares = [f"{name} {caught[name]}/{count}" for name, count in spoiled.items()]
    return ", ".join([f"{failed} of {WORDS} failed", f"{alarms} false alarms", *shares])


def main():
    rng = Random(1)
    for profile, n, parity, channel, decoder, levels in CODES:
        checks = ref.make_code(n, profile, rng)
        stranger = ref.make_code(n, profile, rng)
        given = {"checks": checks, "n": n, "parity": parity, "channel": channel, "decoder": decoder}
        print(profile, f"N = {n}", "parity" if parity else "generator", channel, decoder)
        for flip in levels:
            counts = measure(given | {"flip": flip}, stranger, flip in levels[:2], rng)
            print(f"  {flip:<5}", counts, flush=True)


if __name__ == "__main__":
    main()
