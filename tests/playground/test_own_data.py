import base64
import io
import json
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import exactid as ei
from exactid.files.trajectories import trajectory_text
from exactid.playground.answers import MAX_REQUEST_BYTES, answer

from ..cases import BAD, BOUNDS, FIXTURES, GOOD, OFFSET
from ..files.samples import DATA, U, Y, lines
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


@pytest.mark.parametrize("typed, dt", [("0.25", Fraction(1, 4)), ("", None)])
def test_the_saved_model_has_the_sample_time_that_was_typed(typed, dt, tmp_path):
    path = tmp_path / "model.json"
    path.write_text(ask("save", form=form(sample_time=typed), what="model")["text"])
    assert ei.read_model(path).dt == dt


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


def test_coefficients_have_only_the_digits_that_their_intervals_support():
    reply = ask("verdict", form=ask("sample", name="four-tank-rounded")["form"])
    for law, known in zip(reply["model"]["equations"], reply["intervals"], strict=True):
        ends = {(t["signal"], t["back"]): [*map(Fraction, t["ends"])] for t in known["terms"]}
        assert law["rounded"]
        for term in law["terms"]:
            low, high = ends[term["signal"], term["back"]]
            assert low <= Fraction(term["weight"]) <= high
            assert not low <= 0 <= high
            assert 10 ** Decimal(term["weight"]).as_tuple().exponent > (high - low) / 20
    entries = (x for row in reply["model"]["matrices"]["A"] for x in row)
    assert not any("e" in entry for entry in entries)


def npy(array):
    np.save(stream := io.BytesIO(), array)
    return stream.getvalue()


@pytest.mark.parametrize(
    "content, fields",
    [
        (npy(np.column_stack([U, Y])), {"inputs": "1", "outputs": "2"}),
        ((FIXTURES / "instruments" / "version-4.mat").read_bytes(), {}),
        (("Time in s,u,y\n" + lines("{t},{u},{y}")).encode(), {}),
        (("tick,u,y\n" + lines("{t},{u},{y}")).encode(), {"time": "tick"}),
    ],
    ids=["npy", "version 4", "clock", "named clock"],
)
def test_files_are_read_as_on_the_command_line(content, fields):
    assert "error" not in ask("open", name="run", content=encoded(content), encoding="")
    reply = ask("verdict", form={"binary": encoded(content), "max_states": "1", **fields})
    assert [signal["values"] for signal in reply["signals"]] == [U, Y]
    assert reply["model"] == ask("verdict", form=form(DATA, max_states="1"))["model"]


def test_a_typed_sample_time_overrules_the_clock():
    filled = {"table": "time,u,y\n" + lines("{t},{u},{y}"), "max_states": "1"}
    replies = [ask("verdict", form=filled | {"sample_time": typed}) for typed in ("", "0.02")]
    assert replies[0]["sample_time"] != replies[1]["sample_time"] == "0.02"


def test_a_gap_in_the_clock_is_seen():
    table = (FIXTURES / "instruments" / "time-in-s.csv").read_text()
    notes = ask("verdict", form={"table": table, "max_states": "1"})["notes"]
    assert any(note["warning"] and "has a gap" in note["text"] for note in notes)


def test_bounds_are_read_as_on_the_command_line():
    assert "one bound or several?" in ask("verdict", form=form(error="0,005"))["error"]
    table = trajectory_text(GOOD).replace(",", ";")
    for typed, meant in [("0,005", "0.005"), ("0,005; 0,01", "0.005,0.01")]:
        reply = ask("verdict", form=form(table=table, error=typed, decimal="comma"))
        assert reply["errors"] == ask("verdict", form=form(error=meant))["errors"]


def test_the_unexplained_sample_is_counted_through_the_runs():
    table = "u,y\n1,2\n2,4\n3,nan\n1,2\n1,3\n"
    reply = ask("verdict", form={"table": table, "max_states": "0", "gaps": "split"})
    assert (reply["runs"], reply["suspects"]) == ([2, 2], [3])


def test_an_offset_shows_in_the_model():
    reply = ask("verdict", form=form(OFFSET, max_states="0", assume="offset"))
    (equation,) = reply["model"]["equations"]
    assert equation["terms"] == [{"weight": "1", "signal": "u1", "back": 0}, {"weight": "1"}]
    assert reply["model"]["matrices"] == {"D": [["1"]], "f": [["1"]]}


def test_a_dropped_file_is_decoded_and_a_workbook_is_read_whole(tmp_path):
    text = trajectory_text(GOOD)
    assert (
        ask("open", name="a.txt", content=encoded(text.encode("utf-16")), encoding="")["text"]
        == text
    )
    book = pytest.importorskip("openpyxl").Workbook()
    for line in text.splitlines():
        book.active.append(line.split(","))
    book.save(tmp_path / "a.xlsx")
    content = encoded((tmp_path / "a.xlsx").read_bytes())
    assert ask("open", name="a.xlsx", content=content, encoding="")["text"] is None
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
        ({"max_states": "21"}, "“States at most” up to 20"),
        ({"max_states": "", "max_lag": "11"}, "give “States at most”"),
        ({"max_states": ""}, "give “States at most”"),
        ({"max_lag": "1.5"}, "“Lag at most” must be a whole number"),
        ({"max_lag": "9" * 5000}, "“Lag at most” must be a whole number"),
        ({"table": "u,y\n" + "1,2\n" * 2001}, "2,001 samples"),
        ({"table": ",".join(f"u{j + 1}" for j in range(12)) + ",y"}, "13 inputs and outputs"),
        ({"table": "u,y\n" + "1e9999,1\n" * 400}, "bits"),
        ({"table": "u,y\n1,2\n3,x\ud800\n"}, "row 3"),
        ({"error": "-1"}, "“Output error” must not be negative"),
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
