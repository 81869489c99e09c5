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

_SPARE_PLACES = 30  # below the size of the smallest output


@dataclass(frozen=True)
class Squares:
    model: Realization
    sums: Vector  # for each output, at least the sum of its squared errors
    places: int  # to which the simulation cut its numbers

    def total(self, scales: Vector) -> Number:
        return sum((x / scale**2 for x, scale in zip(self.sums, scales)), ZERO)


def squares(model: Realization, data: Record) -> Squares:
    """Every number is cut to a whole multiple of 10^-places; the cuts are counted as error."""
    (A, B, C, D), n, m = model.space, model.space.n, data.m
    constants = matrices.column(model.constants or (ZERO,) * (n + data.p))
    step = matrices.hstack(matrices.vstack(A, C), matrices.vstack(B, D), constants)
    norm = max(sum(map(abs, row), ZERO) for row in matrices.rows_of(step))
    slack = int(norm.ceil() + 2) ** 2 * error_growth(A, max(map(len, data.runs)))
    smallest = min(filter(None, data.sizes[m:]), default=ONE)
    places = exponent(slack / min(smallest, ONE)) + _SPARE_PLACES
    whole, denominator = step.numer_denom()
    rows, below, one = [list(map(int, row)) for row in whole.tolist()], int(denominator), 10**places
    sums, worst = [0] * data.p, 0

    def cut(values: Vector) -> list[int]:
        return [int(x.p) * one // int(x.q) for x in values]

    for start, run in zip(model.states, data.runs):
        x = cut(start)
        for t, sample in enumerate(map(cut, run)):
            if t % 1000 == 0:
                progress.update(f"confirming the model with {n} states, sample {t}")
            known = [*x, *sample[:m], one]
            both = [sum(map(mul, row, known)) // below for row in rows]
            x = both[:n]
            for i, (value, recorded) in enumerate(zip(both[n:], sample[m:])):
                error = abs(value - recorded)
                sums[i], worst = sums[i] + (error + slack) ** 2, max(worst, error)
    if worst <= slack and model.state_after(data) is not None:
        sums = [0] * data.p
    return Squares(model, tuple(total / TEN ** (2 * places) for total in sums), places)
