import base64
import json
from fractions import Fraction

import pytest

import exactid as ei
from exactid.files.trajectories import trajectory_text
from exactid.playground.answers import MAX_REQUEST_BYTES, answer

from ..cases import BAD, BOUNDS, GOOD, OFFSET
from .talk import ask


def form(data=GOOD, **fields):
    return {"table": trajectory_text(data), "max_states": "4", **fields}


def encoded(content):
    return base64.b64encode(content).decode()


@pytest.mark.parametrize(
    "name, verdict",
    [
        ("by-hand", "informative"),
        ("paper", "informative"),
        ("paper-changed", "not_informative"),
        ("four-tank", "not_informative"),
        ("four-tank-rounded", "informative"),
    ],
)
def test_each_sample_gets_its_verdict_and_a_proof(name, verdict):
    filled = ask("sample", name=name)["form"]
    assert ask("verdict", form=filled)["verdict"] == verdict
    text = ask("save", form=filled, what="certificate")["text"]
    checked = ask("check", text=text, form=filled)
    assert (checked["holds"], checked["claim"], checked["about_table"]) == (True, verdict, True)
    assert ask("check", text=text, form=form(OFFSET))["about_table"] is False
    assert ask("check", text=text, form={})["about_table"] is None


def test_the_changed_sample_is_section_7_2():
    assert ask("sample", name="paper-changed")["form"]["table"] == trajectory_text(BAD)


def test_the_map_is_the_librarys():
    for cell in ask("map", form=form())["cells"]:
        report = ei.certify(GOOD, max_lag=cell["max_lag"], max_states=cell["max_states"])
        assert cell["verdict"] == report.verdict


def test_rounded_data_get_intervals_that_hold_the_true_plant():
    filled = ask("sample", name="four-tank-rounded")["form"]
    exact = ask("verdict", form={**ask("sample", name="four-tank")["form"], "max_states": "4"})
    reply = ask("verdict", form=filled)
    assert (len(reply["intervals"]), Fraction(reply["misfit"]) <= Fraction("5e-7")) == (2, True)
    for law, true in zip(reply["intervals"], exact["model"]["equations"]):
        weights = {(t["signal"], t["back"]): Fraction(t["weight"]) for t in true["terms"]}
        for term in law["terms"]:
            low, high = map(Fraction, term["ends"])
            assert low <= weights.pop((term["signal"], term["back"]), 0) <= high
        assert not weights
    cells = [ask("cell", form=filled, max_lag=2, max_states=N)["verdict"] for N in (3, 4)]
    assert cells == ["inconsistent", "informative"]
    assert "error" in ask("cell", form=filled, max_lag=2, max_states=1000)


def test_the_unexplained_sample_is_counted_through_the_runs():
    table = "u,y\n1,2\n2,4\n3,nan\n1,2\n1,3\n"
    reply = ask("verdict", form={"table": table, "max_states": "0", "gaps": "split"})
    assert (reply["runs"], reply["unexplained"]) == ([2, 2], 3)


def test_an_offset_shows_in_the_model():
    reply = ask("verdict", form=form(OFFSET, max_states="0", assume="offset"))
    (equation,) = reply["model"]["equations"]
    assert equation["terms"] == [{"weight": "1", "signal": "u1", "back": 0}, {"weight": "1"}]
    assert reply["model"]["matrices"] == {"D": [["1"]], "f": [["1"]]}


def test_a_dropped_file_is_decoded_and_a_workbook_is_read_whole(tmp_path):
    text = trajectory_text(GOOD)
    assert ask("open", name="a.txt", content=encoded(text.encode("utf-16")))["text"] == text
    book = pytest.importorskip("openpyxl").Workbook()
    for line in text.splitlines():
        book.active.append(line.split(","))
    book.save(tmp_path / "a.xlsx")
    content = encoded((tmp_path / "a.xlsx").read_bytes())
    assert ask("open", name="a.xlsx", content=content)["text"] is None
    assert ask("verdict", form={"binary": content, "max_states": "4"})["verdict"] == "informative"


def test_numbers_beyond_floats_are_still_drawn():
    reply = ask("verdict", form={"table": "u,y\n1e400,-1e-400\n", "max_states": "0"})
    assert [signal["values"] for signal in reply["signals"]] == [[1e300], [0]]
    assert reply["model"]["matrices"] == {"D": [["-1e-800"]]}


def test_the_name_of_a_file_is_never_opened(tmp_path):
    proof, table = tmp_path / "proof.json", tmp_path / "run.csv"
    ei.write_certificate(proof, ei.certify(GOOD, **BOUNDS))
    ei.write_trajectory(table, GOOD)
    assert "JSON object" in ask("check", text=json.dumps(str(proof)), form={})["error"]
    assert "error" in ask("verdict", form=form(table=str(table)))


@pytest.mark.parametrize(
    "fields, words",
    [
        ({"max_states": "21"}, "-N up to 20"),
        ({"max_states": "", "max_lag": "11"}, "give -N"),
        ({"max_states": ""}, "at least one bound"),
        ({"max_lag": "1.5"}, "-L must be a whole number"),
        ({"max_lag": "9" * 5000}, "-L must be a whole number"),
        ({"table": "u,y\n" + "1,2\n" * 2001}, "2,001 samples"),
        ({"table": ",".join(f"u{j + 1}" for j in range(12)) + ",y"}, "13 inputs and outputs"),
        ({"table": "u,y\n" + "1e9999,1\n" * 400}, "bits"),
        ({"table": "u,y\n1,2\n3,x\ud800\n"}, "row 3"),
        ({"error": "-1"}, "--error must not be negative"),
        ({"binary": "é"}, "base64"),
        ({"assume": "guided"}, "no assumption"),
        ({"guided": "1"}, "only the text fields"),
        ({"max_lag": 4}, "only the text fields"),
    ],
)
def test_a_bad_form_is_refused(fields, words):
    assert words in ask("verdict", form=form(**fields))["error"]


@pytest.mark.parametrize(
    "request_",
    [
        *(b"\xff", "", "[]", "[" * 100_000, '{"ask": []}', '{"ask": "x"}', '{"ask": "sample"}'),
        *('{"ask": "sample", "name": 1}', '{"ask": "example"}' + " " * MAX_REQUEST_BYTES),
    ],
    ids=lambda text: repr(text[:30]),
)
def test_a_bad_request_is_refused(request_):
    assert list(json.loads(answer(request_))) == ["error"]
