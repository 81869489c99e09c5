"""How well a model does on data that it was not fitted to."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from math import isfinite
from typing import Any, TypeAlias

from ..data.trajectory import Data, to_record
from ..errors import InputError, warn
from ..inexact.search.float_record import Array, FloatRecord, np
from ..inexact.search.given import errors_of
from ..rational.numbers import format_number, to_number
from ..support import progress
from ..support.values import Displayed
from ..systems.model import SystemLike, to_model
from .advice.cautions import Caution, cautions_json, worded
from .advice.measured import FewScored, unstable
from .fit_arguments import check_floats_hold, to_scales

FloatRows: TypeAlias = tuple[tuple[float, ...], ...]
# For each run: its inputs, outputs and errors, with a row for each channel.
Curves: TypeAlias = tuple[tuple[FloatRows, ...], ...]

_SAME_PERIOD = Fraction(1, 100)
_SET_FREELY = 1 - 1e-6  # a leverage at which the initial state alone decides an output
_FEW_SAMPLES = 10
_MOST_FITTED = 0.2  # initial states for each output value; they hide that share of white noise


@dataclass(frozen=True)
class Score(Displayed):
    """How well a model did in ``score``. The figures are estimates, from floats.

    Attributes
    ----------
    rms : tuple of float
        The root-mean-square error of each output, in its own unit.
    fit : tuple of float
        For each output, ``100 (1 - rms / standard deviation)``. So 100 is exact, and the output's
        own mean gives 0. It is NaN for an output that never changes.
    samples : int
        How many samples count. Those that the initial state sets freely do not.
    cautions : tuple of Caution
        Why the score may mislead.

    Examples
    --------
    >>> import exactid as ei
    >>> found = ei.score(ei.System(0.5, 1, 1), ei.Trajectory([1, 0, 0, 0], [4, 3, 1.5, 0.7]))
    >>> found.samples, round(found.rms[0], 2)
    (4, 0.02)
    """

    rms: tuple[float, ...]
    fit: tuple[float, ...]
    samples: int
    cautions: tuple[Caution, ...]
    _curves: Curves = field(repr=False, compare=False)
    _dt: Fraction | float | None = field(repr=False, compare=False)
    _left_out: int = field(default=0, repr=False, compare=False)  # samples

    def as_dict(self) -> dict[str, Any]:
        """The score as ``exactid score --json`` prints it.

        Returns
        -------
        dict
            ``rms`` and ``fit``, with None for NaN; ``samples``; and ``cautions``.
        """
        figures = {"rms": estimates_json(self.rms), "fit": estimates_json(self.fit)}
        return {**figures, "samples": self.samples, "cautions": cautions_json(self.cautions)}


@progress.task("score")
def score(model: SystemLike, data: Data) -> Score:
    """Try a model on data: simulate it on their inputs, fitting only each run's initial state.

    The initial state of a dead time can match any first outputs of a run. So samples that it sets
    freely are left out, and a caution says so if few remain. This needs the ``scipy`` extra.

    Parameters
    ----------
    model : System, Model, or a discrete-time python-control or SciPy model
        A Model keeps its operating point, and its own initial state is ignored.
    data

    Returns
    -------
    Score
        For each output, the root-mean-square error and the fit in per cent.

    Raises
    ------
    InputError
        If the numbers of channels differ, or the initial states can explain all the outputs.
    MissingExtraError
        Without NumPy and SciPy.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.Trajectory([1, 0, 0, 0], [4, 3, 1.5, 0.7])
    >>> round(ei.score(ei.System([[0.5]], [1], [1]), data).fit[0])
    98
    """
    model, record = to_model(model, "model"), to_record(data, offset=True)
    if (model.m, model.p) != (record.m, record.p):
        raise InputError(
            f"the model has m = {model.m}, p = {model.p}, "
            f"but the data have m = {record.m}, p = {record.p}"
        )
    check_floats_hold(record)
    dt = record.dt
    _compare_sample_times(model.dt, dt)
    with np.errstate(all="ignore"):
        signals = FloatRecord.of(record, to_scales(None, record))
        try:
            errors, leverages = errors_of(signals, model._exact)
            is_finite = np.isfinite(np.sum(errors**2))
        except (OverflowError, ValueError):
            is_finite = False
        if not is_finite:
            raise InputError("the model's outputs on these data are too large for floats")
        counted = leverages.max(axis=1) < _SET_FREELY
        if max(signals.lengths) * record.p <= model.n or not counted.any():
            raise InputError(
                f"the record is too short: the {model.n} initial states of a run can explain its "
                f"outputs; a score takes more than {max(signals.lengths)} samples in a run"
            )
        rms, spread = np.sqrt(np.mean(errors[counted] ** 2, axis=0)), signals.y[counted].std(axis=0)
        fits = np.where(spread > 0, 100 * (1 - rms / spread), np.nan)

    samples, concerns = int(counted.sum()), unstable(model._exact)
    left_out, fitted = len(record) - samples, leverages[counted]
    if fitted.mean() > _MOST_FITTED or (left_out and samples < _FEW_SAMPLES):
        concerns.append(FewScored(samples, round(leverages.sum())))
    errors[~counted] = np.nan
    own = tuple(float(x) * float(unit) for x, unit in zip(rms, signals.units[record.m :]))
    drawn = curves(signals, errors)
    return Score(own, tuple(fits.tolist()), samples, worded(concerns), drawn, dt, left_out)


def _compare_sample_times(of_model: Fraction | None, of_data: Fraction | None) -> None:
    """Warn if the model and the data have different sample times."""
    if of_model and of_data and abs(of_data / of_model - 1) > _SAME_PERIOD:
        first, second = (format_number(to_number(dt))[:40] for dt in (of_model, of_data))
        warn(
            f"the model's sample time is {first}, and the data's {second}. Unless they are in "
            "different units, the score means little: samples are taken one for one"
        )


def curves(signals: FloatRecord, errors: Array) -> Curves:
    """The inputs, outputs and errors in their own units, for a picture."""
    m = signals.m
    centres, units = (np.array(list(map(float, x))) for x in (signals.centres, signals.units))
    samples = np.hstack([signals.u, signals.y]) * units + centres
    parts = samples[:, :m], samples[:, m:], errors * units[m:]
    return tuple(
        tuple(tuple(map(tuple, part[start:end].T.tolist())) for part in parts)
        for start, end in signals.spans
    )


def estimates_json(values: Iterable[float]) -> list[float | None]:
    """Estimates for JSON, where they are numbers or null; what is proven is exact text."""
    return [x if isfinite(x) else None for x in values]
