"""The online loop's questions, answered modulo a prime where that is a proof.

A rank modulo a prime is a lower bound. So it proves that rows are independent; and while it equals
the rational rank of G, it proves that a depth is open and that an input raises the rank. Every
change of depth, and the stop, go through the rational laws.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress

from ..data.bounds import Bounds
from ..data.hankel import Hankel
from ..data.record import Record
from ..identification.shortest_laws import ShortestLaws
from ..rational.numbers import Vector
from .guide import Guide
from .ranks import Ranks


class GuidedRanks(Ranks):
    def __init__(self, bounds: Bounds, m: int, p: int) -> None:
        super().__init__(bounds)
        self._guide = Guide(m, p, bounds.max_lag)
        self._wasted: dict[int, int] = {}  # per depth, columns of G known to be dependent
        self._stale: ShortestLaws | None = None  # earlier laws, while their open depth stays open

    def of(self, data: Record) -> Ranks:
        super().of(data)
        self._stale = self._laws if self._laws and self._is_still_open(self._closed) else None
        return self

    def fit_bounds(self) -> bool:
        return (self._stale or self.laws()).fits(self.bounds)

    def lag_bound(self) -> int:
        return self._closed if self._stale else super().lag_bound()

    def is_open(self, k: int) -> bool:
        return k >= self._closed if self._stale else super().is_open(k)

    def _follows(self) -> bool:
        """Bring the guide up to date. It stays behind at a sample that has no residue."""
        with suppress(ZeroDivisionError):
            for sample in self._data.samples[self._guide.length :]:
                self._guide.push(sample)
        return self._guide.length == len(self._data)

    def _is_exact(self, k: int) -> bool:
        """Whether rank G is the same modulo the prime as over the rationals."""
        if not self._follows():
            return False
        columns = len(self._data) - k
        wasted = columns - self._guide.rank_G(k)
        if wasted != self._wasted.get(k, 0):
            self._wasted[k] = columns - self.laws().G(k).rank()
        return wasted == self._wasted.get(k, 0)

    def _has_full_row_rank(self, G: Hankel) -> bool:
        proven = self._follows() and self._guide.rank_G(G.depth) == len(G.rows)
        return proven or super()._has_full_row_rank(G)

    def _is_still_open(self, k: int) -> bool:
        laws = self._laws
        return (
            laws is not None
            and k <= self.bounds.depth(laws.lag, laws.states)
            and self._is_exact(k)
            and k == self._closed
            and self._guide.rank_H(k) < self._data.full_rank(k, self.bounds.max_states)
            and self._guide.rank_G(k) < self._data.m + self._guide.rank_H(k - 1)
        )

    def outside(self, k: int, candidates: Iterable[Vector]) -> Iterator[Vector]:
        options = list(candidates)
        for u in options if self._is_exact(k) else ():
            with suppress(ZeroDivisionError):
                if self._guide.raises_rank_G(k, u):
                    yield u
        yield from super().outside(k, options)
