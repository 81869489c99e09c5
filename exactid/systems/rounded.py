"""Simulation with rounded outputs, and how long the exact ones would grow."""

from __future__ import annotations

from collections.abc import Iterable
from math import ceil, log10

from ..rational.decimals import TEN, nearest
from ..rational.numbers import ZERO, Number, Vector, exponent, to_number
from ..rational.polynomials import near_roots
from .realization import Realization
from .statespace import Simulator, StateSpace

_SPARE_DIGITS = 40  # of the state, beyond those of the outputs
_FADED = TEN**-300  # of its largest size. Beyond that, a decaying state would cost ever more zeros.


def spectral_radius(space: StateSpace) -> float:
    """The size of the largest pole, up to 1e150."""
    squared = (min(a * a + b * b, to_number(1e300)) for a, b in near_roots(space.A.charpoly()))
    return float(float(max(squared, default=0)) ** 0.5)


def _growth(space: StateSpace) -> float:
    """The digits that the fastest mode gains before the point with each sample."""
    return log10(max(spectral_radius(space), 1))


def exact_digits(space: StateSpace, lengths: Iterable[int]) -> float:
    """About how many digits the exact outputs of runs of these lengths take, at most."""
    each_sample = log10(int(space.A.charpoly().denom())) + _growth(space)
    return space.C.nrows() * each_sample * sum(length**2 / 2 for length in lengths)


def _significant(value: Number, digits: int) -> Number:
    return nearest(value, digits - 1 - exponent(value))


class RoundingSimulator(Simulator):
    """A run of a model whose outputs are rounded to ``digits`` significant digits.

    The state keeps 40 digits more, and as many again as an unstable mode magnifies its rounding
    over ``length`` samples. So for a stable model, every step costs about the same.
    """

    def __init__(self, model: Realization, run: int, digits: int, length: int) -> None:
        super().__init__(model.space, model.states[run], model.constants)
        self._digits = digits
        self._state_digits = digits + _SPARE_DIGITS + ceil(length * _growth(model.space))
        self._peaks = [ZERO] * model.space.n

    def step(self, u: Vector) -> Vector:
        outputs, state = super().step(u), self.state
        self._peaks = [max(peak, abs(x)) for peak, x in zip(self._peaks, state)]
        # A state that is still short stays exact.
        if any(x.height_bits() > 8 * self._state_digits for x in state):
            self.state = tuple(
                _significant(x, self._state_digits) if abs(x) > _FADED * peak else ZERO
                for x, peak in zip(state, self._peaks)
            )
        return tuple(_significant(y, self._digits) for y in outputs)
