"""``certify``, ``identify`` and the report that they share."""

from __future__ import annotations

import warnings
from dataclasses import asdict, dataclass, field, fields, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from ..data.bounds import Bounds, to_bounds
from ..data.record import Record
from ..data.trajectory import Data, Trajectory, from_record, to_record
from ..errors import ExactidCaution, ExactidWarning, UndeterminedError, VerdictError
from ..identification.informativity import Assessment, Verdict, assess_exact
from ..identification.modular.verdict import assess_guided
from ..identification.outcome import Outcome
from ..identification.shortest_laws import shortest_laws
from ..inexact.pointwise.verdict import assess_bounded
from ..rational.arrays import to_vector
from ..rational.numbers import ZERO, format_vector, to_fractions
from ..support import progress
from ..support.options import either
from ..support.values import Displayed, reason, text
from ..systems.model import Model
from .advice.adviser import Adviser
from .advice.cautions import Caution, cautions_json, grave, worded
from .advice.remarks import Excitation
from .advice.signs import looks_rounded
from .advice.stated import ErrorBound, Stated, to_stated
from .models import equations, fitted_model


@dataclass(frozen=True)
class _Fields:
    """Apart, so that a Report can work some of them out on demand."""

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
    rms: tuple[Fraction, ...] | None = None


@dataclass(frozen=True)
class Report(_Fields, Displayed):
    """A verdict with its numbers. They are None where no system within the bounds fits.

    ``lag``, ``states`` and ``depth`` are ℓ_min, n_min and L^a_t; ``rank`` is that of H at that
    depth. ``first_unexplained`` is a time in the run ``first_unexplained_run``; both count from 0.

    With error bounds, ``states`` is None until a model meets ``states_at_least``; ``lag`` is that
    model's, and ``rank`` is a lower bound. Without any, ``looks_rounded`` warns that one is needed.

    ``cautions`` say what may make the verdict mislead. Like ``reason``, they are worked out when
    first asked for.
    """

    _circumstances = (True, False)  # as for Adviser

    def __bool__(self) -> bool:
        return self.verdict is Verdict.INFORMATIVE

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        return worded(self._adviser.concerns)

    @cached_property  # type: ignore[misc]
    def reason(self) -> str:
        return reason(self)

    @cached_property  # type: ignore[misc]
    def looks_rounded(self) -> bool:
        return self.error is None and any(c.code == "looks_rounded" for c in self._adviser.concerns)

    @cached_property  # type: ignore[misc]
    def first_unexplained(self) -> int | None:
        return self._unexplained[1]

    @cached_property  # type: ignore[misc]
    def first_unexplained_run(self) -> int | None:
        return self._unexplained[0]

    def explain(self) -> str:
        """What the verdict and its numbers mean, and how exciting the input is."""
        return text(Explanation(self, self._adviser.excitation))

    def as_dict(self) -> dict[str, Any]:
        """What ``exactid certify --json`` prints."""
        values = {f.name: getattr(self, f.name) for f in fields(self) if f.repr}
        for name in ("error", "input_error", "rms"):
            values[name] = values[name] and format_vector(to_vector(values[name], name))
        return {**values, "verdict": self.verdict.value, "cautions": cautions_json(self.cautions)}

    @property
    def _unexplained(self) -> tuple[int, int] | tuple[None, None]:
        position = self._basis.first_unexplained
        return (None, None) if position is None else self._basis.data.locate(position)

    @cached_property
    def _basis(self) -> Outcome:
        """Pickles leave it out, so that they do not depend on the inner layers."""
        data = to_record(self.data, at_rest=self.at_rest, offset=self.offset)
        if self.error and self.input_error:
            data = replace(data, errors=to_vector(self.input_error + self.error, "error"))
        elif self.rms:
            data = replace(data, errors=(ZERO,) * data.m + to_vector(self.rms, "rms"), rms=True)
        return decide(data, Bounds(self.max_lag, self.max_states))

    @cached_property
    def _adviser(self) -> Adviser:
        return Adviser(self._basis, *self._circumstances)

    @property
    def _found(self) -> Assessment:
        if not isinstance(self._basis, Assessment):
            raise UndeterminedError("this is only worked out for exact data, with no error bound")
        return self._basis

    def __getstate__(self) -> dict[str, Any]:
        names = [f.name for f in fields(self)] + ["cautions", "_circumstances"]
        return {name: getattr(self, name) for name in names}


class Explanation(NamedTuple):
    report: Report
    excitation: Excitation


def decide(data: Record, bounds: Bounds, guided: bool = False) -> Outcome:
    """Choose the method: under error bounds, modulo a prime, or plainly exact."""
    if any(data.errors or ()):
        return assess_bounded(data, bounds)
    return assess_guided(data, bounds) if guided else assess_exact(data, bounds)


def make_report(found: Outcome, stated: Stated | None = None, gave_up: bool = False) -> Report:
    """Without the constructor, which would ask for the fields that are worked out on demand."""
    data, report = found.data, Report.__new__(Report)
    known: dict[str, Any] = {
        "verdict": found.verdict,
        "samples": len(data),
        "data": from_record(data),
        "runs": len(data.runs),
        "at_rest": data.at_rest,
        "offset": data.offset,
        "states_at_least": found.states_at_least,
        **asdict(found.bounds),
    }
    if data.errors:
        errors = to_fractions(data.errors)
        inputs, outputs = errors[: data.m], errors[data.m :]
        known |= {"rms": outputs} if data.rms else {"input_error": inputs, "error": outputs}
    if figures := found.figures:
        depth, required = figures.depth, data.full_rank(figures.depth, figures.states)
        tested = required if any(data.errors or ()) else figures.rank  # Only that is a true rank.
        known |= figures._asdict() | {
            "required_rank": required,
            "required_samples": data.full_length(depth, figures.states),
            "spare_samples": max(len(data.ends(depth)) - tested, 0),
        }
    guessed_inputs = stated is None or not stated.inputs_stated
    vars(report).update(known, _basis=found, _circumstances=(guessed_inputs, gave_up))
    return report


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
    rms: ErrorBound = None,
) -> Report:
    """Decide whether the data determine a minimal system within the bounds (Theorem 4).

    ``data`` is one run or several. ``at_rest`` says that each starts from x0 = 0, and ``offset``
    that they share an unknown operating point. ``guided`` reaches the same verdict modulo a prime.

    ``error`` and ``input_error`` bound how far each sample is off: one number, one for each
    channel, or "auto". The verdict is then about the smallest systems that fit within them.
    ``rms`` bounds the root mean square of all output errors instead, each in units of its bound.

    >>> data = Trajectory([1, 0, 0, 1], [0, 1, 0.5, 0.25])
    >>> str(certify(data, max_states=1).verdict), str(certify(data[:3], max_states=1).verdict)
    ('informative', 'not_informative')
    """
    record = to_record(data, at_rest=at_rest, offset=offset)
    bounds = to_bounds(max_lag, max_states, record.p)
    stated = to_stated(error, input_error, record.m, record.p, rms)
    found = decide(stated.on(record, bounds) if stated else record, bounds, guided)
    return make_report(found, stated)


def identified_model(report: Report) -> Model:
    found = report._basis
    if not (report and found.fit):
        raise VerdictError(f"the verdict is {report.verdict}. {report.reason}", report)
    return fitted_model(found.fit, equations(found.data, found.box))


def exact_only(report: Report) -> VerdictError:
    """For inconsistent data in a function that takes no error bound, and so must not advise one."""
    cause = report.reason
    if report.looks_rounded:
        cause = (
            "The outputs look rounded or noisy, and this function takes exact data only. "
            'identify(error="auto") gives a model that you can simulate.'
        )
    return VerdictError(f"the verdict is inconsistent. {cause}", report)


def warn_of_rounding(found: Assessment) -> None:
    """For the answers that take no error bound, and come with no report."""
    if looks_rounded(found):
        where = either(shell="`exactid identify --error auto`", python='identify(error="auto")')
        message = "the outputs look rounded or noisy, and were taken as exact. Rounding can pass "
        warnings.warn(f"{message}for further states; {where} allows for it", ExactidWarning, 4)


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
    rms: ErrorBound = None,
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
        rms=rms,
    )
    model = identified_model(report)
    for caution in grave(report.cautions):  # The caller never sees the report.
        warnings.warn(caution.text, ExactidCaution, 2)
    return model


@progress.task("smallest model")
def smallest_model(data: Data) -> Model:
    """A model with the least lag and fewest states that explains the data. Others may too."""
    record = to_record(data)
    model = shortest_laws(record).smallest_model()
    model.confirm(record)
    return Model._of(model)
