"""The record of one sample of an experiment."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal

from ..data.trajectory import Trajectory, samples_of
from ..identification.structure import Structure, stalling_inputs, structure_to_depth
from ..rational.affine import AffineSet, empty_set
from ..rational.numbers import to_fractions

Phase = Literal["design", "offline", "validation"]


@dataclass(frozen=True)
class Step:
    """Sample ``time``, taken at ``depth`` k. Ranks and sets are worked out when asked for.

    The ranks before the sample are ``rank_G``, ``rank_H`` and ``rank_H_shallower`` (depth k - 1).
    Only the design phase has a set to avoid.
    """

    time: int
    depth: int
    phase: Phase
    _data: Trajectory = field(repr=False)  # up to and including this sample

    @property
    def input(self) -> tuple[Fraction, ...]:
        return to_fractions(samples_of(self._data)[-1][: self._data.m])

    @property
    def output(self) -> tuple[Fraction, ...]:
        return to_fractions(samples_of(self._data)[-1][self._data.m :])

    @cached_property
    def _before(self) -> Structure:
        return structure_to_depth(self._data[:-1], self.depth)

    @cached_property
    def rank_G(self) -> int:
        return self._before.G(self.depth).rank()

    @cached_property
    def rank_H(self) -> int:
        return self.rank_G + self._before.delta(self.depth)

    @cached_property
    def rank_H_shallower(self) -> int:
        return self._before.H(self.depth - 1).rank() if self.depth else 0

    @cached_property
    def rank_H_after(self) -> int:
        return structure_to_depth(self._data, self.depth).H(self.depth).rank()

    @property
    def rank_rose(self) -> bool:
        return self.rank_H_after > self.rank_H

    @cached_property
    def affine_set(self) -> AffineSet:
        if self.phase != "design":
            return empty_set(self._data.m)
        return stalling_inputs(self._before, self.depth)

    @property
    def outside(self) -> bool:
        """Whether the input avoided the set. That is enough for the rank to rise, not needed."""
        return self.input not in self.affine_set
