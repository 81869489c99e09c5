"""One gain for every plant with X₊ = A X₋ + B U₋ + E, where no entry of E passes a bound ε.

If [X₋; U₋] Θ = [I; K], each such plant has A + B K = F - E Θ with F = X₊ Θ, and |E z|² <= γ² |z|²
with γ² = n T ε². So xᵀ P x falls along all of their closed loops if P and

    [ P - Fᵀ P F - γ² Θᵀ Θ   -Fᵀ P ]
    [ -P F                   I - P ]

are positive definite. That is sufficient, and not necessary. We take the least Θ, which is
Zᵀ (Z Zᵀ)⁻¹ [I; K] for the independent rows Z of [X₋; U₋]. Then nothing here has the length T.
"""

from __future__ import annotations

from typing import NamedTuple

from ..rational import matrices
from ..rational.decimals import TEN, nearest_matrix, roundings
from ..rational.matrices import Matrix
from ..rational.numbers import Number, exponent
from ..support import progress
from .nearest import Regression
from .plants import Pair
from .riccati import Proposal, riccati
from .stability import is_positive_definite

# The Riccati equation is solved with 10^-k to spare. The more there is, the shorter K and P are.
_MARGINS = (1, 2, 3, 4, 6, 8, 12, 16, 24)
_GUARD = 12  # further places, to which definiteness is checked
_DIGITS = 40
_BITS, _BITS_PER_DECADE = 256, 8


class RobustGain(NamedTuple):
    """A gain and its proof. Θ = [X₋; U₋]ᵀ ``weights``, and F = X₊ Θ."""

    K: Matrix
    P: Matrix
    weights: Matrix
    F: Matrix


def robust_gain(regression: Regression, bound: Number) -> RobustGain | None:
    """A proven gain in short numbers, or None if none was found. X₋ must have rank n."""
    problem, plants = _Problem(regression, bound), regression.plants
    if problem.solve(_MARGINS[-1]) is None:
        return None
    margin, (K, P) = next((k, found) for k in _MARGINS if (found := problem.solve(k)))
    K = next((x for x in roundings(K, _DIGITS) if problem.proves(x, P, margin)), K)
    P = next((x for x in roundings(P, _DIGITS) if problem.proves(K, x, margin)), P)
    graph = matrices.vstack(matrices.identity(plants.n), K)
    weights = matrices.hstack(*plants.on_signals((regression.gram_inverse * graph).transpose()))
    return RobustGain(plants.whole_gain(K), P, weights.transpose(), problem.nominal.closed_loop(K))


class _Problem:
    """The H∞ problem for the least-squares plant, with the cost γ² [x; u]ᵀ (Z Zᵀ)⁻¹ [x; u]."""

    def __init__(self, regression: Regression, bound: Number) -> None:
        self.n = n = regression.plants.n
        self.nominal = Pair.split(regression.least_squares)
        count = len(regression.plants.record.transitions)
        self.cost = cost = regression.gram_inverse * (n * count * bound**2)
        states, inputs = range(n), range(n, cost.nrows())
        # With u = shift x + v, the cost has no term in both x and v.
        self.R, cross = matrices.take(cost, inputs, inputs), matrices.take(cost, inputs, states)
        self.shift = -self.R.solve(cross)
        self.Q = matrices.take(cost, states, states) + cross.transpose() * self.shift
        decades = max(abs(exponent(cost[i, i])) for i in range(cost.nrows()))
        self.bits = _BITS + _BITS_PER_DECADE * decades

    def solve(self, margin: int) -> Proposal | None:
        """The free rows of a gain and a P that prove stability, with about 10^-margin to spare."""
        progress.update(f"looking for a gain with a margin of 1e-{margin}")
        shifted = Pair(self.nominal.closed_loop(self.shift), self.nominal.B)
        Q = self.Q + matrices.identity(self.n) / TEN**margin
        if (found := riccati(shifted, Q, self.R, self.bits, disturbed=True)) is None:
            return None
        K, P = found.K + self.shift, nearest_matrix(found.P, margin + _GUARD)
        return Proposal(K, P) if self.proves(K, P, margin) else None

    def proves(self, K: Matrix, P: Matrix, margin: int) -> bool:
        """Whether P and the matrix above are positive definite, in rational arithmetic."""
        identity, places = matrices.identity(self.n), margin + _GUARD
        graph, F = matrices.vstack(identity, K), self.nominal.closed_loop(K)
        PF = P * F
        corner = P - F.transpose() * PF - graph.transpose() * self.cost * graph
        whole = matrices.vstack(
            matrices.hstack(corner, -PF.transpose()), matrices.hstack(-PF, identity - P)
        )
        # Rounding moves no eigenvalue by more than n units, and makes the test much quicker.
        slack = matrices.identity(2 * self.n) * (self.n / TEN**places)
        lowered = nearest_matrix(whole, places) - slack
        return is_positive_definite(P) and is_positive_definite(lowered)
