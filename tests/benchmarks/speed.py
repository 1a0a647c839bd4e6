"""Our speed beside the peers', as ratios: `PYTHONPATH=tests python tests/benchmarks/speed.py`.

Needs the peers extra.

Rivals get the same instances and must give the same answers. They take turns within each round, so
that a busy machine slows them alike, and the median of the rounds' ratios of CPU time is reported.
"""

import argparse
import platform
import subprocess
import sys
from itertools import islice
from random import Random
from statistics import median
from time import process_time

from helpers import ROOT, SOURLAS
from oracles import peers

import sourlas_ref as ref
from sourlas_ref import fast
from sourlas_ref.fast.batch import cascade_lanes
from sourlas_ref.fast.collector import no_gc
from sourlas_ref.fast.lanes import add_noise, encode_lanes, random_lanes

N, FLIP, START, WORDS = 10_000, 0.25, 0.1, 4096
BEST = {2: 5, 9: 2}


def timed(work, *arguments):
    """The cycle collector is off for everyone."""
    with no_gc():
        begun = process_time()
        result = work(*arguments)
        return process_time() - begun, result


def child(*arguments):
    """The CPU seconds and peak megabytes of a whole command.

    A small parent starts it, or the peak would be ours.
    """
    script = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True);"
        "used = resource.getrusage(resource.RUSAGE_CHILDREN); print(used.ru_utime + used.ru_stime, used.ru_maxrss)"
    )
    out = subprocess.check_output(
        [sys.executable, "-S", "-c", script, *SOURLAS, *map(str, arguments)], cwd=ROOT
    )
    seconds, peak = map(float, out.split())
    return seconds, peak / (2**20 if sys.platform == "darwin" else 2**10)


def simulate(profile, n=N, words=1):
    return child(
        "simulate",
        "--profile",
        profile,
        "--n",
        n,
        "--flip",
        FLIP,
        "--start",
        START,
        "--words",
        words,
    )


class Words:
    def __init__(self, profile, n=N, width=WORDS):
        rng = Random(0)
        self.n, self.width, self.checks = n, width, ref.make_code(n, profile, rng)
        bits = list(islice(random_lanes(0.5, width, rng), n))
        self.received = add_noise(encode_lanes(self.checks, bits), FLIP, width, rng)
        self.start = add_noise(bits, (1 - START) / 2, width, rng)

    def decode(self):
        return list(cascade_lanes(self.checks, self.received, self.start, self.width))

    def word(self, w):
        couplings = ref.to_couplings(self.checks, [lane >> w & 1 for lane in self.received])
        return self.checks, couplings, spins_of(self.start, w)


def spins_of(lanes, w):
    return [2 * (lane >> w & 1) - 1 for lane in lanes]


def terms(word, k=N):
    return peers.terms_of({"checks": word[0], "couplings": word[1]}, k)


def against_dwave(words, turn):
    """Its whole call is `sample`, on a model that is built already.

    It is told how many sweeps the word needs.
    """
    batch, [(bits, _)] = timed(words.decode)
    whole = solve = single = 0
    sample = range(8 * turn, 8 * turn + 8)
    for word in map(words.word, sample):
        seconds, ours = timed(fast.run_cascade, *word)
        call, (spins, info) = timed(
            peers.dwave_anneal, peers.quadratic_model(terms(word), N), word[2], len(ours["trace"])
        )
        assert spins == ours["spins"]
        whole, solve, single = (
            whole + call / 8,
            solve + info["timing"]["sampling_ns"] / 8e9,
            single + seconds / 8,
        )
    assert spins == spins_of(bits, sample[-1])
    yield "`2:7` batch, against dwave-samplers' whole call", batch / WORDS, whole, 50
    yield (
        "the whole `simulate` command, against the same",
        simulate("2:7", words=WORDS)[0] / WORDS,
        whole,
        25,
    )
    yield "`2:7` batch, against its solve alone", batch / WORDS, solve, None
    yield "one word of `2:7`, against its whole call", single, whole, None
    yield "one word of `2:7`, against its solve alone", single, solve, None


def against_openjij(words, turn):
    batch, stages = timed(words.decode)
    word = words.word(turn)
    (single, ours), (slow, reference) = (
        timed(fast.run_cascade, *word),
        timed(ref.run_cascade, *word),
    )
    assert ours == reference
    spins, whole, solve = word[2], 0, 0
    for stage, (bits, _) in zip(ours["stages"], stages, strict=True):
        gauged, gauge = peers.gauged_for_openjij(terms(word, stage["k"]), spins)
        call, (state, info) = timed(peers.openjij_anneal, gauged, N, stage["sweeps"])
        spins = [S * g for S, g in zip(state, gauge, strict=True)]
        assert spins == stage["spins"] == spins_of(bits, turn)
        whole, solve = whole + call, solve + info["time"]["sample"]
    yield "`2:5,9:2` batch, against openjij's whole calls", batch / WORDS, whole, 25
    yield "`2:5,9:2` batch, against its solves alone", batch / WORDS, solve, None
    yield "one word of `2:5,9:2`, against its whole calls", single, whole, None
    yield "one word of `2:5,9:2`, against its solves alone", single, solve, None
    yield "one word of `2:5,9:2`, against the reference", single, slow, 25


def against_ldpc(words, turn, iterations=20):
    """ldpc is set up beforehand. Our set-up is the time of a call with no iterations."""
    checks, couplings, spins = words.word(turn)
    case = {
        "n": N,
        "checks": checks,
        "couplings": couplings,
        "beta": ref.nishimori_beta(FLIP),
        "iterations": iterations,
    }
    case["priors"] = [START * S for S in spins]
    decoder, decode, syndrome = peers.ldpc_for(case)
    ours, fields = timed(
        fast.belief_fields, checks, couplings, case["beta"], case["priors"], iterations
    )
    theirs, _ = timed(decode, syndrome)
    setup, _ = timed(fast.belief_fields, checks, couplings, case["beta"], case["priors"], 0)
    assert max(abs(decoder.log_prob_ratios[:N] / 2 - fields)) < 1e-6
    yield (
        "an iteration of belief propagation, against ldpc",
        (ours - setup) / iterations,
        theirs / iterations,
        1 / 1.2,
    )
    yield (
        f"the same, with our set-up spread over {iterations} iterations",
        ours / iterations,
        theirs / iterations,
        None,
    )


def growth(sizes, turn):
    def sweep(words):
        seconds, result = timed(fast.run_cascade, *words.word(turn))
        return seconds / len(result["trace"])

    def batch_sweep(words):
        seconds, stages = timed(words.decode)
        return seconds / sum(len(going) for _, going in stages)

    yield "time a sweep, one word", *map(sweep, sizes), None
    yield "time a sweep, 64 words", *map(batch_sweep, sizes), None
    (_, bare), small, large = child("--version"), *(simulate("2:5,9:2", words.n) for words in sizes)
    yield "time of the whole `simulate` command", small[0], large[0], None
    yield "its memory, less the interpreter's (MB)", small[1] - bare, large[1] - bare, None


def table(header, parts, rounds, unit):
    print(f"\n| {header} | target |\n|---|---|---|---|---|")
    for part, instance in parts:
        for rows in zip(*(list(part(instance, turn)) for turn in range(rounds)), strict=True):
            (name, *_, target), ratios = rows[0], sorted(b / a for _, a, b, _ in rows)
            a, b = (
                f"{median(row[p] for row in rows) * (1 if 'MB' in name else unit):.4g}"
                for p in (1, 2)
            )
            verdict = (
                f"{target:.3g}: {'met' if median(ratios) >= target else 'MISSED'}" if target else ""
            )
            print(
                f"| {name} | {a} | {b} | {median(ratios):.3g} ({ratios[0]:.3g} to {ratios[-1]:.3g}) | {verdict} |",
                flush=True,
            )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    rounds, best = parser.parse_args().rounds, Words(BEST)
    print(
        f"Python {platform.python_version()} on {platform.machine()}; {rounds} rounds; {WORDS} words a batch"
    )
    rivals = (against_dwave, Words({2: 7})), (against_openjij, best), (against_ldpc, best)
    table("CPU ms a word | ours | theirs | times as fast (range)", rivals, rounds, 1000)
    sizes = [Words(BEST, n, 64) for n in (N, 10 * N)]
    table(
        "`2:5,9:2`, seconds | N = 10,000 | N = 100,000 | ratio (range)",
        [(growth, sizes)],
        min(rounds, 3),
        1,
    )
    peaks = (
        f"{simulate('2:5,9:2', words=words)[1]:.0f} MB for {words:,} words"
        for words in (WORDS, 5 * WORDS)
    )
    print(f"\nPeak memory of `simulate` on `2:5,9:2`: {', and '.join(peaks)}.")
