"""The figures of docs/speed.md. Run `PYTHONPATH=.:tests python tests/benchmarks/speed.py`.

It needs the peers extra and a C compiler. The decoders of a table take turns within each round, so
that a busy machine slows them alike. Each ratio is the median of the rounds' ratios of CPU time.

It also prints these figures, each measured once, with CPython 3.11.7 on a shared AMD EPYC:

- On the WiMAX code at 2.5 dB with 100 iterations, `fixed-point` finds 102 frame errors in 190,000
  words, in 62 seconds and 119 MB.
- For a (3,6) code at 2.5 dB, 3,000 words take 2.4 seconds at length 1,000, and 18.5 seconds and
  230 MB at length 10,000.
- For the designed Sourlas code on the AWGN channel at 0 dB, with 25 words, `fixed-point` takes
  650 ms a word and `layered` takes 2,150.
- At flip rate 0.25, `send` takes 10 seconds and 168 MB for a megabyte with `descent`, and
  85 seconds and 462 MB with `fixed-point`.
"""

import argparse
import ctypes
import platform
import subprocess
from array import array
from functools import partial
from itertools import accumulate, chain
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory

import ldpc
import numpy as np
import wimax
from backends.samplers import pointer
from clocks import child, spread, timed
from helpers import ROOT, distance
from oracles import peers
from scipy.sparse import csr_matrix, hstack, identity

import sourlas_ref as ref
from sourlas_ref import fast
from sourlas_ref.formats import write_matrix
from sourlas_ref.formats.profiles import parse_profile

N = 10_000
FLIP = 0.25
BETA = ref.nishimori_beta(FLIP)
START = 0.1
# What `design --rate 1/7 --flip 0.25` finds for `belief`, whose schedule is ldpc's.
DESIGNED = "1:0.1,2:2.72,3:1.76,5:0.73,7:0.63,13:0.46,27:0.19,41:0.14,201:0.27"


def simulate(options, words, turn):
    """The whole command: its seconds, frame errors and words."""
    run = child(f"simulate {options} --words {words} --seed {turn} --json")
    return run.seconds, run.json["block_errors"], words


def table(title, decoders, rounds):
    """Each decoder takes the round's number, and returns its seconds, frame errors and words."""
    print(f"\n{title}\n\n| decoder | ms a word | relative speed (range) | frame errors |")
    print("|---|---|---|---|")
    runs = [[decode(turn) for decode in decoders.values()] for turn in range(rounds)]
    first = None
    for name, results in zip(decoders, zip(*runs, strict=True), strict=True):
        times = [1000 * seconds / words for seconds, _, words in results]
        first = first or times
        ratios = [theirs / ours for theirs, ours in zip(first, times, strict=True)]
        _, errors, words = map(sum, zip(*results, strict=True))
        figures = f"{median(times):.3g} | {spread(ratios)} | {errors:,} of {words:,}"
        print(f"| {name} | {figures} |", flush=True)


def ldpc_on_wimax(method, words, turn):
    """Its time includes drawing the noise. It decodes the syndrome, so it needs no encoder."""
    matrix = peers.matrix_of(wimax.CHECKS, wimax.N)
    settings = {"max_iter": 50, "ms_scaling_factor": 0.8, "input_vector_type": "syndrome"}
    decoder = ldpc.BpDecoder(matrix, error_rate=0.1, bp_method=method, **settings)
    sigma = 10 ** (-2 / 20)

    def run():
        errors = 0
        for y in np.random.default_rng(turn).normal(1, sigma, (words, wimax.N)):
            wrong = (y < 0).astype("uint8")
            decoder.update_channel_probs(1 / (1 + np.exp(2 * abs(y) / sigma**2)))
            found = decoder.decode(matrix @ wrong % 2)
            errors += (found != wrong)[: wimax.N // 2].any()
        return int(errors)

    return *timed(run), words


def parity_table(folder, rounds):
    path = folder / "wimax.alist"
    write_matrix(path, wimax.CHECKS, wimax.N)
    code = f"--code {path} --parity --max-iterations 50"
    ours = f"{code} --ebn0 2 --decoder"
    decoders = {
        "ldpc, sum-product, flooding": partial(ldpc_on_wimax, "product_sum", 10_000),
        "ldpc, min-sum, flooding": partial(ldpc_on_wimax, "minimum_sum", 10_000),
        "`fixed-point`, 10,000 words": partial(simulate, f"{ours} fixed-point", 10_000),
        "`fixed-point`, 100 words": partial(simulate, f"{ours} fixed-point", 100),
        "`layered`, 500 words": partial(simulate, f"{ours} layered", 500),
    }
    table("WiMAX, length 576, at 2 dB", decoders, rounds)

    point = f"--code {path} --parity --ebn0 2.5 --max-iterations 100 --decoder fixed-point"
    run = child(f"simulate {point} --words 10000 --trials 100 --max-errors 100 --json")
    errors = f"{run.json['block_errors']} frame errors in {run.json['words']:,} words"
    print(f"\nAt 2.5 dB: {errors}, in {run.seconds:.0f} s and {run.megabytes:.0f} MB.")
    for n in 1000, 10_000:
        regular = f"--parity --n {n} --ebn0 2.5 --max-iterations 50 --decoder fixed-point"
        run = child(f"simulate {regular} --words 3000 --json")
        iterations = f"{run.json['stages'][0]['sweeps']:.1f} iterations a word"
        print(f"(3,6), n = {n:,}: {run.seconds:.1f} s, {run.megabytes:.0f} MB, {iterations}.")


def one_word(checks, decode, turn):
    """Send a word. `decode` takes its couplings, and returns its seconds and spins."""
    rng = Random(turn)
    message = ref.random_bits(N, rng)
    received = ref.transmit(ref.encode(checks, message), FLIP, rng)
    seconds, spins = decode(ref.to_couplings(checks, received))
    return seconds, distance(ref.to_bits(spins), message) > 0, 1


def by_ldpc(checks):
    """Each check gets a noise bit of its own, so H = [A | I]. Its bit 1 is our spin -1."""
    matrix = hstack([peers.matrix_of(checks, N), identity(len(checks), "uint8")])
    decoder = ldpc.BpDecoder(
        csr_matrix(matrix, dtype="uint8"),
        error_channel=[0.5] * N + [FLIP] * len(checks),
        max_iter=200,
        bp_method="product_sum",
        input_vector_type="syndrome",
    )

    def decode(couplings):
        seconds, found = timed(decoder.decode, np.array([J < 0 for J in couplings], "uint8"))
        return seconds, [-1 if bit else 1 for bit in found[:N]]

    return decode


def by_us(checks, cascade, couplings):
    seconds, result = timed(cascade, checks, couplings, BETA, [0] * N)
    return seconds, result["spins"]


def by_c(checks, folder):
    """The same integers as `fixed-point`, one word at a time, with no vector instructions."""
    library = folder / "decoder.so"
    source = ROOT / "tests/backends/fixed_point_decoder.h"
    flags = ["-O2", "-fno-tree-vectorize", "-shared", "-fPIC", "-x", "c"]
    subprocess.run(["cc", *flags, "-o", library, source, "-lm"], check=True)
    cascade = ctypes.CDLL(str(library)).fixed_point_cascade
    starts = array("i", accumulate(map(len, checks), initial=0))
    members = array("i", chain.from_iterable(checks))
    stages = array("i", ref.default_stages(checks))
    priors = array("d", [0] * N)

    def decode(couplings):
        signs = array("i", couplings)
        fields = array("i", [0] * N)
        code = N, len(checks), pointer(starts), pointer(members)
        word = pointer(signs), ctypes.c_double(BETA), pointer(priors)
        schedule = len(stages), pointer(stages), 200
        seconds, _ = timed(cascade, *code, *word, *schedule, pointer(fields), None)
        assert list(fields) == fast.fixed_point_cascade(checks, couplings, BETA, priors)["fields"]
        return seconds, [1 if h > 0 else -1 for h in fields]

    return decode


def sourlas_table(folder, rounds):
    checks = ref.make_code(N, parse_profile(DESIGNED), Random(0))
    singly = {
        "ldpc, sum-product, flooding": by_ldpc(checks),
        "`belief`, one word": partial(by_us, checks, fast.belief_cascade),
        "`layered`, one word": partial(by_us, checks, fast.layered_cascade),
        "`fixed-point`, one word": partial(by_us, checks, fast.fixed_point_cascade),
        "the `fixed-point` algorithm in plain C": by_c(checks, folder),
    }
    decoders = {name: partial(one_word, checks, decode) for name, decode in singly.items()}
    ours = f"--profile {DESIGNED} --n {N} --decoder fixed-point"
    decoders["`fixed-point`, 200 words"] = partial(simulate, f"{ours} --flip {FLIP}", 200)
    table("The designed Sourlas code, at f = 0.25", decoders, rounds)

    soft = f"--profile {DESIGNED} --n {N} --ebn0 0 --decoder"
    decoders = {
        f"`{name}`, 25 words": partial(simulate, f"{soft} {name}", 25)
        for name in ("layered", "fixed-point")
    }
    table("The same code on the AWGN channel, at 0 dB", decoders, 1)


def descent_table(rounds):
    checks = ref.make_code(N, {2: 7}, Random(0))

    def descend(by_dwave, turn):
        """dwave-samplers' model is built beforehand, and it is told how many sweeps are needed."""
        rng = Random(turn)
        message = ref.random_bits(N, rng)
        received = ref.transmit(ref.encode(checks, message), FLIP, rng)
        couplings = ref.to_couplings(checks, received)
        start = ref.to_spins(ref.transmit(message, (1 - START) / 2, rng))
        seconds, ours = timed(fast.run_cascade, checks, couplings, start)
        if by_dwave:
            terms = peers.terms_of({"checks": checks, "couplings": couplings})
            model = peers.quadratic_model(terms, N)
            seconds, (spins, _) = timed(peers.dwave_anneal, model, start, len(ours["trace"]))
            assert spins == ours["spins"]
        return seconds, ours["spins"] != ref.to_spins(message), 1

    options = f"--profile 2:7 --n {N} --flip {FLIP} --start {START}"
    decoders = {
        "dwave-samplers": partial(descend, True),
        "`descent`, one word": partial(descend, False),
        "`descent`, 4,096 words": partial(simulate, options, 4096),
    }
    table("Sequential descent on `2:7`", decoders, rounds)


def send_a_megabyte(folder):
    path = folder / "megabyte"
    path.write_bytes(Random(0).randbytes(1_000_000))
    print()
    for decoder in "descent", "fixed-point":
        run = child(f"send {path} --out {folder / decoder} --flip {FLIP} --decoder {decoder}")
        print(f"A megabyte by `{decoder}`: {run.seconds:.0f} s and {run.megabytes:.0f} MB.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    rounds = parser.parse_args().rounds
    print(f"Python {platform.python_version()} on {platform.machine()}; {rounds} rounds")
    with TemporaryDirectory() as name:
        parity_table(Path(name), rounds)
        sourlas_table(Path(name), rounds)
        descent_table(rounds)
        send_a_megabyte(Path(name))
