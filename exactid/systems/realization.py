"""A model in FLINT's form: the matrices, where each run starts, and the laws that it came from."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from fractions import Fraction

from ..data.record import Record
from ..errors import ExactidError
from ..rational.numbers import ZERO, Vector
from ..support import progress
from .laws import Law, initial_state, observer_form
from .statespace import Simulator, StateSpace


@dataclass(frozen=True)
class Realization:
    """What a ``Model`` holds. ``laws`` and ``clock`` are there if it was found from data."""

    space: StateSpace
    states: tuple[Vector, ...]  # x0 of each run
    constants: Vector = ()  # as for Simulator; none without an operating point
    laws: tuple[Law, ...] = field(default=(), compare=False)
    clock: Fraction | None = field(default=None, compare=False)  # the sample time of those data

    def found_in(self, data: Record) -> Realization:
        """The same model, with the clock of these data."""
        return replace(self, clock=next(filter(None, data.periods), None))

    def simulator(self, run: int = 0) -> Simulator:
        """The model, running from the start of this run."""
        return Simulator(self.space, self.states[run], self.constants)

    @progress.task("confirming")
    def state_after(self, data: Record) -> Vector | None:
        """The state after the last run, or None if the model does not reproduce the data."""
        simulator = self.simulator()
        for simulator.state, run in zip(self.states, data.runs):
            for t, sample in enumerate(run):
                progress.update(f"simulating sample {t} of {len(run)}")
                if simulator.step(sample[: data.m]) != sample[data.m :]:
                    return None
        return simulator.state

    def confirm(self, data: Record) -> Vector:
        """Simulate a model that we built from the data, and return its state after them."""
        state = self.state_after(data)
        if state is None:
            raise ExactidError("a fault in exactid: its model does not reproduce the data")
        return state


def realize(laws: tuple[Law, ...], data: Record) -> Realization | None:
    """The observer form of laws that the data obey, started where each run starts."""
    form = observer_form(laws, data.m)
    if form is None:
        return None
    space, constants = form
    states = [(ZERO,) * space.n if data.at_rest else initial_state(laws, r) for r in data.runs]
    return Realization(space, tuple(states), constants if data.offset else (), laws).found_in(data)
