import json
from fractions import Fraction

import pytest

import exactid as ei

from .samples import mat, npz, opaque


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
        ('{"A": 1, "B": 1, "C": 1, "version": 4}', "newer"),
        ('{"A": 1,\n "B": }', "line 2"),
        ('{"A": 1, "B": 1, "C": 1, "version": 1.0}', "whole number"),
        ("u,y\n1,2\n", "looks like a data file"),
        ("[" * 100_000, "nested"),
    ],
    ids=range(13),
)
def test_bad_system_files(text, words, tmp_path):
    (tmp_path / "system.json").write_text(text)
    with pytest.raises(ei.InputError, match=f"system.json.*{words}"):
        ei.read_model(tmp_path / "system.json")


def test_only_a_model_that_needs_it_is_version_2(tmp_path):
    system, path = ei.System("1/2", 1, 1), tmp_path / "system.json"
    for version, model in [
        (1, ei.Model(system, [3])),
        (2, ei.Model(system, initial_states=[[3], ["1/3"]])),
        (2, ei.Model(system, [3], output_offset=["0.1"])),
        (2, ei.Model(ei.System([], [], [[]], 2), initial_states=[[], []], output_offset=[1])),
    ]:
        ei.write_system(path, model)
        assert json.loads(path.read_text())["version"] == version
        assert ei.read_model(path) == model


@pytest.fixture(params=[mat, npz])
def stored(request, tmp_path):
    def read(**variables):
        (tmp_path / "workspace").write_bytes(request.param(**variables))
        return ei.read_model(tmp_path / "workspace")

    return read


@pytest.mark.parametrize("name", ["d", "x_0"])
def test_a_near_miss_in_a_workspace_is_another_variable(name, stored):
    with pytest.warns(ei.ExactidNote, match=f"left out '{name}'"):
        assert stored(A=0.5, B=1, C=2, **{name: 3}) == ei.Model(ei.System(0.5, 1, 2))


@pytest.mark.parametrize("names", ["ABCD", "abcd", "Abcd"])
def test_small_letters(names, stored):
    assert stored(**dict(zip(names, [0.5, 1, 2, 3]))).system == ei.System(0.5, 1, 2, 3)


def test_zero_stands_for_any_size(stored):
    assert stored(A=0.5, B=[[1, 2]], C=2, D=[[0]]).system == ei.System(0.5, [1, 2], 2)
    with pytest.raises(ei.InputError, match="D is 1 x 1"):
        stored(A=0.5, B=[[1, 2]], C=2, D=[[1]])
    with pytest.raises(ei.InputError, match="looks like a data file"):
        stored(u=[1, 2], y=[3, 4])


def test_structs_and_objects(tmp_path):
    path = tmp_path / "workspace.mat"
    path.write_bytes(mat(plant={"A": 0.5, "B": 1, "C": 2}) + opaque("sys", "ss"))
    assert ei.read_system(path) == ei.System(0.5, 1, 2)
    path.write_bytes(mat() + opaque("sys", "ss"))
    with pytest.raises(ei.InputError, match="ssdata"):
        ei.read_system(path)
