"""`compare` gives every decoder the same words, and measures the gain word by word."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from math import sqrt
from random import Random
from statistics import mean, stdev

import pytest

import sourlas_ref as ref
from sourlas_ref.experiments import Setup, compare, simulate
from sourlas_ref.experiments.intervals import gain_interval
from sourlas_ref.pictures import describe

BASE = Setup({2: 3, 3: 1}, 20, 0.2, start=0.5, words=8)


def spy_on(seen):
    """A backend that records each word that it is given, as descent or as belief propagation."""

    def run_cascade(checks, couplings, spins, *arguments, **options):
        seen.append((checks, couplings, spins))
        return ref.run_cascade(checks, couplings, spins, *arguments, **options)

    def belief_cascade(checks, couplings, beta, priors, stages, **options):
        seen.append((checks, couplings, [1 if h > 0 else -1 for h in priors]))
        return ref.belief_cascade(checks, couplings, beta, priors, stages, max_sweeps=1)

    return ref.Backend(run_cascade=run_cascade, belief_cascade=belief_cascade)


@pytest.mark.parametrize("words", [1, 50])
def test_every_side_gets_the_same_codes_words_and_starts(words):
    descent, belief, mine = [], [], []

    def function(problem, rng):
        mine.append((problem.checks, problem.couplings, problem.start))
        return problem.start

    base = replace(BASE, words=words, trials=2)
    compare(
        [
            replace(base, backend=spy_on(descent)),
            replace(base, backend=spy_on(belief), decoder="belief"),
            replace(base, decoder=function),
        ]
    )
    assert descent == belief == mine
    assert len(set(map(repr, mine))) == 2 * words


@pytest.mark.parametrize(
    "base",
    [
        replace(BASE, words=14),
        replace(BASE, words=3, decoder="fixed-point"),
        Setup(n=24, ebn0=1, words=6, family="gallager", decoder="fixed-point", max_sweeps=5),
    ],
)
def test_a_decoder_that_has_a_batch_path_gets_the_words_that_are_drawn_alone(base):
    [many] = compare([base])
    assert many["overlaps"][:1] == simulate(replace(base, words=1))["overlaps"]
    assert many["overlaps"][:2] == compare([replace(base, words=2)])[0]["overlaps"]
    assert many["overlaps"] != simulate(base)["overlaps"]


def test_each_result_is_a_summary_with_a_label_and_the_paired_gain():
    sides = [BASE, replace(BASE, stages=[3]), replace(BASE, decoder="belief", label="mine")]
    results = compare(iter(sides))
    assert [side["label"] for side in results] == ["descent", "descent stages=[3]", "mine"]
    assert results[0]["gain"] == (0, 0, 0)
    assert results[1].items() > simulate(sides[1]).items()
    gains = [b - a for a, b in zip(results[0]["overlaps"], results[2]["overlaps"], strict=True)]
    half = 2.365 * stdev(gains) / sqrt(8)
    assert half > 0
    expected = mean(gains), mean(gains) - half, mean(gains) + half
    assert results[2]["gain"] == pytest.approx(expected, abs=1e-4)
    with ThreadPoolExecutor(2) as executor:
        assert compare(sides, executor) == results


@pytest.mark.parametrize(
    ("count", "t"), [(2, 12.706), (3, 4.303), (4, 3.182), (11, 2.228), (1001, 1.962)]
)
def test_the_interval_is_students(count, t):
    gains = [i / count for i in range(count)]
    middle, _, high = gain_interval(gains)
    assert (high - middle) * sqrt(count) / stdev(gains) == pytest.approx(t, abs=0.002)


def test_one_word_proves_nothing():
    assert gain_interval([0.5]) == (0.5, -2, 2)


@pytest.mark.parametrize(
    "change",
    [
        {"profile": {2: 4}},
        {"n": 21},
        {"flip": 0.21},
        {"seed": 1},
        {"words": 9},
        {"trials": 2},
        {"bias": 0.3},
        {"channel": "erasure"},
        {"ensemble": "poisson"},
        {"build": lambda n, profile, rng: [[0]]},
        {"max_errors": 3},
    ],
)
def test_setups_that_differ_in_more_than_their_decoding_are_refused(change):
    with pytest.raises(ValueError, match=f"differ in {next(iter(change))},"):
        compare([BASE, replace(BASE, decoder="belief"), replace(BASE, **change)])


def test_what_cannot_be_compared_is_refused():
    with pytest.raises(ValueError, match="differ in code"):
        compare([Setup(code=([[0]] * count, 1), flip=0.1) for count in (1, 2)])
    with pytest.raises(ValueError, match="takes no max_errors"):
        compare([replace(BASE, max_errors=1)] * 2)
    with pytest.raises(ValueError, match="needs a list of setups"):
        compare([])


def test_a_construction_with_randomness_of_its_own_still_gives_one_code_to_all():
    other = Random(1)
    base = replace(BASE, build=lambda n, profile, rng: ref.make_code(n, profile, other), trials=3)
    assert compare([base, base])[1]["gain"] == (0, 0, 0)


@pytest.mark.parametrize(
    ("change", "noted"),
    [
        ({"decoder": "belief"}, True),
        ({"decoder": "fixed-point"}, True),
        ({"start": None}, True),
        ({"start": 0.9}, True),
        ({"decoder": "thermal", "max_sweeps": 2}, False),
        ({"decoder": lambda problem, rng: problem.start}, False),
    ],
)
def test_different_side_information_is_noted(change, noted):
    results = compare([BASE, replace(BASE, **change)])
    assert ("different side information" in describe(results)) is noted


def test_a_start_that_is_kept_as_a_prior_is_said_to_be(sourlas):
    line = "--profile 2:5,9:2 --n 30 --flip 0.49 --start 0.9"
    for command in "simulate", "sweep --out s.csv":
        assert "second channel" not in sourlas(f"{command} {line}").out
        assert "second channel" in sourlas(f"{command} {line} --decoder belief").out


def test_describe_prints_a_row_for_each_side():
    results = compare([BASE, replace(BASE, decoder=lambda problem, rng: problem.start)])
    header, first, second, words = describe(results).splitlines()
    assert header.index("gain") == first.index("+0.0000") == second.index("-0.")
    gain, low, high = results[1]["gain"]
    assert f"{gain:+.4f} ({low:+.4f} to {high:+.4f})" in second
    assert second.split()[-3:] == [
        str(results[1]["bit_errors"]),
        str(results[1]["lost_words"]),
        "-",
    ]
    assert words == "words: 8; given a planted start: descent, <lambda>"


def test_the_same_algorithm_as_a_function_gets_the_same_row_under_its_own_name():
    def same(problem, rng):
        start = ref.blind_start(problem.checks, problem.couplings, problem.n, problem.beta, rng)
        return ref.run_cascade(problem.checks, problem.couplings, start)

    blind = replace(BASE, start=None, words=2, label="paper")
    _, ours, theirs, _ = describe(compare([blind, replace(blind, decoder=same)])).splitlines()
    assert (ours.split()[0], theirs.split()[0]) == ("paper", "same")
    assert ours.split()[1:] == theirs.split()[1:]


def test_a_backend_is_named_in_one_word():
    sides = [replace(BASE, words=1, backend=b) for b in ("fast", "reference", ref, spy_on([]))]
    names = [side["label"].removeprefix("descent backend=") for side in compare(sides)]
    assert names == ["descent", "reference", "sourlas_ref", "Backend"]
