"""A system at a glance: its poles and its step response."""

from __future__ import annotations

from itertools import product
from math import inf, log
from typing import Any

from ...rational import matrices
from ...rational.numbers import ONE, ZERO, height
from ...systems.model import SystemLike, to_system
from ...systems.statespace import StateSpace
from .. import canvas
from ..canvas import BLUE, GREEN, GREY, ORANGE, PALE, RED, Axes, Scale

_OUTPUTS, _INPUTS = (ORANGE, GREEN, RED, GREY), ("-", "--", ":")
_SHORTEST, _LONGEST = 10, 300  # samples of the response
_MOST_BITS = 20_000_000  # in one step of it; the digits of exact powers grow with every step
_FARTHEST = 1000  # of the poles that are drawn


def _draw_poles(ax: Axes, space: StateSpace) -> float:
    """Draw the poles on the unit disc, and return their largest modulus."""
    roots: list[Any] = space.A.charpoly().complex_roots()  # FLINT's stubs omit the multiplicities.
    poles = [(complex(root.mid()), times) for root, times in roots]
    moduli = [abs(z) if max(abs(z.real), abs(z.imag)) < 1e300 else inf for z, _ in poles]
    near = [pole for pole, modulus in zip(poles, moduli) if modulus <= _FARTHEST]
    ax.add_patch(canvas.part("patches").Circle((0, 0), 1, facecolor=PALE, edgecolor=GREY))
    ax.plot([z.real for z, _ in near], [z.imag for z, _ in near], "x", color=BLUE, mew=2, ms=8)
    for z, times in near:
        if times > 1:
            ax.annotate(f"{times} times", (z.real, z.imag), (0, 8), textcoords="offset points")
    reach = 1.15 * max([1, *(abs(z) for z, _ in near)])
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    far = sum(times for _, times in poles) - sum(times for _, times in near)
    radius = max(moduli, default=0)
    title = f"poles, {far} beyond |z| = {_FARTHEST}" if far else f"poles, up to |z| ≈ {radius:.4g}"
    ax.set_title(title if poles else "no poles", fontsize=11)
    ax.set(xlabel="Re z", ylabel="Im z")
    ax.locator_params(nbins=5)
    return radius


def _draw_response(ax: Axes, space: StateSpace, radius: float) -> None:
    """Draw the step responses, until the slowest mode has died down or the fastest has grown."""
    rate = abs(log(radius)) if radius else inf
    length = min(max(4 / max(rate, 1e-9), _SHORTEST, 2 * space.n), _LONGEST)
    p, m = space.D.nrows(), space.D.ncols()
    steps = [matrices.zeros(p, m)]
    for parameter in space.markov_parameters():
        steps.append(steps[-1] + parameter)
        bits = height(matrices.entries(parameter)) * space.n**2
        if len(steps) > length or (len(steps) > _SHORTEST and bits > _MOST_BITS):
            break
    pairs = list(product(range(min(p, len(_OUTPUTS))), range(min(m, len(_INPUTS)))))
    size = max(abs(step[pair]) for step in steps for pair in pairs)
    scale = Scale.around(ZERO, size or ONE)
    for i, j in pairs:
        values = [scale(step[i, j]) for step in steps[1:]]
        label, marker = rf"$u_{j + 1} \to y_{i + 1}$", "." if len(values) <= 30 else ""
        ax.plot(values, color=_OUTPUTS[i], linestyle=_INPUTS[j], marker=marker, label=label)
    which = " (first channels)" if len(pairs) < m * p else ""
    ax.set_title(f"response to a unit step{which}", size=11)
    ax.set(xlabel="time t", ylabel=scale.label("y"))
    ax.locator_params(axis="x", nbins=6, integer=True)
    ax.grid(color=PALE)
    if len(pairs) > 1:
        canvas.legend(ax)


def plot_model(model: SystemLike, ax: Axes | None = None) -> Axes:
    """Draw the poles of a system, and its response to a unit step in each input.

    The two panels fill ax, and are its ``child_axes``.

    Parameters
    ----------
    model : System, Model, or a discrete-time python-control or SciPy model
        The system to draw. Its initial state plays no part.
    ax

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If an argument is of another kind.
    MissingExtraError
        Without the extra exactid[plot].

    Examples
    --------
    >>> import exactid as ei
    >>> ax = ei.plot_model(ei.examples.heater)
    """
    space = to_system(model, "model")._exact
    ax = canvas.axes(ax, (8.0, 3.2))
    ax.set_axis_off()
    poles, response = (
        canvas.axes(ax.inset_axes(box)) for box in ((0, 0, 0.36, 1), (0.48, 0, 0.48, 1))
    )
    _draw_response(response, space, _draw_poles(poles, space))
    return ax
