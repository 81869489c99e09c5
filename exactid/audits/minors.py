"""Where a matrix of polynomials loses full row rank: at the common zeros of its maximal minors.

Those are too many to list. So columns are worked out on demand, and Bareiss's elimination, whose
every entry is a minor, stops at the first minor that will do.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations, islice
from math import comb, prod
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpz_mpoly_ctx, fmpz_mpoly_vec
from flint.utils.flint_exceptions import DomainError

from ..errors import InputError
from ..support import progress

Poly: TypeAlias = fmpq_mpoly
Column: TypeAlias = Sequence[Poly]

# Of a minor. Past these, SymPy takes minutes to hold it or to name its roots.
MAX_TERMS, MAX_DEGREE = 35_000, 400
# In products of a word by a word; tests/benchmarks/audits.py times some refusals.
_MAX_STEP, _MAX_WORK, _WORK_OF_A_CALL = 5 * 10**7, 10**9, 2000
# Listing minors and finding a Gröbner basis only sharpen the answer, so both give up early.
_MOST_MINORS, _MOST_TERMS = 500, 300
_GROEBNER_LIMITS = (_MOST_MINORS + 60, _MOST_TERMS, 4000)  # polynomials, terms, bits
_MOST_KEPT, _READABLE_TERMS = 6, 12
_LONG_STEP = 5000  # terms


class LazyMatrix(NamedTuple):
    """A matrix of polynomials whose columns are worked out when asked for."""

    height: int
    width: int
    column: Callable[[int], Column]


class Zeros(NamedTuple):
    """Where all the ``polynomials`` vanish. Unless ``exact``, that may be more than is meant."""

    polynomials: tuple[Poly, ...]
    exact: bool = True

    def contains(self, other: Zeros) -> bool:
        """Whether ``other`` is plainly a part of this."""
        return all(x in other.polynomials for x in self.polynomials)


def factors(value: Poly) -> list[Poly]:
    """The distinct irreducible factors."""
    progress.update(f"factoring {len(value):,} terms", before_long_step=len(value) > _LONG_STEP)
    return [factor for factor, _ in value.factor()[1]]


def _divides(factor: Poly, value: Poly) -> bool:
    """Whether ``value`` is a multiple of ``factor``."""
    try:
        value / factor
    except DomainError:
        return False
    return True


def _too_large(reached: Poly, limit: str) -> InputError:
    return InputError(
        f"the condition is past the limit on {limit}: it has reached {len(reached):,} terms and "
        f"degree {reached.total_degree()}. Put numbers for some symbols, or use tighter bounds"
    )


@dataclass
class Algebra:
    """Arithmetic that counts its work, and refuses a step before it would take too long."""

    ring: fmpq_mpoly_ctx
    work: int = 0

    def dot(self, row: Iterable[Poly], column: Iterable[Poly]) -> Poly:
        """The sum of the products."""
        total = self.ring.constant(0)
        for a, b in zip(row, column):
            step = prod(len(x) * (1 + x.leading_coefficient().height_bits() // 64) for x in (a, b))
            self.work += step + _WORK_OF_A_CALL
            if step > _MAX_STEP or self.work > _MAX_WORK:
                raise _too_large(max(a, b, key=len), "the work of expanding it")
            progress.update(f"multiplying {len(a):,} terms by {len(b):,}")
            total += a * b
        return total

    def minor(
        self, matrix: LazyMatrix, among: Iterable[int] = (), factor: Poly | None = None
    ) -> Poly:
        """A maximal minor, up to sign, that is no multiple of the irreducible ``factor``; or 0.

        ``among`` limits the choice of columns.
        """
        if not matrix.height:
            return self.ring.constant(1)
        pivots: list[tuple[int, dict[int, Poly]]] = []  # each with its row and its column
        for j in among or range(matrix.width if matrix.width >= matrix.height else 0):
            column, divisor = dict(enumerate(matrix.column(j))), self.ring.constant(1)
            for row, earlier in pivots:
                top = (earlier[row], -column.pop(row))
                column = {i: self.dot(top, (x, earlier[i])) / divisor for i, x in column.items()}
                divisor = earlier[row]
            usable = [i for i, x in column.items() if x and not (factor and _divides(factor, x))]
            if usable and len(column) == 1:
                (found,) = column.values()
                if len(found) > MAX_TERMS or found.total_degree() > MAX_DEGREE:
                    raise _too_large(found, f"{MAX_TERMS:,} terms or degree {MAX_DEGREE}")
                return found
            if usable:
                pivots.append((min(usable, key=lambda i: len(column[i])), column))
        return self.ring.constant(0)

    def rank_drops(self, matrix: LazyMatrix, known: Collection[Poly] = ()) -> Zeros:
        """Where the matrix loses full row rank, perhaps with the zeros of ``known`` factors added.

        First come minors whose common factors divide all the others too. With one symbol that
        settles it. With several, the rank may also drop on smaller sets, so more are listed.
        """
        n, width = matrix.height, matrix.width
        found = [self.minor(matrix)]
        if found[0].is_constant() or width == n:
            return Zeros(tuple(found))
        for factor in factors(found[0]):
            if factor not in known and all(_divides(factor, minor) for minor in found):
                found += filter(None, [self.minor(matrix, factor=factor)])
        if self.ring.nvars() == 1:
            return Zeros(tuple(found))
        choices = ((*c, last) for last in range(width) for c in combinations(range(last), n - 1))
        for chosen in islice(choices, _MOST_MINORS):
            if found[-1].is_constant():
                return Zeros((found[-1],))
            if len(found[-1]) > _MOST_TERMS or self.work > _MAX_WORK // 4:
                return Zeros(tuple(found), exact=False)
            found += filter(None, [self.minor(matrix, chosen)])
        return Zeros(tuple(found), exact=comb(width, n) <= _MOST_MINORS)

    def parts(self, zeros: Zeros) -> list[Zeros]:
        """The same set as a union: each irreducible common factor, and what is left."""
        common = reduce(Poly.gcd, zeros.polynomials)
        if common.is_zero():
            return [Zeros((common,))]
        found = [Zeros((factor,)) for factor in factors(common)]
        rest = [x / common for x in zeros.polynomials if x]
        if self.ring.nvars() == 1 or any(x.is_constant() for x in rest):
            return found
        basis = self._simplified(rest)
        if any(x.is_constant() for x in basis):
            return found
        if len(basis) > _MOST_KEPT:
            return [*found, Zeros(tuple(basis[:_MOST_KEPT]), exact=False)]
        for i, x in enumerate(basis):  # A product is 0 where either factor is.
            if len(basis[-1]) <= _READABLE_TERMS and len(split := factors(x)) > 1:
                cases = (Zeros((*basis[:i], f, *basis[i + 1 :]), zeros.exact) for f in split)
                return found + [part for case in cases for part in self.parts(case)]
        return [*found, Zeros(tuple(basis), zeros.exact)]

    def _simplified(self, given: list[Poly]) -> list[Poly]:
        """Polynomials with the same zeros, shortest first: a Gröbner basis if one is in reach."""
        integers = fmpz_mpoly_ctx.get(self.ring.names(), "lex")
        terms = [{k: v.p for k, v in self._square_free(x).terms()} for x in given]
        basis: Any = fmpz_mpoly_vec(list(map(integers.from_dict, terms)), integers)
        if max(map(len, given)) <= _MOST_TERMS:
            larger, finished = basis.buchberger_naive(limits=_GROEBNER_LIMITS)
            basis = larger.autoreduction(groebner=True) if finished else basis
        found = [self._square_free(self.ring.from_dict(x.to_dict())) for x in basis]
        return sorted((x for i, x in enumerate(found) if x not in found[:i]), key=len)

    def _square_free(self, value: Poly) -> Poly:
        """The product of the distinct factors, with whole coefficients."""
        return prod((x for x, _ in value.factor_squarefree()[1]), start=self.ring.constant(1))
