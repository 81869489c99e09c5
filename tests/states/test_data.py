"""State data as people give them: arrays, tables, MATLAB's files and python-control's responses."""

import pickle
from pathlib import Path

import control
import numpy as np
import pytest
from scipy.io import savemat

import exactid as ei

from ..cases import FIXTURES
from .reference import ONE_GAIN

X, U = np.array([[1, 1, 3, -1, 7], [0, 1, -2, 0, 2.5]]), np.array([[2, -1, 3, 1.5]])
DATA = ei.StateData(X.T, U.T)


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def table(text, **options):
    Path("log.csv").write_text(text.replace("|", "\n"))
    return ei.read_states("log.csv", **options)


def test_both_layouts_and_an_unused_last_input():
    assert ei.StateData.from_columns(X, U) == ei.StateData(X.T, [*U[0], np.nan]) == DATA
    assert ei.StateData.from_columns(X, np.zeros((0, 4))) == ei.StateData(X.T, np.zeros((4, 0)))
    assert (ei.StateData(X.T).m, ei.StateData([[1]], np.zeros((0, 2))).m) == (0, 2)
    assert (ei.StateData(X.T, []).m, ei.StateData([[1]], []).m) == (0, 1)


def test_a_trajectory_gives_its_outputs_as_the_state():
    found = ei.informative_for(ei.Trajectory([-1, -1, 5], ONE_GAIN.x), "stabilization")
    assert found.data == ONE_GAIN and found


def test_responses_give_their_states_and_not_their_outputs():
    plant = control.ss([[1, 2], [-1, 0]], [[0, 1], [1, 0]], [[1, 1]], 0, dt=1)
    u = [[1, 0, 2, 0, 1, 1], [0, 1, 1, 3, 0, 0]]
    forced, steps = control.forced_response(plant, U=u), control.step_response(plant, 4)
    assert ei.StateData.from_response(forced).n == 2
    for data in (forced, steps, [forced, steps]):
        found = ei.informative_for(data, "identification")
        assert found and found.plant.B.tolist() == [[0, 1], [1, 0]]
    free = ei.informative_for(control.initial_response(plant, 4, [1, 0]), "stability")
    assert free.plant.A.tolist() == [[1, 2], [-1, 0]] and not free
    with pytest.raises(ei.InputError, match="2 runs"):
        ei.StateData.from_response(steps)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: ei.StateData(X.T, [1, 2]), "5 samples and the input 2"),
        (lambda: ei.StateData(X, U[0]), "from_columns"),
        (lambda: ei.StateData([]), "no states"),
        (lambda: ei.StateData([[0] * 31] * 40), "31 states are past the limit of 30"),
        (
            lambda: ei.informative_for([DATA, ei.StateData(X.T)], "stability"),
            "run 2 has n = 2, m = 0",
        ),
        (lambda: ei.informative_for([], "stability"), "no runs"),
        (lambda: ei.informative_for(X, "stability"), "must be a StateData"),
        (lambda: ei.informative_for(DATA, "lqr"), "one of identification, .* not 'lqr'"),
    ],
)
def test_bad_calls_name_their_cause(call, words):
    with pytest.raises(ei.InputError, match=words):
        call()


@pytest.mark.filterwarnings("ignore::exactid.ExactidNote")
@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("u1,x1,x2|-1,1,0|-1,0.5,1|,-0.25,1", {}),
        ("x2,x1,u|0,1,-1|1,0.5,-1|1,-0.25", {}),
        ("t,u,x_1,X[2]|0,-1,1,0|1,-1,0.5,1|2,NaN,-0.25,1", {}),
        ("u;x1 [m];x2 [m/s]|-1;1;0|-1;0,5;1|7;-0,25;1", {}),
        ("u1,y1,y2|-1,1,0|-1,0.5,1|0,-0.25,1", {}),
        ("F,pos,vel|-1,1,0|-1,0.5,1|,-0.25,1", {"inputs": "F", "states": "pos,vel"}),
        ("-1,1,0|-1,0.5,1|,-0.25,1", {"inputs": 1, "states": [2, 3]}),
    ],
)
def test_tables(text, options):
    assert table(text, **options) == (ONE_GAIN,)


@pytest.mark.filterwarnings("ignore::exactid.ExactidNote")
def test_several_runs_in_a_table():
    runs = ei.StateData([1, 2], [3]), ei.StateData([4, 5, 6], [7, 8])
    assert table("run,u,x|a,3,1|a,,2|b,7,4|b,8,5|b,,6") == runs
    assert table("u,x|3,1|,2|u,x|7,4|8,5|,6") == runs
    assert table("t,u,x|0,3,1|1,,2|0,7,4|1,8,5|2,,6") == runs
    assert table("u,x|3,1|,2|7,4|8,5|,6", gaps="split") == runs
    assert table("x|1|2|4") == (ei.StateData([1, 2, 4]),)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("u,x|3,1|,2|7,4", "row 3: an input is missing"),
        ("u,x|3,1|7,|7,4", "row 3"),
        ("force,x1|3,1|7,4", "cannot tell the inputs"),
        ("u,pos|3,1|7,4", "cannot tell the states"),
        ("3,1|7,4", "no header"),
        ("u,x1,x1|3,1,1|7,4,4", "several columns"),
        ("u,x1", "no states"),
    ],
)
def test_bad_tables_name_their_cause(text, words):
    with pytest.raises(ei.InputError, match=words):
        table(text)


def test_a_state_that_may_be_missing_is_named():
    with pytest.warns(ei.ExactidWarning, match="is one missing"):
        table("u,x1,x3|3,1,1|7,4,4")


@pytest.mark.parametrize(
    "arrays",
    [
        {"X": X, "U": U},
        {"x": X.T, "u": U.T},
        {"X": X, "U": U.T},
        {"X": X.T, "U": U[0]},
        {"X": X, "U": np.append(U, 9)},
    ],
)
@pytest.mark.filterwarnings("ignore::exactid.ExactidNote")
def test_arrays_in_either_layout(arrays):
    savemat("d.mat", arrays)
    np.savez("d.npz", **arrays)
    savemat("struct.mat", {"log": arrays})
    assert ei.read_states(["d.mat", "d.npz", "struct.mat"]) == (DATA,) * 3


def test_arrays_that_allow_both_layouts_say_what_was_assumed():
    savemat("d.mat", {"X": X[:, :3], "U": U[:, :2]})
    with pytest.warns(ei.ExactidNote, match="each column is read as a sample"):
        assert ei.read_states("d.mat") == (ei.StateData(X.T[:3], U.T[:2]),)
    assert ei.read_states("d.mat", layout="rows") == (ei.StateData(X[:, :3], U[:, :2]),)


@pytest.mark.filterwarnings("ignore::exactid.ExactidNote")
def test_cells_and_a_third_axis_hold_runs():
    def cells(*arrays):
        holder = np.empty(len(arrays), object)
        holder[:] = list(map(np.copy, arrays))
        return holder

    savemat("cells.mat", {"X": cells(X, X[:, :4]), "U": cells(U, U[:, :3])})
    assert ei.read_states("cells.mat") == (DATA, ei.StateData(X.T[:4], U.T[:3]))
    savemat("cube.mat", {"X": np.dstack([X] * 3), "U": np.dstack([U] * 3)})
    assert ei.read_states("cube.mat") == (DATA,) * 3
    savemat("free.mat", {"X": X, "U": []})
    assert ei.read_states("free.mat") == (ei.StateData(X.T),)


@pytest.mark.parametrize(
    ("arrays", "words"),
    [
        ({"X": X, "U": np.ones((3, 3))}, "X is 2 x 5 and U is 3 x 3"),
        ({"Y": X, "U": U}, "no variable 'X'"),
        ({"X": X * 1j, "U": U}, "real numbers"),
        ({"X": X * np.nan, "U": U}, "finite"),
    ],
)
@pytest.mark.filterwarnings("ignore::exactid.ExactidNote")
def test_bad_arrays_name_their_cause(arrays, words):
    savemat("d.mat", arrays)
    with pytest.raises(ei.InputError, match=words):
        ei.read_states("d.mat")


def test_stored_files_still_open():
    assert ei.read_states(FIXTURES / "v4" / "states.csv") == (ONE_GAIN,)
    data, report, overview = pickle.loads((FIXTURES / "v4" / "states.pickle").read_bytes())
    assert (data, report) == (ONE_GAIN, ei.informative_for(ONE_GAIN, "stabilization"))
    assert overview["stabilization"] == report and ei.verify(ei.certificate(overview))
