"""How far a model's outputs are from a record, proven by simulation.

Exact states gain digits with every sample. On long records they are cut to a number of places,
and what the cuts can add up to is counted as error.
"""

from __future__ import annotations

from dataclasses import dataclass

from ..data.record import Record, Run
from ..rational import matrices
from ..rational.decimals import TEN, root, rounded_up
from ..rational.matrices import Matrix
from ..rational.numbers import ONE, ZERO, Number, Vector, common_denominator, exponent
from ..support import progress
from .realization import Realization

EXACT_DIGITS = 4000  # Python refuses to print integers that are much longer.
_EXACT_POWERS = 8  # squarings of A, after which only its norm is squared
_SPARE_PLACES = 40  # of a state that is cut, beyond what the data can show
_DIGITS = 15  # of an error that is rounded up


@dataclass(frozen=True)
class SimulatedModel:
    """A model, with bounds on its errors on a record."""

    model: Realization
    inputs: tuple[Run, ...] | None  # that drive it, where they are not the recorded ones
    errors: Vector  # the largest in each channel; rounded up if states were cut
    places: int  # to which states were cut

    @property
    def misfit(self) -> Number:
        """The largest error of any output."""
        return max(self.errors[self.model.space.D.ncols() :])

    def ratio(self, bounds: Vector) -> Number | None:
        """The least multiple of the bounds that it fits within, if there is one."""
        if any(error and not bound for error, bound in zip(self.errors, bounds)):
            return None
        return max(
            (error / bound for error, bound in zip(self.errors, bounds) if bound), default=ZERO
        )

    def within(self, bounds: Vector) -> bool:
        return all(error <= bound for error, bound in zip(self.errors, bounds))


@dataclass(frozen=True)
class RmsFit(SimulatedModel):
    """A model that is judged by the root mean square of its output errors, each over its bound."""

    mean_squares: Vector  # of each output; at least that, if states were cut
    bounds: Vector

    def _mean(self, bounds: Vector) -> Number:
        units = bounds[-len(self.mean_squares) :]
        return sum((x / unit**2 for x, unit in zip(self.mean_squares, units)), ZERO) / len(units)

    @property
    def misfit(self) -> Number:
        """The root mean square, in the units of the output with the largest bound."""
        return root(self._mean(self.bounds) * max(self.bounds) ** 2, _DIGITS, up=True)

    def ratio(self, bounds: Vector) -> Number:
        return root(self._mean(bounds), _DIGITS, up=True)

    def within(self, bounds: Vector) -> bool:
        return self._mean(bounds) <= 1


def _row_sums(M: Matrix) -> list[Number]:
    return [sum(map(abs, row), ZERO) for row in matrices.rows_of(M)]


def error_growth(A: Matrix, length: int) -> int:
    """At least the sum of ‖A^j‖ for j < length: the product of 1 + ‖A^(2^i)‖, rounded up."""
    total, norm = 1, 2
    for i in range(length.bit_length()):
        if i <= _EXACT_POWERS and norm > 1:
            A = A * A if i else A
            norm = int(max(_row_sums(A), default=ZERO).ceil())
        else:
            norm *= norm
        total *= 1 + norm
    return total


def measure(
    model: Realization, data: Record, inputs: tuple[Run, ...] | None = None, since: int = 0
) -> SimulatedModel:
    """The model with its errors on the data, from position ``since`` on.

    ``inputs`` drive it in place of the recorded ones.
    """
    model = model.found_in(data)
    space, m, longest = model.space, data.m, max(map(len, data.runs))
    growth = error_growth(space.A, longest)
    digits_per_sample = exponent(common_denominator(matrices.entries(space.A)) * ONE)
    places = EXACT_DIGITS
    if data.rms or longest * digits_per_sample > EXACT_DIGITS:  # A root is rounded anyway.
        finest = max((x.q for sample in data.samples for x in sample), default=1)
        places = exponent(growth * finest * ONE) + _SPARE_PLACES
    scale = TEN**places
    slack = [total * growth / scale for total in _row_sums(space.C)]  # what cuts add to an output
    errors, squares, ever_cut = [ZERO] * (m + data.p), [ZERO] * (m + data.p), False
    for r, run in enumerate(data.runs):
        simulator, cut = model.simulator(r), False
        for t, sample in enumerate(run):
            progress.update(f"simulating sample {t} of {len(run)}")
            u = inputs[r][t] if inputs else sample[:m]
            simulated = u + simulator.step(u)
            for c, value in enumerate(simulated if data.starts[r] + t >= since else ()):
                error = abs(value - sample[c]) + (slack[c - m] if cut and c >= m else 0)
                if error > errors[c]:
                    errors[c] = error
                if data.rms:
                    squares[c] += error * error
            if any(x.q > scale.p for x in simulator.state):
                simulator.state = tuple((x * scale).floor() / scale for x in simulator.state)
                cut = ever_cut = True
    largest = tuple(rounded_up(e, _DIGITS) if ever_cut else e for e in errors)
    if data.rms and data.errors:
        means = tuple(total / len(data) for total in squares[m:])
        return RmsFit(model, inputs, largest, places, means, data.errors)
    return SimulatedModel(model, inputs, largest, places)
