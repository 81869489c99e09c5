import control
import numpy as np
import pandas as pd
import pytest

import exactid as ei

from ..cases import GOOD, PAPER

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
