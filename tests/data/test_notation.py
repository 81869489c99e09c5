"""What a source tells of its digits and of its clock stays with the samples."""

import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import exactid as ei
from exactid.data.record import Notation
from exactid.data.trajectory import from_record, to_record

from ..files.samples import Read, mat, npz

UNKNOWN = Notation(None, None, None)


def of_outputs(data):
    return to_record(data).notations[0][-1]


@pytest.mark.parametrize(
    ("cells", "places", "digits"),
    [
        (["1.500", "0", "-0.020"], 3, 4),
        (["12", "1200"], 0, 4),
        (["1.2000e-03", "5.0000E-03"], 7, 5),
        (["1.2000e-03", "5.0000e+00"], None, 5),
        (["1.5", "2"], None, 2),
        (["1.50", "1/3"], None, None),
    ],
)
def test_digits_as_written(cells, places, digits):
    expected, u = Notation(places, digits, None), [1] * len(cells)
    text = "u;y\n" + "".join(f"1;{cell}\n" for cell in cells)
    assert of_outputs(Read(text.replace(".", ",")).runs) == expected
    assert of_outputs(ei.Trajectory(u, cells)) == expected
    assert of_outputs(ei.Trajectory.from_columns([u], [u, cells])) == expected
    assert of_outputs(ei.runs_from(u, cells)) == expected
    assert of_outputs(ei.Trajectory(u, [Decimal(x) for x in cells if digits] or cells)) == expected


@pytest.mark.parametrize("dtype", ["float16", "float32", "float64", "int16"])
def test_the_type_of_an_array(dtype):
    u, y = [1, 2], np.array([3, 4], dtype)
    frame = pd.DataFrame({"u": u, "y": y})
    sources = [ei.Trajectory(u, y), ei.Trajectory(u, list(y)), ei.Trajectory(frame.u, frame[["y"]])]
    sources += [ei.Trajectory.from_frame(frame), ei.runs_from(u, y), Read(npz(u=u, y=y)).runs]
    if dtype != "float16":
        sources += [Read(mat(u=u, y=y)).runs]
        sources += [ei.Trajectory.from_frame(frame.astype({"y": dtype.capitalize()}))]
    assert set(map(of_outputs, sources)) == {Notation(None, None, dtype.replace("int16", "int"))}


def test_floats_and_fractions_tell_nothing():
    assert to_record(ei.Trajectory([0.5], [Fraction(1, 2)])).notations == ((UNKNOWN, UNKNOWN),)
    assert of_outputs(Read(f"u,y\n1,{0.1:.18e}\n").runs) == UNKNOWN


def test_each_run_keeps_its_own():
    runs = Read("t,u,y\n0,1,2.0\n0.5,1,3.0\nt,u,y\n0,1,2.00\n0.5,1,3.00\n").runs
    record = to_record(runs)
    copies = [runs[1][1:], pickle.loads(pickle.dumps(runs[1])), from_record(record)[1]]
    for copy in [*copies, from_record(record.last_run()), from_record(record.prefix(3))[1]]:
        assert (of_outputs(copy).places, copy.dt) == (2, Fraction(1, 2))
    assert [x[1].places for x in record.prefix(2).notations] == [1]


def test_runs_that_disagree_have_no_sample_time():
    first, second = (Read(f"t,u,y\n0,1,2\n{step},1,3\n").runs[0] for step in ("0.1", "0.11"))
    assert to_record([first, ei.Trajectory([1], [2])]).dt == Fraction(1, 10)
    with pytest.warns(ei.ExactidWarning, match=r"0\.1 and 0\.11"):
        assert to_record([first, second]).dt is None


def test_a_system_hands_on_its_sample_time(tmp_path):
    system, path = ei.System(0.5, 1, 1, dt=0.1), tmp_path / "system.json"
    model = ei.Model(ei.System(0.5, 1, 1))._with_dt(Fraction(1, 10))
    ei.write_system(path, model)
    assert '"version": 3' in path.read_text()
    copies = [ei.Model(system), system.change_basis(2), ei.read_model(path)]
    for value in [system, model, *copies, *pickle.loads(pickle.dumps([system, model]))]:
        assert value.dt == Fraction(1, 10)
        assert (value.to_control().dt, value.to_scipy().dt, value.to_scipy(2).dt) == (0.1, 0.1, 2)
    path.write_text('{"A": 1, "B": 1, "C": 1, "dt": 0.1}')
    assert ei.read_system(path).dt is ei.System.from_control(system.to_control()).dt is None
    with pytest.raises(ei.InputError, match="positive"):
        ei.System(1, 1, 1, dt=0)
