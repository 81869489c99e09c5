"""Whether the intervals of an informative verdict fix the dynamics, judged by frequency."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from itertools import chain
from typing import Any, NamedTuple

from flint import acb, acb_mat, ctx

from ...data.record import ONES, Record
from ...inexact.pointwise.intervals import enclose
from ...inexact.pointwise.verdict import Finding
from ...rational.polynomials import near_roots
from ...systems.intervals import Enclosure
from ...systems.statespace import StateSpace
from .effects import ranges
from .remarks import DynamicsOpen

# The proven spread of the frequency response, over its peak, from which the dynamics are open.
# The model's real error is some 30 times smaller (tests/benchmarks/formats.py).
_OPEN = 1.0
_RADIUS = 1.0002  # Just outside the unit circle, where an integrator has a finite response.
_ANGLES = [0.0, *(math.pi / 2**k for k in range(4, 11, 2)), *(math.pi * k / 6 for k in range(1, 7))]
_FEW_SPARE = 10  # columns, below which fresh samples have hardly tested the model
# A signal under so many times its bound can hide a mode; more easily with few samples to spare.
_COARSE, _COARSE_IF_SHORT = 10, 40


class _Response(NamedTuple):
    """The response of one output at one frequency, to inputs as large as the recorded ones."""

    size: Any
    spread: Any  # how far the intervals let it be off, to first order


def spare_columns(found: Finding) -> int:
    """The columns of H beyond the rank that Theorem 4 asks for."""
    data = found.data
    return len(data.ends(found.depth)) - data.full_rank(found.depth, found.fewest.states)


def dynamics_open(found: Finding) -> DynamicsOpen | None:
    """Why informative data leave the dynamics open, if they do."""
    short = spare_columns(found) < _FEW_SPARE
    if found.box is None or found.fit is None:
        return DynamicsOpen("no_intervals", short)
    if _is_coarse(found, _COARSE_IF_SHORT if short else _COARSE):
        return DynamicsOpen("coarse", short)
    space, forms = found.fit.model.space, found.ranks.structures(found.fewest.states)
    others = (enclose(found.ranks, form) for form in forms if form != found.box.degrees)
    for box in filter(None, chain([found.box], others)):  # Any of them may fix the dynamics.
        spreads = relative_spreads(found.data, box, space)
        if max(spreads.values()) < _OPEN:
            return None
    within_the_record = (spread for angle, spread in spreads.items() if angle > 1 / len(found.data))
    return DynamicsOpen("slow" if max(within_the_record) < _OPEN else "wide", short)


def _is_coarse(found: Finding, times: int) -> bool:
    """Whether most nonzero values of some output are under so many times its error bound."""
    data, errors = found.data, found.ranks.errors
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
        shapes, moved = list(map(acb_mat, box.shapes)), ranges(data)
        points = (acb(cmath.rect(_RADIUS, angle)) for angle in angles)
        by_angle = [list(_responses(data, box, shapes, moved, z)) for z in points]
        peaks = [max(response.size.mid() for response in output) for output in zip(*by_angle)]
        return {
            angle: max(float(x.spread / peak) if peak else 0.0 for x, peak in zip(outputs, peaks))
            for angle, outputs in zip(angles, by_angle)
        }


def _responses(
    data: Record, box: Enclosure, shapes: list[Any], moved: list[Any], z: Any
) -> Iterator[_Response]:
    """The response of each output at z, for inputs with the ranges ``moved``.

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
    G = -inverse * N
    residuals = [acb(0).real] * data.p
    for j in range(m):
        signals = [acb(int(c == j)) for c in range(m)] + [G[i, j] for i in range(data.p)]
        terms = [0 if row == ONES else z ** (row // q) * signals[row % q] for row in box.rows]
        phi: Any = acb_mat([terms])
        for i, shape in enumerate(shapes):
            residuals[i] += abs((phi.conjugate() * shape * phi.transpose())[0, 0]).sqrt() * moved[j]
    for o in range(data.p):
        size = sum(abs(G[o, j]) * moved[j] for j in range(m))
        yield _Response(size, sum(abs(inverse[o, i]) * x for i, x in enumerate(residuals)))
