"""Checks of what ``fit`` and ``score`` are given, with errors that name the argument."""

from __future__ import annotations

from math import ceil

from ..data.record import Record
from ..errors import InputError
from ..inexact.search import selection
from ..inexact.search.float_record import FloatRecord
from ..rational.arrays import ArrayLike, is_sequence, items, to_count
from ..rational.decimals import TEN, root
from ..rational.numbers import ONE, ZERO, Number, Vector, format_number, quoted, to_number
from ..support.options import flag, option

_LARGEST = TEN**100  # Estimates are floats, and their squares must be too.
_MOST_STATES = 40  # An order costs its cube.
_MOST_HELD = 1000  # states that hold a dead time, since it is saved as a matrix
_MANY_OUTPUTS, _MOST_WORK = 20, 500_000  # With more outputs, a limit on samples times outputs².


def check_flags(**flags: object) -> None:
    """Refuse what is neither true nor false: the text "no" would count as true."""
    for name, value in flags.items():
        means_false = value is None and name in ("steady", "at_rest")  # as their defaults are
        is_array = getattr(value, "ndim", 0) > 0
        if not means_false and (is_array or value not in (True, False)):
            raise InputError(f"{name} must be True or False, not {value!r:.40}")


def _is_in_range(size: Number) -> bool:
    return 1 / _LARGEST < size < _LARGEST


def check_floats_hold(data: Record) -> None:
    """Refuse a record that is empty, or whose values or sample time floats cannot hold."""
    if not data:
        raise InputError("the data have no samples")
    if not all(map(_is_in_range, filter(None, data.sizes))):
        raise InputError("a channel's size is outside 1e-100 to 1e+100; give it in another unit")
    if not all(_is_in_range(to_number(dt)) for dt in data.periods if dt):
        raise InputError(
            "the sample time is outside 1e-100 to 1e+100; give it in another unit with "
            f"{flag('sample_time')}"
        )


def to_scales(scale: ArrayLike | None, data: Record) -> Vector:
    """What each output's error is divided by."""
    name, p = flag("scale"), data.p
    if scale is None:
        return (ONE,) if p == 1 else tuple(map(_spread, list(zip(*data.samples))[data.m :]))
    given = items(scale, name) if is_sequence(scale) else [scale]
    if len(given) not in (1, p):
        raise InputError(f"{name} has {len(given)} values and p = {p}; give one, or one an output")
    try:
        scales = tuple(map(to_number, given)) * (p // len(given))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    for x in scales:
        if not _is_in_range(x):
            cause = "must be positive" if x <= 0 else "must lie between 1e-100 and 1e+100"
            raise InputError(f"{name} {cause}, and {format_number(x)[:40]} does not qualify")
    return scales


def _spread(values: Vector) -> Number:
    """The standard deviation to two digits, or 1 for a constant."""
    mean = sum(values, ZERO) / len(values)
    return root(sum(((x - mean) ** 2 for x in values), ZERO) / len(values), 2, up=True) or ONE


def check_outputs(data: Record) -> None:
    """Refuse a long record of many outputs: memory grows with their square, and time faster."""
    if data.p > _MANY_OUTPUTS and len(data) * data.p**2 > _MOST_WORK:
        raise InputError(
            f"{len(data):,} samples of {data.p} outputs are past the limit of a fit, which takes "
            f"{_MANY_OUTPUTS} outputs at any length and {data.p} up to {_MOST_WORK // data.p**2} "
            f"samples; fit them in groups, chosen with {flag('outputs')}"
        )


def most_states(signals: FloatRecord, most: int, pick: int | None) -> int:
    """The most states to try: ``most``, or fewer if the record is too short for those."""
    states = selection.affordable(signals, most)
    wanted = min(most, 1) if pick is None else pick
    if wanted > most:
        raise InputError(f"{option(pick=pick)} is more than {option(max_states=most)}")
    if states < wanted:
        needed = ceil(1.5 * selection.parameters(signals, wanted) / signals.p)
        raise InputError(
            f"the record is too short: it has {len(signals.y)} samples to fit, and a model of "
            f"order {wanted} takes about {needed}"
        )
    if states > _MOST_STATES:
        raise InputError(
            f"{option(max_states=most)} is past the limit of {_MOST_STATES} states for a fit; "
            f"give a dead time as {option(delay='auto')}"
        )
    return states


def to_delay(delay: object, data: Record) -> int:
    """A dead time that was given in samples, or 0 for none."""
    name, longest = flag("delay"), max(map(len, data.runs))
    if isinstance(delay, str):
        raise InputError(f"{name} must be a number of samples or auto, not {quoted(delay)}")
    samples = 0 if delay is None else to_count(delay, name, most=_MOST_HELD // data.p)
    if samples >= longest:
        raise InputError(f"{option(delay=samples)} leaves nothing of a run of {longest} samples")
    return samples


def check_steady(data: Record) -> None:
    """Refuse a start at equilibrium where another start is given, or a run follows a gap."""
    steady = option(steady=True)
    if data.at_rest:
        raise InputError(f"{steady} and {option(at_rest=True)} each say how runs start; give one")
    if late := next((x for x in data.origins if x and x.after_gap and x.rows), None):
        raise InputError(
            f"{late.source}, row {late.rows[0]}: the samples after a gap do not start at "
            f"equilibrium; leave out {steady}, or keep only the samples before the first gap"
        )
