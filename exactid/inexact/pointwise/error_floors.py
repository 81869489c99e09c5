"""The largest error at which Q still rules out a number of states."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Sequence

from flint import fmpz_mat, fmpz_poly

from ...rational import matrices
from ...rational.decimals import TEN
from ...rational.numbers import ZERO, Number, Vector, exponent
from ...support import progress
from .counts import NOTHING, Count, Counts, positive_eigenvalues, sign_changes

_DECADES = 30  # how far below the signal a floor is looked for


def errors_at(counts: Counts, level: Number) -> Vector:
    """The outputs' bounds times ``level``. Those of the inputs stay."""
    m = counts.data.m
    return (*counts.errors[:m], *(bound * level for bound in counts.errors[m:]))


def _level(index: int) -> Number:
    """The numbers with three significant digits, in order."""
    return (100 + index % 900) * TEN ** (index // 900 - 2)


def error_floors(counts: Counts, orders: Sequence[int]) -> list[tuple[Number, Count]]:
    """For each number of states, in multiples of the outputs' bounds, and its witness."""
    data = counts.data
    pairs = zip(data.sizes[data.m :], counts.errors[data.m :])
    top = 900 * (exponent(max((size / bound for size, bound in pairs if bound), default=ZERO)) + 1)
    levels = range(top - 900 * _DECADES, top)
    guesses = {depth: _guess(counts, depth, top) for depth in counts.depths(max(orders))}
    found = []
    for states in orders:
        progress.update(f"the floor for {states} states")
        passed, depth = max(
            ((bisect_left(levels, -states, key=guess), -depth) for depth, guess in guesses.items()),
            default=(0, 0),
        )
        floor, witness = ZERO, NOTHING
        for index in levels[:passed][:-3:-1]:  # Only the exact count decides.
            count = counts.count(-depth, errors=errors_at(counts, _level(index)))
            if count.states > states:
                floor, witness = _level(index), count
                break
        found.append((floor, witness))
    return found


def _guess(counts: Counts, depth: int, top: int) -> Callable[[int], int]:
    """Minus the states that this depth shows at a level, from one rounded polynomial.

    The rows whose bounds stay are eliminated. The squared levels at which the count drops are then
    the eigenvalues of what is left, over its margins.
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
    left = matrices.rows_of(matrices.take(Q, scaled, scaled) - cross.transpose() * solution)
    unit = _level(top) ** 2 / TEN ** (2 * _DECADES + 8)
    polynomial = fmpz_mat(
        [
            [((x / margins[i] + (i == j)) / unit).floor() for j, x in zip(scaled, row)]
            for i, row in zip(scaled, left)
        ]
    ).charpoly()
    base = positive_eigenvalues(known) - counts.input_rank(depth)

    def shown(index: int) -> int:
        shifted = polynomial(fmpz_poly([(_level(index) ** 2 / unit).floor(), 1]))
        return -base - sign_changes(shifted.coeffs())

    return shown
