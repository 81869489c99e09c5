"""Best approximation in the largest error: a dual simplex method in floats, without SciPy."""

from __future__ import annotations

from collections.abc import Sequence
from heapq import nlargest
from operator import mul

_TOLERANCE = 1e-9
_ROUNDS = 40  # Each brings the rows that miss most into a small pool, and solves on that.


def minimax(rows: Sequence[Sequence[float]], target: Sequence[float], radius: float) -> list[float]:
    """The z with all |z_j| <= radius that makes the largest of |target - rows z| least.

    The columns should be orthogonal, and all entries near 1 in size. The unknowns are z and that
    largest value s. A constraint (a, b) asks for a (z, s) >= b.
    """
    size = len(rows[0]) + 1
    edges = [[float(i == j) for i in range(size)] for j in range(size)]  # the inverse of the basis
    box = [([sign * x for x in edge], -radius) for edge in edges[:-1] for sign in (1, -1)]
    point = [-radius] * (size - 1) + [0.0]
    # Slight and unequal costs on z keep the method from cycling.
    prices = [1e-8 * (1 + j * 0.618034 % 1) for j in range(size - 1)] + [1.0]
    pool: list[tuple[list[float], float]] = []

    def shortfall(constraint: tuple[list[float], float]) -> float:
        a, b = constraint
        return b - float(sum(map(mul, a, point)))

    for _ in range(_ROUNDS):
        misses = [b - sum(map(mul, row, point)) for row, b in zip(rows, target)]
        worst = nlargest(2 * size, range(len(rows)), key=lambda i: abs(misses[i]))
        worst = [i for i in worst if abs(misses[i]) > point[-1] + 10 * _TOLERANCE]
        if not worst and pool:
            break
        pool = nlargest(3 * size, pool, key=shortfall)
        for i in worst:
            sign = 1 if misses[i] > 0 else -1
            pool.append(([sign * x for x in rows[i]] + [1.0], sign * target[i]))
        for _ in range(10 * size):  # Each pivot meets the constraint that is broken most.
            j = max(range(size - 1), key=lambda j: abs(point[j]))
            nearest_wall = box[2 * j + (point[j] > 0)]
            entering = max([nearest_wall, *pool], key=shortfall)
            short = shortfall(entering)
            slopes = [sum(map(mul, entering[0], edge)) for edge in edges]
            ratios = [(prices[j] / slope, j) for j, slope in enumerate(slopes) if slope > 1e-9]
            if short <= _TOLERANCE or not ratios:
                break
            price, leaving = min(ratios)
            edge = [x / slopes[leaving] for x in edges[leaving]]
            point = [x + short * e for x, e in zip(point, edge)]
            edges = [[x - s * e for x, e in zip(old, edge)] for old, s in zip(edges, slopes)]
            prices = [max(old - price * slope, 0.0) for old, slope in zip(prices, slopes)]
            edges[leaving], prices[leaving] = edge, price
    return point[:-1]
