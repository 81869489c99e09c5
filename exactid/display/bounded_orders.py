"""The floor and the misfit for each number of states: as a table, and as a picture."""

from __future__ import annotations

from itertools import pairwise

from ..rational.numbers import Vector
from ..rational.polynomials import near_roots
from ..reports.orders import OrderProfile
from ..systems.model import Model
from ..values import latex, text
from . import canvas, typeset
from .bounded import at_most
from .canvas import BLUE, ORANGE, PALE, Axes
from .words import count, fill, number, number_latex, table

_LEGEND = (
    "No system with that many states has a largest output error below the floor. "
    "The misfit is that of a model that was found, rounded up."
)


def _cells(rows: OrderProfile) -> list[tuple[str, str, str]]:
    return [(str(row.states), number(row.floor, 3), at_most(row.misfit)) for row in rows]


def _notes(rows: OrderProfile) -> str:
    notes = [_LEGEND]
    if idle := [str(b.states) for a, b in pairwise(rows) if a.misfit == b.misfit]:
        notes.append(f"For n = {', '.join(idle)}, the further state brought nothing.")
    if unstable := [str(row.states) for row in rows if _is_unstable(row.model)]:
        notes.append(
            f"Caution: for n = {', '.join(unstable)} the model is unstable, so its misfit holds "
            "only for these inputs and its exact initial state."
        )
    if needed := [row.states for row in rows if row.floor > rows[-1].misfit]:
        notes.append(
            f"To do as well as the last model takes at least {count(max(needed) + 1, 'state')}."
        )
    if scales := _scales(rows):
        notes.append(f"Each output's error is divided by its scale: {scales}.")
    if any(inputs := _errors(rows)[0]):
        bounds = ", ".join(number(bound, 3) for bound in inputs)
        notes.append(f"The floors hold for all inputs within {bounds}.")
    return " ".join(notes)


def _is_unstable(model: Model) -> bool:
    poles = near_roots(model._exact.space.A.charpoly())
    return any(1000 * (a * a + b * b) > 1001 for a, b in poles)  # An integrator is no surprise.


def _errors(rows: OrderProfile) -> tuple[Vector, Vector]:
    if rows._found is None:
        return (), ()
    errors, m = rows._found.data.errors or (), rows._found.data.m
    return errors[:m], errors[m:]


def _scales(rows: OrderProfile) -> str:
    """Empty if they are all the same."""
    scales = _errors(rows)[1]
    return ", ".join(number(scale, 3) for scale in scales) if len(set(scales)) > 1 else ""


@text.register
def _profile(rows: OrderProfile) -> str:
    return f"{table([('states', 'floor', 'misfit'), *_cells(rows)])}\n\n{fill(_notes(rows))}"


@latex.register
def _profile_latex(rows: OrderProfile) -> str:
    body = r"\\ ".join(" & ".join(map(number_latex, row)) for row in _cells(rows))
    head = r"\text{states} & \text{floor} & \text{misfit}\\ \hline "
    array = rf"\begin{{array}}{{rll}}{head}{body}\end{{array}}"
    return typeset.display(array, *typeset.paragraph(_notes(rows)))


def plot_orders(profile: OrderProfile, ax: Axes | None = None) -> Axes:
    """The least possible error of each size lies in the band. Zeros lie on the bottom edge."""
    canvas.check_kind(profile, "profile", OrderProfile)
    ax, states = canvas.axes(ax), [row.states for row in profile]
    floors, misfits = (
        [float(x) if x < 10**250 else 1e250 for x in values]
        for values in ([row.floor for row in profile], [row.misfit for row in profile])
    )
    positive = [x for x in floors + misfits if x > 1e-250] or [1.0]
    bottom = min(positive) / (2 if len(positive) == 2 * len(states) else 10)
    floors, misfits = ([max(x, bottom) for x in values] for values in (floors, misfits))
    ax.fill_between(states, floors, misfits, color=PALE, label="the best possible")
    ax.plot(states, misfits, "o-", color=BLUE, clip_on=False, label="misfit: a model found")
    ax.plot(states, floors, "s-", color=ORANGE, clip_on=False, label="floor: proven")
    ax.set(yscale="log", ylim=(bottom, 2 * max(positive)), xlabel="states n")
    what = "largest scaled output error" if _scales(profile) else "largest output error"
    ax.set_ylabel(what + " (0 on the axis)" * (bottom in floors))
    canvas.whole_ticks(ax.xaxis)
    canvas.legend(ax)
    return ax
