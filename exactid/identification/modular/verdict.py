"""The guided verdict: the same laws and ranks as without a guide, but with few dense matrices.

A rank modulo a prime is a lower bound on the rational one. The number of columns is an upper
bound, and so is the number of rows that confirmed laws leave. Where two bounds meet, the rank is
known. Anywhere else the rational path decides, so an unlucky prime costs time and nothing more.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import islice

from ...data.bounds import Bounds
from ...data.hankel import Hankel
from ...data.record import ONES, Record, Run
from ...rational import modular
from ...rational.numbers import ONE, Vector
from ...systems.laws import Law
from ..informativity import Assessment, theorem_4
from ..residuals import Residuals
from ..shortest_laws import ShortestLaws, shortest_laws
from .order_basis import Guide, RankProfile


@dataclass(frozen=True)
class _Evidence:
    """Bounds on the ranks of one record, whose laws have these degrees."""

    data: Record
    degrees: tuple[int, ...]
    profile: RankProfile
    max_depth: int
    # Columns shown over the rationals to depend on earlier ones, which no later sample changes.
    redundant: dict[tuple[int, bool], int]  # by depth, and by whether of H or only of G


@dataclass(frozen=True)
class _GuidedHankel(Hankel):
    """A Hankel matrix that takes its rank from the guide, where an upper bound meets it."""

    evidence: _Evidence
    of_H: bool  # It has the rank of H, not only that of G.

    def rank(self) -> int:
        profile, redundant = self.evidence.profile, self.evidence.redundant
        key = self.depth, self.of_H
        rank = (profile.rank_H if self.of_H else profile.rank_G)(self.depth)
        if rank < min(len(self.rows), len(self.ends) - redundant.get(key, 0)):
            rank = super().rank()
            redundant[key] = len(self.ends) - rank
        return rank


@dataclass(frozen=True)
class GuidedLaws(ShortestLaws):
    """Laws whose matrices ask the guide for their rank first."""

    evidence: _Evidence | None = field(compare=False, repr=False)  # none past the bounds

    def search(
        self, data: Record, bounds: Bounds, known: ShortestLaws | None = None
    ) -> ShortestLaws:
        same = known is not None and len(known.data) == len(data)
        return GuidedSearch(data, bounds).laws(data, known if same else None)

    def H(self, depth: int) -> Hankel:
        return self._guided(super().H(depth), of_H=True)

    def G(self, depth: int) -> Hankel:
        return self._guided(super().G(depth), of_H=not self.delta(depth))

    def _guided(self, plain: Hankel, of_H: bool) -> Hankel:
        """The same matrix with the guide to ask, if its evidence is about these laws and depth."""
        known = self.evidence
        if known is None or known.data is not self.data or known.degrees != self.degrees:
            return plain
        reached = 0 <= plain.depth <= known.max_depth
        return _GuidedHankel(self.data, plain.depth, plain.rows, known, of_H) if reached else plain


class GuidedSearch:
    """Finds the shortest laws of a growing record, guided by its ranks modulo a prime."""

    def __init__(self, data: Record, bounds: Bounds) -> None:
        self._bounds, self._primes = bounds, modular.primes()
        self._guides = [Guide(data, bounds.max_lag, next(self._primes))]
        self._redundant: dict[tuple[int, bool], int] = {}

    def laws(self, data: Record, known: ShortestLaws | None = None) -> ShortestLaws:
        """The shortest laws of ``data``. ``known`` is about these very data, but may lack some."""
        self._guides[0].follow(data)
        profile, self._redundant = self._guides[0].profile(), dict(self._redundant)
        found = shortest_laws(data, self._bounds, known, partial(self._dependent, profile))
        evidence = _Evidence(data, found.degrees, profile, self._bounds.max_lag, self._redundant)
        fits = found.fits(self._bounds)
        return GuidedLaws(data, found.degrees, found.laws, evidence if fits else None)

    def _dependent(
        self, profile: RankProfile, known: ShortestLaws, outputs: list[int]
    ) -> dict[int, Law | None] | None:
        """Which of these outputs have a law at their present degree; None if that is not proven."""
        data, depth = known.data, known.degrees[outputs[0]]
        columns = len(data.ends(depth)) - self._redundant.get((depth, True), 0)
        dependent, rows = profile.dependent(depth), list(known.G(depth).rows)
        rank = profile.rank_G(depth)  # of the rows above each output's, as is ``rows``
        found: dict[int, Law | None] = {}
        supports: dict[int, list[int]] = {}
        for i, degree in enumerate(known.degrees):
            row = depth * (data.m + data.p) + data.m + i
            if i in outputs:
                if rank == columns:  # for mere want of columns
                    found[i] = None
                elif rank < len(rows):
                    return None
                elif i in dependent:  # The rows above are independent, so the law is unique.
                    supports[i] = [*rows, row]
            rank += i not in dependent
            if degree > depth or (i in outputs and i not in dependent):
                rows.append(row)
        laws = self._solve(data, depth, supports) if supports else []
        return None if laws is None else {**found, **dict(zip(supports, laws))}

    def _solve(self, data: Record, depth: int, supports: dict[int, list[int]]) -> list[Law] | None:
        """For each output, the law on its rows; None if one has none."""
        columns = [end for end, k in enumerate(self._guides[0].new_from) if k <= depth]
        for laws in self._guesses(data, depth, supports, max(columns, default=-1) + 1):
            if Residuals(laws, data.m).hold(data):
                return laws
        hankel = Hankel(data, depth, sorted(set().union(*supports.values())))
        newest = [rows[-1] for rows in supports.values()]
        relations = hankel.dependencies(newest, columns).relations
        if len(relations) < len(newest):
            return None
        q = data.m + data.p
        return [Law.from_rows(depth, q, hankel.rows, relations[row]) for row in newest]

    def _guesses(
        self, data: Record, depth: int, supports: dict[int, list[int]], length: int
    ) -> Iterator[list[Law]]:
        """Laws that the first samples obey modulo one prime, then modulo two, and so on."""
        rank, q = self._guides[0].profile().rank_H(depth), data.m + data.p
        count = _primes_worth_trying(data.samples[:length], max(map(len, supports.values())))
        values = {i: [0] * len(rows) for i, rows in supports.items()}
        modulus, last = 1, None
        for guide in islice(self._all_guides(data), count):
            guide.follow(data, length)
            relations = guide.relations(depth)
            if guide.profile().rank_H(depth) != rank or not set(supports) <= set(relations):
                continue
            for i, rows in supports.items():
                new = [relations[i][-1 if row == ONES else row] for row in rows]
                values[i] = modular.combined(values[i], modulus, new, guide.prime)
            modulus *= guide.prime
            weights = []
            for residues in values.values():
                if (guess := modular.guess_rationals(residues[:-1], modulus)) is None:
                    break
                weights.append((*guess, ONE))
            if weights == last:
                return  # More primes will not help: a later sample breaks these laws.
            if len(weights) == len(supports):
                last = weights
                yield [Law.from_rows(depth, q, *pair) for pair in zip(supports.values(), weights)]

    def _all_guides(self, data: Record) -> Iterator[Guide]:
        """The guides so far, and then new ones, each with its own prime."""
        yield from list(self._guides)
        for prime in self._primes:
            self._guides.append(Guide(data, self._bounds.max_lag, prime))
            yield self._guides[-1]

    def raises_rank_G(self, laws: ShortestLaws, depth: int, u: Vector) -> bool:
        """Whether ``u`` as the next input raises rank G_k. True is proven; False may be chance."""
        guide = self._guides[0]
        if depth > self._bounds.max_lag or not guide.raises_rank_G(laws.data, depth, u):
            return False
        return guide.profile().rank_G(depth) == laws.G(depth).rank()


def _primes_worth_trying(samples: Run, rows: int) -> int:
    """The number of primes that take about as long as solving over the rationals, as measured."""
    bits = max((value.q.bit_length() for sample in samples[-1:] for value in sample), default=0)
    return 4 + int(rows * (256 + bits)) // 16384


def assess_guided(data: Record, bounds: Bounds) -> Assessment:
    """The same assessment as ``assess_exact`` gives."""
    return theorem_4(GuidedSearch(data, bounds).laws(data), bounds)
