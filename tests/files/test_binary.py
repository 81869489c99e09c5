"""Other libraries' objects and files, against the real libraries."""

import sys

import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
import scipy.signal

import exactid as ei

from ..cases import FIXTURES, GOOD

U, Y = np.array(GOOD.u, float), np.array(GOOD.y, float) / 10
DATA = ei.Trajectory(GOOD.u, [[x / 10 for x in y] for y in GOOD.y])
FRAME = pd.DataFrame({"y2": Y[:, 1], "u1": U[:, 0], "u2": U[:, 1], "y1": Y[:, 0]})
TANK = ei.read_model(FIXTURES / "four-tank.json")


def arrays(model):
    return {name: np.array(getattr(model.system, name), float) for name in "ABCD"}


def test_workbooks(tmp_path):
    path = tmp_path / "data.xlsx"
    FRAME.to_excel(path, index=False, startrow=2)
    assert ei.read_trajectory(path) == DATA
    book = openpyxl.load_workbook(path)
    book.copy_worksheet(book.active)["A5"] = None
    book.save(path)
    with pytest.raises(ei.InputError, match="sheet="):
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
    with pytest.warns(ei.ExactidWarning, match='layout="columns"'):
        ei.read_trajectory(saved(u=U.T, y=Y.T))
    for values, words in [
        ({"u": U}, "no variable 'y'"),
        ({"u": U, "y": Y[1:]}, "14 x 2.*13 x 2"),
        ({"u": U, "y": Y * np.nan}, "row 1, channel 1 of y"),
        ({"u": U, "y": np.stack([Y, Y], 2)}, "several runs"),
        ({"u": U, "y": np.array([Y, Y[1:]], object)}, "several runs|Object arrays"),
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
