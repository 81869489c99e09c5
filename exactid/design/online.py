"""The ask/tell shell around a design. It sees only inputs and outputs."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import fields
from fractions import Fraction
from typing import Any

from ..data.bounds import to_bounds
from ..data.record import Record
from ..data.trajectory import Data, Trajectory, from_record, from_samples, to_record
from ..errors import ExactidError, ExactidNote, InputError, PlantError
from ..identification.outcome import Outcome
from ..identification.shortest_laws import stalling_inputs
from ..rational.affine import AffineSet, empty_set
from ..rational.arrays import ArrayLike, to_count, to_vector
from ..rational.numbers import Floats, Vector, check_floats, to_fractions
from ..reports.advice.stated import ErrorBound, to_stated
from ..reports.report import Report, decide, make_report
from ..support import progress
from ..support.limits import MAX_CHANNELS
from ..support.options import option
from ..support.values import Displayed
from .conditioned import SETTLED, ProvenStep
from .earlier import exciting_input
from .levels import SMALL, WIDE, Candidates, near_the_record, to_levels
from .plan import Plan
from .settings import METHODS, Method, Settings
from .step import Step, other_set

Plant = Callable[[tuple[Fraction, ...]], ArrayLike]

LARGE_RUN = 400


def suggest_guided() -> None:
    advice = f"this run is large: {option(guided=True)} is much faster, and as exact"
    warnings.warn(advice, ExactidNote, 4)


class OnlineExperiment(Displayed):
    """Designs inputs one at a time, and knows when to stop.

    ``data``: samples recorded already; one run is completed in the fewest further samples.
        Of several runs the last is continued; end with an empty one to start afresh.
    ``levels``: the values that inputs may take, for all channels or as one list for each.
    ``validation``: samples to add once the data are informative; they test the bounds.
    ``seed``: draw inputs at random (Remark 9), from ``levels`` or the integers up to 100 in size.
    ``method``: "shortest", "fixed-depth" (van Waarde 2021) or "persistent" (Proposition 1).
    ``guided``: work modulo a prime, for very large runs. The verdict is proven as ever.
    ``at_rest``, ``offset``, ``error``, ``input_error``, ``rms``: as for ``certify``. With an error
        bound, inputs are chosen to condition the data well, and the experiment may give up.

    >>> experiment = OnlineExperiment(m=1, p=1, max_states=0)
    >>> while not experiment.done:
    ...     u = experiment.ask()
    ...     experiment.tell(u, 2 * u[0])
    >>> len(experiment.data), str(experiment.report.verdict)
    (1, 'informative')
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
        validation: int = 0,
        seed: int | None = None,
        method: Method = "shortest",
        guided: bool = False,
        floats: Floats = "decimal",
        at_rest: bool = False,
        offset: bool = False,
        error: ErrorBound = None,
        input_error: ErrorBound = None,
        rms: ErrorBound = None,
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
        validation = to_count(validation, "validation", most=1_000_000)
        offline: list[Vector] = []
        if method == "persistent":
            candidates = None if levels is None and seed is None else Candidates(allowed, seed)
            inputs = exciting_input(record.m, bounds.excitation_order + record.offset, candidates)
            recorded = [sample[: record.m] for sample in record.runs[-1]]
            offline = inputs if all(a == b for a, b in zip(recorded, inputs)) else recorded + inputs
        stated = to_stated(error, input_error, record.m, record.p, rms)
        settings = Settings(
            bounds, allowed, seed, validation, floats, method, guided, offline, stated
        )
        if settings.conditioned and method == "fixed-depth":
            raise InputError(f"{option(method=method)} takes exact data, with no error bound")
        self._start(settings, record, [], None)

    def _start(
        self, settings: Settings, data: Record, plans: list[Plan], designed: int | None
    ) -> None:
        self._settings, self._ranks = settings, settings.ranks()
        self._design = settings.design(data, self._ranks)
        self._plans = plans  # one for each sample told
        self._designed = designed  # the length at which the design ended
        self._steps: list[Step] = []
        self._move_to(data)

    def _move_to(self, data: Record) -> None:
        self._data = data
        self._planned: list[Plan | None] = []
        self._input: Vector | None = None
        self._avoid: AffineSet | None = None
        self._report: Report | None = None

    @contextmanager
    def _working(self) -> Iterator[None]:
        try:
            with progress.task("designing"):
                yield
        except KeyboardInterrupt:  # The design may be halfway through an update.
            self._start(self._settings, self._data, self._plans, self._designed)
            raise

    def _make_plan(self) -> Plan | None:
        data, settings = self._data, self._settings
        if self._designed is None:
            if plan := self._design.plan(data):
                return plan
            self._designed = len(data) if self._plans else settings.design_length(data)
        if len(data) < self._designed + settings.validation and self.report:
            return Plan("validation", self.report.depth or 0)
        return None

    @property
    def _plan(self) -> Plan | None:
        if not self._planned:
            with self._working():
                self._planned = [self._make_plan()]
        return self._planned[0]

    @property
    def done(self) -> bool:
        """Whether to stop: the data suffice, or they break the bounds. ``report`` says which."""
        return self._plan is None

    @property
    def depth(self) -> int | None:
        """The depth k for the next sample, or None when done."""
        return self._plan.depth if self._plan else None

    @property
    def affine_set(self) -> AffineSet:
        """The next inputs to avoid: those that leave rank G_k as it is."""
        plan = self._plan
        if self._settings.conditioned:
            return empty_set(self._data.m)
        if plan is None or plan.phase != "design":
            return other_set(self._data, plan)
        if self._avoid is None:
            with self._working():
                self._avoid = stalling_inputs(self._ranks.of(self._data).laws(), plan.depth)
        return self._avoid

    def ask(self) -> tuple[Fraction, ...]:
        """The input to apply next. Asking twice changes nothing."""
        if self._plan is None:
            raise ExactidError(f"the experiment is done, and its verdict is {self.report.verdict}")
        if self._plan.phase == "validation":
            self._input = next(self._settings.candidates(self._data))
        elif self._input is None:
            with self._working():
                self._input = self._design.choose(self._data, self._plan.depth)
        return to_fractions(self._input)

    def tell(self, u: ArrayLike, y: ArrayLike) -> None:
        """Record a sample that was really taken, asked for or not. A refusal changes nothing."""
        data, time = self._data, len(self._data.runs[-1])
        sample = to_vector(u, f"u({time})", self._settings.floats, data.m)
        sample += to_vector(y, f"y({time})", self._settings.floats, data.p)
        plan = self._plan or Plan("validation", self.report.depth or 0)
        self._move_to(data.extended(sample))
        self._plans.append(plan)

    @progress.task("experiment")
    def run(self, plant: Plant) -> OnlineExperiment:
        """Ask and tell until done. ``plant`` takes u(t) and returns y(t)."""
        while not self.done:
            if len(self._data) == LARGE_RUN and not (
                self._settings.guided or self._settings.offline or self._settings.conditioned
            ):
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
        return self

    @property
    def data(self) -> Trajectory | tuple[Trajectory, ...]:
        """The real samples: one run, or a tuple if the experiment began with several."""
        return from_record(self._data)

    @property
    def report(self) -> Report:
        """The verdict on the data so far."""
        settings = self._settings
        if self._report is None:
            with self._working():
                self._report = make_report(self._outcome(), settings.stated)
        ended = settings.conditioned and not settings.offline and self._designed == len(self._data)
        if ended and self._report.verdict not in SETTLED:
            return make_report(self._report._basis, settings.stated, gave_up=True)
        return self._report

    def _outcome(self) -> Outcome:
        settings = self._settings
        if settings.stated is None:
            return self._ranks.of(self._data).assessment()
        return decide(self._with_errors(), settings.bounds, settings.guided)

    def _with_errors(self) -> Record:
        stated = self._settings.stated
        return stated.on(self._data, self._settings.bounds) if stated else self._data

    @property
    def steps(self) -> tuple[Step, ...]:
        """One for each sample told."""
        data, kind = self._data, Step
        if self._settings.conditioned:
            data, kind = self._with_errors(), ProvenStep
        for i in range(len(self._steps), len(self._plans)):
            (phase, depth), time = self._plans[i], len(self._data.runs[-1]) - len(self._plans) + i
            self._steps.append(kind(time, depth, phase, data.until(time + 1)))
        return tuple(self._steps)

    def __getstate__(self) -> dict[str, Any]:
        """Plain values, under the keys that released pickles have."""
        state = {f"_{f.name}": getattr(self._settings, f.name) for f in fields(Settings)}
        plans = list(map(tuple, self._plans))
        state["_assumed"] = {"at_rest": self._data.at_rest, "offset": self._data.offset}
        return {**state, "_data": self.data, "_plans": plans, "_designed": self._designed}

    def __setstate__(self, state: dict[str, Any]) -> None:
        state = {"_stated": None, **state}
        settings = Settings(*(state[f"_{f.name}"] for f in fields(Settings)))
        plans = [Plan(*plan) for plan in state["_plans"]]
        self._start(
            settings,
            to_record(state["_data"], **state.get("_assumed", {})),
            plans,
            state["_designed"],
        )

    def __repr__(self) -> str:
        return f"<OnlineExperiment: {len(self._data)} samples, {self._settings.bounds}>"


def has_error_bounds(experiment: OnlineExperiment) -> bool:
    return experiment._settings.conditioned


def _no_data(m: int | None, p: int | None) -> Trajectory:
    if m is None or p is None:
        raise InputError("give the numbers of inputs and outputs, m and p, or earlier data")
    return from_samples(to_count(m, "m", 1, MAX_CHANNELS), to_count(p, "p", 1, MAX_CHANNELS), ())
