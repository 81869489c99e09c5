"""A sample time is right, or absent."""

import pickle
import random
import warnings
from datetime import date, timedelta
from fractions import Fraction
from itertools import accumulate
from pathlib import Path

import control
import numpy as np
import pandas as pd
import pytest

import exactid as ei

from .samples import COLUMNS, Read, U, Y, cells, iddata, mat, npz, stored

EVEN = np.arange(8)


def timed(times, name="time"):
    return f"{name},u,y\n" + "".join(f"{t},1,2\n" for t in times)


def step(read):
    """The sample time and its unit. Nothing may be warned of."""
    assert read.warnings == ""
    return read.runs[0].dt, read.runs[0].time_unit


def assert_absent(read):
    assert read.runs[0].dt is None
    assert "sample_time=" in read.notes


@pytest.mark.parametrize(
    ("name", "dt", "unit"),
    [
        ("minutes.csv", "60", "s"),
        ("minutes-seconds.csv", "1", "s"),
        ("ten-ms.csv", "1", None),
        ("since-boot.csv", "2e7", None),
        ("step-conflict.mat", "0.1", None),
        ("octave-iddata.mat", "0.1", None),
        ("fast.lvm", "1.25e-6", None),
    ],
)
def test_stored_files(name, dt, unit):
    assert step(Read(stored(name))) == (Fraction(dt), unit)


@pytest.mark.parametrize(
    "name",
    [
        *["Time (10 ms)", "t [0.1 s]", "Time (1/100 s)", "time_100us", "Time x10 (ms)", "t [5ms]"],
        *["Time (s/10)", "Time (milli seconds)", "Time (tenths of a second)", "time of day"],
        *["Time (half hours)", "Time (h.min)", "Time D", "day_time", "timestamp", "epoch"],
    ],
)
def test_a_unit_that_is_not_plain_is_the_clocks_own(name):
    assert step(Read(timed(1_700_000_000_000 + 3 * EVEN, name), time=1)) == (3, None)


@pytest.mark.parametrize(
    "name", ["t1 [ms]", "TIME (MS)", "time_boot_ms", "Time (in ms)", "Elapsed time, ms"]
)
def test_a_plain_unit(name):
    assert step(Read(timed(3 * EVEN, f'"{name}"'))) == (Fraction("0.003"), "s")


def test_a_clock_that_may_group_thousands():
    text = "Time (ms)\tu\ty\n" + "".join(f"{10_000 + 250 * k:,}\t1\t2.5\n" for k in range(9))
    assert_absent(Read(text))
    assert step(Read(text.replace(".", ","))) == (Fraction("0.00025"), "s")


def test_a_name_and_a_row_of_units_that_differ():
    assert step(Read(timed(3 * EVEN, "Time (ms)").replace("y\n", "y\ns,V,V\n"))) == (3, None)


STAMPS = [f"10:{k:02}" for k in range(8)]


@pytest.mark.parametrize(
    ("text", "dt"),
    [
        (timed(STAMPS, "Time (hh:mm)"), 60),
        (timed(STAMPS, "Time [min:sec]"), 1),
        (timed(STAMPS).replace("y\n", "y\nmm:ss,V,V\n"), 1),
        (timed(f"{x} AM" for x in STAMPS), 60),
        (timed(f"2024-01-01 {x}" for x in STAMPS), 60),
        (timed((f"01/02/24,{x}" for x in STAMPS), "date,time"), 60),
        (timed(STAMPS), None),
        (timed((f"{x}:50" for x in STAMPS), "Time (mm:ss:ff)"), None),
        (timed(["59:58", "59:59", *(f"1:00:{k:02}" for k in range(40))], "Time (mm:ss)"), None),
    ],
    ids=range(9),
)
def test_hours_or_minutes(text, dt):
    read = Read(text)
    if dt:
        assert step(read) == (dt, "s")
    else:
        assert_absent(read)


DAYS = [date(2024, 1, 1) + timedelta(k) for k in range(40)]
MONTHS = [date(2022 + k // 12, 1 + k % 12, 1) for k in range(30)]


@pytest.mark.parametrize("form", ["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%y-%m-%d", "%d/%m/%y"])
def test_dates(form):
    def read(days, after=""):
        return Read(timed((x.strftime(form) + after for x in days), "Date" + ",t" * bool(after)))

    for days in (DAYS, DAYS[:9], DAYS[::7]):
        assert step(read(days)) in [(86400 * (days[1] - days[0]).days, "s"), (None, None)]
    assert read(DAYS).runs[0].dt == (86400 if "Y" in form else None)
    for found in (read(MONTHS), read(MONTHS[6:9]), read(MONTHS[::12]), read(MONTHS, ",10:00")):
        assert_absent(found)
        assert found.warnings == ""
    assert "has a gap" in read(DAYS[:20] + DAYS[25:]).warnings


@pytest.mark.parametrize("name", ["year-first.csv", "monthly.csv"])
def test_stored_dates(name):
    assert_absent(Read(stored(name)))
    assert Read(stored(name)).warnings == ""


@pytest.mark.parametrize(
    ("steps", "row"),
    [
        ([5] * 50 + [7] * 50, 52),
        ([100] * 90 + [95] * 10, 92),
        ([5] * 4 + [7] * 4, 6),
        ([5] * 30 + [6] * 30 + [5] * 40, 62),
        ([10] * 60 + [5] * 40, 62),
        ([5] * 90 + [20] * 10, 93),
    ],
    ids=range(6),
)
def test_a_change_of_rate(steps, row):
    read = Read(timed([0, *accumulate(steps)]))
    assert_absent(read)
    assert read.warnings.startswith(f"file, row {row}:")


def test_the_stored_change_of_rate():
    read = Read(stored("rate-change.csv"))
    assert_absent(read)
    assert "row 52: the step of time ('time') changes by +40%" in read.warnings


@pytest.mark.parametrize("seed", range(30))
def test_jitter_is_no_change_of_rate(seed):
    draw = random.Random(seed)
    errors = [draw.uniform(-0.002, 0.002) for _ in range(draw.choice([20, 100, 500]))]
    stamped = [0.02 * k + error for k, error in enumerate(errors)]
    looped = accumulate(0.02 + error for error in errors)
    assert step(Read(timed(f"{t:.5f}" for t in stamped))) == (Fraction("0.02"), None)
    assert step(Read(timed(f"{t:.5f}" for t in looped)))[0] == pytest.approx(0.02, rel=0.05)


@pytest.mark.parametrize("true", [0.013, 0.1, 0.3, 0.77, 1.04, 1.1, 1.25, 1.5, 1.7, 2.5, 10.05])
@pytest.mark.parametrize("length", [60, 400])
def test_a_clock_that_is_printed_in_whole_numbers(true, length):
    dt = Read(timed(int(k * true + 0.3) for k in range(length))).runs[0].dt
    assert dt is None or dt == pytest.approx(true, rel=0.03)
    assert dt or length < 400 or 1 < true <= 1.5


@pytest.mark.parametrize(
    ("content", "dt", "unit"),
    [
        (npz(u=U, y=Y, t=(1500 * EVEN).astype("m8[ns]")), "1.5e-6", "s"),
        (npz(u=U, y=Y, t=(15 * EVEN).astype("m8[10ps]")), "1.5e-10", "s"),
        (npz(u=U, y=Y, t=(1500 * EVEN).astype("M8[ns]")), "1.5e-6", "s"),
        (npz(u=U, y=Y, t=EVEN + 1, dt=0.25), "0.25", None),
        (mat(**COLUMNS, t=EVEN / 4, Ts=1), "0.25", None),
        (mat(**COLUMNS, t=EVEN / 4, Ts=-1), "0.25", None),
        (mat(**COLUMNS, t=EVEN / 4, Ts=0.25, TimeUnit="hours"), "900", "s"),
        (mat(log={**COLUMNS, "Ts": 2, "TimeUnit": "weeks"}), "2", None),
        (
            mat(z=iddata(InputData=COLUMNS["u"], OutputData=COLUMNS["y"], TimeUnit=cells("min"))),
            "60",
            "s",
        ),
    ],
    ids=range(9),
)
def test_arrays(content, dt, unit):
    assert step(Read(content)) == (Fraction(dt), unit)


def test_sources_that_disagree():
    assert_absent(Read(mat(**COLUMNS, t=EVEN / 4, Ts=0.1)))
    assert_absent(Read(mat(**COLUMNS, dt=0.2, Ts=0.1)))
    assert "has a gap" in Read(mat(**COLUMNS, t=[0, 1, 2, 5, 6, 7, 8, 9], Ts=0.1)).warnings


def test_labview_rows_overrule_settings_that_they_contradict():
    text = stored("fast.lvm").decode()
    assert step(Read(text.replace(".", ","))) == (Fraction("1.25e-6"), None)
    assert_absent(Read(text.replace("1.250000E-6", "0.000001")))


@pytest.mark.parametrize(
    ("index", "dt"),
    [
        (pd.date_range("2024-03-27", periods=8, freq="D", tz="Europe/Amsterdam"), 86400),
        (pd.date_range("2024-10-23", periods=8, freq="D", tz="Europe/Amsterdam"), 86400),
        (pd.period_range("2024-01-25", periods=8, freq="D"), 86400),
        (pd.period_range("2024-01-25", periods=8, freq="h"), 3600),
        (pd.to_timedelta(1500 * EVEN, "ns"), Fraction("1.5e-6")),
        (pd.period_range("2024-01", periods=8, freq="M"), None),
        (pd.date_range("2024-01", periods=8, freq="QS"), None),
    ],
    ids=range(7),
)
def test_the_index_of_a_frame(index, dt):
    frame = pd.DataFrame({"u": U, "y": Y}, index)
    with warnings.catch_warnings():
        warnings.simplefilter("error" if dt else "ignore", ei.ExactidNote)
        assert ei.Trajectory.from_frame(frame).dt == ei.Trajectory(frame.u, frame.y).dt == dt


def test_the_unit_stays_with_the_sample_time():
    (run,) = Read(stored("minutes.csv")).runs
    copies = [run[3:], pickle.loads(pickle.dumps(run)), ei.Trajectory(U, Y, sample_time=run.dt)]
    assert {(copy.dt, copy.time_unit) for copy in copies} == {(60, "s")}


@pytest.mark.filterwarnings("ignore:.*left out")
def test_a_given_sample_time_overrules_every_source(tmp_path):
    (path := tmp_path / "log.csv").write_bytes(stored("monthly.csv"))
    frame = pd.DataFrame({"u": U, "y": Y}, pd.to_timedelta(EVEN, "s"))
    response = control.step_response(control.ss(0.5, 1, 1, 0, True), 2)
    given = {"sample_time": 0.1}
    runs = [
        ei.Trajectory(U, Y, **given),
        ei.Trajectory(frame.u, frame.y, **given),
        ei.Trajectory.from_columns(U, Y, **given),
        ei.Trajectory.from_frame(frame, **given),
        ei.Trajectory.from_response(response, **given),
        ei.read_trajectory(path, **given),
        *ei.read_runs([path, path], **given),
        *ei.runs_from(U, Y, **given),
    ]
    assert {(run.dt, run.time_unit) for run in runs} == {(Fraction("0.1"), None)}
    assert "has a gap" in Read(timed([0, 1, 2, 5, 6]), **given).warnings


@pytest.mark.parametrize("value", [0, -1, "20 ms", "0,5", True, float("nan"), [1]])
def test_a_bad_sample_time(value):
    with pytest.raises(ei.InputError, match="sample_time must be a positive number"):
        ei.Trajectory(U, Y, sample_time=value)


def test_the_flag(cli):
    Path("log.csv").write_bytes(stored("monthly.csv"))
    assert "give --sample-time" in cli("fit log.csv -N 1").err
    assert "--sample-time" not in cli("fit log.csv -N 1 --sample-time 1/12 -o model.json").err
    assert ei.read_model("model.json").dt == Fraction(1, 12)
