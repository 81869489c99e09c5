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

_GROWTH = 4  # samples by which the laws are lengthened at a time


class Guide:
    """Methods raise ZeroDivisionError where the prime divides a denominator.

    Each law is held in two parts, its weights on the newest sample and on the older ones, so that
    trying an input touches only the short part.
    """

    def __init__(self, m: int, p: int, max_depth: int) -> None:
        self._m, self._p, self._prime = m, p, modular.PRIME
        self._max_depth = max_depth
        self.length = 0
        self._past: list[int] = []  # newest sample first, as in the older weights
        # The last row is no law yet: it joins the others at the first sample that is not zero.
        q = m + p
        self._degrees = [0] * q + [1]
        self._newest = self._matrix(q + 1, [i == j for i in range(q + 1) for j in range(q)])
        self._older = [self._matrix(1, [0] * q)] * (q + 1)
        self._prepare()

    def _matrix(self, height: int, values: list[Any]) -> Residues:
        return modular.from_residues(height, len(values) // height, values, self._prime)

    def _prepare(self) -> None:
        """Work out what does not depend on the next sample."""
        width, count = self._older[0].ncols(), len(self._degrees)
        past = self._matrix(width, (self._past + [0] * width)[:width])
        carried = [int((weights * past)[0, 0]) for weights in self._older]
        carried[-1] += self._degrees[-1] > self.length
        self._carried = self._matrix(count, carried)
        outputs = range(self._m, self._m + self._p)
        self._on_outputs = [[self._newest[i, j] for j in outputs] for i in range(count)]

    def _errors(self, sample: list[int]) -> list[int]:
        """By how much each law misses a window that ends with ``sample``."""
        errors = self._newest * self._matrix(len(sample), sample) + self._carried
        return [int(error) for error in errors.entries()]

    def push(self, sample: Vector) -> None:
        newest = modular.residues(sample, self._prime)
        errors = self._errors(newest)
        # Laws past the greatest depth never correct shorter ones, so they are left to go stale.
        broken = [i for i, e in enumerate(errors) if e and self._degrees[i] <= self._max_depth]
        if broken:
            self._correct(min(broken, key=self._degrees.__getitem__), errors)
        self._past = (newest + self._past)[: (self._max_depth + 1) * len(newest)]
        self.length += 1
        self._prepare()

    def _correct(self, pivot: int, errors: list[int]) -> None:
        """The shortest broken law mends the others, and is then delayed by one sample."""
        q = self._m + self._p
        self._degrees[pivot] += 1
        if self._degrees[pivot] * q > self._older[0].ncols():
            self._older = [self._matrix(1, w.entries() + [0] * _GROWTH * q) for w in self._older]
        scale = pow(-errors[pivot], -1, self._prime)
        factors = [error * scale % self._prime for error in errors]
        newest, older = [self._newest[pivot, j] for j in range(q)], self._older[pivot]
        self._newest += self._matrix(len(factors), factors) * self._matrix(1, newest)
        self._older = [
            w + older * factor if factor else w for w, factor in zip(self._older, factors)
        ]
        self._older[pivot] = self._matrix(1, newest + older.entries()[:-q])

    def _rank_on_outputs(self, depth: int, errors: list[int] | None = None) -> int:
        """The rank of the laws' weights on the newest outputs, with ``errors`` beside them."""
        rows = [i for i, degree in enumerate(self._degrees) if degree <= depth]
        values = [x for i in rows for x in (*self._on_outputs[i], errors[i] if errors else 0)]
        return self._matrix(len(rows), values).rank() if rows else 0

    def rank_H(self, depth: int) -> int:
        nullity = sum(max(0, depth - degree + 1) for degree in self._degrees)
        return (depth + 1) * (self._m + self._p) - nullity

    def rank_G(self, depth: int) -> int:
        return self.rank_H(depth) - self._p + self._rank_on_outputs(depth)

    def raises_rank_G(self, depth: int, u: Vector) -> bool:
        """Whether some law without newest outputs misses the window that ``u`` would end."""
        errors = self._errors(modular.residues(u, self._prime) + [0] * self._p)
        return self._rank_on_outputs(depth, errors) > self._rank_on_outputs(depth)
