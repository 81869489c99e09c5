import json
from fractions import Fraction

import pytest

import exactid as ei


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
        ('{"A": 1, "B": 1, "C": 1, "version": 3}', "newer"),
        ('{"A": 1,\n "B": }', "line 2"),
        ("[" * 100_000, "nested"),
    ],
    ids=range(11),
)
def test_bad_system_files(text, words, tmp_path):
    (tmp_path / "system.json").write_text(text)
    with pytest.raises(ei.InputError, match=f"system.json.*{words}"):
        ei.read_model(tmp_path / "system.json")
