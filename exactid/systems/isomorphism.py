"""Isomorphism of systems, Section 2.5: A1 = S^-1 A2 S, B1 = S^-1 B2, C1 = C2 S and D1 = D2.

S must carry A1^k B1 to A2^k B2, and C2 A2^k to C1 A1^k. If either system is controllable or
observable, that fixes S or rules it out. Otherwise the equations are solved for all S, and a few
members of the solution set are tried.
"""

from __future__ import annotations

import random
from dataclasses import dataclass, field, replace
from itertools import islice, product
from typing import Any

from ..rational import matrices, symbolic
from ..rational.matrices import Matrix
from ..rational.numbers import Vector, format_vector, to_number
from ..support import progress
from ..support.sentences import plain_text, sentence
from ..support.values import Displayed
from .krylov import row_span
from .model import SystemLike, to_system
from .statespace import StateSpace
from .system import System

LARGEST_SEARCH = 30  # states; the search has n^2 unknowns
_DRAWS = 20


@dataclass(frozen=True)
class Difference:
    """An invariant in which two systems differ, or how the search for S ended."""

    invariant: str  # sizes, markov, trace, reachable, observable; unsolvable, singular, open, large
    position: tuple[int, ...] = ()  # markov: index, row, column; trace: the power; else: ranks


@dataclass(frozen=True, repr=False)
class Isomorphism(Displayed):
    """Whether two systems are the same up to a change of basis. It is true if they are.

    Attributes
    ----------
    first, second : System
        The systems that were compared.
    isomorphic : bool or None
        None if undecided, which needs both systems to be neither controllable nor observable.
    reason : str
        The equations that hold, or an invariant in which the systems differ.

    Examples
    --------
    >>> import exactid as ei
    >>> match = ei.isomorphism(ei.System(0, 1, 2), ei.System(0, 1, 3))
    >>> match.isomorphic, match.reason
    (False, 'Markov parameter 1 (CB) differs from input 1 to output 1: 2 against 3')
    """

    first: System
    second: System
    isomorphic: bool | None
    reason: str
    _S: Vector | None = field(default=None, compare=False)
    _difference: Difference | None = field(default=None, compare=False)

    @property
    def S(self) -> symbolic.SympyMatrix | None:
        """The change of basis as a SymPy matrix, with x2 = S x1; None unless isomorphic."""
        return None if self._basis is None else symbolic.matrix(self._basis)

    @property
    def _basis(self) -> Matrix | None:
        n = self.first.n
        return None if self._S is None else matrices.from_entries(n, n, list(self._S))

    def as_dict(self) -> dict[str, Any]:
        """What ``exactid compare --json`` prints.

        Returns
        -------
        dict
            ``isomorphic``, ``reason``, and ``S`` as rows of exact text, or None.
        """
        basis = self._basis
        S = None if basis is None else list(map(format_vector, matrices.rows_of(basis)))
        return {"isomorphic": self.isomorphic, "reason": self.reason, "S": S}

    def __bool__(self) -> bool:
        return bool(self.isomorphic)

    def __repr__(self) -> str:
        return f"<Isomorphism: {str(self).partition(':')[0]}>"


@progress.task("comparing")
def isomorphism(first: SystemLike, second: SystemLike) -> Isomorphism:
    """Find a change of basis from one system to another, or say why there is none.

    A matrix S is accepted only if these hold exactly::

        A1 = S^-1 A2 S,    B1 = S^-1 B2,    C1 = C2 S,    D1 = D2

    Initial states, offsets and sample times are not compared.

    Parameters
    ----------
    first, second : System, Model, or a discrete-time python-control or SciPy model
        The two systems.

    Returns
    -------
    Isomorphism
        With ``isomorphic``, ``S`` and ``reason``.

    Raises
    ------
    InputError
        If either is no system, or is continuous-time.

    References
    ----------
    Section 2.5 of the paper.

    Examples
    --------
    >>> import exactid as ei
    >>> ei.isomorphism(ei.System(0, 1, 2), ei.System(0, 2, 1)).S
    Matrix([[2]])
    """
    first, second = to_system(first, "first"), to_system(second, "second")
    found = _compare(first._exact, second._exact)
    if isinstance(found, Difference):
        verdict = None if found.invariant in ("open", "large") else False
        match = Isomorphism(first, second, verdict, "", None, found)
    else:
        match = Isomorphism(first, second, True, "", matrices.entries(found))
    return replace(match, reason=plain_text(sentence(match)))


def _compare(one: StateSpace, two: StateSpace) -> Matrix | Difference:
    """S, or the first reason found why there is none."""
    if (one.n, one.D.nrows(), one.D.ncols()) != (two.n, two.D.nrows(), two.D.ncols()):
        return Difference("sizes")
    S = _forced_basis(one, two)
    if S is not None and _is_isomorphism(S, one, two):
        return S
    return markov_difference(one, two) or _structural_difference(one, two) or _search(one, two)


def _is_isomorphism(S: Matrix, one: StateSpace, two: StateSpace) -> bool:
    equations = [(S * one.A, two.A * S), (S * one.B, two.B), (one.C, two.C * S), (one.D, two.D)]
    return all(left == right for left, right in equations) and matrices.rank(S) == S.nrows()


def _joint_rows(one: StateSpace, two: StateSpace) -> Matrix:
    """A basis of the rows [C1 A1^k, C2 A2^k]."""
    zero = matrices.zeros(one.n, one.n)
    A = matrices.vstack(matrices.hstack(one.A, zero), matrices.hstack(zero, two.A))
    return row_span(matrices.hstack(one.C, two.C), A).basis


def _forced_basis(one: StateSpace, two: StateSpace) -> Matrix | None:
    """The only S that could work, if the second system is observable or the first controllable."""
    if one == two:
        return matrices.identity(one.n)
    if two.is_observable:
        return _solve_rows(one, two)
    if one.is_controllable:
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


def markov_difference(one: StateSpace, two: StateSpace) -> Difference | None:
    """The first entry of D, CB, CAB, ... that differs. None does first after index n1 + n2."""
    pairs = zip(one.markov_parameters(), two.markov_parameters())
    for index, (a, b) in enumerate(islice(pairs, one.n + two.n + 1)):
        if a != b:
            places = product(range(a.nrows()), range(a.ncols()))
            return Difference("markov", (index, *next(at for at in places if a[at] != b[at])))
    return None


def _structural_difference(one: StateSpace, two: StateSpace) -> Difference | None:
    """A difference in the observable or reachable parts, or in the eigenvalues."""
    for invariant, a, b in (("observable", one, two), ("reachable", one.dual(), two.dual())):
        ranks = [a.observable_rows().dimension, b.observable_rows().dimension]
        ranks.append(_joint_rows(a, b).nrows())
        if len(set(ranks)) > 1:
            return Difference(invariant, tuple(ranks))
    gap = one.A.charpoly() - two.A.charpoly()
    if not gap.is_zero():
        # By Newton's identities, the first coefficient to differ marks the first trace to differ.
        return Difference("trace", (one.n - gap.degree(),))
    return None


def _search(one: StateSpace, two: StateSpace) -> Matrix | Difference:
    """Solve the linear equations on S, and try members of the solution set."""
    n = one.n
    if n > LARGEST_SEARCH:
        return Difference("large")
    images = []  # what each entry of S adds to the left sides of the equations
    for k in range(n * n):
        S = matrices.from_entries(n, n, list(matrices.unit(n * n, k)))
        parts = (S * one.A - two.A * S, S * one.B, two.C * S)
        images.append([x for part in parts for x in matrices.entries(part)])
    equations = matrices.from_rows(images, len(images[0])).transpose()
    target = [x for part in (matrices.zeros(n, n), two.B, one.C) for x in matrices.entries(part)]
    particular = matrices.solve(equations, matrices.column(target))
    if particular is None:
        return Difference("unsolvable")
    directions, draws = matrices.kernel(equations).transpose(), random.Random(0)
    for size in range(_DRAWS):
        weights = [to_number(draws.randint(-size, size)) for _ in range(directions.ncols())]
        point = particular + directions * matrices.column(weights)
        S = matrices.from_entries(n, n, list(matrices.entries(point)))
        if _is_isomorphism(S, one, two):
            return S
    return Difference("open" if directions.ncols() else "singular")
