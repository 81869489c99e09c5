"""The largest error at which Q still rules out a number of states."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Sequence

from flint import fmpz_mat, fmpz_poly

from ...rational import matrices
from ...rational.decimals import TEN
from ...rational.numbers import ZERO, Number, Vector, exponent
from ...support import progress
from .counts import EMPTY_COUNT, Count, Counts, positive_eigenvalues, sign_changes

_PER_DECADE = 900  # levels with three significant digits
_DECADES = 30  # how far below the signal a floor is looked for


def errors_at(counts: Counts, level: Number) -> Vector:
    """The error bounds with those of the outputs times ``level``. Those of the inputs stay."""
    m = counts.data.m
    return (*counts.errors[:m], *(bound * level for bound in counts.errors[m:]))


def _level(index: int) -> Number:
    """The number at this index among all with three significant digits. Index 0 is 1."""
    decade, step = divmod(index, _PER_DECADE)
    return (100 + step) * TEN ** (decade - 2)


def error_floors(counts: Counts, orders: Sequence[int]) -> list[tuple[Number, Count]]:
    """For each number of states, a floor and the count that proves it.

    A floor is a multiple of the outputs' bounds within which no system of that size fits.
    """
    pairs = zip(counts.data.sizes[counts.data.m :], counts.errors[counts.data.m :])
    signal = max((size / bound for size, bound in pairs if bound), default=ZERO)
    top = _PER_DECADE * (exponent(signal) + 1)
    indices = range(top - _PER_DECADE * _DECADES, top)
    estimates = {depth: _estimate(counts, depth, top) for depth in counts.depths(max(orders))}

    def floor(states: int) -> tuple[Number, Count]:
        progress.update(f"the floor for {states} states")

        def ruled_out(depth: int) -> range:
            """The levels at which this depth seems to show more states."""
            stop = bisect_left(indices, True, key=lambda i: estimates[depth](i) <= states)
            return indices[:stop]

        depth = max(estimates, key=lambda depth: len(ruled_out(depth)), default=0)
        highest_two = ruled_out(depth)[-2:] if estimates else []
        for level in map(_level, reversed(highest_two)):  # Only the exact count decides.
            count = counts.count(depth, errors=errors_at(counts, level))
            if count.states > states:
                return level, count
        return ZERO, EMPTY_COUNT

    return list(map(floor, orders))


def _estimate(counts: Counts, depth: int, top: int) -> Callable[[int], int]:
    """From the index of a level to about the states that this depth shows there. It is quick.

    The rows whose bounds stay are eliminated. The squared levels at which the count drops are then
    the eigenvalues of what is left, over its margins: the roots of one rounded polynomial.
    """
    progress.update(f"the floors at depth {depth}")
    rows, q = counts.all_rows(depth), len(counts.errors)
    margins, Q = counts.margins(depth, rows), counts.form(depth, rows)
    scaled = [i for i, row in enumerate(rows) if margins[i] and row % q >= counts.data.m]
    fixed = [i for i in range(len(rows)) if i not in scaled]
    known, cross = matrices.take(Q, fixed, fixed), matrices.take(Q, fixed, scaled)
    solution = matrices.solve(known, cross)
    if solution is None or len(counts.data.ends(depth)) <= counts.input_rank(depth):
        return lambda index: 0
    complement = matrices.take(Q, scaled, scaled) - cross.transpose() * solution
    unit = _level(top) ** 2 / TEN ** (2 * _DECADES + 8)
    polynomial = fmpz_mat(
        [
            [((x / margins[i] + (i == j)) / unit).floor() for j, x in zip(scaled, row)]
            for i, row in zip(scaled, matrices.rows_of(complement))
        ]
    ).charpoly()
    base = positive_eigenvalues(known) - counts.input_rank(depth)

    def states_at(index: int) -> int:
        shifted = polynomial(fmpz_poly([(_level(index) ** 2 / unit).floor(), 1]))
        return base + sign_changes(shifted.coeffs())

    return states_at
