"""Models of python-control and scipy.signal."""

from __future__ import annotations

from typing import Any

from ..errors import InputError
from ..extras import require
from ..rational import matrices
from ..rational.numbers import Floats, to_fractions
from .shapes import to_state_space
from .statespace import StateSpace
from .transfer import realize_transfer


def _continuous(advice: str) -> InputError:
    return InputError(f"the model is continuous-time; exactid needs a sampled one: use {advice}")


def from_control(model: Any, floats: Floats) -> StateSpace:
    control = require("control", "control", "reading a python-control model")
    if not isinstance(model, (control.StateSpace, control.TransferFunction)):
        raise InputError(f"expected a StateSpace or TransferFunction, not {type(model).__name__}")
    refusal = _continuous("model.sample(dt), or set dt if it is sampled already")
    if model.dt == 0:
        raise refusal
    if isinstance(model, control.StateSpace):
        system = to_state_space(model.A, model.B, model.C, model.D, floats)
    else:
        system = realize_transfer(model.num, model.den, floats)
    if model.dt is None and system.A.nrows():  # python-control gives a static gain no time base.
        raise refusal
    return system


def from_scipy(model: Any, floats: Floats) -> StateSpace:
    signal = require("scipy.signal", "scipy", "reading a scipy.signal model")
    if isinstance(model, signal.lti):
        raise _continuous("model.to_discrete(dt)")
    if not isinstance(model, signal.dlti):
        raise InputError(f"expected a scipy.signal.dlti, not {type(model).__name__}")
    if isinstance(model, signal.StateSpace):
        return to_state_space(model.A, model.B, model.C, model.D, floats)
    ratio = model.to_tf()
    tops = [ratio.num] if ratio.num.ndim == 1 else ratio.num
    return realize_transfer([[top] for top in tops], ratio.den, floats)


def _float_arrays(system: StateSpace) -> list[Any]:
    numpy = require("numpy", "numpy", "converting to floats")
    try:
        return [
            numpy.array(to_fractions(matrices.entries(M)), float).reshape(M.nrows(), M.ncols())
            for M in system
        ]
    except OverflowError:
        raise InputError("the system has an entry too large for a float") from None


def _check_period(dt: float | bool) -> None:
    if dt is None or dt <= 0:
        raise InputError(f"dt must be a positive sampling period or True, not {dt!r}")


def to_control(system: StateSpace, dt: float | bool) -> Any:
    control = require("control", "control", "making a python-control model")
    _check_period(dt)
    return control.ss(*_float_arrays(system), dt)


def to_scipy(system: StateSpace, dt: float | bool) -> Any:
    signal = require("scipy.signal", "scipy", "making a scipy.signal model")
    _check_period(dt)
    return signal.StateSpace(*_float_arrays(system), dt=dt)
