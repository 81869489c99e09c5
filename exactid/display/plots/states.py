"""The many plants that fit measured states, and the one closed loop that they share."""

from __future__ import annotations

import random
from typing import Any

from ...errors import InputError
from ...rational import matrices, polynomials
from ...rational.matrices import Matrix
from ...rational.polynomials import Polynomial
from ...reports.states import StateReport
from ...support.extras import require
from .. import canvas
from ..canvas import BLUE, GREY, ORANGE, RED, Axes

_PLANTS, _STEPS = 40, 12
_FARTHEST = 1e100
_PLANE = (7.0, 4.4)


def _floats(matrix: Matrix) -> Any:
    rows = [list(map(canvas.to_float, row)) for row in matrices.rows_of(matrix)]
    return _numpy().array(rows).reshape(matrix.nrows(), matrix.ncols())


def _numpy() -> Any:
    return require("numpy", "plot", "drawing")


def _open_loops(found: StateReport) -> list[Any]:
    """The A of the report's plant, and then those of others that fit as well, in floats."""
    canvas.check_kind(found, "found", StateReport)
    evidence, draw = found._evidence, random.Random(0)
    if evidence.answer.plant is None:
        raise InputError("no plant fits these data, so there is nothing to draw")
    numpy, A = _numpy(), _floats(evidence.answer.plant.A)
    parts = [v[: found.n] for v in evidence.plants.relations if any(v[: found.n])]
    if not parts:
        return [A]
    scaled = [[x / max(map(abs, part)) for x in part] for part in parts]
    free = _floats(matrices.from_rows(scaled, found.n))
    size = 1 / (found.n * len(free)) ** 0.5
    mixes = ([[draw.gauss(0, size) for _ in free] for _ in A] for _ in range(_PLANTS - 1))
    return [A, *(A + numpy.array(mix) @ free for mix in mixes)]


def _labels(found: StateReport, count: int) -> tuple[str, str]:
    """The legend's labels for the open loops, and for the closed loop."""
    if found.disturbance:
        which = "one" if count == 1 else "some"
        open_loops = f"open loop of {which} of\nthe plants that fit"
        return open_loops, "closed loop of one\nplant that fits"
    if count == 1:
        return "open loop, the same\nfor all that fit", "closed loop"
    return f"open loops of {count}\nplants that fit", "the one closed loop\nthat they share"


def _title(found: StateReport) -> str:
    return f"{found.verdict.value.replace('_', ' ')} for {found.purpose}"


def _mark_roots(ax: Axes, p: Polynomial, marker: str, **style: Any) -> None:
    roots = [list(map(canvas.to_float, root)) for root in polynomials.near_roots(p)]
    ax.plot(*zip(*roots), marker, markersize=10, markeredgewidth=2, fillstyle="none", **style)


def plot_plants(found: StateReport, ax: Axes | None = None) -> Axes:
    """Draw the poles of many plants that fit state data, and of the closed loop that they share.

    After a no, it marks the poles that no input moves in a plant that fits. The plants are a seeded
    sample of an unbounded set, so poles far from the unit circle are cut off.

    Parameters
    ----------
    found : StateReport
        From ``informative_for``, with any verdict but ``inconsistent``.
    ax

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.StateData.from_columns([[1, 0.5, -0.25], [0, 1, 1]], [-1, -1])
    >>> ei.plot_plants(ei.informative_for(data, "stabilization")).get_title()
    'informative for stabilization: poles'
    """
    loops, numpy = _open_loops(found), _numpy()
    ax, evidence = canvas.axes(ax, _PLANE), found._evidence
    (many, one), poles = _labels(found, len(loops)), numpy.linalg.eigvals(loops)
    ax.add_patch(canvas.part("patches").Circle((0, 0), 1, fill=False, color=GREY))
    ax.plot(poles.real.ravel(), poles.imag.ravel(), ".", color=ORANGE, markersize=8, label=many)
    if found.K is not None:
        _mark_roots(ax, evidence.deciding, "x", color=BLUE, label=one)
    elif evidence.answer.unmoved:
        label = "no input moves this\nin one of them"
        _mark_roots(ax, evidence.deciding, "o", color=RED, label=label)
    reach = 1.2 * max(1.0, abs(poles[0]).max(), numpy.quantile(abs(poles), 0.9))
    ax.set(aspect="equal", xlim=(-reach, reach), ylim=(-reach, reach))
    ax.set(xlabel="real part", ylabel="imaginary part", title=f"{_title(found)}: poles")
    canvas.legend(ax)
    return ax


def plot_state_plane(found: StateReport, ax: Axes | None = None) -> Axes:
    """Draw the recorded path of two states, and where plants that fit would go from its end.

    With no input, the plants part ways. Under the gain of a yes, all take one path to rest.

    Parameters
    ----------
    found : StateReport
        From ``informative_for`` on two states, with any verdict but ``inconsistent``.
    ax

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import exactid as ei
    >>> data = ei.StateData.from_columns([[1, 0.5, -0.25], [0, 1, 1]], [-1, -1])
    >>> ei.plot_state_plane(ei.informative_for(data, "stabilization")).get_xlabel()
    '$x_1$'
    """
    loops, numpy = _open_loops(found), _numpy()
    if found.n != 2:
        raise InputError(f"the state plane needs two states, not {found.n}; use plot_plants")
    ax, answer = canvas.axes(ax, _PLANE), found._evidence.answer
    runs = [_floats(matrices.from_rows(run.x, 2)) for run in found._evidence.plants.record.runs]
    many, one = _labels(found, len(loops))

    def path(A: Any, steps: int) -> Any:
        with numpy.errstate(all="ignore"):  # What overflows is far outside the picture.
            powers = (numpy.linalg.matrix_power(A, t) for t in range(steps))
            return numpy.array([power @ runs[-1][-1] for power in powers])

    for k, A in enumerate(loops):
        style = {"alpha": 0.5, "linewidth": 0.8} if loops[1:] else {}
        ahead = path(A, 3 if loops[1:] else _STEPS)
        ax.plot(*ahead.T, ".-", color=ORANGE, label=None if k else many, **style)
    shown = list(runs)
    if answer.plant and answer.K is not None:
        shown.append(path(_floats(answer.plant.closed_loop(answer.K)), 2 * _STEPS))
        ax.plot(*shown[-1].T, ".-", color=BLUE, linewidth=2, label=one)
    for k, run in enumerate(runs):
        marker = "o-" if len(run) <= canvas.MARKED else "-"
        ax.plot(*run.T, marker, color="black", label=None if k else "recorded states")
    sizes = numpy.nan_to_num(abs(numpy.vstack(shown)), posinf=0).max(axis=0)
    across, up = (1.6 * min(size, _FARTHEST) or 1 for size in sizes)
    ax.set(xlim=(-across, across), ylim=(-up, up), xlabel="$x_1$", ylabel="$x_2$")
    ax.set_title(f"{_title(found)}: from the last state")
    ax.grid(color=canvas.PALE)
    canvas.legend(ax)
    return ax
