"""docs/playground.html in Chromium and in Firefox, worked as a reader would.

The tests open a copy that is alone in its folder, as the page is after a download.
"""

import re
import shutil
from contextlib import contextmanager
from urllib.parse import quote

import pytest
from browsers import BROWSERS
from helpers import ROOT

pytestmark = pytest.mark.browser

ENTER, TAB, BACKSPACE, RIGHT = "\ue007", "\ue004", "\ue003", "\ue014"
SELECT_ALL = "\ue009a"
MARKUP = "<img src=x><b>bold</b>"
PHONE, SMALL_PHONE, LAPTOP = (375, 667), (320, 568), (1280, 720)


class Page:
    def __init__(self, browser, address):
        self.browser = browser
        self.address = address
        self.errors = []
        browser.script.add_javascript_error_handler(self.errors.append)
        browser.script.add_console_message_handler(self.errors.append)

    def __getitem__(self, selector):
        return self.browser.find_element("css selector", selector)

    def open(self, fragment=""):
        self.browser.get("about:blank")
        self.browser.get(f"{self.address}#{fragment}")

    def resize(self, width, height):
        window = self.browser.current_window_handle
        size = {"width": width, "height": height}
        self.browser.browsing_context.set_viewport(context=window, viewport=size)

    def run(self, script, *arguments):
        return self.browser.execute_script(script, *arguments)

    def wait(self, condition):
        from selenium.webdriver.support.ui import WebDriverWait

        WebDriverWait(self.browser, 120, 0.05).until(lambda _: condition())

    def wait_for_sweep(self, pattern):
        self.wait(lambda: re.fullmatch(f"sweep {pattern}", self["#clock"].text))

    def final_overlaps(self):
        """Wait for the last sweep, and return the plain code's overlap and the cascade's."""
        self.wait(lambda: self[".results"].get_attribute("aria-busy") == "false")
        self.wait_for_sweep(r"(\d+) of \1")
        return [float(text.removeprefix("overlap ")) for text in self.texts(".overlap")]

    def tap(self, *selectors):
        """Press and release the mouse on each element. The tap is lost if the element moves."""
        from selenium.webdriver import ActionChains

        for selector in selectors:
            self.run("arguments[0].scrollIntoView({block: 'center'})", self[selector])
            ActionChains(self.browser, duration=0).click(self[selector]).perform()

    def preset(self, number):
        self.tap(f"#presets button:nth-child({number})")
        return self.final_overlaps()

    def choose(self, name, value):
        self[f"#{name} option[value='{value}']"].click()

    def type(self, name, text, last_key=ENTER):
        # Firefox holds the Control key down until the end of a call.
        self[f"#{name}"].send_keys(SELECT_ALL)
        self[f"#{name}"].send_keys(BACKSPACE, text, last_key)

    def value(self, name):
        return self[f"#{name}"].get_property("value")

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)"
        return [text.replace("\N{MINUS SIGN}", "-") for text in self.run(script, selector)]

    def lesson(self):
        """Return the words above the pictures."""
        return self[".lesson"].text

    def places(self):
        """Return where the centre of each control is on the page, to the nearest pixel."""
        return self.run("""
            return [...document.querySelectorAll("button, input, select, .spin > rect")]
                .filter((control) => control.checkVisibility())
                .map((control) => control.getBoundingClientRect())
                .map((box) => [box.x + box.width / 2 + scrollX, box.y + box.height / 2 + scrollY])
                .map((centre) => centre.map(Math.round));
        """)

    def clipped(self):
        """Return each text that does not fit the room that is kept for it."""
        return self.run("""
            const hides = (e) =>
                e.scrollHeight > e.clientHeight + 1 || e.scrollWidth > e.clientWidth;
            return [...document.querySelectorAll("main p")].filter(hides).map((e) => e.textContent)
        """)

    def in_sight(self, selector):
        """Return whether an element is on the screen from top to bottom, with nothing over it."""
        script = """
            const box = arguments[0].getBoundingClientRect();
            const at = (y) => document.elementFromPoint(box.x + box.width / 2, y);
            return [box.top + 2, box.bottom - 2].every((y) => arguments[0].contains(at(y)));
        """
        return self.run(script, self[selector])


@pytest.fixture(scope="module", params=BROWSERS)
def open_page(request, tmp_path_factory):
    """Starts one of the browsers, for use in a `with`."""
    copy = tmp_path_factory.mktemp("download") / "playground.html"
    shutil.copy(ROOT / "docs" / "playground.html", copy)

    @contextmanager
    def start(motion):
        with BROWSERS[request.param](motion) as browser:
            yield Page(browser, copy.as_uri())

    return start


@pytest.fixture(scope="module")
def still_page(open_page):
    with open_page(motion=False) as page:
        yield page


@pytest.fixture
def page(still_page):
    """The page as it is for a reader who wants no motion: it shows each run's end at once."""
    still_page.resize(*LAPTOP)
    still_page.errors.clear()
    yield still_page
    assert still_page.errors == []


def test_it_plays_table_1s_last_row_by_itself_with_no_network(open_page):
    with open_page(motion=True) as page:
        requests = []
        page.browser.network.add_event_handler("before_request_sent", requests.append)
        page.open()
        plain, cascade = page.final_overlaps()
        # Four standard deviations of one word, if the wrong bits were independent.
        assert plain == pytest.approx(0.940, abs=0.014)
        assert cascade == pytest.approx(0.993, abs=0.005)
        assert page["#cascade .published"].text == "(the paper: 0.993)"
        assert "K = 9 on" in page.texts("#chart text")
        assert page["#shannon"].text == "Shannon's limit 0.281"
        assert page["#side-information"].text.startswith("Side information")
        fetched = [request["request"]["url"] for request in requests]
        own = (page.address, "data:", "blob:")
        assert [url for url in fetched if not url.startswith(own)] == []
        assert page.errors == []


def test_step_play_and_pause_move_through_the_sweeps(page):
    page.open()
    page.final_overlaps()
    page["#rewind"].click()
    pictures = set()
    for sweep in range(3):
        page.wait_for_sweep(rf"{sweep} of \d+")
        pictures.add(page["#cascade canvas"].screenshot_as_png)
        page["#step"].send_keys(ENTER)
    assert len(pictures) == 3
    page["#play"].click()
    assert page["#play"].text == "Pause"
    page["#play"].click()
    assert page["#play"].text == "Play"
    page["#play"].click()
    page.final_overlaps()
    assert page["#play"].text == "Play"
    marked = page["#plain canvas"].screenshot_as_png
    page["#marks"].click()
    page.wait(lambda: page["#plain canvas"].screenshot_as_png != marked)


def test_every_control_changes_the_result_and_the_address_keeps_them_all(page):
    page.open()
    results = [page.final_overlaps()]
    for action in (
        lambda: page.choose("row", "2:5,5:2"),
        lambda: page["#flip"].send_keys(RIGHT * 15),
        lambda: page["#overlap"].send_keys(RIGHT * 10),
        lambda: page.type("profile", "2:4, 7:1"),
        lambda: page.choose("ties", "minus"),
        lambda: page.choose("stages", "all"),
        lambda: page.type("seed", "41"),
        lambda: page["#next-seed"].click(),
        lambda: page.choose("decoder", "belief"),
    ):
        action()
        results.append(page.final_overlaps())
        assert results[-1] != results[-2], len(results)
    fragment = page.browser.current_url.partition("#")[2]
    assert fragment == (
        "flip=0.265&profile=2:4,7:1&overlap=0.2&ties=minus&stages=all&decoder=belief&seed=42"
    )
    assert page["#plain h2"].text == "Plain code profile 2:5"
    assert page["#sentence"].text.startswith("Each side sends 50,000 checks")
    page.open(fragment)
    assert page.final_overlaps() == results[-1]


def test_the_presets_are_reached_by_keyboard_and_each_shows_its_point(page):
    page.open()
    page["#show-graph"].send_keys(TAB)
    sentences = set()
    for low, high in (0.8, 0.9), (-0.1, 0.1), (0.98, 1), (0, 0.85), (0.97, 1):
        button = page.browser.switch_to.active_element
        button.send_keys(ENTER)
        assert low < page.final_overlaps()[1] < high, button.text
        assert page.texts("#presets [aria-pressed=true]") == [button.text]
        sentences.add(page["#sentence"].text)
        button.send_keys(TAB)
    assert len(sentences) == 5


def test_bad_input_gets_a_message_and_stays_text(page):
    page.open(f"profile={quote(MARKUP)}&flip=2&seed=3")
    before = page.final_overlaps()
    assert MARKUP in page["#link-error"].text
    assert "from 0 to 0.5" in page["#link-error"].text
    assert page.value("seed") == "3"
    page.type("profile", MARKUP)
    page.type("seed", "-1")
    assert MARKUP in page["#profile-error"].text
    assert "whole number" in page["#seed-error"].text
    assert page.texts("img, .error *") == []
    assert page.final_overlaps() == before
    page.type("profile", "2:3")
    assert page["#profile-error"].text == ""


def test_a_very_long_run_can_be_left_at_once(page):
    large_checks = ",".join(f"{K}:0.5" for K in range(9, 24))
    page.open(f"decoder=belief&flip=0.27&seed=5&profile=2:5,{large_checks}")
    assert page["#link-error"].text == ""
    page.wait_for_sweep(r"\d+, still decoding…")
    page["#presets button:nth-child(3)"].click()
    assert page.final_overlaps()[1] > 0.98


@pytest.mark.parametrize("flip", ["0", "0.5"])
@pytest.mark.parametrize("decoder", ["descent", "belief"])
def test_the_ends_of_the_flip_rate_are_drawn(page, flip, decoder):
    page.open(f"flip={flip}&decoder={decoder}&profile=2:3,3:1")
    expected = 1 if flip == "0" else pytest.approx(0, abs=0.15)  # the start has 0.1
    assert page.final_overlaps() == [expected, expected]


def test_the_eight_bit_code_gives_the_walkthroughs_numbers(page):
    page.open()
    page["#show-graph"].click()
    assert page["#energy"].text == "Energy 2"
    assert page.texts(".field") == [f"h = {h:+}" for h in (-1, -3, -1, 1, -1, -1, -1, 1)]
    page.tap("#spin-0")
    assert page["#energy"].text == "Energy 0"
    assert len(page.texts(".check.violated")) == 6
    assert page.texts(".field")[3] == "h = -1"
    page.browser.switch_to.active_element.send_keys(" ")

    page["#large-checks"].click()
    violated = page.browser.find_elements("css selector", ".check.violated")
    page["#gauge"].click()
    assert page.texts(".spin .value") == [f"{S:+}" for S in (-1, 1, 1, -1, 1, 1, -1, 1)]
    assert page.texts(".check .value").count("-1") == 2
    assert page.browser.find_elements("css selector", ".check.violated") == violated
    assert len(violated) == 10

    page["#graph-reset"].click()
    energies = []
    for control in "graph-sweep", "graph-sweep", "large-checks", "graph-sweep":
        page[f"#{control}"].click()
        energies += page.texts("#energy")
    assert energies == ["Energy -8", "Energy -10", "Energy -8", "Energy -16"]
    assert page["#graph-overlap"].text.endswith(": 1")
    assert page.browser.current_url.endswith("view=graph")


@pytest.mark.parametrize("width, height", [(320, 640), (1024, 768), (1280, 720), (1920, 1080)])
def test_it_fits_a_phones_width_and_a_projectors_whole_screen(page, width, height):
    page.resize(width, height)
    page.open()
    page.final_overlaps()
    for view in "picture", "graph":
        page[f"#show-{view}"].click()
        assert page["html"].get_property("scrollWidth") == page["html"].get_property("clientWidth")
        box = page["main"].rect
        assert width < height or box["y"] + box["height"] <= height


# Each address is followed by both sides' wrong bits and the last sweep, as release 1.2.0 gave them.
SHARED = [
    ("0.25", "2:5,9:2", "0.1", "flip", "staged", "descent", 0, (313, 30, 30)),
    ("0.25", "2:5,9:2", "0", "random", "staged", "descent", 7, (4533, 5445, 76)),
    ("0.27", "2:5,9:2", "0.1", "flip", "staged", "belief", 2, (481, 76, 63)),
    ("0.25", "9:2,2:5", "0.5", "keep", "first", "descent", 5, (380, 903, 8)),
    ("0.12", "1:.1,2:5/2,7:1/3", "0.3", "minus", "all", "descent", 999999999, (1062, 1864, 14)),
    ("0.2", "2:4,3:0.00005,5:1", "0.1", "flip", "staged", "descent", 0, (235, 125, 21)),
]


@pytest.mark.parametrize("shared", SHARED, ids=lambda shared: "-".join(shared[:3]))
def test_an_address_from_release_1_2_0_gives_the_same_run(page, shared):
    *values, (plain, cascade, sweeps) = shared
    form = "flip={}&profile={}&overlap={}&ties={}&stages={}&decoder={}&seed={}"
    page.open(form.format(*values))
    page.final_overlaps()
    assert page.texts(".count") == [f"{plain:,} wrong bits", f"{cascade:,} wrong bits"]
    assert page["#clock"].text == f"sweep {sweeps} of {sweeps}"
    assert page.browser.current_url.endswith(form.format(*values))


def test_it_links_to_no_file_that_a_download_lacks(page):
    page.open()
    assert page.texts("a[href]") == []
    assert "sourlas_ref" in page["footer"].text


# ---- Typing a profile


@pytest.mark.parametrize(
    "text, cause", [("1:0,5,2:4,7:2,5", "decimal comma. Write “0.5”"), ("", "is empty")]
)
def test_a_bad_profile_is_explained_in_sight(page, text, cause):
    page.open()
    page.type("profile", text)
    assert cause in page["#profile-error"].text
    assert page["#profile-error"].text.endswith("still 2:5,9:2.")
    assert page.in_sight("#profile-error")


def test_a_profile_in_the_command_lines_spelling_runs_and_can_be_shared(page):
    page.open("profile=2:5,5:2")
    expected = page.final_overlaps()
    page.type("profile", "'{2: 500%, 5.0: +2e0}'")
    assert page["#profile-error"].text == ""
    assert page.final_overlaps() == expected
    page.open(page.browser.current_url.partition("#")[2])
    assert page.final_overlaps() == expected
    assert page.value("profile") == "2:500%,5.0:+2e0"


# ---- The words beside the pictures


def test_a_row_of_table_1_brings_all_of_its_settings(page):
    page.open("flip=0.3&overlap=0.5&ties=keep&decoder=belief&seed=2")
    page.choose("row", "2:5,7:2")
    page.final_overlaps()
    assert page.texts(".published") == ["(the paper: 0.940)", "(the paper: 0.987)"]
    assert page.value("seed") == "2"

    # Preset 1 has row 4's profile. If the list showed that row, the reader could not choose it.
    page.preset(1)
    assert page.value("row") == ""
    page.choose("row", "2:5,9:2")
    page.final_overlaps()
    assert page.value("stages") == "staged"
    assert page["#cascade .published"].text == "(the paper: 0.993)"


@pytest.mark.parametrize("profile", ["9:2,2:5", "2:10/2,9:2.0"])
def test_any_spelling_of_a_row_is_that_row(page, profile):
    page.open(f"profile={profile}")
    page.final_overlaps()
    assert page.value("row") == "2:5,9:2"
    assert page["#cascade .published"].text == "(the paper: 0.993)"
    assert page.texts("#presets [aria-pressed=true]") == ["3. The cascade"]


@pytest.mark.parametrize("fragment", ["overlap=0", "ties=minus"])
def test_the_papers_figure_is_not_shown_beside_another_experiment(page, fragment):
    page.open(fragment)
    page.final_overlaps()
    assert page.texts(".published") == ["", ""]


@pytest.mark.parametrize(
    "fragment, ending",
    [
        (
            "seed=0",
            "to 776 wrong bits. The larger checks ended at 30. The plain code ended with more",
        ),
        ("seed=34", "at 769, where the run stalled. The plain code ended with fewer: 324. Try"),
        ("overlap=0&seed=0", "where the run stalled. Both sides are near the mirror image"),
        ("overlap=0&seed=3", "where the run stalled. The plain code is near the mirror image"),
        ("overlap=0&seed=9", "where the run stalled. It is near the mirror image"),
        ("profile=2:7", "from 4,516 to 313 wrong bits. The plain code ended with the same number"),
    ],
    ids=lambda value: value[:20],
)
def test_the_words_tell_how_this_run_ended(page, fragment, ending):
    page.open(fragment)
    page.final_overlaps()
    assert ending in page.lesson()


def test_the_words_and_the_chart_agree_at_every_sweep(page):
    page.open()
    page.final_overlaps()
    page.tap("#rewind")
    stages = []
    for sweep in range(30):
        page.wait_for_sweep(f"{sweep} of 30")
        k = 9 if "K = 9 on" in page.texts("#chart text") else 2
        [state, outcome] = page.texts("#cascade .state") + page.texts("#outcome")
        assert state == (f"using K ≤ {k}" if sweep else "the start")
        assert outcome.endswith(f"the checks with K ≤ {k} are on.")
        if k not in stages:
            assert page["#cascade .count"].text in outcome
            stages.append(k)
        page["#step"].click()
    assert stages == [2, 9]


def test_a_profile_with_one_stage_is_not_called_a_cascade(page):
    page.open("profile=1:1,2:4")
    page.final_overlaps()
    assert page["#cascade h2"].text == "All at once profile 1:1,2:4"


def test_an_old_result_is_dimmed_until_the_new_one_replaces_it(page):
    opacities = """
        const opacity = (e) => (e ? getComputedStyle(e).opacity * opacity(e.parentElement) : 1);
        const results = "#outcome, .side h2, .side canvas, .count, .published, #chart";
        return [...document.querySelectorAll(results)].map(opacity);
    """
    # One script drags and looks, so that the decoder cannot finish in between.
    drag = "arguments[0].value = 0.38; arguments[0].dispatchEvent(new Event('input'));"
    page.open()
    page.final_overlaps()
    assert max(page.run(drag + opacities, page["#flip"])) < 0.5
    assert page.final_overlaps()[1] < 0.5
    assert min(page.run(opacities)) == 1
    assert page.texts(".published") == ["", ""]


# ---- The eight-bit code


def test_a_sweep_that_only_moves_a_tie_says_that_another_may_go_further(page):
    page.open("view=graph")
    page.tap("#spin-7", "#large-checks", "#graph-sweep", "#graph-sweep")
    assert page["#last-action"].text == (
        "The sweep flipped spin 3. For spin 3, the vote was a tie. "
        "Now spin 1 is opposed to its field, so another sweep may go further."
    )


@pytest.mark.parametrize("size", [SMALL_PHONE, LAPTOP], ids=str)
def test_from_every_state_descent_is_said_to_halt_only_if_nothing_can_move(page, size):
    page.resize(*size)
    page.open("view=graph")
    sweeps = page.run("""
        const click = (id) => document.getElementById(id).dispatchEvent(new Event("click"));
        const values = [...document.querySelectorAll(".spin .value")];
        const spins = () => values.map((value) => value.textContent);
        const news = document.getElementById("last-action");
        const sweeps = [];
        for (let state = 0; state < 512; state++) {
            click("graph-reset");
            for (let i = 0; i < 8; i++) if ((state >> i) & 1) click(`spin-${i}`);
            if (state >> 8) document.getElementById("large-checks").click();
            click("graph-sweep");
            const [text, fits] = [news.textContent, news.scrollHeight <= news.clientHeight + 1];
            const before = spins().join();
            click("graph-sweep");
            sweeps.push({ text, fits, moves_on: spins().join() !== before });
        }
        return sweeps;
    """)
    assert {sweep["moves_on"] for sweep in sweeps} == {False, True}
    for sweep in sweeps:
        promise = "may go further." if sweep["moves_on"] else "descent halts here."
        assert sweep["text"].endswith(promise)
        assert sweep["fits"], sweep


@pytest.mark.parametrize("large_checks_first, overlap", [(False, "1"), (True, "0.25")])
def test_only_the_cascade_solves_the_example_as_the_hint_says(page, large_checks_first, overlap):
    page.open("view=graph")
    if not large_checks_first:
        page.tap("#graph-sweep", "#graph-sweep")
        assert page["#last-action"].text.endswith("descent halts here.")
    page.tap("#large-checks", "#graph-sweep", "#graph-sweep", "#graph-sweep")
    assert page["#last-action"].text.endswith("descent halts here.")
    assert page["#graph-overlap"].text.endswith(f": {overlap}")


@pytest.mark.parametrize("way", ["back", "refresh"])
def test_the_box_and_the_graph_agree_when_the_reader_returns(page, way, tmp_path):
    page.open("view=graph")
    page.wait(lambda: "seed" in page.browser.current_url)
    page.tap("#large-checks")
    if way == "back":
        # A browser may keep the whole page in memory. This listener makes it load the page again.
        page.run("addEventListener('unload', () => {})")
        elsewhere = tmp_path / "elsewhere.html"
        elsewhere.write_text("<!doctype html><meta charset=utf-8><title>Elsewhere</title>", "utf-8")
        page.browser.get(elsewhere.as_uri())
    getattr(page.browser, way)()
    page.wait(lambda: page.run("return document.readyState") == "complete")
    assert len(page.texts(".check")) == 20
    assert len(page.texts(".check.off")) == (0 if page["#large-checks"].is_selected() else 8)


@pytest.mark.parametrize("size", [SMALL_PHONE, PHONE], ids=str)
def test_on_a_phone_a_spin_and_its_explanation_are_both_in_sight(page, size):
    page.resize(*size)
    page.open("view=graph")
    for i in 0, 4, 7:
        page.tap(f"#spin-{i}")
        assert page["#last-action"].text.startswith(f"Spin {i} was")
        assert all(map(page.in_sight, [f"#spin-{i}", "#last-action", "#energy"]))


# ---- Controls that stay put


@pytest.mark.parametrize(
    "size", [SMALL_PHONE, (530, 900), (870, 700), (1160, 900), LAPTOP], ids=str
)
def test_no_control_moves_and_no_text_is_clipped(page, size):
    page.resize(*size)
    page.open("overlap=0&seed=3&flip=2")
    places = page.places()
    for step, action in enumerate(
        [
            page.final_overlaps,
            lambda: page.preset(4),
            lambda: (page.tap("#rewind"), page.wait_for_sweep(r"0 of \d+")),
            lambda: page.preset(2),
            lambda: page.preset(1),
            lambda: page.preset(3),
            lambda: page.type("profile", "2:5;9:2"),
            lambda: page.type("seed", "x"),
        ]
    ):
        action()
        assert page.places() == places, step
        assert page.clipped() == [], step

    page.tap("#show-graph")
    places = page.places()
    for control in "#spin-1", "#spin-2", "#spin-5", "#spin-7", "#gauge", "#large-checks":
        page.tap(control)
        assert page.places() == places, control
        assert page.clipped() == [], control


def test_the_tap_that_leaves_a_bad_profile_is_not_lost(page):
    page.resize(*PHONE)
    page.open()
    page.type("profile", "2:5;9:2", last_key="")
    page.tap("#next-seed")
    assert "is not K:share" in page["#profile-error"].text
    assert page.value("seed") == "1"
