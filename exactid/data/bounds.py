"""The prior knowledge (L, N), and the numbers that follow from it."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import InputError
from ..rational.arrays import to_count
from ..support.limits import MAX_BOUND
from ..support.values import Displayed


@dataclass(frozen=True)
class Bounds(Displayed):
    """The prior knowledge: the true system has a lag of at most L, and at most N states."""

    max_lag: int
    max_states: int

    def admit(self, lag: int, states: int) -> bool:
        """Whether a system with this lag and so many states is within the bounds."""
        return lag <= self.max_lag and states <= self.max_states

    def depth(self, lag: int, states: int) -> int:
        """L^a = min(L, N - n + lag), Section 4.3."""
        return min(self.max_lag, self.max_states - states + lag)

    @property
    def excitation_order(self) -> int:
        """The order that Proposition 1 asks of the input."""
        return self.max_states + self.max_lag + 1


def to_bounds(max_lag: int | None, max_states: int | None, p: int) -> Bounds:
    """The user's bounds, checked. A missing one follows from lag <= n <= p * lag."""
    if max_states is not None:
        max_states = to_count(max_states, "max_states (-N)", most=MAX_BOUND)
    if max_lag is None:
        if max_states is None:
            raise InputError("give at least one bound: max_lag (-L) or max_states (-N)")
        return Bounds(max_states, max_states)
    max_lag = to_count(max_lag, "max_lag (-L)", most=MAX_BOUND)
    if max_states is None:
        max_states = to_count(p * max_lag, "max_states (-N), taken as p * L,", most=MAX_BOUND)
    return Bounds(max_lag, max_states)
