"""What a verdict under error bounds leaves open: the effect of an input, or the dynamics."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from itertools import chain
from typing import Any

from flint import acb, acb_mat, ctx

from ...data.record import ONES, Record
from ...identification.informativity import Verdict
from ...inexact.pointwise.intervals import enclose
from ...inexact.pointwise.verdict import Finding
from ...inexact.search.structure import subject
from ...rational import matrices
from ...rational.numbers import ZERO, Number
from ...rational.polynomials import near_roots
from ...systems.intervals import Enclosure
from ...systems.statespace import StateSpace
from .exact import louder
from .remarks import DynamicsOpen, NoInputEffect
from .signs import CONVINCING_SPARE

# The proven spread of the frequency response, over its peak, from which the dynamics are open.
# The model's real error is some 30 times smaller (tests/benchmarks/formats.py).
_OPEN = 1.0
_RADIUS = 1.0002  # Just outside the unit circle, where an integrator has a finite response.
_ANGLES = [0.0, *(math.pi / 2**k for k in range(4, 11, 2)), *(math.pi * k / 6 for k in range(1, 7))]
_DEEPEST = 8  # Feedback is looked for up to this lag.
_SET_POINTS = 3  # An input with no more levels was set by hand.
_CLOSELY = 10  # It leaves at most a tenth of an input unexplained.
# A signal under so many times its bound can hide a mode; more easily with few samples to spare.
_SWAMPED, _SWAMPED_IF_SHORT, _FEW_SPARE = 10, 40, 10


def no_input_effect(found: Finding) -> NoInputEffect | None:
    """Short or poor data prove no effect either, so they get this caution only with a cause."""
    data, informative = found.data, found.verdict is Verdict.INFORMATIVE
    shown = _moves_the_smallest if informative else _moves_all
    if not (informative or len(data) > CONVINCING_SPARE + data.m * found.ranks.most):
        return None
    if not (idle := tuple(j for j in range(data.m) if not shown(found, j))):
        return None
    if all(span <= 2 * e for span, e in zip(_spans(data)[data.m :], found.ranks.errors[data.m :])):
        return NoInputEffect(idle, "silence", louder(data))
    if following := tuple(j for j in idle if _follows_outputs(found, j)):
        return NoInputEffect(following, "feedback", louder(data))
    return NoInputEffect(idle, "unknown", louder(data)) if informative and found.box else None


def _spans(data: Record) -> list[Number]:
    before = [(ZERO,) * (data.m + data.p)] if data.at_rest else []
    return [max(channel) - min(channel) for channel in zip(*before, *data.samples)]


def _without(data: Record, rows: list[int], j: int) -> list[int]:
    return [row for row in rows if row == ONES or row % (data.m + data.p) != j]


def _moves_the_smallest(found: Finding, j: int) -> bool:
    """Whether input j has an effect in every smallest system that fits.

    If it had none, H without its rows could not show one state more than these have.
    """
    data, box = found.data, found.box
    degrees = box.degrees if box else found.ranks.structures(found.fewest.states)[0]
    others = _without(data, data.rows(max(degrees), degrees), j)
    for law in box.ends if box else ():
        terms = zip(box.rows if box else (), law)
        if any(row not in others and not low <= 0 <= high for row, (low, high) in terms):
            return True
    more = ([*others, subject(data, degrees, i)] for i in range(data.p))
    return any(found.ranks.rank(max(degrees), rows) == len(rows) for rows in more)


def _moves_all(found: Finding, j: int) -> bool:
    """Likewise in every system within the bounds that fits."""
    data, depth = found.data, min(found.ranks.most, _DEEPEST)
    rank = found.ranks.rank(depth, _without(data, found.ranks.all_rows(depth), j))
    return rank > data.full_rank(depth, found.ranks.most) - depth - 1


def _follows_outputs(found: Finding, j: int) -> bool:
    """Whether the latest outputs give this input, all but for its rounding."""
    data, q = found.data, found.data.m + found.data.p
    if len({sample[j] for sample in data.samples}) <= _SET_POINTS:
        return False
    for depth in range(min(found.ranks.most, _DEEPEST) + 1):
        rows = [row for row in found.ranks.all_rows(depth) if row == ONES or row % q >= data.m]
        if len(data.ends(depth)) < 2 * len(rows) + CONVINCING_SPARE:
            break
        gram = found.ranks.gram(depth, [*rows, depth * q + j])
        known = range(len(rows))
        cross = matrices.take(gram, known, [len(rows)])
        weights = matrices.solve(matrices.take(gram, known, known), cross)
        assert weights is not None  # Normal equations have a solution.
        left = gram[len(rows), len(rows)] - (cross.transpose() * weights)[0, 0]
        if left * _CLOSELY**2 < gram[len(rows), len(rows)]:
            return True
    return False


def dynamics_open(found: Finding) -> DynamicsOpen | None:
    """For informative data."""
    if found.box is None or found.fit is None:
        return DynamicsOpen("no_intervals")
    if _is_swamped(found):
        return DynamicsOpen("coarse")
    space, forms = found.fit.model.space, found.ranks.structures(found.fewest.states)
    others = (enclose(found.ranks, form) for form in forms if form != found.box.degrees)
    for box in filter(None, chain([found.box], others)):  # Any of them may pin the dynamics down.
        spreads = relative_spreads(found.data, box, space)
        if max(spreads.values()) < _OPEN:
            return None
    fast = (spread for angle, spread in spreads.items() if angle > 1 / len(found.data))
    return DynamicsOpen("slow" if max(fast) < _OPEN else "wide")


def _is_swamped(found: Finding) -> bool:
    """Whether most of an output that moves is close to its bound."""
    data, errors = found.data, found.ranks.errors
    spare = len(data.ends(found.depth)) - data.full_rank(found.depth, found.fewest.states)
    times = _SWAMPED_IF_SHORT if spare < _FEW_SPARE else _SWAMPED
    for c in range(data.m, data.m + data.p):
        values = [abs(sample[c]) for sample in data.samples if sample[c]]
        if 2 * sum(value < times * errors[c] for value in values) > len(values):
            return True
    return False


def relative_spreads(data: Record, box: Enclosure, space: StateSpace) -> dict[float, float]:
    """By frequency: how far the response can be off, over its peak, in the worst output."""
    roots = near_roots(space.A.charpoly())
    poles = (complex(float(a), float(b)) for a, b in roots if a * a + b * b < 2)
    angles = sorted({*_ANGLES, *(abs(cmath.phase(pole)) for pole in poles)})
    with ctx.workprec(256):
        shapes = list(map(acb_mat, box.shapes))
        found = [list(_at(data, box, shapes, acb(cmath.rect(_RADIUS, x)))) for x in angles]
        peaks = [max(size.mid() for size, _ in output) for output in zip(*found)]
        return {
            angle: max(float(off / peak) if peak else 0.0 for (_, off), peak in zip(at, peaks))
            for angle, at in zip(angles, found)
        }


def _at(data: Record, box: Enclosure, shapes: list[Any], z: Any) -> Iterator[tuple[Any, Any]]:
    """For each output, the size of its response at z, and to first order how far that can be off.

    The laws are M y + N u = 0, so G = -M⁻¹ N. A change d of one law adds dᵀφ to it, where φ has
    the responses of its terms. Over the ellipsoid that is at most √(φ* S φ), for its shape S.
    """
    m, q = data.m, data.m + data.p
    M, N = acb_mat(data.p, data.p), acb_mat(data.p, m)
    for i, (degree, centre) in enumerate(zip(box.degrees, box.centres)):
        M[i, i] -= z**degree
        for row, weight in zip(box.rows, centre):
            if row != ONES:
                side, column = (N, row % q) if row % q < m else (M, row % q - m)
                side[i, column] += z ** (row // q) * weight
    inverse: Any = M.inv(nonstop=True)
    G, spans = -inverse * N, _spans(data)
    misses = [acb(0).real] * data.p
    for j in range(m):
        signals = [acb(int(c == j)) for c in range(m)] + [G[i, j] for i in range(data.p)]
        terms = [0 if row == ONES else z ** (row // q) * signals[row % q] for row in box.rows]
        phi: Any = acb_mat([terms])
        for i, shape in enumerate(shapes):
            misses[i] += abs((phi.conjugate() * shape * phi.transpose())[0, 0]).sqrt() * spans[j]
    for o in range(data.p):
        size = sum(abs(G[o, j]) * spans[j] for j in range(m))
        yield size, sum(abs(inverse[o, i]) * miss for i, miss in enumerate(misses))
