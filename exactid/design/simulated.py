"""``run_experiment``: a whole experiment, on a callback or on a system that we simulate."""

from __future__ import annotations

import typing
import warnings
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, TypedDict

from ..data.bounds import Bounds
from ..data.trajectory import Data
from ..errors import ExactidNote, ExactidWarning, InputError
from ..rational.arrays import ArrayLike
from ..rational.numbers import Floats, Number, to_fractions
from ..reports.advice.stated import ErrorBound
from ..support.options import option
from ..systems.model import Model, SystemLike, is_system, to_model
from .online import OnlineExperiment, Plant
from .settings import Method, Validation

if TYPE_CHECKING:
    from typing_extensions import Unpack
else:  # Python 3.10 has none, and get_type_hints must find the name.
    Unpack = getattr(typing, "Unpack", list)


class Options(TypedDict, total=False):
    """The keywords of OnlineExperiment."""

    m: int | None
    p: int | None
    max_lag: int | None
    max_states: int | None
    data: Data | None
    levels: ArrayLike | None
    validation: Validation
    seed: int | None
    method: Method
    guided: bool
    floats: Floats
    at_rest: bool
    offset: bool
    error: ErrorBound
    input_error: ErrorBound
    rms: ErrorBound
    horizon: int | None


def as_promised(model: Model, bounds: Bounds, *, at_rest: bool, offset: bool) -> Model:
    """The model to simulate, with a warning wherever it is not what the design assumes.

    The design never sees the system. We do, so we can tell.
    """
    system = model.system
    if not system.is_minimal:
        warnings.warn(
            "the system is not minimal, so the data cannot give all of it back", ExactidWarning, 3
        )
    elif not bounds.admit(system.lag, system.n):
        warnings.warn(
            f"the system has lag {system.lag} and {system.n} states, outside {bounds}; "
            "the data may then single out a different system",
            ExactidWarning,
            3,
        )
    if any(model._exact.constants) and not offset:
        warnings.warn(
            f"the system has an operating point, which takes {option(offset=True)}",
            ExactidWarning,
            3,
        )
    elif at_rest and any(model.x0):
        warnings.warn("the system starts from rest, not from its own x0", ExactidNote, 3)
        return Model(system)
    return model


def simulated(model: Model, experiment: OnlineExperiment) -> Plant:
    """The model as a plant. Its outputs are rounded to the error bound, or for auto to doubles."""
    exact, stated = model.plant(), experiment._settings.stated
    if stated is None:
        return exact

    def rounded(y: Fraction, bound: Number | None) -> Fraction | float:
        if bound is None:
            return float(y)
        (step,) = to_fractions((2 * bound,))
        return round(y / step) * step if step else y

    return lambda u: list(map(rounded, exact(u), stated.given[model.system.m :]))


def run_experiment(plant: Plant | SystemLike, **options: Unpack[Options]) -> OnlineExperiment:
    """Make an ``OnlineExperiment``, and run it to its end.

    Parameters
    ----------
    plant : callable, System, Model, or a discrete-time python-control or SciPy model
        A function that applies u(t) and returns y(t). Anything else gives m and p, and is
        simulated exactly: a Model from its x0, and the rest from 0. With an error bound, its
        outputs are rounded to that bound, and for "auto" to doubles.
    **options
        The keywords of ``OnlineExperiment``: ``max_states`` or ``max_lag``, for a function also
        ``m`` and ``p``, and any of ``data``, ``levels``, ``validation``, ``horizon``, ``seed``,
        ``method``, ``guided``, ``floats``, ``at_rest``, ``offset``, ``error``, ``input_error``
        and ``rms``.

    Returns
    -------
    OnlineExperiment
        Done, with its ``report``, and its ``data``, which carry a simulated plant's ``dt``.

    Raises
    ------
    PlantError
        If the plant raises or returns a bad sample. Its ``experiment`` holds the samples so far,
        and can run on. A KeyboardInterrupt gets the same attribute.
    InputError
        If an option is bad, or the plant is continuous-time.

    Warns
    -----
    ExactidWarning
        If a simulated system is not minimal, or not within the bounds.

    References
    ----------
    The algorithm of Section 6 of the paper.

    Examples
    --------
    >>> import exactid as ei
    >>> len(ei.run_experiment(ei.examples.paper, max_states=4).data)
    14
    >>> run = ei.run_experiment(ei.examples.paper, max_states=4, horizon=12)
    >>> len(run.data), run.report.spans_horizon
    (38, True)
    """
    if is_system(plant):
        model = to_model(plant, "plant", options.get("floats", "decimal"))
        options = {"m": model.system.m, "p": model.system.p, **options}
        experiment = OnlineExperiment(**options)
        data, bounds = experiment._data, experiment._settings.bounds
        if (data.m, data.p) != (model.system.m, model.system.p):
            raise InputError(f"the plant is {model.system!r}, not m = {data.m}, p = {data.p}")
        if not data.periods[-1]:  # The run takes the plant's sample time.
            experiment._move_to(replace(data, periods=(*data.periods[:-1], model.dt)))
        promised = as_promised(model, bounds, at_rest=data.at_rest, offset=data.offset)
        plant = simulated(promised, experiment)
        for sample in data.runs[-1]:  # The run goes on from where it stands.
            plant(to_fractions(sample[: data.m]))
    elif callable(plant):
        experiment = OnlineExperiment(**options)
    else:
        raise InputError("plant must be a System, a Model, or a function from u(t) to y(t)")
    try:
        return experiment.run(plant)
    except KeyboardInterrupt as interrupt:
        interrupt.experiment = experiment  # type: ignore[attr-defined]
        raise
