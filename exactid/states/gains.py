"""Gains for one known pair (A, B): a stabilizing one in short numbers, and a deadbeat one."""

from __future__ import annotations

from ..rational import matrices
from ..rational.decimals import nearest_matrix, roundings
from ..rational.matrices import Matrix
from ..rational.numbers import Vector
from ..support import progress
from .plants import Pair
from .riccati import riccati
from .stability import is_stable

_PRECISIONS = ((128, 12), (1024, 100))  # bits of the floats, and the digits of K that they give


def stabilizing_gain(pair: Pair) -> Matrix:
    """The LQR gain of a stabilizable pair, rounded to the fewest places that keep it stable.

    Should floats fail, the deadbeat gain does as well, in longer numbers.
    """
    progress.update("looking for a short gain")
    Q, R = (matrices.identity(block.ncols()) for block in pair)
    for bits, digits in _PRECISIONS if R.nrows() else ():
        if proposal := riccati(pair, Q, R, bits):
            for K in roundings(proposal.K, digits):
                loop = pair.closed_loop(K)
                # The rounded loop is quick to test, and rules out most.
                if is_stable(nearest_matrix(loop, 2 * digits)) and is_stable(loop):
                    return K
    return deadbeat_gain(pair)


def deadbeat_gain(pair: Pair) -> Matrix:
    """A K that moves every controllable mode to 0, by Luenberger's form.

    The chains b, A b, ..., A^(k - 1) b of the inputs are a basis of the controllable subspace. Let
    q be the row that picks the last vector of a chain. No input moves q x for k - 1 steps, and K is
    chosen to make it 0 after k steps.
    """
    (A, B), n = pair, pair.A.nrows()
    labels, basis = _chains(pair)
    lengths = {j: power + 1 for j, power in labels}
    progress.update("solving for the deadbeat gain", before_long_step=n > 20)
    units = [matrices.unit(len(labels), labels.index((j, k - 1))) for j, k in lengths.items()]
    pickers = _solve(basis, matrices.from_rows(units, len(labels)).transpose())
    rows = []
    for q, length in zip(matrices.rows_of(pickers.transpose()), lengths.values()):
        row = matrices.from_rows([q], n)
        for _ in range(length - 1):
            row = row * A
        rows.append(matrices.entries(row))
    last = matrices.from_rows(rows, n)
    return _solve(last * B, -last * A)  # On the inputs that have chains, last B is triangular.


def _solve(matrix: Matrix, target: Matrix) -> Matrix:
    """One solution, for a matrix with independent rows. FLINT is quicker on a square one."""
    square = matrix.nrows() == matrix.ncols()
    solution = matrix.solve(target) if square else matrices.solve(matrix, target)
    assert solution is not None
    return solution


def _chains(pair: Pair) -> tuple[list[tuple[int, int]], Matrix]:
    """The first independent columns of [B, A B, ...]: each one's input and power, and as rows."""
    n, labels, vectors = pair.A.nrows(), list[tuple[int, int]](), list[Vector]()
    newest = dict(enumerate(matrices.rows_of(pair.B.transpose())))
    for power in range(n):
        later = {}
        for j, vector in newest.items():
            progress.update(f"deadbeat gain, direction {len(vectors)} of {n}")
            if n > len(vectors) < matrices.rank(matrices.from_rows([*vectors, vector], n)):
                labels.append((j, power))
                vectors.append(vector)
                later[j] = matrices.entries(pair.A * matrices.column(vector))
        newest = later
    return labels, matrices.from_rows(vectors, n)
