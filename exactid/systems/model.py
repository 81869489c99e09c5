"""A system together with the state that it starts from."""

from __future__ import annotations

import warnings
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..data.trajectory import Data, Trajectory, to_record
from ..errors import ExactidWarning, InputError, UndeterminedError
from ..rational.arrays import ArrayLike, items, to_vector
from ..rational.numbers import ZERO, Floats, Vector, to_fractions
from ..rational.symbolic import SympyExpression, SympyMatrix
from ..support.values import PublicValue
from .intervals import Equation
from .realization import Realization
from .system import Plant, System, as_plant, respond, timed

if TYPE_CHECKING:
    import control
    import scipy.signal


class Model(PublicValue[Realization]):
    """A ``system`` and its initial state ``x0`` (zero by default).

    About an operating point, ``state_offset`` is added to x(t + 1) and ``output_offset`` to y(t).
    A model of several runs takes ``initial_states``, one for each, in place of ``x0``.

    A model found from data has its largest output error on them as ``misfit``. With an error bound,
    ``intervals`` holds the coefficients of every smallest system that fits, if that was proven.
    """

    _dt: Fraction | None = None
    _misfit: Fraction | None = None
    _intervals: tuple[Equation, ...] | None = None

    def __init__(
        self,
        system: System,
        x0: ArrayLike | None = None,
        *,
        floats: Floats = "decimal",
        state_offset: ArrayLike | None = None,
        output_offset: ArrayLike | None = None,
        initial_states: ArrayLike | None = None,
    ) -> None:
        system = to_system(system, "system")

        def vector(value: ArrayLike | None, name: str, size: int = system.n) -> Vector:
            return (ZERO,) * size if value is None else to_vector(value, name, floats, size)

        states = [vector(x0, "x0")]
        if initial_states is not None:
            listed = enumerate(items(initial_states, "initial_states"))
            first, states = states, [vector(x, f"initial_states[{i}]") for i, x in listed]
            if not states or (x0 is not None and first != states[:1]):
                raise InputError("initial_states must start with x0")
        constants: Vector = ()
        if state_offset is not None or output_offset is not None:
            constants = vector(state_offset, "state_offset")
            constants += vector(output_offset, "output_offset", system.p)
        self._exact = Realization(system._exact, tuple(states), constants)
        self._dt = system.dt

    def _with_dt(self, dt: Fraction | None) -> Model:
        """The same model, with this sample time."""
        model = Model._of(self._exact)
        model._dt, model._misfit, model._intervals = dt, self._misfit, self._intervals
        return model

    @cached_property
    def system(self) -> System:
        return timed(self._exact.space, self._dt)

    @property
    def n(self) -> int:
        return self.system.n

    @property
    def m(self) -> int:
        return self.system.m

    @property
    def p(self) -> int:
        return self.system.p

    @property
    def lag(self) -> int:
        return self.system.lag

    @property
    def dt(self) -> Fraction | None:
        return self.system.dt

    @property
    def A(self) -> SympyMatrix:
        return self.system.A

    @property
    def B(self) -> SympyMatrix:
        return self.system.B

    @property
    def C(self) -> SympyMatrix:
        return self.system.C

    @property
    def D(self) -> SympyMatrix:
        return self.system.D

    def poles(self) -> tuple[SympyExpression, ...]:
        return self.system.poles()

    def transfer_matrix(self) -> SympyMatrix:
        return self.system.transfer_matrix()

    def to_control(self, dt: float | bool = True) -> control.StateSpace:
        self._warn_of_offsets()
        return self.system.to_control(dt)

    def to_scipy(self, dt: float | bool = True) -> scipy.signal.StateSpace:
        self._warn_of_offsets()
        return self.system.to_scipy(dt)

    def _warn_of_offsets(self) -> None:
        if any(self._exact.constants):
            warnings.warn(
                "the model's state_offset and output_offset are left out, so the result describes "
                "deviations from an operating point; convert model.system if that is what you want",
                ExactidWarning,
                3,
            )

    @property
    def x0(self) -> tuple[Fraction, ...]:
        return to_fractions(self._exact.states[0])

    @property
    def initial_states(self) -> tuple[tuple[Fraction, ...], ...]:
        """One for each run; ``x0`` is the first."""
        return tuple(map(to_fractions, self._exact.states))

    @property
    def state_offset(self) -> tuple[Fraction, ...]:
        return to_fractions(self._exact.constants[: self.system.n] or (ZERO,) * self.system.n)

    @property
    def output_offset(self) -> tuple[Fraction, ...]:
        return to_fractions(self._exact.constants[self.system.n :] or (ZERO,) * self.system.p)

    @property
    def misfit(self) -> Fraction | None:
        return self._misfit

    @property
    def intervals(self) -> tuple[Equation, ...] | None:
        return self._intervals

    @property
    def equations(self) -> tuple[SympyExpression, ...]:
        """The difference equations found in the data, one per output, as SymPy equations."""
        if not self._exact.laws:
            raise UndeterminedError(
                "only a model found from data carries difference equations; use transfer_matrix()"
            )
        return tuple(law.equation(self.system.m, i) for i, law in enumerate(self._exact.laws))

    def simulate(self, u: ArrayLike, *, floats: Floats = "decimal") -> Trajectory:
        return respond(self.system, self._exact.simulator(), u, floats)

    def plant(self) -> Plant:
        return as_plant(self.system, self._exact.simulator(), "decimal")

    def explains(self, data: Data) -> bool:
        """Whether the inputs of each run give exactly its outputs, from its initial state."""
        record = to_record(data)
        fits = (record.m, record.p) == (self.system.m, self.system.p)
        started = len(record.runs) <= len(self._exact.states)
        return fits and started and self._exact.state_after(record) is not None

    def __getstate__(self) -> dict[str, Any]:
        model = self._exact
        state = {"system": self.system, "_x0": model.states[0], "_laws": model.laws}
        state |= {"misfit": self.misfit, "intervals": self.intervals}
        return {**state, "_later": model.states[1:], "_constants": model.constants}

    def __setstate__(self, state: dict[str, Any]) -> None:
        states, constants = (state["_x0"], *state.get("_later", ())), state.get("_constants", ())
        self._exact = Realization(state["system"]._exact, states, constants, state["_laws"])
        self._dt = state["system"].dt
        self._misfit, self._intervals = state.get("misfit"), state.get("intervals")

    def __repr__(self) -> str:
        return f"<Model of {self.system!r}>"


def to_realization(model: Model | System, name: str = "model") -> Realization:
    """A System starts at rest."""
    return (model if isinstance(model, Model) else Model(to_system(model, name)))._exact


def to_system(value: object, name: str) -> System:
    if isinstance(value, Model):
        return value.system
    if not isinstance(value, System):
        raise InputError(f"{name} must be a System or a Model, not {type(value).__name__}")
    return value
