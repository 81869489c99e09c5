"""Intervals that hold the coefficients of every smallest system that fits."""

from __future__ import annotations

from dataclasses import dataclass
from math import isqrt

from ...data.record import Record
from ...rational import matrices
from ...rational.numbers import ZERO, Number
from .counts import Counts, positive_eigenvalues
from .decimals import TEN, above, exponent
from .structure import Coefficients, Degrees, subject, terms

_MARGIN = 100  # An interval must be this much narrower than a place to single out a decimal.


@dataclass(frozen=True)
class Enclosure:
    """Output i at shift ``degrees[i]`` combines ``rows``, with weights in ``ends[i]``."""

    degrees: Degrees
    rows: tuple[int, ...]
    ends: tuple[tuple[tuple[Number, Number], ...], ...]


def enclose(counts: Counts, degrees: Degrees) -> Enclosure | None:
    """The box around the ellipsoid vᵀQv <= 0, if that is bounded and not empty."""
    depth = max(degrees)
    rows = counts.data.rows(depth, degrees)
    known, ends = range(len(rows)), []
    for i in range(len(degrees)):
        Q = counts.form(depth, [*rows, subject(counts.data, degrees, i)])
        Q11, Q12 = matrices.take(Q, known, known), matrices.take(Q, known, [len(rows)])
        if positive_eigenvalues(Q11) < len(rows):
            return None
        inverse = Q11.inv()
        centre = inverse * Q12
        spread = (Q12.transpose() * centre)[0, 0] - Q[len(rows), len(rows)]
        if spread < 0:
            return None
        ends.append(tuple(_around(centre[j, 0], spread * inverse[j, j]) for j in known))
    return Enclosure(degrees, tuple(rows), tuple(ends))


def _around(centre: Number, squared_radius: Number) -> tuple[Number, Number]:
    """Rounded outwards, to two or three digits of the radius."""
    if not squared_radius:
        return centre, centre
    places = 1 - exponent(squared_radius) // 2
    radius = (isqrt(int((squared_radius * TEN ** (2 * places)).ceil())) + 1) / TEN**places
    return -above(radius - centre, places), above(centre + radius, places)


def short_decimals(data: Record, box: Enclosure) -> Coefficients | None:
    """The shortest decimal in each interval, if every interval singles one out."""
    found = []
    for i, ends in enumerate(box.ends):
        given = {row: _singled_out(*pair) for row, pair in zip(box.rows, ends)}
        law = [given.pop(row) for row in terms(data, box.degrees, i)]
        if None in law or any(value != ZERO for value in given.values()):  # These look ahead.
            return None
        found.append(tuple(value or ZERO for value in law))
    return tuple(found)


def _singled_out(low: Number, high: Number) -> Number | None:
    for places in range(-exponent((high - low) * _MARGIN) + 1 if high > low else 40):
        if (value := above(low, places)) <= high and (high - low) * _MARGIN * TEN**places <= 1:
            return value
    return None
