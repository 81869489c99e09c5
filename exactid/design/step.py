"""The record of one sample of an experiment."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from ..data.record import Record
from ..identification.shortest_laws import ShortestLaws, laws_to_depth, stalling_inputs
from ..rational.affine import AffineSet, empty_set
from ..rational.numbers import to_fractions
from .plan import Phase, Plan


@dataclass(frozen=True)
class Step:
    """Sample ``time`` of its ``run``, taken at ``depth`` k. The rest is worked out on demand.

    The ranks before the sample are ``rank_G``, ``rank_H`` and ``rank_H_shallower`` (depth k - 1).
    Offline and validation samples have no set to avoid.
    """

    time: int
    depth: int
    phase: Phase
    _data: Record = field(repr=False)  # up to and including this sample

    @property
    def run(self) -> int:
        return len(self._data.runs) - 1

    @property
    def input(self) -> tuple[Fraction, ...]:
        return to_fractions(self._data.samples[-1][: self._data.m])

    @property
    def output(self) -> tuple[Fraction, ...]:
        return to_fractions(self._data.samples[-1][self._data.m :])

    @cached_property
    def _before(self) -> ShortestLaws:
        return laws_to_depth(self._data.until(self.time), self.depth)

    @cached_property
    def rank_G(self) -> int:
        return self._before.G(self.depth).rank()

    @cached_property
    def rank_H(self) -> int:
        return self.rank_G + self._before.delta(self.depth)

    @cached_property
    def rank_H_shallower(self) -> int:
        return self._before.H(self.depth - 1).rank() if self.depth else int(self._data.offset)

    @cached_property
    def rank_H_after(self) -> int:
        return laws_to_depth(self._data, self.depth).H(self.depth).rank()

    @property
    def rank_rose(self) -> bool:
        return self.rank_H_after > self.rank_H

    @cached_property
    def affine_set(self) -> AffineSet:
        if self.phase == "design":
            return stalling_inputs(self._before, self.depth)
        return other_set(self._data.until(self.time), Plan(self.phase, self.depth))

    @property
    def outside(self) -> bool:
        """Whether the input avoided the set. That is enough for the rank to rise, not needed."""
        return self.input not in self.affine_set

    def __setstate__(self, state: dict[str, Any]) -> None:
        data = getattr(state["_data"], "_exact", state["_data"])  # Version 1 holds a Trajectory.
        Step.__init__(self, state["time"], state["depth"], state["phase"], data)


def other_set(data: Record, plan: Plan | None) -> AffineSet:
    """The inputs to avoid outside the design phase: on the approach, those of the run alone."""
    if plan and plan.phase == "approach":
        return stalling_inputs(laws_to_depth(data.last_run(), plan.depth), plan.depth)
    return empty_set(data.m)
