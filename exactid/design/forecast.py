"""The test behind ``validation="auto"``: a model from the earlier samples forecasts the fresh ones.

It depends on the record alone, so ``next`` can make it from a log. It proves nothing.
"""

from __future__ import annotations

from dataclasses import asdict, dataclass, replace
from itertools import islice
from typing import Any

from ..data.bounds import Bounds
from ..data.excitation import excites
from ..data.record import Record
from ..rational import matrices
from ..rational.decimals import TEN, rounded_up
from ..rational.numbers import ZERO, Vector, dot
from ..reports.report import decide
from ..support.values import Displayed
from ..systems.misfit import SimulatedModel, measure
from .conditioned import patience

ALLOWED_MISS = 5  # error bounds
_FEWEST_FRESH = 10
_PATIENCE = 4  # times that of the design
_LARGEST_MISS = TEN**300  # that a float holds


@dataclass(frozen=True)
class Forecast(Displayed):
    """How well a model from the earlier samples forecast the fresh ones. True if it passed.

    The model is a smallest one that fits the earlier samples. It is simulated on through the
    fresh ones, from their inputs alone. This is a test, not a proof: where the plant settles
    more slowly than the record lasts, a model can pass and still have a poor step response.

    Attributes
    ----------
    earlier : int
        The number of samples that the model was found from.
    fresh : int
        The number that it forecast: the last quarter of the last run, but at least 10, and at
        least L + N + 1.
    miss : float or None
        The largest error of the forecast, in error bounds, rounded up. With ``input_error``, a
        bound includes what those errors can add. None if no model was found for the earlier
        samples, or it missed an output that is exact.
    moved : bool
        Whether a fresh output moved so far that no constant would have passed.
    allowed : int
        The largest ``miss`` that passes.

    Examples
    --------
    >>> import exactid as ei
    >>> run = ei.run_experiment(ei.examples.heater, max_states=2, error=5e-5, validation="auto")
    >>> run.forecast.passed, run.forecast.fresh
    (True, 10)
    """

    earlier: int
    fresh: int
    miss: float | None
    moved: bool
    allowed: int = ALLOWED_MISS

    @property
    def passed(self) -> bool:
        """Whether the outputs ``moved``, and the ``miss`` is at most the ``allowed`` one."""
        return self.moved and self.miss is not None and self.miss <= self.allowed

    def __bool__(self) -> bool:
        return self.passed

    def as_dict(self) -> dict[str, Any]:
        """The test as plain values.

        Returns
        -------
        dict
            ``passed`` and the attributes, as under "forecast" in ``exactid experiment --json``.
        """
        return {"passed": self.passed, **asdict(self)}


def forecast(data: Record, bounds: Bounds, guided: bool) -> Forecast | None:
    """The test on a record with its error bounds, or None while the last run is too short."""
    run = data.runs[-1]
    fresh = max(_FEWEST_FRESH, bounds.excitation_order, len(run) // 4)
    if len(run) < fresh + bounds.max_lag:  # The earlier samples must show where this run started.
        return None
    earlier = data.until(len(run) - fresh)
    fit = decide(earlier, bounds, guided).fit
    units = _error_bounds(data, fit, fresh)
    outputs = list(zip(*run[-fresh:], units))[data.m :]
    moved = any(max(ys) - min(ys) > 2 * ALLOWED_MISS * unit for *ys, unit in outputs)
    return Forecast(len(earlier), fresh, _miss(fit, data, fresh, units) if fit else None, moved)


def _error_bounds(data: Record, fit: SimulatedModel | None, fresh: int) -> Vector:
    """The bound of each channel. An output's includes what errors in the fresh inputs can add."""
    errors = data.errors or (ZERO,) * (data.m + data.p)
    inputs, outputs = errors[: data.m], errors[data.m :]
    if fit and any(inputs):
        for response in islice(fit.model.space.markov_parameters(), fresh):
            added = (dot(tuple(map(abs, row)), inputs) for row in matrices.rows_of(response))
            outputs = tuple(bound + more for bound, more in zip(outputs, added))
    return inputs + outputs


def _miss(fit: SimulatedModel, data: Record, fresh: int, units: Vector) -> float | None:
    """The largest error on the fresh samples, in these units, rounded up."""
    inputs = fit.inputs
    if inputs:  # The fit has corrected the earlier ones.
        recorded = (sample[: data.m] for sample in data.runs[-1][-fresh:])
        inputs = (*inputs[:-1], (*inputs[-1], *recorded))
    miss = measure(fit.model, replace(data, rms=False), inputs, len(data) - fresh).ratio(units)
    return None if miss is None else float(rounded_up(min(miss, _LARGEST_MISS), 3))


def is_overdue(data: Record, bounds: Bounds) -> bool:
    """Whether to give up: the input of the last run has long been persistently exciting."""
    since = len(data.runs[-1]) - _PATIENCE * patience(data.m, bounds)
    return since > 0 and excites(data.last_run().until(since), bounds.excitation_order)
