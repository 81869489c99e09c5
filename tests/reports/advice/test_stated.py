"""Error bounds as they are typed."""

from fractions import Fraction
from pathlib import Path

import pytest

import exactid as ei
from exactid.reports.advice.stated import split_bounds


@pytest.mark.parametrize(
    ("typed", "other"), [("0,5", "0.5"), ("1,25", "1.25"), ("2,5e-3", "2.5e-3")]
)
def test_two_bounds_that_may_be_one_get_a_warning(cli, typed, other):
    result = cli(f"certify good.csv -N 4 --error {typed} --json")
    assert list(map(Fraction, result.json["error"])) == list(map(Fraction, typed.split(",")))
    assert f"For the one bound write {other}" in " ".join(result.err.split())


@pytest.mark.parametrize("typed", ["0;5", "0.0,5", "0,0.5", "1e-3,2", "auto,1", "1,2,3"])
def test_bounds_that_leave_no_doubt_get_none(typed):
    assert len(split_bounds(typed)) > 1


def test_decimal_commas(cli):
    with pytest.raises(ei.InputError, match="one bound or several"):
        split_bounds("0,005")
    with pytest.raises(ei.InputError, match="one bound or several"):
        split_bounds("0,5,0,25", decimal_comma=True)
    Path("log.csv").write_text("u1;y1;y2\n1;0,5;0,5\n0;1,5;1,5\n")
    found = cli("certify log.csv -N 1 --decimal comma --error 0,5 --json").json
    assert list(map(Fraction, found["error"])) == [Fraction(1, 2)] * 2
