"""An experiment's options, and the design that they stand for."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, get_args

from ..data.bounds import Bounds
from ..data.record import Record
from ..identification.informativity import first_informative_length
from ..rational.numbers import Floats, Vector
from ..reports.advice.stated import Stated
from ..support.bisection import first_true
from .conditioned import Conditioned
from .earlier import FixedDepth, Offline
from .guided_ranks import GuidedRanks
from .levels import Candidates, Levels
from .plan import Design
from .ranks import Ranks
from .several_runs import LastRun
from .shortest import Shortest

Method = Literal["shortest", "fixed-depth", "persistent"]
METHODS: tuple[str, ...] = get_args(Method)


@dataclass(frozen=True)
class Settings:
    bounds: Bounds
    levels: Levels
    seed: int | None
    validation: int
    floats: Floats
    method: Method
    guided: bool
    offline: list[Vector]  # every input of the persistent method
    stated: Stated | None = None

    @property
    def conditioned(self) -> bool:
        """Whether some error bound may be above zero."""
        return self.stated is not None and any(bound != 0 for bound in self.stated.given)

    @property
    def candidates(self) -> Candidates:
        return Candidates(self.levels, self.seed)

    def ranks(self) -> Ranks:
        return (GuidedRanks if self.guided else Ranks)(self.bounds)

    def design(self, data: Record, ranks: Ranks) -> Design:
        if self.method == "persistent":
            return Offline(self.offline, self.bounds.max_lag)
        if self.stated and self.conditioned:
            return Conditioned(self.bounds, self.stated, self.candidates, len(data))
        kind = Shortest if self.method == "shortest" else FixedDepth
        if len(data.runs) == 1:
            return kind(ranks, self.candidates)
        return LastRun(kind(ranks, self.candidates), kind(Ranks(self.bounds), self.candidates))

    def design_length(self, data: Record) -> int:
        """Where the design ended in recorded data, which may hold validation samples already."""
        bounds = self.bounds
        if self.offline or not self.validation:
            return data.starts[-2] + len(self.offline or data.runs[-1])
        if self.conditioned:
            design = self.design(data, self.ranks())
            return min(
                first_true(lambda t: not design.plan(data.prefix(t)), 1, len(data)), len(data)
            )
        if self.method == "fixed-depth":  # It ends where the shortest would with N out of the way.
            bounds = Bounds(bounds.max_lag, bounds.max_states + bounds.max_lag)
        return first_informative_length(data, bounds) or len(data)
