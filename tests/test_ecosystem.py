"""Other libraries' objects and files, against the real libraries."""

import json
import sys
from fractions import Fraction

import control
import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
import scipy.signal
import sympy

import exactid as ei

from .cases import FIXTURES, GOOD, PAPER

U, Y = np.array(GOOD.u, float), np.array(GOOD.y, float) / 10
DATA = ei.Trajectory(GOOD.u, [[x / 10 for x in y] for y in GOOD.y])
FRAME = pd.DataFrame({"y2": Y[:, 1], "u1": U[:, 0], "u2": U[:, 1], "y1": Y[:, 0]})
TANK = ei.read_model(FIXTURES / "four-tank.json")


def arrays(model):
    return {name: np.array(getattr(model.system, name), float) for name in "ABCD"}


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
    with pytest.raises(ei.InputError, match=r"y\[3\]\[0\]"):
        ei.Trajectory.from_frame(FRAME.replace(0.3, np.nan))


def test_a_response_of_python_control():
    response = control.forced_response(PAPER.system.to_control(), None, U.T, [1, 1, 0])
    assert ei.Trajectory.from_response(response) == GOOD
    with pytest.raises(ei.InputError, match="2 runs"):
        ei.Trajectory.from_response(control.step_response(PAPER.system.to_control(), 5))
    single = control.step_response(control.ss(0.5, 1, 1, 0, True), 2)
    assert ei.Trajectory.from_response(single) == ei.Trajectory([1, 1, 1], [0, 1, 1.5])


def test_their_simulation_of_our_model_matches_ours():
    data = ei.run_experiment(TANK.plant(), m=2, p=2, max_states=6).data
    model = ei.identify(data, max_states=6)
    x0, ours = np.array(model.x0, float), np.array(model.simulate(GOOD.u).y, float)
    response = control.forced_response(model.system.to_control(), None, U.T, x0)
    np.testing.assert_allclose(response.outputs.T, ours, atol=1e-12)
    _, outputs, _ = scipy.signal.dlsim(model.system.to_scipy(), U, x0=x0)
    np.testing.assert_allclose(outputs, ours, atol=1e-12)


@pytest.mark.parametrize("system", [TANK.system, ei.System([], [], [[]], [[2, 0.5]])], ids=repr)
def test_round_trips(system):
    assert ei.System.from_control(system.to_control(0.1)) == system
    assert ei.System.from_scipy(system.to_scipy(0.1)) == system
    assert ei.System(*map(sympy.Matrix, (system.A, system.B, system.C, system.D))) == system


def test_transfer_functions():
    z, top, bottom = sympy.Symbol("z"), [2, -1], [1, -0.8, 0.15]  # z - 0.5 cancels
    for system in (
        ei.System.from_transfer_function(top, bottom),
        ei.System.from_transfer_function((2 * z - 1) / (z**2 - 0.8 * z + 0.15)),
        ei.System.from_control(control.tf(top, bottom, True)),
        ei.System.from_scipy(scipy.signal.dlti(top, bottom)),
        ei.System.from_scipy(scipy.signal.dlti([], [0.3], 2)),
    ):
        assert ei.isomorphism(system, ei.System(0.3, 1, 2))
    two = ei.System.from_control(control.tf([[[1], [1, 0]]], [[[1, 2], [1, 3]]], True))
    assert two.transfer_matrix() == sympy.Matrix([[1 / (z + 2), z / (z + 3)]])


@pytest.mark.parametrize(
    ("convert", "model"),
    [
        (ei.System.from_control, control.ss(-1, 1, 1, 0)),
        (ei.System.from_control, control.tf([1, 0], [1])),
        (ei.System.from_scipy, scipy.signal.lti([1], [1, 1])),
    ],
)
def test_continuous_time_is_refused_with_advice(convert, model):
    with pytest.raises(ei.InputError, match=r"continuous-time.*(sample|to_discrete)\(dt\)"):
        convert(model)


def test_workbooks(tmp_path):
    path = tmp_path / "data.xlsx"
    FRAME.to_excel(path, index=False, startrow=2)
    assert ei.read_trajectory(path) == DATA
    book = openpyxl.load_workbook(path)
    book.copy_worksheet(book.active)["A5"] = None
    book.save(path)
    with pytest.raises(ei.InputError, match="--sheet"):
        ei.read_trajectory(path)
    assert ei.read_trajectory(path, sheet="Sheet1") == DATA
    with pytest.raises(ei.InputError, match="row 5, column 1"):
        ei.read_trajectory(path, sheet="Sheet1 Copy")
    book["Sheet1"]["A5"] = "=1+1"
    book.save(path)
    with pytest.raises(ei.InputError, match=r"row 5, column 1.*not yet computed"):
        ei.read_trajectory(path, sheet="Sheet1")


SAVERS = {"mat": scipy.io.savemat, "npz": lambda path, values: np.savez(path, **values)}


@pytest.mark.parametrize("kind", SAVERS)
def test_variables(kind, tmp_path):
    path = tmp_path / f"file.{kind}"

    def saved(**values):
        SAVERS[kind](path, values)
        return path

    assert ei.read_trajectory(saved(u=U, y=Y)) == DATA
    assert ei.read_trajectory(saved(U=U.T, Y=Y.T), layout="columns") == DATA
    assert ei.read_trajectory(saved(a=U[:, :1], b=U[:, 1:], y=Y), inputs="a,b") == DATA
    with pytest.warns(ei.ExactidWarning, match="--layout columns"):
        ei.read_trajectory(saved(u=U.T, y=Y.T))
    for values, words in [
        ({"u": U}, "no variable 'y'"),
        ({"u": U, "y": Y[1:]}, "14 x 2.*13 x 2"),
        ({"u": U, "y": Y * np.nan}, r"y\[0\]\[0\]"),
        ({"u": U, "y": np.stack([Y, Y], 2)}, "several runs"),
        ({"u": U, "y": np.array([Y, Y[1:]], object)}, "cell array|Object arrays"),
    ]:
        with pytest.raises(ei.InputError, match=words):
            ei.read_trajectory(saved(**values))
    with pytest.raises(ei.InputError, match="chosen twice"):
        ei.read_trajectory(saved(data=U), inputs="data", outputs="data")
    assert ei.read_model(saved(**arrays(TANK), x0=[1, 0, 0, 1])) == TANK
    assert ei.read_system(saved(A=0.5, B=1, C=2)) == ei.System(0.5, 1, 2)
    path.write_bytes(saved(u=U, y=Y).read_bytes()[:200])
    with pytest.raises(ei.InputError):
        ei.read_trajectory(path)


def test_matlab_row_vectors_are_one_channel(tmp_path):
    scipy.io.savemat(tmp_path / "data.mat", {"u": U[:, 0], "y": Y})
    with pytest.warns(ei.ExactidNote, match="row vector u"):
        assert ei.read_trajectory(tmp_path / "data.mat") == ei.Trajectory(U[:, 0], Y)


def test_a_missing_extra_is_named(tmp_path, monkeypatch):
    FRAME.to_excel(tmp_path / "data.xlsx")
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(ei.MissingExtraError, match=r"exactid\[excel\]"):
        ei.read_trajectory(tmp_path / "data.xlsx")


def test_json_numbers_never_pass_through_floats(tmp_path):
    path = tmp_path / "system.json"
    path.write_text(f'{{"A": [[0.1000000000000000000001]], "B": [[{"7" * 5000}]], "C": [["1/3"]]}}')
    model = ei.read_model(path)
    assert model == ei.Model(ei.System(Fraction(10**21 + 1, 10**22), "7" * 5000, "1/3"))
    ei.write_system(path, model)
    assert ei.read_model(path) == model
    assert json.loads(path.read_text())["C"] == [["1/3"]]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"A": [[1]], "B": [[1]]}', "lacks C"),
        ('{"A": [[1]], "B": [[1]], "C": [[true]]}', r"C\[0\]\[0\]"),
        ('{"A": [[NaN]], "B": [[1]], "C": [[1]]}', r"A\[0\]\[0\]"),
        ('{"A": [[1e999999999999]], "B": 1, "C": 1}', "limit"),
        ('{"A": 1, "B": 1, "C": 1, "x0": [1, 2]}', "x0"),
        ('{"A": 1, "B": 1, "C": 1, "d": 1}', "spelt D"),
        ('{"A": 1, "B": 1, "C": 1, "A": 2}', "twice"),
        ('{"A": 1, "B": 1, "C": 1, "dt": 0}', "continuous"),
        ('{"A": 1, "B": 1, "C": 1, "version": 2}', "newer"),
        ('{"A": 1,\n "B": }', "line 2"),
        ("[" * 100_000, "nested"),
    ],
    ids=range(11),
)
def test_bad_system_files(text, words, tmp_path):
    (tmp_path / "system.json").write_text(text)
    with pytest.raises(ei.InputError, match=f"system.json.*{words}"):
        ei.read_model(tmp_path / "system.json")
