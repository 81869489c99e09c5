"""A system together with the state that it starts from."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from .. import progress
from ..data.trajectory import Trajectory, check_trajectory, samples_of
from ..errors import ExactidError, InputError, UndeterminedError
from ..rational import matrices, views
from ..rational.arrays import to_vector
from ..rational.matrices import Matrix
from ..rational.numbers import ZERO, Floats, Vector, to_fractions
from .laws import Law
from .statespace import Simulator
from .system import System, space_of


@dataclass(frozen=True, init=False, repr=False)
class Model:
    """A ``system`` and its initial state ``x0`` (zero by default)."""

    system: System
    _x0: Vector
    _laws: tuple[Law, ...] = field(compare=False)

    def __init__(self, system: System, x0: Any = None, *, floats: Floats = "decimal") -> None:
        system = to_system(system, "system")
        state = (ZERO,) * system.n if x0 is None else to_vector(x0, "x0", floats, system.n)
        vars(self).update(system=system, _x0=state, _laws=())

    @property
    def x0(self) -> tuple[Fraction, ...]:
        return to_fractions(self._x0)

    @property
    def equations(self) -> tuple[views.SympyExpression, ...]:
        """The difference equations found in the data, one per output, as SymPy equations."""
        if not self._laws:
            raise UndeterminedError(
                "only a model found from data carries difference equations; "
                "use system.transfer_matrix()"
            )
        return tuple(law.equation(self.system.m) for law in self._laws)

    def simulate(self, u: Any, *, floats: Floats = "decimal") -> Trajectory:
        return self.system.simulate(u, self._x0, floats=floats)

    def plant(self) -> Callable[[Any], tuple[Fraction, ...]]:
        return self.system.plant(self._x0)

    def explains(self, data: Trajectory) -> bool:
        """Whether the inputs of ``data`` give exactly its outputs, starting from ``x0``."""
        check_trajectory(data)
        same_sizes = (data.m, data.p) == (self.system.m, self.system.p)
        return same_sizes and _state_after(self, data) is not None

    def __repr__(self) -> str:
        return f"<Model of {self.system!r}>"

    def __str__(self) -> str:
        return views.pretty(named_matrices(self))

    def _repr_latex_(self) -> str:
        return views.display(views.named_latex(named_matrices(self, "x_0")))


@progress.task("confirming")
def _state_after(model: Model, data: Trajectory) -> Vector | None:
    """The state after the data, or None if the model does not reproduce them."""
    simulator = Simulator(space_of(model.system), model._x0)
    for t, sample in enumerate(samples_of(data)):
        progress.update(f"simulating sample {t} of {len(data)}")
        if simulator.step(sample[: data.m]) != sample[data.m :]:
            return None
    return simulator.state


def confirm(model: Model, data: Trajectory) -> Vector:
    """Simulate a model that we built from the data, and return its state after them."""
    state = _state_after(model, data)
    if state is None:
        raise ExactidError("a fault in exactid: its model does not reproduce the data")
    return state


def with_laws(system: System, x0: Vector, laws: tuple[Law, ...]) -> Model:
    model = Model(system, x0)
    vars(model).update(_laws=laws)
    return model


def state_of(model: Model) -> Vector:
    return model._x0


def named_matrices(model: Model, state_name: str = "x0") -> dict[str, Matrix]:
    return {**space_of(model.system)._asdict(), state_name: matrices.column(model._x0)}


def to_system(value: object, name: str) -> System:
    if isinstance(value, Model):
        return value.system
    if not isinstance(value, System):
        raise InputError(f"{name} must be a System or a Model, not {type(value).__name__}")
    return value
