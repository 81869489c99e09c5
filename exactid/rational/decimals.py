"""Orders of magnitude, and rounding in a chosen direction."""

from __future__ import annotations

from .numbers import ONE, Number, exponent

TEN = 10 * ONE


def nearest(value: Number, places: int) -> Number:
    return (value * TEN**places + ONE / 2).floor() / TEN**places


def above(value: Number, places: int) -> Number:
    return (value * TEN**places).ceil() / TEN**places


def rounded_up(value: Number, digits: int) -> Number:
    return above(value, digits - 1 - exponent(value))
