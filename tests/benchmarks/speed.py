"""Our speed beside the peers', as ratios: `PYTHONPATH=.:tests python tests/benchmarks/speed.py`.

Needs the peers extra. `whole_words.py` does the same for whole decodes by belief propagation.

Rivals get the same instances and must give the same answers. They take turns within each round, so
that a busy machine slows them alike, and the median of the rounds' ratios of CPU time is reported.
"""

import argparse
import platform
from itertools import groupby, islice
from random import Random
from statistics import median

from clocks import child, spread, timed
from oracles import peers

import sourlas_ref as ref
from sourlas_ref import fast
from sourlas_ref.fast.batch import last_step, sweep_lanes
from sourlas_ref.fast.lanes import add_noise, encode_lanes, random_lanes

N = 10_000
FLIP = 0.25
START = 0.1
WORDS = 4096
SINGLES = 8  # words a round that dwave-samplers takes
BEST = {2: 5, 9: 2}


def simulate(profile, n=N, words=1):
    setting = f"--profile {profile} --n {n} --flip {FLIP} --start {START}"
    return child(f"simulate {setting} --words {words}")


class Words:
    def __init__(self, profile, n=N, width=WORDS):
        rng = Random(0)
        self.n, self.width, self.checks = n, width, ref.make_code(n, profile, rng)
        bits = list(islice(random_lanes(0.5, width, rng), n))
        self.received = add_noise(encode_lanes(self.checks, bits), FLIP, width, rng)
        self.start = add_noise(bits, (1 - START) / 2, width, rng)

    def decode(self):
        """The last step of each stage."""
        steps = sweep_lanes(self.checks, self.received, self.start, self.width)
        return [last_step(stage) for _, stage in groupby(steps, lambda step: step.k)]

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
    seconds, [end] = timed(words.decode)
    batch = seconds / WORDS
    whole = solve = single = 0
    for w in range(SINGLES * turn, SINGLES * (turn + 1)):
        word = words.word(w)
        seconds, ours = timed(fast.run_cascade, *word)
        model = peers.quadratic_model(terms(word), N)
        call, (spins, info) = timed(peers.dwave_anneal, model, word[2], len(ours["trace"]))
        assert spins == ours["spins"] == spins_of(end.bits, w)
        whole += call / SINGLES
        solve += info["timing"]["sampling_ns"] / 1e9 / SINGLES
        single += seconds / SINGLES
    command = simulate("2:7", words=WORDS).seconds / WORDS
    yield "`2:7` batch, against dwave-samplers' whole call", batch, whole
    yield "the whole `simulate` command, against the same", command, whole
    yield "`2:7` batch, against its solve alone", batch, solve
    yield "one word of `2:7`, against its whole call", single, whole
    yield "one word of `2:7`, against its solve alone", single, solve


def against_openjij(words, turn):
    seconds, stages = timed(words.decode)
    batch = seconds / WORDS
    word = words.word(turn)
    single, ours = timed(fast.run_cascade, *word)
    slow, reference = timed(ref.run_cascade, *word)
    assert ours == reference
    spins = word[2]
    whole = solve = 0
    for stage, end in zip(ours["stages"], stages, strict=True):
        gauged, gauge = peers.gauged_for_openjij(terms(word, stage["k"]), spins)
        call, (state, info) = timed(peers.openjij_anneal, gauged, N, stage["sweeps"])
        spins = [S * g for S, g in zip(state, gauge, strict=True)]
        assert spins == stage["spins"] == spins_of(end.bits, turn)
        whole += call
        solve += info["time"]["sample"]
    yield "`2:5,9:2` batch, against openjij's whole calls", batch, whole
    yield "`2:5,9:2` batch, against its solves alone", batch, solve
    yield "one word of `2:5,9:2`, against its whole calls", single, whole
    yield "one word of `2:5,9:2`, against its solves alone", single, solve
    yield "one word of `2:5,9:2`, against the reference", single, slow


def against_ldpc(words, turn, iterations=20):
    """ldpc is set up beforehand. Our set-up is the time of a call with no iterations."""
    checks, couplings, spins = words.word(turn)
    beta = ref.nishimori_beta(FLIP)
    priors = [START * S for S in spins]
    case = {"n": N, "checks": checks, "couplings": couplings, "beta": beta, "priors": priors}
    decoder, decode, syndrome = peers.ldpc_for(case | {"iterations": iterations})
    ours, fields = timed(fast.belief_fields, checks, couplings, beta, priors, iterations)
    theirs, _ = timed(decode, syndrome)
    setup, _ = timed(fast.belief_fields, checks, couplings, beta, priors, 0)
    assert max(abs(decoder.log_prob_ratios[:N] / 2 - fields)) < 1e-6
    each = theirs / iterations
    yield "an iteration of `belief`, against ldpc's", (ours - setup) / iterations, each
    yield f"the same, with our set-up spread over {iterations} iterations", ours / iterations, each


def growth(sizes, turn):
    def sweep(words):
        seconds, result = timed(fast.run_cascade, *words.word(turn))
        return seconds / len(result["trace"])

    def batch_sweep(words):
        seconds, stages = timed(words.decode)
        return seconds / sum(end.sweep for end in stages)

    yield "seconds a sweep, one word", *map(sweep, sizes)
    yield "seconds a sweep, 64 words", *map(batch_sweep, sizes)
    bare = child("--version").megabytes
    small, large = [simulate("2:5,9:2", words.n) for words in sizes]
    yield "seconds for the whole `simulate` command", small.seconds, large.seconds
    yield "its MB, less the interpreter's", small.megabytes - bare, large.megabytes - bare


def table(header, parts, rounds, unit):
    """Each part yields rows of a name and two figures, once in each round."""
    print(f"\n| {header} |\n|---|---|---|---|")
    for part, instance in parts:
        each_round = [list(part(instance, turn)) for turn in range(rounds)]
        for rows in zip(*each_round, strict=True):
            names, firsts, seconds = zip(*rows, strict=True)
            ratios = [second / first for _, first, second in rows]
            figures = f"{unit * median(firsts):.3g} | {unit * median(seconds):.3g}"
            print(f"| {names[0]} | {figures} | {spread(ratios)} |", flush=True)


def main(rounds):
    print(f"Python {platform.python_version()} on {platform.machine()}; {rounds} rounds")
    best = Words(BEST)
    rivals = (against_dwave, Words({2: 7})), (against_openjij, best), (against_ldpc, best)
    table("CPU ms a word | ours | theirs | times as fast (range)", rivals, rounds, 1000)

    sizes = [Words(BEST, n, 64) for n in (N, 10 * N)]
    header = "`2:5,9:2` | N = 10,000 | N = 100,000 | ratio (range)"
    table(header, [(growth, sizes)], min(rounds, 3), 1)

    print()
    for words in WORDS, 5 * WORDS:
        peak = simulate("2:5,9:2", words=words).megabytes
        print(f"Peak memory of `simulate` on `2:5,9:2`: {peak:.0f} MB for {words:,} words.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    main(parser.parse_args().rounds)
