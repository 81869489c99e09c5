"""What certificates and typeset proofs need beyond an answer: each Θ, and its polynomial."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator
from functools import cached_property, reduce
from itertools import combinations, count, islice
from typing import NamedTuple

from ..rational import matrices
from ..rational.matrices import Matrix
from ..rational.numbers import ONE, Vector
from ..rational.polynomials import Polynomial, monic, polynomial
from ..support import progress
from .plants import Plants
from .purposes import Answer
from .stability import is_schur, reflection_coefficients

_PLAIN_MINORS = 6  # tried before columns are mixed, since a reader checks them most easily


class Minor(NamedTuple):
    """det((z X₋ - X₊) Θ), on the independent columns. It is 0 wherever the rank is below n."""

    Theta: Matrix
    determinant: Polynomial


class Evidence:
    """The further witnesses of an answer on exact data, each worked out when it is asked for."""

    def __init__(self, plants: Plants, purpose: str, answer: Answer) -> None:
        self.plants, self.purpose, self.answer = plants, purpose, answer

    @property
    def gain(self) -> Matrix:
        """The K of a yes, which for stability is 0."""
        K = self.answer.K
        return matrices.zeros(self.plants.m, self.plants.n) if K is None else K

    @cached_property
    def Theta(self) -> Matrix:
        """The Θ with X₋ Θ = I and U₋ Θ = K on the independent columns, for a yes that has a K."""
        plants, states = self.plants, range(self.plants.n)
        graph = matrices.vstack(matrices.identity(plants.n), self.gain)
        return plants.square.inv() * matrices.take(graph, plants.signals, states)

    @cached_property
    def minors(self) -> list[Minor]:
        """A few minors with no harmful common root, if all are controllable or stabilizable."""
        if self.purpose == "controllability":
            return _minors(self.plants, lambda divisor: divisor.degree() == 0)
        return _minors(self.plants, is_schur)

    @cached_property
    def deciding(self) -> Polynomial:
        """The monic polynomial whose roots decide: of M, of the minors' divisor, or of A + B K."""
        plant, unmoved = self.answer.plant, self.answer.unmoved
        assert plant is not None
        if unmoved:
            return unmoved.M.charpoly()
        if self.purpose == "deadbeat":  # It is so by construction, and slow to compute.
            return polynomial(matrices.unit(self.plants.n + 1, self.plants.n))
        if self.purpose in ("controllability", "stabilizability"):
            return monic(reduce(Polynomial.gcd, (minor.determinant for minor in self.minors)))
        return plant.closed_loop(self.gain).charpoly()

    @property
    def reflections(self) -> Vector:
        """The numbers of the Schur-Cohn recursion on that polynomial."""
        return reflection_coefficients(self.deciding)


def _minors(plants: Plants, enough: Callable[[Polynomial], bool]) -> list[Minor]:
    """A few minors whose greatest common divisor is ``enough``, given that the one of all is."""
    chosen, divisor = [], polynomial([])
    candidates = _combinations(len(plants.columns), plants.n)
    while not enough(divisor):
        progress.update("looking for coprime minors")
        Theta = next(candidates)
        determinant = _determinant(plants.blocks.before * Theta, plants.blocks.after * Theta)
        if enough(determinant):
            return [Minor(Theta, determinant)]
        if (smaller := divisor.gcd(determinant)) != divisor:
            chosen.append(Minor(Theta, determinant))
            divisor = smaller
    return chosen


def _combinations(height: int, width: int) -> Iterator[Matrix]:
    """Choices of columns, then random mixtures from a growing range. Almost any two will do."""
    for columns in islice(combinations(range(height), width), _PLAIN_MINORS):
        yield matrices.take(matrices.identity(height), range(height), columns)
    draw = random.Random(0)
    for size in count(1):
        entries = [draw.randint(-size, size) * ONE for _ in range(height * width)]
        yield matrices.from_entries(height, width, entries)


def _determinant(E: Matrix, F: Matrix) -> Polynomial:
    """det(z E - F), interpolated from n + 1 values."""
    points = range(E.nrows() + 1)
    powers = matrices.from_rows([[ONE * z**k for k in points] for z in points], len(points))
    values = matrices.column([(E * z - F).det() for z in points])
    return polynomial(matrices.entries(powers.solve(values)))
