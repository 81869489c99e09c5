"""The online loop's questions, answered modulo a prime where that is a proof.

Every answer is the one that ``Ranks`` gives, so the inputs and the stop are the same as well.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

from ..identification.modular.verdict import GuidedSearch
from ..identification.shortest_laws import ShortestLaws
from ..rational.numbers import Vector
from .plan import reaching
from .ranks import Ranks


class GuidedRanks(Ranks):
    """``Ranks`` that try the prime first."""

    @cached_property
    def _guided(self) -> GuidedSearch:
        return GuidedSearch(self._data, reaching(self.bounds, self.horizon))

    def _search(self, known: ShortestLaws | None) -> ShortestLaws:
        return self._guided.laws(self._data, known)

    def outside(self, k: int, candidates: Iterable[Vector]) -> Iterator[Vector]:
        for u in candidates:
            if self._guided.raises_rank_G(self.laws(), k, u):
                yield u
            else:
                yield from super().outside(k, [u])
