"""The animation that `send --plot` draws."""

import os
from itertools import groupby
from pathlib import Path
from random import Random

import pytest
from browsers import open_chromium, requested
from helpers import ROOT

from sourlas_ref.experiments import sending
from sourlas_ref.pictures.animation import Estimate, animate, animation_figure
from sourlas_ref.pictures.animation_files import save_animation
from sourlas_ref.pictures.pixels import Pixels
from sourlas_ref.pictures.sending import record_estimates

Image = pytest.importorskip("PIL.Image")

BLACK = Pixels(bytes(3), 1, 1)
RUNS = {
    "plain": [Estimate(2, b"\xff\0\0"), Estimate(2, b"\x03\0\0")],
    "cascade": [
        Estimate(2, b"\xff\0\0"),
        Estimate(2, b"\x07\0\0"),
        Estimate(9, b"\1\0\0"),
        Estimate(9, bytes(3)),
    ],
}
SEND = "send in.png --out out.png --flip 0.1 --profile 1:1,2:2,9:1 --n 300 --json --plot"


def write_picture():
    Image.radial_gradient("L").resize((24, 16)).save("in.png")


def test_the_animation_of_data_in_pieces_passes_through_the_end_of_each_stage(monkeypatch):
    monkeypatch.setattr(sending.Link, "piece", 100)
    data = Random(0).randbytes(250)
    link = sending.open_link({1: 1, 2: 2, 9: 1}, 100, 0.1, seed=0)
    twin = sending.open_link({1: 1, 2: 2, 9: 1}, 100, 0.1, seed=0)
    run = record_estimates(link, data)
    pieces = [list(sending.send_bytes(twin, data[i : i + 100])) for i in (0, 100, 200)]
    ends = [(k, list(stage)[-1].data) for k, stage in groupby(run, lambda estimate: estimate.k)]
    assert ends == [(2, b"".join(p[0] for p in pieces)), (9, b"".join(p[1] for p in pieces))]
    start, *_, end = sending.wrong_bits(data, [estimate.data for estimate in run])
    assert end < 150 < start < 250  # the start is the bits themselves, with a tenth of 2,000 wrong


def test_only_send_draws_an_animation_and_it_checks_the_name_first(sourlas):
    write_picture()
    assert sourlas(SEND, "film.mp4").refused(".gif, .html")
    Path("film.html").write_text("mine")
    assert sourlas(SEND, "film.html").refused("exists already")
    assert sourlas("trace --plot it.gif").refused(".pdf")
    assert sorted(os.listdir()) == ["film.html", "in.png"]


def test_the_gif_in_the_docs_is_under_a_megabyte():
    assert (ROOT / "docs/pictures/send.gif").stat().st_size < 10**6


@pytest.mark.slow
def test_an_animation_changes_nothing_that_send_reports(sourlas):
    write_picture()
    assert sourlas(SEND, "a.gif").json == sourlas(SEND, "a.png", "--force").json
    with Image.open("a.gif") as gif:
        assert gif.n_frames > 4


@pytest.mark.slow
def test_each_frame_shows_its_own_sweep_and_nothing_of_the_next():
    figure = animation_figure(BLACK)
    seen = []
    for _ in animate(figure, BLACK, RUNS):
        chart, plain, cascade = figure.axes
        reds = [int(panel.images[0].get_array()[0, 0, 0]) for panel in (plain, cascade)]
        rates, zeros = (line.get_ydata() for line in chart.lines[2:4])
        wrong = [0 if zero > 0 else round(24 * r) for r, zero in zip(rates, zeros, strict=True)]
        assert chart.get_yscale() == "log"
        marks = [text.get_text() for text in chart.texts]
        seen.append((reds, wrong, marks, cascade.get_title()))
    assert seen == [
        ([255, 255], [8], [], "cascade\nthe start: 8 wrong bits"),
        ([3, 7], [8, 3], [], "cascade\nup to K = 2: 3 wrong bits"),
        ([3, 1], [8, 3, 1], ["K = 9 on"], "cascade\nup to K = 9: 1 wrong bit"),
        ([3, 0], [8, 3, 1, 0], ["K = 9 on"], "cascade\nstopped: 0 wrong bits"),
    ]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["a.GIF", "a.HTML"])
def test_an_interrupted_animation_leaves_the_old_file(tmp_path, name):
    def steps():
        yield
        raise KeyboardInterrupt

    (tmp_path / name).write_text("old")
    with pytest.raises(KeyboardInterrupt):
        save_animation(tmp_path / name, animation_figure(BLACK), steps(), "title", overwrite=True)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.slow
def test_a_gif_has_a_frame_for_each_sweep_and_rests_on_the_last(tmp_path):
    import matplotlib

    figure = animation_figure(BLACK)
    with matplotlib.rc_context({"savefig.bbox": "tight"}):
        save_animation(tmp_path / "a.gif", figure, animate(figure, BLACK, RUNS), "title", False)
    with Image.open(tmp_path / "a.gif") as gif:
        assert (gif.format, gif.n_frames, gif.info["loop"]) == ("GIF", 4, 0)
        x, y = figure.axes[2].transAxes.transform((0.5, 0.5))
        middle = round(x), gif.height - round(y)
        assert gif.convert("RGB").getpixel(middle) == (255, 0, 0)
        first_duration = gif.info["duration"]
        gif.seek(3)
        assert max(gif.convert("RGB").getpixel(middle)) < 8
        assert gif.info["duration"] > 10 * first_duration


@pytest.fixture
def browser():
    with open_chromium() as chromium:
        yield chromium


@pytest.mark.browser
def test_the_page_steps_through_every_sweep_with_no_network(sourlas, browser):
    from selenium.webdriver.support.ui import WebDriverWait

    write_picture()
    assert sourlas(SEND, "film.html").err == ""
    page = Path("film.html").resolve()
    browser.get(page.as_uri())
    picture = browser.find_element("tag name", "img")
    slider = browser.find_element("css selector", "input[type=range]")
    wait = WebDriverWait(browser, 60, 0.05)
    wait.until(lambda _: picture.get_property("naturalWidth"))

    def press(title):
        browser.find_element("css selector", f"button[title='{title}']").click()
        return picture.screenshot_as_png

    last = int(slider.get_attribute("max"))
    frames = [press("First frame"), *(press("Next frame") for _ in range(last))]
    assert len(set(frames)) == last + 1 == page.read_text("utf-8").count("data:image/png") > 4
    assert press("Previous frame") == frames[-2]
    assert press("Last frame") == frames[-1]
    assert press("First frame") == frames[0]
    press("Play")
    wait.until(lambda _: int(slider.get_property("value")) == last)

    script = "return getComputedStyle(arguments[0], '::before').content"
    icons = [browser.execute_script(script, i) for i in browser.find_elements("tag name", "i")]
    assert len(set(icons) - {"none"}) == len(browser.find_elements("tag name", "button"))
    assert {url for url in requested(browser) if not url.startswith("data:")} == {page.as_uri()}
    assert browser.get_log("browser") == []
