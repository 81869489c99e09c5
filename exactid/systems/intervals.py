"""Difference equations whose coefficients are known up to intervals."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..rational.matrices import Matrix
from ..rational.numbers import Number, Vector
from ..support.values import Displayed


@dataclass(frozen=True)
class Enclosure:
    """Intervals for the coefficients of the difference equations, in FLINT's form.

    Output i at shift ``degrees[i]`` combines ``rows`` of H, with weights c in ``ends[i]``. That is
    the box around the ellipsoid (c - centre)ᵀ shape⁻¹ (c - centre) <= 1.
    """

    degrees: tuple[int, ...]
    rows: tuple[int, ...]
    ends: tuple[tuple[tuple[Number, Number], ...], ...]
    centres: tuple[Vector, ...] = ()
    shapes: tuple[Matrix, ...] = ()


class Term(NamedTuple):
    """A coefficient in [low, high] times signal(t + shift). The signal "1" is the constant."""

    signal: str
    shift: int
    low: Fraction
    high: Fraction


@dataclass(frozen=True)
class Equation(Displayed):
    """A difference equation with intervals: signal(t + shift) is the sum of the terms."""

    signal: str
    shift: int
    terms: tuple[Term, ...]
