"""Each extension against an exhaustive computation."""

from collections import Counter
from math import exp, prod, tanh
from random import Random
from statistics import mean, stdev

import pytest
from helpers import SEEDS, all_words, distance, instance, sent

import sourlas_ref as ref
from sourlas_ref import extensions as ext
from sourlas_ref.belief import flooding
from sourlas_ref.extensions.syndrome import propagate_until_satisfied
from sourlas_ref.pipeline.channels import CHANNELS
from sourlas_ref.pipeline.sourlas import SourlasCode

each_seed = pytest.mark.parametrize("seed", SEEDS)
TREE = [[0], [0, 1], [1, 2, 3], [3, 4], [4], [2]]


@each_seed
def test_rank_counts_the_distinct_codewords(seed):
    checks = instance(seed, n=8, count=4 + seed)[0]
    assert 2 ** ext.rank(checks, 8) == len(
        {tuple(ref.encode(checks, word)) for word in all_words(8)}
    )


@each_seed
def test_systematic_encoding_gives_every_word_that_satisfies_the_checks(seed):
    checks = instance(seed, n=8, count=5)[0]
    code = ext.gallager_code([*checks, checks[0], []], 8)
    messages = all_words(len(code["positions"]))
    words = [ext.gallager_encode(code, bits) for bits in messages]
    assert sorted(words) == [word for word in all_words(8) if not any(ref.encode(checks, word))]
    assert [[word[i] for i in code["positions"]] for word in words] == messages


def test_syndrome_decoding_of_a_repetition_code_is_the_majority_vote():
    code = ext.gallager_code([[0, 1], [0, 2], [0, 3], [0, 4]], 5)
    for received in all_words(5):
        assert ext.gallager_decode(code, received, 0.1) == ([int(sum(received) > 2)], True)


def test_mackay_neal_decoding_finds_the_nearest_codeword_when_it_is_close():
    code = ext.mackay_neal_code(8, Random(0))
    codewords = [ext.mackay_neal_encode(code, bits) for bits in all_words(8)]
    assert all(
        ref.encode(code["B"], t) == ref.encode(code["A"], s)
        for s, t in zip(all_words(8), codewords, strict=True)
    )
    for place in range(24):
        received = [bit ^ (a == place) for a, bit in enumerate(codewords[77])]
        bits, solved = ext.mackay_neal_decode(code, received, 0.04)
        assert solved
        assert distance(ext.mackay_neal_encode(code, bits), received) == min(
            distance(t, received) for t in codewords
        )


@pytest.mark.parametrize("bias", [0.5, 0.2])
@pytest.mark.parametrize(
    ("channel", "noise", "likelihood"),
    [
        ("binary", 0.2, lambda J, J0: 0.8 if J == J0 else 0.2),
        ("gaussian", 1.3, lambda J, J0: exp(-((J - J0) ** 2) / (2 * 1.3**2))),
        ("erasure", 0.5, lambda J, J0: J in (0, J0)),
    ],
)
def test_couplings_and_priors_give_the_posterior(channel, noise, likelihood, bias):
    code = SourlasCode(TREE, 5)
    couplings = code.with_parity_signs(
        code.transmit([1, 0, 0, 1, 0], CHANNELS[channel].at(noise), Random(1))
    )
    states, beta = all_words(5, (-1, 1)), CHANNELS[channel].beta_at(noise)
    weights = [
        prod(map(likelihood, couplings, ref.encode_spins(TREE, S)))
        * (bias / (1 - bias)) ** S.count(1)
        for S in states
    ]
    posterior = [
        sum(w * S[i] for w, S in zip(weights, states, strict=True)) / sum(weights) for i in range(5)
    ]
    fields = ref.belief_fields(*ext.with_bias(TREE, couplings, 5, beta, bias), beta, [0] * 5, 6)
    assert [tanh(h) for h in fields] == pytest.approx(posterior, abs=1e-6)


def test_gaussian_noise_has_its_mean_and_spread():
    couplings = ext.gaussian_couplings([[0]] * 20_000, [1] * 20_000, 2, Random(0))
    assert (mean(couplings), stdev(couplings)) == pytest.approx((1, 2), abs=0.06)


@each_seed
def test_two_levels_give_the_binary_results(seed):
    checks, _, spins = instance(seed)
    bits = ref.random_bits(9, Random(seed))
    assert ext.encode_symbols(checks, bits, 2) == ref.encode(checks, bits)
    received = ext.transmit_symbols(ref.encode(checks, bits), 0.3, 2, Random(1))
    assert received == ref.transmit(ref.encode(checks, bits), 0.3, Random(1))
    binary = ref.run_cascade(checks, ref.to_couplings(checks, received), spins)
    assert ext.symbol_cascade(checks, received, ref.to_bits(spins), 2) == (
        ref.to_bits(binary["spins"]),
        True,
    )


@each_seed
def test_multilevel_descent_never_leaves_a_ground_state_and_treats_all_messages_alike(seed):
    rng, checks = Random(seed), instance(seed, n=5, count=10)[0]
    received, states = [rng.randrange(3) for _ in checks], all_words(5, range(3))

    def violated(symbols):
        return distance(ext.encode_symbols(checks, symbols, 3), received)

    def plus(a, b):
        return [(x + y) % 3 for x, y in zip(a, b, strict=True)]

    best, start, shift = min(states, key=violated), rng.choice(states), rng.choice(states)
    assert violated(ext.symbol_cascade(checks, received, best, 3, [5])[0]) == violated(best)
    shifted = ext.symbol_cascade(
        checks, plus(received, ext.encode_symbols(checks, shift, 3)), plus(start, shift), 3
    )
    assert shifted[0] == plus(ext.symbol_cascade(checks, received, start, 3)[0], shift)


def test_the_q_ary_channel_spreads_its_errors_evenly():
    counts = Counter(ext.transmit_symbols([2] * 30_000, 0.6, 4, Random(0)))
    assert [counts[x] / 30_000 for x in range(4)] == pytest.approx([0.2, 0.2, 0.4, 0.2], abs=0.012)


@each_seed
def test_one_way_couplings_with_full_reach_are_the_reference(seed):
    checks, couplings, spins = instance(seed)
    result = ext.one_way_cascade(checks, couplings, ext.choose_targets(checks, 1, Random(0)), spins)
    assert result["stages"] == ref.run_cascade(checks, couplings, spins)["stages"]


@each_seed
def test_a_one_way_state_rests_exactly_when_each_spin_agrees_with_the_checks_aimed_at_it(seed):
    checks, couplings, _ = instance(seed, n=5, count=9, values=(-1, 1.5, 0.25))
    targets = [check[:2] for check in checks]
    for state in all_words(5, (-1, 1)):
        rows = list(zip(ref.encode_spins(checks, state), couplings, targets, strict=True))
        agrees = all(
            sum(product * J for product, J, aimed in rows if i in aimed) > 0 for i in range(5)
        )
        assert (
            ext.one_way_cascade(checks, couplings, targets, state, [5], max_sweeps=1)["spins"]
            == state
        ) == agrees


@pytest.mark.parametrize(
    "line",
    [
        "gallager --n 300 --flip 0.02",
        "mackay-neal --n 200 --flip 0.03",
        "multilevel --q 5 --profile 1:1,2:3,4:2 --n 100 --flip 0.1",
        "multilevel --q 3 --profile 2:5,4:1 --n 100 --flip 0.05 --start 0.5",
        "one-way --reach 0.6 --profile 2:4,5:2 --n 100 --flip 0.03",
    ],
)
def test_each_extension_runs_from_the_command_line(sourlas, line):
    result = sourlas(f"extend {line} --words 2 --json").json
    assert (result["errors"], result["side_information"]) == ([0, 0], "--start" in line)
    assert sourlas(f"extend {line} --flip 0.49 --n 60 --json").json["block_errors"] == 1


@pytest.mark.parametrize(
    "options",
    ["--channel gaussian --flip 0.7", "--channel erasure --flip 0.4", "--bias 0.1 --flip 0.1"],
)
@pytest.mark.parametrize("decoder", ["descent", "thermal", "belief"])
def test_other_noise_and_messages_go_through_the_same_decoders(sourlas, options, decoder):
    assert (
        sourlas(f"simulate --profile 2:4,3:2 --n 100 {options} --decoder {decoder} --json").json[
            "overlap"
        ]
        > 0.97
    )


def test_a_symmetry_that_no_check_breaks_is_reported(sourlas):
    line = "extend multilevel --profile 2:3,4:1 --n 20 --flip 0 --q"
    assert ["undetermined" in sourlas(line, q).out for q in (3, 4)] == [False, True]


@pytest.mark.peers
@pytest.mark.parametrize("flip", [0.05, 0.07, 0.11])
def test_syndrome_decoding_agrees_with_ldpc(flip):
    import numpy as np
    from ldpc import BpDecoder
    from oracles.peers import matrix_of

    checks, rng = sent({6: 0.5}, 1000, 0)[0], Random(1)
    theirs = BpDecoder(
        matrix_of(checks, 1000),
        error_rate=flip,
        max_iter=30,
        bp_method="product_sum",
        schedule="parallel",
    )
    for _ in range(5):
        syndrome = ref.encode(checks, ref.transmit([0] * 1000, flip, rng))
        noise = theirs.decode(np.array(syndrome, "uint8")).tolist()
        priors = [-ref.nishimori_beta(flip)] * 1000
        couplings = ref.to_couplings(checks, syndrome)
        ours = propagate_until_satisfied(checks, couplings, priors, flooding, 30)
        assert (ref.to_bits(ours["spins"]), ours["converged"]) == (noise, theirs.converge)
