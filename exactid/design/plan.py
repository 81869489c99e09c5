"""What every design offers: a plan for the next sample, and then an input."""

from __future__ import annotations

from typing import Literal, NamedTuple, Protocol

from ..data.bounds import Bounds
from ..data.record import Record
from ..rational.numbers import Vector

Phase = Literal["design", "approach", "offline", "validation"]


class Plan(NamedTuple):
    """What the next sample is for, and its depth."""

    phase: Phase
    depth: int


class Design(Protocol):
    """A rule for choosing inputs. Each call is about the data of the last call, or more."""

    def plan(self, data: Record) -> Plan | None:
        """What the next sample is for, or None if it is time to stop."""

    def choose(self, data: Record, k: int) -> Vector:
        """The next input, for a plan at depth k."""


def horizon_depth(horizon: int | None) -> int:
    """The depth k whose windows, of k + 1 samples, fill the horizon. Without one, 0."""
    return horizon - 1 if horizon else 0


def reaching(bounds: Bounds, horizon: int | None) -> Bounds:
    """The bounds with L raised to the horizon's depth: no design goes deeper than that."""
    return Bounds(max(bounds.max_lag, horizon_depth(horizon)), bounds.max_states)
