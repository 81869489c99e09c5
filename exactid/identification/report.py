"""``certify``, ``identify`` and the report that they share."""

from __future__ import annotations

from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

from .. import progress
from ..data.bounds import Bounds, to_bounds
from ..data.trajectory import Trajectory, to_record
from ..errors import VerdictError
from ..systems.model import Model
from ..values import Displayed, show
from .informativity import Assessment, Verdict, assess
from .shortest_laws import shortest_laws


@dataclass(frozen=True)
class Report(Displayed):
    """A verdict with its numbers. They are None where no system within the bounds fits.

    ``lag``, ``states`` and ``depth`` are ℓ_min, n_min and L^a_t; ``rank`` is that of H at that
    depth. ``first_unexplained`` is a time, counted from 0.
    """

    verdict: Verdict
    reason: str = field(compare=False)
    samples: int
    max_lag: int
    max_states: int
    data: Trajectory = field(repr=False)
    lag: int | None = None
    states: int | None = None
    depth: int | None = None
    rank: int | None = None
    required_rank: int | None = None
    required_samples: int | None = None
    spare_samples: int | None = None
    first_unexplained: int | None = None
    _known: Assessment | None = field(default=None, repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.verdict is Verdict.INFORMATIVE

    def as_dict(self) -> dict[str, Any]:
        """What ``exactid certify --json`` prints."""
        values = {f.name: getattr(self, f.name) for f in fields(self) if f.repr}
        return {**values, "verdict": self.verdict.value}

    @cached_property
    def _found(self) -> Assessment:
        """Pickles leave it out, so that they do not depend on the inner layers."""
        return self._known or assess(to_record(self.data), Bounds(self.max_lag, self.max_states))

    def __getstate__(self) -> dict[str, Any]:
        return {f.name: getattr(self, f.name) for f in fields(self) if f.name != "_known"}


def make_report(found: Assessment) -> Report:
    data, bounds, laws = found.data, found.bounds, found.laws
    given = (len(data), bounds.max_lag, bounds.max_states, Trajectory._of(data))
    report = Report(found.verdict, show(found, "reason"), *given, _known=found)
    if found.rank is None:
        return replace(report, first_unexplained=len(found.excess.data) - 1)
    return replace(
        report,
        lag=laws.lag,
        states=laws.states,
        depth=found.depth,
        rank=found.rank,
        required_rank=data.full_rank(found.depth, laws.states),
        required_samples=data.full_length(found.depth, laws.states),
        spare_samples=found.spare,
    )


@progress.task("certifying")
def certify(
    data: Trajectory, *, max_lag: int | None = None, max_states: int | None = None
) -> Report:
    """Decide whether the data determine a minimal system within the bounds (Theorem 4).

    >>> data = Trajectory([1, 0, 0, 1], [0, 1, 0.5, 0.25])
    >>> str(certify(data, max_states=1).verdict), str(certify(data[:3], max_states=1).verdict)
    ('informative', 'not_informative')
    """
    record = to_record(data)
    return make_report(assess(record, to_bounds(max_lag, max_states, record.p)))


def identified_model(report: Report) -> Model:
    model = report._found.model
    if not report or model is None:
        raise VerdictError(f"the verdict is {report.verdict}. {report.reason}", report)
    model.confirm(report._found.data)
    return Model._of(model)


def identify(
    data: Trajectory, *, max_lag: int | None = None, max_states: int | None = None
) -> Model:
    """The system that informative data determine, confirmed by simulation.

    Raises VerdictError, with the report, for any other verdict.
    """
    return identified_model(certify(data, max_lag=max_lag, max_states=max_states))


@progress.task("smallest model")
def smallest_model(data: Trajectory) -> Model:
    """A model with the least lag and fewest states that explains the data. Others may too."""
    record = to_record(data)
    model = shortest_laws(record).smallest_model()
    model.confirm(record)
    return Model._of(model)
