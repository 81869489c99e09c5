"""``certify``, ``identify`` and the report that they share."""

from __future__ import annotations

import warnings
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from .. import progress
from ..advice.diagnosis import looks_rounded
from ..advice.stated import ErrorBound, to_stated
from ..bounded.counts import Counts
from ..bounded.intervals import enclose
from ..bounded.verdict import Finding, assess_bounded
from ..data.bounds import Bounds, to_bounds
from ..data.record import Record
from ..data.trajectory import Data, Trajectory, from_record, to_record
from ..errors import ExactidWarning, UndeterminedError, VerdictError
from ..identification.guided import assess_guided
from ..identification.informativity import Assessment, Verdict, assess_exact
from ..identification.shortest_laws import shortest_laws
from ..rational.arrays import to_vector
from ..rational.numbers import ZERO, format_vector, to_fractions
from ..systems.misfit import Fit
from ..systems.model import Model
from ..values import Displayed, reason
from .models import equations, fitted_model


@dataclass(frozen=True)
class Report(Displayed):
    """A verdict with its numbers. They are None where no system within the bounds fits.

    ``lag``, ``states`` and ``depth`` are ℓ_min, n_min and L^a_t; ``rank`` is that of H at that
    depth. ``first_unexplained`` is a time in the run ``first_unexplained_run``; both count from 0.

    With error bounds, ``states`` is None until a model meets ``states_at_least``; ``lag`` is that
    model's, and ``rank`` is a lower bound. Without any, ``looks_rounded`` warns that one is needed.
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
    states_at_least: int | None = field(default=None, compare=False)
    error: tuple[Fraction, ...] | None = None
    input_error: tuple[Fraction, ...] | None = None
    looks_rounded: bool = field(default=False, compare=False)
    _known: Assessment | Finding | None = field(default=None, repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.verdict is Verdict.INFORMATIVE

    def as_dict(self) -> dict[str, Any]:
        """What ``exactid certify --json`` prints."""
        values = {f.name: getattr(self, f.name) for f in fields(self) if f.repr}
        for name in ("error", "input_error"):
            values[name] = values[name] and format_vector(to_vector(values[name], name))
        return {**values, "verdict": self.verdict.value}

    @cached_property
    def _basis(self) -> Assessment | Finding:
        """Pickles leave it out, so that they do not depend on the inner layers."""
        if self._known:
            return self._known
        data = to_record(self.data, at_rest=self.at_rest, offset=self.offset)
        if self.error and self.input_error:
            data = replace(data, errors=to_vector(self.input_error + self.error, "error"))
        return decide(data, Bounds(self.max_lag, self.max_states))

    @property
    def _found(self) -> Assessment:
        if isinstance(self._basis, Finding):
            raise UndeterminedError("this is only worked out for exact data, with no error bound")
        return self._basis

    def __getstate__(self) -> dict[str, Any]:
        return {f.name: getattr(self, f.name) for f in fields(self) if f.name != "_known"}


def decide(data: Record, bounds: Bounds, guided: bool = False) -> Assessment | Finding:
    if any(data.errors or ()):
        return assess_bounded(data, bounds)
    return assess_guided(data, bounds) if guided else assess_exact(data, bounds)


def make_report(found: Assessment | Finding) -> Report:
    data, bounds = found.data, found.bounds
    given = (len(data), bounds.max_lag, bounds.max_states, from_record(data))
    report = Report(found.verdict, reason(found), *given, _known=found)
    report = replace(report, runs=len(data.runs), at_rest=data.at_rest, offset=data.offset)
    if data.errors:
        errors = to_fractions(data.errors)
        report = replace(report, input_error=errors[: data.m], error=errors[data.m :])
    if isinstance(found, Finding):
        return _with_counts(report, found)
    report, laws = replace(report, looks_rounded=bool(looks_rounded(found))), found.laws
    if found.rank is None:
        run, time = data.locate(len(found.excess.data) - 1)
        return replace(report, first_unexplained=time, first_unexplained_run=run)
    return replace(
        report,
        lag=laws.lag,
        states=laws.states,
        states_at_least=laws.states,
        depth=found.depth,
        rank=found.rank,
        required_rank=data.full_rank(found.depth, laws.states),
        required_samples=data.full_length(found.depth, laws.states),
        spare_samples=found.spare,
    )


def _with_counts(report: Report, found: Finding) -> Report:
    data, n = found.data, found.fewest.states
    if found.fit is None:
        return replace(report, states_at_least=n)
    depth = found.depth if found.failing_depth is None else found.failing_depth
    required = data.full_rank(depth, n)
    rank = required if report else found.ranks.rank(depth, found.ranks.all_rows(depth))
    return replace(
        report,
        lag=found.fit.model.space.observable_rows().steps,
        states=n,
        states_at_least=n,
        depth=depth,
        rank=rank,
        required_rank=required,
        required_samples=data.full_length(depth, n),
        spare_samples=max(len(data.ends(depth)) - required, 0),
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
    error: ErrorBound = None,
    input_error: ErrorBound = None,
) -> Report:
    """Decide whether the data determine a minimal system within the bounds (Theorem 4).

    ``data`` is one run or several. ``at_rest`` says that each starts from x0 = 0, and ``offset``
    that they share an unknown operating point. ``guided`` reaches the same verdict modulo a prime.

    ``error`` and ``input_error`` bound how far each sample is off: one number, one for each
    channel, or "auto". The verdict is then about the smallest systems that fit within them.

    >>> data = Trajectory([1, 0, 0, 1], [0, 1, 0.5, 0.25])
    >>> str(certify(data, max_states=1).verdict), str(certify(data[:3], max_states=1).verdict)
    ('informative', 'not_informative')
    """
    record = to_record(data, at_rest=at_rest, offset=offset)
    bounds = to_bounds(max_lag, max_states, record.p)
    stated = to_stated(error, input_error, record.m, record.p)
    return make_report(decide(stated.on(record, bounds) if stated else record, bounds, guided))


def identified_model(report: Report) -> Model:
    found, data = report._basis, report._basis.data
    if report and isinstance(found, Finding) and found.fit:
        return fitted_model(found.fit, equations(data, found.box))
    if not report or isinstance(found, Finding) or found.model is None:
        raise VerdictError(f"the verdict is {report.verdict}. {report.reason}", report)
    found.model.confirm(data)
    box = enclose(Counts(data), found.laws.degrees) if data.errors else None
    return fitted_model(
        Fit(found.model, None, (ZERO,) * (data.m + data.p), 0), equations(data, box)
    )


def identify(
    data: Data,
    *,
    max_lag: int | None = None,
    max_states: int | None = None,
    at_rest: bool = False,
    offset: bool = False,
    guided: bool = False,
    error: ErrorBound = None,
    input_error: ErrorBound = None,
) -> Model:
    """The system that informative data determine, confirmed by simulation.

    With an error bound, it is one of the smallest that fit: see ``misfit`` and ``intervals``.
    Raises VerdictError, with the report, for any other verdict.
    """
    report = certify(
        data,
        max_lag=max_lag,
        max_states=max_states,
        at_rest=at_rest,
        offset=offset,
        guided=guided,
        error=error,
        input_error=input_error,
    )
    model = identified_model(report)
    if report.looks_rounded:  # The caller never sees the report.
        warnings.warn(report.reason, ExactidWarning, 2)
    return model


@progress.task("smallest model")
def smallest_model(data: Data) -> Model:
    """A model with the least lag and fewest states that explains the data. Others may too."""
    record = to_record(data)
    model = shortest_laws(record).smallest_model()
    model.confirm(record)
    return Model._of(model)
