"""Difference equations whose coefficients are known up to intervals."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..values import Displayed


class Term(NamedTuple):
    """A coefficient in [low, high] times signal(t + shift). The signal "1" is the constant."""

    signal: str
    shift: int
    low: Fraction
    high: Fraction


@dataclass(frozen=True)
class Equation(Displayed):
    """signal(t + shift) is the sum of the terms."""

    signal: str
    shift: int
    terms: tuple[Term, ...]
