"""Files that are easily taken for something else, and advice that must be able to help."""

import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import exactid as ei
from exactid.support import extras

from .samples import COLUMNS, DATA, Read, lines, mat, npz, stored, workbook


@pytest.mark.parametrize(
    "content",
    [
        stored("octave-continuous.mat"),
        mat(sys={"a": 1, "b": 1, "c": 1, "lti": {"Ts": 0}}),
        npz(A=1, B=1, C=1, tsam=0),
    ],
    ids=range(3),
)
def test_a_continuous_model(content, cli):
    Path("plant.mat").write_bytes(content)
    done = cli("experiment plant.mat -N 2")
    assert (done.status, "continuous-time" in done.err) == (2, True)


def test_data_over_frequency():
    spectrum = stored("fast.lvm").replace(
        b"Dimension\tTime\tTime", b"Dimension\tFrequency\tFrequency"
    )
    for content in (spectrum, mat(z={**COLUMNS, "timedomain": False})):
        with pytest.raises(ei.InputError, match="frequency-domain"):
            Read(content)


@pytest.mark.parametrize("layout", ["", "--layout columns"])
@pytest.mark.parametrize(
    "content",
    [
        stored("state-data-short.mat"),
        stored("state-data.mat"),
        npz(U=np.ones((2, 5)), X=np.ones((2, 6))),
        npz(U=np.ones(5), X=np.ones((6, 2))),
    ],
    ids=range(4),
)
def test_states_are_no_outputs(content, layout, cli):
    Path("data").write_bytes(content)
    for choice in ("", "--inputs U --outputs X"):
        done = cli(f"certify data -N 2 {choice} {layout}")
        assert (done.status, "`exactid states`" in done.err) == (2, True)


def test_a_short_log_with_one_more_output_holds_no_states():
    assert Read(npz(u=np.ones((2, 2)), y=np.ones((2, 3)))).runs[0].p == 3


@pytest.mark.parametrize("start", ["#t", "#time", "#T", "#t/s", "#N"])
def test_a_header_that_starts_like_an_error_of_a_spreadsheet(start):
    text = stored("hash-header.txt").decode().replace("#t", start)
    read = Read(text, inputs="volts", outputs="angle")
    assert ei.identify(read.runs, max_states=1).poles() == (Fraction(1, 2),)
    assert Read("#u,y\n" + lines("{u},{y}")).runs == (DATA,)


@pytest.mark.parametrize("cell", ["#N/A", "#NV", "#DIV/0!", "#WERT!"])
def test_an_error_of_a_spreadsheet_is_no_comment(cell):
    for content in (f"u,y,z\n1,2,a\n{cell},2,b\n", workbook(a=[["u", "y"], [1, 2], [cell, 2]])):
        with pytest.raises(ei.InputError, match="row 3, column 1"):
            Read(content)


def test_exact_doubles():
    (exact,) = Read(stored("halves.mat"), floats="binary").runs
    assert ei.certify(exact, max_states=1)
    u, y = np.array(exact.u, float), np.array(exact.y, float)
    as_text = "u,y\n" + "".join(f"{a},{b}\n" for a, b in np.hstack([u, y]).tolist())
    for content in (stored("halves.mat"), npz(u=u, y=y), as_text):
        assert 'floats="binary"' in Read(content).notes
        assert Read(content, floats="binary").notes == ""
    assert Read(npz(u=u, y=y / 10)).notes == Read(npz(**COLUMNS)).notes == ""


def test_a_range_of_octave_ends_at_its_limit():
    text = stored("octave-range.mat").decode()
    assert Read(text).runs[0].u[-1] == (Fraction("0.3"),)
    assert Read(text.replace(" 0.29", " -0.29").replace(" 0.10", " -0.10")).runs[0].u[-1] == (
        Fraction("-0.3"),
    )


@pytest.mark.parametrize("cell", ["1", "10", "12"])
def test_a_whole_number_among_tenths(cell):
    text = stored("tenths.tsv").decode().replace("\n0\t1\t", f"\n0\t{cell}\t")
    runs = Read(text, inputs="pump", outputs="level").runs
    report = ei.certify(runs, max_states=1, error="auto")
    assert report.input_error[0] in (0, Fraction("0.05"))


@pytest.mark.parametrize("gaps", [None, "split"])
@pytest.mark.parametrize("spacing", ["\n\n", "\n\n\n", "\n,\n"])
def test_double_spacing(spacing, gaps):
    read = Read(("u,y\n" + lines("{u},{y}")).replace("\n", spacing), gaps=gaps)
    assert (read.runs, read.warnings, read.notes.count("empty row")) == ((DATA,), "", 1)
    assert Read(stored("double-spaced.csv"), gaps=gaps).runs == (DATA[:6],)


def test_a_gap_in_a_double_spaced_file():
    text = ("u,y\n" + lines("{u},{y}")).replace("\n", "\n\n").replace("1.5\n", "1.5\n\n\n")
    assert Read(text, gaps="split").runs == (DATA[:3], DATA[3:])


@pytest.mark.parametrize("gaps", [None, "split"])
@pytest.mark.parametrize(
    "content",
    [
        stored("empty-column.csv"),
        "speed,drive,setpoint\n" + lines("{y},{u},"),
        "speed,drive,setpoint\n" + lines("{y},{u}"),
        npz(setpoint=np.full(8, np.nan), speed=COLUMNS["y"]),
    ],
    ids=range(4),
)
def test_an_empty_column(content, gaps):
    with pytest.raises(ei.InputError, match=r"setpoint\W* is empty throughout") as caught:
        Read(content, inputs="setpoint", outputs="speed", gaps=gaps)
    assert "gaps=" not in str(caught.value)


@pytest.mark.parametrize(("marks", "stray"), [(".,", "1.022"), (".,", "2.5"), (",.", "1,022")])
def test_one_cell_with_the_other_decimal_mark(marks, stray):
    text = ("u;y\n" + lines("{u};{y}")).replace(*marks) + f"1;{stray}\n"
    with pytest.raises(ei.InputError, match=r"row 10, column 2.*correct that cell$"):
        Read(text)


def test_a_missing_extra_is_added_to_this_very_python(tmp_path, monkeypatch):
    def advice(has_pip):
        monkeypatch.setattr(extras.importlib.util, "find_spec", lambda _: has_pip or None)
        with pytest.raises(ei.MissingExtraError) as caught:
            extras.require("matplotlib", "plot", "drawing")
        return str(caught.value).partition("run: ")[2]

    monkeypatch.setitem(sys.modules, "matplotlib", None)
    monkeypatch.setattr(sys, "executable", "/my env/python")
    monkeypatch.setattr(sys, "prefix", str(tmp_path / "exactid"))
    assert advice(True) == '"/my env/python" -m pip install matplotlib'
    assert advice(False) == 'uv pip install --python "/my env/python" matplotlib'
    (tmp_path / "exactid").mkdir()
    (tmp_path / "exactid" / "pipx_metadata.json").touch()
    assert advice(True) == "pipx inject exactid matplotlib"
