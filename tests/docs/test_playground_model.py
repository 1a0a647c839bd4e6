"""The script of docs/playground.html, run under Node, is held to the reference."""

import json
import re
import shutil
import subprocess
from math import atanh
from pathlib import Path
from random import Random
from statistics import mean, median

import pytest
from helpers import ROOT

import sourlas_ref as ref
from sourlas_ref import theory
from sourlas_ref.formats import parse_profile

NODE = ["node", str(Path(__file__).with_name("playground_model.js"))]
OPS = "encode,gauge,energy,fields,cascade,belief"


def under_node(test):
    installed = pytest.mark.skipif(not shutil.which("node"), reason="this test needs Node")
    return pytest.mark.slow(installed(test))


def evaluate(expression):
    """The value of a JavaScript expression that uses the page's functions."""
    return json.loads(subprocess.check_output([*NODE, expression]))


def test_the_page_is_one_small_file_that_needs_no_other():
    page = ROOT / "docs" / "playground.html"
    assert page.stat().st_size < 100_000
    assert not re.search(r'https?:|\bsrc=|\bhref=(?!"data:)|innerHTML', page.read_text("utf-8"))


@under_node
@pytest.mark.parametrize("cases", ["--random 300", "--suite large"])
def test_it_passes_as_a_backend(sourlas, cases):
    done = sourlas(f"check {cases} --only {OPS} --", *NODE)
    assert done.status == 0, done
    assert not re.search(r"[1-9]\d* unsupported", done.out), done


@under_node
@pytest.mark.parametrize("decoder", ["descent", "belief"])
@pytest.mark.parametrize("name, stages", [("staged", [2, 5]), ("all", [5]), ("first", [2])])
def test_a_whole_run_stops_where_the_reference_does(decoder, name, stages):
    settings = {"flip": 0.12, "overlap": 0.3, "stages": name, "decoder": decoder}
    given, states = evaluate(f"""{{
        const settings = {{...DEFAULTS, ...{json.dumps(settings)}}};
        const bits = picture().slice(3000, 3300);
        const given = send(parse_profile("1:0.1,2:3,5:1"), bits, settings);
        [given, [...decode(given, settings)]]
    }}""")
    checks, couplings, start = given["checks"], given["couplings"], given["start"]
    if decoder == "descent":
        result = ref.run_cascade(checks, couplings, start, stages)
    else:
        priors = [atanh(0.3) * S for S in start]
        result = ref.belief_cascade(checks, couplings, ref.nishimori_beta(0.12), priors, stages)
    assert [state["k"] for state in states[1:]] == [
        stage["k"] for stage in result["stages"] for _ in range(stage["sweeps"])
    ]
    assert states[-1]["spins"] == result["spins"]


@under_node
@pytest.mark.parametrize("text", ["2:5,9:2", "{7: 1/3, 1: .5, 2: 1.25}", "2:1,7001:0.001"])
def test_a_code_has_its_profile_and_even_connectivities(text):
    checks = evaluate(f"make_code(N, parse_profile({json.dumps(text)}), Random(1))")
    profile = parse_profile(text)
    assert ref.profile_of(checks, 10_000) == pytest.approx(profile, abs=1e-4)
    for K in profile:
        degrees = ref.connectivities([check for check in checks if len(check) == K], 10_000)
        assert max(degrees) - min(degrees) <= 1


@under_node
def test_the_noise_and_the_start_are_what_the_settings_say():
    bits, given = evaluate("[picture(), send(parse_profile('2:5,9:2'), picture(), DEFAULTS)]")
    message = ref.to_spins(bits)
    clean = ref.encode_spins(given["checks"], message)
    # Each tolerance is four standard deviations of independent draws.
    assert mean(bits) == pytest.approx(0.5, abs=0.02)
    assert ref.bit_error_rate(given["couplings"], clean) == pytest.approx(0.25, abs=0.0066)
    assert ref.overlap(given["start"], message) == pytest.approx(0.1, abs=0.04)


@under_node
def test_shannons_limit_is_the_theorys():
    expected = [theory.critical_flip(1 / sent) for sent in (1, 2, 7, 20)]
    found = evaluate("[1, 2, 7, 20].map((sent) => critical_flip(1 / sent))")
    assert found == pytest.approx(expected, abs=1e-6)


@under_node
def test_the_eight_bit_code_is_the_walkthroughs():
    rng = Random(310)
    checks = ref.make_code(8, {2: 1.5, 5: 1}, rng)
    bits = ref.random_bits(8, rng)
    received = ref.transmit(ref.encode(checks, bits), 0.1, rng)
    start = ref.to_spins(ref.transmit(bits, 0.25, rng))
    expected = {"checks": checks, "bits": bits, "received": received, "start": start}
    assert evaluate("WALKTHROUGH") == expected


@under_node
@pytest.mark.parametrize(
    "text, cause",
    [
        ("", "is empty"),
        ("{ }", "is empty"),
        ("2:5,", "a comma too many"),
        ("2:5 9:2", "is not K:share"),
        ("2:1,5", "decimal comma. Write “1.5”"),
        ("1:0,5, 2:4", "decimal comma. Write “0.5”"),
        ("2:1,5;9:2", "decimal comma. Write “1.5”"),
        ("2:5,x", "“x” is not K:share"),
        ("2:-1", "must be above 0"),
        ("2:1/0", "is not K:share"),
        ("0:5", "K must be a whole number from 1"),
        ("2:1,10001:0.001", "K must be a whole number from 1"),
        ("2:1,2:3", "given twice"),
        ("2:5,9:0.00001", "too small"),
        ("2:0.5", "between 1 and 20"),
        ("2:" + "9" * 300, "between 1 and 20"),
        ("50:7", "at most 200"),
        (",".join(f"{K}:0.1" for K in range(1, 18)), "at most 16"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_profile_is_refused_with_its_cause(text, cause):
    attempt = f"try {{ parse_profile({json.dumps(text)}) }} catch (error) {{ error.message }}"
    assert cause in evaluate(attempt)


def on_the_command_line(text):
    """The [K, share] pairs that the command line reads from a text, or None if it refuses it."""
    try:
        return [list(pair) for pair in parse_profile(text).items()]
    except ValueError:
        return None


@under_node
def test_it_takes_the_same_profiles_as_the_command_line():
    numbers = "3 03 3. 3.0 .5 +3 -3 0 3e0 30E-1 1e+1 3e 1_0 1__0 _3 3_ 1_.5 0x3 inf nan Infinity"
    fractions = "6/2 1.5/.5 -6/-2 6/0 0/0 6/ /2 12/2/2 300% 50% 600/2% 3%% % 1,5 1e999"
    spellings = [*numbers.split(), *fractions.split(), "", " 3 ", "6 / 2", "300 %", "1 0"]
    texts = [f"2:2,4:{share}" for share in spellings] + [f"2:2,{K}:1" for K in spellings]
    texts += ["9:2,2:5", "{2: 5, 9: 2}", "'2:5'", "'{2:5}'", "{'2':5}", "{2:5", "2:5}", "{{2:5}}"]
    texts += ["", "{}", "2", "2:5,", ",2:5", "2:5:1", "2:5;9:2", "2:5 9:2", "2:5,2.0:1", "2\t:\t5"]
    attempt = "(text) => { try { return parse_profile(text) } catch { return null } }"
    found = dict(zip(texts, evaluate(f"{json.dumps(texts)}.map({attempt})"), strict=True))
    assert found == {text: on_the_command_line(text) for text in texts}


def error_rates(preset, side, seeds=10, **changes):
    """The final bit error rate of one side, under a preset, for each of the first seeds."""
    return evaluate(f"""{{
        const preset = PRESETS.find((preset) => preset.name === "{preset}");
        const settings = {{...DEFAULTS, ...preset.changes, ...{json.dumps(changes)}}};
        const run = (_, seed) => [...experiment("{side}", {{...settings, seed}})].at(-1).wrong / N;
        Array.from({{length: {seeds}}}, run)
    }}""")


@under_node
def test_pairs_stall_at_about_3_and_8_percent():
    assert round(100 * mean(error_rates("Pairs alone", "plain"))) == 3
    assert round(100 * mean(error_rates("Pairs alone", "cascade"))) == 8


@under_node
def test_large_checks_alone_get_nowhere():
    assert min(error_rates("Large checks alone", "cascade")) > 0.45  # the start's rate


@under_node
def test_the_cascade_leaves_about_a_ninth_of_the_errors():
    plain = error_rates("The cascade", "plain")
    cascade = error_rates("The cascade", "cascade")
    assert 8 < mean(plain) / mean(cascade) < 11


@under_node
def test_row_4_stalls_for_one_seed_in_a_hundred_as_the_footer_says():
    rates = error_rates("The cascade", "cascade", seeds=100)
    assert sum(1 - 2 * rate < 0.9 for rate in rates) == 1


@under_node
def test_past_the_threshold_the_cascade_is_worse_than_the_plain_code():
    plain = error_rates("More noise", "plain")
    cascade = error_rates("More noise", "cascade")
    assert min(cascade) > max(plain)


@under_node
def test_belief_propagation_reaches_about_1_percent_and_not_by_its_side_information():
    preset = "Belief propagation"
    assert round(100 * median(error_rates(preset, "cascade"))) == 1
    # From a random start it may find the mirror image under the pairs, so plant a faint one.
    assert round(100 * median(error_rates(preset, "cascade", overlap=0.03))) == 1
