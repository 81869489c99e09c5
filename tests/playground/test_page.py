"""The page in Chromium: from the local server, and exported to a plain file server."""

import colorsys
import json
import os
import random
import re
import shutil
import threading
from contextlib import contextmanager
from functools import cache, partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest
from playwright.sync_api import expect, sync_playwright

import exactid as ei
from exactid.files.trajectories import trajectory_text
from exactid.playground.export import export
from exactid.playground.server import Server

from ..cases import BAD, FIXTURES, GOOD
from .talk import play

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
QUIET = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]
PATIENCE = 120_000  # milliseconds; Python starts slowly in the browser of a busy machine
CLOSED_LOOP = FIXTURES / "misleading" / "closed-loop.csv"

both = pytest.mark.parametrize("page", ["local", "exported"], indirect=True)


def missing(reason):
    (pytest.fail if os.environ.get("EXACTID_REQUIRE_BROWSER") else pytest.skip)(reason)


@pytest.fixture(scope="module")
def browser():
    path = os.environ.get("EXACTID_BROWSER") or next(filter(None, map(shutil.which, BROWSERS)), "")
    if not path:
        missing("the playground's tests need Chromium, on PATH or named by EXACTID_BROWSER")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@contextmanager
def serving(server):
    with server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_address[1]}/"
        finally:
            server.shutdown()


@pytest.fixture(scope="module")
def local():
    with serving(Server()) as address:
        yield address


class PlainHost(SimpleHTTPRequestHandler):
    """A host that knows no type newer than JavaScript."""

    def guess_type(self, path):
        known = path.endswith((".html", ".css", ".js", ".svg"))
        return super().guess_type(path) if known else "application/octet-stream"

    def log_message(self, *arguments):
        pass


def hosting(folder):
    return serving(ThreadingHTTPServer(("127.0.0.1", 0), partial(PlainHost, directory=folder)))


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("host") / "course" / "site"
    try:
        export(folder)
    except ei.ExactidError as error:
        missing(str(error))
    return folder


@pytest.fixture(scope="module")
def exported(site):
    with hosting(site.parents[1]) as address:
        yield f"{address}course/site/"


@pytest.fixture(scope="module")
def tab(browser):
    """One for each site, since an exported site starts Python anew whenever it is loaded."""

    @cache
    def opened(address):
        page = browser.new_page(base_url=address)
        page.set_default_timeout(PATIENCE)
        page.faults, page.asked = [], []
        page.on("pageerror", lambda error: page.faults.append(error))
        page.on("console", lambda line: line.type == "error" and page.faults.append(line.text))
        page.context.on("request", lambda sent: page.asked.append(sent.url))
        page.goto("")
        return page

    return opened


@pytest.fixture
def page(request, tab):
    """It must log no error, and ask for nothing outside its own site."""
    address = request.getfixturevalue(getattr(request, "param", "local"))
    page = tab(address)
    page.set_viewport_size({"width": 1280, "height": 720})
    yield page
    visit(page, "#data")  # An empty form ends a map that is still being filled.
    faults, asked, page.faults, page.asked = page.faults, page.asked, [], []
    assert faults == []
    assert [url for url in asked if not url.startswith((address, "blob:"))] == []


def visit(page, link):
    """Follows a link within the page. ``goto`` would return before the page has seen it."""
    page.evaluate(
        """(link) => new Promise((resolve) => {
            history.replaceState(null, "", "#");
            addEventListener("hashchange", () => resolve(), { once: true });
            location.hash = link;
        })""",
        link,
    )


def settled(page):
    """Waits for the referee. ``expect`` would too, but it sleeps 100 ms or more between looks."""
    page.evaluate(
        """async (patience) => {
            const [game, end] = [document.getElementById("game"), Date.now() + patience];
            do await new Promise((resolve) => setTimeout(resolve, 5));
            while (game.ariaBusy !== "false" && Date.now() < end);
        }""",
        PATIENCE,
    )
    assert page.get_attribute("#game", "aria-busy") == "false"


def game(page, link):
    visit(page, f"#play?{link}")
    settled(page)
    return page.inner_text("#commentary")


def colour(page, selector):
    return page.locator(selector).first.evaluate("x => getComputedStyle(x).color")


def drop(page, name, text):
    files = page.evaluate_handle(
        """([name, text]) => {
            const files = new DataTransfer();
            files.items.add(new File([text], name));
            return files;
        }""",
        [name, text],
    )
    page.dispatch_event("body", "drop", {"dataTransfer": files})


def certify(page, **fields):
    for name, value in fields.items():
        page.fill(f"[name={name}]", value)
    page.click("#certify")
    return page.locator("#verdict:not([inert])")


def saved(page, what):
    with page.expect_download() as download:
        page.click(f"#save-{what}")
    return download.value.path()


@pytest.mark.parametrize("page", ["exported"], indirect=True)
def test_an_exported_site_holds_the_example(page):
    """First, so that its Python starts while the next tests run."""
    visit(page, "#example")
    expect(page.locator("#story")).to_contain_text("How few samples")
    page.keyboard.press("End")
    expect(page.locator("#story")).to_contain_text("14 samples instead of 26")
    page.click("#back")
    expect(page.locator("#scene .rivals")).to_contain_text("ruled out")


def test_the_example_steps_forwards_and_back(page):
    visit(page, "#example")
    story = page.locator("#story")
    expect(story).to_contain_text("How few samples")
    for step in range(1, 30):
        page.keyboard.press("ArrowRight")
        assert page.url.endswith(f"step={step}")
        assert page.locator(".hankel .unknown").count() == 2 * (step % 2 and step < 29)
    expect(story).to_contain_text("14 samples instead of 26")
    expect(page.locator("#scene .badge")).to_have_text("rank 11")
    page.click("#back")
    expect(page.locator("#scene .rivals")).to_contain_text("ruled out")
    page.keyboard.press("ArrowLeft")
    expect(page.locator("#scene .badge")).to_have_text("rank 10")


@both
def test_a_whole_game_won_and_a_whole_game_lost(page):
    game(page, "size=two&plant=7")
    for _ in range(7):
        assert page.locator("#game .avoid").count() == 0
        page.click("#hint")
        settled(page)
        page.locator(".choice:not(.inside)").first.click()
        settled(page)
    expect(page.locator("#commentary")).to_contain_text("You won")
    expect(page.locator("#game")).to_contain_text("The same system")

    game(page, "size=two&plant=5")
    for key in "234444412":
        page.keyboard.press(key)
    expect(page.locator("#commentary")).to_contain_text("You lost by 2 samples")
    assert page.locator(".race .wasted").count() == 2
    page.click("#again")
    expect(page.locator("#commentary")).to_contain_text("Identify the hidden plant")


def test_early_repeats_are_free_and_only_a_wasted_sample_is_red(page):
    said = game(page, "moves=0.0&size=paper&levels=switch&plant=2435")
    assert "No sample wasted so far. The first 3 samples are free" in said
    assert page.locator("#game tfoot td").all_inner_texts() == ["free", "free", "?"]
    assert page.locator("#game .repeat").count() == 0
    assert "This sample is free" in game(page, "moves=0.0&size=paper&plant=2435&hint=1")

    assert "That sample was wasted" in game(page, "moves=0.0.0.0&size=paper&plant=2435")
    assert page.locator("#game tfoot td").all_inner_texts() == [*["free"] * 3, "✕", "?"]
    assert page.locator("#game tfoot .repeat").count() == page.locator(".wasted").count() == 1
    assert "but the race ends at 14" in game(page, "plant=5&moves=" + "0." * 9 + "1")


def test_the_praise_is_true_of_the_matrix_shown(page):
    """This game is won although its first input is zero."""
    moves = [0]
    while not (state := play("two", 5, moves, hint=True))["over"]:
        moves.append(state["inside"].index(False))
    said = game(page, "plant=5&moves=" + ".".join(map(str, moves)))
    assert "You won" in said
    assert "Every window of 2 samples was new" in said
    assert page.locator("#game tfoot td").all_inner_texts() == ["+1"] * 6


@pytest.mark.parametrize("size, T", [("one", 7), ("two", 7), ("paper", 14)])
def test_the_heading_and_the_meter_ask_for_the_same_length(page, size, T):
    assert f"T={T}samples" in "".join(game(page, f"size={size}").split())
    assert page.locator("#game .meter b").first.inner_text() == f"0 of {T}"


def test_keys_work_while_a_dropdown_has_the_focus(page):
    game(page, "plant=5")
    page.focus("#size")
    for key, link in [("2", "moves=1"), ("h", "hint=1"), ("ArrowDown", "size=paper")]:
        page.keyboard.press(key)
        settled(page)
        assert link in page.url


def test_inputs_are_blue_and_outputs_orange(page):
    game(page, "plant=5")
    for place in ("#game .hankel", "#game .signals"):
        shades = (re.findall(r"\d+", colour(page, f"{place} .{x}")) for x in ("input", "output"))
        u, y = (360 * colorsys.rgb_to_hsv(*map(int, shade))[0] for shade in shades)
        assert (190 < u < 230, 25 < y < 45) == (True, True)


@both
def test_your_data(page):
    visit(page, "#data")
    expect(certify(page, table=trajectory_text(BAD))).to_contain_text("Not informative")
    expect(page.locator("#findings .rivals")).to_contain_text("Both explain every sample")
    page.get_by_label("L = 2, N = 3: Informative").click()
    expect(page.locator("#findings")).to_contain_text("The model: 3 states")

    drop(page, "run.csv", trajectory_text(GOOD))
    expect(page.locator("[name=table]")).to_have_value(trajectory_text(GOOD))
    expect(certify(page, max_lag="4", max_states="4")).to_contain_text("L = 4, N = 4")
    assert ei.read_model(saved(page, "model")).explains(GOOD)
    proof = json.loads(saved(page, "certificate").read_text())
    assert ei.verify(proof, data=GOOD).claim == "informative"
    drop(page, "proof.json", json.dumps(proof))
    expect(page.locator("#checked")).to_contain_text("exactly the samples in the table")
    proof["data"]["y"][3][0] = "7"
    drop(page, "forged.json", json.dumps(proof))
    expect(page.locator("#checked")).to_contain_text("The proof fails")

    # This reason is written with SymPy, which the exported site loads only now.
    u = [1, 0, 0, 2, -1, 0, 3, 1, 1, 0, 2, 5]
    wave = ei.System([[0, 1], [-1, 0]], [[0], [0]], [[1, 0]], [[1]]).simulate(u, [1, 0])
    verdict = certify(page, table=trajectory_text(wave), max_lag="2", max_states="2")
    expect(verdict).to_contain_text("roots of")

    page.select_option("#sample", "four-tank-rounded")
    expect(page.locator("#verdict")).to_contain_text("Outputs within 5e−7")
    expect(certify(page, error="")).to_contain_text("Inconsistent")
    page.get_by_text("Take them as rounded").click()
    expect(page.locator("#findings")).to_contain_text("A model that fits: 4 states")
    expect(page.get_by_label("L = 4, N = 5: Informative")).to_be_visible()
    assert page.locator(".intervals").count() == 2
    assert page.locator("#findings .model .equations msup").count() == 0  # no powers of ten
    assert ei.verify(saved(page, "certificate")).claim == "informative"


@both
def test_a_long_answer_can_be_stopped_and_the_page_goes_on(page):
    visit(page, "#data")
    draw = random.Random(0)
    noise = "".join(f"{draw.randrange(9)},{draw.random():.3f}\n" for _ in range(2000))
    page.fill("[name=max_states]", "20")
    page.fill("[name=error]", "0.3")
    drop(page, "noise.csv", f"u,y\n{noise}")  # No model fits it, and the search is long.
    page.click("#stop")
    expect(page.locator("#verdict")).to_contain_text("You stopped this")
    expect(certify(page, table="u,y\n1,2", max_states="0", error="")).to_contain_text("Informative")


def test_cautions_stand_directly_under_the_headline(page):
    visit(page, "#data?max_states=4&error=0.00005")
    page.set_input_files("#file", CLOSED_LOOP)
    expect(page.locator("#verdict h2")).to_contain_text("but the model may mislead")
    cautions = ei.certify(ei.read_runs(CLOSED_LOOP), max_states=4, error="0.00005").cautions
    below = page.locator("#verdict h2 ~ *").evaluate_all("all => all.map((x) => x.dataset.code)")
    assert below[: len(cautions)] == [caution.code for caution in cautions] != []


def test_an_array_file_is_read_and_a_doubtful_bound_is_a_question(page, tmp_path):
    np.save(tmp_path / "run.npy", np.hstack([np.array(GOOD.u, float), np.array(GOOD.y, float)]))
    visit(page, "#data")
    page.set_input_files("#file", tmp_path / "run.npy")
    expect(page.locator("#verdict")).to_contain_text("--inputs")
    expect(certify(page, inputs="1,2", outputs="3,4")).to_contain_text("Informative")
    expect(certify(page, error="0,005")).to_contain_text("one bound or several?")


def test_a_link_restores_the_step_and_the_game(page):
    visit(page, "#example?step=28")
    expect(page.locator("#scene .badge")).to_have_text("rank 11")
    page.keyboard.press("ArrowLeft")
    page.reload()
    expect(page.locator("#scene .badge")).to_have_text("rank 10")
    game(page, "plant=5&moves=1.2.3.3.3.3.3.0")
    page.keyboard.press("2")
    page.reload()
    expect(page.locator("#commentary")).to_contain_text("You lost by 2 samples")


def test_a_view_that_is_being_left_does_not_take_the_address_back(page):
    game(page, "plant=5")
    page.evaluate("location.hash = '#data'; document.getElementById('again').click()")
    expect(page.locator("#data")).to_be_visible()


def test_a_link_restores_the_table_and_an_edit_greys_the_verdict(page):
    visit(page, "#data")
    page.select_option("#sample", "by-hand")
    expect(page.locator("#findings")).to_contain_text("The model: 1 state")
    page.reload()
    expect(page.locator("#findings")).to_contain_text("The model: 1 state")
    page.fill("[name=max_states]", "3")
    expect(page.locator("#verdict")).to_have_attribute("inert", "")


def test_users_text_stays_text(page):
    markup = "<b id=bold>$x$</b>"
    visit(page, "#data")
    expect(certify(page, table=f"u1,y1\n1,2\n3,{markup}\n")).to_contain_text(markup)
    drop(page, markup, '{"format": "exactid-certificate", "version": 1}')
    expect(page.locator("#checked")).to_contain_text(markup)
    assert page.locator("#bold").count() == 0


@pytest.mark.parametrize(
    "link", ["#nowhere", "#example?step=999", "#play?size=x&plant=-1&moves=a", "#data?assume=x"]
)
def test_a_damaged_link_still_opens(page, link):
    page.goto("about:blank")
    page.goto(link)
    expect(page.locator("section:visible .card").first).to_be_visible()
    expect(page.locator("#problem")).to_be_hidden()


@pytest.mark.parametrize("width", [340, 1000])
def test_nothing_runs_off_the_screen(page, width):
    page.set_viewport_size({"width": width, "height": 700})
    for link in ("#example", "#example?step=25", "#play?plant=1&moves=" + "3." * 13, "#data"):
        visit(page, link)
        if link.startswith("#play"):
            settled(page)
        if link == "#data":
            page.select_option("#sample", "four-tank")
        expect(page.locator("section:visible .figure > svg").first).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_a_server_that_has_stopped_is_named(browser):
    with browser.new_page() as page:
        with serving(Server()) as address:
            page.goto(f"{address}#play")
            settled(page)
        page.keyboard.press("1")
        expect(page.locator("#problem")).to_contain_text("still running?")


def test_a_site_that_lacks_a_file_says_so(browser, site, tmp_path):
    shutil.copytree(site, tmp_path / "site", ignore=shutil.ignore_patterns("*.wasm"))
    with hosting(tmp_path / "site") as address, browser.new_page() as page:
        page.goto(f"{address}#play")
        expect(page.locator("#problem")).to_contain_text("pyodide.asm.wasm could not be loaded")
