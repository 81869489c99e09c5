"""Persistency of excitation, Section 2.2."""

from __future__ import annotations

from typing import Any

from .. import progress
from ..rational.arrays import to_count, to_rows
from ..rational.numbers import Floats
from ..search import first_true
from .hankel import Hankel, rows_in_time_order
from .trajectory import Trajectory, from_samples


def _inputs(u: Any, floats: Floats) -> Trajectory:
    if isinstance(u, Trajectory):
        return u
    rows = to_rows(u, "u", floats)
    return from_samples(len(rows[0]) if rows else 1, 0, rows)


def excitation_length(m: int, order: int) -> int:
    """The fewest samples that can be persistently exciting of this order."""
    return (m + 1) * order - 1


def highest_possible_order(data: Trajectory) -> int:
    return (len(data) + 1) // (data.m + 1)


def input_hankel(data: Trajectory, depth: int) -> Hankel:
    return Hankel(data, depth, rows_in_time_order(data.m, depth, [0] * data.p))


def is_persistently_exciting(u: Any, order: int, *, floats: Floats = "decimal") -> bool:
    """Whether H_{order-1}(u) has full row rank. ``u`` is a Trajectory or input samples."""
    data = _inputs(u, floats)
    if to_count(order, "order") > highest_possible_order(data):
        return False
    return order == 0 or input_hankel(data, order - 1).has_full_row_rank()


@progress.task("excitation")
def excitation_order(u: Any, *, at_most: int | None = None, floats: Floats = "decimal") -> int:
    """The largest order of which the input is persistently exciting.

    A random input reaches t / (m + 1), so on long records stop the search with ``at_most``.

    >>> excitation_order([0, 0, 1, 0, 0])
    3
    """
    data = _inputs(u, floats)
    top = highest_possible_order(data)
    if at_most is not None:
        top = min(top, to_count(at_most, "at_most"))
    return first_true(lambda order: not is_persistently_exciting(data, order), 1, top) - 1
