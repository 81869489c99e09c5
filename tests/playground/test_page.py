"""The page as a class uses it: in Chromium, and once in Firefox."""

import colorsys
import json
import random
import re
import shutil

import numpy as np
import pytest
from playwright.sync_api import expect

import exactid as ei
from exactid.files.trajectories import trajectory_text
from exactid.playground.server import Server

from ..cases import BAD, FIXTURES, GOOD
from .browsing import certify, colour, drop, game, hosting, saved, serving, settled, visit
from .firefox import firefox
from .talk import noisy_tank, winning_moves

CLOSED_LOOP = FIXTURES / "misleading" / "closed-loop.csv"
LAPTOP, PHONE = {"width": 1280, "height": 800}, {"width": 375, "height": 667}
SMALL_TABLE = "u,y\n1,4\n0,3\n-1,1.5\n1,-0.25\n"

both = pytest.mark.parametrize("page", ["local", "exported"], indirect=True)


def start_long_work(page):
    """No model fits this noise, and the search for one is long."""
    draw = random.Random(0)
    noise = "".join(f"{draw.randrange(9)},{draw.random():.3f}\n" for _ in range(2000))
    page.fill("[name=max_states]", "20")
    page.fill("[name=error]", "0.3")
    drop(page, "noise.csv", f"u,y\n{noise}")


def press(page, moves):
    for move in moves:
        page.keyboard.press(str(move + 1))
    settled(page)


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
    expect(story).to_contain_text("Informative after 14 samples instead of 26")
    expect(page.locator("#scene .badge")).to_have_text("rank 11")
    page.click("#back")
    expect(story).to_contain_text("the data are informative")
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
    said = game(page, "plant=5&moves=" + ".".join(map(str, winning_moves("two", 5, [0]))))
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
    page.set_viewport_size(PHONE)
    start_long_work(page)
    page.evaluate("scrollTo(0, document.body.scrollHeight)")
    expect(page.locator("#stop")).to_be_in_viewport(ratio=1)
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
    page.click("#verdict .field >> text=Input columns")
    expect(page.locator("[name=inputs]")).to_be_focused()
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
    "link, named",
    [
        ("#example?step=999", "step=999"),
        ("#play?size=x&plant=-1", "“size=x”, “plant=-1”"),
        ("#play?plant=5&moves=a", "move 1 is impossible"),
        ("#data?assume=x", "assume=x"),
        ("#data?max_states=1&err", "“err=”"),
        ("#play?size=one&amp;plant=57", "amp;plant=57"),
        ("#play?plant=5&hints=x", "hints=x"),
        ("#play%3Fplant=57", "names no view"),
    ],
)
def test_a_damaged_link_opens_and_says_so(page, link, named):
    visit(page, link)
    expect(page.locator("#problem")).to_contain_text(named)
    expect(page.locator("section:visible .card").first).to_be_visible()


def test_a_link_with_an_impossible_move_opens_the_game_before_it(fresh):
    fresh.goto("#play?size=one&plant=5&moves=1.0.3.1")
    expect(fresh.locator("#problem")).to_contain_text("move 3 is impossible")
    assert fresh.url.endswith("moves=1.0")
    assert fresh.locator(".choice").count() == 2


def test_a_link_may_end_a_sentence(page):
    for end in (".", ").", ","):
        game(page, f"plant=5707{end}")
        assert page.inner_text("#score").startswith("Plant 5707")
        assert page.locator("#problem").is_hidden()
    visit(page, "#data?error=1%2E")
    assert (page.input_value("[name=error]"), page.url[-4:]) == ("1.", "1%2E")
    visit(page, "#nowhere")
    expect(page.locator("#example")).to_be_visible()


def test_a_link_that_was_cut_in_its_table_says_so_and_shows_its_folded_fields(page):
    visit(page, "#data")
    page.locator("#form details").evaluate("(x) => (x.open = true)")
    verdict = certify(page, table=SMALL_TABLE.strip(), max_states="1", inputs="u")
    expect(verdict).to_contain_text("Informative")
    link = "#" + page.url.partition("#")[2]
    page.click("#form summary")
    visit(page, link[:-1])  # The last output is now -0.2, and a model fits that as well.
    expect(page.locator("#problem")).to_contain_text("has 25 characters, but 26 were shared")
    expect(page.locator("[name=inputs]")).to_be_visible()
    visit(page, link)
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


# Every next step can be taken on the page.


def test_an_empty_table_and_a_header_alone_lead_to_a_model_input_by_input(page):
    visit(page, "#data?max_states=1")
    certify(page)
    expect(page.locator("#checked")).to_contain_text("The table is empty")
    table, respond = "u1,y1\n", ei.examples.by_hand.plant()
    for t in range(4):
        certify(page, table=table)
        expect(page.locator("#findings .next")).to_contain_text(f"At t = {t}, apply")
        u = int(page.inner_text(".next .input").split("=")[1].replace("−", "-"))
        table += f"{u},{respond([u])[0]}\n"
    expect(certify(page, table=table)).to_contain_text("Informative")


def test_results_have_a_key_to_the_columns_and_the_next_input_uses_their_names(page):
    visit(page, "#data?max_states=1&error=0.05&inputs=valve&outputs=level")
    verdict = certify(page, table="level,valve\n0.1,5\n0.4,9\n")
    expect(verdict).to_contain_text("Not informative")
    expect(verdict).to_contain_text("u1 is valve, y1 is level")
    expect(page.locator("#findings .next")).to_contain_text(re.compile("apply valve = [59]"))


@pytest.mark.parametrize("page", ["exported"], indirect=True)
def test_noisy_data_reach_their_model_by_buttons_alone(page):
    visit(page, "#data")
    page.set_input_files("#file", FIXTURES / "misleading" / "noisy-tank.csv")
    page.click("text=Take them as rounded")
    page.click(".step >> text=Output error")
    expect(page.locator("#findings")).to_contain_text("A model that fits: 1 state")
    assert 0.01 < float(page.input_value("[name=error]")) < 0.03


@pytest.mark.parametrize("page", ["exported"], indirect=True)
def test_a_mistyped_sample_is_named_shaded_found_and_left_out(page):
    visit(page, "#data?max_states=4&error=auto")
    typo, table = FIXTURES / "misleading" / "typo.csv", page.locator("[name=table]")
    page.set_input_files("#file", typo)
    expect(page.locator("#verdict")).to_contain_text("row 27")
    expect(page.locator("#findings .signals")).to_contain_text("Shaded: t = 25,")
    page.click(".field >> text=row 27")
    selected = table.evaluate("(x) => x.value.slice(x.selectionStart, x.selectionEnd)")
    assert selected == typo.read_text().splitlines()[26]

    page.press("text=Leave out row 27", "Enter")
    expect(page.locator("#findings")).to_contain_text("A model that fits: 1 state")
    expect(page.locator("#results")).to_be_focused()
    page.go_back()
    expect(table).to_have_value(typo.read_text())
    assert page.input_value("[name=gaps]") == ""


def test_where_the_advice_has_no_button_other_error_bounds_are_tried(page):
    """Whole numbers do not look rounded, and noise hides which of them is mistyped."""
    visit(page, "#data?max_states=1")
    certify(page, table=noisy_tank(40, spike=17))
    page.locator(".bound", has_text="not without row 19").locator("button").click()
    page.click("text=Leave out row 19")
    expect(page.locator("#verdict")).to_contain_text("the model may mislead")
    page.locator(".bound", has_text=re.compile("1 state$")).first.locator("button").click()
    expect(page.locator("#verdict .informative")).to_contain_text("A model with 1 state")


def test_undecided_data_that_lack_rank_get_a_next_input(page):
    rows = "u,y 1,-0.03 0,0.48 2,0.42 3,1.34 3,2.56 0,3.54 "
    rows += "3,2.80 0,3.78 3,3.01 0,3.95 2,3.13 0,3.50"
    visit(page, "#data?max_states=4&error=auto")
    expect(certify(page, table=rows.replace(" ", "\n"))).to_contain_text("Undecided")
    expect(page.locator("#findings .next")).to_contain_text("At t = 12, apply")


@pytest.mark.parametrize("page", ["exported"], indirect=True)
def test_a_file_that_the_site_cannot_read_leaves_the_table(page):
    visit(page, "#data?table=u,y")
    page.set_input_files("#file", FIXTURES / "instruments" / "version-4.mat")
    expect(page.locator("#checked")).to_have_text(re.compile("save the data as CSV.$"))
    assert page.input_value("[name=table]") == "u,y"


# Nothing is lost, and links tell the truth.


def copied_link(page):
    page.click("#copy-link")
    expect(page.locator("#copy-link")).to_contain_text("Copied")
    return page.evaluate("navigator.clipboard.readText()")


def test_a_copied_link_holds_the_table_as_it_was_last_edited(fresh):
    fresh.goto("#data")
    expect(certify(fresh, table=SMALL_TABLE, max_states="1")).to_contain_text("Informative")
    fresh.fill("[name=table]", SMALL_TABLE + "7,7\n")
    link = copied_link(fresh)
    fresh.goto("about:blank")
    fresh.goto(link)
    expect(fresh.locator("[name=table]")).to_have_value(SMALL_TABLE + "7,7\n")


def test_a_table_too_long_for_a_link_is_left_out_of_it_but_not_lost(fresh):
    fresh.goto("#data?max_states=0")
    long = "u,y\n" + f"1{'0' * 200},2\n" * 100
    fresh.fill("[name=table]", long)
    assert "table" not in copied_link(fresh)
    expect(fresh.locator("#copy-link")).to_have_text("Copied, without the table")
    fresh.reload()
    expect(fresh.locator("[name=table]")).to_have_value(long)


def test_a_picture_leaves_the_table_and_back_undoes_a_drop_or_a_sample(page):
    visit(page, "#data")
    table = page.locator("[name=table]")
    table.fill(SMALL_TABLE)
    for name, kind in [("plot.png", "image/png"), ("unlabelled", "")]:
        drop(page, name, "\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + "x" * 99, kind)
        expect(page.locator("#checked .problem")).to_contain_text(re.compile(name, re.I))
        assert table.input_value() == SMALL_TABLE
    drop(page, "other.csv", "u,y\n1,2\n")
    expect(table).to_have_value("u,y\n1,2\n")
    page.select_option("#sample", "paper")
    expect(table).to_have_value(trajectory_text(GOOD))
    for earlier in ("u,y\n1,2\n", SMALL_TABLE):
        page.go_back()
        expect(table).to_have_value(earlier)


def test_a_result_outlasts_one_more_enter_and_back_recovers_it(page):
    game(page, "plant=5&moves=1.2.3.3.3.3.3.0")
    page.focus("#choice-1")
    for _ in range(2):
        page.keyboard.press("Enter")
        settled(page)
        assert "You lost by 2" in page.inner_text("#commentary")
    page.click("#new-plant")
    expect(page.locator("#commentary")).to_contain_text("Identify the hidden plant")
    page.go_back()
    expect(page.locator("#commentary")).to_contain_text("You lost by 2")


def test_now_you_try_goes_on_with_the_game_in_hand_from_the_top(page):
    page.set_viewport_size(PHONE)
    game(page, "plant=5&moves=1.2")
    visit(page, "#example?step=29")
    page.get_by_text("Now you try").click()
    expect(page).to_have_url(re.compile(r"plant=5&moves=1\.2$"))
    settled(page)
    assert page.evaluate("scrollY") == 0


def test_a_plant_that_fails_to_come_leaves_a_game_that_works(fresh):
    fresh.route("**/answer", lambda route: route.abort(), times=1)
    fresh.goto("#play?plant=5&moves=1")
    fresh.click("#try-again")
    settled(fresh)
    fresh.route("**/answer", lambda route: route.abort(), times=1)
    fresh.click("#new-plant")
    expect(fresh.locator("#problem")).to_contain_text("does not answer")
    press(fresh, [2])
    assert fresh.url.endswith("plant=5&moves=1.2")
    assert fresh.locator("#problem").is_hidden()


def test_stop_works_after_a_reload_and_in_its_own_tab_only(fresh):
    other = fresh.context.new_page()
    for page in (fresh, other):
        page.goto("#data")
        start_long_work(page)
    expect(fresh.locator("#stop")).to_be_visible()
    fresh.reload()
    fresh.click("#stop")
    expect(fresh.locator("#verdict")).to_contain_text("You stopped this")
    expect(certify(fresh, table="u,y\n1,2", max_states="0", error="")).to_contain_text("Informat")
    assert "without an answer" not in other.inner_text("#verdict")
    assert "You stopped" not in other.inner_text("#verdict")


# The answer is in view.


@pytest.mark.parametrize("size", [LAPTOP, PHONE], ids=["laptop", "phone"])
def test_errors_and_verdicts_appear_in_the_window(fresh, size):
    fresh.set_viewport_size(size)
    fresh.goto("#data?max_states=4")
    fresh.click("#form summary")
    for table, answer in [("u,y\n1,x", ".problem"), (trajectory_text(BAD), "h2")]:
        expect(certify(fresh, table=table).locator(answer)).to_be_in_viewport(ratio=0.9)
    fresh.get_by_label("L = 2, N = 3: Informative").click()
    expect(fresh.locator("#verdict .informative h2")).to_be_in_viewport(ratio=0.9)


# The game is fair.


def test_only_a_first_game_without_hints_is_won_unaided(fresh):
    def win(plant):
        press(fresh, winning_moves("two", plant))
        assert "You won" in fresh.inner_text("#commentary")
        return fresh.inner_text("#score").partition(" · ")[2]

    fresh.goto("#play?plant=1&moves=" + ".".join(map(str, winning_moves("two", 1))))
    expect(fresh.locator("#commentary")).to_contain_text("does not count")
    assert fresh.inner_text("#score") == "Plant 1"
    for plant, peek in [(2, "h"), (3, "2")]:  # a hint, or a look at an output
        game(fresh, f"plant={plant}")
        for key in (peek, "r"):
            fresh.keyboard.press(key)
            settled(fresh)
        assert win(plant) == f"won 0 of {plant - 1} unaided"
    game(fresh, "plant=4")
    first, *rest = winning_moves("two", 4)
    press(fresh, [first])
    fresh.reload()
    settled(fresh)
    press(fresh, rest)
    assert fresh.inner_text("#score") == "Plant 4 · won 1 of 3 unaided"


def test_only_a_button_to_avoid_has_a_cross(page):
    game(page, "size=one&levels=dial&plant=5707&moves=4.0.0.2.1.0&hint=1")
    assert page.locator("#game .plane .avoid, #game .choice.inside").count() == 0
    assert "all these buttons are safe" in page.inner_text("#game .inputs")
    game(page, "size=one&levels=dial&plant=5707&hint=1")
    assert page.locator("#game .choice.inside").all_inner_texts() == ["✕"]


@pytest.mark.parametrize("error", ["", "0.1"])
def test_the_map_ends_at_the_limit_of_the_fields(page, error):
    visit(page, "#data")
    certify(page, table=SMALL_TABLE, max_lag="19", max_states="20", error=error)
    expect(page.locator(".map tr:first-child th:last-child")).to_have_text("20")
    expect(page.locator(".map tr:last-child th")).to_have_text("20")


def test_the_three_views_in_firefox(local, tmp_path):
    with firefox(tmp_path) as window:
        window.open(f"{local}#example?step=27")
        window.wait_for("#story", "Which input")
        letter, index = window.boxes("#story .equation msub > *")[:2]
        assert letter["left"] < index["left"] and index["height"] < 0.9 * letter["height"]

        window.click('nav a[href^="#play"]')
        window.wait_for("#commentary", "Identify the hidden plant")
        window.click("#hint")
        window.wait_for("#game .inputs", "Avoid")
        window.click(".choice:not(.inside)")
        window.wait_for("#commentary", "No sample wasted")

        window.click('nav a[href^="#data"]')
        window.click("#sample [value=by-hand]")
        window.wait_for("#findings", "The model: 1 state")
        window.open(f"{local}#data?max_states=0&table=u,y%0A3,1")  # y = u / 3
        window.wait_for("#findings", "The model: 0 states")
        above, below = window.boxes("#findings mfrac > *")[:2]
        assert above["top"] + above["height"] / 2 < below["top"]
        assert above["left"] < below["right"] and below["left"] < above["right"]
        assert window.text("#problem") == ""
