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
