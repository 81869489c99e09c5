"""The questions that the online loop asks of the data, answered over the rationals."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..data.bounds import Bounds
from ..data.hankel import Hankel
from ..data.record import Record
from ..identification.informativity import Assessment, theorem_4
from ..identification.residuals import Residuals
from ..identification.shortest_laws import ShortestLaws, shortest_laws
from ..rational.numbers import ZERO, Vector
from .frame import Frame
from .plan import horizon_depth


class Ranks:
    """The laws and ranks of a growing record. It keeps what more samples cannot change."""

    def __init__(self, bounds: Bounds, horizon: int | None = None) -> None:
        self.bounds, self.horizon = bounds, horizon
        self._laws: ShortestLaws | None = None
        self._residuals: Residuals | None = None
        self._frame: Frame | None = None
        self._closed = 0  # No input can raise rank G at the depths below this.

    def of(self, data: Record) -> Ranks:
        """Move on to these data, which extend the last ones."""
        self._data = data
        return self

    def laws(self) -> ShortestLaws:
        """The shortest laws of the data so far."""
        known = self._laws
        if known and len(known.data) == len(self._data):
            return known
        self._laws = laws = self._search(known and self._unbroken(known))
        # A broken law adds a row to G at every greater depth, which may open it again.
        for old, new in zip(known.degrees if known else (), laws.degrees):
            if new != old:
                self._closed = min(self._closed, old + 1)
        return laws

    def _unbroken(self, known: ShortestLaws) -> ShortestLaws:
        """What still holds of the laws of a prefix."""
        data, start = self._data, len(known.data)
        solved = tuple(law for law in known.laws if law)
        if self._residuals is None or self._residuals.laws != solved:
            self._residuals = Residuals(solved, data.m, start)
        laws = known.laws
        if not self._residuals.hold(data):
            self._residuals = None
            laws = tuple(
                x if x and Residuals([x], data.m, start).hold(data) else None for x in laws
            )
        return ShortestLaws(data, known.degrees, laws)

    def _search(self, known: ShortestLaws | None) -> ShortestLaws:
        """The shortest laws, resuming from those that are ``known`` to hold still."""
        if known:
            # Where G has full column rank, every output depends on it for want of columns.
            depths = {degree for degree, law in zip(known.degrees, known.laws) if law is None}
            if all(self._was_shown(known.G(depth)) for depth in depths):
                return known
        return shortest_laws(self._data, self.bounds, known)

    def _was_shown(self, G: Hankel) -> bool:
        """Whether the choice of the last input has proven the columns of G independent."""
        return self._frame is not None and self._frame.has_shown(G)

    def assessment(self) -> Assessment:
        """The verdict of Theorem 4 on the data so far."""
        return theorem_4(self.laws(), self.bounds)

    def fit_bounds(self) -> bool:
        """Whether ℓ_min <= L and n_min <= N."""
        return self.laws().fits(self.bounds)

    def lag_bound(self) -> int:
        """L^a_t = min(L, N - n_min + ℓ_min)."""
        return self.bounds.depth(self.laws().lag, self.laws().states)

    def last_depth(self) -> int:
        """The depth at which H must have full rank: L^a_t, or the horizon's if that is greater."""
        return max(self.lag_bound(), horizon_depth(self.horizon))

    def is_open(self, k: int) -> bool:
        """Whether rank G_j < m + rank H_{j-1} for some j <= k."""
        laws = self.laws()
        if k >= self._closed:
            last = max(k, self.last_depth())
            self._closed = laws.first_open_depth(self._closed, last, self._has_full_row_rank)
        return k >= self._closed

    def _has_full_row_rank(self, G: Hankel) -> bool:
        return (len(G.ends) == len(G.rows) and self._was_shown(G)) or G.has_full_row_rank()

    def outside(self, k: int, candidates: Iterable[Vector]) -> Iterator[Vector]:
        """The candidates outside 𝒜_t, which is to say those that raise rank G_k."""
        data, G = self._data, self.laws().G(k)
        rank_before = None  # worked out only if the frame does not answer
        for u in candidates:
            after = Hankel(data.extended(u + (ZERO,) * data.p), k, G.rows)
            may_be_independent = len(G.ends) < len(after.ends) <= len(G.rows)
            frame = self._frame_for(after) if may_be_independent else None
            if frame and frame.useful and frame.shows(after):
                yield u
                continue
            rank_before = G.rank() if rank_before is None else rank_before
            if frame and rank_before < len(G.ends):  # The earlier columns are dependent already.
                frame.useful = False
            if after.rank() > rank_before:
                yield u

    def _frame_for(self, G: Hankel) -> Frame:
        if self._frame is None or not self._frame.takes(G):
            self._frame = Frame(G)
        return self._frame
