"""Isomorphism of systems, Section 2.5: A1 = S^-1 A2 S, B1 = S^-1 B2, C1 = C2 S and D1 = D2.

S must carry A1^k B1 to A2^k B2, and C2 A2^k to C1 A1^k. If either system is controllable or
observable, that fixes S or rules it out. Otherwise the equations are solved for all S, and a few
members of the solution set are tried.
"""

from __future__ import annotations

import random
from dataclasses import dataclass, field
from itertools import islice, product

from .. import progress
from ..rational import matrices, views
from ..rational.matrices import Matrix
from ..rational.numbers import Vector, format_number, shorten, to_number
from .krylov import row_span
from .model import Model, to_system
from .statespace import StateSpace
from .system import System, space_of

_LARGEST_SEARCH = 30  # states; the search has n^2 unknowns
_DRAWS = 20


@dataclass(frozen=True)
class Difference:
    """An invariant in which two systems differ."""

    invariant: str  # "sizes", "markov", "trace", "reachable" or "observable"
    position: tuple[int, ...] = ()  # markov: index, row, column; trace: the power of A


@dataclass(frozen=True, repr=False)
class Isomorphism:
    """``isomorphic`` is True with ``S``, False, or None if it could not be decided."""

    first: System
    second: System
    isomorphic: bool | None
    reason: str
    _S: Vector | None = field(default=None, compare=False)
    _difference: Difference | None = field(default=None, compare=False)

    @property
    def S(self) -> views.SympyMatrix | None:
        basis = basis_of(self)
        return None if basis is None else views.matrix(basis)

    def __bool__(self) -> bool:
        return bool(self.isomorphic)

    def _headline(self) -> str:
        return {True: "isomorphic", False: "not isomorphic", None: "undecided"}[self.isomorphic]

    def __repr__(self) -> str:
        return f"<Isomorphism: {self._headline()}>"

    def __str__(self) -> str:
        basis = basis_of(self)
        shown = "" if basis is None else "\n\n" + views.pretty({"S": basis})
        return f"{self._headline()}: {self.reason}{shown}"

    def _repr_latex_(self) -> str:
        basis = basis_of(self)
        if basis is None:
            return views.display(rf"\textbf{{{self._headline()}}}", rf"\text{{{self.reason}}}")
        return views.display(
            views.named_latex({"S": basis}) + r",\quad \det S = " + determinant_latex(basis),
            r"A_1 = S^{-1} A_2 S,\quad B_1 = S^{-1} B_2,\quad C_1 = C_2 S,\quad D_1 = D_2",
        )


def determinant_latex(basis: Matrix) -> str:
    return views.latex(views.number(basis.det()))


def basis_of(match: Isomorphism) -> Matrix | None:
    n = match.first.n
    return None if match._S is None else matrices.from_entries(n, n, list(match._S))


def difference_of(match: Isomorphism) -> Difference | None:
    return match._difference


@progress.task("comparing")
def isomorphism(first: System | Model, second: System | Model) -> Isomorphism:
    """Find S and check the four equations, or say why there is none.

    >>> isomorphism(System(0, 1, 2), System(0, 2, 1)).S
    Matrix([[2]])
    """
    first, second = to_system(first, "first"), to_system(second, "second")
    one, two = space_of(first), space_of(second)
    sizes = [f"n = {system.n}, m = {system.m}, p = {system.p}" for system in (first, second)]
    if sizes[0] != sizes[1]:
        reason = f"the sizes differ: {sizes[0]} against {sizes[1]}"
        return Isomorphism(first, second, False, reason, None, Difference("sizes"))
    S = _forced_basis(first, second)
    if S is None or not _is_isomorphism(S, one, two):
        if found := markov_difference(one, two) or _structural_difference(one, two):
            return Isomorphism(first, second, False, found[1], None, found[0])
        S, verdict, reason = _search(one, two)
        if S is None:
            return Isomorphism(first, second, verdict, reason)
    reason = "A1 = S^-1 A2 S, B1 = S^-1 B2, C1 = C2 S and D1 = D2 hold exactly"
    return Isomorphism(first, second, True, reason, matrices.entries(S))


def _is_isomorphism(S: Matrix, one: StateSpace, two: StateSpace) -> bool:
    equations = [(S * one.A, two.A * S), (S * one.B, two.B), (one.C, two.C * S), (one.D, two.D)]
    return all(left == right for left, right in equations) and matrices.rank(S) == S.nrows()


def _joint_rows(one: StateSpace, two: StateSpace) -> Matrix:
    """A basis of the rows [C1 A1^k, C2 A2^k]."""
    zero = matrices.zeros(one.A.nrows(), one.A.nrows())
    A = matrices.vstack(matrices.hstack(one.A, zero), matrices.hstack(zero, two.A))
    return row_span(matrices.hstack(one.C, two.C), A).basis


def _forced_basis(first: System, second: System) -> Matrix | None:
    """The only S that could work, if the second system is observable or the first controllable."""
    one, two = space_of(first), space_of(second)
    if first == second:
        return matrices.identity(first.n)
    if second.is_observable:
        return _solve_rows(one, two)
    if first.is_controllable:
        transposed = _solve_rows(two.dual(), one.dual())
        return None if transposed is None else transposed.transpose()
    return None


def _solve_rows(one: StateSpace, two: StateSpace) -> Matrix | None:
    """S with C2 A2^k S = C1 A1^k, for as many k as it takes to observe the second system."""
    left, right = [two.C], [one.C]
    for _ in range(two.observable_rows().steps - 1):
        left.append(left[-1] * two.A)
        right.append(right[-1] * one.A)
    return matrices.solve(matrices.vstack(*left), matrices.vstack(*right))


def markov_name(index: int) -> str:
    return ["D", "CB", "CAB"][index] if index < 3 else f"C A^{index - 1} B"


def markov_difference(one: StateSpace, two: StateSpace) -> tuple[Difference, str] | None:
    """The first entry that differs. If none does up to index n1 + n2, none ever does."""
    pairs = zip(one.markov_parameters(), two.markov_parameters())
    for index, (a, b) in enumerate(islice(pairs, one.A.nrows() + two.A.nrows() + 1)):
        if a != b:
            places = product(range(a.nrows()), range(a.ncols()))
            i, j = next(place for place in places if a[place] != b[place])
            values = shorten(f"{format_number(a[i, j])} against {format_number(b[i, j])}")
            reason = (
                f"Markov parameter {index} ({markov_name(index)}) differs "
                f"from input {j + 1} to output {i + 1}: {values}"
            )
            return Difference("markov", (index, i, j)), reason
    return None


def _structural_difference(one: StateSpace, two: StateSpace) -> tuple[Difference, str] | None:
    same = "the Markov parameters agree, but"
    for invariant, a, b in (("observable", one, two), ("reachable", one.dual(), two.dual())):
        ranks = [a.observable_rows().dimension, b.observable_rows().dimension]
        ranks.append(_joint_rows(a, b).nrows())
        if len(set(ranks)) > 1:
            return Difference(invariant), (
                f"{same} no S matches the {invariant} parts: they have dimensions "
                f"{ranks[0]} and {ranks[1]}, and {ranks[2]} side by side"
            )
    gap = one.A.charpoly() - two.A.charpoly()
    if not gap.is_zero():
        # By Newton's identities, the first coefficient to differ marks the first trace to differ.
        power = one.A.nrows() - gap.degree()
        return Difference("trace", (power,)), f"{same} A1 and A2 have different eigenvalues"
    return None


def _search(one: StateSpace, two: StateSpace) -> tuple[Matrix | None, bool | None, str]:
    """Solve the linear equations on S, and try members of the solution set."""
    n = one.A.nrows()
    neither = "neither system is controllable or observable"
    if n > _LARGEST_SEARCH:
        return None, None, f"cannot decide: {neither}, and they have over {_LARGEST_SEARCH} states"
    images = []
    for k in range(n * n):
        S = matrices.from_entries(n, n, list(matrices.unit(n * n, k)))
        parts = (S * one.A - two.A * S, S * one.B, two.C * S)
        images.append([x for part in parts for x in matrices.entries(part)])
    equations = matrices.from_rows(images, len(images[0])).transpose()
    target = [x for part in (matrices.zeros(n, n), two.B, one.C) for x in matrices.entries(part)]
    particular = matrices.solve(equations, matrices.column(target))
    if particular is None:
        return None, False, "no matrix S satisfies S A1 = A2 S, S B1 = B2 and C1 = C2 S"
    directions, draws = matrices.kernel(equations).transpose(), random.Random(0)
    for size in range(_DRAWS):
        weights = [to_number(draws.randint(-size, size)) for _ in range(directions.ncols())]
        point = particular + directions * matrices.column(weights)
        S = matrices.from_entries(n, n, list(matrices.entries(point)))
        if _is_isomorphism(S, one, two):
            return S, True, ""
    if not directions.ncols():
        return None, False, "the only S with S A1 = A2 S, S B1 = B2 and C1 = C2 S is singular"
    return None, None, f"cannot decide: {neither}, and every S that was tried is singular"
