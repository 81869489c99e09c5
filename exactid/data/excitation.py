"""Persistency of excitation, Section 2.2."""

from __future__ import annotations

from ..rational.arrays import ArrayLike, to_count, to_rows
from ..rational.numbers import Floats
from ..support import progress
from ..support.bisection import first_true
from .hankel import Hankel
from .record import Record
from .trajectory import Data, Trajectory, to_record


def _inputs(u: Data | ArrayLike, floats: Floats) -> Record:
    if isinstance(u, Trajectory) or (
        isinstance(u, (list, tuple)) and u and isinstance(u[0], Trajectory)
    ):
        return to_record(u, "u")
    rows = to_rows(u, "u", floats)
    return Record(len(rows[0]) if rows else 1, 0, (tuple(rows),))


def excitation_length(m: int, order: int) -> int:
    """The fewest samples that can be persistently exciting of this order."""
    return (m + 1) * order - 1


def highest_possible_order(data: Record) -> int:
    return first_true(lambda k: len(data.ends(k)) < data.full_rank(k, 0), 0, len(data))


def input_hankel(data: Record, depth: int) -> Hankel:
    return Hankel(data, depth, data.rows(depth, [0] * data.p))


def excites(data: Record, order: int) -> bool:
    if order > highest_possible_order(data):
        return False
    return order == 0 or input_hankel(data, order - 1).has_full_row_rank()


def order_of(data: Record, at_most: int) -> int:
    top = min(highest_possible_order(data), at_most)
    return first_true(lambda order: not excites(data, order), 1, top) - 1


def is_persistently_exciting(
    u: Data | ArrayLike, order: int, *, floats: Floats = "decimal"
) -> bool:
    """Whether H_{order-1}(u) has full row rank. ``u`` is a Trajectory or input samples."""
    return excites(_inputs(u, floats), to_count(order, "order"))


@progress.task("excitation")
def excitation_order(
    u: Data | ArrayLike, *, at_most: int | None = None, floats: Floats = "decimal"
) -> int:
    """The largest order of which the input is persistently exciting.

    A random input reaches t / (m + 1), so on long records stop the search with ``at_most``.

    >>> excitation_order([0, 0, 1, 0, 0])
    3
    """
    data = _inputs(u, floats)
    return order_of(data, len(data) if at_most is None else to_count(at_most, "at_most"))
