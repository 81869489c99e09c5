"""Conversions from and to the models of python-control and scipy.signal."""

from __future__ import annotations

import math
import warnings
from collections import Counter
from fractions import Fraction
from typing import Any, Protocol

from ..errors import ExactidWarning, InputError
from ..rational import matrices
from ..rational.arrays import to_vector
from ..rational.numbers import ONE, Floats, format_number, to_fractions, to_number
from ..rational.polynomials import Polynomial, polynomial
from ..support.extras import require
from .shapes import to_state_space
from .statespace import StateSpace
from .transfer import realize_transfer


class LibraryModel(Protocol):
    """A linear model of python-control or scipy.signal. Neither need be installed to name it."""

    @property
    def dt(self) -> Any: ...


def library_of(value: object) -> str | None:
    """Which library's linear model this is: "control", "scipy", or None. It imports neither."""
    bases = {(kind.__module__.partition(".")[0], kind.__name__) for kind in type(value).__mro__}
    known = bases & {("control", "LTI"), ("scipy", "LinearTimeInvariant")}
    return next((library for library, _ in known), None)


def _continuous(advice: str) -> InputError:
    return InputError(f"the model is continuous-time; exactid needs a sampled one: use {advice}")


def from_control(model: Any, floats: Floats) -> StateSpace:
    """The matrices of a discrete-time StateSpace, or a minimal form of a TransferFunction."""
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
    """The matrices of a ``dlti`` in state-space form, or a minimal form of any other."""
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
    """The monic polynomial with these roots, multiplied out exactly. SciPy would round."""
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
    """A, B, C and D as NumPy arrays of floats."""
    numpy = require("numpy", "numpy", "converting to floats")
    try:
        return [
            numpy.array(to_fractions(matrices.entries(M)), float).reshape(M.nrows(), M.ncols())
            for M in system
        ]
    except OverflowError:
        raise InputError("the system has an entry too large for a float") from None


def sampling_period(dt: Any, own: Fraction | None, clock: Fraction | None) -> float | bool:
    """The ``dt`` to hand on, as a plain Python value, since python-control takes no other.

    True stands for the system's ``own``. Without one it stays True, and ``clock`` is lost.
    """
    period = dt.item() if getattr(dt, "ndim", None) == 0 else dt
    if period is True and own:
        period = own
    elif period is True and clock not in (None, 1):
        step = format_number(to_number(clock))
        warnings.warn(
            f"this model came with the sample time {step}, which is not handed on, so times and "
            f"frequencies will be per sample; give dt={step} to keep it",
            ExactidWarning,
            3,
        )
    try:
        if 0 < period < math.inf:
            return period if isinstance(period, int) else float(period)
    except (TypeError, ValueError, ArithmeticError):
        pass
    raise InputError(f"dt must be a positive sampling period or True, not {dt!r}")


def to_control(system: StateSpace, dt: float | bool) -> Any:
    control = require("control", "control", "making a python-control model")
    return control.ss(*_float_arrays(system), dt)


def to_scipy(system: StateSpace, dt: float | bool) -> Any:
    signal = require("scipy.signal", "scipy", "making a scipy.signal model")
    return signal.StateSpace(*_float_arrays(system), dt=dt)
