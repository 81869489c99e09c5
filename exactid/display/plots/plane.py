"""The set to avoid and the chosen input, in a plane of inputs that shows both."""

from __future__ import annotations

from typing import NamedTuple

from ...design.conditioned import ProvenStep
from ...design.online import OnlineExperiment
from ...design.step import Step
from ...rational import matrices
from ...rational.affine import AffineSet, solution_set
from ...rational.numbers import ONE, ZERO, Vector, dot, to_number
from .. import canvas
from ..canvas import BLUE, PALE, RED, Axes, Scale
from ..sets import set_kind
from ..words import number, point

_LISTED = 2  # inputs off the axes


class Slice(NamedTuple):
    """The inputs base + x * across + y * up, in which x and y are the two inputs ``shown``."""

    shown: tuple[int, int]
    base: Vector
    across: Vector
    up: Vector


def slice_through(avoid: AffineSet, chosen: Vector) -> Slice:
    """A plane that holds the chosen input and meets the set. It is slanted only if it has to be."""
    m, way, pivots = avoid.m, [ZERO] * avoid.m, []
    for row in () if avoid.is_empty else avoid._rows:  # chosen + way lies in the set
        pivots.append(pivot := next(j for j, weight in enumerate(row) if weight))
        way[pivot] = (row[-1] - dot(row, chosen)) / row[pivot]
    involved = [any(row[j] for row in avoid._rows) for j in range(m)]
    i, j = sorted(range(m), key=lambda j: (not way[j], j not in pivots, not involved[j]))[:2]
    directions = {i: matrices.unit(m, i), j: matrices.unit(m, j)}
    if way[i]:
        directions[i] = tuple(ZERO if k == j else way[k] / way[i] for k in range(m))
    i, j = sorted((i, j))
    across, up = directions[i], directions[j]
    base = tuple(u - chosen[i] * a - chosen[j] * b for u, a, b in zip(chosen, across, up))
    return Slice((i, j), base, across, up)


def _caption(plane: Slice) -> str:
    """Words that say where the inputs off the axes are."""
    others = [k for k in range(len(plane.base)) if k not in plane.shown]
    if any(plane.across[k] or plane.up[k] for k in others):
        return "a slanted slice through the input and the set"
    if len(others) > _LISTED:
        return "the slice with the other inputs as chosen"
    held = ", ".join(f"$u_{{{k + 1}}}$ = {number(plane.base[k], 3)}" for k in others)
    return f"the slice {canvas.lettered(held)}"


def _nearest(section: AffineSet, spot: Vector) -> Vector:
    """The point of a set in the plane that is nearest to ``spot``."""
    if section.dimension != 1:
        return section._point() if section.dimension == 0 else spot
    a, b, c = section._rows[0]
    away = (c - dot((a, b), spot)) / (a * a + b * b)
    return spot[0] + a * away, spot[1] + b * away


def _frame(ax: Axes, spot: Vector, nearest: Vector) -> list[Scale]:
    """Show the two points apart, and the origin too unless that would merge them."""
    distance = max(abs(a - b) for a, b in zip(spot, nearest))
    size = max(map(abs, spot + nearest))
    with_origin = not distance or size <= 8 * distance
    centre = (ZERO, ZERO) if with_origin else spot
    reach = (size or ONE) * 3 / 2 if with_origin else 2 * distance
    scales = [Scale.around(middle - reach, middle + reach) for middle in centre]
    for limit, scale, middle in zip((ax.set_xlim, ax.set_ylim), scales, centre):
        limit(scale(middle - reach), scale(middle + reach))
    return scales


def plot_input_plane(source: Step | OnlineExperiment, ax: Axes | None = None) -> Axes:
    """Draw the set of inputs to avoid (Lemma 5), and the input that was chosen.

    With more than two inputs, this is a slice that holds the chosen input and meets the set.

    Parameters
    ----------
    source : Step or OnlineExperiment
        One step; or an experiment, for the input that it asks for next.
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
    >>> run = ei.run_experiment(ei.examples.paper, max_states=4)
    >>> ax = ei.plot_input_plane(run.steps[12])
    """
    canvas.check_kind(source, "source", Step, OnlineExperiment)
    if isinstance(source, Step):
        given, time, inexact = source.input, source.time, isinstance(source, ProvenStep)
    else:
        given, time = source.ask(), len(source._data.runs[-1])
        inexact = source._settings.conditioned
    ax, avoid, chosen = canvas.axes(ax, (6.4, 3.8)), source.affine_set, tuple(map(to_number, given))
    none = "no set, with error bounds" if inexact else "nothing to avoid"
    title = f"t = {time}: {none}" if avoid.is_empty else f"t = {time}"
    spot: Vector
    if avoid.m == 1:
        shown, spot = (0, 1), (chosen[0], ZERO)
        rows = [(a, ZERO, c) for a, c in avoid._rows] + [(ZERO, ONE, ZERO)]
    else:
        plane = slice_through(avoid, chosen)
        shown, spot = plane.shown, tuple(chosen[k] for k in plane.shown)
        rows = [
            (dot(row, plane.across), dot(row, plane.up), row[-1] - dot(row, plane.base))
            for row in avoid._rows
        ]
        if avoid.m > 2:
            title += f"\n{_caption(plane)}"
    section = solution_set(matrices.from_rows(rows, 3))
    nearest = _nearest(section, spot)
    x, y = _frame(ax, spot, nearest)
    style = {"color": RED, "label": f"to avoid:\n{set_kind(avoid)}" if avoid.m > 2 else "to avoid"}
    if avoid.dimension == avoid.m:
        ax.axvspan(*ax.get_xlim(), alpha=0.2, **style)
    elif section.dimension == 1:
        a, b, _ = section._rows[0]
        slope = Scale()(-a / b) if abs(a) < abs(b) * 10**9 else float("inf")
        ax.axline((x(nearest[0]), y(nearest[1])), slope=slope, linewidth=2.5, **style)
    elif section.dimension == 0:
        ax.plot(x(nearest[0]), y(nearest[1]), "X", markersize=15, **style)
    label = f"chosen input\n{canvas.lettered(point(chosen, 3))}" if avoid.m <= 4 else "chosen input"
    if given in avoid:
        label += "\ninside the set"
    ax.plot(x(spot[0]), y(spot[1]), "o", color=BLUE, markersize=8, label=label)
    ax.set(aspect="equal", xlabel=x.label(f"u_{{{shown[0] + 1}}}"))
    if avoid.m > 1:
        ax.set_ylabel(y.label(f"u_{{{shown[1] + 1}}}"))
    else:
        ax.set_yticks([])
    ax.set_title(title, fontsize=11)
    ax.locator_params(axis="x", nbins=5)
    ax.grid(color=PALE)
    canvas.legend(ax)
    return ax
