"""A channel, a decoder or a family takes one file and one line, and then gives right numbers."""

import json
import shutil
import subprocess
from dataclasses import replace
from math import exp, sqrt
from pathlib import Path
from random import Random

import pytest
from helpers import ROOT, SOURLAS, distance
from toy_channels import HARD, LAPLACE, flip_of
from toy_decoder import TrustingDecoder
from toy_family import SystematicCode

import sourlas_ref as ref
from sourlas_ref.experiments import Setup, read_sweep, simulate, sweep
from sourlas_ref.experiments.batch_trials import batch_decoder_for
from sourlas_ref.formats import format_bits, write_matrix
from sourlas_ref.pictures import plot_sweep
from sourlas_ref.pipeline import receive, send_word
from sourlas_ref.pipeline.channels import CHANNELS
from sourlas_ref.pipeline.decoders import DECODERS
from sourlas_ref.pipeline.families import FAMILIES
from sourlas_ref.pipeline.sourlas import SourlasCode
from sourlas_ref.shannon import shannon_rate

# For each channel: a noise level, and the chance that a value then arrives with the wrong sign.
NOISE = {"binary": (0.1, 0.1), "laplace": (0.6, exp(-1 / 0.6) / 2), "hard": (1, 0.158655)}
QUIET = {"binary": 0.01, "laplace": 0.3, "hard": 0.2}


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    monkeypatch.setitem(CHANNELS, "laplace", LAPLACE)
    monkeypatch.setitem(CHANNELS, "hard", HARD)
    monkeypatch.setitem(DECODERS, "trusting", TrustingDecoder)
    monkeypatch.setitem(FAMILIES, "systematic", SystematicCode)


def near(rate, bits):
    """The rate, to within four standard errors of a count among this many bits."""
    return pytest.approx(rate, abs=4 * sqrt(rate * (1 - rate) / bits))


@pytest.mark.parametrize("words", [1, 40])
@pytest.mark.parametrize("channel", NOISE)
@pytest.mark.parametrize(
    ("parts", "rate"),
    [
        ({"profile": {1: 1}}, 1),
        ({"profile": {1: 1, 2: 1}, "decoder": "trusting"}, 1 / 2),
        ({"profile": {2: 2}, "decoder": "trusting", "family": "systematic"}, 1 / 3),
    ],
)
def test_bits_that_are_only_read_have_the_channels_error_rate(parts, rate, channel, words):
    level, flip = NOISE[channel]
    n = 2000 // words
    summary = simulate(Setup(n=n, flip=level, channel=channel, words=words, **parts))
    assert summary["bit_error_rate"][0] == near(flip, 2000)
    assert (summary["bits"], summary["rate"], summary["ebn0_db"]) == (2000, rate, None)
    assert summary["shannon_rate"] == CHANNELS[channel].capacity_at(level)
    assert (summary["start_sweeps"], summary["sign_known"], summary["notes"]) == (0, True, [])


@pytest.mark.parametrize("words", [1, 40])
@pytest.mark.parametrize("decoder", ["descent", "belief", "fixed-point"])
def test_a_systematic_code_corrects_errors_and_has_its_true_rate(decoder, words):
    setup = Setup({3: 2}, 60, 0.03, words=words, decoder=decoder, family="systematic")
    summary = simulate(setup)
    assert summary["rate"] == 1 / 3
    assert summary["bit_error_rate"][0] < 0.03 / 3


def test_a_decoder_that_runs_no_heat_bath_reports_none(sourlas):
    line = "simulate --profile 2:3,3:1 --n 20 --flip 0.1"
    assert "100 heat-bath sweeps" in sourlas(line).out
    assert "heat-bath" not in sourlas(line, "--decoder=trusting").out


def test_a_channel_without_probabilities_stays_off_the_batch_path():
    few = Setup(
        n=48, flip=0.7, channel="laplace", family="gallager", decoder="fixed-point", words=4
    )
    many = simulate(replace(few, words=40))
    assert many["overlaps"][:4] == simulate(few)["overlaps"]
    assert 0 < many["bit_error_rate"][0] < exp(-1 / 0.7) / 2


@pytest.mark.parametrize(
    "parts", [{"profile": {1: 1, 3: 2}}, {"family": "gallager", "decoder": "fixed-point"}]
)
def test_a_channel_with_probabilities_is_batched_as_the_binary_channel_that_it_equals(parts):
    hard = Setup(n=48, flip=0.8, channel="hard", words=40, **parts)
    assert batch_decoder_for(hard)
    binary = replace(hard, channel="binary", flip=flip_of(0.8))
    assert simulate(hard) == simulate(binary)
    assert simulate(hard)["bit_errors"] > 0


def test_a_subclass_does_not_inherit_the_batch_path(monkeypatch):
    class Inverting(SourlasCode):
        def encode(self, bits):
            return super().encode([1 - bit for bit in bits])

    monkeypatch.setitem(FAMILIES, "inverting", Inverting)
    assert simulate(Setup({1: 1}, 10, 0, words=40, family="inverting"))["overlap"] == -1
    assert list(Inverting([[0]], 1).encode_all([[0]])) == [[1]]


@pytest.mark.parametrize("channel", NOISE)
def test_a_sweep_stores_what_simulate_counts(tmp_path, channel):
    parts = {"channel": channel, "decoder": "trusting", "family": "systematic"}
    setup = Setup({3: 2}, 30, NOISE[channel][0], trials=2, words=20, **parts)
    assert [sweep(tmp_path / "s.csv", [setup]) for _ in range(2)] == [2, 0]
    [point] = read_sweep(tmp_path / "s.csv")
    assert point.items() >= parts.items()
    assert point["bit_error_rate"] == simulate(setup)["bit_error_rate"]
    assert (point["rate"], point["ebn0_db"]) == (1 / 3, None)
    assert CHANNELS[channel].capacity_at(point["shannon_flip"]) == pytest.approx(1 / 3)


def test_a_plot_names_the_new_channel(tmp_path):
    sweep(tmp_path / "s.csv", [Setup({1: 2}, 10, 0.5, channel="laplace")])
    assert "laplace" in plot_sweep(tmp_path / "s.csv").axes[0].get_xlabel()


@pytest.mark.parametrize("channel", NOISE)
@pytest.mark.parametrize("words", [1, 14])
def test_encode_transmit_and_decode_work_in_a_pipe(sourlas, channel, words):
    rng = Random(1)
    checks = ref.make_code(80, {4: 0.75}, rng)  # too few to carry a message by themselves
    write_matrix("a.alist", checks, 80)
    messages = [ref.random_bits(80, rng) for _ in range(words)]
    text = "".join(format_bits(bits) + "\n" for bits in messages)
    code = "--code a.alist --family systematic"
    noise = f"--channel {channel} --flip {QUIET[channel]}"

    sent = sourlas(f"encode {code}", stdin=text)
    assert (sent.out.split(), sent.err) == (
        [format_bits(bits + ref.encode(checks, bits)) for bits in messages],
        "",
    )
    arrived = sourlas(f"transmit {noise}", stdin=sent.out).out
    assert ("." in arrived) == (channel == "laplace")
    lines = arrived.splitlines()
    if channel == "laplace":
        lines = [format_bits([float(y) > 0 for y in line.split()]) for line in lines]
    as_read = "".join(line[:80] + "\n" for line in lines)

    trusted = sourlas(f"decode {code} {noise} --decoder trusting", stdin=arrived)
    assert (trusted.out, trusted.err) == (as_read, "")
    decoded = sourlas(f"decode {code} {noise} --decoder belief", stdin=arrived)
    assert distance(decoded.out, text) <= distance(as_read, text) / 3
    assert "rank" not in decoded.err and "sign" not in decoded.err


def test_a_batch_of_hard_words_is_decoded_at_the_channels_beta():
    rng = Random(1)
    checks = ref.make_code(40, {1: 1, 3: 2}, rng)
    words = [send_word([0] * 120, 0.8, rng, "hard") for _ in range(3)]
    hard = receive(checks, words, 40, 0.8, channel="hard", decoder="fixed-point")
    binary = receive(checks, words, 40, flip_of(0.8), decoder="fixed-point")
    assert [(*r, r.iterations) for r in hard] == [(*r, r.iterations) for r in binary]


def test_a_new_channel_needs_its_noise_level():
    with pytest.raises(ValueError, match="the noise level is required"):
        receive([[0]], [[0.5]], 1, channel="laplace")


def test_a_mackay_neal_code_goes_through_the_commands_too(sourlas):
    setup = Setup(n=60, flip=0.02, family="mackay-neal")
    write_matrix("a.alist", setup.code_for(0).checks, 60)
    text = format_bits(ref.random_bits(60, Random(1))) + "\n"
    sent = sourlas("encode --code a.alist --family mackay-neal", stdin=text).out
    arrived = sourlas("transmit --flip 0.02", stdin=sent).out
    decoded = sourlas("decode --code a.alist --family mackay-neal --flip 0.02", stdin=arrived)
    assert arrived != sent and (decoded.out, decoded.err) == (text, "")
    assert sourlas("encode --code a.alist --family phases").refused("can only be simulated")


def test_a_part_that_declares_something_false_is_refused(monkeypatch):
    class Short(SystematicCode):
        codeword_length = staticmethod(SourlasCode.codeword_length)

    monkeypatch.setitem(FAMILIES, "short", Short)
    with pytest.raises(ValueError, match="declares codewords of 20 bits, but made one of 30"):
        simulate(Setup({3: 2}, 10, 0.1, family="short"))
    monkeypatch.setitem(CHANNELS, "laplace", LAPLACE._replace(output="bits"))
    with pytest.raises(ValueError, match="declares bits, but gives other values"):
        send_word([0] * 20, 0.5, Random(1), "laplace")


def test_a_decoder_takes_only_the_options_and_codes_that_it_declares(sourlas):
    line = "simulate --n 12 --flip 0.1 --decoder trusting"
    assert sourlas(line, "--profile=2:2", "--start=0.5").refused("takes no --start")
    assert sourlas(line, "--parity").refused("supports only --decoder")


@pytest.mark.slow
def test_a_real_file_and_a_real_line_are_enough(tmp_path):
    package = shutil.copytree(ROOT / "sourlas_ref", tmp_path / "sourlas_ref")
    for table, module, name, part in [
        ("decoders", "toy_decoder", "trusting", "TrustingDecoder"),
        ("channels", "toy_channels", "hard", "HARD"),
        ("families", "toy_family", "systematic", "SystematicCode"),
    ]:
        shutil.copy(Path(__file__).with_name(f"{module}.py"), package / "pipeline")
        with open(package / "pipeline" / f"{table}.py", "a", encoding="utf-8") as file:
            file.write(f"from .{module} import {part}\n{table.upper()}[{name!r}] = {part}\n")
    parts = "--family systematic --channel hard --decoder trusting"
    line = f"simulate {parts} --profile 3:2 --n 50 --flip 1 --words 40 --jobs 2 --json"
    done = subprocess.run([*SOURLAS, *line.split()], cwd=tmp_path, capture_output=True, check=True)
    summary = json.loads(done.stdout)
    assert summary["rate"] == 1 / 3
    assert summary["bit_error_rate"][0] == near(0.158655, 2000)
    assert summary["shannon_rate"] == pytest.approx(shannon_rate(0.158655), abs=1e-5)
