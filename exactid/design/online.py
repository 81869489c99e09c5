"""OnlineExperiment(L, N) of Section 6, as ask and tell. It sees only inputs and outputs."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from fractions import Fraction
from typing import Any, Literal, get_args

from .. import progress
from ..data.bounds import Bounds, to_bounds
from ..data.trajectory import Trajectory, check_trajectory, extended, from_samples, samples_of
from ..errors import ExactidError, ExactidNote, InputError, PlantError
from ..identification.informativity import first_informative_length
from ..identification.report import Report, make_report
from ..identification.structure import stalling_inputs
from ..limits import MAX_CHANNELS
from ..rational import views
from ..rational.affine import AffineSet, empty_set
from ..rational.arrays import to_count, to_vector
from ..rational.numbers import Floats, Vector, check_floats, to_fractions
from .baselines import offline_input
from .levels import SMALL, WIDE, candidates, to_levels
from .planner import GuidedPlanner, Planner
from .step import Phase, Step
from .step_table import table_latex

Method = Literal["shortest", "fixed-depth", "persistent"]
Plant = Callable[[tuple[Fraction, ...]], Any]
Plan = tuple[Phase, int]  # what the next sample is for, and its depth

METHODS: tuple[str, ...] = get_args(Method)
LARGE_RUN = 400
SUGGEST_GUIDED = (
    "this run is large: --guided (guided=True in Python) picks the inputs much faster, "
    "and the verdict stays exact"
)


class OnlineExperiment:
    """Designs inputs one at a time, and knows when to stop.

    ``data``: samples recorded already; they are completed in the fewest further samples.
    ``levels``: the values that inputs may take, for all channels or as one list for each.
    ``validation``: samples to add once the data are informative; they test the bounds.
    ``seed``: draw inputs at random (Remark 9), from ``levels`` or the integers up to 100 in size.
    ``method``: "shortest", "fixed-depth" (van Waarde 2021) or "persistent" (Proposition 1).
    ``guided``: pick inputs modulo a prime, for very large runs. The verdict is rational as ever.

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
        data: Trajectory | None = None,
        levels: Any = None,
        validation: int = 0,
        seed: int | None = None,
        method: Method = "shortest",
        guided: bool = False,
        floats: Floats = "decimal",
    ) -> None:
        check_floats(floats)
        if method not in METHODS:
            raise InputError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
        self._data = data = _starting_data(m, p, data)
        self._bounds = bounds = to_bounds(max_lag, max_states, data.p)
        self._seed = None if seed is None else to_count(seed, "seed")
        self._levels = to_levels(levels, data.m, floats, SMALL if seed is None else WIDE)
        self._validation = to_count(validation, "validation", most=1_000_000)
        self._floats, self._method, self._guided = floats, method, guided
        self._offline: list[Vector] = []
        if method == "persistent":
            allowed = None if levels is None and seed is None else self._levels
            inputs = offline_input(data.m, bounds.excitation_order, allowed, self._seed)
            recorded = [sample[: data.m] for sample in samples_of(data)]
            resumed = all(a == b for a, b in zip(recorded, inputs))
            self._offline = inputs if resumed else recorded + inputs
        self._recorded = len(data)
        self._plans: list[Plan] = []  # one for each sample told
        self._steps: list[Step] = []
        self._designed: int | None = None  # the length at which the design ended
        self._forget()

    def _forget(self) -> None:
        """Drop all that can be worked out again from the data."""
        fixed, data = self._method == "fixed-depth", self._data
        self._planner = (
            GuidedPlanner(self._bounds, fixed, data.m, data.p)
            if self._guided
            else Planner(self._bounds, fixed)
        )
        self._cache: dict[str, tuple[int, Any]] = {}

    def _cached(self, name: str, compute: Callable[[], Any]) -> Any:
        if self._cache.get(name, (-1, None))[0] != len(self._data):
            try:
                with progress.task("designing"):
                    self._cache[name] = len(self._data), compute()
            except KeyboardInterrupt:  # The planner may be halfway through an update.
                self._forget()
                raise
        return self._cache[name][1]

    def _make_plan(self) -> Plan | None:
        data = self._data
        if self._designed is None:
            if len(data) < len(self._offline):
                return "offline", self._bounds.max_lag
            if not self._offline and (depth := self._planner.depth(data)) is not None:
                return "design", depth
            self._designed = self._design_length()
        if len(data) < self._designed + self._validation and self.report:
            return "validation", self.report.depth or 0
        return None

    def _design_length(self) -> int:
        """Recorded data may hold validation samples already."""
        data, bounds = self._data, self._bounds
        if self._offline or self._plans or not self._validation:
            return len(self._offline or data)
        if self._method == "fixed-depth":  # It ends where the shortest would with N out of the way.
            bounds = Bounds(bounds.max_lag, bounds.max_states + bounds.max_lag)
        return first_informative_length(data, bounds) or len(data)

    @property
    def _plan(self) -> Plan | None:
        plan: Plan | None = self._cached("plan", self._make_plan)
        return plan

    @property
    def done(self) -> bool:
        """Whether to stop: the data suffice, or they break the bounds. ``report`` says which."""
        return self._plan is None

    @property
    def depth(self) -> int | None:
        """The depth k for the next sample, or None when done."""
        return self._plan[1] if self._plan else None

    @property
    def affine_set(self) -> AffineSet:
        """The next inputs to avoid: those that leave rank G_k as it is."""
        plan = self._plan
        if plan is None or plan[0] != "design":
            return empty_set(self._data.m)
        found: AffineSet = self._cached(
            "set", lambda: stalling_inputs(self._planner.structure(self._data), plan[1])
        )
        return found

    def ask(self) -> tuple[Fraction, ...]:
        """The input to apply next. Asking twice changes nothing."""
        if self._plan is None:
            raise ExactidError(f"the experiment is done, and its verdict is {self.report.verdict}")
        (phase, depth), data = self._plan, self._data
        if phase == "offline":
            return to_fractions(self._offline[len(data)])
        options = list(candidates(self._levels, len(data), self._seed))
        if phase == "validation":
            return to_fractions(options[0])
        return to_fractions(self._cached("u", lambda: self._planner.choose(data, depth, options)))

    def tell(self, u: Any, y: Any) -> None:
        """Record a sample that was really taken, asked for or not. A refusal changes nothing."""
        data, time = self._data, len(self._data)
        sample = to_vector(u, f"u({time})", self._floats, data.m)
        sample += to_vector(y, f"y({time})", self._floats, data.p)
        plan = self._plan or ("validation", self.report.depth or 0)
        self._data = extended(data, sample)
        self._plans.append(plan)

    @progress.task("experiment")
    def run(self, plant: Plant) -> OnlineExperiment:
        """Ask and tell until done. ``plant`` takes u(t) and returns y(t)."""
        while not self.done:
            if len(self._data) == LARGE_RUN and not self._guided and not self._offline:
                warnings.warn(SUGGEST_GUIDED, ExactidNote, 3)
            progress.update(f"sample {len(self._data)}, depth {self.depth}")
            u = self.ask()
            try:
                self.tell(u, plant(u))
            except Exception as error:
                raise PlantError(
                    f"the plant failed at t = {len(self._data)} ({type(error).__name__}: {error}); "
                    "the samples so far are in this error's .experiment",
                    self,
                ) from error
        return self

    @property
    def data(self) -> Trajectory:
        return self._data

    @property
    def report(self) -> Report:
        """The verdict on the data so far."""
        data = self._data
        report: Report = self._cached(
            "report", lambda: make_report(data, self._bounds, self._planner.structure(data))
        )
        return report

    @property
    def steps(self) -> tuple[Step, ...]:
        """One for each sample told."""
        for i in range(len(self._steps), len(self._plans)):
            (phase, depth), time = self._plans[i], self._recorded + i
            self._steps.append(Step(time, depth, phase, self._data[: time + 1]))
        return tuple(self._steps)

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_planner": None, "_cache": {}, "_steps": []}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._forget()

    def __repr__(self) -> str:
        return f"<OnlineExperiment: {len(self._data)} samples, {self._bounds}>"

    def _repr_latex_(self) -> str:
        state = "done" if self.done else "running"
        status = rf"\text{{{len(self._data)} samples, {self._bounds}: {state}}}"
        return views.display(table_latex(self.steps), status)


def _starting_data(m: int | None, p: int | None, data: Trajectory | None) -> Trajectory:
    if data is None:
        if m is None or p is None:
            raise InputError("give the numbers of inputs and outputs, m and p, or earlier data")
        return from_samples(
            to_count(m, "m", 1, MAX_CHANNELS), to_count(p, "p", 1, MAX_CHANNELS), []
        )
    check_trajectory(data)
    if m not in (None, data.m) or p not in (None, data.p):
        raise InputError(f"the data have m = {data.m}, p = {data.p}, not m = {m}, p = {p}")
    return data


def run_experiment(plant: Plant, **options: Any) -> OnlineExperiment:
    """Run ``OnlineExperiment(**options)`` against ``plant``, which takes u(t) and returns y(t).

    If the plant raises, so does this, with a PlantError that holds the experiment. A
    KeyboardInterrupt gets the same ``experiment`` attribute.
    """
    if not callable(plant):
        raise InputError("plant must be a function from u(t) to y(t), such as system.plant(x0)")
    experiment = OnlineExperiment(**options)
    try:
        return experiment.run(plant)
    except KeyboardInterrupt as interrupt:
        vars(interrupt)["experiment"] = experiment
        raise
