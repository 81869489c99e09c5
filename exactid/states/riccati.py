"""Gains proposed in floating point. They prove nothing: their callers confirm them exactly.

The floats are FLINT's, whose precision can be chosen, and which need no extra package.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from flint import arb_mat, ctx

from ..rational import matrices
from ..rational.matrices import Matrix
from .plants import Pair

_DOUBLINGS = 50  # of the horizon
_NEGLIGIBLE = 2.0**-100


class Proposal(NamedTuple):
    """A gain and the matrix of its value, not yet confirmed."""

    K: Matrix
    P: Matrix


def riccati(
    pair: Pair, Q: Matrix, R: Matrix, bits: int, *, disturbed: bool = False
) -> Proposal | None:
    """The gain u = K x for the cost xᵀ Q x + uᵀ R u, and its value P; None if none was found.

    If ``disturbed``, an opponent adds d to the next state at the cost dᵀ d: the H∞ problem. The
    equation P = Q + Aᵀ P (I + G P)⁻¹ A is solved by doubling the horizon at each step.
    """
    with ctx.workprec(bits):
        first, B, P, identity = map(arb_mat, (*pair, Q, matrices.identity(Q.nrows())))
        try:
            steering = _solve(arb_mat(R), B.transpose())
            first_G = B * steering - identity * int(disturbed)
            A, G = first, first_G
            for _ in range(_DOUBLINGS):
                coupling = identity + G * P
                loop = _solve(coupling, A)
                G = (G + A * _solve(coupling, G) * A.transpose()).mid()
                P = (P + A.transpose() * P * loop).mid()
                A = (A * loop).mid()
                if all(abs(entry) < _NEGLIGIBLE for entry in A.entries()):
                    K = -steering * P * _solve(identity + first_G * P, first)
                    return Proposal(_exact(K), _exact(P + P.transpose()) / 2)
        except ZeroDivisionError:
            pass
    return None


def _solve(matrix: Any, target: Any) -> Any:
    """The solution in plain floats, without the balls that FLINT would track."""
    return matrix.mid().solve(target.mid(), algorithm="approx")


def _exact(floats: Any) -> Matrix:
    """The midpoints of the entries, as rationals."""
    entries = [entry.mid().fmpq() for entry in floats.entries()]
    return matrices.from_entries(floats.nrows(), floats.ncols(), entries)
