"""A minimal plant and an initial state for which a given input is too poor.

docs/theory/audit.md proves the construction. In kind it is the converse of the fundamental lemma
by Shakouri, van Waarde and Camlibel (arXiv:2503.12489).
"""

from __future__ import annotations

from itertools import chain, count

from ..data.excitation import input_hankel
from ..data.record import Record
from ..rational import matrices
from ..rational.numbers import ONE, ZERO, Number, Vector, dot, primitive
from ..rational.polynomials import polynomial
from ..systems.model import Model
from ..systems.system import System

# More states leave more annihilators, and so shorter numbers, but a small plant is easier to read.
_SIZES_TRIED = 4
_ANNIHILATORS_REDUCED = 24  # Lattice reduction is slow on many.


def defeating_plant(u: Record, p: int, L: int, N: int, order: int) -> Model:
    """``u`` is exciting of ``order`` <= N + L and no more, and L <= N <= p L."""
    if not N:
        return Model(System([], [], [], [[1] * u.m] * p))
    spare = len(u) - u.full_length(L, 0)
    if order <= L or spare < N:  # Too few independent windows, whatever the states do.
        idle = [(ZERO,) * (u.m + 1)] * (0 if order <= L else spare)
        return _chain(ONE / 2, [(ONE,) * u.m + (ZERO,), *idle], p, L)
    candidates = (_tracking(u, n, L) for n in range(order - L, N + 1)[:_SIZES_TRIED])
    return _chain(*min(candidates, key=lambda found: max(map(abs, chain(*found[1])))), p, L)


def _tracking(u: Record, n: int, L: int) -> tuple[Number, list[Vector]]:
    """A pole and rows of [B x0] for which the last state is a combination of L + 1 inputs."""
    annihilators = matrices.rows_of(input_hankel(u, n + L).left_kernel())
    eta = matrices.short_basis(annihilators[:_ANNIHILATORS_REDUCED])[0]
    q = [polynomial(eta[j :: u.m]) for j in range(u.m)]
    pole = next(z for z in chain([ZERO], (ONE / k for k in count(2))) if any(f(z) for f in q))
    values: list[Number] = []
    for _ in range(n):
        values += [f(pole) for f in q]
        q = [f // polynomial([-pole, ONE]) for f in q]
        values.append(-sum((dot([f[i] for f in q], u.samples[i]) for i in range(n + L)), ZERO))
    return pole, matrices.rows_of(matrices.from_entries(n, u.m + 1, [*primitive((*values,))]))


def _chain(pole: Number, rows: list[Vector], p: int, L: int) -> Model:
    """Each state drives the next. The outputs are every L-th state, from the last."""
    n = len(rows)
    A = [[pole if j == i else int(j == i - 1) for j in range(n)] for i in range(n)]
    C = [[int(j == n - 1 - i * L) for j in range(n)] for i in range(p)]
    return Model(System(A, [row[:-1] for row in rows], C), [row[-1] for row in rows])
