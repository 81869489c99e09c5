"""Continuing the last of several runs, with what the earlier ones show."""

from __future__ import annotations

from dataclasses import dataclass

from ..data.record import Record
from ..rational.numbers import Vector
from .plan import Plan
from .shortest import Shortest


@dataclass
class LastRun:
    """Raise rank G at the smallest depth where an input does. This is short, not always shortest.

    A run may be too young to reach an open depth, or in a state from which no input helps yet.
    Then it takes the input that it would need on its own.
    """

    together: Shortest  # sees all runs
    alone: Shortest  # sees the last one

    def _raising(self, data: Record, k: int) -> Vector | None:
        """An input that raises rank G_k of all runs together, if there is one."""
        return next(self.together.ranks.of(data).outside(k, self.together.candidates(data)), None)

    def plan(self, data: Record) -> Plan | None:
        plan = self.together.plan(data)
        if plan is None:
            return None
        last = max(plan.depth, self.together.ranks.last_depth())
        for k in range(plan.depth, last + 1):
            if data.reaches(k) and self._raising(data, k):
                return Plan("design", k)
        plan = self.alone.plan(data.last_run())
        return plan and Plan("approach", plan.depth)

    def choose(self, data: Record, k: int) -> Vector:
        return self._raising(data, k) or self.alone.choose(data.last_run(), k)
