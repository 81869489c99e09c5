"""``certify``, ``identify`` and the report that they share."""

from __future__ import annotations

import warnings
from dataclasses import InitVar, dataclass, field, fields, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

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
from ..support.sentences import plain_text, sentence
from ..support.values import Displayed
from ..systems.model import Model
from .advice.adviser import Adviser
from .advice.cautions import Caution, cautions_json, grave, worded
from .advice.remarks import Exceeded, Excitation, Misprint
from .advice.signs import looks_rounded
from .advice.stated import ErrorBound, Stated, to_stated
from .horizon import HorizonRanks, horizon_ranks, to_horizon
from .models import equations, fitted_model
from .on_demand import LATER, on_demand


@on_demand(
    reason=lambda report: plain_text(sentence(report)),
    looks_rounded=lambda report: report.error is None and report._adviser.looks_rounded,
    first_unexplained_run=lambda report: report._adviser.first_unexplained[0],
    first_unexplained=lambda report: report._adviser.first_unexplained[1],
)
@dataclass(frozen=True)
class Report(Displayed):
    """A verdict on data, with its numbers and its cautions. It is true if they are informative.

    ``certify`` makes one. The numbers of Theorem 4 are None where no system within the bounds is
    known to fit. ``cautions``, ``reason``, ``looks_rounded`` and the first unexplained sample can
    take longer than the verdict, so they are worked out when first read, and ``repr`` omits them.

    Attributes
    ----------
    verdict : Verdict
        Informative, not informative or inconsistent; under an error bound also undecided.
    reason : str
        Why, and what to do next. It ends with the cautions.
    samples, runs : int
        How many the data have.
    max_lag, max_states : int
        The bounds L and N, with one that was left out filled in.
    data : Trajectory, or a tuple of them
        The run, or the runs.
    lag, states : int or None
        The shortest lag and the fewest states of a system that explains the data. Under an error
        bound, those of a smallest model that fits, and None until one is found.
    depth : int or None
        The depth at which Theorem 4 tests the Hankel matrix H: min(L, N - states + lag).
    rank : int or None
        The rank of H at that depth. Under an error bound, a proven lower bound on it.
    required_rank : int or None
        The rank that Theorem 4 asks for: (depth + 1) m + states, and one more with an offset.
    required_samples : int or None
        The fewest samples that give H so many columns, if any further ones join the last run.
    spare_samples : int or None
        The columns of H less its rank; under an error bound, less the required rank. Each is a
        window that the others explain. In informative data they test the bounds. Where H lacks
        rank, they are samples that did not raise it.
    first_unexplained, first_unexplained_run : int or None
        For exact data that exceed the bounds, the time and the run of the first sample that no
        system within them explains. Both count from 0.
    at_rest, offset : bool
        What was assumed of the runs.
    states_at_least : int or None
        No system with fewer states fits.
    error, input_error, rms : tuple of Fraction, or None
        The error bounds that were taken, one for each channel, with "auto" worked out.
    looks_rounded : bool
        Whether outputs that were given no error bound seem to need one.
    horizon : int or None
        The number of samples in a window, if one was asked about.
    spans_horizon : bool or None
        Whether H at depth ``horizon - 1`` is proven to span all windows of that many samples; see
        ``certify``. None without a horizon.
    horizon_rank, required_horizon_rank : int or None
        The rank of that H, and the dimension of the windows of a smallest system that fits. Under
        an error bound the first is a lower bound, and is None if H has too few columns anyway.

    References
    ----------
    Theorem 4 of the paper, which is due to Camlibel and Rapisarda (arXiv:2405.18962).

    Examples
    --------
    >>> import exactid as ei
    >>> report = ei.certify(ei.Trajectory([1, 0, 0], [0, 1, 0.5]), max_states=1)
    >>> bool(report), report.verdict.value, report.rank, report.required_rank
    (False, 'not_informative', 2, 3)
    """

    verdict: Verdict
    reason: str = field(repr=False, compare=False)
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
    first_unexplained: int | None = field(default=None, repr=False)
    first_unexplained_run: int | None = field(default=None, repr=False, compare=False)
    runs: int = 1
    at_rest: bool = False
    offset: bool = False
    states_at_least: int | None = field(default=None, compare=False)
    error: tuple[Fraction, ...] | None = None
    input_error: tuple[Fraction, ...] | None = None
    looks_rounded: bool = field(default=False, repr=False, compare=False)
    rms: tuple[Fraction, ...] | None = None
    horizon: int | None = None
    spans_horizon: bool | None = None
    horizon_rank: int | None = None
    required_horizon_rank: int | None = None
    _work: InitVar[Adviser | None] = None  # that is done already, and would otherwise be repeated

    _circumstances = (True, False)  # those of the Adviser, for a report that lacks one

    def __post_init__(self, work: Adviser | None) -> None:
        if work:
            vars(self).update(_adviser=work, _circumstances=(work.guessed_inputs, work.gave_up))

    def __bool__(self) -> bool:
        return self.verdict is Verdict.INFORMATIVE

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        """What may make the verdict mislead, the gravest first."""
        return worded(self._adviser.concerns)

    def explain(self) -> str:
        """Say what the verdict and its numbers mean, and how exciting the input is.

        Returns
        -------
        str
            The paragraphs that ``exactid certify --explain`` adds.
        """
        return str(Explanation(self, self._adviser.excitation))

    def as_dict(self) -> dict[str, Any]:
        """The report as ``exactid certify --json`` prints it.

        Returns
        -------
        dict
            Every attribute but ``data``. Error bounds are exact, as text, and each caution has its
            ``code`` and ``text``.
        """
        values = {f.name: getattr(self, f.name) for f in fields(self) if f.name != "data"}
        for name in ("error", "input_error", "rms"):
            values[name] = values[name] and format_vector(to_vector(values[name], name))
        return {**values, "verdict": self.verdict.value, "cautions": cautions_json(self.cautions)}

    @cached_property
    def _adviser(self) -> Adviser:
        """The verdict and its advice, worked out again: a pickle holds no inner layer."""
        data = to_record(self.data, at_rest=self.at_rest, offset=self.offset)
        if self.error and self.input_error:
            data = replace(data, errors=to_vector(self.input_error + self.error, "error"))
        elif self.rms:
            data = replace(data, errors=(ZERO,) * data.m + to_vector(self.rms, "rms"), rms=True)
        return Adviser(decide(data, Bounds(self.max_lag, self.max_states)), *self._circumstances)

    @property
    def _basis(self) -> Outcome:
        """What the verdict rests on."""
        return self._adviser.found

    @property
    def _found(self) -> Assessment:
        """What the verdict rests on, where only exact data will do."""
        if not isinstance(self._basis, Assessment):
            raise UndeterminedError("this is only worked out for exact data, with no error bound")
        return self._basis

    @property
    def _span(self) -> HorizonRanks | None:
        if self.horizon is None:
            return None
        columns = len(self._basis.data.ends(self.horizon - 1))
        ranks = self.horizon_rank, self.required_horizon_rank
        return HorizonRanks(self.horizon, bool(self.spans_horizon), columns, *ranks)

    def __getstate__(self) -> dict[str, Any]:
        names = [f.name for f in fields(self)] + ["cautions", "_circumstances"]
        return {name: getattr(self, name) for name in names}


@dataclass(frozen=True)
class Explanation(Displayed):
    """What ``Report.explain`` says."""

    report: Report
    excitation: Excitation


def decide(data: Record, bounds: Bounds, guided: bool = False) -> Outcome:
    """Choose the method: under error bounds, modulo a prime, or plainly exact."""
    if any(data.errors or ()):
        return assess_bounded(data, bounds)
    return assess_guided(data, bounds) if guided else assess_exact(data, bounds)


def make_report(
    found: Outcome, stated: Stated | None = None, gave_up: bool = False, horizon: int | None = None
) -> Report:
    """The public form of a verdict. ``gave_up``: an experiment has ended with it unsettled."""
    data = found.data
    guessed_inputs = stated is None or not stated.inputs_stated
    return Report(
        verdict=found.verdict,
        samples=len(data),
        max_lag=found.bounds.max_lag,
        max_states=found.bounds.max_states,
        data=from_record(data),
        runs=len(data.runs),
        at_rest=data.at_rest,
        offset=data.offset,
        states_at_least=found.states_at_least,
        reason=LATER,
        looks_rounded=LATER,
        first_unexplained=LATER,
        first_unexplained_run=LATER,
        _work=Adviser(found, guessed_inputs, gave_up),
        **_error_fields(data),
        **_theorem_4_fields(found),
        **_horizon_fields(found, horizon),
    )


def _error_fields(data: Record) -> dict[str, Any]:
    if not data.errors:
        return {}
    errors = to_fractions(data.errors)
    inputs, outputs = errors[: data.m], errors[data.m :]
    return {"rms": outputs} if data.rms else {"input_error": inputs, "error": outputs}


def _theorem_4_fields(found: Outcome) -> dict[str, Any]:
    """The report's numbers of Theorem 4, if some system is known to fit."""
    data, figures = found.data, found.figures
    if figures is None:
        return {}
    required = data.full_rank(figures.depth, figures.states)
    # A proven rank may be too low, and would count columns as spare that are not.
    independent = required if any(data.errors or ()) else figures.rank
    return figures._asdict() | {
        "required_rank": required,
        "required_samples": data.full_length(figures.depth, figures.states),
        "spare_samples": max(len(data.ends(figures.depth)) - independent, 0),
    }


def _horizon_fields(found: Outcome, horizon: int | None) -> dict[str, Any]:
    if horizon is None:
        return {}
    span = horizon_ranks(found, horizon)
    return {
        "horizon": horizon,
        "spans_horizon": span.spans,
        "horizon_rank": span.rank,
        "required_horizon_rank": span.required_rank,
    }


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
    horizon: int | None = None,
) -> Report:
    """Decide whether the data determine a minimal system within the bounds.

    Let l and n be the shortest lag and the fewest states of a system that explains the data, and
    H_k the Hankel matrix whose columns are their windows of k + 1 samples. Data from a minimal
    system with m inputs within the bounds are informative exactly when::

        rank H_k = (k + 1) m + n,   for k = min(L, N - n + l)

    Data that no such system explains are inconsistent. Under an error bound, the verdict is about
    the smallest systems that fit within it, and may be undecided.

    Parameters
    ----------
    data
    max_lag
    max_states
    at_rest
    offset
    guided
    error
    input_error
    rms
    horizon : int, optional
        Also ask whether H at depth ``horizon - 1`` spans all windows of that many samples, as
        predictive control from data needs; for DeePC, count the past and the future together.
        ``spans_horizon`` is true only if that is proven for every minimal system within the
        bounds that explains the data; under an error bound, for the exact data of every smallest
        system that fits. Runs stand side by side in H. With ``at_rest``, each has
        ``horizon - 1`` zero samples put before it, and with ``offset``, H has a row of ones.
        It changes no verdict. Informative data that fall short still serve ``behavior``.

    Returns
    -------
    Report
        The verdict with its numbers and cautions. It is true if the data are informative.

    Raises
    ------
    InputError
        If neither bound is given, or an argument is malformed or excludes another.

    References
    ----------
    Theorem 4 and Proposition 3 of the paper, which are due to Camlibel and Rapisarda
    (arXiv:2405.18962).

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.Trajectory([1, 0, 0, 1], [0, 1, 0.5, 0.25])
    >>> ei.certify(data, max_states=1).verdict.value
    'informative'
    >>> ei.certify(data[:3], max_states=1).verdict.value
    'not_informative'
    >>> report = ei.certify(data, max_states=1, horizon=3)
    >>> report.spans_horizon, report.horizon_rank, report.required_horizon_rank
    (False, 2, 4)
    """
    record = to_record(data, at_rest=at_rest, offset=offset)
    bounds, horizon = to_bounds(max_lag, max_states, record.p), to_horizon(horizon)
    stated = to_stated(error, input_error, record.m, record.p, rms)
    found = decide(stated.on(record, bounds) if stated else record, bounds, guided)
    return make_report(found, stated, horizon=horizon)


def suspect_samples(report: Report) -> list[int]:
    """The samples that the report's grounds name, by their positions through all runs."""
    for ground in report._adviser.advice.grounds:
        if isinstance(ground, Misprint):
            return [place.position for place in ground.places]
        if isinstance(ground, Exceeded) and not ground.rounded:
            return [ground.place.position]
    return []


def identified_model(report: Report) -> Model:
    """The model of informative data. Any other verdict is an error."""
    found = report._basis
    if not (report and found.fit):
        raise VerdictError(f"the verdict is {report.verdict}. {report.reason}", report)
    return fitted_model(found.fit, equations(found.data, found.box))


def model_with_warnings(report: Report, stacklevel: int) -> Model:
    """``identified_model``, with the grave cautions as warnings, for a user who gets no report."""
    model = identified_model(report)
    for caution in grave(report.cautions):
        warnings.warn(caution.text, ExactidCaution, stacklevel + 1)
    return model


def exact_only(report: Report) -> VerdictError:
    """The error for inconsistent data, in a function that has no error bound to advise."""
    cause = report.reason
    if report.looks_rounded:
        cause = (
            "The outputs look rounded or noisy, and this function takes exact data only. "
            'identify(error="auto") gives a model that you can simulate.'
        )
    return VerdictError(f"the verdict is inconsistent. {cause}", report)


def warn_of_rounding(found: Assessment) -> None:
    """Warn if the outputs look rounded, for an answer that comes with no report."""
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
    """Recover the system that informative data determine.

    The model is in observer form, and is confirmed by simulating every run::

        x(t + 1) = A x(t) + B u(t),   y(t) = C x(t) + D u(t)

    Any other minimal system within the bounds that explains the data differs from it by a change
    of basis. The data may leave open the initial state of a run that is shorter than the lag.
    Under an error bound, the model is one of the smallest that fit: its ``misfit`` says how well,
    and its ``intervals`` hold for all of them.

    Parameters
    ----------
    data
    max_lag
    max_states
    at_rest
    offset
    guided
    error
    input_error
    rms

    Returns
    -------
    Model
        The system, with an initial state for each run and its difference equations.

    Raises
    ------
    VerdictError
        Unless the data are informative. Its ``report`` says why.
    InputError
        As for ``certify``.

    Warns
    -----
    ExactidCaution
        For each caution of the report but ``no_spare_samples``.

    References
    ----------
    Theorem 4 of the paper, which is due to Camlibel and Rapisarda (arXiv:2405.18962).

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.Trajectory([1, 0, 0, 1], [0, 1, 0.5, 0.25])
    >>> ei.identify(data, max_states=1).equations
    (Eq(y1(t + 1), u1(t) + y1(t)/2),)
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
    return model_with_warnings(report, 2)


@progress.task("smallest model")
def smallest_model(data: Data) -> Model:
    """Find a model with the shortest lag and the fewest states that explains the data exactly.

    It needs no bounds, and claims no uniqueness: other systems may explain the data too, and this
    one need not be controllable. Noise takes very many states, so it is slow on long noisy
    records; for those, use ``order_profile`` or ``fit``.

    Parameters
    ----------
    data

    Returns
    -------
    Model
        An observable system, with an initial state for each run.

    References
    ----------
    Proposition 3 of the paper, which is due to Camlibel and Rapisarda (arXiv:2405.18962).

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.Trajectory([1, 0, 0], [0, 1, 0.5])
    >>> model = ei.smallest_model(data)
    >>> model.system.n, model.explains(data)
    (1, True)
    """
    record = to_record(data)
    model = shortest_laws(record).smallest_model()
    model.confirm(record)
    return Model._of(model)
