"""The decisions of the online loop: at which depth to work, whether to stop, which input will do.

The paper's algorithm raises k whenever rank G_k = m + rank H_{k-1}, and stops at k = L^a_t. Here k
is the smallest depth at which rank G_k < m + rank H_{k-1}. A column that is new at one depth is new
at every greater one, so these are inputs that the paper allows. And since the data alone fix k,
the same rule completes any record, in the fewest further samples.
"""

from __future__ import annotations

from contextlib import suppress

from ..data.bounds import Bounds, full_rank
from ..data.hankel import Hankel
from ..data.trajectory import Trajectory, extended, samples_of
from ..identification.structure import Structure, find_structure
from ..rational.numbers import ZERO, Vector
from .guide import Guide


class Planner:
    """Each call must be about the data of the last call, or an extension of them."""

    def __init__(self, bounds: Bounds, fixed_depth: bool) -> None:
        self._bounds, self._fixed_depth = bounds, fixed_depth
        self._structure: Structure | None = None
        self._closed = 0  # No input can raise rank G at the depths below this.

    def structure(self, data: Trajectory) -> Structure:
        known = self._structure
        if known and len(known.data) == len(data):
            return known
        structure = find_structure(data, self._bounds, known)
        # A broken law adds a row to G at every greater depth, which may open it again.
        for old, new in zip(known.degrees if known else (), structure.degrees):
            if new != old:
                self._closed = min(self._closed, old + 1)
        self._structure = structure
        return structure

    def depth(self, data: Trajectory) -> int | None:
        """The depth to work at, or None if it is time to stop."""
        structure, bounds = self.structure(data), self._bounds
        if not structure.fits(bounds):
            return None
        goal = bounds.depth(structure.lag, structure.states)
        if self._fixed_depth:
            goal = bounds.max_lag
        self._closed = structure.first_open_depth(self._closed, goal, self._has_full_row_rank)
        if self._closed > goal:
            return None
        return min(goal, len(data)) if self._fixed_depth else self._closed

    def _has_full_row_rank(self, G: Hankel) -> bool:
        return G.has_full_row_rank()

    def choose(self, data: Trajectory, depth: int, candidates: list[Vector]) -> Vector:
        """The first candidate outside 𝒜_t, which is to say the first that raises rank G."""
        G, before = self.structure(data).G(depth), None
        for u in candidates[:-1]:
            after = Hankel(extended(data, u + (ZERO,) * data.p), depth, G.rows).rank()
            if after > len(G.ends):
                return u
            before = G.rank() if before is None else before
            if after > before:
                return u
        return candidates[-1]  # They span affinely, so they are not all in a proper affine set.


class GuidedPlanner(Planner):
    """Answers modulo a prime where that is a proof, and asks the rational planner otherwise.

    A rank modulo a prime is a lower bound. So it proves that rows are independent; and while it
    equals the rational rank of G, it proves that a depth is open and that an input raises the rank.
    Every change of depth, and the stop, go through the rational laws.
    """

    def __init__(self, bounds: Bounds, fixed_depth: bool, m: int, p: int) -> None:
        super().__init__(bounds, fixed_depth)
        self._guide = Guide(m, p, bounds.max_lag)
        self._depth: int | None = None
        self._wasted: dict[int, int] = {}  # per depth, columns of G known to be dependent

    def _follows(self, data: Trajectory) -> bool:
        """Bring the guide up to date. It stays behind at a sample that has no residue."""
        with suppress(ZeroDivisionError):
            for sample in samples_of(data)[self._guide.length :]:
                self._guide.push(sample)
        return self._guide.length == len(data)

    def _is_exact(self, data: Trajectory, depth: int) -> bool:
        """Whether rank G is the same modulo the prime as over the rationals."""
        if not self._follows(data):
            return False
        columns = len(data) - depth
        wasted = columns - self._guide.rank_G(depth)
        if wasted != self._wasted.get(depth, 0):
            self._wasted[depth] = columns - self.structure(data).G(depth).rank()
        return wasted == self._wasted.get(depth, 0)

    def _has_full_row_rank(self, G: Hankel) -> bool:
        proven = self._follows(G.data) and self._guide.rank_G(G.depth) == len(G.rows)
        return proven or super()._has_full_row_rank(G)

    def _is_still_open(self, data: Trajectory, k: int) -> bool:
        if self._fixed_depth and k < self._bounds.max_lag:
            return False
        return (
            self._is_exact(data, k)
            and self._structure is not None
            and self._structure.fits(self._bounds)
            and self._guide.rank_H(k) < full_rank(data.m, k, self._bounds.max_states)
            and self._guide.rank_G(k) < data.m + self._guide.rank_H(k - 1)
        )

    def depth(self, data: Trajectory) -> int | None:
        if self._depth is None or not self._is_still_open(data, self._depth):
            self._depth = super().depth(data)
        return self._depth

    def choose(self, data: Trajectory, depth: int, candidates: list[Vector]) -> Vector:
        if self._is_exact(data, depth):
            for u in candidates:
                with suppress(ZeroDivisionError):
                    if self._guide.raises_rank_G(depth, u):
                        return u
        return super().choose(data, depth, candidates)
