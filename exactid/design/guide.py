"""The left kernels of all Hankel depths at once, modulo a prime, at one rank-one update a sample.

This is an order basis (matrix Berlekamp-Massey): m + p + 1 laws R_i of degrees d_i, whose shifts
span the left kernel of every H_k. Hence dim lker H_k = Σ max(0, k - d_i + 1). Over the rationals
its entries swell; modulo a prime they do not, and its ranks are lower bounds on the true ones.
"""

from __future__ import annotations

from typing import Any

from ..rational import modular
from ..rational.modular import Residues
from ..rational.numbers import Vector


class Guide:
    """Methods raise ZeroDivisionError where the prime divides a denominator."""

    def __init__(self, m: int, p: int, max_depth: int) -> None:
        self._m, self._q, self._prime = m, m + p, modular.PRIME
        self._max_depth = max_depth
        self.length = 0
        self._past: list[int] = []  # newest sample first
        # Row i holds R_i with its newest block first. The last row is not a law yet: it joins the
        # others at the first sample that is not zero.
        count = self._q + 1
        self._laws = self._matrix(count, [i == j for i in range(count) for j in range(self._q)])
        self._degrees = [0] * self._q + [1]

    def _matrix(self, height: int, values: list[Any]) -> Residues:
        return modular.from_residues(height, len(values) // height, values, self._prime)

    def _errors(self, newest: list[int]) -> list[int]:
        """By how much each law misses a window that ends with ``newest``."""
        width = self._laws.ncols()
        window = (newest + self._past + [0] * width)[:width]
        errors = [int(error) for error in (self._laws * self._matrix(width, window)).entries()]
        if self._degrees[-1] > self.length:
            errors[-1] = 1
        return errors

    def push(self, sample: Vector) -> None:
        newest = modular.residues(sample, self._prime)
        errors = self._errors(newest)
        # Laws past the greatest depth never correct shorter ones, so they are left to go stale.
        broken = [i for i, e in enumerate(errors) if e and self._degrees[i] <= self._max_depth]
        if broken:
            self._correct(min(broken, key=self._degrees.__getitem__), errors)
        self._past = (newest + self._past)[: (self._max_depth + 1) * self._q]
        self.length += 1

    def _correct(self, pivot: int, errors: list[int]) -> None:
        """The shortest broken law mends the others, and is then delayed by one sample."""
        count, q = len(errors), self._q
        self._degrees[pivot] += 1
        if (self._degrees[pivot] + 1) * q > self._laws.ncols():
            self._laws = self._matrix(count, [x for r in self._laws.tolist() for x in r + [0] * q])
        choose = [i == pivot for i in range(count)]
        law = (self._matrix(1, choose) * self._laws).entries()
        scale = pow(-errors[pivot], -1, self._prime)
        weights = [x for error, chosen in zip(errors, choose) for x in (error * scale, chosen)]
        self._laws += self._matrix(count, weights) * self._matrix(2, law + [0] * q + law[:-q])

    def _newest_outputs(self, depth: int, errors: list[int] | None = None) -> int:
        """The rank of the laws' weights on the newest outputs, with ``errors`` beside them."""
        rows = [i for i, degree in enumerate(self._degrees) if degree <= depth]
        values = [
            [*(self._laws[i, j] for j in range(self._m, self._q)), errors[i] if errors else 0]
            for i in rows
        ]
        return self._matrix(len(rows), [x for row in values for x in row]).rank() if rows else 0

    def rank_H(self, depth: int) -> int:
        return (depth + 1) * self._q - sum(max(0, depth - d + 1) for d in self._degrees)

    def rank_G(self, depth: int) -> int:
        return self.rank_H(depth) - (self._q - self._m) + self._newest_outputs(depth)

    def raises_rank_G(self, depth: int, u: Vector) -> bool:
        """Whether some law without newest outputs misses the window that ``u`` would end."""
        errors = self._errors(modular.residues(u, self._prime) + [0] * (self._q - self._m))
        return self._newest_outputs(depth, errors) > self._newest_outputs(depth)
