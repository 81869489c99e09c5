"""When a record suggests another assumption: a start from rest, or an operating point."""

from __future__ import annotations

from ...data.record import Record
from ...rational.numbers import ONE, ZERO
from ...rational.polynomials import Polynomial
from .remarks import Remedy

_NOISE_PEAK = 3  # Noise seldom passes so many times its root mean square.

FROM_REST = Remedy("rest", {"at_rest": True})


def has_gaps(data: Record) -> bool:
    """Whether the runs are pieces of a record that was cut where samples are missing."""
    return any(origin and origin.cut for origin in data.origins)


def may_have_rested(data: Record) -> bool:
    """Whether each run's first outputs are zero, within their errors.

    Under the assumption of rest any other would pass for feedthrough, and spoil the model.
    """
    if data.offset or has_gaps(data):
        return False
    errors = (data.errors or (ZERO,) * (data.m + data.p))[data.m :]
    room = _NOISE_PEAK if data.rms else 1
    first_outputs = [run[0][data.m :] for run in data.runs if run]
    return all(abs(y) <= room * e for outputs in first_outputs for y, e in zip(outputs, errors))


def without_rest(states: int | None) -> Remedy:
    """The advice to drop the assumption of rest, which leaves so many states."""
    return Remedy("not_rest", {"at_rest": False}, states)


def with_offset(data: Record, states: int | None = None) -> Remedy:
    """The advice to allow an operating point, which excludes rest."""
    unrested = {"at_rest": False} if data.at_rest else {}
    return Remedy("offset", {"offset": True, **unrested}, states)


def offset_for_constant(modes: Polynomial, data: Record) -> Remedy | None:
    """The advice to allow an operating point, if one of these uncontrollable modes is z = 1."""
    return with_offset(data) if modes(ONE) == 0 and not data.offset else None
