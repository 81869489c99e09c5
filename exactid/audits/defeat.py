"""A minimal plant, and an initial state for each run, for which a given input is too poor.

The plant is a chain of states whose last one follows a combination of the next few inputs, so that
[X; H_k(u)] lacks full row rank. docs/theory/audit.md proves the construction. In kind it is the
converse of the fundamental lemma by Shakouri, van Waarde and Camlibel (arXiv:2503.12489).
"""

from __future__ import annotations

from itertools import chain, count
from typing import NamedTuple

from ..data.bounds import Bounds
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


class _Chain(NamedTuple):
    """States with one ``pole``, each of which drives the next."""

    pole: Number
    rows: list[Vector]  # for each state: its row of B, then its initial value in each run

    @property
    def largest_entry(self) -> Number:
        return max(map(abs, chain(*self.rows)))

    def model(self, m: int, p: int, lag: int) -> Model:
        """The plant whose outputs are every ``lag``-th state, from the last."""
        n = len(self.rows)
        A = [[self.pole if j == i else int(j == i - 1) for j in range(n)] for i in range(n)]
        B = [row[:m] for row in self.rows]
        C = [[int(j == n - 1 - i * lag) for j in range(n)] for i in range(p)]
        return Model(System(A, B, C), initial_states=list(zip(*self.rows))[m:])


def defeating_plant(u: Record, p: int, bounds: Bounds, depth: int, order: int) -> Model:
    """A plant within the bounds whose data lack full rank at ``depth``.

    ``u`` is exciting of ``order`` <= N + depth and no more, L <= N <= p L, and L <= depth.
    """
    N, runs = bounds.max_states, len(u.runs)
    if not N:
        return Model(System([], [], [], [[1] * u.m] * p), initial_states=[[]] * runs)
    room = 0 if order <= depth else len(u.ends(depth)) - u.full_rank(depth, 0)
    if room < N:  # The windows have room for so many states, so any plant with one more will do.
        driven, idle = (ONE,) * u.m + (ZERO,) * runs, (ZERO,) * (u.m + runs)
        found = _Chain(ONE / 2, [driven] + [idle] * room)
    else:
        sizes = range(order - depth, N + 1)[:_SIZES_TRIED]
        found = min((_tracking(u, n, depth) for n in sizes), key=lambda x: x.largest_entry)
    return found.model(u.m, p, bounds.max_lag)


def _tracking(u: Record, n: int, depth: int) -> _Chain:
    """A chain of n states, of which the last is a combination of ``depth`` + 1 inputs."""
    annihilators = matrices.rows_of(input_hankel(u, n + depth).left_kernel())
    shortest = matrices.short_basis(annihilators[:_ANNIHILATORS_REDUCED])[0]
    q = [polynomial(shortest[j :: u.m]) for j in range(u.m)]
    pole = next(z for z in chain([ZERO], (ONE / k for k in count(2))) if any(f(z) for f in q))
    entries: list[Number] = []
    for _ in range(n):  # q = (s - pole) q' + b, and the state starts at -q'(σ) u(0).
        entries += [f(pole) for f in q]
        q = [f // polynomial([-pole, ONE]) for f in q]
        weights = [f[shift] for shift in range(n + depth) for f in q]
        entries += [-dot(weights, list(chain(*run[: n + depth]))) for run in u.runs]
    whole = matrices.from_entries(n, u.m + len(u.runs), list(primitive(tuple(entries))))
    return _Chain(pole, matrices.rows_of(whole))
