"""What every way of choosing inputs offers."""

from __future__ import annotations

from typing import Literal, NamedTuple, Protocol

from ..data.record import Record
from ..rational.numbers import Vector

Phase = Literal["design", "approach", "offline", "validation"]


class Plan(NamedTuple):
    """What the next sample is for, and its depth."""

    phase: Phase
    depth: int


class Design(Protocol):
    """Each call is about the data of the last call, or an extension of them."""

    def plan(self, data: Record) -> Plan | None:
        """None if it is time to stop."""

    def choose(self, data: Record, k: int) -> Vector:
        """The next input, for a plan at depth k."""
