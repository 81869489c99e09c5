"""``certify``, ``identify`` and the report that they share."""

from __future__ import annotations

from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

from .. import progress
from ..data.bounds import Bounds, to_bounds
from ..data.trajectory import Data, Trajectory, from_record, to_record
from ..errors import VerdictError
from ..systems.model import Model
from ..values import Displayed, show
from .guided import assess_guided
from .informativity import Assessment, Verdict, assess
from .shortest_laws import shortest_laws


@dataclass(frozen=True)
class Report(Displayed):
    """A verdict with its numbers. They are None where no system within the bounds fits.

    ``lag``, ``states`` and ``depth`` are ℓ_min, n_min and L^a_t; ``rank`` is that of H at that
    depth. ``first_unexplained`` is a time in the run ``first_unexplained_run``; both count from 0.
    """

    verdict: Verdict
    reason: str = field(compare=False)
    samples: int
    max_lag: int
    max_states: int
    data: Trajectory | tuple[Trajectory, ...] = field(repr=False)
    lag: int | None = None
    states: int | None = None
    depth: int | None = None
    rank: int | None = None
    required_rank: int | None = None
    required_samples: int | None = None
    spare_samples: int | None = None
    first_unexplained: int | None = None
    first_unexplained_run: int | None = field(default=None, compare=False)
    runs: int = 1
    at_rest: bool = False
    offset: bool = False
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
        if self._known:
            return self._known
        data = to_record(self.data, at_rest=self.at_rest, offset=self.offset)
        return assess(data, Bounds(self.max_lag, self.max_states))

    def __getstate__(self) -> dict[str, Any]:
        return {f.name: getattr(self, f.name) for f in fields(self) if f.name != "_known"}


def make_report(found: Assessment) -> Report:
    data, bounds, laws = found.data, found.bounds, found.laws
    given = (len(data), bounds.max_lag, bounds.max_states, from_record(data))
    report = Report(found.verdict, show(found, "reason"), *given, _known=found)
    report = replace(report, runs=len(data.runs), at_rest=data.at_rest, offset=data.offset)
    if found.rank is None:
        run, time = data.locate(len(found.excess.data) - 1)
        return replace(report, first_unexplained=time, first_unexplained_run=run)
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
    data: Data,
    *,
    max_lag: int | None = None,
    max_states: int | None = None,
    at_rest: bool = False,
    offset: bool = False,
    guided: bool = False,
) -> Report:
    """Decide whether the data determine a minimal system within the bounds (Theorem 4).

    ``data`` is one run or several. ``at_rest`` says that each starts from x0 = 0, and ``offset``
    that they share an unknown operating point. ``guided`` reaches the same verdict modulo a prime.

    >>> data = Trajectory([1, 0, 0, 1], [0, 1, 0.5, 0.25])
    >>> str(certify(data, max_states=1).verdict), str(certify(data[:3], max_states=1).verdict)
    ('informative', 'not_informative')
    """
    record = to_record(data, at_rest=at_rest, offset=offset)
    bounds = to_bounds(max_lag, max_states, record.p)
    return make_report(assess_guided(record, bounds) if guided else assess(record, bounds))


def identified_model(report: Report) -> Model:
    model = report._found.model
    if not report or model is None:
        raise VerdictError(f"the verdict is {report.verdict}. {report.reason}", report)
    model.confirm(report._found.data)
    return Model._of(model)


def identify(
    data: Data,
    *,
    max_lag: int | None = None,
    max_states: int | None = None,
    at_rest: bool = False,
    offset: bool = False,
    guided: bool = False,
) -> Model:
    """The system that informative data determine, confirmed by simulation.

    Raises VerdictError, with the report, for any other verdict.
    """
    return identified_model(
        certify(
            data,
            max_lag=max_lag,
            max_states=max_states,
            at_rest=at_rest,
            offset=offset,
            guided=guided,
        )
    )


@progress.task("smallest model")
def smallest_model(data: Data) -> Model:
    """A model with the least lag and fewest states that explains the data. Others may too."""
    record = to_record(data)
    model = shortest_laws(record).smallest_model()
    model.confirm(record)
    return Model._of(model)
