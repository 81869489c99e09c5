"""Whether laws hold on every window of a record, exactly and in linear time."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

from flint import fmpz, fmpz_mat

from ..data.record import Record
from ..rational import matrices
from ..rational.numbers import Vector, primitive
from ..support import progress
from ..systems.laws import Law


class Residuals:
    """Follows a growing record with one small integer product a sample, and builds no window.

    A law of degree d keeps d + 1 partial sums, for the windows that end now and in the next d
    samples. Each sample adds its terms to them, and they move up by one. All are integers over one
    common denominator, so no step takes a greatest common divisor of long numbers.
    """

    def __init__(self, laws: Sequence[Law], m: int, start: int = 0) -> None:
        """The laws are known to hold on the windows that end before position ``start``."""
        self.laws, self._m = tuple(laws), m
        # For each law, the place of the sum whose window ends now.
        *self._finished, size = accumulate((law.degree + 1 for law in laws), initial=0)
        self._move_up = fmpz_mat(size, size)
        self._constants, blocks = [], []
        for law, first in zip(laws, self._finished):
            *weights, constant = (weight.p for weight in primitive(law.shifted(0, law.degree)))
            self._constants.append(constant)
            q = law.channels
            blocks += [weights[shift * q : (shift + 1) * q] for shift in range(law.degree, -1, -1)]
            for i in range(first, first + law.degree):
                self._move_up[i, i + 1] = 1
        # Apart, since the outputs' denominator would make every input as long as they are.
        self._on_inputs = fmpz_mat([block[:m] for block in blocks])
        self._on_outputs = fmpz_mat([block[m:] for block in blocks])
        self._start = start
        self._position = max(start - max((law.degree for law in laws), default=0), 0)
        self._clear()

    def _clear(self) -> None:
        self._sums, self._scale = fmpz_mat(self._move_up.nrows(), 1), fmpz(1)

    def _add(self, sample: Vector) -> None:
        """Move the partial sums up by one, and add the terms of this sample."""
        u, below_u = matrices.column(sample[: self._m]).numer_denom()
        y, below_y = matrices.column(sample[self._m :]).numer_denom()
        scale = self._scale.lcm(below_y).lcm(below_u)
        self._sums = (
            _times(self._move_up * self._sums, scale // self._scale)
            + _times(self._on_inputs * u, scale // below_u)
            + self._on_outputs * _times(y, scale // below_y)
        )
        self._scale = scale

    def hold(self, data: Record) -> bool:
        """Whether the laws hold on every window of ``data``, which extend those of the last call.

        Once the answer is no, do not ask again.
        """
        for position in range(self._position, len(data)) if self.laws else ():
            progress.update(f"confirming laws at sample {position} of {len(data)}")
            time = data.locate(position)[1]
            if time == 0:
                self._clear()
            self._add(data.samples[position])
            for law, i, constant in zip(self.laws, self._finished, self._constants):
                due = position >= self._start and (data.at_rest or time >= law.degree)
                if due and self._sums[i, 0] != -constant * self._scale:
                    return False
        self._position = len(data)
        return True


def _times(matrix: fmpz_mat, factor: fmpz) -> fmpz_mat:
    return matrix if factor == 1 else matrix * factor
