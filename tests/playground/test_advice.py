"""Whatever the third view says can be followed on the page, even in a site without extras."""

import base64
import json
import re
import sys

import pytest

import exactid as ei
from exactid.files.trajectories import trajectory_text
from exactid.playground.front_end import LABELS, Page, buttons, step_text
from exactid.playground.server import page_files
from exactid.support.options import Option, front_end

from ..cases import BAD, FIXTURES, GOOD, OFFSET
from ..files.samples import U
from .talk import ask, noisy_tank

# Flags, commands, keywords and packages: all that is typed somewhere else.
ELSEWHERE = re.compile(
    r"--[a-z]|(?<!\w)-[LNp]\b|`|command line|terminal|\bpip\b|exactid\[|EXACTID_|python3"
    r"|\bexactid (audit|certify|fit|identify|next|orders|states)|\w\(\)|“\w+_\w+"
    r"|\b(max_lag|max_states|at_rest|input_error|sample_time|levels|validation|guided|rms)\b"
)
TANK = (FIXTURES / "misleading" / "noisy-tank.csv").read_text()


@pytest.fixture
def site(monkeypatch, without_extras):
    """Python as an exported site has it."""
    monkeypatch.setattr(sys, "platform", "emscripten")


def messages(reply):
    if "error" in reply:
        return [reply["error"]]
    listed = [entry["text"] for entry in reply["cautions"] + reply["notes"]]
    labels = [button["label"] for button in reply["buttons"]]
    return [reply["grounds"], reply["errors"], *reply["meaning"], *listed, *labels]


def forms():
    for path in [*(FIXTURES / "instruments").iterdir(), *FIXTURES.glob("m*/*.csv")]:
        if path.stat().st_size < 20_000:
            file = {"binary": base64.b64encode(path.read_bytes()).decode(), "name": path.name}
            yield from (file, file | {"error": "auto"})
    for data in (GOOD, BAD, GOOD[:11], GOOD[:0], OFFSET):
        for fields in ({}, {"error": "0.3"}, {"assume": "at_rest"}, {"max_states": "4"}):
            yield {"table": trajectory_text(data), **fields}
    yield {"table": "u,y\n" + "".join(f"{u},0\n" for u in U * 2), "error": "0.5"}
    yield from ({"table": text} for text in ("u\n1\n", "y\n1\n", "1,2\n", "u1,x1\n1,2\n", "{"))
    for field in {*LABELS} - {"at_rest", "offset"}:
        yield {"table": TANK, field: "x"}


def test_no_message_needs_a_command_line(site):
    replies = [ask("verdict", form={"max_states": "2", **form}) for form in forms()]
    codes = {caution["code"] for reply in replies for caution in reply.get("cautions", [])}
    assert {"looks_rounded", "no_spare_samples", "no_input_effect", "coefficients_open"} <= codes
    assert {reply.get("verdict") for reply in replies} == {None, *ei.Verdict}
    assert {
        text for reply in replies for text in messages(reply) if ELSEWHERE.search(text)
    } == set()


def test_the_pages_own_words_need_no_command_line():
    for name, content in page_files().items():
        text = re.sub(r"(?m)(^| )//.*", "", content.decode())
        assert not re.search(r"command line|python3|[\s>]--[a-z]+\b(?![-:])", text), name


def test_the_labels_are_those_of_the_fields():
    page = page_files()["index.html"].decode()
    fields = re.findall(r'<label>([^<]*?) ?(?:<i>.</i>)?<\w+ name="(\w+)"', page)
    named = {"assume" if key in ("at_rest", "offset") else key: x for key, x in LABELS.items()}
    assert {name: label for label, name in fields} == named


@pytest.mark.parametrize(
    "fields",
    [
        {"table": TANK},
        {"table": TANK, "max_states": "1", "error": "0.001"},
        {"table": TANK.replace(",", ";").replace(".", ","), "decimal": "comma"},
        {"table": trajectory_text(GOOD), "max_states": "2"},
        {"table": trajectory_text(OFFSET), "max_states": "0"},
    ],
    ids=["noise", "a small bound", "decimal commas", "too few states", "offset"],
)
def test_the_buttons_lead_to_a_model(site, fields):
    form = {"max_states": "4", **fields}
    for _ in range(3):
        form |= ask("verdict", form=form)["buttons"][0]["changes"]
        if ask("verdict", form=form)["model"]:
            return
    pytest.fail(json.dumps(form))


@pytest.mark.parametrize("table", [noisy_tank(30), "u,y1,y2\n1,2,3\n0,2,1\n1,2,0.5\n"])
def test_each_other_error_has_the_verdict_that_its_button_gives(site, table):
    form = {"table": table, "max_states": "1"}
    tried = [ask("error", form=form, halvings=k) for k in (0, 4, 9)]
    assert len({x["bound"] for x in tried}) == 3
    for x in tried:
        reply = ask("verdict", form=form | {"error": x["bound"]})
        assert x["verdict"] == reply["verdict"]
        assert x["states"] == (reply["model"] and reply["model"]["states"])


def test_the_assumptions_share_a_field_and_bounds_past_the_limit_get_no_button():
    advice = [Option(at_rest=False), Option(offset=True, at_rest=False), Option(max_states=20)]
    with front_end(Page()):
        assert [button["changes"] for button in buttons([*advice, Option(max_states=21)])] == [
            {"assume": ""},
            {"assume": "offset"},
            {"max_states": "20"},
        ]
        assert "end at 20" in step_text(("Try ", Option(max_states=21)))
        assert step_text(("Try ", advice[1])) == "Try “Also known: an operating point”"


@pytest.mark.parametrize("error", ["", "1e-9"])
def test_the_next_inputs_complete_an_experiment(error):
    form = {"table": trajectory_text(BAD), "max_lag": "4", "max_states": "4", "error": error}
    u = ask("next", form=form)["input"]
    longer = ei.examples.paper.simulate([*BAD.u, u])
    assert {*u} <= {"0", "1"}  # It keeps to the recorded range.
    assert (
        ask("verdict", form=form | {"table": trajectory_text(longer)})["verdict"] == "informative"
    )
