"""A model's outputs over the data, its errors, and the bracket on the error by order."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from operator import sub

from ...data.tables.seconds import Seconds
from ...reports.fit import FitResult
from ...reports.orders import OrderProfile
from ...reports.score import Curves, Score
from .. import canvas
from ..canvas import BLUE, GREEN, GREY, ORANGE, PALE, RED, Axes
from ..floors import restriction

_CHANNELS = 4  # of each kind that are drawn
_PANEL = 1.3  # inches for a share of 1
_BRACKET = (1.7, -0.35)  # shares


def _panels(ax: Axes | None, heights: Sequence[float]) -> tuple[Axes, list[Axes]]:
    """``ax``, and panels stacked in it with these shares of its height. Negative ones are gaps."""
    total = sum(map(abs, heights))
    ax = canvas.axes(ax, (8.0, _PANEL * total + 0.5))
    ax.set_axis_off()
    top, panels = 1.0, []
    for height in heights:
        top -= abs(height) / total
        if height > 0:
            panels.append(canvas.axes(ax.inset_axes((0, top, 1, (height - 0.15) / total))))
    return ax, panels


def _shares(runs: Curves) -> list[float]:
    """The heights of the panels for each output and its error, and then for each input."""
    m, p = (min(len(part), _CHANNELS) for part in runs[0][:2])
    return [1.4, 0.7] * p + [0.7] * m


def _draw_runs(
    panels: list[Axes], runs: Curves, dt: Fraction | float | None, delay: int = 0
) -> None:
    """Draw the runs one after the other, with each output at its own time."""
    start, step, p = 0, float(dt or 1), min(len(runs[0][1]), _CHANNELS)
    for inputs, outputs, errors in runs:
        times = [(start + t) * step for t in range(len(inputs[0]) + delay)]
        first, late = start == 0, times[delay:]
        for i, (y, e) in enumerate(zip(outputs[:p], errors)):
            above, below = panels[2 * i : 2 * i + 2]
            above.plot(late, y, ".", color=ORANGE, ms=4, label="data" if first else None)
            model = list(map(sub, y, e))
            above.plot(late, model, color="black", lw=1, label="model" if first else None)
            below.plot(late, e, color=ORANGE, lw=0.8)
            below.axhline(0, color=GREY, lw=0.5)
            above.set_ylabel(f"$y_{i + 1}$")
            below.set_ylabel("error")
        for j, (panel, u) in enumerate(zip(panels[2 * p :], inputs), 1):
            panel.step(times[: len(u)], u, where="post", color=BLUE, lw=1)
            panel.set_ylabel(f"$u_{j}$")
        for panel in () if first else panels:
            panel.axvline((start - 0.5) * step, color=PALE, zorder=0)
        start += len(times)
    for panel in panels:
        panel.set_xlim(-0.01 * start * step, 1.01 * start * step)
        panel.tick_params(labelbottom=panel is panels[-1])
    name = "time (s)" if isinstance(dt, Seconds) else "time (the clock's unit)" if dt else "sample"
    panels[-1].set_xlabel(name if len(runs) == 1 else f"{name}, one run after the other")
    canvas.legend(panels[0])


def plot_fit(result: FitResult, ax: Axes | None = None) -> Axes:
    """Draw a fit: the floor and misfit by order, the model over the data, its errors, the inputs.

    The errors should look like noise. Up to four outputs and four inputs are drawn.

    Parameters
    ----------
    result : FitResult
        What ``fit`` returned.
    ax

    Returns
    -------
    matplotlib.axes.Axes
        The axes that the panels fill. They are its ``child_axes``.

    Examples
    --------
    >>> import exactid as ei
    >>> u = [1, 0, 0, 1, 1, 0, 0, 0, 1, 0, 1, 1]
    >>> y = [0, 1, 0.5, 0.2, 1.1, 1.6, 0.8, 0.4, 0.2, 1.1, 0.5, 1.3]
    >>> len(ei.plot_fit(ei.fit(ei.Trajectory(u, y))).child_axes)
    4
    """
    canvas.check_kind(result, "result", FitResult)
    ax, (bracket, *panels) = _panels(ax, [*_BRACKET, *_shares(result._curves)])
    rows, dt = result.orders, result.model.dt
    bracket.plot([row.held_out for row in rows], "x:", color=GREY, label="held out: an estimate")
    bracket.axvline(result.states, color=GREY, lw=0.8, label="the order taken")
    what = "rms error" if set(result.scale) == {1} else "scaled rms error"
    condition = restriction(result._assumptions) + (" at this dead time" if result.delay else "")
    _draw_bracket(bracket, [(row.floor, row.misfit) for row in rows], what, condition)
    bottom, top = bracket.get_ylim()  # Held-out errors may widen each end, up to a hundredfold.
    shown = [x.held_out for x in rows if bottom / 50 < x.held_out < 50 * top]
    bracket.set_ylim(min([bottom, *(x / 2 for x in shown)]), max([top, *(2 * x for x in shown)]))
    _draw_runs(panels, result._curves, dt, result.delay)
    return ax


def plot_score(result: Score, ax: Axes | None = None) -> Axes:
    """Draw a score: the model's outputs over the data, its errors, and the inputs.

    The model is not drawn at samples that the score leaves out.

    Parameters
    ----------
    result : Score
        What ``score`` returned.
    ax

    Returns
    -------
    matplotlib.axes.Axes
        The axes that the panels fill. They are its ``child_axes``.

    Examples
    --------
    >>> import exactid as ei
    >>> found = ei.score(ei.System(0.5, 1, 1), ei.Trajectory([1, 0, 0, 0], [4, 3, 1.5, 0.7]))
    >>> len(ei.plot_score(found).child_axes)
    3
    """
    canvas.check_kind(result, "result", Score)
    ax, panels = _panels(ax, _shares(result._curves))
    _draw_runs(panels, result._curves, result._dt)
    return ax


def plot_page(result: FitResult | Score, ax: Axes) -> Axes:
    """Draw a fit or a score alone on a figure, which is made as tall as the panels need."""
    above = sum(map(abs, _BRACKET)) if isinstance(result, FitResult) else 0
    ax.figure.set_figheight(_PANEL * (above + sum(_shares(result._curves))) + 0.5)
    return plot_fit(result, ax) if isinstance(result, FitResult) else plot_score(result, ax)


def plot_orders(profile: OrderProfile, ax: Axes | None = None) -> Axes:
    """Draw the floor and the misfit for each number of states, on a logarithmic scale.

    The least possible error of each order lies in the band between them. Zeros lie on the bottom
    edge.

    Parameters
    ----------
    profile : OrderProfile
        What ``order_profile`` returned.
    ax

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.Trajectory([1, 0, 0, 1, 1, 0, 0, 0], [0, 1, 0.5, 0.25, 1.13, 1.56, 0.78, 0.39])
    >>> ei.plot_orders(ei.order_profile(data, max_states=1)).get_xlabel()
    'states n'
    """
    canvas.check_kind(profile, "profile", OrderProfile)
    assumed, ends = profile._assumptions, [(row.floor, row.misfit) for row in profile]
    what = "largest scaled output error" if set(assumed.scales) - {1} else "largest output error"
    return _draw_bracket(canvas.axes(ax), ends, what, restriction(assumed))


def _draw_bracket(
    ax: Axes, ends: Sequence[tuple[Fraction, Fraction]], what: str, condition: str
) -> Axes:
    """Draw a floor and a misfit for each number of states. ``what`` names the error.

    ``condition`` holds the words that narrow the floors' claim, if any.
    """
    states = range(len(ends))
    floors, misfits = ([float(min(x, 10**250)) for x in values] for values in zip(*ends))
    positive = [x for x in floors + misfits if x > 1e-250] or [1.0]
    bottom = min(positive) / (2 if len(positive) == 2 * len(states) else 10)
    floors, misfits = ([max(x, bottom) for x in values] for values in (floors, misfits))
    ax.fill_between(states, floors, misfits, color=PALE, label="the best possible")
    ax.plot(states, misfits, "o-", color=RED, clip_on=False, label="misfit: a model found")
    proven = f"floor: proven{condition}"
    ax.plot(states, floors, "s-", color=GREEN, clip_on=False, label=proven)
    ax.set(yscale="log", ylim=(bottom, 2 * max(positive)), xlabel="states n")
    ax.set_ylabel(f"{what} (0 on the axis)" if bottom in floors else what)
    canvas.whole_ticks(ax.xaxis)
    canvas.legend(ax)
    return ax
