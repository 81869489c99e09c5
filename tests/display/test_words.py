import random
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

import pytest
from flint import fmpq

from exactid.display import formulas, words
from exactid.rational.numbers import format_number, to_number


def numbers():
    draw = random.Random(0)
    for _ in range(1500):
        top, bottom = (draw.randrange(1, 10 ** draw.choice([1, 3, 7, 15, 60])) for _ in "ab")
        value = Fraction(draw.choice([top, -top, 10**20 - 1]), draw.choice([1, bottom]))
        yield value * Fraction(10) ** draw.choice([0, 0, draw.randint(-25, 25), -900, 900])


@pytest.mark.parametrize("digits", [3, 6])
def test_a_number_is_exact_or_marked_and_rightly_rounded(digits):
    context = Context(digits, ROUND_HALF_UP)
    for value in numbers():
        shown = words.number(value, digits)
        assert shown.isascii() and len(shown) <= 2 * digits + 6
        if shown.startswith("~"):
            assert Decimal(shown[1:]) == context.divide(value.numerator, value.denominator)
            assert Fraction(shown[1:]) != value
        else:
            assert Fraction(shown) == value


def test_numbers_in_a_sentence():
    for value in map(to_number, numbers()):
        text = words.shorten(f"y12 is ({format_number(value)}), or {format_number(value)}.")
        assert text == "y12 is ({0}), or {0}.".format(words.number(value))
        assert words.shorten(text) == text
    assert words.shorten("7" * 1_100_000) == "~7.77778e+1099999"


def test_numbers_that_differ_look_different():
    for one in map(to_number, list(numbers())[:150]):
        for power in (1, 6, 7, 13, 14, 15, 16, 400):
            two = one * (1 + fmpq(1, 10**power))
            for pair in ((one, two), (two, one)):
                first, second = (text.replace("~", "") for text in words.contrast(*pair))
                if " " in first + second:
                    assert first != second
                else:
                    assert (Fraction(first) < Fraction(second)) == (pair[0] < pair[1])
                    assert Fraction(first) != Fraction(second)


def test_latex():
    shown = ["-1/3", "1e+200", "-1e-9", "~-7.05508e+190", "2.1e-20", "~0.333333"]
    assert [formulas.numeral(text).latex for text in shown] == [
        r"-\frac{1}{3}",
        "10^{200}",
        "-10^{-9}",
        r"{\approx}{-}7.05508{\cdot}10^{190}",
        r"2.1{\cdot}10^{-20}",
        r"{\approx}0.333333",
    ]
