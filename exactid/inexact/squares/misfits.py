"""A model's sums of squared errors, bounded from above by a simulation in fixed point."""

from __future__ import annotations

from dataclasses import dataclass
from operator import mul

from ...data.record import Record
from ...rational import matrices
from ...rational.decimals import TEN
from ...rational.numbers import ONE, ZERO, Number, Vector, exponent
from ...support import progress
from ...systems.misfit import error_growth
from ...systems.realization import Realization
from .definite import integers

_SPARE_PLACES = 30  # below the size of the smallest output


@dataclass(frozen=True)
class Squares:
    """A model, with an upper bound on the sum of its squared errors in each output."""

    model: Realization
    sums: Vector  # for each output, at least the sum of its squared errors
    places: int  # to which the simulation cut its numbers

    def total(self, scales: Vector) -> Number:
        """The bound over all outputs, with each error divided by its scale."""
        return sum((x / scale**2 for x, scale in zip(self.sums, scales)), ZERO)


def squares(model: Realization, data: Record) -> Squares:
    """Bound a model's sums of squared errors on a record: Lemma (misfit).

    Every number is cut to a whole multiple of 10^-places, and the cuts are counted as error.
    """
    A, B, C, D = model.space
    n, m = model.space.n, data.m
    constants = matrices.column(model.constants or (ZERO,) * (n + data.p))
    step = matrices.hstack(matrices.vstack(A, C), matrices.vstack(B, D), constants)
    norm = max(sum(map(abs, row), ZERO) for row in matrices.rows_of(step))
    # In units of the last place, the cuts move no output by more than this.
    slack = int(norm.ceil() + 2) ** 2 * error_growth(A, max(map(len, data.runs)))
    smallest = min(filter(None, data.sizes[m:]), default=ONE)
    places = exponent(slack / min(smallest, ONE)) + _SPARE_PLACES
    numerators, denominator = step.numer_denom()
    rows, below, one = integers(numerators), int(denominator), 10**places
    sums, worst = [0] * data.p, 0

    def cut(values: Vector) -> list[int]:
        return [int(x.p) * one // int(x.q) for x in values]

    for start, run in zip(model.states, data.runs):
        x = cut(start)
        for t, sample in enumerate(map(cut, run)):
            if t % 1000 == 0:
                progress.update(f"confirming the model with {n} states, sample {t}")
            known = [*x, *sample[:m], one]
            stacked = [sum(map(mul, row, known)) // below for row in rows]
            x, y = stacked[:n], stacked[n:]
            for i, (value, recorded) in enumerate(zip(y, sample[m:])):
                error = abs(value - recorded)
                sums[i] += (error + slack) ** 2
                worst = max(worst, error)
    if worst <= slack and model.state_after(data) is not None:  # It fits exactly.
        sums = [0] * data.p
    return Squares(model, tuple(total / TEN ** (2 * places) for total in sums), places)
