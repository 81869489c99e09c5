"""What every method of deciding gives, whatever is assumed of the errors."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple, Protocol

from ..data.bounds import Bounds
from ..data.record import Record
from ..systems.intervals import Enclosure
from ..systems.misfit import SimulatedModel

if TYPE_CHECKING:
    from .informativity import Verdict


class Figures(NamedTuple):
    """The numbers of Theorem 4."""

    lag: int
    states: int
    depth: int
    rank: int  # of H at that depth; with error bounds, a lower bound


class Outcome(Protocol):
    """A verdict, and what reports need of it. Its advice and its witness dispatch on its type."""

    @property
    def verdict(self) -> Verdict: ...

    @property
    def data(self) -> Record: ...

    @property
    def bounds(self) -> Bounds: ...

    @property
    def figures(self) -> Figures | None:
        """None unless a smallest system that fits is known."""

    @property
    def states_at_least(self) -> int | None:
        """No system with fewer states fits. None if exact data are past the bounds."""

    @property
    def first_unexplained(self) -> int | None:
        """The position of the first sample that no system within the bounds explains exactly."""

    @property
    def fit(self) -> SimulatedModel | None:
        """A smallest model, confirmed by simulation. Informative data have one."""

    @property
    def box(self) -> Enclosure | None:
        """Intervals for every smallest system that fits, where error bounds were stated."""
