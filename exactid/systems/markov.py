"""The minimal realization of finitely many Markov parameters, after Ho and Kalman.

They are m impulse responses from rest, and for those Theorem 4 takes a simple form. With κ the
controllability index of the smallest system that has them, D and L^a + κ more determine it.
"""

from __future__ import annotations

import warnings

from ..data.bounds import Bounds, to_bounds
from ..errors import ExactidWarning, InputError, UndeterminedError
from ..rational import matrices
from ..rational.arrays import ArrayLike, is_sequence, items, to_rows
from ..rational.matrices import Echelon, Matrix
from ..rational.numbers import ONE, ZERO, Floats, Number, Vector, are_short, decimal_places
from .statespace import StateSpace

Row = tuple[int, int]  # of the block Hankel matrix: the power of A, and the output
_IF_ROUNDED = 'Rounded ones go to identify as impulse responses, with at_rest=True and error="auto"'


def realize_markov(
    parameters: ArrayLike, max_lag: int | None, max_states: int | None, floats: Floats
) -> StateSpace:
    """The one minimal system within the bounds that has a user's D, CB, CAB, ..."""
    D, *rest = _matrices(parameters, floats)
    p, m = D.nrows(), D.ncols()
    bounds = to_bounds(max_lag, max_states, p)
    basis, relations = _independent_rows(rest, p, bounds)
    n, lag = len(basis), _depth(basis)
    if not bounds.admit(lag, n):
        raise InputError(f"no system within {bounds} has these Markov parameters. {_IF_ROUNDED}")
    columns, _ = _independent_rows([M.transpose() for M in rest], m, Bounds(n, n))
    if (missing := bounds.depth(lag, n) + _depth(columns) - len(rest)) > 0:
        raise UndeterminedError(
            f"{bounds} call for {missing} more of the Markov parameters after these "
            f"{len(rest) + 1}, if the system is the smallest one that has them"
        )

    def coordinates(row: Row) -> Vector:
        return tuple(relations.get(row, {row: ONE}).get(known, ZERO) for known in basis)

    A = matrices.from_rows([coordinates((k + 1, i)) for k, i in basis], n)
    B = matrices.from_rows([matrices.rows_of(rest[k])[i] for k, i in basis], m)
    decimals = all(decimal_places(x) is not None for M in rest for x in matrices.entries(M))
    if decimals and not are_short(A.charpoly().coeffs()):
        message = "the Markov parameters look rounded, and rounding can pass for further states."
        warnings.warn(f"{message} {_IF_ROUNDED}", ExactidWarning, 3)
    return StateSpace(A, B, matrices.from_rows([coordinates((0, i)) for i in range(p)], n), D)


def _matrices(parameters: ArrayLike, floats: Floats) -> list[Matrix]:
    """A user's Markov parameters, checked to have one size."""
    found: list[Matrix] = []
    for k, item in enumerate(items(parameters, "parameters")):
        rows = to_rows(item if is_sequence(item) else [item], f"parameters[{k}]", floats)
        if not rows or not rows[0]:
            raise InputError(f"parameters[{k}] is empty")
        found.append(matrices.from_rows(rows, len(rows[0])))
        first, this = (f"{M.nrows()} x {M.ncols()}" for M in (found[0], found[-1]))
        if first != this:
            raise InputError(f"parameters[{k}] is {this}, but parameters[0] is {first}")
    if not found:
        raise InputError("parameters must hold D, CB, CAB, ..., and at least D")
    return found


def _depth(basis: list[Row]) -> int:
    """How many powers of A the rows use: the observability index, or that of the dual."""
    return basis[-1][0] + 1 if basis else 0


def _independent_rows(
    blocks: list[Matrix], p: int, bounds: Bounds
) -> tuple[list[Row], dict[Row, dict[Row, Number]]]:
    """The rows that do not depend on those above, and for each output the first that does."""
    entries = list(map(matrices.rows_of, blocks))
    basis: list[Row] = []
    relations: dict[Row, dict[Row, Number]] = {}
    newest = [(0, i) for i in range(p)]
    while newest and bounds.admit(_depth(basis), len(basis)):
        rows, known = basis + newest, range(len(blocks) - newest[0][0])
        values = [[x for j in known for x in entries[k + j][i]] for k, i in rows]
        echelon = Echelon(matrices.from_rows(values, len(values[0])).transpose())
        for j in set(echelon.free) - set(range(len(basis))):
            relations[rows[j]] = {row: -x for row, x in zip(rows[:j], echelon.relation(j))}
        newest = [row for row in newest if row not in relations]
        basis, newest = basis + newest, [(k + 1, i) for k, i in newest]
    return basis, relations
