import control
import numpy as np
import pandas as pd
import pytest

import exactid as ei

from ...cases import GOOD, PAPER

U, Y = np.array(GOOD.u, float), np.array(GOOD.y, float) / 10
DATA = ei.Trajectory(GOOD.u, [[x / 10 for x in y] for y in GOOD.y])
FRAME = pd.DataFrame({"y2": Y[:, 1], "u1": U[:, 0], "u2": U[:, 1], "y1": Y[:, 0]})


def test_arrays_and_frames():
    assert ei.Trajectory(U, Y) == ei.Trajectory(U.astype(bool), Y.astype("float32")) == DATA
    assert ei.Trajectory.from_columns(U.T, Y.T) == DATA
    mixed = FRAME.astype({"y1": "float32", "u1": "int64"})
    assert ei.Trajectory(mixed[["u1", "u2"]], mixed[["y1", "y2"]]) == DATA
    assert ei.Trajectory.from_frame(mixed) == DATA
    assert ei.Trajectory(FRAME.u1, FRAME.y1) == ei.Trajectory(U[:, 0], Y[:, 0])
    assert ei.Trajectory(np.zeros((0, 2)), np.zeros((0, 3))).p == 3


def test_frames_with_faults():
    with pytest.warns(ei.ExactidWarning, match="gap"):
        ei.Trajectory.from_frame(FRAME.drop(5))
    for frame in (pd.concat([FRAME, FRAME]), pd.concat([FRAME, FRAME], keys=["a", "b"])):
        with pytest.raises(ei.InputError, match="several runs"):
            ei.Trajectory.from_frame(frame)
    with pytest.raises(ei.InputError, match=r"row 3, column 4.*runs_from with gaps="):
        ei.Trajectory.from_frame(FRAME.replace(0.3, np.nan))


def test_a_response_of_python_control():
    response = control.forced_response(PAPER.system.to_control(), None, U.T, [1, 1, 0])
    assert ei.Trajectory.from_response(response) == GOOD
    with pytest.raises(ei.InputError, match="2 runs"):
        ei.Trajectory.from_response(control.step_response(PAPER.system.to_control(), 5))
    single = control.step_response(control.ss(0.5, 1, 1, 0, True), 2)
    assert ei.Trajectory.from_response(single) == ei.Trajectory([1, 1, 1], [0, 1, 1.5])


def test_responses_with_uneven_times_or_no_input():
    response = control.TimeResponseData([0, 1, 2, 7], [1.0, 2, 3, 4], inputs=[1.0, 0, 0, 0])
    with pytest.warns(ei.ExactidWarning, match="has a gap"):
        assert len(ei.Trajectory.from_response(response)) == 4
    with pytest.raises(ei.InputError, match="no inputs"):
        ei.runs_from(control.initial_response(control.ss(0.5, 1, 1, 0, True), 3, 1))


@pytest.mark.parametrize("respond", [control.step_response, control.impulse_response])
def test_each_trace_is_a_run(respond):
    response = respond(PAPER.system.to_control(), 5)
    later = respond is control.step_response
    inputs = [[unit] + [[later * x for x in unit]] * 5 for unit in ([1, 0], [0, 1])]
    runs = tuple(map(PAPER.system.simulate, inputs))
    frame = response.to_pandas()[["trace", "u[0]", "u[1]", "y[0]", "y[1]"]]
    assert ei.runs_from(response) == ei.runs_from(frame) == runs
    assert ei.runs_from([response, response]) == runs * 2


def test_runs_in_a_frame():
    parts = [FRAME[:5], FRAME[5:].reset_index(drop=True)]
    labelled = FRAME.assign(run=["a"] * 5 + ["b"] * 9)
    for frame in (
        parts,
        labelled,
        labelled.set_index("run"),
        labelled.set_index("run", append=True),
        pd.concat(parts),
        pd.concat(parts, keys=["a", "b"]),
    ):
        assert ei.runs_from(frame) == (DATA[:5], DATA[5:])


@pytest.mark.parametrize(
    "index",
    [
        pd.RangeIndex(14),
        pd.date_range("2024-03-30 20:00", periods=14, freq="h", tz="Europe/Amsterdam"),
        pd.timedelta_range(0, periods=14, freq="5ns"),
        pd.timedelta_range(0, periods=14, freq="5h"),
        pd.period_range("2024-01-25", periods=14, freq="D"),
    ],
    ids=range(5),
)
def test_gaps_in_a_frame(index):
    frame = FRAME.set_axis(index)
    assert ei.runs_from(frame) == (DATA,)
    holed = frame.astype({"y1": "Float32", "u1": "Int64"})
    holed.iloc[5, 3] = holed.iloc[5, 1] = pd.NA
    for gappy in (frame.drop(index[5]), holed):
        with pytest.warns(ei.ExactidNote, match="row 5"):
            assert ei.runs_from(gappy, gaps="split") == (DATA[:5], DATA[6:])


def test_columns_chosen_by_an_index():
    for frame in (FRAME[["u1", "u2", "y1", "y2"]], pd.DataFrame(np.hstack([U, Y]))):
        names = frame.columns
        assert ei.Trajectory.from_frame(frame, inputs=names[:2], outputs=names[2:]) == DATA
        assert ei.Trajectory.from_frame(frame, inputs=np.array([1, 2]), outputs=(3, 4)) == DATA


def test_runs_in_arrays():
    assert ei.runs_from(U.reshape(2, 7, 2), Y.reshape(2, 7, 2)) == (DATA[:7], DATA[7:])
    assert ei.runs_from([U[:5], U[5:]], [Y[:5], Y[5:]]) == (DATA[:5], DATA[5:])
    assert ei.runs_from(list(U.T), list(Y.T)) == tuple(map(ei.Trajectory, U.T, Y.T))
    assert ei.runs_from(U, Y) == ei.runs_from(U.tolist(), Y.tolist()) == (DATA,)
    masked = np.ma.masked_array(Y, np.arange(28).reshape(14, 2) == 10)
    with pytest.warns(ei.ExactidNote, match="row 5"):
        assert ei.runs_from(U, masked, gaps="split") == (DATA[:5], DATA[6:])
    with pytest.raises(ei.InputError, match="runs_from"):
        ei.Trajectory(U.reshape(2, 7, 2), Y.reshape(2, 7, 2))
    with pytest.raises(ei.InputError, match="2 runs, but y holds 1"):
        ei.runs_from([U, U], [Y])
