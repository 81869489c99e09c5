"""An experiment's options, and the design that they stand for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from ..data.bounds import Bounds
from ..data.record import Record
from ..errors import InputError
from ..rational.arrays import to_count
from ..rational.numbers import Floats, Vector, quoted
from ..reports.advice.stated import Stated
from ..support.bisection import first_true
from .conditioned import Conditioned
from .earlier import FixedDepth, Offline
from .guided_ranks import GuidedRanks
from .levels import Candidates, Levels
from .plan import Design, reaching
from .ranks import Ranks
from .several_runs import LastRun
from .shortest import Shortest

Method = Literal["shortest", "fixed-depth", "persistent"]
METHODS: tuple[str, ...] = get_args(Method)
Validation: TypeAlias = int | Literal["auto"]


def to_validation(validation: Validation) -> Validation:
    """The count of validation samples, or "auto", checked."""
    if not isinstance(validation, str):
        return to_count(validation, "validation", most=1_000_000)
    if validation != "auto":
        raise InputError(f'validation must be a whole number or "auto", not {quoted(validation)}')
    return validation


@dataclass(frozen=True)
class Settings:
    """The keywords of ``OnlineExperiment``, checked."""

    bounds: Bounds
    levels: Levels
    seed: int | None = None
    validation: Validation = 0
    floats: Floats = "decimal"
    method: Method = "shortest"
    guided: bool = False
    offline: Sequence[Vector] = ()  # every input of the persistent method
    stated: Stated | None = None
    horizon: int | None = None

    @property
    def conditioned(self) -> bool:
        """Whether some error bound may be above zero."""
        return self.stated is not None and any(bound != 0 for bound in self.stated.given)

    @property
    def candidates(self) -> Candidates:
        """The inputs to try for each sample."""
        return Candidates(self.levels, self.seed)

    def ranks(self) -> Ranks:
        """A fresh keeper of a growing record's ranks: guided by a prime, or plain."""
        return (GuidedRanks if self.guided else Ranks)(self.bounds, self.horizon)

    def design(self, data: Record, ranks: Ranks) -> Design:
        """The rule that chooses the inputs that follow these data."""
        if self.method == "persistent":
            return Offline(self.offline, reaching(self.bounds, self.horizon).max_lag)
        if self.stated and self.conditioned:
            return Conditioned(self.bounds, self.horizon, self.stated, self.candidates, len(data))
        kind = Shortest if self.method == "shortest" else FixedDepth
        design = kind(ranks, self.candidates)
        if len(data.runs) == 1:
            return design
        return LastRun(design, kind(Ranks(self.bounds, self.horizon), self.candidates))

    def design_length(self, data: Record) -> int:
        """Where the design ended in recorded data, which may hold validation samples already."""
        if self.offline or self.validation in (0, "auto"):
            return data.starts[-2] + len(self.offline or data.runs[-1])

        def has_ended(length: int) -> bool:
            prefix = data.prefix(length)
            return self.design(prefix, self.ranks()).plan(prefix) is None

        return first_true(has_ended, 1, len(data) - 1)
