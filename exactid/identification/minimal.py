"""The degrees of the smallest *minimal* system that explains the data, for any number of runs.

A minimal system can have c(k) laws of degree at most k only if the left kernel of H_k holds c(k)
vectors that stay independent at every complex z. The shortest laws give as many as there can be,
unless their part is uncontrollable. Then it is the least rank that the kernel has at the part's
stuck modes. docs/theory/exact.md proves that these counts can all be reached together.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..data.bounds import Bounds
from ..rational import matrices, polynomials
from ..rational.numbers import ONE, to_number
from ..rational.polynomials import Polynomial
from ..systems.laws import Law
from .shortest_laws import ShortestLaws
from .stuck import obstruction, part


def minimal_degrees(laws: ShortestLaws, bounds: Bounds) -> list[int] | None:
    """The degree of each output's law in a smallest minimal system; None if past the bounds."""
    degrees, k = list(laws.degrees), 0
    if laws.smallest_model().space.is_controllable:
        return degrees
    order = sorted(range(len(degrees)), key=degrees.__getitem__)
    open_depth = laws.first_open_depth(0, bounds.depth(laws.lag, laws.states))
    while bounds.admit(max(degrees), sum(degrees)):
        if k > max(degrees):
            return degrees
        for i in order[_most_laws(laws, k, k >= open_depth) :]:
            degrees[i] = max(degrees[i], k + 1)
        k += 1
    return None


def _most_laws(laws: ShortestLaws, k: int, maybe_open: bool) -> int:
    """c(k): the most laws of degree at most k that a minimal system can share with the data.

    Unless ``maybe_open``, the kernel at this depth is known to hold only shifts of the laws.
    """
    own = list(laws.solved(k))
    if not own or (space := part(laws, k).model.space).is_controllable:
        return len(own)
    kernel = own + (laws.accidental_laws(k) if maybe_open else [])
    modes = polynomials.irreducible_factors(space.uncontrollable_modes())
    most = min(len(own), *(_rank_at(kernel, factor) for factor, _ in modes))
    # If the kernel has no vector to spare, the laws themselves are the only candidates.
    points = (polynomials.polynomial([to_number(-z), ONE]) for z in range(space.n + k + 1))
    spare = most < len(own) or any(_rank_at(kernel, point) > len(own) for point in points)
    return most if spare else most - 1


def _rank_at(kernel: Sequence[Law], factor: Polynomial) -> int:
    """The rank of these rows of polynomials at a root of an irreducible factor."""
    size, q = factor.degree(), kernel[0].channels
    rows = []
    for law in kernel:
        entries = [polynomials.polynomial(law.weights[c::q]) for c in range(q)]
        for shift in range(size):
            rests = [entry.left_shift(shift) % factor for entry in entries]
            rows.append([rest[i] for rest in rests for i in range(size)])
    return matrices.rank(matrices.from_rows(rows, q * size)) // size


def runs_clash(laws: ShortestLaws, bounds: Bounds) -> bool:
    """Whether several runs together rule out every minimal system within the bounds.

    For one run, or from rest, this is False: ``obstruction`` tells all there is to tell.
    """
    data = laws.data
    return len(data.runs) > 1 and not data.at_rest and minimal_degrees(laws, bounds) is None


class InconsistencyMonitor:
    """Follows a growing record, to tell when no minimal system fits it any more."""

    # The degrees and the open depth when no obstruction was last found. They fix the laws below it.
    _clear: tuple[tuple[int, ...], int] | None = None

    def is_stuck(self, laws: ShortestLaws, bounds: Bounds, open_depth: int) -> bool:
        """Whether that is so now. ``open_depth`` is the first depth that wants more samples."""
        if self._clear != (laws.degrees, open_depth) and obstruction(laws, bounds, open_depth):
            return True
        self._clear = laws.degrees, open_depth
        return runs_clash(laws, bounds)
