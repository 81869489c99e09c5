"""``OnlineExperiment``: ask for an input, tell the output, until the design says to stop."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import fields
from fractions import Fraction
from functools import cached_property
from typing import Any

from ..data.bounds import Bounds, to_bounds
from ..data.record import Record
from ..data.trajectory import Data, Trajectory, from_record, from_samples, to_record
from ..errors import ExactidCaution, ExactidError, ExactidNote, InputError, PlantError
from ..files.forms import run_json
from ..identification.informativity import Verdict
from ..identification.outcome import Outcome
from ..identification.shortest_laws import stalling_inputs
from ..rational.affine import AffineSet, empty_set
from ..rational.arrays import ArrayLike, to_count, to_vector
from ..rational.numbers import Floats, Vector, check_floats, to_fractions
from ..reports.advice.stated import ErrorBound, to_stated
from ..reports.horizon import to_horizon
from ..reports.report import Report, decide, make_report
from ..support import progress
from ..support.limits import MAX_CHANNELS
from ..support.options import option
from ..support.values import Displayed
from ..systems.model import is_system
from .conditioned import SETTLED, ProvenStep
from .earlier import exciting_input
from .forecast import Forecast, forecast, is_overdue
from .levels import SMALL, WIDE, Candidates, near_the_record, to_levels
from .plan import Plan, reaching
from .settings import METHODS, Method, Settings, Validation, to_validation
from .step import Step, set_outside_design

Plant = Callable[[tuple[Fraction, ...]], ArrayLike]

LARGE_RUN = 400  # samples, from which the guide is worth suggesting
SHORT_RUN = 40  # samples, up to which the steps are listed unasked


def suggest_guided() -> None:
    """Note that a large run is much faster with the guide."""
    advice = f"this run is large: {option(guided=True)} is much faster, and as exact"
    warnings.warn(advice, ExactidNote, 4)


class OnlineExperiment(Displayed):
    """An experiment that chooses each input from the samples so far, and knows when to stop.

    ``ask`` for an input, apply it, and ``tell`` the output, until it is ``done``. On a plant with
    m inputs, n states and lag l, exact data are then informative, in the fewest samples possible::

        T = k + (k + 1) m + n,    where k = min(L, N - n + l)

    With an error bound, inputs are chosen to condition the data well, and it may give up.
    It can be pickled at any time.

    Parameters
    ----------
    m, p : int, optional
        The numbers of inputs and outputs. ``data`` give them too.
    max_lag
    max_states
    data : Trajectory, or a sequence of them, optional
        Samples recorded already. One run is completed in the fewest further samples. Of several
        the last is continued, so end with an empty one to start afresh; that is short, though
        not always shortest.
    levels : array_like, optional
        The values that inputs may take, at least two: one list for all inputs, or one for each.
        They cost no samples. The default is -1, 0 and 1; with ``offset``, an input that was
        recorded at other values takes the least and the greatest of those.
    validation : int or "auto", default 0
        Samples to add once the data are informative; they test the bounds. "auto" is for a
        sensor: it goes on until a model from the earlier samples has forecast fresh ones to
        within five error bounds, or gives up. That is a test, not a proof; see ``forecast``.
    seed : int, optional
        Draw the inputs at random, from ``levels`` or from the integers -100 to 100.
    method : {"shortest", "fixed-depth", "persistent"}, default "shortest"
        The paper's design; that of van Waarde (2021), held at depth L, for exact data only; or
        the offline input of the fundamental lemma.
    guided
    floats
    at_rest
    offset
    error
    input_error
    rms
    horizon : int, optional
        Go on until the record's own Hankel matrix spans all windows of this many samples, as
        predictive control needs (the past and the future together). Then k is at least
        ``horizon - 1``. Under an error bound, that rank must be proven.

    Raises
    ------
    InputError
        If a bound or a size is missing, or the options contradict each other or the data.

    References
    ----------
    The algorithm of Section 6 of the paper, Remark 9 for ``seed``, and Section 8 for the other
    two methods.

    Examples
    --------
    >>> import exactid as ei
    >>> plant = ei.examples.paper.plant()
    >>> experiment = ei.OnlineExperiment(m=2, p=2, max_states=4, levels=(0, 1))
    >>> while not experiment.done:
    ...     u = experiment.ask()
    ...     experiment.tell(u, plant(u))
    >>> len(experiment.data), str(experiment.report.verdict)
    (14, 'informative')
    """

    def __init__(
        self,
        *,
        m: int | None = None,
        p: int | None = None,
        max_lag: int | None = None,
        max_states: int | None = None,
        data: Data | None = None,
        levels: ArrayLike | None = None,
        validation: Validation = 0,
        seed: int | None = None,
        method: Method = "shortest",
        guided: bool = False,
        floats: Floats = "decimal",
        at_rest: bool = False,
        offset: bool = False,
        error: ErrorBound = None,
        input_error: ErrorBound = None,
        rms: ErrorBound = None,
        horizon: int | None = None,
    ) -> None:
        check_floats(floats)
        if method not in METHODS:
            raise InputError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
        record = to_record(_no_data(m, p) if data is None else data, at_rest=at_rest, offset=offset)
        if m not in (None, record.m) or p not in (None, record.p):
            raise InputError(f"the data have m = {record.m}, p = {record.p}, not m = {m}, p = {p}")
        bounds = to_bounds(max_lag, max_states, record.p)
        seed = None if seed is None else to_count(seed, "seed")
        allowed = to_levels(levels, record.m, floats, SMALL if seed is None else WIDE)
        if offset and levels is None:
            allowed = near_the_record(allowed, record)
        validation, horizon = to_validation(validation), to_horizon(horizon)
        offline: list[Vector] = []
        if method == "persistent":
            candidates = None if levels is None and seed is None else Candidates(allowed, seed)
            offline = _offline_inputs(record, reaching(bounds, horizon), candidates)
        stated = to_stated(error, input_error, record.m, record.p, rms)
        settings = Settings(
            bounds, allowed, seed, validation, floats, method, guided, offline, stated, horizon
        )
        if settings.conditioned and method == "fixed-depth":
            raise InputError(f"{option(method=method)} takes exact data, with no error bound")
        self._start(settings, record, [], None)

    def _start(
        self, settings: Settings, data: Record, plans: list[Plan], designed: int | None
    ) -> None:
        """Set up the design for these data, with nothing cached."""
        self._settings, self._ranks = settings, settings.ranks()
        self._design = settings.design(data, self._ranks)
        self._plans = plans  # one for each sample told
        self._designed = designed  # the length at which the design ended
        self._steps: list[Step] = []
        self._move_to(data)

    def _move_to(self, data: Record) -> None:
        """Take these data, and forget what was worked out for the last ones."""
        self._data = data
        for cached in ("_plan", "_input", "_avoid", "_forecast", "_verdict"):
            vars(self).pop(cached, None)

    @contextmanager
    def _working(self) -> Iterator[None]:
        """Show progress, and leave the experiment usable after Ctrl-C."""
        try:
            with progress.task("designing"):
                yield
        except KeyboardInterrupt:  # The design may be halfway through an update.
            self._start(self._settings, self._data, self._plans, self._designed)
            raise

    def _make_plan(self) -> Plan | None:
        """What the next sample is for: the design comes first, then validation."""
        data, settings = self._data, self._settings
        # Under an error bound, further samples can call for the design again.
        if self._designed is None or settings.validation == "auto" or settings.horizon:
            if plan := self._design.plan(data):
                return plan
            if self._designed is None:
                self._designed = len(data) if self._plans else settings.design_length(data)
        if settings.validation == "auto":
            validating = self._awaits_forecast()
        else:
            validating = len(data) < self._designed + settings.validation and bool(self._verdict)
        return Plan("validation", self._verdict.depth or 0) if validating else None

    def _awaits_forecast(self) -> bool:
        """Whether ``validation="auto"`` asks for a further sample."""
        report = self._verdict
        if report.verdict is Verdict.INCONSISTENT or (report and self.forecast):
            return False
        return not is_overdue(self._data, self._settings.bounds)

    @cached_property
    def _plan(self) -> Plan | None:
        """What the next sample is for, or None if the experiment is done."""
        with self._working():
            return self._make_plan()

    @property
    def done(self) -> bool:
        """Whether to stop: the data suffice, they break the bounds, or it ``gave_up``."""
        return self._plan is None

    @property
    def depth(self) -> int | None:
        """The depth k for the next sample, or None when done."""
        return self._plan.depth if self._plan else None

    @property
    def affine_set(self) -> AffineSet:
        """The next inputs to avoid: those that leave rank G_k as it is (Lemma 5 of the paper).

        Any other input is as good as the one from ``ask``. The set is empty when done, for offline
        and validation samples, and under an error bound, where none is worked out.
        """
        plan = self._plan
        if self._settings.conditioned:
            return empty_set(self._data.m)
        if plan is None or plan.phase != "design":
            return set_outside_design(self._data, plan)
        return self._avoid

    @cached_property
    def _avoid(self) -> AffineSet:
        """The set to avoid in the design phase."""
        with self._working():
            return stalling_inputs(self._ranks.of(self._data).laws(), self.depth or 0)

    def ask(self) -> tuple[Fraction, ...]:
        """The input to apply next. Asking twice changes nothing.

        Returns
        -------
        tuple of Fraction
            u(t), with one value for each input.

        Raises
        ------
        ExactidError
            If the experiment is done.
        """
        return to_fractions(self._input)

    @cached_property
    def _input(self) -> Vector:
        if self._plan is None:
            raise ExactidError(f"the experiment is done, and its verdict is {self.report.verdict}")
        if self._plan.phase == "validation":
            return next(self._settings.candidates(self._data))
        with self._working():
            return self._design.choose(self._data, self._plan.depth)

    def tell(self, u: ArrayLike, y: ArrayLike) -> None:
        """Record a sample that was really taken, whether or not it was asked for.

        Parameters
        ----------
        u : array_like
            The m inputs that were applied. For one, a number will do.
        y : array_like
            The p outputs of the same step.

        Raises
        ------
        InputError
            If a size is wrong, or a value is no finite number. The experiment stays as it was.
        """
        data, time = self._data, len(self._data.runs[-1])
        sample = to_vector(u, f"u({time})", self._settings.floats, data.m)
        sample += to_vector(y, f"y({time})", self._settings.floats, data.p)
        plan = self._plan or Plan("validation", self.report.depth or 0)
        self._move_to(data.extended(sample))
        self._plans.append(plan)

    @progress.task("experiment")
    def run(self, plant: Plant) -> OnlineExperiment:
        """Ask and tell until done.

        Parameters
        ----------
        plant : callable
            It applies u(t) and returns y(t). To simulate a system, use ``run_experiment``.

        Returns
        -------
        OnlineExperiment
            This one.

        Raises
        ------
        PlantError
            If the plant raises or returns a bad sample. Its ``experiment`` can run on.

        Warns
        -----
        ExactidCaution
            If the data are informative, but the experiment ``gave_up``.
        """
        if is_system(plant):  # Calling a python-control model would evaluate it at z = u.
            raise InputError(
                "run takes a function from u(t) to y(t); give a system to run_experiment"
            )
        settings = self._settings
        guide_helps = not (settings.guided or settings.offline or settings.conditioned)
        while not self.done:
            if len(self._data) == LARGE_RUN and guide_helps:
                suggest_guided()
            progress.update(f"sample {len(self._data)}, depth {self.depth}")
            u = self.ask()
            try:
                self.tell(u, plant(u))
            except Exception as error:
                raise PlantError(
                    f"the plant failed at t = {len(self._data.runs[-1])} "
                    f"({type(error).__name__}: {error}); "
                    "the samples so far are in this error's .experiment",
                    self,
                ) from error
        asks_more = settings.horizon or settings.validation == "auto"
        if asks_more and self.gave_up and self.report:  # The verdict does not tell.
            goal = "the data were shown to span the horizon"
            if self.report.spans_horizon is not False:
                goal = "a model passed the test on fresh samples"
            warnings.warn(f"the experiment gave up before {goal}", ExactidCaution, 3)
        return self

    @property
    def data(self) -> Trajectory | Any:
        """The real samples: a Trajectory, or a tuple of them if the experiment began with several.

        A type checker takes it for one run. For several, use ``runs``.
        """
        return from_record(self._data)

    @property
    def runs(self) -> tuple[Trajectory, ...]:
        """The same samples as a tuple, also if there is one run. The last is being continued."""
        data = self.data
        return (data,) if isinstance(data, Trajectory) else data

    @property
    def report(self) -> Report:
        """The verdict on the data so far."""
        settings, report = self._settings, self._verdict
        if settings.conditioned and not settings.offline and report.verdict not in SETTLED:
            design_ended = self._designed == len(self._data)
            has_ended = self.done if settings.validation == "auto" else design_ended
            if has_ended:
                return make_report(report._basis, settings.stated, True, settings.horizon)
        return report

    @property
    def forecast(self) -> Forecast | None:
        """The test of ``validation="auto"`` on the samples so far.

        None without that option, or while the last run is too short to test.
        """
        return self._forecast if self._settings.validation == "auto" else None

    @cached_property
    def _forecast(self) -> Forecast | None:
        with self._working():
            return forecast(self._with_errors(), self._settings.bounds, self._settings.guided)

    @property
    def gave_up(self) -> bool:
        """Whether it is ``done`` short of its goal, though the data do not break the bounds.

        The goal is informative data that span the ``horizon`` and pass ``validation="auto"``,
        where those were asked for.
        """
        if not self.done or self._verdict.verdict is Verdict.INCONSISTENT:
            return False
        tested = self._settings.validation != "auto" or self.forecast
        return not (self._verdict and self._verdict.spans_horizon is not False and tested)

    def as_dict(self, *, steps: bool | None = None) -> dict[str, Any]:
        """What ``exactid experiment --json`` prints.

        Parameters
        ----------
        steps : bool, optional
            Whether to list the steps, which takes long for a large run. If left out, they are
            listed for up to 40 samples.

        Returns
        -------
        dict
            The keys of the report, and ``method``, ``gave_up``, ``forecast``, ``steps`` and
            ``data``. The last holds the rows ``u`` and ``y``, with each number as exact text.
        """
        listed = len(self._data) <= SHORT_RUN if steps is None else steps
        return self.report.as_dict() | {
            "method": self._settings.method,
            "gave_up": self.gave_up,
            "forecast": None if self.forecast is None else self.forecast.as_dict(),
            "steps": [step.as_dict() for step in self.steps] if listed else None,
            "data": run_json(self._data.samples, self._data.m),
        }

    @cached_property
    def _verdict(self) -> Report:
        """The report, without a word on whether the experiment has given up."""
        settings = self._settings
        with self._working():
            if settings.stated is None:
                found: Outcome = self._ranks.of(self._data).assessment()
            else:
                found = decide(self._with_errors(), settings.bounds, settings.guided)
            return make_report(found, settings.stated, horizon=settings.horizon)

    def _with_errors(self) -> Record:
        """The record with its error bounds, if any were stated."""
        stated = self._settings.stated
        return stated.on(self._data, self._settings.bounds) if stated else self._data

    @property
    def steps(self) -> tuple[Step, ...]:
        """A ``Step`` for each sample told."""
        data, kind = self._data, Step
        if self._settings.conditioned:
            data, kind = self._with_errors(), ProvenStep
        start = len(data.runs[-1]) - len(self._plans)  # the time of the first sample told
        known = len(self._steps)
        for time, (phase, depth) in enumerate(self._plans[known:], start + known):
            self._steps.append(kind(time, depth, phase, data.until(time + 1)))
        return tuple(self._steps)

    def __getstate__(self) -> dict[str, Any]:
        """Plain values, under the keys that released pickles have."""
        state = {f"_{f.name}": getattr(self._settings, f.name) for f in fields(Settings)}
        plans = list(map(tuple, self._plans))
        state["_assumed"] = {"at_rest": self._data.at_rest, "offset": self._data.offset}
        return {**state, "_data": self.data, "_plans": plans, "_designed": self._designed}

    def __setstate__(self, state: dict[str, Any]) -> None:
        state = {"_stated": None, "_horizon": None, **state}
        settings = Settings(*(state[f"_{f.name}"] for f in fields(Settings)))
        plans = [Plan(*plan) for plan in state["_plans"]]
        data = to_record(state["_data"], **state.get("_assumed", {}))
        self._start(settings, data, plans, state["_designed"])

    def __repr__(self) -> str:
        return f"<OnlineExperiment: {len(self._data)} samples, {self._settings.bounds}>"


def has_error_bounds(experiment: OnlineExperiment) -> bool:
    """Whether the experiment takes its data as inexact."""
    return experiment._settings.conditioned


def _offline_inputs(data: Record, bounds: Bounds, candidates: Candidates | None) -> list[Vector]:
    """All inputs of the last run under the persistent method, those recorded already included."""
    inputs = exciting_input(data.m, bounds.excitation_order + data.offset, candidates)
    recorded = [sample[: data.m] for sample in data.runs[-1]]
    has_begun = all(a == b for a, b in zip(recorded, inputs))
    return inputs if has_begun else recorded + inputs


def _no_data(m: int | None, p: int | None) -> Trajectory:
    """An empty run with m inputs and p outputs."""
    if m is None or p is None:
        raise InputError("give the numbers of inputs and outputs, m and p, or earlier data")
    return from_samples(to_count(m, "m", 1, MAX_CHANNELS), to_count(p, "p", 1, MAX_CHANNELS), ())
