"""Orders of magnitude, and rounding in a chosen direction."""

from __future__ import annotations

from ...data.record import Record
from ...rational.numbers import ONE, ZERO, Number, exponent

TEN = 10 * ONE


def nearest(value: Number, places: int) -> Number:
    return (value * TEN**places + ONE / 2).floor() / TEN**places


def above(value: Number, places: int) -> Number:
    return (value * TEN**places).ceil() / TEN**places


def rounded_up(value: Number, digits: int) -> Number:
    return above(value, digits - 1 - exponent(value))


def sizes(data: Record) -> list[Number]:
    """The largest magnitude in each channel."""
    return [max(map(abs, c)) for c in zip(*data.samples)] or [ZERO] * (data.m + data.p)
