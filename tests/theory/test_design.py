"""`design` for the layered decoders."""

import pytest

from sourlas_ref.cli import design
from sourlas_ref.theory import profile_design


@pytest.fixture
def no_search(monkeypatch):
    """Every decoder gets one small profile, so that only the command is tested."""
    found = profile_design.Evaluation(
        {1: 1, 3: 1, 9: 2}, threshold=0.2, error_floor=0.0, failure_rate=0.0, errors=lambda *_: 0.1
    )
    for name in profile_design.DESIGN_METHODS:
        monkeypatch.setitem(profile_design.DESIGN_METHODS, name, lambda *_: found)


@pytest.mark.parametrize("decoder", ["belief", "layered", "fixed-point", "descent"])
@pytest.mark.parametrize("flip", [0.01, 0.05])
def test_the_command_that_design_names_runs(sourlas, no_search, decoder, flip):
    out = sourlas(f"design --rate 1/4 --flip {flip} --n 100 --decoder {decoder}").out
    [command] = [line.partition("sourlas ")[2] for line in out.splitlines() if "measure" in line]
    assert sourlas(f"{command} --json").json["bit_error_rate"][0] < 0.01


def test_fixed_point_is_named_only_where_its_rounding_is_fine_enough():
    named = [design.simulate_options("belief", flip).split()[1] for flip in (0.01, 0.25, 0.45)]
    assert named == ["layered", "fixed-point", "layered"]


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("--rate 1/7 --flip 0.25 --n 1000000000", "bits is past the limit"),
        ("--rate 0.01 --flip 0.43 --n 2000000", "checks is past the limit"),
        ("--rate 0.01 --flip 0.44 --n 250000 --decoder layered", "entries is past the limit"),
    ],
)
def test_a_code_too_large_to_build_is_refused_before_any_search(
    sourlas, monkeypatch, setting, cause
):
    monkeypatch.delattr(profile_design, "max_threshold_profile")
    assert sourlas(f"design {setting}").refused(cause)


@pytest.mark.slow
def test_a_design_for_fixed_point_decodes_with_no_wrong_bit(sourlas):
    found = sourlas("design --rate 1/3 --flip 0.11 --n 1500 --decoder fixed-point --json").json
    assert 1500 * found["bit_error_rate"] < 1e-3
    setting = f"--profile {found['profile']} --n 1500 --flip 0.11 --decoder fixed-point"
    assert sourlas(f"simulate {setting} --words 100 --json").json["bit_errors"] == 0


@pytest.mark.parametrize(("floor", "stalled", "frames"), [(0, 0.1, 0.1), (0.01, 0.5, 0.817)])
def test_a_frame_error_is_a_stalled_word_or_any_wrong_bit(monkeypatch, floor, stalled, frames):
    found = profile_design.Evaluation({1: 4}, 0.2, floor, stalled, errors=lambda *_: 0.1)
    monkeypatch.setitem(profile_design.DESIGN_METHODS, "belief", lambda *_: found)
    assert round(profile_design.design(1 / 4, 0.1, n=100)["frame_error_rate"], 3) == frames
