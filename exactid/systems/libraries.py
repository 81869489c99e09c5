"""Models of python-control and scipy.signal."""

from __future__ import annotations

import math
from collections import Counter
from fractions import Fraction
from typing import Any

from ..errors import InputError
from ..rational import matrices
from ..rational.arrays import to_vector
from ..rational.numbers import ONE, Floats, to_fractions
from ..rational.polynomials import Polynomial, polynomial
from ..support.extras import require
from .shapes import to_state_space
from .statespace import StateSpace
from .transfer import realize_transfer


def _continuous(advice: str) -> InputError:
    return InputError(f"the model is continuous-time; exactid needs a sampled one: use {advice}")


def from_control(model: Any, floats: Floats) -> StateSpace:
    control = require("control", "control", "reading a python-control model")
    if not isinstance(model, (control.StateSpace, control.TransferFunction)):
        raise InputError(f"expected a StateSpace or TransferFunction, not {type(model).__name__}")
    if model.dt == 0:
        raise _continuous("model.sample(dt), or set dt if it is sampled already")
    if isinstance(model, control.StateSpace):
        system = to_state_space(model.A, model.B, model.C, model.D, floats)
    else:
        system = realize_transfer(model.num, model.den, floats)
    if model.dt is None and system.A.nrows():  # python-control gives a static gain no time base.
        raise InputError(
            "the model has no time base (dt is None); if it is sampled, set dt to the period"
        )
    return system


def from_scipy(model: Any, floats: Floats) -> StateSpace:
    signal = require("scipy.signal", "scipy", "reading a scipy.signal model")
    if isinstance(model, signal.lti):
        raise _continuous("model.to_discrete(dt)")
    if not isinstance(model, signal.dlti):
        raise InputError(f"expected a scipy.signal.dlti, not {type(model).__name__}")
    if model.dt == 0:
        raise _continuous("scipy.signal.lti and its to_discrete(dt), or set dt if it is sampled")
    if isinstance(model, signal.StateSpace):
        return to_state_space(model.A, model.B, model.C, model.D, floats)
    if isinstance(model, signal.TransferFunction):
        tops = [model.num] if model.num.ndim == 1 else model.num
        return realize_transfer([[top] for top in tops], model.den, floats)
    zeros = [model.zeros] if model.zeros.ndim == 1 else model.zeros
    gains = to_vector(model.gain, "gain", floats)
    gains *= len(zeros) if len(gains) == 1 else 1
    if len(gains) != len(zeros):
        raise InputError(f"the model has {len(gains)} gains for {len(zeros)} outputs")
    products = [[_with_roots(x, "zeros", floats) * gain] for x, gain in zip(zeros, gains)]
    return realize_transfer(products, _with_roots(model.poles, "poles", floats), floats)


def _with_roots(roots: Any, name: str, floats: Floats) -> Polynomial:
    """Multiplied out exactly. SciPy would round each product."""
    parts = zip(to_vector(roots.real, name, floats), to_vector(roots.imag, name, floats))
    counts, product = Counter(parts), polynomial([ONE])
    for (real, imaginary), count in counts.items():
        if counts[real, -imaginary] != count:
            raise InputError(f"the complex {name} must come in exactly conjugate pairs")
        if imaginary == 0:
            product *= polynomial([-real, ONE]) ** count
        elif imaginary > 0:
            product *= polynomial([real**2 + imaginary**2, -2 * real, ONE]) ** count
    return product


def _float_arrays(system: StateSpace) -> list[Any]:
    numpy = require("numpy", "numpy", "converting to floats")
    try:
        return [
            numpy.array(to_fractions(matrices.entries(M)), float).reshape(M.nrows(), M.ncols())
            for M in system
        ]
    except OverflowError:
        raise InputError("the system has an entry too large for a float") from None


def _period(dt: Any, own: Fraction | None) -> float | bool:
    """As a plain Python value, since python-control takes no other."""
    period = dt.item() if getattr(dt, "ndim", None) == 0 else dt
    if period is True and own:
        period = own
    try:
        if 0 < period < math.inf:
            return period if isinstance(period, int) else float(period)
    except (TypeError, ValueError, ArithmeticError):
        pass
    raise InputError(f"dt must be a positive sampling period or True, not {dt!r}")


def to_control(system: StateSpace, dt: float | bool, own: Fraction | None) -> Any:
    control = require("control", "control", "making a python-control model")
    return control.ss(*_float_arrays(system), _period(dt, own))


def to_scipy(system: StateSpace, dt: float | bool, own: Fraction | None) -> Any:
    signal = require("scipy.signal", "scipy", "making a scipy.signal model")
    return signal.StateSpace(*_float_arrays(system), dt=_period(dt, own))
