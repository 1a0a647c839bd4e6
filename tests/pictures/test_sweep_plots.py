"""How a sweep's error rates are drawn. What is drawn is read back from the figure."""

from math import isnan, log10

import pytest

from sourlas_ref.experiments import Setup, read_sweep, sweep
from sourlas_ref.pictures import plot_sweep

pytest.importorskip("matplotlib")

PNG = b"\x89PNG"


@pytest.fixture(scope="module")
def points(tmp_path_factory):
    """A curve of rate 1/2 with no errors at its first point, and some at its second."""
    path = tmp_path_factory.mktemp("sweep") / "s.csv"
    sweep(path, [Setup({1: 1, 3: 1}, 40, flip, words=2) for flip in (0.2, 0)])
    return read_sweep(path)


def shannon_lines(axes):
    return [line.get_xdata()[0] for line in axes.lines if line.get_linestyle() == "--"]


def legend_of(figure):
    return [text.get_text() for row in figure.subfigs for text in row.legends[0].get_texts()]


def test_a_point_with_no_errors_is_an_upper_bound_that_no_line_reaches(points):
    quiet, noisy = points
    panels = plot_sweep(reversed(points)).axes
    rates = "bit_error_rate", "block_error_rate", "failure_rate"
    assert noisy["bit_error_rate"][0] == noisy["bit_errors"] / 80 > 0
    for axes, rate in zip(panels, rates, strict=True):
        curve, bound = (container.lines[0] for container in axes.containers)
        assert axes.get_yscale() == "log"
        assert isnan(curve.get_ydata()[0])
        assert curve.get_xydata()[1].tolist() == [0.2, noisy[rate][0]]
        assert bound.get_xydata().tolist() == [[0, quiet[rate][2]]]


def test_shannons_limit_is_called_error_free_and_does_not_bound_the_stalled_words(points):
    figure = plot_sweep(points)
    bits, frames, stalled = map(shannon_lines, figure.axes)
    assert bits == frames == [pytest.approx(0.110028)]
    assert stalled == []
    assert "Shannon's limit for no errors, at rate 0.5" in legend_of(figure)


def test_frame_errors_are_drawn_even_if_no_word_stalled(points):
    rates = {"block_error_rate": (0.6, 0.45, 0.74), "failure_rate": (0, 0, 0.09)}
    bits, frames = plot_sweep([points[1] | rates | {"family": "gallager"}]).axes
    assert (bits.get_ylabel(), frames.get_ylabel()) == ("bit error rate", "frame error rate")
    assert frames.lines[0].get_xydata().tolist() == [[0.2, 0.6]]


def test_a_sweep_in_ebn0_is_drawn_against_decibels(points):
    awgn = {"channel": "gaussian", "flip": 0.5, "shannon_flip": 0.979, "in_db": True}
    axes = plot_sweep([points[1] | awgn]).axes[0]
    assert axes.get_xlabel() == "Eb/N0 in dB"
    assert axes.lines[0].get_xdata()[0] == pytest.approx(10 * log10(4))
    assert shannon_lines(axes) == [pytest.approx(0.187, abs=0.005)]  # the textbook's, for rate 1/2


def test_the_legend_is_short_names_the_decoder_and_tells_curves_apart(points):
    long = ",".join(f"{K}:0.125" for K in range(1, 13))
    changes = [{"profile": long}, {"options": "program=mine"}, {"options": "puncture=0-3"}]
    curves = [points[1] | {"decoder": "descent"} | change for change in changes]
    assert legend_of(plot_sweep(curves))[:3] == [
        "1:0.125,2:0.125,3:0.125,4:0.125,5:0.125,..., N = 40, descent decoder",
        "1:1,3:1, N = 40, program=mine",
        "1:1,3:1, N = 40, descent decoder, puncture=0-3",
    ]
    twins = [curves[0], curves[0] | {"profile": long + "1"}]
    assert len(set(legend_of(plot_sweep(twins))[:2])) == 2


def test_labels_name_the_curves_in_order(points):
    curves = [points[1] | {"n": 80}, *points]
    assert legend_of(plot_sweep(curves, labels=["_long", "short"]))[:2] == ["_long", "short"]
    with pytest.raises(ValueError, match=r"2 needed, 1 given.*N = 80.*N = 40"):
        plot_sweep(curves, labels="ab")


@pytest.mark.slow
def test_a_label_stays_text(points):
    assert plot_sweep([points[1] | {"options": "build=$^^$"}])._repr_png_().startswith(PNG)
    assert plot_sweep(points, labels=["$^^$ \\"])._repr_png_().startswith(PNG)


@pytest.mark.slow
def test_curves_in_other_units_get_panels_of_their_own(sourlas):
    sourlas("code make --profile 6:0.5 --n 24 --out h.alist")
    sourlas("sweep --code h.alist --parity --channel gaussian --flip 0.8 --out s.csv")
    for kind in "--channel erasure", "--family phases", "--family multilevel --q 3":
        sourlas(f"sweep --profile 1:1,2:3 --n 30 --flip 0.3 {kind} --out s.csv")
    figure = plot_sweep("s.csv")
    assert figure._repr_png_().startswith(PNG)
    rows = {part.axes[0].get_xlabel(): part.axes for part in figure.subfigs}
    assert len(rows) == 4

    assert shannon_lines(rows["erasure rate"][0]) == [pytest.approx(0.75)]
    assert rows["probability that a symbol is changed"][0].get_ylabel() == "symbol error rate"
    assert len(rows["sigma of the Gaussian noise"]) == 2  # only Sourlas codes have stalled words
    assert any(label.startswith("gallager code file ") for label in legend_of(figure))
    phases, _ = rows["sigma of the noise on a phase, in radians"]
    (rms_error,) = filter(None, (point["rms_error"] for point in read_sweep("s.csv")))
    assert [line.get_xydata().tolist() for line in phases.lines] == [[[0.3, rms_error]]]
