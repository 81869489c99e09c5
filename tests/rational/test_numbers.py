from decimal import Decimal
from fractions import Fraction

import flint
import numpy as np
import pytest
import sympy

import exactid as ei

z = sympy.Symbol("z")
TENTHS = ["0.1", "1/10", "1e-1", 0.1, Decimal("0.1"), Fraction(1, 10), flint.fmpq(1, 10)]
TENTHS += [sympy.Rational(1, 10), sympy.Float(0.1), np.float64(0.1), np.float32(0.1)]


@pytest.mark.parametrize("value", TENTHS, ids=repr)
def test_every_kind_of_tenth(value):
    assert ei.Trajectory([value], [np.int64(2**62)]).u == ((Fraction(1, 10),),)


def test_binary_floats():
    assert ei.Trajectory([0.1], [1], floats="binary").u == ((Fraction(0.1),),)


@pytest.mark.parametrize(
    "value",
    [float("nan"), np.inf, 1j, z, sympy.sqrt(2), "1 2", "1/0", "", None, "1_0", "٣"],
    ids=repr,
)
def test_what_is_no_number_is_named_by_position(value):
    with pytest.raises(ei.InputError, match=r"y\[1\]\[0\]"):
        ei.Trajectory([1, 2], [[1], [value]])


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (sympy.Rational(9, 10).evalf(5), "0.9"),
        (sympy.Rational(1, 3).evalf(3), "0.333"),
        (sympy.Float("1e-400"), "1e-400"),
        (sympy.Float("-2.5e400"), "-2.5e400"),
        (sympy.Float("0.12345678901234567890123"), "0.12345678901234567890123"),
        (sympy.Float(0.1 + 0.2), "0.30000000000000004"),
        (sympy.Float(0), "0"),
        (np.array(0.1), "0.1"),
        (np.array(0.1, "float32"), "0.1"),
        (np.array(3), "3"),
        (np.array(Fraction(1, 3)), "1/3"),
    ],
    ids=repr,
)
def test_a_number_has_its_own_precision(value, expected):
    assert ei.Trajectory([value], [1]).u == ((Fraction(expected),),)


def test_what_lies_under_a_mask_is_no_value():
    with pytest.raises(ei.InputError, match=r"y\[1\].*masked"):
        ei.Trajectory([1, 2], np.ma.masked_array([1.0, 2.0], [False, True]))


def test_too_many_channels():
    with pytest.raises(ei.InputError, match="limit"):
        ei.Trajectory([[0] * 15_000], [1])
    with pytest.raises(ei.InputError, match="limit"):
        ei.Trajectory.from_columns([[0]] * 15_000, [1])
