"""Whole blind decodes beside ldpc's: `PYTHONPATH=.:tests python tests/benchmarks/whole_words.py`.

Needs the peers extra.

The `simulate` command decodes a crowd of words in each round, and every other rival takes a few of
those same words. ldpc stops as soon as its syndrome is met, and its set-up is not counted.
"""

import argparse
from collections import defaultdict
from itertools import islice
from random import Random
from statistics import fmean, median

import ldpc
import numpy as np
from clocks import child, spread, timed
from oracles import peers
from scipy.sparse import csr_matrix, hstack, identity

from sourlas_ref.experiments import Setup
from sourlas_ref.experiments.trials import code_for
from sourlas_ref.fast.lanes import add_noise, encode_lanes, random_lanes, unpack
from sourlas_ref.formats.profiles import parse_profile
from sourlas_ref.ising import to_spins
from sourlas_ref.pipeline.batches import CROWD

# What `design --rate 1/7 --flip 0.25` finds for `belief`, whose schedule is ldpc's.
PROFILE = "1:0.1,2:2.72,3:1.76,5:0.73,7:0.63,13:0.46,27:0.19,41:0.14,201:0.27"
N = 10_000
COMMAND = f"`simulate --decoder fixed-point --words {CROWD}`, the whole command"


def words_of(setup):
    """The messages and what arrives, drawn as `simulate` draws its first crowd."""
    rng = setup.rng("lanes", 0, 0)
    bits = list(islice(random_lanes(0.5, CROWD, rng), N))
    sent = encode_lanes(code_for(setup, 0).checks, bits)
    arrived = add_noise(sent, setup.flip, CROWD, rng)
    return zip(unpack(bits, CROWD), map(to_spins, unpack(arrived, CROWD)), strict=True)


def by_ldpc(setup):
    """Each check gets a noise bit of its own, so H = [A | I]. Its bit 1 is our spin -1."""
    code = code_for(setup, 0)
    matrix = hstack([peers.matrix_of(code.checks, N), identity(setup.checks, "uint8")])
    decoder = ldpc.BpDecoder(
        csr_matrix(matrix, dtype="uint8"),
        error_channel=[0.5] * N + [setup.flip] * setup.checks,
        max_iter=200,
        bp_method="product_sum",
        schedule="parallel",
        input_vector_type="syndrome",
    )

    def decode(values):
        couplings = code.pose(values, setup.beta, prior=0.0).couplings
        syndrome = np.array([J < 0 for J in couplings], "uint8")
        seconds, found = timed(decoder.decode, syndrome)
        return seconds, (1 - found[:N]).tolist()

    return decode


def by_us(setup, decoder):
    """From the values that arrive to the message, with every check of the input and all set-up."""
    code = code_for(setup, 0)
    decoding = setup.decoding._replace(decoder=decoder)

    def decode(values):
        seconds, answer = timed(code.decode, values, setup.noise, decoding, None, Random(0))
        return seconds, answer.guesses[-1].message

    return decode


def simulate(args, words):
    setting = f"--profile {args.profile} --n {N} --flip {args.flip} --words {words}"
    return child(f"simulate {setting} --decoder fixed-point --json")


def main(args):
    setup = Setup(parse_profile(args.profile), N, args.flip, decoder="fixed-point")
    rivals = {"ldpc": by_ldpc(setup)}
    for decoder in args.decoders:
        rivals[f"`{decoder}`, one word"] = by_us(setup, decoder)
    words = words_of(setup)

    times = defaultdict(list)  # for each rival, its seconds a word in each round
    wrong = defaultdict(list)  # and its wrong bits in each word
    for _ in range(args.rounds):
        taken = defaultdict(list)
        for message, values in islice(words, args.words):
            for name, decode in rivals.items():
                seconds, found = decode(values)
                taken[name].append(seconds)
                wrong[name].append(sum(a != b for a, b in zip(message, found, strict=True)))
        for name in rivals:
            times[name].append(fmean(taken[name]))
        run = simulate(args, CROWD)
        times[COMMAND].append(run.seconds / CROWD)
        wrong[COMMAND] = [round(N * (1 - m) / 2) for m in run.json["overlaps"]]

    print("| decoder | CPU seconds a word | times as fast as ldpc (range) | wrong bits | words |")
    print("|---|---|---|---|---|")
    for name, seconds in times.items():
        ratios = [theirs / ours for theirs, ours in zip(times["ldpc"], seconds, strict=True)]
        errors = f"{sum(wrong[name])} | {len(wrong[name])}"
        print(f"| {name} | {median(seconds):.3g} | {spread(ratios)} | {errors} |", flush=True)

    print(f"\nPeak memory of `simulate`: {run.megabytes:.0f} MB for {CROWD} words.", flush=True)
    if args.many:
        print(f"For {args.many:,} words: {simulate(args, args.many).megabytes:.0f} MB.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--profile", default=PROFILE)
    parser.add_argument("--flip", type=float, default=0.25)
    parser.add_argument("--decoders", nargs="*", default=["belief", "layered", "fixed-point"])
    parser.add_argument("--rounds", type=int, default=4)
    parser.add_argument("--words", type=int, default=2, help="for each rival in each round")
    parser.add_argument("--many", type=int, default=1000, help="words for the peak of memory, or 0")
    main(parser.parse_args())
