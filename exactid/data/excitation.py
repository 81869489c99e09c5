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
    """The record of data, or of bare input samples, which has no outputs."""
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
    """The order of excitation that the number of columns allows."""
    return first_true(lambda k: len(data.ends(k)) < data.full_rank(k, 0), 0, len(data))


def input_hankel(data: Record, depth: int) -> Hankel:
    """The input rows of H at this depth, and the ones."""
    return Hankel(data, depth, data.rows(depth, [0] * data.p))


def excites(data: Record, order: int) -> bool:
    """Whether the input is persistently exciting of this order."""
    if order > highest_possible_order(data):
        return False
    return order == 0 or input_hankel(data, order - 1).has_full_row_rank()


def order_of(data: Record, at_most: int) -> int:
    """The order of excitation of the input, or ``at_most`` if that is less."""
    top = min(highest_possible_order(data), at_most)
    return first_true(lambda order: not excites(data, order), 1, top) - 1


def is_persistently_exciting(
    u: Data | ArrayLike, order: int, *, floats: Floats = "decimal"
) -> bool:
    """Whether an input is persistently exciting of a given order.

    That is so if its Hankel matrix with ``order`` block rows has full row rank::

        rank H_{order-1}(u) = order * m

    The rank is exact. So a sine that was rounded to floats can be exciting of a high order,
    through its rounding alone.

    Parameters
    ----------
    u : Trajectory, a sequence of them, or array_like
        Data, whose outputs are ignored, or the input samples, one in each row.
    order : int
        The number of block rows, from 0.
    floats

    Returns
    -------
    bool
        False also if there are fewer than (m + 1) * order - 1 samples.

    Raises
    ------
    InputError
        If a sample is no number, or the order is no whole number from 0 up.

    References
    ----------
    Section 2.2 of the paper. Its Proposition 1 asks for the order N + L + 1.

    Examples
    --------
    >>> import exactid as ei
    >>> ei.is_persistently_exciting([0, 1, 0], 2), ei.is_persistently_exciting([1, 1, 1], 2)
    (True, False)
    """
    return excites(_inputs(u, floats), to_count(order, "order"))


@progress.task("excitation")
def excitation_order(
    u: Data | ArrayLike, *, at_most: int | None = None, floats: Floats = "decimal"
) -> int:
    """The largest order of which an input is persistently exciting.

    That is the largest r for which its Hankel matrix with r block rows has full row rank::

        rank H_{r-1}(u) = r m

    Parameters
    ----------
    u : Trajectory, a sequence of them, or array_like
        Data, whose outputs are ignored, or the input samples, one in each row.
    at_most : int, optional
        Stop the search at this order. A random input of t samples reaches about t / (m + 1), so
        give this on long records.
    floats

    Returns
    -------
    int
        The order, or ``at_most`` if that is less. It is 0 if the samples do not span all inputs.

    Raises
    ------
    InputError
        If a sample is no number, or ``at_most`` is no whole number from 0 up.

    References
    ----------
    Section 2.2 of the paper.

    Examples
    --------
    >>> import exactid as ei
    >>> ei.excitation_order([0, 0, 1, 0, 0]), ei.excitation_order([1, 1, 1, 1, 1])
    (3, 1)
    """
    data = _inputs(u, floats)
    return order_of(data, len(data) if at_most is None else to_count(at_most, "at_most"))
