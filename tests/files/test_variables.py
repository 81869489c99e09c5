"""What MATLAB and NumPy save."""

import numpy as np
import pytest
import scipy.sparse

import exactid as ei

from .samples import COLUMNS, DATA, HALVES, Read, U, Y, cells, iddata, mat, npy, npz, opaque

u, y = COLUMNS.values()
BOTH, PLACES = np.hstack([u, y]), {"inputs": "1", "outputs": "2"}
ONE = {
    "a struct": (mat(log=COLUMNS, rate=5), {}),
    "one of two": (mat(log=COLUMNS, old={"u": y, "y": u}), {"inputs": "log.u"}),
    "fields": (mat(a={"b": {"v": u, "w": y}}), {"inputs": "a.b.v", "outputs": "a.b.w"}),
    "other names": (mat(input=u, output1=y), {}),
    "objects": (mat(True, **COLUMNS) + opaque("a", "table") + opaque("b", "ss"), {}),
    "iddata": (mat(z=iddata(InputData=cells(u), OutputData=cells(y))), {}),
    "by its name": (mat(z=COLUMNS, old={"u": y, "y": u}), {"inputs": "z", "outputs": "z"}),
    "its fields": (
        mat(z=iddata(InputData=u, OutputData=y)),
        {"inputs": "z.InputData", "outputs": "z.OutputData"},
    ),
    "sparse": (mat(u=scipy.sparse.csc_array(u), y=y), {}),
    "Simulink": (mat(u=u.reshape(1, 1, 8), y=y, tout=np.arange(8)), {}),
    "a temperature": (mat(**COLUMNS, T=[20, 21, 22, 20, 21, 22, 21, 20]), {}),
    "one matrix": (mat(log=BOTH, t=np.arange(8), Ts=1, note="x"), PLACES),
    "its transpose": (mat(log=BOTH.T), PLACES),
    "stated": (mat(log=BOTH.T), {**PLACES, "layout": "columns"}),
    "one of two matrices": (mat(a=BOTH, b=BOTH * 2), {"inputs": "a:1", "outputs": "a:2"}),
    "npy": (npy(BOTH), {"inputs": 1, "outputs": [2]}),
    "npy with fields": (npy(np.rec.fromarrays([U, Y], names="u,y")), {}),
    "a pickle beside": (npz(u=U, y=Y, t=np.array([{}])), {}),
}
TWICE = {"u": np.stack([u, -u, u]), "y": np.stack([y, -y, y])}
MIRRORED = (DATA, ei.Trajectory(-u, -y), DATA)
SEVERAL = {
    "cells": (mat(u=cells(u[:3], u[3:]), y=cells(y[:3], y[3:])), HALVES),
    "iddata": (
        mat(z=iddata(InputData=cells(u[:3], u[3:]), OutputData=cells(y[:3], y[3:]))),
        HALVES,
    ),
    "a struct array": (
        mat(log=np.array([(u[:3], y[:3]), (u[3:], y[3:])], [("u", object), ("y", object)])),
        HALVES,
    ),
    "labels": (npz(**COLUMNS, run=[1, 1, 1, 2, 2, 2, 2, 2]), HALVES),
    "time": (mat(**COLUMNS, t=[0, 1, 2, 0, 1, 2, 3, 4]), HALVES),
    **{
        f"{save.__name__} {axes}": (
            save(**{name: x.transpose(axes) for name, x in TWICE.items()}),
            MIRRORED,
        )
        for save in (mat, npz)
        for axes in ((0, 1, 2), (1, 2, 0))
    },
}


@pytest.mark.parametrize("name", ONE)
def test_one_run(name):
    content, options = ONE[name]
    read = Read(content, **options)
    assert (read.runs, read.warnings) == ((DATA,), "")


@pytest.mark.parametrize("name", SEVERAL)
def test_several_runs(name):
    content, runs = SEVERAL[name]
    read = Read(content)
    assert (read.runs, read.warnings) == (runs, "")


def test_the_axes_are_named_and_a_stated_layout_holds():
    assert "read as run x sample x channel" in Read(npz(**TWICE)).notes
    wide = {name: x.transpose(0, 2, 1) for name, x in TWICE.items()}
    assert Read(npz(**wide), layout="columns").runs == MIRRORED
    assert len(Read(mat(log=BOTH.T), layout="rows", **PLACES).runs[0]) == 2


def test_gaps_in_arrays():
    holed = {"u": np.insert(u, 3, 0), "y": np.insert(y, 3, np.nan).astype("float32")}
    assert Read(npz(**holed), gaps="split").runs == HALVES
    days = np.datetime64("2024-01-01") + np.array([0, 1, 2, 5, 6, 7, 8, 9])
    assert Read(npz(**COLUMNS, t=days), gaps="split").runs == HALVES


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        (mat() + opaque("z", "iddata"), {}, r"'z' \(iddata\), which only MATLAB can read"),
        (mat(y=y), {}, "there is no input"),
        (mat(z=iddata(InputData=np.zeros((8, 0)), OutputData=y)), {}, "there is no input"),
        (mat(z=iddata(InputData=u, OutputData=y, Domain="Frequency")), {}, "frequency-domain"),
        (mat(a=COLUMNS, b=COLUMNS), {}, "'a.u', 'a.y', 'b.u', 'b.y'"),
        (mat(a=BOTH, b=BOTH), PLACES, 'inputs="a:1"'),
        (mat(log=BOTH), {}, "columns of one matrix"),
        (mat(log=BOTH), {"inputs": "1", "outputs": "3"}, "no channel 3"),
        (mat(u=cells(u, u), y=y), {}, "2 in u, 1 in y"),
        (mat(u=u, y=y * 1j), {}, "row 1, y"),
        (mat(**COLUMNS)[:-9], {}, "not a readable"),
        (npz(u=np.zeros((10**9, 0)), y=y), {}, "no input"),
        (npz(u=np.zeros((2, 15_000)), y=[1, 2]), {}, "past the limit"),
    ],
    ids=range(13),
)
def test_refusals(content, options, words):
    with pytest.raises(ei.InputError, match=words):
        Read(content, **options)


def test_the_channels_of_iddata_keep_their_names(tmp_path):
    paths = [tmp_path / "a.mat", tmp_path / "b.mat"]
    for path, names in zip(paths, (("pump", "valve"), ("valve", "pump"))):
        path.write_bytes(mat(z=iddata(InputData=BOTH, OutputData=y, InputName=cells(*names))))
    with pytest.raises(ei.InputError, match=r"'pump', 'valve'.*'valve', 'pump'"):
        ei.read_runs(paths, inputs="z.u", outputs="z.y")
