"""A system together with the state that it starts from."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import Any

from ..data.trajectory import Trajectory, to_record
from ..errors import InputError, UndeterminedError
from ..rational.arrays import ArrayLike, to_vector
from ..rational.numbers import ZERO, Floats, to_fractions
from ..rational.symbolic import SympyExpression
from ..values import Face
from .realization import Realization
from .system import Plant, System, as_plant, respond


class Model(Face[Realization]):
    """A ``system`` and its initial state ``x0`` (zero by default)."""

    def __init__(
        self, system: System, x0: ArrayLike | None = None, *, floats: Floats = "decimal"
    ) -> None:
        system = to_system(system, "system")
        state = (ZERO,) * system.n if x0 is None else to_vector(x0, "x0", floats, system.n)
        self._exact = Realization(system._exact, (state,))

    @cached_property
    def system(self) -> System:
        return System._of(self._exact.space)

    @property
    def x0(self) -> tuple[Fraction, ...]:
        return to_fractions(self._exact.states[0])

    @property
    def equations(self) -> tuple[SympyExpression, ...]:
        """The difference equations found in the data, one per output, as SymPy equations."""
        if not self._exact.laws:
            raise UndeterminedError(
                "only a model found from data carries difference equations; "
                "use system.transfer_matrix()"
            )
        return tuple(law.equation(self.system.m) for law in self._exact.laws)

    def simulate(self, u: ArrayLike, *, floats: Floats = "decimal") -> Trajectory:
        return respond(self.system, self._exact.simulator(), u, floats)

    def plant(self) -> Plant:
        return as_plant(self.system, self._exact.simulator(), "decimal")

    def explains(self, data: Trajectory) -> bool:
        """Whether the inputs of ``data`` give exactly its outputs, starting from ``x0``."""
        record = to_record(data)
        same_sizes = (record.m, record.p) == (self.system.m, self.system.p)
        return same_sizes and self._exact.state_after(record) is not None

    def __getstate__(self) -> dict[str, Any]:
        return {"system": self.system, "_x0": self._exact.states[0], "_laws": self._exact.laws}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._exact = Realization(state["system"]._exact, (state["_x0"],), (), state["_laws"])

    def __repr__(self) -> str:
        return f"<Model of {self.system!r}>"


def to_system(value: object, name: str) -> System:
    if isinstance(value, Model):
        return value.system
    if not isinstance(value, System):
        raise InputError(f"{name} must be a System or a Model, not {type(value).__name__}")
    return value
