"""How well a model does on data that it was not fitted to."""

from __future__ import annotations

import warnings
from dataclasses import dataclass, field
from typing import TypeAlias

from ..data.record import Record
from ..data.trajectory import Data, to_record
from ..errors import ExactidWarning, InputError
from ..inexact.search.float_record import Array, FloatRecord, np
from ..inexact.search.given import errors_of
from ..rational.arrays import ArrayLike, is_sequence, items
from ..rational.decimals import TEN, root
from ..rational.numbers import ONE, ZERO, Number, Vector, format_number, to_number
from ..support import progress
from ..support.options import option
from ..support.values import Displayed
from ..systems.model import Model, to_system
from ..systems.system import System
from .advice.cautions import Caution, worded
from .advice.measured import unstable

Table: TypeAlias = tuple[tuple[float, ...], ...]

_LARGEST = TEN**100  # Estimates are floats, and their squares must be too.
_SAME_PERIOD = 0.01


@dataclass(frozen=True)
class Score(Displayed):
    """For each output: the root-mean-square error, and 100 (1 - rms / standard deviation).

    They are estimates, from floats. The ``fit`` of an output that never changes is NaN.
    """

    rms: tuple[float, ...]
    fit: tuple[float, ...]
    samples: int
    cautions: tuple[Caution, ...]
    _curves: tuple[tuple[Table, ...], ...] = field(repr=False, compare=False)
    _dt: float | None = field(repr=False, compare=False)


@progress.task("score")
def score(model: Model | System, data: Data) -> Score:
    """Simulate the model on the data's inputs, fitting only the initial state of each run.

    >>> from exactid import Trajectory
    >>> round(score(System([[0.5]], [1], [1]), Trajectory([1, 0, 0, 0], [4, 3, 1.5, 0.7])).fit[0])
    98
    """
    system, record = to_system(model, "model"), to_record(data, offset=True)
    if (system.m, system.p) != (record.m, record.p):
        raise InputError(
            f"the model has m = {system.m}, p = {system.p}, "
            f"but the data have m = {record.m}, p = {record.p}"
        )
    scales = to_scales(None, record)
    if max(map(len, record.runs)) * record.p <= system.n:
        raise InputError(
            f"the record is too short: the {system.n} initial states of a run can explain all its "
            f"outputs; a score takes more than {system.n // record.p} samples in a run"
        )
    dt = record.dt
    if dt and system.dt and abs(dt / system.dt - 1) > _SAME_PERIOD:
        message = f"the model's sample time is {float(system.dt):g}, and the data's {float(dt):g}"
        warnings.warn(f"{message}; samples are taken one for one", ExactidWarning, 3)
    exact = (model if isinstance(model, Model) else Model(system))._exact
    with np.errstate(all="ignore"):
        signals = FloatRecord.of(record, scales)
        try:
            errors = errors_of(signals, exact)
            rms = np.sqrt(np.mean(errors**2, axis=0))
        except (OverflowError, ValueError):
            rms = np.nan
        if not np.isfinite(rms).all():
            raise InputError("the model's outputs on these data are too large for floats")
        spread = signals.y.std(axis=0)
        fits = np.where(spread > 0, 100 * (1 - rms / spread), np.nan)
    own = tuple(float(x) * float(unit) for x, unit in zip(rms, signals.units[record.m :]))
    cautions, drawn = worded(unstable(exact)), curves(signals, errors)
    return Score(own, tuple(fits.tolist()), len(record), cautions, drawn, float(dt) if dt else None)


def curves(signals: FloatRecord, errors: Array) -> tuple[tuple[Table, ...], ...]:
    """For a picture: of each run the inputs, outputs and errors, by channel, in their own units."""
    m = signals.u.shape[1]
    centres, units = (np.array(list(map(float, x))) for x in (signals.centres, signals.units))
    samples = np.hstack([signals.u, signals.y]) * units + centres
    parts = samples[:, :m], samples[:, m:], errors.reshape(signals.y.shape) * units[m:]
    return tuple(
        tuple(tuple(map(tuple, part[start:end].T.tolist())) for part in parts)
        for start, end in signals.spans
    )


def to_scales(scale: ArrayLike | None, data: Record) -> Vector:
    """What each output's error is divided by. It also refuses a record that floats cannot hold."""
    name, p = option(scale=None).rstrip("="), data.p
    if not data:
        raise InputError("the data have no samples")
    if any(size and not 1 / _LARGEST < size < _LARGEST for size in data.sizes):
        raise InputError("a channel's size is outside 1e-100 to 1e+100; give it in another unit")
    if scale is None:
        return (ONE,) if p == 1 else tuple(map(_spread, list(zip(*data.samples))[data.m :]))
    given = items(scale, name) if is_sequence(scale) else [scale]
    if len(given) not in (1, p):
        raise InputError(f"{name} has {len(given)} values and p = {p}; give one, or one an output")
    try:
        scales = tuple(map(to_number, given)) * (p // len(given))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    for x in (x for x in scales if not 1 / _LARGEST < x < _LARGEST):
        cause = "must be positive" if x <= 0 else "must lie between 1e-100 and 1e+100"
        raise InputError(f"{name} {cause}, and {format_number(x)[:40]} does not qualify")
    return scales


def _spread(values: Vector) -> Number:
    """The standard deviation to two digits, or 1 for a constant."""
    mean = sum(values, ZERO) / len(values)
    return root(sum(((x - mean) ** 2 for x in values), ZERO) / len(values), 2, up=True) or ONE
