"""Intervals that hold the coefficients of every smallest system that fits."""

from __future__ import annotations

from math import isqrt

from ...data.record import Record
from ...rational import matrices
from ...rational.decimals import TEN, above
from ...rational.numbers import ONE, Number, exponent
from ...systems.intervals import Enclosure
from ..search.structure import Coefficients, Degrees, subject, terms
from .counts import Counts, positive_eigenvalues

# How many times narrower than the last place an interval must be, to single out a decimal.
_EACH, _ON_AVERAGE = 4, 100
_MOST_PLACES = 40


def enclose(counts: Counts, degrees: Degrees) -> Enclosure | None:
    """Intervals for the coefficients of the laws with these degrees: Lemma (intervals).

    They are the box around the ellipsoid vᵀQv <= 0. None if that is unbounded or empty.
    """
    depth = max(degrees)
    rows = counts.data.rows(depth, degrees)
    known = range(len(rows))
    ends, centres, shapes = [], [], []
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
        centres.append(matrices.entries(centre))
        shapes.append(spread * inverse)
    return Enclosure(degrees, tuple(rows), tuple(ends), tuple(centres), tuple(shapes))


def _around(centre: Number, squared_radius: Number) -> tuple[Number, Number]:
    """The ends of an interval, rounded outwards to two or three digits of its radius."""
    if not squared_radius:
        return centre, centre
    places = 1 - exponent(squared_radius) // 2
    radius = (isqrt(int((squared_radius * TEN ** (2 * places)).ceil())) + 1) / TEN**places
    return -above(radius - centre, places), above(centre + radius, places)


def short_decimals(data: Record, box: Enclosure) -> Coefficients | None:
    """The shortest decimal in each interval, if they are too short to be there by chance."""
    found, odds = [], ONE
    for i, ends in enumerate(box.ends):
        decimals = {}
        for row, (low, high) in zip(box.rows, ends):
            places = next((k for k in range(_MOST_PLACES) if above(low, k) <= high), None)
            if places is None or (chance := (high - low) * TEN**places) * _EACH > 1:
                return None
            decimals[row] = above(low, places)
            odds *= chance * _ON_AVERAGE
        found.append(tuple(decimals.pop(row) for row in terms(data, box.degrees, i)))
        if any(decimals.values()):  # This law looks ahead, so it has no observer form.
            return None
    return tuple(found) if odds <= 1 else None
