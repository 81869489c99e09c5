"""Several runs, gaps, and the columns that tell the time."""

import pickle
import random
import warnings
from fractions import Fraction

import pytest

import exactid as ei

from .samples import DATA, HALVES, Read, lines

A, B = slice(3), slice(3, 8)
NAMED = {"inputs": "u", "outputs": "y"}


def beside(name, values):
    return f"{name},u,y\n" + lines("{x},{u},{y}", first=list(values))


MARKED = {
    "run column": beside("run", "11122222"),
    "labels": beside("Trial ID", "aaabbbbb"),
    "merged cells": beside("run", ["a", "", "", "b", "", "", "", ""]),
    "header": "u,y\n" + lines("{u},{y}", A) + "\nu,y\n" + lines("{u},{y}", B),
    "header behind #": "# u y\n" + lines("{u} {y}", A) + "# u y\n" + lines("{u} {y}", B),
    "another order": "u,y\n" + lines("{u},{y}", A) + "y,u\n" + lines("{y},{u}", B),
    "another width": "u,y\n" + lines("{u},{y}", A) + "t,u,y\n" + lines("{t},{u},{y}", B),
    "titles and units": "".join(f"Rate,5\nu,y\nV,m\n{lines('{u},{y}', x)}" for x in (A, B)),
    "comment": "u,y\n# run 1\n" + lines("{u},{y}", A) + "# run 2\n" + lines("{u},{y}", B),
    "title": "u y\nRun 1\n" + lines("{u} {y}", A) + "\nRun 2\n" + lines("{u} {y}", B),
    "any title": "Test 1\nu,y\n" + lines("{u},{y}", A) + "Test 2\n" + lines("{u},{y}", B),
    "time": beside("t", [0, 1, 2, 0, 1, 2, 3, 4]),
    "time with jitter": beside("time", [0.01, 1, 2.1, 0, 0.9, 2, 3, 4]),
    "two levels of an index": beside(
        ",", [f"{'ab'[i > 2]},{i % 3 if i < 3 else i - 3}" for i in range(8)]
    ),
    "an index": beside("n", [1, 2, 3, 1, 2, 3, 4, 5]),
    "a stopwatch": beside("time", [f"00:00:0{s}" for s in "01201234"]),
}


@pytest.mark.parametrize("name", MARKED)
def test_marked_runs(name, tmp_path):
    read = Read(MARKED[name])
    assert (read.runs, read.warnings) == (HALVES, "")
    rows = MARKED[name].splitlines()
    for run, origin in zip(read.runs, read.origins):
        assert not origin.cut
        assert all(str(float(y)) in rows[n - 1] for (y,), n in zip(run.y, origin.rows, strict=True))
    (tmp_path / "log").write_text(MARKED[name])
    with warnings.catch_warnings(), pytest.raises(ei.InputError, match=r"row \d+.*read_runs"):
        warnings.simplefilter("ignore")
        ei.read_trajectory(tmp_path / "log")


def test_runs_that_are_sorted_by_time():
    text = "t,run,u,y\n" + "".join(f"{t},a,{t},1\n{t},b,{t},2\n" for t in range(3))
    assert Read(text).runs == tuple(ei.Trajectory([0, 1, 2], [y] * 3) for y in (1, 2))


def test_a_header_at_the_end_starts_a_run():
    assert Read("u,y\n" + lines("{u},{y}") + "u,y\n").runs == (DATA, DATA[:0])


@pytest.mark.parametrize("gap", ["", ",", "NaN,1", "1,", "1", "#N/A,#N/A", "1,-", "1,∞", "#1,2"])
def test_gaps(gap):
    text = "u,y\n" + lines("{u},{y}", A) + gap + "\n" + lines("{u},{y}", B)
    read = Read(text, gaps="split")
    assert (read.runs, read.warnings) == (HALVES, "")
    assert [(list(x.rows), x.cut) for x in read.origins] == [
        ([2, 3, 4], True),
        ([6, 7, 8, 9, 10], True),
    ]
    try:
        message = Read(text).warnings
    except ei.InputError as error:
        message = str(error)
    assert "row 5" in message
    assert 'gaps="split"' in message


@pytest.mark.parametrize("fourth", [7, 2, 1])
def test_jumps_in_time(fourth):
    text = beside("t", [0, 1, 2, *range(fourth, fourth + 5)])
    assert Read(text, gaps="split").runs == HALVES
    assert Read(text).runs == (DATA,)
    assert 'gaps="split"' in Read(text).warnings


def test_only_what_comes_before_a_gap_starts_from_rest():
    first, second = Read("u,y\n1,0\n0,1\n0,0.5\n0,\n0,0.125\n0,0.0625\n", gaps="split").runs
    assert ei.certify(first, max_states=1, at_rest=True)
    with pytest.warns(ei.ExactidNote):
        (late,) = ei.runs_from([None, 0, 0], [0, 1, 0.5], gaps="split")
    for data, row in [
        ((first, second), 6),
        (second[1:], 7),
        (pickle.loads(pickle.dumps(second)), 6),
        (late, 1),
    ]:
        with pytest.raises(ei.InputError, match=f"row {row}: the samples after a gap.*at_rest"):
            ei.certify(data, max_states=1, at_rest=True)


def test_only_a_run_with_a_gap_is_cut():
    read = Read("run,u,y,z\n1,1,2,\n1,1,2,3\n2,,2,3\n2,1,2,3\n", gaps="split")
    assert [(list(x.rows), x.cut) for x in read.origins] == [([2, 3], False), ([5], True)]


@pytest.mark.parametrize(
    ("text", "gaps", "words"),
    [
        ("u,y\n1,2\n1,x\n", "split", "'x' is not a number"),
        ("t,u,y\n0,1,2\n1,1,2\nmean,1,2\n", "split", "no sample"),
        ("u,y\n1,\n,2\n", "split", "every sample"),
        ("u,y\n1,2\n", "join", "gaps must be"),
    ],
)
def test_a_wrong_value_is_no_gap(text, gaps, words):
    with pytest.raises(ei.InputError, match=words):
        Read(text, gaps=gaps)


@pytest.mark.parametrize("seed", range(20))
def test_random_gaps_against_their_definition(seed):
    draw = random.Random(seed)
    text, pieces = "run,t,u,y\n", []
    for run in range(3):
        pieces.append([])
        for t in range(30):
            u, y, fate = draw.randrange(9), draw.randrange(9), draw.randrange(24)
            lost = ["", f"{run},{t},,{y}\n", f"{run},{t},{u},nan\n", ",,,\n"]
            text += lost[fate] if fate < 4 else f"{run},{t},{u},{y}\n"
            pieces.append([]) if fate < 4 else pieces[-1].append((u, y))
    expected = tuple(ei.Trajectory(*zip(*piece)) for piece in pieces if piece)
    assert Read(text, gaps="split").runs == expected


@pytest.mark.parametrize("options", [{}, NAMED], ids=["recognised", "chosen"])
@pytest.mark.parametrize("name", ["T", "I", "N", "x", "t [°C]", "step"])
@pytest.mark.parametrize("values", [[20, 21, 22, 20, 21, 22, 21, 20], [0, 1, 1, 0, 1, 0, 0, 1]])
def test_a_signal_is_no_time(name, values, options):
    read = Read(beside(name, values), **options)
    assert (read.runs, read.warnings) == ((DATA,), "")


def test_chosen_columns_overrule_a_guess():
    read = Read(beside("I", [0, 1, 2, 0, 1, 2, 3, 4]), **NAMED)
    assert read.runs == (DATA,)
    assert "starts again" in read.warnings
    assert Read(beside("t", "01201234"), inputs="t", outputs="y").runs[0].y == DATA.y
    assert Read(beside("t", [20, 22, 21, 20, 22, 21, 22, 20]), **NAMED).runs == (DATA,)
    assert Read(beside("batch", "abcdefgh"), **NAMED).runs == (DATA,)


NIGHT = [f"23:59:5{s}" for s in "789"] + [f"00:00:0{s}" for s in "01234"]
CLOCKS = {
    "time": NIGHT,
    "Time ": [f"11:59:5{s} PM" for s in "789"] + [f"12:00:0{s} AM" for s in "01234"],
    "date,time": [f"2024-02-2{8 + (i > 2)},{x}" for i, x in enumerate(NIGHT)],
    "Time,Date": [f"{x},{'01.02' if i > 2 else '31.01'}.2024" for i, x in enumerate(NIGHT)],
    "timestamp": [f"01/0{2 + (i > 2)}/2024 {x}" for i, x in enumerate(NIGHT)],
    "elapsed": [f"{h // 24} days {h % 24:02}:00:00" for h in range(21, 29)],
    "Time": [f"{h}:00:00" for h in range(21, 29)],
    "datetime": [f"2024-03-31T0{h + (h > 1)}:00+0{1 + (h > 1)}:00" for h in range(8)],
    "Date,Time": [f"{45322 + (i > 2)},{x}" for i, x in enumerate(NIGHT)],
    "date,t": [f"2024-01-01,{t}" for t in range(8)],
}


@pytest.mark.parametrize("name", CLOCKS)
def test_clocks(name):
    text = beside(name, CLOCKS[name])
    read = Read(text)
    assert (read.runs, read.warnings) == ((DATA,), "")
    rows = text.splitlines(keepends=True)
    assert Read("".join(rows[:4] + rows[5:]), gaps="split").runs == (DATA[:3], DATA[4:])


def test_a_lost_day_shows_only_in_the_date():
    text = beside("date,time", CLOCKS["date,time"]).replace("02-29", "03-01")
    assert Read(text, gaps="split").runs == HALVES


@pytest.fixture
def files(tmp_path):
    def read(*texts, **options):
        paths = [tmp_path / f"{name}.csv" for name in "ab"]
        for path, text in zip(paths, texts):
            path.write_text(text)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ei.ExactidNote)
            return ei.read_runs(iter(paths), **options)

    return read


def test_columns_are_matched_by_name(files):
    one, two = files("u1,u2,y\n1,2,3\n", "Y1,input 2,U_1\n3,2,1\n")
    assert one == two
    assert two._exact.origins[0].source.endswith("b.csv")
    one, two = files("a,b\n1,2\n", "B,A\n2,1\n", inputs="a", outputs="b")
    assert one == two


@pytest.mark.parametrize(
    ("first", "second", "options", "words"),
    [
        ("u,y\n1,2", "u1,u2,y\n1,2,3", {}, "m = 1.*m = 2"),
        ("u0,u1,y\n1,2,3", "u1,u2,y\n1,2,3", {}, "'u0', 'u1'.*'u1', 'u2'"),
        ("a,b\n1,2", "b,a\n1,2", {"inputs": 1, "outputs": 2}, "'a'.*'b'.*'b'.*'a'"),
    ],
)
def test_runs_with_different_channels(first, second, options, words, files):
    with pytest.raises(ei.InputError, match=r"run 1 \(.*a.csv.*run 2 \(.*b.csv") as caught:
        files(first, second, **options)
    assert caught.match(words)
    with pytest.raises(ei.InputError, match=words):
        Read(f"{first}\n{second}", **options)


def test_a_later_header_that_lacks_a_channel():
    with pytest.raises(ei.InputError, match=r"'u', 'z'.*run 2, from row 3.*run 1 has 'u', 'y'"):
        Read("u,y\n1,2\nu,z\n1,2")


def test_runs_in_other_units_or_at_another_rate(files):
    with pytest.raises(ei.ExactidWarning, match=r"u \[V\].*u \[mV\]"):
        files("u [V],y\n1,2", "u [mV],y\n1,2")
    with pytest.raises(ei.ExactidWarning, match="sampling periods"):
        files("t,u,y\n0,1,2\n1,1,2", "t,u,y\n0,1,2\n2,1,2")


@pytest.mark.parametrize(
    "runs",
    [
        HALVES,
        (DATA[:0], DATA, DATA[:1], DATA[:0]),
        (DATA[:0], DATA[:0]),
        (DATA, ei.Trajectory(["1/3"], [Fraction(1, 10**30)])),
        (ei.Trajectory([1], ["0.10000000000000001"]), DATA),
        (DATA,),
    ],
    ids=range(6),
)
def test_runs_that_we_write_read_back_exactly(runs, tmp_path):
    ei.write_trajectory(tmp_path / "runs.csv", runs)
    assert ei.read_runs(tmp_path / "runs.csv") == runs
    assert ei.read_runs(tmp_path / "runs.csv", gaps="split") == runs
