"""The shortest law of each output, and with it ℓ_min and n_min (Proposition 3).

Order the Hankel rows u(0), y(0), u(1), y(1), ... The degree of output i is the first depth at which
its newest row depends on the rows above it, and that dependency is its law. Shifted laws hold at
every greater depth, so δ_k counts the degrees above k: ℓ_min is the largest and n_min their sum.

Two facts keep this cheap. Rows that a shifted law explains can be dropped from H and G without
changing a rank. And more data never lower a degree, so a search resumes where an earlier one ended.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..data.bounds import Bounds
from ..data.hankel import Hankel
from ..data.record import ONES, Record
from ..rational import matrices
from ..rational.affine import AffineSet, solution_set
from ..rational.numbers import ZERO, Vector, dot
from ..support.bisection import first_true
from ..support.limits import check_matrix_size
from ..systems.laws import Law
from ..systems.realization import Realization, realize

_IDLE_DEPTHS = 16  # in a row without a law, after which the search takes doubling steps
_FAR_DEPTH = 128  # past which it asks whether the last matrix would be too large


@dataclass(frozen=True)
class ShortestLaws:
    """What is known of the laws of ``data``. Past the bounds, degrees are only lower bounds."""

    data: Record
    degrees: tuple[int, ...]
    laws: tuple[Law | None, ...]  # None where the degree was settled without solving for the law

    @property
    def lag(self) -> int:
        """ℓ_min."""
        return max(self.degrees)

    @property
    def states(self) -> int:
        """n_min."""
        return sum(self.degrees)

    def delta(self, depth: int) -> int:
        """δ_k = rank H_k - rank G_k."""
        return sum(degree > depth for degree in self.degrees)

    def fits(self, bounds: Bounds) -> bool:
        """Whether some system within the bounds explains the data."""
        return bounds.admit(self.lag, self.states)

    def rows(self, depth: int, *, newest_outputs: bool) -> list[int]:
        """The rows of H_k, or without the newest outputs of G_k, that the laws do not explain."""
        counts = [min(degree, depth + newest_outputs) for degree in self.degrees]
        return self.data.rows(depth, counts)

    def H(self, depth: int) -> Hankel:
        """H_k without the rows that the laws explain."""
        return Hankel(self.data, depth, self.rows(depth, newest_outputs=True))

    def G(self, depth: int) -> Hankel:
        """G_k without the rows that the laws explain."""
        return Hankel(self.data, depth, self.rows(depth, newest_outputs=False))

    def first_open_depth(
        self, low: int, high: int, is_full: Callable[[Hankel], bool] = Hankel.has_full_row_rank
    ) -> int:
        """The least k in [low, high] with rank G_k < m + rank H_{k-1}, or high + 1.

        Depths below ``low`` must be known to fail that test. It fails at every depth up to k
        exactly when the rows left in G_k are independent.
        """
        short = self.first_short_depth(low, high)
        if short == low or is_full(self.G(short - 1)):
            return short
        return first_true(lambda k: not is_full(self.G(k)), low, short - 2)

    def first_short_depth(self, low: int, high: int) -> int:
        """The least k in [low, high] that is open for mere want of columns, or high + 1."""
        return first_true(lambda k: len(self.G(k).ends) < len(self.G(k).rows), low, high)

    def solved(self, most: int | None = None) -> tuple[Law, ...]:
        """The laws, or those of degree at most ``most``."""
        laws, most = list(self.laws), self.lag if most is None else most
        for depth in {d for d, law in zip(self.degrees, laws) if law is None and d <= most}:
            outputs = [i for i, degree in enumerate(self.degrees) if degree == depth]
            hankel, newest = _test_matrix(self.data, self.degrees, outputs)
            relations = hankel.dependencies(newest).relations
            for i, row in zip(outputs, newest):
                laws[i] = _law(hankel, relations[row])
        return tuple(law for law in laws if law is not None and law.degree <= most)

    def accidental_laws(self, depth: int) -> list[Law]:
        """Laws that the data obey for want of excitation: the left kernel of the reduced G_k.

        With the shifts of the shortest laws, they span the left kernel of H_k.
        """
        G, q = self.G(depth), self.data.m + self.data.p
        return [Law.from_rows(depth, q, G.rows, v) for v in matrices.rows_of(G.left_kernel())]

    def smallest_model(self) -> Realization:
        """A system with n_min states and lag ℓ_min that explains the data, in observer form."""
        model = realize(self.solved(), self.data)
        assert model is not None  # Each law leads with its own output.
        return model

    def search(
        self, data: Record, bounds: Bounds, known: ShortestLaws | None = None
    ) -> ShortestLaws:
        """The shortest laws of other data, found by the same means as these."""
        return shortest_laws(data, bounds, known)

    def excess(self, bounds: Bounds) -> ShortestLaws:
        """The laws of the shortest stretch of the data that is past the bounds, as the whole is."""
        fitted: ShortestLaws | None = None

        def exceeds(length: int) -> bool:
            nonlocal fitted
            laws = self.search(self.data.prefix(length), bounds, fitted)
            if laws.fits(bounds):
                fitted = laws  # Every later probe is longer.
            return not laws.fits(bounds)

        return self.search(self.data.prefix(first_true(exceeds, 1, len(self.data))), bounds)


# Which of some outputs have a law at their present degree; None if it cannot tell.
Shortcut = Callable[[ShortestLaws, list[int]], dict[int, Law | None] | None]


def shortest_laws(
    data: Record,
    bounds: Bounds | None = None,
    known: ShortestLaws | None = None,
    shortcut: Shortcut | None = None,
) -> ShortestLaws:
    """The shortest law of each output. The search goes depth by depth, until past ``bounds``.

    It resumes from ``known``, the laws of a prefix. A ``shortcut`` is asked before any rank.
    """
    degrees = list(known.degrees) if known else [0] * data.p
    laws: list[Law | None] = list(known.laws) if known else [None] * data.p
    hints: list[int] = []  # windows that broke a law, and are likely to break the next
    for i, law in enumerate(laws):  # Forget the known laws that the new samples break.
        if known and law and len(known.data) < len(data):
            hankel = Hankel(data, law.degree, [*range(len(law.weights)), ONES])
            weights, new = law.shifted(0, law.degree), hankel.ends_from(len(known.data))
            if broken := hankel.first_violations([weights], new):
                laws[i] = None
                hints += broken
    pending = {i for i, law in enumerate(laws) if law is None}
    idle = 0  # depths in a row that gave no law
    while pending and (bounds is None or bounds.admit(max(degrees), sum(degrees))):
        depth = min(degrees[i] for i in pending)
        outputs = sorted(i for i in pending if degrees[i] == depth)
        found = shortcut and shortcut(ShortestLaws(data, tuple(degrees), tuple(laws)), outputs)
        if found is None:
            if idle >= _IDLE_DEPTHS and bounds and len(outputs) == len(pending):
                degrees, idle = _skip_ahead(data, bounds, degrees, outputs), 0
                continue
            hankel, newest = _test_matrix(data, degrees, outputs)
            by_row, hints = _dependent_rows(hankel, newest, hints)
            found = {i: by_row[row] for i, row in zip(outputs, newest) if row in by_row}
            idle = 0 if found else idle + 1
        for i in outputs:
            if i in found:
                laws[i] = found[i]
                pending.remove(i)
            elif bounds and data.at_rest and depth >= max(map(len, data.runs)):
                # Deeper windows only gain zeros, so no law will ever hold.
                room = min(bounds.max_lag - depth, bounds.max_states - sum(degrees))
                degrees[i] += max(room, 0) + 1
            else:
                degrees[i] += 1
    return ShortestLaws(data, tuple(degrees), tuple(laws))


def _skip_ahead(data: Record, bounds: Bounds, degrees: list[int], outputs: list[int]) -> list[int]:
    """The degrees, with these outputs' raised past every depth without a law, as for noise."""
    depth = degrees[outputs[0]]
    last = min(bounds.max_lag, depth + (bounds.max_states - sum(degrees)) // len(outputs))

    def raised(k: int) -> list[int]:
        return [k if i in outputs else degree for i, degree in enumerate(degrees)]

    def has_dependency(k: int) -> bool:
        hankel, _ = _test_matrix(data, raised(k), outputs)
        if k > _FAR_DEPTH:  # No small system fits, so refuse now what would be refused in the end.
            deepest, _ = _test_matrix(data, raised(last), outputs)
            size = min(len(deepest.rows), len(hankel.ends) // 2)
            check_matrix_size(size, size)
        return not hankel.has_full_row_rank()

    return raised(first_true(has_dependency, depth, last))


def laws_to_depth(data: Record, depth: int) -> ShortestLaws:
    """Enough of the laws to reduce H and G at depths up to ``depth``."""
    return shortest_laws(data, Bounds(depth, (depth + 1) * data.p))


def _test_matrix(
    data: Record, degrees: Sequence[int], outputs: list[int]
) -> tuple[Hankel, list[int]]:
    """The reduced H at the degree of ``outputs``, with their newest rows in it."""
    depth, q = degrees[outputs[0]], data.m + data.p
    counts = [min(degree + (i in outputs), depth + 1) for i, degree in enumerate(degrees)]
    hankel = Hankel(data, depth, data.rows(depth, counts))
    return hankel, [depth * q + data.m + i for i in outputs]


def _law(hankel: Hankel, weights: Vector) -> Law:
    return Law.from_rows(hankel.depth, hankel.data.m + hankel.data.p, hankel.rows, weights)


def _dependent_rows(
    hankel: Hankel, newest: list[int], hints: list[int]
) -> tuple[dict[int, Law | None], list[int]]:
    """Those of the newest rows that depend on the rows above, with their laws; and new hints."""
    columns = len(hankel.ends)
    if columns < len(hankel.rows):
        # If the top rows have full column rank, the rest depend on them for mere want of columns.
        # Such laws have very long weights and seldom last, so they are solved for only on demand.
        top = hankel.rows[: max(columns, hankel.rows.index(newest[0]))]
        if Hankel(hankel.data, hankel.depth, top).rank() == columns:
            return {row: None for row in newest if row not in top}, hints
    found = hankel.dependencies(newest, hints)
    return {row: _law(hankel, weights) for row, weights in found.relations.items()}, found.columns


def stalling_inputs(laws: ShortestLaws, depth: int) -> AffineSet:
    """The next inputs that leave rank G_k as it is: the intersection of every 𝒜_t of Lemma 5."""
    data, G = laws.data, laws.G(depth)
    if not data.reaches(depth):
        return solution_set(matrices.zeros(0, data.m + 1))
    past = data.extended((ZERO,) * (data.m + data.p)).entries(depth, G.rows, [len(data)])
    equations = [
        (*weights[-data.m :], -dot(weights, past)) for weights in matrices.rows_of(G.left_kernel())
    ]
    return solution_set(matrices.from_rows(equations, data.m + 1))
