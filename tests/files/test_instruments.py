"""Text as oscilloscopes, loggers and LabVIEW write it."""

import pytest

import exactid as ei

from ..cases import FIXTURES
from .samples import DATA, HALVES, Read, labview, lines, segment

PLACES = {"inputs": "2", "outputs": "3"}
CHANNELS = {"inputs": "CH1", "outputs": "CH2"}
SETTINGS = "Model,MSO\nFirmware,1.2\n\nPoint Format,Y,\nRecord Length,8,\nProbe,10,10\n" * 5
BESIDE = ["Record Length,8", "Sample Interval,1", "Trigger Point,4", ",", "Source,CH1"] + [","] * 3
STORED = {
    "scope-numeric-header.csv": PLACES,
    "scope-units.csv": PLACES,
    "scope-titles.csv": PLACES,
    "scope-short-rows.csv": CHANNELS,
    "labview.lvm": {},
    "object-beside-data.mat": {},
    "one-matrix.mat": {"inputs": "1", "outputs": "2"},
}
LVM = labview(segment("X_Value\tu\ty", "{t}\t{u}\t{y}"))
EXPORTS = {
    "Tektronix": (SETTINGS + "Label,,\nTIME,CH1,CH2\n" + lines("{t},{u},{y}"), PLACES),
    "Tektronix by name": (
        "Channel,CH1,CH2\n" + SETTINGS + "TIME,CH1,CH2\n" + lines("{t},{u},{y}"),
        CHANNELS,
    ),
    "Tektronix, settings beside the samples": (
        lines("{x},,{t},{u},,{x},,{t},{y},", first=BESIDE),
        {"inputs": "5", "outputs": "11"},
    ),
    "Rigol": (
        "X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-1.2e-3,2e-8\n" + lines("{t},{u},{y},"),
        CHANNELS,
    ),
    "Rigol by position": (
        "X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,0,1\n" + lines("{t},{u},{y}"),
        PLACES,
    ),
    "Keysight": ("x-axis,1,4\nsecond,Volt,Ampere\n" + lines("+{t}.0E-03,{u},{y}"), PLACES),
    "Siglent": (
        "Record Length,Analog:8\nVertical Scale,CH1:1.0,CH2:2.0\nSource,CH1,CH2\n"
        "Second,Volt,Volt\n" + lines("{t},{u},{y}"),
        CHANNELS,
    ),
    "Siglent without names": ("Sample Rate,1e8\nSecond,Volt,Volt\n" + lines("{t},{u},{y}"), PLACES),
    "PicoScope": (
        "Time;Channel A;Channel B\n(ms);(V);(mV)\n\n" + lines("{t},0;{u};{y}").replace(".", ","),
        {"inputs": "Channel A", "outputs": "Channel B"},
    ),
    "two rows of units": (
        '"TOA5","Station","1234"\n"TIMESTAMP","u","y"\n"TS","V","Deg C"\n"","Smp","Avg"\n'
        + lines('"2024-01-02 10:00:0{t}",{u},{y}'),
        {},
    ),
    "numbers over units": ("1,2\nVolt,Volt\n" + lines("{u},{y}"), {"inputs": 1, "outputs": 2}),
    "a logger's channels": ("Time,101,102\n" + lines("{t},{u},{y}"), PLACES),
    "unknown units": ("t,flow,level\nsecs,litres,metres\n" + lines("{t},{u},{y}"), PLACES),
    "a printed frame": ("   u  y\n" + lines("{t}  {u}  {y}"), {}),
    "a closing line": ("u,y\n" + lines("{u},{y}") + "End of data\n", {}),
    "a title with a channel's name": ("Input,PRBS\nRate,1\nt,a,b\n" + lines("{t},{u},{y}"), PLACES),
    "a line break in a cell": ("u,y,note\n" + lines("{u},{y},{x}", first=['"was\n5,6,7"'] * 8), {}),
    "a line break in a name": ('"u\n[V]","y\n[m]"\n' + lines("{u},{y}"), {}),
    "a quote left open": ('"Tank\nu,y,note\n' + lines('{u},{y},"ok"'), {}),
    "LabVIEW, decimal commas": (LVM.replace(".", ",").replace("\n", "\r\n"), {}),
    "LabVIEW, commas": (LVM.replace("\t", ",").replace("Tab", "Comma"), {}),
    "LabVIEW, no times": (labview(segment("X_Value\tu\ty", "\t{u}\t{y}")), {}),
    "LabVIEW by position": (labview(segment("X_Value\tA\tA 1", "\t{u}\t{y}\tok")), PLACES),
    "LabVIEW, a time each": (labview(segment("X_Value\tu\tX_Value\ty", "{t}\t{u}\t{t}\t{y}")), {}),
    "LabVIEW, a special block": (
        LVM.replace("Channels", "***Start_Special***\n1\t2\t3\n***End_Special***\nChannels"),
        {},
    ),
    "LabVIEW, a point at a time": (
        labview(
            *(segment("X_Value\tu\ty", "\t{u}\t{y}", slice(t, t + 1)) for t in range(8))
        ).replace("8\t8", "1\t1"),
        {},
    ),
}


@pytest.mark.parametrize("name", STORED)
def test_stored_exports(name):
    read = Read((FIXTURES / "instruments" / name).read_bytes(), **STORED[name])
    assert (read.runs, read.warnings) == ((DATA,), "")


@pytest.mark.parametrize("name", EXPORTS)
def test_exports(name):
    text, options = EXPORTS[name]
    read = Read(text, **options)
    assert (read.runs, read.warnings) == ((DATA,), "")


@pytest.mark.parametrize(
    "name", ["Tektronix", "Rigol", "Keysight", "Siglent", "PicoScope", "unknown units"]
)
def test_their_time_is_checked(name):
    text, options = EXPORTS[name]
    rows = text.splitlines(keepends=True)
    assert "has a gap" in Read("".join(rows[:-4] + rows[-3:]), **options).warnings
    read = Read(text + text, **options)
    assert (read.runs, read.warnings) == ((DATA, DATA), "")


def test_labview_segments_are_runs():
    parts = (segment("X_Value\tu\ty", "\t{u}\t{y}", span) for span in (slice(3), slice(3, 8)))
    assert Read(labview(*parts)).runs == HALVES


def test_labview_never_groups_thousands():
    text = labview(segment("X_Value\tu\ty", "\t1,000\t2,500", slice(1)))
    assert Read(text).runs == (ei.Trajectory([1], [2.5]),)


def test_truth_values_are_on_and_off():
    assert Read("u,y\nTRUE,1\nFalse,2\n").runs == (ei.Trajectory([1, 0], [1, 2]),)


@pytest.mark.parametrize("where", [0, 3, 7, slice(None)], ids=str)
@pytest.mark.parametrize("note", ["# check", '"# a, b"', "% full", "#1"])
def test_a_remark_may_start_like_a_comment(note, where):
    notes = ["ok"] * 8
    notes[where] = [note] * 8 if where == slice(None) else note
    read = Read("note,u,y\n" + lines("{x},{u},{y}", first=notes))
    assert read.runs == (DATA,)
    assert "starts like a comment" in read.warnings


@pytest.mark.parametrize(
    ("text", "options", "count", "words"),
    [
        ("Gain,1.5,2\n" + lines("{t},{u},{y}"), PLACES, 8, "row 1 is taken for a title, but"),
        ("Source,1,2\n" + lines("{t},{u},{y}"), PLACES, 8, "row 1 is taken for the header, but"),
        ("1,2\n" + lines("{u},{y}"), {"inputs": 1, "outputs": 2}, 9, "could number the channels"),
        ("Gain,1,1\n" + lines(",{u},{y}"), PLACES, 9, "row 1 is read as a sample"),
        ("z,u,y\n" + lines("{t},{u},{y}") + "mean,1,2", {}, 9, "row 10 is read as a sample"),
        ("u,y,z\n1,2,3\n1,2\n1,2,3\n", {}, 3, "row 3: the row has 2 of 3 cells"),
        ("x-axis,1,2\n" + lines("{t},{u},{y}"), {"inputs": 1, "outputs": 2}, 8, "as a position"),
        ("# test 1\nu,y\n1,2\n# test 2\n3,4\n", {}, 2, "row 4: skipped a comment like row 1"),
        ("date,u,y\n2024-01-01,1,2\n#2024-01-02,1,2\n2024-01-03,1,2\n", {}, 2, "like a sample"),
    ],
)
def test_a_row_that_could_be_either_is_named(text, options, count, words):
    read = Read(text, **options)
    assert list(map(len, read.runs)) == [count]
    assert words in read.warnings


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Time stamp u y z\n1 2 3 4\n", "4 of 5 cells"),
        ("t,y\n0,1\n1,2\n", "there is no input"),
        ('u,y,note\n1,2,"a\nb"\n3,x,c\n', "row 4, column 2"),
        (LVM.replace("\n3\t2", "\nx\tx"), "row 16"),
        (",".join(f"u{j}" for j in range(15_000)) + ",y\n", "inputs is past the limit"),
    ],
    ids=range(5),
)
def test_refusals(text, words):
    with pytest.raises(ei.InputError, match=words):
        Read(text)
