"""The search under a bound on the root mean square: least squares alone, from SciPy's start."""

from __future__ import annotations

import random
from functools import cache

from ...data.record import Record
from ...errors import MissingExtraError
from ...identification.shortest_laws import shortest_laws
from ...rational.numbers import to_number
from ...systems.laws import Law
from ...systems.misfit import SimulatedModel
from ...systems.realization import Realization
from ..grams import Grams
from .least_squares import least_squares
from .structure import Degrees
from .within_bounds import Search, closest


class RmsSearch(Search):
    """A ``Search`` that lowers the sum of squares, and first tries the fit in floats."""

    largest = False

    def __init__(self, grams: Grams) -> None:
        super().__init__(grams)
        self._from_floats = cache(self._from_floats_once)

    def best(self, degrees: Degrees, *, persist: bool = False) -> SimulatedModel | None:
        fit, errors = self._from_floats(sum(degrees)), self.grams.errors
        if fit and max(law.degree for law in fit.model.laws) > max(degrees):
            fit = None  # Its lag may be past the bound.
        return fit if fit and fit.within(errors) else closest([fit, super().best(degrees)], errors)

    def _from_floats_once(self, states: int) -> SimulatedModel | None:
        """SciPy's least-squares model with so many states, improved in integers."""
        try:
            model = least_squares(self.data, states, self.grams.errors[self.data.m :])
        except MissingExtraError:
            self.lacks_extra = True
            return None
        laws = _laws_of(model, self.data)
        return self.improved(laws) if sum(law.degree for law in laws) == states else None


def _laws_of(model: Realization, like: Record) -> tuple[Law, ...]:
    """A model's shortest laws, from its response to random inputs long enough to excite it."""
    draw, simulator = random.Random(0), model.simulator()
    length = (like.m + 1) * (2 * model.space.n + 3)
    inputs = [tuple(to_number(draw.randint(-99, 99)) for _ in range(like.m)) for _ in range(length)]
    run = tuple(u + simulator.step(u) for u in inputs)
    return shortest_laws(Record(like.m, like.p, (run,), offset=like.offset)).solved()


def search_for(grams: Grams) -> Search:
    """The search for the kind of error bound that the record has."""
    return (RmsSearch if grams.data.rms else Search)(grams)
